"""The errors that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class GeoptimaError(Exception):
    """Base of every error whose message is written for the user."""


class InputError(GeoptimaError, ValueError):
    """Bad input. The message names the file, the place and the fix (exit status 2)."""


class InfeasibleError(GeoptimaError):
    """No design meets the constraints. The message names the cause (exit status 3)."""


class StoppedError(GeoptimaError):
    """A solver stopped before it had an answer, though one may exist (exit status 1). `stopped` says why."""

    def __init__(self, message: str, stopped: str = "solver") -> None:
        super().__init__(message)
        self.stopped = stopped


def quoted(value: object, limit: int = 60) -> str:
    """A user's value, shortened and with control characters escaped, to show in a message."""
    if isinstance(value, dict | list):
        return "a section" if isinstance(value, dict) else "a list"
    text = str(value)
    return repr(text if len(text) <= limit else text[: limit - 1] + "…")


def nearest(word: str, options: Iterable[str]) -> str:
    """The option that is spelt most like `word`."""
    return get_close_matches(word[:100].lower(), list(options), n=1, cutoff=0.0)[0]


def listed(words: Iterable[str], last: str = "and") -> str:
    """Return `A`, `A and B` or `A, B and C`, for a message."""
    items = list(words)
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def listed_with_rest(first: Iterable[str], total: int) -> str:
    """Return the `first` of `total` things as `listed` does, and count any others, as in `A, B and 7 more`."""
    items = list(first)
    if total > len(items):
        items.append(f"{total - len(items):,} more")
    return listed(items)
