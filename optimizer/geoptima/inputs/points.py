"""A table's row or a sweep's point: values by path, in which a temperature profile has one key for each depth."""

from collections.abc import Mapping
from typing import Any

from geoptima.inputs import temperature_profile
from geoptima.inputs.schema.catalog import value_kind
from geoptima.inputs.schema.kinds import Kind
from geoptima.inputs.temperature_profile import PROFILE, depth_of_key, points_in


def kind_of(model: str, key: str) -> Kind:
    """Return the kind of the one value that a point holds under a key."""
    return value_kind(model, key) if depth_of_key(key) is None else temperature_profile.TEMPERATURE


def input_of(key: str) -> str:
    """Return the path of the input that a point's key sets."""
    return key if depth_of_key(key) is None else PROFILE


def as_held(point: Mapping[str, Any]) -> dict[str, Any]:
    """Return a point's values as a problem holds them, with its profile as one input."""
    profile = tuple(points_in(point))
    return {input_of(key): profile if input_of(key) != key else value for key, value in point.items()}


def as_written(point: Mapping[str, Any]) -> dict[str, Any]:
    """Return a point's values as overrides that `load` takes."""
    profile = [{"depth": depth_m, "temperature": celsius} for depth_m, celsius in points_in(point)]
    return {input_of(key): profile if input_of(key) != key else value for key, value in point.items()}
