"""From a file's coordinate reference system (CRS) to WGS 84."""

import re
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from geoptima.arrays import Array
from geoptima.errors import InputError

WGS84 = "OGC:CRS84"
"""Longitude first, as in GeoJSON."""
_UNDEFINED = "undefined geographic srs"  # how a GeoPackage says that it has no CRS
_MARGIN_DEGREES = 20.0
"""How far outside its own region a projection is believed. Swapped eastings and northings mostly land further off."""
_OTHER_FILE = re.compile(r"(?i)PARAMETERFILE|\b(init|file|model|\w*grids)\s*=\s*(?!@null\b)")


def refuse_linked(label: str, definition: str) -> None:
    """Refuse the text of a CRS that would have PROJ open another file."""
    if _OTHER_FILE.search(definition):
        raise InputError(f"{label}: its coordinate system refers to another file, which is not opened; use WGS 84")


def is_wgs84(crs: CRS) -> bool:
    """Whether coordinates are degrees of WGS 84 already."""
    return bool(crs.to_2d().equals(WGS84, ignore_axis_order=True))


def to_wgs84(label: str, crs: CRS | None) -> Any:
    """A function from x and y to longitude and latitude, or None if the CRS is missing or not tied to the Earth.

    It gives NaN or infinity for a point that is impossible in the CRS.
    """
    if crs is None or not (crs.is_geographic or crs.is_projected) or crs.name.lower() == _UNDEFINED:
        return None
    refuse_linked(label, crs.to_wkt())
    try:
        transform = Transformer.from_crs(crs.to_2d(), WGS84, always_xy=True).transform
    except ProjError:
        return None
    if not crs.is_projected or crs.area_of_use is None:
        return transform
    west, south, east, north = crs.area_of_use.bounds
    width = (east - west) % 360 or 360.0

    def within_region(x: Array, y: Array) -> tuple[Array, Array]:
        longitude, latitude = (np.where(np.isfinite(axis), axis, np.nan) for axis in transform(x, y))
        near = (longitude - west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
        near &= (south - _MARGIN_DEGREES <= latitude) & (latitude <= north + _MARGIN_DEGREES)
        return np.where(near, longitude, np.nan), np.where(near, latitude, np.nan)

    return within_region
