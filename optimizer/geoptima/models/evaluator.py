"""The one evaluator: a problem and a batch in, arrays of metrics out."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE
from geoptima.inputs.units import show
from geoptima.models.batch_inputs import Batch, BatchInputs
from geoptima.models.case import Case
from geoptima.models.caveat import Caveat
from geoptima.models.heat.case import HeatCase
from geoptima.models.heat.district import DistrictCase
from geoptima.models.power.case import PowerCase
from geoptima.models.sanyal import SanyalCase
from geoptima.records import runs

MODELS: dict[str, type[Case]] = {"power": PowerCase, "sanyal": SanyalCase, "heat": HeatCase}
BLOCK = 65_536
"""Rows that are prepared together, and so the natural size of a batch."""

_Result = TypeVar("_Result")
_CHUNK = 4096
_CHUNK_OVER_LIVES = 2048

# Freeing one large block teaches glibc's allocator to keep such memory. Otherwise it hands every
# chunk's arrays back to the system and faults them in again, which doubles the time.
np.empty(31 << 20, dtype=np.uint8)


@dataclass(frozen=True)
class Evaluation:
    """Metrics by name. They are NaN where `excess`, the sum of the model's broken limits, is above zero.

    Where `ruled_out`, the resource excludes the cycle, so that no other design of it is valid either.
    `out_of_range` marks the rows in which things turn out beyond what the plant was built for.
    """

    metrics: dict[str, Array]
    excess: Array
    ruled_out: Array
    out_of_range: dict[str, Array]


@dataclass(frozen=True)
class Part(Generic[_Result]):
    """Some `rows` of a batch at every life. Row `rows[i]` has column `columns[i]` of the arrays in `result`.

    Neighbours that come to the same thing share a column. An array has a row per life, or one for all lives.
    """

    rows: Array
    columns: Array
    result: _Result


def evaluate(problem: Problem, batch: Batch, names: Iterable[str], actual: Batch | None = None) -> Evaluation:
    """Price every row of `batch`, which holds all decisions and any other numeric inputs.

    `actual` holds inputs that turn out otherwise once the plant is built.
    """
    inputs = _batch_inputs(problem, batch, actual)
    metrics = {name: np.full(inputs.count, np.nan) for name in names}
    excess, ruled_out = np.zeros(inputs.count), np.zeros(inputs.count, dtype=bool)
    out_of_range: dict[str, Array] = {}
    for rows, whole in _cases(inputs):
        for text, where in whole.out_of_range() if actual else ():
            out_of_range.setdefault(text, np.zeros(inputs.count, dtype=bool))[rows] = where
        broken, excluded = _broken(whole)
        excess[rows], ruled_out[rows] = broken, excluded
        valid = np.flatnonzero(broken == 0)
        if len(valid) > _CHUNK:  # designs of like life share a chunk, so that few of its years are wasted
            valid = valid[np.argsort(whole.life[valid].astype(np.int8), kind="stable")]
        for chunk in _cut(valid, _CHUNK) if metrics else ():
            case = whole if len(chunk) == len(rows) else whole.take(chunk)
            for name, values in metrics.items():
                values[rows[chunk]] = case.metric(METRICS[name])
    return Evaluation(metrics, excess, ruled_out, out_of_range)


def shares_years(problem: Problem, names: Collection[str]) -> bool:
    """Whether `over_lives` can give these metrics."""
    return MODELS[problem.model].shares_years(problem, names)


def over_lives(problem: Problem, batch: Batch, lives: Array, names: Collection[str]) -> Iterator[Part[Evaluation]]:
    """Price every row of `batch`, which holds all decisions but the life, at each of some rising `lives`.

    Every row is in one part, and no part mixes cycles.
    """
    assert shares_years(problem, names)
    inputs = replace(_batch_inputs(problem, {**batch, LIFE: lives[-1]}, None), lives=lives)
    for rows, whole in _cases(inputs):
        broken, excluded = (np.atleast_2d(values) for values in _broken(whole))
        possible = (broken == 0).any(axis=0)
        valid, invalid = np.flatnonzero(possible), np.flatnonzero(~possible)
        starts, run = runs([kind[valid] for kind in whole.equivalence_keys()])
        ends = np.append(starts[1:], len(valid))
        for chunk in _cut(np.arange(len(starts)), _CHUNK_OVER_LIVES):
            own, span = valid[starts[chunk]], slice(starts[chunk[0]], ends[chunk[-1]])
            metrics = _by_life(whole, own, lives, broken[:, own], names)
            result = Evaluation(metrics, broken[:, own], excluded[:, own], {})
            yield Part(rows[valid[span]], run[span] - chunk[0], result)
        if len(invalid):
            metrics = {name: np.full((1, len(invalid)), np.nan) for name in names}
            result = Evaluation(metrics, broken[:, invalid], excluded[:, invalid], {})
            yield Part(rows[invalid], np.arange(len(invalid)), result)


def _by_life(whole: Case, rows: Array, lives: Array, excess: Array, names: Collection[str]) -> dict[str, Array]:
    """Return the metrics of rows that are valid at some life. The years past the longest such life may have no data."""
    count = int(np.flatnonzero(np.broadcast_to((excess == 0).any(axis=1), len(lives)))[-1]) + 1
    case = whole.take(rows, lives[:count])
    return {name: _where_valid(case.metric(METRICS[name]), excess, count) for name in names}


def _where_valid(values: Value, excess: Array, count: int) -> Array:
    """A metric of the first `count` lives, with a column per row, and NaN where a limit is broken."""
    if not excess.any():
        values = np.atleast_2d(values)
        return values if values.shape[1] == excess.shape[1] else np.repeat(values, excess.shape[1], axis=1)
    filled = np.full(excess.shape, np.nan)
    np.copyto(filled[:count], values, where=excess[:count] == 0)
    return filled


def _broken(case: Case) -> tuple[Array, Array]:
    """The sum of the broken limits, and whether one of them is the resource's."""
    broken, excluded = np.zeros(case.inputs.count), np.zeros(case.inputs.count, dtype=bool)
    for limit in case.limits():
        excess = limit.excess
        broken = broken + excess
        excluded = excluded | ((excess > 0) & limit.resource)
    return broken, excluded


def _cut(rows: Array, most: int) -> Iterator[Array]:
    """Even parts of at most so many rows."""
    parts = -(-len(rows) // most)
    return (rows[len(rows) * at // parts : len(rows) * (at + 1) // parts] for at in range(parts))


def reasons(problem: Problem, batch: Batch) -> list[str | None]:
    """For each row, the first limit of the model that it breaks, in words."""
    inputs = _batch_inputs(problem, batch, None)
    found: list[str | None] = [None] * inputs.count
    for rows, whole in _cases(inputs):
        for limit in whole.limits():
            value, bound = whole.inputs.spread(limit.value), whole.inputs.spread(limit.bound)
            for at in np.flatnonzero(whole.inputs.spread(limit.excess)):
                found[rows[at]] = found[rows[at]] or limit.text.format(
                    value=show(value[at], limit.unit), bound=show(bound[at], limit.unit)
                )
    return found


def shared_reasons(problem: Problem, batch: Batch, actual: Batch) -> list[str]:
    """For each row, the first limit that it breaks as things turn out, or an empty text if it breaks none.

    Rows that break the same limit get the same words, with the range of their values, so that they can be counted.
    """
    inputs = _batch_inputs(problem, batch, actual)
    numbers: dict[tuple[str, str], int] = {}
    first = np.full(inputs.count, -1)
    values, bounds = np.zeros(inputs.count), np.zeros(inputs.count)
    for rows, whole in _cases(inputs):
        spread = whole.inputs.spread
        for limit in whole.limits():
            new = (spread(limit.excess) > 0) & (first[rows] < 0)
            if new.any():
                first[rows[new]] = numbers.setdefault((limit.text, limit.unit), len(numbers))
                values[rows[new]], bounds[rows[new]] = spread(limit.value)[new], spread(limit.bound)[new]
    texts = [
        text.format(value=_span(values[first == number], unit), bound=_span(bounds[first == number], unit))
        for (text, unit), number in numbers.items()
    ]
    return [texts[number] if number >= 0 else "" for number in first.tolist()]


def _span(values: Array, unit: str) -> str:
    """Return `1 year to 3 years`, or one value if both ends read alike."""
    return " to ".join(dict.fromkeys(show(float(end), unit) for end in (values.min(), values.max())))


def caveats(problem: Problem, batch: Batch, actual: Batch | None = None) -> list[Caveat]:
    """Return the model's warnings that hold for any of these designs, each with its rows."""
    inputs = _batch_inputs(problem, batch, actual)
    found: dict[str, Array] = {}  # by text: a line that marks the rows, then a line for each number
    for rows, case in _cases(inputs):
        for caveat in case.caveats():
            if np.any(caveat.where):
                lines = found.setdefault(caveat.text, np.zeros((1 + len(caveat.numbers), inputs.count)))
                for line, values in zip(lines, (caveat.where, *caveat.numbers), strict=True):
                    line[rows] = values
    return [Caveat(text, lines[0] > 0, tuple(lines[1:])) for text, lines in found.items()]


def case_of(problem: Problem, batch: Batch) -> Case:
    """The whole calculation of a small batch whose rows share the inputs in `Case.grouped_by`."""
    ((_, case),) = _cases(_batch_inputs(problem, batch, None))
    return case


def _batch_inputs(problem: Problem, batch: Batch, actual: Batch | None) -> BatchInputs:
    actual = actual or {}
    count = max((len(value) for value in (*batch.values(), *actual.values()) if np.ndim(value)), default=1)

    def plain(arrays: Batch) -> Batch:
        """An input that is the same in every row is cheaper as a number."""
        return {
            path: value[0] if np.ndim(value) == 1 and len(value) and (value == value[0]).all() else value
            for path, value in arrays.items()
        }

    assert LIFE in batch, "a batch holds every decision"
    return BatchInputs(problem, count, plain(batch), plain(actual))


def _cases(inputs: BatchInputs) -> Iterator[tuple[Array, Case]]:
    """Yield the rows and the case of each block of the batch. A block's rows share the inputs in `grouped_by`."""
    model = MODELS[inputs.problem.model]
    if model is HeatCase and inputs.planned("network.demand") is not None:
        model = DistrictCase
    key = np.zeros(inputs.count)
    for path in model.grouped_by:
        if np.ndim(inputs[path]):
            key = key * 1000 + inputs[path]
    for value in np.unique(key) if key.any() else key[:1]:
        for rows in _cut(np.flatnonzero(key == value), BLOCK):
            part = inputs.take(rows)
            shared = {path: inputs.spread(inputs[path])[rows[0]] for path in model.grouped_by}
            actual = {path: array for path, array in part.actual.items() if path not in shared}
            yield rows, model(replace(part, batch={**part.batch, **shared}, actual=actual))
