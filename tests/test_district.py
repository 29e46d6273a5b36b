"""A heat network's exchanger, heat pump and boiler: against Danish designs, an hourly calculation, and its balances."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoptima
from geoptima import InputError
from geoptima.explorer.drawing import drawn
from geoptima.models.evaluator import evaluate
from geoptima.physics.heat_plant import HeatPlant, dispatch
from geoptima.report.presenter import page_of
from geoptima.studies.common.margin_of_error import cost_margin
from support import cli, detail, sets
from tools import heat

EXAMPLE = Path(__file__).parents[1] / "problems" / "district_heat.yaml"
DESIGN = {"flow": 100, "well_spacing": 1000, "injection_temperature": 35, "heat_pump": 4, "doublets": 1}


def fixed(**overrides):
    settings = {f"design.{key}": value for key, value in DESIGN.items()}
    return geoptima.load(EXAMPLE, settings | {path.replace("__", "."): value for path, value in overrides.items()})


def test_the_danish_catalogues_designs():
    # The 50 % of Lorenz and the 4 K approach were chosen with these in view, so this only guards the equations.
    assert max(abs(row.difference) for row in heat.danish_designs()) < 0.1
    assert heat.danish_design(44, 17, 11.42, 9.41).direct_mw == 0


def between(low, high):
    return st.floats(low, high)


@settings(max_examples=300)
@given(
    between(0.01, 2), between(5, 70), between(5, 60), between(20, 70), between(1, 15),
    st.one_of(st.just(0.0), between(0.1, 50)), between(40, 130), between(0.2, 0.8), between(10, 150),
)  # fmt: skip
def test_every_bin_balances_no_heat_flows_uphill_and_no_cop_beats_lorenz(
    brine_mw_k, coldest_c, spread_k, return_c, approach_k, size_mw, hottest_c, share, brine_c
):
    supply_c, load_mw = return_c + spread_k, np.geomspace(0.1, 200, 25)
    plant = HeatPlant(brine_mw_k, coldest_c, supply_c, return_c, approach_k, size_mw, hottest_c, share)
    served, slack = dispatch(plant, brine_c, load_mw), 1e-6
    direct, pumped, electricity = served.direct_mw, served.heat_pump_mw, served.electricity_mw
    assert min(direct.min(), pumped.min(), electricity.min()) >= 0
    assert (direct + pumped <= load_mw + slack).all()
    assert (pumped <= size_mw + slack).all()
    assert (served.flow_share <= 1 + slack).all()

    runs = served.from_brine_mw > slack
    drawn_mw_k = served.flow_share[runs] * brine_mw_k
    direct, pumped, electricity, load_mw = direct[runs], pumped[runs], electricity[runs], load_mw[runs]
    between_c = brine_c - direct / drawn_mw_k
    injected_c = between_c - (pumped - electricity) / drawn_mw_k
    preheated_c, heated_c = (return_c + spread_k * mw / load_mw for mw in (direct, direct + pumped))
    assert (injected_c >= coldest_c - slack).all()
    assert (between_c[direct > slack] >= return_c + approach_k - slack).all()
    assert (preheated_c[direct > slack] <= brine_c - approach_k + slack).all()
    assert (heated_c[pumped > slack] <= hottest_c + slack).all()

    # The second law, without the model's own means: the heat pump makes entropy.
    gained = load_mw / spread_k * np.log((heated_c + 273.15) / (preheated_c + 273.15))
    lost = drawn_mw_k * np.log((between_c + 273.15) / (injected_c + 273.15))
    assert (gained >= lost - 1e-12).all()


def test_the_bins_give_what_each_hour_would(tmp_path):
    hours = np.arange(8760)
    noise = np.random.default_rng(0).lognormal(0, 0.2, 8760)
    load_mw = (4 + 14 * np.maximum(np.cos(2 * np.pi * hours / 8760) + 0.5, 0)) * noise
    (tmp_path / "load.csv").write_text("hour,MW\n" + "".join(f"{at + 1},{mw}\n" for at, mw in enumerate(load_mw)))
    problem = fixed(network__demand=str(tmp_path / "load.csv"), resource__wellbore_loss=False, plant__availability=1)
    result = geoptima.evaluate(problem)
    heat_capacity = detail(result, "Specific heat")
    served = dispatch(HeatPlant(heat_capacity / 10, 35, 80, 40, 4, 4, 90, 0.5), 72, load_mw)
    first = result.cashflow[result.cashflow["energy_mwh"] > 0].iloc[0]
    assert first["energy_mwh"] == pytest.approx(load_mw.sum())
    assert first["direct_heat_mwh"] / load_mw.sum() == pytest.approx(served.direct_mw.sum() / load_mw.sum(), abs=0.005)
    assert first["heat_pump_heat_mwh"] == pytest.approx(served.heat_pump_mw.sum(), rel=0.01)
    assert result.metrics["capex_boiler"] / load_mw.max() == pytest.approx(67e3 * 1.142 * 0.924 * 1.212, rel=0.01)


def test_the_years_balance_and_the_breakdowns_sum():
    result = geoptima.evaluate(fixed(design__well_spacing=500, network__length=3, finance__insurance="0.5 %"))
    flows, metrics = result.cashflow, result.metrics
    sources = flows[["direct_heat_mwh", "heat_pump_heat_mwh", "boiler_heat_mwh"]].sum(axis=1)
    assert sources.to_numpy() == pytest.approx(flows["energy_mwh"].to_numpy())
    assert flows["boiler_heat_mwh"].iloc[-1] > 1.3 * flows["boiler_heat_mwh"].iloc[1]
    capital = ("drilling", "plant", "heat_pump", "boiler", "network", "contingency", "pumps")
    assert sum(metrics[f"capex_{name}"] for name in capital) == pytest.approx(metrics["capex"])
    parts = ("capital", "om", "electricity", "fuel", "renewal", "levies")
    assert sum(metrics[f"{name}_per_mwh"] for name in parts) == pytest.approx(metrics["lcoe_per_mwh"])
    at_cost = geoptima.evaluate(geoptima.load(result.problem, {"finance.price": metrics["lcoe_per_mwh"]}))
    assert at_cost.metrics["npv"] == pytest.approx(0, abs=1)


def test_the_saving_is_the_fuel_saved_less_the_cost_of_geothermal_heat():
    metrics = geoptima.evaluate(fixed(design__well_spacing=2000)).metrics
    expected = metrics["geothermal_share"] * (70 / 0.85 - metrics["lcoe_geothermal_per_mwh"])
    assert metrics["lcoe_saving_per_mwh"] == pytest.approx(expected)
    bought_mwh = metrics["electricity_per_mwh"] / 120 * 100_000
    assert metrics["co2_avoided_t_per_year"] == pytest.approx(
        metrics["annual_heat_mwh"] / 0.85 * 0.198 - bought_mwh * 0.21
    )


def test_a_load_that_takes_everything_cools_the_aquifer_as_a_doublet_at_fixed_hours_does():
    common = {"design__well_spacing": 500, "design__heat_pump": 0, "design__injection_temperature": 44}
    network = geoptima.evaluate(fixed(**common, network__demand="5000 GWh/year", network__base_share=1))
    plain = geoptima.evaluate(fixed(**common, network__demand=None, production__load_hours=0.95 * 8760))
    assert network.metrics["breakthrough_years"] == pytest.approx(plain.metrics["breakthrough_years"])
    assert network.metrics["annual_heat_mwh"] == pytest.approx(plain.metrics["annual_energy_mwh"], rel=0.005)


def test_the_aquifer_cools_only_by_what_is_drawn():
    small, large = (geoptima.evaluate(fixed(network__demand=f"{gwh} GWh/year")).metrics for gwh in (20, 200))
    assert small["breakthrough_years"] > 3 * large["breakthrough_years"]


def test_the_example_has_an_interior_heat_pump_and_flow_and_figures_that_say_why():
    result = geoptima.optimize(EXAMPLE)
    space = result.problem.space
    for path, key in (("design.heat_pump", "heat_pump_mw"), ("design.flow", "flow_kg_s")):
        assert space[path].values[0] < result.design[key] < space[path].values[-1]
    assert {"Why this size", "Why this heat pump", "The network's load, by source"} <= result.figures().keys()
    along = result._along_heat_pump
    assert along["lcoe_per_mwh"].min() == pytest.approx(result.metrics["lcoe_per_mwh"])
    assert along["fuel_per_mwh"].iloc[0] > 2 * result.metrics["fuel_per_mwh"]


@settings(max_examples=12)
@given(between(55, 100), between(100, 800), between(30e3, 200e3), between(60, 200))
def test_dearer_fuel_never_lowers_the_best_share(celsius, permeability, demand_mwh, electricity_price):
    site = {"resource.temperature": celsius, "resource.permeability": permeability, "network.demand": demand_mwh}
    grid = {"design.flow": [40, 70, 100], "design.well_spacing": [800, 1600], "design.heat_pump": [0, 3, 9]}
    problem = geoptima.load(EXAMPLE, site | grid | {"finance.electricity_price": electricity_price})
    designs = problem.space.batch(problem.space.indices(np.arange(problem.space.size)))
    shares = []
    for fuel_price in (20, 40, 70, 120, 200):
        found = evaluate(problem, designs | {"finance.fuel_price": fuel_price}, ["lcoe", "geothermal_share"]).metrics
        shares.append(found["geothermal_share"][np.nanargmin(found["lcoe"])])
    assert (np.diff(shares) >= -1e-9).all()


def test_brine_returns_colder_than_the_network_only_through_a_heat_pump():
    with pytest.raises(geoptima.GeoptimaError, match="without a heat pump, the brine cannot be cooled to 35 °C"):
        geoptima.evaluate(fixed(design__heat_pump=0))
    result = geoptima.evaluate(fixed(design__heat_pump=0, design__injection_temperature=40))
    assert detail(result, "Mean temperature of injection") == pytest.approx(44)


def test_nothing_is_built_where_a_boiler_alone_is_cheaper():
    text = cli("optimize", EXAMPLE, *sets({"finance.fuel_price": 20, "finance.price": 150})).stdout
    assert "A BOILER ALONE IS CHEAPER" in text
    assert "build a" not in text.lower()


def test_pareto_gives_cost_against_share():
    front = geoptima.pareto(EXAMPLE, ["minimize lcoe", "maximize geothermal_share"]).front.sort_values("lcoe_per_mwh")
    assert front["geothermal_share"].is_monotonic_increasing
    assert front["geothermal_share"].iloc[-1] == pytest.approx(0.95)


def test_a_network_alone_gets_ranges_that_follow_its_demand():
    bare = {"format": 3, "model": "heat", "resource": {"temperature": 72}, "network": {"demand": "30 GWh/year"}}
    problem = geoptima.load(bare)
    assert problem.space["design.heat_pump"].values[[0, -1]].tolist() == [0, 6]
    assert problem.space["design.injection_temperature"].values[-1] == 44
    assert geoptima.load(problem.resolved()).space.shape == problem.space.shape


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"finance__certificate_price": 20}, "also be paid for the boiler's heat"),
        ({"site__heat_demand": 20}, "already gives the load"),
        ({"network__demand": None}, "a heat pump needs a network"),
    ],
)
def test_inputs_that_do_not_fit_a_network_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        fixed(**change)


def test_a_click_on_a_heat_pumps_size_gives_the_design_that_the_figure_shows():
    result = geoptima.optimize(EXAMPLE)
    answer = drawn(result, page_of(result))
    (figure,) = (one for one in answer["figures"] if one["title"] == "Why this heat pump")
    assert figure["data"][0]["customdata"][0] == 0
    clicked = geoptima.evaluate(geoptima.load(EXAMPLE, answer["picks"][figure["picks"]][0]))
    assert clicked.design["heat_pump_mw"] == 0
    assert clicked.metrics["lcoe_per_mwh"] == pytest.approx(result._along_heat_pump["lcoe_per_mwh"][0])


def test_brine_that_is_too_cold_to_use_is_not_pumped():
    served = dispatch(HeatPlant(0.4, 35, 80, 40, 4, 4, 90, 0.5), 30, np.array([10.0]))
    assert served.flow_share == pytest.approx(0, abs=1e-9)


def test_a_tiny_network_draws_enough_flow_to_keep_the_well_warm():
    metrics = geoptima.evaluate(fixed(network__demand="1 GWh/year")).metrics
    assert metrics["geothermal_share"] > 0.9
    assert metrics["co2_avoided_t_per_year"] > 0


def test_a_grant_counts_in_the_comparison_with_a_boiler():
    without, with_grant = (geoptima.evaluate(fixed(finance__fuel_price=38, finance__grant=g)) for g in (0, 2e7))
    assert with_grant.metrics["lcoe_saving_per_mwh"] == pytest.approx(without.metrics["lcoe_saving_per_mwh"])
    assert "A boiler alone would" in " ".join(without.warnings)
    assert "A boiler alone would" not in " ".join(with_grant.warnings)


def test_a_project_without_the_boiler_sells_only_geothermal_heat():
    whole, wells = (geoptima.evaluate(fixed(plant__own_boiler=own)).metrics for own in (True, False))
    assert wells["lcoe_per_mwh"] == pytest.approx(whole["lcoe_geothermal_per_mwh"])
    assert wells["annual_energy_mwh"] == pytest.approx(whole["annual_heat_mwh"])
    for key in ("lcoe_saving_per_mwh", "lcoe_boiler_only_per_mwh", "geothermal_share", "co2_avoided_t_per_year"):
        assert wells[key] == pytest.approx(whole[key])


def test_a_portfolio_meets_its_target_with_geothermal_heat_alone():
    towns = pd.DataFrame({"name": ["A", "B", "C"], "network.demand [GWh/year]": [100, 400, 150]})
    with pytest.raises(InputError, match=r"plant\.own_boiler=false"):
        geoptima.portfolio(fixed(), towns, targets={3: 20})
    built = geoptima.portfolio(fixed(plant__own_boiler=False), towns, targets={3: 20}).tables["portfolio"]
    assert built["capacity_mw"].sum() >= 20


def test_sensitivity_allows_for_the_same_cost_error_as_evaluate():
    problem = fixed(uncertainty=None)
    margins = [
        cost_margin(study._priced) for study in (geoptima.evaluate(problem), geoptima.sensitivity(problem, samples=16))
    ]
    assert margins[0] == margins[1]


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"site__air_temperature": 22}, "full-load hours a year"),
        ({"objective": "maximize geothermal_share", "network__demand": "20 GWh/year"}, "at its ceiling"),
    ],
)
def test_an_answer_that_could_mislead_gets_a_warning(change, warning):
    assert warning in " ".join(geoptima.optimize(fixed(**change)).warnings)


def test_risk_counts_the_samples_whose_return_is_as_hot_as_the_supply():
    spread = {"distribution": "uniform", "min": 35, "max": 85}
    result = geoptima.risk(geoptima.load(fixed(), {"uncertainty.network.return_temperature": spread}), samples=100)
    assert "comes back about as hot" in " ".join(result.warnings)


def test_pyomo_names_what_is_not_linear():
    with pytest.raises(InputError, match=r"not linear: .* COP"):
        geoptima.optimize(EXAMPLE, solver="pyomo")
