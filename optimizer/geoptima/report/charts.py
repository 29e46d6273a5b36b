"""Building blocks of figures, as Plotly's plain JSON: Plotly itself is not imported to write a report."""

import html
from typing import Any

import numpy as np
import pandas as pd

from geoptima.cycles import REGISTRY
from geoptima.report.page import Figure, Table
from geoptima.report.words import Words
from geoptima.studies.common.infeasible import cycle_name

# Okabe and Ito's palette. The cycles' colours are used for nothing else.
CYCLE_COLOURS = {cycle.name: cycle.colour for cycle in REGISTRY}
CYCLE_SYMBOLS = {cycle.name: cycle.symbol for cycle in REGISTRY}
INK, GREY, ACCENT = "#22272e", "#8c959f", "#D55E00"
# The rest of that palette, then colours from Paul Tol's muted scheme.
SERIES = (
    "#332288",
    "#56B4E9",
    "#CC79A7",
    "#D55E00",
    "#999933",
    "#882255",
    "#8c959f",
    "#22272e",
    "#DDCC77",
    "#AA4499",
    "#44AA99",
)
_DASHES = ("solid", "dash", "dot")
_SHORT_LEGEND = 4  # a longer one takes several lines above the plot
SHARED_COLOUR = "The worst tenth of the values share one colour."
_FAR_ABOVE_MEDIAN = 2.5
_LONGEST_NAME = 22
_NAME_WIDTH, _NAME_HEIGHT = 0.12, 0.07  # of a site's name, as shares of a chart
_NAME_SIDES = {"top center": (0, 0.5), "bottom center": (0, -0.5), "middle right": (0.6, 0), "middle left": (-0.6, 0)}
_MOST_NAMED = 20  # sites whose names fit on a chart
CLICK = "Click the figure to see the design there."
Trace = dict[str, Any]


def safe(text: str) -> str:
    """Users' text for Plotly, which would read tags and templates in it."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def figure(
    title: str,
    data: list[Trace],
    x: str,
    y: str,
    *,
    note: str = "",
    picks: Table | None = None,
    key: str = "",
    **layout: Any,
) -> Figure:
    """A figure in the house style."""
    base: dict[str, Any] = {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "margin": {"l": 55, "r": 15, "t": 10, "b": 45},
        "height": 380 if len(data) <= _SHORT_LEGEND else 440,
        "plot_bgcolor": "white",
        "colorway": SERIES,
        "hovermode": "closest",
        "dragmode": False,
        # Placed against the plot: against the container's edge, Plotly would clear a margin as wide as the legend.
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
    }
    for name, text in (("xaxis", x), ("yaxis", y)):
        style = {
            "title": {"text": text, "standoff": 8},
            "gridcolor": "#eaeef2",
            "zerolinecolor": GREY,
            "automargin": True,
        }
        base[name] = style | layout.pop(name, {})
    return Figure(title, data, base | layout, note, picks, key)


def second_axis(title: str) -> dict[str, Any]:
    """An axis on the right, for traces with `yaxis="y2"`."""
    place = {"overlaying": "y", "side": "right", "showgrid": False, "automargin": True, "tickmode": "auto"}
    return {"title": {"text": title}} | place


def line(name: str, x: Any, y: Any, at: int = 0, /, **more: Any) -> Trace:
    """The `at`th line of a figure, told apart by colour and dash."""
    style = {"color": SERIES[at % len(SERIES)], "dash": _DASHES[at % len(_DASHES)], "width": 2}
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": style} | more


def bars(name: str, x: Any, y: Any, at: int = 0, /, **more: Any) -> Trace:
    """The `at`th set of bars."""
    return {"type": "bar", "name": name, "x": x, "y": y, "marker": {"color": SERIES[at % len(SERIES)]}} | more


def star(name: str, x: float, y: float, **more: Any) -> Trace:
    """The chosen point."""
    marker = {"symbol": "star", "size": 17, "color": ACCENT, "line": {"color": "white", "width": 1}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [y],
        "marker": marker,
        "cliponaxis": False,
    } | more


def by_cycle(frame: pd.DataFrame) -> list[tuple[str, str, str, np.ndarray]]:
    """The name, colour, symbol and rows of each cycle in a table of designs."""
    if "cycle" not in frame:
        return [("Designs", SERIES[0], "circle", np.flatnonzero(frame["capex"].notna()))]
    found = [
        (cycle, np.flatnonzero(frame["cycle"].to_numpy(dtype=object, na_value="") == cycle)) for cycle in CYCLE_COLOURS
    ]
    return [(cycle_name(cycle), CYCLE_COLOURS[cycle], CYCLE_SYMBOLS[cycle], rows) for cycle, rows in found if len(rows)]


def points(frame: pd.DataFrame, x: Any, y: Any, size: int = 8, text: Any = None) -> list[Trace]:
    """Designs as points in their cycle's colour. Each carries its row number, so that it can be clicked."""
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": x[rows],
            "y": y[rows],
            "customdata": rows,
            "showlegend": "cycle" in frame,
        }
        | {"marker": {"color": colour, "symbol": symbol, "size": size}}
        | ({} if text is None else {"hovertext": [safe(text[row]) for row in rows]})
        for name, colour, symbol, rows in by_cycle(frame)
    ]


def heat_map(x: Any, y: Any, z: Any, title: str, best_is_low: bool = True, /, **more: Any) -> Trace:
    """Values on a grid, brightest where best. The worst tenth shares one colour, so that the rest can be read."""
    finite = np.asarray(z)[np.isfinite(z)]
    ends = np.quantile(finite, [0, 0.9] if best_is_low else [0.1, 1]) if len(finite) else [0, 1]
    colours = {
        "colorscale": "Cividis",
        "reversescale": best_is_low,
        "zmin": ends[0],
        "zmax": ends[1],
        "zauto": bool(ends[0] == ends[1]),
    }
    bar = {"title": {"text": title, "side": "right"}, "thickness": 12, "outlinewidth": 0}
    return (
        {"type": "heatmap", "name": "", "x": x, "y": y, "z": z, "colorbar": bar, "hoverongaps": False} | colours | more
    )


def thinned(frame: pd.DataFrame, most: int, keep: Any = ()) -> pd.DataFrame:
    """At most about `most` evenly spaced rows, and those in `keep`."""
    rows = np.unique(np.append(np.linspace(0, len(frame) - 1, min(len(frame), most)).round(), keep)).astype(int)
    return frame.iloc[rows].reset_index(drop=True)


def cost_parts(words: Words, frame: pd.DataFrame, x_key: str, title: str, note: str = "") -> Figure:
    """LCOE as stacked parts along one column."""
    x, x_title = words.axis(x_key, frame[x_key])
    keys = [key for key in LCOE_PARTS if key in frame and frame[key].abs().max() > 0]
    data = [line(words.label(key), x, frame[key], at, stackgroup="cost") for at, key in enumerate(keys)]
    cost, y_title = words.axis("lcoe_per_mwh", frame["lcoe_per_mwh"])
    return figure(title, data, x_title, y_title, note=note, yaxis=useful_range(cost, from_zero=True))


def useful_range(costs: Any, *, from_zero: bool = False) -> dict[str, Any]:
    """Return the layout of an axis of costs that leaves off those far above the rest, lest they flatten the others."""
    finite = np.asarray(costs, dtype=float)[np.isfinite(np.asarray(costs, dtype=float))]
    if not len(finite) or finite.min() <= 0:
        return {}
    top = _FAR_ABOVE_MEDIAN * float(np.median(finite))
    if finite.max() <= top:
        return {}
    return {"range": [0.0 if from_zero else float(finite.min()) - 0.05 * (top - float(finite.min())), top]}


def site_name(name: str) -> str:
    """Return a site's name as a label on a chart: safe for Plotly, and cut short if it is long."""
    return safe(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")


def _name_sides(across: np.ndarray, up: np.ndarray) -> dict[int, str]:
    """Return the side of each point on which its name fits without covering another. Early points go first."""
    sides: dict[int, str] = {}
    taken: list[tuple[float, float]] = []
    for row in np.flatnonzero(np.isfinite(across + up))[:_MOST_NAMED].tolist():
        for side, (right, above) in _NAME_SIDES.items():
            x, y = across[row] + right * _NAME_WIDTH, up[row] + above * _NAME_HEIGHT
            is_free = all(abs(x - at) > _NAME_WIDTH or abs(y - level) > _NAME_HEIGHT for at, level in taken)
            if is_free and (not right or _NAME_WIDTH / 2 < x < 1 - _NAME_WIDTH / 2):
                sides[row] = side
                taken.append((x, y))
                break
    return sides


def point_names(x: np.ndarray, y: np.ndarray, names: list[str], across: np.ndarray, up: np.ndarray) -> Trace:
    """The names of the points that have room for one. `across` and `up` are their places, as shares of the chart."""
    sides = _name_sides(across, up)
    named = list(sides)
    text = {"text": [site_name(names[row]) for row in named], "textposition": list(sides.values())}
    quiet = {"textfont": {"size": 10}, "showlegend": False, "hoverinfo": "skip", "cliponaxis": False}
    return line("", x[named], y[named], mode="markers+text", marker={"size": 10, "opacity": 0}) | text | quiet


LCOE_PARTS = tuple(
    f"{name}_per_mwh" for name in ("capital", "om", "makeup", "electricity", "fuel", "renewal", "levies")
)
