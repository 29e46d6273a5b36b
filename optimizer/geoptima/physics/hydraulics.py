"""Pressures in vertical wells, after GETEM and GEOPHIRES. Pressures are in bar, flows in kg/s and lengths in m."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.physics.fluids import Fluid
from geoptima.physics.gas import ATMOSPHERE_BAR

GRAVITY = 9.81
SUCTION_MARGIN_BAR = 3.447
_PA_PER_BAR = 1e5
_ROUGHNESS_M = 1e-4
_COMPRESSIBILITY_PER_PA = 4.64e-10
_SURFACE_C, _SURFACE_DENSITY = 15.0, 999.0
_BOILING_STEPS = np.linspace(0, 1, 17)[:, None] ** 2  # the density falls fastest just above the flash point


def reservoir_pressure(temperature_c: Value, depth_m: Value) -> Value:
    """Under a column of water that warms evenly with depth (Xie, Bloomfield and Shook 2005)."""
    expansion = 9e-4 / (30.796 * temperature_c**-0.552)
    head = depth_m * (1 - expansion * (temperature_c - _SURFACE_C) / 2)
    squeezed = np.expm1(_SURFACE_DENSITY * GRAVITY * _COMPRESSIBILITY_PER_PA * head) / _COMPRESSIBILITY_PER_PA
    return ATMOSPHERE_BAR + squeezed / _PA_PER_BAR


def friction_factor(flow: Value, diameter_m: Value, temperature_c: Value) -> Value:
    """Darcy's factor by Swamee and Jain's form of Colebrook's equation, with Vogel's viscosity."""
    viscosity = 2.414e-5 * 10 ** (247.8 / (temperature_c + 133.15))
    reynolds = np.maximum(4 * flow / (np.pi * diameter_m * viscosity), 4000)
    return 0.25 / np.log10(_ROUGHNESS_M / (3.7 * diameter_m) + 5.74 / reynolds**0.9) ** 2


@dataclass(frozen=True)
class Well:
    """A well that holds water of one temperature. `index` is its productivity or injectivity, in kg/s/bar."""

    water: Fluid
    temperature_c: Value
    depth_m: Value
    diameter_m: Value
    index: Value
    reservoir_bar: Value

    def gradients(self, flow: Value) -> tuple[Value, Value]:
        """Weight of the liquid in bar/m, and its friction in bar/m per (kg/s)² near this flow."""
        density, area = self.water.liquid_density(self.temperature_c), np.pi * self.diameter_m**2 / 4
        drag = friction_factor(flow, self.diameter_m, self.temperature_c) / (2 * self.diameter_m * density * area**2)
        return density * GRAVITY / _PA_PER_BAR, drag / _PA_PER_BAR

    def depth_of(self, pressure_bar: Value, flow: Value) -> tuple[Value, Value]:
        """How deep the rising liquid falls to this pressure (negative if it never does), and its bar/m."""
        weight, drag = self.gradients(flow)
        gradient = weight + drag * flow**2
        return self.depth_m - (self.reservoir_bar - flow / self.index - pressure_bar) / gradient, gradient

    def pumped_flow(self, wanted: Value, suction_bar: Value, deepest_m: Value) -> Value:
        """The most flow, up to `wanted`, at which a pump no deeper than `deepest_m` still has its suction."""
        weight, drag = self.gradients(wanted)
        below = np.maximum(self.depth_m - deepest_m, 0)
        spare = np.maximum(self.reservoir_bar - suction_bar - weight * below, 0)
        return np.minimum(2 * spare / (1 / self.index + np.sqrt(self.index**-2.0 + 4 * drag * below * spare)), wanted)

    def injection_pressure(self, flow: Value) -> Value:
        """The wellhead pressure that pushes this flow in. Cold water is heavy, so it may be below zero."""
        weight, drag = self.gradients(flow)
        return self.reservoir_bar + flow / self.index - (weight - drag * flow**2) * self.depth_m

    def unaided(self, wanted: Value, least_c: Array) -> tuple[Array, Array]:
        """Flow and wellhead temperature of a well that lifts itself by boiling.

        It gives `wanted` at whatever wellhead that leaves, or less if it must be throttled to hold `least_c`.
        The column is adiabatic. Its weight takes Zivi's slip, and its friction and acceleration take none.
        """
        celsius = self.temperature_c + (least_c - self.temperature_c) * _BOILING_STEPS
        state = self.water.saturation(celsius)
        dryness = np.clip(state.dryness(state.h_liquid[0]), 1e-12, 1)
        volume = dryness / state.vapour_density + (1 - dryness) / state.density
        void = 1 / (1 + (1 - dryness) / dryness * (state.vapour_density / state.density) ** (2 / 3))
        weight = _between(void * state.vapour_density + (1 - void) * state.density) * GRAVITY
        drag = _between(volume) * friction_factor(wanted, self.diameter_m, self.temperature_c) / (2 * self.diameter_m)
        fall, swell = -np.diff(state.pressure, axis=0) * _PA_PER_BAR, np.diff(volume, axis=0)

        def climb(flow: Value) -> tuple[Array, Array]:
            """The height gained in each step of boiling, and the height that is needed."""
            flux = (flow / (np.pi * self.diameter_m**2 / 4)) ** 2
            gained = np.maximum(fall - flux * swell, 0) / (weight + flux * drag)
            return gained, self.depth_of(state.pressure[0], flow)[0]

        gained, needed = climb(wanted)
        used = np.clip((needed - (np.cumsum(gained, axis=0) - gained)) / np.maximum(gained, 1e-9), 0, 1)
        wellhead_c = self.temperature_c + (used * np.diff(celsius, axis=0)).sum(axis=0)
        high = wanted + np.zeros_like(wellhead_c)
        low = np.where(gained.sum(axis=0) >= needed, high, 0.0)
        for _ in range(20 if (low < high).any() else 0):
            trial = (low + high) / 2
            gained, needed = climb(trial)
            reaches = gained.sum(axis=0) >= needed
            low, high = np.where(reaches, trial, low), np.where(reaches, high, trial)
        return low, wellhead_c


def _between(values: Array) -> Array:
    return np.asarray((values[1:] + values[:-1]) / 2)
