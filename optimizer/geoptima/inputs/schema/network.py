"""The heat network that a heat project or a cogenerating power plant supplies."""

from dataclasses import dataclass, field
from typing import Annotated, Any

from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import ASSUMED, Context, Kind, Number, Section, keys_of
from geoptima.physics.heat_load import BIN_HOURS

_RELATIVE_LOAD = Number("", "", 0, 1e4)


@dataclass(frozen=True)
class LoadProfile:
    """A network's load in each bin of `physics.heat_load.BIN_HOURS`, over its mean load. The first is the peak."""

    shape: tuple[float, ...]
    origin: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)


@dataclass(frozen=True, eq=False)
class Profile(Kind):
    """The shape of a network's load over the year."""

    def read(self, raw: Any, context: Context) -> LoadProfile:
        values = keys_of(raw, ("shape",), ("shape",))["shape"]
        if not isinstance(values, list | tuple) or len(values) != len(BIN_HOURS):
            raise InputError(f"shape needs {len(BIN_HOURS)} values")
        return LoadProfile(tuple(_RELATIVE_LOAD.read(value, context) for value in values))

    def write(self, value: LoadProfile) -> Any:
        return {"shape": list(value.shape)}

    def show(self, value: LoadProfile, currency: str) -> str:
        return f"a peak of {value.shape[0]:.3g} times the mean load"


def of_network(description: str, unit: str, low: float, high: float, source: str = ASSUMED) -> Number:
    """Declare a number that has an effect only if there is a network."""
    return Number(description, unit, low, high, source=source)


class Network(Section):
    demand: Annotated[
        float | None,
        Number(
            "Yearly heat demand of a district heating network, with the network's own losses. Give an amount, which "
            "the site's weather spreads over the year, or the name of your own table of hours, days or months",
            "MWh/year",
            1,
            1e8,
            unset="no network",
        ),
    ] = None
    profile: Annotated[
        LoadProfile | None,
        Profile(
            "Shape of the network's load over the year, which is scaled to `demand`. A table that is given as "
            "`demand` sets it",
            unset="follows the weather",
        ),
    ] = None
    base_share: Annotated[
        float,
        of_network(
            "Share of the network's yearly demand that does not follow the weather, such as hot water and losses",
            "%",
            0,
            1,
        ),
    ] = 0.3
    supply_temperature: Annotated[
        float,
        of_network("Temperature at which the network's water is sent out", "degC", 30, 150, "Danish Energy Agency"),
    ] = 80.0
    return_temperature: Annotated[
        float,
        of_network("Temperature at which the network's water comes back", "degC", 10, 100, "Danish Energy Agency"),
    ] = 40.0
    approach: Annotated[
        float,
        of_network(
            "Smallest temperature difference between the brine and the network's water in their heat exchanger",
            "K",
            1,
            30,
            "fitted to a Danish design",
        ),
    ] = 4.0
    length: Annotated[
        float,
        of_network("Length of the network or of its connecting pipeline that the project pays for", "km", 0, 1000, ""),
    ] = 0.0
    pipe_cost: Annotated[
        float | None,
        Number(
            "Cost of the network per metre of its length",
            "money/m",
            0,
            1e12,
            source="GEOPHIRES",
            unset="1,200 USD/m, escalated",
        ),
    ] = None
