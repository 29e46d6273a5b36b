"""Ordinary files that are easy to misread. Each must give its right answer, in both formats."""

from pathlib import Path

import pandas as pd
import pytest

import geoptima
from support import PROBLEMS, cli, example

FILES = Path(__file__).parent / "misread"
T, FLOW, DEPTH = "resource.temperature", "resource.max_flow", "resource.well_depth"


@pytest.fixture(params=[1, 2], ids=["format1", "format2"])
def base(request):
    return geoptima.load(FILES / "base.yaml", {"format": request.param})


def screen(problem, name, **options):
    result = geoptima.screen(problem, FILES / name, **options)
    return result.sites.set_index(result.sites.columns[1]), " ".join(result.warnings)


def table(text):
    Path("sites.csv").write_text(text, encoding="utf-8")
    return Path("sites.csv").absolute()


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("availability", [0.6, 0.9])
def test_om_per_kw_and_year_is_fixed(version, availability):
    problem = geoptima.load(FILES / "om_per_kw.yaml", {"format": version, "plant.availability": availability})
    paid = geoptima.evaluate(problem).cashflow.query("energy_mwh > 0")["om_cost"]
    assert paid.tolist() == pytest.approx([4e6] * 30)


def test_a_percentage_in_an_opendocument_sheet(base):
    ods, xlsx = (screen(base, f"percent.{kind}")[0] for kind in ("ods", "xlsx"))
    pd.testing.assert_frame_equal(ods, xlsx)
    assert ods.loc["A", "resource.decline"] == 0.05
    assert base["format"] == 2 or ods.loc["A", "lcoe_per_mwh"] == pytest.approx(78.13, abs=0.005)


def test_a_row_without_a_temperature_is_not_ranked_or_built(base):
    sites, _ = screen(base, "blank.csv")
    assert sites["rank"].dropna().to_dict() == {"Hot": 1, "Warm": 2}
    assert "cell B4" in sites.loc["Unmeasured", "reason"]
    plan = geoptima.portfolio(geoptima.load(base, {"finance.price": 400}), FILES / "blank.csv")
    assert plan.sites["build"].tolist() == [True, True, False]
    assert "1 of 3 rows could not be read" in " ".join(plan.warnings)


def test_errors_merges_and_units_in_formats(base):
    sites, _ = screen(base, "errors.xlsx")
    assert sites[T][sites["rank"].notna()].to_dict() == {"Good": 170, "Formula": 170, "Merged1": 150, "Merged2": 150}
    for site, cause in {"NA": "#N/A", "Div0": "#DIV/0!", "UnitFmt": "'°F', but its header says 'degC'"}.items():
        assert cause in sites.loc[site, "reason"]
    assert "cell B3" in (reason := screen(base, "uncached.xlsx")[0].loc["Uncached", "reason"])
    assert "no saved value" in reason


@pytest.mark.parametrize("columns", [{}, {"Flow_m3_h": FLOW, "DepthFt": DEPTH}])
def test_units_joined_to_a_header(base, columns):
    sites, warnings = screen(base, "header_units.csv", columns=columns)
    assert sites.loc["A", [FLOW, DEPTH]].tolist() == pytest.approx([369.6, 1828.8], abs=0.05)
    assert "liquid water at each row's temperature" in warnings


@pytest.mark.parametrize(
    ("name", "spelling", "header", "path", "unit", "value"),
    [
        ("tons.csv", "ton", "Flow (ton/h)", FLOW, "tph", 500),
        ("metric_ton.csv", "mt", "costs.carbon_price [USD/mt]", "costs.carbon_price", "USD/t", 50),
    ],
)
def test_an_ambiguous_ton_is_a_question_with_an_answer(base, name, spelling, header, path, unit, value):
    with pytest.raises(geoptima.InputError, match=f"'{spelling}' is ambiguous"):
        screen(base, name)
    assert screen(base, name, columns={header: f"{path} [{unit}]"})[0].loc["A", path] == pytest.approx(value)


def test_a_comma_in_a_listed_number():
    done = cli("optimize", FILES / "commas.yaml")
    assert done.exit_code == 2 and "line 4: design.flow: the comma in '1,200'" in done.stderr


def test_a_negative_number_is_carried_through_untouched(base):
    folder = geoptima.screen(base, FILES / "longitude.csv").save("run")
    written = pd.read_csv(folder / "sites.csv", dtype=str, keep_default_na=False)
    assert written["Longitude"].tolist() == ["-118.95", "-116.62", "n/a"]


def test_no_value_in_the_first_row_is_no_unit(base):
    sites, _ = screen(base, "na_first.csv")
    assert (sites.loc["A", "status"], sites["rank"].count()) == ("invalid", 2)


def test_another_depth_is_carried_through(base):
    sites, _ = screen(base, "other_header.csv")
    assert sites.loc["A", "Depth_to_basement"] == 950 and DEPTH not in sites


def test_litres_of_a_doublets_brine():
    sites, warnings = screen(example("heat_doublet", {"resource.brine_density": 1050}), "litres.csv")
    assert sites.loc["A", "design.flow"] == 63 and "brine_density" in warnings


def test_hidden_sheets_and_headers_of_two_rows(base):
    assert screen(base, "hidden_sheet.xlsx")[0][T].to_dict() == {"New": 250}
    assert screen(base, "hidden_sheet.xlsx", sheet="old")[0][T].to_dict() == {"Old": 150}
    sites, _ = screen(base, "two_row_header.xlsx")
    assert sites.loc["A", [T, DEPTH, "resource.flow_per_well"]].tolist() == [250, 3000, 40]


def test_points_between_thousands(base):
    sites, warnings = screen(base, "thousands_points.csv")
    pd.testing.assert_frame_equal(sites, screen(base, PROBLEMS / "prospects.csv")[0])
    assert "thousands separator" in warnings


def test_prices_with_a_dollar_sign(base):
    series = geoptima.load(base, {"finance.price_series": str(FILES / "price_dollar.csv")})["finance.price_series"]
    assert series.columns["price"][:3] == (101.5, 103, 104.5)


def test_a_yaml_merge():
    spreads = geoptima.load(FILES / "merge.yaml").uncertainty.distributions
    assert [spread.parameters for spread in spreads.values()] == [(0.8, 1.2), (0.8, 1.5)]


def test_an_abbreviated_temperature_is_read_unaided(base):
    sites, _ = screen(base, table("\ufeffField,aveT_degC,PwrDens_MWperkm2\nA,250,14.4\n"))
    assert sites.loc["A", [T, "PwrDens_MWperkm2"]].tolist() == [250, 14.4]


def test_sums_below_a_table_are_not_ranked(base):
    sites, _ = screen(base, table("Name,Temperature,Heat Flow (mW/m2)\nA,160,66\nB,170,77\n,,\n,,91.7\n,165,45.4\n"))
    assert sites["rank"].notna().tolist() == [True, True, False, False]


def test_one_message_lists_the_likely_columns_and_each_option_works(base):
    file = table(
        "id,bht_f,bht_c,tvd_f,tvd_m,county,heat_flow_,temp_est_1,est_depth_\ra,338,170,7560,2304,Erie,57,55,7357\r"
    )
    with pytest.raises(geoptima.InputError, match="no column names an input") as refusal:
        screen(base, file)
    offered = [text.split("=") for text in str(refusal.value).split('"')[1::2]]
    assert {header for header, path in offered if path == T} == {"bht_f", "bht_c", "temp_est_1"}
    assert {header: path for header, path in offered if "tvd" in header} == {"tvd_m": DEPTH, "tvd_f": f"{DEPTH} [UNIT]"}
    sites, _ = screen(base, file, columns={"bht_f": T, "tvd_m": DEPTH})
    assert sites.loc["a", [T, DEPTH]].tolist() == [170, 2304]


def test_a_blank_flow_is_not_unlimited(base):
    file = table("Name,Temperature,Flow\nMeasured,220,200\nBlank,220,\n")
    sites, _ = screen(base, file)
    assert sites["rank"].dropna().to_dict() == {"Measured": 1} and "unlimited" in sites.loc["Blank", "reason"]
    sites, _ = screen(geoptima.load(base, {FLOW: 150}), file)
    assert sites["rank"].count() == 2 and f"{FLOW} (150 kg/s)" in sites.loc["Blank", "note"]
    sites, _ = screen(base, table("Name,Temperature,design.flow\nMeasured,220,200\nBlank,220,\n"))
    assert sites["rank"].dropna().to_dict() == {"Measured": 1}


@pytest.mark.parametrize("command", ["screen", "portfolio"])
def test_a_row_that_takes_the_problems_value_is_marked_wherever_it_is_named(command):
    file = table("Name,Temperature,Grid distance\nSparse,260,\nFull,180,12\n")
    done = cli(command, FILES / "base.yaml", file, "--out", "run")
    for text in (" ".join(done.stdout.split()), Path("run/report.html").read_text(encoding="utf-8")):
        text = text.replace("At Sparse:", "")  # a warning's subject, which comes with no figure of the site
        assert text.count("Sparse") == text.count("Sparse *") > 0 and "Full *" not in text
        assert "site.transmission (10 km)" in text
    assert "1 of 2 rows had empty cells" in done.stderr


def test_a_column_or_an_axis_without_effect_is_pointed_out(base):
    flash = geoptima.load(base, {"design.cycle": "single_flash"})
    assert "'ORC pinch' sets plant.orc_pinch, which has no effect" in screen(flash, table("N,ORC pinch\nA,7\n"))[1]
    assert "which has no effect" not in screen(flash, table("N,ORC pinch,design.cycle\nA,7,orc\nB,7,\n"))[1]
    idle = "--vary plant.orc_pinch has no effect, because design.cycle is single_flash."
    assert idle in geoptima.sweep(flash, {"plant.orc_pinch": "7,9"}).warnings
    assert idle not in geoptima.sweep(flash, {"plant.orc_pinch": "7,9", "design.cycle": "orc,single_flash"}).warnings
