"""A search for the best size that prices few sizes, for many sites and cycles in the same batches.

Whole wells make the objective a sawtooth in size. It jumps at each new well, and between two jumps it improves only as
fast as fixed costs are spread over more output. So one priced size limits how good the next few can be. The search
prices a few sizes, and then halves only those gaps between them that might still hold a better design.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from geoptima.arrays import Array
from geoptima.records import Record, merge
from geoptima.solvers.judge import INFEASIBLE, tie
from geoptima.solvers.refine import Descent, best_two

_TOLERANCE = 0.002  # a gap is searched only if it might gain this share of the objective
_RIVALS_TOLERANCE = 0.15  # and, for a cycle that is not the leader, this share of its margin to the leader too
_SELECTION_NOISE = 0.004  # of the cost, as the selected plant changes; it counts in NPV, which is a small difference
_NEARLY_FEASIBLE = INFEASIBLE * 1.03  # the next size may meet a constraint that this one misses by up to 3 %
_FIRST_SIZES, _FIRST_PLANS = 4, 5
_PLAN_STEPS = np.array([-0.08, 0.0, 0.08])  # from a neighbour's best drilling plan, as shares of the range of plans


def fixed_share(cost: Array, smallest_cost: Array) -> Array:
    """Return the share of a plant's lifetime cost that may stay the same as it grows, until it needs another well.

    The cost of the smallest size stands for the lump sums. The two constants are fitted, as an envelope of seeded
    sites, so the bound that follows from them is no proof.
    """
    return np.minimum(0.25 + 0.7 * smallest_cost / cost, 1.0)


@dataclass(frozen=True, eq=False)
class _Priced(Record):
    """A size of a walker, by its index on the grid, with its best drilling plan among those tried."""

    walker: Array
    size: Array
    plan: Array
    merit: Array
    cost: Array  # over the life; it is priced for the first sizes, and interpolated between them


class SizeSearch:
    """Moves the walkers of a `Descent` whose axes are the size and perhaps the years of make-up drilling.

    The walkers come site by site, with one for each of `cycles` cycles. `sizes` are the first axis, in MW.
    """

    def __init__(self, descent: Descent, sizes: Array, cycles: int) -> None:
        self.descent, self.sizes, self.cycles = descent, sizes, cycles
        self.size_axis, *self.plan_axes = descent.axes
        self.plans = descent.shape[self.plan_axes[0]] if self.plan_axes else 1

    def _indices(self, walkers: Array, sizes: Array, plans: Array) -> Array:
        indices = self.descent.indices[:, walkers]
        indices[self.size_axis], indices[self.plan_axes] = sizes, plans
        return indices

    def _price(self, walkers: Array, sizes: Array, plans: Array) -> _Priced:
        """Price each size with a row of plans, and move each walker to its best design so far."""
        descent, tries = self.descent, plans.shape[-1]
        plans = np.broadcast_to(plans.clip(0, self.plans - 1), (len(walkers), tries))
        indices = self._indices(np.repeat(walkers, tries), np.repeat(sizes, tries), plans.ravel())
        merits = descent.price(np.repeat(walkers, tries), indices).reshape(-1, tries)
        picks = np.arange(len(walkers)) * tries + (merits <= tie(merits.min(axis=1, keepdims=True))).argmax(axis=1)
        priced = _Priced(walkers, sizes, plans.ravel()[picks], merits.ravel()[picks], np.zeros(len(walkers)))
        order = np.lexsort((sizes, priced.merit, walkers))
        leaders = order[np.diff(walkers[order], prepend=-1) > 0]
        descent.accept(walkers[leaders], priced.merit[leaders], indices[:, picks[leaders]])
        return priced

    def run(self, lifetime_cost: Callable[[Array, Array], Array], *, for_npv: bool) -> None:
        """Search for the least LCOE, or if `for_npv` the greatest NPV. `lifetime_cost` takes what a `Price` does."""
        wanted = np.geomspace(self.sizes[0], self.sizes[-1], _FIRST_SIZES)
        sizes = np.unique(np.searchsorted(self.sizes, wanted).clip(0, len(self.sizes) - 1))
        walkers, plans = np.arange(len(self.descent.merit)), np.linspace(0, self.plans - 1, _FIRST_PLANS).round()
        walkers, sizes = np.repeat(walkers, len(sizes)), np.tile(sizes, len(walkers))
        priced = self._price(walkers, sizes, np.unique(plans).astype(np.intp))
        costs = lifetime_cost(walkers, self._indices(walkers, sizes, priced.plan)).reshape(len(self.descent.merit), -1)
        # A size that is not valid has no cost, and takes the highest cost per MW, or the lowest cost, of the others.
        size_mw = self.sizes[sizes].reshape(costs.shape)
        per_mw = np.fmax.reduce(costs / size_mw, axis=1, keepdims=True)
        least = np.fmin.reduce(costs, axis=1, keepdims=True)
        costs = np.where(np.isnan(costs), np.fmax(per_mw * size_mw, least), costs)
        priced = replace(priced, cost=costs.ravel())
        lower = np.flatnonzero(sizes < sizes[-1])
        self._narrow(priced.take(lower), priced.take(lower + 1), costs[:, 0], for_npv)

    def _targets(self) -> Array:
        """Return the merit that a gap must be able to beat. The leader is found closely, and the runner-up less so."""
        leader, second = best_two(self.descent.merit, self.cycles)
        own = np.minimum(self.descent.merit, second)
        return np.asarray(own - _TOLERANCE * np.abs(own) - _RIVALS_TOLERANCE * (own - leader))

    def _narrow(self, lower: _Priced, upper: _Priced, smallest_cost: Array, for_npv: bool) -> None:
        """Halve the gaps between `lower` and `upper` sizes, until none might hold a better design."""
        steps = np.unique(np.round(_PLAN_STEPS * self.plans)).astype(np.intp)
        while True:
            growth = self.sizes[upper.size - 1] / self.sizes[lower.size]
            # The least cost per MW in the gap, over that of its lower end.
            unit_cost = growth ** -fixed_share(lower.cost, smallest_cost[lower.walker])
            saved = lower.cost * (1 - unit_cost + _SELECTION_NOISE)
            hoped = growth * (lower.merit - saved) if for_npv else lower.merit * unit_cost
            at_an_edge = (lower.merit >= INFEASIBLE) & (np.minimum(lower.merit, upper.merit) < _NEARLY_FEASIBLE)
            promising = (lower.merit < INFEASIBLE) & ~(hoped >= self._targets()[lower.walker])
            kept = np.flatnonzero((promising | at_an_edge) & (upper.size - lower.size > 1))
            if not len(kept):
                return
            lower, upper = lower.take(kept), upper.take(kept)
            sizes = np.searchsorted(self.sizes, np.sqrt(self.sizes[lower.size] * self.sizes[upper.size]))
            near = np.where(lower.merit < upper.merit, lower.plan, upper.plan)[:, None] + steps
            plans = np.column_stack([near, np.full(len(kept), self.plans // 2)])
            middle = self._price(lower.walker, sizes.clip(lower.size + 1, upper.size - 1), plans)
            low_mw, high_mw = self.sizes[lower.size], self.sizes[upper.size]
            share = (self.sizes[middle.size] - low_mw) / (high_mw - low_mw)
            middle = replace(middle, cost=lower.cost + share * (upper.cost - lower.cost))
            first, second = 2 * np.arange(len(kept)), 2 * np.arange(len(kept)) + 1
            lower = merge([(first, lower), (second, middle)], 2 * len(kept))
            upper = merge([(first, middle), (second, upper)], 2 * len(kept))
