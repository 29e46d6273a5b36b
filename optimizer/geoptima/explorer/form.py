"""A problem's inputs as the page's fields. All that is said of an input comes from its schema."""

import math
from typing import Any

from geoptima.cycles import BY_NAME
from geoptima.explorer.field_text import as_text, text_of
from geoptima.explorer.project import CLIMATE
from geoptima.explorer.project_kind import TYPE
from geoptima.explorer.readings import value_as_number, value_in_words, why_no_effect
from geoptima.explorer.scenario import editable, written
from geoptima.explorer.search_words import usual_words
from geoptima.inputs.goals import Measure, Objective
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import Input, inputs_of
from geoptima.inputs.schema.decisions import AutoGrid, Free, Grid
from geoptima.inputs.schema.kinds import Choice, Number, Switch
from geoptima.inputs.schema.labels import in_sentence, label_of
from geoptima.inputs.units import unit_label
from geoptima.studies.common.designs import reported_metrics

__all__ = ["as_text", "form"]

FIRST = (
    "resource.temperature",
    "resource.gradient",
    "resource.well_output",
    "finance.price",
    "resource.area",
    "resource.flow_per_well",
    "resource.well_depth",
    "resource.permeability",
    "resource.transmissivity",
    "finance.discount_rate",
)
"""The inputs that matter most. Those that a problem has, and that have an effect in it, lead the page."""

_FIRST_EVEN_IF_EMPTY = ("finance.price", "resource.area")

_SWITCHES = (TYPE, "currency", "exchange_rate")
"""These inputs have controls of their own under "Your project", because changing one rewrites other inputs."""

_BESIDE_SWITCHES = (*CLIMATE, "site.heat_demand", "production.load_hours")
_OF_A_NETWORK = (
    *("network.demand", "network.supply_temperature", "network.return_temperature"),
    *("finance.fuel_price", "finance.heat_price"),
)
"""These stand under "Your project" once there is a network. In a heat project, its demand always does."""

_SLIDER_STEPS = 100
_WIDEST_SLIDER = 3
_GOALS = {
    "objective": "The figure by which the best design is chosen",
    "constraints": "Limits that the design must meet, one on each line, such as capex <= 600 M{currency}",
    "uncertainty": "Distributions of uncertain inputs, such as {{preset: stefansson}}. An objective or a constraint "
    "such as mean(npv) needs them",
}


def objectives(problem: Problem) -> list[dict[str, str]]:
    """Return an objective for each metric, in the direction that the owner prefers, and the problem's own."""
    measures = [Measure(metric) for metric in reported_metrics(problem)]
    if problem.uncertainty.distributions:
        chief = [item.metric for item in measures if item.metric.name in ("lcoe", "npv")]
        measures += [item for metric in chief for item in (Measure(metric, "mean"), Measure(metric, "cvar", 10))]
    goals = dict.fromkeys([*(Objective(item, -item.metric.good) for item in measures), problem.objective])
    return [
        {"value": str(goal), "label": f"{'Least' if goal.sign > 0 else 'Highest'} {in_sentence(goal.measure.label)}"}
        for goal in goals
    ]


def _slider(kind: Number, value: float, currency: str) -> dict[str, Any]:
    """Return a slider over the input's valid range, cut off at three times its value."""
    scale = 100 if kind.unit == "%" else 1
    high = min(kind.high, _WIDEST_SLIDER * abs(value)) * scale if value else kind.high * scale
    step = 10.0 ** math.floor(math.log10(high / _SLIDER_STEPS)) if high > 0 else 1.0
    step = max(step, 1.0) if kind.integer else step
    low = math.ceil(kind.low * scale / step - 1e-9) * step
    ends = {"min": low, "max": high, "step": step, "value": value * scale}
    return {name: float(f"{number:.12g}") for name, number in ends.items()} | {"unit": unit_label(kind.unit, currency)}


def _control(problem: Problem, item: Input, raw: Any) -> dict[str, Any]:
    kind, value = item.kind, problem[item.path]
    if isinstance(kind, Switch | Choice):
        names = ("true", "false") if isinstance(kind, Switch) else kind.options
        chosen = kind.show(value, problem.currency) if raw is not None else ""
        options = [{"value": name, "label": name.replace("_", " ")} for name in names]
        is_listed = chosen in ("", *names)  # a well cost curve may be the user's own points
        own = [] if is_listed else [{"value": as_text(raw), "label": "your own"}]
        return {"control": "select", "text": chosen if is_listed else as_text(raw), "options": options + own}
    if isinstance(kind, Free) and isinstance(kind.item, Choice):
        labels = {name: BY_NAME[name].label if name in BY_NAME else name for name in kind.item.options}
        options = [{"value": name, "label": label} for name, label in labels.items()]
        return {"control": "choices", "options": options, "chosen": list(value.values) if value else []}
    if isinstance(kind, Free):
        given = kind.write(value) if raw is None and isinstance(value, Grid) else raw
        ends = {key: as_text(end) for key, end in given.items() if end is not None} if isinstance(given, dict) else None
        return {"control": "decision", "range": ends}
    if isinstance(kind, Number) and item.path in FIRST and value is not None:
        return {"control": "text", "slider": _slider(kind, value, problem.currency)}
    return {"control": "text", "slider": None}


def _group(problem: Problem, item: Input) -> str:
    """Return the part of the page that holds an input's field."""
    path, has_value = item.path, problem[item.path] is not None
    if path in _SWITCHES:
        return "project"
    if isinstance(item.kind, Free):
        return "decisions" if has_value else "more"
    if not problem.applies(path):
        return "more"
    has_network = problem.values.get("network.demand") is not None
    if path == "site.heat_demand" and has_network:
        return "more"
    offers_network = path == "network.demand" and problem.model == "heat" and problem["production.series"] is None
    if path in _BESIDE_SWITCHES or offers_network or (has_network and path in _OF_A_NETWORK):
        return "site"
    return "first" if path in FIRST and (has_value or path in _FIRST_EVEN_IF_EMPTY) else "more"


def _input(problem: Problem, item: Input) -> dict[str, Any]:
    path, kind, currency = item.path, item.kind, problem.currency
    raw, default, given = written(problem.document.tree, path), problem.defaults[path], path in problem.given
    if isinstance(problem[path], AutoGrid) or path in problem.from_weather:  # an empty box shows what is in force
        default = problem[path]
    # A default can be withdrawn, as design.flow withdraws design.capacity.
    withdrawn = problem[path] is None and not given
    # An O&M cost per kW is typed in one field and held by another input, whose own field stays empty.
    held_for_another = raw is None and problem[path] is not None
    return {
        "path": path,
        "label": label_of(problem.model, path),
        "group": _group(problem, item),
        "description": kind.description,
        "accepts": kind.accepts().replace("currency", currency),
        "source": kind.source,
        "default": kind.unset.replace("`", "") if default is None or withdrawn else kind.show(default, currency),
        "given": given,
        "shown": kind.show(problem[path], currency) if isinstance(kind, Number | Free) and raw is not None else "",
        "inert": why_no_effect(problem, path),
        "text": text_of(problem.model, path, raw) if given and not held_for_another else "",
        **value_as_number(problem, path),
        **_control(problem, item, raw),
    }


def _goal(problem: Problem, path: str) -> dict[str, Any]:
    raw = problem.document.tree.get(path)
    field = {
        "path": path,
        "label": path.capitalize(),
        "group": "more",
        "description": _GOALS[path].format(currency=problem.currency),
        "default": "none",
        "given": bool(raw),
        "control": "text",
        "text": text_of(problem.model, path, raw) if raw else "",
    }
    if path == "objective":
        own = {"control": "select", "options": objectives(problem), "text": str(problem.objective), "default": ""}
        return field | own | {"group": "goals"}
    return field | {"group": "goals", "control": "lines"} if path == "constraints" else field


def _field(problem: Problem, path: str) -> dict[str, Any]:
    """Return one field, with how it was read and with all the words by which the search box finds it."""
    item = inputs_of(problem.model).get(path)
    field = _input(problem, item) if item else _goal(problem, path)
    choices = [f"{option['value']} {option['label']}" for option in field.get("options", ())]
    words = [field["label"], path, field["description"], *choices, usual_words(problem.model, path)]
    return field | {"read": value_in_words(problem, path), "search": " ".join(words)}


def form(problem: Problem) -> list[dict[str, Any]]:
    """Return every field, with those that matter most first."""
    paths = sorted(editable(problem.model), key=lambda path: FIRST.index(path) if path in FIRST else len(FIRST))
    return [_field(problem, path) for path in paths]
