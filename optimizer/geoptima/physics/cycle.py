"""What every power cycle shares: its inputs, its result, and a few formulas.

Everything is per kg of produced fluid, so kJ/kg is also kW per kg/s.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace

import numpy as np

from geoptima.arrays import Array, Value

KJ_PER_BAR_M3 = 100.0

Knobs = Mapping[str, Value]
"""What a designer turns, by name. Each runs from 0 to 1 over whatever range the conditions allow."""


@dataclass(frozen=True)
class Conditions:
    """Inputs of a cycle: temperatures in °C, their differences in K, pressures in bar, shares as fractions.

    A choice of the designer that is None is left to its knob.
    """

    temperature: Value  # of the reservoir
    excess_enthalpy: Value  # kJ/kg above the saturated liquid
    hottest_inlet: Value  # saturation temperature of the highest pressure that the wells can hold
    gas_pressure: Value  # what a closed loop holds above the vapour pressure
    gas_content: Value
    silica: Value  # mg/kg of the reservoir's liquid; None if in equilibrium with quartz
    silica_saturation: Value  # None if silica limits nothing
    min_injection_temperature: Value
    cooling: str  # wet, air, or auto: wet for steam and air for an organic loop
    ambient: Value  # the wet bulb if there is a wet tower, else the air
    air_above_ambient: Value
    turbine_efficiency: Value
    generator_efficiency: Value
    pump_efficiency: Value
    cooling_approach: Value
    cooling_range: Value
    cooling_pump_pressure: Value
    fan_power: Value
    min_flash_pressure: Value
    steam_pressure_loss: Value
    orc_recuperator_pinch: Value
    orc_pressure_loss: Value
    condenser_pinch: Value
    air_approach: Value
    flash_pressure: Value
    second_flash_pressure: Value
    orc_fluid: str
    orc_type: str
    orc_pressure: Value
    orc_superheat: Value
    orc_pinch: Value
    orc_recuperator: bool | None

    @property
    def inlet_temperature(self) -> Value:
        """The hottest that the fluid can reach the plant."""
        return np.minimum(self.temperature, self.hottest_inlet)

    def take(self, rows: Array) -> "Conditions":
        """Those of some rows."""
        return replace(self, **{name: value[rows] for name, value in vars(self).items() if np.ndim(value)})


@dataclass(frozen=True)
class Performance:
    """A solved cycle, per kg produced: energies in kJ, flows in kg, volumes in m³, conductances (UA) in kJ/K.

    `slack` is below zero if the cycle cannot be built this way.
    """

    slack: Value = 1.0
    steam_power: Value = 0.0
    orc_power: Value = 0.0
    fans: Value = 0.0
    cooling_pumps: Value = 0.0
    gas_removal: Value = 0.0
    feed_pumps: Value = 0.0
    heat_in: Value = 0.0
    injection_temperature: Value = 0.0
    silica_temperature: Value = 0.0  # at which the spent brine reaches the saturation allowed
    vented_share: Value = 0.0  # of the gas
    vented_steam: Value = 0.0
    # Cooling
    heat_rejected: Value = 0.0
    tower_heat: Value = 0.0
    cooling_water: Value = 0.0
    evaporated: Value = 0.0
    air_cooler_ua: Value = 0.0
    steam_condenser_ua: Value = 0.0
    orc_condenser_ua: Value = 0.0
    # Steam
    steam: Value = 0.0  # through the turbine
    flash_temperature: Value = 0.0
    flash_pressure: Value = 0.0
    steam_volume: Value = 0.0
    steam_condensing_temperature: Value = 0.0
    steam_exhaust_volume: Value = 0.0
    second_flash_pressure: Value = 0.0
    second_steam_volume: Value = 0.0
    second_separator_flow: Value = 0.0
    # The organic loop
    orc_flow: Value = 0.0
    orc_pressure: Value = 0.0
    orc_temperature: Value = 0.0  # at the turbine
    orc_superheat: Value = 0.0  # above boiling, or above the critical temperature
    orc_pinch: Value = 0.0
    orc_stages: Value = 0.0  # of its turbine, not rounded
    orc_condensing_temperature: Value = 0.0
    exhaust_volume: Value = 0.0
    preheater_ua: Value = 0.0
    evaporator_ua: Value = 0.0
    steam_heater_ua: Value = 0.0  # where geothermal steam condenses; the two above are heated by liquid
    recuperator_ua: Value = 0.0

    @property
    def gross(self) -> Value:
        """At the generators."""
        return self.steam_power + self.orc_power

    @property
    def net(self) -> Value:
        """After the plant's own loads, and before the well pumps."""
        return self.gross - self.fans - self.cooling_pumps - self.gas_removal - self.feed_pumps

    @property
    def injected(self) -> Value:
        """What returns to the ground. A wet tower evaporates the plant's own condensate first."""
        return 1 - np.minimum(self.evaporated, self.steam) - self.vented_steam

    @property
    def bought_water(self) -> Value:
        """What a wet tower evaporates beyond that condensate."""
        return np.maximum(self.evaporated - self.steam, 0)

    def table(self, count: int) -> Array:
        """A row for each field, which `Performance(*table)` reads back."""
        table = np.empty((len(COLUMNS), count))
        for row, name in zip(table, COLUMNS, strict=True):
            row[:] = getattr(self, name)
        return table


COLUMNS = tuple(item.name for item in fields(Performance))


def chosen(given: Value, knob: Value, low: float, high: float) -> Value:
    """The user's value, or else the knob's place on a logarithmic scale."""
    return low * (high / low) ** knob if given is None else given


def log_mean(first: Value, second: Value) -> Value:
    """Log-mean of two temperature differences (Estévez, eq. 3)."""
    first, second = np.maximum(first, 1e-6), np.maximum(second, 1e-6)
    excess = first / second - 1
    excess = np.where(np.abs(excess) < 1e-12, 1e-12, excess)
    return second * excess / np.log1p(excess)


def pump_work(pressure_bar: Value, density: Value, efficiency: Value) -> Value:
    """Work in kJ/kg to raise a liquid's pressure."""
    return pressure_bar * KJ_PER_BAR_M3 / (density * efficiency)


def maximize(function: Callable[[Array], Array], low: Value, high: Value, steps: int = 18) -> Array:
    """Golden-section search on every element at once.

    SciPy's elementwise search needs a valid bracket, which a maximum on a bound does not have, and
    its import would cost a warm run more than all of its thermodynamics.
    """
    ratio = (np.sqrt(5) - 1) / 2
    near, far = np.broadcast_arrays(np.asarray(low, dtype=float), np.maximum(low, high))
    best = near + ratio * (far - near)
    best_value = function(best)
    for _ in range(steps):
        trial = near + far - best
        value = function(trial)
        better = value > best_value
        # `best` always lies nearer to `far`, and the trial is its mirror image.
        near, far = np.where(better, near, far), np.where(better, best, trial)
        best, best_value = np.where(better, trial, best), np.maximum(value, best_value)
    return np.asarray(best)
