"""Rows of a study's table as designs that the evaluator can price again."""

import pandas as pd

from geoptima.inputs.points import Overrides
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.studies.common.designs import Priced, price
from geoptima.studies.common.groups import Grouper

_DELAY = "finance.delay_years"


def price_point(problem: Problem, inputs: Overrides, row: pd.Series) -> Priced:
    """Break down the design in a `row` of a result's table, at the site or point that sets these `inputs`."""
    grouper = Grouper(problem, [inputs])
    grouper.groups([0])
    (subject,) = grouper.subjects(pd.DataFrame([row.to_dict()]))
    return price(subject.problem, subject.designs)


def planned_batches(problem: Problem, inputs: list[Overrides], plan: pd.DataFrame) -> list[tuple[Problem, Batch]]:
    """Return the designs of a portfolio's `plan` as batches, with their start years. `inputs` are its rows' own."""
    grouper, plan = Grouper(problem, inputs), plan.reset_index(drop=True)
    grouper.groups(range(len(inputs)))
    delays = plan["start_year"].to_numpy(dtype=float) - 1
    return [
        (group.problem.altered({_DELAY: int(delays[group.rows[0]])}), batch | {_DELAY: delays[group.rows]})
        for group, batch in grouper.designs(plan)
    ]
