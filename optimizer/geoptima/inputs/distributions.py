"""Distributions of uncertain inputs, each truncated to its input's valid range."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import Choice, Context, Number, keys_of
from geoptima.inputs.units import parse_quantity, show

PARAMETERS = {
    "uniform": ("min", "max"),
    "triangular": ("min", "mode", "max"),
    "pert": ("min", "mode", "max"),
    "normal": ("mean", "sd"),
    "lognormal": ("mean", "sd"),
    "percentiles": ("p90", "p50", "p10"),
}
_Z90 = NormalDist().inv_cdf(0.9)
_SIGMAS = 3

Extent = tuple[float, float, float]
"""A low, a central and a high value of an uncertain input."""


@dataclass(frozen=True)
class Distribution:
    """A distribution with its parameters in the order of `PARAMETERS`. P90 is the low value."""

    name: str
    parameters: tuple[float, ...]
    number: Number

    def quantile(self, share: Array) -> Array:
        """The values below which these shares of the distribution lie."""
        if self.name == "uniform":
            low, high = self.parameters
            if self.number.integer:
                low, high = low - 0.499999, high + 0.499999
            values = low + share * (high - low)
        elif self.name in ("triangular", "pert"):
            values = self._peaked(share)
        else:
            values = self._bell(share)
        values = np.clip(values, self.number.low, self.number.high)
        return np.round(values) if self.number.integer else values

    def stated_values(self) -> tuple[float, ...]:
        """Return the parameters that are values of the input itself, which a standard deviation is not."""
        named = zip(PARAMETERS[self.name], self.parameters, strict=True)
        return tuple(value for name, value in named if name != "sd")

    def extent(self) -> Extent:
        """Return a low, a central and a high value: the two ends, or else three standard deviations either way."""
        first, last = self.parameters[0], self.parameters[-1]
        if self.name == "normal":
            values = first - _SIGMAS * last, first, first + _SIGMAS * last
        elif self.name == "lognormal":
            variance = math.log1p((last / first) ** 2)
            median, factor = first * math.exp(-variance / 2), math.exp(_SIGMAS * math.sqrt(variance))
            values = median / factor, median, median * factor
        elif self.name == "percentiles":
            median, reach = self.parameters[1], _SIGMAS / _Z90
            if first > 0:
                values = median * (first / median) ** reach, median, median * (last / median) ** reach
            else:
                values = median + (first - median) * reach, median, median + (last - median) * reach
        else:
            values = first, sum(self.parameters) / len(self.parameters), last
        low, middle, high = (min(max(value, self.number.low), self.number.high) for value in values)
        return (round(low), round(middle), round(high)) if self.number.integer else (low, middle, high)

    def _peaked(self, share: Array) -> Array:
        from scipy.special import betaincinv

        low, mode, high = self.parameters
        peak = (mode - low) / (high - low)
        if self.name == "pert":
            return low + (high - low) * betaincinv(1 + 4 * peak, 5 - 4 * peak, share)
        unit = np.where(share < peak, np.sqrt(share * peak), 1 - np.sqrt((1 - share) * (1 - peak)))
        return low + (high - low) * unit

    def _bell(self, share: Array) -> Array:
        """A normal, in the value or its logarithm, whose halves may differ in width."""
        from scipy.special import ndtr, ndtri

        logarithmic = self.name == "lognormal" or (self.name == "percentiles" and self.parameters[0] > 0)
        with np.errstate(divide="ignore"):
            ends = np.array([self.number.low, self.number.high], dtype=float)
            ends = np.log(np.maximum(ends, 0)) if logarithmic else ends
        if self.name == "percentiles":
            low, centre, high = np.log(self.parameters) if logarithmic else self.parameters
            below, above = (centre - low) / _Z90, (high - centre) / _Z90
        elif logarithmic:
            below = above = np.sqrt(np.log1p((self.parameters[1] / self.parameters[0]) ** 2))
            centre = np.log(self.parameters[0]) - below**2 / 2
        else:
            centre, below, above = self.parameters[0], self.parameters[1], self.parameters[1]
        first, last = ndtr((ends - centre) / np.array([below, above]).clip(1e-12))
        score = ndtri(np.clip(first + share * (last - first), 1e-15, 1 - 1e-15))
        values = centre + score * np.where(score < 0, below, above)
        return np.asarray(np.exp(values) if logarithmic else values)

    def write(self) -> dict[str, Any]:
        """The distribution as a problem file gives it."""
        values = map(self.number.write, self.parameters)
        return {"distribution": self.name, **dict(zip(PARAMETERS[self.name], values, strict=True))}

    def show(self, currency: str) -> str:
        """The distribution for people to read."""
        pairs = zip(PARAMETERS[self.name], self.parameters, strict=True)
        return f"{self.name}: " + ", ".join(f"{key} {show(v, self.number.unit, currency)}" for key, v in pairs)


def read_distribution(raw: Any, number: Number, context: Context) -> Distribution:
    """Read `{distribution: NAME, ...}`, or `{p90, p50, p10}` alone."""
    section = {str(key).lower(): value for key, value in raw.items()} if isinstance(raw, dict) else {}
    name = section.pop("distribution", "percentiles" if section.keys() & {"p90", "p50", "p10"} else None)
    if name is None:
        raise InputError(
            "give a distribution, such as {distribution: triangular, min: 1, mode: 2, max: 4} "
            "or {p90: 1, p50: 2, p10: 4}"
        )
    name = Choice("", tuple(PARAMETERS)).read(name, context)
    keys = PARAMETERS[name]
    keys_of(section, keys, keys)
    values = [
        parse_quantity(section[key], number.unit.replace("degC", "K"), context.currency)
        if key == "sd"
        else number.read(section[key], context)
        for key in keys
    ]
    if name == "percentiles" and values[0] > values[2]:
        values.reverse()  # the statistician's order; the two tails can only mean one thing
    if "sd" in keys:
        if not 0 < values[1] <= number.high - number.low or (name == "lognormal" and values[0] <= 0):
            raise InputError(
                "sd must be above zero and no wider than the input's valid range, and the mean of a lognormal must "
                "be above zero"
            )
    elif sorted(values) != values or values[0] == values[-1]:
        raise InputError(f"the values must rise in the order {', '.join(keys)}")
    return Distribution(name, tuple(values), number)
