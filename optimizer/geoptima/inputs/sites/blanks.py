"""What an empty cell means: the problem's value, or a row that cannot be ranked."""

from collections.abc import Collection, Mapping
from typing import Any

from geoptima.inputs import rivals
from geoptima.inputs.brine import TEMPERATURE, TYPE
from geoptima.inputs.fixed_costs import holder_of
from geoptima.inputs.implied import FIELD_SIZES
from geoptima.inputs.points import kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import Grid
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.sites.profiles import SURFACE, has_rock, is_point

GRADIENT, DEPTH = "resource.gradient", "resource.well_depth"
_CHOSEN_DEPTH, _WELL_OUTPUT = "design.well_depth", "resource.well_output"
AREA = "resource.area"
_OF_THE_LAND = (AREA, "resource.usable_share")
"""They say how many plants the site of an EGS holds, and nothing of how good one is."""
_MAX_FLOW, _FLOW = "resource.max_flow", "design.flow"
_CEILINGS = {_MAX_FLOW: "flow", "site.heat_demand": "demand"}
_BY_ROCK = {"resource.permeability": "a permeability", "resource.transmissivity": "a transmissivity"}
_BY_INDICES = {"resource.productivity": "a productivity", "resource.injectivity": "an injectivity"}


def is_egs(problem: Problem, row: Mapping[str, Any]) -> bool:
    """Whether a row is an engineered reservoir, by its own cell or else by the problem."""
    return bool(row.get(TYPE, problem.values.get(TYPE)) == "egs")


def defining_inputs(problem: Problem, row: Mapping[str, Any]) -> dict[str, str]:
    """The inputs that say how good a site's resource is, each with its name in a sentence. A site needs one."""
    if problem.model == "sanyal":
        return {_WELL_OUTPUT: "a well output"}
    return {TEMPERATURE: "a temperature"} | ({GRADIENT: "a gradient"} if is_egs(problem, row) else {})


def _also_needed(problem: Problem, row: Mapping[str, Any]) -> dict[str, str]:
    """What else a site's answer rests on, so that another site's value cannot stand in for it."""
    if problem.model == "heat":
        if problem["production.series"] is not None:
            return {}
        flows = {} if _BY_ROCK.keys() & row.keys() else _BY_ROCK | _BY_INDICES
        return {DEPTH: "a depth", "network.demand": "its network's demand"} | flows
    if not is_egs(problem, row) or DEPTH in row or _CHOSEN_DEPTH in row:
        return {}
    chosen = problem[_CHOSEN_DEPTH]
    searched = chosen is not None and len(chosen.values) > 1 and TEMPERATURE not in row
    return {} if searched else dict.fromkeys((DEPTH, _CHOSEN_DEPTH) if chosen is None else (_CHOSEN_DEPTH,), "a depth")


def _describes_resource(path: str, problem: Problem, row: Mapping[str, Any]) -> bool:
    if path in _OF_THE_LAND and is_egs(problem, row):
        return False
    return path.startswith("resource.") and isinstance(kind_of(problem.model, path), Number)


def why_unranked(path: str, problem: Problem, row: Mapping[str, Any], filled: Collection[str]) -> str | None:
    """Why a row with no value for `path` has no answer. `filled` has the paths that some row gives."""
    if is_point(path):
        lacking = path != SURFACE and not has_rock(row)
        return (
            "it is empty, and a site with no temperature below the surface is not ranked; fill it in"
            if lacking
            else None
        )
    defining = defining_inputs(problem, row)
    if path in defining and not defining.keys() & row.keys():
        return f"it is empty, and a site without {defining[path]} is not ranked; fill it in"
    if path not in filled:
        return None  # no row has a value to be outranked
    if needed := _also_needed(problem, row).get(path):
        kind = "a doublet" if problem.model == "heat" else "an EGS site"
        return f"it is empty, and {kind} without {needed} is not ranked; fill it in"
    return _why_unlimited(path, problem, row)


def why_unmeasured(path: str, problem: Problem, row: Mapping[str, Any], filled: Collection[str]) -> str | None:
    """Why a row that says nothing of its resource, where other rows give `path`, has no answer."""
    if path not in filled or not _describes_resource(path, problem, row):
        return None
    if any(_describes_resource(own, problem, row) or own in (_FLOW, _CHOSEN_DEPTH) for own in row):
        return None
    return "it is empty, and a site with no figure for its resource is not ranked; fill it in"


def _why_unlimited(path: str, problem: Problem, row: Mapping[str, Any]) -> str | None:
    value = problem[path]
    if path in _CEILINGS and value is None and _FLOW not in row:
        return f"it is empty, which would mean unlimited {_CEILINGS[path]}; fill it in, or give {path} in the problem"
    sizes_field = path in FIELD_SIZES[:3] and not is_egs(problem, row)
    if sizes_field and all(row.get(size, problem[size]) is None for size in FIELD_SIZES):
        return f"it is empty, so the field's size would be a guess; fill it in, or give {path} in the problem"
    fixed = isinstance(value, Grid) and len(value.values) == 1
    limited = "design.capacity" in row or row.get(_MAX_FLOW, problem.values.get(_MAX_FLOW)) is not None
    if path == _FLOW and not fixed and not limited:
        return f"it is empty, which would leave the flow free; fill it in, or give one {path} in the problem"
    return None


def _as_in_problem(path: str, problem: Problem) -> str:
    """The input that holds the problem's value for `path`, which may be a rival of it."""
    others = rivals.rivals_of(path, rivals.groups_in(problem.values))
    return next((rival for rival in others if rivals.is_given(problem.values, rival)), holder_of(problem, path))


def fallback_note(empty: list[str], problem: Problem, row: Mapping[str, Any]) -> str:
    """The note of a row whose empty cells take the problem's values. A cell that another replaces takes none."""
    alternatives = (*rivals.groups(problem.model, is_egs(problem, row)), (DEPTH, _CHOSEN_DEPTH)) if empty else ()
    replaced = {path for group in alternatives if not row.keys().isdisjoint(group) for path in group}
    replaced |= row.keys()
    paths = dict.fromkeys(_as_in_problem(path, problem) for path in empty if path not in replaced)

    def shown(path: str) -> str:
        kind = inputs_of(problem.model)[path].kind
        return kind.unset if problem[path] is None else kind.show(problem[path], problem.currency)

    listed = ", ".join(f"{path} ({shown(path)})" for path in paths)
    return f"cells are empty, so the problem's value is used: {listed}" if paths else ""
