"""What a plant, once built, makes of each kg: as the resource turns out, as it cools, and through the seasons."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, as_float, is_any
from geoptima.cycles.as_built import as_built
from geoptima.cycles.base import Cycle, DesignPoint
from geoptima.cycles.tuning import max_output_table
from geoptima.models.power.inputs import Deviations
from geoptima.models.power.plant_design import well_delivery
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG, Candidate, boiling_replaces_pump
from geoptima.models.power.plant_design.well_delivery import WellDelivery
from geoptima.models.power.reservoir import COLDEST_C
from geoptima.models.power.site import Site
from geoptima.physics import off_design
from geoptima.physics.cycle import Performance
from geoptima.physics.off_design import FluidState, Inlet
from geoptima.records import replace

_AS_PLANNED = Deviations()
_MOST_WELLHEAD_SHARE = 0.7  # of the pressure of a steam field that turns out weak (our assumption)


class Output:
    """`count` plants that were `built` for the `planned` site, and now take `flow_kg_s` from the `actual` one."""

    def __init__(
        self,
        planned: Site,
        cycle: Cycle,
        built: Candidate,
        count: int,
        *,
        flow_kg_s: Value = np.inf,
        actual: Site | None = None,
        deviations: Deviations = _AS_PLANNED,
    ) -> None:
        self.planned, self.site, self.cycle, self.built, self.count = planned, actual or planned, cycle, built, count
        self.flow_kg_s, self.deviations, self.cold_end = flow_kg_s, deviations, self.site.cold_end(cycle)
        self.has_losses = planned.inputs.off_design

    @cached_property
    def inlet(self) -> Inlet:
        """The plant's steam inlet. An ORC on wells that boil is taken to draw their steam as a turbine would."""
        planned, per_kg = self.planned, self.built.per_kg
        return Inlet(planned.enthalpy(planned.temperature_c), per_kg.flash_temperature, per_kg.steam_exhaust_pressure)

    def inlet_c(self, temperature_c: Value, flow_share: Value) -> Value:
        """Return the °C at the plant's inlet, once the resource has some temperature and gives a share of the flow."""
        site = self.site
        if site is self.planned and temperature_c is site.temperature_c and np.all(flow_share == 1):
            return self.inlet.temperature_c
        return np.minimum(self.inlet.slid_c(site.water, site.enthalpy(temperature_c), flow_share), temperature_c)

    @cached_property
    def first_wellhead_c(self) -> Value:
        """The °C against which the first wells flow. Steam that turns out too weak for the inlet lets it slide."""
        site, water = self.site, self.site.water
        inlet_c = self.inlet_c(site.temperature_c, 1.0)
        if site is self.planned or not is_any(site.steaminess):
            return inlet_c
        planned_share = water.pressure(self.inlet.temperature_c) / water.pressure(self.planned.temperature_c)
        most_bar = np.maximum(planned_share, _MOST_WELLHEAD_SHARE) * water.pressure(site.temperature_c)
        return inlet_c + site.steaminess * np.minimum(water.boiling_point(most_bar) - inlet_c, 0)

    def _unaided(self, site: Site) -> WellDelivery:
        """Return a well of the planned or the actual site, as it flows against the plant's inlet."""
        inlet_c = self.inlet.temperature_c if site is self.planned else self.first_wellhead_c
        inlet_c = np.clip(inlet_c, COLDEST_C, site.temperature_c)
        return well_delivery.unaided(site, self.planned.boiling_flow_kg_s, inlet_c, site.temperature_c)

    @cached_property
    def well(self) -> WellDelivery:
        """The wells as they turn out, asked for the planned flow. One that barely flows unaided gets a pump."""
        well, stated_kg_s = self.built.well, self.planned.stated_flow_kg_s
        if not self.deviations.wells:
            return well
        # Pumps that were throttled stay so.
        could_kg_s = well_delivery.pumped(self.planned, stated_kg_s).flow_kg_s
        stated_kg_s = np.where((well.pumped > 0) & (well.flow_kg_s < could_kg_s), well.flow_kg_s, stated_kg_s)
        pumped, own_kg_s = well_delivery.pumped(self.site, stated_kg_s), well.flow_kg_s
        if not np.all(well.pumped):
            hoped_kg_s = np.maximum(self._unaided(self.planned).flow_kg_s, 1e-9)
            own_kg_s = well.flow_kg_s * self._unaided(self.site).flow_kg_s / hoped_kg_s
            own_kg_s = np.minimum(own_kg_s, self.planned.boiling_flow_kg_s)
        rescued = self.site.can_pump & (2 * own_kg_s < np.minimum(well.flow_kg_s, pumped.flow_kg_s))
        uses_pump = rescued | (well.pumped > 0)
        return replace(
            well,
            pumped=uses_pump * 1.0,
            flow_kg_s=np.maximum(np.where(uses_pump, pumped.flow_kg_s, own_kg_s), well_delivery.trickle(stated_kg_s)),
            gas_bar=np.where(well.pumped > 0, pumped.gas_bar, well.gas_bar),
            pump_bar=uses_pump * pumped.pump_bar,
            pump_depth_m=uses_pump * pumped.pump_depth_m,
        )

    @cached_property
    def well_flow_kg_s(self) -> Value:
        """What one well gives. One that beats the stated flow is taken to be more productive, at the same pressures."""
        if not self.deviations.flow_per_well:
            return self.well.flow_kg_s
        return self.well.flow_kg_s / self.planned.stated_flow_kg_s * self.site.stated_flow_kg_s

    @cached_property
    def injector_kg_s(self) -> Value:
        """What one injector takes as things turn out. If it was throttled, it stays so."""
        built = self.built
        if not self.deviations.wells:
            return built.injector_kg_s
        planned_kg_s = well_delivery.flow_per_injector(self.planned, built.well, built.per_kg)
        actual_kg_s = well_delivery.flow_per_injector(self.site, self.well, built.per_kg)
        return np.where(built.injector_kg_s < planned_kg_s, np.minimum(built.injector_kg_s, actual_kg_s), actual_kg_s)

    def _solve(self, site: Site, temperature_c: Value, ambient_c: Value, flow_share: Value = 1.0) -> Performance:
        """Solve the cycle anew at its built settings, or at its best pressures if those were all that was open."""
        inlet_c, cycle, built = self.well.hottest_inlet_c, self.cycle, self.built
        if not np.all(built.well.pumped):
            slid_k = self.inlet.temperature_c - self.inlet.slid_c(site.water, site.enthalpy(temperature_c), flow_share)
            inlet_c = np.maximum(
                inlet_c - slid_k + np.maximum(temperature_c - self.planned.temperature_c, 0), COLDEST_C
            )
        conditions = site.conditions(cycle, _one_if_equal(inlet_c), _one_if_equal(self.well.gas_bar))
        excess = site.excess_enthalpy(temperature_c)
        conditions = replace(conditions, temperature=temperature_c, excess_enthalpy=excess, ambient=ambient_c)
        if max_output_table.covers(cycle, self.planned.conditions(cycle, 0.0, 0.0), self.planned.inputs.tuning):
            solved = max_output_table.most_output(cycle, conditions, self.count)
        else:
            solved = cycle.solve_designs(conditions, built.design, self.count)
        # The machines keep the size that they were built at.
        solved = solved.diluted(site.water_share)
        same_size_kg_s = built.machine_kw / np.maximum(solved.steam_shaft + solved.orc_shaft, 1e-9)
        return as_built(solved, same_size_kg_s, conditions, built.per_kg.ejector_stages)

    @cached_property
    def _design_site(self) -> Site:
        """The site with the actual fluid and machines, but at the planned temperature and weather."""
        if self.site is self.planned:
            return self.site
        return replace(self.site, temperature_c=self.planned.temperature_c, weather=self.planned.weather)

    @cached_property
    def actual(self) -> Candidate:
        """The plant under the actual inputs. With off-design losses, its cycle stays at the planned temperatures."""
        if not self.deviations.output:
            return self.built
        per_kg, site = self.built.per_kg, self._design_site if self.has_losses else self.site
        if self.deviations.cycle or not self.has_losses:
            per_kg = self._solve(site, site.temperature_c, site.cold_end(self.cycle).temperature_c)
        actual = replace(self.built, well=self.well, per_kg=per_kg)
        if not self.deviations.wells:
            return actual
        spent = replace(per_kg, flash_pressure=self.built.per_kg.flash_pressure)
        injection_bar = well_delivery.injection_bar(self.site, self.cycle, self.well, spent, self.injector_kg_s)
        if is_any(shared := self.flow_kg_s * self.built.per_kg.injected > self.built.injector_kg_s * (1 + 1e-6)):
            # Several injectors were eased to their share of the flow, which differs a little from solving them anew.
            built = self.built
            anew_bar = well_delivery.injection_bar(
                self.planned, self.cycle, built.well, built.per_kg, built.injector_kg_s
            )
            injection_bar = np.maximum(
                injection_bar + shared * (injection_bar > 0) * (built.injection_bar - anew_bar), 0
            )
        actual = replace(actual, injection_bar=injection_bar, injector_kg_s=self.injector_kg_s)
        if self.site.is_egs:
            return actual.egs_at_flow(self.site, self.cycle, self.flow_kg_s)
        return actual.at_flow(actual.easing(self.site, self.cycle), self.flow_kg_s)

    def _resource(self, temperature_c: Value, excess_enthalpy: Value, inlet_c: Value, flow_share: Value) -> FluidState:
        """Return the fluid that the output follows.

        For a liquid field that is the reservoir's, as in GETEM. Steam is as hot as its pressure allows, whatever rock
        it comes from, so for a steam field it is the fluid at the plant's inlet.
        """
        water, steaminess = self.site.water, self._design_site.steaminess
        if is_any(steaminess):
            felt_c = temperature_c + steaminess * (inlet_c - temperature_c)
            excess_enthalpy = excess_enthalpy + water.h_liquid(temperature_c) - water.h_liquid(felt_c)
            temperature_c = felt_c
        return off_design.fluid_state(water, temperature_c, excess_enthalpy, flow_share)

    @cached_property
    def _design_point(self) -> DesignPoint:
        conditions = self._design_site.conditions(self.cycle, self.well.hottest_inlet_c, self.well.gas_bar)
        fluid = self._resource(conditions.temperature, conditions.excess_enthalpy, self.inlet.temperature_c, 1.0)
        exergy = off_design.exergy_of(self.site.water, fluid, conditions.ambient)
        return DesignPoint(
            conditions, self.actual.per_kg, exergy, off_design.carnot(fluid.temperature_c, conditions.ambient)
        )

    def pumps_kj_kg(self, temperature_c: Value) -> Value:
        """Return the work of the well pumps, once the resource has some temperature.

        A pump that the user gave takes over from boiling as a well cools. Other pumps keep their work.
        """
        pumped_c = temperature_c if boiling_replaces_pump(self.site, self.cycle) else self.site.temperature_c
        return sum(self.actual.well_pumps(self.site, self.cycle, pumped_c))

    def delivered(self, cooled_k: Value, warmer_k: Iterable[Value], flow_share: Value = 1.0) -> Iterator[Value]:
        """Yield the kJ/kg after the well pumps, in each warmer weather.

        The resource is `cooled_k` cooler than at first, and gives `flow_share` of the flow that the plant is built for.
        """
        site, cycle, plant = self.site, self.cycle, self.actual
        temperature_c = np.maximum(site.temperature_c - cooled_k, COLDEST_C)
        if not self.has_losses:
            for warmer in warmer_k:
                if is_any(cooled_k) or is_any(warmer) or is_any(flow_share < 1):
                    per_kg = self._solve(site, temperature_c, self.cold_end.temperature_c + warmer, flow_share)
                    plant = replace(plant, per_kg=per_kg)
                yield plant.per_kg.net - sum(plant.well_pumps(site, cycle, temperature_c))
            return
        inlet_c = self.inlet_c(temperature_c, flow_share) if is_any(self._design_site.steaminess) else temperature_c
        resource = self._resource(temperature_c, site.excess_enthalpy(temperature_c), inlet_c, flow_share)
        pumps_kj_kg = self.pumps_kj_kg(temperature_c)
        for warmer in warmer_k:
            net_kj_kg = cycle.off_design_output(self._design_point, resource, self.cold_end.temperature_c + warmer)
            yield net_kj_kg - pumps_kj_kg

    @cached_property
    def at_start(self) -> Value:
        """The kJ/kg delivered in mean weather, before any cooling."""
        return next(self.delivered(0.0, [0.0])) if self.deviations.output else self.built.delivered_kj_kg

    def yearly(self, cooled_k: Value, flow_share: Value = 1.0) -> Value:
        """Return the mean kJ/kg over the seasons, each of which the generator's rating caps.

        A resource that is better than planned is throttled to the plant's capacity.
        """
        if not is_any(self.cold_end.swing_k):
            if not (is_any(cooled_k) or is_any(flow_share < 1)):
                return self.at_start
            return np.minimum(next(self.delivered(cooled_k, [0.0], flow_share)), self.at_start)
        return sum(self.seasons(cooled_k, flow_share)) / len(off_design.SEASONS)

    @property
    def rated_kj_kg(self) -> Value:
        """The most that the generator lets the plant deliver."""
        designed = np.maximum(self.built.delivered_kj_kg, LEAST_NET_KJ_KG)
        return designed + self.site.inputs.generator_margin * self.built.per_kg.gross

    def seasons(self, cooled_k: Value, flow_share: Value = 1.0) -> list[Value]:
        """Return the kJ/kg in each of `off_design.SEASONS`, warmest first, up to the generator's rating."""
        designed = np.maximum(self.built.delivered_kj_kg, LEAST_NET_KJ_KG)
        rated = self.rated_kj_kg * np.maximum(self.at_start / designed, 1)
        most = np.where(self.cold_end.swing_k > 0, rated, self.at_start)
        warmer_k = (self.cold_end.swing_k * season for season in off_design.SEASONS)
        return [np.minimum(output, most) for output in self.delivered(cooled_k, warmer_k, flow_share)]

    @cached_property
    def steady(self) -> Value:
        """The mean kJ/kg over the seasons, before any cooling."""
        return self.yearly(0.0)

    def at_times(self, cooled_k: Array, flow_share: Value, times: int) -> Value:
        """Return `yearly` for values that have a row for each of some times."""
        if self.has_losses:
            return self.yearly(cooled_k, flow_share)
        each = (np.broadcast_to(values, (times, self.count)) for values in (cooled_k, flow_share))
        rows = (self.yearly(_one_if_equal(cooled), _one_if_equal(share)) for cooled, share in zip(*each, strict=True))
        return np.array([np.broadcast_to(row, self.count) for row in rows])


def _one_if_equal(value: Value) -> Value:
    """Return a plain number if all rows agree, which lets them share one `max_output_table`."""
    return as_float(value) if np.ptp(value) == 0 else value
