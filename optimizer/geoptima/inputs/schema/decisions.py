"""Design inputs: a value fixes a decision, and a list or a range frees it."""

import math
import re
from dataclasses import dataclass
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.inputs.schema.kinds import Choice, Context, Kind, Number, keys_of
from geoptima.inputs.units import parse_quantity

MAX_VALUES = 100_000
SCHEDULE, AUTO = "schedule", "auto"


@dataclass(frozen=True)
class Grid:
    """The values that a decision may take, in rising order, and their step if they are a range."""

    values: tuple[Any, ...]
    step: float | None = None


class AutoGrid(Grid):
    """The values that the loader has worked out for a decision that is given as `auto`. It is written back as that."""


@dataclass(frozen=True, eq=False)
class Free(Kind):
    """A decision. `key` is its name in results; `word` is a name that it takes in place of values."""

    key: str
    label: str
    item: Number | Choice
    word: str | None = None

    def read(self, raw: Any, context: Context) -> Grid | str:
        if self.word and isinstance(raw, str) and raw.strip().lower() == self.word:
            return self.word
        if isinstance(raw, dict) and isinstance(self.item, Number):
            return _range(self.item, keys_of(raw, ("min", "max", "step"), ("min", "max")), context)
        if isinstance(raw, str) and re.match(r"\s*[0-9]+,[1-9]0(?![0-9])", raw):
            raise InputError(f"{quoted(raw)} could be one value or two; write a decimal point, or a list as [A, B]")
        items = raw if isinstance(raw, list | tuple) else [raw]
        if not items:
            raise InputError("the list is empty; give at least one value")
        values = {self.item.read(item, context) for item in items}
        order = self.item.options.index if isinstance(self.item, Choice) else float
        return Grid(tuple(sorted(values, key=order)))

    def write(self, value: Grid | str) -> Any:
        if isinstance(value, str):
            return value
        if isinstance(value, AutoGrid):
            return AUTO
        if len(value.values) == 1:
            return value.values[0]
        if value.step:
            return {"min": value.values[0], "max": value.values[-1], "step": value.step}
        return list(value.values)

    def show(self, value: Grid | str, currency: str) -> str:
        if isinstance(value, str):
            return value
        low, high = (self.item.show(value.values[at], currency) for at in (0, -1))
        if isinstance(value, AutoGrid) and len(value.values) > 1:
            return f"{low} to {high}, following the site"
        if value.step and len(value.values) > 1:
            return f"{low} to {high} in steps of {value.step:g}"
        return ", ".join(self.item.show(item, currency) for item in value.values)

    def accepts(self) -> str:
        return self.item.accepts() + (f", or '{self.word}'" if self.word else "")

    def json_schema(self) -> dict[str, Any]:
        one = self.item.json_schema()
        forms = [one, {"type": "array", "items": one}]
        if isinstance(self.item, Number):
            keys = {"min": one, "max": one, "step": {"type": ["number", "string"]}}
            forms.append(
                {"type": "object", "properties": keys, "required": ["min", "max"], "additionalProperties": False}
            )
        return {"anyOf": forms}


def _range(item: Number, raw: dict[str, Any], context: Context) -> Grid:
    low, high = item.read(raw["min"], context), item.read(raw["max"], context)
    if low > high:
        shown = [item.show(value, context.currency) for value in (low, high)]
        raise InputError(f"min ({shown[0]}) is above max ({shown[1]}); swap them")
    if raw.get("step") is not None:
        step = parse_quantity(raw["step"], item.unit.replace("degC", "K"), context.currency)
    else:
        step = 1 if item.integer or low == high else _round_step(high - low)
    if step <= 0 or (item.integer and step != round(step)):
        raise InputError(f"step must be {'a whole number ' if item.integer else ''}above zero")
    steps = (high - low) / step + 1e-7
    if steps >= MAX_VALUES:
        raise InputError(f"this range has more than the limit of {MAX_VALUES:,} values; use a larger step")
    values = (float(f"{low + step * at:.12g}") for at in range(int(steps) + 1))
    return Grid(tuple(round(value) if item.integer else value for value in values), float(step))


def _round_step(span: float) -> float:
    """A step of 1, 2 or 5 times a power of ten that gives 200 to 500 values."""
    power = 10.0 ** math.floor(math.log10(span / 200))
    return float(f"{max(size for size in (1, 2, 5) if size == 1 or size * power <= span / 200) * power:.3g}")
