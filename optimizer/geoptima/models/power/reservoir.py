"""The reservoir's path through time. It follows the flow that the plant is built for, not the drilling plan."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.implied import FIELD_SIZES, is_finite
from geoptima.models.power.egs import Fractures
from geoptima.models.power.site import Site
from geoptima.models.view import View
from geoptima.physics import field, wells

_COLDEST_C = 20.0


class Reservoir:
    """The field of each row as it turns out, under `flow` kg/s that return at `injection_c`.

    Yearly arrays have a row for each of `horizon` years.
    """

    def __init__(self, view: View, site: Site, flow: Value, injection_c: Value, horizon: int) -> None:
        self.view, self.site, self.injection_c, self.horizon = view, site, injection_c, horizon
        self.total_flow = flow + view["resource.other_flow"]
        self.finite = is_finite(view.__getitem__)
        self.sized_by = next((path for path in FIELD_SIZES if view[path] is not None), None)
        self.own_path = view["resource.temperature_series"] is not None or view["resource.drawdown"] is not None

    @cached_property
    def _usual_mw_per_kg_s(self) -> Value:
        site = self.site
        return field.usual_output(site.water, site.temperature, site.excess_enthalpy(site.temperature)) / 1000

    @cached_property
    def sustainable_mw(self) -> Value:
        """What the field carries for 30 years."""
        view, site, water = self.view, self.site, self.site.water
        if not self.finite:
            return np.nan
        if self.sized_by == "resource.area":
            return view["resource.area"] * view.get("resource.power_density", field.power_density(site.temperature))
        if self.sized_by == "resource.volume":
            heat = water.h_liquid(site.temperature) * site.liquid_equivalent - water.h_liquid(field.REFERENCE_C)
            flow = field.recoverable_flow(view["resource.volume"], view["resource.recovery"], site.temperature, heat)
            return flow * self._usual_mw_per_kg_s
        if self.sized_by == "resource.max_flow":
            return view["resource.max_flow"] * self._usual_mw_per_kg_s
        return view.get("resource.sustainable_power", field.ASSUMED_MW)

    @cached_property
    def load(self) -> Value:
        """All that is drawn from the field, over its rated flow."""
        return self.total_flow * self._usual_mw_per_kg_s / np.maximum(self.sustainable_mw, 1e-9)

    @cached_property
    def decline(self) -> Value:
        """Initial yearly decline of the wells."""
        view = self.view
        rate = view.get("resource.decline", field.RATED_DECLINE)
        if view["resource.decline_grows_with_size"] and view["resource.decline_at"] is not None:
            flow = np.maximum(self.total_flow * self.site.liquid_equivalent, 1)
            return wells.scaled_decline(rate, flow, view["resource.decline_at"])
        grows = view["resource.decline_grows_with_size"] and self.finite and view["resource.decline"] is None
        if not grows:
            return rate
        # Sanyal's eq. 5 on his own field at the same load. It is in proportion below a tenth, where his turns to zero.
        load = np.maximum(self.load, 0.1)
        return wells.scaled_decline(rate, load * field.ASSUMED_MW, field.ASSUMED_MW) * (self.load / load)

    @cached_property
    def _turnover(self) -> Value:
        return field.turnover(self.load, self.view["resource.recovery"] * (self.sized_by == "resource.volume"))

    @cached_property
    def _fractures(self) -> Fractures:
        return Fractures(self.view, self.horizon)

    @property
    def is_smooth(self) -> bool:
        """Whether `cooling` holds at any time, and not only in the middle of each year."""
        return self.view["resource.temperature_series"] is None and (self.own_path or not self.site.egs)

    def cooling(self, years: Array) -> Value:
        """Fall in K at some times, a row for each. The user's own series or rate comes before our models."""
        view, first = self.view, self.site.temperature
        if view["resource.temperature_series"] is not None:
            series = np.array(view["resource.temperature_series"].columns["temperature"])
            return view.planned("resource.temperature") - series[np.minimum(years.astype(np.intp), len(series) - 1)]
        if self.own_path:
            return view["resource.drawdown"] * years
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
        return np.broadcast_to(cooled, (self.horizon, self.view.count))

    @cached_property
    def heat_used(self) -> Array:
        """Share of the heat within reach that full flow has drawn by the end of each year."""
        if self.site.egs and not self.own_path:
            return self._fractures.heat_used()
        if not self.finite:
            return np.full((self.horizon, self.view.count), np.nan)
        if not self.own_path:
            return np.asarray(-np.expm1(-self.view.spread(self._turnover) * (self.middles + 0.5)))
        left = (self.temperature - field.REFERENCE_C) / (self.site.temperature - field.REFERENCE_C)
        return np.asarray(self._turnover * np.cumsum(left, axis=0))
