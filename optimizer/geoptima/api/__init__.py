"""The public API, which `geoptima` loads on first use."""

# ruff: noqa: F401
from geoptima.api.formulation import Formulation, formulate
from geoptima.api.functions import evaluate, load, optimize, pareto, portfolio, risk, screen, sensitivity, stage, sweep
from geoptima.api.results import (
    DesignResult,
    OptimizeResult,
    ParetoResult,
    PortfolioResult,
    Result,
    RiskResult,
    ScreenResult,
    SensitivityResult,
    StageResult,
    SweepResult,
)
from geoptima.inputs.examples import init
from geoptima.inputs.problem import Problem
from geoptima.studies.compute.chunks import Compute
from geoptima.studies.convert.geophires import import_geophires
