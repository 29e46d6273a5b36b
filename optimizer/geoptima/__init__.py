"""Optimizer and design-space explorer for geothermal projects.

The names in `__all__` are the public API. They load on first use, so that importing is instant.
"""

from typing import TYPE_CHECKING

from geoptima.errors import GeoptimaError, InfeasibleError, InputError

__all__ = [
    "Compute",
    "DesignResult",
    "Formulation",
    "GeoptimaError",
    "InfeasibleError",
    "InputError",
    "OptimizeResult",
    "ParetoResult",
    "PortfolioResult",
    "Problem",
    "Result",
    "RiskResult",
    "ScreenResult",
    "SensitivityResult",
    "StageResult",
    "SweepResult",
    "evaluate",
    "formulate",
    "import_geophires",
    "init",
    "load",
    "optimize",
    "pareto",
    "portfolio",
    "risk",
    "screen",
    "sensitivity",
    "stage",
    "sweep",
]

if TYPE_CHECKING:
    from geoptima.api import (
        Compute,
        DesignResult,
        Formulation,
        OptimizeResult,
        ParetoResult,
        PortfolioResult,
        Problem,
        Result,
        RiskResult,
        ScreenResult,
        SensitivityResult,
        StageResult,
        SweepResult,
        evaluate,
        formulate,
        import_geophires,
        init,
        load,
        optimize,
        pareto,
        portfolio,
        risk,
        screen,
        sensitivity,
        stage,
        sweep,
    )
else:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name == "__version__":
            return import_module("importlib.metadata").version("geoptima")
        if name not in __all__:
            raise AttributeError(f"module 'geoptima' has no attribute {name!r}")
        return getattr(import_module("geoptima.api"), name)

    def __dir__() -> list[str]:
        return __all__
