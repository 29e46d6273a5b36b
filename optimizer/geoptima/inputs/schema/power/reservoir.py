"""Inputs of `resource` that say how large the field is and how it cools, or what an engineered reservoir is like."""

from dataclasses import dataclass
from typing import Annotated, Any

from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import ASSUMED, Context, Kind, Number, Section, Switch, keys_of
from geoptima.inputs.schema.power.scope import EGS, FINITE, NATURAL
from geoptima.inputs.schema.series import Series, Yearly

_THICKNESS, _GRADIENT = Number("", "m", 1, 10_000), Number("", "K/km", 0, 500)
_MOST_LAYERS = 20


@dataclass(frozen=True, eq=False)
class Layers(Kind):
    """(thickness, gradient) pairs, from the top."""

    def read(self, raw: Any, context: Context) -> tuple[tuple[float, float], ...]:
        if not isinstance(raw, list) or not 0 < len(raw) <= _MOST_LAYERS:
            raise InputError(f"expected {self.accepts()}, such as [{{thickness: 1500 m, gradient: 70 K/km}}]")
        keys = ("thickness", "gradient")
        rows = [keys_of(row, keys, keys) for row in raw]
        return tuple((_THICKNESS.read(row[keys[0]], context), _GRADIENT.read(row[keys[1]], context)) for row in rows)

    def write(self, value: Any) -> Any:
        return [{"thickness": thickness, "gradient": gradient} for thickness, gradient in value]

    def show(self, value: Any, currency: str) -> str:
        return ", then ".join(f"{gradient:g} K/km for {thickness:,g} m" for thickness, gradient in value)

    def accepts(self) -> str:
        return f"a list of up to {_MOST_LAYERS} {{thickness, gradient}}"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "array"}


def _rock(what: str, unit: str, low: float, high: float, source: str = "GEOPHIRES") -> Number:
    return Number(what, unit, low, high, source=source, only=EGS)


class Extent(Section):
    finite: Annotated[
        bool, Switch("Whether decline and cooling follow the load on a field of some size", only=NATURAL)
    ] = True
    sustainable_power: Annotated[
        float | None,
        Number(
            "Net output that the field carries for 30 years",
            "MW",
            0.01,
            1e4,
            source="Sanyal",
            unset="from `area`, `volume` or `max_flow`, or else 50 MW",
            only=FINITE,
        ),
    ] = None
    area: Annotated[
        float | None, Number("Area within 500 m of a productive well, once developed", "km^2", 0.01, 1000, only=FINITE)
    ] = None
    power_density: Annotated[
        float | None,
        Number("Net output per `area`", "MW/km^2", 0.05, 100, source="Wilmarth", unset="by temperature", only=FINITE),
    ] = None
    volume: Annotated[float | None, Number("Volume of the reservoir", "km^3", 0.001, 5000, only=FINITE)] = None
    recovery: Annotated[
        float,
        Number("Share of the heat in `volume` that wells can recover", "%", 0.005, 0.8, source="USGS", only=FINITE),
    ] = 0.14
    drawdown: Annotated[
        float | None, Number("Your own yearly fall of the temperature", "K/year", 0, 5, unset="follows the load")
    ] = None
    temperature_series: Annotated[
        Series | None,
        Yearly("Your own temperature in each year of operation", {"temperature": Number("", "degC", 20, 370)}),
    ] = None


class Rock(Section):
    gradient: Annotated[
        float | None, Number("Gradient below any `layers`, in place of `temperature`", "K/km", 1, 500, only=EGS)
    ] = None
    layers: Annotated[Any | None, Layers("Layers with gradients of their own, from the top", only=EGS)] = None
    surface_temperature: Annotated[
        float | None, Number("Temperature of the ground", "degC", -30, 50, unset="that of the air", only=EGS)
    ] = None
    fracture_spacing: Annotated[float, _rock("Distance between fractures", "m", 2, 500, "Cape Station")] = 18.0
    fracture_area: Annotated[float, _rock("Swept area of one face of a fracture", "m^2", 100, 1e8, "Cape Station")] = (
        7e4
    )
    flow_variation: Annotated[
        float, _rock("Standard deviation of the fractures' flows, over their mean", "%", 0, 1, ASSUMED)
    ] = 0.3
    impedance: Annotated[
        float | None,
        Number(
            "Pressure that one producer's flow loses in the rock",
            "bar/(kg/s)",
            0,
            100,
            unset="from `productivity` and `injectivity`",
            only=EGS,
        ),
    ] = None
    water_loss: Annotated[float, _rock("Share of the injected water that does not return", "%", 0, 0.8, ASSUMED)] = 0.05
    wellbore_loss: Annotated[bool, Switch("Whether heat is lost on the way up (Ramey)", only=EGS)] = True
    rock_conductivity: Annotated[float, _rock("Thermal conductivity of the rock", "W/m/K", 0.5, 10)] = 3.0
    rock_density: Annotated[float, _rock("Its density", "kg/m^3", 1000, 4000)] = 2700.0
    rock_heat_capacity: Annotated[float, _rock("Its specific heat", "kJ/kg/K", 0.3, 2)] = 1.0
    fluid_heat_capacity: Annotated[float, _rock("That of the water in it", "kJ/kg/K", 3, 5, ASSUMED)] = 4.2
