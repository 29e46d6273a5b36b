"""Cogeneration: the heat that a built plant sells to a network, and the electricity that it gives up for that.

The network is served first, whatever the prices. So the flows depend on no price, and NPV is linear in each.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, given_or, is_any
from geoptima.models.power.inputs import HeatInputs
from geoptima.models.power.output import Output
from geoptima.physics import off_design, silica
from geoptima.physics.cogeneration import HeatSources, HeatSupply, reachable_share, supply_heat
from geoptima.physics.heat_load import BIN_HOURS, BINS, HOURS, mean_of_bins

_SEASON_OF_BIN = np.append(0, np.arange(BINS) * len(off_design.SEASONS) // BINS)
"""The season of each load bin, coldest first. The highest loads are taken to fall in the coldest months."""


@dataclass(frozen=True)
class YearlyHeat:
    """Means over the hours that the plant runs, in MW. They have a row for each year, or one for all years."""

    heat_mw: Array
    lost_power_mw: Array


class HeatSales:
    """The heat side of a batch of plants that draw `flow_kg_s` at first.

    `built_mw` is the capacity of exchangers that are already built. Without it they are sized for the first peak.
    """

    def __init__(self, output: Output, flow_kg_s: Array, inputs: HeatInputs, built_mw: Value | None = None) -> None:
        self.output, self.site, self.flow_kg_s, self.network = output, output.site, flow_kg_s, inputs.network
        self.inputs, self._most_mw = inputs, given_or(built_mw, given_or(inputs.max_heat, np.inf))
        self.capacity_mw = given_or(built_mw, np.max(self.at_start.spent_mw + self.at_start.bypass_mw, axis=0))

    @cached_property
    def load_mw(self) -> Array:
        """The network's load, with a row for each bin."""
        return self.network.load_mw(self.site.weather.air_c, self.site.inputs.weather.seasonal_swing)

    @cached_property
    def _brine_kg(self) -> Value:
        """The liquid that leaves the plant per kg produced, as pure water. Condensate from a turbine is not in it.

        A resource that turns out better gives the turbine its steam from less flow, and so leaves less liquid.
        """
        per_kg, output = self.output.actual.per_kg, self.output
        richer = np.maximum(output.at_start / np.maximum(output.built.delivered_kj_kg, 1e-9), 1)
        return np.maximum(self.site.water_share - per_kg.steam * richer - per_kg.vented_steam, 0)

    @cached_property
    def coldest_c(self) -> tuple[Value, Value]:
        """The °C down to which the spent brine and the bypassed fluid may be cooled.

        Each is the highest of silica's limit, the user's, and the network's return plus the approach. Flashing has
        concentrated the silica in the spent brine, but not in fluid whose steam condenses back into it.
        """
        site, fluid, first_c = self.site, self.site.inputs.fluid, self.site.temperature_c
        load = silica.load(site.water, first_c, site.excess_enthalpy(first_c), fluid.silica, fluid.silica_saturation)
        concentrated = load * site.water_share / np.maximum(self._brine_kg, 1e-9)
        by_network_c = self.network.return_temperature + self.network.approach
        floor_c = np.maximum(by_network_c, given_or(fluid.min_injection_temperature, 0.0))
        return (
            np.maximum(floor_c, silica.saturation_temperature(concentrated)),
            np.maximum(floor_c, silica.saturation_temperature(load)),
        )

    def _inlets_c(self, temperature_c: Value, flow_share: Value) -> tuple[Value, Value]:
        """Return the °C of the spent brine and of the bypassed fluid, once the resource has some temperature.

        Both keep their share of the resource's temperature above the air's (our assumption), or of a steam field's
        sliding inlet if that falls faster. A resource that is better than planned raises neither.
        """
        output, per_kg, air_c = self.output, self.output.actual.per_kg, self.site.weather.air_c
        solved_c = output.planned.temperature_c if output.has_losses else self.site.temperature_c
        kept = (temperature_c - air_c) / np.maximum(solved_c - air_c, 1e-9)
        if is_any(self.site.steaminess):
            slid = (output.inlet_c(temperature_c, flow_share) - air_c) / np.maximum(
                output.inlet.temperature_c - air_c, 1
            )
            kept = np.where(self.site.steaminess > 0, np.minimum(kept, slid), kept)
        kept = np.clip(kept, 0, 1)
        hot_c = np.minimum(air_c + kept * (per_kg.flash_temperature - air_c), temperature_c)
        return np.minimum(air_c + kept * (per_kg.injection_temperature - air_c), hot_c), hot_c

    def sources(self, temperature_c: Value, flow_share: Value, net_kj_kg: Value) -> HeatSources:
        """Return what the network can get from a share of the first flow, of which the plant makes `net_kj_kg`.

        Bypassing stops where the net output is down to `plant.min_output`. A plant that cannot cover its own loads
        has nothing to run its pumps with, and sells no heat.
        """
        site, network, h_liquid = self.site, self.network, self.site.water.h_liquid
        spent_c, hot_c = self._inlets_c(temperature_c, flow_share)
        spent_floor_c, bypass_floor_c = self.coldest_c
        mw_per_kj_kg = self.flow_kg_s * flow_share * (net_kj_kg > 0) / 1000
        produced_kj_kg = site.enthalpy(temperature_c)

        def bypassed_mw(outlet_c: Value) -> Value:
            given_kj_kg = np.maximum(produced_kj_kg - h_liquid(outlet_c), 0) * (outlet_c < hot_c)
            return mw_per_kj_kg * site.water_share * given_kj_kg

        def reach(brine_c: Value) -> Value:
            return reachable_share(brine_c, network.supply_temperature, network.return_temperature, network.approach)

        before_pumps_kj_kg = np.maximum(net_kj_kg + self.output.pumps_kj_kg(temperature_c), 1e-9)
        return HeatSources(
            spent_mw=mw_per_kj_kg * self._brine_kg * np.maximum(h_liquid(spent_c) - h_liquid(spent_floor_c), 0),
            bypass_mw=bypassed_mw(bypass_floor_c),
            hot_bypass_mw=bypassed_mw(np.maximum(spent_c, bypass_floor_c)),
            spent_reach=reach(spent_c),
            bypass_reach=reach(hot_c),
            most_bypass=(1 - self.inputs.min_output) * np.maximum(net_kj_kg, 0) / before_pumps_kj_kg,
        )

    @cached_property
    def first_sources(self) -> HeatSources:
        """What the network can get before the resource cools."""
        return self.sources(self.site.temperature_c, 1.0, self.output.steady)

    @cached_property
    def at_start(self) -> HeatSupply:
        """The supply in each bin (rows) before the resource cools."""
        return supply_heat(self.first_sources, self.load_mw, self._most_mw)

    @cached_property
    def injection_c(self) -> Value:
        """The yearly mean °C at which the spent brine and the bypassed fluid return together, at the start."""
        site, supply, water = self.site, self.at_start, self.site.water
        outlet_c = self.output.built.per_kg.injection_temperature
        bypassed, heat_mw = mean_of_bins(supply.bypass_share), mean_of_bins(supply.spent_mw + supply.bypass_mw)
        spent_kg, bypassed_kg = (1 - bypassed) * self._brine_kg + 1e-9, bypassed * site.water_share
        entering_kj = spent_kg * water.h_liquid(outlet_c) + bypassed_kg * site.enthalpy(site.temperature_c)
        left_kj = entering_kj - 1000 * heat_mw / np.maximum(self.flow_kg_s, 1e-9)
        return np.where(heat_mw > 0, water.liquid_temperature(left_kj / (spent_kg + bypassed_kg)), outlet_c)

    @cached_property
    def _season_weights(self) -> list[Value]:
        """The cycle's output in each season over its yearly mean, coldest first."""
        pumps_kj_kg = self.output.pumps_kj_kg(self.site.temperature_c)
        made = [np.maximum(net_kj_kg + pumps_kj_kg, 1e-9) for net_kj_kg in reversed(self.output.seasons(0.0))]
        return [season * len(made) / sum(made) for season in made]

    def yearly(self, temperature_c: Value, flow_share: Value, net_kj_kg: Array) -> YearlyHeat:
        """Return the heat and the lost power in some years, whose arguments are those of `sources`.

        Bypassed flow takes its share of the cycle's output before the well pumps, which still lift and inject it.
        """
        sources = self.sources(temperature_c, flow_share, net_kj_kg)
        heat_mw: Value = 0.0
        lost_share: Value = 0.0
        for load_mw, hours, season in zip(self.load_mw, BIN_HOURS, _SEASON_OF_BIN, strict=True):
            supply = supply_heat(sources, load_mw, self.capacity_mw)
            heat_mw = heat_mw + (supply.spent_mw + supply.bypass_mw) * (hours / HOURS)
            lost_share = lost_share + supply.bypass_share * (self._season_weights[season] * hours / HOURS)
        cycle_mw = self.flow_kg_s * flow_share * (net_kj_kg + self.output.pumps_kj_kg(temperature_c)) / 1000
        return YearlyHeat(np.asarray(heat_mw), np.asarray(lost_share * cycle_mw))
