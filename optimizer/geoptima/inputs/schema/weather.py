"""A site's weather file, as the few figures that the models take from it."""

from dataclasses import dataclass, field
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import Context, Kind


@dataclass(frozen=True)
class WeatherYear:
    """A year's mean air and wet-bulb temperatures in °C, and its seasonal swing in K.

    `bins_c` is the air temperature in each bin of `physics.heat_load.BIN_HOURS`, coldest first.
    """

    air_c: float
    wet_bulb_c: float
    swing_k: float
    bins_c: tuple[float, ...]
    origin: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)


@dataclass(frozen=True, eq=False)
class WeatherFile(Kind):
    """A TMY3, EPW or NSRDB file."""

    def read(self, raw: Any, context: Context) -> WeatherYear:
        raise InputError("expected a weather file")


WEATHER = WeatherFile(
    "Weather file of the site, in the TMY3, EPW or NSRDB format. It sets the air temperature, the wet-bulb temperature "
    "and the seasonal swing, unless you give those, and it shapes a heat network's load"
)
