"""Rules that tie one input to another."""

from collections.abc import Iterable, Iterator

from geoptima.errors import InputError
from geoptima.inputs import finance_checks, heat_checks, network_checks, power_checks, rivals
from geoptima.inputs.currencies import how_to_work_in
from geoptima.inputs.goals import Measure
from geoptima.inputs.implied import is_finite
from geoptima.inputs.metrics import DOUBLET_ONLY, EGS_ONLY, FINITE_ONLY, NETWORK_ONLY
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.series import Series, us_cpi
from geoptima.inputs.space import LIFE

Fault = tuple[str, str]


def faults(problem: Problem) -> Iterator[Fault]:
    """What is wrong with a problem whose inputs are each valid, as (path, message)."""
    if problem.model == "power":
        yield from power_checks.faults(problem)
    yield from rivals.faults(problem.values)
    yield from network_checks.faults(problem)
    yield from _money(problem)
    yield from finance_checks.faults(problem)
    yield from _series(problem)
    if problem.model == "heat":
        yield from heat_checks.faults(problem)


def check_measure(problem: Problem, measure: Measure, varied: Iterable[str] = ()) -> None:
    """Refuse a measure that the problem has too little to compute."""
    name = measure.metric.name
    if measure.metric.needs_price and not problem.priced and "finance.price" not in varied:
        raise InputError(f"{name} needs a price; add finance.price")
    borrowed = problem["finance.equity_share"] == 0 and problem["finance.debt_cover"] is None
    if name == "irr" and borrowed and "finance.equity_share" not in varied:
        raise InputError("irr is the return on equity, and finance.equity_share is 0; use project_irr or npv")
    if measure.statistic and not problem.uncertainty.distributions:
        raise InputError(f"{measure.name} needs uncertain inputs; add an 'uncertainty:' section")
    if name in ("capex_low", "capex_high") and problem["costs.model"] != "statistical":
        raise InputError(f"{name} comes only from Stefánsson's statistical cost model; set costs.model: statistical")
    if name in FINITE_ONLY and not is_finite(problem.__getitem__):
        raise InputError(f"{name} needs a natural field with resource.finite: true")
    if name == "heat_used" and not is_finite(problem.__getitem__) and problem["resource.type"] != "egs":
        raise InputError(f"{name} needs resource.finite: true")
    if name in EGS_ONLY and problem["resource.type"] != "egs":
        raise InputError(f"{name} needs resource.type: egs")
    if name in ("potential", "power_density"):
        raise InputError(
            f"{name} counts the capacity at the start, so it would favour a plant whose rock cools at once; use "
            "footprint, with lcoe or annual_energy"
        )
    if name in NETWORK_ONLY and problem.values.get("network.demand") is None:
        raise InputError(f"{name} needs a heat network; add network.demand")
    if name in DOUBLET_ONLY and problem.values.get("production.series") is not None:
        raise InputError(f"{name} comes from the built-in doublet; remove production.series")


def cautions(problem: Problem) -> Iterator[str]:
    """Yield warnings about inputs that are valid together, but may not do what their writer thinks."""
    yield from problem.document.notes
    yield from finance_checks.cautions(problem)
    for value in problem.values.values():
        if isinstance(value, Series):
            yield from value.notes
    for measure in problem.measures:
        if measure.statistic == "p" and ((measure.percent or 50) - 50) * measure.metric.good > 0:
            yield (
                f"{measure.name} is the favourable side of the distribution, because {measure.percent} % of outcomes "
                f"lie below it. For the downside use p{100 - (measure.percent or 0)}({measure.metric.name})."
            )


def _money(problem: Problem) -> Iterator[Fault]:
    rate = problem["exchange_rate"]
    built_in = problem.model != "heat" or heat_checks.uses_built_in_costs(problem)
    if problem.currency == "USD" and rate not in (None, 1):
        yield (
            "exchange_rate",
            "the currency is USD, so nothing is converted; remove this rate, or name your currency. "
            f"{how_to_work_in('EUR')}",
        )
    if problem.currency != "USD" and rate is None and built_in:
        yield "currency", f"built-in costs are in USD; add exchange_rate. {how_to_work_in(problem.currency)}"
    if (problem["finance.feed_in_price"] is None) != (problem["finance.feed_in_years"] == 0):
        if problem["finance.feed_in_price"] is None:
            yield "finance.feed_in_years", "a feed-in period needs finance.feed_in_price; add it"
        elif "finance.feed_in_years" not in problem.given:
            yield "finance.feed_in_price", "a feed-in price needs finance.feed_in_years; add it"
    index, last = problem["costs.price_index"], us_cpi().first_year + len(us_cpi()) - 1
    if index is not None and index.first_year > last:
        yield (
            "costs.price_index",
            f"your price index must start by {last}, so that it overlaps the built-in US consumer price index; add "
            "earlier years",
        )


def _series(problem: Problem) -> Iterator[Fault]:
    life = problem[LIFE].values[-1]
    for path in ("finance.price_series", "production.series", "resource.temperature_series"):
        series = problem.values.get(path)
        if series is not None and not series.dated and len(series) < life:
            yield (
                path,
                f"{series.origin or 'the series'} ends after year {len(series)}, so year {len(series) + 1} is "
                f"missing for a life of {life} years; extend it or shorten {LIFE}",
            )
