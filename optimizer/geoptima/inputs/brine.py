"""The density that turns a volume flow into a mass flow."""

from collections.abc import Mapping
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.units import show
from geoptima.physics.brine import density, usual_salinity

TEMPERATURE, DENSITY, TYPE = "resource.temperature", "resource.brine_density", "resource.type"
SALINITY, DEPTH = "resource.salinity", "resource.well_depth"
DEPENDS_ON = (TEMPERATURE, DENSITY, TYPE, SALINITY, DEPTH)


def changes_density(model: str, path: str) -> bool:
    """Return whether an input can change the density. The depth does so only by an aquifer's usual salinity."""
    return path in DEPENDS_ON and (path != DEPTH or model == "heat")


def _salinity(values: Mapping[str, Any]) -> float:
    if TYPE not in values:  # only a heat project's aquifer has no type
        return float(usual_salinity(values.get(DEPTH) or 0) if values.get(SALINITY) is None else values[SALINITY])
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
    return float(density(values[TEMPERATURE], _salinity(values)))


def density_in_words(values: Mapping[str, Any]) -> str:
    """Which density `flow_density` gives for a whole problem."""
    shown = f"{flow_density(values):.0f} kg/m³"
    if values.get(DENSITY) is not None:
        return f"the problem's {DENSITY} ({shown})"
    liquid = "brine" if _salinity(values) else "liquid water"
    return f"the density of {liquid} at the problem's {show(values[TEMPERATURE], 'degC')} ({shown})"
