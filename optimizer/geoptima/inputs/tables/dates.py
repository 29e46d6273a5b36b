"""A column of dates, as numbers. The column as a whole shows whether the day or the month comes first."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from geoptima.errors import InputError
from geoptima.inputs.tables.headers import words

_MONTH_NAMES = (
    "january januar janner janvier enero januari gennaio",
    "february februar fevrier febrero februari febbraio",
    "march marz maerz mrz mars marzo maart mrt marts",
    "april avril abril aprile",
    "may mai mayo mei maggio maj",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
)
_CLOCK = re.compile(
    r"(?<![0-9])([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+)?))?\s*(?:([ap])\.?m\b\.?)?"
    r"(?:(?:\s?(?:UTC|GMT))?\s?([-+])([01][0-9]):?([0-9]{2})$)?",
    re.IGNORECASE,
)
_PACKED = re.compile(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])?(?:[T: ]?([0-2][0-9])([0-5][0-9])?(?:00)?Z?)?")
_SERIAL_DAYS, _UNIX_SECONDS = (25_569, 73_050), (3e8, 4.1e9)  # both from about 1970 to 2100
_ORDERS = {1: ("m",), 2: ("ym", "my", "md", "dm"), 3: ("dmy", "mdy", "ymd")}
_LEAP_YEAR = 2000


class Day(NamedTuple):
    """A date, of which a table may leave out the year or the day."""

    year: int | None
    month: int
    day: int | None


class Stamp(NamedTuple):
    """A cell's date as its numbers in their written order, its time of day, and its offset from UTC, both in hours."""

    numbers: tuple[str, ...]
    clock_h: float | None = None
    offset_h: float = 0.0


class BadDate(InputError):
    """A cell that is no date. `at` is its place in the column."""

    def __init__(self, at: int) -> None:
        super().__init__("not a date")
        self.at = at


@lru_cache(maxsize=256)
def month_number(word: str) -> int | None:
    """Return the month, from 1, that a name or its first three or more letters stand for."""
    name = words(word)
    found = [at for at, names in enumerate(_MONTH_NAMES, start=1) if len(name) > 2 and f" {name}" in f" {names}"]
    return found[0] if len(found) == 1 else None


def read_stamp(text: str) -> Stamp:
    """Split a cell. A month's name becomes its number after an `m`. Of a span of time, only the start is read."""
    if packed := _PACKED.fullmatch(text):
        clock_h = None if packed[4] is None else int(packed[4]) + int(packed[5] or 0) / 60
        return Stamp(tuple(filter(None, packed.groups()[:3])), clock_h)
    if re.fullmatch(r"[0-9]{5,10}([.,][0-9]+)?", text):
        return _of_serial(float(text.replace(",", ".")))
    clock = _CLOCK.search(text)
    if not clock:
        return Stamp(_numbers(text))
    hour, minute, second, half, sign, offset_hour, offset_minute = clock.groups()
    hour_of_day = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    clock_h = hour_of_day + int(minute) / 60 + float((second or "0").replace(",", ".")) / 3600
    numbers = _numbers(text[: clock.start()]) or (() if sign else _numbers(_CLOCK.sub("", text)))
    offset_h = float(f"{sign}1") * (int(offset_hour) + int(offset_minute) / 60) if sign and numbers else 0.0
    return Stamp(numbers, clock_h, offset_h)


@lru_cache(maxsize=1024)
def _numbers(text: str) -> tuple[str, ...]:
    pieces = re.findall(r"[0-9]+|[^\W\d_]+", text)
    return tuple(
        piece if piece[0] in "0123456789" else f"m{month_number(piece)}"
        for piece in pieces
        if piece[0] in "0123456789" or month_number(piece)
    )


def _of_serial(number: float) -> Stamp:
    """Return a spreadsheet's count of days, or Unix's count of seconds, as a stamp."""
    if _SERIAL_DAYS[0] <= number <= _SERIAL_DAYS[1]:
        moment = datetime(1899, 12, 30) + timedelta(minutes=round(number * 1440))
    elif _UNIX_SECONDS[0] <= number <= _UNIX_SECONDS[1]:
        moment = datetime(1970, 1, 1) + timedelta(seconds=number)
    else:
        return Stamp(())
    return Stamp((str(moment.year), str(moment.month), str(moment.day)), moment.hour + moment.minute / 60)


def read_days(stamps: list[Stamp]) -> list[Day]:
    """Return each stamp's date, in the order of day, month and year that makes the most even steps over a year."""
    distinct = list(dict.fromkeys(stamp.numbers for stamp in stamps))
    orders = _ORDERS.get(mode(len(numbers) for numbers in distinct), ("ymd",))
    readings = [[_day(numbers, order) for numbers in distinct] for order in orders]
    best = max(readings, key=_fitness)
    days = dict(zip(distinct, best, strict=True))
    found = []
    for at, stamp in enumerate(stamps):
        if (day := days[stamp.numbers]) is None:
            raise BadDate(at)
        found.append(day)
    return found


def _day(numbers: tuple[str, ...], order: str) -> Day | None:
    parts = dict(zip(order, numbers, strict=False))
    year, day = parts.get("y"), parts.get("d")
    if len(numbers) != len(order) or len(year or "00") not in (2, 4):
        return None
    try:
        full_year = None if year is None else int(year) + 2000 * (len(year) == 2)
        found = Day(full_year, int(parts["m"].removeprefix("m")), None if day is None else int(day))
        _ordinal(found)
    except (ValueError, OverflowError):
        return None
    return found if 1900 <= (found.year or _LEAP_YEAR) <= 2200 else None


def _ordinal(day: Day) -> int:
    return date(day.year or _LEAP_YEAR, day.month, 1 if day.day is None else day.day).toordinal()


def _fitness(days: list[Day | None]) -> tuple[int, int, bool]:
    """Return how many dates are valid, how many steps are the usual one, and whether the dates span most of a year."""
    ordinals = sorted(_ordinal(day) for day in days if day)
    steps = [30 if 28 <= later - earlier <= 31 else later - earlier for earlier, later in pairwise(ordinals)]
    steps = [step for step in steps if step <= 31]
    return len(ordinals), steps.count(mode(steps)) if steps else 0, sum(steps) > 300
