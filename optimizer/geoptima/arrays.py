"""Array types and rounding that every numerical layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Value: TypeAlias = Any
"""A number, or an array with one number per design. NumPy's types cannot follow such a union."""


def whole(count: Value) -> Value:
    """Round a count up, ignoring floating-point dust: 1.1 × 50 / 5 is 11 wells, not 12."""
    return np.ceil(count - 1e-9) + 0.0  # never -0


def rounded(value: float, digits: int) -> float:
    """To some significant digits."""
    return float(f"{value:.{digits}g}")
