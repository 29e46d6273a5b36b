"""The inputs that an answer most rests on, as a table."""

import numpy as np

from geoptima.arrays import rounded
from geoptima.inputs.units import show
from geoptima.report.page import Assumptions, Table
from geoptima.report.words import Words
from geoptima.studies.common.assumptions import AIR, WET_BULB, Assumption, assumptions, measured_by
from geoptima.studies.common.designs import Priced

_ORIGINS = {"given": "your input", "default": "our default", "built-in": "our cost model", "derived": "our estimate"}
_DERIVED_FROM = {
    "resource.power_density": "our estimate, from the temperature",
    "resource.sustainable_power": "the median of your range",
    WET_BULB: "our estimate, from the air",
    AIR: "our estimate, from the wet bulb",
}


def _value(words: Words, item: Assumption, value: float) -> str:
    """Return a value of the user's as it was given, and any other to three digits."""
    as_given = item.origin == "given" and value == item.value
    text = show(value if as_given else rounded(value, 3), item.unit, words.currency)
    return text.replace("^2", "²").replace("^3", "³")


def _row(words: Words, item: Assumption, label: str, unit: str) -> tuple[str, ...]:
    origin = _DERIVED_FROM.get(item.path, "our estimate") if item.origin == "derived" else _ORIGINS[item.origin]
    start = (label, _value(words, item, item.value), origin)
    if not np.isfinite(item.change) or item.change == 0:
        return (*start, "", "")
    return (*start, _value(words, item, item.worse), f"{'+' * (item.change > 0)}{words.rough(item.change, unit)}")


def assumptions_of(words: Words, priced: Priced, title: str = "Main assumptions") -> Assumptions:
    """Return the inputs that a design's NPV, or without a price its LCOE, most rests on."""
    metric, found = measured_by(priced.problem), assumptions(priced)
    labels = [item.label if item.origin == "built-in" else words.label(item.path) for item in found]
    rows = [_row(words, item, label, metric.unit) for item, label in zip(found, labels, strict=True)]
    moved = words.label(metric.key).partition(" (")[0]
    table = Table(
        title,
        ("Assumption", "Value", "Source", "If it were", f"{moved} would change by"),
        rows,
        "Each input is moved alone to a plausible worse value, and the plant is held as built.",
        numeric=(False, True, False, True, True),
    )
    return Assumptions(table, [(row[0], row[1], item.origin != "given") for row, item in zip(rows, found, strict=True)])
