"""Where the sites of a table are."""

from dataclasses import dataclass
from typing import Any

from geoptima.arrays import Array


@dataclass(frozen=True, eq=False)
class OriginalShapes:
    """Each row's geometry as WKB in the file's own coordinates, or None. `crs` is PROJJSON, or None if unknown."""

    shapes: Array
    crs: dict[str, Any] | None


@dataclass(frozen=True, eq=False)
class Places:
    """One place for each row of a site table, in degrees of WGS 84. Both are NaN where a row has no usable place.

    `shapes` holds each row's own geometry as WKB bytes in WGS 84, or None for a row without one. The whole of
    `shapes` is None if the table gives only coordinates. `original` is given only where the file's shapes differ from
    these, because they were reprojected or could not be placed. `ids` are the features' own ids, if they have any.
    `headers` are those of the table's columns of latitude and of longitude, if columns gave the places.
    """

    latitude: Array
    longitude: Array
    shapes: Array | None = None
    original: OriginalShapes | None = None
    ids: Array | None = None
    headers: tuple[str, str] | None = None
