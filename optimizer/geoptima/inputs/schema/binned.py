"""What a load profile and a weather year share when they are written in place: their bins, and their file's notes."""

from typing import Any

from geoptima.errors import InputError
from geoptima.inputs.schema.kinds import Context, Number, Text
from geoptima.physics.heat_load import BIN_HOURS

PROVENANCE = ("source", "notes")
_TEXT = Text("")


def read_bins(section: dict[str, Any], key: str, kind: Number, context: Context) -> tuple[float, ...]:
    """Return a list that has a value for each bin of `BIN_HOURS`."""
    values = section[key]
    if not isinstance(values, list | tuple) or len(values) != len(BIN_HOURS):
        raise InputError(f"{key} needs a list of {len(BIN_HOURS)} values; to give other data, name its file instead")
    return tuple(kind.read(value, context) for value in values)


def read_provenance(section: dict[str, Any]) -> tuple[str, tuple[str, ...]]:
    """Return the name of the file that the figures came from, and the warnings about how it was read."""
    notes = section.get("notes") or []
    lines = notes if isinstance(notes, list) else [notes]
    return _TEXT.read(section.get("source") or "", Context()), tuple(_TEXT.read(line, Context()) for line in lines)


def provenance(origin: str, notes: tuple[str, ...]) -> dict[str, Any]:
    """Return those two as keys of a section."""
    return {key: value for key, value in zip(PROVENANCE, (origin, list(notes)), strict=True) if value}
