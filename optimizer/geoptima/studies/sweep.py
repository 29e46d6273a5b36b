"""The best design over a line or a grid of inputs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import pandas as pd

from geoptima.errors import InputError
from geoptima.inputs.axes import MAX_POINTS, read_axes
from geoptima.inputs.gate import without_stretching
from geoptima.inputs.loading import Source, load
from geoptima.inputs.points import Points
from geoptima.inputs.problem import Problem
from geoptima.inputs.sites.profiles import completed
from geoptima.studies.common import warning_subjects
from geoptima.studies.common.groups import Caution
from geoptima.studies.common.money_years import axis_warnings
from geoptima.studies.common.points import Remarks, answered_rows, overall_status, solve_points
from geoptima.studies.common.result import Result, warnings_of
from geoptima.studies.common.searching import refuse_free_schedule
from geoptima.studies.compute.chunks import Compute


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SweepResult(Result):
    """The best design at each point, or the reason why there is none."""

    study = "sweep"
    points: pd.DataFrame
    evaluations: int
    _remarks: Remarks

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"sweep": self.points}

    def _summary(self) -> dict[str, Any]:
        counts = {"points": len(self.points), "statuses": self.points["status"].value_counts().to_dict()}
        return {
            "objective": str(self.problem.objective),
            "vary": self.options["vary"],
            "evaluations": self.evaluations,
        } | counts


def sweep(
    problem: Source, vary: Mapping[str, str | Sequence[Any]], *, compute: Compute | None = None, seed: int = 0
) -> SweepResult:
    """Optimize the free decisions anew at every combination of one or two inputs.

    The public function `geoptima.sweep` documents the details.
    """
    problem = load(problem)
    if not isinstance(vary, Mapping):
        raise InputError("vary maps paths to values, such as {'finance.price': '60:140:9'}")
    if not 1 <= len(vary) <= 2:
        raise InputError("give one or two inputs to vary, such as --vary resource.temperature=120:300:19")
    problem, axes, notes = read_axes(problem, vary)
    problem, _ = completed(problem, axes)
    if math.prod(map(len, axes.values())) > MAX_POINTS:
        raise InputError(f"--vary: the sweep has more than the limit of {MAX_POINTS:,} points; use fewer")
    points = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    refuse_free_schedule(load(problem, without_stretching(problem, points[0])), "sweep")
    varied = {path: f"--vary {path}" for path in axes}
    table, remarks, evaluations = solve_points(
        problem, Points.of(problem.model, points), [""] * len(points), seed, compute, varied
    )
    remarks = replace(remarks, general=[*notes, *axis_warnings(list(axes)), *remarks.general])
    return _result(problem, axes, pd.concat([pd.DataFrame(points), table], axis=1), remarks, evaluations, seed)


def joined(parts: Sequence[SweepResult], axes: dict[str, list[Any]]) -> SweepResult:
    """Return the sweep over `axes` from sweeps of its parts, in order, with warnings about the whole."""
    cautions: dict[str, Caution] = {}
    caveats, start = warning_subjects.RowCaveats(), 0
    for part in parts:
        for one in part._remarks.cautions:
            whole = cautions.setdefault(one.text, Caution(one.text))
            whole.rows += [start + row for row in one.rows]
            whole.varies |= one.varies
        caveats.add_all(part._remarks.caveats, start)
        start += len(part.points)
    remarks = Remarks([text for part in parts for text in part._remarks.general], list(cautions.values()), caveats)
    points = pd.concat([part.points for part in parts], ignore_index=True).infer_objects()
    return _result(parts[0].problem, axes, points, remarks, sum(part.evaluations for part in parts), parts[0].seed)


def _result(
    problem: Problem, axes: dict[str, list[Any]], points: pd.DataFrame, remarks: Remarks, evaluations: int, seed: int
) -> SweepResult:
    subjects = warning_subjects.points(problem, points[list(axes)], answered_rows(points))
    return SweepResult(
        problem=problem,
        status=overall_status(points),
        seed=seed,
        warnings=warnings_of(problem, remarks.in_words(subjects)),
        options={"vary": axes},
        points=points,
        evaluations=evaluations,
        _remarks=remarks,
    )
