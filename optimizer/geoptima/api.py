"""The public API, which `geoptima` loads on first use."""

# ruff: noqa: F401
from geoptima.inputs.examples import init
from geoptima.inputs.loading import load
from geoptima.inputs.problem import Problem
from geoptima.studies.common.result import Result
from geoptima.studies.compute.chunks import Compute
from geoptima.studies.convert.geophires import import_geophires
from geoptima.studies.evaluate import DesignResult, evaluate
from geoptima.studies.optimize import OptimizeResult, optimize
from geoptima.studies.optimize.formulation import Formulation, formulate
from geoptima.studies.pareto import ParetoResult, pareto
from geoptima.studies.portfolio import PortfolioResult, portfolio
from geoptima.studies.risk import RiskResult, risk
from geoptima.studies.screen import ScreenResult, screen
from geoptima.studies.sensitivity import SensitivityResult, sensitivity
from geoptima.studies.stage import StageResult, stage
from geoptima.studies.sweep import SweepResult, sweep
