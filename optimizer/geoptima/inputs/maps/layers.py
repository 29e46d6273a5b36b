"""Choosing one of a file's layers."""

from collections.abc import Sequence
from pathlib import Path

from geoptima.errors import InputError, listed, quoted

_MOST_LISTED = 10


def choose_layer(path: Path, names: Sequence[str], wanted: str | None, what: str = "layer") -> str:
    """The name that the user gave, whatever its case, or else the only one."""
    if not names:
        raise InputError(f"{path}: it has no {what} that can be read as sites; export the sites again")
    choices = listed([*map(quoted, names[:_MOST_LISTED]), *["others"] * (len(names) > _MOST_LISTED)])
    if wanted is None:
        if len(names) > 1:
            raise InputError(f"{path}: it has the {what}s {choices}; name one with --sheet, or as {path.name}#NAME")
        return names[0]
    matches = [wanted] if wanted in names else [name for name in names if name.casefold() == wanted.casefold()]
    if len(matches) != 1:
        raise InputError(f"{path}: it has no {what} {quoted(wanted)}; it has {choices}")
    return matches[0]
