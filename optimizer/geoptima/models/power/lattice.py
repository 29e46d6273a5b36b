"""A cycle whose only open choices are pressures, at those that give the most output.

It is solved at whole degrees of temperature and weather and interpolated, so a design gives the same numbers alone
and in any batch. Its other inputs are exact.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from geoptima.arrays import Array
from geoptima.cycles.base import Cycle
from geoptima.models.sharing import distinct
from geoptima.physics.cycle import COLUMNS, Conditions, Performance, maximize

_COLDEST_C, _HOTTEST_C = 20, 371
_ROWS_AT_ONCE = 4096


def covers(cycle: Cycle, conditions: Conditions, tuning: str) -> bool:
    """Whether nothing else is open. A given pressure or superheat would put edges between the nodes."""
    given = (conditions.flash_pressure, conditions.second_flash_pressure, conditions.orc_pressure)
    only_pressures = set(cycle.open_knobs(conditions)) == {name for name, _ in cycle.pressure_search} != set()
    plain = all(pressure is None for pressure in given) and conditions.orc_superheat is None
    single = [variant.supercritical for variant in cycle.variants(conditions)] == [False]
    return tuning == "output" and only_pressures and plain and single


def most_output(cycle: Cycle, conditions: Conditions, count: int, columns: tuple[str, ...] = COLUMNS) -> Performance:
    """The cycle in each of `count` rows, with only some `columns` filled in."""
    temperature, ambient = np.clip(conditions.temperature, _COLDEST_C, _HOTTEST_C - 1), conditions.ambient
    settings = replace(conditions, temperature=0.0, ambient=0.0)
    chosen = [COLUMNS.index(name) for name in columns]
    if any(np.ndim(value) for value in vars(settings).values()):
        values = _varied(cycle, replace(conditions, temperature=temperature), count)[chosen]
    else:
        first, last = int(np.floor(np.min(ambient))), int(np.ceil(np.max(ambient)))
        table = np.hstack([one[chosen] for one in _tables(cycle, settings, range(first, last + 1))])

        def node(degrees: Array, weather: Array) -> Array:
            at = (weather - first) * (_HOTTEST_C - _COLDEST_C + 1) + degrees - _COLDEST_C
            return table.take(at.astype(np.intp), axis=1)

        values = _between(node, *np.broadcast_arrays(temperature, ambient))
    return Performance(**dict(zip(columns, values, strict=True)))


def _between(node: Callable[[Array, Array], Array], temperature: Array, ambient: Array) -> Array:
    """Bilinear interpolation, which asks only for the nodes that have weight."""

    def along(at: Callable[[Array], Array], value: Array) -> Array:
        below = np.floor(value)
        start = at(below)
        return start if np.array_equal(below, value) else start + (value - below) * (at(np.ceil(value)) - start)

    return along(lambda weather: along(lambda degrees: node(degrees, weather), temperature), ambient)


@lru_cache(maxsize=32)
def _solved(cycle: Cycle, settings: Conditions) -> dict[int, Array]:
    return {}


def _tables(cycle: Cycle, settings: Conditions, ambients: range) -> list[Array]:
    """The cycle at every whole degree, in each weather. Several weathers at once cost little more than one."""
    solved, degrees = _solved(cycle, settings), np.arange(_COLDEST_C, _HOTTEST_C + 1.0)
    missing, step = [ambient for ambient in ambients if ambient not in solved], _ROWS_AT_ONCE // len(degrees)
    for start in range(0, len(missing), step):
        part = missing[start : start + step]
        table = _solve(cycle, settings, np.tile(degrees, len(part)), np.repeat(part, len(degrees)) * 1.0)
        solved.update(zip(part, np.hsplit(table, len(part)), strict=True))
    return [solved[ambient] for ambient in ambients]


def _varied(cycle: Cycle, conditions: Conditions, count: int) -> Array:
    """Solve the nodes about each distinct row."""
    rows, like = distinct(vars(conditions).values(), count)
    parts = []
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        part = conditions.take(rows[start : start + _ROWS_AT_ONCE])
        place = np.broadcast_arrays(part.temperature, part.ambient, rows[start : start + _ROWS_AT_ONCE])
        parts.append(_between(partial(_solve, cycle, part), *place[:2]))
    return np.hstack(parts)[:, like]


def _solve(cycle: Cycle, settings: Conditions, temperature: Array, ambient: Array) -> Array:
    conditions, count = replace(settings, temperature=temperature, ambient=ambient), len(temperature)
    (variant,), knobs = cycle.variants(conditions), cycle.rest(count)

    def net(name: str, position: Array) -> Array:
        return np.asarray(cycle.solve(conditions, variant, knobs | {name: position}).net)

    for name, steps in cycle.pressure_search:
        inside = maximize(partial(net, name), np.zeros(count), 1.0, steps)
        # With hot brine, an ORC's output can rise again towards the critical point.
        knobs[name] = np.where(net(name, np.ones(count)) > net(name, inside), 1.0, inside)
    return cycle.solve(conditions, variant, knobs).table(count)
