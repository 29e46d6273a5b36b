"""Between the text in a field and the value that a problem file would hold.

The page reads more than a file does, because it shows at once how it has read each field: a bare number in a field
marked % is a percentage, and a comma may group thousands, as in the numbers that the page prints.
"""

import json
import re
from typing import Any

from geoptima.errors import InputError
from geoptima.explorer.quantities import map_quantities
from geoptima.inputs.document import parse_document
from geoptima.inputs.numbers import is_number, parse_number
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.kinds import Number, Numbers, Text
from geoptima.inputs.units import split_quantity

_GROUPED = r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+"
_GROUPED_NUMBER = re.compile(rf"{_GROUPED}(?![0-9,])")
_GROUPED_BEFORE_UNIT = re.compile(rf"{_GROUPED}(?=(?:\.[0-9]+)? ?(?:[^\W\d]|[°%$€£]))")
_RANGE = re.compile(r"(?P<min>[^,]+(?:,\S.*)?) to (?P<max>.+?)(?: in steps of (?P<step>.+))?")


class AmbiguousNumber(InputError):
    """A number with two plausible meanings. `choices` holds the text that says each of them."""

    def __init__(self, message: str, choices: tuple[str, ...]) -> None:
        super().__init__(message)
        self.choices = choices


def as_text(raw: Any, inside: bool = False) -> str:
    """Return part of a file's tree as one line of YAML."""
    if isinstance(raw, dict):
        return "{" + ", ".join(f"{as_text(key, True)}: {as_text(item, True)}" for key, item in raw.items()) + "}"
    if isinstance(raw, list | tuple):
        return "[" + ", ".join(as_text(item, True) for item in raw) + "]"
    if raw is None or isinstance(raw, bool):
        return json.dumps(raw)
    return json.dumps(raw, ensure_ascii=False) if inside and re.search(r"[][{},:#'\"]", str(raw)) else str(raw)


def with_percent_signs(model: str, path: str, raw: Any) -> Any:
    """Return a file's value with each bare fraction written as a percentage, so that the page reads it the same."""

    def signed(text: str, number: Number) -> str:
        fraction = _bare_number(text) if number.unit == "%" else None
        return text if fraction is None else str(number.write(fraction))

    return map_quantities(model, path, raw, signed)


def text_of(model: str, path: str, raw: Any) -> str:
    """Return the text of the field that holds a file's value."""
    shown = with_percent_signs(model, path, raw)
    return "\n".join(shown) if path == "constraints" else as_text(shown)


def read_as_file(model: str, path: str, text: str) -> Any:
    """Return the value that the same text would have in a problem file."""
    if path == "constraints":
        return [line.strip() for line in text.splitlines() if line.strip()]
    if _is_free_text(model, path):
        return text
    try:
        return parse_document(text, path).tree
    except InputError as error:
        raise InputError(str(error).partition(": ")[2]) from None


def read_as_typed(model: str, path: str, text: str) -> Any:
    """Return the value that a text typed on the page stands for, written so that a problem file means the same."""
    if _is_free_text(model, path):
        return text
    if ", " in text:  # the items of this list are set apart by a comma and a space, so a bare comma is within one
        text = _GROUPED_BEFORE_UNIT.sub(_without_commas, text)
    raw = _as_collection(model, path, read_as_file(model, path, text))
    return map_quantities(model, path, raw, _typed_quantity)


def _is_free_text(model: str, path: str) -> bool:
    return path == "objective" or (path in inputs_of(model) and isinstance(inputs_of(model)[path].kind, Text))


def _without_commas(found: re.Match[str]) -> str:
    return found[0].replace(",", "")


def _as_collection(model: str, path: str, raw: Any) -> Any:
    """Read a range or a list as the page prints it: "5 MW to 150 MW in steps of 5", or "20 years, 30 years"."""
    if not isinstance(raw, str) or path not in inputs_of(model):
        return raw
    kind = inputs_of(model)[path].kind
    if isinstance(kind, Free) and isinstance(value_kind(model, path), Number) and (found := _RANGE.fullmatch(raw)):
        return {key: end for key, end in found.groupdict().items() if end}
    if isinstance(kind, Numbers) or (isinstance(kind, Free) and ", " in raw):
        return raw.split(", ")
    return raw


def _bare_number(text: str) -> float | None:
    """Return the number if the text is one without a unit, and None otherwise."""
    digits, unit = split_quantity(text) or ("", "")
    try:
        return parse_number(digits) if not unit and is_number(digits) else None
    except InputError:
        return None


def _typed_quantity(text: str, number: Number) -> str:
    text = _GROUPED_NUMBER.sub(_without_commas, text, count=1)
    value = _bare_number(text) if number.unit == "%" else None
    if value is None:
        return text
    as_percentage, as_fraction = f"{value:.14g} %", f"{value * 100:.14g} %"
    if not (0 < abs(value) <= 1 and number.low <= value <= number.high):
        return as_percentage
    if not number.low <= value / 100 <= number.high:
        return as_fraction
    raise AmbiguousNumber(
        f"{value:g} could mean {as_percentage} or {as_fraction}; write the one that you mean, with its % sign",
        (as_percentage, as_fraction),
    )
