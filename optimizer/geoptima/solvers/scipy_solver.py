"""SciPy's differential evolution on the grid's integer indices, one run per cycle."""

import numpy as np
from scipy.optimize import differential_evolution

from geoptima.arrays import Array
from geoptima.solvers import progress
from geoptima.solvers.judge import RULED_OUT
from geoptima.solvers.polish import polish, survey
from geoptima.solvers.presets import Scipy
from geoptima.solvers.search import Outcome, Search


def solve(search: Search, preset: Scipy) -> Outcome:
    """Evolve, then polish. Nothing is proven."""
    survey(search)
    for cycle, best in enumerate(search.by_cycle):
        if best.merit < RULED_OUT:
            _evolve(search, preset, cycle)
    if preset.polish:
        polish(search)
    return Outcome()


def _evolve(search: Search, preset: Scipy, cycle: int) -> None:
    shape, start = search.space.shape, np.array(search.by_cycle[cycle].index)
    free = [axis for axis, count in enumerate(shape) if count > 1 and axis != search.cycle_axis]
    generation = 0

    def merit(population: Array) -> Array:
        nonlocal generation
        indices = np.repeat(start[:, None], population.shape[1], axis=1)
        indices[free] = population.round()
        progress.report("Evolving", cycle + generation / (preset.generations + 1), len(search.by_cycle))
        generation += 1
        return search.merit(indices)

    if free:
        differential_evolution(
            merit,
            [(0, shape[axis] - 1) for axis in free],
            integrality=[True] * len(free),
            vectorized=True,
            updating="deferred",
            popsize=preset.population,
            maxiter=preset.generations,
            tol=1e-5,
            polish=False,
            rng=np.random.default_rng([search.seed, cycle]),
        )
