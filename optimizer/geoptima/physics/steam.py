"""Separators and a condensing steam turbine. The fluid has the properties of pure water."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics import silica
from geoptima.physics.cooling import HeatSink
from geoptima.physics.cycle import Conditions, Performance
from geoptima.physics.fluids import KELVIN, Fluid, Saturation

STEAM_HEAT_CAPACITY = 2.3  # kJ/kg/K, a little above saturation at 5 to 20 bar
_DEW_POINT_HALVINGS = 4


def _baumann(enthalpy: Value, inlet: Saturation, outlet: Saturation, dry_efficiency: Value) -> Value:
    """Return the outlet enthalpy of wet vapour in kJ/kg, by Baumann's rule: η = η_dry × (x_inlet + x_outlet) / 2.

    x is the dryness. The outlet's dryness depends on η in turn, and the two are solved together in closed form.
    """
    dryness, latent = inlet.dryness(enthalpy), outlet.latent
    entropy = inlet.s_liquid + dryness * (inlet.s_vapour - inlet.s_liquid)
    ideal = outlet.h_liquid + latent * (entropy - outlet.s_liquid) / (outlet.s_vapour - outlet.s_liquid)
    half = dry_efficiency * (enthalpy - ideal) / 2
    return (enthalpy - half * (dryness - outlet.h_liquid / latent)) / (1 + half / latent)


def wet_exhaust(
    fluid: Fluid, enthalpy: Value, entropy: Value, top_c: Value, outlet_c: Value, dry_efficiency: Value
) -> Value:
    """Return the outlet kJ/kg of vapour that expands dry to its dew point, below `top_c`, and then by `_baumann`."""

    def superheat(celsius: Value) -> Value:
        at = fluid.saturation(celsius)
        ideal = (celsius + KELVIN) * (entropy - at.s_vapour)
        return (1 - dry_efficiency) * (enthalpy - at.h_vapour) + dry_efficiency * ideal

    low, high = outlet_c, top_c
    below, above = superheat(low), superheat(high)
    for _ in range(_DEW_POINT_HALVINGS):
        middle = (low + high) / 2
        found = superheat(middle)
        low, below = np.where(found < 0, middle, low), np.where(found < 0, found, below)
        high, above = np.where(found < 0, high, middle), np.where(found < 0, above, found)
    dew = fluid.saturation(low + (high - low) * np.clip(-below / np.maximum(above - below, 1e-9), 0, 1))
    return _baumann(dew.h_vapour, dew, fluid.saturation(outlet_c), dry_efficiency)


def expand(water: Fluid, enthalpy: Value, inlet_c: Value, outlet_c: Value, dry_efficiency: Value) -> Value:
    """Return the outlet enthalpy in kJ/kg of steam that expands between two saturation temperatures in °C.

    h_outlet = h − η (h − h_isentropic). Superheated steam has a constant heat capacity (our assumption) and the dry
    efficiency. Wet steam follows Baumann's rule.
    """
    inlet, outlet = water.saturation(inlet_c), water.saturation(outlet_c)
    wet, superheat = _baumann(enthalpy, inlet, outlet, dry_efficiency), np.maximum(enthalpy - inlet.h_vapour, 0)
    if not np.any(superheat > 1e-9):
        return wet
    capacity = STEAM_HEAT_CAPACITY
    entropy = inlet.s_vapour + capacity * np.log1p(superheat / (capacity * (inlet_c + KELVIN)))
    ds = entropy - outlet.s_vapour
    ideal = outlet.h_vapour + (outlet_c + KELVIN) * np.where(ds < 0, ds, capacity * np.expm1(ds / capacity))
    dry = enthalpy - dry_efficiency * (enthalpy - ideal)
    partly_wet = wet_exhaust(water, enthalpy, entropy, inlet_c, outlet_c, dry_efficiency)
    return np.where(superheat > 1e-9, np.where(dry < outlet.h_vapour, partly_wet, dry), wet)


class SteamTrain:
    """One or two flashes that feed a turbine, which exhausts to `sink`.

    The last flash may lie from `coldest` to `hottest`, in °C. The wells set the hottest. The coldest is set by the
    least flash pressure, the least injection temperature, the sink and silica.
    """

    def __init__(self, water: Fluid, conditions: Conditions, sink: HeatSink, stages: int) -> None:
        self.water, self.conditions, self.sink = water, conditions, sink
        self.enthalpy = water.h_liquid(conditions.temperature) + conditions.excess_enthalpy
        self.silica = silica.load(
            water, conditions.temperature, conditions.excess_enthalpy, conditions.silica, conditions.silica_saturation
        )
        self.hottest = conditions.inlet_temperature
        floor = np.maximum(water.boiling_point(conditions.min_flash_pressure), sink.temperature_c + 1)
        self.floor = np.minimum(np.maximum(floor, conditions.min_injection_temperature), conditions.temperature)
        # Brine that scales even at the highest pressure must be treated, which the results warn of.
        scaling = silica.coldest_flash(water, conditions.temperature, conditions.excess_enthalpy, self.silica, stages)
        self.coldest = np.minimum(np.maximum(self.floor, scaling), self.hottest)

    def flash_at(self, given_bar: Value | None, setting: Value) -> Value:
        """Return a flash's °C: that of the user's pressure, or else the setting's place from coldest to hottest."""
        if given_bar is None:
            return self.coldest + setting * (self.hottest - self.coldest)
        return self.water.boiling_point(given_bar)

    def _at_turbine(self, separator: Saturation) -> Value:
        """Return the saturation temperature of the pressure that is left after the lines and valves."""
        left = self.water.boiling_point(separator.pressure - self.conditions.steam_pressure_loss)
        return np.maximum(left, self.sink.temperature_c)

    def run(self, high_c: Value, low_c: Value | None = None) -> Performance:
        """Solve the train per kg produced, for one or two flash temperatures in °C, by mass and energy balances.

            steam        = (h − h_liquid) / (h_vapour − h_liquid)           at each separator
            gross output = η_generator × Σ steam × (h_inlet − h_outlet)     in kJ/kg

        Low-pressure steam mixes with the exhaust of the turbine's first part. docs/validation.md sets the results
        beside TESPy's.
        """
        conditions, sink, efficiency = self.conditions, self.sink, self.conditions.turbine_efficiency
        last = high = self.water.saturation(high_c)
        first = steam = np.clip(high.dryness(self.enthalpy), 0, 1)
        enthalpy, work, last_c = np.maximum(high.h_vapour, self.enthalpy), 0.0, high_c
        inlet_c = self._at_turbine(high)
        second_stage = {}
        if low_c is not None:
            last, last_c = self.water.saturation(low_c), low_c
            second = (1 - first) * np.maximum(last.dryness(high.h_liquid), 0)
            first_inlet_c, inlet_c = inlet_c, self._at_turbine(last)
            exhaust = expand(self.water, enthalpy, first_inlet_c, inlet_c, efficiency)
            work, steam = first * (enthalpy - exhaust), first + second
            enthalpy = last.h_vapour - first / np.maximum(steam, 1e-12) * (last.h_vapour - exhaust)
            second_stage = {
                "second_flash_pressure": last.pressure,
                "second_separator_flow": 1 - first,
                "second_steam_volume": second / last.vapour_density,
            }
        condenser = self.water.saturation(sink.temperature_c)
        exhaust = expand(self.water, enthalpy, inlet_c, sink.temperature_c, efficiency)
        room = np.minimum(np.minimum(self.hottest - high_c, high_c - last_c), last_c - self.coldest)
        room = np.minimum(room, self.hottest - self.floor)
        return Performance(
            slack=np.where(room < -1e-3, room, 1.0),
            steam_power=(work + steam * (enthalpy - exhaust)) * conditions.generator_efficiency,
            gas_removal=sink.gas_removal(self.water, conditions.gas_content),
            heat_in=self.enthalpy - (1 - steam) * last.h_liquid - steam * condenser.h_liquid,
            injection_temperature=last_c,
            silica_temperature=silica.saturation_temperature(self.silica / np.maximum(1 - steam, 1e-9)),
            vented_share=1.0,
            steam=steam,
            flash_temperature=high_c,
            flash_pressure=high.pressure,
            steam_volume=first / high.vapour_density,
            steam_exhaust_volume=steam * condenser.dryness(exhaust) / condenser.vapour_density,
            **second_stage,
            **sink.reject(steam * (exhaust - condenser.h_liquid)),
        )
