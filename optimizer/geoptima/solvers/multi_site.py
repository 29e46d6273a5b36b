"""The best design of each cycle at many points at once: sites of a table, or points of a sweep."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE, Space
from geoptima.models.batch_inputs import Batch
from geoptima.models.sharing import Memo
from geoptima.solvers.judge import INFEASIBLE, Judge, tie
from geoptima.solvers.refine import Descent, are_coupled

_CONTENDER = 0.05
"""A cycle gets the deep search if the line scans leave it within this share of the leader."""
_MOST_KEYS = 2**40  # designs, so that a walker's number and a position fit in one integer


@dataclass(frozen=True)
class Found:
    """For each point and cycle, the best merit and its grid indices (first axis: decisions)."""

    space: Space
    merit: Array
    indices: Array
    evaluations: int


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

    def _merit(self, walkers: Array, indices: Array) -> Array:
        if self.life_axis is None:
            self.evaluations += len(walkers) * self.judge.pricer.cost
            return self.judge(self._batch(walkers, indices)).merit
        self.evaluations += len(walkers) * self.space.shape[self.life_axis]
        merit = np.empty(len(walkers))
        for part in self.judge.over_lives(self._batch(walkers, indices)):
            merit[part.rows] = part.result.merit.min(axis=0)[part.columns]
        return merit

    def __call__(self, walkers: Array, indices: Array) -> Array:
        if self.memo is None or not len(indices):
            return self._merit(walkers, indices)
        keys = walkers * self.space.size + np.ravel_multi_index(tuple(indices), self.space.shape)
        return self.memo(keys, lambda rows: self._merit(walkers[rows], indices[:, rows]))

    def settle_lives(self, descent: Descent) -> None:
        """Give each walker the life that it stands for: the shortest of the best."""
        if self.life_axis is None:
            return
        for part in self.judge.over_lives(self._batch(np.arange(len(descent.merit)), descent.indices)):
            merit = part.result.merit[:, part.columns]
            lives = (merit <= tie(merit.min(axis=0))).argmax(axis=0)
            descent.indices[self.life_axis, part.rows] = lives
            descent.merit[part.rows] = merit[lives, np.arange(len(lives))]


def best_at(problem: Problem, points: Batch, count: int, seed: int, *, exact: bool) -> Found:
    """Optimize at `count` points, each of which sets some inputs. A point may set a decision too."""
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
    sparing = problem.model == "power" and not coupled
    descent, everyone = Descent(prices, space.shape, axes, starts, sparing=sparing), np.arange(count * cycles)
    if exact:
        descent.lattice(everyone, [space.shape[axis] for axis in descent.axes])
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
