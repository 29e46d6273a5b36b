"""Rules that tie one input of `model: power` to another."""

import math
from collections.abc import Iterator

from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import SCHEDULE
from geoptima.inputs.schema.power.reservoir import FIELD_KM2
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.inputs.temperature_profile import PROFILE

Fault = tuple[str, str]

_MOST_ABOVE_K = 10.0
_LENGTHS = ("lateral_length", "fractures")
_FLAT = {
    "costs.well_cost": (("well_depth", *_LENGTHS), "use costs.well_curve and costs.lateral_per_m"),
    "costs.stimulation": (_LENGTHS, "use costs.scale.stimulation"),
    **dict.fromkeys(
        ("costs.replace.drilling", "costs.replace.drilling_per_kw"),
        (("flow_per_well", "well_depth", *_LENGTHS), "use costs.scale.drilling"),
    ),
    "plant.injection_pump_pressure": (("flow_per_well",), "give resource.impedance"),
}
"""Inputs that do not follow some decisions on an engineered reservoir's wells, and what to do instead."""


def faults(problem: Problem) -> Iterator[Fault]:
    """What is wrong, as (path, message)."""
    yield from _temperature(problem)
    yield from _reservoir(problem)
    yield from _design_and_costs(problem)
    yield from _plant(problem)
    yield from _heat_sales(problem)


def _heat_sales(problem: Problem) -> Iterator[Fault]:
    has_demand, has_price = problem["network.demand"] is not None, problem["finance.heat_price"] is not None
    if has_demand and not has_price:
        yield (
            "network.demand",
            "a power plant that supplies a network needs a price for its heat; add finance.heat_price",
        )
    if has_price and not has_demand:
        yield "finance.heat_price", "heat is sold only to a network; add network.demand, or remove this price"


def _design_and_costs(problem: Problem) -> Iterator[Fault]:
    if (problem["design.capacity"] is None) == (problem["design.flow"] is None):
        yield "design.flow", "the plant's size is either design.capacity or design.flow; give exactly one"
    for cycle in ("flash", "orc"):
        if (problem[f"plant.{cycle}_min_temperature"] or 0) > (problem[f"plant.{cycle}_max_temperature"] or math.inf):
            yield f"plant.{cycle}_min_temperature", f"is above plant.{cycle}_max_temperature; lower it"
    if problem["costs.om_includes_makeup"] and all(
        problem[f"costs.{key}"] is None for key in ("om", "fixed_om", "om_share")
    ):
        yield (
            "costs.om_includes_makeup",
            "this applies only to your own O&M cost, because the built-in O&M leaves make-up wells out; give costs.om",
        )
    if problem.free_schedule and problem["costs.om_includes_makeup"]:
        yield (
            MAKEUP,
            "make-up wells cost nothing extra with costs.om_includes_makeup, so there is no drilling plan to choose; "
            "remove that input, or give a number of years here",
        )
    schedule, limit = problem["design.schedule"], problem["site.max_wells_per_year"]
    if schedule is None:
        return
    if problem[MAKEUP] != SCHEDULE:
        yield "design.schedule", f"a schedule needs '{MAKEUP}: {SCHEDULE}'"
    for year, wells in enumerate(schedule, start=1):
        if limit is not None and wells > limit:
            yield (
                "design.schedule",
                f"year {year} has {wells} wells, above site.max_wells_per_year ({limit}); drill fewer, or raise that "
                "limit",
            )
        if wells and year > problem[LIFE].values[-1]:
            yield "design.schedule", f"year {year} is after the plant closes; shorten the list"


def lacks_temperature(problem: Problem) -> bool:
    """Return whether a power problem says nothing of how hot its resource is."""
    if problem.model != "power" or problem["resource.temperature"] is not None:
        return False
    return not (problem["resource.type"] == "egs" and (problem["resource.gradient"] or problem[PROFILE]))


def _temperature(problem: Problem) -> Iterator[Fault]:
    egs = problem["resource.type"] == "egs"
    if lacks_temperature(problem) and not (egs and problem.document.for_sites):
        accepts = inputs_of("power")["resource.temperature"].kind.accepts()
        cause = "has no value" if "resource.temperature" in problem.given else "is required"
        others = f", or resource.gradient or {PROFILE}, or run screen on a table that gives one" if egs else ""
        if not egs and problem[PROFILE]:
            others = f", or set resource.type: egs to use {PROFILE}"
        yield "resource.temperature", f"{cause}; give {accepts}{others}"
    if egs and problem[PROFILE] and problem["resource.layers"]:
        yield "resource.layers", f"layers go with resource.gradient, and {PROFILE} is given; remove one"


def _reservoir(problem: Problem) -> Iterator[Fault]:
    egs, gradient = problem["resource.type"] == "egs", problem["resource.gradient"]
    area_km2, (least_km2, most_km2) = problem["resource.area"], FIELD_KM2
    if not egs and area_km2 is not None and not least_km2 <= area_km2 <= most_km2:
        yield (
            "resource.area",
            f"{area_km2:,g} km² is outside the valid range of a natural field; give {least_km2} to {most_km2:,} km²",
        )
    series = problem["resource.temperature_series"]
    if series is not None and series.measured_from is not None:
        excess_k = series.columns["temperature"][0] - series.measured_from
        if excess_k > _MOST_ABOVE_K:
            yield (
                "resource.temperature_series",
                f"the series starts {excess_k:g} K above resource.temperature; check that both describe the same field",
            )
    wells = [
        f"design.{name}" for name in ("flow_per_well", "well_depth", "lateral_length", "fractures", "redrill_years")
    ]
    wells = [path for path in wells if problem[path] is not None]
    if not egs:
        yield from (
            (path, "this is a decision of resource.type: egs only; remove it, or make the resource an EGS")
            for path in wells
        )
        return
    free = [path for path in wells if len(problem[path].values) > 1]
    yield from _free_gains(problem, free)
    if problem["resource.injection_well_ratio"] == 0:
        yield "resource.injection_well_ratio", "an engineered reservoir needs injectors; give more than 0"
    if problem["costs.om_includes_makeup"] and "design.redrill_years" in wells:
        yield (
            "costs.om_includes_makeup",
            "including new wells in O&M would make redrilling free; remove this or design.redrill_years",
        )
    if problem["resource.enthalpy"] is not None:
        yield (
            "resource.enthalpy",
            "an engineered reservoir gives liquid, whose enthalpy follows from its temperature; remove this",
        )
    follows_depth = gradient or problem[PROFILE] or lacks_temperature(problem)  # a table may yet give either
    if not follows_depth and (problem["resource.layers"] or "design.well_depth" in free):
        yield (
            "resource.gradient",
            "is required with resource.layers, or with a free depth (several values of design.well_depth); give it "
            f"or {PROFILE} in place of resource.temperature",
        )
    lengths = {"design.lateral_length", "design.fractures"}
    if lengths <= set(wells) and lengths & set(free):
        yield (
            "design.fractures",
            "while the number of fractures or the lateral's length is searched, the other follows from it; remove "
            "this or design.lateral_length",
        )
    if problem["resource.drawdown"] is not None or problem["resource.temperature_series"] is not None:
        for path in set(free) - {"design.well_depth"} | ({"design.redrill_years"} & set(wells)):
            yield (
                path,
                "your own cooling (resource.drawdown or resource.temperature_series) would not follow this decision; "
                "remove the cooling or the decision",
            )
    if problem["resource.temperature_series"] is not None and "design.well_depth" in free:
        yield "design.well_depth", "resource.temperature_series would not follow the depth; use resource.drawdown"
    for name in ("flow_per_well", "well_depth"):
        if f"design.{name}" in wells and f"resource.{name}" in problem.uncertainty.distributions:
            yield (
                f"uncertainty.resource.{name}",
                f"design.{name} decides this input, so it cannot be uncertain; give a distribution for "
                "resource.impedance or resource.gradient instead",
            )


def _free_gains(problem: Problem, free: list[str]) -> Iterator[Fault]:
    for path, (decisions, instead) in _FLAT.items():
        for decision in free if problem[path] is not None else ():
            if decision.removeprefix("design.") in decisions:
                yield (
                    path,
                    f"this value is the same whatever {decision} is, so more of that would cost nothing; give "
                    f"{decision} one value, or {instead}",
                )


def _plant(problem: Problem) -> Iterator[Fault]:
    if problem["plant.cooling"] == "air" and problem["costs.model"] == "equipment":
        yield (
            "plant.cooling",
            "Estévez's cost model (costs.model: equipment) prices wet towers only; set costs.model: components, or "
            "plant.cooling: wet",
        )
    superheat, kind = problem["plant.orc_superheat"], problem["plant.orc_type"]
    if superheat and kind == "subcritical":
        yield (
            "plant.orc_superheat",
            "plant.orc_type: subcritical has saturated vapour, with no superheat; set plant.orc_type: superheated, "
            "or remove this",
        )
    if superheat == 0 and kind in ("superheated", "supercritical"):
        yield "plant.orc_superheat", f"plant.orc_type: {kind} needs some superheat; give more, or remove this"
