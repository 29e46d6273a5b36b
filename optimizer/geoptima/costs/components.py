"""Equipment for any cycle, on one basis: GETEM's correlations (Mines 2016) in 2022 USD, before installation.

Past the largest unit that is made, cost is in proportion to duty.
"""

import numpy as np

from geoptima.arrays import Value
from geoptima.costs.equipment import FT2_PER_M2, HP_PER_KW, PSI_PER_BAR, SHELL_FT2, pressure_factor, shell_in_2000

YEAR = 2022
INSTALLATION = 2.77
"""Installed over purchased cost, for every item: GETEM's materials, labour, consumables, tax and freight for a
30 MW binary plant, at its 2022 indices.
"""

ENGINEERING = 0.12
"""Indirect costs of a plant and of its gathering system, as a share of their installed cost."""

LARGEST_STEAM_TURBINE_KW = 140_000.0  # the largest geothermal unit built
LARGEST_EXPANDER_KW = 11_186.0
LARGEST_EXPANDER_M3_S = 60.0  # our assumption; it is what a fluid of low pressure costs
USUAL_EXHAUST_M3_PER_KJ = 0.030  # our assumption: 1.8 kg/s of wet steam per MW, at 0.075 bar
DUAL_ADMISSION = 1.15  # Estévez, eq. 10

AIR_COOLER_USD_PER_KW_K = 770.0
"""Fitted: an air cooler's price per kW/K, to the mean of GETEM's condenser item at 125 to 200 °C. GETEM gives that
item per kW of output, not of duty. `python -m tools.fit` derives it.
"""

PIPES_PER_WELL = 375_000.0
"""Installed pipes between a well and the plant (GEOPHIRES)."""

U_STEAM, U_ORGANIC = 2.0, 1.2  # kW/m²/K against water (Estévez, Table 3)
U_RECUPERATOR = 0.3  # our assumption, with vapour on one side

# GETEM's price indices of 2022, on its 2002 dollars.
_TURBINES, _EXCHANGERS, _PUMPS, _PROCESS = 1.54, 2.27, 1.55, 2.18
_FT_PER_M = 3.28084
_MMBTU_H_PER_KW, _LB_H_PER_KG_S, _GALLONS_PER_FT3 = 0.00341214, 7936.64, 7.4805


def _scaled(price: float, duty: Value, exponent: float, largest: float) -> Value:
    units = np.maximum(duty / largest, 1)
    return units * price * (np.maximum(duty, 0) / units) ** exponent


def steam_turbine(kw: Value, exhaust_m3_s: Value) -> Value:
    """A condensing steam turbine. Its last stages set its size, so more exhaust than is usual for its power costs more.

    GETEM prices by power alone. The exponent is that of volume flow in the turbines of Astolfi and others (2014).
    """
    bulk = np.maximum(exhaust_m3_s / (USUAL_EXHAUST_M3_PER_KJ * np.maximum(kw, 1e-9)), 1)
    return _scaled(2830 * _TURBINES, kw, 0.745, LARGEST_STEAM_TURBINE_KW) * bulk**0.55


def steam_generator(kw: Value) -> Value:
    """Its generator."""
    return _scaled(3685 * _TURBINES, kw, 0.617, LARGEST_STEAM_TURBINE_KW)


def expanders(kw: Value, exhaust_m3_s: Value) -> Value:
    """How many ORC turbines share the duty, not rounded."""
    return np.maximum(np.maximum(kw / LARGEST_EXPANDER_KW, exhaust_m3_s / LARGEST_EXPANDER_M3_S), 1)


def orc_turbine(kw: Value, exhaust_m3_s: Value, stages: Value) -> Value:
    """ORC turbines. GETEM's price is taken to be for two stages, and more cost as in Astolfi and others (2014)."""
    units = expanders(kw, exhaust_m3_s)
    return units * 7400 * _TURBINES * (np.maximum(kw, 0) / units) ** 0.6 * np.sqrt(np.maximum(stages / 2, 1))


def orc_generator(kw: Value) -> Value:
    """Their generators, one to each."""
    return _scaled(1800 * _TURBINES, kw, 0.67, LARGEST_EXPANDER_KW)


def surface_condenser(area_m2: Value) -> Value:
    """A condenser for geothermal steam, whose gases call for stainless tubes."""
    return _scaled(102 * _EXCHANGERS, area_m2 * FT2_PER_M2, 0.85, 300_000)


def steam_heater(area_m2: Value, pressure_bar: Value) -> Value:
    """The same under pressure, and so in shells no larger than other exchangers'."""
    return _scaled(102 * _EXCHANGERS, area_m2 * FT2_PER_M2, 0.85, SHELL_FT2[1]) * pressure_factor(pressure_bar)


def exchanger(area_m2: Value, pressure_bar: Value, *, kettle: bool = False) -> Value:
    """Carbon steel shell-and-tube exchangers. GETEM has no price by area, so this is Estévez's, at GETEM's index."""
    area = area_m2 * FT2_PER_M2
    shell = np.clip(area, *SHELL_FT2)
    return area / shell * shell_in_2000(shell, kettle=kettle) * pressure_factor(pressure_bar) * _EXCHANGERS


def air_cooler(ua_kw_k: Value) -> Value:
    """Bays of finned tubes with their fans."""
    return AIR_COOLER_USD_PER_KW_K * ua_kw_k


def cooling_tower(heat_kw: Value) -> Value:
    """A wet tower with its fans."""
    return _scaled(7800 * _PROCESS, heat_kw * _MMBTU_H_PER_KW, 0.8, 2000)


def pump(kw: Value, *, stainless: bool) -> Value:
    """Pumps with their motors."""
    return _scaled(1185 * (2.35 if stainless else 1) * _PUMPS, kw * HP_PER_KW, 0.767, 2000)


def separator(steam_m3_s: Value, pressure_bar: Value) -> Value:
    """Vessels three diameters tall, of up to 300 ft² each, in which drops of 200 µm settle."""
    ft_per_minute = 438.4 - 37.66 * np.log(np.maximum(pressure_bar, 0.1) * PSI_PER_BAR)
    section_ft2 = steam_m3_s * (_FT_PER_M**3 * 60) / ft_per_minute
    gallons_at_1_ft2 = 3 * np.sqrt(4 / np.pi) * _GALLONS_PER_FT3
    return _scaled(110 * _PROCESS * gallons_at_1_ft2**0.68, section_ft2, 1.5 * 0.68, 300)


def steam_lines(steam_m3_s: Value) -> Value:
    """Our assumption: a well's pipe of 0.3 m, scaled by the six-tenths rule to lines of up to 1 m at 30 m/s.

    GETEM has no such item. Its installation factor for flash plants rises as the resource cools instead.
    """
    return _scaled(PIPES_PER_WELL / INSTALLATION, steam_m3_s / 30 / (np.pi / 4 * 0.3**2), 0.6, (1 / 0.3) ** 2)


def gas_compressors(kw: Value) -> Value:
    """Two stages of vacuum pumps."""
    return 2 * _scaled(70_000 * _PROCESS, kw / 2, 0.34, 5000)


def h2s_abatement(kg_s: Value) -> Value:
    """Removal of hydrogen sulphide from vented gas."""
    return _scaled(115_000 * _PROCESS, kg_s * _LB_H_PER_KG_S, 0.58, 5000)


def production_pump(kw: Value, depth_m: Value) -> Value:
    """One lineshaft pump, installed."""
    hp = np.maximum(kw, 0) * HP_PER_KW
    return (1750 * hp**0.7 + 5750 * hp**0.2 + 50 * _FT_PER_M * depth_m) * _PUMPS


def injection_pumps(kw: Value) -> Value:
    """A station of injection pumps, installed."""
    return _scaled(5250 * _PUMPS, kw * HP_PER_KW, 0.59, 2000)
