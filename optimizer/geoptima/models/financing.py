"""From the `finance` inputs of a batch to its financial terms."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.terms import Terms
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE
from geoptima.inputs.timeline import first_operating_year, year_zero
from geoptima.models.batch_inputs import Batch, BatchInputs, Limit

_DERIVED = ("horizon", "lead_years", "losses", "depreciation_method", "limit_relief")


def terms_of(inputs: BatchInputs, horizon: int) -> Terms:
    """The terms over `horizon` years of operation."""
    given = {item.name: inputs[f"finance.{item.name}"] for item in fields(Terms) if item.name not in _DERIVED}
    if given["price"] is None and inputs["finance.price_series"] is not None:
        given["price"] = _prices(inputs, horizon)
    given["construction_years"] = int(given["construction_years"])
    for name in ("price_escalation", "production_credit_escalation"):
        given[name] = inputs.get(f"finance.{name}", given["inflation"])
    for name in ("feed_in_price", "insurance"):
        given[name] = inputs.get(f"finance.{name}", 0.0)
    if inputs["finance.feed_in_price"] is None:
        given["feed_in_years"] = 0
    kept_losses = "carried" if inputs["finance.carry_losses"] else "lost"
    return Terms(
        horizon,
        lead_years=year_zero(inputs.__getitem__) - inputs["price_year"],
        losses="refunded" if inputs["finance.refund_losses"] else kept_losses,
        depreciation_method=inputs["finance.depreciation"],
        **given,
    )


def _prices(inputs: BatchInputs, horizon: int) -> Array:
    """The series in each year of operation. `limits` rules out the rows that would run off its ends."""
    series = inputs["finance.price_series"]
    skipped = first_operating_year(inputs.__getitem__) - series.first_year if series.dated else 0
    rows = np.arange(horizon)[:, None] + np.rint(skipped).astype(np.intp)
    return np.asarray(np.take(series.columns["price"], rows, mode="clip"))


def require_prices(problem: Problem, batch: Batch) -> None:
    """Refuse late starts that the prices do not reach, where dropping them would pass for a verdict on them."""
    inputs, series = BatchInputs(problem, 1, batch), problem["finance.price_series"]
    if series is None or not series.dated:
        return
    end = int(np.max(first_operating_year(inputs.__getitem__) + inputs[LIFE], initial=0)) - 1
    if end >= series.first_year + len(series):
        raise problem.document.error(
            "finance.price_series",
            f"ends in {series.first_year + len(series) - 1}, but a later start runs until {end}; add the missing years",
        )


def limits(inputs: BatchInputs, life: Value) -> Iterator[Limit]:
    """Every year of operation needs a price."""
    series = inputs["finance.price_series"]
    if series is None:
        return
    if not series.dated:
        text = "a plant life of {value} outlasts the yearly sale prices, which cover {bound} (finance.price_series)"
        yield Limit(text, "years", life, 1, len(series))
        return
    early = series.first_year - first_operating_year(inputs.__getitem__)
    first, last = series.first_year, series.first_year + len(series) - 1
    text = f"the plant starts {{value}} before the yearly sale prices do, in {first} (finance.price_series)"
    yield Limit(text, "years", early, 1, 0)
    text = f"the plant runs {{value}} past the end of the yearly sale prices, in {last} (finance.price_series)"
    yield Limit(text, "years", life - early - len(series), 1, 0)
