"""The columns that together give each site its temperature by depth, and what follows from them."""

from collections.abc import Collection, Mapping

import numpy as np

from geoptima.arrays import Mask, Value
from geoptima.errors import InputError, listed_with_rest, quoted
from geoptima.inputs.brine import DEPTH, TEMPERATURE, TYPE
from geoptima.inputs.climate import AIR, WEATHER, WET_BULB
from geoptima.inputs.loading import load_for_sites
from geoptima.inputs.points import Points
from geoptima.inputs.problem import Problem
from geoptima.inputs.rivals import replacement_note
from geoptima.inputs.schema.decisions import AUTO
from geoptima.inputs.sites.depth_headers import at_depth
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.temperature_profile import MOST_POINTS, PROFILE, depth_of_key, point_key
from geoptima.inputs.units import convert

SURFACE = point_key(0)
_CHOSEN_DEPTH = "design.well_depth"
_RIVALS = (TEMPERATURE, "resource.gradient")
_MOST_NAMED = 3
_NINES = (999.0, 999.9, 999.99, 999.999)
_BELOW_PERMAFROST_M = 2000
_LEAST_KELVIN = 265


def is_point(path: str | None) -> bool:
    """Return whether a column's path is one depth of the profile."""
    return path is not None and depth_of_key(path) is not None


def has_rock(row: Collection[str]) -> bool:
    """Return whether a row's keys include a temperature below the surface."""
    return any(map(depth_of_key, row))


def with_profile(
    columns: list[Column], assigned: Collection[int], unfit: Mapping[int, str], recogniser: Recogniser, problem: Problem
) -> tuple[list[Column], str]:
    """Return the columns with those of a profile recognised, and a warning if those are only carried through.

    `assigned` are the columns that the user has settled, and `unfit` says why some others cannot be used.
    """
    free = [at for at, column in enumerate(columns) if column.path is None and at not in assigned]
    found = {at: column for at in free if (column := at_depth(columns[at].header, recogniser))}
    by_hand = [columns[at] for at in assigned if is_point(columns[at].path)]
    is_egs = problem.values.get(TYPE) == "egs"
    if by_hand and not is_egs:
        raise InputError(
            f"--column {quoted(by_hand[0].header)}: only an EGS has a temperature by depth; set {TYPE}: egs, or assign "
            f"one column to {TEMPERATURE}"
        )
    if any(columns[at].path in _RIVALS for at in assigned) and not by_hand:
        return columns, ""
    own = next((path for path in _RIVALS if problem.values.get(path) is not None), None)
    by_path = any(PROFILE in column.header.lower() for column in found.values())
    if not is_egs or (own and problem["format"] < 3 and not by_hand and not by_path):
        headers = [column.header for column in found.values() if is_point(column.path) and column.path != SURFACE]
        return columns, _why_carried(headers, own if is_egs else None, problem) if headers else ""
    taken = {column.path for column in by_hand}
    for at, column in found.items():
        if column.path and at in unfit:
            found[at] = Column(column.header, doubt=unfit[at])
        elif column.path in taken:
            found[at] = Column(column.header)
    merged = [found.get(at, column) for at, column in enumerate(columns)]
    if not has_rock([column.path for column in merged if column.path]):
        if by_hand:
            raise InputError(f"--column {quoted(by_hand[0].header)}: a profile needs a depth below the surface too")
        doubt = "no column gives a temperature below the surface"
        return [Column(one.header, doubt=doubt) if one.path == SURFACE else one for one in merged], ""
    _refuse_rivals(merged)
    return merged, ""


def _named(headers: list[str]) -> str:
    return listed_with_rest(map(quoted, headers[:_MOST_NAMED]), len(headers))


def _why_carried(headers: list[str], own: str | None, problem: Problem) -> str:
    """Return the warning about temperatures by depth that are not used. `own` is what an EGS has in their place."""
    carried = f"the temperature by depth in {_named(headers)} is only carried through"
    one = f'To use one depth alone, give --column "{headers[-1][:60]}={TEMPERATURE}".'
    if own:
        return (
            f"{carried}, because this format {problem['format']} problem has its own {own}. To use it, remove {own} "
            f"from the problem. {one}"
        )
    if problem.model == "power":
        return f"{carried}, because only an EGS has one. To use it, set {TYPE}: egs. {one}"
    return f"{carried}, because only an EGS has one. {one}" if TEMPERATURE in problem.values else ""


def _refuse_rivals(columns: list[Column]) -> None:
    headers = [column.header for column in columns if is_point(column.path)]
    if len(headers) > MOST_POINTS:
        raise InputError(f"{len(headers)} columns give a temperature by depth; keep at most {MOST_POINTS}")
    for column in columns:
        if column.path in _RIVALS:
            raise InputError(
                f"the column {quoted(column.header)} sets {column.path}, but there is also a temperature by depth in "
                f'{_named(headers)}; give --column "{column.header[:60]}=ignore" to use the depths, or only --column '
                f'"{column.header[:60]}={column.path}" to use that column'
            )


def completed(problem: Problem, filled: Collection[str]) -> tuple[Problem, list[str]]:
    """Return the problem with the range of depths that its rows will have, and the warnings.

    A profile leaves the depth to the search, unless something gives one. `filled` are the paths that some row gives.
    """
    chosen = problem.values.get(_CHOSEN_DEPTH)
    if DEPTH in problem.given or (chosen is not None and _CHOSEN_DEPTH in problem.given) or _CHOSEN_DEPTH in filled:
        return problem, []
    if any(path in filled for path in (DEPTH, *_RIVALS)):  # any search that the problem's own profile opened is off
        return problem if chosen is None else load_for_sites(problem, {DEPTH: problem[DEPTH]}), []
    if chosen is not None or not any(map(is_point, filled)):
        return problem, []
    if problem[TEMPERATURE] is None:
        return load_for_sites(problem, {_CHOSEN_DEPTH: AUTO}), []
    return load_for_sites(problem, {TEMPERATURE: None, _CHOSEN_DEPTH: AUTO}), [replacement_note(PROFILE, TEMPERATURE)]


def is_fill_value(key: str, celsius: Value, unit: str) -> Mask:
    """Return whether a temperature, though in range, can only stand for a missing one. `unit` is its column's."""
    nines_c = [convert(number, unit or "degC", "degC") for number in _NINES]
    frozen = np.less_equal(celsius, 0) & ((depth_of_key(key) or 0) >= _BELOW_PERMAFROST_M)
    return np.asarray(np.isin(celsius, nines_c) | frozen)


def doubt_of_kelvin(columns: list[Column], points: Points) -> str:
    """Return the warning about a profile without a unit whose every number could be in kelvin, or else ''."""
    bare = [column for column in columns if is_point(column.path) and not column.unit]
    least = min((np.nanmin(points.columns[str(column.path)], initial=np.inf) for column in bare), default=np.inf)
    if not _LEAST_KELVIN <= least < np.inf:
        return ""
    return (
        f"every number in {_named([column.header for column in bare])} is at least {least:g}, and was read in °C. If "
        "they are in kelvin or °F, add that unit to the headers."
    )


def leaves_air_open(problem: Problem, row: Collection[str]) -> bool:
    """Return whether neither the problem nor a row says anything of the weather, so that the surface's stands in."""
    stated = any(path in problem.given and problem[path] is not None for path in (AIR, WET_BULB, WEATHER))
    return not stated and AIR not in row and WET_BULB not in row
