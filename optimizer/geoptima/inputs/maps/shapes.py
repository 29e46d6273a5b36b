"""The place and the true area of shapes."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from geoptima.arrays import Array
from geoptima.inputs.maps import earth

_LARGE_DEGREES = 0.5
_OUTLINE_STEPS = 200
"""A larger shape's outline is cut into at least this many steps, as a straight edge bends when it is projected."""


class Measured(NamedTuple):
    """One entry for each shape, in WGS 84. `unmeasurable` marks the polygons that have a place but no sound area."""

    latitude: Array
    longitude: Array
    wkb: Array
    area_km2: Array
    unmeasurable: Array


def measure(shapes: Array, transform: Any) -> Measured:
    """Measure Shapely's shapes, or Nones. `transform` leads from their x and y to degrees, unless they are degrees."""
    shapes = only(shapes, _are_finite(shapes))
    in_degrees = _in_degrees(shapes, transform)
    placed = _are_finite(in_degrees)
    shapes, in_degrees = only(shapes, placed), only(in_degrees, placed)
    inside = _in_degrees(shapely.point_on_surface(shapes), transform)
    longitude, latitude = shapely.bounds(inside).T[:2]

    is_polygon = shapely.get_dimensions(shapes) == 2
    west, south, east, north = shapely.bounds(in_degrees).T
    outlines = only(in_degrees, is_polygon)
    across_180 = is_polygon & (east - west > 180)
    large = is_polygon & (np.maximum(east - west, north - south) > _LARGE_DEGREES)
    if transform is None:
        large &= ~across_180  # new vertices would go the long way round
    steps = np.maximum(shapely.length(shapes[large]) / _OUTLINE_STEPS, 1e-6)
    outlines[large] = _in_degrees(shapely.segmentize(shapes[large], steps), transform)
    outlines[across_180] = shapely.transform(outlines[across_180], _east_of_greenwich)
    longitude[across_180], latitude[across_180] = shapely.bounds(shapely.point_on_surface(outlines[across_180])).T[:2]

    area_km2 = shapely.area(shapely.transform(outlines, earth.equal_area_km, interleaved=False))
    west, _, east, _ = shapely.bounds(outlines).T
    is_valid = shapely.is_valid(shapes)
    is_valid[across_180] |= shapely.is_valid(outlines[across_180])
    sound = is_valid & (east - west <= 180) & (area_km2 > 0)
    wkb = as_wkb(in_degrees)
    return Measured(latitude, earth.wrapped(longitude), wkb, np.where(sound, area_km2, np.nan), is_polygon & ~sound)


def only(shapes: Array, kept: Array) -> Array:
    """A copy with None in place of the shapes that are not kept."""
    copy = shapes.copy()
    copy[~kept] = None
    return copy


def as_wkb(shapes: Array) -> Array:
    """WKB as GeoParquet has it: with heights, but without measures."""
    wkb: Array = shapely.to_wkb(shapes, output_dimension=3, flavor="iso")
    return wkb


def _are_finite(shapes: Array) -> Array:
    """Whether each shape has coordinates, all of which are numbers."""
    coordinates, owners = shapely.get_coordinates(shapes, return_index=True)
    finite: Array = shapely.get_num_coordinates(shapes) > 0
    finite[owners[~np.isfinite(coordinates).all(axis=1)]] = False
    return finite


def _in_degrees(shapes: Array, transform: Any) -> Array:
    """Heights are dropped where a shape is reprojected."""
    return shapes if transform is None else shapely.transform(shapes, transform, interleaved=False)


def _east_of_greenwich(coordinates: Array) -> Array:
    """Longitudes from 0 to 360, in which a shape across the 180th meridian is in one piece."""
    return np.column_stack([coordinates[:, 0] % 360, coordinates[:, 1]])
