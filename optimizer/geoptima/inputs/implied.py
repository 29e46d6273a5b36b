"""Inputs of `model: power` whose default follows from other inputs."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import drilling
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics import field
from geoptima.physics.cooling import Weather, air_at, wet_bulb_at

Reader = Callable[[str], Value]

LIQUID_WELL_KG_S, STEAM_WELL_KG_S = 110.0, 15.0
BOILING_C = 100.0
AIR_C = 15.0
FIELD_SIZES = ("resource.sustainable_power", "resource.area", "resource.volume", "resource.max_flow")
"""The ways to give a field's size. The first that has a value counts."""

SIZING = frozenset({*FIELD_SIZES, "resource.power_density", "resource.recovery", "resource.temperature"})
"""What that size rests on."""


def is_finite(read: Reader) -> bool:
    """Whether the field has a size that decline and cooling follow."""
    return bool(read("resource.finite") and read("resource.type") != "egs")


def steam_share(resource_type: str, temperature_c: Value, enthalpy: Value | None) -> Value:
    """Return the share of steam in what enters the wells, from its kJ/kg if given. It is above 1 if superheated."""
    if enthalpy is None:
        return float(resource_type == "vapour")
    return np.maximum(fluid("water").saturation(temperature_c).dryness(enthalpy), 0)


def usual_wellhead(temperature_c: Value) -> Value:
    """Saturation temperature at which a boiling well is run: half way to boiling in the open (our assumption)."""
    return np.minimum((temperature_c + BOILING_C) / 2, temperature_c)


def usual_flow_per_well(resource_type: str, temperature_c: Value, enthalpy: Value | None) -> Value:
    """Return the kg/s of a well whose bore the liquid and the steam share at the usual wellhead."""
    water = fluid("water")
    below = water.saturation(temperature_c)
    produced = below.h_liquid + steam_share(resource_type, temperature_c, enthalpy) * below.latent
    steam = np.clip(water.saturation(usual_wellhead(temperature_c)).dryness(produced), 0, 1)
    return 1 / ((1 - steam) / LIQUID_WELL_KG_S + steam / STEAM_WELL_KG_S)


def well_diameter(given_m: Value | None, well_curve: Any) -> Value:
    """Return the user's bore in m, or else that of the hole that `costs.well_curve` buys."""
    _, hole = drilling.CURVES.get(well_curve, (None, drilling.LARGE_M))
    return hole if given_m is None else given_m


def weather(air_c: Value | None, wet_bulb_c: Value | None, swing_k: Value) -> Weather:
    """Return the weather. Either of the air temperature and the wet bulb follows from the other if it is not given."""
    if air_c is None:
        air_c = AIR_C if wet_bulb_c is None else air_at(wet_bulb_c)
    return Weather(air_c, wet_bulb_at(air_c) if wet_bulb_c is None else wet_bulb_c, swing_k)


def cooling(given: str, cost_model: str) -> str:
    """Return `plant.cooling`, except that Estévez's equipment prices wet towers only."""
    return "wet" if cost_model == "equipment" else given


def implied(values: Mapping[str, Any]) -> dict[str, float]:
    """Values for those of these inputs that a study may vary about. Giving them changes no result."""
    if values["model"] != "power":
        return {}
    found = {}
    if values["resource.temperature"] is not None:
        fluid_inputs = (values[f"resource.{name}"] for name in ("type", "temperature", "enthalpy"))
        found["resource.flow_per_well"] = float(values["resource.flow_per_well"] or usual_flow_per_well(*fluid_inputs))
    if is_finite(values.__getitem__) and all(values[path] is None for path in FIELD_SIZES):
        found["resource.sustainable_power"] = field.ASSUMED_MW
    if values["site.wet_bulb"] is None:
        found["site.air_temperature"] = float(weather(values["site.air_temperature"], None, 0.0).air_c)
    return found
