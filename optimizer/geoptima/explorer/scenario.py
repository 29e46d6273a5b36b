"""A problem file with the page's edits. What is solved and what is downloaded are both made here."""

import copy
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.inputs.document import Document, dump, parse_document
from geoptima.inputs.loading import load_document
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import OTHER_KEYS, inputs_of, value_kind
from geoptima.inputs.schema.kinds import Choice, Number, Numbers, Switch, Text

MOST_CHARACTERS = 4000
MOST_CONSTRAINTS = 20
_FIXED = ("format", "model")
_LABEL = "the page"


class FieldError(InputError):
    """Bad input, with the path of the field to mark."""

    def __init__(self, path: str, message: object) -> None:
        super().__init__(f"{path}: {message}" if path else str(message))
        self.path, self.message = path, str(message)


class _NoFolder(type(Path())):  # type: ignore[misc]
    """Inputs find their files under a document's folder, and under this one there are none."""

    def __truediv__(self, name: object) -> Path:
        raise InputError("the page cannot name a file; write the values here, or name it in your problem file")


class _Edited(Document):
    def error(self, path: str, message: object) -> InputError:
        return FieldError(path, message)


def editable(model: str) -> list[str]:
    """The paths that the page may set. Those of `stage` have no effect on its studies."""
    return [path for path in (*inputs_of(model), *OTHER_KEYS) if path not in _FIXED and not path.startswith("stage.")]


def written(tree: Any, path: str) -> Any:
    """What a file's tree gives for a path, or None."""
    for key in path.split("."):
        tree = tree.get(key) if isinstance(tree, dict) else None
    return tree


def _read(model: str, path: str, text: str) -> Any:
    """A field's text, as the same text in a file would be read."""
    if path == "constraints":
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        if len(lines) > MOST_CONSTRAINTS:
            raise FieldError(path, f"the page takes at most {MOST_CONSTRAINTS} constraints")
        return lines
    if path == "objective" or (path not in OTHER_KEYS and isinstance(inputs_of(model)[path].kind, Text)):
        return text
    try:
        return parse_document(text, path).tree
    except InputError as error:
        raise FieldError(path, str(error).partition(": ")[2]) from None


@dataclass(frozen=True)
class Scenario:
    """`edits` holds each field's text, oldest first. An empty text withdraws the file's value, for the default."""

    model: str
    tree: dict[str, Any]
    notes: tuple[str, ...] = ()
    edits: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "Scenario":
        """A problem with its tables written in place, so that it needs no other file."""
        tree, notes = copy.deepcopy(problem.document.tree), list(problem.document.notes)
        for path in sorted(problem.given):
            kind, (section, _, key) = value_kind(problem.model, path), path.rpartition(".")
            if problem[path] is not None and not isinstance(kind, Number | Numbers | Choice | Switch | Text):
                (written(tree, section) if section else tree)[key] = kind.write(problem[path])
                notes += getattr(problem[path], "notes", ())
        return cls(problem.model, tree, tuple(notes))

    def edited(self, edits: Mapping[str, str]) -> "Scenario":
        """With more edits, which count as the newest."""
        older = {path: text for path, text in self.edits.items() if path not in edits}
        return Scenario(self.model, self.tree, self.notes, {**older, **edits})

    def problem(self) -> Problem:
        """The validated problem. Raises `FieldError`, or another `InputError` if no one field is at fault."""
        tree, overrides, allowed = copy.deepcopy(self.tree), {}, editable(self.model)
        for path, text in self.edits.items():
            if path not in allowed:
                raise FieldError("", f"{quoted(path)} is not an input that the page can change")
            if len(text) > MOST_CHARACTERS:
                raise FieldError(path, f"the page takes at most {MOST_CHARACTERS:,} characters in a field")
            if text.strip():
                overrides[path] = _read(self.model, path, text.strip())
                continue
            section, _, key = path.rpartition(".")
            with suppress(AttributeError):  # the file has no such section
                (written(tree, section) if section else tree).pop(key, None)
        return load_document(_Edited(tree, _LABEL, _NoFolder(), notes=self.notes), overrides)

    def file(self, command: str) -> str:
        """The problem as a file, for `geoptima COMMAND`."""
        return f"#   geoptima {command} problem.yaml\n{dump(self.problem().document.tree)}"
