"""Rates, debt, tax and prices under each of GEOPHIRES's economic models."""

import numpy as np

from geoptima.finance.terms import spent_by
from geoptima.inputs.geophires.draft import Draft, amount, listed
from geoptima.inputs.geophires.names import LIFE
from geoptima.inputs.geophires.reading import Source
from geoptima.inputs.geophires.reservoir import AS_THERE

_MODEL, _YEARS, _SCHEDULE = "Economic Model", "Construction Years", "Construction CAPEX Schedule"
_BONDS, _INTEREST = "Fraction of Investment in Bonds", "Inflated Bond Interest Rate"
_EQUITY, _TAX, _INFLATION = "Inflated Equity Interest Rate", "Combined Income Tax Rate", "Inflation Rate"
_BICYCLE, _SAM, _SAM_DEPRECIATION_YEARS = 3, 5, 20


def translate(draft: Draft) -> None:
    """Write them into the draft."""
    model = int(draft.source[_MODEL])
    draft.carry("finance.construction_years", _YEARS)
    {1: _fixed_charge, 2: _standard, _BICYCLE: _bicycle, _SAM: _single_owner}[model](draft)
    if model != _BICYCLE:
        remark = "O&M stays flat under this economic model" if model == _SAM else "this economic model has no inflation"
        draft.put("finance.inflation", "0 %", _MODEL, remark=remark)
    _construction(draft, model)
    _prices(draft)
    _incentives(draft)


def _discount(source: Source) -> tuple[float, str]:
    if source.has("Fixed Internal Rate") and not source.has("Discount Rate"):
        return source["Fixed Internal Rate"] / 100, "Fixed Internal Rate"
    return source["Discount Rate"], "Discount Rate"


def _fixed_charge(draft: Draft) -> None:
    source, name = draft.source, "Fixed Charge Rate"
    charge, years = source[name], np.arange(1, source[LIFE] + 1)
    low, high = 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if charge * np.sum((1 + middle) ** -years) > 1 else (low, middle)
    if charge * len(years) < 1 - 1e-9:
        draft.cautions.append(
            f"A {name} of {charge:g} does not repay the capital in {len(years)} years, so the discount rate is 0 % "
            "and LCOE is higher than in GEOPHIRES."
        )
    draft.put(
        "finance.discount_rate",
        amount(round(low, 7), "%"),
        name,
        remark="the rate whose annuity equals the Fixed Charge Rate",
    )
    rate, rate_name = _discount(source)
    draft.put("finance.equity_rate", amount(rate, "%"), rate_name, remark="the discount rate for NPV")
    draft.approximate(
        "replaced by the discount rate whose annuity over the plant's life equals the Fixed Charge Rate", _MODEL, name
    )


def _standard(draft: Draft) -> None:
    rate, name = _discount(draft.source)
    draft.put("finance.discount_rate", amount(rate, "%"), name)
    draft.approximate(
        "unlike GEOPHIRES we discount the first year of output, so the capital part of LCOE is higher by the "
        "discount rate",
        _MODEL,
    )


def _debt_and_tax(draft: Draft, depreciation_years: float) -> None:
    draft.put("finance.equity_share", amount(1 - draft.source[_BONDS], "%"), _BONDS)
    draft.carry("finance.loan_rate", _INTEREST)
    draft.carry("finance.loan_years", LIFE)
    draft.carry("finance.tax_rate", _TAX)
    draft.carry("finance.property_tax", "Property Tax Rate")
    draft.put("finance.depreciation_years", amount(depreciation_years), remark=AS_THERE)
    draft.put("finance.refund_losses", "true", remark=AS_THERE)


def _bicycle(draft: Draft) -> None:
    source = draft.source
    rate = source[_BONDS] * source[_INTEREST] * (1 - source[_TAX]) + (1 - source[_BONDS]) * source[_EQUITY]
    names = _BONDS, _INTEREST, _TAX, _EQUITY
    draft.put(
        "finance.discount_rate",
        amount(rate, "%"),
        *names,
        remark="the weighted mean of the bond and equity rates, after tax",
    )
    draft.carry("finance.equity_rate", _EQUITY)
    draft.carry("finance.inflation", _INFLATION)
    draft.carry("finance.royalty", "Gross Revenue Tax Rate")
    _debt_and_tax(draft, source[LIFE])
    draft.approximate(
        "replaced by our yearly cash flow, in which LCOE is before income tax, and NPV is after tax and debt", _MODEL
    )
    draft.leave(
        "our NPV is that of the owners, so it is discounted at the equity rate", "Discount Rate", "Fixed Internal Rate"
    )
    if source["Property Tax Rate"]:
        draft.approximate("our property tax does not grow with inflation", "Property Tax Rate")


def _single_owner(draft: Draft) -> None:
    source = draft.source
    real, name = _discount(source)
    for path in ("finance.discount_rate", "finance.equity_rate"):
        draft.put(
            path, amount((1 + real) * (1 + source[_INFLATION]) - 1, "%"), name, _INFLATION, remark="a nominal rate"
        )
    _debt_and_tax(draft, _SAM_DEPRECIATION_YEARS)
    if source[_INFLATION]:
        draft.cautions.append(
            "Under Economic Model 5 (SAM), costs stay flat and the discount rate is nominal, so every LCOE here is "
            "nominal. For a real LCOE, give finance.inflation, and set costs.contingency to 0."
        )
    draft.approximate("replaced by our yearly cash flow; lcoe_after_tax is the figure nearest to SAM's LCOE", _MODEL)
    if source[_TAX] > 0.21:
        draft.approximate(
            "taken as one tax rate; GEOPHIRES treats the part above 21 % as state tax, which SAM deducts from "
            "federal taxable income",
            _TAX,
        )
    first, step, most = names = "Royalty Rate", "Royalty Rate Escalation", "Royalty Rate Maximum"
    if source.has(first):
        start = "Royalty Rate Escalation Start Year"
        flat = max(source[start] - 2, 0) if source.has(start) else 0
        rises = (max(year - flat, 0) * source[step] for year in range(_life(source)))
        rates = [amount(min(source[first] + rise, source[most]), "%") for rise in rises]
        draft.put("finance.royalty_schedule", listed(rates[: rates.index(rates[-1]) + 1]), *names, start)
        draft.approximate(
            "a parameter of later GEOPHIRES versions, taken as the year of operation in which the royalty first rises",
            start,
        )


def _life(source: Source) -> int:
    return int(source[LIFE])


def _construction(draft: Draft, model: int) -> None:
    source, name = draft.source, "Inflation Rate During Construction"
    years = int(source[_YEARS])
    shares = np.full(years, 1 / years)
    if model == _SAM and (given := source.numbers(_SCHEDULE)):
        if not sum(given):
            raise source.error(_SCHEDULE, "all the shares are zero, so nothing is spent; give shares that add up to 1")
        shares = np.diff(spent_by(given, np.linspace(0, 1, years + 1)))
        draft.put("finance.spending_profile", listed([amount(share, "%") for share in shares]), _SCHEDULE)
        if len(given) != years or abs(sum(given) - 1) > 1e-6:
            draft.approximate("stretched over the years of construction, to add up to 100 %", _SCHEDULE)
    rise = source[name]
    if model == _SAM and not source.has(name):
        name, rise = _INFLATION, float(shares @ (1 + source[_INFLATION]) ** np.arange(1, years + 1)) - 1
    elif rise:
        draft.approximate("a mark-up on all capital, in costs.contingency", name)
    remark = "stands for inflation during construction; GEOPHIRES's contingency is included in each cost"
    draft.put("costs.contingency", amount(round(rise, 8), "%"), name, remark=remark)


def _prices(draft: Draft) -> None:
    source = draft.source
    names = (
        *(f"{which} Electricity Sale Price" for which in ("Starting", "Ending")),
        *(f"Electricity Escalation {what}" for what in ("Start Year", "Rate Per Year")),
    )
    first, most, start, step = (source[name] for name in names)
    prices = [1000 * min(first + max(year - start, 0) * step, most) for year in range(_life(source))]
    if first > most:
        draft.cautions.append(
            f"{names[1]} caps the price at {1000 * most:g} USD/MWh from the first year, as in GEOPHIRES, though "
            f"{names[0]} is {1000 * first:g}. If that is not meant, change finance.price."
        )
    if len(set(prices)) == 1:
        draft.put("finance.price", amount(prices[0], "USD/MWh"), *names[: 4 if step else 2])
    else:
        draft.put("finance.price_series", listed([amount(price, "USD/MWh") for price in prices]), *names)
    draft.put("finance.price_escalation", "0 %", remark="the prices are nominal")


def _incentives(draft: Draft) -> None:
    source, credit = draft.source, "Investment Tax Credit Rate"
    if source.has(credit):
        draft.carry("finance.investment_credit", credit)
    if source[credit] and source[_MODEL] != _SAM:
        draft.approximate(
            "received as cash in the first year of output; it lowers neither the capital cost nor LCOE", credit
        )
    grants = [name for name in ("One-time Grants Etc", "Other Incentives") if source.has(name)]
    if total := sum(source[name] for name in grants) - min(source["One-time Flat License Fees Etc"], 0):
        draft.put("finance.grant", amount(total, "MUSD"), *grants)
        draft.approximate("counted as a grant, which lowers neither the capital cost nor LCOE", *grants)
    if source.has(name := "Production Tax Credit Electricity"):
        adjusted = "Production Tax Credit Inflation Adjusted"
        growth = source[_INFLATION] if source.flag(adjusted) else 0.0
        today = 1000 * source[name] / (1 + growth) ** (source[_YEARS] + 1)
        remark = f"grows to {1000 * source[name]:g} USD/MWh by the first year of output" if growth else ""
        draft.put("finance.production_credit", amount(today, "USD/MWh"), name, remark=remark)
        years = "Production Tax Credit Duration"
        draft.put("finance.production_credit_years", amount(min(source[years], _life(source))), years)
        draft.put("finance.production_credit_escalation", amount(growth, "%"), adjusted, *[_INFLATION] * bool(growth))
