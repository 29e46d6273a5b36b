"""Pareto fronts: exact on the grid, by NSGA-II, or by epsilon-constraint through Pyomo."""

from dataclasses import replace

import moocore
import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.goals import Constraint, Objective
from geoptima.inputs.metrics import FIXED
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE
from geoptima.models.batch_inputs import Batch
from geoptima.solvers import progress
from geoptima.solvers.exhaustive import blocks, every_life
from geoptima.solvers.judge import INFEASIBLE, Judge, Verdict
from geoptima.solvers.polish import survey
from geoptima.solvers.presets import Exhaustive, Nsga2, Pyomo
from geoptima.solvers.search import Search
from geoptima.solvers.stopping import Stop


class Front:
    """The designs that no other seen so far dominates. `points` are signed, so that less is better.

    `stop` says why a solver was cut short, and `notes` holds its warnings.
    """

    def __init__(self, problem: Problem, objectives: list[Objective], seed: int) -> None:
        self.objectives = objectives
        self.search = Search(replace(problem, objective=objectives[0]), seed)
        self.search.judge = Judge(self.search.problem, seed, goals=objectives)
        self.stop: Stop | None = None
        self.notes: list[str] = []
        self._kept = np.zeros((0, len(objectives))), np.zeros(0, dtype=np.int64)

    @property
    def points(self) -> Array:
        """One row per design, one column per objective."""
        return self._kept[0]

    @property
    def indices(self) -> Array:
        """The designs' grid indices."""
        return self.search.space.indices(self._kept[1])

    def offer(self, indices: Array) -> tuple[Array, Array]:
        """Price designs and keep the non-dominated. Returns their merits and their signed objectives."""
        verdict = self.search.price(indices)
        points = np.column_stack([item.sign * verdict.values[item.measure.name] for item in self.objectives])
        merit = np.where(np.isfinite(points).all(axis=1), verdict.merit, np.maximum(verdict.merit, 2 * INFEASIBLE))
        fit = merit < INFEASIBLE
        self._keep(points[fit], indices[:, fit])
        return merit, points

    def offer_lives(self, indices: Array, verdict: Verdict) -> None:
        """Keep the non-dominated among designs that `Search.price_lives` has judged."""
        values = [item.sign * verdict.values[item.measure.name] for item in self.objectives]
        fit, *spread = np.broadcast_arrays(verdict.merit < INFEASIBLE, *values)
        fit = fit & np.isfinite(spread).all(axis=0)
        by_life = [own for own in values if len(own) > 1]
        if len(by_life) == 1:  # each design's best life dominates its others, but for those that round to the same
            least = np.where(fit, by_life[0], np.inf).min(axis=0)
            fit &= by_life[0] <= least + 1e-11 * np.abs(least)
        lives, columns = np.nonzero(fit)
        designs = indices[:, columns]
        designs[self.search.space.axis(LIFE)] = lives
        self._keep(np.column_stack([own[lives, columns] for own in spread]), designs)

    def _keep(self, points: Array, indices: Array) -> None:
        positions = np.append(self._kept[1], np.ravel_multi_index(tuple(indices), self.search.space.shape))
        order = np.argsort(positions, kind="stable")  # of equal points the first is kept: the smallest design
        every = np.vstack([self.points, points])[order]
        if len(every):
            mantissa, exponent = np.frexp(every)
            keep = moocore.is_nondominated(np.ldexp(np.round(mantissa * 2.0**40), exponent - 40))
            self._kept = every[keep], positions[order][keep]

    def offer_best(self) -> None:
        """Offer each cycle's best design in the first objective, which a stopped solver may not have got to."""
        if seen := [best.index for best in self.search.by_cycle if best.feasible]:
            self.offer(np.array(seen).T)


def exact(front: Front, preset: Exhaustive) -> None:
    """Offer every design."""
    search = front.search
    if search.judge.shares_years:
        for indices, verdict in every_life(search, preset.max_evaluations, "nsga2"):
            front.offer_lives(indices, verdict)
        return
    for indices in blocks(search.space, search.judge.pricer.cost, preset.max_evaluations, "nsga2"):
        front.offer(indices)


def evolve(front: Front, preset: Nsga2) -> None:
    """Optuna's NSGA-II, one batch per generation. The front keeps the best of all generations."""
    import optuna

    from geoptima.solvers.optuna_solver import Parameters, constraint_of, quiet

    parameters = Parameters(front.search.space)
    with quiet():
        sampler = optuna.samplers.NSGAIISampler(population_size=preset.population, seed=front.search.seed % 2**32)
        study = optuna.create_study(directions=["minimize"] * len(front.objectives), sampler=sampler)
        for generation in range(1, preset.generations + 1):
            trials = [study.ask(parameters.distributions) for _ in range(preset.population)]
            merits, points = front.offer(np.array([parameters.index(trial.params) for trial in trials]).T)
            for trial, merit, point in zip(trials, merits, points, strict=True):
                trial.set_constraint("infeasibility", constraint_of(merit))
                study.tell(trial, np.where(np.isfinite(point), point, INFEASIBLE).tolist())
            progress.report("NSGA-II generations", generation, preset.generations)


def epsilon_constraint(front: Front, preset: Pyomo) -> None:
    """Optimize one objective at evenly spaced limits on the other. The time limit holds for each."""
    from geoptima.solvers.algebraic import solve as algebraic

    if len(front.objectives) != 2:
        raise InputError("--solver pyomo takes exactly two objectives; use --solver exhaustive or nsga2 for more")
    # Limiting a metric that cycle and size settle removes options outright, which is far quicker.
    limited, goal = sorted(front.objectives, key=lambda item: item.measure.name not in FIXED)
    problem = front.search.problem
    for objective in front.objectives:
        algebraic.backend_for(replace(problem, objective=objective), preset)
    survey(front.search)

    def solve(objective: Objective, *limits: Constraint) -> float | None:
        """The signed limited objective of the best design."""
        own = replace(problem, objective=objective, constraints=(*problem.constraints, *limits))
        found: list[Batch] = []
        with progress.listening(None):
            outcome = algebraic.formulate_and_solve(
                own, algebraic.backend_for(own, preset), algebraic.ANY_ESTIMATE, found.append
            )
        front.notes += outcome.notes
        front.stop = outcome.stop or front.stop
        if outcome.stop is Stop.INTERRUPTED:
            for design in filter(None, [*found, outcome.plan]):
                front.offer(problem.space.locate(design))
            raise KeyboardInterrupt
        if outcome.plan is None:
            return None
        return float(front.offer(problem.space.locate(outcome.plan))[1][0, front.objectives.index(limited)])

    loosest, tightest = solve(goal), solve(limited)
    if loosest is not None and tightest is not None:
        for done, level in enumerate(np.linspace(tightest, loosest, preset.points)[:-1], start=1):
            progress.report("Finding the designs of the front", done, preset.points)
            solve(goal, Constraint(limited.measure, limited.sign, limited.sign * (level + 1e-9 * abs(level))))
