"""The public functions and result types, which wrap those of the studies."""

import dataclasses
import inspect
import pickle
import subprocess
import sys
import typing
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import geoptima
from support import FIXED, PROBLEMS, PROFITABLE, SANYAL, example

SITES = pd.DataFrame({"resource.temperature": [240]})


def one_design(*overrides):
    return example("plant_size", FIXED, PROFITABLE, {"constraints": []}, *overrides)


STUDIES = {
    "evaluate": (geoptima.DesignResult, lambda: geoptima.evaluate(one_design())),
    "optimize": (geoptima.OptimizeResult, lambda: geoptima.optimize(one_design())),
    "pareto": (geoptima.ParetoResult, lambda: geoptima.pareto(one_design({"design.capacity": [30, 50]}))),
    "sweep": (geoptima.SweepResult, lambda: geoptima.sweep(one_design(), {"finance.price": [80, 90]})),
    "sensitivity": (
        geoptima.SensitivityResult,
        lambda: geoptima.sensitivity(one_design(), inputs=["finance.discount_rate"], samples=64),
    ),
    "risk": (geoptima.RiskResult, lambda: geoptima.risk(one_design(), samples=100)),
    "screen": (geoptima.ScreenResult, lambda: geoptima.screen(one_design(), SITES)),
    "portfolio": (geoptima.PortfolioResult, lambda: geoptima.portfolio(one_design(), SITES, budget="900 MUSD")),
    "stage": (geoptima.StageResult, lambda: geoptima.stage(example("stage_single"))),
}


def modules_loaded_by(program):
    script = f"import sys; {program}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


@pytest.mark.parametrize("study", STUDIES)
def test_each_study_returns_a_public_result_that_can_be_pickled_drawn_and_saved(study):
    public_type, run = STUDIES[study]
    result = run()
    assert type(result) is public_type is typing.get_type_hints(getattr(geoptima, study))["return"]
    assert isinstance(result, geoptima.Result)
    assert isinstance(result, geoptima.DesignResult) == (study in ("evaluate", "optimize", "sensitivity", "risk"))
    assert repr(result).startswith(f"<{public_type.__name__} {result.problem.name!r}: {result.status}; tables ")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.status = "optimal"
    copy = pickle.loads(pickle.dumps(result))
    assert type(copy) is public_type and copy.to_dict() == result.to_dict() and copy.to_dict()["study"] == study
    assert "<table" in copy._repr_html_() and isinstance(copy.figures(), dict)
    assert (copy.save("run") / "report.html").is_file()


@pytest.mark.parametrize("study", STUDIES)
def test_a_public_function_passes_on_every_argument_of_its_study(study, monkeypatch):
    public, module = getattr(geoptima, study), import_module(f"geoptima.studies.{study}")
    signature = inspect.signature(getattr(module, study))
    assert list(inspect.signature(public).parameters.values()) == list(signature.parameters.values())
    assert pickle.loads(pickle.dumps(public)) is public

    def raise_arguments(*arguments, **options):
        raise LookupError(signature.bind(*arguments, **options).arguments)

    given = {name: object() for name in signature.parameters}
    monkeypatch.setattr(module, study, raise_arguments)
    with pytest.raises(LookupError) as passed:
        public(**given)
    assert passed.value.args == (given,)


def test_a_formulation_solves_to_a_public_result():
    formulation = geoptima.formulate(one_design())
    result = formulation.solve()
    assert type(formulation) is geoptima.Formulation and type(result) is geoptima.OptimizeResult
    assert (result.save("run") / "result.json").is_file()


def test_importing_the_package_loads_no_library():
    loaded = modules_loaded_by("import geoptima")
    assert {name for name in loaded if name.startswith("geoptima")} == {"geoptima", "geoptima.errors"}
    assert not {"numpy", "pandas", "pydantic"} & loaded


def test_a_program_that_only_evaluates_loads_no_report_and_no_solver_library():
    problem = f"geoptima.load({str(PROBLEMS / 'sanyal_base.yaml')!r}, {SANYAL!r})"
    loaded = modules_loaded_by(f"import geoptima; geoptima.evaluate({problem})")
    assert not {"geoptima.report", "jinja2", "plotly", "pyomo", "optuna", "CoolProp", "SALib", "dask"} & loaded


@pytest.mark.slow
def test_a_type_checker_knows_the_methods_of_a_result():
    pytest.importorskip("mypy")
    Path("program.py").write_text(
        "from pathlib import Path\n"
        "from typing import assert_type\n"
        "import geoptima\n"
        "best: geoptima.DesignResult = geoptima.optimize('problem.yaml')\n"
        "assert_type(best.save(), Path)\n"
        "assert_type(best.metrics, dict[str, float])\n"
        "assert_type(geoptima.sweep('problem.yaml', {}).save(xlsx=True), Path)\n"
        "assert_type(geoptima.formulate('problem.yaml').solve().save('run'), Path)\n"
    )
    command = [sys.executable, "-m", "mypy", "--cache-dir", "cache", "program.py"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
