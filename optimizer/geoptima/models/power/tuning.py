"""The plants of one cycle that are worth considering at a site: from the cheapest per kW to the most efficient.

Efficiency is bought with area and repaid in wells. So each plant here has the least cost of plant and wells at one
price of flow. Only its knobs are kept, and since those are relative, nearby sites can share them.
"""

from collections.abc import Hashable
from dataclasses import replace
from itertools import product

import numpy as np

from geoptima.arrays import Array
from geoptima.costs.components import ENGINEERING, INSTALLATION
from geoptima.cycles.base import KNOB_STARTS, SWITCHES, Cycle
from geoptima.cycles.parts import Duty
from geoptima.models.sharing import Memo, Store, fingerprint, remembered
from geoptima.physics.cycle import COLUMNS, Conditions, Performance

FLOW_PRICES = np.array([1e4, 4e4, 8e4, *np.geomspace(1.3e5, 2.5e6, 10), 4.5e6, 1.2e7, 1e10])
"""What one more kg/s is taken to cost, in USD. The last buys all the output that can be had."""

_REFERENCE_KW = 30_000.0
_FIRST_STEP = 0.16
_ROUNDS = ((4, 3), (2, 2), (1, 4))  # how many rivals stay in the race, and for how many steps
_MARGIN = 0.005  # of slack, so that a plant that works here also works at a nearby site
_NODES_AT_ONCE = 32
_FAILED = 1e15
_STORES: dict[Hashable, Store] = {}


def solve(cycle: Cycle, conditions: Conditions, settings: Array) -> Performance:
    """The cycle at `settings`, whose columns are the variant's number and then each of the cycle's knobs."""
    count, variants = len(settings), cycle.variants(conditions)
    conditions = replace(conditions, temperature=np.broadcast_to(conditions.temperature, count))
    table = np.empty((len(COLUMNS), count))
    for number in np.unique(settings[:, 0]):
        rows = np.flatnonzero(settings[:, 0] == number)
        knobs = dict(zip(cycle.knobs, settings[rows, 1:].T, strict=True))
        table[:, rows] = cycle.solve(conditions.take(rows), variants[int(number)], knobs).table(len(rows))
    return Performance(*table)


def frontier(cycle: Cycle, conditions: Conditions, duty: Duty, count: int, tuning: str) -> Array:
    """Settings by row and by price of flow; with `tuning: output`, at the last price alone."""
    prices = FLOW_PRICES[-1:] if tuning == "output" else FLOW_PRICES
    node = replace(
        conditions,
        temperature=np.floor(conditions.temperature),
        hottest_inlet=np.floor(conditions.inlet_temperature),
        ambient=np.round(conditions.ambient),
        air_above_ambient=np.round(conditions.air_above_ambient),
        gas_pressure=np.round(conditions.gas_pressure),
    )
    if conditions.flash_pressure is not None:  # the inlet is that pressure, and must not fall below it
        node = replace(node, temperature=conditions.temperature, hottest_inlet=conditions.hottest_inlet)
    inputs = vars(node) | vars(duty)
    numbers = {name: value for name, value in inputs.items() if not isinstance(value, str | bool | None)}
    kind = (cycle.name, tuning, *(item for item in inputs.items() if item[0] not in numbers))

    def search(rows: Array) -> Array:
        parts = [rows[start : start + _NODES_AT_ONCE] for start in range(0, len(rows), _NODES_AT_ONCE)]
        return np.concatenate([_Search(cycle, node, duty, part, prices).run() for part in parts])

    return remembered(_STORES.setdefault(kind, {}), numbers.values(), count, search)


class _Search:
    """A coarse grid over every variant, then a compass search from the best few, at each price of flow."""

    def __init__(self, cycle: Cycle, conditions: Conditions, duty: Duty, rows: Array, prices: Array) -> None:
        self.cycle, self.conditions, self.duty, self.rows, self.prices = cycle, conditions, duty, rows, prices
        self.open = cycle.open_knobs(conditions)
        self.smooth = [1 + cycle.knobs.index(name) for name in self.open if name not in SWITCHES]
        self.seen = Memo()  # neighbouring prices try many of the same settings

    def costs(self, rows: Array, settings: Array) -> tuple[Array, Array]:
        """USD of plant per kW, and kg/s per kW. A plant that does not work costs more the further it is from it."""
        per_kg = solve(self.cycle, self.conditions.take(rows), settings)
        net = np.maximum(per_kg.net, 1e-3)
        duty = Duty(*(value[rows] if np.ndim(value) else value for value in vars(self.duty).values()))
        plant = sum(self.cycle.equipment(per_kg, _REFERENCE_KW / net, duty).values())
        short = np.maximum(_MARGIN - per_kg.slack, 0) + np.maximum(1e-3 - per_kg.net, 0) / 1000
        penalty = np.where(short > 0, _FAILED * (1 + short), 0.0)
        return plant * (INSTALLATION * (1 + ENGINEERING) / _REFERENCE_KW) + penalty, 1 / net

    def starts(self) -> tuple[Array, Array]:
        """The grid's best point and its score, by node, price and rival: a variant with its switches."""
        levels = [KNOB_STARTS[name] if name in self.open else (0.5,) for name in self.cycle.knobs]
        grid = np.array(list(product(*levels)))
        switches = grid[:, [at for at, name in enumerate(self.cycle.knobs) if name in SWITCHES]]
        rivals = [(switches == kind).all(axis=1) for kind in np.unique(switches, axis=0)] if switches.size else [None]
        points, scores, variants = [], [], self.cycle.variants(self.conditions)
        for number, variant in enumerate(variants):
            suits = variant.suits(self.conditions.take(self.rows)) | (number == 0)
            nodes = np.flatnonzero(np.broadcast_to(suits, len(self.rows)))
            settings = np.column_stack([np.full(len(grid), number), grid])
            score = np.full((len(self.rows), len(self.prices), len(grid)), np.inf)
            if len(nodes):
                costs = self.costs(np.repeat(self.rows[nodes], len(grid)), np.tile(settings, (len(nodes), 1)))
                plant, flow = (values.reshape(len(nodes), 1, -1) for values in costs)
                score[nodes] = plant + self.prices[:, None] * flow
            for members in rivals:
                own = score if members is None else np.where(members, score, np.inf)
                points.append(settings[own.argmin(axis=2)])
                scores.append(own.min(axis=2))
        return np.stack(points, axis=2), np.stack(scores, axis=2)

    def score(self, trials: Array) -> Array:
        """Of settings whose first two axes are the nodes and the prices."""
        shape = trials.shape[:-1]
        rows = np.repeat(self.rows, np.prod(shape[1:]))
        settings = trials.reshape(len(rows), -1)
        costs = self.seen(fingerprint([rows, *settings.T]), lambda new: np.array(self.costs(rows[new], settings[new])))
        plant, flow = costs.reshape(2, *shape)
        return np.asarray(plant + self.prices.reshape(-1, *[1] * (len(shape) - 2)) * flow)

    def step(self, points: Array, scores: Array, steps: Array) -> tuple[Array, Array, Array]:
        """Try each knob both ways, then all the gains together. A knob that gains nothing halves its step."""
        axes = np.eye(points.shape[-1])[self.smooth]
        moves = np.stack([sign * steps[..., None] * axes for sign in (1, -1)], axis=-2)
        trials = points[..., None, None, :] + moves
        trials[..., 1:] = np.clip(trials[..., 1:], 0, 1)
        found = self.score(trials)
        trials = np.take_along_axis(trials, found.argmin(axis=-1)[..., None, None], axis=-2)[..., 0, :]
        found = found.min(axis=-1)
        gains = found < scores[..., None]
        together = points + ((trials - points[..., None, :]) * gains[..., None]).sum(axis=-2)
        trials = np.concatenate([points[..., None, :], trials, together[..., None, :]], axis=-2)
        found = np.concatenate([scores[..., None], found, self.score(together)[..., None]], axis=-1)
        best = np.take_along_axis(trials, found.argmin(axis=-1)[..., None, None], axis=-2)[..., 0, :]
        return best, found.min(axis=-1), np.where(gains, steps, steps / 2)

    def run(self) -> Array:
        """The best settings, by node and price."""
        points, scores = self.starts()
        steps = np.full((*scores.shape, len(self.smooth)), _FIRST_STEP)
        for rivals, count in _ROUNDS:
            kept = np.argsort(scores, axis=2, kind="stable")[:, :, :rivals]
            scores = np.take_along_axis(scores, kept, axis=2)
            points, steps = (np.take_along_axis(values, kept[..., None], axis=2) for values in (points, steps))
            for _ in range(count if self.smooth else 0):
                points, scores, steps = self.step(points, scores, steps)
        return points[:, :, 0]
