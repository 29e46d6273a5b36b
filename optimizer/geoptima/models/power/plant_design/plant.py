"""A plant: one candidate, built at one size."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cycles.base import Cycle
from geoptima.models.power.inputs import Size
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG, Candidate
from geoptima.models.power.plant_design.well_delivery import flow_per_injector
from geoptima.models.power.site import Site
from geoptima.records import Record

_EASING_STEPS = 8


@dataclass(frozen=True, eq=False)
class Plant(Record):
    """A batch of plants that share a cycle, as they are designed for the planned `site`."""

    site: Site
    cycle: Cycle
    candidate: Candidate
    flow_kg_s: Array
    capacity_mw: Array  # net, in mean weather

    @property
    def gross_mw(self) -> Value:
        """The power at the generators."""
        return self.flow_kg_s * self.candidate.per_kg.gross / 1000

    @property
    def well_pumps_kj_kg(self) -> tuple[Value, Value]:
        """The work of the production and the injection pumps, as designed."""
        return self.candidate.well_pumps(self.site, self.cycle, self.site.temperature_c)


def build_plant(site: Site, cycle: Cycle, candidate: Candidate, size: Size, count: int) -> Plant:
    """Build a candidate at a size, by net MW = flow × delivered kJ/kg / 1000.

    Whatever makes a plant's efficiency depend on its size belongs here, where `select` prices its effect too.
    """
    size = Size(np.broadcast_to(size.amount, count), size.by_flow)
    candidate = _with_eased_pumps(site, cycle, candidate, size)
    flow_kg_s = flow_for(size, candidate.delivered_kj_kg)
    made_mw = flow_kg_s * np.maximum(candidate.delivered_kj_kg, LEAST_NET_KJ_KG) / 1000
    return Plant(site, cycle, candidate, flow_kg_s, np.asarray(made_mw if size.by_flow else size.amount))


def flow_for(size: Size, net_kj_kg: Value) -> Array:
    """Return the kg/s that a plant of some size takes, if it makes `net_kj_kg` of each kg."""
    return np.asarray(size.amount if size.by_flow else size.amount * 1000 / np.maximum(net_kj_kg, LEAST_NET_KJ_KG))


def _with_eased_pumps(site: Site, cycle: Cycle, candidate: Candidate, size: Size) -> Candidate:
    """Return the candidate at the least flow that gives the size, in the rows where that is less than one well's."""
    wells, per_kg = site.inputs.wells, candidate.per_kg
    if site.is_egs or (wells.production_pump_pressure is not None and wells.injection_pump_pressure is not None):
        return candidate
    flow_kg_s = flow_for(size, per_kg.net).astype(float)
    below_injector = flow_kg_s * per_kg.injected < flow_per_injector(site, candidate.well, per_kg)
    rows = np.flatnonzero(below_injector | (flow_kg_s < candidate.well.flow_kg_s))
    if not len(rows):
        return candidate
    small, their_site, their_size, least = candidate.take(rows), site.take(rows), size.take(rows), flow_kg_s[rows]
    for _ in range(_EASING_STEPS):
        least, before = flow_for(their_size, small.at_flow(their_site, cycle, least).delivered_kj_kg), least
        if np.array_equal(least, before):
            break
    flow_kg_s[rows] = np.where(least < 1.001 * before, least, np.inf)  # unsettled: one well cannot give the size
    return candidate.at_flow(site, cycle, flow_kg_s)
