"""A weather file gives the site's climate, in each of its three formats."""

from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima import InputError
from geoptima.explorer.scenario import Scenario
from geoptima.inputs import humid_air
from geoptima.inputs.document import dump
from geoptima.inputs.weather_year import read_climate
from geoptima.physics.heat_load import BIN_HOURS

DESIGN = {"cycle": "single_flash", "capacity": 30, "makeup_years": 20}
BASE = {"format": 3, "resource": {"temperature": 240}, "design": DESIGN}
DESERT = {"air_temperature": 17, "wet_bulb": 8, "seasonal_swing": 15, "bins": list(range(4, 29))}
CLIMATE = ("site.air_temperature", "site.wet_bulb", "site.seasonal_swing")


def weather(start="2023", end="2024", step="h"):
    """Air of 10 °C, with a yearly sine of 12 K and a daily one of 5 K. Its swing is therefore 13 K."""
    times = pd.date_range(start, end, freq=step, inclusive="left")
    air_c = 10 - 12 * np.cos(2 * np.pi * times.day_of_year / 365) - 5 * np.cos(2 * np.pi * times.hour / 24)
    return pd.Series(air_c, times).round(2)


def epw(air):
    rows = [f"{t.year},{t.month},{t.day},{t.hour + 1},60,?,{c},99.9,60,999999" + ",0" * 25 for t, c in air.items()]
    return ["LOCATION,Town,-,DEU,IWEC,1,48.1,11.7,1.0,0", *["COMMENTS,none"] * 7, *rows]


def nsrdb(air):
    head = ["Source,Latitude,Longitude,Time Zone,Elevation", "NSRDB,20,77,5.5,0.4"]
    rows = [f"{t.year},{t.month},{t.day},{t.hour},{t.minute},{c},60" for t, c in air.items()]
    return [*head, "Year,Month,Day,Hour,Minute,Temperature,Relative Humidity", *rows]


def read(folder, rows):
    (folder / "weather.csv").write_text("\n".join(rows), encoding="utf-8")
    return read_climate(folder / "weather.csv")


def test_an_epw_with_missing_values(tmp_path):
    air = weather()
    air.iloc[1000:1003] = 99.9
    climate = read(tmp_path, epw(air))
    assert climate[:3] == pytest.approx((10, 6.4, 13), abs=0.1)
    assert climate.bins_c[0] == pytest.approx(-2, abs=0.05)  # the coldest day, and not the coldest night
    assert np.dot(climate.bins_c, BIN_HOURS) / 8760 == pytest.approx(10, abs=0.01)
    assert "missing for 3 hours from 11 February" in climate.notes[0]


@pytest.mark.slow
def test_the_hours_are_kept_by_their_start(tmp_path):
    assert read(tmp_path, epw(weather())).hours.air_c.tolist() == weather().tolist()
    tmy3 = files("pvlib") / "data" / "723170TYA.CSV"  # its first record is stamped 01:00, at the end of its hour
    assert read_climate(tmy3).hours.air_c.tolist() == pd.read_csv(tmy3, skiprows=1)["Dry-bulb (C)"].tolist()


def test_a_leap_year_of_half_hours_that_a_spreadsheet_saved(tmp_path):
    rows = [row.replace(",", ";").replace(".", ",") + ";;" for row in nsrdb(weather("2024", "2025", "30min"))]
    assert read(tmp_path, rows)[:3] == pytest.approx((10, 6.4, 13), abs=0.1)


def test_greensboros_tmy3_sets_the_climate_and_is_held_in_place():
    problem = geoptima.load(BASE, {"site.weather": str(files("pvlib") / "data" / "723170TYA.CSV")})
    # The wet bulb is CoolProp's mean over the same hours.
    assert [problem[path] for path in CLIMATE] == pytest.approx([14.42, 11.10, 14.02], abs=0.06)
    assert problem.from_weather == set(CLIMATE) - problem.given == set(CLIMATE)
    assert problem.resolved()["site"].keys().isdisjoint(("air_temperature", "wet_bulb", "seasonal_swing"))
    for again in (geoptima.load(problem.resolved()), Scenario.of(problem).problem()):
        assert again.values == problem.values
    assert "pvlib" not in dump(problem.resolved())
    with pytest.raises(InputError, match="the page cannot name a file"):
        Scenario.of(problem).edited({"site.weather": "town.epw"}).problem()


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (lambda: epw(weather(end="2023-02")), "missing for 334 days from 1 February"),
        (lambda: nsrdb(weather(end="2024-02")), "396 days of records"),
        (lambda: [*nsrdb(weather()[:5]), "2023,1,1,5,0,warm,60"], "line 9: 'warm' is not a value of 'Temperature'"),
        (lambda: [row.replace("Temperature", "GHI") for row in nsrdb(weather()[:5])], "no column 'Temperature'"),
        (lambda: ["Date,Temperature", "2023-01-01,4"], "not a TMY3, EPW or NSRDB file"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=f"weather.csv.*{cause}"):
        read(tmp_path, rows())


@pytest.mark.slow
def test_the_wet_bulb_is_coolprops():
    from CoolProp.HumidAirProp import HAPropsSI

    air_c, share, pa = (np.ravel(grid) for grid in np.meshgrid([10.0, 25, 45], [0.2, 0.6, 1], [70e3, 101e3]))
    expected = HAPropsSI("B", "T", air_c + 273.15, "R", share, "P", pa) - 273.15
    found = humid_air.wet_bulb_c(air_c, share * humid_air.vapour_pressure_pa(air_c), pa)
    assert found[expected > 1] == pytest.approx(expected[expected > 1], abs=0.05)


@pytest.mark.parametrize(
    ("site", "expected"),
    [
        ({"air_temperature": 25}, [25, None, 15]),
        ({"wet_bulb": 10, "seasonal_swing": 3}, [17, 10, 3]),
        ({"air_temperature": None}, [17, 8, 15]),
    ],
)
def test_what_the_user_gives_comes_first(site, expected):
    problem = geoptima.load(BASE | {"site": {"weather": DESERT} | site})
    assert [problem[path] for path in CLIMATE] == expected


def test_a_climate_outside_the_models_range_is_refused():
    with pytest.raises(InputError, match=r"site\.weather: .*site\.wet_bulb"):
        geoptima.load(BASE, {"site.weather": DESERT | {"wet_bulb": -9}})


def test_a_sweep_and_a_table_of_air_temperatures_agree_with_setting_them():
    problem = geoptima.load(BASE, {"site.weather": DESERT})
    usual, hot = (geoptima.evaluate(geoptima.load(problem, own)) for own in ({}, {"site.air_temperature": 25}))
    expected = [result.metrics["lcoe_per_mwh"] for result in (usual, hot)]
    assert not any("has no effect" in text for text in usual.warnings)
    assert geoptima.sweep(problem, {"site.air_temperature": [25]}).points["lcoe_per_mwh"][0] == pytest.approx(
        expected[1]
    )
    table = pd.DataFrame({"Site": ["A", "B"], "Temperature": 240, "Air temperature": [None, 25]})
    assert geoptima.screen(problem, table).sites.sort_values("row")["lcoe_per_mwh"].tolist() == pytest.approx(expected)


def test_a_weather_file_that_sets_nothing_is_named():
    site = {"weather": DESERT, "air_temperature": 17, "wet_bulb": 8, "seasonal_swing": 15}
    warnings = geoptima.evaluate(BASE | {"site": site}).warnings
    assert any(text.startswith("site.weather has no effect, because site.air_temperature") for text in warnings)
