"""Why an input has no effect: which other input would have to change for it to have one."""

import re
from collections.abc import Iterator
from typing import Any

from geoptima.inputs import climate
from geoptima.inputs.effects import out_of_scope, setting_in_words
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Choice, Number
from geoptima.studies.common.idle.trials import Subject, has_effect

STRUCTURAL = ("format", "name", "model", "currency", "price_year", "resource.type", "costs.model")
"""Inputs that label the answer, or that choose the calculation itself. They always count, and are never tried."""

_MOST_TRIALS, _MOST_PAIRS = 18, 7
_SOME_AMOUNT = 100
_LATE_YEAR = 2100  # past the end of any price index


def cause(subject: Subject, path: str) -> str | None:
    """Return why an idle input has no effect, such as "finance.tax_rate is 0 %", or None if no change awakens it."""
    problem = subject.problem
    if reason := out_of_scope(problem.values, path):
        return reason
    if path == climate.WEATHER and (given := [other for other in climate.PATHS if other in problem.given]):
        return f"{' and '.join(given)} {'is given in its place' if len(given) == 1 else 'are given in its place'}"
    section = path.partition(".")[0]
    changes = sorted(
        _changes(problem, path),
        key=lambda change: (not change[0].startswith(section), -_kinship(problem, path, change[0])),
    )[:_MOST_TRIALS]
    # Two inputs may be missing together, as the price and the years of a feed-in tariff are.
    pairs = [dict([changes[0], change]) for change in changes[1:_MOST_PAIRS]]
    for values in [*(dict([change]) for change in changes), {"price_year": _LATE_YEAR}, *pairs]:
        other = subject.altered(values)
        if other and has_effect(other, path):
            return " and ".join(setting_in_words(problem.values, blocker) for blocker in values)
    return None


def _changes(problem: Problem, idle: str) -> Iterator[tuple[str, Any]]:
    """Yield single changes that may awaken an input: withdrawing what the user gave, or switching on a neighbour."""
    section = idle.partition(".")[0]
    for path, item in inputs_of(problem.model).items():
        if path == idle or path in STRUCTURAL or path.startswith(("design.", "stage.")) or not problem.applies(path):
            continue
        if path in problem.from_weather:
            continue
        kind, value = item.kind, problem[path]
        if value != problem.defaults[path] and not item.required:
            # A mere amount hides nothing, and withdrawing a plant's input means tuning it anew, which is slow.
            may_hide = not isinstance(kind, Number) or problem.defaults[path] is None or value in (kind.low, kind.high)
            if _kinship(problem, idle, path) if path.startswith("plant.") else may_hide:
                yield path, problem.defaults[path]
        elif not path.startswith(section):
            continue
        elif isinstance(kind, Number) and (value == 0 or (value is None and kind.unset == "none")):
            amount = (3 * kind.low + kind.high) / 4 if kind.unit == "%" else _SOME_AMOUNT
            yield path, min(max(amount, kind.low), kind.high)
        elif isinstance(kind, Number) and value == kind.high:
            yield path, (kind.low + kind.high) / 2
        elif isinstance(kind, Number) and kind.integer and path.startswith(f"{idle}_"):  # such as its interval
            yield path, kind.low
        elif isinstance(kind, Choice) and value == "auto" and len(kind.options) <= 3 and _kinship(problem, idle, path):
            yield from ((path, option) for option in kind.options if option != value)


def _kinship(problem: Problem, first: str, second: str) -> int:
    """Return the number of words that two inputs share in their names and descriptions, which orders the trials."""

    def words(path: str) -> set[str]:
        text = f"{path.partition('.')[2]} {inputs_of(problem.model)[path].kind.description}"
        return set(re.findall("[a-z]{3,}", text.lower())) - {"the", "and", "for", "that", "which", "with"}

    name_words = set(re.split("[._]", first)[1:]) & set(re.split("[._]", second)[1:])
    return len(words(first) & words(second)) + 3 * len(name_words)
