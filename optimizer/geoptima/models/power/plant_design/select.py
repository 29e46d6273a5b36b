"""Stage 3, the selection: which of a site's candidates is built at each size."""

from dataclasses import dataclass, replace

import numpy as np

from geoptima.arrays import Array
from geoptima.cache import Cache
from geoptima.cycles.base import Cycle
from geoptima.finance.terms import Terms
from geoptima.models.power.inputs import ProjectInputs, Size
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG
from geoptima.models.power.plant_design.generate import Candidates, generate_candidates
from geoptima.models.power.plant_design.plant import Plant, build_plant
from geoptima.models.power.plant_design.shortlist import shortlist
from geoptima.models.power.project import Project
from geoptima.models.power.site import Site
from geoptima.models.power.years import Plan, Years
from geoptima.records import Record

REFERENCE_LIFE, REFERENCE_MAKEUP = 30, (0, 22)
"""The plant must not depend on life or drilling, so it is chosen for this life and the better of these plans."""

_EGS_SIZE = Size(500.0)  # MW: so large that whole wells do not matter
_ROWS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class _SelectionInputs(Record):
    site: Site
    cycle: Cycle
    size: Size
    project: ProjectInputs
    terms: Terms


def select_plant(candidates: Candidates, size: Size, inputs: ProjectInputs, terms: Terms) -> Plant:
    """Build, in each row, the candidate of least LCOE within the field's flow, or else the most efficient one.

    An engineered reservoir has no size to run into, so one choice serves all sizes of it.
    """
    site, cycle, status, count = candidates.site, candidates.cycle, candidates.status, len(candidates.site_of_row)
    numbers = np.full(count, -1)
    if site.inputs.tuning == "cost":
        # The size is always an array, so that a design on its own finds what a grid has left in the cache.
        priced_size = _EGS_SIZE if site.is_egs else replace(size, amount=np.broadcast_to(size.amount, count))
        priced = _SelectionInputs(site, cycle, priced_size, _itemised(inputs, site), replace(terms, price=None))
        numbers = _cheapest(priced, count)
    if (numbers < 0).any():
        among_best = status == status.min(axis=(1, 2), keepdims=True)
        efficiency = np.where(among_best, candidates.table.delivered_kj_kg, -np.inf).reshape(len(status), -1)
        numbers = np.where(numbers < 0, efficiency.argmax(axis=1)[candidates.site_of_row], numbers)
    return build_plant(site, cycle, candidates.pick(np.arange(count), numbers), size, count)


def _itemised(inputs: ProjectInputs, site: Site) -> ProjectInputs:
    """Return the inputs with built-in prices item by item. A flat price would make efficiency or wells free."""
    flat = ("drilling", "gathering", "plant")
    own = {name: None if name.startswith(flat) else cost for name, cost in inputs.costs.replace.items()}
    costs = replace(inputs.costs, model="components", drilling="per_well", replace=own)
    costs = replace(costs, om=None, fixed_om=None, om_includes_makeup=False)
    return replace(inputs, costs=costs, field=replace(inputs.field, max_flow=None) if site.is_egs else inputs.field)


@Cache
def _cheapest(inputs: _SelectionInputs, count: int) -> Array:
    """Return the number of each row's cheapest candidate, or −1 if none stays within the field's flow."""
    candidates = generate_candidates(inputs.site, inputs.cycle, count)
    all_rows, all_numbers = shortlist(candidates, inputs.size, inputs.project)
    lcoe = np.full((count, candidates.status[0].size), np.inf)
    for start in range(0, len(all_rows), _ROWS_AT_ONCE):
        rows, numbers = all_rows[start : start + _ROWS_AT_ONCE], all_numbers[start : start + _ROWS_AT_ONCE]
        part = inputs.take(rows)
        plant = build_plant(part.site, part.cycle, candidates.pick(rows, numbers), part.size, len(rows))
        lcoe[rows, numbers] = _reference_lcoe(plant, part.project, part.terms)
    return np.where(np.isfinite(lcoe).any(axis=1), lcoe.argmin(axis=1), -1)


def _reference_lcoe(plant: Plant, inputs: ProjectInputs, terms: Terms) -> Array:
    """Price plants by the last two stages. The LCOE is infinite where the field cannot feed the plant."""
    project, every_row = Project(plant, inputs, REFERENCE_LIFE, roughly=True), np.arange(len(plant.flow_kg_s))
    plans = REFERENCE_MAKEUP if np.any(project.reservoir.decline) else REFERENCE_MAKEUP[:1]
    lcoe = [Years(project, every_row, Plan(REFERENCE_LIFE, years)).lcoe(terms) for years in plans]
    fed = project.wells.drawn_flow_kg_s >= project.wells.wanted_flow_kg_s
    return np.where(fed & (plant.candidate.delivered_kj_kg >= LEAST_NET_KJ_KG), np.min(lcoe, axis=0), np.inf)
