"""The temperature by depth of an EGS: how a batch holds it, and which other inputs follow from it."""

from collections.abc import Collection, Mapping
from typing import Any

from geoptima.arrays import Value
from geoptima.errors import InputError
from geoptima.inputs.climate import AIR, WET_BULB
from geoptima.inputs.document import Document
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.inputs.schema.decisions import AUTO, AutoGrid
from geoptima.inputs.schema.power.profile import DEPTH, MOST_POINTS, TEMPERATURE

__all__ = ["DEPTH", "MOST_POINTS", "PROFILE", "TEMPERATURE", "depth_of_key", "following", "point_key", "points_in"]

PROFILE = "resource.temperature_profile"
_CHOSEN_DEPTH, _STATED_DEPTH = "design.well_depth", "resource.well_depth"
_ANY_DEPTH = AutoGrid(tuple(float(depth_m) for depth_m in range(500, 7001, 100)))
"""The depths that the well cost curves cover. A limit of the model rules out those below a site's profile."""


def point_key(depth_m: float) -> str:
    """Return the key under which a batch holds each row's temperature, in °C, at one depth."""
    return f"{PROFILE}@{depth_m:.10g}"


def depth_of_key(key: str) -> float | None:
    """Return the depth in m that a `point_key` names, or None for any other key."""
    path, _, depth = key.partition("@")
    try:
        return float(depth) if path == PROFILE else None
    except ValueError:
        return None


def points_in(batch: Mapping[str, Any]) -> list[tuple[float, Value]]:
    """Return the depths and temperatures that a batch holds, from the top down. They replace the problem's profile."""
    points = {depth_m: batch[key] for key in batch if (depth_m := depth_of_key(key)) is not None}
    return [(depth_m, points[depth_m]) for depth_m in sorted(points)]


def following(document: Document, values: Mapping[str, Any], given: Collection[str]) -> dict[str, Any]:
    """Return the inputs that a problem leaves to its profile: the range of depths, and the air's temperature."""
    found: dict[str, Any] = {}
    profile = values[PROFILE] if values["resource.type"] == "egs" else None
    has_depth = values[_CHOSEN_DEPTH] is not None or _STATED_DEPTH in given
    if values[_CHOSEN_DEPTH] == AUTO or (profile and not has_depth):
        found[_CHOSEN_DEPTH] = _ANY_DEPTH
    if profile and profile[0][0] == 0 and values[AIR] is None and values[WET_BULB] is None:
        try:
            found[AIR] = numeric_input("power", AIR).check(profile[0][1], values["currency"])
        except InputError as error:
            message = f"the value at the surface would be the air's, but {error} there, or give {AIR}"
            raise document.error(PROFILE, message) from None
    return found
