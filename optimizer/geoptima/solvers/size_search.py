"""A search for the best size that prices few sizes, for many sites and cycles in the same batches.

Whole wells make the objective a sawtooth in size. It jumps at each new well, and between two jumps it improves only as
fast as fixed costs are spread over more output. So one priced size limits how good the next few can be. The search
prices a few sizes, and then halves only those gaps between them that might still hold a better design.
"""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array
from geoptima.records import Record, merge
from geoptima.solvers.judge import INFEASIBLE, tie
from geoptima.solvers.refine import Descent

_TOLERANCE = 0.002  # a gap is searched only if it might gain this share of the objective
_RIVALS_TOLERANCE = 0.15  # and, for a cycle that is not the leader, this share of its margin to the leader too
_NEARLY_FEASIBLE = INFEASIBLE * 1.03  # the next size may meet a constraint that this one misses by up to 3 %
_FIRST_SIZES, _FIRST_PLANS = 4, 5
_PLAN_STEPS = np.array([-0.08, 0.0, 0.08])  # from a neighbour's best drilling plan, as shares of the range of plans


def fixed_share(capacity_mw: Array) -> Array:
    """Return the share of the costs that may stay the same as a plant grows, until it needs another well.

    Fitted: it is an envelope of the built-in costs on seeded sites, and no proof. Small plants have more fixed costs.
    """
    return np.minimum(0.3 + 5 / capacity_mw, 1.0)


@dataclass(frozen=True, eq=False)
class _Priced(Record):
    """A size of a walker, by its index on the grid, with its best drilling plan among those tried."""

    walker: Array
    size: Array
    plan: Array
    merit: Array


class SizeSearch:
    """Moves the walkers of a `Descent` whose axes are the size and perhaps the years of make-up drilling.

    The walkers come site by site, with one for each of `cycles` cycles. `sizes` are the first axis, in MW.
    """

    def __init__(self, descent: Descent, sizes: Array, cycles: int) -> None:
        self.descent, self.sizes, self.cycles = descent, sizes, cycles
        self.size_axis, *self.plan_axes = descent.axes
        self.plans = descent.shape[self.plan_axes[0]] if self.plan_axes else 1

    def _price(self, walkers: Array, sizes: Array, plans: Array) -> _Priced:
        """Price each size with a row of plans, and move each walker to its best design so far."""
        descent, tries = self.descent, plans.shape[-1]
        plans = np.broadcast_to(plans.clip(0, self.plans - 1), (len(walkers), tries))
        indices = np.repeat(descent.indices[:, walkers], tries, axis=1)
        indices[self.size_axis], indices[self.plan_axes] = np.repeat(sizes, tries), plans.ravel()
        merits = descent.price(np.repeat(walkers, tries), indices).reshape(-1, tries)
        picks = np.arange(len(walkers)) * tries + (merits <= tie(merits.min(axis=1, keepdims=True))).argmax(axis=1)
        priced = _Priced(walkers, sizes, plans.ravel()[picks], merits.ravel()[picks])
        order = np.lexsort((sizes, priced.merit, walkers))
        leaders = order[np.diff(walkers[order], prepend=-1) > 0]
        descent.accept(walkers[leaders], priced.merit[leaders], indices[:, picks[leaders]])
        return priced

    def start(self) -> tuple[_Priced, _Priced]:
        """Price a few sizes, evenly spaced in their logarithm. Return the two ends of each gap between them."""
        wanted = np.geomspace(self.sizes[0], self.sizes[-1], _FIRST_SIZES)
        sizes = np.unique(np.searchsorted(self.sizes, wanted).clip(0, len(self.sizes) - 1))
        walkers, plans = (
            np.arange(len(self.descent.merit)),
            np.unique(np.linspace(0, self.plans - 1, _FIRST_PLANS).round()),
        )
        priced = self._price(np.repeat(walkers, len(sizes)), np.tile(sizes, len(walkers)), plans.astype(np.intp))
        lower = np.flatnonzero(priced.size < sizes[-1])
        return priced.take(lower), priced.take(lower + 1)

    def _targets(self) -> Array:
        """Return the merit that a gap must be able to beat. The leader is found closely, and the runner-up less so."""
        merit = self.descent.merit.reshape(-1, self.cycles)
        ranked = np.sort(merit, axis=1)
        leader, own = ranked[:, :1], np.minimum(merit, ranked[:, min(1, self.cycles - 1), None])
        return np.ravel(own - _TOLERANCE * np.abs(own) - _RIVALS_TOLERANCE * (own - leader))

    def narrow(self, lower: _Priced, upper: _Priced, cost_per_mw: Array | None) -> None:
        """Halve the gaps until none might hold a better design.

        The merit is the LCOE if `cost_per_mw` is None. Otherwise it is −NPV, and that is each walker's lifetime cost.
        """
        steps = np.unique(np.round(_PLAN_STEPS * self.plans)).astype(np.intp)
        while True:
            size_mw = self.sizes[lower.size]
            growth = self.sizes[upper.size - 1] / size_mw
            unit_cost = growth ** -fixed_share(size_mw)  # the least cost per MW in the gap, over that of its lower end
            if cost_per_mw is None:
                hoped = lower.merit * unit_cost
            else:
                hoped = growth * (lower.merit - cost_per_mw[lower.walker] * size_mw * (1 - unit_cost))
            at_an_edge = (lower.merit >= INFEASIBLE) & (np.minimum(lower.merit, upper.merit) < _NEARLY_FEASIBLE)
            promising = (lower.merit < INFEASIBLE) & (hoped < self._targets()[lower.walker])
            kept = np.flatnonzero((promising | at_an_edge) & (upper.size - lower.size > 1))
            if not len(kept):
                return
            lower, upper = lower.take(kept), upper.take(kept)
            sizes = np.searchsorted(self.sizes, np.sqrt(self.sizes[lower.size] * self.sizes[upper.size]))
            near = np.where(lower.merit < upper.merit, lower.plan, upper.plan)[:, None] + steps
            plans = np.column_stack([near, np.full(len(kept), self.plans // 2)])
            middle = self._price(lower.walker, sizes.clip(lower.size + 1, upper.size - 1), plans)
            first, second = 2 * np.arange(len(kept)), 2 * np.arange(len(kept)) + 1
            lower = merge([(first, lower), (second, middle)], 2 * len(kept))
            upper = merge([(first, middle), (second, upper)], 2 * len(kept))
