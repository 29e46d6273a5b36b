"""What a lender checks: two rates, tax, incentives, reserves and the calendar."""

import shutil
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest

import geoptima
from geoptima.finance.depreciation import METHODS, written_off
from geoptima.models.evaluator import evaluate
from geoptima.models.financing import require_prices
from support import FORMAT_1, format1_example
from tools import single_owner

pytestmark = pytest.mark.usefixtures("without_idle_check")
NEWER = {"gearing_premium": True, "carry_losses": True, "overhaul_reserve": True}
EVERYTHING = {
    **NEWER,
    "start_year": 2028,
    "delay_years": 2,
    "spending_profile": ["20 %", "30 %", "50 %"],
    "loan_years": 22,
    "depreciation": "macrs_5",
    "grant": "20 MUSD",
    "investment_credit": 0.1,
    "production_credit": 12,
    "royalty_schedule": [0.0175] * 10 + [0.035],
    "property_tax": 0.01,
    "insurance": 0.004,
}
FORECAST = [160] * 6 + [70] * 40


def finance(terms):
    return {path if "." in path else f"finance.{path}": value for path, value in terms.items()}


def plant(**terms):
    return geoptima.evaluate(format1_example("risk", finance(terms)))


def batched(problem, names, actual=None, **terms):
    design = problem.space.design([0] * len(problem.space.shape))
    batch = {path: values[0] for path, values in design.items()} | finance(terms)
    return evaluate(problem, batch, names, finance(actual or {})).metrics


@pytest.mark.parametrize("case", single_owner.CASES)
def test_cash_flow_npv_and_irr_are_sams(case):
    theirs = pd.read_csv(single_owner.RECORD).query("case == @case")
    assert max(single_owner.misses(case, theirs).values()) < 1e-5


def test_the_owners_rate_leaves_lcoe_and_the_project_alone():
    usual, dearer, unlevered = plant().metrics, plant(equity_rate=0.13).metrics, plant(equity_share=1).metrics
    assert dearer["npv"] == pytest.approx(plant(discount_rate=0.13).metrics["npv"])
    assert dearer["lcoe_per_mwh"] == usual["lcoe_per_mwh"]
    assert (dearer["project_npv"], dearer["project_irr"]) == pytest.approx((unlevered["npv"], unlevered["irr"]))


@pytest.mark.parametrize(
    ("terms", "rate"),
    [
        ({}, (0.08 - 0.65 * 0.06) / 0.35),
        ({"equity_share": 1}, 0.08),
        ({"loan_rate": 0.1}, (0.08 - 0.65 * 0.06) / 0.35),
        ({"discount_rate": 0.12}, (0.12 - 0.65 * 0.09) / 0.35),
        ({"equity_share": 0}, 0.6),
    ],
)
def test_the_owners_rate_follows_the_share_of_debt(terms, rate):
    assert plant(gearing_premium=True, **terms).metrics["equity_rate"] == pytest.approx(rate)


@pytest.mark.parametrize("name", ["risk", "sanyal_base", "heat_series"])
def test_only_format_2_has_the_new_defaults(name):
    for version in (1, 2):
        problem = format1_example(name, {"format": version})
        assert [problem[path] for path in finance(NEWER)] == [version == 2] * 3
        assert not problem.changed().keys() & finance(NEWER).keys()


def test_the_report_names_each_npv_and_lcoe():
    page = (plant(**NEWER).save("run") / "report.html").read_text(encoding="utf-8")
    for label in ("Equity NPV at 11.71 %", "Project NPV at 8 %", "Equity IRR", "Project IRR", "LCOE, real, before tax"):
        assert label in page


def test_fast_depreciation_pays_once_losses_are_carried():
    assert plant(depreciation_years=5).metrics["npv"] == pytest.approx(153.0e6, abs=5e4)
    assert plant(depreciation_years=5, carry_losses=True).metrics["npv"] == pytest.approx(169.6e6, abs=5e4)


def test_every_method_writes_off_the_whole_basis():
    age = np.arange(1.0, 31)[:, None]
    for method in METHODS:
        np.testing.assert_allclose(written_off(method, age, np.array([1, 2, 7, 30]), 2.0).sum(axis=0), 1)
    np.testing.assert_allclose(
        written_off("declining_balance", age, 5, 2.0)[:6, 0], [0.4, 0.24, 0.144, 0.108, 0.108, 0]
    )


@pytest.mark.parametrize("reserve", [False, True])
def test_an_overhaul_within_the_loan_does_not_sink_the_cover(reserve):
    shorter, longer = (plant(loan_years=years, overhaul_reserve=reserve) for years in (19, 20))
    assert shorter.metrics["min_dscr"] == pytest.approx(2.12, abs=0.01)
    assert longer.metrics["min_dscr"] == pytest.approx(2.07, abs=0.01)
    flows = longer.cashflow.set_index("year")
    deposit = flows["overhaul_cost"][23] / 20 * reserve
    np.testing.assert_allclose(flows["reserve_transfer"].loc[4:24], [deposit] * 19 + [-19 * deposit, 0], atol=1e-3)


def test_closing_empties_the_reserve():
    transfers = plant(loan_years=20, overhaul_reserve=True, **{"design.plant_life": 18}).cashflow["reserve_transfer"]
    assert transfers.max() > 0
    assert transfers.sum() == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("terms", [{}, EVERYTHING, {"refund_losses": True}])
def test_a_loan_is_cut_to_its_cover(terms):
    sized = plant(debt_cover=2.6, **terms).metrics
    assert 2.6 <= sized["min_dscr"] < 2.6 + 1e-6
    same = plant(**terms, equity_share=1 - sized["debt_share"], equity_rate=sized["equity_rate"]).metrics
    assert same["npv"] == pytest.approx(sized["npv"])
    assert plant(debt_cover=1.1, **terms).metrics["debt_share"] == pytest.approx(0.65)


def test_a_loan_is_sized_on_the_plan_and_not_on_the_outcome():
    problem = format1_example("risk", finance({"debt_cover": 2.6}))
    found = batched(problem, ["debt_share", "min_dscr"], {"price": np.array([105.0, 70.0])})
    assert found["debt_share"][0] == found["debt_share"][1]
    assert found["min_dscr"][1] < 2 < found["min_dscr"][0]


def test_a_project_without_cash_gets_no_loan():
    result = plant(debt_cover=1.3, price=5)
    assert result.metrics["debt_share"] == 0
    assert any("No loan meets" in text for text in result.warnings)


@pytest.mark.parametrize(
    "more", [{}, {"refund_losses": True}, {"carry_losses": False}, {"construction_years": 0, "spending_profile": None}]
)
def test_the_books_balance_with_every_term(more):
    terms = EVERYTHING | more
    result = plant(**terms)
    flows, metrics = result.cashflow, result.metrics
    assert flows["year"].tolist() == list(range(1, len(flows) + 1))
    assert flows["calendar_year"][0] == 2028
    assert flows["discounted_net_revenue"].sum() == pytest.approx(metrics["npv"])
    assert (flows["project_net_revenue"] / 1.08 ** flows["year"]).sum() == pytest.approx(metrics["project_npv"])
    earned = flows["income"] - flows["total_cost"] - flows["tax"] + flows["tax_credits"]
    np.testing.assert_allclose(earned, flows["net_revenue"], atol=1e-3)
    parts = sum(metrics[f"{part}_per_mwh"] for part in ("capital", "om", "makeup", "renewal", "levies"))
    assert parts == pytest.approx(metrics["lcoe_per_mwh"])
    assert plant(**terms, price=metrics["breakeven_price_per_mwh"]).metrics["npv"] == pytest.approx(0, abs=1)


def test_each_levelised_cost_breaks_even_on_its_own_terms():
    metrics = plant(**EVERYTHING).metrics
    bare = EVERYTHING | dict.fromkeys(("grant", "investment_credit", "production_credit", "tax_rate"), 0)
    for terms in (
        bare | {"equity_share": 1, "price": metrics["lcoe_per_mwh"]},
        bare | {"equity_share": 1, "price": metrics["lcoe_nominal_per_mwh"], "price_escalation": 0},
        EVERYTHING | {"refund_losses": True, "price": metrics["lcoe_after_tax_per_mwh"], "price_escalation": 0},
    ):
        assert plant(**terms).metrics["npv"] == pytest.approx(0, abs=1)


def test_each_incentive_counts_once():
    flows = plant(equity_share=1, grant="20 MUSD", investment_credit=0.3, inflation=0).cashflow
    left = flows["capital_spent"].sum() - 20e6
    totals = flows[["grant", "equity", "tax_credits", "depreciation"]].sum()
    assert totals.tolist() == pytest.approx([20e6, left, 0.3 * left, 0.85 * left])


def test_spending_follows_its_profile():
    result = plant(spending_profile=[0.2, 0.3, 0.5], inflation=0)
    np.testing.assert_allclose(result.cashflow["capital_spent"][:4] / result.metrics["capex"], [0.2, 0.3, 0.5, 0])


def test_a_royalty_schedule_steps_and_then_holds():
    ratio = plant(royalty_schedule=[0.01, 0.01, 0.04]).cashflow["income"] / plant().cashflow["income"]
    np.testing.assert_allclose(ratio[3:], [0.99] * 2 + [0.96] * 28)


def test_own_insurance_replaces_the_built_in():
    usual, same, none = (
        geoptima.evaluate(
            format1_example("risk", {"costs.model": "components", "costs.om_variable_share": 0, **finance(terms)})
        )
        for terms in ({}, {"insurance": 0.004}, {"insurance": 0})
    )
    assert none.metrics["lcoe_per_mwh"] < same.metrics["lcoe_per_mwh"] == pytest.approx(usual.metrics["lcoe_per_mwh"])
    assert "Insurance" not in same.tables["details"]["item"].tolist()


def seeded(seed, count=200):
    draw = np.random.default_rng(seed)
    ranges = {"price": (30, 200), "discount_rate": (0, 0.2), "inflation": (0, 0.06), "tax_rate": (0, 0.5)}
    ranges |= {"equity_share": (0.05, 0.95), "loan_rate": (0, 0.12)}
    whole = {"loan_years": (1, 30), "delay_years": (0, 5), "design.plant_life": (8, 45)}
    return {path: draw.uniform(*ends, count) for path, ends in ranges.items()} | {
        path: draw.integers(*ends, count).astype(float) for path, ends in whole.items()
    }


def npvs(settings, terms):
    found = batched(format1_example("risk", finance(NEWER | settings)), ["npv"], **terms)["npv"]
    assert np.isfinite(found).all()
    return found


def test_faster_depreciation_never_lowers_npv():
    terms, line, falling = seeded(0), {}, {"depreciation": "declining_balance"}
    for settings in (
        [line | {"depreciation_years": years} for years in (30, 15, 5, 1)],
        [line, falling, falling | {"depreciation_factor": 3}],
        [{"depreciation_years": 20}, *({"depreciation": f"macrs_{years}"} for years in (15, 7, 5))],
    ):
        gains = np.diff([npvs(one, terms) for one in settings], axis=0)
        assert gains.min() > -1e-3
        assert (gains.max(axis=1) > 1e5).all()


@pytest.mark.parametrize("losses", [{}, {"carry_losses": False}, {"refund_losses": True}])
def test_a_credit_never_adds_more_than_its_face_value(losses):
    terms = seeded(1) | {"inflation": 0.0}
    usual = batched(format1_example("risk"), ["capex", "lifetime_energy", "lcoe"], **terms)
    for credit, face in (
        ({"investment_credit": 0.3}, 0.3 * usual["capex"]),
        ({"production_credit": 25, "production_credit_years": 60}, 25 * usual["lifetime_energy"]),
    ):
        gain = npvs(losses | credit, terms) - npvs(losses, terms)
        assert ((gain > 0) & (gain <= face)).all()
        np.testing.assert_array_equal(
            batched(format1_example("risk"), ["lcoe"], **terms, **credit)["lcoe"], usual["lcoe"]
        )


@pytest.mark.parametrize("settings", [EVERYTHING, EVERYTHING | {"debt_cover": 1.5}], ids=["by share", "by cover"])
def test_a_site_that_is_worse_in_one_way_is_never_preferred(settings):
    terms = seeded(2) | {"loan_rate": 0.04, "discount_rate": 0.09}
    usual = npvs(settings, terms)
    for worse in (
        {"resource.well_depth": 2600.0},
        {"resource.temperature": 209.0},
        {"resource.flow_per_well": 60.0},
        {"site.transmission": 40.0},
        {"costs.scale.om": 1.1},
        {"plant.availability": 0.85},
        {"property_tax": 0.02},
        {"grant": 0.0},
        {"price": terms["price"] * 0.98},
    ):
        roomy = {"resource.max_flow": 2000.0}
        assert (npvs(settings, terms | roomy | worse) < usual).all(), worse


def dated(tmp_path, **terms):
    (tmp_path / "forecast.csv").write_text(
        "year,price\n" + "".join(f"{2025 + at},{price}\n" for at, price in enumerate(FORECAST))
    )
    problem = {
        "price_year": 2024,
        "resource": {"temperature": 215, "max_flow": 900, "well_depth": 2000, "decline": 0.04},
        "finance": {"price_series": str(tmp_path / "forecast.csv"), "tax_rate": 0.25},
        "design": {"cycle": "double_flash", "capacity": 60, "makeup_years": 24},
    }
    return geoptima.load(problem, finance(terms))


def test_dated_prices_are_read_by_calendar_year(tmp_path):
    late = geoptima.evaluate(dated(tmp_path, delay_years=5))
    assert late.metrics["npv"] == pytest.approx(-15.9e6, abs=5e4)
    assert late.cashflow.query("energy_mwh > 0")["calendar_year"].iloc[0] == 2033
    assert geoptima.evaluate(late.problem.resolved()).metrics["npv"] == pytest.approx(late.metrics["npv"])
    delays = [0, 1, 5, 13]
    by_age = [dated(tmp_path, delay_years=delay, price_series=FORECAST[3 + delay :]) for delay in delays]
    found = batched(dated(tmp_path), ["npv"], delay_years=np.array([*delays, 14.0]))["npv"]
    np.testing.assert_allclose(found, [*(geoptima.evaluate(one).metrics["npv"] for one in by_age), np.nan])


def test_a_start_beyond_the_prices_is_refused(tmp_path):
    require_prices(dated(tmp_path), {"finance.delay_years": np.array([0, 13]), "design.plant_life": 30})
    with pytest.raises(geoptima.InputError, match="ends in 2070, but a later start runs until 2071"):
        require_prices(dated(tmp_path), {"finance.delay_years": np.array([0, 14]), "design.plant_life": 30})


def test_a_later_start_year_is_a_delay_seen_from_that_year(tmp_path):
    delayed, later = (
        geoptima.evaluate(dated(tmp_path, **terms)).metrics for terms in ({"delay_years": 2}, {"start_year": 2027})
    )
    assert later["npv"] == pytest.approx(delayed["npv"] * 1.08**2)
    assert later["lcoe_per_mwh"] == pytest.approx(delayed["lcoe_per_mwh"])


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        (
            {"price_series": {"first_year": 2025, "price": [90] * 30}},
            "covers 2025 to 2054, but the plant runs from 2028 to 2057",
        ),
        ({"price_series": {"first_year": 2030, "price": [90] * 40}}, "covers 2030 to 2069"),
        ({"spending_profile": [0.5, 0.5]}, "has 2 shares"),
        ({"spending_profile": [0.5, 0.3, 0.3]}, "add up to 110 %"),
        ({"debt_cover": 1.4, "equity_share": 1}, "there is no loan"),
        ({"debt_cover": 1.4, "price": None}, "needs an income"),
    ],
)
def test_terms_that_do_not_fit_are_refused(terms, message):
    with pytest.raises(geoptima.InputError, match=message):
        plant(**terms)


def test_no_equity_has_no_return():
    with pytest.raises(geoptima.InputError, match=r"equity_share is 0; use project_irr"):
        format1_example("plant_size", {"finance.equity_share": 0, "objective": "maximize irr"})
    dipping = {"equity_share": np.array([0.0, 0.3]), "price": 60.0}
    assert np.isnan(batched(format1_example("risk"), ["irr"], **dipping)["irr"]).tolist() == [True, False]


def test_payback_stands_when_the_total_later_turns_negative():
    result = geoptima.evaluate(
        format1_example("one_design", finance({"feed_in_price": 250, "feed_in_years": 10, "price": 30}))
    )
    assert 6 < result.metrics["payback_years"] < 7
    assert "After payback, the owners' cumulative cash flow turns negative again in year 33." in result.warnings
    assert not any("never pays" in text for text in result.warnings)


def test_a_heat_plant_is_sized_on_its_peak_year():
    ramp = {"production.series": {"heat": [1e5] + [3e5] * 24}, "design.plant_life": 25}
    old, new = (geoptima.evaluate(format1_example("heat_series", ramp, {"format": version})) for version in (1, 2))
    assert (old.metrics["capacity_mw"], new.metrics["capacity_mw"]) == pytest.approx((4.63, 13.89), abs=0.01)
    assert [any("peak_year" in text for text in one.warnings) for one in (old, new)] == [True, False]


def test_a_dated_production_series_says_where_it_is_put(tmp_path):
    table = pd.read_csv(FORMAT_1 / "heat_series.csv")
    table.assign(year=table["year"] + 2025).to_csv(tmp_path / "dated.csv", index=False)
    series = {"production.series": str(tmp_path / "dated.csv")}
    assert format1_example("heat_series", series).warnings == ()
    assert (
        "starts in 2026 and the plant in 2029"
        in format1_example("heat_series", series, {"finance.delay_years": 3}).warnings[0]
    )


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_gets_our_npv_and_irr_from_the_workbook(tmp_path):
    results = {
        "power": plant(**EVERYTHING),
        "heat": geoptima.evaluate(format1_example("heat_series", finance(NEWER), {"design.plant_life": 25})),
    }
    for name, result in results.items():  # openpyxl drops the stored values, so they must be calculated
        book = openpyxl.load_workbook(result.save(name, xlsx=True) / "tables.xlsx")
        assert sum(cell.data_type == "f" for row in book["cashflow"] for cell in row) > 6 * len(result.cashflow)
        book.save(f"{name}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "power.xlsx", "heat.xlsx"]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    for name, result in results.items():
        sheet, flows = pd.read_excel(f"out/{name}.xlsx", "cashflow", engine="openpyxl"), result.cashflow
        np.testing.assert_allclose(sheet[: len(flows)].astype(float), flows, rtol=1e-9, atol=1e-3)
        below = sheet.set_index("year")
        assert below["net_revenue"]["Total"] == pytest.approx(flows["net_revenue"].sum())
        found = below.iloc[:, 0][["Equity NPV", "Equity IRR", "Project NPV", "Project IRR"]]
        assert found.tolist() == pytest.approx(
            [result.metrics[key] for key in ("npv", "irr", "project_npv", "project_irr")]
        )
