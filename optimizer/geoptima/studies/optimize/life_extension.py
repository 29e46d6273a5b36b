"""What each further decade of life is worth."""

import numpy as np
import pandas as pd

from geoptima.arrays import Array, rounded
from geoptima.inputs.schema.shared import MAX_LIFE
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.solvers.judge import INVALID
from geoptima.solvers.search import Search

DECADE = 10
_USUAL_LIFE = 30.0


def _best_scores(search: Search, lives: Array) -> Array:
    """Return the best design's signed objective at some lives, with any free make-up drilling chosen anew for each.

    Constraints are left aside. The score is infinite at a life that the model does not allow.
    """
    space = search.space
    design = {path: values[0] for path, values in space.design(search.best.index).items()}
    free = MAKEUP in design and len(space[MAKEUP].values) > 1
    stops = np.arange(0.0, MAX_LIFE + 1, 1 if search.judge.pricer.cost == 1 else 5) if free else np.zeros(1)
    plans = {LIFE: np.repeat(lives, len(stops))} | ({MAKEUP: np.tile(stops, len(lives))} if free else {})
    verdict = search.judge(design | plans)
    return np.asarray(np.where(verdict.merit < INVALID, verdict.score, np.inf).reshape(len(lives), -1).min(axis=1))


def by_decade(search: Search) -> pd.DataFrame:
    """The best design's objective after each decade, in or beyond the range of lives, and its gain over the last."""
    problem = search.problem
    if problem.model != "power" or len(search.space[LIFE].values) == 1:
        return pd.DataFrame()
    lives = np.arange(DECADE, MAX_LIFE + 1.0, DECADE)
    best = _best_scores(search, lives)
    lives, best = lives[np.isfinite(best)], best[np.isfinite(best)]
    values = {problem.objective.measure.key: problem.objective.sign * best}
    return pd.DataFrame({"plant_life_years": lives.astype(int)} | values | {"gain": -np.diff(best, prepend=np.nan)})


def longest_life(search: Search) -> str:
    """Return the sentence for a best life that is the longest on offer, with what the years after the thirtieth add."""
    problem, longest = search.problem, search.space[LIFE].values[-1]
    start = f"Plant life is at the top of its range ({longest:g} years)"
    lives = np.arange(_USUAL_LIFE, (longest if longest > _USUAL_LIFE else MAX_LIFE) + 1)
    scores, measure = _best_scores(search, lives), problem.objective.measure
    if not np.isfinite(scores[0]):
        return f"{start}. To allow a longer one, widen {LIFE}."
    gain = scores[0] - scores.min()
    if gain <= 0:
        return f"{start}. Running the plant beyond 30 years would not improve {measure.label}."
    amount = measure.show(rounded(gain, 2), problem.currency)
    share = f" ({gain / abs(scores[0]) * 100:.1f} %)" * (not measure.metric.name.endswith("npv"))
    verb = "improves" if longest > _USUAL_LIFE else "would improve"
    later = f"Running the plant beyond 30 years {verb} {measure.label} by {amount}{share} at most."
    return f"{start}. {later} To allow a longer life, widen {LIFE}."
