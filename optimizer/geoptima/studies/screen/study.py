"""The best design for each site of a table."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.inputs.loading import Source, load_for_sites
from geoptima.inputs.metrics import EGS_ONLY, METRICS
from geoptima.inputs.places import Places
from geoptima.inputs.points import Overrides
from geoptima.inputs.sites import read_sites
from geoptima.studies.common import depth_marks, warning_subjects
from geoptima.studies.common.groups import names_of_columns
from geoptima.studies.common.money_years import in_other_money
from geoptima.studies.common.points import answered_rows, overall_status, solve_points, unread_rows
from geoptima.studies.common.result import Result, warnings_of
from geoptima.studies.common.searching import refuse_free_schedule
from geoptima.studies.common.site_tables import columns_read, with_site_columns
from geoptima.studies.compute.chunks import Compute


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ScreenResult(Result):
    """Every site, in the table's order."""

    study = "screen"
    sites: pd.DataFrame
    columns: pd.DataFrame
    """How each column of the table was read."""
    evaluations: int
    _names: list[str]
    _best_inputs: Overrides
    """The inputs that the best site's row sets. It is empty if no site has a rank."""
    _places: Places | None = None
    """Where the sites are, if the table says so."""

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"sites": self.sites, "columns": self.columns}

    @property
    def _without_lookalikes(self) -> pd.DataFrame:
        """The sites without any carried column that is named like a result of an EGS, such as `potential_mw`."""
        if self.problem.values.get("resource.type") == "egs":  # such a column was renamed, to make room for ours
            return self.sites
        keys = [*(METRICS[name].key for name in EGS_ONLY), *depth_marks.MARKS]
        return self.sites.drop(columns=keys, errors="ignore")

    def _summary(self) -> dict[str, Any]:
        counts = {"sites": len(self.sites), "statuses": self.sites["status"].value_counts().to_dict()}
        return {
            "objective": str(self.problem.objective),
            "evaluations": self.evaluations,
            "columns": self.columns,
        } | counts


def screen(
    problem: Source,
    table: str | os.PathLike[str] | pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    compute: Compute | None = None,
    seed: int = 0,
) -> ScreenResult:
    """Optimize every row of a CSV, TSV, workbook or Parquet file, or of a DataFrame. The problem supplies the rest.

    The public function `geoptima.screen` documents the details.
    """
    problem = load_for_sites(problem)
    refuse_free_schedule(problem, "screen")
    reading = {"sheet": sheet, "encoding": encoding, "decimal": decimal}
    sites = read_sites(table, problem, dict(columns or {}), **reading)
    problem = sites.problem
    answers, about_rows, evaluations = solve_points(
        problem, sites.overrides, sites.faults, seed, compute, names_of_columns(sites)
    )
    remarks = about_rows.in_words(warning_subjects.sites(sites.names, answered_rows(answers)))
    objective = problem.objective
    merit = objective.sign * answers[objective.measure.key].astype(float)
    if unranked := in_other_money(problem, sites.overrides, np.flatnonzero(merit.notna()), objective.measure.metric):
        answers.loc[list(unranked), "reason"] = list(unranked.values())
        remarks.append(
            f"{len(unranked):,} of {len(answers):,} rows have a design but no rank, because their amounts are in "
            "the money of another year. The column 'reason' names the year."
        )
    answers.insert(0, "rank", merit.drop(list(unranked)).rank(method="min").reindex(answers.index).astype("Int64"))
    best_rows = answers.index[answers["rank"].fillna(0) == 1]
    remarks += unread_rows(int((answers["status"] == "invalid").sum()), len(answers))
    return ScreenResult(
        problem=problem,
        status=overall_status(answers),
        seed=seed,
        warnings=warnings_of(problem, sites.warnings, remarks),
        options={"table": sites.label, "columns": dict(columns or {}), **reading},
        sites=with_site_columns(sites, answers),
        columns=columns_read(problem, sites),
        evaluations=evaluations,
        _names=sites.names,
        _best_inputs=sites.overrides[best_rows[0]] if len(best_rows) else {},
        _places=sites.places,
    )
