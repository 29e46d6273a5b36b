"""How each field was read, in words and as a number."""

import re
from typing import Any

from geoptima.inputs import fixed_costs, implied
from geoptima.inputs.effects import out_of_scope
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.schema.labels import in_sentence, label_of
from geoptima.inputs.schema.series import Yearly
from geoptima.inputs.units import show, unit_label


def in_display_unit(value: float, unit: str, currency: str) -> dict[str, Any]:
    """Return a value as a spreadsheet should hold it: a rate in per cent, and anything else in the schema's unit."""
    return {"number": float(f"{value * 100 if unit == '%' else value:.12g}"), "unit": unit_label(unit, currency)}


def value_in_words(problem: Problem, path: str) -> str:
    """Return the value that the model has for an input, the constraints or the uncertainty section."""
    currency = problem.currency
    if path == "objective":
        return str(problem.objective)
    if path == "constraints":
        return "; ".join(constraint.show(currency) for constraint in problem.constraints) or "none"
    if path == "uncertainty":
        spreads = problem.uncertainty.distributions.items()
        return "; ".join(f"{_name(problem, one)}, {item.show(currency)}" for one, item in spreads) or "none"
    holder = fixed_costs.holder_of(problem, path)
    if holder != path:
        return f"{_name(problem, holder)} of {value_in_words(problem, holder)}"
    kind, value = inputs_of(problem.model)[path].kind, problem[path]
    if value is None:
        return _unset_in_words(problem, path)
    if isinstance(kind, Yearly):
        name, column = next(iter(kind.columns.items()))
        first, last = (show(value.columns[name][at], column.unit, currency) for at in (0, -1))
        return f"{len(value)} years, from {first} in the first to {last} in the last"
    return kind.show(value, currency)


def value_as_number(problem: Problem, path: str) -> dict[str, Any]:
    """Return an input's number and its unit. The number is None unless the input is a single number."""
    kind = inputs_of(problem.model)[path].kind
    if isinstance(kind, Number) and problem[path] is not None and fixed_costs.holder_of(problem, path) == path:
        return in_display_unit(problem[path], kind.unit, problem.currency)
    return {"number": None, "unit": unit_label(kind.unit, problem.currency) if isinstance(kind, Number) else ""}


def why_no_effect(problem: Problem, path: str) -> str:
    """Return the sentence that says why another setting rules an input out, or nothing if none does."""
    reason = out_of_scope(problem.values, path)
    if not reason:
        return ""
    known = inputs_of(problem.model)
    worded = re.sub(
        r"[a-z_]+(\.[a-z_]+)+", lambda it: f"the {_name(problem, it[0])}" if it[0] in known else it[0], reason
    )
    return f"This has no effect, because {worded}."


def _name(problem: Problem, path: str) -> str:
    return in_sentence(label_of(problem.model, path))


def _unset_in_words(problem: Problem, path: str) -> str:
    if path in ("site.air_temperature", "site.wet_bulb"):
        weather = implied.weather(problem["site.air_temperature"], problem["site.wet_bulb"], 0.0)
        return show(round(float(weather.wet_bulb_c if path == "site.wet_bulb" else weather.air_c), 1), "degC")
    return inputs_of(problem.model)[path].kind.unset.replace("`", "")
