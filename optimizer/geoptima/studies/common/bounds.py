"""The ends of the user's ranges on which an answer lies, however it was found."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP, Decision, Space
from geoptima.inputs.units import show
from geoptima.models.batch_inputs import SCHEDULE_PATH, Batch
from geoptima.models.caveat import Caveat
from geoptima.solvers.judge import Judge
from geoptima.studies.common.designs import size_of
from geoptima.studies.common.infeasible import why_not

COLUMN = "at_bound"
_WITHIN_LIFE = (MAKEUP, "design.redrill_years")


def _ends(space: Space, batch: Batch) -> Iterator[tuple[Decision, str, Array]]:
    """Each end of a range beyond which there are other designs, and the rows that lie on it."""
    for decision in space.decisions:
        if len(decision.values) > 1 and decision.path != CYCLE and decision.path in batch:
            values = np.atleast_1d(batch[decision.path])
            open_ended = values < batch[LIFE] if decision.path in _WITHIN_LIFE else True
            yield decision, "bottom", (values == decision.values[0]) & decision.has_smaller_values & open_ended
            yield decision, "top", (values == decision.values[-1]) & open_ended


def sentence(decision: Decision, end: str) -> str:
    """That a decision is at the `top` or `bottom` of its range."""
    shown = show(decision.values[-1 if end == "top" else 0], decision.unit)
    text = f"{decision.kind.label} is at the {end} of its range ({shown})"
    if end == "top" and decision.values[-1] == getattr(decision.kind.item, "high", None):
        return f"{text}, which is the most that the model takes."
    return f"{text}; a wider {decision.path} may do better."


def of_design(problem: Problem, design: Batch) -> list[str]:
    """A sentence for each end on which one design lies."""
    return [sentence(decision, end) for decision, end, there in _ends(problem.space, design) if there[0]]


def holding(problem: Problem, design: Batch, seed: int) -> list[str]:
    """Those, and what else stands in the way of a design that no search of the grid explains."""
    found, size = of_design(problem, design), size_of(problem)
    if size is not None and len(size.values) > 1:
        value = np.ravel(design[size.path])[0]
        for word, beyond in (
            ("up", size.values[size.values > value][:1]),
            ("down", size.values[size.values < value][-1:]),
        ):
            if len(beyond) and (reason := why_not(Judge(problem, seed), {**design, size.path: beyond})[0]):
                shown = show(beyond[0], size.unit)
                found.append(f"The next size {word} ({shown}) is not feasible if all else stays the same: {reason}.")
    most = problem.values.get("site.max_wells_per_year")
    if most and SCHEDULE_PATH in design and (full := int((np.asarray(design[SCHEDULE_PATH]) >= most).sum())):
        found.append(
            f"Make-up drilling is at its yearly limit ({most}) in {show(full, 'years')} of the plan; a higher "
            "site.max_wells_per_year may do better."
        )
    return found


def of_rows(space: Space, batch: Batch, count: int) -> list[str]:
    """For each design, its ends, such as `top of design.capacity`."""
    rows: list[list[str]] = [[] for _ in range(count)]
    for decision, end, there in _ends(space, batch):
        for row in np.flatnonzero(np.broadcast_to(there, count)):
            rows[row].append(f"{end} of {decision.path}")
    return ["; ".join(row) for row in rows]


def caveats(space: Space, batch: Batch) -> list[Caveat]:
    """Return a warning for each end of a range, with the designs of a table that lie on it."""
    return [Caveat(sentence(decision, end), there) for decision, end, there in _ends(space, batch)]
