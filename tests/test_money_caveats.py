"""Terms under which a figure would mislead, and what is said or held there."""

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.report.presenter import page_of
from support import example


def design(**terms):
    return example("one_design", {f"finance.{name}": value for name, value in terms.items()})


@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ({"loan_years": 60}, "The loan outlasts the plant"),
        ({"loan_years": 30, "debt_cover": 1.3}, "the cost of closing lowers"),
        ({"price": 110, "equity_share": 0.2}, "the owners pay the rest"),
    ],
)
def test_a_loan_that_no_lender_would_give_is_pointed_out(terms, said):
    assert any(said in text for text in geoptima.evaluate(design(**terms)).warnings)
    assert not any(said in text for text in geoptima.evaluate(design()).warnings)


def test_a_loan_that_turns_out_dearer_lowers_npv():
    found = geoptima.sensitivity(design(), metric="npv", inputs=["finance.loan_rate"], samples=16).sensitivity.iloc[0]
    assert found["low"] < found["high"]
    assert found["at_low"] > found["at_high"]


@pytest.mark.parametrize("own_rate", [None, 0.12])
def test_npv_falls_along_a_sweep_of_loans(own_rate):
    result = geoptima.sweep(design(equity_rate=own_rate), {"finance.loan_rate": [0.04, 0.08]})
    assert result.points["npv"][0] > result.points["npv"][1]


def test_a_late_start_names_the_money_of_its_npv():
    assert "(in money of 2039)" in geoptima.evaluate(design(start_year=2040))._repr_html_()


def test_a_portfolio_spends_by_the_profile_and_says_who_gets_the_grant():
    problem = design(construction_years=3, spending_profile=[0.8, 0.1, 0.1], grant="10 MUSD")
    result = geoptima.portfolio(
        problem, pd.DataFrame({"name": ["A"], "resource.temperature": [170]}), budget="900 MUSD"
    )
    spent = result.years["spending"] / result.sites["capex"].sum()
    assert spent.tolist() == pytest.approx([0.8, 0.1, 0.1, 0])
    assert any("Every plant gets the grant" in text for text in result.warnings)


def test_a_switching_value_beyond_the_plants_range_says_so():
    problem = example("what_matters", {"design.cycle": "orc", "design.capacity": 35, "design.makeup_years": 24})
    table = geoptima.sensitivity(problem, metric="npv", inputs=["resource.temperature"], samples=16).switching
    assert table.loc[table["value"] > table["base"], "event"].str.contains("; but there").tolist() == [True]


def test_the_headline_names_its_constraints_and_the_size_of_a_tie():
    wanted = {"objective": "maximize npv", "design.plant_life": 30, "constraints": ["capex <= 300 MUSD"]}
    result = geoptima.optimize(example("plant_size", wanted))
    text = " ".join(page_of(result).lead)
    assert "among those with capital cost of at most 300 MUSD." in text
    assert f"apart within about {0.05 * result.metrics['lifetime_cost'] / 1e6:.0f} MUSD" in text


def test_the_bars_of_the_cash_flow_add_up_to_it():
    result = geoptima.evaluate(design(production_credit=10, grant="5 MUSD", insurance=0.005))
    bars = {bar.name: np.array(bar.y) for bar in result.figures()["The owners' cash flow"].data if bar.type == "bar"}
    assert sum(bars.values()) == pytest.approx(result.cashflow["net_revenue"] / 1e6, abs=1e-3)
    assert bars["New wells, overhauls, closing"].min() < bars["Running costs"].min()
