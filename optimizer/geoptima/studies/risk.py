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
from geoptima.inputs.schema.labels import in_sentence
from geoptima.models import default_risks
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import Evaluation, case_of, evaluate, shared_reasons
from geoptima.models.measures import is_missing, statistic
from geoptima.solvers.judge import violation
from geoptima.studies.common import bounds, missing
from geoptima.studies.common.designs import design_summary, price
from geoptima.studies.common.idle import Subject, idle_distributions, idle_inputs
from geoptima.studies.common.impossible_samples import refuse_impossible_middle
from geoptima.studies.common.result import warnings_of
from geoptima.studies.common.searching import best_design, refuse_free_schedule
from geoptima.studies.compute.chunks import Compute, run_chunks
from geoptima.studies.evaluate import DesignResult

MAX_SAMPLES = 1_000_000
CONVENTION = "pN is the Nth percentile: N % of outcomes lie below it, so p10 is the low value"
_SAMPLES_PER_CHUNK = 32_768
_PERCENTS = (10, 50, 90)
DRY = "exploration finds no usable field"
_LEADING = ("npv", "lcoe_per_mwh")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RiskResult(DesignResult):
    """A design's outcomes. `metrics` are its nominal values; each `_error` is one standard error."""

    study = "risk"
    samples: pd.DataFrame
    statistics: pd.DataFrame
    chance_of_loss: float | None
    chance_of_loss_error: float | None
    failed: dict[str, int]
    """Samples without any output, or beyond a limit of the model, by cause. They stay in every statistic."""
    sources: pd.DataFrame
    """The outcome as each source of doubt is added: `own_inputs`, then `model_error`, then `exploration`."""
    if_proven: pd.DataFrame
    """`statistics` as they are once exploration has proven the field; empty where it cannot fail."""
    built_in_share: float | None
    """The share of the nominal capital cost whose error is sampled."""
    _proven: pd.DataFrame

    @property
    def _unpriced(self) -> dict[str, int]:
        """The samples of a proven field that break a limit of the model, and so have no result, by cause."""
        return dict(self._proven.loc[_is_unpriced(self._proven), "note"].value_counts())

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        more = {"if_proven": self.if_proven} if len(self.if_proven) else {}
        return {"samples": self.samples, "statistics": self.statistics, "sources": self.sources} | more

    def _summary(self) -> dict[str, Any]:
        names = ("statistics", "chance_of_loss", "chance_of_loss_error", "failed")
        own = {name: getattr(self, name) for name in (*names, "sources", "if_proven", "built_in_share")}
        return (
            design_summary(self.problem, self._priced) | {"samples": len(self.samples), "convention": CONVENTION} | own
        )


def risk(problem: Source, *, samples: int = 10_000, compute: Compute | None = None, seed: int = 0) -> RiskResult:
    """Sample the outcomes of the problem's design, or of its best one if decisions are free.

    The public function `geoptima.risk` documents the details.
    """
    problem = load(problem)
    refuse_free_schedule(problem, "risk")
    problem.uncertainty.require_sound()
    in_error, can_fail = default_risks.in_error(problem), default_risks.can_fail(problem)
    if not (problem.uncertainty.distributions or in_error or can_fail):
        raise problem.document.error(
            "uncertainty", "risk needs this section; add it, or --set uncertainty.preset=stefansson"
        )
    if not 10 <= samples <= MAX_SAMPLES:
        raise InputError(f"--samples {samples}: give 10 to {MAX_SAMPLES:,}")
    samples, priced = int(samples), price(problem, best_design(problem, seed))
    refuse_impossible_middle(problem, priced.batch)
    has_price = problem.priced or "finance.price" in problem.uncertainty.distributions
    names = ["lcoe", *["npv"] * has_price, "capex", "annual_energy", *(item.metric.name for item in problem.measures)]
    if np.isfinite(priced.metrics.get("sustainable_mw", np.nan)) and SIZING & problem.uncertainty.distributions.keys():
        names.append("sustainable_capacity")
    if "heat_potential_mw" in priced.metrics:
        names += ["heat_potential", *["geothermal_share"] * ("geothermal_share" in priced.metrics)]
    metrics = [METRICS[name] for name in dict.fromkeys(names)]
    starts = range(0, samples, _SAMPLES_PER_CHUNK)
    tasks = [
        partial(_chunk, problem, priced.batch, metrics, min(_SAMPLES_PER_CHUNK, samples - at), (seed, 2, at))
        for at in starts
    ]
    proven = run_chunks("Sampling", tasks, [problem.resolved(), priced.design, samples, seed], compute)
    proven = _with_broken_limits(problem, priced.batch, proven)
    table = _with_failures(proven, metrics) if can_fail else proven
    layers = {"own_inputs": proven}
    if in_error:
        own = {key: proven[f"{key}_own_inputs"] for key in _LEADING if key in proven}
        layers = {"own_inputs": pd.DataFrame(own), "model_error": proven}
    layers |= {"exploration": table} if can_fail else {}
    sources = pd.DataFrame([{"source": name} | _outline(outcomes) for name, outcomes in layers.items()])

    def described(outcomes: pd.DataFrame) -> pd.DataFrame:
        rows = [_statistics(item, outcomes[item.key].to_numpy(), priced.metrics.get(item.key)) for item in metrics]
        return pd.DataFrame(rows)

    loss, error = _chance_of_loss(table) if has_price else (None, None)
    drawn = {
        path: tuple(np.quantile(proven[path], [0, 0.5, 1], method="lower"))
        for path in problem.uncertainty.distributions
    }
    idle = idle_distributions(problem, priced.batch, [metric.name for metric in metrics], drawn)
    idle += idle_inputs(problem, [Subject(problem, priced.batch)], used=priced.hardware)
    remarks = [*idle, *_remarks(problem, proven, metrics), *_assumptions(problem)]
    return RiskResult(
        problem=problem,
        status="feasible",
        seed=seed,
        warnings=warnings_of(problem, remarks, bounds.of_design(problem, priced.batch), priced.notes),
        options={"samples": samples},
        _priced=priced,
        samples=table,
        statistics=described(table),
        chance_of_loss=loss,
        chance_of_loss_error=error,
        failed=table.loc[table["failed"], "note"].value_counts().to_dict(),
        sources=sources,
        if_proven=described(proven) if can_fail else pd.DataFrame(),
        built_in_share=_share_of_capital(priced.metrics, in_error) if in_error else None,
        _proven=proven,
    )


def _chunk(problem: Problem, design: Batch, metrics: list[Metric], count: int, seed: tuple[int, ...]) -> pd.DataFrame:
    """Outcomes on a field that proves usable. Each source of doubt has random numbers of its own."""
    drawn = problem.uncertainty.sample(count, seed)
    actual: Batch = drawn
    more: dict[str, Any] = {}
    if categories := default_risks.in_error(problem):
        factor = np.random.default_rng((*seed, 1)).lognormal(0, default_risks.COST_ERROR, count)
        actual = default_risks.with_cost_error(problem, drawn, categories, factor)
        leading = [metric for metric in metrics if metric.key in _LEADING]
        own = evaluate(problem, design, [metric.name for metric in leading], drawn).metrics
        more = {"cost_error": factor} | {f"{metric.key}_own_inputs": own[metric.name] for metric in leading}
    if default_risks.can_fail(problem):
        success = drawn.get(default_risks.SUCCESS, problem[default_risks.SUCCESS])
        lost = default_risks.lost_if_dry(problem, design, actual)
        more |= {
            "dry": np.random.default_rng((*seed, 2)).random(count) >= success,
            "capex_if_dry": lost,
            "npv_if_dry": -lost
            * default_risks.paid_by_owners(case_of(problem, design).terms, problem["finance.delay_years"], 1),
        }
    result = evaluate(problem, design, [metric.name for metric in metrics], actual)
    failed = ~(result.metrics["annual_energy"] > 0)
    texts, cause = _notes(result, failed)
    outcomes = {metric.key: result.metrics[metric.name] for metric in metrics}
    columns = drawn | outcomes | {"failed": failed, "note": cause} | more
    table = pd.DataFrame({key: np.broadcast_to(values, count) for key, values in columns.items()})
    return table.assign(note=pd.Series(texts, dtype=str).take(table["note"].to_numpy()).array)


def _notes(result: Evaluation, failed: Array) -> tuple[list[str], Array]:
    """Return the texts that the samples' notes can have, and the index of each sample's.

    A failed sample may be out of range in several ways. Its cause is the way in which most other samples fail too.
    """
    texts, note = ["", missing.NO_OUTPUT, *result.out_of_range], failed.astype(np.intp)
    ways = {at: where for at, where in enumerate(result.out_of_range.values(), start=2) if where.any()}
    for at, where in ways.items():
        note[where] = at
    without_output = failed & (result.excess == 0)
    for at in sorted(ways, key=lambda at: without_output[ways[at]].mean()):
        note[ways[at] & failed] = at
    return texts, note


def _is_unpriced(samples: pd.DataFrame) -> Array:
    """Return which samples of a proven field break a limit of the model, and so have no metric at all."""
    return samples["annual_energy_mwh"].isna().to_numpy()


def _with_broken_limits(problem: Problem, design: Batch, samples: pd.DataFrame) -> pd.DataFrame:
    """The samples, with the limit of the model that it breaks as the note of each that could not be priced."""
    unpriced = _is_unpriced(samples)
    if not unpriced.any():
        return samples
    drawn = {path: samples[path].to_numpy()[unpriced] for path in problem.uncertainty.distributions}
    notes = samples["note"].copy()
    limits = np.broadcast_to(np.array(shared_reasons(problem, design, drawn), dtype=object), unpriced.sum())
    notes[unpriced] = [text or "the model has no result for these inputs" for text in limits]
    return samples.assign(note=notes)


def _with_failures(proven: pd.DataFrame, metrics: list[Metric]) -> pd.DataFrame:
    """The samples, with nothing built and the exploration lost in those that are dry."""
    # The resource estimate is that of a field that proves, as resource engineers quote it.
    estimates = ("sustainable_mw", "heat_potential_mw")
    instead = {metric.key: np.nan for metric in metrics if metric.key not in estimates} | {
        "npv": proven["npv_if_dry"],
        "capex": proven["capex_if_dry"],
        "lcoe_per_mwh": np.inf,
        "annual_energy_mwh": 0.0,
        "failed": True,
        "note": DRY,
    }
    kept = {f"{key}_if_proven": proven[key] for key in _LEADING if key in proven}
    changed = {key: proven[key].mask(proven["dry"], value) for key, value in instead.items() if key in proven}
    return proven.drop(columns=["npv_if_dry", "capex_if_dry"]).assign(**changed, **kept)


def _chance_of_loss(outcomes: pd.DataFrame) -> tuple[float, float]:
    """Return the share of samples whose NPV is negative or missing, and its standard error."""
    loss, count = float((~(outcomes["npv"] >= 0)).mean()), len(outcomes)
    return loss, float(np.sqrt(max(loss * (1 - loss), 1 / count) / count))


def _outline(outcomes: pd.DataFrame) -> dict[str, Any]:
    """The statistics of NPV with the chance of a loss, or without a price those of LCOE."""
    metric = METRICS["npv" if "npv" in outcomes else "lcoe"]
    row = _statistics(metric, outcomes[metric.key].to_numpy(), None)
    del row["nominal"]
    if "npv" in outcomes:
        row["chance_of_loss"], row["chance_of_loss_error"] = _chance_of_loss(outcomes)
    return row


def _share_of_capital(metrics: dict[str, float], categories: list[str]) -> float:
    direct = metrics["capex"] - metrics.get("capex_owner", 0.0) - metrics["capex_contingency"]
    return sum(metrics[f"capex_{name}"] for name in categories) / direct if direct else 0.0


def _assumptions(problem: Problem) -> Iterator[str]:
    """What the answer rests on, or leaves out, without the user having said so."""
    if default_risks.can_fail(problem) and default_risks.SUCCESS not in {
        *problem.given,
        *problem.uncertainty.distributions,
    }:
        if_proven = "set it to 100 %" if problem.model == "heat" else "set resource.field: known"
        yield (
            f"We assumed a {problem[default_risks.SUCCESS] * 100:g} % chance that exploration finds a usable field. "
            f"Give {default_risks.SUCCESS}, or {if_proven} if wells have proven the field."
        )
    if default_risks.built_in(problem) and not default_risks.in_error(problem):
        yield "The built-in costs are taken as exact, which understates the risk; set costs.model_error: true."
    if not problem.uncertainty.distributions:
        yield "The resource and the price are taken as certain; an 'uncertainty:' section gives them distributions."


def _statistics(metric: Metric, values: Array, nominal: float | None) -> dict[str, Any]:
    count = len(values)
    ranked = np.sort(np.where(np.isnan(values), -metric.good * np.inf, values))
    with np.errstate(invalid="ignore"):  # a failed sample's infinite cost leaves no spread
        deviation = ranked.std(ddof=1)
        row = {
            "metric": metric.key,
            "nominal": nominal,
            "mean": float(statistic(Measure(metric, "mean"), ranked)),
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

    unpriced = _is_unpriced(table)
    for text, count in table.loc[unpriced, "note"].value_counts().items():
        yield f"In {share(count)} {text}. They have no result, so they count as losses and as the worst outcomes."
    priced = table[~unpriced]
    if failed := int(priced["failed"].sum()):
        yield f"{share(failed)} give no output. They stay in every statistic, with their loss and an infinite LCOE."
    for text, count in priced["note"].value_counts().items():
        if text:
            yield f"In {share(count)} {text}."
    for metric in metrics:
        lacking = is_missing(metric, priced[metric.key].to_numpy())
        cause = missing.why_undefined(metric)
        if lacking.any() and cause != missing.NO_OUTPUT:  # the samples without output are counted above
            yield (
                f"In {share(int(lacking.sum()))} {in_sentence(metric.label)} has no value ({cause}). Those count as "
                "the worst outcomes."
            )
    for item in problem.constraints:
        if not item.measure.statistic and (
            broken := int((violation(item, table[item.measure.key].to_numpy()) > 0).sum())
        ):
            yield f"In {share(broken)} the constraint {item.show(problem.currency)} is not met."
