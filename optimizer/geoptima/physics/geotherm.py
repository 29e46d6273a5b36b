"""Temperature with depth, in the rock and up a flowing well."""

from collections.abc import Iterable

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fractures import SECONDS_PER_YEAR


def rock_temperature(surface_c: Value, layers: Iterable[tuple[float, float]], gradient: Value, depth_m: Value) -> Value:
    """Under `layers` of (thickness in m, gradient in K/km), from the top, with `gradient` below them."""
    celsius, left = surface_c, depth_m
    for thickness, own in layers:
        celsius, left = celsius + np.minimum(left, thickness) * own / 1000, np.maximum(left - thickness, 0)
    return celsius + left * gradient / 1000


def relaxation_length(
    flow_w_k: Value, diameter_m: Value, conductivity: Value, heat_capacity_j_m3_k: Value, years: Value
) -> Value:
    """Ramey's (1962) length, in m, over which a well's fluid nears the temperature of the rock about it."""
    reach = np.sqrt(4 * conductivity / heat_capacity_j_m3_k * years * SECONDS_PER_YEAR)
    return flow_w_k * np.maximum(np.log(reach / (0.55 * diameter_m)) - 0.29, 0.1) / (2 * np.pi * conductivity)


def wellhead_temperature(inflow_c: Value, rock_c: Value, surface_c: Value, depth_m: Value, length_m: Value) -> Value:
    """At the top of a vertical well of liquid, with the mean gradient (Ramey 1962)."""
    lag, kept = (rock_c - surface_c) / depth_m * length_m, np.exp(-depth_m / length_m)
    return surface_c + lag * (1 - kept) + (inflow_c - rock_c) * kept
