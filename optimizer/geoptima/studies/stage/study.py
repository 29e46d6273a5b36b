"""Stepwise development of a field whose size is uncertain."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.distributions import Distribution
from geoptima.inputs.implied import FIELD_SIZES, SIZING, is_finite
from geoptima.inputs.loading import Source, load
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.decisions import SCHEDULE
from geoptima.inputs.space import MAKEUP
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.default_risks import SUCCESS
from geoptima.models.evaluator import shared_reasons
from geoptima.models.measures import tail_mean
from geoptima.models.power.inputs import FieldInputs, SiteInputs
from geoptima.models.power.reservoir import sustainable_mw
from geoptima.models.power.site import describe_site
from geoptima.solvers import progress, stopping
from geoptima.solvers.judge import Judge, relative_gap
from geoptima.solvers.presets import Pyomo, SolverChoice, load_pyomo_preset, settings_of
from geoptima.solvers.stopping import Stop
from geoptima.studies.common import bounds
from geoptima.studies.common.designs import Priced, price
from geoptima.studies.common.infeasible import why_not
from geoptima.studies.common.result import Result, warnings_of
from geoptima.studies.common.searching import best_design
from geoptima.studies.stage import unit_caveats
from geoptima.studies.stage.decision_tree import decision_tree, in_words
from geoptima.studies.stage.staged_npv import Steps
from geoptima.studies.stage.unused_inputs import unused_inputs

if TYPE_CHECKING:
    from geoptima.solvers.algebraic.stage import Arc, Plan, Stakes, Tree

_PLANS: dict[str, dict[str, Any]] = {
    "single_blind": {"single": 0},
    "single_after_test": {"single": 1},
    "policy": {},
    "perfect_information": {"foresight": True},
}
_RIVALS_IN_WORDS = {
    "single_blind": "one step without a test",
    "single_after_test": "one step after a test",
    "perfect_information": "the plan with perfect information",
}
_SHOWN = ("policy", "single_blind", "single_after_test", "perfect_information")
_RIVAL_SECONDS = 600
_SAMPLES = 4096


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StageResult(Result):
    """The best policy, in `policy` as lines of text and in `stages` as a tree, beside simpler `plans`.

    A simpler plan that was not solved to the end has no numbers.
    """

    study = "stage"
    policy: list[str]
    stages: pd.DataFrame
    plans: pd.DataFrame
    scenarios: pd.DataFrame
    design: dict[str, Any]
    """The cycle, make-up years and life of every unit."""
    objective_value: float
    bound: float | None
    gap: float | None
    value_of_perfect_information: float
    _unit: Priced
    _extra: dict[str, Any]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"stages": self.stages, "plans": self.plans, "scenarios": self.scenarios}

    def _summary(self) -> dict[str, Any]:
        names = ("objective_value", "bound", "gap", "design", "policy", "plans", "value_of_perfect_information")
        return {"solver": "pyomo"} | {name: getattr(self, name) for name in names} | self._extra


def _resource_estimate(problem: Problem, seed: int) -> Array:
    """The sustainable size under the `uncertainty:` section, as `risk` gives it."""
    drawn = problem.uncertainty.sample(_SAMPLES, seed, stratified=True)
    inputs = BatchInputs(problem, _SAMPLES, {}, drawn)
    return inputs.spread(sustainable_mw(describe_site(inputs.read(SiteInputs)), inputs.read(FieldInputs, "resource")))


def scenarios_of(problem: Problem, seed: int = 0) -> tuple[Array, Array]:
    """Field sizes in rising order, and their probabilities. A distribution gives the middles of equal shares."""
    given, count = problem["stage.field_size"], problem["stage.scenarios"]
    middles = (np.arange(count) + 0.5) / count
    if given is None:
        sizes, times = np.unique(np.quantile(_resource_estimate(problem, seed), middles), return_counts=True)
        return sizes, times / count
    if isinstance(given, Distribution):
        return given.quantile(middles), np.full(count, 1 / count)
    sizes, chances = np.array(given).T
    return sizes, chances / chances.sum()


def npv_of(steps: Steps, plans: list["Plan"], sizes: Array) -> Array:
    """Each scenario's NPV under its plan, from the evaluator."""
    npv = np.array([plan.explored * steps.exploration_value + plan.tested * steps.test_value for plan in plans])
    built = [
        (at, plan.tested, step, sum(plan.units[:step]), unit)
        for at, plan in enumerate(plans)
        for step, unit in enumerate(plan.units)
    ]
    if built:
        scenario, tested, step, before, unit = np.array(built, dtype=float).T
        np.add.at(npv, scenario.astype(int), steps.value(tested, step, before, unit, sizes[scenario.astype(int)]))
    return npv


def _units(problem: Problem, median: float, seed: int) -> tuple[Steps, list[float], Priced, list[str]]:
    """The design that every unit shares: the best by NPV among the unit sizes, taken as single plants."""
    sizes = sorted(set(problem["stage.unit_sizes"]))
    single = load(problem, {"design.capacity": sizes, "objective": "maximize npv"})
    if is_finite(problem.__getitem__):
        single = single.altered(dict.fromkeys(FIELD_SIZES[:3]) | {"resource.sustainable_power": median})
    design = best_design(single, seed)
    broken = why_not(Judge(single, seed), {**design, "design.capacity": np.array(sizes)})
    usable = [size for size, reason in zip(sizes, broken, strict=True) if not reason]
    remarks = [
        f"Units of {size:g} MW are left out: {reason}." for size, reason in zip(sizes, broken, strict=True) if reason
    ]
    if problem["finance.grant"]:
        most = problem["finance.max_grant_share"] * 100
        remarks.append(f"The grant is paid once, to the first unit, and covers at most {most:g} % of its capital cost.")
    return (
        Steps(single, design, usable, median),
        usable,
        price(single, design),
        remarks + bounds.of_design(single, {path: design[path] for path in design if path != "design.capacity"}),
    )


def _held(problem: Problem, units: list[float], plans: list["Plan"]) -> Iterator[str]:
    """The bounds of the `stage:` section that the policy runs into."""
    used = {unit for plan in plans for unit in plan.units}
    for word, size in (("smallest", units[0]), ("largest", units[-1])) if len(units) > 1 else ():
        if size in used:
            yield f"The policy uses the {word} unit on offer ({size:g} MW); wider stage.unit_sizes may do better."
    if any(len(plan.units) == problem["stage.max_steps"] for plan in plans):
        yield (
            f"In some scenarios the policy takes as many steps as you allow ({problem['stage.max_steps']}); a higher "
            "stage.max_steps may do better."
        )


def _check(problem: Problem) -> None:
    error = problem.document.error
    if problem.model != "power":
        raise error("model", "stage builds power plants; use model: power")
    if problem["network.demand"] is not None:
        raise error(
            "network.demand",
            "stage prices each unit on its own, so every unit would sell heat to the same network; remove this and "
            "finance.heat_price, or use optimize to size one cogenerating plant",
        )
    estimated = is_finite(problem.__getitem__) and problem.uncertainty.distributions.keys() & SIZING
    if problem["stage.field_size"] is None and not estimated:
        raise error(
            "stage.field_size",
            "is required; give {p90: 30 MW, p50: 60 MW, p10: 120 MW}, say, or a distribution of resource.area",
        )
    if not problem.priced:
        raise error("finance.price", "stage maximizes NPV, which needs a price; add one")
    if problem[MAKEUP] == SCHEDULE:
        raise error(MAKEUP, "units of several sizes cannot share a schedule; give a range of years")


def _why_unpriced(steps: Steps, arc: "Arc", field_mw: float) -> str:
    """Return why a step has no NPV. Leaving the step out would let a policy dodge a field that it cannot see."""
    problem = steps.problem
    unit = steps.design | {"design.capacity": arc.unit, "finance.delay_years": steps.delay(arc.tested, arc.step)}
    actual = {"resource.other_flow": problem["resource.other_flow"] + arc.before * steps.flow_per_mw}
    if steps.finite:
        actual["resource.sustainable_power"] = field_mw
    (cause,) = shared_reasons(problem, unit, actual)
    beside = f" beside {arc.before:g} MW" if arc.before else ""
    return (
        f"a unit of {arc.unit:g} MW{beside} on a field of {field_mw:.3g} MW has no NPV, so no plans can be compared: "
        f"{cause or 'it breaks a limit of the model'}. Smaller stage.unit_sizes or fewer stage.max_steps may avoid that"
    )


@dataclass
class _Solved:
    """What the solver got to. `rivals` were solved to the end; `policies` holds every plan that could be followed."""

    rivals: dict[str, list["Plan"]] = field(default_factory=dict)
    policies: list[list["Plan"]] = field(default_factory=list)
    value: float = -np.inf
    bound: float = np.inf
    stop: Stop | None = None
    notes: list[str] = field(default_factory=list)


def _solve(tree: "Tree", stakes: "Stakes", preset: Pyomo) -> _Solved:
    """The policy and its rivals in turn, until Ctrl-C."""
    from geoptima.solvers.algebraic.backend import Backend, silenced
    from geoptima.solvers.algebraic.stage import StageModel

    solved = _Solved()
    # The rivals are small, and are solved to the end so that the comparison is fair.
    to_the_end = preset.model_copy(update={"gap": 0.0, "time_limit": _RIVAL_SECONDS})
    with silenced(), stopping.caught() as ctrl_c:
        for done, (name, variant) in enumerate(_PLANS.items()):
            progress.report("Solving the policy and the simpler plans", done, len(_PLANS))
            model, backend = StageModel(tree, stakes, **variant), Backend(preset if name == "policy" else to_the_end)
            plans, value, bound = model.solve(backend)
            solved.notes += backend.notes
            if name == "policy":
                solved.value, solved.bound, solved.stop = value, bound, backend.stop
                solved.policies[:0] = [plans] if plans else []
            elif plans:
                solved.policies += [] if variant.get("foresight") else [plans]
                solved.rivals |= {} if backend.stop else {name: plans}
            if backend.stop is Stop.INTERRUPTED:
                raise KeyboardInterrupt
    if ctrl_c.pressed:
        solved.stop = Stop.INTERRUPTED
    if missing := [name for name in _PLANS if name not in ("policy", *solved.rivals)]:
        solved.notes.append(
            "The solver did not finish these simpler plans, so they have no numbers: "
            f"{', '.join(_RIVALS_IN_WORDS[name] for name in missing)}."
        )
    return solved


def stage(problem: Source, *, solver: SolverChoice = None, seed: int = 0) -> StageResult:
    """Find the best policy for building in steps, as the problem's `stage:` section describes them."""
    from geoptima.solvers.algebraic.stage import Plan, Stakes, Tree

    problem = load(problem)
    _check(problem)
    preset = load_pyomo_preset(solver, "stage")
    sizes, chances = scenarios_of(problem, seed)
    steps, units, unit_priced, remarks = _units(
        problem, float(sizes[np.searchsorted(chances.cumsum(), 0.5 - 1e-9)]), seed
    )
    remarks += unused_inputs(problem, unit_priced)
    if steps.success < 1 and SUCCESS not in problem.given:
        remarks.append(
            f"We assumed a {steps.success * 100:g} % chance that exploration finds a usable field. Give {SUCCESS}."
        )
    if sizes[-1] > steps.largest_field:
        remarks.append(
            f"Your limit on the field's flow (resource.max_flow) caps every scenario at {steps.largest_field:.3g} MW."
        )
    sizes = np.minimum(sizes, steps.largest_field)
    tree = Tree(sizes, chances, units, problem["stage.max_steps"], problem["stage.reach"], steps.test_size)
    arcs, weight, share = tree.arcs(), problem["stage.cvar_weight"], problem["stage.cvar_share"]
    scenario, tested, step, before, unit = np.array(arcs, dtype=float).T
    values = steps.value(tested, step, before, unit, sizes[scenario.astype(int)])
    if len(unpriced := np.flatnonzero(~np.isfinite(values))):
        arc = arcs[unpriced[0]]
        raise problem.document.error("stage", _why_unpriced(steps, arc, float(sizes[arc.scenario])))
    worth = dict(zip(arcs, values.tolist(), strict=True))
    stakes = Stakes(worth, steps.exploration_value, steps.test_value, weight, share, steps.success, steps.dry_value)
    # A failed exploration is one more outcome, ahead of the tree's: a field of no size, on which nothing is built.
    dry = int(steps.success < 1)
    fields, odds = np.append([0.0] * dry, sizes), np.append([1 - steps.success] * dry, chances * steps.success)

    def npv_in_all(plans: list["Plan"], *, foresight: bool = False) -> Array:
        lost = steps.dry_value if plans[0].explored and not foresight else 0.0
        return np.append([lost] * dry, npv_of(steps, plans, sizes))

    def objective(npv: Array) -> float:
        return float((1 - weight) * odds @ npv + weight * tail_mean(npv, share, odds))

    solved = _solve(tree, stakes, preset)
    if not solved.policies:
        raise (solved.stop or Stop.SOLVER).unanswered("plan")
    with stopping.held():
        # A single step is a policy too, and so is walking away, which matters if the solver was stopped early.
        policies = [*solved.policies, [Plan(False, False, ())] * len(sizes)]
        found = solved.rivals | {"policy": max(policies, key=lambda plans: objective(npv_in_all(plans)))}
        npv = {name: npv_in_all(plans, foresight="foresight" in _PLANS[name]) for name, plans in found.items()}
        built = {name: np.array([0.0] * dry + [sum(plan.units) for plan in plans]) for name, plans in found.items()}
        table = pd.DataFrame(
            {
                "plan": name,
                "first_step_mw": max(sum(plan.units[:1]) for plan in found[name]),
                "expected_capacity_mw": odds @ built[name],
                "expected_npv": odds @ npv[name],
                "downside_npv": float(tail_mean(npv[name], share, odds)),
                "chance_of_loss": odds @ (npv[name] < 0),
                "chance_of_overbuilding": odds @ (built[name] > fields + 1e-9),
                "objective": objective(npv[name]),
            }
            if name in found
            else {"plan": name}
            for name in _SHOWN
        )
        value, stages = objective(npv["policy"]), decision_tree(tree, steps, found["policy"], npv["policy"][dry:])
        # Where walking away is best the objective is zero, and only an absolute gap means anything.
        gap = (
            None if solved.bound == np.inf else 0.0 if solved.bound - value < 1 else relative_gap(-value, -solved.bound)
        )
        proven = gap is not None and gap <= preset.gap
        stop = stopping.reported(solved.stop, proven=proven)
        outcomes: dict[str, Any] = {"field_mw": fields, "probability": odds}
        for name in _SHOWN:
            outcomes |= {f"{name}_mw": built.get(name, np.nan), f"{name}_npv": npv.get(name, np.nan)}
        remarks += unit_caveats.of_policy(unit_priced.problem, steps, found["policy"], sizes)
        return StageResult(
            problem=problem,
            status="optimal" if proven and not stop else "feasible",
            stopped=stop,
            seed=seed,
            warnings=warnings_of(problem, remarks, _held(problem, units, found["policy"]), solved.notes, stop=stop),
            options={"solver": settings_of(preset)},
            policy=list(in_words(stages)),
            stages=stages,
            plans=table,
            scenarios=pd.DataFrame(outcomes),
            design={key: value for key, value in unit_priced.design.items() if key not in ("capacity_mw", "flow_kg_s")},
            _unit=unit_priced,
            objective_value=value,
            bound=None if gap is None else max(solved.bound, value),
            gap=gap,
            value_of_perfect_information=float(odds @ (npv.get("perfect_information", np.nan) - npv["policy"])),
            _extra={
                "formulation_objective": solved.value,
                "exploration_cost": steps.exploration_cost,
                "exploration_success": steps.success,
                "test_cost": steps.test_cost,
                "test_size_mw": steps.test_size,
            },
        )
