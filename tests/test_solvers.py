import json
import signal
import sqlite3
from contextlib import closing

import numpy as np
import optuna
import pytest

import geoptima
from geoptima.inputs.metrics import EGS_ONLY, NETWORK_ONLY, metrics_of
from geoptima.solvers import progress
from geoptima.solvers.presets import load_preset
from geoptima.solvers.registry import solve
from geoptima.solvers.search import Search
from support import PROBLEMS, SMALL, cli, every_design, example, format1_example, spawn, wait_for
from tools.variations import variation

pytestmark = pytest.mark.usefixtures("without_idle_check")

OBJECTIVES = ["minimize lcoe", "maximize npv"]
MEDIUM = {"design.capacity.step": 1, "design.plant_life.step": 5}


def test_exhaustive_is_the_least_of_every_design_and_explains_it():
    problem = example("plant_size", SMALL, {"resource.temperature": 195, "constraints": ["capex <= 250 MUSD"]})
    table, result = every_design(problem), geoptima.optimize(problem)
    table = table[table["capex"] <= 250e6]
    assert (result.status, result.gap, result.bound) == ("optimal", 0, pytest.approx(table["lcoe_per_mwh"].min()))
    least = {"dry_steam": np.nan} | table.groupby("cycle")["lcoe_per_mwh"].min().to_dict()
    assert result.alternatives.set_index("cycle")["lcoe_per_mwh"].to_dict() == pytest.approx(least, nan_ok=True)
    near = table[table["lcoe_per_mwh"] <= 1.01 * result.bound]
    for row in result.flatness.itertuples():
        assert (row.low, row.high) == (near[row.decision].min(), near[row.decision].max())
    assert any("capex <= 250 MUSD" in text for text in result.limits)
    assert any("top of its range (33 years)" in text for text in result.limits)


@pytest.mark.parametrize("solver", ["exhaustive", "scipy", "optuna"])
def test_among_equals_the_smallest_wins(solver):
    result = geoptima.optimize(example("plant_size", SMALL, {"objective": "minimize capex"}), solver=solver)
    assert [result.design[key] for key in ("capacity_mw", "makeup_years", "plant_life_years")] == [10, 0, 18]


@pytest.mark.parametrize("name", [name for name in metrics_of("power") if name not in EGS_ONLY])
def test_any_metric_can_be_the_objective_or_a_constraint(name):
    base = example("plant_size", SMALL, {"costs.model": "statistical", "constraints": [], "resource.finite": True})
    if name in NETWORK_ONLY:
        base = geoptima.load(base, {"network.demand": "900 GWh/year", "finance.heat_price": 30})
    values = every_design(base)[metrics_of("power")[name].key]
    values = values[np.isfinite(values)]
    assert geoptima.optimize(geoptima.load(base, {"objective": f"maximize {name}"})).objective_value == pytest.approx(
        values.max()
    )
    bound = f"{values.median() * 100:.14e} %" if metrics_of("power")[name].unit == "%" else f"{values.median():.14e}"
    limited = geoptima.optimize(geoptima.load(base, {"constraints": [f"{name} <= {bound}"]}))
    assert limited.metrics[values.name] <= values.median() + 1e-9 * abs(values.median())


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))])
def test_heuristics_come_near_exhaustive(seed, objective):
    problem = example("plant_size", MEDIUM, variation(seed), {"objective": objective})
    best = geoptima.optimize(problem).objective_value
    for solver, tolerance in (("scipy", 1e-3), ({"solver": "optuna", "trials": 50}, 5e-3)):
        result = geoptima.optimize(problem, solver=solver, seed=seed)
        assert result.objective_value == pytest.approx(best, rel=tolerance)
        assert (result.status, result.bound) == ("feasible", None)


@pytest.mark.parametrize(
    "solver",
    [{"solver": "scipy", "generations": 2, "polish": False}, {"solver": "optuna", "trials": 50, "polish": False}],
)
def test_the_same_seed_prices_the_same_designs(solver):
    def trail(seed):
        search = Search(example("plant_size"), seed)
        solve(search, load_preset(solver))
        return search.best, np.concatenate(search.profiles).tolist()

    assert trail(1) == trail(1) != trail(2)


@pytest.mark.parametrize("solver", ["scipy", "optuna"])
def test_heuristics_on_heat(solver):
    problem = example("heat_doublet", {"design.plant_life": 30})
    assert geoptima.optimize(problem, solver=solver).objective_value == pytest.approx(
        geoptima.optimize(problem).objective_value, rel=1e-3
    )


@pytest.mark.slow
def test_a_large_grid_goes_to_scipy():
    result = geoptima.optimize(example("plant_size", {"design.capacity.step": 0.0025}))
    assert result.solver == "scipy"
    assert result.objective_value <= geoptima.optimize(example("plant_size", MEDIUM)).objective_value


@pytest.mark.parametrize("solver", ["exhaustive", "scipy", "pyomo"])
def test_an_impossible_problem_exits_3_with_the_nearest_value(solver):
    least = every_design(example("plant_size", SMALL, {"design.capacity": 5}))["capex"].min()
    result = cli(
        "optimize",
        PROBLEMS / "plant_size.yaml",
        "--set",
        "constraints=[capex <= 10 MUSD]",
        "--solver",
        solver,
        "--json",
    )
    assert (result.exit_code, json.loads(result.stdout)["status"]) == (3, "infeasible")
    assert "capex <= 10 MUSD cannot be met" in result.stderr
    assert f"{least / 1e6:.4g} MUSD" in result.stderr


def test_constraints_that_clash_and_resources_that_are_too_cold():
    with pytest.raises(geoptima.InfeasibleError, match="not all together"):
        geoptima.optimize(example("plant_size", SMALL, {"constraints": ["capex <= 200 MUSD", "capacity >= 100 MW"]}))
    with pytest.raises(geoptima.InfeasibleError, match=r"55 °C does not boil.*ORC: .* take all of its output"):
        geoptima.optimize(example("plant_size", SMALL, {"resource.temperature": 55}))
    with pytest.raises(geoptima.InfeasibleError, match="75 °C is below the ORC range, which ends at 100 °C"):
        geoptima.optimize(format1_example("plant_size", SMALL, {"resource.temperature": 75}))


@pytest.mark.parametrize("solver", ["exhaustive", "scipy", "optuna", "pyomo"])
def test_ctrl_c_keeps_the_best_so_far(solver):
    with progress.listening(lambda *_: signal.raise_signal(signal.SIGINT)):
        result = geoptima.optimize(example("plant_size"), solver=solver)
    assert (result.status, result.bound) == ("feasible", None)
    assert "Ctrl-C" in result.warnings[0]
    assert (result.save() / "report.html").exists()


def finished_trials(path):
    try:
        with closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as database:
            return database.execute("select count(*) from trials where state = 'COMPLETE'").fetchone()[0]
    except sqlite3.Error:
        return 0


@pytest.mark.slow
def test_an_optuna_study_survives_a_kill_and_is_shared(tmp_path):
    (tmp_path / "few.yaml").write_text("solver: optuna\ntrials: 80\n")
    command = ("optimize", PROBLEMS / "sanyal_base.yaml", "--solver", "few.yaml", "--storage", "study.db", "--json")
    with spawn(*command) as doomed:
        wait_for(lambda: finished_trials("study.db") >= 5)
        doomed.kill()
    answers = [json.loads(process.communicate()[0]) for process in [spawn(*command), spawn(*command)]]
    assert all(answer["trials_resumed"] >= 5 and answer["design"]["capacity_mw"] == 145.5 for answer in answers)
    assert 80 <= finished_trials("study.db") <= 84
    study = optuna.load_study(study_name=answers[0]["study_name"], storage="sqlite:///study.db")
    assert study.best_params == {"capacity_mw": 145.5, "makeup_years": 21}
    changed = geoptima.optimize(
        example("sanyal_base", {"resource.decline": 0.03}), solver={"solver": "optuna", "trials": 2}, storage="study.db"
    )
    assert changed.to_dict()["trials_resumed"] == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"solver": "scipi"}, "did you mean 'scipy'"),
        ({"solver": {"solver": "scipy", "populaton": 9}}, "nearest valid key is 'population'"),
        ({"solver": "scipy", "storage": "x.db"}, "add --solver optuna"),
        ({"storage": "no/such/folder/x.db"}, "cannot open"),
        ({"solver": "nsga2"}, "finds Pareto fronts"),
    ],
)
def test_bad_solver_choices(options, cause):
    with pytest.raises(geoptima.InputError, match=cause):
        geoptima.optimize(example("sanyal_base"), **options)
