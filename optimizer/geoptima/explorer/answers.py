"""What the page can ask of a scenario. Each answer is one of the studies, with the default solver and seed."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from geoptima import api
from geoptima.explorer.drawing import drawn, edits_of
from geoptima.explorer.scenario import Scenario
from geoptima.explorer.technology_map import sweep_around_design
from geoptima.report import html
from geoptima.report.page import Figure, Page, Table
from geoptima.report.pages import pareto, sweep
from geoptima.report.pages.design import HEADLINE
from geoptima.report.presenter import page_of
from geoptima.report.words import Words
from geoptima.studies.evaluate import DesignResult

Answer = dict[str, Any]
_MOST_KEPT = 8
_kept: dict[str, DesignResult] = {}


@dataclass(frozen=True)
class Question:
    """`design` holds the edits that fix one design, and `objectives` those of a front."""

    scenario: Scenario
    design: dict[str, str] = field(default_factory=dict)
    objectives: list[str] = field(default_factory=list)

    @property
    def whole(self) -> Scenario:
        """The scenario with that design fixed."""
        return self.scenario.edited(self.design)

    @property
    def command(self) -> str:
        """The command that answers `whole`."""
        return "evaluate" if self.design else "optimize"


def _solved(question: Question) -> DesignResult:
    """The last few are kept, so that the report of what is on screen needs no second search."""
    key = repr((question.command, question.whole))
    if key not in _kept:
        problem = question.whole.problem()
        _kept[key] = api.evaluate(problem) if question.design else api.optimize(problem)
    _kept[key] = _kept.pop(key)
    if len(_kept) > _MOST_KEPT:
        del _kept[next(iter(_kept))]
    return _kept[key]


def design(question: Question) -> Answer:
    """The best design and why, or the one that the question fixes."""
    result = _solved(question)
    words, page = Words(result.problem), page_of(result)
    keys = dict.fromkeys([*HEADLINE, result.problem.objective.measure.metric.key])
    summary = {key: value for key, value in result.design.items() if key != "schedule"}
    summary |= {key: result.metrics[key] for key in keys if key in result.metrics}
    return drawn(result, page) | {
        "design": edits_of(result.problem, result.design),
        "summary": [
            ("Objective", str(result.problem.objective)),
            ("Status", result.status),
            *words.pairs("", summary).rows,
        ],
        "warnings": result.warnings,
    }


def front(question: Question) -> Answer:
    """The Pareto front."""
    result = api.pareto(question.scenario.problem(), question.objectives)
    words = Words(result.problem)
    blocks: list[Figure | Table] = [*pareto.front_figures(result, words), pareto.front_table(result, words)]
    page = Page("The trade-off", pareto.front_sentences(result, words), blocks)
    return drawn(result, page) | {"objectives": result.options["objectives"]}


def technology_map(question: Question) -> Answer:
    """The best design over the resource's quality and the plant's size, about the design that the question fixes."""
    result, here = sweep_around_design(question.scenario.problem(), question.whole.problem())
    words = Words(result.problem)
    page = sweep.page(result, words, here)
    # The map's best point is only its hottest, and the first figure is the map itself.
    shown = replace(page, heading="The map", lead=page.lead[1:], blocks=[*page.blocks[:1], *page.blocks[-1:]])
    return drawn(result, shown)


def report(question: Question) -> Answer:
    """The report that the command would write."""
    result = _solved(question)
    return {"text": html.report(result, page_of(result))}


ANSWERS: dict[str, Callable[[Question], Answer]] = {
    "design": design,
    "front": front,
    "map": technology_map,
    "report": report,
}


def answer(name: str, question: Question) -> str:
    """One of them, as strict JSON."""
    return json.dumps({"answer": ANSWERS[name](question)}, separators=(",", ":"), allow_nan=False)
