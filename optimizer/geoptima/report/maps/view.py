"""The part of the world that a map shows.

Longitude and latitude are the axes of an ordinary chart, scaled so that a km is as long eastwards as northwards at the
middle latitude. Such a chart needs no network and no WebGL.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from geoptima.arrays import Array

KM_PER_DEGREE = 111.2  # of latitude
_LEAST_MARGIN, _MOST_MARGIN = 0.1, 0.25  # of both sides together, as a share of the sites' extent
_AROUND_ONE_SITE_DEGREES, _LEAST_DEGREES = 6.0, 0.005
_FLATTEST, _TALLEST = 0.5, 0.8  # a map's height over its width
_MOST_TICKS = 6
_WORTH_WRAPPING = 0.75  # a map is centred on the Pacific only if that makes it this much narrower


def unbroken_longitudes(longitude: Array) -> Array:
    """Return longitudes that run on past 180°, if the sites lie closer together across the date line."""
    longitude = (longitude + 180) % 360 - 180
    ordered = np.sort(longitude)
    extent = ordered[-1] - ordered[0]
    if extent <= 180:
        return longitude
    gaps = np.diff(ordered)
    if 360 - gaps.max() > _WORTH_WRAPPING * extent:
        return longitude
    return np.where(longitude <= ordered[gaps.argmax()], longitude + 360, longitude)


def round_length(most: float) -> float:
    """Return the largest of 1, 2 or 5 times a power of ten that is at most `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(digit * power for digit in (0.5, 1, 2, 5) if digit * power <= most)


@dataclass(frozen=True)
class View:
    """A map's edges in degrees. `east` is over 180 on a map across the date line."""

    west: float
    east: float
    south: float
    north: float
    squeeze: float
    """The length of a degree of longitude over that of a degree of latitude."""

    @classmethod
    def around(cls, longitude: Array, latitude: Array) -> "View":
        """Return a view of some places with a margin, which is neither very flat nor very tall."""
        middle_x, middle_y = (float(values.min() + values.max()) / 2 for values in (longitude, latitude))
        squeeze = max(math.cos(math.radians(middle_y)), 0.1)
        width, height = float(np.ptp(longitude)) * squeeze, float(np.ptp(latitude))
        extent = max(width, height)
        share = min(max(2 / math.sqrt(len(longitude)), _LEAST_MARGIN), _MOST_MARGIN)  # few cells are large ones
        margin = max(share * extent, _LEAST_DEGREES) if extent else _AROUND_ONE_SITE_DEGREES
        width, height = width + margin, height + margin
        width, height = max(width, height / _TALLEST), max(height, width * _FLATTEST)
        half_x, half_y = min(width / squeeze / 2, 180), height / 2
        south, north = max(middle_y - half_y, -90), min(middle_y + half_y, 90)
        return cls(middle_x - half_x, middle_x + half_x, south, north, squeeze)

    @property
    def width(self) -> float:
        """The width in degrees of latitude, the unit of every length on the map."""
        return (self.east - self.west) * self.squeeze

    @property
    def aspect(self) -> float:
        """The height over the width."""
        return (self.north - self.south) / self.width

    def rounded(self, degrees: Array) -> Array:
        """Return coordinates with only the digits that a screen can show, even when the map is enlarged."""
        return np.round(degrees, math.ceil(math.log10(4000 / self.width)))

    def axes(self) -> dict[str, dict[str, Any]]:
        """Return the layout of both axes."""
        style = {"constrain": "domain", "showgrid": False, "zeroline": False, "ticks": "outside", "ticklen": 3}
        style |= {"showline": True, "mirror": True, "linecolor": "#8c959f", "tickfont": {"size": 10}, "tickangle": 0}
        style["automargin"] = False
        x, y = _ticks(self.west, self.east), _ticks(self.south, self.north)
        across = {"range": [self.west, self.east], "tickvals": x, "constraintoward": "left"}
        across["ticktext"] = [_degrees((tick + 180) % 360 - 180, "E", "W") for tick in x]
        up: dict[str, Any] = {"range": [self.south, self.north], "tickvals": y, "constraintoward": "top"}
        up |= {"ticktext": [_degrees(tick, "N", "S") for tick in y], "scaleanchor": "x", "scaleratio": 1 / self.squeeze}
        return {"xaxis": style | across, "yaxis": style | up}


def _ticks(low: float, high: float) -> list[float]:
    least = (high - low) / _MOST_TICKS
    power = 10.0 ** math.floor(math.log10(least))
    steps = (15, 20, 30, 60, 90) if least > 10 else (power, 2 * power, 5 * power, 10 * power)
    step = next(step for step in steps if step >= least)
    return [round(at * step, 6) for at in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _degrees(value: float, positive: str, negative: str) -> str:
    size = round(abs(value), 6)
    side = "" if size in (0, 180) else positive if value > 0 else negative
    return f"{size:.9g}°{side}"
