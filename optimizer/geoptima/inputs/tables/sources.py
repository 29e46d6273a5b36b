"""The cells of a file or a DataFrame, whatever kind it is."""

from io import BytesIO
from pathlib import Path
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.inputs.tables.cells import Cells, Score, cell_of, check_size
from geoptima.inputs.tables.delimited import read_delimited
from geoptima.inputs.tables.workbooks import read_workbook
from geoptima.inputs.text import read_bytes

MAX_BYTES = 50_000_000


def read_cells(source: Any, score: Score, sheet: str | None, encoding: str | None) -> Cells:
    """Read a DataFrame, or a file by what it is, whatever its name ends in. `FILE#SHEET` names a sheet."""
    if hasattr(source, "itertuples"):
        return frame_cells(source)
    path = Path(source)
    if sheet is None and "#" in path.name[1:] and not path.exists():
        name, _, sheet = path.name.rpartition("#")
        path = path.with_name(name)
    data = read_bytes(path, MAX_BYTES)
    workbook = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if sheet is not None and not workbook:
        raise InputError(f"{path}: this is not a workbook, so it has no sheet {quoted(sheet)}")
    if not workbook and not data.startswith(b"PAR1"):
        return read_delimited(path, data, score, encoding)
    try:
        return read_workbook(path, data, score, sheet) if workbook else _parquet(path, data)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, calamine or Arrow, each in its own way
        cause = str(error).partition("\n")[0][:100]
        raise InputError(f"{path}: cannot read the file ({cause}); save it again, without a password") from None


def frame_cells(source: Any) -> Cells:
    """Return the cells of a DataFrame, with its headers as the first rows."""
    frame = _with_index(source)
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    if len(levels) > 1:  # pandas names the blanks of a header of several rows
        levels = [["" if str(name).startswith("Unnamed: ") else name for name in level] for level in levels]
    frame = frame.astype(object)
    rows = (*levels, *frame.where(frame.notna(), None).itertuples(index=False))
    return Cells([list(map(cell_of, row)) for row in rows], "the DataFrame")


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


def _parquet(path: Path, data: bytes) -> Cells:
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(BytesIO(data))
    check_size(path, file.metadata.num_rows, file.metadata.num_columns)
    table = file.read()
    columns = []
    for index in (table.schema.pandas_metadata or {}).get("index_columns", ()):
        if isinstance(index, dict) and index["name"] not in (None, *table.column_names):  # pandas stores only its ends
            steps = range(index["start"], index["stop"], index["step"])
            columns += [[index["name"], *steps]] if len(steps) == len(table) else []
    for name, column in zip(table.column_names, table.columns, strict=True):
        unnamed_index = name.startswith("__index_level_")
        if not (unnamed_index and pyarrow.types.is_integer(column.type)):
            columns.append([name.strip("_").removeprefix("index_") if unnamed_index else name, *column.to_pylist()])
    return Cells([list(map(cell_of, row)) for row in zip(*columns, strict=True)], str(path))
