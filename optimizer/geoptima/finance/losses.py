"""What income tax does with a year's loss: it is `lost`, `carried` forward, or `refunded` at once."""

import numpy as np

from geoptima.arrays import Array


def taxable(profit: Array, losses: str) -> Array:
    """The profit that is taxed in each year. Overwrites `profit`, which may have the layers of `EveryLife`."""
    if losses == "refunded":
        return profit
    if losses == "carried":
        staying = profit[0] if profit.ndim == 3 else profit  # a loss comes from a year that was not the last
        for year in range(1, len(staying)):
            profit[..., year, :] += np.minimum(staying[year - 1], 0)
    return np.asarray(np.maximum(profit, 0, out=profit))


def taxed_part(part: Array, profit: Array, losses: str) -> Array:
    """What one part of `profit` adds to the taxed profit of each year."""
    if losses == "refunded":
        return part
    paying = taxable(profit.copy(), losses) > 0
    if losses == "carried":
        part = np.array(np.broadcast_to(part, profit.shape))
        for year in range(1, len(part)):
            part[year] += part[year - 1] * ~paying[year - 1]
    return np.asarray(part * paying)
