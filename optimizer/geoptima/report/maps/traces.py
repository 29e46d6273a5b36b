"""A map's layers as Plotly's traces."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.report.charts import INK, Trace
from geoptima.report.maps import borders
from geoptima.report.maps.cells import Cells
from geoptima.report.maps.view import KM_PER_DEGREE, View, round_length

SEA, _LAND = "#e8f1f8", "#fbfaf6"
_QUIET = {"type": "scatter", "mode": "lines", "hoverinfo": "skip"}
_MOST_DEGREES_TO_SCALE = 15  # on a taller map, no one scale holds from north to south


@dataclass(frozen=True)
class Mark:
    """How the sites with a true value in the column `key` are shown: by a `pattern` on cells, or a `symbol` on dots."""

    key: str
    name: str
    pattern: dict[str, Any]
    symbol: str


MARKS = (
    Mark("at_depth_limit", "At the depth limit", {"shape": "/", "size": 6, "solidity": 0.11}, "line-ne-open"),
    Mark(
        "rests_on_heat_premium", "Rests on our hot-rock premium", {"shape": ".", "size": 5, "solidity": 0.06}, "circle"
    ),
)


def base_map(view: View) -> tuple[list[Trace], list[Trace]]:
    """Return the land, which goes under the sites, and the coasts and borders, which go over cells."""

    def drawn(points: tuple[Array, Array], colour: str, width: float, fill: str = "") -> Trace:
        line = {"x": points[0], "y": points[1], "line": {"color": colour, "width": width}, "showlegend": False}
        return _QUIET | line | ({"fill": "toself", "fillcolor": fill} if fill else {})

    land = borders.in_view("land", view)
    ground = [drawn(land, _LAND, 0, _LAND), drawn(borders.in_view("lakes", view), "#a9bccb", 0.5, SEA)]
    lines = [
        drawn(borders.in_view("states", view), "rgba(34,39,46,0.55)", 0.7),
        drawn(borders.in_view("countries", view), "rgba(34,39,46,0.6)", 0.9),
        drawn(land, "rgba(34,39,46,0.6)", 0.7),
    ]
    return [one for one in ground if len(one["x"])], [one for one in lines if len(one["x"])]


def scale_bar(view: View) -> dict[str, list[dict[str, Any]]]:
    """Return the layout of a bar of a round length in the south-west corner, on a map small enough to have one."""
    if view.north - view.south > _MOST_DEGREES_TO_SCALE:
        return {"shapes": [], "annotations": []}
    length_km = round_length(view.width * KM_PER_DEGREE / 5)
    west, y = view.west + 0.02 * (view.east - view.west), view.south + 0.03 * (view.north - view.south)
    east = west + length_km / KM_PER_DEGREE / view.squeeze
    bar = {"type": "line", "x0": west, "x1": east, "y0": y, "y1": y, "line": {"color": INK, "width": 2}}
    label = {
        "x": east,
        "y": y,
        "text": f"{length_km:g} km",
        "xanchor": "left",
        "showarrow": False,
        "font": {"size": 10},
    }
    return {"shapes": [bar], "annotations": [label | {"bgcolor": "#ffffffb0"}]}


@dataclass(frozen=True)
class Painter:
    """Draws sets of a map's sites: as their cells if there are any, and as dots otherwise."""

    longitude: Array
    latitude: Array
    cells: Cells | None

    @property
    def dot_px(self) -> float:
        """A dot's diameter, which is smaller the more dots there are."""
        return round(float(np.clip(48 / len(self.longitude) ** 0.27, 5, 14)), 1)

    @property
    def reach_px(self) -> int:
        """How near to a site the pointer must be. That is farther in the large cells of a small grid."""
        return max(20, round(500 / len(self.longitude) ** 0.5)) if self.cells else 20

    def coloured(self, name: str, colour: str, holds: Array) -> Trace:
        """Return some sites in one colour."""
        if self.cells:
            return self._area(self.cells, name, holds) | {"fillcolor": colour, "line": {"color": colour, "width": 0.6}}
        rim = {"color": INK, "width": 0.7 * (self.dot_px > 7)}
        return self._dots(name, holds, {"color": colour, "size": self.dot_px, "line": rim})

    def marked(self, mark: Mark, holds: Array) -> Trace:
        """Return a mark over some sites, through which their colour still shows."""
        if self.cells:
            clear = "rgba(0,0,0,0)"
            pattern = mark.pattern | {"fgcolor": "black", "fgopacity": 0.75, "bgcolor": clear}
            style = {"fillcolor": clear, "fillpattern": pattern, "line": {"width": 0}}
            return self._area(self.cells, mark.name, holds) | style
        size = self.dot_px * (0.35 if mark.symbol == "circle" else 0.85)
        stroke = {"width": self.dot_px / 10 * (mark.symbol != "circle")}
        return self._dots(mark.name, holds, {"symbol": mark.symbol, "color": "black", "size": size, "line": stroke})

    def targets(self, labels: list[str]) -> Trace:
        """Return an unseen point at each site, which shows its label under the pointer and can be clicked."""
        points = {"x": self.longitude, "y": self.latitude, "customdata": np.arange(len(labels)), "hovertext": labels}
        style = {"mode": "none", "hoverinfo": "text", "hoverlabel": {"bgcolor": "white"}, "showlegend": False}
        return {"type": "scatter", "name": "Sites"} | points | style

    def _area(self, cells: Cells, name: str, holds: Array) -> Trace:
        x, y = cells.outline(holds)
        return _QUIET | {"name": name, "x": x, "y": y, "fill": "toself"}

    def _dots(self, name: str, holds: Array, marker: dict[str, Any]) -> Trace:
        points = {"x": self.longitude[holds], "y": self.latitude[holds]}
        return _QUIET | points | {"name": name, "mode": "markers", "marker": marker}
