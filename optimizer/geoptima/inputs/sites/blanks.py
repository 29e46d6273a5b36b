"""What an empty cell means: the problem's value, or a row that cannot be ranked."""

from collections.abc import Collection, Mapping
from typing import Any

from geoptima.inputs.brine import TEMPERATURE
from geoptima.inputs.implied import FIELD_SIZES
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import Grid

_MAX_FLOW, _FLOW = "resource.max_flow", "design.flow"
_CEILINGS = {_MAX_FLOW: "flow", "site.heat_demand": "demand"}


def why_unranked(path: str, problem: Problem, row: Mapping[str, Any], filled: Collection[str]) -> str | None:
    """Why a row with no value for `path` has no answer. `filled` has the paths that some row gives."""
    if path == TEMPERATURE and "resource.gradient" not in row:
        return "it is empty, and a site without a temperature is not ranked; fill it in"
    if path not in filled:
        return None  # no row has a value to be outranked
    value = problem[path]
    if path in _CEILINGS and value is None and _FLOW not in row:
        return f"it is empty, which would mean unlimited {_CEILINGS[path]}; fill it in, or give {path} in the problem"
    if path in FIELD_SIZES[:3] and all(row.get(size, problem[size]) is None for size in FIELD_SIZES):
        return f"it is empty, so the field's size would be a guess; fill it in, or give {path} in the problem"
    fixed = isinstance(value, Grid) and len(value.values) == 1
    limited = "design.capacity" in row or row.get(_MAX_FLOW, problem.values.get(_MAX_FLOW)) is not None
    if path == _FLOW and not fixed and not limited:
        return f"it is empty, which would leave the flow free; fill it in, or give one {path} in the problem"
    return None


def fallback_note(paths: list[str], problem: Problem) -> str:
    """The note of a row whose empty cells take the problem's values."""

    def shown(path: str) -> str:
        kind = inputs_of(problem.model)[path].kind
        return kind.unset if problem[path] is None else kind.show(problem[path], problem.currency)

    listed = ", ".join(f"{path} ({shown(path)})" for path in paths)
    return f"empty, so the problem's value is used: {listed}" if paths else ""
