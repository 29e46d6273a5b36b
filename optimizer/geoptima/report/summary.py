"""`summary.html`: a study's answer on two printed pages, to hand to a client.

Whatever can grow without end, such as the warnings or a user's text, is cut here. If two pages are still too
few, as they may be with a wide font, the template prints a little smaller.
"""

import re
from dataclasses import replace
from textwrap import shorten
from typing import Any

from geoptima.report import charts, html
from geoptima.report.page import Figure, Page, Table
from geoptima.studies.common.result import Result

_MOST_FIGURES = 3
_FIGURE_HEIGHT_PX = 225
_MAP_HEIGHT_PX, _MAP_LEGEND_PX = 300, 200
_FULL_WIDTH_PX, _HALF_WIDTH_PX = 690, 338
_RISK_CHARACTERS = 1700
_LONGEST_TEXT, _LONGEST_CELL, _LONGEST_TITLE = 520, 36, 110
_MOST_ROWS = 7
_PATH = r"(?:resource|site|plant|costs|finance|design|uncertainty|production)\.[a-z0-9_.]*[a-z0-9]"
_TYPED_ASIDE = re.compile(rf" \((?:set )?{_PATH}(?:: \w+)?\)")
_ADVICE = re.compile(rf"(?:Give|Set|Add|Check|Raise|Lower|Remove|Fix|If|To|While) .*(?:{_PATH}|min_dscr)")
_WIDER_RANGE = re.compile(rf"wider {_PATH}")


def _cut(text: str, most: int) -> str:
    if len(text) <= most:
        return text
    at_a_word = shorten(text, most, placeholder=" …")
    return at_a_word if len(at_a_word) > most / 2 else f"{text[: most - 1]}…"


def _for_client(text: str) -> str:
    """Return a text without its advice on what to type, which means nothing to one who has only the summary."""
    first, *later = re.split(r"(?<=\.) (?=[A-Z])", _TYPED_ASIDE.sub("", text))
    kept = " ".join([first, *(sentence for sentence in later if not _ADVICE.match(sentence))])
    return _WIDER_RANGE.sub("wider range", kept)


def _risks(texts: list[str]) -> list[str]:
    """Return the first risks and warnings that fit, and a count of the rest."""
    shown: list[str] = []
    room = _RISK_CHARACTERS
    for text in (_cut(_for_client(text), _LONGEST_TEXT) for text in texts if text):
        room -= len(text) + 60  # the unused end of its last line
        if room < 0:
            break
        shown.append(text)
    if left_out := sum(map(bool, texts)) - len(shown):
        shown.append(f"The full report has {left_out} more warning{'s' * (left_out > 1)}. Read that before you decide.")
    return shown


def _short_table(table: Table) -> Table:
    rows = [[_cut(cell, _LONGEST_CELL) for cell in row] for row in table.rows[:_MOST_ROWS]]
    title = table.title + f" (the first {len(rows)})" * (len(rows) < len(table.rows))
    return replace(table, title=title, rows=rows, note=_cut(_for_client(table.note), _LONGEST_TEXT))


def _small(figure: Figure, width_px: int) -> dict[str, Any]:
    """Return a figure as Plotly takes it, at the size at which it prints."""
    shown = [trace for trace in figure.data if trace.get("visible", True) and trace.get("mode") != "none"]
    drawn = html.figure_json(replace(figure, data=shown))
    font = drawn["layout"]["font"] | {"size": 10}
    margin = drawn["layout"]["margin"] | {"l": 40, "b": 35}
    drawn["layout"] |= {"width": width_px, "height": _FIGURE_HEIGHT_PX, "font": font, "margin": margin}
    if figure.aspect:
        drawn["layout"] = _map_layout(drawn["layout"])
    return drawn


def _map_layout(layout: dict[str, Any]) -> dict[str, Any]:
    """Return a map's layout without its menu of colours, and with both legends at its right."""
    beside = {"orientation": "v", "x": 1.01, "yref": "paper", "tracegroupgap": 0}
    return layout | {
        "height": _MAP_HEIGHT_PX,
        "margin": {"l": 62, "r": _MAP_LEGEND_PX, "t": 5, "b": 22},
        "legend": layout["legend"] | beside | {"y": 1, "yanchor": "top"},
        "legend2": layout["legend2"] | beside,
        "updatemenus": [],
    }


def summary(result: Result, page: Page) -> str:
    """Return the summary of a page that has one."""
    content = page.summary
    assert content is not None, f"{result.study} has no summary"
    figures = [replace(one, note=one.note.replace(charts.CLICK, "")) for one in content.figures[:_MOST_FIGURES]]
    widths = [_HALF_WIDTH_PX] * len(figures)
    if len(figures) % 2:
        widths[0] = _FULL_WIDTH_PX
    elif figures and figures[0].aspect:
        widths[0] = widths[-1] = _FULL_WIDTH_PX
    verdict = page.verdict and replace(page.verdict, text=_for_client(page.verdict.text))
    return html.render(
        "summary.html",
        result,
        replace(page, verdict=verdict, recommendation=_cut(page.recommendation, _LONGEST_TEXT)),
        figures,
        title=_cut(result.problem.name, _LONGEST_TITLE),
        site=_cut(content.site, 2 * _LONGEST_TEXT),
        risks=_risks([page.assumptions.gist if page.assumptions else "", *content.risks, *result.warnings]),
        rivals=[_cut(_for_client(text), _LONGEST_TEXT) for text in content.rivals],
        tables=[_short_table(table) for table in content.tables if table and table.rows],
        data=[_small(figure, width) for figure, width in zip(figures, widths, strict=True)],
    )
