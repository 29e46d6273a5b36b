"""Rows whose amounts are in the money of different years, and so can neither be ranked nor added up."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from geoptima.inputs.metrics import Metric
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.labels import in_sentence
from geoptima.inputs.timeline import year_zero

PRICE_YEAR, START_YEAR = "price_year", "finance.start_year"
_DISCOUNTED_TO_YEAR_ZERO = ("npv", "project_npv", "lifetime_cost", "lcoe_nominal", "lcoe_after_tax")
_REMEDIES = {
    PRICE_YEAR: "give all amounts in one price_year",
    START_YEAR: "give a later start as finance.delay_years, in place of finance.start_year",
}

Point = Mapping[str, Any]


def _years(problem: Problem, point: Point, metric: Metric) -> dict[str, int]:
    """Return the years whose money a point's metric is in, each under the input that sets it."""
    years = {}
    if "money" in metric.unit:
        years[PRICE_YEAR] = int(point.get(PRICE_YEAR, problem[PRICE_YEAR]))
    if metric.name in _DISCOUNTED_TO_YEAR_ZERO:
        years[START_YEAR] = int(year_zero(lambda path: point.get(path, problem[path])))
    return years


def in_other_money(problem: Problem, points: Mapping[int, Point], metric: Metric) -> dict[int, str]:
    """Return, by row, why a point's metric cannot be compared with that of the other points.

    The common money is the problem's own if any point has it, and otherwise that of most points.
    """
    if not any(PRICE_YEAR in point or START_YEAR in point for point in points.values()):
        return {}
    years = {row: _years(problem, point, metric) for row, point in points.items()}
    counts = Counter(tuple(own.items()) for own in years.values())
    of_problem = _years(problem, {}, metric)
    common = of_problem if tuple(of_problem.items()) in counts else dict(counts.most_common(1)[0][0])
    reasons = {}
    for row, own in years.items():
        if path := next((path for path in own if own[path] != common[path]), None):
            reasons[row] = (
                f"this site's {in_sentence(metric.label)} is in the money of {own[path]}, but the sites are compared "
                f"in the money of {common[path]}; {_REMEDIES[path]}"
            )
    return reasons


def axis_warnings(paths: Sequence[str]) -> Iterator[str]:
    """Yield a warning for each axis of a sweep along which the money of the results changes."""
    if PRICE_YEAR in paths:
        yield "Each point's amounts are in the money of its own price year, so they cannot be compared directly."
    if START_YEAR in paths:
        yield (
            "Each point's NPV is discounted to its own start year, so the NPVs cannot be compared directly. "
            "To compare dates, vary finance.delay_years."
        )
