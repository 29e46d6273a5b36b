"""Every design on the grid, in blocks of bounded memory."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.space import LIFE, Space
from geoptima.models.evaluator import BLOCK
from geoptima.solvers import progress
from geoptima.solvers.judge import Verdict
from geoptima.solvers.presets import EXHAUSTIVE_BY_DEFAULT, EXHAUSTIVE_OVER_LIVES, Exhaustive
from geoptima.solvers.search import Outcome, Search

_TASK = "Pricing every design"


def is_quick(search: Search) -> bool:
    """Whether the whole grid is the default. All the lives of a design cost about as much as two designs alone."""
    space = search.space
    if space.size * search.judge.pricer.cost <= EXHAUSTIVE_BY_DEFAULT:
        return True
    few = 2 * space.without([LIFE]).size <= EXHAUSTIVE_BY_DEFAULT
    return search.judge.shares_years and few and space.size <= EXHAUSTIVE_OVER_LIVES


def _refuse_past(limit: float, evaluations: int, instead: str) -> None:
    if evaluations > limit:
        raise InputError(
            f"design: {evaluations:,} evaluations are past the exhaustive solver's limit of {limit:,.0f}; "
            f"use larger steps, or --solver {instead}"
        )


def blocks(space: Space, cost: int, limit: float, instead: str) -> Iterator[Array]:
    """Grid indices of every design, at `cost` evaluations each.

    The blocks come shuffled, so that a run which is stopped early has looked everywhere a little.
    """
    _refuse_past(limit, space.size * cost, instead)
    step = max(2 * BLOCK // cost, 1)
    starts = np.random.default_rng(0).permutation(np.arange(0, space.size, step))
    for done, start in enumerate(starts, start=1):
        yield space.indices(np.arange(start, min(start + step, space.size)))
        progress.report(_TASK, done, len(starts))


def every_life(search: Search, limit: float, instead: str) -> Iterator[tuple[Array, Verdict]]:
    """`Search.price_lives` of the whole grid, in shuffled blocks."""
    _refuse_past(limit, search.space.size, instead)
    rest, life_axis, before = search.space.without([LIFE]), search.space.axis(LIFE), search.evaluations
    assert life_axis is not None
    for start in np.random.default_rng(0).permutation(np.arange(0, rest.size, 2 * BLOCK)):
        indices = rest.indices(np.arange(start, min(start + 2 * BLOCK, rest.size)))
        for priced in search.price_lives(np.insert(indices, life_axis, 0, axis=0)):
            yield priced
            progress.report(_TASK, search.evaluations - before, search.space.size)


def solve(search: Search, preset: Exhaustive) -> Outcome:
    """Price them all, which proves the best."""
    if search.judge.shares_years:
        for _ in every_life(search, preset.max_evaluations, "scipy"):
            pass
    else:
        for indices in blocks(search.space, search.judge.pricer.cost, preset.max_evaluations, "scipy"):
            search.price(indices)
    best = search.best
    return Outcome(best.merit if best.feasible else np.inf, "every design in your ranges", exact=True)
