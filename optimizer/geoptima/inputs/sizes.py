"""The default range of a plant's capacity, which follows the size of its field."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

from geoptima.inputs import heat_ranges, implied
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.decisions import AutoGrid

CAPACITY = "design.capacity"

_RUNGS = ((0.1, 0.05), (2, 0.1), (10, 0.5), (150, 2), (600, 10), (2000, 0))
_LADDER_MW = (
    *(
        round(start + at * step, 2)
        for (start, step), (end, _) in pairwise(_RUNGS)
        for at in range(round((end - start) / step))
    ),
    2000.0,
)
"""Every capacity that a default range may hold. From each MW in `_RUNGS` on, they rise by the step beside it."""

_USUAL_LEAST_MW, _LEAST_SHARE, _MOST_SHARE = 1.0, 0.05, 3.0
_ANY_FIELD_MW = (0.2, 600.0)


def _between(least_mw: float, most_mw: float) -> AutoGrid:
    return AutoGrid(tuple(float(mw) for mw in _LADDER_MW if least_mw <= mw <= max(most_mw, 1)))


def for_field(values: Mapping[str, Any]) -> AutoGrid:
    """Return the capacities from 1 MW, or a twentieth of what the field sustains if that is less, to three times it.

    A field without a size, such as an engineered one, counts as one of 50 MW.
    """
    field_mw = implied.field_size(values)
    return _between(min(_USUAL_LEAST_MW, _LEAST_SHARE * field_mw), _MOST_SHARE * field_mw)


def for_any_field(problem: Problem, varied: Iterable[str]) -> Problem:
    """Return the problem with default ranges that suit every site, if `varied` inputs size the field or the network.

    Those ranges are always the same, so that one site's answer does not depend on which others are studied.
    """
    if problem.model == "heat":
        return problem.altered(heat_ranges.for_any_site(problem.values, set(varied)))
    if problem.values.get("resource.type") == "egs":  # its area is land to drill under, and no field's size
        return problem
    sized = {path for path in implied.FIELD_SIZES if path in varied or problem.values.get(path) is not None}
    follows = implied.SIZING | {"resource.enthalpy"} if sized - {"resource.sustainable_power"} else sized
    if not isinstance(problem.values.get(CAPACITY), AutoGrid) or follows.isdisjoint(varied):
        return problem
    return problem.altered({CAPACITY: _between(*_ANY_FIELD_MW)})
