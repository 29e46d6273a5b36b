"""The result types that users get. Each is a study's result with the methods that save and draw it.

The report layer does that work. It is imported on first use, so that a program that only computes never loads it.
"""

import os
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

from geoptima.studies import evaluate, optimize, pareto, portfolio, risk, screen, sensitivity, stage, sweep
from geoptima.studies.common import result


class Result(result.Result):
    """The answer of a study. `status` is `optimal` only with proof."""

    def save(self, out: str | os.PathLike[str] | None = None, *, xlsx: bool = False) -> Path:
        """Write a run folder, by default a new one under `results/`, and return it. Nothing is overwritten."""
        from geoptima.report import presenter

        return presenter.save(self, out, xlsx)

    def figures(self) -> dict[str, Any]:
        """The report's figures as Plotly figures, by title."""
        from geoptima.report import presenter

        return presenter.figures(self)

    def _repr_html_(self) -> str:
        from geoptima.report import presenter

        return presenter.notebook(self)


class DesignResult(evaluate.DesignResult, Result):
    """A result about one design."""


class OptimizeResult(optimize.OptimizeResult, DesignResult):
    """The best design. No design that `bound_covers` has a better objective than `bound`."""


class ParetoResult(pareto.ParetoResult, Result):
    """A front. `hypervolume` is in the objectives' own units, measured from `reference_point`."""


class SweepResult(sweep.SweepResult, Result):
    """The best design at each point, or the reason why there is none."""


class SensitivityResult(sensitivity.SensitivityResult, DesignResult):
    """How one metric of a design moves with the inputs."""


class RiskResult(risk.RiskResult, DesignResult):
    """A design's outcomes. `metrics` are its nominal values; each `_error` is one standard error."""


class ScreenResult(screen.ScreenResult, Result):
    """Every site, in the table's order."""

    def save(self, out: str | os.PathLike[str] | None = None, *, xlsx: bool = False, pypsa: bool = False) -> Path:
        """Write a run folder and return it. With `pypsa`, it holds the ranked sites as a PyPSA network in `pypsa/`."""
        from geoptima.report import presenter

        return presenter.save(self, out, xlsx, pypsa)


class PortfolioResult(portfolio.PortfolioResult, Result):
    """Every site with what to build there, and the plan year by year.

    `budget_value` is the objective that one more unit of the total budget would gain. Under targets the
    objective is the present cost plus `shortfall_charge`, the cost of the output that the plants lose over time.
    """


class StageResult(stage.StageResult, Result):
    """The best policy, in `policy` as lines of text and in `stages` as a tree, beside simpler `plans`.

    A simpler plan that was not solved to the end has no numbers.
    """


PublicResult = TypeVar("PublicResult", bound=Result)


def as_public(public_type: type[PublicResult], computed: result.Result) -> PublicResult:
    """Return a study's result as an instance of its public type. The two share their data."""
    return public_type(**{field.name: getattr(computed, field.name) for field in fields(computed)})
