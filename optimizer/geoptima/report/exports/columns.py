"""A result's table as Arrow columns, which are written in slices."""

from collections.abc import Iterator

import pandas as pd
import pyarrow as pa

SLICE_ROWS = 20_000


def slices(count: int) -> Iterator[slice]:
    """The rows of each slice."""
    return (slice(start, min(start + SLICE_ROWS, count)) for start in range(0, count, SLICE_ROWS))


def arrow_type(column: pd.Series) -> pa.DataType:
    """One type for a whole column. One that mixes kinds, or holds nothing, is text."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return arrow_type(column.dtype.categories.to_series())
    kind = pd.api.types.infer_dtype(column, skipna=True)
    if kind == "integer" and column.dtype == object and column.dropna().abs().max() >= 2**63:
        return pa.string()
    types = {"integer": pa.int64(), "floating": pa.float64(), "mixed-integer-float": pa.float64()}
    return pa.bool_() if kind == "boolean" else types.get(kind, pa.string())


def as_arrow(column: pd.Series, kind: pa.DataType) -> pa.Array:
    """Some rows of a column, with nulls where they have no value."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object)
    array = pa.array(column.astype("str") if kind == pa.string() else column, kind, from_pandas=True)
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
