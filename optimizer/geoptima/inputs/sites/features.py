"""A map's features as a table of sites, with one row for each shape."""

from collections.abc import Sequence

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.maps import MapTable
from geoptima.inputs.points import kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites.blanks import AREA, is_egs
from geoptima.inputs.sites.columns import assigned_to
from geoptima.inputs.sites.degrees import LATITUDE, LONGITUDE, axis_of
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.tables.layout import table_of_features
from geoptima.inputs.tables.table import Table
from geoptima.inputs.units import unit_label

SHAPE_AREA = "shape_area_km2"
_SHAPEFILE_HEADER_CHARS = 10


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


def point_out_cut_headers(table: Table, columns: Sequence[Column], problem: Problem) -> None:
    """Warn where a Shapefile's limit on its headers may have cut off a unit, as in `Temp_2500m` for `Temp_2500m_F`."""
    for column in columns:
        if column.path and not column.unit and len(column.header) == _SHAPEFILE_HEADER_CHARS:
            unit = getattr(kind_of(problem.model, column.path), "unit", "")
            if unit:
                table.note(
                    f"a Shapefile cuts its headers to ten letters, so {quoted(column.header)} may have lost its unit. "
                    f"It was read in {unit_label(unit, problem.currency)}. If that is wrong, give --column "
                    f'"{column.header}={column.path} [UNIT]".'
                )
