"""The cells of sites that lie on a grid, and the outline of any set of those cells.

A site's cell is the ground that is nearer to it than to any other site (its Voronoi cell), which gives a grid of
squares or hexagons its own shapes back. Made-up points just outside the grid close the cells at its edges and holes.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array
from geoptima.report.maps.bins import Drawn
from geoptima.report.maps.view import View

_LEAST_SITES = 30
_SAME_DISTANCE, _LEAST_REGULAR_SHARE = 0.95, 0.7
_MOST_ACROSS = 350  # smaller cells would be too small to see
_OUTSIDE = 0.8  # of the spacing; no point within a grid of rectangles is over 0.71 of it from a site
_DIRECTIONS = 4


@dataclass(frozen=True)
class Cells:
    """The edges of all cells. Each runs from corner `start` to corner `end`, between two sites.

    A site's number is `count` where an edge has open ground on that side.
    """

    corners: Array
    """Rows of longitude and latitude."""
    start: Array
    end: Array
    left: Array
    right: Array
    count: int

    def outline(self, is_inside: Array) -> tuple[Array, Array]:
        """Return the longitudes and latitudes of the rings around some cells, with NaN after each ring.

        Every ring has the cells on its left, so a hole runs the other way round and is left unfilled.
        """
        is_inside = np.append(is_inside, False)
        forwards = is_inside[self.left] & ~is_inside[self.right]
        backwards = is_inside[self.right] & ~is_inside[self.left]
        starts = np.append(self.start[forwards], self.end[backwards]).tolist()
        ends = np.append(self.end[forwards], self.start[backwards]).tolist()
        onward = defaultdict(list)
        for start, end in zip(starts, ends, strict=True):
            onward[start].append(end)
        gap, path = len(self.corners), []
        for corner in starts:
            if onward[corner]:
                path.append(corner)
                while onward[corner]:
                    corner = onward[corner].pop()
                    path.append(corner)
                path.append(gap)
        points = np.vstack([self.corners, [np.nan, np.nan]])[path]
        is_repeat = np.append(False, (np.diff(points, axis=0) == 0).all(axis=1))[: len(points)]
        return points[~is_repeat, 0], points[~is_repeat, 1]


def cells_of(drawn: Drawn, view: View) -> Cells | None:
    """Return the cells of bins, or of sites on a grid. Return None for scattered sites, and for cells too small."""
    from scipy.spatial import KDTree

    points = np.column_stack([(drawn.longitude - view.west) * view.squeeze, drawn.latitude - view.south])
    if len(points) < _LEAST_SITES:
        return None
    tree = KDTree(points)
    distances, nearest = tree.query(points, k=9)  # the first is the site itself
    if drawn.bin_degrees:
        spacing = np.full(len(points), drawn.bin_degrees)
    elif np.mean(distances[:, 1] > _SAME_DISTANCE * distances[:, 2]) >= _LEAST_REGULAR_SHARE:
        # On a grid, a site's two nearest neighbours are equally far. Among scattered sites, one in ten has that.
        fourth = distances[:, 4]  # a rectangle's longer side, except at the grid's edge
        spacing = np.minimum(fourth[nearest].min(axis=1), 1.5 * np.median(fourth))
    else:
        return None
    if np.median(spacing) < view.width / _MOST_ACROSS:
        return None

    # The grid goes on where a site's neighbour is mirrored in it. Four more points close any side that is still open.
    is_neighbour = (distances > 0) & (distances < 1.5 * spacing[:, None])
    mirrored = (2 * points[:, None] - points[nearest])[is_neighbour]
    mirrored = mirrored[tree.query(mirrored)[0] > np.median(distances[:, 1]) / 2]
    angles = np.arange(_DIRECTIONS) * 2 * np.pi / _DIRECTIONS
    ring = points[:, None] + spacing[:, None, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    is_open = KDTree(np.vstack([points, mirrored])).query(ring)[0] > _OUTSIDE * spacing[:, None]
    return _voronoi(points, np.vstack([mirrored, ring[is_open]]), view)


def _voronoi(points: Array, outside: Array, view: View) -> Cells:
    from scipy.spatial import Voronoi

    far_corners = 4 * view.width * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])  # so that no cell is endless
    diagram = Voronoi(np.vstack([points, np.unique(outside.round(9), axis=0), far_corners]))
    of_a_site = diagram.ridge_points.min(axis=1) < len(points)
    first, second = diagram.ridge_points[of_a_site].T
    start, end = np.array(diagram.ridge_vertices)[of_a_site].T
    along = diagram.vertices[end] - diagram.vertices[start]
    across = diagram.points[first] - diagram.points[second]
    first_is_left = along[:, 0] * across[:, 1] > along[:, 1] * across[:, 0]
    left, right = np.minimum(np.where(first_is_left, [first, second], [second, first]), len(points))
    corners = view.rounded(diagram.vertices / (view.squeeze, 1) + (view.west, view.south))
    return Cells(corners, start, end, left, right, len(points))
