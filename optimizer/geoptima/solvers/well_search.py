"""A search for an EGS's best depth, flow and redrilling that prices few designs, for many sites in the same batches.

Each depth and flow needs a plant of its own, so whole lines of them are dear to scan. And whole wells make the
objective jump by several per cent between neighbours. So each design is priced twice: as it is, and with fractional
wells. That *smooth* merit has one valley for each interval of redrilling, and is seldom above the true merit.

1. A pattern search walks down the smooth merit, with ever shorter steps.
2. The same is done from the other promising intervals of redrilling.
3. Then the neighbours of each priced design are tried, for as long as its smooth merit is about as low as the best true
   merit. That finds the designs that leave little of their last well idle.

A cycle is dropped as soon as it can no longer come first or second. None of this is a proof.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.space import Space
from geoptima.records import Record, map_arrays, merge
from geoptima.solvers.judge import INFEASIBLE, RULED_OUT
from geoptima.solvers.refine import Descent, Price, best_two

PriceTwice = Callable[[Array, Array], Array]
"""Takes each row's walker and its grid indices. Returns a row of true merits above a row of smooth ones."""

DEPTH, FLOW, REDRILL = "design.well_depth", "design.flow_per_well", "design.redrill_years"
SIZES = ("design.capacity", "design.flow")

_FIRST_DEPTHS = np.array([0.3, 0.55, 0.8, 1.0])  # as shares of the range that can be drilled
_FIRST_FLOWS = np.array([0.0, 0.15, 0.3, 0.5, 0.75])
_FIRST_STEP = 1 / 6  # of each range
_SMALL_MW = 40.0  # below this, the first look tries several flows too
_OTHER_INTERVALS = 2
_RIVALS_TOLERANCE = 0.15  # a cycle that is not the leader is found to within this share of its margin
_MOST_ROUNDS = 60
# These were fitted to the enumeration of seeded sites. They only decide which designs are priced.
_GAIN_PER_RISE = 0.25  # what shorter steps may still gain, over the sum of the rises one step away
_ROUGHNESS_MW = 1.6
_NEAR_INTERVAL = 0.06  # of the cost: what a search may still gain from the first try at an interval of redrilling
_FLOW_EXPONENT = -0.3  # the best flow goes about as the years between redrillings to this power
_COARSE_VALUES = 24  # the search for neighbours begins with steps that leave about so many values on an axis
_SPREAD_AT_ONCE, _SPREAD_ROUNDS = 4, 12


def _roughness(capacity_mw: Array) -> Array:
    """Return how far the smooth merit may lie above a neighbour's true one, as a share of the cost.

    A plant is selected to fill its whole wells, so the smooth merit jumps too, and the more so the fewer they are.
    """
    return np.asarray(_ROUGHNESS_MW / capacity_mw)


@dataclass(frozen=True, eq=False)
class Sites(Record):
    """What the search must know of each walker's site."""

    deepest: Array  # the index of the deepest well that may be drilled
    capacity_mw: Array  # the largest that is searched


@dataclass(frozen=True, eq=False)
class _Priced(Record):
    """Designs by `key`, which holds the walker and the position on the grid."""

    key: Array
    merit: Array
    smooth: Array


class WellSearch:
    """Moves the walkers of a `Descent`, which come site by site, with one for each of `cycles` cycles."""

    def __init__(self, descent: Descent, space: Space, cycles: int, price: PriceTwice, sites: Sites) -> None:
        self.descent, self.space, self.cycles, self.price = descent, space, cycles, price
        self.sites, self.walkers = sites, np.arange(len(descent.merit))
        self.depth_axis, self.flow_axis, self.redrill_axis = map(self._free_axis, (DEPTH, FLOW, REDRILL))
        self.axes = [axis for axis in descent.axes if axis != self.redrill_axis]
        self.last = np.repeat(np.array(space.shape)[:, None] - 1, len(self.walkers), axis=1)
        if self.depth_axis is not None:
            self.last[self.depth_axis] = sites.deepest
        self.priced = _Priced(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(0))
        self.cost: Array | None = None

    def _free_axis(self, path: str) -> int | None:
        return axis if (axis := self.space.axis(path)) in self.descent.axes else None

    def run(self, lifetime_cost: Price, *, for_npv: bool) -> None:
        """Search for the least LCOE, or if `for_npv` the greatest NPV, and leave each walker at its best design."""
        walkers, indices = self._start()
        if for_npv:  # it may be near zero, so margins are measured by the cost
            costs = lifetime_cost(self.walkers, self.descent.indices).reshape(-1, self.cycles)
            self.cost = np.nan_to_num(np.fmin.reduce(costs, axis=1)).repeat(self.cycles)
        indices = self._descend(walkers, indices)
        if self.redrill_axis is not None:
            self._descend(*self._other_intervals(walkers, indices))
        steps = np.maximum(np.array(self.space.shape) // _COARSE_VALUES, 1)
        self._spread(steps)
        while steps[self.descent.axes].max() > 1:
            steps = np.maximum(steps // 2, 1)
            self._spread(steps)

    def _smooth(self, walkers: Array, trials: Array) -> Array:
        """Return the smooth merit of `trials`, which go by axis, walker and trial. No design is priced twice."""
        trials = np.clip(trials, 0, self.last[:, walkers, None])
        keys = walkers[:, None] * self.space.size + np.ravel_multi_index(tuple(trials), self.space.shape)
        if len(new := np.setdiff1d(keys, self.priced.key)):
            owners, indices = self._designs(new)
            merit, smooth = self.price(owners, indices)
            leaders = _first_of_each(owners, merit)
            self.descent.accept(owners[leaders], merit[leaders], indices[:, leaders])
            old, count = np.arange(len(self.priced.key)), len(self.priced.key) + len(new)
            joined = merge([(old, self.priced), (np.arange(len(old), count), _Priced(new, merit, smooth))], count)
            order = np.argsort(joined.key, kind="stable")
            self.priced = map_arrays(joined, lambda values: values[order])
        return self.priced.smooth[np.searchsorted(self.priced.key, keys)]

    def _designs(self, keys: Array) -> tuple[Array, Array]:
        """Return the walkers and the grid indices that some keys stand for."""
        walkers, positions = np.divmod(keys, self.space.size)
        return walkers, self.space.indices(positions)

    def _best_of(self, walkers: Array, trials: Array) -> tuple[Array, Array]:
        """Return each walker's trial of least smooth merit, the first among equals, and all the smooth merits."""
        smooth = self._smooth(walkers, trials)
        best = trials[:, np.arange(len(walkers)), smooth.argmin(axis=1)]
        return np.clip(best, 0, self.last[:, walkers]), smooth

    def _start(self) -> tuple[Array, Array]:
        """Return the walkers whose cycle suits the resource, at the largest size and the best of a few depths."""
        middle = self.descent.indices.copy()
        for axis in self.descent.axes:
            is_size = self.space.decisions[axis].path in SIZES
            middle[axis] = self.last[axis] if is_size else (self.last[axis] + 1) // 2
        trials = np.repeat(middle[:, :, None], len(_FIRST_DEPTHS), axis=2)
        if self.depth_axis is not None:
            trials[self.depth_axis] = np.round(self.last[self.depth_axis, :, None] * _FIRST_DEPTHS)
        indices, smooth = self._best_of(self.walkers, trials)
        suited = self.walkers[smooth.min(axis=1) < RULED_OUT]
        # A small plant may take less than one well's flow, and all the higher flows then lie on a plateau.
        small = suited[self.sites.capacity_mw[suited] < _SMALL_MW]
        if self.flow_axis is not None and len(small):
            trials = np.repeat(trials[:, small], len(_FIRST_FLOWS), axis=2)
            shares = np.tile(_FIRST_FLOWS, len(_FIRST_DEPTHS))
            trials[self.flow_axis] = np.round(self.last[self.flow_axis, small, None] * shares)
            indices[:, small], _ = self._best_of(small, trials)
        return suited, indices[:, suited]

    def _targets(self) -> Array:
        """Return the merit that each walker must be able to beat, to matter as the leader or as the runner-up."""
        leader, second = best_two(self.descent.merit, self.cycles)
        own = np.minimum(self.descent.merit, second)
        return np.asarray(own - _RIVALS_TOLERANCE * (own - leader))

    def _within_reach(self, walkers: Array, share: float = 0.0) -> Array:
        """Return the smooth merit up to which a better design may be near, with a further `share` of the cost."""
        targets = self._targets()[walkers]
        cost = np.abs(targets) if self.cost is None else self.cost[walkers]
        return np.asarray(targets + (_roughness(self.sites.capacity_mw[walkers]) + share) * cost)

    def _moves(self, axes: list[int]) -> Array:
        """Return, by axis and move, staying put and then a step either way along each of some axes."""
        moves = np.zeros((len(self.space.shape), 1 + 2 * len(axes)), dtype=np.intp)
        for at, axis in enumerate(axes):
            moves[axis, 1 + 2 * at : 3 + 2 * at] = -1, 1
        return moves

    def _descend(self, walkers: Array, indices: Array) -> Array:
        """Return where a pattern search on the smooth merit takes some starts. A walker may have several starts."""
        indices, moves = indices.copy(), self._moves(self.axes)
        steps = np.maximum(np.round(self.last[:, walkers] * _FIRST_STEP), 1).astype(np.intp)
        going = np.arange(len(walkers))
        for _ in range(_MOST_ROUNDS if self.axes else 0):
            if not len(going):
                break
            trials = indices[:, going, None] + steps[:, going, None] * moves[:, None]
            indices[:, going], smooth = self._best_of(walkers[going], trials)
            here, stays = smooth[:, 0], smooth.argmin(axis=1) == 0
            rises = (smooth - here[:, None]).sum(axis=1)
            hopeless = here - _GAIN_PER_RISE * rises > self._within_reach(walkers[going])
            at_finest = steps[self.axes][:, going].max(axis=0) == 1
            steps[:, going[stays]] = (steps[:, going[stays]] + 1) // 2
            going = going[~(stays & (hopeless | at_finest))]
        return indices

    def _other_intervals(self, walkers: Array, indices: Array) -> tuple[Array, Array]:
        """Return starts at the best other intervals of redrilling, for the cycles that come first or second.

        Rock that must last longer wants less flow, so each interval is tried at a flow that is moved that way too.
        """
        assert self.redrill_axis is not None
        _, second = best_two(self.descent.merit, self.cycles)
        near = self.descent.merit[walkers] <= second[walkers]
        walkers, indices = walkers[near], indices[:, near]
        years = self.space[REDRILL].values
        trials = np.repeat(indices[:, :, None], len(years), axis=2)
        trials[self.redrill_axis] = np.arange(len(years))
        if self.flow_axis is not None:
            flows_kg_s, own_years = self.space[FLOW].values, years[indices[self.redrill_axis], None]
            wanted_kg_s = flows_kg_s[trials[self.flow_axis]] * (years / own_years) ** _FLOW_EXPONENT
            trials[self.flow_axis] = np.abs(flows_kg_s - wanted_kg_s[..., None]).argmin(axis=-1)
        smooth = self._smooth(walkers, trials)
        worth_it = smooth <= self._within_reach(walkers, _NEAR_INTERVAL)[:, None]
        worth_it[np.arange(len(walkers)), indices[self.redrill_axis]] = False
        rank = np.where(worth_it, smooth, np.inf).argsort(axis=1, kind="stable").argsort(axis=1)
        rows, columns = np.nonzero(worth_it & (rank < _OTHER_INTERVALS))
        return walkers[rows], trials[:, rows, columns]

    def _spread(self, steps: Array) -> None:
        """Price the neighbours, at some steps, of the designs that might lie beside a better one. The best go first."""
        moves, done = self._moves(self.descent.axes), np.zeros(0, dtype=np.int64)
        if self.depth_axis is not None and self.flow_axis is not None:  # the valley leads to more flow at more depth
            along_valley = np.zeros((len(moves), 2), dtype=np.intp)
            along_valley[[self.depth_axis, self.flow_axis]] = -1, 1
            moves = np.hstack([moves, along_valley])
        moves = steps[:, None] * moves
        for _ in range(_SPREAD_ROUNDS):
            priced = self.priced
            walkers = priced.key // self.space.size
            may_gain = (priced.smooth <= self._within_reach(walkers)) & (priced.smooth < INFEASIBLE)
            waiting = np.flatnonzero(may_gain & ~np.isin(priced.key, done))
            if not len(waiting):
                return
            keys = priced.key[waiting[_first_of_each(walkers[waiting], priced.merit[waiting], _SPREAD_AT_ONCE)]]
            owners, indices = self._designs(keys)
            self._smooth(owners, indices[:, :, None] + moves[:, None])
            done = np.append(done, keys)


def _first_of_each(walkers: Array, merit: Array, most: int = 1) -> Array:
    """Return the rows with each walker's `most` least merits. Among equal merits, earlier rows come first."""
    order = np.lexsort((merit, walkers))
    place = np.arange(len(order)) - np.searchsorted(walkers[order], walkers[order])
    return order[place < most]
