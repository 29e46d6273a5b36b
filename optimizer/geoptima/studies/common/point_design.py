"""One row of a study's table as a design in full."""

import pandas as pd

from geoptima.inputs.problem import Problem
from geoptima.studies.common.designs import Priced, price
from geoptima.studies.common.groups import Grouper, Overrides


def price_point(problem: Problem, inputs: Overrides, row: pd.Series) -> Priced:
    """Break down the design in a `row` of a result's table, at the site or point that sets these `inputs`."""
    grouper = Grouper(problem, [inputs])
    grouper.groups([0])
    (subject,) = grouper.subjects(pd.DataFrame([row.to_dict()]))
    return price(subject.problem, subject.designs)
