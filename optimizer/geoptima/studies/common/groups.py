"""A table's rows or a sweep's points, taken through the gate and sorted into groups that share their batches."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs import gate, rivals
from geoptima.inputs.climate import AIR
from geoptima.inputs.fixed_costs import meant_path
from geoptima.inputs.loading import load
from geoptima.inputs.points import Overrides, Points, input_of, kind_of
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.kinds import Choice, Number
from geoptima.inputs.sites import Sites
from geoptima.inputs.sizes import for_any_field
from geoptima.inputs.space import LIFE
from geoptima.inputs.temperature_profile import PROFILE
from geoptima.solvers import progress
from geoptima.solvers.judge import Judge
from geoptima.solvers.multi_site import Found
from geoptima.studies.common.idle import Subject
from geoptima.studies.common.infeasible import join_cycles, why_not
from geoptima.studies.common.warning_subjects import RowsInWords

_MOST_TRIED = 6  # points of one kind on which idle inputs are looked for
_CHECKED_AT_ONCE = 20_000


@dataclass(frozen=True)
class Group:
    """Points that differ only in numbers, and so share their batches. `rows` are their places in the study."""

    problem: Problem
    rows: Array
    values: dict[str, Array]

    def designs(self, found: Found, points: Array, cycles: Array) -> dict[str, Array]:
        """The best design of one cycle at each of some points, with those points' inputs."""
        inputs = {path: values[points] for path, values in self.values.items()}
        return inputs | found.space.batch(found.indices[:, points, cycles])

    def reasons(self, found: Found, points: Array, judge: Judge) -> list[str]:
        """Why each of some points has no feasible design, cycle by cycle."""
        cycles = found.merit.shape[1]
        texts = why_not(judge, self.designs(found, np.repeat(points, cycles), np.tile(np.arange(cycles), len(points))))
        return [join_cycles(self.problem, texts[at : at + cycles]) for at in range(0, len(texts), cycles)]


@dataclass
class Caution:
    """A warning about the inputs of some rows. It is worded for the first, and `varies` if others read otherwise."""

    text: str
    rows: list[int] = field(default_factory=list)
    varies: bool = False


def cautions_in_words(cautions: Iterable[Caution], subjects: RowsInWords) -> list[str]:
    """Return each caution, led by its rows. One whose numbers vary is quoted for its first row only."""
    return [
        f"{subjects(np.unique(one.rows))}: {one.text}{' The figures are those of the first of them.' * one.varies}"
        for one in cautions
    ]


class Grouper:
    """Sorts points into groups. Each kind of point is loaded as a problem once, and each point is checked in it."""

    def __init__(self, problem: Problem, points: Points | Sequence[Overrides]) -> None:
        self.problem = problem
        self.points = points if isinstance(points, Points) else Points.of(problem.model, points)
        paths = [path for path in self.points.columns if self.points.given(path).any()]
        self.numeric = [path for path in paths if isinstance(kind_of(problem.model, path), Number)]
        # What a weather file or a profile sets follows other inputs, so a point without it is a kind of its own.
        derived = problem.from_weather | ({AIR} - problem.given if problem.values.get(PROFILE) else set())
        stated = {path: problem.values.get(path) for path in self.numeric if path not in derived}
        self.fallback = {path: value for path, value in stated.items() if isinstance(value, int | float)}
        self.rivals = {path: rivals.rivals_of(path, rivals.groups(problem.model, True)) for path in paths}
        self.problems: dict[int, Problem] = {}
        self.faults: dict[int, str] = {}
        self._kinds = self._kind_of_each(paths)
        self._admitted = np.zeros(len(self.points), dtype=bool)
        self._cautions: dict[str, Caution] = {}
        if any(measure.statistic for measure in problem.measures):
            _refuse_sampled(problem, map(input_of, paths))

    def _kind_of_each(self, paths: list[str]) -> Array:
        """Number the kinds of point. Those of one kind share their choices, and which inputs they give or replace."""
        kinds = np.zeros(len(self.points), dtype=np.int64)
        for path in paths:
            column, given = self.points.columns[path], self.points.given(path)
            if path not in self.numeric:
                traits = pd.factorize(column)[0] + 1
            elif path in self.fallback:  # zero and above zero can differ in what else the problem needs
                traits = 2 * (np.where(given, column, self.fallback[path]) == 0) + (given & bool(self.rivals[path]))
            else:
                traits = given
            kinds = pd.factorize(kinds * (int(traits.max()) + 1) + traits)[0]
        return kinds

    def admit(self, rows: Array) -> Array:
        """Take some rows through the gate, and return which of them pass. Each of the others goes to `faults`."""
        for done, (row, point) in enumerate(zip(rows, self.points.each(rows), strict=True), start=1):
            try:
                self._admit(int(row), point)
            except InputError as error:
                self.faults[int(row)] = str(error)
            if len(rows) > _CHECKED_AT_ONCE and (done % _CHECKED_AT_ONCE == 0 or done == len(rows)):
                progress.report("Checking the rows", done, len(rows))
        return np.asarray(self._admitted[rows])

    def groups(self, rows: Sequence[int] | Array) -> list[Group]:
        """Return the groups among some rows. Any row that has not yet been through the gate goes through it now."""
        asked = np.array(rows, dtype=np.int64)
        self.admit(np.array([row for row in asked[~self._admitted[asked]] if row not in self.faults], dtype=np.int64))
        return [self._group(kind, own) for kind, own in self._by_kind(asked[self._admitted[asked]]).items()]

    def _by_kind(self, rows: Array) -> dict[int, Array]:
        """Return some rows by their kind, in the order in which the kinds first appear."""
        codes, kinds = pd.factorize(self._kinds[rows])
        parts = np.split(rows[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes))[:-1])
        return dict(zip(kinds.tolist(), parts, strict=False))

    @property
    def _rows(self) -> dict[int, Array]:
        return self._by_kind(np.flatnonzero(self._admitted))

    def _admit(self, row: int, point: Overrides) -> None:
        kind = self._kinds.item(row)
        if kind not in self.problems:
            gate.refuse_point(self.problem, point)
            loaded = load(self.problem, gate.without_stretching(self.problem, point))
            self.problems[kind] = for_any_field(loaded, set(point) | set(self.fallback))
        for subject, text in gate.admit_point(self.problems[kind], self._fallback_of(kind) | point).items():
            caution = self._cautions.setdefault(subject, Caution(text))
            caution.rows.append(row)
            caution.varies |= text != caution.text
        self._admitted[row] = True

    def _fallback_of(self, kind: int) -> Overrides:
        """Return the problem's value for each empty cell, unless another cell replaces that input."""
        values = self.problems[kind].values
        return {path: value for path, value in self.fallback.items() if values[path] is not None}

    def _group(self, kind: int, rows: Array) -> Group:
        fallback, values = self._fallback_of(kind), {}
        for path in self.numeric:
            column = self.points.columns[path][rows]
            if path in fallback:
                values[path] = np.where(np.isnan(column), fallback[path], column)
            elif not np.isnan(column[0]):
                values[path] = column
        return Group(self.problems[kind], rows, values)

    def kinds(self) -> list[tuple[Group, int]]:
        """Return the first admitted point of each kind as a group, with the number of points of that kind."""
        return [(self._group(kind, rows[:1]), len(rows)) for kind, rows in self._rows.items()]

    def _of_kinds(self) -> list[Caution]:
        """Return the warnings that came with loading each kind of point, but for those that each row is checked for."""
        found: dict[str, Caution] = {}
        for kind, rows in self._rows.items():
            problem = self.problems[kind]
            slips = gate.likely_slips(problem, problem.values).values()
            for text in problem.warnings:
                if text not in slips and text not in self._cautions:
                    found.setdefault(text, Caution(text)).rows.extend(rows.tolist())
        return list(found.values())

    def _is_general(self, caution: Caution) -> bool:
        return len(caution.rows) == int(self._admitted.sum())

    def warnings(self) -> list[str]:
        """Return the warnings about how the points so far replace the problem's inputs, if all points share them."""
        return [caution.text for caution in self._of_kinds() if self._is_general(caution)]

    def cautions(self) -> list[Caution]:
        """Return the other warnings about the points' inputs, such as likely slips, unless the problem has them too."""
        found = [*(one for one in self._of_kinds() if not self._is_general(one)), *self._cautions.values()]
        return [one for one in found if one.varies or one.text not in self.problem.warnings]

    def _answered(self, answers: pd.DataFrame) -> dict[int, Array]:
        """Return the rows of each kind of point that have a design in `answers`."""
        life = self.problem.space[LIFE].kind.key
        answered = answers.index[answers[life].notna()]
        return {kind: rows[np.isin(rows, answered)] for kind, rows in self._rows.items()}

    def untried(self, answers: pd.DataFrame) -> set[str]:
        """Return the inputs that only points without an answer have in scope. They may be why those have none."""
        with_answer: set[str] = set()
        without_answer: set[str] = set()
        for kind, answered in self._answered(answers).items():
            problem = self.problems[kind]
            in_scope = {path for path in problem.given & problem.values.keys() if problem.applies(path)}
            if len(answered):
                with_answer |= in_scope
            else:
                without_answer |= in_scope
        return without_answer - with_answer

    def designs(self, answers: pd.DataFrame) -> Iterator[tuple[Group, dict[str, Array]]]:
        """Yield each group of the points that have a design in `answers`, with those designs as a batch."""
        for kind, own in self._answered(answers).items():
            if len(own):
                group = self._group(kind, own)
                yield group, _designs_of(group, answers.loc[own]) | group.values

    def subjects(self, answers: pd.DataFrame) -> Iterator[Subject]:
        """Yield, for each kind of point, a few answered ones with their designs: those at the ends of each column.

        `answers` has the designs of results, indexed by row. A row without an answer is missing, or has no life.
        """
        for kind, own in self._answered(answers).items():
            if not len(own):
                continue
            columns = self._group(kind, own).values.values()
            ends = [0, *(int(at) for column in columns for at in (column.argmin(), column.argmax()))]
            group = self._group(kind, own[list(dict.fromkeys(ends))[:_MOST_TRIED]])
            yield Subject(group.problem, _designs_of(group, answers.loc[group.rows]) | group.values)


def _refuse_sampled(problem: Problem, paths: Iterable[str]) -> None:
    """Refuse to vary an input that a distribution, of itself or of a rival, would override in every sample."""
    sampled = problem.uncertainty.distributions
    for path in paths:
        if path in sampled:
            raise InputError(f"{path} both varies here and has a distribution, which would override it; remove one")
        for rival in rivals.rivals_of(path, rivals.groups_in(problem.values)):
            if rival in sampled:
                raise InputError(f"{path} varies here, but its rival {rival} has a distribution; remove one")


def _designs_of(group: Group, table: pd.DataFrame) -> dict[str, Array]:
    """Return the decisions that a group's points leave open as a batch, from their rows in a result's table."""
    designs = {}
    for decision in group.problem.space.without(group.values).decisions:
        kind, values = decision.kind.item, table[decision.kind.key].tolist()
        numbers = [kind.options.index(name) for name in values] if isinstance(kind, Choice) else values
        designs[decision.path] = np.array(numbers, dtype=float)
    return designs


def names_of_columns(sites: Sites) -> dict[str, str]:
    """Return how a warning names each column that sets an input, by the input's path."""
    paths = {column.header: meant_path(column.path, column.unit) for column in sites.columns if column.path}
    return {
        path: f"The column {quoted(header)} sets {path}, which"
        for header, path in paths.items()
        if input_of(path) == path
    }
