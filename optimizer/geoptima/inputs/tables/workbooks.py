"""The cells of one sheet of an XLSX, XLS or ODS workbook, as the sheet shows them."""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from geoptima.errors import InputError, nearest, quoted
from geoptima.inputs.tables.cells import TITLE_ROWS, Cells, Display, Merge, Score, TooLarge, check_size
from geoptima.inputs.tables.grid import CellGrid, Rows, cell_of

_MAX_UNPACKED_BYTES = 400_000_000


def read_workbook(path: Path, data: bytes, score: Score, sheet: str | None) -> Cells:
    """Read the sheet that is named, or else the first visible one that looks like the table."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    display_of, check_extent = _inspectors(path, data)
    book = CalamineWorkbook.from_filelike(BytesIO(data))

    def rows_of(name: str, count: int | None = None) -> Rows:
        check_extent(name)
        found = book.get_sheet_by_name(name)
        check_size(path, found.total_height, found.total_width)
        return [list(map(cell_of, row)) for row in found.to_python(skip_empty_area=False, nrows=count)]

    def promise(name: str) -> tuple[bool, bool, bool]:
        """A sheet of notes may name the columns too, but has no numbers. One that is too large may be the table."""
        try:
            rows = rows_of(name, 2 * TITLE_ROWS)
        except TooLarge:
            notes.append(f"{path}: the sheet '{name}' is too large to be read as a table, and was passed over.")
            return False, True, False
        known = score(rows) > 0
        numbers = any(isinstance(cell, float) or cell[:1].isdigit() for row in rows for cell in row)
        return known and numbers, False, known

    names, notes = book.sheet_names, list[str]()
    if sheet is None:
        sheets = [item for item in book.sheets_metadata if item.typ == SheetTypeEnum.WorkSheet]
        visible = [item.name for item in sheets if item.visible == SheetVisibleEnum.Visible]
        if not visible:
            raise InputError(f"{path}: no sheet of cells is visible; name a hidden one with --sheet")
        name = max(visible, key=promise) if len(visible) > 1 else visible[0]
        if len(names) > 1:
            hidden = f" ({len(sheets) - len(visible)} hidden)" * (len(sheets) > len(visible))
            notes.append(
                f"{path} has {len(names)} sheets{hidden}; '{name}' was read. To read another, write FILE#SHEET."
            )
    else:
        name = _named(path, sheet, names)
    if display_of is None:
        notes.append(f"{path}: percent formats, errors and hidden rows cannot be seen in this kind of file; use XLSX.")
    rows = rows_of(name)
    display = display_of(name) if display_of else Display()
    display.merges += [Merge(*first, *last) for first, last in book.get_sheet_by_name(name).merged_cell_ranges or ()]
    return Cells(
        CellGrid.of_rows(_as_shown(path, rows, display)), f"{path}, sheet '{name}'", None, tuple(notes), display
    )


def _named(path: Path, sheet: str, names: list[str]) -> str:
    known = {str(at): name for at, name in enumerate(names, start=1)} | {name.strip().lower(): name for name in names}
    if sheet.strip().lower() not in known:
        raise InputError(f"{path}: there is no sheet {quoted(sheet)}; did you mean '{nearest(sheet, names)}'?")
    return known[sheet.strip().lower()]


def _inspectors(path: Path, data: bytes) -> tuple[Callable[[str], Display] | None, Callable[[str], None]]:
    """Two functions of a sheet's name. One finds its display, if we can, and one refuses it if it is too large."""
    if not data.startswith(b"PK"):
        from geoptima.inputs.tables import xls

        return partial(xls.display_of, data), lambda _: None
    from geoptima.inputs.tables import ods, xlsx

    archive = ZipFile(BytesIO(data))
    if sum(item.file_size for item in archive.infolist()) > _MAX_UNPACKED_BYTES:
        raise InputError(f"{path}: the workbook unpacks to more than {_MAX_UNPACKED_BYTES / 1e6:g} MB; split it")
    if ods.CONTENT in archive.namelist():
        return ods.displays_of(path, archive).__getitem__, lambda _: None
    if xlsx.WORKBOOK not in archive.namelist():
        return None, lambda _: None
    return partial(xlsx.display_of, archive), partial(xlsx.check_extent, path, archive)


def _as_shown(path: Path, rows: Rows, display: Display) -> Rows:
    height = max([len(rows), *(row + 1 for row, _ in display.texts)])
    width = max([0, *map(len, rows), *(column + 1 for _, column in display.texts)])
    check_size(path, height, width)
    rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
    for (row, column), text in display.texts.items():
        rows[row][column] = text
    for row, column in display.percentages:
        if isinstance(value := rows[row][column], float):
            rows[row][column] = float(f"{value * 100:.14g}")
    display.merges = [merge for merge in display.merges if merge.top < height and merge.left < width]
    for merge in display.merges:
        _unmerge(rows, display, merge)
    return rows


def _unmerge(rows: Rows, display: Display, merge: Merge) -> None:
    """A merged cell holds for each of its rows, in its first column."""
    first = merge.top, merge.left
    value, unit, fault = rows[merge.top][merge.left], display.units.get(first), display.faults.get(first)
    code = display.codes.get(first)
    for row in range(merge.top, min(merge.bottom + 1, len(rows))):
        for column in range(merge.left, min(merge.right + 1, len(rows[row]))):
            rows[row][column] = value if column == merge.left else ""  # what a merge covers may still hold a value
            for marks, mark in ((display.units, unit), (display.faults, fault), (display.codes, code)):
                marks.pop((row, column), None)
                marks |= {(row, column): mark} if mark else {}
