"""Local search on the grid, for many starting points in the same batches.

Whole wells make the objective a sawtooth in size, and overhauls give the life several local optima.
So this scans whole lines rather than neighbours, then planes, then the next best teeth.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

import numpy as np

from geoptima.arrays import Array
from geoptima.inputs.goals import Constraint
from geoptima.inputs.metrics import FIXED
from geoptima.solvers.judge import RULED_OUT, tie

Price = Callable[[Array, Array], Array]
"""Merit from each row's owner (which start it belongs to) and its grid indices."""

_ROWS_AT_ONCE = 32_768
_WHOLE_LINE = 600
_CUBE_OFFSETS = np.arange(-2, 3)
_PLANE_OFFSETS = np.array([-20, -12, -7, -4, -2, -1, 0, 1, 2, 4, 7, 12, 20])
_STRIDE, _PROMISING = 4, 12
_TEETH = 5
_NEARBY = 15
_MAX_ROUNDS = 30


def are_coupled(constraints: Iterable[Constraint]) -> bool:
    """Whether a constraint trades size against life or drilling, which hides designs behind infeasible ones."""
    return any(item.measure.metric.name not in FIXED for item in constraints)


def best_two(merit: Array, cycles: int) -> tuple[Array, Array]:
    """Return, for each walker, the least merit among the cycles of its site, and the second least.

    The walkers come site by site, with one for each cycle. Where there is only one cycle, it is second too.
    """
    ranked = np.sort(merit.reshape(-1, cycles), axis=1)
    return ranked[:, 0].repeat(cycles), ranked[:, min(1, cycles - 1)].repeat(cycles)


class Descent:
    """Walkers, one per column of `indices`, that move along `axes` only. The first axis is the size.

    `sparing` walkers try every few sizes, and all the others only about the best of those.
    """

    def __init__(
        self, price: Price, shape: Sequence[int], axes: Sequence[int], indices: Array, *, sparing: bool = False
    ) -> None:
        self.price, self.shape, self.sparing = price, tuple(shape), sparing
        self.axes = [axis for axis in axes if shape[axis] > 1]
        self.indices = indices.copy()
        self.merit = np.full(indices.shape[1], np.inf)
        self._teeth = np.zeros((indices.shape[1], 0), dtype=np.intp)

    def _try(self, walkers: Array, moves: dict[int, Array]) -> tuple[Array, Array]:
        """Offer each walker a row of values on some axes. Returns who improved, and every merit."""
        count = max((values.shape[-1] for values in moves.values()), default=1)
        merits = np.empty((len(walkers), count))
        before = self.merit[walkers]
        for start in range(0, len(walkers), max(_ROWS_AT_ONCE // count, 1)):
            part = slice(start, start + max(_ROWS_AT_ONCE // count, 1))
            own = walkers[part]
            trials = np.repeat(self.indices[:, own, None], count, axis=2)
            for axis, values in moves.items():
                trials[axis] = np.clip(values if values.ndim == 1 else values[part], 0, self.shape[axis] - 1)
            rows_of_trials = trials.reshape(len(trials), len(own) * count)  # there may be no decision left at all
            merit = merits[part] = self.price(np.repeat(own, count), rows_of_trials).reshape(-1, count)
            rank = np.where(merit <= tie(merit.min(axis=1, keepdims=True)), self._rank(trials), np.inf)
            rows, pick = np.arange(len(own)), rank.argmin(axis=1)
            self.accept(own, merit[rows, pick], trials[:, rows, pick])
        return walkers[tie(self.merit[walkers]) < before], merits

    def _rank(self, indices: Array) -> Array:
        return np.asarray(
            np.ravel_multi_index(tuple(indices), self.shape) if self.shape else np.zeros(indices.shape[1:])
        )

    def accept(self, walkers: Array, merit: Array, indices: Array) -> None:
        """Move to what is better, or as good and smaller."""
        smaller = (merit <= tie(self.merit[walkers])) & (self._rank(indices) < self._rank(self.indices[:, walkers]))
        moved = (tie(merit) < self.merit[walkers]) | smaller
        self.merit[walkers[moved]], self.indices[:, walkers[moved]] = merit[moved], indices[:, moved]

    def lattice(self, walkers: Array, counts: Sequence[int]) -> None:
        """Try an even lattice with up to so many values on each axis."""
        lines = [
            np.unique(np.linspace(0, self.shape[axis] - 1, count).round())
            for axis, count in zip(self.axes, counts, strict=False)
        ]
        grids = np.meshgrid(*lines, indexing="ij")
        self._try(walkers, {axis: grid.ravel().astype(np.intp) for axis, grid in zip(self.axes, grids, strict=True)})

    def coarse(self, walkers: Array) -> None:
        """A first look at the whole space."""
        self.lattice(walkers, [8] + [4] * len(self.axes))

    def _sparse_line(self, walkers: Array, axis: int) -> tuple[Array, Array]:
        """As `_try` of a whole axis, with an infinite merit for the values that it leaves out."""
        count, rows = self.shape[axis], np.arange(len(walkers))[:, None]
        merits, before = np.full((len(walkers), count), np.inf), self.merit[walkers]
        spaced = np.append(np.arange(0, count - 1, _STRIDE), count - 1)
        merits[:, spaced] = self._try(walkers, {axis: spaced})[1]
        centres = spaced[np.argsort(merits[:, spaced], axis=1, kind="stable")[:, :_PROMISING]]
        centres = np.column_stack([centres, self.indices[axis, walkers]])
        about = (centres[:, :, None] + np.arange(1 - _STRIDE, _STRIDE)).reshape(len(walkers), -1).clip(0, count - 1)
        merits[rows, about] = self._try(walkers, {axis: about})[1]
        return walkers[tie(self.merit[walkers]) < before], merits

    def line(self, walkers: Array, axis: int) -> Array:
        count = self.shape[axis]
        values = np.arange(count)
        if count > _WHOLE_LINE:
            near = np.unique(np.append(np.arange(1, 100), np.geomspace(100, count, 50).astype(int)))
            spread = np.tile(np.linspace(0, count - 1, 300).astype(int), (len(walkers), 1))
            values = np.hstack([spread, self.indices[axis, walkers, None] + np.concatenate([-near, [0], near])])
        if self.sparing and axis == self.axes[0] and 3 * _STRIDE * _PROMISING < count <= _WHOLE_LINE:
            improved, merits = self._sparse_line(walkers, axis)
        else:
            improved, merits = self._try(walkers, {axis: values})
        if axis == self.axes[0]:
            padded = np.pad(merits, ((0, 0), (1, 1)), constant_values=np.inf)
            dips = np.where((merits <= padded[:, :-2]) & (merits <= padded[:, 2:]), merits, np.inf)
            picks = np.argsort(dips, axis=1, kind="stable")[:, 1 : _TEETH + 1]
            if not self._teeth.size:
                self._teeth = np.zeros((len(self.merit), picks.shape[1]), dtype=np.intp)
            self._teeth[walkers] = np.take_along_axis(np.broadcast_to(values, merits.shape), picks, axis=1).clip(
                0, count - 1
            )
        return improved

    def lines(self, walkers: Array) -> None:
        """Scan each axis in turn, the cheap ones first, until no scan improves a walker."""
        order = self.axes[1:] + self.axes[:1]
        owed = np.where(self.merit[walkers] == RULED_OUT, 0, len(order))
        for axis in order * _MAX_ROUNDS:
            if not owed.any():
                break
            improved = np.isin(walkers, self.line(walkers[owed > 0], axis))
            owed = np.where(improved, len(order) - 1, np.maximum(owed - 1, 0))

    def _together(self, walkers: Array, axes: list[int], count: int, offsets: Array) -> None:
        """Move every `count` of some axes at once, by every combination of some offsets."""
        moves = [grid.ravel() for grid in np.meshgrid(*[offsets] * count)]
        for moved in combinations(axes, count):
            here = self.indices[:, walkers, None]
            self._try(walkers, {axis: here[axis] + move for axis, move in zip(moved, moves, strict=True)})

    def _other_sizes(self, walkers: Array, wide: bool) -> None:
        lead, sizes = self.axes[0], self._teeth[walkers]
        if wide:
            reach = _NEARBY * (2 if len(self.axes) == 2 else 1)  # a scout with one axis to scan costs less
            nearby = self.indices[lead, walkers, None] + np.arange(-reach, reach + 1)
            spread = np.tile(np.linspace(0, self.shape[lead] - 1, reach).astype(int), (len(walkers), 1))
            sizes = np.hstack([sizes, nearby.clip(0, self.shape[lead] - 1), spread])
        count = sizes.shape[1]
        owners = np.repeat(walkers, count)
        starts = self.indices[:, owners]
        starts[lead] = sizes.ravel()
        scouts = Descent(lambda rows, indices: self.price(owners[rows], indices), self.shape, self.axes[1:], starts)
        everyone = np.arange(len(owners))
        if wide:
            scouts.coarse(everyone)
            scouts.lines(everyone)
        else:
            for axis in scouts.axes:
                scouts.line(everyone, axis)
        for tooth in range(count):
            self.accept(walkers, scouts.merit[tooth::count], scouts.indices[:, tooth::count])

    def deepen(self, walkers: Array, *, wide: bool) -> None:
        """After `lines`: look along the ridges and teeth that a scan of one axis cannot see.

        `wide` descends from many more sizes, for problems that `are_coupled`.
        """
        walkers = walkers[self.merit[walkers] < RULED_OUT]
        for _ in range(_MAX_ROUNDS if len(self.axes) > 1 else 0):
            if not len(walkers):
                break
            before = self.merit[walkers]
            self._together(walkers, self.axes, 2, _PLANE_OFFSETS)
            self._together(walkers, self.axes[1:], 3, _CUBE_OFFSETS)
            self._other_sizes(walkers, wide)
            walkers = walkers[tie(self.merit[walkers]) < before]
            self.lines(walkers)
