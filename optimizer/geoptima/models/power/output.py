"""What a plant, once built, makes of each kg: as the resource turns out, as it cools, and through the seasons."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cycles.base import Cycle
from geoptima.inputs import implied
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.power import lattice, lifts, tuning
from geoptima.models.power.lifts import Lift
from geoptima.models.power.offer import LEAST_NET_KJ_KG, Offer
from geoptima.models.power.reservoir import Reservoir
from geoptima.models.power.site import CYCLE_PATHS, HEAT_PATHS, WELL_PATHS, Site
from geoptima.physics import off_design
from geoptima.physics.cycle import Performance

_COLDEST_C = 20.0
_DECADE = 10
_NEEDED = (
    *("steam_power", "orc_power", "fans", "cooling_pumps", "gas_removal", "feed_pumps"),
    *("injection_temperature", "vented_share", "vented_steam", "steam", "evaporated"),
)


class Output:
    """`offer` was made for the planned inputs of `inputs`; everything here is under the actual ones."""

    def __init__(self, inputs: BatchInputs, cycle: Cycle, offer: Offer, flow: Value = np.inf) -> None:
        self.inputs, self.cycle, self.offer, self.flow = inputs, cycle, offer, flow
        self.planned, self.site = Site(inputs.planned, cycle), Site(inputs.__getitem__, cycle)
        self.as_planned = not inputs.actual.keys() & (
            HEAT_PATHS | CYCLE_PATHS | WELL_PATHS | {"plant.generator_margin"}
        )
        self.has_losses = inputs.planned("plant.off_design")

    def _wells(self, site: Site) -> tuple[Lift, Lift]:
        """Pumped, and unaided against the plant's inlet, whose pressure slides with the temperature."""
        wanted = implied.flow_per_well(self.inputs.planned)
        pumped = lifts.pumped(site, wanted)
        if np.all(self.offer.lift.pumped):
            return pumped, pumped
        inlet = self.offer.per_kg.flash_temperature + site.temperature - self.planned.temperature
        return pumped, lifts.unaided(site, wanted, np.clip(inlet, _COLDEST_C, site.temperature), site.temperature)

    @cached_property
    def lift(self) -> Lift:
        """The wells as they turn out, asked for the planned flow. One that barely flows unaided gets a pump."""
        inputs, lift = self.inputs, self.offer.lift
        wanted = implied.flow_per_well(inputs.planned)
        if inputs.actual.keys() & WELL_PATHS:
            pumped, unaided = self._wells(self.site)
            hoped = np.maximum(self._wells(self.planned)[1].flow_per_well, 1e-9)
            own = np.minimum(lift.flow_per_well * unaided.flow_per_well / hoped, wanted)
            rescued = lifts.can_pump(self.site) & (2 * own < np.minimum(lift.flow_per_well, pumped.flow_per_well))
            uses_pump = (lift.pumped > 0) | rescued
            lift = replace(
                lift,
                pumped=uses_pump * 1.0,
                flow_per_well=np.maximum(np.where(uses_pump, pumped.flow_per_well, own), lifts.trickle(wanted)),
                gas_pressure=np.where(lift.pumped > 0, pumped.gas_pressure, lift.gas_pressure),
                pump_bar=uses_pump * pumped.pump_bar,
                pump_depth=uses_pump * pumped.pump_depth,
            )
        return lift

    @cached_property
    def well_flow(self) -> Value:
        """What a well gives. One that beats the stated flow is taken to be more productive, at the same pressures."""
        inputs, flow = self.inputs, self.lift.flow_per_well
        if "resource.flow_per_well" not in inputs.actual:
            return flow
        return flow / implied.flow_per_well(inputs.planned) * inputs["resource.flow_per_well"]

    def _solve(self, site: Site, temperature_c: Value, ambient_c: Value) -> Performance:
        """The cycle at the offer's settings; or at its best pressures, if those were all that was open."""
        lift = self.lift
        inlet = lift.hottest_inlet
        if not np.all(self.offer.lift.pumped):
            inlet = np.maximum(inlet + temperature_c - self.planned.temperature, _COLDEST_C)
        conditions = site.conditions(_plain(inlet), _plain(lift.gas_pressure))
        excess = site.excess_enthalpy(temperature_c)
        conditions = replace(conditions, temperature=temperature_c, excess_enthalpy=excess, ambient=ambient_c)
        if lattice.covers(self.cycle, self.planned.conditions(0.0, 0.0), self.inputs.planned("plant.tuning")):
            return lattice.most_output(self.cycle, conditions, self.inputs.count, _NEEDED)
        settings = np.broadcast_to(self.offer.settings, (self.inputs.count, self.offer.settings.shape[-1]))
        return tuning.solve(self.cycle, conditions, settings)

    @cached_property
    def _reference(self) -> Site:
        """The site with the actual fluid and machines, at the planned temperatures."""
        inputs = self.inputs
        return Site(lambda path: inputs.planned(path) if path in HEAT_PATHS else inputs[path], self.cycle)

    @cached_property
    def actual(self) -> Offer:
        """The offer under the actual inputs. With off-design losses, its cycle stays at the planned temperatures."""
        if self.as_planned:
            return self.offer
        per_kg, site = self.offer.per_kg, self._reference if self.has_losses else self.site
        if self.inputs.actual.keys() & CYCLE_PATHS or not self.has_losses:
            per_kg = self._solve(site, site.temperature, site.ambient)
        offer = replace(self.offer, lift=self.lift, per_kg=per_kg)
        if not self.inputs.actual.keys() & WELL_PATHS:
            return offer
        spent = replace(per_kg, flash_pressure=self.offer.per_kg.flash_pressure)
        return replace(offer, injection_bar=lifts.injection_bar(self.site, self.lift, spent)).eased(
            self.site, self.flow
        )

    @cached_property
    def _designed(self) -> tuple[Value, Value]:
        """Exergy and Carnot's efficiency at the design point."""
        site, temperature, ambient = self._reference, self.planned.temperature, self.planned.ambient
        exergy = off_design.exergy(site.water, temperature, site.excess_enthalpy(temperature), ambient)
        return exergy, off_design.carnot(temperature, ambient)

    def delivered(self, cooled_by: Value, warmer_by: Iterable[Value]) -> Iterator[Value]:
        """kJ/kg after the well pumps and before the generator's limit, from a cooler resource, in each weather."""
        site, offer = self.site, self.actual
        temperature = np.maximum(site.temperature - cooled_by, _COLDEST_C)
        if not self.has_losses:
            for warmer in warmer_by:
                if np.any(cooled_by) or np.any(warmer):
                    offer = replace(offer, per_kg=self._solve(site, temperature, site.ambient + warmer))
                yield offer.per_kg.net - sum(offer.well_pumps(site, temperature))
            return
        hot = off_design.state(site.water, temperature, site.excess_enthalpy(temperature))
        # Given pumps take over from boiling as a well cools; others keep their work.
        pumps = sum(offer.well_pumps(site, temperature if offer.fades(site) else site.temperature))
        efficiency, carnot = offer.per_kg.net / self._designed[0], self._designed[1]
        for ambient in (site.ambient + warmer for warmer in warmer_by):
            kept = off_design.efficiency_kept(off_design.carnot(temperature, ambient) / carnot, self.cycle.off_design)
            yield efficiency * off_design.exergy_of(site.water, hot, ambient) * kept - pumps

    @cached_property
    def at_start(self) -> Value:
        """kJ/kg in mean weather, before any cooling."""
        return self.offer.delivered if self.as_planned else next(self.delivered(0.0, [0.0]))

    def yearly(self, cooled_by: Value) -> Value:
        """Mean kJ/kg over the seasons. A resource that is better than planned is throttled to the plant's capacity."""
        if not np.any(self.site.swing):
            return (
                np.minimum(next(self.delivered(cooled_by, [0.0])), self.at_start)
                if np.any(cooled_by)
                else self.at_start
            )
        designed = np.maximum(self.offer.delivered, LEAST_NET_KJ_KG)
        rated = designed + self.inputs["plant.generator_margin"] * self.offer.per_kg.gross
        most = rated * np.maximum(self.at_start / designed, 1)
        seasons = self.delivered(cooled_by, (self.site.swing * season for season in off_design.SEASONS))
        return sum(np.minimum(output, most) for output in seasons) / len(off_design.SEASONS)

    def through_time(self, reservoir: Reservoir, *, roughly: bool) -> Array:
        """`yearly` in the middle of each year, or in one row if nothing cools. A plant that would lose power stops.

        It is interpolated between decades where that is asked for, or where each point means solving the cycle anew.
        """
        by_decade = reservoir.is_smooth and (roughly or not (self.has_losses or reservoir.finite))
        times = np.arange(0.0, reservoir.horizon + _DECADE, _DECADE)[:, None] if by_decade else reservoir.middles
        cooling = reservoir.cooling(times)
        if not np.any(cooling):
            return np.maximum(self.inputs.spread(self.offer.yearly if self.as_planned else self.yearly(0.0)), 0)[None]
        if self.has_losses:
            outputs = self.yearly(cooling)
        else:
            outputs = np.array([self.inputs.spread(self.yearly(row if len(row) > 1 else row[0])) for row in cooling])
        outputs = np.maximum(np.broadcast_to(outputs, (len(times), self.inputs.count)), 0)
        if not by_decade:
            return np.asarray(outputs)
        knot, share = np.divmod(reservoir.middles / _DECADE, 1)
        knot = knot[:, 0].astype(np.intp)
        return np.asarray(outputs[knot] * (1 - share) + outputs[knot + 1] * share)


def _plain(value: Value) -> Value:
    """A number if all rows agree, which lets the lattice use its tables."""
    return float(np.ravel(value)[0]) if np.ptp(value) == 0 else value
