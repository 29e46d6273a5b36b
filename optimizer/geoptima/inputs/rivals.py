"""Inputs that say the same thing in different ways, so that a problem may hold only one of them."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from geoptima.inputs.schema.catalog import inputs_of

_GROUPS = (
    ("design.flow", "design.capacity"),
    ("finance.price", "finance.price_series"),
    ("finance.royalty_schedule", "finance.royalty"),
    ("resource.sustainable_power", "resource.area", "resource.volume"),
    ("resource.temperature_series", "resource.drawdown"),
    ("resource.transmissivity", "resource.permeability"),
    ("costs.well_cost", "costs.well_cost_per_m"),
)
_OF_AN_EGS = ("resource.temperature_profile", "resource.gradient", "resource.temperature")
_ZERO_IS_NOT_GIVEN = ("finance.royalty", "resource.drawdown")  # zero is their default in some format


@cache
def groups(model: str, is_egs: bool) -> tuple[tuple[str, ...], ...]:
    """Return a model's groups of rivals. If the model meets several of one group, it uses the first."""
    paths = inputs_of(model)
    unit_costs = [path for path in paths if path.startswith("costs.replace.") and "_per_" in path]
    found = [*_GROUPS, *((path.rpartition("_per_")[0], path) for path in unit_costs), *[_OF_AN_EGS] * is_egs]
    return tuple(group for group in found if all(path in paths for path in group))


def groups_in(values: Mapping[str, Any]) -> tuple[tuple[str, ...], ...]:
    """Return the groups of rivals of a problem with these values."""
    return groups(values["model"], values.get("resource.type") == "egs")


def rivals_of(path: str, among: Iterable[tuple[str, ...]]) -> list[str]:
    """Return the other inputs of the group that `path` is in."""
    return [other for group in among if path in group for other in group if other != path]


def is_given(values: Mapping[str, Any], path: str) -> bool:
    """Return whether an input has a value that a rival would contradict."""
    value = values.get(path)
    return value is not None and not (path in _ZERO_IS_NOT_GIVEN and value == 0)


def faults(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield each input that is given beside a rival, as (path, message)."""
    for group in groups_in(values):
        given = [path for path in group if is_given(values, path)]
        for path in given[1:]:
            yield path, f"{given[0]} is given too; keep one, because they are two ways to give the same thing"


def replacement_note(path: str, rival: str) -> str:
    """Return the warning that goes with an input that takes the place of a rival."""
    return f"{path} takes the place of {rival}, which is then not used."
