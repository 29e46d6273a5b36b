"""Temperature with depth, in the rock and up a flowing well."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.fractures import SECONDS_PER_YEAR


def rock_temperature(surface_c: Value, layers: Iterable[tuple[float, float]], gradient: Value, depth_m: Value) -> Value:
    """Return the undisturbed temperature of the rock in °C, at a depth in m.

        T = surface_c + Σ (a layer's gradient × its thickness above that depth) / 1000

    `layers` lists (thickness in m, gradient in K/km) from the top. `gradient`, in K/km, holds below the last layer.
    """
    celsius, remaining_m = surface_c, depth_m
    for thickness_m, layer_k_km in layers:
        celsius = celsius + np.minimum(remaining_m, thickness_m) * layer_k_km / 1000
        remaining_m = np.maximum(remaining_m - thickness_m, 0)
    return celsius + remaining_m * gradient / 1000


def profile_temperature(points: Sequence[tuple[float, Value]], depth_m: Value) -> tuple[Value, Value]:
    """Return the rock's temperature at a depth in m, and the highest temperature on the way down to it, both in °C.

    `points` lists (depth in m, temperature in °C) from the top. The temperature is linear between two points, and is
    not extrapolated: it stays at the last point's below that.
    """
    celsius = hottest_c = points[0][1]
    for (top_m, top_c), (bottom_m, bottom_c) in pairwise(points):
        celsius = celsius + (bottom_c - top_c) * np.clip((depth_m - top_m) / (bottom_m - top_m), 0, 1)
        hottest_c = np.maximum(hottest_c, celsius)
    return celsius, hottest_c


def relaxation_length(
    flow_w_k: Value, diameter_m: Value, conductivity: Value, heat_capacity_j_m3_k: Value, years: Value
) -> Value:
    """Return Ramey's relaxation length in m, over which a well's fluid nears the temperature of the rock around it.

        Γ = m c f / (2π k)
        f = ln(√(4 α t) / (0.55 D)) − 0.29

    m c is `flow_w_k`, the flow times its specific heat in W/K, and D is the well's diameter in m. k is the rock's
    conductivity in W/m/K, α is k over its heat capacity in J/m³/K, and t is the time that the well has flowed, given in
    years. Source: Ramey (1962), as in GEOPHIRES and GETEM. That f is at least 0.1 is our assumption.
    """
    diffusion_m = np.sqrt(4 * conductivity / heat_capacity_j_m3_k * years * SECONDS_PER_YEAR)
    time_function = np.maximum(np.log(diffusion_m / (0.55 * diameter_m)) - 0.29, 0.1)
    return flow_w_k * time_function / (2 * np.pi * conductivity)


def wellhead_temperature(inflow_c: Value, rock_c: Value, surface_c: Value, depth_m: Value, length_m: Value) -> Value:
    """Return the wellhead temperature in °C of a vertical well of liquid that loses heat to the rock.

        T = T_surface + G Γ (1 − exp(−z / Γ)) + (T_inflow − T_rock) exp(−z / Γ)

    z is the depth and Γ is `length_m`, from `relaxation_length`, both in m. T_inflow and T_rock are at the bottom of
    the well, in °C, and G = (T_rock − T_surface) / z is the mean gradient. Source: Ramey (1962), as in GEOPHIRES and
    GETEM.
    """
    gradient_k_m = (rock_c - surface_c) / depth_m
    decay = np.exp(-depth_m / length_m)
    return surface_c + gradient_k_m * length_m * (1 - decay) + (inflow_c - rock_c) * decay
