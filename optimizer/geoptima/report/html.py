"""A page as one self-contained HTML file."""

from collections.abc import Sequence
from datetime import date
from functools import cache
from importlib.metadata import distribution, version
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.report.page import Figure, Page, Table
from geoptima.report.words import Words
from geoptima.studies.common.result import Result, plain

ASSETS = Path(__file__).parent / "assets"
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS), autoescape=True, trim_blocks=True, lstrip_blocks=True
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
ACCURACY = (
    "This is a pre-feasibility estimate. The verdict allows for the typical error of the capital cost: a factor of 1.5 "
    "where our cost model prices an item, and 1.2 where you did. It does not cover an extreme case, in which the cost "
    "is half or double. Key figures are rounded, and tables keep more digits so that designs can be compared."
)
_MOST_OPEN_ROWS = 18


def accuracy(problem: Problem) -> str:
    """Return what may be claimed of a study's figures."""
    output = " The plant's output per kg of fluid may be off by about 20 %, which the verdict does not count."
    return ACCURACY + output * (problem.model == "power")


def figure_json(figure: Figure) -> dict[str, Any]:
    """A figure as Plotly takes it."""
    digits = 10 if figure.aspect else 6  # a map's coordinates are already rounded to its scale

    def compact(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: compact(item) for key, item in value.items()}
        if isinstance(value, np.ndarray | pd.Series) and value.dtype.kind == "f":
            short = np.vectorize(lambda number: float(f"{number:.{digits}g}"), otypes=[object])(value)
            return np.where(np.isfinite(value), short, np.array(None)).tolist()
        return plain(value)

    return {"data": [compact(trace) for trace in figure.data], "layout": plain(figure.layout)}


def inputs_table(problem: Problem) -> Table:
    """Every input that has a value and an effect, with the defaults marked."""
    words = Words(problem)
    rows = [("objective", str(problem.objective), "", "Objective")]
    rows += [("constraint", item.show(problem.currency), "", "Constraint") for item in problem.constraints]
    for path, item in inputs_of(problem.model).items():
        unused = not problem.applies(path) or (path.startswith("stage.") and problem["stage.field_size"] is None)
        if problem[path] is not None and not unused:
            origin = "" if path in problem.given else f"default ({item.kind.source})" if item.kind.source else "default"
            origin = "the weather file" if path in problem.from_weather else origin
            rows.append((path, item.kind.show(problem[path], problem.currency), origin, words.label(path)))
    uncertainty = problem.uncertainty
    rows += [
        (f"uncertainty: {path}", item.show(problem.currency), "", f"Distribution of {words.phrase(path)}")
        for path, item in uncertainty.distributions.items()
    ]
    rows += [
        (
            f"rank correlation: {' and '.join(pair)}",
            f"{rank:g}",
            "",
            f"Correlation of {' and '.join(map(words.phrase, pair))}",
        )
        for pair, rank in uncertainty.correlations.items()
    ]
    return Table("Inputs", ("Input", "Value", "Origin", "Label"), rows)


def plotly_script() -> Path:
    """The copy of plotly.js that comes with Plotly."""
    return Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))


def part(name: str, *arguments: Any) -> str:
    """One part of a report, such as `lead` or `table`, with users' text escaped."""
    return str(getattr(_TEMPLATES.get_template("parts.html").module, name)(*arguments))


def render(template: str, result: Result, page: Page, figures: Sequence[Figure], **values: Any) -> str:
    """Fill the template of a whole document. Plotly goes inside it, so that its figures work offline."""
    return _TEMPLATES.get_template(template).render(
        result=result,
        page=page,
        figures=figures,
        accuracy=accuracy(result.problem),
        version=version("geoptima"),
        today=date.today(),
        plain=plain,
        plotly=_plotly_source() if figures else "",
        **values,
    )


@cache
def _plotly_source() -> str:
    return plotly_script().read_text(encoding="utf-8")


def is_long(table: Table) -> bool:
    """Whether a report folds a table away: it has many rows, or is detail that the terminal leaves out too."""
    return len(table.rows) > _MOST_OPEN_ROWS or not table.terminal_rows


def _picks_json(table: Table) -> dict[str, Any]:
    """Return a table with each distinct text once, and rows of indices to those, which is far smaller for a map."""
    texts: dict[str, int] = {}
    rows = [[texts.setdefault(cell, len(texts)) for cell in row] for row in table.rows]
    return {"headers": table.headers, "texts": list(texts), "rows": rows}


def _wide(figures: Sequence[Figure]) -> list[bool]:
    """Return which figures take both columns: a map, a first chart that can be clicked, and one left without a mate."""
    wide = [figure.aspect is not None for figure in figures]
    charts = [at for at, is_map in enumerate(wide) if not is_map]
    if charts:
        is_odd, is_clicked = len(charts) % 2 == 1, figures[charts[0]].picks is not None
        wide[charts[0]] = is_odd or (is_clicked and not any(wide))
        wide[charts[-1]] |= wide[charts[0]] and not is_odd
    return wide


def report(result: Result, page: Page) -> str:
    """The whole report."""
    figures = [block for block in page.blocks if isinstance(block, Figure)]
    picks = list({id(figure.picks): figure.picks for figure in figures if figure.picks}.values())
    places = {id(table): at for at, table in enumerate(picks)}
    on_top = page.assumptions and page.assumptions.table
    tables = [block for block in page.blocks if isinstance(block, Table) and block.rows and block is not on_top]
    inputs = inputs_table(result.problem)
    labels_first = [(label, value, origin, path) for path, value, origin, label in inputs.rows]
    return render(
        "report.html",
        result,
        page,
        figures,
        wide=_wide(figures),
        tables=[table for table in tables if not is_long(table)],
        folded=[
            *filter(is_long, tables),
            Table("All inputs", ("Input", "Value", "Origin", "In the file"), labels_first),
        ],
        data={
            "figures": [
                figure_json(figure) | {"picks": places.get(id(figure.picks)), "aspect": figure.aspect}
                for figure in figures
            ],
            "picks": [_picks_json(table) for table in picks],
        },
    )


def notebook(result: Result, page: Page) -> str:
    """The sentences and short tables, for a notebook cell."""
    tables = [block for block in page.blocks if isinstance(block, Table) and block.rows and block.terminal_rows]
    titles = [block.key or block.title for block in page.blocks if isinstance(block, Figure)]
    return _TEMPLATES.get_template("notebook.html").render(
        result=result, page=page, tables=tables, titles=titles, plain=plain
    )
