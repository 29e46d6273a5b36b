"""Metrics and their statistics over the uncertain inputs, from the one evaluator."""

from collections.abc import Iterable

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.goals import Measure
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import BLOCK, Evaluation, evaluate


def tail_mean(values: Array, share: float, weights: Array | None = None) -> Array:
    """Return the mean of the lowest fraction `share` of outcomes on the last axis: CVaR where more is better."""
    order = np.argsort(values, axis=-1)
    chances = np.full(values.shape[-1], 1 / values.shape[-1]) if weights is None else weights[order]
    inside = np.clip(share - (np.cumsum(chances, axis=-1) - chances), 0, chances)
    ranked = np.where(inside > 1e-12, np.take_along_axis(values, order, axis=-1), 0.0)
    return np.asarray((ranked * inside).sum(axis=-1) / share)


def statistic(measure: Measure, outcomes: Array) -> Array:
    """Return a measure's mean, CVaR or percentile of outcomes on the last axis. NaN counts as the worst outcome."""
    good = measure.metric.good
    outcomes = np.where(np.isnan(outcomes), -good * np.inf, outcomes)
    with np.errstate(invalid="ignore"):  # infinities of both signs have no mean
        if measure.percent is None:
            return np.asarray(outcomes.mean(axis=-1))
        if measure.statistic == "cvar":
            return good * tail_mean(good * outcomes, measure.percent / 100)
    return np.asarray(np.quantile(outcomes, measure.percent / 100, axis=-1, method="inverted_cdf"))


class Pricer:
    """Evaluates metrics, and their statistics over the uncertain inputs, with the same samples for every design."""

    def __init__(self, problem: Problem, measures: Iterable[Measure], seed: int, samples: Batch | None = None) -> None:
        self.problem = problem
        distinct = dict.fromkeys(measures)
        self.plain = [measure.name for measure in distinct if not measure.statistic]
        self.statistics = [measure for measure in distinct if measure.statistic]
        uncertainty = problem.uncertainty
        if self.statistics and samples is None:
            samples = uncertainty.sample(uncertainty.search_samples, seed, stratified=True)
        self.samples = samples if samples and self.statistics else {}
        self.cost = max(map(len, self.samples.values()), default=1)
        """Evaluations per design."""

    def outcomes(self, batch: Batch, names: Iterable[str]) -> dict[str, Array]:
        """Return the named metrics, each with one row per design and one column per sample."""
        count = max((len(values) for values in batch.values() if np.ndim(values)), default=1)
        designs = {path: np.repeat(v, self.cost, axis=0) if np.ndim(v) else v for path, v in batch.items()}
        actual = {path: np.tile(values, count) for path, values in self.samples.items()}
        metrics = evaluate(self.problem, designs, names, actual).metrics
        return {name: values.reshape(count, -1) for name, values in metrics.items()}

    def __call__(self, batch: Batch) -> Evaluation:
        """Return each design's measures. The statistics of an infeasible design are NaN."""
        result = evaluate(self.problem, batch, self.plain)
        if not self.statistics:
            return result
        result.metrics.update({measure.name: np.full(len(result.excess), np.nan) for measure in self.statistics})
        valid, step = np.flatnonzero(result.excess == 0), max(BLOCK // self.cost, 1)
        for start in range(0, len(valid), step):
            rows = valid[start : start + step]
            designs = {path: values[rows] if np.ndim(values) else values for path, values in batch.items()}
            outcomes = self.outcomes(designs, {item.metric.name for item in self.statistics})
            for measure in self.statistics:
                result.metrics[measure.name][rows] = statistic(measure, outcomes[measure.metric.name])
        return result
