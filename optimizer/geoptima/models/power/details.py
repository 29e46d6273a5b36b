"""The engineering behind a single design."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import components
from geoptima.models.power.project import Project

Row = tuple[str, str, Value, str]
_SATURATED_K = 0.5


def hardware(project: Project) -> dict[str, str]:
    """What was chosen by name, each under the input that would fix it."""
    plant, site = project.plant, project.plant.output.planned
    pumped = np.any(plant.offer.pumped_share(site, site.temperature) > 0)
    chosen = {"plant.cooling": "auto" if len(site.coolers) > 1 else min(site.coolers), "plant.lift": "pumped" if pumped else "unaided"}
    if project.cycle.orc:
        variant = project.cycle.variants(site.conditions(0.0, 0.0))[int(np.ravel(plant.offer.settings)[0])]
        below = "superheated" if np.any(plant.per_kg.orc_superheat > _SATURATED_K) else "subcritical"
        chosen |= {
            "plant.orc_fluid": variant.fluid,
            "plant.orc_type": "supercritical" if variant.supercritical else below,
        }
    return chosen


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
    if project.view["resource.type"] != "vapour":
        yield "Cycle", "Silica limits the brine to", np.maximum(per_kg.silica_temperature, 0), "degC"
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
        summer = plant.output.delivered(0.0, plant.output.planned.swing)
        yield "Seasons", "Output in the warmest month", summer * plant.flow / 1000, "MW"


def _costs(project: Project) -> Iterator[Row]:
    capital, view = project.capital, project.view
    if capital.purchased and capital.replaced("plant") is None:
        items = {name: cost * view["costs.scale.plant"] for name, cost in capital.purchased.items()}
        rest = capital.categories["plant"] - sum(items.values())
        if capital.model == "components":
            engineering = capital.categories["plant"] * components.ENGINEERING / (1 + components.ENGINEERING)
            items |= {"Installation": rest - engineering, "Engineering": engineering}
        else:
            items["Installation, engineering, construction"] = rest
        yield from (("Plant cost", name, cost, "money") for name, cost in items.items())
    if capital.model == "components" and capital.replaced("gathering") is None:
        for name, cost in capital.gathered.items():
            yield "Gathering cost", name, cost * view["costs.scale.gathering"], "money"
    yield from (("O&M at full output", name, cost, "money/year") for name, cost in project.upkeep.built_up.items())
