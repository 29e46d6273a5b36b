"""A `Page` as the browser takes it, with the design behind each point and row that can be clicked.

A design is sent as the edits that fix it, so breaking one down is only another scenario.
"""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from geoptima.explorer.field_text import as_text
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.units import unit_label
from geoptima.report import html
from geoptima.report.page import Figure, Page, Table
from geoptima.report.words import Words
from geoptima.studies.common.result import Result, plain

_UNREMARKABLE = ("optimal", "feasible")


def _text(problem: Problem, path: str, value: Any) -> str:
    kind = value_kind(problem.model, path)
    if isinstance(kind, Number) and kind.unit != "%":
        return f"{value:.15g} {unit_label(kind.unit, problem.currency)}".strip()
    return as_text(kind.write(value))


def edits_of(problem: Problem, row: Mapping[str, Any]) -> dict[str, str] | None:
    """Return the edits that fix a row's design and the inputs that it varies, or None if it is not a whole design."""
    values = {item.path: row.get(item.kind.key) for item in problem.space.decisions}
    values |= {path: row[path] for path in row if path in inputs_of(problem.model)}
    if any(pd.isna(value) for value in values.values()):
        return None
    edits = {path: _text(problem, path, plain(value)) for path, value in values.items()}
    return edits | ({"design.schedule": as_text(row["schedule"])} if "schedule" in row else {})


def _designs(problem: Problem, table: Table | None) -> list[dict[str, str] | None]:
    if table is None or table.frame is None:
        return []
    keys = {item.kind.key for item in problem.space.decisions} | inputs_of(problem.model).keys()
    rows = table.frame[[key for key in table.frame if key in keys]].to_dict("records")
    return [edits_of(problem, row) for row in rows]


def _axes(problem: Problem, words: Words, figure: Figure) -> dict[str, str]:
    """Return the decision on each axis. A click there means the page's design with those decisions changed."""
    titles = {words.axis(item.kind.key, [])[1]: item.path for item in problem.space.decisions}
    shown = {axis: figure.layout[f"{axis}axis"]["title"]["text"] for axis in "xy"}
    return {axis: titles[title] for axis, title in shown.items() if title in titles}


def drawn(result: Result, page: Page) -> dict[str, Any]:
    """Return the sentences and tables as the report's own HTML, and the figures as Plotly's JSON."""
    problem, words = result.problem, Words(result.problem)
    figures = [block for block in page.blocks if isinstance(block, Figure)]
    picks = {id(figure.picks): figure.picks for figure in figures if figure.picks}
    return {
        # "Optimal" above a verdict would read as praise of the project. The explanation says what was proven.
        "heading": page.heading if result.status in _UNREMARKABLE else f"{page.heading} · {result.status}",
        "name": problem.name,
        "verdict": html.part("verdict", page),
        "lead": html.part("lead", page, result),
        "picks": [_designs(problem, table) for table in picks.values()],
        "figures": [
            html.figure_json(figure)
            | {"title": figure.title, "note": figure.note}
            | (
                {"picks": list(picks).index(id(figure.picks))}
                if figure.picks
                else {"axes": _axes(problem, words, figure)}
            )
            for figure in figures
        ],
        "tables": [
            {
                "html": html.part("table", block, plain),
                "designs": _designs(problem, block),
                "assumptions": bool(page.assumptions and block is page.assumptions.table),
            }
            for block in page.blocks
            if isinstance(block, Table) and block.rows
        ],
    }
