"""The power MILP over the whole grid, without ever building all of it.

The linear relaxation of one block bounds each cycle and size. Only those whose bound could still
beat the best design enter a MILP, a few at a time. So the final bound covers the whole grid.
"""

import math
from collections.abc import Callable

import numpy as np
import pyomo.environ as pyo

from geoptima.arrays import Array
from geoptima.finance.discounting import present_value
from geoptima.inputs.metrics import FIXED
from geoptima.inputs.space import LIFE
from geoptima.models.batch_inputs import Batch
from geoptima.solvers import progress
from geoptima.solvers.algebraic.backend import Backend
from geoptima.solvers.algebraic.formulation import Solved
from geoptima.solvers.algebraic.options import Options
from geoptima.solvers.algebraic.power import RATIOS, PowerModel, least_denominators
from geoptima.solvers.algebraic.project import Project, objective_unit

_OPTIONS_PER_MILP = 3


def rough_bounds(options: Options) -> Array:
    """Bounds that need no solver: full output for ever, with no make-up well and no tax."""
    terms, every, objective = options.terms, options.coefficients, options.problem.objective
    capital, shortest = every["capex"] * terms.capital_value, int(options.problem[LIFE].values[0])
    if objective.measure.name in FIXED:
        return np.asarray(objective.sign * every[objective.measure.name])
    if objective.measure.name == "lcoe":
        fixed = every["fixed_om"] * terms.real_discount[:shortest].sum()
        return np.asarray(
            (capital + fixed) / present_value(every["full_energy"], terms.real_discount) + every["variable_om"]
        )
    if objective.measure.name == "npv" and terms.losses != "refunded":
        per_mwh = terms.income_per_mwh + terms.credit_per_mwh - every["variable_om"] * terms.cost_index
        margin = np.maximum(per_mwh, 0) * every["full_energy"] + options.heat_income_per_mwh * every["full_heat"]
        earned = present_value(np.maximum(margin - every["fixed_om"] * terms.cost_index, 0), terms.discount)
        debt = np.cumsum(terms.debt_value)[shortest - 1 :].min()
        paid = terms.equity_share * terms.owners_capital_value + debt - terms.credit_share * terms.discount[0]
        return np.asarray(every["funded"] * paid - earned)
    return np.full(len(options), -np.inf)


class _Relaxation:
    """One relaxed block whose parameters are set to each option in turn."""

    def __init__(self, options: Options, backend: Backend) -> None:
        self.options, self.backend, self.solver = options, backend, backend.reusable()
        self.least = least_denominators(options)
        m = self.model = pyo.ConcreteModel()
        m.estimate = pyo.Param(initialize=1.0, mutable=True)
        self.parameters = {}
        for name, value in self._data(0).items():
            index = [list(value)] if isinstance(value, dict) else []
            self.parameters[name] = pyo.Param(*index, initialize=value, mutable=True, within=pyo.Any)
            m.add_component(name, self.parameters[name])
        m.project = pyo.Block()
        project = Project(m.project, options, self.parameters, relaxed=True)
        m.built = pyo.Constraint(expr=m.project.chosen == 1)
        m.objective = pyo.Objective(expr=project.objective(m.estimate))

    def _data(self, option: int) -> dict[str, float | dict[int, float]]:
        return self.options.of(option) | {"least_denominator": float(self.least[option])}

    def bound(self, option: int, estimate: float) -> float:
        for name, value in self._data(option).items():
            self.parameters[name].store_values(value, check=False)
        self.model.estimate.set_value(estimate)
        return self.backend.solve(self.model, reusing=self.solver).bound * objective_unit(self.options)


def narrow(options: Options, backend: Backend, estimate: float, found: Callable[[Batch], None]) -> Solved:
    """Solve over all options. `found` hears of each better design, so that none is lost to Ctrl-C."""
    is_ratio = options.problem.objective.measure.name in RATIOS
    bounds, promise = rough_bounds(options), np.zeros(len(options))
    stale, waiting = np.ones(len(options), dtype=bool), np.ones(len(options), dtype=bool)
    best = Solved(None, math.inf, -math.inf)
    relaxation = _Relaxation(options, backend)
    while True:
        cutoff = best.value - backend.preset.gap / 2 * abs(best.value) if best.design else math.inf
        waiting &= bounds < cutoff
        if not waiting.any() or not backend.may_go_on():
            break
        todo = np.flatnonzero(waiting & stale)
        for done, option in enumerate(todo.tolist(), start=1):
            if not backend.may_go_on():
                break
            promise[option] = value = relaxation.bound(option, estimate)
            bounds[option] = max(bounds[option], min(value, estimate) if is_ratio and value < math.inf else value)
            stale[option] = False
            progress.report("Estimating the best of each cycle and size", done, len(todo))
        if len(todo):
            continue
        group = np.flatnonzero(waiting)
        group = group[np.argsort(promise[group], kind="stable")[:_OPTIONS_PER_MILP]]
        solved = PowerModel(options, group.tolist(), estimate).solve(backend, best.value)
        bounds[group], waiting[group] = np.maximum(bounds[group], solved.bound), False
        if solved.design and solved.value < best.value:
            best = solved
            found(solved.design)
            if is_ratio:
                estimate, stale[:] = best.value, True
        progress.report("Solving the most promising cycles and sizes", (~waiting).sum(), len(options))
    return Solved(best.design, best.value, float(bounds.min()))
