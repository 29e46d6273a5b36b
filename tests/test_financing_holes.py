"""No design wins through its financing, and better terms never lower the owners' NPV."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import geoptima
from geoptima.finance.terms import geared_rate
from geoptima.models.evaluator import case_of, evaluate, over_lives
from support import DOUBLET, SANYAL, example, fixed

pytestmark = pytest.mark.usefixtures("without_idle_check")
LIFE = "design.plant_life"
FIELD = {
    "format": 2,
    "resource": {"temperature": 215},
    "finance": {"price": 130, "equity_share": 0.3, "tax_rate": 0.25},
    "design": {"cycle": "single_flash", "capacity": 30, "makeup_years": 20, "plant_life": 30},
}
DEAR_LOAN = {"equity_share": 0.2, "loan_rate": 0.25, "loan_years": 25, "tax_rate": 0, "overhaul_reserve": False}
SELF_PAYING = {"equity_share": 0.05, "investment_credit": 0.5, "depreciation": "macrs_5", "refund_losses": True}


def finance(terms):
    return {
        path if "." in path or path in FIELD or path == "objective" else f"finance.{path}": terms[path]
        for path in terms
    }


def field(**terms):
    return geoptima.load(FIELD, finance(terms))


def batch_of(problem, terms):
    design = problem.space.design([0] * len(problem.space.shape))
    return {path: values[0] for path, values in design.items()} | finance(terms)


def metric(problem, name, **terms):
    return evaluate(problem, batch_of(problem, terms), [name]).metrics[name]


def says(result, words):
    return any(words in text for text in result.warnings)


@pytest.mark.parametrize("version", [2, 3])
def test_npv_falls_as_the_loan_goes_from_3_to_8_percent(version):
    problem, rates = field(format=version), np.array([0.03, 0.06, 0.08])
    assert (np.diff(metric(problem, "npv", loan_rate=rates)) < -1e7).all()
    np.testing.assert_allclose(metric(problem, "equity_rate", loan_rate=rates), (0.08 - 0.7 * 0.06) / 0.3)


def test_debt_raises_the_owners_rate_at_every_discount_rate():
    rates = np.linspace(0, 0.6, 61)
    by_debt = np.array([geared_rate(rates, share) for share in (1, 0.9, 0.5, 0.2, 0)])
    np.testing.assert_array_equal(by_debt[0], rates)
    assert (by_debt[1] > rates).all()
    assert (np.diff(by_debt, axis=0) >= 0).all()
    assert (np.diff(by_debt, axis=1) >= 0).all()


def test_a_dear_loan_costs_the_owners_the_same_whenever_the_plant_closes():
    problem, lives = field(**DEAR_LOAN, equity_rate=0.08), {LIFE: np.arange(1.0, 31)}
    cost_of_loan = metric(problem, "project_npv", **lives) - metric(problem, "npv", **lives)
    assert cost_of_loan[-1] > 1e8
    np.testing.assert_allclose(cost_of_loan, cost_of_loan[-1])


def test_the_prepayment_fee_is_in_the_books_and_on_the_grid():
    problem = field(**DEAR_LOAN | {"tax_rate": 0.25, LIFE: 10})
    result, names = geoptima.evaluate(problem), ["npv", "min_dscr", "lcoe_after_tax"]
    assert says(result, "prepayment fee")
    assert result.cashflow["discounted_net_revenue"].sum() == pytest.approx(result.metrics["npv"])
    lives = np.array([1.0, 10, 24, 25, 30])
    (part,) = over_lives(problem, batch_of(problem, {}), lives, names)
    for name in names:
        np.testing.assert_allclose(part.result.metrics[name][:, 0], metric(problem, name, **{LIFE: lives}))


@pytest.mark.parametrize(
    "terms",
    [DEAR_LOAN, DEAR_LOAN | {"tax_rate": 0.25, "price": 20}, SELF_PAYING | {"grant": "150 MUSD"}],
    ids=["dear loan", "early closing", "incentives cut"],
)
def test_the_milp_agrees_with_enumeration(terms):
    problem = field(**terms, objective="maximize npv", **{LIFE: [2, 12, 30], "design.capacity": [10, 30]})
    milp, enumerated = (geoptima.optimize(problem, solver=name) for name in ("pyomo", "exhaustive"))
    assert milp.to_dict()["formulation_objective"] == pytest.approx(enumerated.objective_value, rel=1e-6)
    assert milp.design == enumerated.design
    assert (enumerated.to_dict()["design"]["plant_life_years"] == 30) == ("price" not in terms)


def test_a_loan_that_is_sized_by_its_cover_never_favours_closing_before_it_ends():
    for loan_rate in (0.03, 0.15):
        problem = field(debt_cover=1.3, loan_years=28, loan_rate=loan_rate, equity_rate=0.08, price=220, tax_rate=0)
        lives = {LIFE: np.arange(1.0, 31)}
        gain = metric(problem, "npv", **lives) - metric(problem, "project_npv", **lives)
        np.testing.assert_allclose(gain[:27], 0, atol=1)
        assert gain.min() > -1
        assert (gain[-1] > 1e7) == (loan_rate < 0.08)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"loan_years": 35}, "closes after 30 years, and the loan would run for 35"),
        ({"loan_rate": 0.25}, "would not raise their NPV"),
        ({"price": 5}, "has no cash to pay it"),
    ],
)
def test_the_answer_says_why_the_cover_leaves_no_loan(terms, reason):
    result = geoptima.evaluate(field(debt_cover=1.3, **terms))
    assert result.metrics["debt_share"] == 0
    assert says(result, reason)


def test_a_grant_leaves_a_fifth_of_the_capital_to_pay():
    result = geoptima.evaluate(field(grant="900 MUSD", investment_credit=0.3))
    totals = result.cashflow.sum()
    assert totals["grant"] == pytest.approx(0.8 * totals["capital_spent"])
    assert totals["tax_credits"] == pytest.approx(0.3 * 0.2 * totals["capital_spent"])
    assert np.isfinite(result.metrics["irr"])
    assert says(result, "The grant is cut to 80 %")
    assert not says(geoptima.evaluate(field(grant="100 MUSD", investment_credit=0.3)), " cut to ")


def test_the_best_return_is_not_that_of_a_plant_that_the_grant_pays_for():
    sizes = {"design.capacity": list(range(2, 31, 2))}
    result = geoptima.optimize(field(grant="120 MUSD", equity_share=1, objective="maximize irr", **sizes))
    assert result.metrics["capex"] > 1.15 * 120e6
    assert result.metrics["irr"] < 0.3


def test_capital_never_pays_for_itself():
    problem = field(**SELF_PAYING)
    assert np.ptp(metric(problem, "npv", grant=np.array([0, 5e7, 1e8]))) < 1
    result = geoptima.evaluate(problem)
    assert says(result, "investment tax credit are cut")
    assert result.cashflow["discounted_net_revenue"].sum() == pytest.approx(result.metrics["npv"])
    assert not says(geoptima.evaluate(field(**SELF_PAYING | {"equity_share": 0.3})), " are cut")


@pytest.mark.parametrize(("equity_share", "cell_type"), [(0.05, "n"), (0.3, "f")])
def test_the_workbook_has_no_formula_that_gives_the_project_the_owners_cut_credit(equity_share, cell_type):
    result = geoptima.evaluate(field(**SELF_PAYING | {"equity_share": equity_share}))
    sheet = openpyxl.load_workbook(result.save("run", xlsx=True) / "tables.xlsx")["cashflow"]
    assert sheet.cell(5, list(result.cashflow).index("project_net_revenue") + 1).data_type == cell_type


MODELS = {"one_design": ({}, 130), "sanyal_base": (SANYAL, 70), "heat_doublet": (DOUBLET, 45)}
SETTINGS = {
    "losses carried": {},
    "losses lost, no reserve": {"carry_losses": False, "overhaul_reserve": False, "depreciation": "macrs_5"},
    "losses refunded": {"refund_losses": True, "construction_years": 0},
    "price series": {"price": None, "price_series": [160] * 6 + [60] * 24, "equity_rate": 0.1},
    "cover": {"debt_cover": 1.3},
    "cover, losses refunded": {"debt_cover": 1.3, "refund_losses": True},
}


def seeded_terms(price, capex, count=150):
    draw = np.random.default_rng(0)

    def between(low, high, share_not_zero=1.0):
        return draw.uniform(low, high, count) * (draw.random(count) < share_not_zero)

    return {
        "price": between(0.2, 2) * price,
        "discount_rate": between(0, 0.2),
        "tax_rate": between(0, 0.45, 0.7),
        "equity_share": between(0, 0.7, 0.9),
        "loan_rate": between(0, 0.2),
        "loan_years": between(1, 35).round(),
        "grant": between(0, 1.2, 0.5) * capex,
        "investment_credit": between(0, 0.7, 0.5),
        "production_credit": between(0, 30, 0.3),
        "certificate_price": between(0, 30, 0.3),
        "feed_in_price": between(0.5, 3) * price,
        "feed_in_years": between(0, 20, 0.4).round(),
        LIFE: between(5, 30).round(),
    }


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("name", MODELS)
def test_better_terms_never_lower_npv(name, version, settings):
    design, price = MODELS[name]
    given = {"format": version, "price": price, "equity_share": 0.3} | SETTINGS[settings]
    problem = example(name, design, finance(given))
    capex = metric(problem, "capex")[0]
    terms = seeded_terms(price, capex)
    steps = dict.fromkeys(("price", "feed_in_price", "certificate_price", "production_credit"), 0.05 * price)
    steps |= {"grant": 0.05 * capex, "investment_credit": 0.05, "loan_rate": -0.01}
    if given["price"] is None:
        del terms["price"], steps["price"]
    terms["loan_rate"] += 0.01
    usual = metric(problem, "npv", **terms)
    for path, step in steps.items():
        better = terms | {path: terms[path] + step}
        gain = (metric(problem, "npv", **better) - usual) / capex
        if path == "loan_rate":  # docs/finance.md names this exception
            relief_is_cut = case_of(problem, batch_of(problem, better)).cash.terms.relief_share < 1
            gain = gain[~(relief_is_cut & (terms[LIFE] < terms["loan_years"]))]
        assert gain.min() > -1e-9, path
        assert gain.max() > 1e-3, path


def test_a_higher_price_in_any_one_year_never_lowers_npv():
    prices = np.array([160.0] * 6 + [90] * 24)
    for terms in ({}, {"debt_cover": 1.3, "loan_rate": 0.2}):
        usual, *raised = (
            metric(field(price=None, price_series=(prices + 5 * (np.arange(30) == year)).tolist(), **terms), "npv")[0]
            for year in (-1, 0, 6, 14, 29)
        )
        assert min(raised) > usual


@pytest.mark.parametrize("cover", [None, 1.3])
@pytest.mark.parametrize(
    ("name", "size"), [("one_design", "capacity"), ("sanyal_base", "capacity"), ("heat_doublet", "flow")]
)
def test_better_terms_never_lower_the_best_npv(name, size, cover):
    design, price = MODELS[name]
    given = {"price": price, "equity_share": 0.2, "tax_rate": 0.25, "loan_years": 20, "debt_cover": cover}
    free = {f"design.{size}": [20, 40, 70], LIFE: [3, 12, 20, 30], "objective": "maximize npv"}
    problem = example(name, design, finance(given), free)
    for path, values in {
        "loan_rate": [0.03, 0.08, 0.15, 0.3],
        "price": [0.2 * price, price, 2 * price],
        "grant": [0, 1e7, 2e8, 1e9],
        "investment_credit": [0, 0.3, 1],
    }.items():
        best = geoptima.sweep(problem, {f"finance.{path}": values}).points["npv"]
        gains = np.diff(best) * (-1 if path == "loan_rate" else 1)
        assert gains.min() > -1, path
        assert gains.max() > 1e4, path


def test_a_portfolio_and_a_staged_plan_say_that_the_grant_is_cut():
    problem = field(grant="900 MUSD", **{"resource.sustainable_power": 60})
    sites = pd.DataFrame({"name": ["A"], "resource.temperature": [230]})
    assert says(geoptima.portfolio(problem, sites, budget="900 MUSD"), "The grant is cut to 80 %")
    staged = example("stage_single", {"finance.grant": "900 MUSD"})
    assert says(geoptima.stage(staged), "The grant is cut to 80 %")


BORROWER = {
    "format": 3,
    "objective": "maximize npv",
    "resource": {"temperature": 215},
    "finance": {"price": 110, "equity_share": 0.1, "loan_years": 30, "tax_rate": 0.21, "investment_credit": 0.3},
    "design": {"cycle": "single_flash", "capacity": [5, 30, 80, 120], "plant_life": [3, 15, 30], "makeup_years": 20},
}
NO_EQUITY = {"finance": {"price": 140, "equity_share": 0, "loan_years": 40}}


@pytest.mark.parametrize("terms", [{}, NO_EQUITY], ids=["an early credit", "no equity"])
def test_an_npv_that_rests_on_a_loan_that_cannot_be_served_is_called_unreliable_and_a_cover_removes_it(terms):
    problem = geoptima.load(BORROWER | terms)
    assert says(geoptima.optimize(problem), "Do not rely on this NPV")
    covered = geoptima.optimize(geoptima.load(problem, {"finance.debt_cover": 1.2}))
    assert covered.design["capacity_mw"] <= 30 and not says(covered, "Do not rely")


def test_a_gain_that_later_losses_undo_is_no_return_and_no_payback():
    result = geoptima.evaluate(geoptima.load(BORROWER, {"design.capacity": 80, "design.plant_life": 30}))
    flows = result.cashflow["net_revenue"]
    assert flows.cumsum().max() > 0 > flows.sum()
    assert np.isnan(result.metrics["irr"]) and np.isinf(result.metrics["payback_years"])
    assert says(result, "In its worst year") and says(result, "later lose more")


def test_no_design_wins_on_payback_by_closing_before_its_loan_ends():
    terms = {"objective": "minimize payback", "finance.equity_share": 0.2, "finance.loan_years": 15}
    best = geoptima.optimize(geoptima.load(BORROWER, terms | {"finance.price": 150}))
    assert best.design["plant_life_years"] >= 15 and best.cashflow["net_revenue"].sum() > 0


@pytest.mark.parametrize("life", [17, 20])
def test_saving_for_an_overhaul_that_is_never_made_does_not_raise_the_cover(life):
    terms = {"finance.price": 160, "finance.equity_share": 0.3, "finance.loan_years": 20, "design.plant_life": life}
    covers = [fixed(terms | {"costs.overhaul": share}).metrics["min_dscr"] for share in (0, 0.2, 0.5)]
    assert covers == sorted(covers, reverse=True)
