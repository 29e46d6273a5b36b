"""Heat drawn from hot rock through parallel fractures (Gringarten, Witherspoon and Ohnishi 1975)."""

from math import comb
from statistics import NormalDist

import numpy as np

from geoptima.arrays import Array, Value

SECONDS_PER_YEAR = 365 * 86400.0
_GROUPS = np.array([NormalDist().inv_cdf((at + 0.5) / 5) for at in range(5)])
_GROUPS /= _GROUPS.std()

# Abate and Whitt's Euler inversion (1995). Stehfest's and Talbot's fail on the sharp front of close fractures.
_SHIFT, _TERMS, _AVERAGED = 14.0, 24, 10
_POINTS = (_SHIFT + 2j * np.pi * np.arange(_TERMS + _AVERAGED + 1)) / 2
_TAIL = np.cumsum([comb(_AVERAGED, at) for at in range(_AVERAGED, 0, -1)])[::-1] / 2**_AVERAGED
_WEIGHTS = np.exp(_SHIFT / 2) * (-1.0) ** np.arange(len(_POINTS)) * np.concatenate([[0.5], np.ones(_TERMS), _TAIL])


def diffusion_years(spacing_m: Value, conductivity: Value, heat_capacity_j_m3_k: Value) -> Value:
    """Time in which conduction reaches half way to the next fracture. `conductivity` is in W/m/K."""
    return heat_capacity_j_m3_k * (spacing_m / 2) ** 2 / conductivity / SECONDS_PER_YEAR


def transfer_units(area_m2: Value, spacing_m: Value, conductivity: Value, flow_w_k: Value) -> Value:
    """Conductance of the rock on both faces of one fracture, over the heat capacity of its flow."""
    return 2 * conductivity * area_m2 / (flow_w_k * spacing_m / 2)


def cooled_share(units: Value, time: Value) -> Array:
    """The outlet's fall as a share of rock less injection temperature, after `time` in units of `diffusion_years`.

    Its Laplace transform is exp(−units √s tanh √s) / s.
    """
    units, time = np.asarray(units)[..., None], np.asarray(time)[..., None]
    root = np.sqrt(_POINTS / time)
    share = (np.exp(-units * (root * np.tanh(root))) / _POINTS).real @ _WEIGHTS
    # Far from the front, whose variance is two thirds of `units`, the series would only ring.
    spread, late = 6 * np.sqrt(units[..., 0] * 2 / 3), (time - units)[..., 0]
    return np.where(late > spread + 4, 1.0, np.where(-late > spread, 0.0, np.clip(share, 0, 1)))


def uneven_cooled_share(units: Value, time: Value, variation: Value) -> Array:
    """The same for the mixed outlet of five equal groups of fractures whose flows are lognormal.

    `variation` is the flows' standard deviation over their mean. The groups are taken not to share heat.
    """
    if not np.any(variation):
        return cooled_share(units, time)
    flows = np.exp(np.sqrt(np.log1p(np.asarray(variation)[..., None] ** 2)) * _GROUPS)
    flows /= flows.mean(axis=-1, keepdims=True)
    shares = cooled_share(np.asarray(units)[..., None] / flows, np.asarray(time)[..., None])
    return np.asarray((shares * flows).mean(axis=-1))
