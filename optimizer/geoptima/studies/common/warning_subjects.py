"""Warnings about some rows of a result, each led by the sites, points or designs that it concerns.

The rows' caveats are held as a table, with the result's own index, so that they can be cut, joined and stored like any
other columns. A `RowsInWords` turns the rows of one caveat into the words that lead it.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import listed, listed_with_rest
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import value_kind
from geoptima.inputs.schema.kinds import Number, Switch
from geoptima.inputs.schema.labels import in_sentence, label_of
from geoptima.inputs.space import CYCLE
from geoptima.inputs.units import show
from geoptima.models.caveat import Caveat
from geoptima.studies.common.infeasible import cycle_name

RowsInWords = Callable[[Array], str]
"""Takes the numbers of some rows, and returns words such as "At Olkaria and Menengai"."""

_MARK = "caveat"
_MOST_NAMED = 4


def as_columns(caveats: Iterable[Caveat], count: int) -> dict[str, Array]:
    """Return a column for each caveat that holds and for each of its numbers. They are NaN in the other rows."""
    return {
        f"{_MARK} {at} {caveat.text}": np.where(np.broadcast_to(caveat.where, count), values, np.nan)
        for caveat in caveats
        if np.any(caveat.where)
        for at, values in enumerate((1.0, *caveat.numbers))
    }


def caveat_columns(table: pd.DataFrame) -> list[str]:
    """Return the names of those columns in a table."""
    return [name for name in table if name.startswith(f"{_MARK} ")]


@dataclass
class _Held:
    """Where one caveat holds, the two ends of each of its numbers, and its place among the warnings."""

    rows: list[Array]
    ends: list[Array]
    place: tuple[int, int]


class RowCaveats:
    """The caveats of a long table, gathered part by part. Only their rows and the ends of their numbers are kept."""

    def __init__(self) -> None:
        self._held: dict[str, _Held] = {}

    def add(self, table: pd.DataFrame, rows: Array) -> None:
        """Gather the caveats in a table's columns. `rows` are the numbers that its rows have in the whole."""
        columns: dict[str, list[Array]] = {}
        for name in caveat_columns(table):
            columns.setdefault(name.split(" ", 2)[2], []).append(table[name].to_numpy(dtype=float))
        for at, (text, (mark, *numbers)) in enumerate(columns.items()):
            if (where := ~np.isnan(mark)).any():
                self._hold(text, _Held([rows[where]], [values[where] for values in numbers], (int(rows.min()), at)))

    def add_all(self, other: "RowCaveats", start: int) -> None:
        """Gather those of another table, whose first row is `start` in this one."""
        for text, held in other._held.items():
            self._hold(
                text, _Held([start + rows for rows in held.rows], held.ends, (start + held.place[0], held.place[1]))
            )

    def _hold(self, text: str, new: _Held) -> None:
        held = self._held.setdefault(text, _Held([], new.ends, new.place))
        held.rows += new.rows
        joined = map(np.concatenate, zip(held.ends, new.ends, strict=True))
        held.ends = [np.array([values.min(), values.max()]) for values in joined]
        held.place = min(held.place, new.place)

    def in_words(self, subjects: RowsInWords) -> list[str]:
        """Return a warning for each caveat, led by the rows that it holds for."""
        return [
            f"{subjects(np.sort(np.concatenate(held.rows)))}: {Caveat(text, True, tuple(held.ends)).sentence}"
            for text, held in sorted(self._held.items(), key=lambda item: item[1].place)
        ]


def with_subjects(table: pd.DataFrame, subjects: RowsInWords) -> list[str]:
    """Return a warning for each caveat in a table's columns, led by the rows that it holds for."""
    caveats = RowCaveats()
    caveats.add(table, table.index.to_numpy())
    return caveats.in_words(subjects)


def _between(values: Iterable[float], unit: str, currency: str) -> str:
    """Return `from 100 to 130 °C`, or `at 100 °C` if both ends read alike."""
    low, high = (show(float(end), unit, currency) for end in np.sort(list(values))[[0, -1]])
    if low == high:
        return f"at {low}"
    number, _, label = low.partition(" ")
    return f"from {number if label == high.partition(' ')[2] else low} to {high}"


def sites(names: Sequence[str], shown: Array | None = None, state: str = "has a design") -> RowsInWords:
    """Return the subjects of a table of sites. If the result has designs for only some, `shown` are their rows."""

    def subject(rows: Array) -> str:
        if len(rows) == len(names) > 1:
            return "At every site"
        if len(rows) <= _MOST_NAMED:
            return f"At {listed(names[row] for row in rows)}"
        if shown is not None and np.array_equal(rows, shown):
            return f"At every site that {state}"
        named = [names[row] for row in rows[: _MOST_NAMED - 1]]
        return f"At {len(rows):,} of {len(names):,} sites ({listed_with_rest(named, len(rows))})"

    return subject


def points(problem: Problem, inputs: pd.DataFrame, shown: Array | None = None) -> RowsInWords:
    """Return the subjects of a sweep. `inputs` has a column for each axis, and `shown` are the rows with a design."""

    def extent(path: str, values: list[Any]) -> str:
        label, kind = in_sentence(label_of(problem.model, path)), value_kind(problem.model, path)
        if path.endswith("_year"):
            return f"{label} set to {listed(map(str, values), 'or')}"
        if isinstance(kind, Number):
            return f"{label} {_between(values, kind.unit, problem.currency)}"
        if isinstance(kind, Switch):  # its label is a statement
            label = f"'{label}'"
        words = (cycle_name(value) if path == CYCLE else kind.show(value, problem.currency) for value in values)
        return f"{label} set to {listed(words, 'or')}"

    def subject(rows: Array) -> str:
        if len(rows) == len(inputs):
            return "At every point"
        if shown is not None and len(rows) > 1 and np.array_equal(rows, shown):
            return "At every point that has a design"
        own = {path: inputs[path].iloc[rows].unique().tolist() for path in inputs}
        telling = [path for path in own if len(own[path]) < inputs[path].nunique()] or list(own)
        return f"At {len(rows):,} of {len(inputs):,} points, with {listed(extent(path, own[path]) for path in telling)}"

    return subject


def front(problem: Problem, designs: pd.DataFrame) -> RowsInWords:
    """Return the subjects of a Pareto front: whole cycles where that is exact, and otherwise a range of sizes."""

    def subject(rows: Array) -> str:
        if len(rows) == len(designs):
            return "For every design on the front"
        own = designs.iloc[rows]
        sizes = f"capacity {_between(own['capacity_mw'], 'MW', problem.currency)}"
        if "cycle" in designs and designs["cycle"].nunique() > 1:
            cycles = own["cycle"].unique().tolist()
            if designs["cycle"].isin(cycles).sum() == len(own):
                return f"For the {listed(map(cycle_name, cycles))} design{'s' * (len(own) > 1)} on the front"
            sizes += f" ({listed(map(cycle_name, cycles), 'or')})"
        return f"For {len(own):,} of the {len(designs):,} designs on the front, with {sizes}"

    return subject


def units(unit_mw: Array, field_mw: Array | None) -> RowsInWords:
    """Return the subjects of a staging policy, which builds each row's unit on a field of that row's size."""

    def subject(rows: Array) -> str:
        if len(rows) == len(unit_mw):
            return "For every unit that the policy builds"
        sizes = np.unique(unit_mw[rows])
        words = f"units of {listed(f'{size:g}' for size in sizes)} MW"
        if np.isin(unit_mw, sizes).sum() == len(rows):
            return f"For the {words}"
        if field_mw is None:
            return f"For {words}, in some scenarios"
        low, high = (f"{size:.3g}" for size in (field_mw[rows].min(), field_mw[rows].max()))
        return f"For {words}, in some scenarios with a field of {low if low == high else f'{low} to {high}'} MW"

    return subject
