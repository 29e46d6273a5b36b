"""A map's features as a table of sites, with one row for each shape."""

from collections.abc import Sequence

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.maps import MapTable
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites.blanks import AREA, is_egs
from geoptima.inputs.sites.columns import assigned_to
from geoptima.inputs.sites.degrees import LATITUDE, LONGITUDE, axis_of
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.tables.layout import table_of_features
from geoptima.inputs.tables.table import Table

SHAPE_AREA = "shape_area_km2"
_MOST_AREA_RATIO = 2


def as_table(
    found: MapTable, problem: Problem, recogniser: Recogniser, assignments: dict[str, str], decimal: str | None
) -> tuple[Table, dict[str, str]]:
    """Return the attributes with the columns that the shapes give, and the assignments with that of their area."""
    if not len(found.frame):
        raise InputError(f"{found.label}: the map has no features; export it again with its sites")
    headers, notes = list(map(str, found.frame.columns)), list(found.notes)
    added: dict[str, Array] = {}
    axes = {axis.name for axis in map(axis_of, headers) if axis and not axis.by_letter}
    if axes != {LATITUDE, LONGITUDE}:
        added = {LATITUDE: found.places.latitude, LONGITUDE: found.places.longitude}
    if found.area_km2 is not None and is_egs(problem, {}) and not _has_area(headers, recogniser, assignments):
        added[SHAPE_AREA] = found.area_km2
        if not assigned_to(SHAPE_AREA, assignments):
            assignments = assignments | {SHAPE_AREA: f"{AREA} [km2]"}
            notes.append(
                f"{found.label}: no attribute gives the area, so each site's {AREA} is that of its shape. To leave it "
                f'out, give --column "{SHAPE_AREA}=ignore".'
            )
    added = {name: values for name, values in added.items() if name not in headers}
    return table_of_features(found.label, found.frame.assign(**added), notes, decimal), assignments


def _has_area(headers: list[str], recogniser: Recogniser, assignments: dict[str, str]) -> bool:
    by_hand = [target for key, target in assignments.items() if key != SHAPE_AREA]
    by_name = [recogniser.recognise(header).path for header in headers if not assigned_to(header, assignments)]
    return AREA in by_name or any(target.partition("[")[0].strip() == AREA for target in by_hand)


def compare_areas(table: Table, columns: Sequence[Column], given_km2: Array, shapes_km2: Array) -> None:
    """Warn if the sites' areas are far larger than their shapes, as they are if hectares are read as km²."""
    both = np.isfinite(given_km2) & (shapes_km2 > 0)
    ratio = float(np.median(given_km2[both] / shapes_km2[both])) if both.any() else 1.0
    if ratio > _MOST_AREA_RATIO:
        header = next(column.header for column in columns if column.path == AREA)
        table.note(
            f"the areas in {quoted(header)} are about {ratio:,.0f} times those of the shapes. If they are in another "
            f'unit, give --column "{header[:60]}={AREA} [UNIT]".'
        )
