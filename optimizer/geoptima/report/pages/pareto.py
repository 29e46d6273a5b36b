"""The report of `pareto`."""

from collections.abc import Iterator
from itertools import combinations
from textwrap import wrap

import numpy as np
import pandas as pd

from geoptima.errors import listed
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.figures import design_figures
from geoptima.report.design.sentences import money_sentence
from geoptima.report.design.tables import disclosure_table
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import verdict_of, with_statistics
from geoptima.report.page import Figure, Page, Table, Verdict
from geoptima.report.pages.design import HEADLINE
from geoptima.report.pages.optimize import risk_table
from geoptima.report.words import Words, counted
from geoptima.studies.common.designs import design_keys
from geoptima.studies.pareto import ParetoResult
from geoptima.studies.pareto.dominated import dominated_designs

_MOST_POINTS = 2000
_MOST_LINES = 150
_KNEE = "Best compromise"
_CLOUD = "#c4cbd3"


def _parallel(result: ParetoResult, words: Words, front: pd.DataFrame, knee: int, picks: Table) -> Figure:
    """A line for each design across an axis for each objective. They are plain traces, so they print."""
    goals, heights, labels = result._objectives, [], []
    for at, goal in enumerate(goals):
        key = goal.measure.key
        signed = goal.sign * front[key].to_numpy()
        heights.append((signed.max() - signed) / np.ptp(signed) if np.ptp(signed) else np.full(len(front), 0.5))
        for end, height, anchor in ((signed.min(), 1.02, "bottom"), (signed.max(), -0.02, "top")):
            text = words.value(key, goal.sign * end).replace(" ", "<br>", 1)
            labels.append(
                {"x": at, "y": height, "text": text, "yanchor": anchor, "showarrow": False, "bgcolor": "white"}
            )
    across = np.append(np.arange(len(goals)), np.nan)  # the gap ends each line
    levels = np.column_stack([*heights, np.full(len(front), np.nan)])

    def lines(name: str, colour: str, rows: np.ndarray, width: int, opacity: float) -> charts.Trace:
        style = {"mode": "lines+markers", "line": {"color": colour, "width": width}, "marker": {"size": 3 * width}}
        own = {"customdata": rows.repeat(len(across)), "opacity": opacity, "hoverinfo": "name"}
        return charts.line(name, np.tile(across, len(rows)), levels[rows].ravel(), **style | own)

    stride = -(-len(front) // _MOST_LINES)
    data = [lines(name, colour, rows[::stride], 1, 0.6) for name, colour, _, rows in charts.by_cycle(front)]
    names = ["<br>".join(wrap(words.label(goal.measure.key), 12)) for goal in goals]
    axes = {"tickvals": across[:-1], "ticktext": names, "tickangle": 0, "gridcolor": charts.GREY}
    thinned = f" One design in {stride} is drawn." * (stride > 1)
    return charts.figure(
        "The front in parallel coordinates",
        [*data, lines(_KNEE, charts.ACCENT, np.array([knee]), 3, 1)],
        "",
        "",
        note=f"Each line is a design, and higher is better on every axis. Click a line at an axis to see it.{thinned}",
        picks=picks,
        xaxis=axes | {"range": [-0.4, len(goals) - 0.6], "zeroline": False},
        yaxis={"visible": False, "range": [-0.2, 1.2]},
        annotations=labels,
        margin={"l": 0, "r": 0, "t": 10, "b": 45},
        height=440,
    )


def front_figures(result: ParetoResult, words: Words) -> Iterator[Figure]:
    """Each pair of objectives over the designs that the front beats, and all of them together if there are more."""
    keys = [item.measure.key for item in result._objectives]
    front = charts.thinned(result.front, _MOST_POINTS, np.flatnonzero(result.front["knee"]))
    at = int(front["knee"].to_numpy().argmax())
    # A run that was stopped is not kept waiting for a backdrop.
    drawn = front if result.stopped else pd.concat([front, dominated_designs(result)], ignore_index=True)
    behind = np.arange(len(front), len(drawn))
    picks = words.table("", drawn, [*design_keys(result.problem), *keys, *(f"fresh_{key}" for key in keys), *HEADLINE])
    note = "Click a point to see its design."
    if len(behind):
        note += " Grey points are a sample of the worse designs near the front."
    if len(front) < len(result.front):
        note += f" {len(front):,} of the front's {len(result.front):,} designs are drawn; front.csv has all."
    if len(keys) > 2:
        yield _parallel(result, words, front, at, picks)
    for first, second in combinations(keys, 2):
        (x, x_title), (y, y_title) = words.axis(first, drawn[first]), words.axis(second, drawn[second])
        style = {"mode": "markers", "marker": {"color": _CLOUD, "size": 4}, "customdata": behind}
        cloud = [charts.line("Beaten", x[behind], y[behind], **style)] if len(behind) else []
        data = [*cloud, *charts.points(front, x, y), charts.star(_KNEE, x[at], y[at], customdata=[at])]
        title = f"{words.label(second)} against {words.phrase(first)}"
        key = f"{words.in_key(second)} against {words.in_key(first)}"
        yield charts.figure(title, data, x_title, y_title, note=note, picks=picks, key=key)


def front_table(result: ParetoResult, words: Words) -> Table:
    """A few designs along the front, and its hypervolume."""
    design, keys = design_keys(result.problem), [item.measure.key for item in result._objectives]
    reference = ", ".join(words.value(key, value) for key, value in result.reference_point.items())
    return words.table(
        "Along the front",
        charts.thinned(result.front, 10, np.flatnonzero(result.front["knee"])),
        ["knee", *(key for key in design if key != "flow_kg_s" or "cycle" not in design), *keys],
        note=f"The hypervolume, which compares fronts from different solvers, is {result.hypervolume:.4g}. It is "
        f"measured from the point ({reference}), in the product of the objectives' units in front.csv.",
    )


def front_verdict(result: ParetoResult, words: Words) -> tuple[Verdict, str]:
    """Return whether the best compromise pays, and the sentences that name it."""
    knee, front = result._knee, result.front
    optimized = {goal.measure: front.loc[front["knee"], goal.measure.key].iloc[0] for goal in result._objectives}
    verdict = with_statistics(verdict_of(words, knee, "the best compromise"), words, optimized)
    goals = listed([words.phrase(item.measure.key) for item in result._objectives])
    text = f"The best compromise between {goals} is {words.plant(knee.design, knee.metrics)}."
    if result.problem.priced and knee.metrics["npv"] < 0:
        paying = front[front["npv"] >= 0]
        if paying.empty:
            text += " It loses money, and so does every other design on the front."
        else:
            cheapest = paying.loc[paying["capex"].idxmin()]
            text += (
                f" It loses money. The cheapest design on the front with a positive NPV is {words.plant(cheapest)}, "
                f"for about {words.headline('capex', cheapest['capex'])}."
            )
    return verdict, text


def front_sentences(result: ParetoResult, words: Words) -> list[str]:
    """The front's extent, whether it is exact, and the money of its best compromise."""
    keys, front = [item.measure.key for item in result._objectives], result.front
    at = int(front["knee"].to_numpy().argmax())
    ends = {key: [words.headline(key, end) for end in (front[key].min(), front[key].max())] for key in keys}
    spans = [
        f"{words.phrase(key)} " + (f"stays at about {low}" if low == high else f"runs from {low} to {high}")
        for key, (low, high) in ends.items()
    ]
    lead = [
        f"The front holds the {counted(len(front), 'design')} that no other beats in every objective. Along it, "
        f"{listed(spans)}."
    ]
    if len(keys) == 2 and len(front) > 2:
        scaled = [(front[key] - front[key].iloc[0]) / (front[key].iloc[-1] - front[key].iloc[0]) for key in keys]
        if abs(scaled[0][at] - scaled[1][at]) < 0.1:
            lead.append("The front is nearly straight, so its best compromise is little better than its neighbours.")
    exact = (
        "The front is exact: every design in your ranges was tried."
        if result.status == "optimal"
        else "The front may be incomplete: not every design was tried."
    )
    return [*lead, exact, money_sentence(words, result._knee)]


def page(result: ParetoResult, words: Words) -> Page:
    """The front, and the design of its best compromise."""
    knee, (verdict, recommendation) = result._knee, front_verdict(result, words)
    assumptions = assumptions_of(words, knee, "Main assumptions of the best compromise")
    return Page(
        "The trade-off",
        front_sentences(result, words),
        [
            *front_figures(result, words),
            front_table(result, words),
            assumptions.table,
            risk_table(words, result.risk_check),
            disclosure_table(words, knee),
            *design_figures(words, knee),
        ],
        verdict=verdict,
        recommendation=recommendation,
        tiles=design_tiles(words, knee),
        assumptions=assumptions,
    )
