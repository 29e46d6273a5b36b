"""The portfolio MILP: at most one candidate per site, under budgets and capacity targets."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyomo.environ as pyo

from geoptima.arrays import Array
from geoptima.solvers import stopping
from geoptima.solvers.algebraic.backend import Backend
from geoptima.solvers.stopping import Stop

_PROBE = 1e-3


@dataclass(frozen=True)
class Row:
    """A limit on the portfolio: what each candidate uses, and how much there is. A target is negated."""

    use: Array
    limit: float


@dataclass(frozen=True)
class Selection:
    """The chosen candidates (None if there is no solution), a bound on the cost, and each row's price."""

    chosen: Array | None
    bound: float
    prices: dict[str, float]


def _model(sites: Array, cost: Array, rows: Mapping[str, Row], domain: pyo.Set) -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("geoptima_portfolio")
    m.build = pyo.Var(range(len(cost)), within=domain)
    m.stretch = pyo.Param(list(rows), initialize=0.0, mutable=True)

    def total(weights: Array) -> pyo.Expression:
        return pyo.quicksum(float(weights[at]) * m.build[at] for at in np.flatnonzero(weights).tolist())

    m.one_plant_per_site = pyo.Constraint(np.unique(sites).tolist(), rule=lambda m, site: total(sites == site) <= 1)
    m.limits = pyo.ConstraintList()
    for name, row in rows.items():
        if row.use.any():
            m.limits.add(total(row.use / _size(row)) <= row.limit / _size(row) + m.stretch[name])
    m.objective = pyo.Objective(expr=total(cost))
    return m


def _size(row: Row) -> float:
    """What counts as 1 in a row, so that the solver's tolerance is a negligible part of its limit."""
    return max(abs(row.limit), float(np.abs(row.use).max())) / 1000


def _greedy(sites: Array, cost: Array, rows: Mapping[str, Row]) -> Array | None:
    """Under budgets alone: the candidates that gain most for what they use, for as long as they fit."""
    limits = np.array([row.limit for row in rows.values()])
    if (limits < 0).any():
        return None
    use = np.array([row.use for row in rows.values()], dtype=float).reshape(len(rows), len(cost)).T
    chosen: dict[int, int] = {}
    for at in np.argsort(cost / np.maximum(use.clip(0).sum(axis=1), 1), kind="stable").tolist():
        if cost[at] < 0 and sites[at] not in chosen and (use[at] <= limits).all():
            chosen[sites[at]], limits = at, limits - use[at]
    return np.array(sorted(chosen.values()), dtype=np.intp)


def _relax(sites: Array, cost: Array, rows: Mapping[str, Row], backend: Backend) -> tuple[float, dict[str, float]]:
    """The linear relaxation's bound, and the price of each row whose probe was solved to the end."""
    relaxed, solver = _model(sites, cost, rows, pyo.UnitInterval), backend.reusable()
    base, prices = backend.solve(relaxed, reusing=solver).bound, {}
    for name, row in rows.items():
        if not row.use.any():
            prices[name] = 0.0
            continue
        relaxed.stretch[name] = 1000 * _PROBE
        saved = round(base - backend.solve(relaxed, reusing=solver).bound, 7)  # below that is the solver's noise
        relaxed.stretch[name] = 0.0
        if np.isfinite(saved):
            prices[name] = max(saved, 0.0) / (1000 * _PROBE * _size(row))
    return base, prices


def select(sites: Array, cost: Array, rows: Mapping[str, Row], backend: Backend) -> Selection:
    """Minimize the total cost. If the solver is stopped, `backend.stop` says why.

    A row's price is the cost that one more unit of it saves in the linear relaxation. With whole
    plants the saving comes in steps, and that slope is their trend.
    """
    if any(row.limit < 0 and not row.use.any() for row in rows.values()):
        return Selection(None, np.inf, {})
    if not len(cost):
        return Selection(np.zeros(0, dtype=np.intp), 0.0, dict.fromkeys(rows, 0.0))
    unit = float(np.abs(cost).mean()) / 100 or 1.0
    chosen, bound = None, -np.inf
    with backend.stoppable():
        model = _model(sites, cost / unit, rows, pyo.Binary)
        answer = backend.solve(model)
        with stopping.postponed():
            bound = answer.bound
            if answer.found:
                chosen = np.array([at for at, one in model.build.items() if (one.value or 0) > 0.5], dtype=np.intp)
    if backend.stop:  # a solver's first solution is often to build nothing
        known = [one for one in (chosen, _greedy(sites, cost, rows)) if one is not None]
        chosen = min(known, key=lambda one: cost[one].sum(), default=None)
    prices: dict[str, float] = {}
    if chosen is not None and backend.stop is not Stop.INTERRUPTED:
        with backend.stoppable():
            base, prices = _relax(sites, cost / unit, rows, backend)
            bound = max(bound, base)
    return Selection(chosen, bound * unit, {name: price * unit for name, price in prices.items()})
