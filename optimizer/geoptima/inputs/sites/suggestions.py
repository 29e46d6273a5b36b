"""Columns that may hold an input, and the option that would use each."""

import re
from collections.abc import Iterable
from contextlib import suppress
from statistics import median

import numpy as np

from geoptima.errors import InputError
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.schema.catalog import inputs_of, numeric_input
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.tables.headers import tokens
from geoptima.inputs.tables.table import Table
from geoptima.inputs.units import convert, converts, split_quantity

_MOST = 10
_SAMPLE = 10_000
_FLOW = r"flow|discharge|yield|caudal|debit|q\b"
_HINTS = {
    "resource.temperature": r"temp|bht|geotherm|s[iı]cakl|t\b",
    "resource.well_depth": r"dept|tvd|md\b|td\b|tiefe|prof[ou]nd",
    "resource.gradient": r"\w*grad(?!e\b)|dt ?dz",
    "resource.well_output": r"well|output|mw",
    "resource.max_flow": _FLOW,
    "design.flow": _FLOW,
}
USUAL_COLUMNS = ("resource.temperature", "resource.well_depth", "resource.max_flow", "design.flow")
_OTHER = re.compile(r"\b(heat|air|ambient|delta|log discharge)\b")
_GRADIENT = re.compile(r"\b(gradient|grad)\b")


def likely_options(table: Table, columns: list[Column], recogniser: Recogniser, paths: Iterable[str]) -> str:
    """Sentences that list the options by input, or '' if no column is likely. Those with a unit come first."""
    offered = [path for path in dict.fromkeys(paths) if path in _HINTS and path in inputs_of(recogniser.model)]
    offered = [path for path in offered if path != "design.flow" or "resource.max_flow" not in offered]
    unused = [at for at, column in enumerate(columns) if column.path is None]
    samples = {at: numbers for at in unused if (numbers := _sample(table, at))}
    sentences = []
    for path in offered:
        options = [_option(columns[at].header, numbers, path, recogniser) for at, numbers in samples.items()]
        found = [text for _, text in sorted(filter(None, options), key=lambda option: option[0])]
        listed = ", ".join(found[:_MOST]) + f", and {len(found) - _MOST} more" * (len(found) > _MOST)
        sentences += [f"For {path}, give {'one of ' * (len(found) > 1)}{listed}."] if found else []
    return " ".join(sentences)


def _option(header: str, numbers: list[float], path: str, recogniser: Recogniser) -> tuple[int, str] | None:
    """How unlikely a column is, and what to type, with the range of its numbers."""
    text = " ".join(tokens(header, recogniser.currency)).lower()
    named = re.search(rf"\b({_HINTS[path]})", text) is not None
    try:
        unit = recogniser.unit_for(header, path)
        usable = recogniser.misfit(unit, path) is None
    except InputError:
        unit, usable = "", False
    telling = usable and unit and path != "resource.well_depth"  # metres could be any length
    other = _OTHER.search(text) or (path != "resource.gradient" and _GRADIENT.search(text))
    if other or not (named or telling):
        return None
    kind = numeric_input(recogniser.model, path)
    if (
        not named
        and converts(unit, kind.unit)
        and not kind.low <= convert(median(numbers), unit, kind.unit) <= kind.high
    ):
        return None
    span = " to ".join(dict.fromkeys(f"{end(numbers):g}" for end in (min, max)))
    option = f'--column "{header}={path}{"" if usable else " [UNIT]"}" ({span})'
    return (0 if named and unit and usable else 1 if telling else 2 if usable else 3), option


def _sample(table: Table, column: int) -> list[float]:
    """Numbers from all along a column, if it mostly holds numbers."""
    rows = np.flatnonzero(~table.columns[column].is_empty)
    cells = table.columns[column].take(rows[:: len(rows) // _SAMPLE + 1])
    numbers = []
    for cell in cells:
        with suppress(InputError):
            numbers.append(cell if isinstance(cell, float) else parse_number((split_quantity(cell) or ("",))[0], ",."))
    return [number for number in numbers if abs(number) < 1e15] if 2 * len(numbers) >= len(cells) else []
