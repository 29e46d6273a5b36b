"""Capital cost of a power project by category, under each cost model."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from geoptima.arrays import Value, given_or, whole
from geoptima.costs import components, equipment, field, scale_curve, site, statistical
from geoptima.costs.heat import DEFAULTS_EUR
from geoptima.models.batch_inputs import Limit
from geoptima.models.power.heat_sales import HeatSales
from geoptima.models.power.inputs import ProjectInputs
from geoptima.models.power.output import Output
from geoptima.models.power.plant_design.plant import Plant
from geoptima.models.power.well_costs import WellCosts
from geoptima.models.power.well_field import WellField

DIRECT = ("exploration", "drilling", "stimulation", "gathering", "plant", "transmission")
MARKUPS = ("owner", "contingency")
CATEGORIES = (*DIRECT, "infrastructure", *MARKUPS)
_NAMES = {
    "equipment": "Estévez's cost model",
    "statistical": "Stefánsson's cost model",
    "scale_curve": "Sanyal's cost curve",
}
_SIZES_MW = {"statistical": statistical.RANGE_MW, "scale_curve": scale_curve.RANGE_MW}

HEAT_EXCHANGERS, PIPES = "Heat exchangers", "Pipes"


class Capital:
    """The overnight costs of a batch of plants and their wells, in the problem's currency and price year."""

    def __init__(
        self, plant: Plant, output: Output, wells: WellField, inputs: ProjectInputs, heat: HeatSales | None = None
    ) -> None:
        self.heat = heat
        self.plant, self.output, self.wells, self.inputs = plant, output, wells, inputs
        self.site, self.costs, self.money, self.model = output.site, inputs.costs, inputs.money, inputs.costs.model
        self.unknown, self.per_well = inputs.field.field == "unknown", inputs.costs.drilling == "per_well"
        self.well = WellCosts(self.site, inputs)
        self.good_wells = wells.producers + wells.injectors

    def replaced(self, category: str) -> Value | None:
        """Return the user's own cost of a category, given whole or per kW or km, or None if there is none."""
        own, is_line = self.costs.replace, category == "transmission"
        rate = own.get(f"{category}_per_{'km' if is_line else 'kw'}")
        if own.get(category) is not None or rate is None:
            return own.get(category)
        return rate * (self.costs.transmission_km if is_line else 1000 * self.plant.capacity_mw)

    def limits(self) -> Iterator[Limit]:
        """Yield the range of the user's well costs, and of the cost model unless the user prices the plant."""
        cycle, depth_m = self.plant.cycle, self.plant.site.inputs.wells.well_depth
        if self.well.curve is not None and not isinstance(self.well.curve, str):
            text = "wells of {value} lie outside your well cost curve, which ends at {bound} (costs.well_curve)"
            for sign, (depth, _) in ((-1, self.well.curve[0]), (1, self.well.curve[-1])):
                yield Limit(text, "m", depth_m, sign, depth, resource=True)
        if self.model == "components" or self.replaced("plant") is not None:
            return
        text = f"{_NAMES[self.model]} (costs.model: {self.model}) does not cover {cycle.label}"
        yield Limit.broken(text, self.model not in cycle.cost_models)
        text = f"a capacity of {{value}} is outside {_NAMES[self.model]}, which ends at {{bound}}"
        for sign, bound in zip((-1, 1), _SIZES_MW.get(self.model, ()), strict=False):
            yield Limit(text, "MW", self.plant.capacity_mw, sign, bound)

    @cached_property
    def makeup_well_cost(self) -> Value:
        """The cost of a successful, stimulated well, with its pad, pipes and pump where those are itemised."""
        if self.model != "components":
            return self.well.successful + self.well.stimulation
        return self.well.successful + self.well.stimulation + self.well_fittings + self.well.pad

    @cached_property
    def well_fittings(self) -> Value:
        """The cost of one production well's pipes and pump."""
        return (components.PIPES_PER_WELL + self.production_pump) * self._engineered * self.costs.scale["gathering"]

    @cached_property
    def full_capacity_mw(self) -> Value:
        """The size of the whole development, which the costs of opening a field follow."""
        return np.maximum(given_or(self.costs.full_capacity, 0.0), self.plant.capacity_mw)

    @cached_property
    def site_works(self) -> Value:
        """The cost of the access road, the water supply and the camp before `costs.scale`. A known field has them."""
        built_in = site.opening(self.full_capacity_mw) * self.unknown * self.money.published(site.YEAR)
        return given_or(self.costs.site_works, built_in)

    @cached_property
    def line(self) -> tuple[Value, Value]:
        """The power line's kV, or zero if its price does not depend on that, and its built-in cost."""
        length_km = self.costs.transmission_km
        if self.costs.line_cost == "estevez":
            return 0.0, field.TRANSMISSION_PER_KM * length_km * self.money.on_basis(field.YEAR)
        kv, usd_per_km = site.line(self.full_capacity_mw, length_km)
        return kv, usd_per_km * length_km * self.money.published(site.YEAR)

    @cached_property
    def failed_wells(self) -> Value:
        """The failures to expect in drilling the initial wells: wells × (1 / drilling success − 1)."""
        return self.good_wells * (1 / self.inputs.field.drilling_success - 1)

    @cached_property
    def turbine_units(self) -> Value:
        """The number of turbine-generators, none of them larger than the cost model's largest."""
        flow_kg_s, per_kg = self.plant.flow_kg_s, self.plant.candidate.per_kg
        steam_kw, orc_kw = flow_kg_s * per_kg.steam_power, flow_kg_s * per_kg.orc_power
        if self.model != "components":
            units = steam_kw / equipment.LARGEST_STEAM_TURBINE_MW, orc_kw / equipment.LARGEST_ORC_TURBINE_MW
            return whole(units[0] / 1000) + whole(units[1] / 1000)
        expanders = components.expanders(orc_kw, flow_kg_s * per_kg.exhaust_volume) * (orc_kw > 0)
        return whole(steam_kw / components.LARGEST_STEAM_TURBINE_KW) + whole(expanders)

    @cached_property
    def learning(self) -> Value:
        """The wells' worth of drilling that an unknown field would take to learn, before `costs.scale`."""
        by_size = np.clip(
            statistical.LEARNING_WELLS * self.full_capacity_mw / site.LEARNING_MW, 1, statistical.LEARNING_WELLS
        )
        return given_or(self.costs.learning_wells, by_size)

    @cached_property
    def learning_wells(self) -> Value:
        """The wells lost in learning an unknown field (Stefánsson), where wells are priced one by one.

        A given number is rounded up. One that follows the size is not, or its steps would decide the best size.
        """
        if not (self.unknown and self.per_well and self.model != "scale_curve"):
            return 0.0
        wells = self.learning * self.costs.scale["learning"]
        return wells if self.costs.learning_wells is None else whole(wells)

    @cached_property
    def markups(self) -> dict[str, Value]:
        """The owner's costs and the contingency, as shares of the direct costs. The papers' figures hold theirs."""
        shares = {"owner": self.costs.owner, "contingency": self.costs.contingency}
        return shares if self.model == "components" else dict.fromkeys(shares, 0.0)

    @cached_property
    def network_items(self) -> dict[str, Value]:
        """The cost of the heat exchangers and the pipes that serve a network. It is empty if there is none."""
        if self.heat is None:
            return {}
        eur_per_kw, year = DEFAULTS_EUR["costs.per_kw"]  # as for a heat project's surface plant
        exchangers = 1000 * self.heat.capacity_mw * eur_per_kw * self.money.published_euro(year)
        items = {HEAT_EXCHANGERS: exchangers, PIPES: self.heat.network.pipes_cost(self.money)}
        return {name: cost * self.costs.scale["network"] for name, cost in items.items()}

    @cached_property
    def categories(self) -> dict[str, Value]:
        """Each category: (built-in or own cost) × `costs.scale`. One that a model counts inside the plant is zero."""
        built_in = COST_MODELS[self.model](self)
        _, built_in["transmission"] = self.line
        costs: dict[str, Value] = dict.fromkeys(DIRECT, 0.0)
        for name, cost in built_in.items():
            own = self.replaced(name)
            costs[name] = (cost if own is None else own) * self.costs.scale[name]
        if "drilling" in built_in and self.per_well and self.replaced("drilling") is None:
            costs["drilling"] = (self.good_wells + self.failed_wells + self.learning_wells) * self.well.drilling
        costs["stimulation"] = self.good_wells * self.well.stimulation
        costs["infrastructure"] = 0.0
        if self.model == "components":
            pads = (self.good_wells + self.learning_wells) * self.well.pad
            costs["infrastructure"] = pads + self.site_works * self.costs.scale["infrastructure"]
        if self.heat is not None:
            costs["network"] = sum(self.network_items.values())
        direct = sum(costs.values())
        return costs | {name: share * direct for name, share in self.markups.items()}

    @cached_property
    def total(self) -> Value:
        """The overnight cost, which is the sum of the categories."""
        return sum(self.categories.values())

    def _statistical_drilling(self, per_mw: float, learning: float) -> tuple[Value, Value]:
        """Return the drilling cost that grows with size and the cost of learning, from a paper's two figures."""
        return (
            per_mw * self.plant.capacity_mw * statistical.YIELD_MW_PER_KM / self.costs.yield_per_km,
            learning * self.unknown * self.learning * self.costs.scale["learning"] / statistical.LEARNING_WELLS,
        )

    @cached_property
    def purchased(self) -> dict[str, Value]:
        """The plant's equipment before installation, in the problem's money. Two cost models list none."""
        plant, per_kg, flow = self.plant, self.plant.candidate.per_kg, self.plant.flow_kg_s
        if self.model == "components":
            items, factor = plant.cycle.equipment(per_kg, flow, self.site.duty), self._today
        elif self.model == "equipment" and self.model in plant.cycle.cost_models:
            (production, injection), well_kg_s = plant.well_pumps_kj_kg, self.wells.well_flow_kg_s
            pumped_share = plant.candidate.pumped_share(plant.site, plant.cycle, plant.site.temperature_c)
            pumped_wells = self.wells.producers * pumped_share
            items = {
                "Production pumps": pumped_wells * equipment.pump(well_kg_s, well_kg_s * production),
                "Cooling tower": equipment.cooling_tower(flow * per_kg.heat_rejected / 1000),
                "Cooling pumps": equipment.pump(flow * per_kg.cooling_water, flow * per_kg.cooling_pumps),
                "Injection pumps": equipment.pump(flow, flow * injection),
            } | plant.cycle.estevez_equipment(per_kg, flow)
            factor = self.money.on_basis(equipment.YEAR, f"{plant.cycle.basis}_plant")
        else:
            return {}
        return {name: cost * factor for name, cost in items.items()}

    @cached_property
    def _today(self) -> Value:
        return self.money.published(components.YEAR)

    @cached_property
    def _engineered(self) -> Value:
        """The factor from an installed price of `costs.components` to the problem's money, with engineering."""
        return (1 + components.ENGINEERING) * self._today

    @cached_property
    def _pumps_kj_kg(self) -> tuple[Value, Value]:
        return self.output.actual.well_pumps(self.site, self.plant.cycle, self.site.temperature_c)

    @cached_property
    def production_pump(self) -> Value:
        """The installed price of one well's pump, in the money of `costs.components`."""
        production_kj_kg, _ = self._pumps_kj_kg
        kw = self.wells.well_flow_kg_s * production_kj_kg
        return components.production_pump(kw, self.output.actual.well.pump_depth_m)

    @cached_property
    def gathered(self) -> dict[str, Value]:
        """The cost of each part of the gathering system, under `costs.model: components`."""
        _, injection_kj_kg = self._pumps_kj_kg
        items = {
            "Pipes": self.good_wells * components.PIPES_PER_WELL,
            "Production pumps": self.wells.producers * self.production_pump,
            "Injection pumps": components.injection_pumps(self.wells.wanted_flow_kg_s * injection_kj_kg),
        }
        return {name: cost * self._engineered for name, cost in items.items()}

    def _by_the_kw(self) -> dict[str, Value]:
        """Return the categories that Estévez prices by the plant's capacity (his Table 5)."""
        kw = 1000 * self.plant.capacity_mw * self.money.on_basis(field.YEAR)
        # Confirmation is the drilling of the first wells, which `per_well` already pays for one by one.
        exploration = field.EXPLORATION_PER_KW + (0 if self.per_well else field.CONFIRMATION_PER_KW)
        drilling = sum(self._statistical_drilling(field.DRILLING_PER_MW, field.LEARNING))
        return {
            "exploration": exploration * self.unknown * kw,
            "drilling": drilling * self.money.on_basis(field.YEAR, "drilling"),
            "gathering": field.GATHERING_PER_KW * kw,
        }

    def _by_components(self) -> dict[str, Value]:
        plant = sum(self.purchased.values()) * (components.INSTALLATION * (1 + components.ENGINEERING))
        return self._by_the_kw() | {"gathering": sum(self.gathered.values()), "plant": plant}

    def _by_equipment(self) -> dict[str, Value]:
        return self._by_the_kw() | {"plant": sum(self.purchased.values()) * equipment.PLANT_FACTOR}

    def _by_statistics(self) -> dict[str, Value]:
        factor = self.money.published(statistical.YEAR)
        drilling = sum(self._statistical_drilling(statistical.DRILLING_PER_MW, statistical.LEARNING))
        return {"drilling": drilling * factor, "plant": statistical.surface(self.plant.capacity_mw) * factor}

    def _by_scale_curve(self) -> dict[str, Value]:
        capacity = self.plant.capacity_mw
        return {
            "plant": scale_curve.capital_per_kw(capacity) * 1000 * capacity * self.money.published(scale_curve.YEAR)
        }

    def deviation(self, side: int) -> Value:
        """Return Stefánsson's standard deviation below (0) or above (1) the categories that he prices."""
        if self.model != "statistical":
            return np.nan
        total: Value = 0.0
        if self.replaced("plant") is None:
            total = (2 * side - 1) * statistical.surface_deviation(self.plant.capacity_mw) * self.costs.scale["plant"]
        if not self.per_well and self.replaced("drilling") is None:
            sized, learning = self._statistical_drilling(statistical.DRILLING_PER_MW, statistical.LEARNING)
            drilling = sized * statistical.DRILLING_BAND[side] + learning * statistical.LEARNING_BAND[side]
            total = total + drilling * self.costs.scale["drilling"]
        return total * self.money.published(statistical.YEAR)


COST_MODELS: dict[str, Callable[[Capital], dict[str, Value]]] = {
    "components": Capital._by_components,
    "equipment": Capital._by_equipment,
    "statistical": Capital._by_statistics,
    "scale_curve": Capital._by_scale_curve,
}
