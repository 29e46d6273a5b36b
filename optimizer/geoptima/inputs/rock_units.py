"""Units of permeability and transmissivity. They are read apart from the others, since `d` is also a day."""

import re

from geoptima.errors import quoted
from geoptima.inputs.spellings import UnitInDoubt

PERMEABILITY, TRANSMISSIVITY = "mD", "D*m"
UNITS = (PERMEABILITY, TRANSMISSIVITY)

_DARCY_M2 = 9.869233e-13
_DARCYS = {
    r"d|darc(y|ys|ies)": 1.0,
    r"(m|milli)(d|darc(y|ys|ies))": 1e-3,
    r"(u|µ|μ|micro)(d|darc(y|ys|ies))": 1e-6,
    r"m2": 1 / _DARCY_M2,
    r"(u|µ|μ)m2": 1e-12 / _DARCY_M2,
}
_METRES = {r"m|met(re|er)s?": 1.0, r"ft|foot|feet": 0.3048}


def scale(given: str, unit: str) -> float | None:
    """Return what one of `given` is in one of `UNITS`, or None if it is no such unit."""
    text = re.sub(r"[\s·⋅*×.^_-]", "", given.lower()).replace("²", "2").replace("³", "3")
    if re.fullmatch(r"(m2?|cm|ft2?)/(s|d|day)", text):
        raise UnitInDoubt(
            f"{quoted(given)} is a hydraulic unit, which depends on the water's viscosity; give the rock's own "
            + ("permeability in mD" if unit == PERMEABILITY else "permeability × thickness in Dm")
        )
    if unit == PERMEABILITY:
        return next((1000 * darcys for name, darcys in _DARCYS.items() if re.fullmatch(name, text)), None)
    products = {
        f"({name})({length})": darcys * metres for name, darcys in _DARCYS.items() for length, metres in _METRES.items()
    }
    return next((size for name, size in (products | {"m3": 1 / _DARCY_M2}).items() if re.fullmatch(name, text)), None)
