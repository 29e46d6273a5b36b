"""A cycle whose only open choices are pressures, at the pressures that give the most output.

It is solved at whole degrees of temperature and weather and interpolated, so a design gives the same numbers alone
and in any batch. Its other inputs are exact.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cache import Cache
from geoptima.cycles.base import Cycle
from geoptima.physics.cycle import Conditions, Performance, maximize
from geoptima.records import Record, in_parts, is_per_row, leaves, map_arrays

_COLDEST_C, _HOTTEST_C = 20, 371
_DEGREES = np.arange(_COLDEST_C, _HOTTEST_C + 1.0)
_ROWS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class Node(Record):
    """A cycle with the conditions to solve it for."""

    cycle: Cycle
    conditions: Conditions


def covers(cycle: Cycle, conditions: Conditions, tuning: str) -> bool:
    """Return whether the table serves a cycle. A given pressure or superheat would put edges between its nodes."""
    given = (conditions.flash_pressure, conditions.second_flash_pressure, conditions.orc_pressure)
    only_pressures = set(cycle.open_settings(conditions)) == {name for name, _ in cycle.pressure_search} != set()
    plain = all(pressure is None for pressure in given) and conditions.orc_superheat is None
    single = [variant.supercritical for variant in cycle.variants(conditions)] == [False]
    return tuning == "output" and only_pressures and plain and single


def most_output(cycle: Cycle, conditions: Conditions, count: int) -> Performance:
    """Return the cycle in each of `count` rows, interpolated bilinearly in temperature and weather."""
    temperature_c, ambient_c = np.clip(conditions.temperature, _COLDEST_C, _HOTTEST_C - 1), conditions.ambient
    others = replace(conditions, temperature=0.0, ambient=0.0)
    if any(map(is_per_row, leaves(others))):

        def at_node(degrees: Value, weather: Value) -> Performance:
            return _solve_nodes(Node(cycle, replace(others, temperature=degrees, ambient=weather)), count)
    else:  # all rows share one table, which is solved for every temperature in each weather
        weathers = np.arange(np.floor(np.min(ambient_c)), np.ceil(np.max(ambient_c)) + 1)
        table = _solve_weathers(Node(cycle, replace(others, ambient=weathers)), len(weathers))

        def at_node(degrees: Value, weather: Value) -> Performance:
            places = np.asarray((weather - weathers[0]) * len(_DEGREES) + degrees - _COLDEST_C).astype(np.intp)
            return map_arrays(table, lambda values: values.take(places))

    return _between(lambda weather: _between(lambda degrees: at_node(degrees, weather), temperature_c), ambient_c)


def _between(at_node: Callable[[Value], Performance], position: Value) -> Performance:
    """Interpolate linearly between whole numbers. The node above is asked for only if it has some weight."""
    below = np.floor(position)
    start = at_node(below)
    if np.array_equal(below, position):
        return start
    share, end = position - below, vars(at_node(np.ceil(position)))
    return replace(start, **{k: low + share * (end[k] - low) for k, low in vars(start).items() if low is not end[k]})


def solve_for_most_output(node: Node, count: int) -> Performance:
    """Solve each row at its best pressures, which the cycle's `pressure_search` finds one at a time."""
    cycle, conditions = node.cycle, replace(node.conditions, temperature=node.conditions.temperature + np.zeros(count))
    (variant,), settings = cycle.variants(conditions), cycle.middle_settings(count)

    def net(name: str, position: Array) -> Array:
        return np.asarray(cycle.solve(conditions, variant, settings | {name: position}).net)

    for name, steps in cycle.pressure_search:
        inside = maximize(partial(net, name), np.zeros(count), 1.0, steps)
        # With hot brine, an ORC's output can rise again towards the critical point.
        settings[name] = np.where(net(name, np.ones(count)) > net(name, inside), 1.0, inside)
    return cycle.solve(conditions, variant, settings)


@Cache
def _solve_nodes(node: Node, count: int) -> Performance:
    return in_parts(solve_for_most_output, node, count, _ROWS_AT_ONCE)


@Cache
def _solve_weathers(node: Node, count: int) -> Performance:
    """Return the cycle by weather and whole degree. Several weathers at once cost little more than one."""
    every = node.conditions.take(np.repeat(np.arange(count), len(_DEGREES)))
    every = replace(every, temperature=np.tile(_DEGREES, count))
    solved = in_parts(solve_for_most_output, Node(node.cycle, every), count * len(_DEGREES), _ROWS_AT_ONCE)
    return map_arrays(solved, lambda values: values.reshape(count, -1))
