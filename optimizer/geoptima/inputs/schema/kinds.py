"""The kinds of input. Each reads a user's value, writes it back and describes itself."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict
from pydantic_core import core_schema

from geoptima.arrays import Array
from geoptima.errors import InputError, nearest, quoted
from geoptima.inputs.units import parse_quantity, show, unit_label

ASSUMED = "our assumption"


@dataclass(frozen=True)
class Context:
    """What reading a value depends on."""

    currency: str = "USD"
    folder: Path = Path()


class Section(BaseModel):
    """A group of inputs."""

    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, defer_build=True)


@dataclass(frozen=True, eq=False)
class Kind:
    """An input's description. `only` names the settings under which it has an effect.

    `unset` says what holds while an optional input has no value.
    """

    description: str
    _: KW_ONLY
    source: str = ""
    unset: str = "none"
    only: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)

    def read(self, raw: Any, context: Context) -> Any:
        """The value that `raw` stands for, or an `InputError` that says how to write it."""
        raise NotImplementedError

    def write(self, value: Any) -> Any:
        """A value as plain data that `read` turns back into it."""
        return value

    def show(self, value: Any, currency: str) -> str:
        """A value for people to read."""
        return str(value)

    def accepts(self) -> str:
        """The valid values, in words."""
        return "text"

    def json_schema(self) -> dict[str, Any]:
        """The valid values, for editors."""
        return {}

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        optional = type(None) in getattr(source, "__args__", ())

        def validate(raw: Any, info: core_schema.ValidationInfo) -> Any:
            if raw is None and not optional:
                raise InputError(f"has no value; give {self.accepts()}, or remove the line")
            return None if raw is None else self.read(raw, info.context or Context())

        return core_schema.with_info_plain_validator_function(validate)


@dataclass(frozen=True, eq=False)
class Number(Kind):
    """A quantity in `unit`, from `low` to `high`."""

    unit: str
    low: float
    high: float
    integer: bool = False

    def read(self, raw: Any, context: Context) -> float:
        return self.check(parse_quantity(raw, self.unit, context.currency), context.currency)

    def check(self, value: float, currency: str) -> float:
        """The value if it is in range, as an int if the input is whole."""
        if not self.low <= value <= self.high:
            valid = f"{self.show(self.low, currency)} to {self.show(self.high, currency)}"
            raise InputError(f"{self.show(value, currency)} is outside the valid range; give {valid}")
        if self.integer and value != round(value):
            raise InputError(f"{value:g} is not a whole number; give {round(value)}, say")
        return round(value) if self.integer else value

    def admits(self, values: Array) -> Array:
        """Which of many values `check` lets through."""
        in_range: Array = (self.low <= values) & (values <= self.high)
        return in_range & (values == values.round()) if self.integer else in_range

    def write(self, value: float) -> Any:
        return f"{value * 100:.14g} %" if self.unit == "%" else value

    def show(self, value: float, currency: str) -> str:
        return show(value, self.unit, currency, exact=True)

    def accepts(self) -> str:
        scale = 100 if self.unit == "%" else 1
        unit = unit_label(self.unit, "currency")
        span = f"{self.low * scale:g} to {self.high * scale:g} {unit}".strip()
        if self.unit.startswith("money") and self.low == 0 and self.high >= 1e11:  # that end only stops an overflow
            span = f"0 {unit} or more"
        return f"{span}, whole" if self.integer else span

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [{"type": "number", "minimum": self.low, "maximum": self.high}, {"type": "string"}]}


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    """One of a few names."""

    options: tuple[str, ...]

    def read(self, raw: Any, context: Context) -> str:
        name = "_".join(raw.lower().replace("-", " ").split()) if isinstance(raw, str) else ""
        if name not in self.options:
            hint = f"did you mean '{nearest(name, self.options)}'? " if name else ""
            raise InputError(f"{quoted(raw)} is not known; {hint}The choices are {self.accepts()}")
        return name

    def accepts(self) -> str:
        return ", ".join(self.options)

    def json_schema(self) -> dict[str, Any]:
        return {"enum": list(self.options)}


@dataclass(frozen=True, eq=False)
class Switch(Kind):
    """True or false."""

    def read(self, raw: Any, context: Context) -> bool:
        word = str(raw).strip().lower() if isinstance(raw, str | bool) else ""
        if word not in ("true", "yes", "on", "false", "no", "off"):
            raise InputError(f"{quoted(raw)} is neither true nor false; write one of them")
        return word in ("true", "yes", "on")

    def show(self, value: bool, currency: str) -> str:
        return str(value).lower()

    def accepts(self) -> str:
        return "true or false"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True, eq=False)
class Text(Kind):
    """One line of free text."""

    def read(self, raw: Any, context: Context) -> str:
        if isinstance(raw, dict | list):
            raise InputError("expected text; put it in quotes")
        return " ".join("".join(char if char.isprintable() else " " for char in str(raw)).split())

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "number"]}


@dataclass(frozen=True, eq=False)
class Numbers(Kind):
    """A list of quantities."""

    item: Number
    longest: int = 100

    def read(self, raw: Any, context: Context) -> tuple[float, ...]:
        if not isinstance(raw, list | tuple) or not 0 < len(raw) <= self.longest:
            raise InputError(f"expected a list of 1 to {self.longest} values, such as [1, 2, 3]")
        return tuple(self.item.read(item, context) for item in raw)

    def write(self, value: tuple[float, ...]) -> Any:
        return [self.item.write(item) for item in value]

    def show(self, value: tuple[float, ...], currency: str) -> str:
        return ", ".join(self.item.show(item, currency) for item in value)

    def accepts(self) -> str:
        return f"a list, each {self.item.accepts()}"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "array", "items": self.item.json_schema()}


def keys_of(raw: Any, allowed: tuple[str, ...], required: tuple[str, ...] = ()) -> dict[str, Any]:
    """`raw` as a section that has all of `required` and nothing outside `allowed`."""
    if not isinstance(raw, dict):
        raise InputError(f"expected a section with {', '.join(allowed)}")
    for key in raw:
        if key not in allowed:
            raise InputError(f"unknown key {quoted(key)}; did you mean '{nearest(str(key), allowed)}'?")
    for key in required:
        if raw.get(key) is None:
            raise InputError(f"'{key}' is missing; give {', '.join(required)}")
    return raw
