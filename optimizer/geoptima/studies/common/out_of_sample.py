"""Designs chosen under uncertainty, checked on samples that the search never saw."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from geoptima.errors import InfeasibleError
from geoptima.inputs.goals import Measure, Objective
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.labels import in_sentence
from geoptima.models.batch_inputs import Batch
from geoptima.models.measures import Pricer
from geoptima.solvers.judge import violation
from geoptima.studies.common import missing
from geoptima.studies.common.designs import design_keys, design_table
from geoptima.studies.common.searching import best_design, ignoring_risk

FRESH_SAMPLES = 4096


def _fresh_samples(problem: Problem, seed: int) -> Batch:
    count = max(FRESH_SAMPLES, problem.uncertainty.search_samples)
    return problem.uncertainty.sample(count, (seed, 1), stratified=True)


def on_fresh_samples(
    problem: Problem, batch: Batch, measures: Iterable[Measure], seed: int, goals: Iterable[Objective] = ()
) -> dict[str, np.ndarray]:
    """Each statistic among `measures`, as a column named `fresh_KEY`. `goals` are a front's objectives."""
    wanted = [measure for measure in measures if measure.statistic]
    values = Pricer(problem, wanted, seed, _fresh_samples(problem, seed), goals)(batch).metrics
    return {f"fresh_{measure.key}": values[measure.name] for measure in wanted}


def compare(
    problem: Problem, chosen: Batch, measures: list[Measure], seed: int, goals: Sequence[Objective] = ()
) -> pd.DataFrame:
    """The chosen design beside the one that ignores risk, on the search's samples and on fresh ones."""
    batch, labels = chosen, ["with risk"]
    try:
        blind = best_design(ignoring_risk(problem), seed)
        batch, labels = ({path: np.append(chosen[path], blind[path]) for path in blind}, [*labels, "ignoring risk"])
    except InfeasibleError:
        pass  # the nominal inputs may break a constraint that their statistic meets
    metric = measures[0].metric
    statistics = [measure for measure in dict.fromkeys([*measures, Measure(metric, "mean")]) if measure.statistic]
    searched = Pricer(problem, statistics, seed, goals=goals)(batch).metrics
    table = design_table(problem, batch)[list(dict.fromkeys([*design_keys(problem), metric.key]))]
    table.insert(0, "chosen", labels)
    table = table.assign(**{measure.key: searched[measure.name] for measure in statistics})
    return table.assign(**on_fresh_samples(problem, batch, statistics, seed, goals))


def missing_on_fresh(problem: Problem, design: Batch, measures: Iterable[Measure], seed: int) -> Iterator[str]:
    """Warnings for the fresh samples in which the chosen design lacks the metric of a statistic, with the cause."""
    samples = _fresh_samples(problem, seed)
    for metric in dict.fromkeys(measure.metric for measure in measures if measure.statistic):
        if found := "; ".join(missing.in_samples(problem, design, metric, samples)):
            yield (
                f"When the design was checked on new random samples, some had no {in_sentence(metric.label)}, and "
                f"those count as the worst outcomes: {found}."
            )


def broken_on_fresh(problem: Problem, comparison: pd.DataFrame) -> Iterator[str]:
    """Warnings for constraints that held only by the luck of the search's samples."""
    for item in problem.constraints:
        if item.measure.statistic:
            fresh = comparison[f"fresh_{item.measure.key}"].to_numpy()[:1]
            if violation(item, fresh)[0]:
                yield (
                    f"The design met the constraint {item.show(problem.currency)} on the samples of the search, but "
                    f"on new random samples it is not met ({item.measure.show(fresh[0], problem.currency)}). Raise "
                    "uncertainty.search_samples."
                )
