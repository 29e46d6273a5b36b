"""The command line, run folders and the public API."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from ruamel.yaml import YAML

import geoptima
from geoptima.report import sheets
from geoptima.solvers.optuna_solver import study_name
from geoptima.studies.common.result import plain
from support import PROBLEMS, SMALL, cli, example, fixed, sets

OPTIMIZE = ("optimize", PROBLEMS / "plant_size.yaml", *sets(SMALL))


def test_help_imports_no_numerical_library():
    script = (
        "import sys; from geoptima.cli.main import app; app(['--help'], standalone_mode=False); "
        "print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "optimize" in done.stdout
    assert not {"numpy", "pandas", "scipy", "pydantic", "pint"} & set(done.stderr.split())


def test_json_prints_only_the_strict_result():
    done = cli(*OPTIMIZE, "--json", "--out", "run", "--set", "finance.price=0")
    data = json.loads(done.stdout, parse_constant=pytest.fail)
    assert done.stdout == Path("run/result.json").read_text()
    assert {"format", "status", "solver", "bound", "gap", "evaluations", "design", "metrics", "warnings"} <= set(data)
    assert list(data["design"]) == ["cycle", "capacity_mw", "flow_kg_s", "makeup_years", "plant_life_years"]
    assert data["metrics"]["irr"] is None and "Warning: IRR is undefined" in done.stderr


def test_the_terminal_gives_the_answer_and_why():
    text = " ".join(cli(*OPTIMIZE, "--full").stdout.split())
    for part in (
        "The design with the least LCOE is a",
        "Capital cost",
        "AGEA",
        "The best of each cycle",
        "Dry steam is ruled out: a dry steam plant needs a vapour field",
        "What limits the optimum",
        "Within 1 %",
    ):
        assert part in text
    assert "No design pays" in cli(*OPTIMIZE, "--set", "objective=maximize npv", "--set", "finance.price=20").stdout


@pytest.mark.parametrize(
    ("command", "name"), [("optimize", "heat_series"), ("risk", "risk"), ("stage", "stage_single")]
)
def test_a_run_folder_runs_again_to_the_same_answer(command, name):
    first = cli(command, PROBLEMS / f"{name}.yaml", "--json", "--seed", 7, "--out", "first")
    seed = json.loads(Path("first/run.json").read_text())["seed"]
    assert json.loads(cli(command, "first/problem.yaml", "--json", "--seed", seed).stdout) == json.loads(first.stdout)


def test_no_run_is_overwritten():
    assert len({fixed().save() for _ in range(2)}) == 2
    Path("empty").mkdir()
    assert cli(*OPTIMIZE, "--out", "empty").exit_code == 0
    before = Path("empty/result.json").read_bytes()
    again = cli(*OPTIMIZE, "--out", "empty", "--set", "finance.price=1")
    assert (again.exit_code, Path("empty/result.json").read_bytes()) == (2, before)
    assert "cannot write there" in cli(*OPTIMIZE, "--out", "empty/result.json/below").stderr


def test_a_failed_write_leaves_nothing_behind_and_still_prints_the_answer(monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(sheets, "write_csv", full)
    done = cli(*OPTIMIZE, "--out", "run")
    assert (done.exit_code, "No space left" in done.stderr, "least LCOE is a" in done.stdout) == (2, True, True)
    assert list(Path().iterdir()) == []


def test_evaluate_needs_fixed_decisions_and_flags_a_broken_constraint():
    assert "--set design.capacity=" in cli("evaluate", PROBLEMS / "plant_size.yaml").stderr
    done = cli("evaluate", PROBLEMS / "one_design.yaml", "--set", "constraints=capex <= 1 MUSD", "--json")
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (3, "infeasible")


def test_init_copies_an_example_with_its_table_and_overwrites_nothing():
    assert "geoptima screen prospects.yaml prospects.csv" in cli("init", "prospects").stdout
    assert {path.name for path in Path().iterdir()} == {"prospects.yaml", "prospects.csv"}
    Path("prospects.yaml").write_text("mine")
    assert (cli("init", "prospects").exit_code, Path("prospects.yaml").read_text()) == (2, "mine")
    assert "did you mean 'risk'" in cli("init", "rsk").stderr


def test_users_text_stays_text_in_csv_workbook_and_terminal():
    names = ["=1+1", "<script>alert(1)</script>", "{=1+1}", "@SUM(A1)", "[bold]Cañón\x1b[2J"]
    pd.DataFrame({"=name": names, "temperature": 220}).to_csv("sites.csv", index=False)
    done = cli("screen", PROBLEMS / "prospects.yaml", "sites.csv", "--xlsx", "--out", "run", "--set", "name==cmd")
    assert pd.read_csv("run/sites.csv")["'=name"].tolist() == ["'=1+1", *names[1:3], "'@SUM(A1)", names[4]]
    book = openpyxl.load_workbook("run/tables.xlsx")
    assert [cell.value for cell in book["sites"]["B"]][:5] == ["=name", *names[:4]]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert "[bold]Cañón" in done.stdout and "\x1b" not in done.stdout
    assert "<script>alert" not in Path("run/report.html").read_text(encoding="utf-8")


def test_a_notebook_shows_tables_and_offers_figures():
    result = geoptima.optimize(example("plant_size", SMALL, {"name": "<b>x"}))
    assert "<table" in result._repr_html_() and "&lt;b&gt;x" in result._repr_html_()
    assert result.figures()["The owners' cash flow"].layout.yaxis.title.text == "Nominal money [MUSD]"


def test_the_public_api_is_what_the_manual_lists():
    manual = (PROBLEMS.parent / "docs" / "api.md").read_text(encoding="utf-8")
    for name in geoptima.__all__:
        assert f"`{name}" in manual
        member = getattr(geoptima, name)
        if inspect.isfunction(member):
            (line,) = [line for line in manual.splitlines() if line.startswith(f"| `{name}(")]
            assert all(argument in line for argument in inspect.signature(member).parameters)


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("robust_design", "bc36037362e9"),
        ("heat_series", "671e4b1960ed"),
        ("sanyal_base", "473ee0c8e19b"),
        ("stage_steps", "198fe5c20a7a"),
    ],
)
def test_what_format_1_stored_still_opens_whole(name, digest):
    def holds(now, stored):
        return all(holds(now[key], stored[key]) for key in stored) if isinstance(stored, dict) else plain(now) == stored

    path = Path(__file__).parent / "stored" / f"format1_{name}.yaml"
    problem = geoptima.load(path)
    assert holds(problem.resolved(), YAML(typ="safe").load(path))
    assert study_name(problem, 0).endswith(f"[{digest}]")  # or its Optuna study would not resume
