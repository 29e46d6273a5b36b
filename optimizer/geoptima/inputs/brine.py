"""The density that turns a volume flow into a mass flow."""

from collections.abc import Mapping
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.units import show
from geoptima.physics.brine import density_rise

TEMPERATURE, DENSITY, TYPE = "resource.temperature", "resource.brine_density", "resource.type"
SALINITY = "resource.salinity"
DEPENDS_ON = (TEMPERATURE, DENSITY, TYPE, SALINITY)
_CRITICAL_K, _CRITICAL_KG_M3 = 647.096, 322.0
_TERMS = ((1.99274064, 1), (1.09965342, 2), (-0.510839303, 5), (-1.75493479, 16), (-45.5170352, 43), (-674694.45, 110))


def water_density(temperature_c: float) -> float:
    """Saturated liquid water in kg/m³, from 0 °C to the critical point (IAPWS, after Wagner and Pruss, 1993)."""
    below = 1 - (temperature_c + 273.15) / _CRITICAL_K
    return float(_CRITICAL_KG_M3 * (1 + sum(factor * below ** (thirds / 3) for factor, thirds in _TERMS)))


def _salinity(values: Mapping[str, Any]) -> float:
    return float(values.get(SALINITY) or 0) if values.get(TYPE) == "liquid" else 0.0


def flow_density(values: Mapping[str, Any]) -> float:
    """The kg/m³ of a resource with these inputs: its own `brine_density`, or else that of its water and salt."""
    if values.get(TYPE) == "vapour":
        raise InputError(
            f"a volume flow cannot be turned into a mass flow where {TYPE} is vapour; give the steam's flow in kg/s "
            "or t/h"
        )
    if values.get(DENSITY) is not None:
        return float(values[DENSITY])
    if values.get(TEMPERATURE) is None:
        raise InputError(f"a volume flow needs {TEMPERATURE} for its density; give that, or the flow in kg/s")
    return water_density(values[TEMPERATURE]) + float(density_rise(values[TEMPERATURE], _salinity(values)))


def density_in_words(values: Mapping[str, Any]) -> str:
    """Which density `flow_density` gives for a whole problem."""
    density = f"{flow_density(values):.0f} kg/m³"
    if values.get(DENSITY) is not None:
        return f"the problem's {DENSITY} ({density})"
    liquid = "brine" if _salinity(values) else "liquid water"
    return f"the density of {liquid} at the problem's {show(values[TEMPERATURE], 'degC')} ({density})"
