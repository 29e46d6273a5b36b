"""The parts of a result's tables that repeat the user's table of sites, for `screen` and `portfolio`."""

import hashlib
import json
from typing import Any

import numpy as np
import pandas as pd

from geoptima.inputs.fixed_costs import meant_path
from geoptima.inputs.points import Points, kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites import Sites
from geoptima.inputs.units import unit_label
from geoptima.studies.common.designs import newest_last

_WRITTEN = "geoptima_written"
"""The key in `DataFrame.attrs` of the carried columns of numbers, each with its cells' own texts.

They are held as one JSON string, because pandas copies `attrs` deeply in every operation.
"""


def columns_read(problem: Problem, sites: Sites) -> pd.DataFrame:
    """Each header with the input that it sets and the unit of its bare numbers."""
    rows = []
    for column in sites.columns:
        path = meant_path(column.path, column.unit) if column.path else None
        unit = getattr(kind_of(problem.model, path), "unit", "") if path else ""
        rows.append((column.header, path, column.unit or unit_label(unit, problem.currency).replace("%", "fraction")))
    return pd.DataFrame(rows, columns=["column", "input", "unit"])


def with_site_columns(sites: Sites, answers: pd.DataFrame) -> pd.DataFrame:
    """The table's own columns, then each site's inputs as they were read, then the answers. No column is copied."""
    ours = {key: _input_column(sites.overrides, key) for key in sites.overrides.columns}
    ours |= {key: answers[key] for key in answers} | {"note": pd.array(sites.notes, dtype="str")}
    columns: dict[str, Any] = {"row": np.arange(1, len(answers) + 1)}
    written = {}
    for carried in sites.carried:
        name = carried.header or "unnamed"
        while name in columns or name in ours:
            name += " (table)"
        columns[name] = pd.Series(carried.values, copy=False)
        if carried.numbers is not None:
            written[name] = [_digest(columns[name]), "\n".join(carried.texts())]
    table = pd.DataFrame(columns | {key: ours[key] for key in newest_last(ours)}, copy=False)
    if written:
        table.attrs[_WRITTEN] = json.dumps(written)
    return table


def _input_column(points: Points, key: str) -> Any:
    column = points.columns[key]
    if column.dtype == object:
        return pd.Series(np.where(points.given(key), column, np.nan)).infer_objects()
    return column.astype(np.int64) if key in points.whole and points.given(key).all() else column


def _digest(column: pd.Series) -> str:
    return hashlib.sha256(pd.util.hash_pandas_object(column, index=False).to_numpy().tobytes()).hexdigest()


def written_numbers(table: pd.DataFrame) -> dict[str, Any]:
    """The user's own texts of each carried column of numbers, as an array, but for a column that was changed since."""
    written = json.loads(table.attrs.get(_WRITTEN, "{}"))
    return {
        name: pd.array(lines.split("\n"), dtype="str")
        for name, (digest, lines) in written.items()
        if name in table and _digest(table[name]) == digest
    }
