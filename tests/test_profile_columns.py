"""Columns of temperature by depth, and the area of an EGS's site."""

import pandas as pd
import pytest

import geoptima
from geoptima.errors import InputError
from geoptima.inputs.loading import load_for_sites
from geoptima.inputs.sites import read_sites
from geoptima.inputs.temperature_profile import PROFILE, point_key
from test_site_rows import table

T, AIR, DEPTH = "resource.temperature", "site.air_temperature", "design.well_depth"
AT_0, AT_3, AT_5 = map(point_key, (0, 3000, 5000))
BARE = {"format": 3, "resource": {"type": "egs"}, "design": {"cycle": "orc", "capacity": 30, "plant_life": 25}}


def read(text, overrides=None, **columns):
    return read_sites(table(text), load_for_sites(BARE, overrides), columns)


@pytest.mark.parametrize(
    ("header", "depth_m", "celsius"),
    [
        *(("T_3km_degC", 3000, 392), ("Temp at 3000 m (°C)", 3000, 392), ("T3km", 3000, 392), ("T3kmF", 3000, 200)),
        *(("temp_3.5km_F", 3500, 200), ("T_10000ft", 3048, 392), ("Temperature at 3000 m [K]", 3000, 118.85)),
        *(("Temp @ 3,000 m", 3000, 392), ("T (3,5 km)", 3500, 392), ("Temperatur in 3.000 m Tiefe", 3000, 392)),
        *(("T_3p5km_mean", 3500, 392), ("3 km temperature (°F)", 3000, 200), ("Temp_F_3000m", 3000, 200)),
        *(("T (°F, 3 km)", 3000, 200), ("T_3000_meters", 3000, 392), (f"{PROFILE}@3000 [degF]", 3000, 200)),
    ],
)
def test_a_header_with_a_depth_sets_that_point_of_the_profile(header, depth_m, celsius):
    sites = read(f'Site,"{header}"|A,392|B,250')
    assert (sites.overrides[0], sites.warnings) == ({point_key(depth_m): pytest.approx(celsius)}, [])


@pytest.mark.parametrize(
    ("header", "doubt"),
    [
        *((header, "") for header in ("T_3km_std", "T_3km_error", "T_3km_min", "Tmax_3km", "T 3 km (P10)", "dT_3km")),
        *((header, "") for header in ("Air temp 2m", "Gradient 3km", "T 3-4 km", "T at 3000 m asl", "Stress_3km")),
        *(("T2m", "2 m is not a depth"), ("T_3_5km", "a range of depths"), ("T_3km [bar]", "is not a unit")),
    ],
)
def test_other_headers_with_a_depth_are_carried_through(header, doubt):
    sites = read(f'T_5km,"{header}"|200,12')
    assert sites.overrides == [{AT_5: 200}]
    assert [doubt in warning for warning in sites.warnings] == [True] * bool(doubt)


def test_a_column_can_be_assigned_to_one_depth_or_to_the_temperature():
    text = "X (°F),T_3km,T_5km|392,150,220"
    assert read(text, X=f"{PROFILE}@4 km").overrides == [{point_key(4000): 200, AT_3: 150, AT_5: 220}]
    assert read(text, X=AT_3, T_5km="ignore").overrides == [{AT_3: 200}]
    assert read(text, T_5km=T).overrides == [{T: 220}]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("T_3km,T_3000m|150,151", {}, "'T_3km' and 'T_3000m' both set"),
        ("T_3km,Temperature|150,151", {}, 'give --column "Temperature=ignore" to use the depths'),
        ("T_3km,Gradient|150,45", {}, "sets resource.gradient, but there is also a temperature by depth"),
        ("X|150", {"X": PROFILE}, "give the column's depth"),
        ("X|15", {"X": AT_0}, "needs a depth below the surface"),
        ("Site,area_km2,T_0km|A,5,10", {}, "neither the problem nor a column gives a temperature"),
    ],
)
def test_a_profile_that_could_be_read_in_two_ways_or_is_missing_is_refused(text, columns, message):
    with pytest.raises(InputError, match=message):
        read(text, **columns)


def test_an_empty_cell_leaves_the_other_depths_and_a_fill_value_spoils_its_row():
    sites = read("Site,T_0km,T_3km,T_5km|A,10,,420|B,10,,|C,10,-9999,200|D,,150,200|E,80,150,200")
    assert (sites.overrides[0], sites.overrides[3]) == ({AT_0: 10, AT_5: 420, AIR: 10}, {AT_3: 150, AT_5: 200})
    assert sites.notes[0] == "there is no temperature in 'T_3km', so the other depths are used"
    assert [bool(fault) for fault in sites.faults] == [False, True, True, False, True]
    assert sites.faults[1].count("no temperature below the surface") == 1
    assert sites.faults[2].startswith("cell C4") and "as the air's temperature" in sites.faults[4]


def test_a_fill_value_within_the_range_spoils_its_row_too():
    sites = read("T_0km,T_3km,T_5km [°F]|0,150,998|10,150,999|10,999.9,400|10,0,400|10,-1,400")
    assert ["a mark for a missing value" in fault for fault in sites.faults] == [False, True, True, True, True]


def test_bare_numbers_that_could_all_be_kelvin_get_a_warning():
    assert "at least 423, and was read in °C" in read("T_3km,T_5km|423,500|450,").warnings[0]
    assert read("T_3km_degC|423").warnings == []


def test_a_column_of_depths_holds_even_if_the_problems_own_profile_opened_a_search():
    sites = read("Site,Depth,Wet bulb|A,,5|B,2500,5", {PROFILE: [{"depth": 4000, "temperature": 200}]})
    assert sites.problem[DEPTH] is None and "without a depth is not ranked" in sites.faults[0]


def test_a_sweep_of_the_depth_has_no_empty_column_of_searched_depths():
    problem = geoptima.load(BARE, {PROFILE: [{"depth": 4000, "temperature": 200}]})
    points = geoptima.sweep(problem, {"resource.well_depth": [4000]}).points
    assert "well_depth_m" not in points and points["rock_temperature_c"].tolist() == [200]


def test_the_surface_is_the_air_only_where_nothing_else_gives_that():
    text = "T_0km,T_3km,Air temperature|10,150,20|11,150,"
    sites = read(text)
    assert [row[AIR] for row in sites.overrides] == [20, 11] and sites.notes == ["", ""]
    assert sum("mean air temperature" in warning for warning in sites.warnings) == 1
    for path in (AIR, "site.wet_bulb"):
        assert AIR not in read(text, {path: 5}).overrides[1]


def test_the_depth_is_searched_unless_the_problem_or_the_table_gives_one():
    assert len(read("T_3km|150").problem[DEPTH].values) > 1
    assert read("T_3km|150", {"resource.well_depth": 2500}).problem[DEPTH] is None
    assert read("T_3km,Depth|150,2500").problem[DEPTH] is None
    replaced = read("T_3km|150", {T: 200})
    assert replaced.problem[T] is None and "takes the place of resource.temperature" in replaced.warnings[0]


@pytest.mark.parametrize(
    ("overrides", "advice"),
    [
        ({"format": 2, "resource.gradient": 50}, "remove resource.gradient from the problem"),
        ({"resource.type": "liquid", T: 200}, "set resource.type: egs"),
    ],
)
def test_a_problem_that_takes_no_profile_carries_it_through_and_says_how_to_use_it(overrides, advice):
    sites = read("Wet bulb,T_3km|10,150", overrides)
    assert sites.overrides == [{"site.wet_bulb": 10}] and advice in sites.warnings[0]


def test_each_row_gets_the_answer_of_a_problem_with_its_own_profile():
    rows = [[12, 150, 230, 100], [20, 190, None, None], [4, 170, 260, 50_000]]
    frame = pd.DataFrame(rows, columns=["T_0km", "T_3km", "T_5km", "area_km2"])
    depths = {DEPTH: [2500, 3000, 4500, 6000]}
    result = geoptima.screen(load_for_sites(BARE, depths), frame)
    assert not any("no effect" in warning for warning in result.warnings)
    for (*celsius, _), (_, site) in zip(rows, result.sites.iterrows(), strict=True):
        points = [{"depth": depth, "temperature": t} for depth, t in zip((0, 3000, 5000), celsius, strict=True) if t]
        alone = geoptima.optimize(geoptima.load(BARE, depths | {PROFILE: points}))
        assert site["lcoe_per_mwh"] == pytest.approx(alone.metrics["lcoe_per_mwh"], rel=1e-6)
    potential = result.sites["resource.area"] * result.sites["power_density_mw_km2"]
    pd.testing.assert_series_equal(result.sites["potential_mw"], potential, check_names=False)
