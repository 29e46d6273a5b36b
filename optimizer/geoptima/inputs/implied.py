"""Inputs of `model: power` whose default follows from other inputs. `read` gives an input by its path."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from geoptima.arrays import Value
from geoptima.costs import drilling
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics import field
from geoptima.physics.cooling import air_at, wet_bulb_at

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


def steam_share(read: Reader) -> Value:
    """Share of steam in what enters the wells; above 1 if it is superheated."""
    if read("resource.enthalpy") is None:
        return float(read("resource.type") == "vapour")
    return np.maximum(fluid("water").saturation(read("resource.temperature")).dryness(read("resource.enthalpy")), 0)


def usual_wellhead(temperature_c: Value) -> Value:
    """Saturation temperature at which a boiling well is run: half way to boiling in the open (our assumption)."""
    return np.minimum((temperature_c + BOILING_C) / 2, temperature_c)


def flow_per_well(read: Reader) -> Value:
    """The user's, or else that of a well whose bore the liquid and the steam share at the usual wellhead."""
    if read("resource.flow_per_well") is not None:
        return read("resource.flow_per_well")
    water, temperature = fluid("water"), read("resource.temperature")
    below = water.saturation(temperature)
    enthalpy = below.h_liquid + steam_share(read) * below.latent
    steam = np.clip(water.saturation(usual_wellhead(temperature)).dryness(enthalpy), 0, 1)
    return 1 / ((1 - steam) / LIQUID_WELL_KG_S + steam / STEAM_WELL_KG_S)


def well_diameter(read: Reader) -> Value:
    """The user's, or else the hole that the cost curve buys."""
    _, hole = drilling.CURVES.get(read("costs.well_curve"), (None, drilling.LARGE_M))
    return hole if read("resource.well_diameter") is None else read("resource.well_diameter")


def air_temperature(read: Reader) -> Value:
    """The user's, or else what goes with the wet bulb."""
    if read("site.air_temperature") is not None:
        return read("site.air_temperature")
    return AIR_C if read("site.wet_bulb") is None else air_at(read("site.wet_bulb"))


def wet_bulb(read: Reader) -> Value:
    """The user's, or else what goes with the air."""
    return wet_bulb_at(air_temperature(read)) if read("site.wet_bulb") is None else read("site.wet_bulb")


def cooling(read: Reader) -> str:
    """`plant.cooling`, but that Estévez prices wet towers only."""
    return "wet" if read("costs.model") == "equipment" else str(read("plant.cooling"))


def implied(values: Mapping[str, Any]) -> dict[str, float]:
    """Values for those of these inputs that a study may vary about. Giving them changes no result."""
    if values["model"] != "power":
        return {}
    found = {}
    if values["resource.temperature"] is not None:
        found["resource.flow_per_well"] = float(flow_per_well(values.__getitem__))
    if is_finite(values.__getitem__) and all(values[path] is None for path in FIELD_SIZES):
        found["resource.sustainable_power"] = field.ASSUMED_MW
    if values["site.wet_bulb"] is None:
        found["site.air_temperature"] = float(air_temperature(values.__getitem__))
    return found
