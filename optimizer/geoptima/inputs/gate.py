"""The one gate that every value passes, whichever way it arrives.

Each input's `Kind` reads its unit and checks its range. The functions here then apply the rules between inputs
(`checks`, `rivals`) and look for likely slips (`slips`):

- `admit` takes a whole problem, from a file, `--set`, the explorer or Python.
- `admit_point` takes a table's row or a sweep's point, which is laid over a problem without building a new one.
- A distribution is checked as the values that it can take.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs import checks, climate, finance_checks, formats, network_checks, rivals, slips
from geoptima.inputs.overrides import SERIES, TEMPERATURE
from geoptima.inputs.points import as_held, as_written
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.decisions import Grid
from geoptima.inputs.schema.labels import in_sentence
from geoptima.inputs.temperature_profile import PROFILE

MAX_DESIGNS = 10**15

_SET_THE_ROCKS_TEMPERATURE = frozenset(
    (TEMPERATURE, "resource.gradient", "resource.well_depth", "design.well_depth", "resource.surface_temperature")
) | {PROFILE}
_SERIES_PATHS = ("finance.price_series", "production.series", SERIES)
_DEMAND = "network.demand"
_PROFILE, _CONSTRUCTION = "finance.spending_profile", "finance.construction_years"
_MAY_BE_SAMPLED = (_PROFILE, "finance.feed_in_price")
"""A profile is stretched over each sample's years of construction, and a feed-in price without years is only idle."""


def admit(problem: Problem) -> Problem:
    """Return a problem, whose inputs are each valid, with its warnings. Raise `InputError` if they do not fit."""
    document = problem.document
    for path, message in checks.faults(problem):
        raise document.error(path, message)
    if problem.space.size > MAX_DESIGNS:
        raise document.error(
            "design", f"the grid has more than the limit of {MAX_DESIGNS:.0e} designs; use larger steps"
        )
    for at, measure in enumerate(problem.measures):
        try:
            checks.check_measure(problem, measure)
        except InputError as error:
            raise document.error(f"constraints.{at - 1}" if at else "objective", error) from None
    warnings = [*checks.cautions(problem), *likely_slips(problem, problem.values).values()]
    warnings += network_checks.cautions(problem)
    warnings += climate.cautions(problem.values, problem.given, problem.uncertainty.distributions)
    warnings += filter(None, (slips.of_constraint(item, problem.values) for item in problem.constraints))
    warnings += _distribution_cautions(problem)
    for path, message in _distribution_faults(problem):
        refusal = document.error(path, message)
        if any(measure.statistic for measure in problem.measures):
            raise refusal
        warnings.append(f"The uncertainty section cannot be sampled as it is. {path}: {message}.")
        problem = replace(problem, uncertainty=replace(problem.uncertainty, fault=str(refusal)))
        break
    return replace(problem, warnings=(*warnings, *formats.advice(problem.values)))


def likely_slips(problem: Problem, paths: Mapping[str, Any]) -> dict[str, str]:
    """Return the warning about each of some inputs of a problem whose value looks like a slip, by path."""
    return {path: text for path in paths if (text := slips.of(problem.values, path))}


def refuse_point(problem: Problem, point: Mapping[str, Any]) -> None:
    """Raise `InputError` if a row or a sweep's point cannot be laid over the problem, whatever its amounts."""
    kind = {"model": problem.model, "resource.type": problem.values.get("resource.type")}
    point = as_held(point)
    for path, message in rivals.faults({**kind, **point}):
        raise InputError(f"{path}: {message}")
    if _DEMAND in point and problem[_DEMAND] is None:  # the study's columns and decisions follow the problem
        raise InputError(f"{_DEMAND}: the problem has no heat network; give it a {_DEMAND} too, for this to replace")
    if problem.values.get(SERIES) is not None and problem[SERIES].measured_from is None:
        for path in sorted(_SET_THE_ROCKS_TEMPERATURE & point.keys()):
            raise InputError(
                f"{path}: this changes the rock's temperature, and {SERIES} would not follow it; give the cooling as "
                "resource.drawdown"
            )


def without_stretching(problem: Problem, point: Mapping[str, Any]) -> dict[str, Any]:
    """Return a point without its years of construction, if the problem's spending profile is stretched over those.

    What is left can be loaded as a problem, whose profile must have one share for each year.
    """
    stretched = problem[_PROFILE] is not None
    return {path: value for path, value in as_written(point).items() if not (stretched and path == _CONSTRUCTION)}


def admit_point(problem: Problem, point: Mapping[str, Any]) -> dict[str, str]:
    """Check a point's values within `problem`, which is valid for a point that sets the same inputs.

    Raise `InputError` for a fault. Return the warnings: a likely slip under its path, and any other under its own text.
    """
    point = as_held(point)
    own = problem.altered(
        {path: Grid((value,)) if path.startswith("design.") else value for path, value in point.items()}
    )
    for path, message in checks.faults(own):
        if path != _PROFILE:  # it fits the problem's own years of construction, and is stretched over the point's
            raise InputError(f"{path}: {message}")
    return likely_slips(own, point) | {text: text for text in finance_checks.cautions(own)}


def _distribution_cautions(problem: Problem) -> Iterator[str]:
    for path, distribution in problem.uncertainty.distributions.items():
        _, central, _ = distribution.extent()
        if text := slips.of({**problem.values, path: central}, path):
            yield f"In the middle of its distribution, {in_sentence(text)}"
        else:
            texts = (slips.of({**problem.values, path: value}, path) for value in distribution.stated_values())
            if text := next(filter(None, texts), None):
                yield f"At one point of its distribution, {in_sentence(text)}"
        for rival in _given_rivals(problem, path):
            if not _hides(problem, rival, path):
                yield f"In the samples, {rivals.replacement_note(path, rival)}"


def _given_rivals(problem: Problem, path: str) -> list[str]:
    others = rivals.rivals_of(path, rivals.groups_in(problem.values))
    return [
        rival
        for rival in others
        if rivals.is_given(problem.values, rival) or rival in problem.uncertainty.distributions
    ]


def _hides(problem: Problem, rival: str, path: str) -> bool:
    """Return whether the model would use `rival`, and ignore `path`, if it had both."""
    return any(rival in group[: group.index(path)] for group in rivals.groups_in(problem.values) if path in group)


def _distribution_faults(problem: Problem) -> Iterator[tuple[str, str]]:
    """Yield what is wrong with the distributions, as (path, message).

    All the rules apply to the central values. A series must also cover the years that the far ends need.
    """
    distributions = problem.uncertainty.distributions
    if not distributions:
        return
    for path in distributions:
        for rival in _given_rivals(problem, path):
            if _hides(problem, rival, path):
                yield f"uncertainty.{path}", f"{rival} is given too, and would hide this distribution; keep one"
    extents = {path: distribution.extent() for path, distribution in distributions.items()}
    central: dict[str, Any] = {rival: None for path in distributions for rival in _given_rivals(problem, path)}
    central |= {path: extent[1] for path, extent in extents.items()}
    if not any(measure.statistic for measure in problem.measures):  # the samples then meet one design, and choose none
        central |= {path: Grid(value.values[-1:]) for path, value in problem.values.items() if isinstance(value, Grid)}
    for end, side in ((2, "high"), (0, "low")):
        ends = {path: extent[end] for path, extent in extents.items()}
        for path, message in checks.faults(problem.altered(central | ends)):
            if path in _SERIES_PATHS:
                yield path, f"with the uncertain inputs at their {side} ends, {message}"
    for path, message in checks.faults(problem.altered(central)):
        if path not in _MAY_BE_SAMPLED:
            yield f"uncertainty.{path}" if path in distributions else path, message
