"""Headers that give the rock's temperature at one depth, such as `T_3km_degC`."""

import re

from geoptima.inputs.brine import TEMPERATURE
from geoptima.inputs.numbers import is_ambiguous
from geoptima.inputs.sites.recognition import Column, Recogniser
from geoptima.inputs.tables.headers import MAX_HEADER_CHARS, bracketed
from geoptima.inputs.temperature_profile import DEPTH, PROFILE, point_key

_METRES_IN = {"km": 1000.0, "kilomet": 1000.0, "m": 1.0, "met": 1.0, "ft": 0.3048, "feet": 0.3048, "kft": 304.8}
_DEPTH = re.compile(
    r"(?<![0-9.,])(?P<number>[0-9]{1,2}[ '’][0-9]{3}|[0-9]{1,6}(?:[.,p_][0-9]{1,4})?)[ _-]?"
    r"(?i:(?P<unit>km|kft|ft|feet|m|(?:kilo)?met(?=(?:er|re)s?))(?:(?<=met)(?:er|re)s?)?)(?![a-z0-9²³/])"
)
_AROUND_DEPTH = re.compile(
    r"(?i)(?<![a-z])(at|bei|of|depth|deep|tiefe|teufe|z|tvd|bgl|rock|formation|subsurface|predicted|pred|modell?ed"
    r"|below (ground|surface))(?![a-z])|@|="
)
_FOREIGN = re.compile(r"(?i)temperatura?(?![a-z])|température")
_STATISTIC = re.compile(r"(?i)(?<![a-z])(std|sd|stdev|sigma|err|error|unc|uncertainty|var|min|max|low|high|p[0-9]+)")
_SHALLOWEST_M = 100
"""Above this, a depth is more likely the height of a weather station or the length of a soil probe, as in `T2m`."""


def depth_in(text: str) -> float | None:
    """Return the depth in m that follows the `@` of a path. A bare number is in m."""
    found = _DEPTH.fullmatch(text.strip()) or _DEPTH.fullmatch(f"{text.strip()} m")
    return _metres(found) if found and "_" not in found["number"] else None


def _metres(found: re.Match[str]) -> float:
    """No profile is given to the millimetre or for thousands of km, so the unit settles `3,000` and `3.500`."""
    number, per_unit = re.sub("[ '’]", "", found["number"]), _METRES_IN[found["unit"].lower()]
    grouped = is_ambiguous(number) and per_unit <= 1
    return round(float(re.sub("[.,p_]", "" if grouped else ".", number)) * per_unit, 4)


def at_depth(header: str, recogniser: Recogniser) -> Column | None:
    """Return the column of a header that names a temperature and a depth, or None for any other header."""
    name, unit = bracketed(header) or (header, "")
    path, _, written = name.partition("@")
    if path.strip().lower() == PROFILE and (depth_m := depth_in(written)) is not None:
        return Column(header, point_key(depth_m), unit)
    depths = list(_DEPTH.finditer(header[:MAX_HEADER_CHARS]))
    if len(depths) != 1:
        return None
    column = recogniser.recognise(without_depth(header))
    if column.path != TEMPERATURE:
        in_doubt = column.doubt.endswith(TEMPERATURE) and not _STATISTIC.search(header)
        return Column(header, doubt=column.doubt) if in_doubt else None
    depth_m = _metres(depths[0])
    if "_" in depths[0]["number"]:
        return Column(header, doubt=f"'{depths[0][0]}' could be one depth or a range of depths")
    if 0 < depth_m < _SHALLOWEST_M or depth_m > DEPTH.high:
        return Column(header, doubt=f"{depth_m:,g} m is not a depth at which rock temperatures are usually given")
    return Column(header, point_key(depth_m), column.unit)


def without_depth(header: str) -> str:
    """Return what is left of a header to name the quantity and its unit."""
    rest = re.sub(r" in (?=[0-9])", " ", header[:MAX_HEADER_CHARS])
    rest = _AROUND_DEPTH.sub(" ", _DEPTH.sub(" ", rest))
    rest = re.sub(r"(?<=[\[(])[ ,]+|[ ,]+(?=[\])])", "", _FOREIGN.sub("temperature", rest))
    return " ".join(re.sub(r"\(\)|\[\]|[ _-]{2,}", " ", rest).strip(" _-,").split())
