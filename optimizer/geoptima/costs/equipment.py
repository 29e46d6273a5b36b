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

# Chemical Engineering's plant cost index. The paper gives only its value for 2000, and that for compressors.
_INDEX_1985, _INDEX_2000, _INDEX_2010, _INDEX_COMPRESSORS = 325.0, 394.0, 550.8, 903.0
SHELL_FT2 = (150, 12_000)
FT2_PER_M2, HP_PER_KW, PSI_PER_BAR, _GPM_PER_KG_S = 10.7639, 1.34102, 14.5038, 15.8503


def _in_parallel(duty: Value, smallest: float, largest: float, unit_cost: Callable[[Value], Value]) -> Value:
    """Return the cost of the fewest equal parallel units, none above `largest`, that carry a duty.

    `unit_cost` prices one unit from its duty. A unit below `smallest` costs as much as one of that size.
    """
    units = whole(duty / largest)
    return units * unit_cost(np.maximum(duty / np.maximum(units, 1), smallest))


def shell_in_2000(area_ft2: Value, *, kettle: bool) -> Value:
    """Return the purchased cost of one carbon steel shell-and-tube exchanger for 100 psig, in 2000 USD.

        fixed head:       cost = exp(11.0545 − 0.9228 ln A + 0.09861 (ln A)²)
        kettle reboiler:  cost = exp(11.967 − 0.8709 ln A + 0.09005 (ln A)²)

    A is the area, from 150 to 12,000 ft². Source: Estévez, eqs. 4 and 5, after Seider. Estévez prints 0.8197, where
    other uses of Seider's correlation have 0.8709.
    """
    first, second, third = (11.967, -0.8709, 0.09005) if kettle else (11.0545, -0.9228, 0.09861)
    log_area = np.log(area_ft2)
    return np.exp(first + log_area * (second + third * log_area))


def pressure_factor(pressure_bar: Value) -> Value:
    """Return the factor by which pressure raises the cost of a shell-and-tube exchanger.

        factor = 0.9803 + 0.018 (p / 100) + 0.0017 (p / 100)²

    p is the absolute `pressure_bar` converted to psig, and at least 100 psig. Source: Estévez, eq. 8.
    """
    hundreds_psig = np.maximum((pressure_bar - 1.013) * PSI_PER_BAR / 100, 1)
    return 0.9803 + 0.018 * hundreds_psig + 0.0017 * hundreds_psig**2


def heat_exchanger(area_m2: Value, pressure_bar: Value, *, kettle: bool = False) -> Value:
    """Return the purchased cost of carbon steel shell-and-tube exchangers, in 2010 USD.

        cost = n × shell_in_2000(A / n) × pressure_factor(p) × 550.8 / 394

    A is `area_m2` in ft², shared by n equal shells of 150 to 12,000 ft², and p is the absolute pressure in bar. The
    last factor is the Chemical Engineering index of 2010 over that of 2000. `kettle` selects a kettle reboiler in place
    of a fixed head. Source: Estévez, eqs. 4 to 9.
    """
    shells = _in_parallel(area_m2 * FT2_PER_M2, *SHELL_FT2, partial(shell_in_2000, kettle=kettle))
    return shells * (pressure_factor(pressure_bar) * _INDEX_2010 / _INDEX_2000)


def steam_turbine(gross_mw: Value, *, double_flash: bool) -> Value:
    """Return the purchased cost of steam turbines with their generators, in 2010 USD.

        cost of one unit = 13e6 (P / 30)^0.6, times 1.15 for double flash

    P is the unit's gross power in MW. Equal units of 3 to 300 MW (our assumption) share `gross_mw`. Source: Estévez,
    section 4.2 and eq. 10.
    """
    reference = 13e6 * (1.15 if double_flash else 1)
    return _in_parallel(gross_mw, 3, LARGEST_STEAM_TURBINE_MW, lambda mw: reference * (mw / 30) ** 0.6)


def orc_turbine(gross_mw: Value) -> Value:
    """Return the purchased cost of ORC turbines with their generators, in 2010 USD.

        cost of one unit = 4e6 (P / 7.5)^0.6

    P is the unit's gross power in MW. Equal units of 0.75 to 75 MW (our assumption) share `gross_mw`. Source: Estévez,
    section 4.2 and eq. 10.
    """
    return _in_parallel(gross_mw, 0.75, LARGEST_ORC_TURBINE_MW, lambda mw: 4e6 * (mw / 7.5) ** 0.6)


def compressor(power_kw: Value) -> Value:
    """Return the purchased cost of stainless centrifugal compressors with their motors, in 2010 USD.

        cost of one unit = exp(7.2223 + 0.8 ln P) × 2.5 × 903 / 394

    P is the unit's power in hp. Equal units of 200 to 30,000 hp share `power_kw`. The factor 2.5 is for stainless
    steel, and 903 / 394 escalates from 2000. Source: Estévez, eqs. 11 and 12.
    """
    base = _in_parallel(power_kw * HP_PER_KW, 200, 30_000, lambda hp: np.exp(7.2223 + 0.8 * np.log(hp)))
    return base * (2.5 * _INDEX_COMPRESSORS / _INDEX_2000)


def motor(power_hp: Value) -> Value:
    """Return the purchased cost of electric motors, in 1985 USD.

        cost of one motor = 1.2 exp(5.318 + 1.084 ln P − 0.05695 (ln P)²)

    P is the motor's power in hp. Equal motors of 250 to 1,000 hp share `power_hp`. Source: Estévez, eq. 14. He prints
    the last coefficient as +0.056, which would price a motor of 1,000 hp at 6.3 MUSD.
    """

    def unit(hp: Value) -> Value:
        log_hp = np.log(hp)
        return 1.2 * np.exp(5.318 + log_hp * (1.084 - 0.05695 * log_hp))

    return _in_parallel(power_hp, 250, 1000, unit)


def pump(flow_kg_s: Value, power_kw: Value) -> Value:
    """Return the purchased cost of stainless vertical pumps with their motors, in 2010 USD.

        cost = (n × 2 × 20 (Q / n)^0.78 + motor(P)) × 550.8 / 325

    Q is `flow_kg_s` in US gallons of water a minute, shared by n equal pumps of 1,000 to 130,000 gpm, and P is
    `power_kw` in hp. The factor 2 is for stainless steel, and 550.8 / 325 escalates from 1985. Pumps that take no power
    cost nothing. Source: Estévez, eqs. 13 and 14.
    """
    pumps_1985_usd = 2 * _in_parallel(flow_kg_s * _GPM_PER_KG_S, 1000, 130_000, lambda gpm: 20 * gpm**0.78)
    motors_1985_usd = motor(power_kw * HP_PER_KW)
    return (pumps_1985_usd + motors_1985_usd) * ((power_kw > 0) * (_INDEX_2010 / _INDEX_1985))


def cooling_tower(heat_mw: Value) -> Value:
    """Return the purchased cost of a wet cooling tower, in 2010 USD.

        cost = 1.17e6 (Q / 100)^0.9

    Q is the rejected heat in MW. The exponent is from Estévez, section 4.5. He omits his reference price, so we use
    GETEM's (Mines 2016).
    """
    return TOWER_USD_AT_100_MW * (heat_mw / 100) ** 0.9


def separator(flow_kg_s: Value) -> Value:
    """Return the purchased cost of separation stations, in 2010 USD.

        cost of one station = 400,000 (m / 200)^0.6

    m is the station's flow in kg/s. Equal stations of 20 to 2,000 kg/s (our assumption) share `flow_kg_s`. Source:
    Estévez, section 4.6.
    """
    return _in_parallel(flow_kg_s, 20, 2000, lambda flow: 4e5 * (flow / 200) ** 0.6)
