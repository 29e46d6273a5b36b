"""An EGS whose rock is given by temperatures at several depths, and the land that its wells take."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoptima
from geoptima.inputs.temperature_profile import PROFILE
from geoptima.models.evaluator import evaluate
from geoptima.physics.geotherm import profile_temperature

ONE = {"cycle": "orc", "capacity": 100, "flow_per_well": 100, "redrill_years": 15}
BENT = {0: 10, 2000: 130, 4000: 190}


def points(temperatures):
    return [{"depth": depth, "temperature": celsius} for depth, celsius in temperatures.items()]


def tree(temperatures=None):
    resource = {"type": "egs"} | ({"temperature_profile": points(temperatures)} if temperatures else {})
    return {"format": 3, "resource": resource, "design": dict(ONE)}


def problem(temperatures, overrides=None):
    return geoptima.load(tree(temperatures), overrides)


def at_depth(depth_m, temperatures=BENT, overrides=None):
    return geoptima.evaluate(problem(temperatures, {"design.well_depth": depth_m} | (overrides or {})))


@given(st.lists(st.floats(0, 500), min_size=2, max_size=8), st.floats(0, 9000))
def test_the_profile_is_read_as_numpy_interpolates_it(temperatures_c, depth_m):
    depths_m = 1000.0 * np.arange(len(temperatures_c))
    rock_c, hottest_c = profile_temperature(list(zip(depths_m, temperatures_c, strict=True)), depth_m)
    assert rock_c == pytest.approx(np.interp(depth_m, depths_m, temperatures_c), abs=1e-9)
    assert hottest_c == pytest.approx(max(rock_c, *np.array(temperatures_c)[depths_m <= depth_m]), abs=1e-9)


def test_a_profile_gives_the_numbers_of_the_same_rock_in_layers():
    layers = {"resource.layers": [{"thickness": 2000, "gradient": 60}], "resource.gradient": 30}
    layered = at_depth(3500, None, layers | {"site.air_temperature": 10})
    assert at_depth(3500).metrics == pytest.approx(layered.metrics, rel=1e-9, nan_ok=True)
    assert layered.metrics["rock_temperature_c"] == pytest.approx(175)


def test_the_surface_is_the_air_unless_that_is_given():
    assert problem(BENT)["site.air_temperature"] == 10
    assert problem(BENT, {"site.air_temperature": 22})["site.air_temperature"] == 22
    assert problem(BENT, {"site.wet_bulb": 18})["site.air_temperature"] is None
    assert at_depth(3500, overrides={"site.air_temperature": 22}).metrics["rock_temperature_c"] == pytest.approx(175)


def test_a_profile_without_a_surface_starts_at_the_air_and_says_so():
    result = at_depth(3000, {4000: 230}, {"site.air_temperature": 10})
    assert result.metrics["rock_temperature_c"] == pytest.approx(175)
    assert any("interpolated between that depth and the surface" in text for text in result.warnings)


def test_depth_is_searched_within_the_profile_and_never_below_it():
    result = geoptima.optimize(problem(BENT))
    assert result.design["well_depth_m"] == 4000
    assert any("which ends at 4,000 m" in text for text in result.warnings)
    with pytest.raises(geoptima.InfeasibleError, match="4,100 m would go below the temperature profile"):
        at_depth(4100)


def test_a_stated_depth_is_not_searched():
    stated = problem(BENT, {"resource.well_depth": 3500})
    assert stated.space.size == 1
    assert geoptima.evaluate(stated).metrics["rock_temperature_c"] == pytest.approx(175)


def test_superhot_rock_is_left_undrilled_and_no_well_passes_through_it():
    superhot = BENT | {5000: 600, 6000: 190}
    assert at_depth(3500, superhot).metrics["lcoe_per_mwh"] == at_depth(3500).metrics["lcoe_per_mwh"]
    with pytest.raises(geoptima.InfeasibleError, match="600 °C is superhot"):
        at_depth(6000, superhot)


def test_the_multiplier_moves_the_rise_above_the_surface_and_is_among_the_sensitivities():
    assert at_depth(3500, overrides={"resource.profile_scale": 1.1}).metrics["rock_temperature_c"] == pytest.approx(
        10 + 1.1 * 165
    )
    moved = geoptima.sensitivity(problem(BENT, {"design.well_depth": 3500})).tables["sensitivity"]
    assert "resource.profile_scale" in set(moved["input"])


def test_a_saved_problem_loads_as_it_was():
    first = problem(BENT)
    again = geoptima.load(first.resolved())
    assert again.values == first.values


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({PROFILE: points({0: 10})}, "only the surface"),
        ({PROFILE: [*points(BENT), {"depth": "2 km", "temperature": 99}]}, "2,000 m is given twice"),
        ({PROFILE: points({3000: -9999})}, "outside the valid range"),
        ({PROFILE: points({0: 60, 3000: 200})}, "or give site.air_temperature"),
        ({"resource.layers": [{"thickness": 2000, "gradient": 60}]}, "layers go with resource.gradient"),
        ({"resource.type": "liquid"}, "set resource.type: egs to use"),
    ],
)
def test_a_bad_profile_is_refused(overrides, message):
    with pytest.raises(geoptima.InputError, match=message):
        problem(BENT, overrides)


def test_only_a_table_of_sites_may_supply_the_temperature():
    incomplete = geoptima.load(tree())
    for source in (tree(), incomplete):
        with pytest.raises(geoptima.InputError, match=r"resource\.temperature: is required"):
            geoptima.optimize(source)


@pytest.mark.parametrize(("redrill_years", "sets_of_wells"), [(30, 1), (15, 2), (12, 3)])
def test_each_set_of_wells_takes_its_own_land(redrill_years, sets_of_wells):
    land = {"resource.area": 2000, "resource.usable_share": 0.25, "design.redrill_years": redrill_years}
    metrics = at_depth(4000, overrides=land | {"resource.fracture_area": 90_000}).metrics
    footprint_km2 = metrics["initial_wells"] * sets_of_wells * 1.5 * 0.3
    assert metrics["footprint_km2"] == pytest.approx(footprint_km2)
    assert metrics["power_density_mw_km2"] == pytest.approx(100 / footprint_km2)
    assert metrics["potential_mw"] == pytest.approx(500 * 100 / footprint_km2)


def test_a_plant_that_is_larger_than_its_land_is_named_and_costs_the_same():
    cramped, roomy = (at_depth(4000, overrides={"resource.area": km2}) for km2 in (1, 1000))
    assert [any("usable land" in text for text in one.warnings) for one in (cramped, roomy)] == [True, False]
    assert cramped.metrics["lcoe_per_mwh"] == roomy.metrics["lcoe_per_mwh"]


def test_a_natural_field_keeps_its_limit_of_area():
    with pytest.raises(geoptima.InputError, match="to 1,000 km²"):
        geoptima.load({"format": 3, "resource": {"temperature": 200, "area": 1500}})


@pytest.mark.parametrize(
    ("temperatures", "warning"),
    [
        ({1000: 60, 1500: 120, 2000: 80}, "falls from 120 °C at 1,500 m to 80 °C at 2,000 m"),
        ({0: 10, 2000: 84, 4000: 900}, "rises unusually fast, from 84 °C at 2,000 m to 900 °C at 4,000 m"),
    ],
)
def test_a_value_out_of_line_is_named_in_a_problem_and_in_a_row(temperatures, warning):
    assert any(warning in text for text in problem(temperatures).warnings)
    assert problem(BENT).warnings == ()
    table = pd.DataFrame([{"name": "Odd"} | {f"T_{depth}m_degC": celsius for depth, celsius in temperatures.items()}])
    screened = geoptima.screen(problem(None, {"design.well_depth": 2000}), table)
    assert any(text.startswith("At Odd") and warning in text for text in screened.warnings)


def test_a_sample_of_superhot_rock_is_priced_at_the_models_limit_and_counted():
    hot = problem({0: 10, 2000: 310}, {"design.well_depth": 2000})
    scales = {"resource.profile_scale": np.array([1.2, 1.6])}
    outcome = evaluate(hot, hot.space.design([0] * len(hot.space.shape)), ["annual_energy"], scales)
    at_limit, beyond = outcome.metrics["annual_energy"]
    assert beyond == pytest.approx(at_limit)
    assert [where.tolist() for text, where in outcome.out_of_range.items() if "370" in text] == [[False, True]]


def test_capacity_at_the_start_is_no_goal_and_is_qualified_where_it_fades():
    with pytest.raises(geoptima.InputError, match="would favour a plant whose rock cools at once"):
        problem(BENT, {"resource.area": 100, "objective": "maximize potential"})
    results = (at_depth(4000, overrides={"resource.area": 900, "design.redrill_years": years}) for years in (15, 30))
    assert [any("The potential counts" in text for text in one.warnings) for one in results] == [False, True]


def test_a_gradient_in_place_of_the_profile_keeps_the_air_and_the_search_for_depth():
    replaced = problem(BENT, {"resource.gradient": 45})
    assert (replaced["site.air_temperature"], replaced[PROFILE]) == (10, None)
    assert replaced["design.well_depth"] == problem(BENT)["design.well_depth"]


def test_the_rocks_temperature_and_the_footprint_can_be_constrained():
    choices = {"design.redrill_years": [15, 30], "design.well_depth": [3000, 3500, 4000]}
    free = geoptima.optimize(problem(BENT, choices))
    assert (free.design["well_depth_m"], free.design["redrill_years"]) == (4000, 15)
    cooler = geoptima.optimize(problem(BENT, choices | {"constraints": ["rock_temperature <= 180 degC"]}))
    assert cooler.design["well_depth_m"] == 3500
    most_km2 = 0.9 * free.metrics["footprint_km2"]
    smaller = geoptima.optimize(problem(BENT, choices | {"constraints": [f"footprint <= {most_km2} km^2"]}))
    assert smaller.design["redrill_years"] == 30
