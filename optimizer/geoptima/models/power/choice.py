"""Which of a site's offers is built at each size."""

from collections.abc import Callable
from functools import partial

import numpy as np

from geoptima.arrays import Array
from geoptima.cycles.base import Cycle
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.models.batch_inputs import SCHEDULE_PATH, Batch, BatchInputs
from geoptima.models.power.offer import FITS, LEAST_NET_KJ_KG, Offer
from geoptima.models.power.offers import offers
from geoptima.models.power.project import Project, unsized
from geoptima.models.sharing import distinct, remembered, store_of

REFERENCE_LIFE, REFERENCE_MAKEUP = 30, (0, 22)
"""The choice must not depend on life or drilling, so it is made for this life and the better of these plans."""

_EGS_MW = 500.0  # so large that whole wells do not matter
_ROWS_AT_ONCE = 4096
_REPLACED = ("drilling", "gathering", "plant")
_BUILT_IN = {
    "costs.model": "components",
    "costs.drilling": "per_well",
    "costs.om_includes_makeup": False,
    **dict.fromkeys(("costs.om", "costs.fixed_om", "finance.price_series", SCHEDULE_PATH)),
    **dict.fromkeys(f"costs.replace.{name}{per}" for name in _REPLACED for per in ("", "_per_kw")),
}
"""A price that ignores the hardware would make efficiency or wells free, so the choice is priced item by item."""

Pricer = Callable[[Project, Batch], Array]


def choose(inputs: BatchInputs, cycle: Cycle, lcoe: Pricer) -> Offer:
    """For each row, the offer with the least `lcoe` within the field's flow, or else the most efficient.

    An engineered reservoir has no size to run into, so one choice serves all sizes of it.
    """
    planned, like = BatchInputs(inputs.problem, inputs.count, inputs.batch), np.arange(inputs.count)
    if inputs["resource.type"] == "egs":
        rows, like = distinct(unsized(inputs.batch).values(), inputs.count)
        planned = BatchInputs(inputs.problem, inputs.count, {**unsized(inputs.batch), "design.capacity": _EGS_MW}).take(
            rows
        )
    tables, site_of = offers(planned, cycle)
    state, delivered = tables[:, :, 0], tables[:, :, 1]
    fits = state == FITS
    best = np.where(state == state.min(axis=1, keepdims=True), delivered, -np.inf).argmax(axis=1)[site_of]
    if inputs.planned("plant.tuning") == "cost" and fits.sum(axis=1).max() > 1:
        built_in = _BUILT_IN | ({"resource.max_flow": None} if inputs["resource.type"] == "egs" else {})
        given = {path: value for path, value in sorted(planned.batch.items()) if path not in built_in}
        itemised = BatchInputs(inputs.problem.altered(built_in), planned.count, given)
        cheapest = partial(_cheapest, itemised, cycle, tables, fits, site_of, lcoe)
        found = remembered(store_of(inputs.problem, ("choice", *given)), given.values(), planned.count, cheapest)
        best = np.where(found < 0, best, found)
    if (site_of == site_of[0]).all() and (best == best[0]).all():
        return Offer.of(tables[site_of[0], best[0]])
    offer = Offer.picked(tables, site_of, best)
    return offer if planned.count == inputs.count and (like[1:] > like[:-1]).all() else offer.take(like)


def _cheapest(
    inputs: BatchInputs, cycle: Cycle, tables: Array, fits: Array, site_of: Array, lcoe: Pricer, rows: Array
) -> Array:
    """The number of each row's cheapest offer, or -1 if none fits."""
    costs = np.full((len(rows), fits.shape[1]), np.inf)
    pairs = np.argwhere(fits[site_of[rows]])
    for start in range(0, len(pairs), _ROWS_AT_ONCE):
        at, number = pairs[start : start + _ROWS_AT_ONCE].T
        part = inputs.take(rows[at])
        project = Project(part, cycle, Offer.picked(tables, site_of[rows[at]], number), REFERENCE_LIFE, roughly=True)
        plant = project.plant
        stops = REFERENCE_MAKEUP if np.any(project.reservoir.decline) else REFERENCE_MAKEUP[:1]
        plans = [lcoe(project, {LIFE: REFERENCE_LIFE, MAKEUP: years}) for years in stops]
        within = (plant.drawn_flow >= plant.wanted_flow) & (plant.offer.delivered >= LEAST_NET_KJ_KG)
        costs[at, number] = np.where(within, np.min(plans, axis=0), np.inf)
    return np.where(np.isfinite(costs).any(axis=1), costs.argmin(axis=1), -1)
