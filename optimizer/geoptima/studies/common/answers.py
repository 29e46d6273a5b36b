"""The table of a study of many points, filled in as its chunks finish, in any order."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from geoptima.arrays import Array


class _Numbers:
    """A column of numbers or booleans. It holds integers in the end if every row has one."""

    def __init__(self, count: int) -> None:
        self.values = np.full(count, np.nan)
        self.kinds: set[str] = set()

    def put(self, rows: Array, values: pd.Series, kind: str) -> None:
        self.values[rows] = values.to_numpy(dtype=float, na_value=np.nan)
        self.kinds.add(kind)

    def finished(self) -> Any:
        if self.kinds == {"boolean"}:
            return pd.arrays.BooleanArray(self.values == 1, np.isnan(self.values))
        whole = self.kinds == {"integer"} and not np.isnan(self.values).any()
        return self.values.astype(np.int64) if whole else self.values


class _Texts:
    """A column of text, in which each different text is held once."""

    def __init__(self, count: int) -> None:
        self.codes = np.full(count, -1, dtype=np.int32)
        self.texts: dict[str, int] = {}

    def put(self, rows: Array, values: pd.Series, kind: str) -> None:
        codes, texts = pd.factorize(values)
        own = [self.texts.setdefault(text, len(self.texts)) for text in texts]
        self.codes[rows] = np.array([*own, -1])[codes]

    def finished(self) -> Any:
        texts = pa.array(list(self.texts), pa.large_string())
        return pd.array(texts.take(pa.array(self.codes, mask=self.codes < 0)), dtype="str")


class Answers:
    """One array for each column, so that no chunk need be kept, and nothing is copied to join them."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._columns: dict[str, _Numbers | _Texts] = {}

    def put(self, rows: Array, key: str, values: pd.Series) -> None:
        """Set a column in some rows."""
        kind = pd.api.types.infer_dtype(values, skipna=True)
        if kind != "string" and values.isna().all():
            return
        if key not in self._columns:
            self._columns[key] = (_Texts if kind == "string" else _Numbers)(self.count)
        self._columns[key].put(rows, values, kind)

    def table(self, keys: Iterable[str]) -> pd.DataFrame:
        """Hand these columns over to a table. What was never set is missing."""
        columns = {key: (self._columns.pop(key, None) or _Numbers(self.count)).finished() for key in keys}
        return pd.DataFrame(columns, copy=False)
