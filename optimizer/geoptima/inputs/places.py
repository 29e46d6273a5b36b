"""Where the sites of a table are."""

from dataclasses import dataclass

from geoptima.arrays import Array


@dataclass(frozen=True, eq=False)
class Places:
    """One place for each row of a site table, in degrees of WGS 84. Both are NaN where a row has no usable place.

    `shapes` holds each row's own geometry as WKB bytes in WGS 84, or None for a row without one. The whole of
    `shapes` is None if the table gives only coordinates.
    """

    latitude: Array
    longitude: Array
    shapes: Array | None = None
