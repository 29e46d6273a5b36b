"""Each model's schema, flattened to dotted paths."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from geoptima.errors import InputError, nearest, quoted
from geoptima.inputs.currencies import how_to_work_in
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.heat import Heat
from geoptima.inputs.schema.kinds import Context, Kind, Number, Section
from geoptima.inputs.schema.power import Power
from geoptima.inputs.schema.sanyal import Sanyal

SCHEMAS: dict[str, type[Section]] = {"power": Power, "sanyal": Sanyal, "heat": Heat}
OTHER_KEYS = ("objective", "constraints", "uncertainty")


@dataclass(frozen=True)
class Input:
    """One input of a model. `default` is written as in a file."""

    path: str
    kind: Kind
    default: Any
    required: bool
    optional: bool
    """Whether it may be left empty."""

    @property
    def default_value(self) -> Any:
        """The default as a problem holds it."""
        return None if self.default is None else self.kind.read(self.default, Context())


def _walk(section: type[Section], prefix: str) -> Iterator[Input]:
    for name, field in section.model_fields.items():
        if isinstance(field.annotation, type) and issubclass(field.annotation, Section):
            yield from _walk(field.annotation, f"{prefix}{name}.")
        else:
            required, optional = field.is_required(), type(None) in get_args(field.annotation)
            yield Input(prefix + name, field.metadata[0], None if required else field.default, required, optional)


@cache
def inputs_of(model: str) -> dict[str, Input]:
    """Every input that a model takes, by path."""
    return {item.path: item for item in _walk(SCHEMAS[model], "")}


@cache
def sections_of(model: str) -> tuple[str, ...]:
    """The paths of a model's sections, parents first."""
    return tuple(sorted({path.rpartition(".")[0] for path in inputs_of(model)} - {""}))


def unknown_key(model: str, path: str) -> str:
    """Why a model does not take `path`, with the nearest key that it does."""
    valid = [*inputs_of(model), *sections_of(model), *OTHER_KEYS]
    moved = [key for key in valid if key.rpartition(".")[2] == path.rpartition(".")[2]]
    owners = [other for other in SCHEMAS if path in inputs_of(other) or path in sections_of(other)]
    cause = f"model: {model} does not use this key (model: {owners[0]} does)" if owners else "unknown key"
    meant = nearest(path, moved or valid)
    advice = f". {how_to_work_in('EUR')}" if moved and meant in ("currency", "exchange_rate") else ""
    return f"{cause}; the nearest valid key is '{meant}'{advice}"


def value_kind(model: str, path: str) -> Kind:
    """The kind of one value of an input, which for a decision is not the kind of its range."""
    kind = inputs_of(model)[path].kind
    return kind.item if isinstance(kind, Free) else kind


def numeric_input(model: str, path: str) -> Number:
    """The input at `path` if it is a number that a batch can vary."""
    if path not in inputs_of(model):
        raise InputError(f"{quoted(path)}: {unknown_key(model, path)}")
    kind = value_kind(model, path)
    if not isinstance(kind, Number) or path == "format" or path.startswith("stage."):
        raise InputError(
            f"{path} is not a number in the model, so it cannot vary here; run once for each value with --set"
        )
    return kind
