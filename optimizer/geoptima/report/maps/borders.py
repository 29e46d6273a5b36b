"""Coastlines, lakes and borders from Natural Earth at 1:50 million, which is in the public domain.

`tools/borders.py` writes the file. For each layer it holds `NAME_lengths`, the number of points of each line, and
`NAME_moves`, the steps of longitude and latitude from each point to the next.
"""

from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from geoptima.arrays import Array
from geoptima.report.maps.view import View

FILE = Path(__file__).parent.parent / "assets" / "borders.npz"
STEP_DEGREES = 0.01
CREDIT = "Coasts and borders are from Natural Earth, and may be several km off."
_STEPS_ACROSS = 700  # finer detail than this share of the map's width is left out

Layer = Literal["land", "lakes", "countries", "states"]


@cache
def _lines(layer: Layer) -> tuple[list[Array], Array, Array]:
    """Return a layer's lines as rows of longitude and latitude, and the least and the greatest of both on each."""
    with np.load(FILE) as arrays:
        points = np.cumsum(arrays[f"{layer}_moves"], axis=1).T * STEP_DEGREES
        starts = np.append(0, np.cumsum(arrays[f"{layer}_lengths"])[:-1])
    return np.split(points, starts[1:]), np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)


def _needed(line: Array, view: View) -> Array:
    """Return a line without the points that change nothing in the view, so that a ring still fills the same ground.

    Inside the view, a point is dropped if it is next to the one before. Outside, the view's edges part the world into
    eight regions, and only the points at which the line enters and leaves a region are kept.
    """
    region = (line > (view.east, view.north)).astype(int) - (line < (view.west, view.south))
    changes_region = np.diff(region, axis=0).any(axis=1)
    pixel = np.floor(line * (view.squeeze, 1) * _STEPS_ACROSS / view.width)
    moves_in_view = np.diff(pixel, axis=0).any(axis=1) & ~region[1:].any(axis=1)
    return line[np.append(True, changes_region | moves_in_view) | np.append(changes_region, True)]


def in_view(layer: Layer, view: View) -> tuple[Array, Array]:
    """Return the longitudes and latitudes of a layer's lines in a view, with NaN after each line."""
    lines, least, greatest = _lines(layer)
    is_visible = (greatest - least).max(axis=1) > view.width / _STEPS_ACROSS
    parts = [np.empty((0, 2))]
    for turn in ((-360, 0), (0, 0), (360, 0)):
        overlaps = (greatest + turn >= (view.west, view.south)) & (least + turn <= (view.east, view.north))
        for at in np.flatnonzero(overlaps.all(axis=1) & is_visible):
            parts += [_needed(lines[at] + turn, view), np.full((1, 2), np.nan)]
    longitude, latitude = np.vstack(parts).round(2).T
    return longitude, latitude
