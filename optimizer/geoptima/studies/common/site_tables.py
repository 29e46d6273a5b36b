"""The parts of a result's tables that repeat the user's table of sites, for `screen` and `portfolio`."""

import hashlib
import json
from typing import Any

import pandas as pd

from geoptima.inputs.fixed_costs import meant_path
from geoptima.inputs.points import kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites import Sites
from geoptima.inputs.sites.carried import as_written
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
    """The table's own columns, then each site's inputs as they were read, then the answers."""
    paths = [
        *(column.path for column in sites.columns if column.path),
        *(key for row in sites.overrides for key in row),
    ]
    inputs = pd.DataFrame(sites.overrides, columns=list(dict.fromkeys(paths)))
    table = pd.concat([inputs, answers.assign(note=sites.notes)], axis=1)
    table.insert(0, "row", range(1, len(table) + 1))
    written = {}
    for at, (header, cells) in enumerate(sites.carried, start=1):
        name = header or "unnamed"
        while name in table:
            name += " (table)"
        table.insert(at, name, _column(cells))
        if not isinstance(cells[0], str):
            written[name] = [_digest(table[name]), list(map(as_written, cells))]
    table = table[[*table.columns[: len(sites.carried) + 1], *newest_last(table.columns[len(sites.carried) + 1 :])]]
    if written:
        table.attrs[_WRITTEN] = json.dumps(written)
    return table


def _column(cells: list[Any]) -> Any:
    """Whole numbers stay whole, even beside an empty cell."""
    return pd.array(cells, dtype="Int64") if set(map(type, cells)) == {int, type(None)} else cells


def _digest(column: pd.Series) -> str:
    return hashlib.sha256(pd.util.hash_pandas_object(column, index=False).to_numpy().tobytes()).hexdigest()


def written_numbers(table: pd.DataFrame) -> dict[str, list[str]]:
    """The user's own text for each cell of the carried columns of numbers, but for a column that was changed since."""
    written = json.loads(table.attrs.get(_WRITTEN, "{}"))
    return {
        name: texts for name, (digest, texts) in written.items() if name in table and _digest(table[name]) == digest
    }
