"""Finding every quantity inside an input's value, with its unit from the schema."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs import fixed_costs
from geoptima.inputs.goals import parse_measure
from geoptima.inputs.schema.catalog import inputs_of, sections_of, value_kind
from geoptima.inputs.schema.kinds import Number, Numbers
from geoptima.inputs.schema.series import Yearly
from geoptima.inputs.units import split_quantity, unit_in

Change = Callable[[str, Number], str]
"""Takes a quantity's text and the kind of number that it stands for, and returns the text to put in its place."""

_DIFFERENCES = ("sd", "step")
"""These keys hold a difference between two values, so the input's lower limit does not apply to them."""

_COMPARISON = re.compile(r"(.*?)(<=|>=|≤|≥)(.*)")


def _any_number(unit: str) -> Number:
    return Number("", unit, -math.inf, math.inf)


_ROW_COLUMNS = {
    "costs.well_curve": {"depth": _any_number("m"), "cost": _any_number("money")},
    "resource.temperature_profile": {"depth": _any_number("m"), "temperature": _any_number("degC")},
    "resource.layers": {"thickness": _any_number("m"), "gradient": _any_number("K/km")},
}
"""The columns of the inputs that are lists of rows."""


def map_quantities(model: str, path: str, raw: Any, change: Change) -> Any:
    """Return a value, laid out as in a file, with `change` applied to each quantity in it.

    Whatever is not understood stays as it is, so that the loader can say what is wrong with it.
    """
    if path == "constraints":
        lines = raw if isinstance(raw, list) else [] if raw is None else [raw]
        return [_in_constraint(model, line, change) for line in lines]
    if isinstance(raw, dict) and (path == "uncertainty" or path in sections_of(model)):
        prefix = "" if path == "uncertainty" else f"{path}."
        return {key: map_quantities(model, prefix + key, item, change) for key, item in raw.items()}
    if path not in inputs_of(model):
        return raw
    if path in _ROW_COLUMNS and isinstance(raw, list):
        return [_in_columns(row, _ROW_COLUMNS[path], change) for row in raw]
    if path == fixed_costs.OM:  # its unit says whether it is a cost per MWh, a cost per kW or a share
        return _in_values(
            raw,
            _any_number(""),
            lambda text, _: change(text, _number(model, fixed_costs.meant_path(path, unit_in(text)))),
        )
    kind = value_kind(model, path)
    if isinstance(kind, Yearly):
        first_column = next(iter(kind.columns.values()))
        return (
            _in_values(raw, first_column, change) if isinstance(raw, list) else _in_columns(raw, kind.columns, change)
        )
    number = kind.item if isinstance(kind, Numbers) else kind
    return _in_values(raw, number, change) if isinstance(number, Number) else raw


def _number(model: str, path: str) -> Number:
    kind = value_kind(model, path)
    assert isinstance(kind, Number)
    return kind


def _in_values(raw: Any, number: Number, change: Change) -> Any:
    """Change one value, or each value of a list, a range or a distribution."""
    if isinstance(raw, list):
        return [_in_values(item, number, change) for item in raw]
    if isinstance(raw, dict):
        difference = replace(number, low=0)
        return {
            key: _in_values(item, difference if key.lower() in _DIFFERENCES else number, change)
            for key, item in raw.items()
        }
    return change(str(raw), number) if split_quantity(str(raw)) else raw


def _in_columns(raw: Any, columns: Any, change: Change) -> Any:
    if not isinstance(raw, dict):
        return raw
    return {key: _in_values(item, columns[key], change) if key in columns else item for key, item in raw.items()}


def _in_constraint(model: str, line: Any, change: Change) -> Any:
    found = _COMPARISON.fullmatch(line) if isinstance(line, str) else None
    if not found:
        return line
    name, sign, limit = (part.strip() for part in found.groups())
    try:
        unit = parse_measure(name, model).metric.unit
    except InputError:
        return line
    return f"{name} {sign} {_in_values(limit, _any_number(unit), change)}"
