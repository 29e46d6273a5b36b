"""Which few of a site's candidates are worth pricing in full at a size."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value, given_or, whole
from geoptima.costs import components
from geoptima.cycles.tuning.optimize_cycle import REFERENCE_KW
from geoptima.models.power.inputs import ProjectInputs, Size
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG, Candidate, Status
from geoptima.models.power.plant_design.generate import Candidates
from geoptima.models.power.plant_design.plant import flow_for
from geoptima.models.power.well_costs import WellCosts
from geoptima.physics.wells import initial_wells
from geoptima.records import Record, take

_LATER_COSTS = (-0.5, 0.0, 1.0, 3.0, 10.0, 50.0)
"""What a flowing well may cost later, in make-up wells, decline and cooling, as multiples of its own cost.

The first is below zero because wells that last cost less to keep, for each dollar invested, than the plant does.
"""
_CHEAPEST_WELL_USD = 3e6  # for later costs: decline and cooling are no cheaper where wells are
_PLANT_SCALE_EXPONENT = 0.8
_NOTICEABLE_PUMPS = 0.02


@dataclass(frozen=True, eq=False)
class _RoughInputs(Record):
    """What the rough cost needs to know of each row's project."""

    size: Size
    spare_flow_kg_s: Value
    reserve_margin: Value
    standby_wells: Value
    scale_exponent: float
    well_usd: Value  # the cost of one well, in the built-in USD of `Candidate.plant_usd_per_kw`


def shortlist(candidates: Candidates, size: Size, inputs: ProjectInputs) -> Array:
    """Return a mask, by row, way and design, of the candidates with the least rough cost at one of `_LATER_COSTS`.

        rough cost = (plant + well cost × (whole wells + later cost × flowing wells)) / yearly output

    Whole wells are counted, since a plant that just saves one often wins.
    """
    field, scale, today = inputs.field, inputs.costs.scale, inputs.money.published(components.YEAR)
    well = WellCosts(candidates.site, inputs)
    well_cost = well.successful + well.stimulation + components.PIPES_PER_WELL * today * scale["gathering"]
    spare_kg_s = given_or(field.max_flow, np.inf) - field.other_flow
    well_usd = np.maximum(well_cost, 1.0) / np.maximum(today * scale["plant"], 1e-9)
    exponent = 1.0 if candidates.site.is_egs else _PLANT_SCALE_EXPONENT  # an EGS is compared at a size of many units
    project = _RoughInputs(size, spare_kg_s, field.reserve_margin, field.standby_wells, exponent, well_usd)
    count, (_, ways, designs) = len(candidates.site_of_row), candidates.status.shape
    listed = np.zeros((count, ways, designs), dtype=bool)
    for way in range(ways):
        rows = np.flatnonzero((candidates.status[:, way] == Status.USABLE).any(axis=1)[candidates.site_of_row])
        if len(rows):
            places, as_columns = (candidates.site_of_row[rows], way), project.take((rows, None))
            listed[rows, way] = _listed(candidates.table, places, as_columns)
    return listed


def less_efficient(candidates: Candidates, priced: Array, lcoe: Array) -> Array:
    """Return a mask of the candidates below those `priced`, where the least efficient of those is the cheapest.

    The rough cost takes more flow to be a burden. An EGS that cools fast gains from it, as more wells sweep more
    rock.
    """
    lowest = priced.argmax(axis=2, keepdims=True)
    below = (candidates.status == Status.USABLE)[candidates.site_of_row] & (np.arange(priced.shape[2]) < lowest)
    return np.asarray(below & (lcoe.argmin(axis=2, keepdims=True) == lowest))


def _listed(table: Candidate, places: tuple[Array, int], project: _RoughInputs) -> Array:
    """Return which candidates are listed, by row and design, among those of one way to run the wells."""
    usable = take(table.status, places) == Status.USABLE
    net_kj_kg, delivered_kj_kg = take(table.per_kg.net, places), take(table.delivered_kj_kg, places)
    producer_kg_s, injector_kg_s = take(table.well.flow_kg_s, places), take(table.injector_kg_s, places)
    flow_kg_s = flow_for(project.size, delivered_kj_kg)
    flowing, yearly_kw = flow_kg_s / producer_kg_s, flow_kg_s * np.maximum(take(table.yearly_kj_kg, places), 1e-9)
    scale = (flow_kg_s * np.maximum(net_kj_kg, 1e-9) / REFERENCE_KW) ** project.scale_exponent
    plant_in_wells = take(table.plant_usd_per_kw, places) * scale * (REFERENCE_KW / project.well_usd)
    wells = initial_wells(flowing, project.reserve_margin, project.standby_wells) + whole(flow_kg_s / injector_kg_s)
    fits = usable & (flow_kg_s <= project.spare_flow_kg_s) & (delivered_kj_kg >= LEAST_NET_KJ_KG)
    first = np.where(fits, (plant_in_wells + wells) / yearly_kw, np.inf)
    later = flowing / yearly_kw * np.maximum(_CHEAPEST_WELL_USD / project.well_usd, 1)
    leads = np.zeros_like(fits)
    for multiple in _LATER_COSTS:
        leads[np.arange(len(leads)), (first + multiple * later).argmin(axis=1)] = True
    # A plant that takes less than one well's flow pumps less hard, which the rough cost leaves out.
    below_one_well = flow_for(project.size, net_kj_kg) < np.maximum(producer_kg_s, injector_kg_s)
    pumps_matter = delivered_kj_kg < (1 - _NOTICEABLE_PUMPS) * net_kj_kg
    return np.asarray((leads & fits) | (usable & below_one_well & pumps_matter))
