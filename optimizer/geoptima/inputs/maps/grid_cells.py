"""Where the cells of a NetCDF grid are, and how large."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError

from geoptima.arrays import Array
from geoptima.errors import InputError, listed, quoted
from geoptima.inputs.maps import earth, projections
from geoptima.inputs.maps.grid_values import attribute, metres_in, numbers_of

_AXES = {  # the standard names, the units and the names by which each is known
    "longitude": ("longitude", "degrees?_?e(ast)?", "(nav_|x)?(lon|long|longitudes?)"),
    "latitude": ("latitude", "degrees?_?n(orth)?", "(nav_|x)?(lat|latitudes?)"),
    "x": ("projection_x_coordinate|grid_longitude", "(?!)", "x|rlon|easting"),
    "y": ("projection_y_coordinate|grid_latitude", "(?!)", "y|rlat|northing"),
}
_UNEVEN = 3.0
"""A step of the grid that is this many times its neighbour is a gap, and not the size of a cell."""


class Axes(NamedTuple):
    """The names of the two horizontal coordinates, and the dimensions that they span."""

    x: str
    y: str
    dims: tuple[str, ...]
    in_degrees: bool


@dataclass(frozen=True, eq=False)
class Cells:
    """Flat arrays, in the order of `Axes.dims`. `coordinates` are the columns by which a user finds a cell again."""

    latitude: Array
    longitude: Array
    area_km2: Array | None
    coordinates: dict[str, Array]
    has_system: bool
    notes: list[str]


def find_axes(label: str, grid: Any) -> Axes:
    """Latitude and longitude if the file has them, or else x and y. Only metadata is read."""
    for pair in (("longitude", "latitude"), ("x", "y")):
        x, y = (_find_axis(label, grid, axis) for axis in pair)
        if x and y and x != y:
            dims = tuple(dict.fromkeys((*grid.variables[y].dims, *grid.variables[x].dims)))
            dims = tuple(dim for dim in dims if len(dims) <= 2 or grid.sizes[dim] > 1)
            if len(dims) > 2:
                raise InputError(f"{label}: its coordinates change along {listed(map(quoted, dims))}; keep one grid")
            return Axes(x, y, dims, in_degrees=pair[0] == "longitude")
    raise InputError(
        f"{label}: it has no horizontal coordinates outside of groups; name them 'lat' and 'lon', or 'x' and 'y'"
    )


def _find_axis(label: str, grid: Any, axis: str) -> str | None:
    standard_name, unit, own_name = (re.compile(pattern, re.IGNORECASE).fullmatch for pattern in _AXES[axis])
    bounds = {attribute(variable, "bounds") for variable in grid.variables.values()}
    names = [
        name
        for name, variable in grid.variables.items()
        if name not in bounds
        and (standard_name(standard := attribute(variable, "standard_name")) or not standard.startswith("grid_"))
        and (standard_name(standard) or unit(attribute(variable, "units")) or own_name(name))
    ]
    names = [name for name in names if own_name(name)] or names
    if len(names) > 1:
        raise InputError(f"{label}: {listed(map(quoted, names[:5]))} could each be the {axis}; keep only one grid")
    return names[0] if names else None


def spread(variable: Any, dims: tuple[str, ...]) -> Array:
    """A variable's numbers with one axis for each of `dims`, which has length 1 if the variable lacks it."""
    variable = variable.isel({dim: 0 for dim in variable.dims if dim not in dims})
    order = [variable.dims.index(dim) for dim in dims if dim in variable.dims]
    return numbers_of(variable).transpose(order).reshape([variable.sizes.get(dim, 1) for dim in dims])


def locate_cells(label: str, grid: Any, axes: Axes) -> Cells:
    """Each cell's centre in WGS 84, and its area."""
    x_variable, y_variable = grid.variables[axes.x], grid.variables[axes.y]
    x, y = np.broadcast_arrays(spread(x_variable, axes.dims), spread(y_variable, axes.dims))
    if axes.in_degrees:
        for name in (axes.x, axes.y):
            unit = attribute(grid.variables[name], "units")
            if unit and not re.match(r"(?i).*(deg|°)", unit):
                raise InputError(f"{label}: {quoted(name)} is in {quoted(unit)}; give it in degrees")
    crs = None if axes.in_degrees else _crs(label, grid)
    transform = projections.to_wgs84(label, crs)
    if axes.in_degrees:
        longitude, latitude = x, y
    elif crs is not None and transform is not None:
        longitude, latitude = transform(x * _scale(label, x_variable, crs), y * _scale(label, y_variable, crs))
    else:
        nowhere = np.full(x.size, np.nan)
        note = (
            "it does not name a coordinate system on the Earth, so its cells have no place and no area. Add a "
            "'grid_mapping', or each cell's latitude and longitude."
        )
        return Cells(nowhere, nowhere, None, {axes.x: x.ravel(), axes.y: y.ravel()}, False, [note])
    possible = earth.is_possible(longitude, latitude)
    is_regular = x.ndim == 2 and x_variable.ndim == y_variable.ndim == 1
    if is_regular and (np.abs(y) > 90 + 1e-9).any() and axes.in_degrees:
        possible = np.zeros_like(possible)  # an axis that runs past the pole is no latitude anywhere
    latitude, longitude = np.where(possible, latitude, np.nan), np.where(possible, longitude, np.nan)
    if is_regular and (axes.in_degrees or (crs is not None and projections.is_wgs84(crs))):
        area_km2 = _regular_area_km2(grid, x_variable, y_variable)
    else:
        area_km2 = _curved_area_km2(longitude, latitude)
    notes = []
    if area_km2 is not None:
        area_km2 = np.where(possible & (area_km2 > 0), area_km2, np.nan).ravel()
    elif x.ndim == 2:
        notes.append("its coordinates are too few or too uneven to give the cells' area. Add CF 'bounds' to them.")
    latitude, longitude = latitude.ravel(), earth.wrapped(longitude).ravel()
    return Cells(latitude, longitude, area_km2, {"latitude": latitude, "longitude": longitude}, True, notes)


def _crs(label: str, grid: Any) -> CRS | None:
    names = {attribute(variable, "grid_mapping").partition(":")[0] for variable in grid.variables.values()} - {""}
    names = names or {"crs", "spatial_ref"}
    mappings = [grid.variables[name].attrs for name in sorted(names) if name in grid.variables]
    for mapping in mappings:
        projections.refuse_linked(label, " ".join(map(str, mapping.values())))
    try:
        systems = [CRS(CRS.from_cf(dict(mapping)).to_wkt()) for mapping in mappings]  # `to_2d` needs a plain CRS
    except (CRSError, KeyError):
        return None
    if any(system != systems[0] for system in systems):
        raise InputError(f"{label}: its variables have different coordinate systems; keep only one grid")
    return systems[0] if systems else None


def _scale(label: str, variable: Any, crs: CRS) -> float:
    """From the unit of a coordinate to that of its CRS."""
    unit = attribute(variable, "units")
    if not crs.is_projected or not unit:
        return 1.0
    metres = metres_in(unit)
    if metres is None:
        raise InputError(f"{label}: its x or y is in {quoted(unit)}; give them in m or km")
    scale = metres / crs.axis_info[0].unit_conversion_factor
    return 1.0 if abs(scale - 1) < 1e-5 else scale  # "ft" is written for the survey foot too


def _regular_area_km2(grid: Any, longitude: Any, latitude: Any) -> Array | None:
    """The exact area between meridians and parallels, with a row for each latitude."""
    meridians, parallels = _edges(grid, longitude), _edges(grid, latitude)
    if meridians is None or parallels is None:
        return None
    widths = np.abs(meridians[:, 1] - meridians[:, 0])
    widths_km, edges_km = earth.equal_area_km(np.minimum(widths, 360 - widths), np.clip(parallels, -90, 90))
    return np.outer(np.abs(edges_km[:, 1] - edges_km[:, 0]), widths_km)


def _edges(grid: Any, axis: Any) -> Array | None:
    """The two edges of each cell in degrees: the file's own, or else halfway to the neighbours."""
    bounds = grid.variables.get(attribute(axis, "bounds"))
    if bounds is not None and bounds.shape == (axis.size, 2):
        return numbers_of(bounds)
    centres = np.unwrap(numbers_of(axis), period=360)
    steps = np.diff(centres)
    if not len(steps) or not (np.all(steps > 0) or np.all(steps < 0)) or _is_uneven(np.abs(steps)):
        return None
    return np.column_stack([centres - np.r_[steps[0], steps] / 2, centres + np.r_[steps, steps[-1]] / 2])


def _curved_area_km2(longitude: Array, latitude: Array) -> Array | None:
    """The area that each cell's steps to its neighbours span, for a projected, rotated or curvilinear grid."""
    if longitude.ndim != 2 or min(longitude.shape) < 2:
        return None
    centres_km = earth.cartesian_km(longitude, latitude)
    for axis in (0, 1):
        if _is_uneven(np.moveaxis(np.linalg.norm(np.diff(centres_km, axis=axis), axis=-1), axis, 0)):
            return None
    down_km, across_km = np.gradient(centres_km, axis=(0, 1))
    area_km2: Array = np.linalg.norm(np.cross(down_km, across_km), axis=-1)
    return area_km2


def _is_uneven(steps: Array) -> bool:
    """Whether any step along the first axis is far longer than the next or the last."""
    return bool(np.any((steps[1:] > _UNEVEN * steps[:-1]) | (steps[:-1] > _UNEVEN * steps[1:])))
