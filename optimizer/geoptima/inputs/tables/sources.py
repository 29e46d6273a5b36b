"""The cells of a file or a DataFrame, whatever kind it is."""

from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from geoptima.errors import InputError, quoted
from geoptima.inputs.tables.cells import WORKBOOK_LIMITS, Cells, Limits, Score, check_size
from geoptima.inputs.tables.delimited import read_delimited
from geoptima.inputs.tables.grid import CellColumn, CellGrid
from geoptima.inputs.tables.workbooks import read_workbook
from geoptima.inputs.text import read_bytes

_FRAME = "the DataFrame"
_VALUES_AT_ONCE = 100_000


def file_and_sheet(source: Any, sheet: str | None) -> tuple[Path, str | None]:
    """Split `FILE#NAME`, unless a sheet is already named or a file has that whole name."""
    path = Path(source)
    if sheet is None and "#" in path.name[1:] and not path.exists():
        name, _, sheet = path.name.rpartition("#")
        path = path.with_name(name)
    return path, sheet


def read_cells(source: Any, score: Score, sheet: str | None, encoding: str | None, limits: Limits) -> Cells:
    """Read a DataFrame, or a file by what it is, whatever its name ends in. `FILE#SHEET` names a sheet."""
    if hasattr(source, "itertuples"):
        check_size(_FRAME, len(source), source.shape[1], limits)
        return _frame(source)
    path, sheet = file_and_sheet(source, sheet)
    data = read_bytes(path, limits.bytes)
    workbook = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if sheet is not None and not workbook:
        raise InputError(f"{path}: this is not a workbook, so it has no sheet {quoted(sheet)}")
    if workbook and len(data) > WORKBOOK_LIMITS.bytes:
        megabytes = WORKBOOK_LIMITS.bytes / 1e6
        raise InputError(f"{path}: the workbook is larger than the limit of {megabytes:g} MB; {WORKBOOK_LIMITS.advice}")
    if not workbook and not data.startswith(b"PAR1"):
        return read_delimited(path, data, score, encoding, limits)
    try:
        return read_workbook(path, data, score, sheet) if workbook else _parquet(path, data, limits)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, calamine or Arrow, each in its own way
        cause = str(error).partition("\n")[0][:100]
        raise InputError(f"{path}: cannot read the file ({cause}); save it again, without a password") from None


def _frame(source: Any) -> Cells:
    frame = _with_index(source)
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    if len(levels) > 1:  # pandas names the blanks of a header of several rows
        levels = [["" if str(name).startswith("Unnamed: ") else name for name in level] for level in levels]
    columns = [
        CellColumn.joined([CellColumn.of_values(level[at] for level in levels), series_cells(frame.iloc[:, at])])
        for at in range(frame.shape[1])
    ]
    return Cells(CellGrid.of_columns(columns, len(levels) + len(frame)), _FRAME)


def series_cells(series: Any) -> CellColumn:
    """Return the cells of one column of a DataFrame."""
    if series.dtype.kind in "iuf" and (cells := CellColumn.of_numbers(series.to_numpy(float, na_value=np.nan))):
        return cells
    values = series.astype(object)
    return CellColumn.of_values(values.where(values.notna(), None))


def _with_index(frame: Any) -> Any:
    """A DataFrame with each level of its index as a column, unless that only numbers the rows or repeats a column."""
    index, levels = frame.index, []
    for level, name in enumerate(index.names):
        values = index.get_level_values(level)
        row_numbers = name is None and index.nlevels == 1 and values.dtype.kind in "iu"
        copies = (frame.iloc[:, at].tolist() for at, header in enumerate(frame.columns) if header == name)
        if not row_numbers and values.tolist() not in copies:
            levels.append(level)
    return frame.reset_index(level=levels, allow_duplicates=True) if levels else frame


def _parquet(path: Path, data: bytes, limits: Limits) -> Cells:
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(BytesIO(data))
    check_size(path, file.metadata.num_rows, file.metadata.num_columns, limits)
    table = file.read()
    named: list[tuple[Any, Any]] = []
    for index in (table.schema.pandas_metadata or {}).get("index_columns", ()):
        if isinstance(index, dict) and index["name"] not in (None, *table.column_names):  # pandas stores only its ends
            steps = range(index["start"], index["stop"], index["step"])
            named += [(index["name"], pa.array(steps))] if len(steps) == len(table) else []
    for name, column in zip(table.column_names, table.columns, strict=True):
        unnamed_index = name.startswith("__index_level_")
        if not (unnamed_index and pa.types.is_integer(column.type)):
            named.append((name.strip("_").removeprefix("index_") if unnamed_index else name, column))
    columns = [CellColumn.joined([CellColumn.of_values([name]), _arrow_cells(column)]) for name, column in named]
    return Cells(CellGrid.of_columns(columns, len(table) + 1), str(path))


def _arrow_cells(column: Any) -> CellColumn:
    is_numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    if is_numeric and (cells := CellColumn.of_numbers(column.to_numpy(zero_copy_only=False).astype(float))):
        return cells
    blocks = (column[start : start + _VALUES_AT_ONCE] for start in range(0, len(column), _VALUES_AT_ONCE))
    return CellColumn.of_values(value for block in blocks for value in block.to_pylist())
