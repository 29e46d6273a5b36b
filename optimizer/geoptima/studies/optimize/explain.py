"""Why the best design is the best: its rivals, its limits, and how flat the optimum is."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.space import CYCLE, LIFE, MAKEUP, Decision
from geoptima.inputs.units import show
from geoptima.models.evaluator import evaluate, reasons
from geoptima.solvers.judge import INFEASIBLE, tie
from geoptima.solvers.search import Search
from geoptima.studies.common import bounds
from geoptima.studies.common.designs import Priced, design_keys, design_table, price, size_of
from geoptima.studies.common.infeasible import reasons_by_cycle, why_not
from geoptima.studies.common.ties import is_tie
from geoptima.studies.optimize import sampling_error
from geoptima.studies.optimize.cycle_comparison import why
from geoptima.studies.optimize.life_extension import longest_life

FLAT = 0.01
_NEAR_EDGE = 0.1
_NEAR_TOP = 0.95  # whole wells keep the best size a little below a top that holds it
_RESAMPLED_VALUES = 60


def alternatives(search: Search, winner: Priced) -> pd.DataFrame:
    """The best design of each cycle, best first, with its margin to the winner and why it loses."""
    problem, best = search.problem, search.best
    if search.cycle_axis is None:
        return pd.DataFrame()
    shown = [*design_keys(problem), problem.objective.measure.key, "lcoe_per_mwh", "npv", "capex", "margin", "reason"]
    rows, cycles = [], search.space[CYCLE]
    for value, own, reason in zip(cycles.values, search.by_cycle, reasons_by_cycle(search), strict=True):
        row = {"cycle": cycles.plain(value), "tie": False, "why": ""}
        if own.feasible:
            rival = winner if own.index == best.index else price(problem, search.space.design(own.index))
            row |= rival.some_metrics(shown) | rival.design
            if rival is not winner:
                level = is_tie(problem, best.merit, own.merit, winner.metrics["lifetime_cost"])
                pair = search.space.batch(np.array([best.index, own.index]).T)
                level = level or own.merit - best.merit <= sampling_error.margin(search, pair, 0)[1]
                row |= {"tie": bool(level), "why": why(problem, winner, rival)}
            row |= {problem.objective.measure.key: problem.objective.sign * own.merit}
            row |= {"margin": (own.merit - best.merit) / max(abs(best.merit), 1e-12)}
        rows.append((own.index != best.index, own.merit, row | {"reason": reason}))
    table = pd.DataFrame([row for *_, row in sorted(rows, key=lambda entry: entry[:2])])
    return table[list(dict.fromkeys([*shown, "tie", "why"]))]


def _as_good(search: Search, axis: int) -> Array:
    """Which values of a decision are within 1 % of the best, give or take the error of any sampling."""
    best, profile = search.best, search.profile(axis)
    slack = FLAT * abs(best.merit)
    if not search.judge.pricer.statistics:
        return np.asarray(profile <= best.merit + slack)
    positions = _thinned(len(profile), _RESAMPLED_VALUES, best.index[axis])
    line = _line(search, axis, positions)
    margin = sampling_error.margin(search, line, int(np.searchsorted(positions, best.index[axis])))
    near = profile <= best.merit + slack + np.interp(np.arange(len(profile)), positions, margin)
    near[positions] |= sampling_error.possibly_best(search, line, slack + margin)
    return np.asarray(near)


def flatness(search: Search) -> pd.DataFrame:
    """For each free decision, its range among the winning cycle's designs that are as good as the best."""
    rows = []
    for axis, (decision, at) in enumerate(zip(search.space.decisions, search.best.index, strict=True)):
        if len(decision.values) > 1 and decision.path != CYCLE:
            near = [decision.plain(value) for value in decision.values[_as_good(search, axis)]]
            rows.append((decision.kind.key, decision.plain(decision.values[at]), near[0], near[-1]))
    return pd.DataFrame(rows, columns=["decision", "best", "low", "high"])


def _line(search: Search, axis: int, positions: Array) -> dict[str, Array]:
    """The best design with one decision at other positions."""
    indices = np.repeat(np.array(search.best.index)[:, None], len(positions), axis=1)
    indices[axis] = positions
    return search.space.batch(indices)


def limits(search: Search) -> list[str]:
    """Sentences on the constraints, bounds and steps that hold the optimum where it is."""
    found = list(_binding(search))
    for axis, decision in enumerate(search.space.decisions):
        if len(decision.values) > 1 and decision.path != CYCLE:
            found += _held(search, axis, decision)
    if not found and search.space.size > len(search.by_cycle):
        found.append("No bound or constraint holds the best design: every decision lies inside its range.")
    return found


def _binding(search: Search) -> Iterator[str]:
    problem, free = search.problem, search.unconstrained
    if tie(free.merit) < search.best.merit:
        measure, design = problem.objective.measure, search.space.design(free.index)
        size = size_of(problem)
        at = f" at {show(design[size.path][0], size.unit)}" if size else ""
        yield (
            f"A constraint binds. Without the constraints, {measure.label} would be "
            f"{measure.show(problem.objective.sign * free.merit, problem.currency)}"
            f"{at}, but there {why_not(search.judge, design)[0]}."
        )


def _held(search: Search, axis: int, decision: Decision) -> Iterator[str]:
    problem, at, count = search.problem, search.best.index[axis], len(decision.values)
    best = search.space.design(search.best.index)
    value, label = decision.values[at], decision.kind.label
    shown = show(value, decision.unit)
    if decision.path == MAKEUP and at < count - 1 and _same_wells(search, axis, count - 1):
        yield f"No make-up well is needed after year {value:g}."
        return
    if decision.path == "design.redrill_years" and value >= best[LIFE][0]:
        yield "Redrilling the wells does not pay within the plant's life."
        return
    if decision.path == MAKEUP and value >= best[LIFE][0]:
        yield "Make-up drilling pays to the end of the plant's life."
        return
    if decision.path == LIFE and at == count - 1 and problem.model == "power":
        yield longest_life(search)
    elif decision.path == MAKEUP and value == 0:
        yield "No make-up well would earn its cost."
    elif at == count - 1 or (at == 0 and decision.has_smaller_values):
        yield bounds.sentence(decision, "top" if at else "bottom")
    elif decision is size_of(problem) and value >= _NEAR_TOP * decision.values[-1]:
        top = show(decision.values[-1], decision.unit)
        yield f"{label} ({shown}) is near the top of its range ({top}). A wider {decision.path} may do better."
    if decision.path == LIFE:
        interval = problem.values.get("costs.overhaul_interval") or problem["costs.pump_life"]
        closed_form = problem.model == "sanyal" and problem.objective.measure.name == "lcoe"
        if at < count - 1 and "design.redrill_years" in best and value % best["design.redrill_years"][0] == 0:
            yield f"The plant closes after {shown}, just before its wells are due to be drilled anew."
        elif at < count - 1 and value % interval == 0 and not closed_form:
            yield f"The plant closes after {shown}, just before its next overhaul."
        return
    distance, positions = np.abs(decision.values - value), np.arange(count)
    near = positions[(distance <= _NEAR_EDGE * value) | (np.abs(positions - at) == 1)]
    broken = {
        position: text for position, text in zip(near, reasons(problem, _line(search, axis, near)), strict=True) if text
    }
    for word, beyond in (("higher", near[near > at]), ("lower", near[near < at][::-1])):
        if texts := [broken[position] for position in beyond if position in broken]:
            yield f"{label} ({shown}) is at or near a limit of the model: if a little {word}, {texts[0]}."
    if decision is size_of(problem) and at < count - 1 and problem.model != "heat":
        steps = {"initial_wells": "well", "injection_wells": "injection well", "turbine_units": "turbine"}
        names = list(steps) if problem.model == "power" else ["initial_wells"]
        counts = evaluate(problem, _line(search, axis, np.array([max(at - 1, 0), at, at + 1])), names).metrics
        below, here, above = ({name: values[row] for name, values in counts.items()} for row in range(3))
        more = [steps[name] for name in names if above[name] > here[name]]
        if more and problem.model == "power":
            yield f"The next size up needs another {' and another '.join(more)}."
        if problem.model == "sanyal" and below["initial_wells"] < here["initial_wells"]:
            yield "This size just gains an initial well, which costs nothing extra in Sanyal's model."


def _same_wells(search: Search, axis: int, position: int) -> bool:
    positions = np.array([search.best.index[axis], position])
    wells = evaluate(search.problem, _line(search, axis, positions), ["makeup_wells"]).metrics["makeup_wells"]
    return bool(wells[0] == wells[1])


def _thinned(count: int, most: int, keep: int) -> Array:
    return np.unique(np.append(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp), keep))


def along_size(search: Search) -> pd.DataFrame:
    """The best design at other sizes, with its other decisions held.

    Beside the metrics, `objective` is the objective's value, and `allowed` says whether the constraints are met.
    """
    if size_of(search.problem) is None or search.space.shape[0] == 1:
        return pd.DataFrame()
    most = 300 if search.judge.pricer.cost == 1 else 40
    sizes = _line(search, 0, _thinned(search.space.shape[0], most, search.best.index[0]))
    verdict = search.judge(sizes)
    objective = np.where(verdict.score < INFEASIBLE, search.problem.objective.sign * verdict.score, np.nan)
    table = design_table(search.problem, sizes, iterated=False)
    table = table.assign(objective=objective, allowed=verdict.merit < INFEASIBLE)
    return table[table["capex"].notna()].reset_index(drop=True)


def along_heat_pump(search: Search) -> pd.DataFrame:
    """The best design at each size of its heat pump, with the flow and the injection temperature chosen to suit."""
    space, best = search.space, search.best.index
    axis = space.axis("design.heat_pump")
    if axis is None or space.shape[axis] == 1:
        return pd.DataFrame()
    lines = [np.array([at]) for at in best]
    for path in ("design.heat_pump", "design.flow", "design.injection_temperature"):
        if (own := space.axis(path)) is not None:
            lines[own] = _thinned(space.shape[own], 20 if search.judge.pricer.cost == 1 else 5, best[own])
    grids = [np.moveaxis(grid, axis, 0).reshape(len(lines[axis]), -1) for grid in np.meshgrid(*lines, indexing="ij")]
    merit = search.judge(space.batch(np.array([grid.ravel() for grid in grids]))).merit.reshape(grids[0].shape)
    sizes = np.flatnonzero(merit.min(axis=1) < INFEASIBLE)
    chosen = np.array([grid[sizes, merit.argmin(axis=1)[sizes]] for grid in grids])
    return design_table(search.problem, space.batch(chosen), iterated=False) if len(sizes) else pd.DataFrame()


def landscape(search: Search) -> pd.DataFrame:
    """The objective over two free decisions about the best design, empty where a design is infeasible."""
    space, best, objective = search.space, search.best, search.problem.objective
    free = [axis for axis, item in enumerate(space.decisions) if len(item.values) > 1 and item.path != CYCLE]
    # An engineered reservoir grows by whole sets of wells, so their design says more than its size.
    last = (LIFE, *[space.decisions[0].path] * (search.problem.values.get("resource.type") == "egs"))
    free.sort(key=lambda axis: space.decisions[axis].path in last)
    if len(free) < 2:
        return pd.DataFrame()
    most = (150, 60) if search.judge.pricer.cost == 1 else (25, 12)
    lines = [_thinned(space.shape[axis], count, best.index[axis]) for axis, count in zip(free, most, strict=False)]
    across, down = (grid.ravel() for grid in np.meshgrid(*lines))
    batch = _line(search, free[0], across) | {space.decisions[free[1]].path: space.decisions[free[1]].values[down]}
    merit = search.judge(batch).merit
    columns = {space.decisions[axis].kind.key: batch[space.decisions[axis].path] for axis in free[:2]}
    return pd.DataFrame(columns | {"objective": np.where(merit < INFEASIBLE, objective.sign * merit, np.nan)})
