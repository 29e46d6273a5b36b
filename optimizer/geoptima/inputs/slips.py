"""Values that are within their range, but that their writer probably meant in another unit."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import pairwise
from typing import Any

from geoptima.inputs.currencies import ROUGH_PER_USD
from geoptima.inputs.goals import Constraint
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.schema.labels import label_and_path
from geoptima.inputs.schema.power.profile import Profile
from geoptima.inputs.schema.series import Series
from geoptima.inputs.temperature_profile import PROFILE
from geoptima.inputs.units import show

_NEAR_PARITY = 0.05  # the euro and the franc have been on both sides of one dollar by about this much
_LEAST_RATE = 0.25  # no currency is worth four dollars
_SMALL_SUM = 10_000

_SMALL_AMOUNTS = {
    "money/MWh": (1.0, "a price per kWh", "{currency}/kWh"),
    "money/kW": (20.0, "millions per MW", "M{currency}/MW"),
    "money/km": (1000.0, "millions", "M{currency}/km"),
    "money/m": (20.0, "thousands", "k{currency}/m"),
    "money/year": (100.0, "millions", "M{currency}/year"),
    "money/kW/year": (1.0, "millions per MW", "M{currency}/MW/year"),
}
"""By unit: the USD below which an amount is suspect, what may have been meant, and the unit that says so."""

_EXTRAS = ("finance.certificate_price", "finance.production_credit")  # these can really be small
_SALES_PRICES = ("finance.price", "finance.price_series", "finance.feed_in_price")
_LEAST_POWER_PRICE, _MOST_PRICE = 20.0, 3000.0  # USD/MWh

_RATES = ("discount_rate", "equity_rate", "interest_rate", "loan_rate")
_SHARES = ("tax_rate", "equity_share", "investment_credit")
_LEAST_FRACTIONS = {
    **{f"finance.{name}": 0.002 for name in _RATES},
    **{f"finance.{name}": 0.01 for name in _SHARES},
    "finance.inflation": 0.001,
    **dict.fromkeys(("finance.royalty", "finance.royalty_schedule", "costs.om_share"), 0.001),
    **dict.fromkeys(("finance.insurance", "finance.property_tax"), 0.0003),
}
"""Below these, a percentage was probably a fraction that got a per cent sign."""

_LEAST_RETURN = 0.005  # as a limit on an IRR
_LEAST_GRADIENT_K_KM, _MOST_GRADIENT_K_KM = 10.0, 200.0
_MOST_FALL_K = 15.0  # from one depth of a profile to the next; less may be the noise of a log
_USUAL_DEMAND_MWH = (2000.0, 3e6)  # from about a hundred homes to a large city
_LONG_NETWORK_KM, _LEAST_MWH_PER_KM = 50.0, 500.0

Values = Mapping[str, Any]
_Rule = Callable[[str, float, Values], str | None]


def suspiciously_small(name: str, amount: float | None, currency: str) -> Iterator[str]:
    """Yield a warning for a lump sum that was probably meant in millions."""
    if amount and abs(amount) < _SMALL_SUM * max(ROUGH_PER_USD.get(currency, 1) / 100, 1):
        yield f"{name} is only {amount:g} {currency}; if you meant millions, write '{amount:g} M{currency}'."


def of(values: Values, path: str) -> str | None:
    """Return the warning about one input of a problem with these values, if it looks like a slip."""
    value, rule = values[path], _rules(values["model"]).get(path)
    if path == "costs.well_curve" and not isinstance(value, str):
        return _lump_sum("The cost of the deepest well in costs.well_curve", value[-1][1], values)
    if path == "resource.layers" and value:
        return _small_gradient("A gradient in resource.layers", min(gradient for _, gradient in value))
    if path == PROFILE and value:
        return _odd_profile(value)
    if rule is None or not value:
        return None
    numbers = value.columns["price"] if isinstance(value, Series) else value if isinstance(value, tuple) else [value]
    # One cheap year of a series is no slip, but one at a hundredth of the others is.
    least = min(filter(None, numbers), default=0)
    return rule(path, least if 100 * least < max(numbers) else max(numbers), values)


def of_constraint(constraint: Constraint, values: Values) -> str | None:
    """Return the warning about a constraint's limit, if it looks like a slip."""
    metric, limit = constraint.measure.metric, constraint.bound
    name = f"The limit on {constraint.measure.name}"
    if metric.unit == "money":
        return _lump_sum(name, limit, values)
    if metric.unit in _SMALL_AMOUNTS:
        return _small_amount(name, limit, metric.unit, values)
    return _small_fraction(name, limit, _LEAST_RETURN) if metric.name in ("irr", "project_irr") else None


@cache
def _rules(model: str) -> dict[str, _Rule]:
    """Return the rule of each input that has one. An amount of money gets its rule from its unit."""
    kinds = {path: value_kind(model, path) for path in inputs_of(model)}
    units = {path: kind.unit for path, kind in kinds.items() if isinstance(kind, Number)}
    rules: dict[str, _Rule] = {path: _whole_cost for path, unit in units.items() if unit == "money"}
    rules |= {path: _unit_cost for path, unit in units.items() if unit in _SMALL_AMOUNTS}
    rules |= dict.fromkeys(_SALES_PRICES, _sales_price) | dict.fromkeys(_LEAST_FRACTIONS, _percentage)
    rules |= {"network.demand": _demand, "network.length": _network_length}
    return rules | {"exchange_rate": _exchange_rate, "resource.gradient": _gradient}


def _per_usd(values: Values) -> float:
    return float(ROUGH_PER_USD.get(values["currency"]) or values["exchange_rate"] or 1.0)


def _lump_sum(name: str, amount: float, values: Values) -> str | None:
    return next(suspiciously_small(name, amount, values["currency"]), None)


def _whole_cost(path: str, amount: float, values: Values) -> str | None:
    return _lump_sum(label_and_path(values["model"], path), amount, values)


def _unit_cost(path: str, amount: float, values: Values) -> str | None:
    unit = getattr(value_kind(values["model"], path), "unit", "money/MWh")
    return _small_amount(label_and_path(values["model"], path), amount, unit, values, path)


def _small_amount(name: str, amount: float, unit: str, values: Values, path: str = "") -> str | None:
    currency = values["currency"]
    least_usd, meant, other_unit = _SMALL_AMOUNTS[unit]
    if path in _EXTRAS:
        least_usd /= 5
    if not 0 < amount < least_usd * _per_usd(values):
        return None
    written = f"{amount:g} {other_unit.format(currency=currency)}"
    text = f"{name} is only {show(amount, unit, currency)}; if you meant {meant}, write '{written}'."
    if path == "costs.om" and amount < 0.2:
        text += f" If you meant a share of the capital cost, write '{amount * 100:g} %/year'."
    return text


def _sales_price(path: str, price: float, values: Values) -> str | None:
    usd, shown = price / _per_usd(values), show(price, "money/MWh", values["currency"])
    name = label_and_path(values["model"], path)
    if usd > _MOST_PRICE:
        return f"{name} is {shown}, far above any market's price; check its currency, and that it is per MWh."
    if 1 <= usd < _LEAST_POWER_PRICE and values["model"] != "heat":
        return f"{name} is only {shown}; if you meant cents per kWh, write '{price:g} c/kWh'."
    return _unit_cost(path, price, values)


def _percentage(path: str, fraction: float, values: Values) -> str | None:
    return _small_fraction(label_and_path(values["model"], path), fraction, _LEAST_FRACTIONS[path])


def _small_fraction(name: str, fraction: float, least: float) -> str | None:
    if not 0 < fraction < least:
        return None
    return f"{name} is only {fraction * 100:g} %; if you meant a hundred times that, write '{fraction * 1e4:g} %'."


def _exchange_rate(path: str, rate: float, values: Values) -> str | None:
    currency = values["currency"]
    usual = ROUGH_PER_USD.get(currency, 1.0)
    on_wrong_side = (usual - 1) * (rate - 1) < 0 and abs(rate - 1) > _NEAR_PARITY
    if not on_wrong_side and rate >= _LEAST_RATE:
        return None
    return (
        f"The exchange rate ({path}) is the number of {currency} that one USD buys, and {rate:g} looks inverted; "
        f"if one {currency} buys {rate:g} USD, write {1 / rate:.5g}."
    )


def _demand(path: str, mwh: float, values: Values) -> str | None:
    least, most = _USUAL_DEMAND_MWH
    if least <= mwh <= most:
        return None
    name, shown = label_and_path(values["model"], path), show(mwh, "MWh/year")
    in_table = " If it comes from a table, check the unit there, such as kW or MW." * bool(values["network.profile"])
    if mwh < least:
        return f"{name} is only {shown}; if you meant GWh, write '{mwh:g} GWh/year'.{in_table}"
    return f"{name} is {shown}, as much as a large city's; if you meant kWh, write '{mwh / 1e6:g} GWh/year'.{in_table}"


def _network_length(path: str, km: float, values: Values) -> str | None:
    if km < _LONG_NETWORK_KM or (values["network.demand"] or float("inf")) / km >= _LEAST_MWH_PER_KM:
        return None
    name = label_and_path(values["model"], path)
    return f"{name} is {km:g} km, which is very long for its demand; if you meant metres, write '{km:g} m'."


def _gradient(path: str, k_per_km: float, values: Values) -> str | None:
    return _small_gradient(label_and_path(values["model"], path), k_per_km)


def _odd_profile(profile: Profile) -> str | None:
    """A wrong value in a profile looks like hot, shallow rock, and so attracts the wells."""
    for (top_m, top_c), (bottom_m, bottom_c) in pairwise(profile):
        between = f"from {top_c:g} °C at {top_m:,g} m to {bottom_c:g} °C at {bottom_m:,g} m"
        if bottom_c < top_c - _MOST_FALL_K:
            return (
                f"The temperature by depth falls {between}. Check those values. If the hot layer is real, it may be "
                "too thin for an EGS, which the model does not check."
            )
        rise_k = bottom_c - top_c
        if rise_k > _MOST_FALL_K and 1000 * rise_k / (bottom_m - top_m) > _MOST_GRADIENT_K_KM:
            return f"The temperature by depth rises unusually fast, {between}. Check those values and their units."
    return None


def _small_gradient(name: str, k_per_km: float) -> str | None:
    if k_per_km >= _LEAST_GRADIENT_K_KM:
        return None
    return f"{name} is only {k_per_km:g} K/km; if you meant degrees per 100 m, write '{k_per_km * 10:g} K/km'."
