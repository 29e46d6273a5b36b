"""The NPV of one step in developing a field of uncertain size, from the power model."""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.implied import implied
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP
from geoptima.models.evaluator import case_of, evaluate
from geoptima.models.power.case import PowerCase
from geoptima.models.view import Batch
from geoptima.physics.wells import scaled_decline

_CAPACITY = "design.capacity"


class Steps:
    """Units of one design at several sizes. Each is a project of its own, with its own loan and tax."""

    def __init__(self, problem: Problem, design: Batch, unit_sizes: list[float], median_mw: float) -> None:
        # The field's size takes the place of max_flow, and reaches the evaluator as how things turn out.
        self.problem = problem.altered(implied(problem.values) | {"resource.max_flow": None})
        self.design = {path: design[path][0] for path in (CYCLE, LIFE, MAKEUP)}
        self.smallest = min(unit_sizes)
        case = case_of(self.problem, self.design | {_CAPACITY: self.smallest})
        assert isinstance(case, PowerCase)
        self.flow_per_mw = float(case.flow[0]) / self.smallest
        most = problem["resource.max_flow"]
        self.largest_field = np.inf if most is None else (most - problem["resource.other_flow"]) / self.flow_per_mw
        self.interval = problem["finance.construction_years"] + problem["stage.monitoring_years"]
        self.test_size = problem["stage.test_size"] or self.smallest
        # Exploration does not depend on what is built later, so every plan pays for the median field.
        per_field = 1 if problem["costs.replace.exploration"] is not None else median_mw / self.smallest
        capital = case.project.capital
        explored = capital.categories["exploration"] * (1 + sum(capital.markups.values()))
        self.exploration_cost = float(np.ravel(explored)[0]) * per_field
        self.liquid_equivalent = float(case.project.plant.output.site.liquid_equivalent)
        self.test_cost = problem["stage.test_cost"]
        if self.test_cost is None:
            tested = case_of(self.problem, self.design | {_CAPACITY: self.test_size})
            assert isinstance(tested, PowerCase)
            self.test_cost = float((tested.project.capital.good_wells * tested.project.capital.good_well_cost)[0])
        start, exploring = problem["finance.delay_years"], problem["stage.exploration_years"]
        self.exploration_value = -self.exploration_cost * float(
            replace(case.terms, construction_years=exploring).capital_value[0]
        )
        testing = replace(case.terms, construction_years=problem["stage.test_years"], delay_years=start + exploring)
        self.test_value = -self.test_cost * float(testing.capital_value[0])

    def delay(self, tested: Value, step: Value) -> Value:
        """Years until construction of a step starts. Steps count from 0."""
        problem = self.problem
        first = (
            problem["finance.delay_years"] + problem["stage.exploration_years"] + tested * problem["stage.test_years"]
        )
        return first + step * self.interval

    def value(self, tested: Array, step: Array, before: Array, unit: Array, field: Array) -> Array:
        """NPV today of adding `unit` MW to `before` MW on a field that sustains `field` MW.

        The new unit meets a reservoir that has declined and cooled since the first started. It gets what the
        earlier ones leave, and declines with the whole field's flow. It is also charged for the faster decline of
        the earlier ones, priced as if they were new.
        """
        field, delay = np.minimum(field, self.largest_field), self.delay(tested, step)
        aged = self._aged(step * self.interval, np.minimum(before, field))
        value = self._npv(delay, unit, before, field, aged, first=step == 0)
        rows = np.flatnonzero((before > 0) & (field > before))
        if len(rows):
            size, old = np.full(len(rows), self.smallest), before[rows]
            aged = {path: values[rows] for path, values in aged.items()}
            faster, slower = (
                self._npv(delay[rows], size, load - size, field[rows], aged, first=np.zeros(len(rows), dtype=bool))
                for load in (np.minimum(old + unit[rows], field[rows]), old)
            )
            value[rows] += np.minimum(faster - slower, 0) * old / self.smallest
        return value

    def _aged(self, years: Array, load_mw: Array) -> dict[str, Array]:
        """The resource after carrying a load for some years. Harmonic decline slows as it goes (Sanyal, eq. 4)."""
        problem, decline = self.problem, self.problem["resource.decline"]
        flow = np.maximum((load_mw * self.flow_per_mw + problem["resource.other_flow"]) * self.liquid_equivalent, 1)
        grows = problem["resource.decline_grows_with_size"]
        fall = 1 + years * (scaled_decline(decline, flow, problem["resource.decline_at"]) if grows else decline)
        return {
            "resource.flow_per_well": problem["resource.flow_per_well"] / fall,
            "resource.decline": decline / fall,
            "resource.temperature": problem["resource.temperature"] - problem["resource.drawdown"] * years,
        }

    def _npv(
        self, delay: Array, unit: Array, others: Array, field: Array, aged: dict[str, Array], *, first: Array
    ) -> Array:
        problem = self.problem
        once = {path: problem[path] * first for path in ("costs.learning_wells", "costs.scale.transmission")}
        batch = self.design | once | {_CAPACITY: unit, "finance.delay_years": delay, "costs.scale.exploration": 0.0}
        # Units of other sizes may be built to another efficiency, so each takes the MW that are left at its own.
        own_flow_per_mw = evaluate(problem, batch, ["flow"]).metrics["flow"] / unit
        drawn = problem["resource.other_flow"] + others * self.flow_per_mw
        actual = {"resource.other_flow": drawn, "resource.max_flow": drawn + (field - others) * own_flow_per_mw}
        return evaluate(problem, batch, ["npv"], actual | aged).metrics["npv"]
