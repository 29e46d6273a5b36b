"""What it costs to run a power project, whatever its life and drilling."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Value, given_or, whole
from geoptima.costs import components, operation, scale_curve
from geoptima.models.case import HOURS_PER_YEAR
from geoptima.models.network import PIPE_UPKEEP
from geoptima.models.power.capital import HEAT_EXCHANGERS, PIPES, Capital

INSURANCE, _PLANT_MAINTENANCE = "Insurance", "Plant maintenance"
_TONNES_PER_KG_S_HOUR = 3.6


class Upkeep:
    """The running costs of a batch of projects, in the problem's currency and price year."""

    def __init__(self, capital: Capital, planned_availability: Value) -> None:
        self.capital, self.plant, self.costs, self.money = capital, capital.plant, capital.costs, capital.money
        self._hours = HOURS_PER_YEAR * planned_availability
        self.is_given = any(own is not None for own in (self.costs.om, self.costs.fixed_om, self.costs.om_share))

    @cached_property
    def built_up(self) -> dict[str, Value]:
        """The yearly O&M at full output by item, as GETEM builds it up. It is empty if O&M is priced otherwise.

        So a cost that must be paid beside the user's own O&M belongs in `flow_costs`, and not here.
        """
        capital, plant = self.capital, self.plant
        if self.is_given or capital.model != "components":
            return {}
        costs, today = capital.categories, self.money.published(components.YEAR)
        field = capital.good_wells * capital.well.drilling + costs["gathering"]
        items = {
            "Labour": operation.labour(plant.capacity_mw) * today,
            _PLANT_MAINTENANCE: costs["plant"] * (operation.PLANT_MAINTENANCE / (1 + components.ENGINEERING)),
            "Well and pipe maintenance": field * operation.FIELD_MAINTENANCE,
            INSURANCE: capital.total * operation.INSURANCE,
            "Well pump renewal": whole(capital.wells.flowing)
            * capital.production_pump
            * (today / operation.PUMP_LIFE_YEARS),
            "Water": self._water_tonnes * given_or(self.costs.water_price, operation.WATER_USD_PER_T * today),
        }
        return {name: cost * self.costs.scale["om"] for name, cost in items.items()}

    @cached_property
    def _water_tonnes(self) -> Value:
        """The water bought in a year of full flow, for a wet tower and for what an engineered reservoir loses."""
        per_kg = self.plant.candidate.per_kg
        lost = self.capital.site.injected(per_kg) - per_kg.injected
        return self.plant.flow_kg_s * (per_kg.bought_water + lost) * (_TONNES_PER_KG_S_HOUR * self._hours)

    @cached_property
    def network_upkeep(self) -> Value:
        """The yearly O&M of the heat exchangers, at the power plant's rate (our assumption), and of the pipes.

        It is paid beside the user's own O&M, unless that is a share of the capital cost and so covers them.
        """
        items = self.capital.network_items
        if not items or self.costs.om_share is not None:
            return 0.0
        yearly = items[HEAT_EXCHANGERS] * operation.PLANT_MAINTENANCE + items[PIPES] * PIPE_UPKEEP
        return yearly * self.costs.scale["om"]

    @cached_property
    def om_rates(self) -> tuple[Value, Value]:
        """Fixed O&M per year and variable O&M per MWh. The fixed part does not shrink when availability does."""
        capacity, hours = self.plant.capacity_mw, self._hours
        share, scale = self.costs.om_variable_share, self.costs.scale["om"]
        rate: Value
        if self.is_given:
            water = given_or(self.costs.water_price, 0.0) * self._water_tonnes / (capacity * hours)  # if stated apart
            rate = (given_or(self.costs.om, 0.0) + water * (self.capital.model == "components")) * scale
        elif self.built_up:
            rate = sum(self.built_up.values()) / (capacity * hours)
        else:
            factor = self.money.on_basis(scale_curve.YEAR, f"{self.plant.cycle.basis}_om")
            rate = scale_curve.om_per_mwh(np.clip(capacity, *scale_curve.RANGE_MW)) * factor * scale
            hours = HOURS_PER_YEAR * scale_curve.BASE_AVAILABILITY
        per_mw = given_or(self.costs.fixed_om, 0.0) * 1000 * scale
        if self.costs.om_share is not None:
            per_mw = per_mw + self.costs.om_share * self.capital.total / capacity * scale
        kept: Value = 1.0
        if self.costs.own_insurance is not None and self.built_up:  # it takes the place of the built-in insurance
            kept = 1 - self.built_up[INSURANCE] / np.maximum(sum(self.built_up.values()), 1e-9)
        return ((1 - share) * rate * hours + per_mw) * capacity * kept + self.network_upkeep, share * rate * kept

    @cached_property
    def makeup_well_cost(self) -> Value:
        """What a make-up well adds to the costs."""
        return 0.0 if self.costs.om_includes_makeup else self.capital.makeup_well_cost

    @cached_property
    def makeup_well_upkeep(self) -> Value:
        """The yearly O&M of one make-up well, which is that of an initial one. The user's own O&M includes it."""
        capital = self.capital
        if not self.built_up:
            return 0.0
        pump_renewal = capital.production_pump * self.money.published(components.YEAR) / operation.PUMP_LIFE_YEARS
        maintenance = (capital.well.drilling + capital.well_fittings) * operation.FIELD_MAINTENANCE
        return (maintenance + pump_renewal) * self.costs.scale["om"]

    @cached_property
    def ageing_cost(self) -> Value:
        """What each year of its age adds to the plant's yearly maintenance."""
        return self.built_up.get(_PLANT_MAINTENANCE, 0.0) * self.costs.ageing

    @cached_property
    def overhaul_cost(self) -> Value:
        """The cost of one overhaul: `costs.overhaul` × the plant's cost."""
        return self.costs.overhaul * self.capital.categories["plant"]

    @cached_property
    def vented_tonnes(self) -> Value:
        """The CO2 of a year of full flow: flow × gas content × the share vented × the hours run."""
        capital = self.capital
        gas = capital.site.inputs.fluid.gas_content * capital.output.actual.per_kg.vented_share
        tonnes_per_kg_s = gas * _TONNES_PER_KG_S_HOUR * HOURS_PER_YEAR * capital.inputs.availability
        return capital.wells.drawn_flow_kg_s * tonnes_per_kg_s

    @cached_property
    def flow_costs(self) -> dict[str, Value]:
        """The costs that follow the flow from the wells, for a year of full flow. They are paid beside any O&M.

        Each key is the kind of cost that results count it under, which is `carbon` or `om`.
        """
        return {"carbon": self.vented_tonnes * self.costs.carbon_price}
