"""Optuna: the design space as trial parameters, and a study that can be stored, resumed and shared."""

import hashlib
import json
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.study import StudyDirection
from optuna.trial import TrialState
from sqlalchemy.exc import SQLAlchemyError

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import Decision, Space
from geoptima.solvers import progress, stopping
from geoptima.solvers.judge import INFEASIBLE
from geoptima.solvers.polish import polish, survey
from geoptima.solvers.presets import Optuna
from geoptima.solvers.search import Outcome, Search
from geoptima.solvers.stopping import Stop

_STORAGE_ERRORS = (SQLAlchemyError, optuna.exceptions.StorageInternalError, OSError)


class Parameters:
    """The free decisions as Optuna sees them: under their result keys and in their own units."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.distributions = {item.kind.key: _distribution(item) for item in space.decisions if len(item.values) > 1}

    def index(self, params: Mapping[str, Any]) -> list[int]:
        """The grid indices nearest to a trial's parameters."""
        index = []
        for item in self.space.decisions:
            value = params.get(item.kind.key, item.values[0])
            if isinstance(value, str):
                index.append([item.plain(one) for one in item.values].index(value))
            else:
                index.append(int(np.abs(item.values - value).argmin()))
        return index

    def params(self, index: tuple[int, ...]) -> dict[str, Any]:
        """The parameters of a design."""
        params = {}
        for item, at in zip(self.space.decisions, index, strict=True):
            distribution = self.distributions.get(item.kind.key)
            if isinstance(distribution, FloatDistribution):
                low, step = _lattice(item.values)
                params[item.kind.key] = float(low + at * step)
            elif distribution is not None:
                params[item.kind.key] = item.plain(item.values[at])
        return params


def _lattice(values: Array) -> tuple[Decimal, Decimal]:
    """The start and step of an even grid, in so few digits that a float holds every point.

    Optuna drops the top value unless the step divides the range exactly, as a converted unit's never does.
    """
    low, high = Decimal(str(values[0])), Decimal(str(values[-1]))
    digit = Decimal(1).scaleb(max(abs(low), abs(high)).adjusted() - 13)
    return low.quantize(digit), ((high - low) / (len(values) - 1)).quantize(digit)


def _distribution(decision: Decision) -> BaseDistribution:
    values, steps = [decision.plain(value) for value in decision.values], np.diff(decision.values)
    if isinstance(values[0], str) or not np.allclose(steps, steps[0]):
        return CategoricalDistribution(values)
    if isinstance(values[0], int):
        return IntDistribution(values[0], values[-1], step=int(steps[0]))
    low, step = _lattice(decision.values)
    return FloatDistribution(float(low), float(low + len(steps) * step), step=float(step))


def constraint_of(merit: float) -> float:
    """Zero for a feasible design, and rising with the distance from one."""
    return 0.0 if merit < INFEASIBLE else max(float(np.log(merit / INFEASIBLE)), 1e-12)


@contextmanager
def quiet() -> Iterator[None]:
    """Keep Optuna's log of every trial off the terminal."""
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(level)


def study_name(problem: Problem, seed: int) -> str:
    """The problem's name and a digest of it, so that a changed problem never joins old trials.

    Inputs at their defaults are left out, so that the name outlasts releases that add inputs.
    """
    sampled = [problem.uncertainty.write(), seed] if any(item.statistic for item in problem.measures) else None
    goals = [str(problem.objective), [constraint.write() for constraint in problem.constraints], sampled]
    text = json.dumps([problem.model, problem.changed(), goals], sort_keys=True)
    return f"{problem.name[:80]} [{hashlib.sha256(text.encode()).hexdigest()[:12]}]"


def _cause(error: BaseException) -> str:
    """The database's own words, which Optuna and SQLAlchemy wrap in theirs."""
    while error.__cause__:
        error = error.__cause__
    return str(error).partition("\n")[0]


def _open(search: Search, storage: str | None) -> optuna.Study:
    direction = StudyDirection.MINIMIZE if search.problem.objective.sign > 0 else StudyDirection.MAXIMIZE
    url = storage if storage is None or "://" in storage else f"sqlite:///{storage}"
    name = study_name(search.problem, search.seed)
    for attempts_left in reversed(range(5)):  # processes that start together race to create the tables
        try:
            with stopping.postponed():
                return optuna.create_study(storage=url, study_name=name, direction=direction, load_if_exists=True)
        except (*_STORAGE_ERRORS, ImportError, RuntimeError, AssertionError, optuna.exceptions.OptunaError) as error:
            cause = _cause(error)
            time.sleep(0.1 * attempts_left)
    raise InputError(f"--storage: cannot open it ({cause}); give a file such as study.db on a disk with room, or a URL")


class _Trials:
    """A study and the search that prices its trials. `done` counts the finished ones, from whichever process."""

    def __init__(self, search: Search, preset: Optuna) -> None:
        self.search, self.preset, self.sign = search, preset, search.problem.objective.sign
        self.study, self.parameters = _open(search, preset.storage), Parameters(search.space)
        self.done = self.resumed = 0

    def _finished(self) -> list[optuna.trial.FrozenTrial]:
        return self.study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])

    def _price(self, params: list[dict[str, Any]]) -> tuple[Array, Array]:
        verdict = self.search.price(np.array([self.parameters.index(one) for one in params]).T)
        return verdict.merit, self.sign * verdict.score

    def _take_over(self) -> int:
        """Price the stored trials again: only the evaluator's numbers reach the user."""
        trials = self._finished()
        if self.preset.storage and trials:
            self._price([trial.params for trial in trials])
        return len(trials)

    def _try_one(self) -> None:
        trial = self.study.ask()
        # Seeding by trial number repeats exactly, yet never makes two processes draw the same designs.
        seed = int(np.random.SeedSequence([self.search.seed, trial.number]).generate_state(1)[0])
        self.study.sampler = optuna.samplers.TPESampler(seed=seed, n_startup_trials=self.preset.startup_trials)
        for name, distribution in self.parameters.distributions.items():
            _suggest(trial, name, distribution)
        merit, value = self._price([trial.params])
        trial.set_constraint("infeasibility", constraint_of(merit[0]))
        self.study.tell(trial, float(value[0]))

    def run(self) -> None:
        """Run TPE until the study holds enough finished trials."""
        self.done = self.resumed = self._take_over()
        while self.done < min(self.preset.trials, 10 * self.search.space.size):
            with stopping.postponed():  # or the study would keep a trial that runs for ever
                self._try_one()
                self.done = len(self._finished())
            progress.report("Optuna trials", self.done, self.preset.trials)
        self._take_over()

    def add_best(self) -> None:
        """Store the best design, if the polish found it and no trial did."""
        best, parameters = self.search.best, self.parameters
        if best.feasible and all(parameters.index(trial.params) != list(best.index) for trial in self._finished()):
            self.study.add_trial(
                optuna.trial.create_trial(
                    params=parameters.params(best.index),
                    distributions=parameters.distributions,
                    value=self.sign * best.merit,
                    constraints={"infeasibility": 0.0},
                    user_attrs={"polished": True},
                )
            )


def _storing(step: Callable[[], None]) -> tuple[str, ...]:
    """Take a step, and return a warning if the storage fails under it."""
    try:
        step()
    except _STORAGE_ERRORS as error:
        return (f"--storage failed ({_cause(error)}). The trials stored so far are kept; fix that, and run again.",)
    return ()


def solve(search: Search, preset: Optuna) -> Outcome:
    """Run TPE, then polish. A storage that fails ends the trials, but not the polish."""
    stop, notes = None, tuple[str, ...]()
    survey(search)
    with quiet():
        trials = _Trials(search, preset)
        with stopping.caught() as ctrl_c:
            if notes := _storing(trials.run):
                stop = Stop.STORAGE
            if preset.polish:
                polish(search)
            if preset.storage and not stop:
                with stopping.postponed():
                    notes = _storing(trials.add_best)
    stored = {"study_name": trials.study.study_name, "trials": trials.done, "trials_resumed": trials.resumed}
    return Outcome(
        stop=Stop.INTERRUPTED if ctrl_c.pressed else stop, notes=notes, extra=stored if preset.storage else {}
    )


def _suggest(trial: optuna.Trial, name: str, distribution: Any) -> None:
    if isinstance(distribution, CategoricalDistribution):
        trial.suggest_categorical(name, distribution.choices)
    elif isinstance(distribution, IntDistribution):
        trial.suggest_int(name, distribution.low, distribution.high, step=distribution.step)
    else:
        trial.suggest_float(name, distribution.low, distribution.high, step=distribution.step)
