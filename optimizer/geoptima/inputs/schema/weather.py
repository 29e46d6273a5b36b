"""A site's weather file, as the few figures that the models take from it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.schema.binned import PROVENANCE, provenance, read_bins, read_provenance
from geoptima.inputs.schema.kinds import Context, Kind, Number, keys_of

_CELSIUS, _KELVIN = Number("", "degC", -90, 65), Number("", "K", 0, 100)
_KEYS = ("air_temperature", "wet_bulb", "seasonal_swing", "bins")


@dataclass(frozen=True, eq=False)
class WeatherHours:
    """The air and wet-bulb temperatures in °C in each of the 8,760 hours of a file's first year, by its own clock."""

    air_c: Array
    wet_bulb_c: Array


@dataclass(frozen=True)
class WeatherYear:
    """A year's mean air and wet-bulb temperatures in °C, and its seasonal swing in K.

    `bins_c` is the air temperature in each bin of `physics.heat_load.BIN_HOURS`, coldest first. `hours` are there only
    straight from a file, and `data_files.weather_hours` finds them for a problem.
    """

    air_c: float
    wet_bulb_c: float
    swing_k: float
    bins_c: tuple[float, ...]
    origin: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    hours: WeatherHours | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, eq=False)
class WeatherFile(Kind):
    """A TMY3, EPW or NSRDB file, or its figures written in place."""

    def read(self, raw: Any, context: Context) -> WeatherYear:
        if isinstance(raw, str | Path):
            from geoptima.inputs.weather_year import read_climate

            path = context.folder / raw
            air_c, wet_bulb_c, swing_k, bins_c, notes, hours = read_climate(path)
            return WeatherYear(air_c, wet_bulb_c, swing_k, bins_c, path.name, notes, hours)
        if not isinstance(raw, dict):
            raise InputError(f"give {self.accepts()}")
        section = keys_of(raw, (*_KEYS, *PROVENANCE), _KEYS)
        bins_c = read_bins(section, "bins", _CELSIUS, context)
        if list(bins_c) != sorted(bins_c):
            raise InputError("bins must rise from the coldest hour on; sort them, or name a weather file")
        air_c, wet_bulb_c = (_CELSIUS.read(section[key], context) for key in _KEYS[:2])
        swing_k = _KELVIN.read(section["seasonal_swing"], context)
        return WeatherYear(air_c, wet_bulb_c, swing_k, bins_c, *read_provenance(section))

    def write(self, value: WeatherYear) -> Any:
        figures = (value.air_c, value.wet_bulb_c, value.swing_k, list(value.bins_c))
        return provenance(value.origin, value.notes) | dict(zip(_KEYS, figures, strict=True))

    def show(self, value: WeatherYear, currency: str) -> str:
        return f"a year with a mean of {value.air_c:.1f} °C" + f" from {value.origin}" * bool(value.origin)

    def accepts(self) -> str:
        return "the name of a TMY3, EPW or NSRDB file"

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "object"]}


WEATHER = WeatherFile(
    "Weather file of the site, in the TMY3, EPW or NSRDB format. It sets the air temperature, the wet-bulb temperature "
    "and the seasonal swing, unless you give those, and it shapes a heat network's load"
)
