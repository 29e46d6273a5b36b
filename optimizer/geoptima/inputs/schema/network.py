"""The heat network that a heat project or a cogenerating power plant supplies."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from geoptima.errors import InputError, quoted
from geoptima.inputs.schema.binned import PROVENANCE, provenance, read_bins, read_provenance
from geoptima.inputs.schema.kinds import ASSUMED, Context, Kind, Number, Section, keys_of
from geoptima.inputs.units import split_quantity
from geoptima.physics.heat_load import BIN_HOURS, HOURS

MOST_DEMAND_MWH = 1e8
_RELATIVE_LOAD = Number("", "", 0, 1e4)
_FILE_NAME = re.compile(r".*\.[A-Za-z]{3,8}(#.*)?")


@dataclass(frozen=True)
class LoadProfile:
    """A network's load in each bin of `physics.heat_load.BIN_HOURS`, over its mean load. The first is the peak."""

    shape: tuple[float, ...]
    origin: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)


def names_table(raw: Any) -> bool:
    """Return whether a value is a DataFrame or the name of a file, as opposed to an amount."""
    is_name = isinstance(raw, str) and _FILE_NAME.fullmatch(raw.strip()) is not None
    return is_name or isinstance(raw, Path) or hasattr(raw, "itertuples")


def read_demand_table(raw: Any, context: Context, *, shape_only: bool = False) -> tuple[float, LoadProfile]:
    """Return the yearly heat in MWh and the profile of a table of hours, days or months."""
    from geoptima.inputs.tables.demand import read_demand

    source = context.folder / raw if isinstance(raw, str | Path) else raw
    yearly_mwh, shape, notes = read_demand(source, shape_only=shape_only)
    falling = np.minimum.accumulate(np.maximum(shape, 0)).round(10)
    origin = source.name if isinstance(source, Path) else "the DataFrame"
    return yearly_mwh, LoadProfile(tuple(falling.tolist()), origin, notes)


@dataclass(frozen=True, eq=False)
class Demand(Number):
    """A yearly amount of heat. The loader turns a table into an amount and a profile before this reads it."""

    def read(self, raw: Any, context: Context) -> float:
        if names_table(raw):
            raise InputError("only an amount can be given here; name the table in the problem file, or with --set")
        if isinstance(raw, list) or (isinstance(raw, str) and not split_quantity(raw)):
            raise InputError(
                f"{quoted(raw)} is neither an amount nor a file; write one such as '120 GWh/year' or 'demand.csv'"
            )
        return super().read(raw, context)

    def accepts(self) -> str:
        return f"{super().accepts()}, or a table of hours, days or months"


@dataclass(frozen=True, eq=False)
class Profile(Kind):
    """The shape of a network's load over the year: a table, or its bins written in place."""

    def read(self, raw: Any, context: Context) -> LoadProfile:
        if isinstance(raw, str) or names_table(raw):
            return read_demand_table(raw, context, shape_only=True)[1]
        if not isinstance(raw, dict):
            raise InputError(f"give {self.accepts()}")
        section = keys_of(raw, ("shape", *PROVENANCE), ("shape",))
        shape = read_bins(section, "shape", _RELATIVE_LOAD, context)
        if not shape[0] or list(shape) != sorted(shape, reverse=True):
            raise InputError("shape must fall from the peak on; to give loads in order of time, name a table's file")
        mean = float(np.dot(shape, BIN_HOURS) / HOURS)
        scaled = shape if abs(mean - 1) < 1e-9 else tuple(load / mean for load in shape)
        return LoadProfile(scaled, *read_provenance(section))

    def write(self, value: LoadProfile) -> Any:
        return provenance(value.origin, value.notes) | {"shape": list(value.shape)}

    def show(self, value: LoadProfile, currency: str) -> str:
        return f"a peak of {value.shape[0]:.3g} times the mean load" + f", from {value.origin}" * bool(value.origin)

    def accepts(self) -> str:
        return "the name of a table of hours, days or months"

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "object"]}


PROFILE = Profile(
    "Shape of the network's load over the year, which is scaled to `demand`. A table that is given as `demand` sets it",
    unset="follows the weather",
)


def of_network(description: str, unit: str, low: float, high: float, source: str = ASSUMED) -> Number:
    """Declare a number that has an effect only if there is a network."""
    return Number(description, unit, low, high, source=source)


class Network(Section):
    demand: Annotated[
        float | None,
        Demand(
            "Yearly heat demand of a district heating network, with the network's own losses. Give an amount, which "
            "the site's weather spreads over the year, or the name of your own table of hours, days or months",
            "MWh/year",
            1,
            MOST_DEMAND_MWH,
            unset="no network",
        ),
    ] = None
    profile: Annotated[LoadProfile | None, PROFILE] = None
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
