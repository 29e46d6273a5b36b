"""Once per site and cycle: each plant worth considering, with the wells that feed it, per kg produced."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geoptima.arrays import Array
from geoptima.cycles.base import Cycle
from geoptima.inputs import implied
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.power import lattice, lifts, tuning
from geoptima.models.power.lifts import Lift
from geoptima.models.power.offer import FITS, REPEATED, UNWORKABLE, Offer
from geoptima.models.power.output import Output
from geoptima.models.power.site import PATHS, Site
from geoptima.models.sharing import distinct, remembered, store_of


def offers(inputs: BatchInputs, cycle: Cycle) -> tuple[Array, Array]:
    """`Offer.table`s by site and offer, and each row's site. `inputs` holds planned inputs only."""
    given = {path: inputs.batch[path] for path in sorted(PATHS & inputs.batch.keys())}
    rows, site_of = distinct(given.values(), inputs.count)
    sites = inputs.take(rows)
    store = store_of(inputs.problem, ("offers", cycle.name, *given))
    keys = [sites.batch[path] for path in given]
    return remembered(store, keys, len(rows), lambda new: _tables(sites.take(new), cycle)), site_of


def _lifts(site: Site, count: int) -> Iterator[tuple[Lift, Array]]:
    """Each lift, and the sites at which it works."""
    wanted = implied.flow_per_well(site.read)
    for allowed, lift_of in (
        (lifts.can_pump(site), lambda: lifts.pumped(site, wanted)),
        (lifts.may_flow_unaided(site), lambda: lifts.unaided(site, wanted, *lifts.wellhead_range(site))),
    ):
        lift = lift_of() if np.any(allowed) else Lift(0.0, 0.0, 0.0, 0.0)
        works = allowed & (lift.flow_per_well >= lifts.trickle(wanted))
        yield lift, np.flatnonzero(np.broadcast_to(works, count))


def _tables(inputs: BatchInputs, cycle: Cycle) -> Array:
    site, goal = Site(inputs.planned, cycle), inputs.planned("plant.tuning")
    per_lift = 1 if goal == "output" else len(tuning.FLOW_PRICES)
    blank = Offer.blank(cycle).table(1)[0]
    tables = np.tile(blank, (inputs.count, 2, per_lift, 1))
    suited = inputs.planned("resource.type") in cycle.fields
    for at, (lift, rows) in enumerate(_lifts(site, inputs.count) if suited else ()):
        if len(rows):
            tables[rows, at] = _of_lift(inputs.take(rows), cycle, lift.take(rows), per_lift)
    return tables.reshape(inputs.count, 2 * per_lift, -1)


def _of_lift(inputs: BatchInputs, cycle: Cycle, lift: Lift, per_lift: int) -> Array:
    site, goal = Site(inputs.planned, cycle), inputs.planned("plant.tuning")
    conditions = site.conditions(lift.hottest_inlet, lift.gas_pressure)
    each = np.repeat(np.arange(inputs.count), per_lift)
    if lattice.covers(cycle, conditions, goal):
        settings, repeated = np.zeros((len(each), 1 + len(cycle.knobs))), np.zeros(len(each), dtype=bool)
        per_kg = lattice.most_output(cycle, conditions, inputs.count)
    else:
        found = tuning.frontier(cycle, conditions, site.duty, inputs.count, goal)
        repeated = np.pad((found[:, 1:] == found[:, :-1]).all(axis=2), ((0, 0), (1, 0))).ravel()
        settings = found.reshape(len(each), -1)
        per_kg = tuning.solve(cycle, conditions.take(each), settings)
    inputs, lift = inputs.take(each), lift.take(each)
    site = Site(inputs.planned, cycle)
    state = np.where(per_kg.slack < 0, UNWORKABLE, np.where(repeated, REPEATED, FITS))
    offer = Offer(state, 0.0, 0.0, lifts.injection_bar(site, lift, per_kg), lift, per_kg, settings)
    offer = replace(offer, delivered=per_kg.net - sum(offer.well_pumps(site, site.temperature)))
    offer = replace(offer, yearly=Output(inputs, cycle, offer).yearly(0.0))
    return offer.table(len(each)).reshape(len(each) // per_lift, per_lift, -1)
