"""The portfolio MILP: at most one candidate per site, under budgets and capacity targets."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyomo.environ as pyo
from scipy import sparse
from scipy.optimize import OptimizeResult, linprog

from geoptima.arrays import Array
from geoptima.solvers import stopping
from geoptima.solvers.algebraic.backend import Backend
from geoptima.solvers.stopping import Stop

_PROBE = 1.0  # a thousandth of a row's limit
_FIRST_ROUND = 200
_GROWTH = 4
_INFEASIBLE = 2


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


def _model(sites: Array, cost: Array, rows: Mapping[str, Row]) -> pyo.ConcreteModel:
    """A site's candidates that touch the same rows come together as a ladder, whose last rung `reached` is built.

    A branch then parts a site's smaller plants from its larger ones. With a binary for each candidate it would rule
    out one size of hundreds, and leave the bound where it was.
    """
    m = pyo.ConcreteModel("geoptima_portfolio")
    m.reached = pyo.Var(range(len(cost)), within=pyo.Binary)
    kinds = np.array([sites, *(row.use != 0 for row in rows.values())])
    above = np.append(False, (kinds[:, 1:] == kinds[:, :-1]).all(axis=0))

    def total(weights: Array) -> pyo.Expression:
        steps = weights - np.roll(weights, 1) * above
        return pyo.quicksum(float(steps[at]) * m.reached[at] for at in np.flatnonzero(steps).tolist())

    m.in_order = pyo.Constraint(np.flatnonzero(above).tolist(), rule=lambda m, at: m.reached[at] <= m.reached[at - 1])
    m.one_plant_per_site = pyo.Constraint(
        np.unique(sites).tolist(), rule=lambda m, site: total(1.0 * (sites == site)) <= 1
    )
    m.limits = pyo.ConstraintList()
    for row in rows.values():
        if row.use.any():
            m.limits.add(total(row.use / _size(row)) <= row.limit / _size(row))
    m.objective = pyo.Objective(expr=total(cost))
    return m


def _ladders(offered: Array, sites: Array, rows: Mapping[str, Row]) -> Array:
    """Candidates by site, then by the rows that they touch, then by how much they use."""
    use = np.abs([row.use[offered] for row in rows.values()]).reshape(len(rows), len(offered))
    return np.asarray(offered[np.lexsort([use.sum(axis=0), *(use > 0), sites[offered]])])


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


def _relax(sites: Array, cost: Array, rows: Mapping[str, Row], stretched: str | None = None) -> OptimizeResult:
    """The linear relaxation over all candidates, with the rows first, and one of them a little looser."""
    one_each = sparse.csr_array((np.ones(len(cost)), (sites, np.arange(len(cost)))))
    uses = [sparse.csr_array(row.use[None] / _size(row)) for row in rows.values()]
    limits = [row.limit / _size(row) + _PROBE * (name == stretched) for name, row in rows.items()]
    limits += [1.0] * one_each.shape[0]
    return linprog(cost, sparse.vstack([*uses, one_each]), limits, options={"presolve": False})


def _prices(sites: Array, cost: Array, rows: Mapping[str, Row], base: float, names: list[str]) -> dict[str, float]:
    """What loosening each of some rows alone saves. Where rows bind together, that is less than its dual value."""
    probes = {name: _relax(sites, cost, rows, name) for name in names}
    # Below seven decimals is the solver's noise.
    saved = {name: max(round(base - probe.fun, 7), 0.0) for name, probe in probes.items() if probe.success}
    return {name: gain / (_PROBE * _size(rows[name])) for name, gain in saved.items()}


def _floors(sites: Array, cost: Array, rows: Mapping[str, Row], prices: Mapping[str, float]) -> tuple[float, Array]:
    """Lagrangian bounds, true at any prices: on every portfolio's cost, and on that of any with each candidate."""
    priced = cost + sum(price * rows[name].use for name, price in prices.items())
    least = np.zeros(sites.max() + 1)
    np.minimum.at(least, sites, priced)
    floor = float(least.sum() - sum(price * rows[name].limit for name, price in prices.items()))
    return floor, np.asarray(floor + priced - least[sites])


def _among(offered: Array, sites: Array, cost: Array, rows: Mapping[str, Row], backend: Backend) -> Selection:
    """The best choice among some of the candidates."""
    offered = _ladders(offered, sites, rows)
    own = {name: Row(row.use[offered], row.limit) for name, row in rows.items()}
    chosen, bound = None, -np.inf
    if any(row.limit < 0 and not row.use.any() for row in own.values()):
        return Selection(None, np.inf, {})
    with backend.stoppable():
        model = _model(sites[offered], cost[offered], own)
        answer = backend.solve(model)
        with stopping.postponed():
            bound = answer.bound
            if answer.found:
                reached = offered[[at for at, one in model.reached.items() if (one.value or 0) > 0.5]]
                chosen = np.array(sorted(dict(zip(sites[reached], reached, strict=True)).values()), dtype=np.intp)
    return Selection(chosen, bound, {})


def select(sites: Array, cost: Array, rows: Mapping[str, Row], backend: Backend) -> Selection:
    """Minimize the total cost. If the solver is stopped, `backend.stop` says why.

    The MILP gets the candidates with the lowest floors, and more of them until none of the rest could
    gain half the gap. So its bound holds for all.

    A row's price is the cost that one more unit of it saves in the linear relaxation. With whole
    plants the saving comes in steps, and that slope is their trend.
    """
    if any(row.limit < 0 and not row.use.any() for row in rows.values()):
        return Selection(None, np.inf, {})
    if not len(cost):
        return Selection(np.zeros(0, dtype=np.intp), 0.0, dict.fromkeys(rows, 0.0))
    unit = float(np.abs(cost).mean()) / 100 or 1.0
    cost = cost / unit
    known: list[Array] = []
    used = {name: row for name, row in rows.items() if row.use.any()}
    bound, relaxed, duals = -np.inf, None, {}
    with backend.stoppable():
        relaxed = _relax(sites, cost, used)
        if relaxed.status == _INFEASIBLE:
            return Selection(None, np.inf, {})
        marginals = zip(used, relaxed.ineqlin.marginals if relaxed.success else (), strict=False)
        duals = {name: -float(dual) / _size(used[name]) for name, dual in marginals if dual < 0}
        bound, floors = _floors(sites, cost, rows, duals)
        order = np.argsort(floors, kind="stable")
        floors, count = np.append(floors[order], np.inf), min(_FIRST_ROUND + 2 * len(np.unique(sites)), len(cost))
        while True:
            found = _among(np.sort(order[:count]), sites, cost, rows, backend)
            known += [] if found.chosen is None else [found.chosen]
            bound = max(bound, min(found.bound, floors[count]))
            best = min((cost[one].sum() for one in known), default=np.inf)
            needed = np.searchsorted(floors, best - backend.preset.gap / 2 * abs(best)) if known else len(cost)
            if backend.stop or needed <= count:
                break
            count = min(int(needed), _GROWTH * count)
    if backend.stop and (greedy := _greedy(sites, cost, rows)) is not None:
        known.append(greedy)  # a solver's first solution is often to build nothing
    chosen = min(known, key=lambda one: cost[one].sum(), default=None)
    prices: dict[str, float] = {}
    if chosen is not None and backend.stop is not Stop.INTERRUPTED and relaxed is not None and relaxed.success:
        with backend.stoppable():
            slack = {name: 0.0 for name in rows if name not in duals}
            prices = slack | _prices(sites, cost, used, relaxed.fun, list(duals))
    return Selection(chosen, bound * unit, {name: price * unit for name, price in prices.items()})
