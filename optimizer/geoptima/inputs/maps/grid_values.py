"""The values and attributes of one NetCDF variable, by the CF conventions."""

import re
from typing import Any

import netCDF4
import numpy as np

from geoptima.arrays import Array

_METRES = {"m": 1.0, "meter": 1.0, "metre": 1.0, "km": 1e3, "kilometer": 1e3, "kilometre": 1e3}
_METRES |= {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us_survey_foot": 1200 / 3937, "us survey foot": 1200 / 3937}
_DEGREES = r"(?:deg(?:ree)?s?|°|º)?[ _]?"
_TEMPERATURES = {
    "degC": re.compile(rf"(?i){_DEGREES}(c|celsius|centigrade)|℃"),
    "K": re.compile(rf"(?i){_DEGREES}(k|kelvins?)"),
    "degF": re.compile(rf"(?i){_DEGREES}(f|fahrenheit)|℉"),
}
_DIVISOR = re.compile(r"[ .*]+([A-Za-z]+)(?:\^|\*\*)?-([1-3])\b")
_FLOAT32_DIGITS = 7


def attribute(variable: Any, name: str) -> str:
    """An attribute as text, or '' if there is none."""
    return str(variable.attrs.get(name, "")).strip()


def metres_in(unit: str) -> float | None:
    """The length of a unit, or None if it is not a length."""
    return _METRES.get(unit.lower()) or _METRES.get(unit.lower().removesuffix("s"))


def temperature_unit(unit: str) -> str | None:
    """`degC`, `K` or `degF` for any spelling of these."""
    return next((name for name, spelling in _TEMPERATURES.items() if spelling.fullmatch(unit)), None)


def table_unit(unit: str) -> str:
    """A unit as a table's header would have it: `kg s-1` is `kg/s`, and `1` is none."""
    unit = _DIVISOR.sub(lambda found: f"/{found[1]}{found[2].replace('1', '')}", unit)
    first, slash, rest = unit.partition("/")
    return "" if unit.lower() in ("1", "-", "none") else (temperature_unit(first.strip()) or first) + slash + rest


def numbers_of(variable: Any) -> Array:
    """A variable's values, unpacked, and NaN where they are missing, were never written or are declared invalid.

    xarray's own decoding would keep the last two kinds as numbers.
    """
    stored, attributes = np.asarray(variable.values), variable.attrs
    fills = [*np.ravel(attributes.get("_FillValue", [])), *np.ravel(attributes.get("missing_value", []))]
    if "_FillValue" not in attributes and stored.dtype.itemsize > 1:
        fills.append(netCDF4.default_fillvals[stored.dtype.str[1:]])
    fill_type = stored.dtype if stored.dtype.kind == "f" else float
    missing = np.isin(stored, np.array(fills, dtype=float).astype(fill_type)) | ~np.isfinite(stored)
    if attribute(variable, "_Unsigned").lower() == "true" and stored.dtype.kind == "i":
        stored = stored.view(stored.dtype.str.replace("i", "u"))
    scale, offset = (np.ravel(attributes.get(*given))[0] for given in (("scale_factor", 1), ("add_offset", 0)))
    values = stored.astype(float) * float(scale) + float(offset)
    limits = attributes.get("valid_range", (attributes.get("valid_min", -np.inf), attributes.get("valid_max", np.inf)))
    # CF gives the valid range of packed values, but many files give that of the unpacked ones, as floats.
    ranged = values if stored.dtype.kind != "f" and np.asarray(limits).dtype.kind == "f" else stored
    if stored.dtype.kind != "f" and any(np.asarray(limit).dtype.kind in "iu" for limit in limits):
        ranged = stored
    values = np.where(missing | (ranged < float(limits[0])) | (ranged > float(limits[1])), np.nan, values)
    is_single = any(np.asarray(part).dtype.str[1:] == "f4" for part in (stored, scale, offset))
    return _significant(values) if is_single else values


def _significant(values: Array) -> Array:
    """Single-precision numbers without the digits that they never had: 0.1, not 0.10000000149."""
    magnitude = np.floor(np.log10(np.where(np.abs(values) > 0, np.abs(values), 1.0)))
    scale = 10.0 ** np.clip(_FLOAT32_DIGITS - 1 - magnitude, 0, None)
    rounded: Array = np.round(values * scale) / scale
    return rounded
