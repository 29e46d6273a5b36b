"""The designs in a screen's table, as cases of the model again."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import GeoptimaError
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.temperature_profile import depth_of_key
from geoptima.models.evaluator import case_of
from geoptima.models.power.case import PowerCase
from geoptima.studies.common.groups import Grouper
from geoptima.studies.screen.study import ScreenResult

_SAME_LCOE = 1e-6


def cases_of(result: ScreenResult, rows: Array) -> Iterator[tuple[Array, PowerCase]]:
    """Yield the cases of some rows that have a design, each with the positions of its designs in `rows`."""
    table = result.sites.iloc[rows].reset_index(drop=True)
    columns = {key: table[key].tolist() for key in _input_keys(result)}
    points = [{key: cells[at] for key, cells in columns.items() if not pd.isna(cells[at])} for at in range(len(rows))]
    grouper = Grouper(result.problem, points)
    grouper.groups(range(len(rows)))
    repriced = np.full(len(rows), np.nan)
    for group, batch in grouper.designs(table):
        shared = [np.broadcast_to(batch.get(path, 0), len(group.rows)) for path in PowerCase.grouped_by]
        kinds = np.unique(np.column_stack(shared), axis=0, return_inverse=True)[1].ravel()
        for kind in range(kinds.max() + 1):
            own = kinds == kind
            case = case_of(group.problem, {path: values[own] for path, values in batch.items()})
            assert isinstance(case, PowerCase)
            repriced[group.rows[own]] = case.lcoe
            yield group.rows[own], case
    differs = ~np.isclose(repriced, table["lcoe_per_mwh"].to_numpy(dtype=float), rtol=_SAME_LCOE, atol=0)
    if differs.any():
        raise GeoptimaError(
            f"row {rows[differs.argmax()] + 1} of the sites no longer gives its LCOE, so it cannot be exported; save "
            "the result as screen returned it"
        )


def _input_keys(result: ScreenResult) -> list[str]:
    """The columns that hold inputs. A column that is only carried through may have an input's name, such as `name`."""
    table, read = result.sites, result.columns
    carried = {header for header in read["column"][read["input"].isna()] if f"{header} (table)" not in table}
    paths = inputs_of(result.problem.model)
    return [key for key in table if (key in paths or depth_of_key(key) is not None) and key not in carried]
