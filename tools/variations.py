"""Seeded random problems and sites, for the tests and the benchmarks."""

from typing import Any

import numpy as np
import pandas as pd


def variation(seed: int) -> dict[str, Any]:
    """Overrides of `problems/plant_size.yaml`: another field, market and budget."""
    uniform = np.random.default_rng(seed).uniform
    return {
        "resource.temperature": round(uniform(140, 320), 1),
        "resource.max_flow": round(uniform(400, 2000)),
        "resource.flow_per_well": round(uniform(40, 130)),
        "resource.well_depth": round(uniform(1000, 3300)),
        "resource.decline": round(uniform(0.01, 0.09), 3),
        "resource.drawdown": round(max(uniform(-0.5, 0.5), 0), 2),
        "site.transmission": round(uniform(0, 50)),
        "site.wet_bulb": round(uniform(5, 25), 1),
        "finance.discount_rate": round(uniform(0.06, 0.14), 3),
        "finance.price": round(uniform(70, 180)),
        "finance.equity_share": round(uniform(0.2, 1), 2),
        "finance.tax_rate": round(uniform(0, 0.35), 2),
        "finance.construction_years": int(uniform(0, 5)),
        "constraints": [f"capex <= {round(uniform(300, 800))} MUSD"],
    }


def sites(count: int, seed: int = 0) -> pd.DataFrame:
    """A site table whose columns are dotted paths."""
    ranges = {
        "resource.temperature": (110, 330),
        "resource.max_flow": (200, 2000),
        "resource.flow_per_well": (30, 130),
        "resource.well_depth": (800, 3300),
        "resource.decline": (0.01, 0.09),
        "site.transmission": (0, 60),
        "site.wet_bulb": (3, 26),
    }
    return _uniform_table(ranges, count, seed)


def fields(count: int, seed: int = 0) -> pd.DataFrame:
    """A site table in which each site has its own temperature, area, depth and air temperature."""
    ranges = {
        "resource.temperature": (120, 330),
        "resource.area": (2, 25),
        "resource.well_depth": (1500, 3500),
        "site.air_temperature": (0, 28),
    }
    return _uniform_table(ranges, count, seed)


def _uniform_table(ranges: dict[str, tuple[float, float]], count: int, seed: int) -> pd.DataFrame:
    low, high = np.array(list(ranges.values())).T
    values = np.random.default_rng(seed).uniform(low, high, (count, len(ranges))).round(4)
    table = pd.DataFrame(values, columns=list(ranges))
    table.insert(0, "name", [f"site {at}" for at in range(1, count + 1)])
    return table


def cells(count: int, seed: int = 0) -> pd.DataFrame:
    """Map cells with made-up temperatures at 0 to 7 km. Their gradients are about 30 K/km, and fall with depth."""
    random = np.random.default_rng(seed)
    gradients_k_km = random.lognormal(np.log(35), 0.25, (count, 1)) * random.uniform(0.93, 1, (count, 7)).cumprod(1)
    surface_c = random.uniform(2, 24, (count, 1))
    temperatures_c = np.hstack([surface_c, surface_c + gradients_k_km.cumsum(axis=1)]).round(2)
    return pd.DataFrame(temperatures_c, columns=[f"T_{km}km_degC" for km in range(8)])


def profile_of(cell: pd.Series) -> list[dict[str, float]]:
    """The temperatures of one of those cells, as a problem file gives them."""
    return [{"depth": 1000.0 * km, "temperature": float(cell[f"T_{km}km_degC"])} for km in range(8)]
