"""The best design at each of many points, each a set of overrides: the work of `sweep` and `screen`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE
from geoptima.models.evaluator import caveats
from geoptima.solvers.judge import INFEASIBLE, Judge, tie
from geoptima.solvers.multi_site import best_at, enumeration_work
from geoptima.solvers.presets import EXHAUSTIVE_BY_DEFAULT
from geoptima.studies.common import bounds, depth_marks
from geoptima.studies.common.designs import design_keys, design_table, newest_last, reported_metrics
from geoptima.studies.common.groups import Caution, Group, Grouper, Overrides, cautions_in_words
from geoptima.studies.common.idle import idle_inputs
from geoptima.studies.common.ties import is_tie
from geoptima.studies.common.warning_subjects import RowsInWords, as_columns, caveat_columns, with_subjects
from geoptima.studies.compute.chunks import Compute, run_chunks

_POINTS_PER_CHUNK = 100
_WHOLE_GRID = 2000  # designs per point for which enumerating is as quick as searching


@dataclass(frozen=True)
class Remarks:
    """What must be said about many points: in `general`, about some points' inputs, and about some points' designs."""

    general: list[str]
    cautions: list[Caution]
    caveats: pd.DataFrame

    def in_words(self, subjects: RowsInWords) -> list[str]:
        """Return the warnings. Those about only some points name them."""
        return [*cautions_in_words(self.cautions, subjects), *self.general, *with_subjects(self.caveats, subjects)]


def solve_points(
    problem: Problem,
    points: Sequence[Overrides],
    faults: Sequence[str],
    seed: int,
    compute: Compute | None,
    varied: Mapping[str, str],
) -> tuple[pd.DataFrame, Remarks, int]:
    """A row for every point, the remarks, and the number of evaluations. Points with a fault are skipped.

    `varied` holds the inputs that the points set, each with how a warning names it.
    """
    grouper, valid = Grouper(problem, points), [row for row in range(len(points)) if not faults[row]]
    cost = Judge(problem, seed).pricer.cost
    step = max(_points_per_chunk(problem, len(valid)) // cost, 1)
    chunks = [groups for start in range(0, len(valid), step) if (groups := grouper.groups(valid[start : start + step]))]
    sizes = [(len(group.rows), enumeration_work(group.problem, group.values)) for groups in chunks for group in groups]
    exact = sum(count * size for count, size in sizes) * cost <= EXHAUSTIVE_BY_DEFAULT / 4
    tasks = [partial(_solve_chunk, groups, seed, exact) for groups in chunks]
    solved = (
        run_chunks("Optimizing", tasks, [problem.resolved(), points, faults, seed], compute)
        if tasks
        else pd.DataFrame()
    )
    of_designs = caveat_columns(solved)
    solved = solved.reindex(columns=["row", "evaluations", *_columns(problem), *of_designs])
    table = solved.set_index("row").reindex(range(len(points))).reset_index(drop=True)
    reasons = pd.Series(list(faults)).mask(lambda text: text == "", pd.Series(grouper.faults, dtype=str))
    table["status"] = table["status"].astype(object).fillna("invalid")
    table["reason"] = reasons.fillna(table["reason"].astype(object)).fillna("")
    for key in ("makeup_years", "plant_life_years"):
        if key in table:
            table[key] = table[key].astype("Int64")
    for key in ("tie", *depth_marks.columns(problem)):
        if key in table:
            table[key] = table[key].astype("boolean")
    own = grouper.warnings() + idle_inputs(problem, grouper.subjects(table), varied, grouper.untried(table))
    remarks = Remarks(own, grouper.cautions(), table[of_designs])
    table[bounds.COLUMN] = table[bounds.COLUMN].astype(object).fillna("")
    return table.drop(columns=["evaluations", *of_designs]), remarks, int(table["evaluations"].sum())


def answered_rows(table: pd.DataFrame) -> Array:
    """Return the numbers of the points that have a design."""
    return np.flatnonzero(table["status"].isin(["optimal", "feasible"]))


def _points_per_chunk(problem: Problem, count: int) -> int:
    """Each step of a search has a fixed cost, which a long table shares out."""
    if problem.values.get("plant.tuning") == "cost":
        return int(np.clip(count // 4, _POINTS_PER_CHUNK // 2, 5 * _POINTS_PER_CHUNK))
    return int(np.clip(count // 20, _POINTS_PER_CHUNK, 5 * _POINTS_PER_CHUNK))


def _columns(problem: Problem) -> list[str]:
    keys = [*design_keys(problem), problem.objective.measure.key, *(metric.key for metric in reported_metrics(problem))]
    rivals = ["runner_up_cycle", "margin", "tie"] if problem.model == "power" else []
    return newest_last(
        ["status", "reason", *dict.fromkeys(keys), *rivals, bounds.COLUMN, *depth_marks.columns(problem)]
    )


def _solve_chunk(groups: list[Group], seed: int, exact: bool) -> pd.DataFrame:
    return pd.concat([_solve_group(group, seed, exact) for group in groups], ignore_index=True)


def _solve_group(group: Group, seed: int, exact: bool) -> pd.DataFrame:
    problem, count = group.problem, len(group.rows)
    exact = exact or enumeration_work(problem, group.values) <= _WHOLE_GRID
    found = best_at(problem, group.values, count, seed, exact=exact, quick=True)
    least = found.merit.min(axis=1)
    winner = (found.merit <= tie(least[:, None])).argmax(axis=1)
    good, bad = np.flatnonzero(least < INFEASIBLE), np.flatnonzero(least >= INFEASIBLE)
    parts = []
    if len(good):
        batch = group.designs(found, good, winner[good])
        table = design_table(problem, batch).assign(
            row=group.rows[good], status="optimal" if exact else "feasible", reason=""
        )
        table[problem.objective.measure.key] = problem.objective.sign * least[good]
        table[bounds.COLUMN] = bounds.of_rows(found.space, batch, len(good))
        table = table.assign(**depth_marks.of_rows(problem, batch, len(good)))
        if problem.model == "power":
            others = found.merit[good]
            others[np.arange(len(good)), winner[good]] = np.inf
            second, cycles = others.min(axis=1), problem.space[CYCLE]
            names = [cycles.plain(value) for value in cycles.values[others.argmin(axis=1)]]
            table["runner_up_cycle"] = pd.Series(names, dtype=str).where(second < INFEASIBLE)
            table["margin"] = np.where(
                second < INFEASIBLE, (second - least[good]) / np.maximum(np.abs(least[good]), 1e-12), np.nan
            )
            table["tie"] = (second < INFEASIBLE) & is_tie(problem, least[good], second, table["lifetime_cost"])
        about = [*caveats(problem, batch), *bounds.caveats(found.space, batch)]
        parts.append(table.assign(**as_columns(about, len(good))))
    if len(bad):
        joined = group.reasons(found, bad, Judge(problem, seed))
        parts.append(pd.DataFrame({"row": group.rows[bad], "status": "infeasible", "reason": joined}))
    return pd.concat(parts, ignore_index=True).assign(evaluations=found.evaluations / count)


def overall_status(table: pd.DataFrame) -> str:
    """`optimal` if every answered point is proven, and `infeasible` if none is answered."""
    statuses = set(table["status"])
    return "feasible" if "feasible" in statuses else "optimal" if "optimal" in statuses else "infeasible"


def unread_rows(count: int, total: int) -> list[str]:
    """The warning about invalid rows, if there are any."""
    return [f"{count:,} of {total:,} rows could not be read; the column 'reason' says why."] if count else []
