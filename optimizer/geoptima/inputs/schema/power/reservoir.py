"""Inputs of `resource` that say how large the field is and how it cools, or what an engineered reservoir is like."""

from dataclasses import dataclass
from typing import Annotated, Any

from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import ASSUMED, Context, Kind, Number, Section, Switch, keys_of
from geoptima.inputs.schema.power.profile import TemperatureProfile
from geoptima.inputs.schema.power.scope import EGS, FINITE, NATURAL
from geoptima.inputs.schema.series import Series, Yearly

_THICKNESS, _GRADIENT = Number("", "m", 1, 10_000), Number("", "K/km", 0, 500)
_MOST_LAYERS = 20
FIELD_KM2 = (0.01, 1000)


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
        bool,
        Switch(
            "Whether the field has a finite size, so that drawing more from it makes its wells decline and cool faster",
            only=NATURAL,
        ),
    ] = True
    sustainable_power: Annotated[
        float | None,
        Number(
            "Size of the field, as the net electric output that it can sustain for 30 years",
            "MW",
            0.01,
            1e4,
            source="Sanyal",
            unset="from `area`, `volume` or `max_flow`, or else 50 MW",
            only=FINITE,
        ),
    ] = None
    area: Annotated[
        float | None,
        Number(
            "Productive area of a natural field: all the land within 500 m of a productive well, once the field is "
            f"developed, from {FIELD_KM2[0]} to {FIELD_KM2[1]:,} km². For an EGS, the land of the site or map cell, "
            "which gives its potential in MW",
            "km^2",
            1e-4,
            1e6,
        ),
    ] = None
    power_density: Annotated[
        float | None,
        Number(
            "Power density: the net electric output that each km² of the field's `area` sustains",
            "MW/km^2",
            0.05,
            100,
            source="Wilmarth",
            unset="follows the resource temperature",
            only=FINITE,
        ),
    ] = None
    volume: Annotated[
        float | None,
        Number(
            "Volume of the reservoir, which gives the field's size by the volumetric (heat in place) method",
            "km^3",
            0.001,
            5000,
            only=FINITE,
        ),
    ] = None
    recovery: Annotated[
        float,
        Number(
            "Recovery factor: the share of the heat in the reservoir's `volume` that wells can recover",
            "%",
            0.005,
            0.8,
            source="USGS",
            only=FINITE,
        ),
    ] = 0.14
    drawdown: Annotated[
        float | None,
        Number(
            "Thermal drawdown: the yearly fall of the production temperature, in place of the built-in cooling",
            "K/year",
            0,
            5,
            unset="follows the flow that is drawn",
        ),
    ] = None
    temperature_series: Annotated[
        Series | None,
        Yearly(
            "Production temperature in each year of operation, as from a reservoir simulator, in place of the "
            "built-in cooling",
            {"temperature": Number("", "degC", 20, 370)},
        ),
    ] = None


class Rock(Section):
    gradient: Annotated[
        float | None,
        Number(
            "Geothermal gradient, which gives the rock's temperature at the wells' depth in place of `temperature`; "
            "it applies below any `layers`",
            "K/km",
            1,
            500,
            only=EGS,
        ),
    ] = None
    layers: Annotated[
        Any | None,
        Layers("Rock layers from the surface down, each with its thickness and its own geothermal gradient", only=EGS),
    ] = None
    temperature_profile: Annotated[
        Any | None,
        TemperatureProfile(
            "Temperature of the rock at several depths, in place of `temperature` or `gradient`. It is interpolated "
            "linearly, and no well goes below its last depth",
            only=EGS,
        ),
    ] = None
    profile_scale: Annotated[
        float,
        _rock(
            "Multiplier on the rise of `temperature_profile` above the surface's temperature, with which `risk` and "
            "`sensitivity` can vary the whole profile",
            "",
            0.2,
            5,
            "",
        ),
    ] = 1.0
    usable_share: Annotated[
        float, _rock("Share of an EGS site's `area` under which wells may be drilled", "%", 0, 1, "")
    ] = 1.0
    surface_temperature: Annotated[
        float | None,
        Number(
            "Mean temperature of the ground at the surface, from which the gradient starts",
            "degC",
            -30,
            50,
            unset="from `temperature_profile`, or else the air temperature",
            only=EGS,
        ),
    ] = None
    fracture_spacing: Annotated[
        float, _rock("Distance between neighbouring fractures along an EGS well", "m", 2, 500, "Cape Station")
    ] = 18.0
    fracture_area: Annotated[
        float, _rock("Area of one face of one EGS fracture that the water sweeps", "m^2", 100, 1e8, "Cape Station")
    ] = 7e4
    flow_variation: Annotated[
        float,
        _rock(
            "Unevenness of the flow among an EGS's fractures: the standard deviation of their flows, divided by the "
            "mean",
            "%",
            0,
            1,
            ASSUMED,
        ),
    ] = 0.3
    impedance: Annotated[
        float | None,
        Number(
            "Flow impedance of an EGS: the pressure lost in the rock for each kg/s of one production well's flow",
            "bar/(kg/s)",
            0,
            100,
            unset="from `productivity` and `injectivity`",
            only=EGS,
        ),
    ] = None
    water_loss: Annotated[
        float, _rock("Share of the water injected into an EGS that is lost in the rock", "%", 0, 0.8, ASSUMED)
    ] = 0.05
    wellbore_loss: Annotated[
        bool, Switch("Whether the water loses heat on its way up the production well, by Ramey's model", only=EGS)
    ] = True
    rock_conductivity: Annotated[float, _rock("Thermal conductivity of the reservoir rock", "W/m/K", 0.5, 10)] = 3.0
    rock_density: Annotated[float, _rock("Density of the reservoir rock", "kg/m^3", 1000, 4000)] = 2700.0
    rock_heat_capacity: Annotated[float, _rock("Specific heat capacity of the reservoir rock", "kJ/kg/K", 0.3, 2)] = 1.0
    fluid_heat_capacity: Annotated[
        float, _rock("Specific heat capacity of the water that circulates through an EGS", "kJ/kg/K", 3, 5, ASSUMED)
    ] = 4.2
