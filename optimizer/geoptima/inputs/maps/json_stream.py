"""Walking a large JSON text without holding all of its values at once."""

import json
import re
from collections.abc import Iterator
from typing import Any

from geoptima.errors import InputError

MAX_VALUE_CHARS = 50_000_000
_SPACE = re.compile(r"[\s\x1e]*")  # the last separates the records of a sequence
_FIRST_WINDOW = 4096


class JsonStream:
    """A position in a JSON text. A fault is an `InputError` that gives the line and the column."""

    def __init__(self, label: str, text: str) -> None:
        self.label, self.text, self.at = label, text, 0
        self._decode = json.JSONDecoder().raw_decode

    def at_end(self) -> bool:
        """Whether only white space is left."""
        return not self._next_char()

    def value(self) -> Any:
        """The next value. It is read from a growing window of the text, so that a huge one is refused in time."""
        self._next_char()
        window = _FIRST_WINDOW
        while True:
            reaches_end = self.at + window >= len(self.text)
            try:
                value, length = self._decode(self.text[self.at : self.at + window])
                if length < window or reaches_end:
                    self.at += length
                    return value
            except json.JSONDecodeError as error:
                cut_by_window = error.pos > window - 20 or error.msg.startswith("Unterminated string")
                if reaches_end or not cut_by_window:
                    raise self._fault(error.msg.removesuffix(" at"), self.at + error.pos) from None
            except RecursionError:
                raise self._fault("Nested too deeply", self.at) from None
            if window == MAX_VALUE_CHARS:
                raise InputError(
                    f"{self.label}: the feature at {self._place(self.at)} is longer than the limit of "
                    f"{MAX_VALUE_CHARS / 1e6:g} MB; simplify its shape"
                )
            window = min(16 * window, MAX_VALUE_CHARS)

    def keys_of_object(self) -> Iterator[Any]:
        """Each key of the next object. The caller reads its value before it asks for another."""
        for _ in self._entries("{", "}"):
            if self._next_char() != '"':
                raise self._fault("Expecting a name in double quotes", self.at)
            key = self.value()
            self._expect(":")
            yield key

    def items_of_array(self) -> Iterator[Any]:
        """Each value of the next array."""
        for _ in self._entries("[", "]"):
            yield self.value()

    def _entries(self, opening: str, closing: str) -> Iterator[None]:
        self._expect(opening)
        if self._next_char() != closing:
            yield
            while self._next_char() == ",":
                self.at += 1
                yield
        self._expect(closing)

    def _next_char(self) -> str:
        space = _SPACE.match(self.text, self.at)
        self.at = space.end() if space else self.at
        return self.text[self.at : self.at + 1]

    def _expect(self, char: str) -> None:
        if self._next_char() != char:
            raise self._fault(f"Expecting {char!r}", self.at)
        self.at += 1

    def _place(self, at: int) -> str:
        line, column = self.text.count("\n", 0, at) + 1, at - self.text.rfind("\n", 0, at)
        return f"line {line}, column {column}"

    def _fault(self, cause: str, at: int) -> InputError:
        cause = "the file ends too early" if at >= len(self.text) else cause[0].lower() + cause[1:]
        return InputError(f"{self.label}: {self._place(at)} is not valid JSON ({cause}); mend it, or export it again")
