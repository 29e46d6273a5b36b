"""The best design of each cycle at many points at once: sites of a table, or points of a sweep."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP, Space
from geoptima.models.batch_inputs import FRACTIONAL_WELLS, Batch, BatchInputs
from geoptima.models.evaluator import evaluate
from geoptima.models.power import depth
from geoptima.models.power.plant_design.select import is_itemised
from geoptima.solvers.judge import INFEASIBLE, Judge, tie
from geoptima.solvers.refine import Descent, are_coupled, best_two
from geoptima.solvers.size_search import SizeSearch
from geoptima.solvers.well_search import DEPTH, FLOW, SIZES, Sites, WellSearch

_CONTENDER = 0.05
"""A cycle gets the deep search if the line scans leave it within this share of the leader."""
_FAR_FROM_FEASIBLE = 4 * INFEASIBLE
"""A cycle is given up if it is invalid, or 300 % beyond a constraint, at every size tried while another is feasible."""
_NOT_FOR_WELL_SEARCH = ("resource.max_flow", "network.demand")
_DESIGNS_PER_PLANT = 50  # that can be priced in the time that it takes to select one plant of an EGS
_ROUGH_MW_PER_KG_S = 0.1  # only to judge how few wells a plant has, where its flow sizes it
_PLANTS_AT_ONCE = 2000  # so that their candidates fit in the cache
_MOST_KEYS = 2**40  # designs, so that a walker's number and a position fit in one integer


@dataclass(frozen=True)
class Found:
    """For each point and cycle, the best merit and its grid indices (first axis: decisions)."""

    space: Space
    merit: Array
    indices: Array
    evaluations: int


class Memo:
    """Results by whole-number key, for a search that comes back to the same points."""

    def __init__(self) -> None:
        self._keys: Array = np.zeros(0)
        self._results: Array = np.zeros(0)

    def __call__(self, keys: Array, compute: Callable[[Array], Array]) -> Array:
        """`compute(rows)`, whose last axis is the rows, for all rows. It gets one row of each new key, in key order."""
        wanted, rows, like = np.unique(keys, return_index=True, return_inverse=True)
        if not len(self._keys):
            self._keys, self._results = wanted, compute(rows)
            return np.asarray(self._results.take(like, axis=-1))
        places = np.searchsorted(self._keys, wanted)
        new = self._keys.take(places, mode="clip") != wanted
        if new.any():
            self._results = np.insert(self._results, places[new], compute(rows[new]), axis=-1)
            self._keys = np.insert(self._keys, places[new], wanted[new])
        return np.asarray(self._results.take((places + np.cumsum(new) - new)[like], axis=-1))


class _Prices:
    """The merit of designs at points. A walker is one cycle at one point, and no design of it is priced twice.

    Where lives share their years, each design stands for its best life, so that no search need move along that axis.
    """

    def __init__(self, judge: Judge, space: Space, points: Batch, cycles: int, *, remember: bool) -> None:
        self.judge, self.space, self.points, self.cycles = judge, space, points, cycles
        self.life_axis = space.axis(LIFE) if judge.shares_years and "finance.debt_cover" not in points else None
        self.memo = Memo() if remember and space.size < _MOST_KEYS else None
        self.evaluations = 0

    def _batch(self, walkers: Array, indices: Array) -> Batch:
        rows = walkers // self.cycles
        return {path: values[rows] for path, values in self.points.items()} | self.space.batch(indices)

    def _merit(self, walkers: Array, indices: Array, fractional: Array | None = None) -> Array:
        batch = {**self._batch(walkers, indices), **({} if fractional is None else {FRACTIONAL_WELLS: fractional})}
        if self.life_axis is None:
            self.evaluations += len(walkers) * self.judge.pricer.cost
            return self.judge(batch).merit
        self.evaluations += len(walkers) * self.space.shape[self.life_axis]
        merit = np.empty(len(walkers))
        for part in self.judge.over_lives(batch):
            merit[part.rows] = part.result.merit.min(axis=0)[part.columns]
        return merit

    def twice(self, walkers: Array, indices: Array) -> Array:
        """Return a row of merits above a row of merits with fractional wells. The two share their plants."""
        merits = np.empty((2, len(walkers)))
        by_cycle = np.argsort(walkers % self.cycles, kind="stable")
        for rows in np.array_split(by_cycle, -(-len(walkers) // _PLANTS_AT_ONCE)):
            both, fractional = np.tile(rows, 2), np.repeat([0.0, 1.0], len(rows))
            merits[:, rows] = self._merit(walkers[both], indices[:, both], fractional).reshape(2, -1)
        return merits

    def __call__(self, walkers: Array, indices: Array) -> Array:
        if self.memo is None or not len(indices):
            return self._merit(walkers, indices)
        keys = walkers * self.space.size + np.ravel_multi_index(tuple(indices), self.space.shape)
        return self.memo(keys, lambda rows: self._merit(walkers[rows], indices[:, rows]))

    def lifetime_cost(self, walkers: Array, indices: Array) -> Array:
        """Return the present value of all the costs of some designs at the longest life, or NaN if one is invalid."""
        batch = {**self._batch(walkers, indices)}
        if self.life_axis is not None:
            batch[LIFE] = self.space[LIFE].values[-1]
        return evaluate(self.judge.problem, batch, ["lifetime_cost"]).metrics["lifetime_cost"]

    def settle_lives(self, descent: Descent) -> None:
        """Give each walker the life that it stands for: the shortest of the best."""
        if self.life_axis is None:
            return
        for part in self.judge.over_lives(self._batch(np.arange(len(descent.merit)), descent.indices)):
            merit = part.result.merit[:, part.columns]
            lives = (merit <= tie(merit.min(axis=0))).argmax(axis=0)
            descent.indices[self.life_axis, part.rows] = lives
            descent.merit[part.rows] = merit[lives, np.arange(len(lives))]


def _suits_size_search(problem: Problem, space: Space, descent: Descent) -> bool:
    """Return whether the problem is one of least LCOE or greatest NPV, over capacity and make-up drilling.

    That search is used only where plants are tuned for cost, since each size then takes a selection of its own.
    Other sizes are so cheap that whole lines of them are scanned.
    """
    free = [space.decisions[axis].path for axis in descent.axes]
    return (
        free in (["design.capacity"], ["design.capacity", MAKEUP])
        and (problem.objective.measure.name, problem.objective.sign) in (("lcoe", 1), ("npv", -1))
        and problem.values.get("plant.tuning") == "cost"
        and descent.sparing
    )


def _search_sizes(descent: Descent, prices: _Prices) -> None:
    sizes, walkers = prices.space.decisions[0].values, np.arange(len(descent.merit))
    search = SizeSearch(descent, sizes, prices.cycles)
    for_npv = prices.judge.problem.objective.measure.name == "npv"
    search.run(prices.lifetime_cost, for_npv=for_npv)
    merit = descent.merit.reshape(-1, prices.cycles)
    first_two = descent.merit <= best_two(descent.merit, prices.cycles)[1]
    for axis in search.plan_axes:
        descent.line(walkers[first_two & (descent.merit < INFEASIBLE)], axis)
    if for_npv:  # it may be near zero, where any miss is a large share of it
        leaders = walkers[(merit == merit.min(axis=1, keepdims=True)).ravel()]
        descent.lines(leaders)
        descent.deepen(leaders, wide=False)
    # A narrow range of feasible sizes may lie between those that were tried.
    has_an_answer = np.repeat(merit.min(axis=1) < INFEASIBLE, prices.cycles)
    hopeless = has_an_answer & (descent.merit > _FAR_FROM_FEASIBLE)
    descent.lines(walkers[(descent.merit >= INFEASIBLE) & ~hopeless])


def suits_well_search(problem: Problem, points: Collection[str]) -> bool:
    """Return whether an EGS's depth or flow is to be chosen for LCOE or NPV, at points that set some inputs.

    A constraint or a limit on the flow puts the best design on an edge, along which that search cannot walk. And the
    size of greatest NPV may lie at either end of its range.
    """
    space = problem.space.without(points)
    free = {decision.path for decision in space.decisions if len(decision.values) > 1}
    limited = any(problem.values.get(path) is not None or path in points for path in _NOT_FOR_WELL_SEARCH)
    goal = problem.objective.measure.name, problem.objective.sign
    return (
        not free.isdisjoint((DEPTH, FLOW))
        and (goal == ("lcoe", 1) or (goal == ("npv", -1) and free.isdisjoint(SIZES)))
        and not (problem.constraints or limited)
        and space.size < _MOST_KEYS
    )


def enumeration_work(problem: Problem, points: Collection[str]) -> int:
    """Return the work of pricing every design at one point, in designs that share their plant with many others."""
    space = problem.space.without(points)
    if not suits_well_search(problem, points):
        return space.size
    plants = space.without((*SIZES, LIFE, MAKEUP)).size
    return space.size + _DESIGNS_PER_PLANT * plants


def _deepest(problem: Problem, space: Space, points: Batch, count: int) -> Array:
    """Return the index of the deepest well that each point allows, or 0 if it allows none or the depth is fixed."""
    if space.axis(DEPTH) is None:
        return np.zeros(count, dtype=np.intp)
    sites = BatchInputs(problem, count, {**space.design([0] * len(space.shape)), **points})
    drillable = [depth.is_drillable(depth.site_of(sites, depth_m), count) for depth_m in space[DEPTH].values]
    return np.maximum(np.sum(drillable, axis=0) - 1, 0)


def _search_wells(descent: Descent, prices: _Prices, count: int) -> None:
    problem, space, points = prices.judge.problem, prices.space, prices.points
    largest = {**space.design([-1] * len(space.shape)), **points}
    by_flow_mw = largest.get("design.flow", 0.0) * _ROUGH_MW_PER_KG_S
    capacity_mw = np.broadcast_to(largest.get("design.capacity", by_flow_mw), count)
    sites = Sites(_deepest(problem, space, points, count), capacity_mw)
    search = WellSearch(descent, space, prices.cycles, prices.twice, sites.take(np.arange(count).repeat(prices.cycles)))
    search.run(prices.lifetime_cost, for_npv=problem.objective.measure.name == "npv")


def best_at(problem: Problem, points: Batch, count: int, seed: int, *, exact: bool, quick: bool = False) -> Found:
    """Optimize at `count` points, each of which sets some inputs. A point may set a decision too.

    `exact` prices every design. `quick` allows `SizeSearch`, which finds the best cycle's objective to about 0.2 %.
    """
    space = problem.space.without(points)
    cycle_axis = space.axis(CYCLE)
    cycles = 1 if cycle_axis is None else space.shape[cycle_axis]
    starts = np.zeros((len(space.shape), count * cycles), dtype=np.intp)
    if cycle_axis is not None:
        starts[cycle_axis] = np.tile(np.arange(cycles), count)
    prices = _Prices(Judge(problem, seed), space, points, cycles, remember=not exact)
    axes = [axis for axis in range(len(space.shape)) if axis not in (cycle_axis, prices.life_axis)]
    coupled = are_coupled(problem.constraints)
    # The other models cost little, and in Sanyal's a well is free, so one size can stand out from all its neighbours.
    # So it can where a plant is selected by other prices than it is paid for.
    sparing = problem.model == "power" and not coupled and (problem["plant.tuning"] != "cost" or is_itemised(problem))
    # Heat sales do not grow with the plant, so one size says little about the next.
    sparing = sparing and problem["network.demand"] is None and "network.demand" not in points
    descent, everyone = Descent(prices, space.shape, axes, starts, sparing=sparing), np.arange(count * cycles)
    if exact:
        descent.lattice(everyone, [space.shape[axis] for axis in descent.axes])
    elif quick and suits_well_search(problem, points):
        _search_wells(descent, prices, count)
    elif quick and _suits_size_search(problem, space, descent):
        _search_sizes(descent, prices)
    else:
        descent.coarse(everyone)
        descent.lines(everyone)
        merit = descent.merit.reshape(count, cycles)
        leader = merit.min(axis=1, keepdims=True)
        close = (merit <= leader + _CONTENDER * np.abs(leader)) | (merit >= INFEASIBLE)
        # A margin relative to the objective means nothing where that objective crosses zero.
        contenders = everyone[close.ravel() | (problem.objective.measure.metric.name == "npv")]
        descent.deepen(contenders, wide=coupled)
    prices.settle_lives(descent)
    return Found(
        space,
        descent.merit.reshape(count, cycles),
        descent.indices.reshape(len(space.shape), count, cycles),
        prices.evaluations,
    )
