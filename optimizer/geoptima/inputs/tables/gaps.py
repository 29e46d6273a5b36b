"""Gaps in a series of equal steps: short ones are filled in, and long ones are refused."""

from collections.abc import Callable

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError

LONGEST_GAP_H = 48.0
MOST_MISSING = 0.02


def duration(hours: float) -> str:
    """Return a length of time in words, such as "15 minutes" or "31 days"."""
    count, unit = (hours * 60, "minute") if hours < 1 else (hours, "hour") if hours < 48 else (hours / 24, "day")
    return f"{count:.4g} {unit}{'' if count == 1 else 's'}"


def fill_gaps(values: Array, step_h: float, what: str, where: Callable[[int], str]) -> tuple[Array, list[str]]:
    """Return a series with its NaNs interpolated, and a note if it had any.

    `what` names the quantity, and `where` the place of the gap that starts at an index.
    """
    missing = np.isnan(values)
    if not missing.any():
        return values, []
    starts, ends = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2).T
    longest = int(np.argmax(ends - starts))
    longest_h = (ends - starts)[longest] * step_h
    text = f"{what} is missing for {duration(longest_h)} {where(int(starts[longest]))}"
    if len(starts) > 1:
        text += f", and for {duration(missing.sum() * step_h)} in all"
    if longest_h > LONGEST_GAP_H or missing.mean() > MOST_MISSING:
        raise InputError(
            f"{text}; complete the data, because only gaps of up to {duration(LONGEST_GAP_H)}, and "
            f"{MOST_MISSING * 100:g} % in all, are filled in"
        )
    steps = np.arange(len(values))
    filled = np.interp(steps, steps[~missing], values[~missing])
    return filled, [f"{text}. Each gap was filled with a straight line between its neighbours."]
