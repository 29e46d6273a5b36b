"""What a plant, once built, makes of each kg: as the resource turns out, as it cools, and through the seasons."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, as_float
from geoptima.cycles.base import Cycle, DesignPoint
from geoptima.cycles.tuning import max_output_table
from geoptima.models.power.inputs import Deviations
from geoptima.models.power.plant_design import well_delivery
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG, Candidate, boiling_replaces_pump
from geoptima.models.power.plant_design.well_delivery import WellDelivery
from geoptima.models.power.reservoir import COLDEST_C, Reservoir
from geoptima.models.power.site import Site
from geoptima.physics import off_design
from geoptima.physics.cycle import Performance

_DECADE = 10
_AS_PLANNED = Deviations()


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

    def _unaided(self, site: Site) -> WellDelivery:
        """Return a well that flows against the plant's inlet, whose pressure slides with the temperature."""
        inlet_c = self.built.per_kg.flash_temperature + site.temperature_c - self.planned.temperature_c
        inlet_c = np.clip(inlet_c, COLDEST_C, site.temperature_c)
        return well_delivery.unaided(site, self.planned.stated_flow_kg_s, inlet_c, site.temperature_c)

    @cached_property
    def well(self) -> WellDelivery:
        """The wells as they turn out, asked for the planned flow. One that barely flows unaided gets a pump."""
        well, stated_kg_s = self.built.well, self.planned.stated_flow_kg_s
        if not self.deviations.wells:
            return well
        pumped, own_kg_s = well_delivery.pumped(self.site, stated_kg_s), well.flow_kg_s
        if not np.all(well.pumped):
            hoped_kg_s = np.maximum(self._unaided(self.planned).flow_kg_s, 1e-9)
            own_kg_s = np.minimum(well.flow_kg_s * self._unaided(self.site).flow_kg_s / hoped_kg_s, stated_kg_s)
        rescued = well_delivery.can_pump(self.site) & (2 * own_kg_s < np.minimum(well.flow_kg_s, pumped.flow_kg_s))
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

    def _solve(self, site: Site, temperature_c: Value, ambient_c: Value) -> Performance:
        """Solve the cycle anew at its built settings, or at its best pressures if those were all that was open."""
        inlet_c, cycle = self.well.hottest_inlet_c, self.cycle
        if not np.all(self.built.well.pumped):
            inlet_c = np.maximum(inlet_c + temperature_c - self.planned.temperature_c, COLDEST_C)
        conditions = site.conditions(cycle, _one_if_equal(inlet_c), _one_if_equal(self.well.gas_bar))
        excess = site.excess_enthalpy(temperature_c)
        conditions = replace(conditions, temperature=temperature_c, excess_enthalpy=excess, ambient=ambient_c)
        if max_output_table.covers(cycle, self.planned.conditions(cycle, 0.0, 0.0), self.planned.inputs.tuning):
            return max_output_table.most_output(cycle, conditions, self.count)
        return cycle.solve_designs(conditions, self.built.design, self.count)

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
        actual = replace(actual, injection_bar=well_delivery.injection_bar(self.site, self.cycle, self.well, spent))
        return actual.at_flow(self.site, self.cycle, self.flow_kg_s)

    @cached_property
    def _design_point(self) -> DesignPoint:
        conditions = self._design_site.conditions(self.cycle, self.well.hottest_inlet_c, self.well.gas_bar)
        temperature_c, ambient_c = conditions.temperature, conditions.ambient
        exergy = off_design.exergy(self.site.water, temperature_c, conditions.excess_enthalpy, ambient_c)
        return DesignPoint(conditions, self.actual.per_kg, exergy, off_design.carnot(temperature_c, ambient_c))

    def delivered(self, cooled_k: Value, warmer_k: Iterable[Value]) -> Iterator[Value]:
        """Yield the kJ/kg after the well pumps, from a resource that is `cooled_k` cooler, in each warmer weather."""
        site, cycle, plant = self.site, self.cycle, self.actual
        temperature_c = np.maximum(site.temperature_c - cooled_k, COLDEST_C)
        if not self.has_losses:
            for warmer in warmer_k:
                if np.any(cooled_k) or np.any(warmer):
                    plant = replace(
                        plant, per_kg=self._solve(site, temperature_c, self.cold_end.temperature_c + warmer)
                    )
                yield plant.per_kg.net - sum(plant.well_pumps(site, cycle, temperature_c))
            return
        resource = off_design.fluid_state(site.water, temperature_c, site.excess_enthalpy(temperature_c))
        # A pump that the user gave takes over from boiling as a well cools. Other pumps keep their work.
        pumped_c = temperature_c if boiling_replaces_pump(site, cycle) else site.temperature_c
        pumps_kj_kg = sum(plant.well_pumps(site, cycle, pumped_c))
        for warmer in warmer_k:
            net_kj_kg = cycle.off_design_output(self._design_point, resource, self.cold_end.temperature_c + warmer)
            yield net_kj_kg - pumps_kj_kg

    @cached_property
    def at_start(self) -> Value:
        """The kJ/kg delivered in mean weather, before any cooling."""
        return next(self.delivered(0.0, [0.0])) if self.deviations.output else self.built.delivered_kj_kg

    def yearly(self, cooled_k: Value) -> Value:
        """Return the mean kJ/kg over the seasons, each of which the generator's rating caps.

        A resource that is better than planned is throttled to the plant's capacity.
        """
        if not np.any(self.site.weather.swing_k):
            return (
                np.minimum(next(self.delivered(cooled_k, [0.0])), self.at_start) if np.any(cooled_k) else self.at_start
            )
        designed = np.maximum(self.built.delivered_kj_kg, LEAST_NET_KJ_KG)
        rated = designed + self.site.inputs.generator_margin * self.built.per_kg.gross
        most = rated * np.maximum(self.at_start / designed, 1)
        seasons = self.delivered(cooled_k, (self.cold_end.swing_k * season for season in off_design.SEASONS))
        return sum(np.minimum(output, most) for output in seasons) / len(off_design.SEASONS)

    def through_time(self, reservoir: Reservoir, *, roughly: bool) -> Array:
        """Return `yearly` in the middle of each year, or in one row if nothing cools. It is never below zero.

        It is interpolated between decades if `roughly`, or where each point would mean solving the cycle anew.
        """
        by_decade = reservoir.is_smooth and (roughly or not (self.has_losses or reservoir.finite))
        years = np.arange(0.0, reservoir.horizon + _DECADE, _DECADE)[:, None] if by_decade else reservoir.mid_years
        cooled_k = np.asarray(reservoir.cooling(years))
        if not np.any(cooled_k):
            steady = self.yearly(0.0) if self.deviations.output else self.built.yearly_kj_kg
            return np.maximum(np.broadcast_to(steady, (1, self.count)), 0)
        if self.has_losses:
            outputs = self.yearly(cooled_k)
        else:
            outputs = np.array([np.broadcast_to(self.yearly(_one_if_equal(row)), self.count) for row in cooled_k])
        outputs = np.maximum(np.broadcast_to(outputs, (len(years), self.count)), 0)
        if not by_decade:
            return np.asarray(outputs)
        decade, share = np.divmod(reservoir.mid_years / _DECADE, 1)
        before = decade[:, 0].astype(np.intp)
        return np.asarray(outputs[before] * (1 - share) + outputs[before + 1] * share)


def _one_if_equal(value: Value) -> Value:
    """Return a plain number if all rows agree, which lets them share one `max_output_table`."""
    return as_float(value) if np.ptp(value) == 0 else value
