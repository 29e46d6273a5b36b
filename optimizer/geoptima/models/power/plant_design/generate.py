"""Stage 2, the candidates: the plants of one cycle that are worth considering at each site."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cache import Cache
from geoptima.cycles.as_built import at_reference_size, ejector_loss
from geoptima.cycles.base import Cycle, CycleDesign
from geoptima.cycles.tuning import max_output_table
from geoptima.cycles.tuning.optimize_cycle import best_designs, design_count, unit_costs
from geoptima.cycles.tuning.settings_grid import nearest_node
from geoptima.models.power.output import Output
from geoptima.models.power.plant_design import well_delivery
from geoptima.models.power.plant_design.candidate import Candidate, Easing, Pump
from geoptima.models.power.plant_design.well_delivery import WellDelivery
from geoptima.models.power.site import Site
from geoptima.records import Index, Record, map_arrays, merge, replace


@dataclass(frozen=True)
class Candidates:
    """The candidates of every row of `site`.

    The arrays of `table` and `easing` have three axes: the site, the way to run its wells (see `_solved`), and the
    design, from the least efficient to the most. A candidate's number is way × designs + design.
    """

    site: Site
    cycle: Cycle
    table: Candidate
    easing: Easing
    net_kj_kg: Value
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


@dataclass(frozen=True, eq=False)
class _Table(Record):
    candidate: Candidate
    easing: Easing
    net_kj_kg: Value  # of the cycle as solved


_WAYS = 2
_NO_PUMP = Pump(1.0, 0.0, 1.0, 0.0, 0.0)


def generate_candidates(site: Site, cycle: Cycle, count: int) -> Candidates:
    """Return each site's candidates: for each way to run its wells, plants from the cheapest to the most efficient."""
    table, site_of_row = _candidate_table.lookup(_CandidateInputs(site, cycle), count)
    return Candidates(
        site, cycle, table.candidate, table.easing, table.net_kj_kg, site_of_row, np.asarray(table.candidate.status)
    )


@Cache
def _candidate_table(inputs: _CandidateInputs, count: int) -> _Table:
    site, cycle = inputs.site, inputs.cycle
    designs = design_count(site.inputs.tuning)
    parts: list[tuple[Index, _Table]] = [
        ((...,), _Table(Candidate.without_flow(cycle), Easing(0.0, 1.0, _NO_PUMP, _NO_PUMP), 0.0))
    ]
    if site.inputs.resource_type in cycle.resource_types:
        parts += _solved(site, cycle, count)
    shape = (count, 1 if site.is_egs else _WAYS, designs)  # the wells of an EGS never flow unaided
    table = merge(parts, shape)
    return replace(table, candidate=replace(table.candidate, status=np.broadcast_to(table.candidate.status, shape)))


def _solved(site: Site, cycle: Cycle, count: int) -> Iterator[tuple[Index, _Table]]:
    """Yield the candidates of each way to run the wells, with their places in the table.

    Unaided wells that are held back take the place of pumped ones, which such a site cannot have. Their pressures share
    that place design by design. They borrow the settings that are tuned for the full rate, which saves tuning them too.
    """
    pumped, unaided, *held_back = well_delivery.deliveries(site, count)
    for way, (well, rows), tuned_for, turn in (
        (0, pumped, pumped[0], None),
        (1, unaided, unaided[0], None),
        *((0, one, unaided[0], turn) for turn, one in enumerate(held_back)),
    ):
        if not len(rows):
            continue
        their_site, well = site.take(rows), well.take(rows)
        sites, design = _designs(their_site, cycle, tuned_for.take(rows), len(rows))
        columns = np.arange(len(sites)) - np.searchsorted(sites, sites)
        if turn is not None and design is not None:
            own = np.flatnonzero(columns % len(held_back) == turn)
            sites, columns, design = sites[own], columns[own], design.take(own)
        if len(sites):
            yield (
                (rows[sites], way, columns),
                _for_wells(their_site.take(sites), cycle, well.take(sites), design, len(sites)),
            )


def _designs(site: Site, cycle: Cycle, well: WellDelivery, count: int) -> tuple[Array, CycleDesign | None]:
    """Return the best designs for `count` sites whose wells deliver `well`, and first the site of each.

    There is no design where `max_output_table` serves the cycle, and each site then has one candidate.
    """
    tuning, conditions = site.inputs.tuning, site.conditions(cycle, well.hottest_inlet_c, well.gas_bar)
    if max_output_table.covers(cycle, conditions, tuning):
        return np.arange(count), None
    return best_designs(nearest_node(cycle, conditions, site.duty, tuning), count)


def _for_wells(site: Site, cycle: Cycle, well: WellDelivery, design: CycleDesign | None, count: int) -> _Table:
    """Return `count` candidates, each with its own site, wells and design."""
    tuning, conditions = site.inputs.tuning, site.conditions(cycle, well.hottest_inlet_c, well.gas_bar)
    if design is None:
        design = CycleDesign(0, dict.fromkeys(cycle.settings, 0.0))
        per_kg = max_output_table.most_output(cycle, conditions, count)
    else:
        per_kg = cycle.solve_designs(conditions, design, count)
    candidate = Candidate.of(site, cycle, well, design, per_kg)
    reference = at_reference_size(candidate.per_kg, site.cycle_inputs)
    candidate = replace(
        candidate,
        yearly_kj_kg=Output(site, cycle, candidate, count).yearly(0.0),
        plant_usd_per_kw=unit_costs(cycle, reference, site.duty, 0.0)[0] if tuning == "cost" else 0.0,
        reference_kj_kg=reference.net,
        ejectors_kj_kg=ejector_loss(candidate.per_kg),
    )
    return _Table(candidate, candidate.easing(site, cycle), candidate.per_kg.net)
