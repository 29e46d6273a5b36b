"""What dissolved salt, taken as NaCl, does to water. Salinity is in g of salt per kg of brine."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fluids import KELVIN

STRONG_G_KG = 100.0
"""The salinity from which a brine is taken to need treatment. It is our assumption, at three times sea water's."""

_HOTTEST_FIT_C = 180.0
_USUAL_OUTLET_C = 70.0
_SALINITY_G_KG_PER_M, _SALTIEST_G_KG = 0.070 / 1.5, 250.0
_CRITICAL_K, _CRITICAL_KG_M3 = 647.096, 322.0
_TERMS = ((1.99274064, 1), (1.09965342, 2), (-0.510839303, 5), (-1.75493479, 16), (-45.5170352, 43), (-674694.45, 110))


def usual_salinity(depth_m: Value) -> Value:
    """Return the salinity of a sedimentary aquifer: 70 g/kg for each 1,500 m of depth, as in TNO's ThermoGIS.

    That it goes no higher than 250 g/kg, which is near saturation, is our assumption.
    """
    return np.minimum(_SALINITY_G_KG_PER_M * depth_m, _SALTIEST_G_KG)


def density(temperature_c: Value, salinity_g_kg: Value) -> Value:
    """Return the density of brine in kg/m³: that of saturated water (Wagner and Pruss, 1993) plus `density_rise`."""
    below = 1 - (temperature_c + KELVIN) / _CRITICAL_K
    water = _CRITICAL_KG_M3 * (1 + sum(factor * below ** (thirds / 3) for factor, thirds in _TERMS))
    return water + density_rise(temperature_c, salinity_g_kg)


def viscosity(temperature_c: Value, salinity_g_kg: Value) -> Value:
    """Return the viscosity of brine in Pa s.

        μ = 0.1 + 0.333 S + (1.65 + 91.9 S³) exp(−(0.42 (S^0.8 − 0.17)² + 0.045) T^0.8), in mPa s

    S is the salt's mass fraction and T is in °C. Source: Batzle and Wang (1992), eq. 32.
    """
    salt = salinity_g_kg / 1000
    decay = (0.42 * (salt**0.8 - 0.17) ** 2 + 0.045) * temperature_c**0.8
    return (0.1 + 0.333 * salt + (1.65 + 91.9 * salt**3) * np.exp(-decay)) / 1000


def density_rise(temperature_c: Value, salinity_g_kg: Value) -> Value:
    """Return how much denser brine is than pure water, in kg/m³.

        Δρ = 1000 S (0.668 + 0.44 S + 1e-6 T (80 + 3 T − 3300 S))

    S is the salt's mass fraction and T is in °C. Source: Batzle and Wang (1992), eq. 27b. We leave out its terms in
    pressure, which change the density by under 0.5 % at the depth of a well.
    """
    salt = salinity_g_kg / 1000
    return 1000 * salt * (0.668 + 0.44 * salt + 1e-6 * temperature_c * (80 + 3 * temperature_c - 3300 * salt))


def heat_capacity(temperature_c: Value, salinity_g_kg: Value) -> Value:
    """Return the specific heat of brine in kJ/kg/K: a + b T + c T² + d T³, each coefficient a parabola in salinity.

    T is in kelvin. Source: Jamieson and others (1969), who fitted it up to 180 °C and 180 g/kg. A hotter brine takes
    the value at 180 °C, and a saltier one is extrapolated.
    """
    salt, kelvin = salinity_g_kg, np.minimum(temperature_c, _HOTTEST_FIT_C) + KELVIN
    a = 5.328 - 9.76e-2 * salt + 4.04e-4 * salt**2
    b = -6.913e-3 + 7.351e-4 * salt - 3.15e-6 * salt**2
    c = 9.6e-6 - 1.927e-6 * salt + 8.23e-9 * salt**2
    d = 2.5e-9 + 1.666e-9 * salt - 7.125e-12 * salt**2
    return a + kelvin * (b + kelvin * (c + kelvin * d))


def water_equivalent(temperature_c: Value, salinity_g_kg: Value) -> Value:
    """Return the kg of pure water that give up as much heat as one kg of brine, as it cools from `temperature_c`.

    This is the ratio of the two heat capacities, half way from that temperature in °C down to 70 °C.
    """
    middle_c = (temperature_c + _USUAL_OUTLET_C) / 2
    return heat_capacity(middle_c, salinity_g_kg) / heat_capacity(middle_c, 0.0)
