"""A header as a name and a unit, wherever the unit stands and however it is joined on."""

import re
import unicodedata
from typing import NamedTuple

from geoptima.inputs.spellings import (
    TIMES,
    is_unit,
    is_unit_word,
    join_counted_lengths,
    join_subscripts,
    money_in,
    parts_of,
)

MAX_HEADER_CHARS = 200
_BRACKETED = re.compile(r"(.*?)(?:\[([^\[\]]*)\]|\(((?:[^\[\]()]|\([^\[\]()]*\))*)\))")
SIGNS = "%‰$€£¢°˚℃℉"
"""Units that `words` would drop as punctuation."""
_CHUNK = re.compile(rf"[^\W_]+|[{SIGNS}]")
_PIECE = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|.")
_STEM = re.compile(
    r"(.*?(?:temperature|temp|bht|depth|tvd|flowrate|flow|rate|discharge|distance|price|cost|decline))(.+)",
    re.IGNORECASE,
)
_LEADS = ("°", "˚", "deg", "degree", "degrees", "metric", "short", "long", "cubic", "cu", "sq", "us", "uk", "imp", "wt")
_DEGREES = r"(?:(?<![a-z])(?:deg|o)?[cfk]|celsius|fahrenheit|kelvin|[℃℉])"
_DEGREES_PER = re.compile(rf"{_DEGREES}[ _]?(/|per)", re.IGNORECASE)
_DEGREES_THEN_COUNT = re.compile(rf"({_DEGREES})[ _](?=100[ _]?[mf])", re.IGNORECASE)
_NO_START = (*TIMES, "t")


class Mention(NamedTuple):
    """A unit in a header, with the words before and after it."""

    before: list[str]
    unit: str
    after: list[str]


def words(text: str) -> str:
    """Text without case, accents or punctuation, so that spellings of one name compare equal."""
    plain = text
    if not text.isascii():
        plain = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", plain).lower()))


def squeezed(text: str) -> str:
    """The same without spaces."""
    return words(text).replace(" ", "")


def _trimmed(header: str) -> str:
    """A header without the mark of a footnote, and with `kW_el` as one word."""
    header = join_subscripts(" ".join(header[:MAX_HEADER_CHARS].split()))
    return re.sub(r"(?<=[\])]) ?([¹²³⁴†]|\[[0-9]\])$", "", header).rstrip(":* ")


def with_gradient_unit(header: str) -> str:
    """A header with the `100 m` of a gradient's unit as one word. In `Temp_C_100m`, that is a depth and stays."""
    if "grad" in header.lower().replace("centigrade", ""):
        header = _DEGREES_THEN_COUNT.sub(r"\1/", header)
    return join_counted_lengths(header) if _DEGREES_PER.search(header) else header


def bracketed(header: str) -> tuple[str, str] | None:
    """The name, and what the brackets hold, of a header that ends in brackets."""
    found = _BRACKETED.fullmatch(_trimmed(header))
    return (
        (found[1].strip(" ,_"), (found[2] or found[3] or "").strip().removeprefix("in ").strip("-–")) if found else None
    )


def readings(header: str) -> list[tuple[str, str]]:
    """The ways to split a header into a name and an ending that may be a unit, the longest name first."""
    if split := bracketed(header):
        return [split]
    header = _trimmed(header)
    cuts = reversed(list(re.finditer(r"[ ,_]+(?:in )?|(?=°)", header)))
    units = [(header[: cut.start()], re.sub("_per_|_", "/", header[cut.end() :])) for cut in cuts]
    return [(header, ""), *units]


def tokens(header: str, currency: str) -> list[str]:
    """The words of `aveT_degC` or `Depth(ft)TVD`, with each unit's name in one piece."""
    header = re.sub(r"\^(?=[23])", "", with_gradient_unit(_trimmed(header))).translate(str.maketrans("²³₂º", "232°"))
    found: list[str] = []
    end = 0
    for chunk in _CHUNK.finditer(header):
        gap, end = header[end : chunk.start()], chunk.end()
        for at, piece in enumerate(_pieces(chunk[0], currency)):
            joined = found[-1] + piece if found else ""
            near = at or not gap or (found[-1:] and found[-1].lower() in _LEADS)
            if joined and (is_unit_word(joined, currency) if near else "/" not in gap and money_in(joined, currency)):
                found[-1] = joined
            else:
                found.append(piece)
    return found


def _pieces(chunk: str, currency: str) -> list[str]:
    if is_unit_word(chunk, currency):
        return [chunk]
    glued = _STEM.fullmatch(chunk)
    if glued and is_unit_word(glued[2], currency) and parts_of(glued[2])[0] not in _NO_START:
        return [*_PIECE.findall(glued[1]), glued[2]]
    return _PIECE.findall(chunk) if chunk.isascii() else [chunk]


def mentions(header: str, currency: str) -> list[Mention]:
    """Each run of units in a header, such as `m3/h` in `Flow_m3_h_2024`."""
    found, pieces, at = [], tokens(header, currency), 0
    while at < len(pieces):
        start, at = at, at + 1
        if not is_unit_word(pieces[start], currency):
            continue
        parts = [pieces[start]]
        while at < len(pieces) and _may_lead(pieces, start):
            step = 1 + (pieces[at].lower() == "per")
            if at + step > len(pieces) or not is_unit_word(pieces[at + step - 1], currency):
                break
            parts.append(pieces[at + step - 1])
            at += step
        found.append(Mention(pieces[:start], "/".join(parts), pieces[at:]))
    return found


def _may_lead(pieces: list[str], at: int) -> bool:
    """In `T_min_degC` the first two are no tonnes and minutes, but `t_h` is a flow."""
    first, second = (parts_of(piece)[0] for piece in pieces[at : at + 2])
    return first not in _NO_START or (
        first == "t" and (second in ("hour", "day", "s", "year") or pieces[at + 1].lower() == "per")
    )


def unit_alone(text: str, currency: str) -> str | None:
    """The unit if a cell holds nothing else, as `°C`, `[kg/s]` and `in m` do."""
    split = bracketed(text)
    inner = split[1] if split and not split[0] else text.strip().removeprefix("in ")
    return inner if inner and is_unit(inner, currency) else None
