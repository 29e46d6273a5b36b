"""The yearly accounts of one design, and what its financial metrics need said beside them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from geoptima.finance.cashflow import total
from geoptima.inputs.problem import Problem
from geoptima.inputs.timeline import year_zero
from geoptima.inputs.units import show
from geoptima.models.case import Case

NO_PRICE = "NPV, IRR, payback and debt service cover have no value without a price; add finance.price."
# These come last, so that the older columns keep their places.
_LAST_COLUMNS = ("reservoir_pressure_bar", "flow_per_well_kg_s", "bypass_loss_mwh")


def cashflow_table(case: Case) -> pd.DataFrame:
    """The nominal cash flow from year 1, so that a spreadsheet's NPV() gives ours. TNO's columns come first."""
    cash, terms = case.cash, case.cash.terms
    waiting, priced = np.zeros(int(terms.delay_years)), terms.price is not None

    def operating(values: Any) -> Any:
        return np.append(waiting, cash.timeline(0.0, values)[:, 0])

    def building(values: Any) -> Any:
        return np.append(waiting, cash.timeline(values, 0.0)[:, 0])

    kinds = case.all_charges | {"decommissioning": [case.decommissioning]}
    costs = {f"{kind}_cost": operating(total(charges) * terms.cost_index) for kind, charges in kinds.items()}
    years = np.arange(1, len(waiting) + terms.construction_years + terms.horizon + 1)
    net = np.append(waiting, cash.net[:, 0]) if priced else np.nan
    history = {name: operating(values) for name, values in case.history().items()}
    heat = {}
    if cash.heat_sales is not None:
        heat = {
            "heat_mwh": operating(cash.heat_sales[0]),
            "heat_income": operating(cash.heat_income),
            "electricity_income": operating(cash.energy_income) if priced else np.nan,
        }
    return pd.DataFrame(
        {"year": years, "energy_mwh": operating(case.energy)}
        | {name: values for name, values in history.items() if name not in _LAST_COLUMNS}
        | {"income": operating(cash.income) if priced else np.nan}
        | costs
        | {
            "opex": operating(cash.running_costs) - costs.get("electricity_cost", 0.0),
            "capital_spent": building(terms.spending * cash.capex),
            "equity": building(cash.equity),
            "interest": operating(cash.interest),
            "principal": operating(cash.principal),
            "depreciation": operating(cash.depreciation),
            "total_cost": operating(cash.outgoings) + building(cash.equity),
            "taxable_cost": operating(cash.taxable_costs),
            "tax": operating(cash.tax) if priced else np.nan,
            "net_revenue": net,
            "discounted_net_revenue": net / (1 + terms.owners_rate) ** years,
            "grant": building(terms.spending * (cash.capex - cash.funded)),
            "tax_credits": operating(cash.credits),
            "reserve_transfer": operating(cash.reserve_transfer),
            "cash_for_debt": operating(cash.cash_for_debt) if priced else np.nan,
            "project_tax": operating(cash.unlevered.tax) if priced else np.nan,
            "project_net_revenue": np.append(waiting, cash.unlevered.net[:, 0]) if priced else np.nan,
            "calendar_year": years + int(year_zero(case.inputs.__getitem__)),
        }
        | {name: history[name] for name in _LAST_COLUMNS if name in history}
        | heat
    )


def money_notes(problem: Problem, metrics: dict[str, float], flows: pd.DataFrame) -> Iterator[str]:
    """Why a metric has no value, or not the usual meaning."""
    payback = metrics["payback_years"]
    later = flows["year"] > payback + problem["finance.delay_years"]
    relapse = flows["year"][later & (flows["net_revenue"].cumsum() < 0)]
    if not problem.priced:
        yield NO_PRICE
    elif np.isnan(metrics["irr"]):
        unfunded = payback == 0 or not flows["equity"].any()
        cause = "the owners never have money at stake" if unfunded else "no discount rate makes NPV zero"
        if flows["equity"].any() and flows["net_revenue"].sum() < 0 < flows["net_revenue"].cumsum().max():
            cause = "the owners gain at first, and later lose more than that"
        yield f"IRR is undefined: {cause}."
    elif (metrics["irr"] - metrics["equity_rate"]) * metrics["npv"] < -1:
        yield "The cash flow turns negative again in later years, so IRR misleads here; judge by NPV."
    if np.isinf(payback):
        yield "Payback is undefined: the project never pays the owners back."
    elif len(relapse):
        yield f"After payback, the owners' cumulative cash flow turns negative again in year {relapse.iloc[0]}."
    if np.isnan(metrics["breakeven_price_per_mwh"]):
        cause = "the feed-in period covers the whole life" if problem["finance.feed_in_years"] else "nothing is sold"
        yield f"The break-even price is undefined: {cause}."
    elif problem["finance.feed_in_years"]:
        yield "The break-even price is the market price needed after the feed-in period, not a cost of energy."
    yield from _funding_notes(problem, metrics, flows)


def _funding_notes(problem: Problem, metrics: dict[str, float], flows: pd.DataFrame) -> Iterator[str]:
    if flows["tax_credits"].any():
        yield "Tax credits count as cash in the year that earns them, as if refunded or sold at face value."
    if problem["finance.equity_share"] < 1:
        yield from _loan_notes(problem, metrics, flows)


def _worth_at_project_rate(problem: Problem, flows: pd.DataFrame) -> float:
    """Return the owners' cash flow, discounted at the project's rate in place of their own."""
    return float((flows["net_revenue"] / (1 + problem["finance.discount_rate"]) ** flows["year"]).sum())


def npv_rests_on_high_rate(problem: Problem, metrics: dict[str, float], flows: pd.DataFrame) -> bool:
    """Return whether the owners' NPV is positive only because their rate, above the project's, shrinks late losses."""
    return bool(
        problem["finance.equity_share"] < 1
        and metrics["equity_rate"] > problem["finance.discount_rate"]
        and metrics["npv"] > 0 > _worth_at_project_rate(problem, flows)
    )


def _loan_notes(problem: Problem, metrics: dict[str, float], flows: pd.DataFrame) -> Iterator[str]:
    life = int(flows["year"].iloc[-1]) - problem["finance.delay_years"] - problem["finance.construction_years"]
    spare_years = life - problem["finance.loan_years"]
    if npv_rests_on_high_rate(problem, metrics, flows):
        at_project_rate = _worth_at_project_rate(problem, flows)
        yield (
            "Do not rely on this NPV: it is positive only because the owners' discount rate of "
            f"{show(metrics['equity_rate'], '%')} shrinks their losses in later years. At the project's rate of "
            f"{show(problem['finance.discount_rate'], '%')}, their cash flow is worth "
            f"{show(at_project_rate, 'money', problem.currency)}. Set finance.debt_cover, or add the constraint "
            "min_dscr >= 1, so that the plant can pay its loan."
        )
    if spare_years < 0 < metrics["debt_share"]:
        yield (
            f"The loan outlasts the plant by {show(-spare_years, 'years')}, so the owners repay the rest at closing. "
            "No lender would offer that term; shorten finance.loan_years."
        )
        if problem["finance.loan_rate"] > metrics["equity_rate"]:
            yield (
                "The loan's interest rate is above the owners' discount rate, so the last repayment includes a "
                "prepayment fee. With it, repaying early costs the owners as much as the remaining payments would."
            )
    elif spare_years == 0 and flows["decommissioning_cost"].any():
        yield "The plant closes in the loan's last year, so the cost of closing lowers that year's debt service cover."
    # The year of closing has its own warnings above.
    serving = flows.iloc[:-1].query("interest + principal > 0")
    cover = (serving["cash_for_debt"] / (serving["interest"] + serving["principal"])).min()
    if cover < 1:
        yield (
            f"In its worst year the plant's cash pays {max(cover, 0) * 100:.0f} % of the debt service, "
            "and the owners pay the rest. Add the constraint min_dscr >= 1, or set finance.debt_cover."
        )
    if problem["finance.debt_cover"] is None:
        return
    if metrics["debt_share"] == 0:
        yield _why_no_loan(problem, flows, life)
    cut = metrics["debt_share"] < 1 - problem["finance.equity_share"] - 1e-9
    if cut and problem["finance.equity_rate"] is None and metrics["equity_rate"] > problem["finance.discount_rate"]:
        yield (
            f"The required debt service cover cuts the loan to {metrics['debt_share'] * 100:.0f} % of the capital "
            f"cost. The owners' discount rate of {show(metrics['equity_rate'], '%')} is still the one for the largest "
            "loan allowed, so it may be too high. Give finance.equity_rate."
        )


def _why_no_loan(problem: Problem, flows: pd.DataFrame, life: int) -> str:
    """Say why sizing by `finance.debt_cover` leaves no loan."""
    term = problem["finance.loan_years"]
    if life < term:
        return (
            f"No loan meets the required debt service cover: the plant closes after {life} years, and the loan would "
            f"run for {term}. Set finance.loan_years below the plant's life."
        )
    if (flows["cash_for_debt"].iloc[-life:].iloc[:term] <= 0).any():
        return "No loan meets the required debt service cover: a year within the loan's term has no cash to pay it."
    return (
        "The owners take no loan: the one that the required debt service cover allows, with any reserve for overhauls, "
        "would not raise their NPV. To impose a loan, remove finance.debt_cover and set finance.equity_share."
    )
