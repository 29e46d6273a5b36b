"""The interface between solvers and the evaluator. It remembers what explains the answer."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE
from geoptima.models.batch_inputs import Batch
from geoptima.solvers.judge import INFEASIBLE, Judge, Verdict, tie
from geoptima.solvers.stopping import Stop


@dataclass(frozen=True)
class Best:
    """A design, by its grid indices, and its merit."""

    merit: float = np.inf
    index: tuple[int, ...] = ()

    @property
    def feasible(self) -> bool:
        """Whether it meets every limit and constraint."""
        return self.merit < INFEASIBLE

    def against(self, merit: Array, indices: Array) -> "Best":
        """The best of this design and a batch. Among equals, the smallest wins."""
        least = merit.min(initial=np.inf)
        if least == np.inf or least > tie(self.merit):
            return self
        equals = np.flatnonzero(merit <= tie(least))
        row = equals[np.lexsort(indices[::-1, equals])[0]] if len(indices) else equals[0]
        rival = Best(float(merit[row]), tuple(map(int, indices[:, row])))
        return rival if tie(least) < self.merit or rival.index < self.index else self


@dataclass(frozen=True)
class Outcome:
    """What a solver knows beyond the designs that it priced.

    No design in `covers` has a signed objective below `bound`. An infinite bound proves that
    none is feasible. `plan` is a design that lies off the grid. `stop` says why the solver ended early.
    """

    bound: float | None = None
    covers: str | None = None
    exact: bool = False
    plan: Batch | None = None
    formulation_objective: float | None = None
    stop: Stop | None = None
    notes: tuple[str, ...] = ()
    extra: dict[str, Any] = field(default_factory=dict)


def _leaders(merit: Array, least: Array, indices: Array, life_axis: int) -> tuple[Array, Array]:
    """Merit and indices of the best designs among merits by life, of which `least` is each column's."""
    level = tie(least.min())
    columns = np.flatnonzero(least <= level)
    lives, at = np.nonzero(merit[:, columns] <= level)
    leaders = indices[:, columns[at]]
    leaders[life_axis] = lives
    return merit[lives, columns[at]], leaders


class Search:
    """Prices designs for a solver, and keeps the best so far, so that nothing is lost if it is stopped."""

    def __init__(self, problem: Problem, seed: int = 0) -> None:
        self.problem, self.space, self.seed = problem, problem.space, seed
        self.judge = Judge(problem, seed)
        self.cycle_axis = self.space.axis(CYCLE)
        self.evaluations = 0
        self.by_cycle = [Best()] * (1 if self.cycle_axis is None else self.space.shape[self.cycle_axis])
        self.unconstrained = Best()
        self.profiles = [np.full(len(self.by_cycle) * count, np.inf) for count in self.space.shape]
        """For each decision, the best merit seen at each of its values: first for one cycle, then for the next."""
        self.reach = [np.inf] * len(problem.constraints)
        """For each constraint, the best signed value of its measure among valid designs."""

    @property
    def best(self) -> Best:
        """The best design so far, feasible or not."""
        least = min(best.merit for best in self.by_cycle)
        return min((best for best in self.by_cycle if best.merit <= tie(least)), key=lambda best: best.index)

    def profile(self, axis: int) -> Array:
        """Return the best merit seen at each value of one decision, among the designs of the winning cycle."""
        cycle = 0 if self.cycle_axis is None else self.best.index[self.cycle_axis]
        return self.profiles[axis].reshape(len(self.by_cycle), -1)[cycle]

    def price(self, indices: Array) -> Verdict:
        """Judge the designs at these grid indices, one row per decision."""
        verdict = self.judge(self.space.batch(indices))
        self.evaluations += len(verdict.merit) * self.judge.pricer.cost
        cycles = 0 if self.cycle_axis is None else indices[self.cycle_axis]
        for profile, count, row in zip(self.profiles, self.space.shape, indices, strict=True):
            np.minimum.at(profile, cycles * count + row, verdict.merit)
        if self.problem.constraints:
            self.unconstrained = self.unconstrained.against(verdict.score, indices)
        self._note_reach(verdict)
        # The best comes last: wherever Ctrl-C falls, what explains it is already recorded.
        merit = verdict.merit
        for cycle, best in enumerate(self.by_cycle):
            own = merit if self.cycle_axis is None else np.where(indices[self.cycle_axis] == cycle, merit, np.inf)
            self.by_cycle[cycle] = best.against(own, indices)
        return verdict

    def price_lives(self, indices: Array) -> Iterator[tuple[Array, Verdict]]:
        """Judge the designs at these grid indices at every life, whichever life they name.

        Yields verdicts by life and design, with the designs' indices. Of designs that come to the same thing, only
        the first is among them. Needs `judge.shares_years`, and indices in the grid's order.
        """
        life_axis = self.space.axis(LIFE)
        assert life_axis is not None
        for priced in self.judge.over_lives(self.space.batch(indices)):
            verdict, every = priced.result, indices[:, priced.rows]
            part, least = every[:, np.flatnonzero(np.diff(priced.columns, prepend=-1))], verdict.merit.min(axis=0)
            self.evaluations += len(priced.rows) * self.space.shape[life_axis]
            cycle = 0 if self.cycle_axis is None else part[self.cycle_axis, 0]  # the evaluator never mixes cycles
            for axis, profiles in enumerate(self.profiles):
                profile = profiles.reshape(len(self.by_cycle), -1)[cycle]
                if axis == life_axis:
                    np.minimum(profile, verdict.merit.min(axis=1), out=profile)
                else:
                    np.minimum.at(profile, every[axis], least[priced.columns])
            if self.problem.constraints:
                leaders = _leaders(verdict.score, verdict.score.min(axis=0), part, life_axis)
                self.unconstrained = self.unconstrained.against(*leaders)
            self._note_reach(verdict)
            self.by_cycle[cycle] = self.by_cycle[cycle].against(*_leaders(verdict.merit, least, part, life_axis))
            yield part, verdict

    def _note_reach(self, verdict: Verdict) -> None:
        for at, constraint in enumerate(self.problem.constraints):
            signed = constraint.sign * verdict.values[constraint.measure.name]
            self.reach[at] = float(np.fmin.reduce(signed, axis=None, initial=self.reach[at]))

    def merit(self, indices: Array) -> Array:
        """The merit alone."""
        return self.price(indices).merit
