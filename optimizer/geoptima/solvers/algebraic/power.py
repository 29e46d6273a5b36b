"""`model: power` as a MILP: a disjunction of `Project` blocks."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyomo.environ as pyo

from geoptima.arrays import Array
from geoptima.finance.discounting import present_value
from geoptima.inputs.schema.power import CYCLES
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP
from geoptima.models.batch_inputs import SCHEDULE_PATH, Batch
from geoptima.solvers.algebraic.backend import Backend
from geoptima.solvers.algebraic.formulation import Solved
from geoptima.solvers.algebraic.options import Options, settled_decisions
from geoptima.solvers.algebraic.project import Project, objective_unit
from geoptima.solvers.judge import relative_gap

RATIOS = ("lcoe", "lcoe_nominal", "lcoe_after_tax", "lcoe_net_of_heat")
_MAX_ITERATIONS = 20


def least_denominators(options: Options) -> Array:
    """Each option's least discounted energy: the shortest life with no make-up well."""
    terms, every = options.terms, options.coefficients
    energy = (
        every["full_energy"] * np.minimum(every["initial_load"], 1) * (terms.age <= options.problem[LIFE].values[0])
    )
    real = dict.fromkeys(("lcoe", "lcoe_net_of_heat"), terms.real_discount)
    factors = (real | {"lcoe_nominal": terms.project_discount}).get(
        options.problem.objective.measure.name, terms.discount * (1 - terms.tax_rate)
    )
    return present_value(energy, factors * terms.kept)


def covered_plans(options: Options) -> str:
    """The lives and drilling plans that a bound holds for."""
    plans = "every yearly schedule" if options.problem.free_schedule else "every last year"
    return f"with every plant life and {plans} of make-up drilling"


class PowerModel:
    """The MILP over some options. `estimate` starts Dinkelbach's iteration if the objective is a ratio."""

    def __init__(self, options: Options, chosen: Sequence[int], estimate: float) -> None:
        self.options, self.problem = options, options.problem
        self.is_ratio = self.problem.objective.measure.name in RATIOS
        which = (
            "every valid cycle and size in your ranges"
            if len(chosen) == len(options)
            else f"{len(chosen)} of the {len(options)} valid pairs of cycle and size"
        )
        self.covers = f"{which}, {covered_plans(options)}"
        least = least_denominators(options)
        m = self.model = pyo.ConcreteModel("geoptima_power")
        m.estimate = pyo.Param(initialize=estimate, mutable=True)
        m.option = pyo.Block([options.label(option) for option in chosen])
        self.projects = {
            option: Project(
                m.option[options.label(option)],
                options,
                options.of(option) | {"least_denominator": float(least[option])},
            )
            for option in chosen
        }
        m.one_option = pyo.Constraint(expr=sum(block.chosen for block in m.option.values()) == 1)
        m.objective = pyo.Objective(expr=sum(project.objective(m.estimate) for project in self.projects.values()))

    def add_totals(self) -> None:
        """Expressions over all options, in the units of the results, for users' own constraints."""
        m, projects = self.model, list(self.projects.values())
        m.years = pyo.RangeSet(1, self.options.terms.horizon)
        for name, (_, bottom) in projects[0].forms.items():
            if bottom is None and name != "makeup_wells":
                m.add_component(name, pyo.Expression(expr=sum(project.forms[name][0] for project in projects)))
        m.makeup_wells = pyo.Expression(m.years, rule=lambda m, t: sum(project.b.drilled[t] for project in projects))
        m.generation = pyo.Expression(m.years, rule=lambda m, t: sum(project.generation[t] for project in projects))
        m.operating = pyo.Expression(m.years, rule=lambda m, t: sum(project.b.operating[t] for project in projects))
        m.plant_life = pyo.Expression(expr=sum(m.operating.values()))
        if self.problem.priced:
            m.tax = pyo.Expression(m.years, rule=lambda m, t: sum(project.tax[t] for project in projects))
        names = {option: CYCLES[int(self.options.cycles[option])] for option in self.projects}
        m.uses_cycle = pyo.Expression(
            CYCLES,
            rule=lambda m, cycle: sum(
                project.b.chosen for option, project in self.projects.items() if names[option] == cycle
            ),
        )

    def solve(self, backend: Backend, rival: float = math.inf) -> Solved:
        """Solve it, iterating on a ratio until nothing here can beat the best of it and `rival`."""
        best = Solved(None, math.inf, -math.inf)
        bound = -math.inf
        for _ in range(_MAX_ITERATIONS):
            estimate, answer = pyo.value(self.model.estimate), backend.solve(self.model)
            step_bound = answer.bound * objective_unit(self.options)
            bound = max(bound, min(step_bound, estimate) if self.is_ratio and answer.found else step_bound)
            if not answer.found:
                break
            option, project = max(self.projects.items(), key=lambda pair: pair[1].b.chosen.value or 0)
            if project.ratio() < best.value:
                best = Solved(self._design(option, project.b), project.ratio(), bound)
            leader = min(best.value, rival)
            if (
                not (self.is_ratio and answer.finished)
                or leader == estimate
                or relative_gap(leader, bound) <= backend.preset.gap / 2
            ):
                break
            self.model.estimate.set_value(leader)
        return Solved(best.design, best.value, bound)

    def _design(self, option: int, block: Any) -> Batch:
        space = self.problem.space
        life = round(sum(variable.value for variable in block.operating.values()))
        design = {space.decisions[0].path: self.options.sizes[option], LIFE: life, CYCLE: self.options.cycles[option]}
        design |= settled_decisions(self.problem)
        drilled = np.array([round(variable.value) for variable in block.drilled.values()], dtype=float)
        if self.problem.free_schedule:
            design[SCHEDULE_PATH] = drilled[:life]
        else:  # the first stop on offer that drills the same wells
            last = np.flatnonzero(drilled).max(initial=-1) + 1
            design[MAKEUP] = space[MAKEUP].values[space[MAKEUP].values >= last][0]
        return {path: np.array([value], dtype=float) for path, value in design.items()}
