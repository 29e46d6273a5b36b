"""The marker of the recommended design on the figures of a front."""

from itertools import permutations
from typing import Any

from geoptima import api
from geoptima.errors import InfeasibleError
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.labels import in_sentence
from geoptima.report import charts
from geoptima.report.words import Words

NAME = "Recommended"
_RING = {"symbol": "circle-open", "size": 24, "color": charts.INK, "line": {"width": 3}}
_DOT = {"symbol": "circle", "size": 6, "color": charts.INK}
_MARGIN = 0.05


def mark_recommended(answer: dict[str, Any], fixed: Problem, design: dict[str, str]) -> str:
    """Add a ring to each figure of two objectives in a front's answer, and return the sentence that explains it.

    `fixed` is the problem with the recommended design fixed, and `design` holds the edits that fix it. The design is
    priced as a front of one, so that under uncertainty it meets the same samples as the front's designs.
    """
    try:
        alone = api.pareto(fixed, answer["objectives"])
    except InfeasibleError:
        return "The recommended design is not marked, because it has no value for one of these objectives."
    words, row = Words(fixed), alone.front.iloc[0]
    axes = [words.axis(goal.measure.key, [row[goal.measure.key]]) for goal in alone._objectives]
    places = {(x_title, y_title): (float(x[0]), float(y[0])) for (x, x_title), (y, y_title) in permutations(axes, 2)}
    for figure in answer["figures"]:
        layout = figure["layout"]
        titles = tuple(layout[axis].get("title", {}).get("text") for axis in ("xaxis", "yaxis"))
        if titles not in places:
            continue
        x, y = places[titles]
        picks = answer["picks"][figure["picks"]]
        # Only the small dot takes clicks, because the ring would take those meant for the designs around it.
        figure["data"] += [
            charts.star(NAME, x, y, marker=_RING, legendgroup=NAME, hoverinfo="skip"),
            charts.star(NAME, x, y, marker=_DOT, legendgroup=NAME, showlegend=False, customdata=[len(picks)]),
        ]
        picks.append(design)
        _widen(layout["xaxis"], x)
        _widen(layout["yaxis"], y)
    goal = (
        f"{'least' if fixed.objective.sign > 0 else 'highest'} {in_sentence(words.label(fixed.objective.measure.key))}"
    )
    return f"The ring marks the design at the top of this page, which has the {goal}."


def _widen(axis: dict[str, Any], value: float) -> None:
    """Stretch an axis that has a fixed range so that it shows a value."""
    if axis.get("range") and None not in axis["range"]:
        low, high = axis["range"]
        margin = _MARGIN * (high - low)
        axis["range"] = [min(low, value - margin), max(high, value + margin)]
