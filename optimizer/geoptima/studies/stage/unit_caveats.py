"""The model's warnings about the units that a staging policy builds."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.problem import Problem
from geoptima.models.evaluator import caveats
from geoptima.studies.common import warning_subjects
from geoptima.studies.stage.staged_npv import Steps

if TYPE_CHECKING:
    from geoptima.solvers.algebraic.stage import Plan


def of_policy(problem: Problem, steps: Steps, plans: list["Plan"], sizes: Array) -> list[str]:
    """Return the warnings about each unit on the fields where it is built, beside the units that come before it.

    `problem` is that of a single unit, and `plans` and `sizes` have an entry for each scenario.
    """
    built = [
        (size_mw, sum(plan.units[:step]), unit_mw)
        for plan, size_mw in zip(plans, sizes, strict=True)
        for step, unit_mw in enumerate(plan.units)
    ]
    if not built:
        return []
    field_mw, before_mw, unit_mw = np.array(built, dtype=float).T
    batch = steps.design | {"design.capacity": unit_mw, "finance.grant": problem["finance.grant"] * (before_mw == 0)}
    actual = {"resource.other_flow": problem["resource.other_flow"] + before_mw * steps.flow_per_mw}
    if steps.finite:
        actual["resource.sustainable_power"] = field_mw
    table = pd.DataFrame(warning_subjects.as_columns(caveats(problem, batch, actual), len(built)))
    return warning_subjects.with_subjects(table, warning_subjects.units(unit_mw, field_mw if steps.finite else None))
