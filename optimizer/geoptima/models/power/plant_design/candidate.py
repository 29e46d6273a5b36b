"""A candidate: one plant that is worth considering, with the wells that feed it, per kg produced."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles.base import Cycle, CycleDesign
from geoptima.models.power.plant_design.well_delivery import WellDelivery, flow_per_injector
from geoptima.models.power.site import Site
from geoptima.physics.cycle import Performance, pump_work
from geoptima.physics.wells import pumped_share
from geoptima.records import Record

LEAST_NET_KJ_KG = 0.1


class Status(IntEnum):
    """Whether a candidate may be selected, from the best case to the worst."""

    USABLE = 0
    UNWORKABLE = 1  # its cycle does not work at its settings
    NO_FLOW = 2  # there is no candidate: the wells give nothing, or the cycle does not take this kind of field


@dataclass(frozen=True, eq=False)
class Candidate(Record):
    """One candidate in each row."""

    status: Value
    well: WellDelivery
    design: CycleDesign
    per_kg: Performance
    injection_bar: Value = 0.0
    delivered_kj_kg: Value = 0.0  # the cycle's net output less the well pumps, in mean weather
    yearly_kj_kg: Value = 0.0  # the mean of that over the seasons
    injector_kg_s: Value = 1.0  # the produced flow whose spent brine one injector takes
    plant_usd_per_kw: Value = 0.0  # of the cycle's net output, by `optimize_cycle.unit_costs`

    @classmethod
    def without_flow(cls, cycle: Cycle) -> "Candidate":
        """Return what stands in for a candidate where the wells give nothing."""
        design = CycleDesign(0, dict.fromkeys(cycle.settings, 0.0))
        return cls(Status.NO_FLOW.value, WellDelivery(0.0, 1.0, 0.0, 0.0), design, Performance())

    def pumped_share(self, site: Site, cycle: Cycle, temperature_c: Value) -> Value:
        """Return how much of its pressure the production pump must give, in a well at some temperature."""
        if not boiling_replaces_pump(site, cycle):
            return self.well.pumped
        return self.well.pumped * pumped_share(temperature_c, site.inputs.wells.self_flow_temperature)

    def well_pumps(self, site: Site, cycle: Cycle, temperature_c: Value) -> tuple[Value, Value]:
        """Return the work of the production and the injection pumps, Δp / (ρ η), in kJ per kg produced.

        An injection pressure that the user gives acts on all the flow.
        """
        wells, density = site.inputs.wells, site.water.liquid_density
        production_bar = self.well.pump_bar * self.pumped_share(site, cycle, temperature_c)
        injected = site.injected(self.per_kg) if wells.injection_pump_pressure is None else 1.0
        spent_density = density(self.per_kg.injection_temperature)
        return (
            pump_work(production_bar, density(temperature_c), wells.well_pump_efficiency),
            pump_work(self.injection_bar, spent_density, wells.well_pump_efficiency) * injected,
        )

    def at_flow(self, site: Site, cycle: Cycle, flow_kg_s: Value) -> "Candidate":
        """Return the candidate for a plant of this flow.

        A plant that takes less than one well's flow needs less of that well's pump: the spare kg/s over the well's
        productivity or injectivity. An EGS is left as it is, since its flow per well is a decision.
        """
        wells, well, injection_bar = site.inputs.wells, self.well, self.injection_bar
        if site.is_egs:
            return self
        if wells.production_pump_pressure is None:
            pump_bar = np.maximum(well.pump_bar - np.maximum(well.flow_kg_s - flow_kg_s, 0) / wells.productivity, 0)
            depth_m = well.pump_depth_m * (pump_bar / np.maximum(well.pump_bar, 1e-12))
            well = replace(well, pump_bar=pump_bar, pump_depth_m=depth_m)
        if wells.injection_pump_pressure is None:
            spare_kg_s = np.maximum(flow_per_injector(site, well, self.per_kg) - flow_kg_s * self.per_kg.injected, 0)
            injection_bar = np.maximum(injection_bar - spare_kg_s / wells.injectivity, 0)
        eased = replace(self, well=well, injection_bar=injection_bar)
        before, after = (sum(one.well_pumps(site, cycle, site.temperature_c)) for one in (self, eased))
        saved = before - after
        return replace(eased, delivered_kj_kg=self.delivered_kj_kg + saved, yearly_kj_kg=self.yearly_kj_kg + saved)


def boiling_replaces_pump(site: Site, cycle: Cycle) -> bool:
    """Return whether boiling takes over from the pump in a hotter well. It does for a given pump in a flash plant."""
    return cycle.has_steam_turbine and not site.is_egs and site.inputs.wells.production_pump_pressure is not None
