"""Switching a power project between a liquid field, a steam field and an EGS.

Inputs that describe one kind of reservoir, or that the other kind refuses, are set aside until the user switches back.
"""

import math
from typing import Any

from geoptima.arrays import as_float
from geoptima.cycles import BY_NAME
from geoptima.explorer.field_text import as_text, text_of
from geoptima.explorer.page_state import Edits, PageState
from geoptima.explorer.scenario import FieldError, Scenario
from geoptima.inputs import formats, implied, rivals
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of, numeric_input
from geoptima.inputs.schema.decisions import AutoGrid, Grid
from geoptima.inputs.schema.labels import in_sentence, label_of
from geoptima.inputs.units import show
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.power.depth import site_of

KINDS = {"liquid": "Hydrothermal, liquid", "vapour": "Hydrothermal, steam", "egs": "EGS (enhanced system)"}
TYPE = "resource.type"

_OF_THE_FLUID = ("resource.enthalpy", "resource.flow_per_well", "resource.max_flow", "resource.other_flow")
"""These hold for one kind of fluid: a well that gives 80 kg/s of liquid does not give 80 kg/s of steam."""

_OF_THE_RESERVOIR = (*formats.EGS, "resource.decline_at", "resource.temperature_series", "design.schedule")
"""These hold for a natural reservoir or for an engineered one, but not for both."""

_FLAT_COSTS = (
    *("costs.well_cost", "costs.replace.drilling", "costs.replace.drilling_per_kw", "costs.drilling"),
    *("costs.om_includes_makeup", "plant.injection_pump_pressure"),
)
"""With one of these, an EGS could drill deeper, pump harder or redrill at no cost."""

_EGS_FLOWS = "{min: 40 kg/s, max: 160 kg/s, step: 20 kg/s}"
_EGS_REDRILL_YEARS = (8, 10, 15, 20)
_EGS_ROCK_C = (160.0, 300.0)
_EGS_DEPTH_STEPS_M = (100, 200, 250, 500, 1000)
_EGS_CAPACITIES = "{min: 5 MW, max: 150 MW, step: 5 MW}"
_MOST_DEPTHS, _MOST_SIZES = 7, 30
"""An EGS's plant is designed anew for each depth, flow and size, so these limits keep its answer quick."""


def switch_kind(start: Scenario, state: PageState, kind: str) -> tuple[PageState, str]:
    """Return the page's state for another kind of project, and the sentences that say what was changed."""
    if start.model != "power" or kind not in KINDS:
        raise FieldError(TYPE, f"only a power project has kinds, and those are {', '.join(KINDS)}")
    file_kind = start.problem()[TYPE]
    old_kind = state.kind.get(TYPE, file_kind)
    if kind == old_kind:
        return state, ""
    # Every kind is made from the file's own kind, so that any series of switches can be undone.
    if old_kind != file_kind:
        state = _with_edits_for(state, old_kind, file_kind, state.kind).model_copy(update={"kind": {}})
    if kind == file_kind:
        return state, "The inputs that you had for this kind of project are back."
    problem = state.scenario(start).problem()
    changes, notice = _to_egs(problem) if kind == "egs" else _to_hydrothermal(problem, kind)
    withdrawn = [path for path in _withdrawn(problem, kind) if path not in changes]
    changes = {TYPE: kind} | dict.fromkeys(withdrawn, "") | changes
    changes |= _distributions_without(problem, changes)
    changes |= _goals_that_apply(state.scenario(start).edited(changes), problem)
    new_state = _with_edits_for(state, file_kind, kind, changes).model_copy(update={"kind": changes})
    return new_state, f"{notice} {_set_aside_sentence(problem, changes)}".strip()


def _in_scope(path: str, kind: str) -> bool:
    item = inputs_of("power").get(path)
    return item is None or kind in item.kind.only.get(TYPE, (kind,))


def _is_particular(path: str, old_kind: str, new_kind: str) -> bool:
    """Return whether a value that was given for one kind of project does not carry over to the other."""
    if path in _OF_THE_FLUID or not _in_scope(path, new_kind):
        return True
    return ("egs" in (old_kind, new_kind) and path in _OF_THE_RESERVOIR) or (new_kind == "egs" and path in _FLAT_COSTS)


def _withdrawn(problem: Problem, kind: str) -> list[str]:
    given = [path for path in inputs_of("power") if path in problem.given]
    return [path for path in given if _is_particular(path, problem[TYPE], kind)]


def _with_edits_for(state: PageState, old_kind: str, new_kind: str, changes: Edits) -> PageState:
    """Set aside the user's edits that belong to the old kind, and bring back those that belong to the new one."""
    groups = rivals.groups("power", is_egs=True)
    changed = {*changes, *(rival for path in changes if changes[path] for rival in rivals.rivals_of(path, groups))}
    leaving = {
        path: text for path, text in state.edits.items() if path in changed or _is_particular(path, old_kind, new_kind)
    }
    returning = state.set_aside.get(new_kind, {})
    staying = {path: text for path, text in state.edits.items() if path not in leaving and path not in returning}
    others = {kind: edits for kind, edits in state.set_aside.items() if kind != new_kind}
    set_aside = {kind: edits for kind, edits in (others | {old_kind: leaving}).items() if edits}
    return state.model_copy(update={"edits": returning | staying, "set_aside": set_aside})


def _air_c(problem: Problem) -> float:
    return float(implied.weather(problem["site.air_temperature"], problem["site.wet_bulb"], 0.0).air_c)


def _to_egs(problem: Problem) -> tuple[Edits, str]:
    """Give the rock the gradient that reaches the field's temperature at its depth, and free the wells' decisions."""
    depth_given = "resource.well_depth" in problem.given
    egs_defaults = formats.egs_defaults(problem.values)
    depth_m = (problem if depth_given else egs_defaults)["resource.well_depth"]
    rock_c, ground_c = problem["resource.temperature"], round(_air_c(problem), 1)
    limits = numeric_input("power", "resource.gradient")
    gradient = round(min(max((rock_c - ground_c) / depth_m * 1000, limits.low), limits.high), 1)
    longest_life = problem["design.plant_life"].values[-1]
    redrill_years = [years for years in _EGS_REDRILL_YEARS if years < longest_life] + [longest_life]
    changes = {
        "resource.temperature": "",
        "resource.gradient": f"{gradient:g} K/km",
        "resource.surface_temperature": f"{ground_c:g} °C",
        "design.well_depth": _depths(ground_c, gradient, rock_c),
        "design.flow_per_well": _EGS_FLOWS,
        "design.redrill_years": as_text(redrill_years),
        "design.cycle": "orc",
    } | _coarser_sizes(problem)
    if problem.defaults["plant.injection_pump_pressure"] is not None:  # as in format 1
        changes["plant.injection_pump_pressure"] = "null"
    if problem["costs.model"] in ("statistical", "scale_curve"):  # these do not price a well by its depth
        changes["costs.model"] = "components"
    notice = (
        f"The gradient of {gradient:g} K/km reaches your {show(rock_c, 'degC')} at {show(depth_m, 'm')}; "
        "give your own if you know it. Well depth, flow per well and redrilling are now optimized in coarse steps, "
        "for an ORC plant. You can change these under Decisions."
    )
    return changes, notice


def _depths(ground_c: float, gradient: float, rock_c: float) -> str:
    """Return a range of depths that spans the temperatures at which an EGS is built, and the project's own."""
    limits = numeric_input("power", "design.well_depth")
    ends_c = min(_EGS_ROCK_C[0], rock_c), max(_EGS_ROCK_C[1], rock_c)
    least_m, most_m = (min(max((end_c - ground_c) / gradient * 1000, limits.low), limits.high) for end_c in ends_c)
    step = next((step for step in _EGS_DEPTH_STEPS_M if (most_m - least_m) / step < _MOST_DEPTHS), 1000)
    first, last = math.ceil(least_m / step) * step, min(math.ceil(most_m / step) * step, limits.high)
    return f"{{min: {first} m, max: {last:g} m, step: {step} m}}"


def _coarser_sizes(problem: Problem) -> Edits:
    path = "design.capacity" if problem["design.capacity"] else "design.flow"
    sizes, unit = problem[path], numeric_input("power", path).unit
    if isinstance(sizes, AutoGrid):
        return {path: _EGS_CAPACITIES}
    if not sizes.step or len(sizes.values) <= _MOST_SIZES:
        return {}
    least, most = sizes.values[0], sizes.values[-1]
    finest = (most - least) / _MOST_SIZES
    power = 10.0 ** math.floor(math.log10(finest))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= finest)
    return {path: f"{{min: {least:g} {unit}, max: {most:g} {unit}, step: {step:g} {unit}}}"}


def _to_hydrothermal(problem: Problem, kind: str) -> tuple[Edits, str]:
    """Offer every cycle that suits the fluid. A former EGS keeps the temperature of its rock."""
    changes = {"design.cycle": as_text([name for name, cycle in BY_NAME.items() if kind in cycle.resource_types])}
    notice = f"Every cycle that suits a {'steam' if kind == 'vapour' else 'liquid'} field is now compared."
    if kind == "vapour" and problem["costs.model"] not in BY_NAME["dry_steam"].cost_models:
        changes["costs.model"] = "components"
    if problem["design.flow"] is not None or (problem[TYPE] == "egs" and len(problem["design.capacity"].values) > 1):
        changes["design.capacity"] = "auto"
        changes |= {"design.flow": ""} if problem["design.flow"] is not None else {}
        notice += " The range of capacities follows the size of the field."
    if problem[TYPE] == "egs":
        depths: Grid = problem["design.well_depth"] or Grid((problem["resource.well_depth"],))
        depth_m = depths.values[len(depths.values) // 2]
        if profile := problem["resource.temperature_profile"]:
            depth_m = min(depth_m, profile[-1][0])
        any_design = problem.space.design([0] * len(problem.space.shape))
        rock = site_of(BatchInputs(problem, 1, any_design), depth_m).rock
        assert rock is not None
        rock_c = as_float(rock.temperature_c)
        rock_c = min(round(rock_c), numeric_input("power", "resource.temperature").high)
        changes |= {"resource.temperature": f"{rock_c:g} °C", "resource.well_depth": f"{depth_m:g} m"}
        notice += (
            f" The reservoir is at {show(rock_c, 'degC')}, as your rock is at {show(depth_m, 'm')}."
            " Give the area of the field, or a size is assumed."
        )
    return changes, notice


def _distributions_without(problem: Problem, changes: Edits) -> Edits:
    """Take the distributions of the inputs that the new kind does not use out of the uncertainty section."""
    old_kind, new_kind = problem[TYPE], changes[TYPE]
    spelt_out = problem.uncertainty.write()
    unused = {
        path
        for path in problem.uncertainty.distributions
        if changes.get(path) == "" or _is_particular(path, old_kind, new_kind)
    }
    if not unused:
        return {}
    section: dict[str, Any] = {path: item for path, item in spelt_out.items() if path not in unused}
    section["correlations"] = [pair for pair in section.get("correlations", []) if unused.isdisjoint(pair["between"])]
    any_left = len(unused) < len(problem.uncertainty.distributions)
    return {"uncertainty": text_of("power", "uncertainty", section) if any_left else ""}


def _goals_that_apply(switched: Scenario, problem: Problem) -> Edits:
    """Drop an objective or a constraint that the new kind cannot compute, such as a limit on the field's load."""
    lines = text_of("power", "constraints", problem.document.tree.get("constraints")).splitlines()
    goals: Edits = {}
    while True:
        try:
            switched.edited(goals).problem()
        except FieldError as error:
            section, _, line_number = error.path.partition(".")
            if section == "constraints" and line_number:
                del lines[int(line_number)]
                goals["constraints"] = "\n".join(lines)
            elif section == "objective" and "objective" not in goals:
                goals["objective"] = ""
            else:
                return goals  # the page marks the field
        else:
            return goals


def _set_aside_sentence(problem: Problem, changes: Edits) -> str:
    goals = {
        "objective": "your objective",
        "constraints": "the constraints that do not apply",
        "uncertainty": "the distributions that do not apply",
    }
    inputs = [path for path, text in changes.items() if path not in goals and (not text or path == "costs.model")]
    names = [in_sentence(label_of("power", path)) for path in inputs if path in problem.given]
    names += [name for path, name in goals.items() if path in changes]
    return f"Set aside until you switch back: {', '.join(names)}." if names else ""
