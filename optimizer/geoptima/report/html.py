"""A page as one self-contained HTML file."""

from importlib.metadata import distribution, version
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.report.page import Figure, Page, Table
from geoptima.studies.common.result import Result, plain

ASSETS = Path(__file__).parent / "assets"
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS), autoescape=True, trim_blocks=True, lstrip_blocks=True
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
ACCURACY = (
    "A pre-feasibility estimate. With built-in costs, the real capital cost may lie 50 % below to 100 % above it. "
    "Headline figures are rounded; the tables keep more digits, so that designs can be compared."
)


def figure_json(figure: Figure) -> dict[str, Any]:
    """A figure as Plotly takes it."""

    def compact(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: compact(item) for key, item in value.items()}
        if isinstance(value, np.ndarray | pd.Series) and value.dtype.kind == "f":
            short = np.vectorize(lambda number: float(f"{number:.6g}"), otypes=[object])(value)
            return np.where(np.isfinite(value), short, np.array(None)).tolist()
        return plain(value)

    return {"data": [compact(trace) for trace in figure.data], "layout": plain(figure.layout)}


def inputs_table(problem: Problem) -> Table:
    """Every input that has a value and an effect, with the defaults marked."""
    rows = [("objective", str(problem.objective), "")]
    rows += [("constraint", item.show(problem.currency), "") for item in problem.constraints]
    for path, item in inputs_of(problem.model).items():
        unused = not problem.applies(path) or (path.startswith("stage.") and problem["stage.field_size"] is None)
        if problem[path] is not None and not unused:
            origin = "" if path in problem.given else f"default ({item.kind.source})" if item.kind.source else "default"
            rows.append((path, item.kind.show(problem[path], problem.currency), origin))
    uncertainty = problem.uncertainty
    rows += [
        (f"uncertainty: {path}", item.show(problem.currency), "") for path, item in uncertainty.distributions.items()
    ]
    rows += [
        (f"rank correlation: {' and '.join(pair)}", f"{rank:g}", "") for pair, rank in uncertainty.correlations.items()
    ]
    return Table("Inputs", ("Input", "Value", "Origin"), rows)


def plotly_script() -> Path:
    """The copy of plotly.js that comes with Plotly."""
    return Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))


def part(name: str, *arguments: Any) -> str:
    """One part of a report, such as `lead` or `table`, with users' text escaped."""
    return str(getattr(_TEMPLATES.get_template("parts.html").module, name)(*arguments))


def report(result: Result, page: Page) -> str:
    """The whole report, with Plotly inside it so that it works offline."""
    figures = [block for block in page.blocks if isinstance(block, Figure)]
    picks = list({id(figure.picks): figure.picks for figure in figures if figure.picks}.values())
    places = {id(table): at for at, table in enumerate(picks)}
    return _TEMPLATES.get_template("report.html").render(
        result=result,
        page=page,
        figures=figures,
        tables=[block for block in page.blocks if isinstance(block, Table) and block.rows],
        inputs=inputs_table(result.problem),
        accuracy=ACCURACY,
        version=version("geoptima"),
        plain=plain,
        data={
            "figures": [figure_json(figure) | {"picks": places.get(id(figure.picks))} for figure in figures],
            "picks": [{"headers": table.headers, "rows": table.rows} for table in picks],
        },
        plotly=plotly_script().read_text(encoding="utf-8") if figures else "",
    )


def notebook(result: Result, page: Page) -> str:
    """The sentences and short tables, for a notebook cell."""
    tables = [block for block in page.blocks if isinstance(block, Table) and block.rows and block.terminal_rows]
    titles = [block.title for block in page.blocks if isinstance(block, Figure)]
    return _TEMPLATES.get_template("notebook.html").render(
        result=result, page=page, tables=tables, titles=titles, plain=plain
    )
