"""What it costs to run a power project, whatever its life and drilling."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Value, whole
from geoptima.costs import components, operation, scale_curve
from geoptima.models.case import HOURS_PER_YEAR
from geoptima.models.power.capital import Capital

_TONNES_PER_KG_S_HOUR = 3.6


class Upkeep:
    """Running costs in the problem's money."""

    def __init__(self, capital: Capital) -> None:
        self.capital, self.plant, self.inputs, self.money = capital, capital.plant, capital.inputs, capital.money
        self.own = self.inputs["costs.om"] is not None or self.inputs["costs.fixed_om"] is not None

    @cached_property
    def built_up(self) -> dict[str, Value]:
        """Yearly O&M at full output by item, where it is built up."""
        capital, plant, inputs = self.capital, self.plant, self.inputs
        if self.own or capital.model != "components":
            return {}
        costs, today = capital.categories, self.money.published(components.YEAR)
        field = capital.good_wells * capital.well_cost + costs["gathering"]
        items = {
            "Labour": operation.labour(plant.capacity) * today,
            "Plant maintenance": costs["plant"] * (operation.PLANT_MAINTENANCE / (1 + components.ENGINEERING)),
            "Well and pipe maintenance": field * operation.FIELD_MAINTENANCE,
            "Insurance": capital.total * operation.INSURANCE,
            "Well pump renewal": whole(plant.flowing_wells)
            * capital.production_pump
            * (today / operation.PUMP_LIFE_YEARS),
            "Water": self._water_tonnes * inputs.get("costs.water_price", operation.WATER_USD_PER_T * today),
        }
        return {name: cost * inputs["costs.scale.om"] for name, cost in items.items()}

    @cached_property
    def _water_tonnes(self) -> Value:
        """Bought in a year of full flow: for a wet tower, and for what an engineered reservoir does not get back."""
        plant = self.plant
        lost = plant.output.site.injected(plant.per_kg) - plant.per_kg.injected
        return plant.flow * (plant.per_kg.bought_water + lost) * (_TONNES_PER_KG_S_HOUR * self._hours)

    @cached_property
    def _hours(self) -> Value:
        return HOURS_PER_YEAR * self.inputs.planned("plant.availability")

    @cached_property
    def om_rates(self) -> tuple[Value, Value]:
        """Fixed O&M per year and variable O&M per MWh. The fixed part does not shrink when availability does."""
        inputs, capacity, hours = self.inputs, self.plant.capacity, self._hours
        share, scale = inputs["costs.om_variable_share"], inputs["costs.scale.om"]
        if self.own:
            water = inputs.get("costs.water_price", 0.0) * self._water_tonnes / (capacity * hours)  # if stated apart
            rate = (inputs.get("costs.om", 0.0) + water * (self.capital.model == "components")) * scale
        elif self.built_up:
            rate = sum(self.built_up.values()) / (capacity * hours)
        else:
            factor = self.money.on_basis(scale_curve.YEAR, f"{self.plant.cycle.basis}_om")
            rate = scale_curve.om_per_mwh(np.clip(capacity, *scale_curve.RANGE_MW)) * factor * scale
            hours = HOURS_PER_YEAR * scale_curve.BASE_AVAILABILITY
        per_mw = inputs.get("costs.fixed_om", 0.0) * 1000 * scale
        return ((1 - share) * rate * hours + per_mw) * capacity, share * rate

    @cached_property
    def makeup_well_cost(self) -> Value:
        """What a make-up well adds to the costs."""
        return 0.0 if self.inputs["costs.om_includes_makeup"] else self.capital.makeup_well_cost

    @cached_property
    def overhaul_cost(self) -> Value:
        """Cost of one overhaul."""
        return self.inputs["costs.overhaul"] * self.capital.categories["plant"]

    @cached_property
    def vented_tonnes(self) -> Value:
        """CO2 in a year of full flow."""
        inputs, plant = self.inputs, self.plant
        gas = inputs["resource.gas_content"] * plant.output.actual.per_kg.vented_share
        return plant.drawn_flow * (gas * _TONNES_PER_KG_S_HOUR * HOURS_PER_YEAR * inputs["plant.availability"])
