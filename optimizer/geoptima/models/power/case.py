"""A power project year by year: wells, output and costs under each drilling plan and life."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value, whole
from geoptima.cycles import REGISTRY
from geoptima.finance.cashflow import Charge, Renewal
from geoptima.inputs.metrics import Metric
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP
from geoptima.models.batch_inputs import SCHEDULE_PATH, Batch, BatchInputs, Limit
from geoptima.models.case import HOURS_PER_YEAR, Case
from geoptima.models.power import caveats, details, egs
from geoptima.models.power.capital import CATEGORIES
from geoptima.models.power.choice import choose
from geoptima.models.power.project import Project
from geoptima.models.sharing import distinct
from geoptima.physics import wells

_YEARLY = (LIFE, MAKEUP, SCHEDULE_PATH)
_INSURANCE = "Insurance"


def _of_project(path: str) -> cached_property[Value]:
    return cached_property(lambda case: case.each(attrgetter(path)(case.project)))


class PowerCase(Case):
    """A batch of designs that share a cycle. Those of one site and size share a row of `project`."""

    grouped_by = (*Case.grouped_by, CYCLE)

    capacity = _of_project("plant.capacity")
    flow = _of_project("plant.flow")
    well_flow = _of_project("plant.well_flow")
    gross_power = _of_project("plant.gross")
    specific_output = _of_project("plant.per_kg.net")
    injection_temperature = _of_project("plant.per_kg.injection_temperature")
    decline = _of_project("reservoir.decline")
    sustainable_capacity = _of_project("reservoir.sustainable_mw")
    field_load = _of_project("reservoir.load")
    first_temperature = _of_project("plant.output.site.temperature")
    injection_pressure = _of_project("plant.output.actual.injection_bar")
    initial_wells = _of_project("plant.production_wells")
    injection_wells = _of_project("plant.injection_wells")
    learning_wells = _of_project("capital.learning_wells")
    failed_wells = _of_project("capital.failed_wells")
    turbine_units = _of_project("turbine_units")
    capex = _of_project("capital.total")
    makeup_well_cost = _of_project("upkeep.makeup_well_cost")
    overhaul_cost = _of_project("upkeep.overhaul_cost")
    _drawn_flow = _of_project("plant.drawn_flow")
    _vented_tonnes = _of_project("upkeep.vented_tonnes")

    def __init__(self, inputs: BatchInputs) -> None:
        super().__init__(inputs)
        self.project: Project = inputs.derived["project"]
        self.rows: Array = inputs.derived["project_row"]

    @classmethod
    def derive(cls, inputs: BatchInputs) -> Batch:
        batch = {path: value for path, value in inputs.batch.items() if path not in _YEARLY}
        rows, like = distinct([*batch.values(), *inputs.actual.values()], inputs.count)
        shared, cycle = egs.resolved(replace(inputs, batch=batch).take(rows)), REGISTRY[int(inputs[CYCLE])]

        def lcoe(project: Project, plan: Batch) -> Array:
            derived = {"project": project, "project_row": np.arange(project.inputs.count)}
            return np.asarray(
                cls(replace(project.inputs, batch={**project.inputs.batch, **plan}, derived=derived)).lcoe
            )

        project = Project(shared, cycle, choose(shared, cycle, lcoe), int(np.max(inputs[LIFE])))
        return {"project": project, "project_row": like}

    def each(self, value: Value) -> Value:
        """A value of the project, for each design."""
        return self.project.inputs.spread(value)[self.rows] if getattr(value, "ndim", 0) else value

    def equivalence_keys(self) -> list[Array]:
        """Plans for one project are the same if they stop at the same well, as do all that outlast the plant."""
        inputs = self.inputs
        if inputs[SCHEDULE_PATH] is not None:
            return super().equivalence_keys()
        if inputs["site.max_wells_per_year"] is not None:
            return [self.rows, self._last_drilling]
        most = np.maximum(whole(self._needed_in(self._last_drilling)), self.initial_wells)
        return [self.rows, np.asarray(np.where(self._last_drilling > 0, most, self.initial_wells))]

    def limits(self) -> Iterator[Limit]:
        for limit in self.project.limits():
            if np.count_nonzero(limit.excess):
                # While the wells are still to be chosen, what fails for one design may work for another.
                of_resource = limit.resource and self.inputs["resource.type"] != "egs"
                yield replace(limit, value=self.each(limit.value), bound=self.each(limit.bound), resource=of_resource)
        if self.project.reservoir.finite and self.project.reservoir.own_path:
            text = "with your own cooling it draws {value} of the field's heat; give a true resource.area"
            yield Limit(text, "%", self.heat_used, 1, 1.0)
        yield from super().limits()

    def _yearly(self, path: str) -> Array:
        """A yearly array of the project, for each design."""
        project, column = self.project.timeline
        return np.asarray(attrgetter(path)(project)[: self.terms.horizon].take(column[self.rows], axis=1))

    def _worst(self, path: str, pick: np.ufunc) -> Array:
        """The least or the most that a yearly array of the project comes to within each design's life."""
        project, column = self.project.timeline
        so_far = pick.accumulate(attrgetter(path)(project), axis=0)
        return np.asarray(so_far[self.life.astype(np.intp) - 1, column[self.rows]])

    @cached_property
    def least_temperature(self) -> Value:
        return self._worst("reservoir.temperature", np.minimum)

    @cached_property
    def heat_used(self) -> Value:
        return self._worst("reservoir.heat_used", np.maximum)

    @cached_property
    def heat_left(self) -> Value:
        """1 in each year that the field's heat lasts through. Only the user's own cooling can outrun it."""
        reservoir = self.project.reservoir
        return (self._yearly("reservoir.heat_used") <= 1) * 1.0 if reservoir.finite and reservoir.own_path else 1.0

    @cached_property
    def redrilled(self) -> Array | None:
        """Wells drilled anew in each year, for the next; none in the last."""
        interval = self.inputs["design.redrill_years"]
        return None if interval is None else self.due_every(interval) * (self.initial_wells + self.injection_wells)

    @cached_property
    def redrilled_wells(self) -> Value:
        return 0.0 if self.redrilled is None else self.lives.total(self.redrilled)

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        return ((text, self.each(where)) for text, where in self.project.out_of_range())

    def metric(self, metric: Metric) -> Value:
        category, capital = metric.name.removeprefix("capex_"), self.project.capital
        if category in ("low", "high"):
            return self.capex + self.each(capital.deviation(category == "high"))
        return self.each(capital.categories[category]) if category in CATEGORIES else super().metric(metric)

    @cached_property
    def standby_wells(self) -> Value:
        return self.initial_wells - whole(self.each(self.project.plant.flowing_wells))

    @cached_property
    def wells_needed(self) -> Array:
        """Wells, not rounded, for full flow and the reserve in each year."""
        return self._needed_in(self.terms.age)

    def _needed_in(self, years: Array) -> Array:
        flowing = np.maximum(self._drawn_flow, 1e-9) / self.well_flow
        return wells.wells_needed(flowing, self.inputs["resource.reserve_margin"], self.decline, years)

    @cached_property
    def _last_drilling(self) -> Array:
        return self.inputs.spread(np.floor(np.minimum(self.inputs[MAKEUP], self.lives.longest)))

    @cached_property
    def wells(self) -> Array:
        """Production wells in each year."""
        inputs, horizon = self.inputs, self.terms.horizon
        if inputs[SCHEDULE_PATH] is None:
            per_year = inputs["site.max_wells_per_year"]
            return wells.wells_by_rule(self.wells_needed, self.initial_wells, self._last_drilling, per_year)
        plan = np.atleast_2d(inputs[SCHEDULE_PATH]).T[:horizon]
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
        return self.lives.at_end(self.wells) - self.initial_wells

    @cached_property
    def wells_drilled(self) -> Value:
        return self.lives.at_end(self.wells) + self.injection_wells + self.learning_wells + self.redrilled_wells

    @cached_property
    def load(self) -> Array:
        """Share of the full flow in each year. The reserve is held even when output falls, as Sanyal holds it."""
        load = self.wells / self.wells_needed
        return np.asarray(np.minimum(load, self.operating, out=load))

    @cached_property
    def full_energy(self) -> Value:
        """MWh in a year of full flow."""
        output = self._yearly("output")
        mwh_per_kj_kg = self._drawn_flow * (HOURS_PER_YEAR / 1000 * self.inputs["plant.availability"])
        return (output[0] if len(output) == 1 else output) * mwh_per_kj_kg

    @cached_property
    def energy(self) -> Array:
        return np.asarray(self.load * self.full_energy)

    @cached_property
    def om_rates(self) -> tuple[Value, Value]:
        """Fixed O&M per year and variable O&M per MWh. The user's insurance takes the place of the built-in."""
        upkeep, left = self.project.upkeep, 1.0
        if self._own_insurance:
            left = 1 - upkeep.built_up[_INSURANCE] / np.maximum(sum(upkeep.built_up.values()), 1e-9)
        fixed, variable = upkeep.om_rates
        return self.each(fixed * left), self.each(variable * left)

    @property
    def _own_insurance(self) -> bool:
        return self.inputs["finance.insurance"] is not None and _INSURANCE in self.project.upkeep.built_up

    @cached_property
    def renewals(self) -> list[Renewal]:
        renewals = [(self.inputs["costs.overhaul_interval"], self.overhaul_cost)]
        if (interval := self.inputs["design.redrill_years"]) is not None:
            renewals.append((interval, (self.initial_wells + self.injection_wells) * self.makeup_well_cost))
        return renewals

    @cached_property
    def carbon_cost(self) -> Value:
        """Cost of the CO2 of a year of full flow."""
        return self._vented_tonnes * self.inputs["costs.carbon_price"]

    @cached_property
    def emissions(self) -> Value:
        return 1000 * self._vented_tonnes * self.lives.total(self.load) / np.maximum(self.lifetime_energy, 1e-9)

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        fixed, variable = self.om_rates
        charges = {
            "om": [(self.operating, fixed), (self.energy, variable)],
            "makeup": [(self.drilled, self.makeup_well_cost)],
            "overhaul": [(self.due_every(self.inputs["costs.overhaul_interval"]), self.overhaul_cost)],
        }
        if self.redrilled is not None:
            charges["makeup"].append((self.redrilled, self.makeup_well_cost))
        return charges | ({"carbon": [(self.load, self.carbon_cost)]} if np.any(self.carbon_cost) else {})

    def history(self) -> dict[str, Array]:
        history = {"makeup_wells": self.drilled, "production_wells": self.wells}
        if self.redrilled is not None:
            history["redrilled_wells"] = self.redrilled
        history["production_temperature_c"] = self._yearly("reservoir.temperature")
        used = self._yearly("reservoir.heat_used")
        return history | ({"heat_used": used} if np.isfinite(used).all() else {})

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        return (row for row in details.of(self.project) if not (self._own_insurance and row[1] == _INSURANCE))

    def hardware(self) -> dict[str, Any]:
        return details.hardware(self.project)

    def traits(self) -> dict[str, float]:
        return details.traits(self.project)

    def notes(self) -> Iterator[str]:
        yield from super().notes()
        yield from caveats.of(self.project)
