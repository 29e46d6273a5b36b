"""Capital cost of a power project by category, under each cost model."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from geoptima.arrays import Value, whole
from geoptima.costs import components, drilling, equipment, field, scale_curve, statistical
from geoptima.models.batch_inputs import Limit
from geoptima.models.money import Money
from geoptima.models.power import egs
from geoptima.models.power.plant import Plant

DIRECT = ("exploration", "drilling", "stimulation", "gathering", "plant", "transmission")
MARKUPS = ("owner", "contingency")
CATEGORIES = (*DIRECT, *MARKUPS)
_NAMES = {"equipment": "Estévez's equipment", "statistical": "Stefánsson's fit", "scale_curve": "Sanyal's cost curve"}
_SIZES_MW = {"statistical": statistical.RANGE_MW, "scale_curve": scale_curve.RANGE_MW}


class Capital:
    """Overnight costs of `plant` and its wells, in the problem's money."""

    def __init__(self, plant: Plant, money: Money) -> None:
        self.plant, self.money, self.inputs = plant, money, plant.inputs
        self.model = self.inputs["costs.model"]
        self.egs = self.inputs["resource.type"] == "egs"
        self.unknown = self.inputs["resource.field"] == "unknown"
        self.per_well = self.inputs["costs.drilling"] == "per_well"

    def replaced(self, category: str) -> Value | None:
        """The user's own cost of a category, if given."""
        inputs = self.inputs
        if category == "stimulation":
            return None
        per, size = (
            ("km", inputs["site.transmission"]) if category == "transmission" else ("kw", 1000 * self.plant.capacity)
        )
        rate = inputs[f"costs.replace.{category}_per_{per}"]
        return inputs.get(f"costs.replace.{category}", None if rate is None else rate * size)

    def limits(self) -> Iterator[Limit]:
        """The range of the user's well costs, and of the cost model unless the user prices the plant."""
        inputs, cycle = self.inputs, self.plant.cycle
        if self.well_curve is not None and not isinstance(self.well_curve, str):
            text = "wells of {value} lie outside costs.well_curve, which ends at {bound}"
            for sign, (depth, _) in ((-1, self.well_curve[0]), (1, self.well_curve[-1])):
                yield Limit(text, "m", inputs.planned("resource.well_depth"), sign, depth, resource=True)
        if self.model == "components" or self.replaced("plant") is not None:
            return
        text = f"{_NAMES[self.model]} (costs.model: {self.model}) does not cover {cycle.label}"
        yield Limit.broken(text, self.model not in cycle.cost_models)
        text = f"{{value}} is outside {_NAMES[self.model]}, which ends at {{bound}}"
        for sign, bound in zip((-1, 1), _SIZES_MW.get(self.model, ()), strict=False):
            yield Limit(text, "MW", self.plant.capacity, sign, bound)

    @cached_property
    def well_curve(self) -> str | tuple[tuple[float, float], ...] | None:
        """The curve that prices wells, if one does."""
        inputs = self.inputs
        return (
            inputs["costs.well_curve"] if inputs["costs.well_cost"] is inputs["costs.well_cost_per_m"] is None else None
        )

    @cached_property
    def well_cost(self) -> Value:
        """Cost of drilling one well."""
        inputs, curve, depth = self.inputs, self.well_curve, self.inputs["resource.well_depth"]
        lateral = inputs[egs.LATERAL] if self.egs else 0.0
        if curve is None:
            cost = inputs["costs.well_cost"]
            return (inputs["costs.well_cost_per_m"] * (depth + lateral) if cost is None else cost) * inputs[
                "costs.scale.drilling"
            ]
        if curve == "estevez":
            cost = field.well_cost(depth) * self.money.on_basis(field.YEAR, "drilling")
        elif isinstance(curve, str):
            cost = drilling.well_cost(curve, depth) * self.money.published(drilling.YEAR)
        else:
            depths, costs = zip(*curve, strict=True)
            cost = np.interp(depth, depths, costs) * np.maximum(depth / depths[-1], 1)
        if self.egs:
            per_m = inputs.get("costs.lateral_per_m", drilling.LATERAL_PER_M * self._down_there)
            cost = cost * (self._heat_factor if isinstance(curve, str) else 1) + lateral * per_m
        return cost * inputs["costs.scale.drilling"]

    @cached_property
    def _heat_factor(self) -> Value:
        return drilling.heat_factor(self.inputs[egs.ROCK], self.inputs["costs.heat_premium"])

    @cached_property
    def _down_there(self) -> Value:
        """From the built-in price of work in the reservoir to its price at this depth and heat."""
        return self._today * self._heat_factor * drilling.depth_factor(self.inputs["resource.well_depth"])

    @cached_property
    def stimulation_cost(self) -> Value:
        """Of one successful well."""
        inputs = self.inputs
        if not self.egs:
            return 0.0
        built_in = drilling.STIMULATION_PER_FRACTURE * inputs[egs.FRACTURES] * self._down_there
        return inputs.get("costs.stimulation", built_in) * inputs["costs.scale.stimulation"]

    @cached_property
    def good_well_cost(self) -> Value:
        """Cost of one successful well, with its share of the failures."""
        return self.well_cost / self.inputs["resource.drilling_success"]

    @cached_property
    def makeup_well_cost(self) -> Value:
        """A successful well, stimulated if need be, with its pipes and pump where those are priced by the well."""
        if self.model != "components":
            return self.good_well_cost + self.stimulation_cost
        fittings = (components.PIPES_PER_WELL + self.production_pump) * self._engineered
        return self.good_well_cost + self.stimulation_cost + fittings * self.inputs["costs.scale.gathering"]

    @cached_property
    def good_wells(self) -> Value:
        """Production and injection wells at the start."""
        return self.plant.production_wells + self.plant.injection_wells

    @cached_property
    def failed_wells(self) -> Value:
        """The failures to expect in drilling those."""
        return self.good_wells * (1 / self.inputs["resource.drilling_success"] - 1)

    @cached_property
    def learning_wells(self) -> Value:
        """Whole wells lost in learning the field, where wells are priced one by one."""
        counted = self.unknown and self.per_well and self.model != "scale_curve"
        return whole(self.inputs["costs.learning_wells"]) if counted else 0.0

    @cached_property
    def markups(self) -> dict[str, Value]:
        """Shares of the direct costs. The papers' figures already hold theirs."""
        return {name: self.inputs[f"costs.{name}"] if self.model == "components" else 0.0 for name in MARKUPS}

    @cached_property
    def categories(self) -> dict[str, Value]:
        """Every category. One that a cost model counts inside the plant is zero."""
        built_in = COST_MODELS[self.model](self)
        built_in["transmission"] = (
            field.TRANSMISSION_PER_KM * self.inputs["site.transmission"] * self.money.on_basis(field.YEAR)
        )
        costs = dict.fromkeys(DIRECT, 0.0)
        for name, cost in built_in.items():
            own = self.replaced(name)
            costs[name] = (cost if own is None else own) * self.inputs[f"costs.scale.{name}"]
        if "drilling" in built_in and self.per_well and self.replaced("drilling") is None:
            costs["drilling"] = (self.good_wells + self.failed_wells + self.learning_wells) * self.well_cost
        costs["stimulation"] = self.good_wells * self.stimulation_cost
        direct = sum(costs.values())
        return costs | {name: share * direct for name, share in self.markups.items()}

    @cached_property
    def total(self) -> Value:
        """The overnight cost."""
        return sum(self.categories.values())

    def _statistical_drilling(self, per_mw: float, learning: float) -> tuple[Value, Value]:
        """The part that grows with size and the learning cost, from a paper's two figures."""
        inputs = self.inputs
        return (
            per_mw * self.plant.capacity * statistical.YIELD_MW_PER_KM / inputs["costs.yield_per_km"],
            learning * self.unknown * inputs["costs.learning_wells"] / statistical.LEARNING_WELLS,
        )

    @cached_property
    def purchased(self) -> dict[str, Value]:
        """The plant's equipment before installation, in the problem's money. Two cost models list none."""
        plant, per_kg, flow = self.plant, self.plant.per_kg, self.plant.flow
        if self.model == "components":
            items, factor = plant.cycle.equipment(per_kg, flow, plant.output.site.duty), self._today
        elif self.model == "equipment" and self.model in plant.cycle.cost_models:
            (production, injection), planned = plant.well_pumps, plant.output.planned
            pumped_wells = plant.production_wells * plant.offer.pumped_share(planned, planned.temperature)
            items = {
                "Production pumps": pumped_wells * equipment.pump(plant.well_flow, plant.well_flow * production),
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
        """From an installed price of `costs.components` to the problem's money, with engineering."""
        return (1 + components.ENGINEERING) * self._today

    @cached_property
    def production_pump(self) -> Value:
        """One well's pump, in the money of `costs.components`."""
        offer, site = self.plant.output.actual, self.plant.output.site
        kw = self.plant.well_flow * offer.well_pumps(site, site.temperature)[0]
        return components.production_pump(kw, offer.lift.pump_depth)

    @cached_property
    def gathered(self) -> dict[str, Value]:
        """The parts of the gathering system under `components`."""
        plant, site = self.plant, self.plant.output.site
        injection_kw = plant.wanted_flow * plant.output.actual.well_pumps(site, site.temperature)[1]
        items = {
            "Pipes": self.good_wells * components.PIPES_PER_WELL,
            "Production pumps": plant.production_wells * self.production_pump,
            "Injection pumps": components.injection_pumps(injection_kw),
        }
        return {name: cost * self._engineered for name, cost in items.items()}

    def _by_the_kw(self) -> dict[str, Value]:
        """What Estévez prices by the plant's capacity."""
        kw = 1000 * self.plant.capacity * self.money.on_basis(field.YEAR)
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
        return {"drilling": drilling * factor, "plant": statistical.surface(self.plant.capacity) * factor}

    def _by_scale_curve(self) -> dict[str, Value]:
        capacity = self.plant.capacity
        return {
            "plant": scale_curve.capital_per_kw(capacity) * 1000 * capacity * self.money.published(scale_curve.YEAR)
        }

    def deviation(self, side: int) -> Value:
        """Stefánsson's standard deviation below (0) or above (1) the categories that he prices."""
        if self.model != "statistical":
            return np.nan
        total = 0.0
        if self.replaced("plant") is None:
            total = (
                (2 * side - 1) * statistical.surface_deviation(self.plant.capacity) * self.inputs["costs.scale.plant"]
            )
        if not self.per_well and self.replaced("drilling") is None:
            sized, learning = self._statistical_drilling(statistical.DRILLING_PER_MW, statistical.LEARNING)
            drilling = sized * statistical.DRILLING_BAND[side] + learning * statistical.LEARNING_BAND[side]
            total = total + drilling * self.inputs["costs.scale.drilling"]
        return total * self.money.published(statistical.YEAR)


COST_MODELS: dict[str, Callable[[Capital], dict[str, Value]]] = {
    "components": Capital._by_components,
    "equipment": Capital._by_equipment,
    "statistical": Capital._by_statistics,
    "scale_curve": Capital._by_scale_curve,
}
