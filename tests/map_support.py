"""Results of `screen` with places and made-up numbers, which take no time to solve."""

import functools
from dataclasses import replace

import numpy as np
import pandas as pd

import geoptima
from geoptima.inputs.places import Places
from support import example

_DESIGN = {"cycle": "orc", "capacity": 50, "flow_per_well": 80, "redrill_years": 15, "plant_life": 30}


@functools.cache
def egs_result():
    """A real screen of two EGS sites."""
    design = {f"design.{name}": value for name, value in (_DESIGN | {"well_depth": [3000, 3500]}).items()}
    problem = example("egs", design, {"plant.tuning": "output"})
    sites = {"Lat": [38.5, 39], "Lon": [-113, -118], "resource.gradient": [70, 60], "resource.area": 900}
    return geoptima.screen(problem, pd.DataFrame(sites))


def grid(across, up, *, hexagons=False):
    """The longitudes and latitudes of a grid of about 2 km in Nevada."""
    x, y = (values.ravel() for values in np.meshgrid(np.arange(across), np.arange(up)))
    return -118 + 0.025 * (x + hexagons * (y % 2) / 2), 39 + (0.017 if hexagons else 0.025) * y


def with_sites(longitude, latitude, **columns):
    """The first site's answer at some places, with some columns replaced. A site without an LCOE has no design."""
    real = egs_result()
    sites = real.sites.iloc[np.zeros(len(longitude), dtype=int)].reset_index(drop=True)
    sites = sites.assign(
        row=sites.index + 1, **{"margin": 0.1, "at_depth_limit": False, "rests_on_heat_premium": False} | columns
    )
    sites = sites.astype({"at_depth_limit": "boolean", "rests_on_heat_premium": "boolean", "lcoe_per_mwh": float})
    lacks_design = sites["lcoe_per_mwh"].isna()
    for key in sites.columns[sites.columns.get_loc("cycle") :].drop("note"):
        sites[key] = sites[key].mask(lacks_design)
    sites.loc[lacks_design, ["status", "reason"]] = "infeasible", "The rock is too cool at every depth."
    sites["rank"] = sites["lcoe_per_mwh"].rank(method="min").astype("Int64")
    places = Places(np.array(latitude, dtype=float), np.array(longitude, dtype=float))
    return replace(real, sites=sites, _names=[f"Site {row}" for row in sites.index], _places=places)
