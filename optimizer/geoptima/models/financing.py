"""From the `finance` inputs of a batch to its financial terms."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.terms import Terms, geared_rate
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE
from geoptima.inputs.timeline import first_operating_year, year_zero
from geoptima.models.view import Batch, Limit, View

_DERIVED = ("horizon", "lead_years", "losses", "depreciation_method")


def terms_of(view: View, horizon: int) -> Terms:
    """The terms over `horizon` years of operation."""
    given = {item.name: view[f"finance.{item.name}"] for item in fields(Terms) if item.name not in _DERIVED}
    if given["price"] is None and view["finance.price_series"] is not None:
        given["price"] = _prices(view, horizon)
    given["construction_years"] = int(given["construction_years"])
    for name in ("price_escalation", "production_credit_escalation"):
        given[name] = view.get(f"finance.{name}", given["inflation"])
    for name in ("feed_in_price", "insurance"):
        given[name] = view.get(f"finance.{name}", 0.0)
    if view["finance.feed_in_price"] is None:
        given["feed_in_years"] = 0
    if given["equity_rate"] is None and given["gearing_premium"] and "finance.loan_rate" in view.actual:
        # Owners ask no less because the loan turned out dearer.
        planned = view.planned("finance.loan_rate")
        given["equity_rate"] = geared_rate(given["discount_rate"], given["equity_share"], planned)
    return Terms(
        horizon,
        lead_years=year_zero(view.__getitem__) - view["price_year"],
        losses="refunded" if view["finance.refund_losses"] else "carried" if view["finance.carry_losses"] else "lost",
        depreciation_method=view["finance.depreciation"],
        **given,
    )


def _prices(view: View, horizon: int) -> Array:
    """The series in each year of operation. `limits` rules out the rows that would run off its ends."""
    series = view["finance.price_series"]
    skipped = first_operating_year(view.__getitem__) - series.first_year if series.dated else 0
    rows = np.arange(horizon)[:, None] + np.rint(skipped).astype(np.intp)
    return np.asarray(np.take(series.columns["price"], rows, mode="clip"))


def require_prices(problem: Problem, batch: Batch) -> None:
    """Refuse late starts that the prices do not reach, where dropping them would pass for a verdict on them."""
    view, series = View(problem, 1, batch), problem["finance.price_series"]
    if series is None or not series.dated:
        return
    end = int(np.max(first_operating_year(view.__getitem__) + view[LIFE], initial=0)) - 1
    if end >= series.first_year + len(series):
        raise problem.document.error(
            "finance.price_series",
            f"ends in {series.first_year + len(series) - 1}, but a later start runs until {end}; add the missing years",
        )


def limits(view: View, life: Value) -> Iterator[Limit]:
    """Every year of operation needs a price."""
    series = view["finance.price_series"]
    if series is None:
        return
    if not series.dated:
        yield Limit("a life of {value} outlasts finance.price_series ({bound})", "years", life, 1, len(series))
        return
    early = series.first_year - first_operating_year(view.__getitem__)
    yield Limit(f"it starts {{value}} before finance.price_series does, in {series.first_year}", "years", early, 1, 0)
    text = f"it runs {{value}} past the end of finance.price_series, in {series.first_year + len(series) - 1}"
    yield Limit(text, "years", life - early - len(series), 1, 0)
