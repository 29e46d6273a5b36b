"""Writing a demand table and a weather file into a problem's tree, so that each is read once and needed no more."""

from collections.abc import Mapping
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.document import Document
from geoptima.inputs.schema.kinds import Context, Kind
from geoptima.inputs.schema.network import MOST_DEMAND_MWH, PROFILE, names_table, read_demand_table
from geoptima.inputs.schema.weather import WEATHER, WeatherHours, WeatherYear
from geoptima.inputs.units import show

DEMAND_PATH, PROFILE_PATH, WEATHER_PATH = "network.demand", "network.profile", "site.weather"
_KINDS: dict[str, Kind] = {PROFILE_PATH: PROFILE, WEATHER_PATH: WEATHER}


def before_overrides(document: Document, overrides: Mapping[str, Any]) -> None:
    """Prepare the tree's network for overrides. Another amount keeps a table's shape; a table or no demand drops it."""
    network = _section(document, "network")
    if DEMAND_PATH in overrides and (overrides[DEMAND_PATH] is None or names_table(overrides[DEMAND_PATH])):
        network.pop("profile", None)
    else:
        _split_table(document)


def write_in_place(document: Document, paths: Mapping[str, Any]) -> None:
    """Replace the names of the files in the tree by their figures, for those inputs that are among `paths`."""
    if DEMAND_PATH in paths:
        _split_table(document)
    for path, kind in _KINDS.items():
        name, key = path.split(".")
        section = _section(document, name)
        if path in paths and section.get(key) is not None and not isinstance(section[key], dict):
            try:
                value = kind.read(section[key], Context(folder=document.folder))
            except InputError as error:
                raise document.error(path, error) from None
            section[key] = kind.write(value)
            if isinstance(value, WeatherYear):
                document.weather_hours[value] = value.hours


def weather_hours(document: Document, year: WeatherYear | None) -> WeatherHours | None:
    """Return the hours behind a problem's weather, or None if its figures were written in place and not read."""
    return document.weather_hours.get(year)


def _section(document: Document, name: str) -> dict[str, Any]:
    section = document.tree.get(name)
    return section if isinstance(section, dict) else {}


def _split_table(document: Document) -> None:
    """Turn a table that is given as the demand into its yearly amount and its profile."""
    network = _section(document, "network")
    if not names_table(network.get("demand")):
        return
    try:
        yearly_mwh, profile = read_demand_table(network["demand"], Context(folder=document.folder))
        if network.get("profile") is not None:
            raise InputError(
                f"this table has a shape of its own; remove {PROFILE_PATH}, or give the demand as an amount"
            )
        if not 1 <= yearly_mwh <= MOST_DEMAND_MWH:
            raise InputError(
                f"{profile.origin} adds up to {show(yearly_mwh, 'MWh/year')}, which no network has; check the unit of "
                "its load, such as kW or MW"
            )
    except InputError as error:
        raise document.error(DEMAND_PATH, error) from None
    network["demand"], network["profile"] = f"{yearly_mwh / 1000:.7g} GWh/year", PROFILE.write(profile)
    document.places[PROFILE_PATH] = document.places.get(DEMAND_PATH, document.label)
