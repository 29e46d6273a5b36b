"""The built-in costs and prices of a heat project, in the euros of their sources."""

from collections.abc import Mapping
from typing import Any

from geoptima.arrays import Value

THERMOGIS_YEAR, PYPSA_YEAR = 2024, 2020
"""The years that we take the money of TNO's ThermoGIS and of PyPSA's technology data to be of."""

USD_PER_EUR = {THERMOGIS_YEAR: 1.082, PYPSA_YEAR: 1.142}
"""The European Central Bank's mean rate in those years."""

DEFAULTS_EUR = {
    "costs.base": (3e6, THERMOGIS_YEAR),
    "costs.per_kw": (300.0, THERMOGIS_YEAR),
    "costs.pump": (5e5, THERMOGIS_YEAR),
    "costs.opex_per_kw": (100.0, THERMOGIS_YEAR),
    "finance.electricity_price": (80.0, THERMOGIS_YEAR),
    "costs.heat_pump_per_kw": (763.0, PYPSA_YEAR),
    "costs.boiler_per_kw": (67.0, PYPSA_YEAR),
    "finance.fuel_price": (24.6, PYPSA_YEAR),
}
"""The amount and its year for each input that may be left out."""

_OF_A_NETWORK = ("costs.heat_pump_per_kw", "costs.boiler_per_kw", "finance.fuel_price")


def left_to_us(values: Mapping[str, Any]) -> list[str]:
    """Return the paths in `DEFAULTS_EUR` that a heat problem with these inputs needs, and does not give."""
    has_network = values["network.demand"] is not None
    return [path for path in DEFAULTS_EUR if values[path] is None and (has_network or path not in _OF_A_NETWORK)]


def well_cost_eur(length_m: Value) -> Value:
    """Return the cost of one well by TNO's ThermoGIS: 1.5 × (375,000 + 1,150 d + 0.3 d²), for d m along the hole."""
    return 1.5 * (375_000 + 1150 * length_m + 0.3 * length_m**2)
