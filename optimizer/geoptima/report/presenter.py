"""Showing and storing any result."""

import errno
import gc
import json
import os
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from geoptima.inputs.document import dump
from geoptima.report import folders, html, sheets
from geoptima.report.exports import pypsa_scope, site_files
from geoptima.report.formulas import live_cashflow
from geoptima.report.page import Figure, Page
from geoptima.report.summary import summary
from geoptima.report.words import Words
from geoptima.studies.common.result import RESULT_FORMAT, Result, plain
from geoptima.studies.evaluate import DesignResult
from geoptima.studies.screen import ScreenResult

_LIBRARIES = (
    "geoptima",
    "numpy",
    "scipy",
    "pandas",
    "CoolProp",
    "optuna",
    "pyomo",
    "highspy",
    "pyscipopt",
    "moocore",
    "SALib",
)
_Result = TypeVar("_Result", bound=Result)
_pages: ContextVar[dict[int, tuple[Result, Page]] | None] = ContextVar("pages", default=None)


@contextmanager
def keeping_pages() -> Iterator[None]:
    """Lay out each result only once within this block, in which nothing may change it."""
    token = _pages.set({})
    try:
        yield
    finally:
        _pages.reset(token)


def page_of(result: Result) -> Page:
    """A result's page, from the module of `report.pages` that is named after its study."""
    kept = _pages.get()
    if kept is None:
        return _laid_out(result)
    if id(result) not in kept:
        kept[id(result)] = result, _laid_out(result)
    return kept[id(result)][1]


def _laid_out(result: Result) -> Page:
    module = import_module(f"geoptima.report.pages.{'design' if result.study == 'evaluate' else result.study}")
    page: Page = module.page(result, Words(result.problem))
    if result.stopped:
        caution = f"{result.stopped.cause}; the best so far follows."
        return replace(page, recommendation=f"{caution} {page.recommendation}".strip())
    return page


def to_json(data: Any) -> str:
    """Strict JSON, in ASCII so that it survives any console."""
    return json.dumps(plain(data), indent=2, allow_nan=False) + "\n"


def as_saved(result: _Result, pypsa: bool) -> _Result:
    """The result with the warnings about its export to PyPSA, if that is asked for."""
    cautions = pypsa_scope.cautions(result) if pypsa and isinstance(result, ScreenResult) else []
    added = [text for text in cautions if text not in result.warnings]
    return replace(result, warnings=[*added, *result.warnings]) if added else result


def save(result: Result, out: str | os.PathLike[str] | None, xlsx: bool, pypsa: bool = False) -> Path:
    """Write a run folder. `pypsa` is only for a screen."""
    result = as_saved(result, pypsa)
    folder = folders.new_folder(result.study) if out is None else Path(out)
    tables = {name: table for name, table in result.tables.items() if len(table.columns)}
    versions = {"python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}
    run = {
        "format": RESULT_FORMAT,
        "study": result.study,
        "seed": result.seed,
        "options": result.options,
        "versions": versions,
    }
    page = page_of(result)
    texts = {
        "result.json": to_json(result.to_dict()),
        "run.json": to_json(run),
        "problem.yaml": dump(plain(result.problem.resolved())),
        "report.html": html.report(result, page),
    }
    if page.summary:
        texts["summary.html"] = summary(result, page)
    with folders.writing(folder) as draft:
        for name, text in texts.items():
            (draft / name).write_text(text, encoding="utf-8")
        for name, table in tables.items():
            sheets.write_csv(table, draft / f"{name}.csv")
        if isinstance(result, ScreenResult):
            site_files.write(result, draft, pypsa=pypsa)
        if xlsx:
            if isinstance(result, DesignResult) and "cashflow" in tables:
                rate = result.problem["finance.discount_rate"]
                tables["cashflow"] = live_cashflow(result.cashflow, result.metrics, rate)
            _write_workbook(_front_sheets(result, page) | tables, draft / "tables.xlsx")
    return folder


def _write_workbook(tables: dict[str, pd.DataFrame], path: Path) -> None:
    """On a full disk, raise a plain `OSError`.

    XlsxWriter wraps that error and leaves its files open, and each prints a traceback when it is collected.
    """
    from xlsxwriter.exceptions import FileCreateError, FileSizeError

    hook = sys.unraisablehook
    try:
        try:
            sheets.write_workbook(tables, path)
            return
        except (OSError, FileCreateError, FileSizeError) as error:
            sys.unraisablehook = lambda _: None
            cause = error if isinstance(error, OSError) else error.args[0]
            number = getattr(cause, "errno", None) or errno.EFBIG
            del cause
        gc.collect()
    finally:
        sys.unraisablehook = hook
    raise OSError(number, os.strerror(number))


def _front_sheets(result: Result, page: Page) -> dict[str, pd.DataFrame]:
    """What the CSV files leave to `result.json` and the report."""
    data, inputs = result.to_dict(), html.inputs_table(result.problem)
    rows = [("name", result.problem.name), *(("answer", text) for text in (*page.sentences, *page.outline))]
    rows += [
        (key, value) for key, value in (data.get("design", {}) | data.get("metrics", {})).items() if key != "schedule"
    ]
    rows += [("warning", text) for text in result.warnings]
    return {
        "summary": pd.DataFrame(rows, columns=["item", "value"]),
        "inputs": pd.DataFrame(inputs.rows, columns=inputs.headers),
    }


def figures(result: Result) -> dict[str, Any]:
    """Plotly figures by their keys."""
    from plotly.graph_objects import Figure as PlotlyFigure

    blocks = [block for block in page_of(result).blocks if isinstance(block, Figure)]
    return {
        block.key or block.title: PlotlyFigure(html.figure_json(block)).update_layout(
            title_text=block.title, title_yref="container", title_y=0.99, margin_t=70
        )
        for block in blocks
    }


def notebook(result: Result) -> str:
    """HTML for a notebook cell."""
    return html.notebook(result, page_of(result))
