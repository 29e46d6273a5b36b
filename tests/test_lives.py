"""Sharing the years among lives changes no number."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoptima
from geoptima.inputs.metrics import NETWORK_ONLY, metrics_of
from geoptima.inputs.space import LIFE
from geoptima.models import evaluator
from geoptima.models.evaluator import evaluate, over_lives, shares_years
from geoptima.solvers import exhaustive, fronts
from geoptima.solvers.presets import Exhaustive
from geoptima.solvers.search import Search
from support import PROFITABLE, SMALL, example, format1_example

BY_ITERATION = {"irr", "project_irr", "payback", "breakeven_price"}
EGS = {"design.capacity": [40, 80], "design.flow_per_well": [60, 110], "design.well_depth": 2800}
FIELD = {"design.capacity": [8, 45, 150], "design.cycle": ["double_flash", "dry_steam"]}
LEVIED = {"costs.carbon_price": 40, "resource.gas_content": 0.01, "site.max_wells_per_year": 1}
PROBLEMS = {
    "format 1": lambda: format1_example("plant_size", {"costs.decommissioning": 0.05}),
    "format 1, cooling": lambda: format1_example("plant_size", LEVIED, {"resource.drawdown": 0.6}),
    "format 3": lambda: example("plant_size", FIELD),
    "format 3, heat runs out": lambda: example("plant_size", FIELD, {"resource.drawdown": 0.1}),
    "format 3, steam runs out": lambda: example("plant_size", FIELD, {"resource.type": "vapour", "resource.area": 3}),
    "egs": lambda: example("egs", EGS),
    "doublet": lambda: example("heat_doublet"),
    "network": lambda: example("district_heat", {"plant.own_boiler": False, "design.doublets": 1}),
    "heat series": lambda: example("heat_series", {"production.sizing": "first_year"}),
    "sanyal": lambda: example("sanyal_base", {"finance.price": 70, "costs.overhaul": 0.1}),
}
LOAN = {"equity_share": st.sampled_from([0.0, 0.3, 1.0]), "loan_years": st.integers(3, 30)}
LOSSES = st.sampled_from([(False, False), (True, False), (True, False), (False, True)])
TERMS = st.fixed_dictionaries(
    LOAN
    | {
        "price": st.sampled_from([35.0, 70.0, 140.0]),
        "tax_rate": st.sampled_from([0.3, 0.0]),
        "construction_years": st.integers(0, 3),
        "equity_rate": st.sampled_from([None, 0.13]),
        "overhaul_reserve": st.booleans(),
        "depreciation": st.sampled_from(["straight_line", "declining_balance", "macrs_5"]),
        "investment_credit": st.sampled_from([0.0, 0.3]),
        "production_credit": st.sampled_from([0.0, 25.0]),
        "grant": st.sampled_from([0.0, 5e6]),
        "property_tax": st.sampled_from([0.0, 0.01]),
        "insurance": st.sampled_from([None, 0.004]),
        "royalty_schedule": st.sampled_from([None, (0.02, 0.02, 0.05)]),
    }
)
LIVES = st.one_of(
    st.sets(st.integers(1, 45), min_size=2, max_size=4).map(sorted),
    st.integers(1, 40).map(lambda first: list(range(first, first + 3))),
)


def on_the_grid(problem, batch, lives, names):
    shape = len(lives), len(next(iter(batch.values())))
    found = {name: np.full(shape, -1.0) for name in (*names, "excess", "ruled_out")}
    for part in over_lives(problem, batch, lives, names):
        result = part.result
        for name, values in (result.metrics | {"excess": result.excess, "ruled_out": result.ruled_out}).items():
            found[name][:, part.rows] = values[:, part.columns]
    return found


@pytest.mark.parametrize("kind", PROBLEMS)
def test_the_grid_gives_what_each_design_gives_alone(kind):
    base, valid = PROBLEMS[kind](), []
    rest = base.space.without([LIFE])
    absent = BY_ITERATION if base.values.get("network.demand") else {*BY_ITERATION, *NETWORK_ONLY}
    names = [name for name in metrics_of(base.model) if name not in absent]

    @settings(max_examples=settings().max_examples // 3)
    @given(TERMS, LOSSES, LIVES, st.integers(0, 2**16))
    def check(terms, losses, lives, seed):
        terms = terms | {"carry_losses": losses[0], "refund_losses": losses[1]}
        problem, random = (
            base.altered({f"finance.{key}": value for key, value in terms.items()}),
            np.random.default_rng(seed),
        )
        # As the points of a sweep do, rows differ in their terms too.
        first, other = random.integers(rest.size, size=2)  # neighbours often differ only in a plan without effect
        batch = rest.batch(rest.indices(np.array([first, (first + 1) % rest.size, other])))
        batch["finance.loan_rate"] = random.uniform(0.03, 0.09, 3) if seed % 2 else np.full(3, 0.06)
        grid = on_the_grid(problem, batch, np.array(lives, dtype=float), names)
        for at, column in np.ndindex(len(lives), 3):
            alone = evaluate(problem, {path: own[column] for path, own in batch.items()} | {LIFE: lives[at]}, names)
            valid.append(alone.excess[0] == 0)
            for name, value in (alone.metrics | {"excess": alone.excess, "ruled_out": alone.ruled_out * 1.0}).items():
                expected = pytest.approx(value[0], rel=1e-11, abs=1e-5 if "npv" in name else 1e-11, nan_ok=True)
                assert grid[name][at, column] == expected, name

    check()
    assert sum(valid) > 15


@pytest.mark.parametrize(
    ("name", "overrides", "metrics"),
    [
        ("plant_size", {}, BY_ITERATION),
        ("plant_size", {"finance.debt_cover": 1.5}, {"npv", "min_dscr", "debt_share", "lcoe_after_tax"}),
        ("heat_series", {"production.sizing": "peak_year"}, {"lcoe", "capex"}),
    ],
)
def test_what_depends_on_the_life_throughout_is_not_shared(name, overrides, metrics):
    problem = example(name, overrides)
    assert not any(shares_years(problem, [metric]) for metric in metrics)


@pytest.mark.parametrize(
    "goals",
    [
        {},
        {"objective": "maximize npv", "constraints": ["min_dscr >= 1.9", "wells_drilled <= 40"]},
        {"objective": "maximize capacity"},
        {"objective": "minimize lcoe", "finance.debt_cover": 1.5},
        {"constraints": ["lcoe <= 1"]},
    ],
)
def test_the_search_keeps_the_same_records_either_way(monkeypatch, goals):
    monkeypatch.setattr(evaluator, "_CHUNK_OVER_LIVES", 140)
    problem = example("plant_size", SMALL, PROFITABLE, {"design.makeup_years.step": 1}, goals)
    shared, apart = Search(problem), Search(problem)
    assert shared.judge.shares_years
    exhaustive.solve(shared, Exhaustive())
    apart.price(problem.space.indices(np.arange(problem.space.size)))
    assert shared.evaluations == apart.evaluations
    assert shared.reach == pytest.approx(apart.reach, rel=1e-12)
    assert np.concatenate(shared.profiles) == pytest.approx(np.concatenate(apart.profiles), rel=1e-11)
    for ours, theirs in zip(
        [*shared.by_cycle, shared.unconstrained], [*apart.by_cycle, apart.unconstrained], strict=True
    ):
        assert (ours.index, ours.merit) == (theirs.index, pytest.approx(theirs.merit, rel=1e-11))


@pytest.mark.parametrize(
    "goals",
    [("minimize capex", "maximize npv"), ("minimize lcoe", "maximize npv"), ("minimize capex", "maximize flow")],
)
def test_the_front_is_the_same_either_way(goals):
    problem = example("plant_size", SMALL, PROFITABLE)
    objectives = [geoptima.load(problem, {"objective": goal}).objective for goal in goals]
    shared, apart = fronts.Front(problem, objectives, 0), fronts.Front(problem, objectives, 0)
    fronts.exact(shared, Exhaustive())
    apart.offer(problem.space.indices(np.arange(problem.space.size)))
    assert shared.indices.tolist() == apart.indices.tolist()


def test_a_larger_grid_is_the_default_only_where_lives_share_their_years():
    fine = {"design.capacity.step": 0.02}
    assert exhaustive.is_quick(Search(example("plant_size", fine)))
    assert not exhaustive.is_quick(Search(example("plant_size", fine, {"objective": "maximize irr"})))


def test_a_result_survives_pickling_and_shares_nothing_with_the_next():
    problem = example("plant_size", SMALL, PROFITABLE)
    first = geoptima.optimize(problem)
    copy = pickle.loads(pickle.dumps(first))
    first.metrics["npv"] = 0.0
    second = geoptima.optimize(problem)
    assert second.metrics == copy.metrics
    assert second.tables["details"].equals(copy.tables["details"])
