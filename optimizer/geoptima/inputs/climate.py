"""The inputs of the climate that a weather file sets, unless the user gives them."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.document import Document
from geoptima.inputs.schema.catalog import numeric_input

WEATHER, AIR, WET_BULB, SWING = "site.weather", "site.air_temperature", "site.wet_bulb", "site.seasonal_swing"
PATHS = (AIR, WET_BULB, SWING)


def set_by_weather(values: Mapping[str, Any], given: Collection[str]) -> dict[str, float]:
    """Return the weather file's value of each input that it sets. Its wet bulb goes only with its own air."""
    year = values.get(WEATHER)
    if year is None:
        return {}
    stated = {path for path in PATHS if path in given and values[path] is not None}
    stated |= {WET_BULB} if AIR in stated else set()
    figures = {AIR: year.air_c, WET_BULB: year.wet_bulb_c, SWING: year.swing_k}
    return {path: figure for path, figure in figures.items() if path in values and path not in stated}


def checked(document: Document, values: Mapping[str, Any], given: Collection[str]) -> dict[str, float]:
    """Return the same, or raise `InputError` if one is outside its input's range."""
    figures = set_by_weather(values, given)
    for path, figure in figures.items():
        try:
            numeric_input(values["model"], path).check(figure, values["currency"])
        except InputError as error:
            raise document.error(WEATHER, f"as the file's {path}, {error} for that input, or check the file") from None
    return figures


def cautions(values: Mapping[str, Any], given: Collection[str], uncertain: Collection[str]) -> Iterator[str]:
    """Yield the notes on the weather file, and say where its wet bulb and the air temperature part ways."""
    year = values.get(WEATHER)
    if year is None:
        return
    yield from year.notes
    if WET_BULB in values and values[WET_BULB] is None:
        yield (
            f"{AIR} is given, so the wet bulb follows it at 60 % humidity, and the weather file's {year.wet_bulb_c:g} "
            f"°C is not used. Give {WET_BULB} if the site is drier or more humid."
        )
    elif AIR in uncertain and WET_BULB not in uncertain and WET_BULB in set_by_weather(values, given):
        yield (
            f"The samples vary {AIR}, but the wet bulb stays at the weather file's {year.wet_bulb_c:g} °C. Give "
            f"{AIR} a value too, and the wet bulb follows it."
        )
