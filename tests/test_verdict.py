"""The verdict, key figures and assumptions that open every answer, each against a separate calculation."""

import re

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.report.page import Table
from geoptima.report.presenter import page_of
from geoptima.studies.common.assumptions import assumptions
from geoptima.studies.common.exploration_stake import exploration_stake
from geoptima.studies.common.margin_of_error import cost_margin
from support import DOUBLET, FIXED, OWN_RISKS_ONLY, SANYAL, SMALL, every_design, example, fixed

pytestmark = pytest.mark.usefixtures("without_idle_check")
CAPITAL = ("exploration", "drilling", "gathering", "plant", "transmission", "infrastructure")
KNOWN = {"resource.field": "known"}
TWO_CYCLES = SMALL | KNOWN | {"design.cycle": ["double_flash", "orc"], "plant.cooling": "wet"}


def text_of(result):
    return " ".join(page_of(result).sentences)


def table_of(result, title):
    return next(block for block in page_of(result).blocks if isinstance(block, Table) and block.title == title)


def npv_at_cost(price, factor):
    """The NPV of the same plant with every capital cost scaled. Tuning for output keeps the plant itself the same."""
    scales = {f"costs.scale.{name}": factor for name in CAPITAL}
    return fixed({"finance.price": price, "plant.tuning": "output"} | scales).metrics["npv"]


@pytest.mark.parametrize(("price", "kind"), [(60, "loses"), (115, "marginal"), (160, "marginal"), (240, "pays")])
def test_the_verdict_is_what_holds_throughout_the_usual_cost_error(price, kind):
    result = fixed({"finance.price": price, "plant.tuning": "output"})
    cheap, dear = npv_at_cost(price, 1 / 1.5), npv_at_cost(price, 1.5)
    assert page_of(result).verdict.kind == ("pays" if dear > 0 else "loses" if cheap < 0 else "marginal") == kind
    assert ("lose" in page_of(result).verdict.title.lower()) == (result.metrics["npv"] < 0)
    at_break_even = npv_at_cost(price, cost_margin(result._priced).break_even)
    assert abs(at_break_even) < 0.003 * result.metrics["capex"]


@pytest.mark.parametrize("objective", ["minimize lcoe", "maximize npv"])
@pytest.mark.parametrize("price", [60, 95, 240])
def test_only_a_project_that_pays_is_told_to_be_built(objective, price):
    result = geoptima.optimize(example("plant_size", TWO_CYCLES, {"finance.price": price, "objective": objective}))
    assert ("Build" in text_of(result)) == (price == 240) == (result.metrics["npv"] > 0)


def test_without_a_price_the_verdict_gives_one_at_which_the_project_pays():
    verdict = page_of(fixed({"finance.price": None})).verdict
    price = float(re.search(r"above (\d+) USD/MWh", verdict.text)[1])
    assert verdict.kind == "no_price"
    assert fixed({"finance.price": price - 1}).metrics["npv"] < 0 < fixed({"finance.price": price + 1}).metrics["npv"]


def test_own_costs_narrow_the_error_and_a_broken_constraint_is_no_recommendation():
    own = {"costs.wells": "9 MEUR"}
    ours, theirs = (geoptima.evaluate(example("heat_doublet", DOUBLET, given)) for given in ({}, own))
    assert cost_margin(theirs._priced).high == pytest.approx(1.2)
    assert 1.3 < cost_margin(ours._priced).high < 1.5
    broken = fixed({"finance.price": 240, "constraints": ["capex <= 100 MUSD"]})
    assert (page_of(broken).verdict.title, "Build" in text_of(broken)) == ("Not feasible", False)


@pytest.mark.parametrize("years", [{}, {"finance.construction_years": 0}, {"finance.delay_years": 2}])
def test_the_tiles_hold_the_designs_own_figures(years):
    result = fixed(years)
    tiles = {tile.key: tile for tile in page_of(result).tiles}
    running = result.cashflow["energy_mwh"][result.cashflow["energy_mwh"] > 0]
    assert (tiles["first_year_mwh"].number, tiles["last_year_mwh"].number) == (running.iloc[0], running.iloc[-1])
    assert tiles["cycle"].text == "Double flash"
    for key in ("capacity_mw", "capex", "lcoe_per_mwh", "npv", "irr"):
        assert tiles[key].number == result.metrics[key]


def test_assumptions_state_derived_values_and_mark_what_the_user_did_not_give():
    result = fixed()
    found = {item.path: item for item in assumptions(result._priced)}
    origins = {path: item.origin for path, item in found.items()}
    assert 10 <= len(found) <= 12
    assert {
        "resource.temperature": "given",
        "site.air_temperature": "default",
        "site.wet_bulb": "derived",
        "resource.power_density": "derived",
        "costs.scale.plant": "built-in",
    }.items() <= origins.items()
    derived = {path: found[path].value for path in ("site.air_temperature", "site.wet_bulb", "resource.power_density")}
    stated = fixed(derived)
    assert stated.metrics["npv"] == pytest.approx(result.metrics["npv"], rel=1e-6)
    assert {item.origin for item in assumptions(stated._priced) if item.path in derived} == {"given"}


@pytest.mark.parametrize(
    ("name", "design", "key"), [("heat_doublet", DOUBLET, "npv"), ("sanyal_base", SANYAL, "lcoe_per_mwh")]
)
def test_an_assumptions_effect_is_that_of_giving_the_worse_value(name, design, key):
    result = geoptima.evaluate(example(name, design))
    found = assumptions(result._priced)
    sizes = [abs(item.change) for item in found]
    assert sizes == sorted(sizes, reverse=True)
    money = [item for item in found if item.path.startswith(("finance.", "costs.")) and item.change]
    assert len(money) >= 4
    for item in money:
        worse = item.worse / item.value if item.origin == "built-in" else item.worse
        changed = geoptima.evaluate(example(name, design, {item.path: worse}))
        assert changed.metrics[key] - result.metrics[key] == pytest.approx(item.change, rel=1e-6)
        assert (item.change < 0) == (key == "npv")


def test_the_range_within_one_percent_stays_within_the_winning_cycle():
    sizes = {"design.capacity": {"min": 20, "max": 70, "step": 2}, "design.plant_life": 30, "design.makeup_years": 24}
    problem = example("plant_size", sizes, {"design.cycle": ["double_flash", "orc"], "site.air_temperature": 8})
    result, designs = geoptima.optimize(problem), every_design(problem)
    near = designs[designs["lcoe_per_mwh"] <= 1.01 * result.objective_value]
    own = near[near["cycle"] == result.design["cycle"]]["capacity_mw"]
    assert (own.min(), own.max()) != (near["capacity_mw"].min(), near["capacity_mw"].max())
    assert result.flatness.set_index("decision").loc["capacity_mw", ["low", "high"]].tolist() == [own.min(), own.max()]


def test_under_an_npv_objective_margins_are_amounts_and_the_size_figure_plots_npv():
    result = geoptima.optimize(example("plant_size", TWO_CYCLES, {"objective": "maximize npv", "finance.price": 124}))
    table = table_of(result, "The best of each cycle")
    behind = result.objective_value - result.alternatives["npv"][1]
    assert table.rows[1][table.headers.index("Worse by")] == f"{behind / 1e6:.4g} MUSD"
    assert "%" not in next(text for text in page_of(result).lead if "runner-up" in text)
    figure = result.figures()["Why this size"]
    assert figure.layout.yaxis.title.text == "NPV [MUSD]"
    assert np.nanmax(np.array(figure.data[0].y, dtype=float)) == pytest.approx(result.objective_value / 1e6, rel=1e-5)


def test_a_best_compromise_that_loses_money_says_so():
    goals = ["minimize capex", "maximize annual_energy"]
    result = geoptima.pareto(example("plant_size", TWO_CYCLES, {"finance.price": 70}), goals)
    assert result._knee.metrics["npv"] < 0
    assert page_of(result).verdict.kind == "loses" and "It loses money" in page_of(result).recommendation


def test_heat_is_marked_as_heat_and_its_figures_keep_their_keys():
    result = geoptima.sweep(
        example("heat_doublet", DOUBLET, {"objective": "minimize lcoe"}), {"costs.pump": [1e5, 2e5]}
    )
    assert "heat doublet" in text_of(result) and "LCOE" not in text_of(result)
    assert page_of(result).tiles[0].detail == "of heat"
    assert result.figures()["LCOE against costs.pump"].layout.title.text == "LCOH against cost of one pump"


def test_a_screen_is_judged_at_the_best_sites_own_inputs_and_its_charts_name_the_sites():
    sites = pd.DataFrame({"Name": ["Cool", "Hot"], "resource.temperature": [200, 250], "finance.price": [300, 50]})
    result = geoptima.screen(example("plant_size", FIXED), sites)
    page, best = page_of(result), result.sites.set_index("Name").loc["Hot"]
    assert "positive at 1 of the other sites" in page.verdict.text
    assert page.verdict.kind == "loses" and "50 USD/MWh" in page.verdict.text and "Build" not in text_of(result)
    assert {tile.key: tile.number for tile in page.tiles}["npv"] == pytest.approx(best["npv"], rel=1e-9)
    assert ("Resource temperature", "250 °C", False) in page.assumptions.items
    figures = result.figures()
    assert {label.text for label in figures["Supply curve"].layout.annotations} == {"Cool", "Hot"}
    assert set(figures["Sites by temperature"].data[-1].text) == {"Cool", "Hot"}


def test_a_portfolio_is_judged_by_all_its_plants_with_their_start_years():
    sites = pd.DataFrame({"resource.temperature": [280, 240, 200], "finance.price": [200, 200, 30]})
    problem = example("portfolio", FIXED, KNOWN, {"plant.tuning": "output"})
    result = geoptima.portfolio(problem, sites, targets={4: 40, 7: 110})
    page, built = page_of(result), result.sites[result.sites["build"]]
    assert len(built) == 3 and built["start_year"].max() > 1 and built["npv"].min() < 0 < built["npv"].sum()
    assert "Build" not in page.recommendation
    overrun = 1 + int(re.search(r"capital cost is (\d+) % higher", page.verdict.text)[1]) / 100
    dearer = geoptima.load(problem, {f"costs.scale.{name}": overrun for name in CAPITAL})
    again = geoptima.portfolio(dearer, sites, targets={4: 40, 7: 110}).sites
    assert again["start_year"].tolist() == result.sites["start_year"].tolist()
    assert abs(again["npv"].sum()) < 0.01 * built["capex"].sum()


def test_a_gain_that_comes_from_the_financing_alone_does_not_pay():
    terms = {"price": 110, "equity_share": 0.2, "investment_credit": 0.5, "refund_losses": True, "loan_years": 20}
    terms = {f"finance.{name}": value for name, value in (terms | {"depreciation": "macrs_5"}).items()}
    result = geoptima.evaluate(example("one_design", terms, {"design.capacity": 40, "design.makeup_years": 10}))
    assert cost_margin(result._priced).break_even > 1.5 and result.metrics["project_npv"] < 0 < result.metrics["npv"]
    assert page_of(result).verdict.kind == "marginal" and "Do not rely" in page_of(result).verdict.text


def test_with_a_loan_sized_by_its_cover_the_break_even_price_holds_in_a_new_run():
    loan = {"finance.equity_share": 0.2, "finance.debt_cover": 1.3}
    verdict = page_of(geoptima.evaluate(example("one_design", loan, {"finance.price": 255}))).verdict
    price = int(re.search(r"price below (\d+) USD/MWh", verdict.text)[1])
    below, above = (geoptima.evaluate(example("one_design", loan, {"finance.price": price + step})) for step in (-2, 2))
    assert below.metrics["npv"] < 0 < above.metrics["npv"] and verdict.kind == "marginal"


@pytest.mark.parametrize(("success", "kind"), [(0.6, "pays"), (0.05, "marginal")])
def test_an_unexplored_field_pays_only_if_its_gain_outweighs_a_failed_exploration(success, kind):
    settings = {"finance.price": 240, "resource.exploration_success": success, "costs.model_error": False}
    result = geoptima.optimize(example("plant_size", FIXED, settings))
    page, sampled = page_of(result), geoptima.risk(result.problem, samples=2000).statistics.set_index("metric")
    assert page.verdict.kind == kind and page.verdict.title.endswith("if exploration succeeds")
    assert page.recommendation.startswith("Explore first") == (kind == "pays")
    expected = exploration_stake(result._priced).expected_npv
    assert expected == pytest.approx(sampled.loc["npv", "mean"], abs=3 * sampled.loc["npv", "mean_error"])


def test_a_sweep_of_the_price_is_judged_where_the_price_is_best():
    result = geoptima.sweep(example("plant_size", FIXED, KNOWN), {"finance.price": [50, 300, 100]})
    assert page_of(result).verdict.kind == "pays" and "300 USD/MWh" in page_of(result).recommendation


@pytest.mark.parametrize(("price", "kind"), [(20, "loses"), (72, "marginal"), (120, "pays")])
def test_risk_is_judged_by_the_chance_of_a_loss(price, kind):
    spread = {"uncertainty.resource.temperature": {"distribution": "uniform", "min": 65, "max": 85}}
    result = geoptima.risk(
        example("heat_doublet", DOUBLET, spread, OWN_RISKS_ONLY, {"finance.price": price}), samples=200
    )
    low, high = {"pays": (0, 1 / 6), "marginal": (1 / 6, 1 / 2), "loses": (5 / 6, 1)}[kind]
    assert page_of(result).verdict.kind == kind and low <= result.chance_of_loss <= high


def test_risk_does_not_say_pays_where_an_error_that_it_leaves_out_could_undo_that():
    spread = {"uncertainty.resource.temperature": {"distribution": "uniform", "min": 74, "max": 76}}
    result = geoptima.risk(example("heat_doublet", DOUBLET, spread, OWN_RISKS_ONLY, {"finance.price": 73}), samples=100)
    assert (result.chance_of_loss, page_of(result).verdict.kind) == (0, "marginal")
