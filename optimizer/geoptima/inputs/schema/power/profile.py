"""The kind of input that gives the rock's temperature at several depths."""

from dataclasses import dataclass
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import Context, Kind, Number, keys_of

DEPTH = Number("", "m", 0, 20_000)
TEMPERATURE = Number("", "degC", -60, 1200)
"""This goes far beyond the model's range, since rock that is too hot is only left undrilled."""

MOST_POINTS = 200

Profile = tuple[tuple[float, float], ...]
"""Pairs of a depth in m and a temperature in °C, from the top down."""


@dataclass(frozen=True, eq=False)
class TemperatureProfile(Kind):
    """A list of depths with their temperatures, in any order."""

    def read(self, raw: Any, context: Context) -> Profile:
        if not isinstance(raw, list) or not 0 < len(raw) <= MOST_POINTS:
            raise InputError(f"expected {self.accepts()}, such as [{{depth: 3000 m, temperature: 150 degC}}]")
        keys = ("depth", "temperature")
        points: dict[float, float] = {}
        for row in raw:
            depth_m = DEPTH.read(keys_of(row, keys, keys)["depth"], context)
            if depth_m in points:
                raise InputError(f"the depth {depth_m:,g} m is given twice; keep one")
            points[depth_m] = TEMPERATURE.read(row["temperature"], context)
        if max(points) == 0:
            raise InputError("this gives only the surface; add a temperature at depth")
        return tuple(sorted(points.items()))

    def write(self, value: Profile) -> Any:
        return [{"depth": depth_m, "temperature": celsius} for depth_m, celsius in value]

    def show(self, value: Profile, currency: str) -> str:
        return ", ".join(f"{celsius:g} °C at {depth_m:,g} m" for depth_m, celsius in value)

    def accepts(self) -> str:
        return f"a list of up to {MOST_POINTS} {{depth, temperature}}"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "array"}
