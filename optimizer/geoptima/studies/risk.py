"""Monte Carlo on one design, held fixed while the inputs vary."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.goals import Measure
from geoptima.inputs.implied import SIZING
from geoptima.inputs.loading import Source, load
from geoptima.inputs.metrics import METRICS, Metric
from geoptima.inputs.problem import Problem
from geoptima.models.evaluator import evaluate
from geoptima.models.measures import statistic
from geoptima.models.view import Batch
from geoptima.solvers.judge import violation
from geoptima.studies.chunks import Compute, run_chunks
from geoptima.studies.designs import design_summary, price
from geoptima.studies.evaluate import DesignResult, refuse_free_schedule
from geoptima.studies.result import warnings_of
from geoptima.studies.searching import best_design

MAX_SAMPLES = 1_000_000
CONVENTION = "pN is the Nth percentile: N % of outcomes lie below it, so p10 is the low value"
_SAMPLES_PER_CHUNK = 32_768
_PERCENTS = (10, 50, 90)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RiskResult(DesignResult):
    """A design's outcomes. `metrics` are its nominal values; each `_error` is one standard error."""

    study = "risk"
    samples: pd.DataFrame
    statistics: pd.DataFrame
    chance_of_loss: float | None
    chance_of_loss_error: float | None
    failed: dict[str, int]
    """Samples without any output, by cause. They stay in every statistic."""

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"samples": self.samples, "statistics": self.statistics}

    def _summary(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in ("statistics", "chance_of_loss", "chance_of_loss_error", "failed")}
        return (
            design_summary(self.problem, self._priced) | {"samples": len(self.samples), "convention": CONVENTION} | own
        )


def risk(problem: Source, *, samples: int = 10_000, compute: Compute | None = None, seed: int = 0) -> RiskResult:
    """Sample the `uncertainty:` section for the problem's design, or for its best one if decisions are free."""
    problem = load(problem)
    refuse_free_schedule(problem, "risk")
    if not problem.uncertainty.distributions:
        raise problem.document.error(
            "uncertainty", "risk needs this section; add it, or --set uncertainty.preset=stefansson"
        )
    if not 10 <= samples <= MAX_SAMPLES:
        raise InputError(f"--samples {samples}: give 10 to {MAX_SAMPLES:,}")
    samples, priced = int(samples), price(problem, best_design(problem, seed))
    has_price = problem.priced or "finance.price" in problem.uncertainty.distributions
    names = ["lcoe", *["npv"] * has_price, "capex", "annual_energy", *(item.metric.name for item in problem.measures)]
    if np.isfinite(priced.metrics.get("sustainable_mw", np.nan)) and SIZING & problem.uncertainty.distributions.keys():
        names.append("sustainable_capacity")
    metrics = [METRICS[name] for name in dict.fromkeys(names)]
    starts = range(0, samples, _SAMPLES_PER_CHUNK)
    tasks = [
        partial(_chunk, problem, priced.batch, metrics, min(_SAMPLES_PER_CHUNK, samples - at), (seed, 2, at))
        for at in starts
    ]
    table = run_chunks("Sampling", tasks, [problem.resolved(), priced.design, samples, seed], compute)
    failures = table.loc[table["failed"], "note"].value_counts().to_dict()
    loss = float((table["npv"] < 0).mean()) if has_price else None
    return RiskResult(
        problem=problem,
        status="feasible",
        seed=seed,
        warnings=warnings_of(problem, _remarks(problem, table, metrics), priced.notes),
        options={"samples": samples},
        _priced=priced,
        samples=table,
        statistics=pd.DataFrame(
            [_statistics(item, table[item.key].to_numpy(), priced.metrics.get(item.key)) for item in metrics]
        ),
        chance_of_loss=loss,
        chance_of_loss_error=None if loss is None else float(np.sqrt(max(loss * (1 - loss), 1 / samples) / samples)),
        failed=failures,
    )


def _chunk(problem: Problem, design: Batch, metrics: list[Metric], count: int, seed: tuple[int, ...]) -> pd.DataFrame:
    drawn = problem.uncertainty.sample(count, seed)
    result = evaluate(problem, design, [metric.name for metric in metrics], drawn)
    failed = ~(result.metrics["annual_energy"] > 0)
    texts = ["", "the plant gives no output", *result.strains]
    cause = failed.astype(np.intp)
    for at, where in enumerate(result.strains.values(), start=2):
        cause[where] = at
    outcomes = {metric.key: result.metrics[metric.name] for metric in metrics}
    return pd.DataFrame(drawn | outcomes | {"failed": failed, "note": pd.Series(texts, dtype=str).take(cause).array})


def _statistics(metric: Metric, values: Array, nominal: float | None) -> dict[str, Any]:
    count = len(values)
    ranked = np.sort(np.where(np.isnan(values), -metric.good * np.inf, values))
    with np.errstate(invalid="ignore"):  # a failed sample's infinite cost leaves no spread
        deviation = ranked.std(ddof=1)
        row = {
            "metric": metric.key,
            "nominal": nominal,
            "mean": ranked.mean(),
            "mean_error": deviation / np.sqrt(count),
            "sd": deviation,
        }
        for percent in _PERCENTS:
            share = percent / 100
            # The rank of a percentile is binomial, so its error needs no assumption about the distribution.
            ranks = count * share + np.sqrt(count * share * (1 - share)) * np.array([-2, 0, 2])
            low, middle, high = ranked[np.clip(np.ceil(ranks).astype(int) - 1, 0, count - 1)]
            row |= {f"p{percent}": middle, f"p{percent}_error": (high - low) / 4}
    return row | {"cvar10": float(statistic(Measure(metric, "cvar", 10), ranked))}


def _remarks(problem: Problem, table: pd.DataFrame, metrics: list[Metric]) -> Iterator[str]:
    def share(count: int) -> str:
        return f"{count:,} of {len(table):,} samples"

    if failed := int(table["failed"].sum()):
        yield f"{share(failed)} give no output. They stay in every statistic, with their loss and an infinite LCOE."
    for text, count in table["note"].value_counts().items():
        if text:
            yield f"In {share(count)} {text}."
    for metric in metrics:
        if missing := int(table[metric.key].isna().sum()):
            yield f"In {share(missing)} {metric.name} has no value; those count as the worst."
    for item in problem.constraints:
        if not item.measure.statistic and (
            broken := int((violation(item, table[item.measure.key].to_numpy()) > 0).sum())
        ):
            yield f"In {share(broken)} {item.show(problem.currency)} is not met."
