"""The reservoir's path through time. It follows the flow that the plant is built for, not the drilling plan."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, given_or, is_any, whole
from geoptima.inputs import implied
from geoptima.models.power.egs import Fractures
from geoptima.models.power.inputs import FieldInputs
from geoptima.models.power.site import Site
from geoptima.physics import field, wells

COLDEST_C = 20.0


def sustainable_mw(site: Site, inputs: FieldInputs) -> Value:
    """Return the net MW that a finite field carries for 30 years."""
    excess_enthalpy = site.excess_enthalpy(site.temperature_c)
    return implied.sustainable_mw(site.temperature_c, excess_enthalpy, site.water_share, vars(inputs))


def _usual_mw_per_kg_s(site: Site, temperature_c: Value) -> Value:
    excess_enthalpy = np.maximum(site.enthalpy(site.temperature_c) - site.water.h_liquid(temperature_c), 0)
    water_kj_kg = field.usual_output(site.water, temperature_c, excess_enthalpy)
    return water_kj_kg * site.water_share / 1000


class Reservoir:
    """The field of each row as it turns out, under a flow that returns to it at `injection_c`.

    Yearly arrays have a row for each of `horizon` years. `planned_c` is the temperature that the plant is built for.
    Only an EGS depends on its `flowing` producers, which are not rounded, and on its whole `injectors`.
    """

    def __init__(
        self,
        site: Site,
        inputs: FieldInputs,
        flow_kg_s: Array,
        injection_c: Value,
        planned_c: Value,
        horizon: int,
        *,
        flowing: Value = 1.0,
        injectors: Value = 1.0,
    ) -> None:
        self.flowing, self.injectors = flowing, injectors
        self.site, self.inputs, self.injection_c, self.planned_c = site, inputs, injection_c, planned_c
        self.horizon, self.count, self.total_flow_kg_s = horizon, len(flow_kg_s), flow_kg_s + inputs.other_flow
        self.mid_years = np.arange(horizon)[:, None] + 0.5
        self.finite = inputs.finite and not site.is_egs
        self.own_path = inputs.temperature_series is not None or inputs.drawdown is not None
        """Whether the user gives the cooling, which then takes the place of our models."""
        self.is_smooth = inputs.temperature_series is None and (self.own_path or not site.is_egs)
        """Whether `cooling` holds at any time, and not only in the middle of each year."""

    @cached_property
    def sustainable_mw(self) -> Value:
        """What the field carries for 30 years, or NaN if it has no size."""
        return sustainable_mw(self.site, self.inputs) if self.finite else np.nan

    @cached_property
    def load(self) -> Value:
        """All the flow that is drawn from the field, over the flow that gives its sustainable power.

        A built plant makes no more of steam that turns out hotter. So a steam field's size in MW stands for the flow
        that it did at the planned temperature.
        """
        site, inputs, rated_c = self.site, self.inputs, self.site.temperature_c
        by_flow = inputs.sustainable_power is inputs.area is None and not (inputs.volume is inputs.max_flow is None)
        if is_any(site.steaminess) and not by_flow:
            rated_c = rated_c + site.steaminess * (self.planned_c - rated_c)
        return self.total_flow_kg_s * _usual_mw_per_kg_s(site, rated_c) / np.maximum(self.sustainable_mw, 1e-9)

    @cached_property
    def decline(self) -> Value:
        """The wells' initial harmonic decline per year. It grows with the flow by Sanyal's eq. 5."""
        inputs = self.inputs
        rate = given_or(inputs.decline, field.RATED_DECLINE)
        if inputs.decline_grows_with_size and inputs.decline_at is not None:
            flow_kg_s = np.maximum(self.total_flow_kg_s * self.site.liquid_equivalent, 1)
            return wells.scaled_decline(rate, flow_kg_s, inputs.decline_at)
        if not (inputs.decline_grows_with_size and self.finite and inputs.decline is None):
            return rate
        # Sanyal's own field at the same load. Below a tenth, where his equation turns to zero, it is in proportion.
        load = np.maximum(self.load, 0.1)
        return wells.scaled_decline(rate, load * field.ASSUMED_MW, field.ASSUMED_MW) * (self.load / load)

    @cached_property
    def _turnover(self) -> Value:
        inputs = self.inputs
        by_volume = inputs.volume is not None and inputs.sustainable_power is None and inputs.area is None
        return field.turnover(self.load, inputs.recovery * by_volume)

    @cached_property
    def usual_limit(self) -> Value:
        """The share of its first pressure at which a steam field's flow starts to fall, against a usual wellhead."""
        saturation_bar, first_c = self.site.water.pressure, self.site.temperature_c
        wellhead = saturation_bar(implied.usual_wellhead(first_c)) / saturation_bar(first_c)
        return field.limiting_pressure(wellhead, wellhead)

    def _full_flow_years(self, years: Array) -> Value:
        """Return the years of full flow that have drawn on the field's heat. Steam that it cannot give takes none."""
        if not is_any(steaminess := self.site.steaminess):
            return years
        return years + steaminess * (field.full_flow_years(self.load, self.usual_limit, years) - years)

    @cached_property
    def reach(self) -> Value:
        """The share of an EGS's fractures that is swept. An injector sweeps its own, so producers may have to share."""
        shared = np.clip(self.injectors / np.maximum(self.flowing, 1), 1e-3, 1)
        return np.where(self.injectors >= whole(self.flowing), 1.0, shared)

    @cached_property
    def producer_kg_s(self) -> Value:
        """What an EGS's producer gives: its stated flow, or the plant's if that is less."""
        return self.site.stated_flow_kg_s * np.clip(self.flowing, 1e-3, 1)

    @cached_property
    def _fractures(self) -> Fractures:
        rock, redrill_years = self.site.rock, self.inputs.redrill_years
        assert rock is not None
        return Fractures(rock, self.producer_kg_s, self.reach, redrill_years, self.horizon, self.count)

    def cooling(self, years: Array) -> Value:
        """Return the fall in K after some `years`, which are a column, with a row for each."""
        inputs, first_c = self.inputs, self.site.temperature_c
        if inputs.temperature_series is not None:
            series_c = np.array(inputs.temperature_series.columns["temperature"])
            start_c = given_or(inputs.temperature_series.measured_from, self.planned_c)
            return start_c - series_c[np.minimum(years.astype(np.intp), len(series_c) - 1)]
        if inputs.drawdown is not None:
            return inputs.drawdown * years
        if self.site.is_egs:
            return first_c - self._fractures.temperature(self.injection_c)
        return field.tank_cooling(first_c, self._turnover, self._full_flow_years(years)) if self.finite else 0.0

    def temperature_after(self, years: Array) -> Value:
        """Return the temperature of what the wells give after some `years`, as `cooling` takes them."""
        return np.maximum(self.site.temperature_c - self.cooling(years), COLDEST_C)

    @cached_property
    def temperature_c(self) -> Array:
        """The temperature of what the wells give, in the middle of each year."""
        return np.broadcast_to(self.temperature_after(self.mid_years), (self.horizon, self.count))

    @cached_property
    def heat_used(self) -> Array:
        """The share of the heat within reach that has been drawn by the end of each year."""
        if self.site.is_egs and not self.own_path:
            return self._fractures.heat_used()
        if not self.finite:
            return np.full((self.horizon, self.count), np.nan)
        if not self.own_path:
            return np.asarray(-np.expm1(-self._turnover * self._full_flow_years(self.mid_years + 0.5)))
        heat_left = (self.temperature_c - field.REFERENCE_C) / (self.site.temperature_c - field.REFERENCE_C)
        drawn = np.diff(self._full_flow_years(np.arange(self.horizon + 1.0)[:, None]), axis=0)
        return np.asarray(self._turnover * np.cumsum(heat_left * drawn, axis=0))
