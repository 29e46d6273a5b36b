"""A problem file with the page's edits. What is solved and what is downloaded are both made here."""

import copy
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.explorer.field_text import AmbiguousNumber, read_as_file, read_as_typed
from geoptima.inputs.data_files import DEMAND_PATH
from geoptima.inputs.document import Document, dump
from geoptima.inputs.loading import load_document
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import OTHER_KEYS, inputs_of, value_kind
from geoptima.inputs.schema.kinds import Choice, Number, Numbers, Switch, Text
from geoptima.inputs.schema.network import Profile
from geoptima.inputs.schema.weather import WeatherFile

MOST_CHARACTERS = 4000
MOST_CONSTRAINTS = 20
_FIXED = ("format", "model")
_LABEL = "the page"
_ALREADY_IN_PLACE = (Number, Numbers, Choice, Switch, Text, Profile, WeatherFile)


class FieldError(InputError):
    """Bad input, with the path of the field to mark, and any `choices` of text that would correct it."""

    def __init__(self, path: str, message: object, choices: tuple[str, ...] = ()) -> None:
        super().__init__(f"{path}: {message}" if path else str(message))
        self.path, self.message, self.choices = path, str(message), choices


class _NoFolder(type(Path())):  # type: ignore[misc]
    """A document's folder that refuses every file name, so that the page cannot make the server read a file."""

    def __truediv__(self, name: object) -> Path:
        raise InputError("the page cannot name a file; write the values here, or name it in your problem file")


class _Edited(Document):
    def error(self, path: str, message: object) -> InputError:
        return FieldError(path, message)


def settable(model: str) -> list[str]:
    """Return the paths that a request may set."""
    return [path for path in (*inputs_of(model), *OTHER_KEYS) if path not in _FIXED]


def editable(model: str) -> list[str]:
    """Return the paths that have a field. Those of `stage` have none: only a change of currency sets them."""
    return [path for path in settable(model) if not path.startswith("stage.")]


def written(tree: Any, path: str) -> Any:
    """Return what a file's tree gives for a path, or None."""
    for key in path.split("."):
        tree = tree.get(key) if isinstance(tree, dict) else None
    return tree


@dataclass(frozen=True)
class Scenario:
    """`edits` holds each field's text, oldest first. An empty text withdraws the file's value, for the default.

    If `typed`, the texts are read by the page's rules in `field_text`. Otherwise they mean what they do in a file.
    """

    model: str
    tree: dict[str, Any]
    notes: tuple[str, ...] = ()
    edits: Mapping[str, str] = field(default_factory=dict)
    typed: bool = False

    @classmethod
    def of(cls, problem: Problem) -> "Scenario":
        """Return a problem with its tables written in place, so that it needs no other file."""
        tree, notes = copy.deepcopy(problem.document.tree), list(problem.document.notes)
        for path in sorted(problem.given):
            kind, (section, _, key) = value_kind(problem.model, path), path.rpartition(".")
            if problem[path] is not None and not isinstance(kind, _ALREADY_IN_PLACE):
                (written(tree, section) if section else tree)[key] = kind.write(problem[path])
                notes += getattr(problem[path], "notes", ())
        return cls(problem.model, tree, tuple(notes))

    def edited(self, edits: Mapping[str, str]) -> "Scenario":
        """Return the scenario with more edits, which count as the newest."""
        older = {path: text for path, text in self.edits.items() if path not in edits}
        return replace(self, edits={**older, **edits})

    def read(self, path: str, text: str) -> Any:
        """Return the value that a field's text stands for, as a file would hold it."""
        try:
            raw = (read_as_typed if self.typed else read_as_file)(self.model, path, text.strip())
        except AmbiguousNumber as error:
            is_one_number = not any(sign in text for sign in "[{<>≤≥ ")
            raise FieldError(path, error, error.choices if is_one_number else ()) from None
        except InputError as error:
            raise FieldError(path, error) from None
        if path == "constraints" and len(raw) > MOST_CONSTRAINTS:
            raise FieldError(path, f"the page takes at most {MOST_CONSTRAINTS} constraints")
        return raw

    def problem(self) -> Problem:
        """Return the validated problem. Raise `FieldError`, or another `InputError` if no one field is at fault."""
        tree, overrides, allowed = copy.deepcopy(self.tree), {}, settable(self.model)
        for path, text in self.edits.items():
            if path not in allowed:
                raise FieldError("", f"{quoted(path)} is not an input that the page can change")
            if len(text) > MOST_CHARACTERS:
                raise FieldError(path, f"the page takes at most {MOST_CHARACTERS:,} characters in a field")
            if text.strip():
                overrides[path] = self.read(path, text)
                continue
            section, _, key = path.rpartition(".")
            with suppress(AttributeError):  # the file has no such section
                (written(tree, section) if section else tree).pop(key, None)
                if path == DEMAND_PATH:  # without a demand there is no network to shape
                    tree[section].pop("profile", None)
        return load_document(_Edited(tree, _LABEL, _NoFolder(), notes=self.notes), overrides)

    def file(self, command: str) -> str:
        """Return the problem as a file, for `geoptima COMMAND`."""
        return f"#   geoptima {command} problem.yaml\n{dump(self.problem().document.tree)}"
