"""A doublet in a uniform aquifer without natural flow. Units: kg/s, m, °C, bar, MW, years."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.hydraulics import swamee_jain

REFERENCE_SPACING_M = 1000.0
REFERENCE_INJECTION_C = 35.0
WELL_RADIUS_M = 0.108  # an 8.5 inch bore, as in TNO's ThermoGIS
ALONG_HOLE = 1.1
"""A slanted well's length over its depth, for its friction and its loss of heat. It is our assumption."""

_ROUGHNESS_M = 4.5e-5  # of steel casing, as in TNO's ThermoGIS
_M2_PER_DARCY = 9.869e-13

_ANGLES = np.pi * np.linspace(0, 1, 2001)[1:-1]
_ARRIVALS = 3 * (np.sin(_ANGLES) - _ANGLES * np.cos(_ANGLES)) / np.sin(_ANGLES) ** 3
# The cooled share grows as the root of the time since breakthrough, so it is tabulated against that root.
_ROOTS, _SHARES = np.append(0, np.sqrt(_ARRIVALS - 1)), np.append(0, _ANGLES / np.pi)


def breakthrough_years(spacing_m: Value, thickness_m: Value, heat_capacity_ratio: Value, m3_per_year: Value) -> Value:
    """Return the time in years until cooled water first reaches a doublet's production well.

        t_b = π R h L² / (3 Q)

    L is the well spacing and h the aquifer's thickness, in m. R is the aquifer's volumetric heat capacity over the
    brine's, and Q is the flow in m³ per year. Source: Gringarten and Sauty (1975), without conduction from the cap and
    base rock, so breakthrough comes somewhat early.
    """
    return np.pi * heat_capacity_ratio * thickness_m * spacing_m**2 / (3 * m3_per_year)


def cooled_share(time_over_breakthrough: Value) -> Value:
    """Return the share of a doublet's produced flow that arrives at the injection temperature.

        t / t_b = 3 (sin θ − θ cos θ) / sin³ θ
        share = θ / π

    The argument is t / t_b, the time over that of `breakthrough_years`; the share is zero up to 1. θ is the angle at
    which the streamline that arrives at time t left the injector, and is interpolated from a table. Source: Charbeneau
    (2000), eq. 6.4.11, as given in `jtecklenburg/geothermal-doublet` on GitHub.
    """
    return np.interp(np.sqrt(np.maximum(time_over_breakthrough - 1, 0)), _ROOTS, _SHARES)


def pressure_bar(flow_kg_s: Value, index: Value, spacing_m: Value) -> Value:
    """Return the steady drawdown or overpressure at one well of a doublet, in bar.

        Δp = (m / index) × ln(L / r_w) / ln(1000 / r_w)

    m is the flow in kg/s, L the well spacing in m and r_w the well's radius, 0.108 m. The logarithm is that of Darcy
    flow between a source and a sink. `index` is the productivity or injectivity in kg/s/bar; that it holds at a spacing
    of 1,000 m is our assumption.
    """
    return flow_kg_s / index * np.log(spacing_m / WELL_RADIUS_M) / np.log(REFERENCE_SPACING_M / WELL_RADIUS_M)


def darcy_bar(
    flow_m3_s: Value, viscosity_pa_s: Value, transmissivity: Value, spacing_m: Value, diameter_m: Value, skin: Value
) -> Value:
    """Return the steady drawdown or overpressure at one well of a doublet in bar, from the aquifer's properties.

        Δp = q μ (ln(L / r_w) + skin) / (2π k H)

    k H is the `transmissivity` in darcy metres, L the well spacing and r_w the well's radius. This is Darcy flow
    between a source and a sink.
    """
    resistance = np.log(2 * spacing_m / diameter_m) + skin
    return flow_m3_s * viscosity_pa_s * resistance / (2 * np.pi * transmissivity * _M2_PER_DARCY) / 1e5


def friction_bar(flow_kg_s: Value, density: Value, viscosity_pa_s: Value, depth_m: Value, diameter_m: Value) -> Value:
    """Return the friction in bar of one well, by Darcy and Weisbach: f (L / D) ρ v² / 2, with ρ in kg/m³.

    L is `ALONG_HOLE` times the depth. The friction factor f is Swamee and Jain's.
    """
    reynolds = 4 * flow_kg_s / (np.pi * diameter_m * viscosity_pa_s)
    speed_m_s = flow_kg_s / (density * np.pi * diameter_m**2 / 4)
    factor = swamee_jain(reynolds, _ROUGHNESS_M / diameter_m)
    return factor * ALONG_HOLE * depth_m / diameter_m * density * speed_m_s**2 / 2 / 1e5


def flow_at(driving_bar: Value, linear: Value, quadratic: Value) -> Value:
    """Return the flow m at which the losses, `linear` × m + `quadratic` × m², use up a driving pressure."""
    return 2 * driving_bar / (linear + np.sqrt(linear**2 + 4 * quadratic * driving_bar))


def hydrostatic_bar(depth_m: Value, density: Value) -> Value:
    """Return the gauge pressure ρ g z in bar under a column of brine, for a depth z in m and a density ρ in kg/m³."""
    return density * 9.81 * depth_m / 1e5


def viscosity_ratio(injection_c: Value) -> Value:
    """Return the viscosity of water at a temperature T in °C, over its viscosity at 35 °C.

    Vogel's equation gives the viscosity as proportional to 10^(247.8 / (T + 133.15)).
    """
    return 10 ** (247.8 / (injection_c + 133.15) - 247.8 / (REFERENCE_INJECTION_C + 133.15))


def well_length_m(depth_m: Value, spacing_m: Value) -> Value:
    """Return the length in m of each well of a doublet: √(depth² + (spacing / 2)²), with both in m.

    That the two wells are straight, and lean apart from one pad, is our assumption.
    """
    return np.hypot(depth_m, spacing_m / 2)
