"""The cells of a site table that set inputs, as overrides of the problem or as the reason why a row is invalid."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from geoptima.arrays import Array, Mask, Value
from geoptima.errors import InputError, listed, quoted
from geoptima.inputs import brine
from geoptima.inputs.climate import AIR
from geoptima.inputs.data_files import DEMAND_PATH
from geoptima.inputs.fixed_costs import OM, displaced, given_twice, meant_path
from geoptima.inputs.points import Points, blank_column, kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.inputs.schema.kinds import Context, Number
from geoptima.inputs.schema.network import names_table
from geoptima.inputs.sites import profiles
from geoptima.inputs.sites.blanks import fallback_note, why_unmeasured, why_unranked
from geoptima.inputs.sites.recognition import Column
from geoptima.inputs.tables.grid import text_of
from geoptima.inputs.tables.table import Table
from geoptima.inputs.tables.values import Values, Wanted
from geoptima.inputs.units import refuse_other_energy


def filled_paths(table: Table, columns: list[Column]) -> set[str]:
    """Return the paths that some row gives."""
    return {column.path for at, column in enumerate(columns) if column.path and not table.columns[at].is_empty.all()}


class RowReader:
    """Reads the cells that set inputs.

    Bare, valid numbers are read by column. A row is then taken alone only if it has another kind of cell.
    """

    def __init__(self, table: Table, columns: list[Column], problem: Problem) -> None:
        self.table, self.problem = table, problem
        self.paths = {at: column.path for at, column in enumerate(columns) if column.path}
        self.kinds = {at: kind_of(problem.model, path) for at, path in self.paths.items()}
        wanted = {at: Wanted(kind, columns[at].unit) for at, kind in self.kinds.items() if isinstance(kind, Number)}
        self.values = Values(table, wanted, problem.currency)
        self.filled = filled_paths(table, columns)
        self.depths = [at for at, path in self.paths.items() if profiles.is_point(path)]
        self.order = sorted(self.paths, key=lambda at: self.paths[at] not in brine.DEPENDS_ON)
        self.plain = {at: self._at_once(at) for at in self.paths}
        self._notes: dict[tuple[Any, ...], str] = {}

    def _at_once(self, at: int) -> Array:
        """A column's values, with NaN for each cell that `_cell` must read."""
        path, unread = self.paths[at], np.full(len(self.table), np.nan)
        if at not in self.values.wanted or path == OM:  # a cell of costs.om may set other inputs too
            return unread
        try:
            refuse_other_energy(self.values.wanted[at].unit, self.problem.model, path)
        except InputError:
            return unread
        values = self.values.at_once(at)
        return np.where(self._is_fill_value(at, values), np.nan, values)

    def _is_fill_value(self, at: int, values: Value) -> Mask:
        return at in self.depths and profiles.is_fill_value(self.paths[at], values, self.values.wanted[at].unit)

    def read(self, not_sites: Mapping[int, str]) -> tuple[Points, list[str], list[str]]:
        """Every row's overrides, its faults and its note. The rows in `not_sites` have that fault, and set nothing."""
        count, model = len(self.table), self.problem.model
        faults, notes = [not_sites.get(row, "") for row in range(count)], [""] * count
        is_site = np.ones(count, dtype=bool)
        is_site[list(not_sites)] = False
        plain = {self.paths[at]: values for at, values in self.plain.items()}
        if profiles.SURFACE in plain and profiles.leaves_air_open(self.problem, plain):
            surface_c = plain[profiles.SURFACE]
            plain[AIR] = np.where(numeric_input(model, AIR).admits(surface_c), surface_c, np.nan)
        is_plain = is_site & self.table.grid.where_all(~np.isnan(values) for values in plain.values())
        columns = {path: blank_column(model, path, count) for path in self.paths.values()}
        for path, values in plain.items() if is_plain.any() else ():
            columns[path] = np.where(is_plain, values, np.nan)
        if AIR in columns and AIR not in self.paths.values():
            self._say_whose_air()
        for row in np.flatnonzero(is_site & ~is_plain).tolist():
            own, faults[row], notes[row] = self._row(row)
            for path, value in own.items():
                if path not in columns:
                    columns[path] = blank_column(model, path, count)
                columns[path][row] = value
        return Points(model, columns, count), faults, notes

    def _row(self, row: int) -> tuple[dict[str, Any], str, str]:
        """A row's overrides, its faults and its note."""
        own: dict[str, Any] = {}
        faults, empty = {}, []
        for at in self.order:
            if (value := self.plain[at].item(row)) == value:
                own[self.paths[at]] = value
                continue
            if self.table.is_blank(row, at):
                empty.append(at)
                continue
            try:
                own |= self._cell(row, at, own)
            except InputError as error:
                faults[at] = str(error)
        faults |= self._air_from_surface(row, own)
        for at in empty:
            faulty = {self.paths[other] for other in faults}
            if at in self.depths and profiles.has_rock(faulty):
                continue  # one fault of the profile is enough
            if why := why_unranked(self.paths[at], self.problem, own, self.filled):
                faults[at] = f"{self.table.place(row, at)}: {why}"
        for at in empty:
            if not faults and (why := why_unmeasured(self.paths[at], self.problem, own, self.filled)):
                faults[at] = f"{self.table.place(row, at)}: {why}"
        if faults or not empty:
            return own, "; ".join(fault for _, fault in sorted(faults.items())), ""
        alike = (*empty, *own, own.get(brine.TYPE))  # such rows share one text
        if alike not in self._notes:
            self._notes[alike] = self._note(sorted(empty), own)
        return own, "", self._notes[alike]

    def _air_from_surface(self, row: int, own: dict[str, Any]) -> dict[int, str]:
        """Give a row the surface's temperature as its air's, if nothing else gives one. Return any fault."""
        if profiles.SURFACE not in own or not profiles.leaves_air_open(self.problem, own):
            return {}
        try:
            own[AIR] = numeric_input(self.problem.model, AIR).check(own[profiles.SURFACE], self.problem.currency)
        except InputError as error:
            at = self._surface
            return {at: f"{self.table.place(row, at)}: as the air's temperature, {error}, or give {AIR}"}
        self._say_whose_air()
        return {}

    @property
    def _surface(self) -> int:
        return next(at for at in self.depths if self.paths[at] == profiles.SURFACE)

    def _say_whose_air(self) -> None:
        self.table.note(
            f"the temperature at the surface, in the column {quoted(self.table.headers[self._surface])}, is taken as "
            f"each site's mean air temperature. To use another, give {AIR}."
        )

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
                return {path: self.kinds[at].read(text_of(table.cell(row, at)), Context(problem.currency))}
            unit = self.values.written_unit(row, at)
            refuse_other_energy(unit, problem.model, path)
            if path == DEMAND_PATH and names_table(table.cell(row, at)):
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
        if self._is_fill_value(at, value):
            shown = quoted(text_of(table.cell(row, at)))
            raise InputError(
                f"{table.place(row, at)}: {shown} looks like a mark for a missing value; leave the cell empty, or give "
                "the temperature"
            )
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
