"""`model: power`: resource, cycle, well field, costs, cash flow."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, whole
from geoptima.costs import equipment, field, scale_curve
from geoptima.finance.cashflow import Charge
from geoptima.inputs.metrics import Metric
from geoptima.inputs.space import CYCLE, MAKEUP
from geoptima.models import plant
from geoptima.models.capital import CATEGORIES, Capital
from geoptima.models.case import HOURS_PER_YEAR, Case
from geoptima.models.caveats import capital_caveats
from geoptima.models.view import SCHEDULE_PATH, Batch, Limit, View
from geoptima.physics import wells


class PowerCase(Case):
    """A batch of power projects that share a cycle."""

    grouped_by = (*Case.grouped_by, CYCLE)

    def __init__(self, view: View) -> None:
        super().__init__(view)
        self.plant = plant.Plant(view)
        self.flow, self.gross_power = self.plant.flow, self.plant.gross
        self.specific_output = self.plant.per_kg.net
        self.injection_temperature = self.plant.per_kg.injection_temperature
        flowing = self.plant.wanted_flow / view["resource.flow_per_well"]
        self.initial_wells = wells.initial_wells(
            flowing, view["resource.reserve_margin"], view["resource.standby_wells"]
        )
        self.standby_wells = self.initial_wells - whole(flowing)
        self.injection_wells = whole(flowing * view["resource.injection_well_ratio"])
        self.capital = Capital(self.plant, self.money, self.initial_wells, self.injection_wells)
        self.learning_wells = self.capital.learning_wells

    @classmethod
    def derive(cls, view: View) -> Batch:
        return plant.derive(view)

    def limits(self) -> Iterator[Limit]:
        yield from self.capital.limits()
        yield from self.plant.limits()
        yield from super().limits()

    def strains(self) -> Iterator[tuple[str, Value]]:
        view, plant = self.view, self.plant
        low, high = (view[f"plant.{plant.family}_{end}_temperature"] for end in ("min", "max"))
        temperature = view["resource.temperature"]
        yield (
            "the resource is outside the cycle's range, where output is less certain",
            (temperature < low) | (temperature > high),
        )
        yield "the field gives less flow than the plant needs", plant.drawn_flow < plant.wanted_flow
        yield "the resource is too cold for the cycle to cover its own loads", view.derived["output_0"] <= 0
        if view["costs.well_cost"] is None:
            yield ("wells are deeper than the cost table reaches", view["resource.well_depth"] > field.DEEPEST_M)

    def metric(self, metric: Metric) -> Value:
        category = metric.name.removeprefix("capex_")
        if category in ("low", "high"):
            return self.capex + self.capital.deviation(category == "high")
        return self.capital.categories[category] if category in CATEGORIES else super().metric(metric)

    @cached_property
    def capacity(self) -> Value:
        return self.plant.capacity

    @cached_property
    def capex(self) -> Value:
        return sum(self.capital.categories.values())

    @cached_property
    def turbine_units(self) -> Value:
        orc = self.plant.family == "orc"
        return whole(
            self.gross_power / (equipment.LARGEST_ORC_TURBINE_MW if orc else equipment.LARGEST_STEAM_TURBINE_MW)
        )

    @cached_property
    def decline(self) -> Value:
        view = self.view
        if not view["resource.decline_grows_with_size"]:
            return view["resource.decline"]
        total = np.maximum(self.plant.drawn_flow + view["resource.other_flow"], 1)
        return wells.scaled_decline(view["resource.decline"], total, view["resource.decline_at"])

    @cached_property
    def wells_needed(self) -> Array:
        """Wells, not rounded, for full flow and the reserve in each year."""
        flowing = np.maximum(self.plant.drawn_flow, 1e-9) / self.view["resource.flow_per_well"]
        return wells.wells_needed(flowing, self.view["resource.reserve_margin"], self.decline, self.terms.age)

    @cached_property
    def wells(self) -> Array:
        """Production wells in each year."""
        view, horizon = self.view, self.terms.horizon
        if view[SCHEDULE_PATH] is None:
            last_year = np.minimum(view[MAKEUP], self.life)
            return wells.wells_by_rule(
                self.wells_needed, self.initial_wells, last_year, view["site.max_wells_per_year"]
            )
        plan = np.atleast_2d(view[SCHEDULE_PATH]).T[:horizon]
        drilled = np.pad(plan, ((0, horizon - len(plan)), (0, 0))) * self.operating
        return np.asarray(self.initial_wells + np.cumsum(drilled, axis=0))

    @cached_property
    def drilled(self) -> Array:
        """Make-up wells drilled in each year."""
        drilled = np.empty_like(self.wells)
        drilled[0] = self.wells[0] - self.initial_wells
        np.subtract(self.wells[1:], self.wells[:-1], out=drilled[1:])
        return drilled

    @cached_property
    def makeup_wells(self) -> Value:
        return self.wells[-1] - self.initial_wells

    @cached_property
    def wells_drilled(self) -> Value:
        return self.wells[-1] + self.injection_wells + self.learning_wells

    @cached_property
    def load(self) -> Array:
        """Share of the full flow in each year. The reserve is held even when output falls, as Sanyal holds it."""
        load = self.wells / self.wells_needed
        return np.asarray(np.minimum(load, self.operating, out=load))

    @cached_property
    def full_energy(self) -> Value:
        """MWh in a year of full flow."""
        return self.plant.full_power(self.terms.age) * (HOURS_PER_YEAR * self.view["plant.availability"])

    @cached_property
    def energy(self) -> Array:
        return np.asarray(self.load * self.full_energy)

    @cached_property
    def om_rates(self) -> tuple[Value, Value]:
        """Fixed O&M per year and variable O&M per MWh. The fixed part does not shrink when availability does."""
        view, share = self.view, self.view["costs.om_variable_share"]
        rate, availability = view["costs.om"], view.planned("plant.availability")
        per_kw = view.get("costs.fixed_om", 0.0) * 1000 * view["costs.scale.om"]
        if rate is None and view["costs.fixed_om"] is not None:
            rate = 0.0
        if rate is None:
            factor = self.money.on_basis(scale_curve.YEAR, "binary_om" if self.plant.family == "orc" else "flash_om")
            rate = scale_curve.om_per_mwh(np.clip(self.capacity, *scale_curve.RANGE_MW)) * factor
            availability = scale_curve.BASE_AVAILABILITY
        rate = rate * view["costs.scale.om"]
        return ((1 - share) * rate * (HOURS_PER_YEAR * availability) + per_kw) * self.capacity, share * rate

    @cached_property
    def makeup_well_cost(self) -> Value:
        """What a make-up well adds to the costs."""
        return 0.0 if self.view["costs.om_includes_makeup"] else self.capital.well_cost

    @cached_property
    def overhaul_cost(self) -> Value:
        """Cost of one overhaul."""
        return self.view["costs.overhaul"] * self.capital.categories["plant"]

    @cached_property
    def _vented_tonnes(self) -> Value:
        """CO2 in a year of full flow. An ORC returns its gas to the reservoir."""
        hours = HOURS_PER_YEAR * self.view["plant.availability"] * (self.plant.family == "flash")
        return self.plant.drawn_flow * (3.6 * self.view["resource.gas_content"] * hours)

    @cached_property
    def carbon_cost(self) -> Value:
        """Cost of the CO2 of a year of full flow."""
        return self._vented_tonnes * self.view["costs.carbon_price"]

    @cached_property
    def emissions(self) -> Value:
        return 1000 * self._vented_tonnes * self.load.sum(axis=0) / np.maximum(self.lifetime_energy, 1e-9)

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        fixed, variable = self.om_rates
        charges = {
            "om": [(self.operating, fixed), (self.energy, variable)],
            "makeup": [(self.drilled, self.makeup_well_cost)],
            "overhaul": [(self.due_every(self.view["costs.overhaul_interval"]), self.overhaul_cost)],
        }
        return charges | ({"carbon": [(self.load, self.carbon_cost)]} if np.any(self.carbon_cost) else {})

    def history(self) -> dict[str, Array]:
        return {"makeup_wells": self.drilled, "production_wells": self.wells}

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        yield from self.plant.details()
        if self.capital.model == "equipment" and self.capital.replaced("plant") is None:
            factor, purchased = (self.capital.equipment_factor * self.view["costs.scale.plant"], self.capital.purchased)
            for name, cost in purchased.items():
                yield "Plant cost", name, cost * factor, "money"
            rest = sum(purchased.values()) * (equipment.PLANT_FACTOR - 1) * factor
            yield "Plant cost", "Installation, engineering, construction", rest, "money"

    def notes(self) -> Iterator[str]:
        yield from super().notes()
        yield from capital_caveats(self.capital)
        view, space = self.view, self.view.problem.space
        low, high = scale_curve.RANGE_MW
        if view["costs.om"] is None and np.any((self.capacity < low) | (self.capacity > high)):
            yield (
                f"Sanyal's O&M curve covers {low:g} to {high:g} MW; its value at the nearer end is used. Give costs.om."
            )
        coldest = view["resource.temperature"] - view["resource.drawdown"] * self.life
        if np.any(coldest < view[f"plant.{self.plant.family}_min_temperature"]):
            yield "Drawdown cools the resource below the cycle's range within the life, so late output is optimistic."
        if view["costs.om_includes_makeup"] and space.axis(MAKEUP) is not None and len(space[MAKEUP].values) > 1:
            yield "Make-up wells cost nothing extra with costs.om_includes_makeup, so more of them always looks better."
