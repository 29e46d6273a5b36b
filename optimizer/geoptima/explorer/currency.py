"""Changing the page's currency or exchange rate, which converts every amount whose unit in the schema is money."""

import math
import re
from typing import Any

from geoptima.errors import InputError
from geoptima.explorer.field_text import text_of
from geoptima.explorer.page_state import Edits, PageState
from geoptima.explorer.quantities import map_quantities
from geoptima.explorer.scenario import FieldError, Scenario, settable, written
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Context, Number
from geoptima.inputs.schema.series import Yearly
from geoptima.inputs.units import parse_quantity, unit_label

_CURRENCY, _RATE = "currency", "exchange_rate"
_DIGITS, _ROUND_DIGITS = 9, 6


def switch_currency(
    start: Scenario, state: PageState, code: str, rate_text: str, convert: bool
) -> tuple[PageState, str]:
    """Return the page's state in another currency or at another rate, and a sentence that says what was done.

    The rate is the number of units of the currency that one USD buys. Without `convert`, a new rate for the same
    currency leaves the user's amounts as they are, and so changes only the built-in costs.
    """
    currency = code.strip().upper()
    if not re.fullmatch("[A-Z]{3}", currency):
        raise FieldError(_CURRENCY, "give a three-letter code, such as USD or EUR")
    rate = _read_rate(start, currency, rate_text)
    old_currency, old_rate = _currency_and_rate(state.scenario(start))
    if currency == old_currency and (old_rate is None or not convert):
        money = state.money | _currency_edits(currency, rate)
        notice = f"Your amounts stay as they are. Built-in costs are converted at {rate:g} {currency} per USD."
        return state.model_copy(update={"money": money}), notice
    if old_rate is None:
        raise FieldError(_RATE, f"the amounts are in {old_currency}, so first give the rate for {old_currency}")
    step = rate / old_rate
    factor = state.factor * step

    def converted(edits: Edits) -> Edits:
        return {path: _convert_text(start, path, text, old_currency, currency, step) for path, text in edits.items()}

    is_as_in_file = (currency, rate) == _currency_and_rate(start) and math.isclose(factor, 1)
    new_state = PageState(
        money={} if is_as_in_file else _currency_edits(currency, rate) | _file_amounts(start, currency, factor),
        kind=converted(state.kind),
        edits=converted(state.edits),
        set_aside={kind: converted(edits) for kind, edits in state.set_aside.items()},
        factor=1.0 if is_as_in_file else factor,
    )
    if currency == old_currency:
        return new_state, f"Every amount was multiplied by {step:.6g}, so that it keeps its worth in USD."
    return new_state, f"Every amount was converted from {old_currency} to {currency}: multiplied by {step:.6g}."


def _read_rate(start: Scenario, currency: str, text: str) -> float:
    if currency == "USD":
        return 1.0
    if not text.strip():
        raise FieldError(_RATE, f"give the number of {currency} that one USD buys")
    raw = start.read(_RATE, text)
    try:
        return float(inputs_of(start.model)[_RATE].kind.read(raw, Context()))
    except InputError as error:
        raise FieldError(_RATE, error) from None


def _currency_and_rate(scenario: Scenario) -> tuple[str, float | None]:
    """Read these two alone, so that the currency can be changed while another field holds a bad value."""
    currency, rate = (scenario.edits.get(path, scenario.tree.get(path)) for path in (_CURRENCY, _RATE))
    currency = str(currency or "USD").strip().upper()
    return currency, 1.0 if currency == "USD" else parse_quantity(rate, "") if rate else None


def _currency_edits(currency: str, rate: float) -> Edits:
    return {_CURRENCY: currency, _RATE: "" if currency == "USD" else f"{rate:.15g}"}


def _file_amounts(start: Scenario, currency: str, factor: float) -> Edits:
    """Return an edit for each input of the problem file that holds an amount."""
    file_currency, edits = _currency_and_rate(start)[0], {}
    for path in settable(start.model):
        raw = _convert(start.model, path, written(start.tree, path), file_currency, currency, factor)
        if raw is not None:
            edits[path] = text_of(start.model, path, raw)
    return edits


def _convert_text(start: Scenario, path: str, text: str, old: str, new: str, factor: float) -> str:
    """Return a field's text with its amounts converted. Text that cannot be read stays, for the user to correct."""
    try:
        raw = _convert(start.model, path, start.read(path, text), old, new, factor)
    except FieldError:
        return text
    return text if raw is None else text_of(start.model, path, raw)


def _convert(model: str, path: str, raw: Any, old: str, new: str, factor: float) -> Any:
    """Return a value with its amounts converted, or None if it holds no amount."""
    is_series = path in inputs_of(model) and isinstance(inputs_of(model)[path].kind, Yearly)
    amounts = []

    def change(text: str, number: Number) -> str:
        if not number.unit.startswith("money"):
            return text
        try:
            amounts.append(parse_quantity(text, number.unit, old) * factor)
        except InputError:
            return text
        # A series goes without units, to stay within the length of a field.
        return _digits(amounts[-1]) if is_series else _amount_text(amounts[-1], number.unit, new)

    converted = map_quantities(model, path, raw, change)
    return converted if amounts else None


def _amount_text(amount: float, unit: str, currency: str) -> str:
    label = unit_label(unit, currency)
    if unit in ("money", "money/year") and abs(amount) >= 1e5:
        return f"{_digits(amount / 1e6)} M{label}"
    return f"{_digits(amount)} {label}"


def _digits(amount: float) -> str:
    """Write an amount to nine digits. One that is round but for that rounding is made round, as after a round trip."""
    round_amount = float(f"{amount:.{_ROUND_DIGITS}g}")
    is_round = math.isclose(amount, round_amount, rel_tol=2 * 10.0 ** (1 - _DIGITS))
    return f"{round_amount if is_round else amount:.{_DIGITS}g}"
