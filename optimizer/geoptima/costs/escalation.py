"""Price indices."""

from collections.abc import Sequence

import numpy as np

from geoptima.arrays import Array, Value


def index_in(year: Value, first_year: int, index: Sequence[float] | Array, inflation: Value) -> Value:
    """Return the level of a price index in a calendar year.

    `index` holds one level for each year from `first_year`, and is interpolated linearly. Earlier years take the first
    level. After the last year, level = last level × (1 + inflation)^(year − last year), with `inflation` as a fraction
    per year.
    """
    years = first_year + np.arange(len(index))
    return np.interp(year, years, index) * (1 + inflation) ** np.maximum(year - years[-1], 0)
