"""Quantities: text such as `464 °F` or `9 c/kWh` to a number in the documented unit, and back.

Units are written as Pint writes them, with two additions: `%` is a rate, held as a fraction, and
`money` stands for the problem's currency. Pint sees only single unit names, never an expression,
and is imported only when a unit differs from the documented one.
"""

import math
import re
from functools import cache, lru_cache
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.inputs import rock_units
from geoptima.inputs.currencies import foreign_amount, how_to_work_in
from geoptima.inputs.numbers import NUMBER, PLAIN, parse_number
from geoptima.inputs.spellings import (
    CENTS,
    TIMES,
    UnitInDoubt,
    join_subscripts,
    money_in,
    parts_of,
    refuse_doubtful,
    written_parts,
)

MAX_QUANTITY_CHARS = 100
_QUANTITY = re.compile(rf"([$€£]?)\s*({NUMBER})\s*(.*)", re.DOTALL)
HALF_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as East Asian keyboards type digits
_RATES = {("%",): 100.0, ("%", "year"): 100.0, ("permille",): 1e3, ("ppm",): 1e6, ("mg", "kg"): 1e6, ("fraction",): 1.0}
_POWER = ("W", "kW", "MW", "GW")
_MASS_FLOW, _VOLUME_FLOW = "kg/s", "m3/s"
_YEARLY_ENERGY = "MWh/year"
_OF_HEAT = ("network.", "finance.heat_price")
"""The paths that count heat in every model."""


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the unit of a quantity, as text, or None if it does not start with a number."""
    if PLAIN.fullmatch(text):
        return text, ""
    match = _QUANTITY.fullmatch(text.translate(HALF_WIDTH).strip()) if len(text) <= MAX_QUANTITY_CHARS else None
    if not match:
        return None
    symbol, number, unit = match.groups()
    head, per, tail = [*re.split(r"(/|\bper\b)", unit, maxsplit=1), "", ""][:3]
    return number, f"{head}{symbol}{' ' * (bool(symbol) and per == 'per')}{per}{tail}"


def unit_in(raw: Any) -> str:
    """The unit that a value is written with, if any."""
    parts = split_quantity(raw) if isinstance(raw, str) else None
    return parts[1] if parts else ""


def parse_quantity(raw: Any, unit: str, currency: str = "USD", decimal: str | None = ".") -> float:
    """Read a number or a quantity, in `unit`. A bare number is taken to be in `unit` already."""
    raw = raw.item() if hasattr(raw, "item") else raw  # a NumPy scalar
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        raw, decimal = repr(float(raw)) if abs(raw) < 1e300 else "inf", "."
    parts = split_quantity(raw) if isinstance(raw, str) else None
    if not parts:
        label = unit_label(unit, currency)
        unit_first = label and isinstance(raw, str) and re.match(r"\s*[A-Za-z]+\$? ?[0-9]", raw)
        fix = "write the number first, and then its unit" if unit_first else "write one"
        raise InputError(f"{quoted(raw)} is not a finite number; {fix}{f', in {label}' * bool(label)}")
    number = parse_number(parts[0], decimal)
    if re.match(r"([-/])[0-9]{1,2}\1[0-9]{1,4}", parts[1]):
        raise InputError(f"{quoted(raw)} is a date; give a number")
    if re.match(r"(-|–|to ) ?[0-9]", parts[1]):
        raise InputError(f"{quoted(raw)} is a range; give one value")
    if parts[1]:
        return convert(number, parts[1], unit, currency)
    if unit == "%" and abs(number) > 1:
        raise InputError(f"{number:g} is ambiguous as a rate; write '{number:g} %' or {number / 100:g}")
    return number


def convert(number: float, given: str, unit: str, currency: str = "USD") -> float:
    """Convert `number` from the unit that the user wrote to the documented one."""
    scale, offset = _conversion(given, unit, currency)
    value = number if (scale, offset) == (1, 0) else float(f"{number * scale + offset:.14g}")
    if not math.isfinite(value):
        raise InputError(f"{number:g} {given} is too large to compute with; check the number and its unit")
    return value


def converts(given: str, unit: str, currency: str = "USD") -> bool:
    """Whether `convert` takes these units."""
    try:
        _conversion(given, unit, currency)
    except InputError:
        return False
    return True


def same_unit(first: str, second: str, unit: str, currency: str = "USD") -> bool:
    """Whether two spellings, both for an input in `unit`, make the same of a number."""
    if parts_of(first) == parts_of(second):
        return True
    unit = by_volume(first, unit) or unit
    both = converts(first, unit, currency) and converts(second, unit, currency)
    return both and all(convert(x, first, unit, currency) == convert(x, second, unit, currency) for x in (0, 1))


def is_rival(given: str, unit: str, currency: str) -> bool:
    """Whether a bare number for an input in `unit` could be meant in `given`, and would then be another amount."""
    usable = by_volume(given, unit) or converts(given, unit, currency) or (unit == "money/MWh" and per_capacity(given))
    return bool(usable) and not same_unit(given, unit_label(unit, currency), unit, currency)


def by_volume(given: str, unit: str) -> str | None:
    """If `given` measures by volume a flow that `unit` measures by mass, the same unit in m³."""
    if not unit.startswith(_MASS_FLOW) or parts_of(given)[0] in ("kg", "t", ""):
        return None
    volume = unit.replace(_MASS_FLOW, _VOLUME_FLOW)
    return volume if converts(given, volume) else None


def per_capacity(given: str) -> bool:
    """Whether a unit is per kW and time, as a fixed cost is."""
    below = parts_of(given)[1:]
    return any(part in _POWER for part in below) and any(part in TIMES for part in below)


def is_electric(given: str) -> bool:
    """Whether a unit says that it counts electricity, as `MWe` and `kWh_el` do."""
    return re.search(r"(?i)\b[kmg]wh?e\b", join_subscripts(given)) is not None


def refuse_other_energy(given: str, model: str, path: str = "") -> None:
    """A plant's megawatts of heat are not its megawatts of electricity. `path` is the input that has the unit."""
    if path.removeprefix("uncertainty.").startswith(_OF_HEAT):
        if is_electric(given):
            raise UnitInDoubt(f"{quoted(given)} counts electricity, but this input counts heat; give it for the heat")
        return
    joined = join_subscripts(given)
    if model != "heat" and re.search(r"(?i)\b[kmg]wh?th\b", joined):
        raise UnitInDoubt(f"{quoted(given)} counts heat, but model: {model} counts electricity; give the electric MW")
    if model == "heat" and re.search(r"(?i)\b[kmg]we\b", joined):
        raise UnitInDoubt(f"{quoted(given)} counts electricity, but model: heat counts heat; give the thermal MW")


@lru_cache(maxsize=1024)
def _conversion(given: str, unit: str, currency: str) -> tuple[float, float]:
    have, want = parts_of(given), parts_of(unit)
    if unit == "%" or (unit == "" and have in (("%",), ("fraction",))):
        if have not in _RATES:
            raise _misfit(given, unit, currency)
        return 1 / _RATES[have], 0.0
    if have in _RATES and want in _RATES:
        return _RATES[want] / _RATES[have], 0.0
    if not unit:
        raise _misfit(given, unit, currency)
    if unit in rock_units.UNITS:
        if (size := rock_units.scale(given, unit)) is None:
            raise _misfit(given, unit, currency)
        return size, 0.0
    refuse_doubtful(given)
    if unit == _YEARLY_ENERGY and len(have) == 1 and converts(given, "MWh"):
        have = (*have, "year")
    scale = 1.0
    if want[0] == "money":
        worth = _money(written_parts(given)[0], currency)
        if worth is None:
            raise _misfit(given, unit, currency)
        scale, have, want = worth, ("1", *have[1:]), ("1", *want[1:])
    if have == want:
        return scale, 0.0
    names = all(re.fullmatch(r"1|[A-Za-z_]{1,24}[23]?", part) for part in have)
    factors = _physical(have, want) if names and len(have) <= 4 else None
    if factors is None:
        raise _misfit(given, unit, currency)
    _refuse_running_hours(given, unit, currency)
    return scale * factors[0], factors[1]


def _misfit(given: str, unit: str, currency: str) -> InputError:
    if not unit:
        return InputError(f"expected a plain number, without {quoted(given)}")
    text = f"{quoted(given)} is not a unit that converts to {unit_label(unit, currency)}"
    if unit == "mg/kg" and parts_of(given) == ("mg", "liter"):
        return UnitInDoubt(f"{text}; divide by the sample's density in kg/L, which is 1 for dilute water")
    if unit.startswith("money") and "euro" in given.lower():
        text += "; write euros as EUR or €" + f". {how_to_work_in('EUR')}" * (currency != "EUR")
    return InputError(text)


def _refuse_running_hours(given: str, unit: str, currency: str) -> None:
    """Energy and capacity convert only through the hours that a plant runs, which no unit knows."""
    have, label = parts_of(given), unit_label(unit, currency)
    if per_capacity(given) and "hour" in have:
        raise UnitInDoubt(f"{quoted(given)} is ambiguous; write it per kWh of output, or per kW and year")
    if unit.startswith("money/") and per_capacity(given) != per_capacity(unit):
        said, taken = ("capacity", "output") if per_capacity(given) else ("output", "capacity")
        raise UnitInDoubt(f"{quoted(given)} is per {said}, but this input is per {taken}; give it in {label}")
    if unit == _YEARLY_ENERGY and not {"year", "month", "day"} & set(have[1:]) and converts(given, "MW"):
        raise UnitInDoubt(
            f"{quoted(given)} is a power, which may be the peak or the mean; give a year's energy, such as "
            "'120 GWh/year', which is the peak × its full-load hours"
        )
    if unit in _POWER and {"year", "month"} & set(have[1:]):
        raise UnitInDoubt(f"{quoted(given)} is energy, not capacity; divide by the full-load hours, and give {label}")


def _money(text: str, currency: str) -> float | None:
    if text.lower() in CENTS:
        return 0.01
    found = money_in(text, currency)
    if found and found[0] != currency:
        raise foreign_amount(found[0], currency)
    return found[1] if found else None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _physical(have: tuple[str, ...], want: tuple[str, ...]) -> tuple[float, float] | None:
    """Scale and offset between two physical units. Only `degC` alone is a temperature; K is a difference."""
    from pint import PintError

    registry = _registry()

    def build(parts: tuple[str, ...]) -> Any:
        units = []
        for part in parts:
            power = {"2": 2, "3": 3}.get(part[-1], 1)
            name = part[:-1] if power > 1 else part
            if name in ("degC", "degF") and want != ("degC",):
                name = f"delta_{name}"
            unit = registry.Unit("" if name == "1" else name)
            units.append(unit**power if power > 1 else unit)
        for below in units[1:]:
            units[0] = units[0] / below
        return units[0]

    try:
        source, target = build(have), build(want)
        zero, far = (float(registry.convert(value, source, target)) for value in (0.0, 2.0**20))
    except (PintError, ValueError, AssertionError, ArithmeticError):  # Pint asserts on some compound units
        return None
    return (far - zero) / 2.0**20, zero


def unit_label(unit: str, currency: str) -> str:
    """A unit as users see it."""
    return unit.replace("money", currency).replace("degC", "°C").replace(rock_units.TRANSMISSIVITY, "Dm")


def show(value: float | None, unit: str, currency: str = "USD", *, exact: bool = False) -> str:
    """A quantity for people to read: four significant digits, or all that were given if `exact`."""
    if value is None or not math.isfinite(value):
        return "n/a"
    label = unit_label(unit, currency)
    if unit == "%":
        value *= 100
    elif unit in ("money", "money/year") and abs(value) >= 1e5:
        value, label = value / 1e6, f"M{label}"
    elif unit in ("MWh", "MWh/year") and abs(value) >= 1e4:
        value, label = value / 1e3, label.replace("MWh", "GWh")
    elif unit == "years" and value == 1:
        label = "year"
    number = f"{value:.10g}" if exact else f"{value:,.0f}" if abs(value) >= 999.95 else f"{value + 0.0:.4g}"
    return f"{number} {label}".strip()
