"""Ctrl-C, time limits and failing storage keep the best answer, say so, and are never called infeasible."""

import json
import logging
import os
import socket
import sqlite3
import subprocess
import sys
import threading
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import highspy
import optuna
import pyscipopt
import pytest
import sqlalchemy
from pyomo.contrib.solver.solvers.scip.scip_direct import ScipDirect

import geoptima
from geoptima.cli import showing
from geoptima.errors import StoppedError
from geoptima.solvers import progress, stopping
from geoptima.solvers.optuna_solver import Parameters
from geoptima.studies.common import out_of_sample
from geoptima.studies.optimize import explain
from run_support import FIELD, FORMAT_1_RUNS, at_progress, ctrl_c, prospects
from support import PROBLEMS, cli, wait_for

NO_TIME = {"solver": "pyomo", "time_limit": 0}
SANYAL = PROBLEMS / "sanyal_base.yaml"
SCHEDULE = {"design.capacity": [50, 90], "design.cycle": "double_flash"}
STEPS = {"stage.scenarios": 6, "stage.max_steps": 3}
BUDGETS = {"budget": "1500 MUSD", "yearly_budget": "250 MUSD"}


def load(name, overrides=None):
    return geoptima.load(PROBLEMS / f"{name}.yaml", overrides or {})


@pytest.fixture
def inside_highs(monkeypatch):
    """Press Ctrl-C from within HiGHS, at the first solution of a MILP. Lists the solves that start after it."""
    run, later = highspy.Highs.run, []

    def arm(skip=0):
        milps, pressed = [], []

        def press(_):
            if not pressed:
                pressed.append(True)
                ctrl_c()

        def running(highs):
            later.extend(pressed)
            if highspy.HighsVarType.kInteger in highs.getLp().integrality_:
                milps.append(highs)
                if len(milps) > skip:
                    highs.cbMipImprovingSolution += press
            return run(highs)

        monkeypatch.setattr(highspy.Highs, "run", running)
        return later

    return arm


def assert_stopped(result, why="interrupted"):
    words = {"interrupted": "Ctrl-C", "time_limit": "time limit", "solver": "internal limit", "storage": "stored"}[why]
    assert (result.status, result.to_dict()["stopped"], words in result.warnings[0]) == ("feasible", why, True)
    assert "the best so far follows" in result._repr_html_()


@pytest.mark.parametrize(
    "study",
    [
        lambda: geoptima.optimize(FIELD, solver="pyomo"),
        lambda: geoptima.optimize(FIELD, solver={"solver": "pyomo", "backend": "appsi_highs"}),
        lambda: geoptima.optimize(load("drilling_plan", SCHEDULE)),
        lambda: geoptima.pareto(FIELD, solver="pyomo"),
        lambda: geoptima.formulate(FIELD).solve(),
        lambda: geoptima.portfolio(FIELD, prospects(30), **BUDGETS),
        lambda: geoptima.portfolio(FIELD, prospects(30), targets={6: "300 MW"}),
    ],
    ids=["optimize", "appsi", "schedule", "pareto", "formulate", "budgets", "targets"],
)
def test_ctrl_c_inside_highs_keeps_its_solution_and_ends_the_run(study, inside_highs):
    later = inside_highs()
    assert_stopped(study())
    assert later == []


def test_an_interrupted_portfolio_is_saved_within_its_budgets_and_its_bound(inside_highs):
    best = geoptima.portfolio(FIELD, prospects(12), **BUDGETS)
    prospects(12).to_csv("sites.csv", index=False)
    inside_highs()
    done = cli("portfolio", FIELD, "sites.csv", "--budget", "1500 MUSD", "--yearly-budget", "250 MUSD", "--out", "run")
    data = json.loads(Path("run/result.json").read_text())
    assert (done.exit_code, data["stopped"], "Interrupted by Ctrl-C" in done.stdout) == (0, "interrupted", True)
    assert 0 < data["objective_value"] <= best.bound and (data["bound"] or best.bound) >= best.objective_value
    assert data["metrics"]["capex"] <= 1500e6 and max(year["spending"] for year in data["years"]) <= 250e6
    assert data["budget_value"] is None and "better use of the budget" not in done.stdout


@pytest.mark.parametrize("solve", range(4))
def test_an_interrupted_stage_gives_no_number_for_a_plan_that_it_did_not_finish(solve, inside_highs):
    best = geoptima.stage(load("stage_steps", STEPS))
    later = inside_highs(skip=solve)
    result = geoptima.stage(load("stage_steps", STEPS))
    assert_stopped(result)
    assert later == [] and 0 <= result.objective_value <= best.bound
    finished = ["single_blind", "single_after_test"][:solve]
    rivals, true = (one.plans.set_index("plan")["objective"].drop("policy") for one in (result, best))
    assert rivals.dropna().to_dict() == true[finished].to_dict()
    assert result.to_dict()["value_of_perfect_information"] is None
    text = (result.save(xlsx=True) / "report.html").read_text(encoding="utf-8")
    assert "steps do not pay" not in text and "Do not develop" not in text and "survey is worth" not in text


class PressCtrlC(pyscipopt.Eventhdlr):
    def eventinit(self):
        self.model.catchEvent(pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND, self)
        self.pressed = False

    def eventexec(self, _):
        if not self.pressed:
            self.pressed = True
            ctrl_c()


def with_scip(patch, act):
    """Act on SCIP's model, once Pyomo has made it."""
    create = ScipDirect._create_solver_model

    def creating(*arguments):
        made = create(*arguments)
        act(made[0])
        return made

    patch(ScipDirect, "_create_solver_model", creating)


def test_ctrl_c_just_before_scip_starts_still_stops_it(monkeypatch):
    models = []
    with_scip(monkeypatch.setattr, lambda model: (models.append(model), ctrl_c()))
    assert_stopped(geoptima.optimize(SANYAL, solver="pyomo"))
    assert [model.getNTotalNodes() for model in models] == [0]


@pytest.mark.slow
def test_ctrl_c_inside_scip_leaves_the_json_clean():
    script = (
        "import signal, test_stopping as t; from geoptima.cli.main import main; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); "
        "t.with_scip(setattr, lambda model: model.includeEventhdlr(t.PressCtrlC(), 'press', '')); main()"
    )
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    here = Path(__file__).parent
    environment["PYTHONPATH"] = os.pathsep.join([str(here), str(here.parent), os.environ.get("PYTHONPATH", "")])
    command = [sys.executable, "-c", script, "optimize", SANYAL, "--solver", "pyomo", "--json"]
    data = json.loads(subprocess.run(command, capture_output=True, env=environment, check=True).stdout)
    assert (data["status"], data["stopped"]) == ("feasible", "interrupted") and data["formulation_objective"] > 0


@pytest.mark.parametrize("solver", ["exhaustive", "scipy", "optuna", "pyomo"])
def test_ctrl_c_between_steps_claims_no_optimum(solver):
    with at_progress(""):
        result = geoptima.optimize(FIELD, solver=solver)
    assert_stopped(result)
    assert result.limits == []


@pytest.mark.parametrize("solver", ["exhaustive", "nsga2", "pyomo"])
def test_ctrl_c_keeps_the_front_so_far(solver):
    with at_progress(""):
        assert_stopped(geoptima.pareto(FIELD, solver=solver))


@pytest.mark.parametrize("solver", ["exhaustive", "scipy", "optuna"])
def test_ctrl_c_before_any_feasible_design_is_not_infeasible(solver):
    with at_progress(""):
        done = cli("optimize", FIELD, "--solver", solver, "--set", "constraints=[capex <= 1 MUSD]")
    assert (done.exit_code, done.stderr.splitlines()[-1]) == (130, "Stopped by Ctrl-C before there was an answer.")


@pytest.mark.parametrize("fate", ["swallowed", "turned into an error"])
def test_a_library_cannot_lose_ctrl_c(fate):
    with stopping.caught() as heard:
        with suppress(KeyboardInterrupt):
            ctrl_c()
        if fate == "swallowed":
            progress.report("Next step", 0, 1)
            pytest.fail("the run went on")
        raise ImportError
    assert heard.pressed


def test_ctrl_c_after_the_search_does_not_cost_the_answer(monkeypatch):
    whole, flatness = geoptima.optimize(FIELD).to_dict(), explain.flatness
    monkeypatch.setattr(explain, "flatness", lambda search: (ctrl_c(), flatness(search))[1])
    assert geoptima.optimize(FIELD).to_dict() == whole
    monkeypatch.setattr(explain, "flatness", lambda _: (ctrl_c(), ctrl_c()))
    assert cli("optimize", FIELD).exit_code == 130


@pytest.mark.parametrize(
    "study", [geoptima.optimize, lambda one: geoptima.pareto(one, ["minimize capex", "maximize p10(npv)"])]
)
def test_ctrl_c_in_the_check_on_fresh_samples_keeps_the_design(study, monkeypatch):
    monkeypatch.setattr(out_of_sample, "compare", lambda *_: ctrl_c())
    result = study(load("robust_design", {"design.capacity": [30, 50], "design.makeup_years": 21}))
    assert result.risk_check.empty and "ended the check on fresh samples" in result.warnings[0]


@pytest.mark.parametrize(
    "study",
    [
        lambda: geoptima.optimize(load("plant_size"), solver=NO_TIME),
        lambda: geoptima.optimize(SANYAL, solver=NO_TIME),
        lambda: geoptima.optimize(load("drilling_plan", SCHEDULE), solver=NO_TIME),
        lambda: geoptima.pareto(FIELD, solver=NO_TIME),
        lambda: geoptima.portfolio(FIELD, prospects(12), **BUDGETS, solver=NO_TIME),
        lambda: geoptima.stage(load("stage_steps", STEPS), solver=NO_TIME),
    ],
    ids=["power", "sanyal", "schedule", "pareto", "portfolio", "stage"],
)
def test_a_time_limit_is_said_beside_the_best_so_far(study):
    assert_stopped(study(), "time_limit")


NARROW = {"constraints": ["capacity >= 51 MW", "capacity <= 52 MW"]}  # between the sizes of a first look


@pytest.mark.parametrize(
    "study",
    [
        lambda: geoptima.optimize(load("plant_size", NARROW), solver=NO_TIME),
        lambda: geoptima.pareto(load("plant_size", NARROW), solver=NO_TIME),
        lambda: geoptima.optimize(
            load("drilling_plan", SCHEDULE | {"constraints": ["npv >= 900 MUSD"]}), solver=NO_TIME
        ),
        lambda: geoptima.formulate(FIELD).solve(NO_TIME),
    ],
    ids=["optimize", "pareto", "schedule", "formulate"],
)
def test_a_time_limit_before_any_solution_is_not_infeasible(study, monkeypatch):
    monkeypatch.setattr("geoptima.solvers.algebraic.solve.polish", lambda _: None)
    with pytest.raises(StoppedError, match=r"time limit .* raise time_limit"):
        study()


@pytest.mark.parametrize("limit", ["time_limit: 0", "options: {time_limit: 1.0e-9}"])
def test_the_command_says_stopped_when_time_ends_before_any_solution(limit):
    prospects(12).to_csv("sites.csv", index=False)
    Path("brief.yaml").write_text(f"solver: pyomo\n{limit}\n")
    done = cli("portfolio", FIELD, "sites.csv", "--target", "6=100 MW", "--solver", "brief.yaml", "--json")
    data = json.loads(done.stdout)
    assert (done.exit_code, data["status"], data["stopped"]) == (1, "stopped", "time_limit")
    assert "feasible" not in done.stderr


def test_a_limit_among_the_solvers_own_options_is_said():
    solver = {"solver": "pyomo", "gap": 0, "options": {"mip_max_improving_sols": 1}}
    assert_stopped(geoptima.portfolio(FIELD, prospects(30), **BUDGETS, solver=solver), "solver")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"mip_rel_gapp": 0.1}, "no option 'mip_rel_gapp', so it is not used; did you mean 'mip_rel_gap'"),
        ({"presolve": "sometimes"}, "does not take 'sometimes'"),
        ({"mip_rel_gap": -1}, "does not take '-1'"),
        ({"mip_rel_gap": [1]}, "does not take a list"),
    ],
)
def test_an_option_that_highs_drops_is_said(options, said):
    solver = {"solver": "pyomo", "options": {"time_limit": 500, "mip_detect_symmetry": False} | options}
    results = [geoptima.optimize(FIELD, solver=solver), geoptima.portfolio(FIELD, prospects(2), solver=solver)]
    if "mip_rel_gapp" in options:
        results += [geoptima.stage(load("stage_steps", STEPS), solver=solver), geoptima.formulate(FIELD).solve(solver)]
        results += [geoptima.pareto(FIELD, solver=solver | {"points": 2})]
    for result in results:
        assert [said in text for text in result.warnings if "HiGHS" in text] == [True]


def test_storage_with_a_free_schedule_is_said():
    result = geoptima.optimize(load("drilling_plan", SCHEDULE), storage="s.db")
    assert "--storage is not used" in result.warnings[-1] and not Path("s.db").exists()


def stored(result):
    return optuna.load_study(study_name=result.to_dict()["study_name"], storage="sqlite:///s.db")


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("released", [False, True])
def test_a_converted_grid_keeps_its_top_value_and_its_stored_study(released):
    if released:
        with closing(sqlite3.connect("s.db")) as database:
            database.executescript((FORMAT_1_RUNS / "converted_grid.sql").read_text())
    problem = FORMAT_1_RUNS / "converted_grid.yaml"
    result = geoptima.optimize(problem, solver={"solver": "optuna", "trials": 9, "startup_trials": 3}, storage="s.db")
    assert result.design == geoptima.optimize(problem).design and result.to_dict()["trials_resumed"] == 6 * released
    assert stored(result).best_params["flow_kg_s"] == pytest.approx(1200 / 3.6, rel=1e-10)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("unit", ["t/h", "klb/hr", "kg/s"])
@pytest.mark.parametrize(("low", "high", "step"), [(400, 1200, 200), (10, 9000, 0.7), (100.1, 100.7, 0.1)])
def test_optuna_holds_every_value_of_a_grid(unit, low, high, step):
    flow = {"min": f"{low} {unit}", "max": f"{high} {unit}", "step": f"{step} {unit}"}
    space = geoptima.load(FORMAT_1_RUNS / "converted_grid.yaml", {"design.flow": flow, "design.plant_life": 30}).space
    parameters = Parameters(space)
    for at in (0, space.shape[0] // 3, space.shape[0] - 1):
        index = [at] + [0] * (len(space.shape) - 1)
        trial = optuna.trial.create_trial(
            params=parameters.params(index), distributions=parameters.distributions, value=0
        )
        assert parameters.index(trial.params) == index


def test_a_full_storage_gives_one_warning_and_the_best_so_far_and_resumes():
    def fill(connection, *_):
        connection.execute("pragma max_page_count = 1")  # it cannot shrink, so it may no longer grow

    solver, pool = {"solver": "optuna", "trials": 400, "startup_trials": 400}, sqlalchemy.pool.Pool
    try:
        with at_progress("Optuna", lambda: sqlalchemy.event.listen(pool, "checkout", fill), done=2):
            result = geoptima.optimize(SANYAL, solver=solver, storage="s.db")
    finally:
        sqlalchemy.event.remove(pool, "checkout", fill)
    assert_stopped(result, "storage")
    assert sum("disk is full" in text for text in result.warnings) == 1
    assert result.design == geoptima.optimize(SANYAL).design
    again = geoptima.optimize(SANYAL, solver=solver | {"trials": 1}, storage="s.db")
    assert again.to_dict()["trials_resumed"] == result.to_dict()["trials"] >= 2


def test_ctrl_c_in_a_trial_leaves_none_running(monkeypatch):
    tell = optuna.Study.tell
    monkeypatch.setattr(optuna.Study, "tell", lambda *arguments: (ctrl_c(), tell(*arguments)))
    result = geoptima.optimize(SANYAL, storage="s.db")
    assert_stopped(result)
    assert [trial.state.name for trial in stored(result).trials] == ["COMPLETE"]


def test_a_study_runs_outside_the_main_thread():
    results = []
    thread = threading.Thread(target=lambda: results.append(geoptima.optimize(FIELD, solver="pyomo")))
    thread.start()
    thread.join()
    assert [(result.status, result.stopped) for result in results] == [("optimal", None)]


def test_a_long_solve_is_not_silent(monkeypatch):
    def slow(highs):
        said = Path("log").stat().st_size
        wait_for(lambda: "Choosing the sites: " in Path("log").read_text()[said:])
        return run(highs)

    run = highspy.Highs.run
    monkeypatch.setattr(showing, "_SILENCE_SECONDS", 0.02)
    monkeypatch.setattr(highspy.Highs, "run", slow)
    with Path("log").open("w") as log, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", log)
        with showing.showing_progress():
            geoptima.portfolio(FIELD, prospects(2))
    assert "s so far; Ctrl-C stops it." in Path("log").read_text()


@pytest.fixture
def dask():
    """A scheduler on loopback, and a way to start workers for it."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:

        def start(*command, before="pass"):
            common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            script = f"import sys; {before}; from dask.__main__ import main; main()"
            process = subprocess.Popen([sys.executable, "-c", script, *command, *common], stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        def listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        scheduler = start("scheduler", "--port", str(port), before="sys.modules['geoptima'] = None")
        wait_for(listening)
        yield address, scheduler, lambda before="pass": start("worker", address, "--no-nanny", before=before)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("then", "error"),
    [
        ("pass", None),
        ("sys.modules['geoptima'] = None", "worker cannot run geoptima"),
        ("import geoptima.studies.compute.workers as w; w.build = lambda: '0.0'", "worker has geoptima 0.0; install"),
        (None, "the cluster failed"),
    ],
    ids=["a worker comes", "without geoptima", "with other code", "the scheduler dies"],
)
def test_a_cluster_without_a_usable_worker_is_said(dask, then, error):
    (address, scheduler, start_worker), said = dask, []

    class Helper(logging.Handler):
        def emit(self, record):
            if not said:
                start_worker(then) if then else scheduler.kill()
            said.append(record.getMessage())

    vary, helper = {"finance.price": [80, 90]}, Helper()
    progress.log.addHandler(helper)
    try:
        with pytest.raises(geoptima.GeoptimaError, match=error) if error else ExitStack():
            points = geoptima.sweep(FIELD, vary, compute=geoptima.Compute(scheduler=address)).points
            assert points.equals(geoptima.sweep(FIELD, vary).points)
    finally:
        progress.log.removeHandler(helper)
    assert "no worker" in said[0] and f"dask worker {address}" in said[0]
