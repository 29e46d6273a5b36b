"""Stepwise development as a multi-stage stochastic MILP.

Each scenario follows a path through the states (tested, step, MW installed). What is known depends on
the path: a load of L MW reveals the field's size only if that is below `reach` × L. Load never falls,
so the scenarios that a state leaves unrevealed have shared their whole history, and must act alike.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.solvers.algebraic.backend import Backend

MAX_ARCS = 150_000


class Arc(NamedTuple):
    """Building one unit from one state in one scenario."""

    scenario: int
    tested: int
    step: int
    before: float
    unit: float


@dataclass(frozen=True)
class Plan:
    """What happens in one scenario."""

    explored: bool
    tested: bool
    units: tuple[float, ...]


@dataclass(frozen=True)
class Tree:
    """The scenarios, in rising size, and what may be done and learnt."""

    sizes: Array
    chances: Array
    unit_sizes: Sequence[float]
    max_steps: int
    reach: float
    test_size: float

    def revealed(self, scenario: int, tested: int, installed: float) -> bool:
        """Whether this scenario's size is known once `installed` MW, or the test, have been monitored."""
        return bool(self.sizes[scenario] < self.reach * max(installed, tested * self.test_size))

    def arcs(self) -> list[Arc]:
        """Every step on offer. A field that is known to be full gets no more."""
        arcs, states = [], [0.0]
        for step in range(self.max_steps):
            arcs += [
                Arc(scenario, tested, step, before, unit)
                for scenario, size in enumerate(self.sizes)
                for tested in (0, 1)
                for before in states
                if not (before >= size and step and self.revealed(scenario, tested, before))
                for unit in self.unit_sizes
            ]
            states = sorted({round(before + unit, 9) for before in states for unit in self.unit_sizes})
            states = [before for before in states if before <= self.sizes[-1]]
            if len(arcs) > MAX_ARCS:
                raise InputError(
                    f"stage: the tree is past the limit of {MAX_ARCS:,} steps; give fewer unit sizes, steps "
                    "or scenarios"
                )
        return arcs


@dataclass(frozen=True)
class Stakes:
    """NPV today of each arc, of exploring and of testing, and how the downside is weighted."""

    arcs: dict[Arc, float]
    exploration: float
    test: float
    cvar_weight: float
    cvar_share: float
    success: float = 1.0
    """The chance that exploration finds a field, on which the tree's chances are conditional."""
    dry: float = 0.0
    """NPV today of an exploration that finds none."""


class StageModel:
    """The MILP. `foresight` drops non-anticipativity; `single` fixes whether a one-step plan tests first."""

    def __init__(self, tree: Tree, stakes: Stakes, *, foresight: bool = False, single: int | None = None) -> None:
        self.tree, self.stakes, self.scenarios = tree, stakes, range(len(tree.sizes))
        self.arcs = [arc for arc in stakes.arcs if single is None or (arc.step, arc.tested) == (0, single)]
        self.unit = max(map(abs, stakes.arcs.values())) / 100 or 1.0
        m = self.model = pyo.ConcreteModel("geoptima_stage")
        m.start = pyo.Var(self.scenarios, (0, 1), within=pyo.Binary)  # explore, and then test or not
        m.build = pyo.Var(range(len(self.arcs)), within=pyo.Binary)
        self.add_paths(single)
        if not foresight:
            self.add_non_anticipativity()
        self.add_objective(0.0 if foresight else stakes.cvar_weight, foresight=foresight)

    def add_paths(self, single: int | None) -> None:
        """A scenario leaves a state at most once, and only if it got there."""
        m = self.model
        into: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
        out: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
        for (scenario, tested), variable in m.start.items():
            into[scenario, tested, 0, 0.0].append(variable)
        for at, arc in enumerate(self.arcs):
            out[arc[:4]].append(m.build[at])
            into[arc.scenario, arc.tested, arc.step + 1, round(arc.before + arc.unit, 9)].append(m.build[at])
        m.paths = pyo.ConstraintList()
        for state, leaving in out.items():
            m.paths.add(sum(leaving) == sum(into[state]) if single == 0 else sum(leaving) <= sum(into[state]))
        for scenario in self.scenarios:
            m.paths.add(m.start[scenario, 0] + m.start[scenario, 1] <= 1)
            if single is not None:
                m.paths.add(m.start[scenario, single] == 1)

    def add_non_anticipativity(self) -> None:
        """Scenarios that cannot be told apart take the same decision."""
        m = self.model
        m.alike = pyo.ConstraintList()
        for (scenario, tested), variable in m.start.items():
            if scenario:
                m.alike.add(variable == m.start[0, tested])
        first: dict[tuple[Any, ...], int] = {}
        for at, arc in enumerate(self.arcs):
            if not self.tree.revealed(arc.scenario, arc.tested, arc.before) and first.setdefault(arc[1:], at) != at:
                m.alike.add(m.build[at] == m.build[first[arc[1:]]])

    def add_objective(self, weight: float, *, foresight: bool = False) -> None:
        """Expected NPV, weighted with its CVaR in Rockafellar and Uryasev's form, and negated."""
        m, stakes, chances = self.model, self.stakes, (self.tree.chances * self.stakes.success).tolist()
        parts = [
            [stakes.exploration * m.start[s, 0], (stakes.exploration + stakes.test) * m.start[s, 1]]
            for s in self.scenarios
        ]
        for at, arc in enumerate(self.arcs):
            parts[arc.scenario].append(stakes.arcs[arc] * m.build[at])
        if stakes.success < 1 and not foresight:  # who knows that there is no field does not explore
            parts.append([stakes.dry * m.start[0, tested] for tested in (0, 1)])
            chances.append(1 - stakes.success)
        outcomes = range(len(parts))
        npv = [pyo.quicksum(terms) / self.unit for terms in parts]
        goal = sum(chance * value for chance, value in zip(chances, npv, strict=True))
        if weight:
            m.threshold = pyo.Var()
            m.shortfall = pyo.Var(outcomes, within=pyo.NonNegativeReals)
            m.tail = pyo.Constraint(outcomes, rule=lambda m, s: m.shortfall[s] >= m.threshold - npv[s])
            cvar = m.threshold - sum(chances[s] * m.shortfall[s] for s in outcomes) / stakes.cvar_share
            goal = (1 - weight) * goal + weight * cvar
        m.objective = pyo.Objective(expr=-goal)

    def solve(self, backend: Backend) -> tuple[list[Plan] | None, float, float]:
        """Each scenario's plan, the model's own objective, and a bound that no policy exceeds."""
        m, answer = self.model, backend.solve(self.model)
        if not answer.found:
            return None, -np.inf, -answer.bound * self.unit
        units: list[list[float]] = [[] for _ in self.scenarios]
        for at, arc in enumerate(self.arcs):  # arcs come in the order of their steps
            if m.build[at].value > 0.5:
                units[arc.scenario].append(arc.unit)
        started = [[m.start[s, tested].value > 0.5 for tested in (0, 1)] for s in self.scenarios]
        plans = [Plan(any(start), start[1], tuple(own)) for start, own in zip(started, units, strict=True)]
        return plans, -pyo.value(m.objective) * self.unit, -answer.bound * self.unit
