"""What the page can ask of a scenario. Each answer is one of the studies, with the default solver and seed."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from geoptima import api
from geoptima.explorer.drawing import drawn, edits_of
from geoptima.explorer.front_marker import mark_recommended
from geoptima.explorer.readings import in_display_unit
from geoptima.explorer.scenario import Scenario
from geoptima.explorer.technology_map import sweep_around_design
from geoptima.report import html
from geoptima.report.page import Figure, Page, Table
from geoptima.report.pages import pareto, sweep
from geoptima.report.pages.design import HEADLINE
from geoptima.report.presenter import page_of
from geoptima.report.summary import summary as summary_html
from geoptima.report.words import Words
from geoptima.studies.common.result import plain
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
    """Solve a question. The last few results are kept, so that a download needs no second search."""
    key = repr((question.command, question.whole))
    if key not in _kept:
        problem = question.whole.problem()
        _kept[key] = api.evaluate(problem) if question.design else api.optimize(problem)
    _kept[key] = _kept.pop(key)
    if len(_kept) > _MOST_KEPT:
        del _kept[next(iter(_kept))]
    return _kept[key]


def design(question: Question) -> Answer:
    """Return the best design with its explanation, or the design that the question fixes."""
    result = _solved(question)
    words, page = Words(result.problem), page_of(result)
    keys = dict.fromkeys([*HEADLINE, result.problem.objective.measure.metric.key])
    figures = {key: value for key, value in result.design.items() if key != "schedule"}
    figures |= {key: result.metrics[key] for key in keys if key in result.metrics}
    return drawn(result, page) | {
        "design": edits_of(result.problem, result.design),
        "summary": [
            ("Objective", str(result.problem.objective)),
            ("Status", result.status),
            *words.pairs("", figures).rows,
        ],
        "warnings": result.warnings,
        "verdict_title": page.verdict.title if page.verdict else "",
        "tiles_html": html.part("tiles", page),
        "tiles": plain([asdict(tile) for tile in page.tiles]),
        "numbers": {
            words.label(key): in_display_unit(value, words.unit(key), words.currency)
            for key, value in plain(figures).items()
            if isinstance(value, int | float)
        },
    }


def front(question: Question) -> Answer:
    """Return the Pareto front, with a marker on the design that the question fixes, which is the recommended one."""
    result = api.pareto(question.scenario.problem(), question.objectives)
    words = Words(result.problem)
    blocks: list[Figure | Table] = [*pareto.front_figures(result, words), pareto.front_table(result, words)]
    verdict, recommendation = pareto.front_verdict(result, words)
    sentences = pareto.front_sentences(result, words)
    page = Page("The trade-off", sentences, blocks, verdict=verdict, recommendation=recommendation)
    shown = drawn(result, page) | {"objectives": result.options["objectives"], "marker": ""}
    if question.design:
        shown["marker"] = mark_recommended(shown, question.whole.problem(), question.design)
    return shown


def technology_map(question: Question) -> Answer:
    """Return the best designs for other resources and sizes, around the design that the question fixes."""
    result, here = sweep_around_design(question.scenario.problem(), question.whole.problem())
    words = Words(result.problem)
    page = sweep.page(result, words, here)
    figures = [block for block in page.blocks if isinstance(block, Figure)]
    tables = [block for block in page.blocks if isinstance(block, Table) and block.frame is not None]
    # The sweep's best point is merely its hottest resource, so its verdict and recommendation are left out.
    shown = replace(page, heading="The map", blocks=[*figures[:1], *tables[-1:]], verdict=None, recommendation="")
    return drawn(result, shown)


def report(question: Question) -> Answer:
    """Return the report that the command would write."""
    result = _solved(question)
    return {"text": html.report(result, page_of(result))}


def summary(question: Question) -> Answer:
    """Return the summary that the command would write."""
    result = _solved(question)
    return {"text": summary_html(result, page_of(result))}


ANSWERS: dict[str, Callable[[Question], Answer]] = {
    "design": design,
    "front": front,
    "map": technology_map,
    "report": report,
    "summary": summary,
}


def answer(name: str, question: Question) -> str:
    """Return one of the `ANSWERS` as strict JSON."""
    return json.dumps({"answer": ANSWERS[name](question)}, separators=(",", ":"), allow_nan=False)
