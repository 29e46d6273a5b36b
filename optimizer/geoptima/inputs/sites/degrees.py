"""Latitudes and longitudes as people write them, in headers and in cells."""

import math
import re
from typing import NamedTuple

from geoptima.inputs.tables.headers import MAX_HEADER_CHARS, words
from geoptima.inputs.units import HALF_WIDTH

LATITUDE, LONGITUDE = "latitude", "longitude"
_NAMES = {
    LATITUDE: "latitude|latitudine|latitud|lattitude|lat|breitengrad|breite|enlem|lintang|breidd",
    LONGITUDE: "longitude|longitudine|longitud|longtitude|long|lon|lng|la?e?ngengrad|lae?nge|boylam|bujur|lengd",
}
_CUT_OFF = {"decimal la": LATITUDE, "decimal lo": LONGITUDE}  # by a Shapefile's limit of ten letters
_LETTERS = {"y": LATITUDE, "x": LONGITUDE}
_IN_DEGREES = r"degrees?|deg|grad|grados|dd|dms|wgs|nad|etrs|4326"
_BESIDE = re.compile(
    rf"({_IN_DEGREES}|dec|decimal|dezimal|dezimalgrad|epsg|gps|geo|geog|geogr|geographic|geogra(f|ph)ische|in|va|[0-9]+"
    r"|site|well|wellhead|surface|surf|point|cell|centroid|center|centre|coord|coordinate|location|approx|[xy]"
    r"|[nsewo]|north|south|east|west|nord|sud|ost)+"
)
"""The words that leave a coordinate a coordinate. With any other, as in `Lat error` or `Länge (m)`, it is none."""
_BACKWARDS = {LATITUDE: {"s", "south", "sud"}, LONGITUDE: {"w", "west", "degw"}}
_PART = r"[0-9]{1,3}(?:[.,][0-9]*)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEWO])? ?(?P<sign>[-+−–])? ?(?P<degrees>{_PART}(?:[eE][-+][0-9]{{1,2}})?|[.,][0-9]+)"
    rf" ?(?:[°º˚]|deg)?(?:(?<![0-9.,])|[ :]) ?(?:(?P<minutes>{_PART}) ?['′’´]?(?:(?<![0-9.,])|[ :]) ?"
    rf"(?:(?P<seconds>{_PART}) ?(?:[\"″”]|''|′′|’’)? ?)?)?(?P<after>[NSEWOnsewo])? ?"
)
_SPELT_OUT = re.compile(rf"({_PART})d ?({_PART})m ?({_PART})s|({_PART})-({_PART})-({_PART})")
"""Degrees, minutes and seconds as in `39d30m36s` or `39-30-36`."""
_LONGEST_ANGLE = 50


class Axis(NamedTuple):
    """What a header says of a coordinate. `sign` is -1 if it counts south or west.

    A header is `by_letter` if it only says x or y, and `certain` if it can mean nothing but a coordinate.
    """

    name: str
    sign: int
    by_letter: bool
    in_degrees: bool
    certain: bool


def axis_of(header: str) -> Axis | None:
    """Return the coordinate that a header names, if it names one."""
    text = words(header[:MAX_HEADER_CHARS])
    text = _CUT_OFF.get(text, text)
    in_degrees = "°" in header or re.search(_IN_DEGREES, text) is not None
    for name, spellings in _NAMES.items():
        found = re.search(spellings, text)
        rest = f"{text[: found.start()]} {text[found.end() :]}".split() if found else []
        if found and all(map(_is_beside, rest)):
            sign = -1 if _BACKWARDS[name].intersection(rest) else 1
            return Axis(name, sign, False, in_degrees, found[0] == name)
    letters = [word for word in text.split() if word in _LETTERS]
    if len(letters) == 1 and all(map(_is_beside, text.split())):
        return Axis(_LETTERS[letters[0]], 1, True, in_degrees, False)
    return None


def _is_beside(word: str) -> bool:
    return len(word) <= 16 and _BESIDE.fullmatch(word) is not None


def read_angle(cell: str) -> tuple[float, str]:
    """Return a cell's degrees north or east, or NaN, and the letter of its hemisphere if it has one.

    A point or a comma is always a decimal mark, since no coordinate has thousands.
    """
    if len(cell) > _LONGEST_ANGLE:
        return math.nan, ""
    spelt = _SPELT_OUT.search(cell)
    text = cell.replace(spelt[0], " ".join(filter(None, spelt.groups()))) if spelt else cell
    found = _ANGLE.fullmatch(f"{text.translate(HALF_WIDTH)} ")
    if not found or (found["before"] and found["after"]):
        return math.nan, ""
    letter = (found["before"] or found["after"] or "").upper()
    parts = [float(part.replace(",", ".")) for part in found.group("degrees", "minutes", "seconds") if part]
    negative = found["sign"] not in (None, "+")
    well_formed = all(part < 60 for part in parts[1:]) and all(part.is_integer() for part in parts[:-1])
    if not well_formed or letter == "O" or (negative and letter in ("N", "E")):  # O is Ost, but also Oeste
        return math.nan, ""
    degrees = sum(part / 60**at for at, part in enumerate(parts))
    return (-degrees if negative or letter in ("S", "W") else degrees), letter
