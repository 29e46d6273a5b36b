"""A network's demand, as an amount or a table, is read rightly or refused with the cause."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima import InputError
from geoptima.explorer.scenario import Scenario
from geoptima.inputs.axes import read_axis
from geoptima.inputs.document import dump
from geoptima.inputs.effects import out_of_scope
from geoptima.inputs.sites import read_sites
from geoptima.inputs.tables.demand import read_demand
from geoptima.inputs.units import parse_quantity, show
from geoptima.physics.heat_load import BIN_HOURS

BASE = {"format": 3, "resource": {"temperature": 180}, "finance": {"heat_price": "30 USD/MWh_th"}}
CORNELL = Path(__file__).parents[2] / "shared" / "data" / "cornell_heat_demand.csv"
MONTH_NAMES = pd.date_range("2023", periods=12, freq="MS").strftime("%B").tolist()
MONTH_MWH = [9000, 8000, 7000, 5000, 3000, 2000, 1500, 1600, 2500, 4500, 7000, 8500]


def year(step="h", start="2023", end="2024", zone=None):
    """A seeded load in MW, with a winter and some scatter."""
    times = pd.date_range(start, end, freq=step, inclusive="left", tz=zone)
    winter = np.maximum(np.cos(2 * np.pi * times.day_of_year / 365) + 0.4, 0)
    return pd.Series((5 + 20 * winter) * np.random.default_rng(1).lognormal(0, 0.15, len(times)), times).round(2)


def lines(header, *columns):
    return [header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]


def dated(load, form="%Y-%m-%d %H:%M", header="Time,Heat demand [MW]"):
    return lines(header, load.index.strftime(form), load)


MONTHS, DAYS = lines("Month,Heat [MWh]", MONTH_NAMES, MONTH_MWH), dated(year("D"), "%Y-%m-%d")


@pytest.fixture
def write(tmp_path):
    def written(rows, name="demand.csv"):
        (tmp_path / name).write_text("\n".join(rows), encoding="utf-8")
        return tmp_path / name

    return written


def worst_share_error(table, hourly_mw):
    sizes_mw = np.linspace(0, hourly_mw.max(), 200)[:, None]
    by_bin = np.minimum(table.shape * table.yearly_mwh / 8760, sizes_mw) @ BIN_HOURS / table.yearly_mwh
    return np.abs(by_bin - np.minimum(hourly_mw, sizes_mw).sum(axis=1) / hourly_mw.sum()).max()


@pytest.mark.parametrize("text", ["120 GWh", "120 GWh/year", "432 TJ", "120000 MWh_th", "0.12 TWh/a", "120 GWh(th)/yr"])
def test_an_amount_is_a_years_energy(text):
    problem = geoptima.load(BASE, {"network.demand": text})
    assert problem["network.demand"] == pytest.approx(120_000)
    assert read_axis(problem, "network.demand", text) == [pytest.approx(120_000)]


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        ({"demand": "30 MW"}, "is a power"),
        ({"demand": "30 GWh_el"}, "counts electricity"),
        ({"demand": "much"}, "neither an amount nor a file"),
        ({"demand": "2023 load.csv"}, "cannot read the file"),
        ({"demand": "9 GWh", "supply_temperature": 40, "return_temperature": 80}, "swap the two"),
        ({"demand": "9 GWh", "return_temperature": 78}, "at least 5 K colder"),
        ({"profile": {"shape": [1] * 25}}, "add network.demand"),
        ({"demand": "9 GWh", "profile": {"shape": list(range(25))}}, "must fall"),
    ],
)
def test_a_bad_network_is_refused(network, cause):
    with pytest.raises(InputError, match=cause):
        geoptima.load(BASE | {"network": network})


def test_likely_slips_and_a_network_without_demand_are_named():
    assert "write '120 GWh/year'" in geoptima.load(BASE, {"network.demand": 120}).warnings[0]
    assert "write '800 m'" in geoptima.load(BASE, {"network.demand": "20 GWh", "network.length": 800}).warnings[0]
    problem = geoptima.load({"format": 3, "resource": {"temperature": 180}, "network": {"length": 3}})
    assert out_of_scope(problem.values, "network.length") == "network.demand is not given"


def test_hours_keep_their_sum_their_peak_and_a_constant_sources_share(write):
    load = year().to_numpy()
    table = read_demand(write(lines(",kW", range(1, 8761), (1000 * load).round())))
    assert (table.yearly_mwh, table.notes) == (pytest.approx(load.sum()), ())
    assert table.shape[0] == pytest.approx(load.max() / load.mean())
    assert worst_share_error(table, load) < 0.005


@pytest.mark.skipif(not CORNELL.exists(), reason="Cornell's measured load is not part of this repository")
def test_the_bins_give_the_share_of_cornells_hours():
    assert worst_share_error(read_demand(CORNELL), pd.read_csv(CORNELL).iloc[:, 1].to_numpy()) < 0.005


@pytest.mark.parametrize(
    ("form", "note"),
    [("%d.%m.%Y %H:%M", "daylight saving"), pytest.param("%Y-%m-%dT%H:%M%z", None, marks=pytest.mark.slow)],
)
def test_daylight_saving_time(write, form, note):
    load = year(zone="Europe/Berlin")
    table = read_demand(write(dated(load, form)))
    assert table.yearly_mwh == pytest.approx(load.sum())
    assert [note in text for text in table.notes] == [True] * bool(note)


@pytest.mark.slow
def test_quarter_hours_of_energy(write):
    load = year("15min")
    rows = lines("Date,Time,Heat [kWh]", *map(load.index.strftime, ("%m/%d/%Y", "%I:%M %p")), 250 * load)
    assert read_demand(write(rows)).yearly_mwh == pytest.approx(load.sum() / 4)


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%y", "%d %b %Y", "%Y%m%d", "%j", "%b %d"])
def test_days_in_any_order_of_day_and_month(write, form):
    table = read_demand(write(dated(year("D"), form, "Day,Load [MW]")))
    assert table.yearly_mwh == pytest.approx(24 * year("D").sum())
    assert ["a table of days has no true peak" in text for text in table.notes] == [True]


@pytest.mark.parametrize("form", ["%B", "%b-%y", "%Y-%m", "%d/%m/%Y", "%m/%d/%Y", "%m", "%Y%m"])
def test_months_of_energy_or_of_mean_power(write, form):
    starts = pd.date_range("2023", periods=12, freq="MS")
    energy = read_demand(write([*lines("Month,Heat [MWh]", starts.strftime(form), MONTH_MWH), "Total,59600"]))
    mean_kw = [f"{1000 * mwh / 24 / days:.4f} kW" for mwh, days in zip(MONTH_MWH, starts.days_in_month, strict=True)]
    power = read_demand(write(lines("Month,Heat", starts.strftime(form), mean_kw)))
    assert energy.yearly_mwh == pytest.approx(59_600) == power.yearly_mwh
    assert energy.shape == pytest.approx(power.shape)


@pytest.mark.parametrize(("end", "note"), [("2025", "scaled to a year of 365 days"), ("2027", "3 years")])
def test_a_leap_year_and_several_years_become_one_common_year(write, end, note):
    load = year("D", "2024", end)
    table = read_demand(write(dated(load)))
    assert table.yearly_mwh == pytest.approx(8760 * load.mean())
    assert note in table.notes[0]


def test_short_gaps_are_filled_and_named(write):
    table = read_demand(write([*DAYS[:100], *DAYS[102:200], "2023-07-19,n/a", *DAYS[201:]]))
    assert table.yearly_mwh == pytest.approx(24 * year("D").sum(), rel=2e-3)
    assert "missing for 2 days after row 100, and for 3 days in all" in table.notes[0]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*DAYS[:100], *DAYS[110:]], "missing for 10 days after row 100"),
        (DAYS[:200], "cover 199 days"),
        ([*DAYS, DAYS[50]], "rows 51 and 367 are for the same time"),
        ([*DAYS[:9], "2023-01-09,-4", *DAYS[10:]], "cell B10 .* is negative"),
        ([*DAYS[:9], "2023-01-09,high", *DAYS[10:]], "cell B10 .* not a finite number"),
        ([*DAYS[:9], "2023-01-39,4", *DAYS[10:]], "cell A10 .* not a date"),
        (["Time,Heat demand", *DAYS[1:]], "has no unit"),
        (["Time,Load [MW_el]", *DAYS[1:]], "is a heat load"),
        (["Time,Heat [1000 kWh]", *DAYS[1:]], "multiplies its unit"),
        (["Time,Heat [MWh/month]", *DAYS[1:]], "rows are not months"),
        (["Time,Heat [GW]", *DAYS[1:]], "check the unit"),
        ([*MONTHS[:5], *MONTHS[6:]], "a month is missing between rows 5 and 6"),
        ([*MONTHS, ",59600"], "label the row 'Total'"),
        (lines("Month,Heat [MWh]", MONTH_NAMES, np.cumsum(MONTH_MWH)), "meter's readings"),
        (lines("Month,North [MWh],South [MWh]", MONTH_NAMES, MONTH_MWH, MONTH_MWH), "could be the load"),
        (lines("Month,Space heat [MWh],Total [MWh]", MONTH_NAMES, MONTH_MWH, MONTH_MWH), "could be the load"),
        (["Month,Mean daily heat [MWh]", *MONTHS[1:]], "of each row or of 24 hours"),
        (lines("Year,MWh", range(2010, 2022), MONTH_MWH), "name only years"),
        (lines("MW", range(100)), "100 steps and no dates"),
    ],
)
def test_a_bad_table_is_refused_with_its_file_and_the_cause(write, rows, cause):
    with pytest.raises(InputError, match=f"network.demand: .*demand.csv.*{cause}"):
        geoptima.load(BASE, {"network.demand": write(rows)})


def test_a_workbook_with_a_title_and_a_column_of_peaks(tmp_path):
    frame = pd.DataFrame({"Monat": pd.date_range("2023", periods=12, freq="MS"), "Peak [MW]": 30, "GJ": MONTH_MWH})
    frame.to_excel(tmp_path / "demand.xlsx", index=False, startrow=2)
    for source in (str(tmp_path / "demand.xlsx"), frame):
        assert geoptima.load(BASE, {"network.demand": source})["network.demand"] == pytest.approx(59_600 / 3.6)


def test_a_table_is_held_in_place_and_keeps_its_shape_under_another_amount(write):
    table = write(MONTHS)
    file = write([dump(BASE | {"network": {"demand": table.name}})], "problem.yaml")
    problem, with_set = geoptima.load(file), geoptima.load(file, {"network.demand": "80 GWh"})
    as_profile = geoptima.load(BASE | {"network": {"demand": "80 GWh", "profile": str(table)}})
    assert problem["network.demand"] == 59_600
    with pytest.raises(InputError, match="the page cannot name a file"):
        Scenario.of(problem).edited({"network.demand": str(table)}).problem()
    table.unlink()
    rerun = write([dump(problem.resolved())], "again.yaml")
    others = [geoptima.load(source, {"network.demand": "80 GWh"}) for source in (problem, rerun)]
    for other in (with_set, as_profile, *others, Scenario.of(problem).edited({"network.demand": "80 GWh"}).problem()):
        assert (other["network.demand"], other["network.profile"]) == (80_000, problem["network.profile"])
        assert ["months has no true peak" in text for text in other.warnings] == [True]
    replaced = geoptima.load(problem, {"network.demand": write(DAYS)})
    assert ["days has no true peak" in text for text in replaced.warnings] == [True]
    assert geoptima.load(problem, {"network.demand": None, "finance.heat_price": None})["network.profile"] is None


def test_a_site_table_gives_amounts_and_cannot_name_files():
    problem = geoptima.load(BASE, {"network.demand": "9 GWh"})
    frame = pd.DataFrame({"Site": ["A", "B"], "network.demand [GWh_th]": [40, "b.csv"], "Length": [1, 2]})
    sites = read_sites(frame, problem, {})
    assert sites.overrides[0] == {"network.demand": 40_000}
    assert "cannot name a demand table" in sites.faults[1]
    with pytest.raises(InputError, match="cannot name a file for each site"):
        read_sites(frame.assign(**{"site.weather": "a.epw"}), problem, {})


@pytest.mark.parametrize(
    ("unit", "amount", "texts"),
    [
        ("mD", 200, ["200 mD", "200 md", "200 millidarcy", "0.2 D", "0.2 darcy", "1.97385e-13 m^2", "1.97385e-13 m²"]),
        ("D*m", 20, ["20 Dm", "20 D·m", "20 D*m", "20000 mD·m", "20000 mDm", "65616.8 md-ft", "20 darcy metres"]),
        ("kg/MWh", 200, ["200 g/kWh", "0.2 t/MWh", "200 kgCO2/MWh"]),
        ("t/year", 2000, ["2 kt/a"]),
    ],
)
def test_units_of_an_aquifer_and_of_emissions(unit, amount, texts):
    assert [parse_quantity(text, unit) for text in texts] == pytest.approx([amount] * len(texts), rel=1e-5)
    assert show(amount, unit) == f"{amount:,} {unit.replace('*', '')}"


@pytest.mark.parametrize(("text", "unit"), [("50 m2/d", "D*m"), ("5 D", "D*m"), ("5 Dm", "mD"), ("1e-5 m/s", "mD")])
def test_other_units_of_an_aquifer_are_refused(text, unit):
    with pytest.raises(InputError):
        parse_quantity(text, unit)
