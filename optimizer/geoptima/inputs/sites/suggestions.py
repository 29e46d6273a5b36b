"""Columns that may hold an input, and the option that would use each."""

import re
from contextlib import suppress

from geoptima.errors import InputError
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.tables.headers import tokens
from geoptima.inputs.tables.table import Table
from geoptima.inputs.units import split_quantity

_MOST = 10
_SAMPLE = 500
_FLOW = r"flow|discharge|yield|caudal|debit|q\b"
_HINTS = {
    "resource.temperature": r"temp|bht|geotherm|s[iı]cakl|t\b",
    "resource.well_depth": r"dept|tvd|md\b|td\b|tiefe|prof[ou]nd",
    "resource.max_flow": _FLOW,
    "design.flow": _FLOW,
}
_OTHER = re.compile(r"\b(heat|air|ambient|delta|log discharge|gradient|grad)\b")


def likely_options(table: Table, columns: list[Column], recogniser: Recogniser, paths: list[str] | None = None) -> str:
    """Sentences that list the options by input, or '' if no column is likely. Those with a unit come first."""
    offered = [path for path in paths or _HINTS if path in inputs_of(recogniser.model)]
    offered = [path for path in offered if path != "design.flow" or "resource.max_flow" not in offered]
    spans = {at: span for at, column in enumerate(columns) if column.path is None and (span := _span(table, at))}
    sentences = []
    for path in offered:
        found = [(*option, at) for at in spans if (option := _option(columns[at].header, path, recogniser))]
        found.sort(key=lambda item: item[0])
        listed = [f"{text} ({spans[at]})" for _, text, at in found[:_MOST]]
        more = f", and {len(found) - _MOST} more" * (len(found) > _MOST)
        sentences += [f"For {path}, give {'one of ' * (len(listed) > 1)}{', '.join(listed)}{more}."] if listed else []
    return " ".join(sentences)


def _option(header: str, path: str, recogniser: Recogniser) -> tuple[int, str] | None:
    """How unlikely a column is, and what to type."""
    text = " ".join(tokens(header, recogniser.currency)).lower()
    named = re.search(rf"\b({_HINTS[path]})", text) is not None
    try:
        unit = recogniser.unit_for(header, path)
        usable = recogniser.misfit(unit, path) is None
    except InputError:
        unit, usable = "", False
    telling = usable and unit and path != "resource.well_depth"  # metres could be any length
    if _OTHER.search(text) or not (named or telling):
        return None
    option = f'--column "{header}={path}{"" if usable else " [UNIT]"}"'
    return (0 if named and unit and usable else 1 if telling else 2 if usable else 3), option


def _span(table: Table, column: int) -> str | None:
    """The range of a column's first numbers, if it mostly holds numbers."""
    cells = [row[column] for row in table.rows[:_SAMPLE] if row[column] != ""]
    numbers = []
    for cell in cells:
        with suppress(InputError):
            numbers.append(cell if isinstance(cell, float) else parse_number((split_quantity(cell) or ("",))[0], ",."))
    if not numbers or 2 * len(numbers) < len(cells):
        return None
    return f"{min(numbers):g}" if min(numbers) == max(numbers) else f"{min(numbers):g} to {max(numbers):g}"
