"""The values of an input that a sweep varies."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from geoptima.errors import InputError, quoted
from geoptima.inputs import brine
from geoptima.inputs.fixed_costs import OM, displaced, meant_by_all
from geoptima.inputs.loading import load
from geoptima.inputs.numbers import refuse_split_numbers
from geoptima.inputs.problem import Problem
from geoptima.inputs.quantities import as_mass_flow, volume_note
from geoptima.inputs.schema.catalog import inputs_of, numeric_input, unknown_key, value_kind
from geoptima.inputs.schema.kinds import Choice, Context, Number, Switch
from geoptima.inputs.units import by_volume, refuse_other_energy, split_quantity, unit_in

MAX_POINTS = 100_000
_COUNT = Number("", "", 2, MAX_POINTS, integer=True)
_FORM = "write PATH=LOW:HIGH:COUNT or PATH=VALUE,VALUE"


def parse_vary(texts: Iterable[str]) -> dict[str, str]:
    """Read `--vary PATH=VALUES` options."""
    axes: dict[str, str] = {}
    for text in texts:
        path, equals, values = (part.strip() for part in text.partition("="))
        if not equals or path in axes:
            raise InputError(f"--vary {quoted(text)}: {_FORM}, once for each input")
        axes[path] = values
    return axes


def read_axes(
    problem: Problem, vary: Mapping[str, str | Sequence[Any]]
) -> tuple[Problem, dict[str, list[Any]], list[str]]:
    """The problem to sweep, the values of each input that the axes set, and notes on the reading."""
    axes: dict[str, list[Any]] = {}
    notes = []
    for path, raw in vary.items():
        meant, values, volume = _read(problem, path, raw)
        if meant in axes:
            raise InputError(f"--vary {quoted(path)}: both axes set {meant}; keep one")
        if volume and (moving := [other for other in vary if brine.changes_density(problem.model, other)]):
            raise InputError(
                f"--vary {quoted(path)}: volume flows cannot be converted, because the density changes with "
                f"{moving[0]}; give the flows in kg/s"
            )
        if path == OM and displaced(problem, meant):  # the axis takes the place of the problem's own costs.om
            problem = load(problem, {OM: 0})
        notes += [volume_note(f"--vary {path}", problem.values)] if volume else []
        axes[meant] = values
    return problem, axes, notes


def read_axis(problem: Problem, path: str, raw: str | Sequence[Any]) -> list[Any]:
    """An input's values, from `LOW:HIGH:COUNT`, from `A,B,C` or from a sequence."""
    return _read(problem, path, raw)[1]


def _read(problem: Problem, path: str, raw: str | Sequence[Any]) -> tuple[str, list[Any], bool]:
    """The input that the values set, the values, and whether they were volume flows."""
    try:
        if path not in inputs_of(problem.model):
            raise InputError(unknown_key(problem.model, path))
        kind, context = value_kind(problem.model, path), Context(problem.currency)
        if not isinstance(kind, Number | Choice | Switch) or path in ("model", "format") or path.startswith("stage."):
            raise InputError("this input cannot be varied; run once for each value with --set")
        items, count = _split(raw, isinstance(kind, Number)) if isinstance(raw, str) else (list(raw), None)
        if not items:
            raise InputError(_FORM)
        if not isinstance(kind, Number):
            return path, list(dict.fromkeys(kind.read(item, context) for item in items)), False
        meant = meant_by_all(path, items)
        number = numeric_input(problem.model, meant)
        for item in items:
            refuse_other_energy(unit_in(item), problem.model, path)
        values = [number.read(as_mass_flow(item, number.unit, problem.values), context) for item in items]
        values = values if count is None else _spaced(values, count, number)
    except InputError as error:
        raise InputError(f"--vary {quoted(path)}: {error}") from None
    return meant, sorted(set(values)), any(by_volume(unit_in(item), number.unit) for item in items)


def _split(raw: str, numeric: bool) -> tuple[list[Any], str | None]:
    """The values of a list, or the ends of a range with its count."""
    if ":" in raw and numeric:
        parts = raw.split(":")
        if len(parts) != 3:
            raise InputError(_FORM)
        return _with_unit(parts[:2]), parts[2]
    if ";" in raw:
        return _with_unit(raw.strip("[] ").split(";")), None
    parts = re.split(r"(\s*,\s*)", raw.strip("[] "))
    refuse_split_numbers(parts[::2], parts[1::2], distinct=numeric)
    return _with_unit(parts[::2]), None


def _with_unit(items: list[str]) -> list[str]:
    """In `300:500 degF`, the unit that is written once is meant for both."""
    parts = [split_quantity(item) for item in items]
    units = {part[1] for part in parts if part and part[1]}
    if len(units) > 1 and any(part and not part[1] for part in parts):
        raise InputError("the values have several units, so a bare number is ambiguous; give each its unit")
    unit = next(iter(units), "")
    return [f"{item} {unit}" if part and not part[1] else item for item, part in zip(items, parts, strict=True)]


def _spaced(ends: list[float], raw_count: str, kind: Number) -> list[float]:
    low, high = ends
    if low >= high:
        raise InputError("in LOW:HIGH:COUNT, LOW must be below HIGH")
    try:
        count = int(_COUNT.read(raw_count, Context()))
    except InputError as error:
        raise InputError(f"the COUNT of LOW:HIGH:COUNT: {error}") from None
    return [round(value) if kind.integer else float(f"{value:.12g}") for value in np.linspace(low, high, count)]
