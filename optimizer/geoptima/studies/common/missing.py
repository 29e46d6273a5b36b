"""Why a metric has no value, in a design or in some of its samples."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from geoptima.inputs.metrics import Metric
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate, shared_reasons
from geoptima.models.measures import is_missing

NO_OUTPUT = "the plant gives no output"
_NO_RETURN = "no discount rate makes NPV zero, or the owners never have money at stake, or they lose an early gain"
_UNDEFINED = {
    "irr": _NO_RETURN,
    "project_irr": "no discount rate makes the project's NPV zero",
    "payback": "the project never pays the owners back",
    "breakeven_price": "no energy is sold at the market price",
    "min_dscr": "there is no loan to serve",
}


def why_undefined(metric: Metric) -> str:
    """Return why a metric can lack a finite value in a design that meets the model's limits."""
    usual = NO_OUTPUT if metric.name.startswith("lcoe") else "the model does not define it for these inputs"
    return _UNDEFINED.get(metric.name, usual)


def causes(problem: Problem, design: Batch, metric: Metric, actual: Batch) -> list[str]:
    """Return, for each row of `actual`, why a metric that has no finite value there has none."""
    return [text or why_undefined(metric) for text in shared_reasons(problem, design, actual)]


def in_samples(problem: Problem, design: Batch, metric: Metric, samples: Batch) -> Iterator[str]:
    """Yield a phrase for each cause that leaves one design without a metric in some samples, the commonest first."""
    values = evaluate(problem, design, [metric.name], samples).metrics[metric.name]
    rows = np.flatnonzero(is_missing(metric, values))
    if not len(rows):
        return
    lacking = {path: drawn[rows] for path, drawn in samples.items()}
    for cause, count in Counter(causes(problem, design, metric, lacking)).most_common():
        yield f"in {count:,} of {len(values):,} samples {cause}"
