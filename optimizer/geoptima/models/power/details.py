"""The engineering behind a single design."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import components
from geoptima.models.power import egs
from geoptima.models.power.project import Project
from geoptima.physics.cooling import Sink

Row = tuple[str, str, Value, str]
_AT_LIMIT_K = 2.0
_STEAM_KJ_KG = 2300.0


def _one(value: Value) -> float:
    return float(np.ravel(value)[0])


def hardware(project: Project) -> dict[str, Any]:
    """What was given or chosen, each under the input that would fix it."""
    cycle, plant, per_kg, site = project.cycle, project.plant, project.plant.per_kg, project.plant.output.planned
    conditions = site.conditions(0.0, 0.0)
    knobs = dict(zip(cycle.knobs, np.ravel(plant.offer.settings)[1:], strict=True))
    chosen: dict[str, Any] = {
        "cooling": "auto" if len(site.coolers) > 1 else min(site.coolers),
        "lift": "pumped" if _one(plant.offer.pumped_share(site, site.temperature)) else "unaided",
    }
    if site.egs:
        del chosen["lift"]
    for part in cycle.parts:
        sink = Sink(conditions, knobs, part)
        chosen |= {"air_approach": _one(sink.approach)} if sink.by_air else {"condenser_pinch": _one(sink.pinch)}
    pressures = [name for name in cycle.knobs if name.endswith("pressure")]
    chosen |= {name: _one(getattr(per_kg, name)) for name in pressures}
    if cycle.orc:
        variant, superheat = cycle.variants(conditions)[int(_one(plant.offer.settings))], _one(per_kg.orc_superheat)
        chosen |= {
            "orc_fluid": variant.fluid,
            "orc_type": "supercritical" if variant.supercritical else "superheated" if superheat else "subcritical",
            "orc_superheat": superheat,
            "orc_pinch": _one(per_kg.orc_pinch),
            "orc_recuperator": _one(per_kg.recuperator_ua) > 0,
        }
    return {f"plant.{name}": value for name, value in chosen.items()}


def traits(project: Project) -> dict[str, float]:
    """Whether silica sets the outlet, and the share of the output that gas removal and vented steam take."""
    per_kg = project.plant.per_kg
    vented_heat = per_kg.vented_steam * _STEAM_KJ_KG
    return {
        "held_by_silica": _one(per_kg.injection_temperature < per_kg.silica_temperature + _AT_LIMIT_K),
        "gas_loss": _one(per_kg.gas_removal / per_kg.gross + vented_heat / (per_kg.heat_in + vented_heat)),
    }


def of(project: Project) -> Iterator[Row]:
    """Rows of (group, item, value, unit). Those whose value is zero do not apply."""
    yield from _cycle(project)
    yield from _balance(project)
    yield from _costs(project)


def _cycle(project: Project) -> Iterator[Row]:
    cycle, plant, per_kg = project.cycle, project.plant, project.plant.per_kg
    if cycle.steam_turbine or np.any(per_kg.steam_volume > 1e-9):
        yield "Cycle", "Flash temperature", per_kg.flash_temperature, "degC"
        yield "Cycle", "Flash pressure", per_kg.flash_pressure, "bar"
    yield "Cycle", "Second flash pressure", per_kg.second_flash_pressure, "bar"
    boils = hardware(project).get("plant.orc_type") != "supercritical"
    if boils:
        yield "Cycle", "Evaporation temperature", per_kg.orc_temperature - per_kg.orc_superheat, "degC"
    yield "Cycle", "Evaporation pressure" if boils else "Supercritical pressure", per_kg.orc_pressure, "bar"
    both = cycle.steam_turbine and cycle.orc
    yield "Cycle", "Turbine flow", (per_kg.steam if cycle.steam_turbine else per_kg.orc_flow) * plant.flow, "kg/s"
    yield "Cycle", "ORC turbine flow", per_kg.orc_flow * plant.flow * both, "kg/s"
    yield "Cycle", "Heat rejected", per_kg.heat_rejected * plant.flow / 1000, "MW"
    yield "Cycle", "ORC turbine inlet", per_kg.orc_temperature * (per_kg.orc_superheat > 0), "degC"
    yield "Cycle", "Brine exchangers' pinch", per_kg.orc_pinch, "K"
    yield "Cycle", "Steam condenses at", per_kg.steam_condensing_temperature, "degC"
    yield "Cycle", "Working fluid condenses at", per_kg.orc_condensing_temperature, "degC"
    if project.inputs["resource.type"] != "vapour":
        yield "Cycle", "Silica limits the brine to", np.maximum(per_kg.silica_temperature, 0), "degC"
    if plant.output.planned.egs:
        yield "Wells", "Rock temperature", project.inputs[egs.ROCK], "degC"
        yield "Wells", "Lateral", project.inputs[egs.LATERAL], "m"
        yield "Wells", "Fractures per producer", project.inputs[egs.FRACTURES], ""
        yield "Wells", "Drilling one well", project.capital.well_cost, "money"
        yield "Wells", "Stimulating it", project.capital.stimulation_cost, "money"
    yield "Wells", "Net output per producer", plant.capacity / plant.flowing_wells, "MW"
    yield "Wells", "Pump setting depth", plant.offer.lift.pump_depth, "m"
    yield "Wells", "Production pump pressure", plant.offer.lift.pump_bar * (plant.well_pumps[0] > 0), "bar"
    yield "Wells", "Injection pump pressure", plant.offer.injection_bar, "bar"


def _balance(project: Project) -> Iterator[Row]:
    plant, per_kg = project.plant, project.plant.per_kg
    yield "Power balance", "Generator", plant.gross, "MW"
    loads = {
        "Cooling fans": per_kg.fans,
        "Cooling pumps": per_kg.cooling_pumps,
        "Gas removal": per_kg.gas_removal,
        "Feed pumps": per_kg.feed_pumps,
        "Production pumps": plant.well_pumps[0],
        "Injection pumps": plant.well_pumps[1],
    }
    for name, load in loads.items():
        yield "Power balance", name, -load * plant.flow / 1000, "MW"
    if np.any(plant.output.planned.swing):
        yield "Seasons", "Mean output over capacity", plant.offer.yearly / plant.offer.delivered, "%"
        summer = next(plant.output.delivered(0.0, [plant.output.planned.swing]))
        yield "Seasons", "Output in the warmest month", summer * plant.flow / 1000, "MW"


def _costs(project: Project) -> Iterator[Row]:
    capital, inputs = project.capital, project.inputs
    if capital.purchased and capital.replaced("plant") is None:
        items = {name: cost * inputs["costs.scale.plant"] for name, cost in capital.purchased.items()}
        rest = capital.categories["plant"] - sum(items.values())
        if capital.model == "components":
            engineering = capital.categories["plant"] * components.ENGINEERING / (1 + components.ENGINEERING)
            items |= {"Installation": rest - engineering, "Engineering": engineering}
        else:
            items["Installation, engineering, construction"] = rest
        yield from (("Plant cost", name, cost, "money") for name, cost in items.items())
    if capital.model == "components" and capital.replaced("gathering") is None:
        for name, cost in capital.gathered.items():
            yield "Gathering cost", name, cost * inputs["costs.scale.gathering"], "money"
    yield from (("O&M at full output", name, cost, "money/year") for name, cost in project.upkeep.built_up.items())
