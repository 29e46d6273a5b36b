"""A power plant that also sells heat: its balances, its money, and the studies that must count it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoptima
from geoptima.models.evaluator import case_of, evaluate, over_lives
from geoptima.physics import silica
from geoptima.physics.cogeneration import HeatSources, reachable_share, supply_heat
from geoptima.physics.heat_load import BIN_HOURS
from geoptima.report.formulas import live_cashflow
from support import detail, example, site
from test_pyomo import check as milp_equals_exhaustive

pytestmark = pytest.mark.usefixtures("without_idle_check")

ONE = {"design.capacity": 6, "design.makeup_years": 20}
MARKET = {"finance.feed_in_price": None, "finance.feed_in_years": 0, "finance.price": 200}
LOAN = {"finance.equity_share": 0.4, "finance.tax_rate": 0.25, "finance.royalty": 0.04}
NETWORK = {"network.demand": 4e5, "finance.heat_price": 30, "finance.price": 120, "site.seasonal_swing": 10}
FEW = {"design.capacity": [3, 6], "design.makeup_years": [0, 10], "design.plant_life": [12, 16]}
EGS = {"resource.type": "egs", "resource.temperature": None, "resource.gradient": 60, "resource.well_depth": 3200}
PLANTS = {
    "orc": (150, {"design.capacity": 6}),
    "single_flash": (250, {"resource.salinity": 60}),
    "dry_steam": (240, {"resource.type": "vapour", "resource.sustainable_power": 15}),
    "back_pressure": (230, {"resource.enthalpy": 1400, "design.capacity": 5}),
}


def munich(*overrides):
    return example("cogeneration", ONE, *overrides)


def design_of(problem):
    return problem.space.design([0] * len(problem.space.shape))


def case(problem):
    return case_of(problem, design_of(problem))


def priced(problem, name, batch=None, actual=None):
    return evaluate(problem, design_of(problem) | (batch or {}), [name], actual).metrics[name]


@pytest.mark.parametrize(
    ("load_mw", "spent_mw", "bypass_mw", "share"),
    [
        (8, 4, 4, 4 / 28),  # spent brine preheats half way, and the rest needs fluid above 64 °C
        (24, 4.8, 19.2, 0.4),  # 0.6 × 8 + 0.4 × 48 = 24
        (60, 3.2, 28.8, 0.6),  # the bypass is at its limit
    ],
)
def test_the_supply_by_hand(load_mw, spent_mw, bypass_mw, share):
    """100 kg/s at 4 kJ/kg/K leave the plant at 64 °C, for a network of 80/40 °C with an approach of 4 K."""
    wellhead_c = 134 if load_mw == 8 else 164
    hot_mw = 0.4 * (wellhead_c - 64)
    sources = HeatSources(0.4 * (64 - 44), hot_mw + 8, hot_mw, reachable_share(64, 80, 40, 4), 1.0, 0.6)
    supply = supply_heat(sources, load_mw, np.inf)
    assert (supply.spent_mw, supply.bypass_mw, supply.bypass_share) == pytest.approx((spent_mw, bypass_mw, share))


@given(*(st.floats(*span) for span in ((60, 200), (0.1, 1), (20, 70), (5, 70), (0, 120), (0, 120), (0, 1), (0, 90))))
def test_no_heat_flows_uphill_and_no_more_flow_is_bypassed_than_needed(
    hot_c, outlet, return_c, rise_k, spent_floor_c, extra_k, most, load_mw
):
    """At every temperature, the water takes no more heat above it than the two streams give 4 K higher."""
    spent_c, supply_c = hot_c * outlet, return_c + rise_k
    spent_floor_c = max(spent_floor_c, return_c + 4)
    bypass_floor_c = max(spent_floor_c - extra_k, return_c + 4)
    levels_c = np.append(np.linspace(return_c, 200, 300), max(spent_c - 4, return_c))

    def given_mw(share, above_c):
        spent = np.maximum(spent_c - np.maximum(above_c, spent_floor_c), 0)
        return 0.4 * ((1 - share) * spent + share * np.maximum(hot_c - np.maximum(above_c, bypass_floor_c), 0))

    def is_possible(share, heat_mw):
        taken_mw = heat_mw - load_mw * (levels_c - return_c) / rise_k
        return np.all(taken_mw <= given_mw(share, levels_c + 4) + 1e-7)

    reaches = (reachable_share(brine_c, supply_c, return_c, 4) for brine_c in (spent_c, hot_c))
    sources = HeatSources(given_mw(0, 0), given_mw(1, 0), given_mw(1, spent_c), *reaches, most)
    supply = supply_heat(sources, load_mw, np.inf)
    heat_mw = supply.spent_mw + supply.bypass_mw
    assert min(supply.spent_mw, supply.bypass_mw) >= 0 and heat_mw <= load_mw + 1e-9 and supply.bypass_share <= most
    assert is_possible(supply.bypass_share, heat_mw)
    assert supply.bypass_share < 0.01 or not is_possible(supply.bypass_share - 0.01, heat_mw + 1e-6)


@pytest.mark.parametrize("cycle", PLANTS)
@settings(max_examples=settings().max_examples // 3)
@given(st.floats(4, 6.5), st.floats(25, 75), st.floats(10, 70), st.floats(0.05, 1))
def test_no_joule_is_sold_twice_in_any_bin(cycle, digits, return_c, rise_k, min_output):
    celsius, overrides = PLANTS[cycle]
    problem = site(celsius, cycle, NETWORK | overrides)
    network = {"demand": 10**digits, "return_temperature": return_c, "supply_temperature": return_c + rise_k}
    batch = {f"network.{key}": value for key, value in network.items()} | {"plant.min_output": min_output}
    built = case_of(problem, design_of(problem) | batch)
    project, heat, years = built.project, built.project.heat, built.years
    field, supply, water = project.site, heat.at_start, project.site.water
    dissolved = silica.load(water, celsius, field.excess_enthalpy(celsius), None, 1.0)
    coldest_c = max(return_c + 4, silica.saturation_temperature(dissolved))
    per_kj_kg = project.plant.flow_kg_s / 1000
    offered_mw = per_kj_kg * field.water_share * (field.enthalpy(celsius) - water.h_liquid(coldest_c))
    per_kg = project.plant.candidate.per_kg
    to_turbine_mw = per_kj_kg * (per_kg.heat_in if cycle == "orc" else per_kg.steam * 2000)
    assert np.all(supply.bypass_mw <= supply.bypass_share * offered_mw + 1e-6)
    assert np.all(supply.spent_mw <= (1 - supply.bypass_share) * np.maximum(offered_mw - to_turbine_mw, 0) + 1e-6)
    assert np.all(years.full_energy >= min_output * (years.full_energy + years.full_bypass_loss) - 1e-6)
    assert np.all(years.heat <= 0.9 * network["demand"] * (1 + 1e-9))
    load_mw, by_source = built.heat_by_source()
    assert list(by_source) == ["Spent brine", "Bypassed flow", "Other sources"]
    assert sum(by_source.values()) == pytest.approx(load_mw)
    assert (load_mw - by_source["Other sources"]) @ BIN_HOURS == pytest.approx(years.heat[0, 0], abs=1e-3)


def test_a_flat_load_on_dry_steam_by_hand():
    flat = {"resource.type": "vapour", "resource.finite": False, "resource.decline": 0, "site.seasonal_swing": 0}
    plain = site(240, "dry_steam", flat | {"finance.price": 120, "network.base_share": 1, "network.length": 2})
    alone = geoptima.evaluate(plain).metrics
    result = geoptima.evaluate(geoptima.load(plain, {"network.demand": 20 * 8760, "finance.heat_price": 30}))
    share = 20_000 / (2803.0 - 184.3) / alone["flow_kg_s"]  # steam of 240 °C, condensed and cooled to 44 °C
    lost_mw = share * alone["flow_kg_s"] * alone["net_kj_per_kg"] / 1000
    assert result.metrics["annual_heat_mwh"] == pytest.approx(20 * 8760 * 0.9)
    lost_mwh = alone["annual_energy_mwh"] - result.metrics["annual_energy_mwh"]
    assert lost_mwh == pytest.approx(lost_mw * 8760 * 0.9, rel=2e-3)
    exchangers, pipes = detail(result, "Heat exchangers"), 2000 * 1200
    assert exchangers == pytest.approx(20_000 * 300 * 1.082 * 292.655 / 313.689, rel=1e-3)  # CPI-U, 2024 to 2022
    added = result.metrics["capex"] - alone["capex"]
    assert added == pytest.approx((exchangers + pipes) * 1.135)
    upkeep = 0.018 * exchangers + 0.01 * pipes + 0.004 * added
    flows, before = result.cashflow, geoptima.evaluate(plain).cashflow
    assert (flows["om_cost"] - before["om_cost"])[3] == pytest.approx(upkeep * 1.02**4)
    assert flows["heat_income"][3] == pytest.approx(20 * 8760 * 0.9 * 30 * 1.02**4)
    assert list(flows) == [*before, "bypass_loss_mwh", "heat_mwh", "heat_income", "electricity_income"]


def test_the_breakdowns_and_the_workbook_add_up():
    result = geoptima.evaluate(munich(LOAN))
    metrics, flows, details = result.metrics, result.cashflow, result.tables["details"]
    parts = [key for key in metrics if key.startswith("capex_") and key not in ("capex_per_kw", "capex_with_interest")]
    assert sum(metrics[key] for key in parts) == pytest.approx(metrics["capex"])
    assert details.query("group == 'Network cost'")["value"].sum() == pytest.approx(metrics["capex_network"])
    items = ("capital", "om", "makeup", "renewal", "levies")
    assert sum(metrics[f"{item}_per_mwh"] for item in items) == pytest.approx(metrics["lcoe_per_mwh"])
    assert flows["discounted_net_revenue"].sum() == pytest.approx(metrics["npv"])
    assert flows["income"].tolist() == pytest.approx((flows["heat_income"] + flows["electricity_income"]).tolist())
    assert live_cashflow(flows, metrics, 0.06)["income"][5].text.count("+") == 1


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("lcoe_net_of_heat", {"finance.royalty": 0.05}),
        ("breakeven_price", LOAN),
        ("lcoe_after_tax", LOAN | {"finance.refund_losses": True, "finance.price_escalation": 0}),
    ],
)
def test_npv_is_zero_at_each_price_that_is_net_of_heat(name, terms):
    problem = munich(MARKET, terms)
    assert priced(problem, "npv", {"finance.price": priced(problem, name)}) == pytest.approx(0, abs=1)


def test_the_network_is_served_at_any_price_and_a_loss_is_named():
    prices = {"finance.heat_price": np.array([0.0, 10, 40, 200])}
    for name in ("annual_heat", "annual_energy", "lcoe"):
        assert np.ptp(priced(munich(), name, prices)) == 0
    for price, loses in ((10, True), (60, False)):
        bypassing = munich(MARKET, {"finance.heat_price": price})
        assert any("sells for less" in note for note in case(bypassing).notes()) == loses
        without = geoptima.load(bypassing, {"plant.min_output": 1})
        assert (priced(without, "npv") > priced(bypassing, "npv")) == loses
        assert not case(without).years.bypass_loss.any()
    assert any("Heat sales alone" in note for note in case(munich({"finance.heat_price": 300})).notes())


def test_an_objective_that_ignores_heat_is_named():
    for objective, is_named in (("minimize lcoe", True), ("minimize lcoe_net_of_heat", False)):
        assert any("no credit" in note for note in case(munich(FEW, {"objective": objective})).notes()) == is_named


def test_a_dearer_heat_price_never_lowers_the_best_npv_and_sweep_finds_it():
    problem, prices = munich(LOAN, FEW), [0, 20, 60, 150]
    best = [geoptima.optimize(geoptima.load(problem, {"finance.heat_price": price})) for price in prices[::3]]
    swept = geoptima.sweep(problem, {"finance.heat_price": prices}).points["npv"]
    assert swept.is_monotonic_increasing
    assert swept[::3].tolist() == pytest.approx([result.objective_value for result in best])


def test_limits_on_the_brine_and_on_the_exchangers_hold():
    warm = case(munich({"resource.min_injection_temperature": 75}))
    assert warm.injection_temperature >= 75 - 1e-6
    assert case(munich({"plant.max_heat": 5})).years.heat.max() <= 5 * 8760 * 0.9 + 1e-6
    hot = case(munich({"network.supply_temperature": 150}))
    assert hot.geothermal_share < 0.9 * 0.96 and any("only to 146 °C" in note for note in hot.notes())


def test_exchangers_keep_their_planned_size_when_the_demand_turns_out_higher():
    problem, demands = munich(), {"network.demand": np.array([8e4, 4e5])}
    assert priced(problem, "capex", actual=demands) == pytest.approx(priced(problem, "capex")[0])
    as_planned, more = priced(problem, "annual_heat", actual=demands)
    assert as_planned == pytest.approx(priced(problem, "annual_heat")[0])
    assert as_planned < more <= case(problem).project.heat.capacity_mw * 8760 * 0.9 * (1 + 1e-9)


def test_heat_fades_with_the_resource_and_with_the_wells():
    large = {"network.demand": 2e6, "resource.decline": 0}
    assert np.all(np.diff(case(munich(large, {"resource.drawdown": 0.5})).years.heat[:, 0]) < 0)
    years = case(munich({"resource.decline": 0.1, "design.makeup_years": 0})).years
    assert years.heat[-1, 0] == pytest.approx(0.9 * 8e4 * years.load[-1, 0]) and years.load[-1, 0] < 0.5
    dead = case(munich({"resource.drawdown": 3, "resource.finite": False})).years
    assert dead.energy[-1, 0] == dead.heat[-1, 0] == 0


def test_heat_that_is_sold_cools_an_egs_faster():
    plain = site(200, "orc", EGS | {"site.seasonal_swing": 10})
    alone, both = case(plain), case(geoptima.load(plain, NETWORK | {"network.demand": 1e6}))
    assert both.injection_temperature < alone.injection_temperature - 3
    assert both.least_temperature < alone.least_temperature


def test_shared_lives_give_each_life_its_own_answer():
    problem, lives = munich(LOAN), np.array([10.0, 21, 30])
    names = ["npv", "lcoe_net_of_heat", "lcoe_after_tax", "annual_heat", "geothermal_share", "min_dscr"]
    (part,) = over_lives(problem, design_of(problem), lives, names)
    for name in names:
        assert part.result.metrics[name][:, 0] == pytest.approx(priced(problem, name, {"design.plant_life": lives}))


@pytest.mark.parametrize(
    "overrides",
    [
        {"constraints": ["geothermal_share >= 89 %"]},
        {"objective": "minimize lcoe_net_of_heat", "finance.heat_price": 300},
        {"objective": "minimize lcoe_after_tax", "constraints": ["annual_heat >= 5e4"]},
    ],
)
def test_the_milp_equals_exhaustive(overrides):
    milp_equals_exhaustive(munich(LOAN, FEW, {"finance.loan_years": 10, "resource.decline": 0.08}, overrides))


def test_a_portfolio_for_a_target_counts_the_heat():
    sites = pd.DataFrame({"name": ["Village", "Town"], "network.demand": [1e3, 8e4]})
    result = geoptima.portfolio(munich(), sites, targets={4: "3 MW"})
    (built,) = result.sites.query("build").to_dict("records")
    flows = geoptima.evaluate(munich()).cashflow
    heat_value = (flows["heat_income"] / 1.06 ** flows["year"]).sum()
    assert built["name"] == "Town"
    assert result.objective_value - result.shortfall_charge == pytest.approx(built["lifetime_cost"] - heat_value)


def test_what_cannot_count_the_heat_is_refused():
    for missing in ("finance.heat_price", "network.demand"):
        with pytest.raises(geoptima.InputError, match=f"add {missing}"):
            munich({missing: None})
    with pytest.raises(geoptima.InputError, match="same network"):
        geoptima.stage(munich())
    with pytest.raises(geoptima.InputError, match="geothermal_share"):
        geoptima.optimize(munich(FEW, {"objective": "maximize geothermal_share"}), solver="pyomo")
