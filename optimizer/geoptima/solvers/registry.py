"""Solvers by name. Each is a module with `solve(search, preset)`, imported only when used."""

from importlib import import_module

from geoptima.errors import InputError
from geoptima.solvers.presets import Preset
from geoptima.solvers.search import Outcome, Search

SOLVERS = {"exhaustive": "exhaustive", "scipy": "scipy_solver", "optuna": "optuna_solver", "pyomo": "algebraic.solve"}


def solve(search: Search, preset: Preset) -> Outcome:
    """Run the solver that `preset` is for."""
    if preset.solver not in SOLVERS:
        raise InputError(
            f"--solver {preset.solver} finds Pareto fronts, not one design; choose among {', '.join(SOLVERS)}"
        )
    outcome: Outcome = import_module(f"geoptima.solvers.{SOLVERS[preset.solver]}").solve(search, preset)
    return outcome
