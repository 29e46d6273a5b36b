"""The largest loan that a project's cash covers."""

from dataclasses import replace

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.cashflow import CashFlow

_MOST_STEPS = 200
_HAIR = 1 + 1e-10  # so that rounding never leaves the cover below its target


def equity_for_cover(cash: CashFlow, cover: Value) -> Array:
    """The least equity share, from that of `cash` upwards, at which no year's cover is below `cover`.

    A smaller loan shields less tax, so each step overshoots less and the steps fall to the largest such loan.
    """
    debt = np.broadcast_to(1 - cash.terms.equity_share, np.shape(cash.capex))
    for _ in range(_MOST_STEPS):
        ratio = np.clip(cash.min_dscr / cover, 0, 1)
        if not np.any(ratio < 1):
            break
        debt = np.where(ratio < 1, debt * ratio / _HAIR, debt)
        cash = replace(cash, terms=replace(cash.terms, equity_share=1 - debt))
    return np.asarray(1 - debt)
