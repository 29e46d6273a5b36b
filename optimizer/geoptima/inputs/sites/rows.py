"""Each row of a site table as overrides of the problem, or the reason why it is invalid."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from geoptima.errors import InputError, listed, quoted
from geoptima.inputs import brine
from geoptima.inputs.climate import AIR
from geoptima.inputs.data_files import DEMAND_PATH
from geoptima.inputs.fixed_costs import OM, displaced, given_twice, meant_path
from geoptima.inputs.maps import read_map
from geoptima.inputs.places import Places
from geoptima.inputs.points import kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input, value_kind
from geoptima.inputs.schema.kinds import Context, Number
from geoptima.inputs.schema.network import names_table
from geoptima.inputs.sites import features, profiles
from geoptima.inputs.sites.blanks import AREA, fallback_note, is_egs, why_unmeasured, why_unranked
from geoptima.inputs.sites.carried import Carried, carry
from geoptima.inputs.sites.columns import assigned_to, map_columns
from geoptima.inputs.sites.coordinates import read_places
from geoptima.inputs.sites.depth_headers import at_depth
from geoptima.inputs.sites.labels import first_texts, site_names
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.sites.unused import point_out_unused
from geoptima.inputs.tables.cells import MAX_ROWS, text_of
from geoptima.inputs.tables.layout import read_table
from geoptima.inputs.tables.table import MISSING, Table
from geoptima.inputs.tables.values import Values, Wanted
from geoptima.inputs.units import refuse_other_energy


@dataclass(frozen=True)
class Sites:
    """One entry per row in each list. `notes` name the empty cells, and `carried` the columns that set no input.

    `problem` is the one that the rows are laid over. Its depth is searched if only the table's profile bears on that.
    """

    problem: Problem
    label: str
    columns: list[Column]
    names: list[str]
    overrides: list[dict[str, Any]]
    faults: list[str]
    notes: list[str]
    carried: Carried
    warnings: list[str]
    places: Places | None


def read_sites(source: Any, problem: Problem, assignments: dict[str, str], **options: str | None) -> Sites:
    """Read a site table. A fault in one row is recorded for that row; only a fault of the whole table raises."""
    recogniser = Recogniser(problem.model, problem["format"], problem.currency)

    def known(header: str) -> bool:
        return bool(assigned_to(header, assignments) or _path_of(header, recogniser, problem))

    found = read_map(source, options.get("sheet"))
    if found:
        table, assignments = features.as_table(found, problem, recogniser, assignments, options.get("decimal"))
    else:
        table = read_table(source, known, problem.currency, **options)
    if len(table.rows) > MAX_ROWS:
        raise InputError(f"{table.label}: {len(table.rows):,} rows are past the limit of {MAX_ROWS:,}; split the table")
    try:
        unfit = _unfit(table, recogniser)
        columns, unused_profile = map_columns(table.headers, assignments, recogniser, unfit, problem)
    except InputError as error:
        raise InputError(f"{table.label}: {error}") from None
    point_out_unused(table, columns, recogniser, problem, unused_profile)
    reader = _Rows(table, columns, problem)
    unread = [at for at, column in enumerate(columns) if column.path is None]
    carried = carry(table, unread, reader.values.decimals)
    others = (
        {} if found else _not_sites(table, first_texts(carried, len(table.rows)), list(reader.values.wanted), known)
    )
    read = [({}, others[row], "") if row in others else reader.read(row) for row in range(len(table.rows))]
    overrides, faults, notes = map(list, zip(*read, strict=True))
    reader.values.note_doubts()
    if count := sum(map(bool, notes)):
        fate = "; the column 'note' says what was used" if reader.depths else ", which took the problem's values"
        table.notes.append(f"{count:,} of {len(notes):,} rows had empty cells{fate}.")
    names = site_names(carried, len(table.rows), others)
    named = [column for column in columns if column.header]
    places = found.places if found else read_places(table, unread, others)
    if found and found.area_km2 is not None:
        features.compare_areas(table, columns, np.array([row.get(AREA, np.nan) for row in overrides]), found.area_km2)
    return Sites(reader.problem, table.label, named, names, overrides, faults, notes, carried, table.notes, places)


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
        cells = [text_of(row[at]) for row in table.rows if row[at] != ""]
        words_only = len(cells) > 1 and not any(re.search("[0-9]", cell) for cell in cells)
        numeric = isinstance(value_kind(recogniser.model, path), Number)
        if numeric and words_only and not all(map(MISSING.fullmatch, cells)):
            unfit[at] = f"it holds words, and {path} is a number"
    return unfit


def _not_sites(table: Table, labels: list[str], inputs: list[int], known: Callable[[str], bool]) -> dict[int, str]:
    """The rows that are no site, with the reason. `inputs` are the columns that set numbers."""
    numbers, found = table.numbers, {}
    second_header = table.second_header(inputs, known)
    summing = {row for row, column in table.display.summaries if column in inputs}
    last_named = max((row for row, label in enumerate(labels) if label), default=len(labels))
    # Where every site has a name, rows without one after a gap at the end are somebody's sums.
    tail = (
        last_named + 1 < len(labels) and all(labels[:last_named]) and numbers[last_named + 1] > numbers[last_named] + 1
    )
    for row, number in enumerate(numbers):
        if fault := table.overflow(row):
            found[row] = fault
        elif number - 1 in table.display.hidden_rows:
            found[row] = f"row {number} is hidden or filtered out; show it to have it read"
        elif table.is_footer(row) or (tail and row > last_named):
            found[row] = f"row {number} looks like a total or a note, not a site"
        elif number - 1 in summing:
            found[row] = f"row {number} has a formula that sums up the other rows, so it is not a measured site"
        elif second_header is not None and row >= second_header:
            found[row] = (
                f"row {numbers[second_header]} starts another table, or changes the units; give each table its own "
                "sheet"
            )
    return found


class _Rows:
    """Reads the cells that set inputs."""

    def __init__(self, table: Table, columns: list[Column], problem: Problem) -> None:
        self.table = table
        self.paths = {at: column.path for at, column in enumerate(columns) if column.path}
        self.kinds = {at: kind_of(problem.model, path) for at, path in self.paths.items()}
        wanted = {at: Wanted(kind, columns[at].unit) for at, kind in self.kinds.items() if isinstance(kind, Number)}
        self.values = Values(table, wanted, problem.currency)
        self.filled = {path for at, path in self.paths.items() if any(row[at] != "" for row in table.rows)}
        self.problem, replacements = profiles.completed(problem, self.filled)
        table.notes.extend(replacements)
        self.depths = [at for at, path in self.paths.items() if profiles.is_point(path)]
        self.order = sorted(self.paths, key=lambda at: self.paths[at] not in brine.DEPENDS_ON)

    def read(self, row: int) -> tuple[dict[str, Any], str, str]:
        """A row's overrides, its faults and its note."""
        own: dict[str, Any] = {}
        faults, empty = {}, []
        for at in self.order:
            if self.table.is_blank(row, at):
                empty.append(at)
                continue
            try:
                own |= self._cell(row, at, own)
            except InputError as error:
                faults[at] = str(error)
        faults |= self._air_from_surface(row, own)
        for at in empty:
            said = at in self.depths and any(
                self.paths[other] != profiles.SURFACE for other in faults.keys() & self.depths
            )
            if not said and (why := why_unranked(self.paths[at], self.problem, own, self.filled)):
                faults[at] = f"{self.table.place(row, at)}: {why}"
        for at in empty:
            if not faults and (why := why_unmeasured(self.paths[at], self.problem, own, self.filled)):
                faults[at] = f"{self.table.place(row, at)}: {why}"
        own = {path: own[path] for path in (*self.paths.values(), *own) if path in own}
        note = "" if faults else self._note(sorted(empty), own)
        return own, "; ".join(fault for _, fault in sorted(faults.items())), note

    def _air_from_surface(self, row: int, own: dict[str, Any]) -> dict[int, str]:
        """Give a row the surface's temperature as its air's, if nothing else gives one. Return any fault."""
        if profiles.SURFACE not in own or not profiles.leaves_air_open(self.problem, own):
            return {}
        at = next(at for at in self.depths if self.paths[at] == profiles.SURFACE)
        try:
            own[AIR] = numeric_input(self.problem.model, AIR).check(own[profiles.SURFACE], self.problem.currency)
        except InputError as error:
            return {at: f"{self.table.place(row, at)}: as the air's temperature, {error}, or give {AIR}"}
        self.table.note(
            f"the temperature at the surface, in the column {quoted(self.table.headers[at])}, is taken as each site's "
            f"mean air temperature. To use another, give {AIR}."
        )
        return {}

    def _note(self, empty: list[int], own: dict[str, Any]) -> str:
        """What became of a row's empty cells."""
        skipped = [quoted(self.table.headers[at]) for at in empty if at in self.depths]
        others = fallback_note([self.paths[at] for at in empty if at not in self.depths], self.problem, own)
        of_profile = f"there is no temperature in {listed(skipped)}, so the other depths are used" * bool(skipped)
        return "; ".join(filter(None, [others, of_profile]))

    def _cell(self, row: int, at: int, own: dict[str, Any]) -> dict[str, Any]:
        path, problem, table = self.paths[at], self.problem, self.table
        try:
            if at not in self.values.wanted:
                if fault := table.display.faults.get(table.spot(row, at)):
                    raise InputError(fault)
                return {path: self.kinds[at].read(text_of(table.rows[row][at]), Context(problem.currency))}
            unit = self.values.written_unit(row, at)
            refuse_other_energy(unit, problem.model, path)
            if path == DEMAND_PATH and names_table(table.rows[row][at]):
                raise InputError(
                    "a site table cannot name a demand table for each site; give the yearly amount, or run this site "
                    f"with --set {path}=FILE"
                )
            meant = meant_path(path, unit)
            if meant != path and meant in self.paths.values():
                raise InputError(given_twice(meant, f"another column sets {meant}"))
        except InputError as error:
            raise InputError(f"{table.place(row, at)}: {error}") from None
        kind = None if meant == path else numeric_input(problem.model, meant)
        value = self.values.number(row, at, kind, lambda: self._density(at, own))
        if path != OM:
            return {path: value}
        # The cell takes the place of the problem's own costs.om, whichever way each of them is written.
        zeros = displaced(problem, meant)
        return {meant: value} | {other: 0.0 for other in zeros if other == OM or other not in self.paths.values()}

    def _density(self, at: int, own: dict[str, Any]) -> float:
        problem = self.problem
        values = {path: own.get(path, problem[path]) for path in brine.DEPENDS_ON if path in problem.values}
        if (self.depths or brine.TEMPERATURE in self.paths.values()) and brine.TEMPERATURE not in own:
            values[brine.TEMPERATURE] = None
        density = brine.flow_density(values)
        if brine.DENSITY in self.filled:
            source = f"each row's {brine.DENSITY}"
        elif brine.TEMPERATURE in self.filled and values.get(brine.DENSITY) is None:
            source = "the density of liquid water at each row's temperature"
        else:
            source = brine.density_in_words(values)
        header = quoted(self.table.headers[at])
        self.table.note(f"the column {header} has volume flows; they were turned into mass flows with {source}.")
        return density
