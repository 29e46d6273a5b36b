"""What matters: spider and tornado, Sobol indices, and switching values."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InputError, listed
from geoptima.inputs.checks import check_measure
from geoptima.inputs.distributions import Distribution
from geoptima.inputs.fixed_costs import holder_of
from geoptima.inputs.goals import parse_measure
from geoptima.inputs.implied import FIELD_SIZES, implied
from geoptima.inputs.loading import Source, load
from geoptima.inputs.metrics import Metric
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import numeric_input
from geoptima.inputs.schema.kinds import Context, Number
from geoptima.inputs.schema.labels import in_sentence, label_of
from geoptima.inputs.temperature_profile import PROFILE
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate
from geoptima.models.heat.prices import built_in_prices
from geoptima.studies.common import bounds, missing
from geoptima.studies.common.designs import design_summary, price
from geoptima.studies.common.idle import Subject, idle_distributions, idle_inputs
from geoptima.studies.common.impossible_samples import refuse_impossible_middle
from geoptima.studies.common.input_spans import USUAL_SPAN, is_temperature, one_at_a_time, span_about, yardstick
from geoptima.studies.common.result import warnings_of
from geoptima.studies.common.searching import best_design, ignoring_risk, refuse_free_schedule
from geoptima.studies.evaluate import DesignResult
from geoptima.studies.sensitivity.switching_values import switching_values

_FINANCE = ("finance.discount_rate", "finance.inflation", "finance.price")
_USUAL = {
    "power": (
        *(
            "resource.temperature",
            "resource.flow_per_well",
            "resource.decline",
            "site.wet_bulb",
            "site.air_temperature",
        ),
        *FIELD_SIZES,
        *("resource.gradient", "resource.fracture_area", "resource.impedance", "costs.scale.stimulation"),
        "plant.availability",
        *("costs.scale.plant", "costs.scale.drilling", "costs.scale.om", *_FINANCE),
    ),
    "sanyal": (
        *("costs.scale.om", "costs.scale.capital", "finance.interest_rate", "finance.inflation"),
        *("resource.well_output", "costs.scale.drilling", "resource.decline", "finance.price"),
    ),
    "heat": (
        *("resource.temperature", "resource.productivity", "resource.injectivity", "resource.thickness"),
        *("resource.permeability", "resource.transmissivity", "network.demand", "finance.fuel_price"),
        *("costs.scale.drilling", "costs.scale.plant", "costs.scale.om", "finance.electricity_price", *_FINANCE),
    ),
}
_SPAN = Number("", "%", 0.001, 0.99)
_SPIDER_POINTS = 21


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SensitivityResult(DesignResult):
    """How one metric of a design moves with the inputs."""

    study = "sensitivity"
    sensitivity: pd.DataFrame
    """One row per input, widest swing first: the tornado, and Sobol indices with 95 % half-widths."""
    spider: pd.DataFrame
    switching: pd.DataFrame
    _metric: Metric

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"sensitivity": self.sensitivity, "spider": self.spider, "switching": self.switching}

    def _summary(self) -> dict[str, Any]:
        own = {"metric": self._metric.key, "sensitivity": self.sensitivity, "switching": self.switching}
        return design_summary(self.problem, self._priced) | own


def sobol_indices(function: Callable[[Array], Array], inputs: int, samples: int, seed: int) -> pd.DataFrame | None:
    """Indices of a function on the unit cube (one row per input); None if it is constant or not finite."""
    from SALib.analyze.sobol import analyze
    from SALib.sample.sobol import sample

    cube = {"num_vars": inputs, "names": [f"x{at}" for at in range(inputs)], "bounds": [[0, 1]] * inputs}
    outcomes = function(sample(cube, samples, calc_second_order=False, seed=seed).T)
    if not np.isfinite(outcomes).all() or np.ptp(outcomes) == 0:
        return None
    found = analyze(cube, outcomes, calc_second_order=False, seed=seed + 1)  # SALib takes a seed of 0 for none
    names = {"sobol_first": "S1", "sobol_first_error": "S1_conf", "sobol_total": "ST", "sobol_total_error": "ST_conf"}
    return pd.DataFrame({name: found[key] for name, key in names.items()})


def _can_move(problem: Problem, path: str) -> bool:
    return problem[path] is not None and bool(problem[path] or is_temperature(problem, path))


def _spreads(problem: Problem, paths: Sequence[str] | None, span: float) -> dict[str, Distribution]:
    """Each input's own distribution, or else a uniform one over the span."""
    given = problem.uncertainty.distributions
    usual = [path for path in _USUAL[problem.model] if _can_move(problem, path) and problem.applies(path)]
    if problem.values.get(PROFILE) and problem.applies(PROFILE):
        usual.insert(0, "resource.profile_scale")
    spreads = {}
    for asked in [paths] if isinstance(paths, str) else paths or list(given) or usual:
        path = asked if asked in given else holder_of(problem, asked)
        number = numeric_input(problem.model, path)
        if path in given:
            problem.uncertainty.require_sound()
        if path.startswith("design."):
            raise InputError(f"--input {path}: this is a decision; use sweep to vary it")
        if problem[path] is None or not (_can_move(problem, path) or path in given):
            raise InputError(f"{path} has no value to vary about; give it one other than zero in the problem")
        spreads[path] = given.get(path) or Distribution("uniform", span_about(problem, path, span), number)
    return spreads


def _swings(table: pd.DataFrame, at_base: float) -> Array:
    """Return the range of the metric over each input's ends, and its base value where that lies between them.

    An input that hurts at both ends thus counts by the harm. One that leaves the metric without a value counts most.
    """
    base_counts = table["base"].between(table["low"], table["high"]) & np.isfinite(at_base)
    results = np.array([table["at_low"], np.where(base_counts, at_base, table["at_low"]), table["at_high"]])
    known = np.isfinite(results)
    return np.where(known.all(axis=0), np.ptp(np.where(known, results, 0), axis=0), np.inf)


def _ends_without_value(problem: Problem, design: Batch, metric: Metric, table: pd.DataFrame) -> Iterator[str]:
    """Yield a warning for each cause that leaves the metric without a value at an end of some inputs of the tornado."""
    inputs_by_cause: dict[str, list[str]] = {}
    for row in table.itertuples():
        ends = [end for end, result in ((row.low, row.at_low), (row.high, row.at_high)) if not np.isfinite(result)]
        causes = missing.causes(problem, design, metric, {row.input: np.array(ends)}) if ends else []
        for cause in dict.fromkeys(causes):
            inputs_by_cause.setdefault(cause, []).append(row.input)
    for cause, paths in inputs_by_cause.items():
        labels = listed(in_sentence(label_of(problem.model, path)) for path in paths)
        yield (
            f"{metric.label} has no value at one end of the range of {labels}: {cause}. Such inputs are ranked first."
        )


def sensitivity(
    problem: Source,
    *,
    inputs: Sequence[str] | None = None,
    metric: str | None = None,
    span: float | str = USUAL_SPAN,
    samples: int = 1024,
    seed: int = 0,
) -> SensitivityResult:
    """Vary inputs about the problem's design, or about its best one if decisions are free.

    The public function `geoptima.sensitivity` documents the details.
    """
    problem = load(problem)
    refuse_free_schedule(problem, "sensitivity")
    if samples not in [2**power for power in range(4, 17)]:
        raise InputError(f"--samples {samples}: give a power of two from 16 to 65536, such as 1024")
    try:
        span = _SPAN.read(span, Context())
    except InputError as error:
        raise InputError(f"--span: {error}") from None
    measure = parse_measure(metric, problem.model) if metric else problem.objective.measure
    check_measure(problem, measure)
    stated, with_our_costs = problem, problem.altered(implied(problem.values))
    problem = with_our_costs.altered(built_in_prices(stated))
    spreads, given, name = (_spreads(problem, inputs, span), problem.uncertainty.distributions, measure.metric.name)
    priced = price(with_our_costs, best_design(problem, seed))
    if spreads.keys() & given.keys():
        refuse_impossible_middle(problem, priced.batch)

    def outcome(actual: dict[str, Array]) -> Array:
        return evaluate(problem, priced.batch, [name], actual).metrics[name]

    lines = {}
    for path, spread in spreads.items():
        ends = spread.quantile(np.array([0.1, 0.9])) if path in given else spread.parameters
        line = np.linspace(ends[0], ends[1], _SPIDER_POINTS)
        lines[path] = line.round() if spread.number.integer else line
    base = np.array([problem[path] for path in lines], dtype=float)
    values = np.array(list(lines.values()))
    results = outcome(one_at_a_time(problem, list(lines), values)).reshape(values.shape)
    change = (values - base[:, None]) / np.array([yardstick(problem, path) or np.nan for path in lines])[:, None]
    spider = {
        "input": np.repeat(list(lines), _SPIDER_POINTS),
        "value": values,
        "change": change,
        measure.metric.key: results,
    }
    table = pd.DataFrame({"input": list(lines), "base": base, "low": values[:, 0], "high": values[:, -1]})
    table = table.assign(at_low=results[:, 0], at_high=results[:, -1])
    table["swing"] = _swings(table, float(outcome({})[0]))
    indices = sobol_indices(
        lambda cube: outcome(
            {path: item.quantile(row) for (path, item), row in zip(spreads.items(), cube, strict=True)}
        ),
        len(spreads),
        samples,
        seed,
    )
    remarks = (
        []
        if indices is not None
        else [
            "There are no Sobol indices, which give each input's share of the variance, because "
            f"{in_sentence(measure.metric.label)} is constant or has no value in some samples."
        ]
    )
    chosen = {path: spread.extent() for path, spread in spreads.items() if inputs or path in given}
    remarks += idle_distributions(problem, priced.batch, extents=chosen)
    remarks += idle_inputs(stated, [Subject(stated, priced.batch)], used=priced.hardware)
    remarks += _ends_without_value(problem, priced.batch, measure.metric, table)
    if problem.uncertainty.correlations:
        remarks.append("Sobol indices take the inputs as independent; your correlations are not used here.")
    return SensitivityResult(
        problem=stated,
        status="feasible",
        seed=seed,
        warnings=warnings_of(problem, remarks, bounds.of_design(problem, priced.batch), priced.notes),
        options={"inputs": list(spreads), "metric": name, "span": span, "samples": samples},
        _priced=priced,
        sensitivity=pd.concat([table, indices], axis=1).sort_values(
            "swing", ascending=False, ignore_index=True, kind="stable"
        ),
        spider=pd.DataFrame({key: np.ravel(column) for key, column in spider.items()}),
        switching=switching_values(ignoring_risk(problem), priced.batch, list(spreads), seed),
        _metric=measure.metric,
    )
