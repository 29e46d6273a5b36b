"""The reservoir's path through time. It follows the flow that the plant is built for, not the drilling plan."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.implied import FIELD_SIZES, is_finite
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.power.egs import Fractures
from geoptima.models.power.site import Site
from geoptima.physics import field, wells

_COLDEST_C = 20.0


class Reservoir:
    """The field of each row as it turns out, under `flow` kg/s that return at `injection_c`.

    Yearly arrays have a row for each of `horizon` years.
    """

    def __init__(self, inputs: BatchInputs, site: Site, flow: Value, injection_c: Value, horizon: int) -> None:
        self.inputs, self.site, self.injection_c, self.horizon = inputs, site, injection_c, horizon
        self.total_flow = flow + inputs["resource.other_flow"]
        self.finite = is_finite(inputs.__getitem__)
        self.sized_by = next((path for path in FIELD_SIZES if inputs[path] is not None), None)
        self.own_path = inputs["resource.temperature_series"] is not None or inputs["resource.drawdown"] is not None

    @cached_property
    def _usual_mw_per_kg_s(self) -> Value:
        site = self.site
        return field.usual_output(site.water, site.temperature, site.excess_enthalpy(site.temperature)) / 1000

    @cached_property
    def sustainable_mw(self) -> Value:
        """What the field carries for 30 years."""
        inputs, site, water = self.inputs, self.site, self.site.water
        if not self.finite:
            return np.nan
        if self.sized_by == "resource.area":
            return inputs["resource.area"] * inputs.get("resource.power_density", field.power_density(site.temperature))
        if self.sized_by == "resource.volume":
            heat = water.h_liquid(site.temperature) * site.liquid_equivalent - water.h_liquid(field.REFERENCE_C)
            flow = field.recoverable_flow(
                inputs["resource.volume"], inputs["resource.recovery"], site.temperature, heat
            )
            return flow * self._usual_mw_per_kg_s
        if self.sized_by == "resource.max_flow":
            return inputs["resource.max_flow"] * self._usual_mw_per_kg_s
        return inputs.get("resource.sustainable_power", field.ASSUMED_MW)

    @cached_property
    def load(self) -> Value:
        """All that is drawn from the field, over its rated flow."""
        return self.total_flow * self._usual_mw_per_kg_s / np.maximum(self.sustainable_mw, 1e-9)

    @cached_property
    def decline(self) -> Value:
        """Initial yearly decline of the wells."""
        inputs = self.inputs
        rate = inputs.get("resource.decline", field.RATED_DECLINE)
        if inputs["resource.decline_grows_with_size"] and inputs["resource.decline_at"] is not None:
            flow = np.maximum(self.total_flow * self.site.liquid_equivalent, 1)
            return wells.scaled_decline(rate, flow, inputs["resource.decline_at"])
        grows = inputs["resource.decline_grows_with_size"] and self.finite and inputs["resource.decline"] is None
        if not grows:
            return rate
        # Sanyal's eq. 5 on his own field at the same load. It is in proportion below a tenth, where his turns to zero.
        load = np.maximum(self.load, 0.1)
        return wells.scaled_decline(rate, load * field.ASSUMED_MW, field.ASSUMED_MW) * (self.load / load)

    @cached_property
    def _turnover(self) -> Value:
        return field.turnover(self.load, self.inputs["resource.recovery"] * (self.sized_by == "resource.volume"))

    @cached_property
    def _fractures(self) -> Fractures:
        return Fractures(self.inputs, self.horizon)

    @property
    def is_smooth(self) -> bool:
        """Whether `cooling` holds at any time, and not only in the middle of each year."""
        return self.inputs["resource.temperature_series"] is None and (self.own_path or not self.site.egs)

    def cooling(self, years: Array) -> Value:
        """Fall in K at some times, a row for each. The user's own series or rate comes before our models."""
        inputs, first = self.inputs, self.site.temperature
        if inputs["resource.temperature_series"] is not None:
            series = np.array(inputs["resource.temperature_series"].columns["temperature"])
            return inputs.planned("resource.temperature") - series[np.minimum(years.astype(np.intp), len(series) - 1)]
        if self.own_path:
            return inputs["resource.drawdown"] * years
        if self.site.egs:
            return first - self._fractures.temperature(self.injection_c)
        return field.tank_cooling(first, self._turnover, years) if self.finite else 0.0

    @property
    def middles(self) -> Array:
        """The middle of each year."""
        return np.arange(self.horizon)[:, None] + 0.5

    @cached_property
    def temperature(self) -> Array:
        """Of what the wells give, in the middle of each year."""
        cooled = np.maximum(self.site.temperature - self.cooling(self.middles), _COLDEST_C)
        return np.broadcast_to(cooled, (self.horizon, self.inputs.count))

    @cached_property
    def heat_used(self) -> Array:
        """Share of the heat within reach that full flow has drawn by the end of each year."""
        if self.site.egs and not self.own_path:
            return self._fractures.heat_used()
        if not self.finite:
            return np.full((self.horizon, self.inputs.count), np.nan)
        if not self.own_path:
            return np.asarray(-np.expm1(-self.inputs.spread(self._turnover) * (self.middles + 0.5)))
        left = (self.temperature - field.REFERENCE_C) / (self.site.temperature - field.REFERENCE_C)
        return np.asarray(self._turnover * np.cumsum(left, axis=0))
