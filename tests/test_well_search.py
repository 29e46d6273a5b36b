"""`screen`'s search for an EGS's depth, flow and redrilling, against enumeration."""

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.inputs.temperature_profile import PROFILE, point_key
from geoptima.solvers.judge import INFEASIBLE
from geoptima.solvers.multi_site import best_at, suits_well_search
from support import PROBLEMS
from tools.variations import cells, profile_of

EXAMPLE = PROBLEMS / "egs_map.yaml"
ONE_AIR = {"site.air_temperature": 10, "design.cycle": "orc"}  # so that few plants need tuning
COARSE = {"design.well_depth": {"min": 2500, "max": 7000, "step": 500}, "design.flow_per_well.step": 15}


def searched_and_enumerated(overrides, count, deepest_km=7):
    table = cells(count, seed=23)
    problem = geoptima.load(EXAMPLE, {PROFILE: profile_of(table.iloc[0])} | ONE_AIR | COARSE | overrides)
    points = {point_key(1000 * km): table[f"T_{km}km_degC"].to_numpy() for km in range(deepest_km + 1)}
    assert suits_well_search(problem, points)
    return (best_at(problem, points, count, 0, exact=exact, quick=True) for exact in (False, True))


@pytest.mark.parametrize(
    "overrides",
    [
        {},
        *(
            pytest.param(overrides, marks=pytest.mark.slow)
            for overrides in (
                {"design.capacity": 10},
                {"design.cycle": ["double_flash", "orc"], "costs.heat_premium": 0},
                {"resource.fracture_area": 250_000, "design.plant_life": [20, 30, 40]},
                {"resource.impedance": 4, "design.capacity": [80, 90, 100]},
                {"objective": "maximize npv", "finance.price": 300},
            )
        ),
    ],
    ids=lambda overrides: next(iter(overrides), "example"),
)
def test_the_search_comes_within_half_a_percent_of_enumeration(overrides):
    searched, enumerated = searched_and_enumerated(overrides, 12 if overrides else 6)
    assert enumerated.merit.min(axis=1).max() < INFEASIBLE
    assert searched.merit.min(axis=1) == pytest.approx(enumerated.merit.min(axis=1), rel=0.005)


@pytest.mark.slow
def test_cold_cells_have_a_design_wherever_there_is_one():
    searched, enumerated = searched_and_enumerated({"design.well_depth": [1000, 1500, 2000]}, 20, deepest_km=2)
    has_design = enumerated.merit.min(axis=1) < INFEASIBLE
    assert 0 < has_design.sum() < len(has_design)
    assert np.array_equal(searched.merit.min(axis=1) < INFEASIBLE, has_design)


def screened(table, overrides=None):
    problem = geoptima.load(EXAMPLE, {"resource.gradient": 30} | ONE_AIR | (overrides or {}))
    return geoptima.screen(problem, table).sites


@pytest.mark.slow
def test_a_cell_that_is_hotter_at_every_depth_is_no_dearer_and_no_cell_depends_on_another():
    table = cells(40, seed=5).assign(T_0km_degC=10.0)
    hotter = table + np.random.default_rng(5).uniform(0.5, 10, (len(table), 1)) * (np.arange(8) > 0)
    lcoe = screened(pd.concat([table, hotter], ignore_index=True))["lcoe_per_mwh"].to_numpy().reshape(2, -1)
    assert (lcoe[1] <= 1.01 * lcoe[0]).all()
    assert screened(table[::-2])["lcoe_per_mwh"].to_numpy() == pytest.approx(lcoe[0, ::-2], rel=1e-9)


def test_the_marks_say_what_held_the_depth():
    table = pd.DataFrame({"T_2km": [90, 150, 300], "T_4km": [160, 290, 700]})
    one_flow = {"design.flow_per_well": 110, "design.redrill_years": 15}
    sites = screened(table, one_flow)
    assert sites["at_depth_limit"].tolist() == [True, False, False]
    assert sites["rests_on_heat_premium"].tolist() == [False, True, True]
    free = screened(table, one_flow | {"costs.heat_premium": 0})
    assert not free["rests_on_heat_premium"].any()
    assert (free["well_depth_m"] > sites["well_depth_m"]).tolist() == [False, True, True]
    assert free["rock_temperature_c"].max() <= 370
