"""Whether an input has any effect on some designs, by pricing them with other values of it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs import checks
from geoptima.inputs.climate import WEATHER
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP
from geoptima.models.batch_inputs import Batch
from geoptima.models.case import BY_ITERATION
from geoptima.models.evaluator import evaluate
from geoptima.studies.common.designs import reported_metrics
from geoptima.studies.common.idle.other_values import other_numbers, other_settings

_LEADING_METRICS = ("lcoe", "npv", "lcoe_after_tax", "capex")
_SAME_WITHIN = 1e-9


@dataclass(frozen=True, eq=False)
class Subject:
    """A problem with some designs of a study's answer. Each array of `designs` has one entry for each of them.

    `designs` may also hold numeric inputs, as the rows of a table do.
    """

    problem: Problem
    designs: Batch

    @cached_property
    def count(self) -> int:
        """The number of designs."""
        return len(self.designs[LIFE])

    def altered(self, values: Mapping[str, Any]) -> "Subject | None":
        """Return the subject with other values of some inputs, or None if those make no valid problem."""
        withdrawn = self.problem.from_weather if WEATHER in values else ()  # what the file set goes with it
        problem = self.problem.altered({path: self.problem.defaults[path] for path in withdrawn} | dict(values))
        if next(checks.faults(problem), None):
            return None
        return Subject(problem, {path: column for path, column in self.designs.items() if path not in values})

    @cached_property
    def valid_cycles(self) -> set[str]:
        """The cycles that give a valid design among those of `with_rivals`."""
        designs = self.with_rivals().designs
        valid = evaluate(self.problem, designs, []).excess == 0
        return {self.problem.space[CYCLE].plain(cycle) for cycle in designs[CYCLE][valid]}

    def with_rivals(self) -> "Subject":
        """Return the subject with more designs of its search: every cycle, and both ends of each other decision.

        An input that moves only those has still helped to decide the answer.
        """
        space, designs = self.problem.space, [dict(self.designs)]
        longest = {path: space[path].values[-1] for path in (LIFE, MAKEUP) if space.axis(path) is not None}
        for cycle in space[CYCLE].values if space.axis(CYCLE) is not None else [None]:
            decided = longest if cycle is None else longest | {CYCLE: cycle}
            if all(path in self.designs for path in decided):  # a drilling schedule has no years of make-up
                designs.append(designs[0] | {path: np.full(self.count, value) for path, value in decided.items()})
        for decision in space.decisions:
            if decision.path != CYCLE and len(decision.values) > 1 and decision.path in self.designs:
                designs += [designs[0] | {decision.path: np.full(self.count, end)} for end in decision.values[[0, -1]]]
        return replace(self, designs={path: np.concatenate([one[path] for one in designs]) for path in self.designs})


def outcomes(problem: Problem, batch: Batch, names: Sequence[str], actual: Batch | None = None) -> Array:
    """Return a row for each of the named metrics and a last one for validity, with a column for each design."""
    with np.errstate(all="ignore"):  # the ends of a range may be absurd, and only need to differ
        result = evaluate(problem, batch, names, actual)
    return np.array([*result.metrics.values(), result.excess == 0])


def differ(first: Array, second: Array) -> Array:
    """Return where two outcomes differ by more than rounding. Two missing values do not differ."""
    return ~np.isclose(first, second, rtol=_SAME_WITHIN, atol=_SAME_WITHIN, equal_nan=True)


def every_metric(problem: Problem) -> list[str]:
    """Return the names of the metrics that show any effect. IRR and payback move only where NPV does."""
    return [item.name for item in reported_metrics(problem) if item.name not in BY_ITERATION - {"breakeven_price"}]


def without_effect(subject: Subject, paths: Iterable[str]) -> list[str]:
    """Return those of `paths` of which no other value changes any metric of the designs, or of their rivals.

    Each trial costs more than the one before, and takes only the inputs that have not yet shown an effect. Most show
    one in the first, which keeps the plant as it is built.
    """
    problem, paths = subject.problem, list(paths)
    numbers = [path for path in paths if isinstance(inputs_of(problem.model)[path].kind, Number)]
    settings = [path for path in paths if path not in numbers]
    numbers = _idle_numbers(subject, numbers, _LEADING_METRICS, as_built=True)
    settings = _idle_settings(subject, settings, _LEADING_METRICS)
    if not numbers and not settings:
        return []
    # The answer names a cycle that is ruled out, and another size or site might have suited it.
    numbers, settings = ([path for path in own if _has_valid_cycle(subject, path)] for own in (numbers, settings))
    wider, names = subject.with_rivals(), every_metric(problem)
    numbers = _idle_numbers(wider, numbers, names, as_built=True)
    numbers = [path for path in numbers if not _matters_by_being_given(wider, path, names)]
    idle = {*_idle_numbers(wider, numbers, names, as_built=False), *_idle_settings(wider, settings, names)}
    return [path for path in paths if path in idle]


def _has_valid_cycle(subject: Subject, path: str) -> bool:
    """Return False for an input of some cycles only, if none of those gives a design to try it on."""
    cycles = inputs_of(subject.problem.model)[path].kind.only.get(CYCLE)
    return cycles is None or not subject.valid_cycles.isdisjoint(cycles)


def has_effect(subject: Subject, path: str) -> bool:
    """Return whether one input moves the subject's own designs. It is quicker than `without_effect`, and less sure."""
    names = [name for name in every_metric(subject.problem) if name not in BY_ITERATION]
    if isinstance(inputs_of(subject.problem.model)[path].kind, Number):
        return not _idle_numbers(subject, [path], names, as_built=True)
    return not _idle_settings(subject, [path], names, most_values=1)


def _idle_numbers(subject: Subject, paths: list[str], names: Sequence[str], *, as_built: bool) -> list[str]:
    """Return the numeric inputs that show no effect, from one batch with a block of rows for each value tried."""
    if not paths:
        return []
    problem, count = subject.problem, subject.count
    given = {path: subject.designs.get(path, np.full(count, problem[path], dtype=float)) for path in paths}
    trials = [(path, other) for path in paths for other in other_numbers(_number(problem, path), given[path][0])]
    tried = {path: np.tile(values, len(trials) + 1) for path, values in given.items()}
    for block, (path, other) in enumerate(trials, start=1):
        tried[path][block * count : (block + 1) * count] = other
    designs = {path: np.concatenate([values] * (len(trials) + 1)) for path, values in subject.designs.items()}
    found = outcomes(problem, designs, names, tried) if as_built else outcomes(problem, designs | tried, names)
    blocks = found.reshape(len(found), -1, count)
    changed = np.ravel(differ(blocks[:, 1:], blocks[:, :1]).any(axis=(0, 2)))
    acting = {path for (path, _), moved in zip(trials, changed, strict=True) if moved}
    return [path for path in paths if path not in acting]


def _matters_by_being_given(subject: Subject, path: str, names: Sequence[str]) -> bool:
    """Return whether an optional number switches a calculation off, which is an effect whatever its amount."""
    withdrawn = subject.altered({path: None}) if inputs_of(subject.problem.model)[path].optional else None
    if withdrawn is None:
        return False
    given = outcomes(subject.problem, subject.designs, names)
    return bool(differ(outcomes(withdrawn.problem, withdrawn.designs, names), given).any())


def _number(problem: Problem, path: str) -> Number:
    kind = inputs_of(problem.model)[path].kind
    assert isinstance(kind, Number)
    return kind


def _idle_settings(
    subject: Subject, paths: Collection[str], names: Sequence[str], most_values: int | None = None
) -> list[str]:
    """Return the other inputs that show no effect. One that has no other valid value counts as having an effect."""
    if not paths:
        return []
    usual, idle = outcomes(subject.problem, subject.designs, names), []
    for path in paths:
        others = [other for value in other_settings(subject.problem, path) if (other := subject.altered({path: value}))]
        if others and not any(
            differ(outcomes(one.problem, one.designs, names), usual).any() for one in others[:most_values]
        ):
            idle.append(path)
    return idle
