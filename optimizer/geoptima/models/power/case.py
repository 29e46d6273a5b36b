"""The metrics of a batch of power projects, read from the results of the five stages."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value, whole
from geoptima.finance.cashflow import Charge, Renewal
from geoptima.finance.lives import Lives
from geoptima.inputs.metrics import Metric
from geoptima.inputs.space import CYCLE
from geoptima.models.batch_inputs import BatchInputs, Limit
from geoptima.models.case import HOURS_PER_YEAR, Case
from geoptima.models.caveat import Caveat
from geoptima.models.network import NetworkInputs
from geoptima.models.power import caveats, depth, details, heat_notes, limits
from geoptima.models.power.capital import CATEGORIES
from geoptima.models.power.project import Project
from geoptima.models.power.reservoir import Reservoir
from geoptima.models.power.stages import run_stages
from geoptima.models.power.years import Plan, Years

_USUAL_MEAN_SHARE = 0.6  # of the capacity; an EGS that is designed for least LCOE mostly gives 70 to 85 %


def _per_design(read: Callable[[Project], Value]) -> cached_property[Value]:
    """Declare a metric that is the same for all the designs of one project."""
    return cached_property(lambda case: case.years.per_design(read(case.project)))


class PowerCase(Case):
    """A batch of designs that share a cycle. The metrics and their units are listed in `inputs/metrics.py`."""

    grouped_by = (*Case.grouped_by, CYCLE)

    capacity = _per_design(lambda project: project.plant.capacity_mw)
    flow = _per_design(lambda project: project.plant.flow_kg_s)
    gross_power = _per_design(lambda project: project.plant.gross_mw)
    specific_output = _per_design(lambda project: project.plant.candidate.per_kg.net)
    injection_temperature = _per_design(lambda project: project.reservoir.injection_c)
    first_temperature = _per_design(lambda project: project.site.temperature_c)
    injection_pressure = _per_design(lambda project: project.output.actual.injection_bar)
    decline = _per_design(lambda project: project.reservoir.decline)
    sustainable_capacity = _per_design(lambda project: project.reservoir.sustainable_mw)
    field_load = _per_design(lambda project: project.reservoir.load)
    well_flow = _per_design(lambda project: project.wells.well_flow_kg_s)
    initial_wells = _per_design(lambda project: project.wells.producers)
    standby_wells = _per_design(lambda project: project.wells.producers - whole(project.wells.flowing))
    injection_wells = _per_design(lambda project: project.wells.injectors)
    learning_wells = _per_design(lambda project: project.capital.learning_wells)
    failed_wells = _per_design(lambda project: project.capital.failed_wells)
    turbine_units = _per_design(lambda project: project.capital.turbine_units)
    rock_temperature = _per_design(lambda project: project.site.rock.temperature_c if project.site.rock else np.nan)
    capex = _per_design(lambda project: project.capital.total)
    capex_network = _per_design(lambda project: project.capital.categories.get("network", 0.0))

    def __init__(self, inputs: BatchInputs, years: Years | None = None) -> None:
        super().__init__(inputs)
        self.years = years or run_stages(inputs)
        self.project = self.years.project

    def take(self, rows: Array, lives: Array | None = None) -> "PowerCase":
        inputs = self.inputs.take(rows, lives)
        return PowerCase(inputs, Years(self.project, self.years.rows[rows], Plan.of(inputs)))

    def equivalence_keys(self) -> list[Array]:
        return self.years.equivalence_keys()

    def limits(self) -> Iterator[Limit]:
        for limit in limits.of(self.project):
            if np.count_nonzero(limit.excess):
                # While an EGS's wells are still to be chosen, what fails for one design may work for another.
                yield (replace(limit, resource=False) if self.project.site.is_egs else limit).take(self.years.rows)
        if self._may_outrun_heat:
            text = (
                "with your own cooling of the reservoir the plant would draw {value} of the field's heat; check the "
                "field's size, such as resource.area"
            )
            yield Limit(text, "%", self.heat_used, 1, 1.0)
        yield from super().limits()

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        yield from ((text, self.years.per_design(where)) for text, where in limits.out_of_range(self.project))
        if self.project.heat:
            yield from self.inputs.read(NetworkInputs, "network").out_of_range()

    def metric(self, metric: Metric) -> Value:
        category, capital = metric.name.removeprefix("capex_"), self.project.capital
        if category in ("low", "high"):
            return self.capex + self.years.per_design(capital.deviation(category == "high"))
        return self.years.per_design(capital.categories[category]) if category in CATEGORIES else super().metric(metric)

    @cached_property
    def lives(self) -> Lives:
        return self.years.lives

    @cached_property
    def energy(self) -> Array:
        return self.years.energy

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        return self.years.charges

    @cached_property
    def renewals(self) -> list[Renewal]:
        return self.years.renewals

    @cached_property
    def heat_sales(self) -> Charge | None:
        return (self.years.heat, self.inputs["finance.heat_price"]) if self.project.heat else None

    @cached_property
    def annual_heat(self) -> Value:
        return self.lives.total(self.years.heat) / self.life

    @cached_property
    def geothermal_share(self) -> Value:
        return self.annual_heat / self.inputs.get("network.demand", np.nan)

    @cached_property
    def lcoe_net_of_heat(self) -> Value:
        return self._unsized.lcoe_net_of_heat

    def heat_by_source(self) -> tuple[Array, dict[str, Array]] | None:
        return heat_notes.by_source(self.years)

    @property
    def _reservoir(self) -> Reservoir:
        shared, _ = self.project.representatives
        return shared.reservoir

    def _within_life(self, extreme: np.ufunc, yearly: Array) -> Array:
        """Return the least or the most that a yearly array of `_reservoir` comes to within each design's life."""
        _, columns = self.project.representatives
        return np.asarray(extreme.accumulate(yearly, axis=0)[self.life.astype(np.intp) - 1, columns[self.years.rows]])

    @cached_property
    def least_temperature(self) -> Value:
        return self._within_life(np.minimum, self._reservoir.temperature_c)

    @cached_property
    def heat_used(self) -> Value:
        return self._within_life(np.maximum, self._reservoir.heat_used)

    @property
    def _may_outrun_heat(self) -> bool:
        return self.project.reservoir.finite and self.project.reservoir.own_path

    @cached_property
    def heat_left(self) -> Value:
        """1 in each year that the field's heat lasts through. Only the user's own cooling can outrun that heat."""
        return (self.years.by_year(self._reservoir.heat_used) <= 1) * 1.0 if self._may_outrun_heat else 1.0

    @cached_property
    def redrilled_wells(self) -> Value:
        return 0.0 if self.years.redrilled is None else self.lives.total(self.years.redrilled)

    @cached_property
    def footprint(self) -> Value:
        """Make-up wells and each redrilling take fresh rock, so they take more land too."""
        if (rock := self.project.site.rock) is None:
            return np.nan
        redrillings = self.redrilled_wells / self.years.per_design(self.project.capital.good_wells)
        producers = self.initial_wells * (1 + redrillings) + self.makeup_wells
        return producers * self.years.per_design(rock.footprint_km2)

    @cached_property
    def power_density(self) -> Value:
        return self.capacity / self.footprint

    @cached_property
    def usable_km2(self) -> Value:
        """The land under which an EGS may be drilled, or NaN if its site has no area."""
        return self.inputs.get("resource.area", np.nan) * self.inputs["resource.usable_share"]

    @cached_property
    def potential(self) -> Value:
        return self.usable_km2 * self.power_density

    @cached_property
    def replaced_wells(self) -> Value:
        return self.lives.total(self.years.replaced)

    @cached_property
    def makeup_wells(self) -> Value:
        return self.lives.at_end(self.years.wells) - self.initial_wells

    @cached_property
    def wells_drilled(self) -> Value:
        return self.lives.at_end(self.years.wells) + self.injection_wells + self.learning_wells + self.redrilled_wells

    @cached_property
    def emissions(self) -> Value:
        vented_kg = 1000 * self.years.per_design(self.project.upkeep.vented_tonnes)
        return vented_kg * self.lives.total(self.years.drawn_share) / np.maximum(self.lifetime_energy, 1e-9)

    def history(self) -> dict[str, Array]:
        history = {"makeup_wells": self.years.drilled, "production_wells": self.years.wells}
        if self.years.redrilled is not None:
            history["redrilled_wells"] = self.years.redrilled
        history["production_temperature_c"] = self.years.by_year(self._reservoir.temperature_c)
        used = self.years.by_year(self._reservoir.heat_used)
        history |= {"heat_used": used} if np.isfinite(used).all() else {}
        if np.isfinite(self.project.pressure_bar).all():
            history["reservoir_pressure_bar"] = self.years.by_year(self.project.pressure_bar)
        if self.project.wells_factor is not None:
            full_kg_s = self.years.per_design(self.project.wells.drawn_flow_kg_s)
            with_reserve = 1 + self.years.per_design(self.project.inputs.field.reserve_margin)
            history["flow_per_well_kg_s"] = full_kg_s * self.years.flow_share * with_reserve / self.years.wells_needed
        if self.project.heat:
            history["bypass_loss_mwh"] = self.years.bypass_loss
        return history

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        yield from details.of(self.project)
        yield from heat_notes.details(self.project)

    def hardware(self) -> dict[str, Any]:
        return details.hardware(self.project)

    def traits(self) -> dict[str, float]:
        return details.traits(self.project)

    def caveats(self) -> Iterator[Caveat]:
        yield from super().caveats()
        yield from caveats.of(self.years, self.inputs.problem)
        if self.project.site.is_egs:
            yield from depth.caveats(self.inputs)
            yield Caveat(
                "The wells need {0:,.1f} km², but the site has only {1:,.4g} km² of usable land. Their cost holds only "
                "if the plant can spread into the land around it. Otherwise, lower design.capacity.",
                self.footprint > self.usable_km2,
                (self.footprint, self.usable_km2),
            )
            mean_share = self.lifetime_energy / (self.life * self.capacity * HOURS_PER_YEAR)
            yield Caveat(
                "The potential counts the capacity at the start. The rock cools so much that the mean output over the "
                "life is only {0:.0f} % of that.",
                (mean_share < _USUAL_MEAN_SHARE) & np.isfinite(self.usable_km2),
                (100 * mean_share,),
            )
        if self.project.heat:
            air_c = self.years.per_design(self.project.site.weather.air_c)
            yield from self.inputs.read(NetworkInputs, "network").caveats(air_c, self.inputs["site.seasonal_swing"])
            prices = self.inputs["finance.heat_price"], self._first_power_price
            yield from heat_notes.caveats(self.years, *prices, self.inputs.problem.currency)
            yield Caveat(
                "Heat sales alone pay for all the costs, so the LCOE net of heat sales is below zero. Minimizing it "
                "then favours less electricity, so compare designs by NPV, or try model: heat.",
                self.lcoe_net_of_heat < 0,
            )
            problem = self.inputs.problem
            if problem.objective.measure.metric.name in ("lcoe", "lcoe_nominal") and problem.space.size > 1:
                yield Caveat(
                    "The file's objective is LCOE, which charges all the costs to the electricity and gives no credit "
                    "for heat. To count heat sales, set the objective to 'minimize lcoe_net_of_heat' or 'maximize npv'."
                )

    @property
    def _first_power_price(self) -> Value:
        """What a MWh of electricity earns in the first year, on the heat price's basis. Without a price it is LCOE."""
        terms = self.terms
        if terms.price is None:
            return np.where(np.isfinite(self.lcoe), self.lcoe, 0.0)
        return np.asarray((terms.income_per_mwh + terms.credit_per_mwh)[0] / np.maximum(terms.sales_index[0], 1e-12))
