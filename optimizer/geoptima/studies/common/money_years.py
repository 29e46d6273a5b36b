"""Rows whose amounts are in the money of different years, and so can neither be ranked nor added up."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.metrics import Metric
from geoptima.inputs.points import Points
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


def in_other_money(problem: Problem, points: Points, rows: Array, metric: Metric) -> dict[int, str]:
    """Return, by row, why the metric of one of some `rows` cannot be compared with that of the others.

    The common money is the problem's own if any of them has it, and otherwise that of most.
    """
    dates = {path: points.columns[path] for path in (PRICE_YEAR, START_YEAR) if points.given(path)[rows].any()}
    if not dates:
        return {}
    stated = np.nan_to_num(np.column_stack([column[rows] for column in dates.values()]))
    _, first, inverse, sizes = np.unique(stated, axis=0, return_index=True, return_inverse=True, return_counts=True)
    years = [_years(problem, points[row], metric) for row in rows[first]]
    counts: Counter[tuple[tuple[str, int], ...]] = Counter()
    for at in np.argsort(first):  # of two that are as common, the first in the table counts
        counts[tuple(years[at].items())] += sizes[at]
    of_problem = _years(problem, {}, metric)
    common = of_problem if tuple(of_problem.items()) in counts else dict(counts.most_common(1)[0][0])
    reasons = [_why_apart(own, common, metric) for own in years]
    return {row: reasons[at] for row, at in zip(rows.tolist(), inverse.ravel().tolist(), strict=True) if reasons[at]}


def _why_apart(own: Mapping[str, int], common: Mapping[str, int], metric: Metric) -> str:
    path = next((path for path in own if own[path] != common[path]), None)
    if path is None:
        return ""
    return (
        f"this site's {in_sentence(metric.label)} is in the money of {own[path]}, but the sites are compared "
        f"in the money of {common[path]}; {_REMEDIES[path]}"
    )


def axis_warnings(paths: Sequence[str]) -> Iterator[str]:
    """Yield a warning for each axis of a sweep along which the money of the results changes."""
    if PRICE_YEAR in paths:
        yield "Each point's amounts are in the money of its own price year, so they cannot be compared directly."
    if START_YEAR in paths:
        yield (
            "Each point's NPV is discounted to its own start year, so the NPVs cannot be compared directly. "
            "To compare dates, vary finance.delay_years."
        )
