"""Features with shapes, from any kind of file, as a `MapTable`."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import shapely

from geoptima.arrays import Array
from geoptima.errors import InputError, listed_with_rest, quoted
from geoptima.inputs.maps import earth, limits, projections
from geoptima.inputs.maps.shapes import Measured, as_wkb, measure, only
from geoptima.inputs.maps.table import MapTable
from geoptima.inputs.places import OriginalShapes, Places

_SLICE = 50_000
_ALL_SWAPPED = 0.1
"""If more than this share of the features is plainly swapped, and the rest could be, none is trusted."""


@dataclass(frozen=True, eq=False)
class Features:
    """A layer as its file has it. `shapes` are Shapely's, with None where there is none, and `crs` is pyproj's."""

    label: str
    attributes: pd.DataFrame
    shapes: Array
    crs: Any
    ids: Array | None = None
    notes: list[str] = field(default_factory=list)


def from_frame(label: str, frame: Any, ids: Array | None = None) -> Features:
    """The features of a GeoDataFrame. An index that does more than number the rows becomes a column."""
    geometries = [name for name, dtype in frame.dtypes.items() if dtype.name == "geometry"]
    attributes = pd.DataFrame(frame.drop(columns=geometries))
    index = attributes.index
    row_numbers = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    repeats_columns = all(name in attributes.columns for name in index.names)
    attributes = attributes.reset_index(drop=row_numbers or repeats_columns, allow_duplicates=True)
    return Features(label, attributes, frame.geometry.to_numpy(), frame.crs, ids)


def map_table(features: Features) -> MapTable:
    """Find each feature's place and area. One that cannot be placed is named, and keeps its row."""
    label, shapes = features.label, features.shapes
    _refuse_unusable(features)
    transform = projections.to_wgs84(label, features.crs)
    in_wgs84 = transform is not None and projections.is_wgs84(features.crs)
    has_shape = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    remarks = _named(~has_shape, "no shape, and so no place on the map")
    usable = has_shape
    if transform is None:
        usable = np.zeros(len(shapes), dtype=bool)
        remarks.append(
            "it does not name a coordinate system on the Earth, so its sites have no place and no area. Assign one in "
            "your GIS; a Shapefile keeps it in its .prj file."
        )
    elif in_wgs84 or features.crs.axis_info[0].unit_name.lower() == "degree":
        usable, about_degrees = _possible_degrees(shapes, has_shape)
        remarks += about_degrees
    elif _look_like_degrees(shapes[has_shape]):
        usable = np.zeros(len(shapes), dtype=bool)
        remarks.append(
            f"its coordinates look like degrees, but its coordinate system is {quoted(features.crs.name)}, so its "
            "sites have no place and no area. Assign the right one in your GIS."
        )
    kept = only(shapes, usable)
    slices = (kept[start : start + _SLICE] for start in range(0, len(kept), _SLICE))
    parts = [measure(part, None if in_wgs84 else transform) for part in slices]
    found = Measured(*map(np.concatenate, zip(*parts, strict=True)))
    placed = np.isfinite(found.latitude)
    remarks += _named(
        usable & ~placed, "coordinates that are swapped, or impossible in its coordinate system, and so no place"
    )
    remarks += _named(
        found.unmeasurable, "an outline that crosses itself or circles the Earth, and so no area", "Repair it"
    )
    original = None
    if not in_wgs84 or (has_shape & ~placed).any():
        crs = features.crs.to_json_dict() if transform is not None else None
        original = OriginalShapes(as_wkb(shapes), crs)
    places = Places(found.latitude, found.longitude, found.wkb, original, features.ids)
    area_km2 = found.area_km2 if np.isfinite(found.area_km2).any() else None
    return MapTable(
        label, features.attributes, places, area_km2, [f"{label}: {text}" for text in features.notes + remarks]
    )


def _refuse_unusable(features: Features) -> None:
    if not len(features.shapes):
        raise InputError(f"{features.label}: it has no features; export the layer that holds the sites")
    if not len(features.attributes.columns):
        raise InputError(
            f"{features.label}: its features have no attributes; add those that differ by site, such as the temperature"
        )
    counts = shapely.get_num_coordinates(features.shapes)
    limits.check_vertices(features.label, int(counts.sum()), int(counts.max()), int(counts.argmax()))


def _possible_degrees(shapes: Array, has_shape: Array) -> tuple[Array, list[str]]:
    """Which shapes are possible as longitude and latitude, and remarks on the others."""
    west, south, east, north = shapely.bounds(shapes).T
    possible = earth.is_possible(west, south) & earth.is_possible(east, north)
    possible_if_swapped = earth.is_possible(south, west) & earth.is_possible(north, east)
    swapped = possible_if_swapped & ~possible
    fix = "Put the longitude first (x), and the latitude second (y)"
    if swapped.sum() > max(1, _ALL_SWAPPED * has_shape.sum()) and possible_if_swapped[has_shape].all():
        return np.zeros_like(possible), [f"its latitudes and longitudes look swapped, so no site has a place. {fix}."]
    impossible = has_shape & ~possible & ~swapped
    remarks = _named(swapped, "a latitude and a longitude that look swapped, and so no place", fix)
    remarks += _named(
        impossible,
        "coordinates that are impossible as degrees, and so no place",
        "If they are metres, assign their coordinate system in your GIS",
    )
    return possible, remarks


def _look_like_degrees(shapes: Array) -> bool:
    """Whether a projected layer lies wholly within a few hundred metres of its origin, as mislabelled degrees do."""
    return bool(len(shapes)) and bool(np.all(np.abs(shapely.total_bounds(shapes)) <= (360, 90, 360, 90)))


def _named(marked: Array, fault: str, fix: str = "") -> list[str]:
    """A remark that counts the marked features and names the first few, or none if there are none."""
    rows = np.flatnonzero(marked) + 1
    if not len(rows):
        return []
    first = listed_with_rest(map(str, rows[:3]), len(rows))
    subject = f"feature {rows[0]} has" if len(rows) == 1 else f"features {first} have"
    return [f"{subject} {fault}." + f" {fix}." * bool(fix)]
