"""`model: sanyal` as a MINLP, built from the same functions that the evaluator calls."""

import math
from typing import Any

import numpy as np
import pyomo.environ as pyo

from geoptima.arrays import Array, whole
from geoptima.finance import closed_form
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.models.case import HOURS_PER_YEAR
from geoptima.models.evaluator import case_of, evaluate
from geoptima.solvers.algebraic.backend import Backend
from geoptima.solvers.algebraic.formulation import Solved

_CAPACITY = "design.capacity"
_METRICS = (
    *("lcoe", "lcoe_capital", "lcoe_om", "lcoe_makeup", "capex", "capex_per_kw", "capacity", "decline"),
    *("lifetime_energy", "annual_energy", "initial_wells", "makeup_wells", "wells_drilled", "first_makeup"),
)
GOALS = {(name, sign) for name in _METRICS for sign in (1, -1)}


def valid_capacities(problem: Problem) -> Array:
    """The capacities on the grid that lie within the cost curves."""
    sizes = problem.space[_CAPACITY].values
    batch = {_CAPACITY: sizes, LIFE: problem[LIFE].values[0], MAKEUP: 0}
    return np.asarray(sizes[evaluate(problem, batch, []).excess == 0])


class SanyalModel:
    """Capacity, whole wells, make-up years and life. Each metric is a component of the same name."""

    covers = "every design in your ranges"

    def __init__(self, problem: Problem, sizes: Array) -> None:
        self.problem, self.sizes = problem, sizes
        self.longest = problem[LIFE].values[-1]
        self.case: Any = case_of(problem, {_CAPACITY: sizes, LIFE: self.longest, MAKEUP: 0})
        m = self.model = pyo.ConcreteModel("geoptima_sanyal")
        self.on_grid("capacity", sizes)
        self.on_grid("makeup_years", problem.space[MAKEUP].values)
        self.on_grid("plant_life", problem.space[LIFE].values, listed=True)
        self.add_wells()
        self.add_first_makeup()
        self.add_end_of_drilling()
        self.add_costs()
        m.goals = pyo.ConstraintList()
        for item in problem.constraints:
            m.goals.add(item.sign * (m.component(item.measure.name) - item.bound) / max(abs(item.bound), 1) <= 0)
        self.unit = 1e6 if problem.objective.measure.metric.unit in ("money", "MWh", "MWh/year") else 1.0
        m.objective = pyo.Objective(
            expr=problem.objective.sign / self.unit * m.component(problem.objective.measure.name)
        )

    def on_grid(self, name: str, values: Array, *, listed: bool = False) -> None:
        """A variable that takes one of `values`: by an integer if they are evenly spaced, else by binaries."""
        m, grid, steps = self.model, values.tolist(), np.diff(values)
        domain = pyo.Integers if np.array_equal(values, values.round()) else pyo.Reals
        variable, block = pyo.Var(within=domain, bounds=(grid[0], grid[-1])), pyo.Block()
        m.add_component(name, variable)
        m.add_component(f"{name}_grid", block)
        if not listed and len(steps) and np.allclose(steps, steps[0]):
            block.position = pyo.Var(within=pyo.Integers, bounds=(0, len(steps)))
            block.link = pyo.Constraint(expr=variable == grid[0] + float(steps[0]) * block.position)
        else:
            block.pick = pyo.Var(grid, within=pyo.Binary)
            block.one = pyo.Constraint(expr=sum(block.pick.values()) == 1)
            block.link = pyo.Constraint(expr=variable == sum(value * block.pick[value] for value in grid))

    def add_wells(self) -> None:
        """The fewest whole wells that give both stand-by and reserve. More would be free here, so are barred."""
        m, problem = self.model, self.problem
        output, reserve, standby = (
            problem[f"resource.{name}"] for name in ("well_output", "reserve_margin", "standby_wells")
        )
        most = float(self.case.initial_wells.max())
        m.initial_wells = pyo.Var(within=pyo.Integers, bounds=(float(self.case.initial_wells.min()), most))
        m.reserve_rules = pyo.Var(within=pyo.Binary)
        m.wells = pyo.ConstraintList()
        for factor, extra, off in ((1, standby, m.reserve_rules), (1 + reserve, 0, 1 - m.reserve_rules)):
            need, on_grid = factor * m.capacity / output + extra, factor * self.sizes / output
            spare = (float((whole(on_grid) - on_grid).max()) + 1) / 2  # below 1, yet above any on the grid
            m.wells.add(m.initial_wells >= need)
            m.wells.add(m.initial_wells <= need + spare + most * off)

    def add_first_makeup(self) -> None:
        """Eq. 6, in two regimes: the initial wells run short within the life, or outlast it."""
        m, problem = self.model, self.problem
        per_well = problem["resource.well_output"] / (1 + problem["resource.reserve_margin"])
        low, high = float(np.min(self.case.decline)), float(np.max(self.case.decline))
        most = float((self.case.initial_wells * per_well / self.sizes).max())
        m.decline = pyo.Var(bounds=(0.999 * low, 1.001 * high))
        m.scaling = pyo.Constraint(expr=m.decline == (self.case.decline_at(m.capacity, pyo) if high > low else low))
        m.surplus = pyo.Var(bounds=(0, most))
        m.surplus_is = pyo.Constraint(expr=(1 + m.surplus) * m.capacity == m.initial_wells * per_well)
        m.first_makeup = pyo.Var(bounds=(0, self.longest))
        m.outlasts = pyo.Var(within=pyo.Binary)
        m.regimes = pyo.ConstraintList()
        m.regimes.add(m.decline * m.first_makeup <= m.surplus)
        m.regimes.add(m.decline * m.first_makeup >= m.surplus - most * m.outlasts)
        m.regimes.add(m.first_makeup <= m.plant_life)
        m.regimes.add(m.first_makeup >= m.plant_life - self.longest * (1 - m.outlasts))

    def add_end_of_drilling(self) -> None:
        """t_d is the middle one of t_c, the make-up years and the life."""
        m, wide = self.model, max(self.longest, self.problem[MAKEUP].values[-1])
        m.drilled = pyo.Var(bounds=(0, self.longest))
        m.ends = pyo.Var(["early", "as_chosen", "with_life"], within=pyo.Binary)
        m.end = pyo.ConstraintList()
        m.end.add(sum(m.ends.values()) == 1)
        m.end.add(m.drilled >= m.first_makeup)
        m.end.add(m.drilled <= m.plant_life)
        m.end.add(m.drilled <= m.first_makeup + wide * (1 - m.ends["early"]))
        m.end.add(m.drilled >= m.plant_life - wide * (1 - m.ends["with_life"]))
        m.end.add(m.drilled <= m.makeup_years + wide * m.ends["early"])
        m.end.add(m.drilled >= m.makeup_years - wide * m.ends["with_life"])

    def add_costs(self) -> None:
        """Eq. 7. Naming its parts as bounded variables is what lets SCIP close the gap."""
        m, case, problem = self.model, self.case, self.problem
        high = m.decline.ub
        m.late_decline = pyo.Var(bounds=(m.decline.lb / (1 + m.decline.lb * self.longest), high))
        m.late_is = pyo.Constraint(expr=m.late_decline * (1 + m.decline * m.drilled) == m.decline)
        m.late_years = pyo.Var(bounds=(0, self.longest))
        m.late_years_is = pyo.Constraint(expr=m.late_years == m.plant_life - m.drilled)
        least = math.log1p(high * m.plant_life.lb) / high
        m.full_years = pyo.Var(bounds=(0.999 * least, self.longest))
        full_years = (
            closed_form.full_output_years(m.drilled, m.late_years, m.late_decline, pyo) if high > 1e-9 else m.plant_life
        )
        m.full_years_is = pyo.Constraint(expr=m.full_years == full_years)
        # Implied by A-1, since a log mean exceeds the geometric mean, but far easier to relax.
        m.fall = pyo.Var(bounds=(0, high * self.longest))
        m.fall_is = pyo.Constraint(expr=m.fall == m.late_decline * m.late_years)
        m.cuts = pyo.ConstraintList()
        m.cuts.add(m.full_years <= m.plant_life)
        m.cuts.add(m.full_years <= m.drilled + m.late_years * (1 + m.fall) ** -0.5)
        m.cuts.add((1 + m.fall) * (1 + m.decline * m.drilled) == 1 + m.decline * m.plant_life)
        # A-9 with D(t_c) from eq. 6: the wells per MW that carry the load, times the decline since t_c.
        per_well = problem["resource.well_output"] / (1 + problem["resource.reserve_margin"])
        m.drilling_years = pyo.Var(bounds=(0, self.longest))
        m.drilling_years_is = pyo.Constraint(expr=m.drilling_years == m.drilled - m.first_makeup)
        wells_per_mw = closed_form.makeup_wells(1 / per_well, m.decline, m.drilling_years)
        hours = HOURS_PER_YEAR * problem["plant.availability"]
        factors = {life: float(case.repayment(life)) for life in m.plant_life_grid.pick}
        m.repayment = pyo.Var(bounds=(min(factors.values()), max(factors.values())))
        m.repayment_is = pyo.Constraint(expr=m.repayment == pyo.sum_product(factors, m.plant_life_grid.pick))
        m.capex_per_kw = pyo.Expression(expr=case.capital_per_kw(m.capacity, pyo))
        m.capex = pyo.Expression(expr=m.capex_per_kw * 1000 * m.capacity)
        m.makeup_wells = pyo.Expression(expr=wells_per_mw * m.capacity)
        m.wells_drilled = pyo.Expression(expr=m.initial_wells + m.makeup_wells)
        m.lifetime_energy = pyo.Expression(expr=hours * m.capacity * m.full_years)
        m.annual_energy = pyo.Expression(expr=m.lifetime_energy / m.plant_life)
        m.lcoe_capital = pyo.Expression(expr=1000 / hours * m.capex_per_kw * m.repayment / m.full_years)
        m.lcoe_om = pyo.Expression(expr=case.levelised_om(m.capacity, m.late_years, m.plant_life, m.late_decline, pyo))
        m.lcoe_makeup = pyo.Expression(expr=float(case.well_cost) / hours * wells_per_mw / m.full_years)
        m.lcoe = pyo.Expression(expr=m.lcoe_capital + m.lcoe_om + m.lcoe_makeup)

    def solve(self, backend: Backend) -> Solved:
        """Solve it to global optimality."""
        m, answer = self.model, backend.solve(self.model)
        if not answer.found:
            return Solved(None, math.inf, answer.bound * self.unit)
        design = {}
        for path, variable in ((_CAPACITY, m.capacity), (MAKEUP, m.makeup_years), (LIFE, m.plant_life)):
            values = self.problem.space[path].values
            design[path] = values[[np.abs(values - variable.value).argmin()]]
        return Solved(design, pyo.value(m.objective) * self.unit, answer.bound * self.unit)
