"""Which sites a map draws, where it cannot draw all."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.report.maps.view import View

MOST_DRAWN = 10_000
_MOST_BINS = 6000
_LEAST_SITES_PER_BIN = 3  # on average; smaller bins would fall between the sites of a grid, and leave false holes
_FINER, _MOST_TRIES = 1.2, 24


@dataclass(frozen=True)
class Drawn:
    """The sites on a map: their indices among those given, and where each is drawn, in degrees."""

    sites: Array
    longitude: Array
    latitude: Array
    counts: Array
    """How many sites each stands for."""
    bin_degrees: float | None = None
    """The side of a bin in degrees of latitude, if the sites are binned."""


def drawn_sites(longitude: Array, latitude: Array, view: View) -> Drawn:
    """Return the first site at each place, or the middle site of each square bin if there are too many places.

    The sites must come in the order of their rank, with those that have none last.
    """
    if len(pd.unique(longitude[: 2 * MOST_DRAWN] + 1j * latitude[: 2 * MOST_DRAWN])) <= MOST_DRAWN:
        places, first, counts = np.unique(longitude + 1j * latitude, return_index=True, return_counts=True)
        if len(places) <= MOST_DRAWN:
            by_rank = np.argsort(first)
            sites = first[by_rank]
            return Drawn(sites, longitude[sites], latitude[sites], counts[by_rank])
    return _binned((longitude - view.west) * view.squeeze, latitude - view.south, view)


def _binned(x: Array, y: Array, view: View) -> Drawn:
    """`x` and `y` are the distances from the view's south-west corner, in degrees of latitude."""

    def bins_at(side: float) -> Array:
        return (y / side).astype(np.int64) * math.ceil(view.width / side + 1) + (x / side).astype(np.int64)

    most = min(_MOST_BINS, len(x) // _LEAST_SITES_PER_BIN)
    side = view.width * math.sqrt(view.aspect / most)
    for _ in range(_MOST_TRIES):
        if len(pd.unique(bins_at(side / _FINER))) > most:
            break
        side /= _FINER
    bins = bins_at(side)
    by_bin = np.argsort(bins, kind="stable")
    starts = np.flatnonzero(np.diff(bins[by_bin], prepend=-1))
    counts = np.diff(starts, append=len(bins))
    middles = by_bin[starts + counts // 2]
    by_rank = np.argsort(middles)
    sites = middles[by_rank]
    middle_x, middle_y = ((np.floor(values[sites] / side) + 0.5) * side for values in (x, y))
    return Drawn(sites, view.west + middle_x / view.squeeze, view.south + middle_y, counts[by_rank], side)
