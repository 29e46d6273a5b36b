"""The map of a screen's sites."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import rounded
from geoptima.inputs.places import Places
from geoptima.report import charts
from geoptima.report.charts import Trace
from geoptima.report.maps import borders, traces
from geoptima.report.maps.bins import Drawn, drawn_sites
from geoptima.report.maps.cells import cells_of
from geoptima.report.maps.colours import Colouring, colourings
from geoptima.report.maps.traces import MARKS, Painter
from geoptima.report.maps.view import KM_PER_DEGREE, View, unbroken_longitudes
from geoptima.report.page import Figure
from geoptima.report.sites.ranking import Ranking
from geoptima.report.words import Words, counted

_GREY = "#b4b9bf"
_MOST_CORNERS = 240_000  # of all outlines, about 3.5 MB; a map that is too speckled for that is drawn as dots
_MOST_PICKED_CELLS = 240_000  # about 2 MB
_MOST_NAMED = 20
_HOVER_KEYS = ("lcoe_per_mwh", "cycle", "well_depth_m")
_IN_BIN = "sites_in_this_square"


def site_map(words: Words, places: Places, ranking: Ranking, keys: list[str]) -> Figure | None:
    """Return the map of a table's sites, or None if none has a place. `keys` are the columns that a click shows."""
    order = ranking.order
    placed = order[(np.isfinite(places.longitude) & np.isfinite(places.latitude))[order]]
    if not len(placed):
        return None
    longitude, latitude = unbroken_longitudes(places.longitude[placed]), places.latitude[placed]
    view = View.around(longitude, latitude)
    drawn = drawn_sites(longitude, latitude, view)
    sites, margin = words.with_margins(ranking.rows(placed[drawn.sites]))
    if drawn.bin_degrees:
        sites[_IN_BIN] = drawn.counts

    choices = list(colourings(words, sites, margin))
    painter = Painter(view.rounded(drawn.longitude), view.rounded(drawn.latitude), cells_of(drawn, view))
    layers = _site_layers(words, painter, sites, choices)
    if sum(len(trace["x"]) for trace in layers) > _MOST_CORNERS:
        painter = replace(painter, cells=None)
        layers = _site_layers(words, painter, sites, choices)
    ground, lines = traces.base_map(view)
    data = [*ground, *layers, *lines] if painter.cells else [*ground, *lines, *layers]
    if placed[0] in ranking.ranked[:1] and len(sites) > _MOST_NAMED:
        data.append(_best_site(longitude[0], latitude[0]))
    if len(sites) <= _MOST_NAMED:
        data.append(_names(painter, sites, view))
    data.append(painter.targets(_hover_labels(words, sites)))

    note = _note(drawn, painter, len(placed), len(order))
    picks = words.picks(sites, [keys[0], _IN_BIN, *keys[1:]], _MOST_PICKED_CELLS)
    figure = charts.figure("Map", data, "", "", note=note, picks=picks, **_layout(view, painter, data, choices))
    return replace(figure, aspect=view.aspect)


def _site_layers(words: Words, painter: Painter, sites: pd.DataFrame, choices: list[Colouring]) -> list[Trace]:
    """Return the grey sites, every colouring with only the first visible, and the marks."""
    layers = []
    is_unranked = sites["rank"].isna().to_numpy()
    has_design = sites[words.problem.objective.measure.key].notna().to_numpy()
    if is_unranked.any():
        name = "No design or no rank" if (is_unranked & has_design).any() else "No design"
        layers.append(painter.coloured(name, _GREY, is_unranked) | {"legend": "legend2"})
    for choice in choices:
        for place, one in reversed(list(enumerate(choice.classes, start=1))):  # the best go on top
            shown = {"meta": choice.name, "visible": choice is choices[0], "legendrank": place, "showlegend": True}
            layers.append(painter.coloured(one.name, one.colour, one.holds) | shown)
    for mark in MARKS:
        if mark.key in sites and (holds := sites[mark.key].to_numpy(dtype=bool, na_value=False)).any():
            layers.append(painter.marked(mark, holds) | {"legend": "legend2"})
    return layers


def _best_site(longitude: float, latitude: float) -> Trace:
    star = charts.star("Best site", longitude, latitude, hoverinfo="skip", legend="legend2")
    return star | {"marker": star["marker"] | {"symbol": "star-open", "color": "#d1001f", "line": {"width": 1.8}}}


def _names(painter: Painter, sites: pd.DataFrame, view: View) -> Trace:
    across = (painter.longitude - view.west) / (view.east - view.west)
    up = (painter.latitude - view.south) / (view.north - view.south)
    return charts.point_names(painter.longitude, painter.latitude, sites["site"].tolist(), across, up)


def _hover_labels(words: Words, sites: pd.DataFrame) -> list[str]:
    details = words.table("", sites, _HOVER_KEYS).rows or [()] * len(sites)
    return [
        f"{charts.safe(name)}<br>{charts.safe(', '.join(filter(None, cells))) or 'no design'}"
        for name, cells in zip(sites["site"], details, strict=True)
    ]


def _layout(view: View, painter: Painter, data: list[Trace], choices: list[Colouring]) -> dict[str, Any]:
    legend = {"orientation": "h", "x": 0, "yanchor": "bottom", "itemdoubleclick": False}
    title = {"text": choices[0].title if choices else "", "side": "top"}
    axes = view.axes()
    layout: dict[str, Any] = {
        "height": 560,
        "margin": {"l": 14 + 6 * max(map(len, axes["yaxis"]["ticktext"])), "r": 10, "t": 10, "b": 55},
        "hoverdistance": painter.reach_px,
        "plot_bgcolor": traces.SEA,
        "showlegend": True,
        "legend": legend | {"y": 1.01, "title": title, "itemclick": False, "itemsizing": "constant"},
        "legend2": legend | {"y": 0, "yref": "container", "itemsizing": "constant" if painter.dot_px < 7 else "trace"},
    }
    if len(choices) > 1:
        buttons = [_button(choice, data) for choice in choices]
        layout["updatemenus"] = [{"buttons": buttons, "x": 1, "y": 1, "xanchor": "right", "bgcolor": "white"}]
    return layout | axes | traces.scale_bar(view)


def _button(choice: Colouring, data: list[Trace]) -> dict[str, Any]:
    """Return the entry of Plotly's menu that shows one colouring and hides the others."""
    visible = [trace.get("meta", choice.name) == choice.name for trace in data]
    return {
        "label": choice.name,
        "method": "update",
        "args": [{"visible": visible}, {"legend.title.text": choice.title}],
    }


def _note(drawn: Drawn, painter: Painter, placed: int, total: int) -> str:
    sentences = []
    if drawn.bin_degrees:
        side_km = rounded(drawn.bin_degrees * KM_PER_DEGREE, 2)
        sentences.append(
            f"The {placed:,} sites are binned into {counted(len(drawn.sites), 'square')}, {side_km:g} km from north to "
            "south. Each square shows its median site by rank, and may also hold far better and worse ones."
        )
    else:
        if painter.cells:
            sentences.append("The sites lie on a grid, so each is drawn as the ground that is nearest to it.")
        if len(drawn.sites) < placed:
            sentences.append("Where several sites have the same place, the map shows the best of them.")
    if missing := total - placed:
        sentences.append(f"The map leaves out {counted(missing, 'site')} without a usable place.")
    return " ".join([*sentences, borders.CREDIT, charts.CLICK])
