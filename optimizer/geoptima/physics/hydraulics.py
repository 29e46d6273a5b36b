"""Pressures in vertical wells, after GETEM and GEOPHIRES. Pressures are in bar, flows in kg/s and lengths in m."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value, is_any
from geoptima.physics import brine
from geoptima.physics.fluids import Fluid
from geoptima.physics.gas import ATMOSPHERE_BAR

GRAVITY = 9.81
SUCTION_MARGIN_BAR = 3.447
_CURVE_INTERVALS = 6
_PA_PER_BAR = 1e5
_ROUGHNESS_M = 1e-4
_COMPRESSIBILITY_PER_PA = 4.64e-10
_SURFACE_C, _SURFACE_DENSITY = 15.0, 999.0
BOILING_STEPS = np.linspace(0, 1, 17)[:, None] ** 2  # the density falls fastest just above the flash point


def reservoir_pressure(temperature_c: Value, depth_m: Value, salinity_g_kg: Value = 0.0) -> Value:
    """Return the absolute hydrostatic pressure in bar, under a column of water that warms linearly with depth.

        p = 1 atmosphere + (exp(ρ₀ g κ z (1 − β (T − 15) / 2)) − 1) / κ
        β = 9e-4 / (30.796 T^−0.552)

    z is the depth in m and T the temperature there in °C. The surface is at 15 °C, where ρ₀ is 999 kg/m³. κ is water's
    compressibility, 4.64e-10 per Pa, and β its thermal expansion per K. Source: Xie, Bloomfield and Shook (2005), as in
    GEOPHIRES. We add the atmosphere, and the weight of any salt at the column's mean temperature.
    """
    expansion_per_k = 9e-4 / (30.796 * temperature_c**-0.552)
    head_m = depth_m * (1 - expansion_per_k * (temperature_c - _SURFACE_C) / 2)
    column_pa = np.expm1(_SURFACE_DENSITY * GRAVITY * _COMPRESSIBILITY_PER_PA * head_m) / _COMPRESSIBILITY_PER_PA
    salt_pa = brine.density_rise((temperature_c + _SURFACE_C) / 2, salinity_g_kg) * GRAVITY * depth_m
    return ATMOSPHERE_BAR + (column_pa + salt_pa) / _PA_PER_BAR


def swamee_jain(reynolds: Value, relative_roughness: Value) -> Value:
    """Return the Darcy friction factor by Swamee and Jain's form of Colebrook's equation, with Re at least 4,000.

    f = 0.25 / log₁₀(ε / (3.7 D) + 5.74 / Re^0.9)²
    """
    return 0.25 / np.log10(relative_roughness / 3.7 + 5.74 / np.maximum(reynolds, 4000) ** 0.9) ** 2


def friction_factor(flow: Value, diameter_m: Value, temperature_c: Value) -> Value:
    """Return the Darcy friction factor of liquid water in a well, by `swamee_jain`.

        Re = 4 m / (π D μ)
        μ = 2.414e-5 × 10^(247.8 / (T + 133.15)) Pa s, by Vogel's equation

    m is the flow in kg/s, D the diameter in m and T the temperature in °C. The roughness ε is 0.1 mm, as in GEOPHIRES.
    """
    viscosity = 2.414e-5 * 10 ** (247.8 / (temperature_c + 133.15))
    return swamee_jain(4 * flow / (np.pi * diameter_m * viscosity), _ROUGHNESS_M / diameter_m)


@dataclass(frozen=True)
class Well:
    """A vertical production or injection well that holds water of one temperature.

    `index` is its productivity or injectivity in kg/s/bar, and `reservoir_bar` is the undisturbed absolute pressure at
    its bottom. The pressure balances for liquid follow GETEM and GEOPHIRES.
    """

    water: Fluid
    temperature_c: Value
    depth_m: Value
    diameter_m: Value
    index: Value
    reservoir_bar: Value
    salinity_g_kg: Value = 0.0

    def gradients(self, flow: Value) -> tuple[Value, Value]:
        """Return the liquid's hydrostatic gradient in bar/m, and its friction coefficient in bar/m per (kg/s)².

            weight = ρ g
            drag = f / (2 D ρ A²)

        The friction gradient at a flow m is drag × m² (Darcy–Weisbach). D is the well's diameter, A its cross-section,
        and f the friction factor at `flow`, in kg/s.
        """
        density, area = self.water.liquid_density(self.temperature_c), np.pi * self.diameter_m**2 / 4
        if is_any(self.salinity_g_kg):
            density = density + brine.density_rise(self.temperature_c, self.salinity_g_kg)
        drag = friction_factor(flow, self.diameter_m, self.temperature_c) / (2 * self.diameter_m * density * area**2)
        return density * GRAVITY / _PA_PER_BAR, drag / _PA_PER_BAR

    def depth_of(self, pressure_bar: Value, flow: Value) -> tuple[Value, Value]:
        """Return the depth in m at which rising liquid has fallen to `pressure_bar`, and the gradient in bar/m.

            gradient = weight + drag × m²
            depth = z − (p_reservoir − m / index − pressure_bar) / gradient

        m is the flow in kg/s and z the well's depth; `gradients` gives weight and drag. The depth is negative if the
        liquid reaches the wellhead above that pressure. This is GEOPHIRES's setting depth of a pump.
        """
        weight, drag = self.gradients(flow)
        gradient = weight + drag * flow**2
        bottomhole_bar = self.reservoir_bar - flow / self.index
        return self.depth_m - (bottomhole_bar - pressure_bar) / gradient, gradient

    def pumped_flow(self, wanted: Value, suction_bar: Value, deepest_m: Value) -> Value:
        """Return the greatest flow in kg/s, up to `wanted`, that a pump set no deeper than `deepest_m` can draw.

            m / index + drag × L × m² = p_reservoir − suction_bar − weight × L

        The flow m is the positive root, or zero if there is none. L is the length of well below the pump in m, and
        `suction_bar` is the least pressure at its intake. `gradients` gives weight and drag, at the wanted flow.
        """
        weight, drag = self.gradients(wanted)
        below_pump_m = np.maximum(self.depth_m - deepest_m, 0)
        spare_bar = np.maximum(self.reservoir_bar - suction_bar - weight * below_pump_m, 0)
        discriminant = self.index**-2.0 + 4 * drag * below_pump_m * spare_bar
        most_kg_s = 2 * spare_bar / (1 / self.index + np.sqrt(discriminant))
        return np.minimum(most_kg_s, wanted)

    def steam_flow_limit(self, wellhead_c: Value, dryness: Value) -> Value:
        """Return the most kg/s that the rock and the bore pass, if the flow has some `dryness` at the wellhead.

            (p_reservoir − m / index)² − p_wellhead² = f (z / D) (m / A)² × p_wellhead × dryness / ρ_steam

        This is isothermal flow of a gas in a pipe of length z, bore D and cross-section A. It leaves out the fluid's
        weight, so it is an upper bound. f is the friction factor of a rough pipe.
        """
        steam, area_m2 = self.water.saturation(wellhead_c), np.pi * self.diameter_m**2 / 4
        friction = 0.25 / np.log10(_ROUGHNESS_M / (3.7 * self.diameter_m)) ** 2
        bar_m3_kg = steam.pressure * dryness / steam.vapour_density
        drag = friction * self.depth_m / self.diameter_m * bar_m3_kg / (area_m2**2 * _PA_PER_BAR)
        spare_bar2 = np.maximum(self.reservoir_bar**2 - steam.pressure**2, 0)
        root = np.sqrt((steam.pressure / self.index) ** 2 + drag * spare_bar2)
        return spare_bar2 / np.maximum(self.reservoir_bar / self.index + root, 1e-12)

    def injection_pressure(self, flow: Value) -> Value:
        """Return the absolute wellhead pressure in bar that injects a flow m in kg/s.

            p = p_reservoir + m / index − (weight − drag × m²) z

        z is the well's depth in m, and `gradients` gives weight and drag. The result is negative where the weight of
        the cold column is more than enough. Source: GEOPHIRES, after GETEM.
        """
        weight, drag = self.gradients(flow)
        return self.reservoir_bar + flow / self.index - (weight - drag * flow**2) * self.depth_m

    def unaided(self, wanted: Value, least_c: Array) -> tuple[Array, Array]:
        """Return the flow in kg/s and the wellhead temperature in °C of a self-flowing well, which boiling lifts.

        The well gives `wanted` kg/s if its wellhead then stays at or above `least_c`, in °C. Otherwise bisection finds
        the smaller flow that holds `least_c`.
        """
        column = _BoilingColumn(self, least_c, wanted)
        gained, needed = column.climb(wanted)
        step_starts_m = np.cumsum(gained, axis=0) - gained
        share_of_step = np.clip((needed - step_starts_m) / np.maximum(gained, 1e-9), 0, 1)
        wellhead_c = self.temperature_c + (share_of_step * np.diff(column.celsius, axis=0)).sum(axis=0)
        high = wanted + np.zeros_like(wellhead_c)
        low = np.where(gained.sum(axis=0) >= needed, high, 0.0)
        for _ in range(20 if (low < high).any() else 0):
            trial = (low + high) / 2
            gained, needed = column.climb(trial)
            reaches = gained.sum(axis=0) >= needed
            low, high = np.where(reaches, trial, low), np.where(reaches, high, trial)
        return low, wellhead_c

    def output_curve(self, most_kg_s: Value, least_c: Array) -> Array:
        """Return a self-flowing well's kg/s, up to `most_kg_s`, against each of several wellhead temperatures.

        The result has a row for each of `BOILING_STEPS`, which are shares of the way from the well's temperature down
        to `least_c`. It is interpolated between a few flows, and so costs far less than `unaided` would for each.
        """
        column, curve, before = _BoilingColumn(self, least_c, most_kg_s), np.zeros(1), None
        for share in np.linspace(0, 1, _CURVE_INTERVALS + 1):
            gained, needed = column.climb(share * most_kg_s)
            spare_m = np.vstack([np.zeros_like(gained[:1]), np.cumsum(gained, axis=0)]) - needed
            if before is not None:  # the share of this interval of flows in which the fluid reaches the wellhead
                curve = curve + np.clip(before / np.maximum(before - spare_m, 1e-9), 0, 1)
            before = spare_m
        return np.asarray(curve * most_kg_s / _CURVE_INTERVALS)


class _BoilingColumn:
    """The part of a well above its flash point, in 16 steps of temperature down to `least_c`. Each gains a height

        Δz = (Δp − G² Δv) / (ρ g + G² f v / (2 D))

    Δp is the fall in saturation pressure, G the mass flux, f the liquid's friction factor at `usual_kg_s`, and D the
    diameter, in SI units. The density ρ takes Zivi's void fraction, and the specific volume v takes no slip. The model
    is our assumption, with the fluid's enthalpy constant up the well.
    """

    def __init__(self, well: Well, least_c: Array, usual_kg_s: Value) -> None:
        self.well, self.celsius = well, well.temperature_c + (least_c - well.temperature_c) * BOILING_STEPS
        state = well.water.saturation(self.celsius)
        dryness, density = state.dryness(state.h_liquid[0]), state.density
        if is_any(well.salinity_g_kg):
            dryness = dryness * brine.water_equivalent(well.temperature_c, well.salinity_g_kg)
            density = density + brine.density_rise(self.celsius, well.salinity_g_kg)
        dryness = np.clip(dryness, 1e-12, 1)
        volume = dryness / state.vapour_density + (1 - dryness) / density
        void = 1 / (1 + (1 - dryness) / dryness * (state.vapour_density / density) ** (2 / 3))
        friction = friction_factor(usual_kg_s, well.diameter_m, well.temperature_c)
        self.weight = _between(void * state.vapour_density + (1 - void) * density) * GRAVITY
        self.drag = _between(volume) * friction / (2 * well.diameter_m)
        self.flash_bar, self.fall_pa = state.pressure[0], -np.diff(state.pressure, axis=0) * _PA_PER_BAR
        self.expansion_m3_kg = np.diff(volume, axis=0)

    def climb(self, flow_kg_s: Value) -> tuple[Array, Value]:
        """Return the height gained in each step of boiling, and the depth of the flash point, in m."""
        flux_squared = (flow_kg_s / (np.pi * self.well.diameter_m**2 / 4)) ** 2
        lifting_pa = np.maximum(self.fall_pa - flux_squared * self.expansion_m3_kg, 0)
        return lifting_pa / (self.weight + flux_squared * self.drag), self.well.depth_of(self.flash_bar, flow_kg_s)[0]


def _between(values: Array) -> Array:
    """Return the mean of each pair of neighbouring rows."""
    return np.asarray((values[1:] + values[:-1]) / 2)
