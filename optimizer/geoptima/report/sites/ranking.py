"""A screen's sites in the order of their rank.

A table may have millions of rows. So sums are taken over single columns, and only the rows that are shown are copied.
"""

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.report.sites.names import marked
from geoptima.studies.screen import ScreenResult

MOST_SITES = 2000
"""The most sites that a table or a chart shows."""
_MOST_NAME_CHARACTERS = 300_000  # of all the names in one table or figure, which bounds a report's size


class Ranking:
    """The row numbers of a result's sites: all in `order`, which is the `ranked` from the best, then the `others`."""

    def __init__(self, result: ScreenResult) -> None:
        self.sites, self._names = result._without_lookalikes, result._names
        ranks = self.sites["rank"].to_numpy(dtype=float, na_value=np.nan)
        self.order = np.argsort(ranks, kind="stable")
        self.ranked, self.others = np.split(self.order, [np.isfinite(ranks).sum()])

    def rows(self, numbers: Array) -> pd.DataFrame:
        """Return some rows, numbered from 0, with their names in the column `site`."""
        longest = _MOST_NAME_CHARACTERS // max(len(numbers), 1)
        names = (self._names[at] for at in numbers.tolist())
        short = [name if len(name) <= longest else f"{name[: longest - 1]}…" for name in names]
        return marked(self.sites.iloc[numbers].reset_index(drop=True), short)

    def column(self, key: str) -> Array:
        """Return a column's numbers at the ranked sites, from the best. They are NaN if there is no such column."""
        if key not in self.sites:
            return np.full(len(self.ranked), np.nan)
        return np.asarray(self.sites[key].iloc[self.ranked].to_numpy(dtype=float, na_value=np.nan))

    def has_potential(self) -> Array:
        """Return whether each ranked site has a potential, which an EGS with an area has."""
        return np.isfinite(self.column("potential_mw"))

    def supply_mw(self) -> Array:
        """Return what each ranked site can supply: its potential if it has one, and otherwise its plant's capacity."""
        return np.where(self.has_potential(), self.column("potential_mw"), self.column("capacity_mw"))

    def designs_without_rank(self, objective_key: str) -> int:
        """Return how many sites have a design but no rank."""
        return int(self.sites[objective_key].iloc[self.others].notna().sum())
