"""Each row of a site table as overrides of the problem, or the reason why it is invalid."""

import gc
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from geoptima.errors import InputError
from geoptima.inputs import brine
from geoptima.inputs.maps import read_map
from geoptima.inputs.places import Places
from geoptima.inputs.points import LONG_TABLE_ROWS, Points
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import value_kind
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.sites import areas, features, profiles
from geoptima.inputs.sites.blanks import AREA, is_egs
from geoptima.inputs.sites.carried import Carried, carry
from geoptima.inputs.sites.columns import assigned_to, map_columns
from geoptima.inputs.sites.coordinates import read_places
from geoptima.inputs.sites.depth_headers import at_depth
from geoptima.inputs.sites.labels import first_texts, site_names
from geoptima.inputs.sites.not_sites import not_sites
from geoptima.inputs.sites.overrides import RowReader, filled_paths
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.sites.unused import point_out_unused
from geoptima.inputs.tables.cells import SITE_LIMITS
from geoptima.inputs.tables.grid import text_of
from geoptima.inputs.tables.layout import read_table
from geoptima.inputs.tables.table import MISSING, Table


@dataclass(frozen=True)
class Sites:
    """One entry per row in each list. `notes` name the empty cells, and `carried` the columns that set no input.

    `problem` is the one that the rows are laid over. Its depth is searched if only the table's profile bears on that.
    """

    problem: Problem
    label: str
    columns: list[Column]
    names: list[str]
    overrides: Points
    faults: list[str]
    notes: list[str]
    carried: Carried
    warnings: list[str]
    places: Places | None


def read_sites(source: Any, problem: Problem, assignments: dict[str, str], **options: str | None) -> Sites:
    """Read a site table. A fault in one row is recorded for that row; only a fault of the whole table raises."""
    sites = _read(source, problem, assignments, **options)
    if len(sites.names) > LONG_TABLE_ROWS:  # its cells take more memory than all else, and Arrow would keep that
        gc.collect()
        pa.default_memory_pool().release_unused()
    return sites


def _read(source: Any, problem: Problem, assignments: dict[str, str], **options: str | None) -> Sites:
    recogniser = Recogniser(problem.model, problem["format"], problem.currency)

    def known(header: str) -> bool:
        return bool(assigned_to(header, assignments) or _path_of(header, recogniser, problem))

    found = read_map(source, options.get("sheet"))
    if found:
        table, assignments = features.as_table(found, problem, recogniser, assignments, options.get("decimal"))
    else:
        table = read_table(source, known, problem.currency, limits=SITE_LIMITS, **options)
    if len(table) > SITE_LIMITS.rows:
        raise InputError(
            f"{table.label}: {len(table):,} rows are past the limit of {SITE_LIMITS.rows:,}; split the table"
        )
    try:
        unfit = _unfit(table, recogniser)
        columns, unused_profile = map_columns(table.headers, assignments, recogniser, unfit, problem)
    except InputError as error:
        raise InputError(f"{table.label}: {error}") from None
    problem, replacements = profiles.completed(problem, filled_paths(table, columns))
    table.notes.extend(replacements)
    point_out_unused(table, columns, recogniser, problem, unused_profile)
    reader = RowReader(table, columns, problem)
    unread = [at for at, column in enumerate(columns) if column.path is None]
    carried = carry(table, unread, reader.values.decimals)
    others = {} if found else not_sites(table, first_texts(carried, len(table)), list(reader.values.wanted), known)
    overrides, faults, notes = reader.read(others)
    reader.values.note_doubts()
    if doubt := profiles.doubt_of_kelvin(columns, overrides):
        table.note(doubt)
    if count := sum(map(bool, notes)):
        fate = "; the column 'note' says what was used" if reader.depths else ", which took the problem's values"
        table.notes.append(f"{count:,} of {len(notes):,} rows had empty cells{fate}.")
    names = site_names(carried, len(table), others)
    named = [column for column in columns if column.header]
    places = found.places if found else read_places(table, unread, others)
    if found and found.is_shapefile:
        features.point_out_cut_headers(table, columns, problem)
    if found and found.area_km2 is not None and AREA in overrides.columns:
        areas.compare_with_shapes(table, columns, overrides.columns[AREA], found.area_km2)
    if is_egs(problem, {}):
        if AREA not in overrides.columns:
            areas.point_out_unread(table, columns)
        if places is not None:
            areas.point_out_repeats(table, places, overrides.given(AREA) | (problem[AREA] is not None))
    return Sites(problem, table.label, named, names, overrides, faults, notes, carried, table.notes, places)


def _path_of(header: str, recogniser: Recogniser, problem: Problem) -> str | None:
    """The input that a header names by itself."""
    column = recogniser.recognise(header)
    if column.path is None and is_egs(problem, {}):
        column = at_depth(header, recogniser) or column
    return column.path


def _unfit(table: Table, recogniser: Recogniser) -> dict[int, str]:
    """Columns that are not clearly ours, whatever their headers say."""
    unfit = dict.fromkeys(table.display.hidden_columns, "it is hidden")
    for at, header in enumerate(table.headers):
        path = recogniser.recognise(header).path
        if path is None or path == brine.TEMPERATURE or path in header.lower():
            continue
        cells = table.columns[at]
        words_only = (~cells.is_empty).sum() > 1 and cells.matches("[^0-9]*").all()
        numeric = isinstance(value_kind(recogniser.model, path), Number)
        if numeric and words_only and not all(MISSING.fullmatch(text_of(cell)) for cell in cells if cell):
            unfit[at] = f"it holds words, and {path} is a number"
    return unfit
