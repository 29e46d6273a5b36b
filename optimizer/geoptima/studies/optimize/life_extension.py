"""What each further decade of life is worth."""

import numpy as np
import pandas as pd

from geoptima.inputs.schema.shared import MAX_LIFE
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.solvers.judge import INVALID
from geoptima.solvers.search import Search

DECADE = 10


def by_decade(search: Search) -> pd.DataFrame:
    """The best design's objective after each decade, in or beyond the range of lives, and its gain over the last.

    Make-up drilling, if it is free, is chosen anew for each life. Constraints are left aside.
    """
    problem, space = search.problem, search.space
    if problem.model != "power" or len(space[LIFE].values) == 1:
        return pd.DataFrame()
    lives = np.arange(DECADE, MAX_LIFE + 1.0, DECADE)
    design = {path: values[0] for path, values in space.design(search.best.index).items()}
    free = MAKEUP in design and len(space[MAKEUP].values) > 1
    stops = np.arange(0.0, MAX_LIFE + 1, 1 if search.judge.pricer.cost == 1 else 5) if free else np.zeros(1)
    plans = {LIFE: np.repeat(lives, len(stops))} | ({MAKEUP: np.tile(stops, len(lives))} if free else {})
    verdict = search.judge(design | plans)
    best = np.where(verdict.merit < INVALID, verdict.score, np.inf).reshape(len(lives), -1).min(axis=1)
    lives, best = lives[np.isfinite(best)], best[np.isfinite(best)]
    values = {problem.objective.measure.key: problem.objective.sign * best}
    return pd.DataFrame({"plant_life_years": lives.astype(int)} | values | {"gain": -np.diff(best, prepend=np.nan)})
