"""Stage 2, the candidates: the plants of one cycle that are worth considering at each site."""

from dataclasses import dataclass, replace

import numpy as np

from geoptima.arrays import Array
from geoptima.cache import Cache
from geoptima.cycles.base import Cycle, CycleDesign
from geoptima.cycles.tuning import max_output_table
from geoptima.cycles.tuning.optimize_cycle import best_designs, design_count, unit_costs
from geoptima.cycles.tuning.settings_grid import nearest_node
from geoptima.models.power.output import Output
from geoptima.models.power.plant_design import well_delivery
from geoptima.models.power.plant_design.candidate import Candidate, Status
from geoptima.models.power.plant_design.well_delivery import WellDelivery
from geoptima.models.power.site import Site
from geoptima.records import Index, Record, map_arrays, merge


@dataclass(frozen=True)
class Candidates:
    """The candidates of every row of `site`.

    The arrays of `table` have three axes: the site, the way to run its wells (pumped or unaided), and the
    design, from the least efficient to the most. A candidate's number is way × designs + design.
    """

    site: Site
    cycle: Cycle
    table: Candidate
    site_of_row: Array
    status: Array
    """`table.status`, always as a whole array."""

    def pick(self, rows: Array, numbers: Array) -> Candidate:
        """Return one candidate for each of some rows, by its number."""
        places = self.site_of_row[rows] * self.status[0].size + numbers
        index = places[0] if (places == places[0]).all() else places  # plain numbers are cheaper than equal rows
        return map_arrays(self.table, lambda values: values.ravel()[index])


@dataclass(frozen=True, eq=False)
class _CandidateInputs(Record):
    site: Site
    cycle: Cycle


def generate_candidates(site: Site, cycle: Cycle, count: int) -> Candidates:
    """Return each site's candidates: for each way to run its wells, plants from the cheapest to the most efficient."""
    table, site_of_row = _candidate_table.lookup(_CandidateInputs(site, cycle), count)
    return Candidates(site, cycle, table, site_of_row, np.asarray(table.status))


@Cache
def _candidate_table(inputs: _CandidateInputs, count: int) -> Candidate:
    site, cycle = inputs.site, inputs.cycle
    designs = design_count(site.inputs.tuning)
    parts: list[tuple[Index, Candidate]] = [((...,), Candidate.without_flow(cycle))]
    ways = list(well_delivery.deliveries(site, count)) if site.inputs.resource_type in cycle.resource_types else []
    for way, (well, rows) in enumerate(ways):
        if len(rows):
            sites, columns, candidates = _for_wells(site.take(rows), cycle, well.take(rows), len(rows))
            parts.append(((rows[sites], way, columns), candidates))
    shape = (count, max(len(ways), 1), designs)
    table = merge(parts, shape)
    return replace(table, status=np.broadcast_to(table.status, shape))


def _for_wells(site: Site, cycle: Cycle, well: WellDelivery, count: int) -> tuple[Array, Array, Candidate]:
    """Return each candidate's site, its place among that site's, and the candidates themselves.

    There are `count` sites, whose wells deliver `well`. A design that is the best at several prices is solved once.
    """
    tuning, conditions = site.inputs.tuning, site.conditions(cycle, well.hottest_inlet_c, well.gas_bar)
    if max_output_table.covers(cycle, conditions, tuning):
        rows, columns = np.arange(count), np.zeros(count, dtype=np.intp)
        design = CycleDesign(0, dict.fromkeys(cycle.settings, 0.0))
        per_kg = max_output_table.most_output(cycle, conditions, count)
    else:
        rows, columns, design = best_designs(nearest_node(cycle, conditions, site.duty, tuning), count)
        per_kg = cycle.solve_designs(conditions.take(rows), design, len(rows))
    site, well = site.take(rows), well.take(rows)
    status = np.where(per_kg.slack < 0, Status.UNWORKABLE.value, Status.USABLE.value)
    candidate = Candidate(status, well, design, per_kg, well_delivery.injection_bar(site, cycle, well, per_kg))
    pumps_kj_kg = sum(candidate.well_pumps(site, cycle, site.temperature_c))
    candidate = replace(candidate, delivered_kj_kg=per_kg.net - pumps_kj_kg)
    plant_usd_per_kw = unit_costs(cycle, per_kg, site.duty, 0.0)[0] if tuning == "cost" else 0.0
    yearly_kj_kg = Output(site, cycle, candidate, len(rows)).yearly(0.0)
    injector_kg_s = well_delivery.flow_per_injector(site, well, per_kg) / np.maximum(site.injected(per_kg), 1e-9)
    candidate = replace(candidate, yearly_kj_kg=yearly_kj_kg, injector_kg_s=injector_kg_s)
    return rows, columns, replace(candidate, plant_usd_per_kw=plant_usd_per_kw)
