"""Which columns the variables of a NetCDF grid become, under headers that the table reader understands."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError, listed, quoted
from geoptima.inputs.maps import limits
from geoptima.inputs.maps.grid_cells import Axes, spread
from geoptima.inputs.maps.grid_values import attribute, metres_in, numbers_of, table_unit, temperature_unit
from geoptima.inputs.maps.layers import choose_layer

_VERTICAL = re.compile(r"(?i)z|lev(el)?s?|.*(depth|height|altitude|elevation).*")
_NOT_FROM_GROUND = re.compile(r"(?i)altitude|elevation|sea.?level|geoid|ellipsoid|datum|\b(a?msl|[ab]sl|tvdss|nap)\b")
_TEMPERATURE = re.compile(r"(?i)t|.*temp.*")
_NOT_OF_ROCK = re.compile(
    r"(?i)(?<![a-z])(std\w*|sd|sigma|deviation|err(or)?|uncert\w*|anomaly|diff\w*|variance|residual|grad\w*|air)(?![a-z])"
)
_TO_CELSIUS = {"degC": (0.0, 1.0), "K": (273.15, 1.0), "degF": (32.0, 1 / 1.8)}  # the reading at 0 °C, and °C a degree


@dataclass(frozen=True)
class GridColumn:
    """A variable, or one depth of it, that is not yet read. A temperature at `depth_m` is read from `unit` to °C."""

    header: str
    variable: Any
    depth_m: float | None = None
    unit: str = "degC"

    def read(self, dims: tuple[str, ...]) -> Array:
        """One value for each cell."""
        if self.variable.dtype.kind not in "fiu":
            texts = self.variable.transpose(*dims).values.ravel()
            return np.array([str(text) or None for text in texts], dtype=object)
        values = spread(self.variable, dims).ravel()
        freezing, degree = _TO_CELSIUS[self.unit]
        return values if self.unit == "degC" else np.round((values - freezing) * degree, 9)


class Plan(NamedTuple):
    """The columns, and remarks on what was left out."""

    columns: list[GridColumn]
    notes: list[str]


def plan_columns(path: Path, grid: Any, axes: Axes, wanted: str | None) -> Plan:
    """One temperature by depth, and every variable that has one value for each cell. Only the depths are read."""
    bounds = {attribute(variable, "bounds") for variable in grid.variables.values()}
    variables = {
        name: variable
        for name, variable in grid.variables.items()
        if name not in {axes.x, axes.y, *bounds} and set(axes.dims) <= set(variable.dims) and variable.size
    }
    depths = {name: _depth_name(grid, variable, axes) for name, variable in variables.items()}
    by_depth = [name for name, variable in variables.items() if depths[name] and _is_temperature(name, variable)]
    plausible = [name for name in by_depth if not _NOT_OF_ROCK.search(_description(name, variables[name]))]
    chosen = None
    if plausible or wanted is not None:
        chosen = choose_layer(path, by_depth if wanted else plausible, wanted, "temperature variable")
    columns: list[GridColumn] = []
    left_out: list[str] = []
    notes: list[str] = []
    for name, variable in variables.items():
        depth = depths[name] if name in by_depth else None
        vertical = grid.variables[depth].dims if depth else ()
        steps = [dim for dim in variable.dims if dim not in (*axes.dims, *vertical) and grid.sizes[dim] > 1]
        if steps and (name == chosen or (chosen is None and _is_temperature(name, variable))):
            raise InputError(
                f"{path}: {quoted(name)} has {grid.sizes[steps[0]]:,} steps along {quoted(steps[0])}, and it is "
                "unclear which is meant; keep one or their mean, or if they are depths, give them as a coordinate "
                "'depth' with units"
            )
        if name == chosen and depth:
            columns += _profile(path, name, variable, depth, grid.variables[depth], notes)
        elif steps or name in by_depth or (variable.dtype.kind not in "fiu" and variable.ndim > len(axes.dims)):
            left_out.append(name)
        else:
            unit = table_unit(attribute(variable, "units"))
            columns.append(GridColumn(f"{name} [{unit}]" if unit else name, variable))
    if not columns:
        raise InputError(f"{path}: no variable has one value for each cell, or a temperature by depth; add one")
    if left_out:
        notes.append(f"left out {listed(map(quoted, left_out[:10]))}, with values by depth or along another dimension.")
    return Plan(columns, notes)


def _description(name: str, variable: Any) -> str:
    return f"{name} {attribute(variable, 'standard_name')} {attribute(variable, 'long_name')}"


def _is_temperature(name: str, variable: Any) -> bool:
    unit = attribute(variable, "units")
    named = _TEMPERATURE.fullmatch(name) or "temperature" in _description(name, variable).lower()
    return variable.dtype.kind in "fiu" and bool(temperature_unit(unit) or (named and "/" not in table_unit(unit)))


def _depth_name(grid: Any, variable: Any, axes: Axes) -> str | None:
    """The vertical coordinate of a variable: one along a dimension of its own, or a single value that it names."""
    own_dims = set(variable.dims) - set(axes.dims)
    named = attribute(variable, "coordinates").split()
    for name, other in sorted(grid.variables.items(), key=lambda item: -item[1].ndim):
        belongs = other.dims[0] in own_dims if other.ndim == 1 else other.ndim == 0 and name in named
        is_vertical = (
            _VERTICAL.fullmatch(name)
            or _VERTICAL.fullmatch(attribute(other, "standard_name"))
            or attribute(other, "axis").upper() == "Z"
            or attribute(other, "positive")
        )
        is_screen_height = other.ndim == 0 and "height" in name.lower()  # as of the air at 2 m
        if belongs and is_vertical and not is_screen_height:
            return str(name)
    return None


def _profile(path: Path, name: str, variable: Any, depth_name: str, depth: Any, notes: list[str]) -> list[GridColumn]:
    """A column in °C for each depth, from the shallowest."""
    unit = temperature_unit(attribute(variable, "units"))
    if unit is None:
        raise InputError(f"{path}: {quoted(name)} has no known unit; set its 'units' attribute to degC, K or degF")
    if depth.size > limits.MAX_COLUMNS:
        raise InputError(f"{path}: {depth.size:,} depths are past the limit of {limits.MAX_COLUMNS}; keep fewer")
    depths_m = _depths_m(f"{path}: {quoted(depth_name)}", depth)
    if np.any(numbers_of(depth) < 0):
        notes.append(f"the negative values of {quoted(depth_name)} were read as depths below the ground.")
    return [
        GridColumn(
            f"Temperature at {depths_m[level]:.10g} m [degC]",
            variable.isel(dict.fromkeys(depth.dims, level)),
            float(depths_m[level]),
            unit,
        )
        for level in np.argsort(depths_m)
    ]


def _depths_m(where: str, depth: Any) -> Array:
    """Depths below the ground in m. `where` names the file and the coordinate."""
    fix = "give depths below the ground"
    if _NOT_FROM_GROUND.search(_description(where.rpartition(": ")[2], depth).replace("_", " ")):
        raise InputError(f"{where} is measured from sea level or another datum; {fix}")
    metres = metres_in(attribute(depth, "units"))
    if metres is None:
        raise InputError(f"{where} has no known unit; set its 'units' attribute to m, km or ft")
    values, direction = numbers_of(depth).ravel(), attribute(depth, "positive").lower()
    counts_up = (
        direction == "up" or "height" in where.rpartition(": ")[2].lower() or (not direction and values.min() < 0)
    )
    depths_m: Array = np.round((-values if counts_up else values) * metres, 3) + 0.0
    if not np.all(depths_m >= 0):
        raise InputError(f"{where} has values that are missing or above the ground; {fix}")
    if len(np.unique(depths_m)) < len(depths_m):
        raise InputError(f"{where} has the same depth twice; keep one")
    return depths_m
