"""Problems and helpers that several test files use."""

import functools
import itertools
import json
import subprocess
import sys
import time

import numpy as np
from typer.testing import CliRunner

import geoptima
from geoptima.cli.main import app
from geoptima.cycles.base import CycleDesign
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.power.inputs import SiteInputs
from geoptima.models.power.site import describe_site
from geoptima.physics.cycle import Performance
from geoptima.records import leaves
from geoptima.studies.common.designs import design_table
from tools.common import ROOT

PROBLEMS = ROOT / "problems"
COMPLETE_EXAMPLES = sorted(set(PROBLEMS.glob("*.yaml")) - {PROBLEMS / "egs_map.yaml"})
"""The examples that need no table to give their temperature."""
FORMAT_1 = ROOT / "tests" / "stored" / "format1_examples"
FIXED = {"design.cycle": "double_flash", "design.capacity": 50, "design.makeup_years": 20, "design.plant_life": 30}
SMALL = {
    "design.capacity": {"min": 10, "max": 130, "step": 10},
    "design.makeup_years": {"min": 0, "max": 30, "step": 3},
    "design.plant_life": [18, 20, 25, 33],
}
PROFITABLE = {"finance.price": 160}
"""A price at which most designs of the `plant_size` example pay. At its own price the best barely breaks even."""
OWN_RISKS_ONLY = {"costs.model_error": False, "resource.exploration_success": 1}
"""Settings under which `risk` samples only the problem's `uncertainty:` section."""
DOUBLET = {"design.flow": 70, "design.well_spacing": 800, "design.injection_temperature": 35, "design.plant_life": 30}
SANYAL = {"design.capacity": 40, "design.makeup_years": 20, "design.plant_life": 30}


@functools.cache
def _loaded(folder, name):
    return geoptima.load(folder / f"{name}.yaml")


def _overridden(folder, name, overrides):
    return geoptima.load(_loaded(folder, name), {key: value for part in overrides for key, value in part.items()})


def example(name, *overrides):
    """Load an example from `problems/`, which is always in the newest format."""
    return _overridden(PROBLEMS, name, overrides)


def format1_example(name, *overrides):
    """Load an example as the first release shipped it, for tests that rest on the defaults of format 1."""
    return _overridden(FORMAT_1, name, overrides)


def site(temperature, cycle, overrides=None):
    """A 30 MW plant at the defaults of format 3."""
    design = {"cycle": cycle, "capacity": 30, "makeup_years": 22}
    problem = {"format": 3, "price_year": 2022, "resource": {"temperature": temperature}, "design": design}
    return geoptima.load(problem, overrides)


def site_of(problem, inputs=None):
    """The model's first stage, with some inputs laid over the problem unchecked."""
    return describe_site(BatchInputs(problem, 1, inputs or {}).read(SiteInputs))


def solved_at(cycle, conditions, settings):
    """A cycle's first variant at rows of settings, as one `Performance` of plain numbers for each."""
    settings = np.atleast_2d(settings)
    design = CycleDesign(0, dict(zip(cycle.settings, settings.T, strict=True)))
    solved = cycle.solve_designs(conditions, design, len(settings))
    return [Performance(*map(float, leaves(solved.take(row)))) for row in range(len(settings))]


def built(temperature, cycle, overrides=None):
    return geoptima.evaluate(site(temperature, cycle, overrides))


def detail(result, item):
    return result.tables["details"].set_index("item")["value"].get(item, 0.0)


def fixed(overrides=None):
    """Evaluate one double flash plant on the field of the `plant_size` example."""
    return geoptima.evaluate(example("plant_size", FIXED, {"constraints": []}, overrides or {}))


def format1_fixed(overrides=None):
    """Evaluate the plant of `fixed` under the defaults of format 1."""
    return geoptima.evaluate(format1_example("plant_size", FIXED, {"constraints": []}, overrides or {}))


def every_design(problem):
    """The whole grid as a table, without any solver."""
    indices = np.array(list(itertools.product(*map(range, problem.space.shape)))).T
    return design_table(problem, problem.space.batch(indices)).dropna(subset="capex")


def sets(overrides):
    return [part for path, value in overrides.items() for part in ("--set", f"{path}={json.dumps(value)}")]


def cli(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def screen_lines(text, width=110):
    """The lines that a text takes in a terminal of some width."""
    return sum(max(-(-len(line.rstrip()) // width), 1) for line in text.splitlines())


def spawn(*arguments, **options):
    command = [sys.executable, "-m", "geoptima", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.02)


def carried_of(sites):
    """The columns of a site table that set no input, as pairs of a header and its values."""
    return [(column.header, column.values.tolist()) for column in sites.carried]
