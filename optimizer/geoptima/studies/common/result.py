"""The data that every study returns. `geoptima.api.results` adds the methods that save and draw it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import pandas as pd

from geoptima.inputs.problem import Problem
from geoptima.solvers.stopping import Stop

RESULT_FORMAT = 1


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result:
    """The answer of a study. `status` is `optimal` only with proof."""

    problem: Problem
    status: str
    seed: int
    warnings: list[str]
    options: dict[str, Any] = field(default_factory=dict)
    """The study's other arguments, so that it can be run again."""
    stopped: Stop | None = None
    """Why a solver ended early, so that this is only the best answer so far."""

    study: ClassVar[str]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each table by the name of its CSV file, the main one first."""
        raise NotImplementedError

    def _summary(self) -> dict[str, Any]:
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`: plain data, with None for what has no value."""
        problem = self.problem
        head = {"format": RESULT_FORMAT, "study": self.study, "name": problem.name, "model": problem.model}
        money = {"currency": problem.currency, "price_year": problem["price_year"]}
        state = {"status": self.status, "stopped": self.stopped and self.stopped.value}
        data: dict[str, Any] = plain(head | money | state | self._summary() | {"warnings": self.warnings})
        return data

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.problem.name!r}: {self.status}; tables {', '.join(self.tables)}>"


def plain(value: Any) -> Any:
    """Data that strict JSON can hold."""
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    return None if value is pd.NA or (isinstance(value, float) and not math.isfinite(value)) else value


def warnings_of(problem: Problem, *groups: Any, stop: Stop | None = None) -> list[str]:
    """Why the study was cut short, the problem's own warnings, and the study's, each once."""
    first = [stop.warning] if stop else []
    return list(dict.fromkeys([*first, *problem.warnings, *(text for group in groups for text in group)]))
