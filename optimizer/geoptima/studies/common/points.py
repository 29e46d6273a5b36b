"""The best design at each of many points, each a set of overrides: the work of `sweep` and `screen`."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.cache import clear_memory
from geoptima.inputs.points import LONG_TABLE_ROWS, Points
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE
from geoptima.models.evaluator import caveats
from geoptima.solvers.judge import INFEASIBLE, Judge, tie
from geoptima.solvers.multi_site import best_at, enumeration_work
from geoptima.solvers.presets import EXHAUSTIVE_BY_DEFAULT
from geoptima.studies.common import bounds, depth_marks
from geoptima.studies.common.answers import Answers
from geoptima.studies.common.designs import design_keys, design_table, newest_last, reported_metrics
from geoptima.studies.common.groups import Caution, Group, Grouper, cautions_in_words
from geoptima.studies.common.idle import idle_inputs
from geoptima.studies.common.ties import is_tie
from geoptima.studies.common.warning_subjects import RowCaveats, RowsInWords, as_columns
from geoptima.studies.compute.chunks import Compute, collect_chunks
from geoptima.studies.compute.workers import Task

_POINTS_PER_CHUNK = 100
_WHOLE_GRID = 2000  # designs per point for which enumerating is as quick as searching
_DTYPES = {"makeup_years": "Int64", "plant_life_years": "Int64", "tie": "boolean"}


@dataclass(frozen=True)
class Remarks:
    """What must be said about many points: in `general`, about some points' inputs, and about some points' designs."""

    general: list[str]
    cautions: list[Caution]
    caveats: RowCaveats

    def in_words(self, subjects: RowsInWords) -> list[str]:
        """Return the warnings. Those about only some points name them."""
        return [*cautions_in_words(self.cautions, subjects), *self.general, *self.caveats.in_words(subjects)]


def solve_points(
    problem: Problem,
    points: Points,
    faults: Sequence[str],
    seed: int,
    compute: Compute | None,
    varied: Mapping[str, str],
) -> tuple[pd.DataFrame, Remarks, int]:
    """A row for every point, the remarks, and the number of evaluations. Points with a fault are skipped.

    `varied` holds the inputs that the points set, each with how a warning names it.
    """
    grouper, valid = Grouper(problem, points), np.flatnonzero([not fault for fault in faults])
    admitted, cost = grouper.admit(valid), Judge(problem, seed).pricer.cost
    step = max(_points_per_chunk(problem, len(valid)) // cost, 1)
    starts = [start for start in range(0, len(valid), step) if admitted[start : start + step].any()]
    work = sum(count * enumeration_work(group.problem, group.values) for group, count in grouper.kinds())
    exact = work * cost <= EXHAUSTIVE_BY_DEFAULT / 4
    keys, answers, of_designs = _columns(problem), Answers(len(points)), RowCaveats()

    def task(chunk: int) -> Task:
        return partial(_solve_chunk, grouper.groups(valid[starts[chunk] : starts[chunk] + step]), seed, exact)

    def take(chunk: int, solved: pd.DataFrame) -> None:
        rows = solved["row"].to_numpy()
        for key in solved.columns.intersection(["evaluations", *keys]):
            answers.put(rows, key, solved[key])
        of_designs.add(solved, rows)

    if starts:
        of_faults = hashlib.sha256(valid.tobytes()).hexdigest()
        inputs = [problem.resolved(), points.digest(), of_faults, seed]
        collect_chunks("Optimizing", len(starts), task, take, inputs, compute)
    if len(points) > LONG_TABLE_ROWS:
        clear_memory()
    unread = np.setdiff1d(np.arange(len(points)), valid[admitted], assume_unique=True)
    reasons = [faults[row] or grouper.faults[row] for row in unread.tolist()]
    answers.put(unread, "status", pd.Series("invalid", index=unread, dtype="str"))
    answers.put(unread, "reason", pd.Series(reasons, dtype="str"))
    evaluations = int(answers.table(["evaluations"])["evaluations"].sum())
    table = answers.table(keys)
    dtypes = _DTYPES | dict.fromkeys(depth_marks.columns(problem), "boolean")
    for key in dtypes.keys() & keys:
        table[key] = table[key].astype(dtypes[key])
    table[bounds.COLUMN] = table[bounds.COLUMN].astype("str").fillna("")
    own = grouper.warnings() + idle_inputs(problem, grouper.subjects(table), varied, grouper.untried(table))
    return table, Remarks(own, grouper.cautions(), of_designs), evaluations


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
    statuses = set(table["status"].unique())
    return "feasible" if "feasible" in statuses else "optimal" if "optimal" in statuses else "infeasible"


def unread_rows(count: int, total: int) -> list[str]:
    """The warning about invalid rows, if there are any."""
    return [f"{count:,} of {total:,} rows could not be read; the column 'reason' says why."] if count else []
