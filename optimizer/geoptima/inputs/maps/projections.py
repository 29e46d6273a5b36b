"""From a file's coordinate reference system (CRS) to WGS 84."""

import re
from typing import Any

from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from geoptima.errors import InputError

WGS84 = "OGC:CRS84"
"""Longitude first, as in GeoJSON."""
_OTHER_FILE = re.compile(r"(?i)PARAMETERFILE|\b(init|file|model|\w*grids)\s*=\s*(?!@null\b)")


def refuse_linked(label: str, definition: str) -> None:
    """Refuse the text of a CRS that would have PROJ open another file."""
    if _OTHER_FILE.search(definition):
        raise InputError(f"{label}: its coordinate system refers to another file, which is not opened; use WGS 84")


def is_wgs84(crs: CRS) -> bool:
    """Whether coordinates are degrees of WGS 84 already."""
    return bool(crs.to_2d().equals(WGS84, ignore_axis_order=True))


def to_wgs84(label: str, crs: CRS | None) -> Any:
    """A function from x and y to longitude and latitude, or None if the CRS is missing or not tied to the Earth."""
    if crs is None or not (crs.is_geographic or crs.is_projected) or crs.name.lower().startswith("undefined"):
        return None
    refuse_linked(label, crs.to_wkt())
    try:
        return Transformer.from_crs(crs.to_2d(), WGS84, always_xy=True).transform
    except ProjError:
        return None
