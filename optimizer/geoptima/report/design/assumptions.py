"""The inputs that an answer most rests on, as a table."""

import numpy as np

from geoptima.arrays import rounded
from geoptima.errors import listed
from geoptima.inputs.schema.labels import in_sentence
from geoptima.inputs.units import show
from geoptima.report.page import Assumptions, Table
from geoptima.report.words import Words
from geoptima.studies.common.assumptions import AIR, FROM_USER, WET_BULB, Assumption, assumptions, measured_by
from geoptima.studies.common.designs import Priced

_MOST_NAMED = 3
_ORIGINS = {
    "given": "your input",
    "default": "our default",
    "built-in": "our cost model",
    "derived": "our estimate",
    "weather": "your weather file",
    "profile": "your temperature at the surface",
}
_DERIVED_FROM = {
    "resource.power_density": "our estimate",
    "resource.sustainable_power": "the median of your range",
    WET_BULB: "follows the air temperature",
    AIR: "follows the wet bulb",
}


def _value(words: Words, item: Assumption, value: float) -> str:
    """Return a value of the user's as it was given, and any other to three digits."""
    as_given = item.origin == "given" and value == item.value
    text = show(value if as_given else rounded(value, 3), item.unit, words.currency)
    return text.replace("^2", "²").replace("^3", "³")


def _label(words: Words, item: Assumption) -> str:
    if item.origin == "built-in":
        return item.label
    return words.label(item.path) + " (WACC)" * (item.path == "finance.discount_rate")


def _gist(priced: Priced, found: list[Assumption], labels: list[str]) -> str:
    """Name the assumptions whose doubt alone would undo a gain, or else those that matter most."""
    names = [(item, f"the {in_sentence(label)}") for item, label in zip(found, labels, strict=True) if item.change]
    names = [(item, name) for item, name in names if np.isfinite(item.change)]
    npv = priced.metrics["npv"]
    fatal = [name for item, name in names if npv >= 0 > npv + item.change]
    if len(fatal) > _MOST_NAMED:
        return (
            f"Any one of {len(fatal)} of the changes in the table of assumptions would make NPV negative. The largest "
            f"are those of {listed(fatal[:_MOST_NAMED])}."
        )
    if fatal:
        return f"The change of {listed(fatal, 'or')} in the table of assumptions would alone make NPV negative."
    return f"The answer depends most on {listed(name for _, name in names[:_MOST_NAMED])}." if names else ""


def _row(words: Words, item: Assumption, label: str, unit: str) -> tuple[str, ...]:
    origin = _DERIVED_FROM.get(item.path, "our estimate") if item.origin == "derived" else _ORIGINS[item.origin]
    start = (label, _value(words, item, item.value), origin)
    if not np.isfinite(item.change) or item.change == 0:
        return (*start, "", "")
    return (*start, _value(words, item, item.worse), f"{'+' * (item.change > 0)}{words.rough(item.change, unit)}")


def assumptions_of(words: Words, priced: Priced, title: str = "Main assumptions") -> Assumptions:
    """Return the inputs that a design's NPV, or without a price its LCOE, most rests on."""
    metric, found = measured_by(priced.problem), assumptions(priced)
    labels = [_label(words, item) for item in found]
    rows = [_row(words, item, label, metric.unit) for item, label in zip(found, labels, strict=True)]
    moved = words.label(metric.key).partition(" (")[0]
    table = Table(
        title,
        ("Assumption", "Value", "Source", "If it were", f"{moved} would change by"),
        rows,
        "Each row changes one assumption by a usual amount of doubt, after the plant has been built.",
        numeric=(False, True, False, True, True),
    )
    items = [(row[0], row[1], item.origin not in FROM_USER) for row, item in zip(rows, found, strict=True)]
    return Assumptions(table, items, _gist(priced, found, labels))
