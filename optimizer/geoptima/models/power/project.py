"""Once per site, cycle and size: the plant, its capital and its upkeep, and the limits that they must meet."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, whole
from geoptima.costs import components, equipment, field
from geoptima.cycles.base import Cycle
from geoptima.inputs import implied
from geoptima.models.batch_inputs import Batch, BatchInputs, Limit
from geoptima.models.money import Money
from geoptima.models.power import egs, lifts
from geoptima.models.power.capital import Capital
from geoptima.models.power.offer import LEAST_NET_KJ_KG, NO_FLOW, UNWORKABLE, Offer
from geoptima.models.power.plant import Plant
from geoptima.models.power.reservoir import Reservoir
from geoptima.models.power.site import TABLE_SLACK
from geoptima.models.power.upkeep import Upkeep
from geoptima.models.sharing import distinct

_LEAST_DRYNESS = 0.9
_LITTLE_K = 40.0


def unsized(batch: Batch) -> Batch:
    """A batch without its size."""
    return {path: value for path, value in batch.items() if path not in ("design.capacity", "design.flow")}


class Project:
    """One row for each distinct site and size of a batch. Everything is computed when first asked for."""

    def __init__(self, inputs: BatchInputs, cycle: Cycle, offer: Offer, horizon: int, *, roughly: bool = False) -> None:
        self.inputs, self.cycle, self.horizon, self.roughly = inputs, cycle, horizon, roughly
        self.plant = plant = Plant(inputs, cycle, offer)
        self.capital = Capital(plant, Money(inputs))
        self.upkeep = Upkeep(self.capital)

    @cached_property
    def reservoir(self) -> Reservoir:
        """Under the flow that the plant draws."""
        plant = self.plant
        return Reservoir(
            self.inputs, plant.output.site, plant.drawn_flow, plant.per_kg.injection_temperature, self.horizon
        )

    @property
    def timeline(self) -> tuple["Project", Array]:
        """The project that holds the yearly arrays, and each row's column in them.

        An engineered reservoir grows by whole sets of wells, so all its sizes share one path.
        """
        return self._shared_timeline or (self, np.arange(self.inputs.count))

    @cached_property
    def _shared_timeline(self) -> tuple["Project", Array] | None:
        """Never the project itself, since a cycle would keep its arrays alive."""
        inputs = self.inputs
        if self.plant.output.site.egs and not self.roughly:
            rows, like = distinct([*unsized(inputs.batch).values(), *inputs.actual.values()], inputs.count)
            if len(rows) < inputs.count:
                return Project(inputs.take(rows), self.cycle, self.plant.offer.take(rows), self.horizon), like
        return None

    @cached_property
    def output(self) -> Array:
        """Net kJ/kg in each year, or in one row for all years."""
        return self.plant.output.through_time(self.reservoir, roughly=self.roughly)

    @cached_property
    def turbine_units(self) -> Value:
        """Turbine-generators."""
        flow, per_kg = self.plant.flow, self.plant.per_kg
        steam_kw, orc_kw = flow * per_kg.steam_power, flow * per_kg.orc_power
        if self.capital.model != "components":
            units = steam_kw / equipment.LARGEST_STEAM_TURBINE_MW, orc_kw / equipment.LARGEST_ORC_TURBINE_MW
            return whole(units[0] / 1000) + whole(units[1] / 1000)
        expanders = components.expanders(orc_kw, flow * per_kg.exhaust_volume) * (orc_kw > 0)
        return whole(steam_kw / components.LARGEST_STEAM_TURBINE_KW) + whole(expanders)

    def limits(self) -> Iterator[Limit]:
        """What the inputs, the cost model, the cycle and the field must allow, the most basic first."""
        planned, cycle, plant = self.inputs.planned, self.cycle, self.plant
        yield from self._contradictions()
        yield Limit.broken(cycle.wrong_field, planned("resource.type") not in cycle.fields)
        yield from self.capital.limits()
        name = "flash" if cycle.steam_turbine else cycle.label
        for sign, end, word in ((-1, "min", "below"), (1, "max", "above")):
            path = f"plant.{cycle.family}_{end}_temperature"
            if planned(path) is not None:
                text = f"the resource at {{value}} is {word} the {name} range, which ends at {{bound}} ({path})"
                yield Limit(text, "degC", planned("resource.temperature"), sign, planned(path), resource=True)
        yield from self._wells(plant.offer.state == NO_FLOW)
        if cycle.steam_turbine:
            text = "the resource at {value} does not boil at plant.min_flash_pressure, which takes {bound}"
            boiling = plant.output.planned.water.boiling_point(planned("plant.min_flash_pressure"))
            yield Limit(text, "degC", planned("resource.temperature"), -1, boiling, resource=True)
        yield Limit.broken(cycle.unworkable, plant.offer.state == UNWORKABLE)
        site = plant.output.planned
        if site.egs and planned("plant.injection_pump_pressure") is None:
            text = "injection at {value} would open the rock, which takes {bound} (plant.max_overpressure)"
            yield Limit(text, "bar", plant.offer.injection_bar, 1, site.most_overpressure_bar)
        text = "silica comes out of the brine below {value}, which leaves too little heat (resource.silica_saturation)"
        starved = (plant.offer.delivered < LEAST_NET_KJ_KG) & (
            plant.per_kg.silica_temperature > site.temperature - _LITTLE_K
        )
        yield Limit(text, "degC", starved * plant.per_kg.silica_temperature, 1, 0.0)
        text = "the cycle's pumps, fans and gas removal take all of its output (net {value})"
        # A plant smaller than one well pumps less hard, so it may work where a larger one does not.
        hopeless = planned("plant.injection_pump_pressure") is not None or np.all(plant.per_kg.net < LEAST_NET_KJ_KG)
        yield Limit(text, "kJ/kg", plant.offer.delivered, -1, LEAST_NET_KJ_KG, resource=bool(hopeless))
        if planned("resource.max_flow") is not None:
            text = "it needs {value} of the field, above resource.max_flow ({bound})"
            yield Limit(text, "kg/s", plant.flow + planned("resource.other_flow"), 1, planned("resource.max_flow"))

    def _contradictions(self) -> Iterator[Limit]:
        planned, site = self.inputs.planned, self.plant.output.planned
        enthalpy, vapour = planned("resource.enthalpy"), planned("resource.type") == "vapour"
        if site.egs:
            text = "the rock at {value} is superhot, and the model ends at {bound}"
            yield Limit(text, "degC", planned(egs.ROCK), 1, egs.HOTTEST_C)
        if enthalpy is not None:
            state = site.water.saturation(site.temperature)
            if vapour:
                text = "resource.enthalpy ({value}) is too wet for a vapour field, which starts at {bound}; set "
                text += "resource.type: liquid"
                yield Limit(text, "kJ/kg", enthalpy, -1, state.h_liquid + _LEAST_DRYNESS * state.latent, resource=True)
            else:
                text = "resource.enthalpy ({value}) is below that of liquid at resource.temperature ({bound})"
                low = np.where(enthalpy < (1 - TABLE_SLACK) * state.h_liquid, enthalpy, state.h_liquid)
                yield Limit(text, "kJ/kg", low, -1, state.h_liquid, resource=True)
                text = "resource.enthalpy ({value}) is above that of steam ({bound}); set resource.type: vapour"
                yield Limit(text, "kJ/kg", enthalpy, 1, state.h_vapour, resource=True)
        if planned("plant.production_pump_pressure") is None:
            yield self.boiling_at_depth
        if planned("site.air_temperature") is not None and planned("site.wet_bulb") is not None:
            text = "site.wet_bulb ({value}) is above site.air_temperature ({bound}), which cannot be"
            yield Limit(text, "degC", planned("site.wet_bulb"), 1, planned("site.air_temperature"), resource=True)

    @cached_property
    def boiling_at_depth(self) -> Limit:
        """A liquid field must lie deep enough not to boil."""
        site = self.plant.output.planned
        text = (
            "water at resource.well_depth boils at {bound}, so it cannot be liquid at {value}; give a greater depth, "
            "or resource.enthalpy for a two-phase field"
        )
        boiling = np.where(site.steam_share > 0, lifts.UNLIMITED, site.water.boiling_point(site.hydrostatic_bar))
        return Limit(text, "degC", site.temperature, 1, boiling, resource=True)

    def _wells(self, dry: Value) -> Iterator[Limit]:
        """Why the wells give nothing, where they do not."""
        site, planned = self.plant.output.planned, self.inputs.planned
        if not np.any(dry):
            return
        if planned("plant.lift") == "pumped":
            yield Limit.broken("steam cannot be pumped (plant.lift)", dry & (site.steam_share > 0))
            text = "the resource at {value} is too hot for a well pump ({bound}, plant.max_pump_temperature)"
            hottest = site.get("plant.max_pump_temperature", lifts.UNLIMITED)
            yield Limit(text, "degC", site.temperature, 1, hottest, resource=True)
        text = "a well gives next to none of its {value}, pumped or unaided as plant.lift allows, with this "
        text += "resource.productivity, depth and temperature"
        yield Limit(text, "kg/s", dry * implied.flow_per_well(planned), 1, 0.0, resource=True)

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        """Ways in which things turn out beyond what the plant was built for."""
        inputs, plant, family = self.inputs, self.plant, self.cycle.family
        temperature = inputs["resource.temperature"]
        low, high = (
            inputs.get(f"plant.{family}_min_temperature", 0),
            inputs.get(f"plant.{family}_max_temperature", np.inf),
        )
        yield (
            "the resource is outside the cycle's range, where output is less certain",
            (temperature < low) | (temperature > high),
        )
        yield "the field gives less flow than the plant needs", plant.drawn_flow < plant.wanted_flow
        yield "the resource is too cold for the cycle to cover its own loads", plant.output.at_start <= 0
        too_hot = temperature > inputs.get("plant.max_pump_temperature", np.inf)
        yield "the resource is hotter than the well pumps are rated for", too_hot & (plant.offer.lift.pumped > 0)
        curve = self.capital.well_curve
        if curve == "estevez" or isinstance(curve, tuple):
            deepest = field.DEEPEST_M if isinstance(curve, str) else curve[-1][0]
            yield "wells are deeper than the cost table reaches", inputs["resource.well_depth"] > deepest
