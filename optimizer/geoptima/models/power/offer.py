"""One plant with the wells that feed it, per kg produced, in each row."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cycles.base import Cycle
from geoptima.models.power.lifts import Lift, flow_per_injector
from geoptima.models.power.site import Site
from geoptima.physics.cycle import COLUMNS, Performance, pump_work
from geoptima.physics.wells import pumped_share

FITS, REPEATED, UNWORKABLE, NO_FLOW = range(4)
"""Values of `Offer.state`."""

LEAST_NET_KJ_KG = 0.1
_ENDS = np.cumsum([4, len(fields(Lift)), len(COLUMNS)])


@dataclass(frozen=True)
class Offer:
    """`delivered` is the kJ/kg left after the well pumps in mean weather, and `yearly` its mean over the seasons."""

    state: Value
    delivered: Value
    yearly: Value
    injection_bar: Value
    lift: Lift
    per_kg: Performance
    settings: Array
    """As `tuning.solve` takes them."""

    @classmethod
    def blank(cls, cycle: Cycle) -> "Offer":
        """What stands in where the wells give nothing."""
        return cls(NO_FLOW, 0.0, 0.0, 0.0, Lift(0.0, 1.0, 0.0, 0.0), Performance(), np.zeros(1 + len(cycle.knobs)))

    def table(self, count: int) -> Array:
        """A row of numbers for each of `count` offers."""
        own = (self.state, self.delivered, self.yearly, self.injection_bar, *vars(self.lift).values())
        settings = np.broadcast_to(self.settings, (count, self.settings.shape[-1]))
        return np.column_stack(
            [*(np.broadcast_to(value, count) for value in own), self.per_kg.table(count).T, settings]
        )

    @classmethod
    def of(cls, table: Array) -> "Offer":
        """The offers of a `table`, or the one offer of one of its rows."""
        own, lift, per_kg, settings = np.split(np.ascontiguousarray(table.T), _ENDS)
        state, delivered, yearly, injection_bar = own
        return cls(state, delivered, yearly, injection_bar, Lift(*lift), Performance(*per_kg), settings.T)

    @classmethod
    def picked(cls, tables: Array, sites: Array, numbers: Array) -> "Offer":
        """One offer for each row, from `table`s by site and number."""
        first, last = sites.min(), sites.max()
        columns = np.ascontiguousarray(tables[first : last + 1].reshape(-1, tables.shape[-1]).T)
        return cls.of(columns.take((sites - first) * tables.shape[1] + numbers, axis=1).T)

    def take(self, rows: Array) -> "Offer":
        """Those of some rows."""

        def pick(values: Iterable[Value]) -> list[Value]:
            return [value[rows] if getattr(value, "ndim", 0) else value for value in values]

        own = pick((self.state, self.delivered, self.yearly, self.injection_bar))
        parts = Lift(*pick(vars(self.lift).values())), Performance(*pick(vars(self.per_kg).values()))
        return Offer(
            own[0], own[1], own[2], own[3], *parts, self.settings[rows] if self.settings.ndim > 1 else self.settings
        )

    def fades(self, site: Site) -> bool:
        """Whether boiling takes over from the pump as the well gets hotter: a given pump's, in a flash well."""
        return site.cycle.steam_turbine and not site.egs and site.read("plant.production_pump_pressure") is not None

    def pumped_share(self, site: Site, temperature_c: Value) -> Value:
        """How much of its pressure the pump must give."""
        if self.fades(site):
            return self.lift.pumped * pumped_share(temperature_c, site.read("resource.self_flow_temperature"))
        return self.lift.pumped

    def well_pumps(self, site: Site, temperature_c: Value) -> tuple[Value, Value]:
        """Work of the production and the injection pumps. A given injection pressure acts on all the flow."""
        density, efficiency = site.water.liquid_density, site.read("plant.well_pump_efficiency")
        injected = site.injected(self.per_kg) if site.read("plant.injection_pump_pressure") is None else 1.0
        return (
            pump_work(self.lift.pump_bar * self.pumped_share(site, temperature_c), density(temperature_c), efficiency),
            pump_work(self.injection_bar, density(self.per_kg.injection_temperature), efficiency) * injected,
        )

    def eased(self, site: Site, flow: Value) -> "Offer":
        """The offer for a plant of this flow. Less than a single well's needs less of that well's pump."""
        lift, injection_bar = self.lift, self.injection_bar
        if site.egs:  # its flow per well is chosen
            return self
        if site.read("plant.production_pump_pressure") is None:
            bar = np.maximum(
                lift.pump_bar - np.maximum(lift.flow_per_well - flow, 0) / site.read("resource.productivity"), 0
            )
            lift = replace(lift, pump_bar=bar, pump_depth=lift.pump_depth * (bar / np.maximum(lift.pump_bar, 1e-12)))
        if site.read("plant.injection_pump_pressure") is None:
            spare = np.maximum(flow_per_injector(site, lift, self.per_kg) - flow * self.per_kg.injected, 0)
            injection_bar = np.maximum(injection_bar - spare / site.read("resource.injectivity"), 0)
        eased = replace(self, lift=lift, injection_bar=injection_bar)
        saved = sum(self.well_pumps(site, site.temperature)) - sum(eased.well_pumps(site, site.temperature))
        return replace(eased, delivered=self.delivered + saved, yearly=self.yearly + saved)
