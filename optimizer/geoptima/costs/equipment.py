"""Purchased equipment and the factor method (Estévez, section 4), in 2010 USD.

No correlation is extrapolated: a larger duty is shared by equal parallel units, and a smaller one
pays for the smallest unit that the correlation covers.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from geoptima.arrays import Value, whole

YEAR = 2010
PLANT_FACTOR = 2.03 * 1.15
"""Equipment and construction over purchased equipment (Table 4)."""

TOWER_USD_AT_100_MW = 1.17e6
"""The paper omits its quote. This is GETEM's tower, 7,800 (MMBtu/h)^0.8, at its 2010 price index of 1.411."""

STEAM_CONDENSER_FACTOR = 11.1
"""Fitted: the material factor that closes the 23.3 MUSD of equipment in Table 5. The paper omits it (eq. 7), and
it also stands for whatever else of a flash plant the paper priced without saying how.
"""

# The six-tenths rule is taken to reach ten times, and a tenth of, the quoted unit.
LARGEST_STEAM_TURBINE_MW = 300.0
LARGEST_ORC_TURBINE_MW = 75.0

# Chemical Engineering's plant cost index. The paper gives its value for compressors only.
_INDEX_1985, _INDEX_2000, _INDEX_2010, _INDEX_COMPRESSORS = 325.0, 394.0, 550.8, 903.0
SHELL_FT2 = (150, 12_000)
FT2_PER_M2, HP_PER_KW, PSI_PER_BAR, _GPM_PER_KG_S = 10.7639, 1.34102, 14.5038, 15.8503


def _in_parallel(duty: Value, smallest: float, largest: float, unit_cost: Callable[[Value], Value]) -> Value:
    units = whole(duty / largest)
    return units * unit_cost(np.maximum(duty / np.maximum(units, 1), smallest))


def shell_in_2000(area_ft2: Value, *, kettle: bool) -> Value:
    """One carbon steel shell-and-tube exchanger within `SHELL_FT2`, in 2000 USD (eqs. 4–5, with Seider's 0.8709)."""
    first, second, third = (11.967, -0.8709, 0.09005) if kettle else (11.0545, -0.9228, 0.09861)
    size = np.log(area_ft2)
    return np.exp(first + size * (second + third * size))


def pressure_factor(pressure_bar: Value) -> Value:
    """What its shell's pressure adds (eq. 8)."""
    hundreds_psig = np.maximum((pressure_bar - 1.013) * PSI_PER_BAR / 100, 1)
    return 0.9803 + 0.018 * hundreds_psig + 0.0017 * hundreds_psig**2


def heat_exchanger(area_m2: Value, pressure_bar: Value, *, kettle: bool = False) -> Value:
    """As many of those as the area needs."""
    shells = _in_parallel(area_m2 * FT2_PER_M2, *SHELL_FT2, partial(shell_in_2000, kettle=kettle))
    return shells * (pressure_factor(pressure_bar) * _INDEX_2010 / _INDEX_2000)


def steam_turbine(gross_mw: Value, *, double_flash: bool) -> Value:
    """Turbine-generators: 13 MUSD at 30 MW by the six-tenths rule, 15 % more for double flash (eq. 10)."""
    reference = 13e6 * (1.15 if double_flash else 1)
    return _in_parallel(gross_mw, 3, LARGEST_STEAM_TURBINE_MW, lambda mw: reference * (mw / 30) ** 0.6)


def orc_turbine(gross_mw: Value) -> Value:
    """Turbine-generators: 4 MUSD at 7.5 MW by the six-tenths rule (eq. 10)."""
    return _in_parallel(gross_mw, 0.75, LARGEST_ORC_TURBINE_MW, lambda mw: 4e6 * (mw / 7.5) ** 0.6)


def compressor(power_kw: Value) -> Value:
    """Stainless centrifugal compressors with their motors, of 200 to 30,000 hp (eqs. 11–12)."""
    base = _in_parallel(power_kw * HP_PER_KW, 200, 30_000, lambda hp: np.exp(7.2223 + 0.8 * np.log(hp)))
    return base * (2.5 * _INDEX_COMPRESSORS / _INDEX_2000)


def motor(power_hp: Value) -> Value:
    """Motors of 250 to 1,000 hp in 1985 USD (eq. 14, whose last coefficient is negative)."""

    def unit(hp: Value) -> Value:
        size = np.log(hp)
        return 1.2 * np.exp(5.318 + size * (1.084 - 0.05695 * size))

    return _in_parallel(power_hp, 250, 1000, unit)


def pump(flow_kg_s: Value, power_kw: Value) -> Value:
    """Stainless pumps of 1,000 to 130,000 gpm (eq. 13) with their motors; nothing if they do no work."""
    bare = 2 * _in_parallel(flow_kg_s * _GPM_PER_KG_S, 1000, 130_000, lambda gpm: 20 * gpm**0.78)
    return (bare + motor(power_kw * HP_PER_KW)) * ((power_kw > 0) * (_INDEX_2010 / _INDEX_1985))


def cooling_tower(heat_mw: Value) -> Value:
    """A wet tower, scaled with the power 0.9 (section 4.5)."""
    return TOWER_USD_AT_100_MW * (heat_mw / 100) ** 0.9


def separator(flow_kg_s: Value) -> Value:
    """Separation stations: 400,000 USD at 200 kg/s by the six-tenths rule (section 4.6)."""
    return _in_parallel(flow_kg_s, 20, 2000, lambda flow: 4e5 * (flow / 200) ** 0.6)
