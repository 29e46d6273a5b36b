"""A doublet from its aquifer's properties: against TNO's ThermoGIS, and under uncertainty."""

import pytest

import geoptima
from geoptima import InputError
from geoptima.models.heat.prices import built_in_prices
from tools import heat

AQUIFER = {"format": 3, "model": "heat", "resource": {"temperature": 80, "well_depth": 2200, "permeability": "300 mD"}}
FIXED = {"design.flow": 60, "design.well_spacing": 1400}


def priced(**overrides):
    settings = FIXED | {path.replace("__", "."): value for path, value in overrides.items()}
    return geoptima.evaluate(geoptima.load(AQUIFER, settings))


def test_thermogis_runs_give_the_same_heat_and_pump_pressure(without_idle_check):
    runs = heat.thermogis_runs()
    assert [len(rows) for rows in runs.values()] == [21, 21, 21]
    assert max(abs(row.difference) for row in runs["heat, MW"]) < 0.02
    assert max(abs(row.difference) for row in runs["pump pressure, bar"]) < 0.08
    assert max(abs(row.ours - row.source) for row in runs["wellhead, °C"]) < 0.2


def test_thermogis_reference_doublet_has_the_same_levelised_cost():
    *physical, cost, _ = heat.reference_doublet()
    assert max(abs(row.difference) for row in physical) < 0.02
    assert abs(cost.difference) < 0.03


def test_an_aquifer_alone_gives_a_cost_of_heat():
    result = geoptima.optimize(AQUIFER)
    assert result.status == "optimal"
    assert 25 < result.metrics["lcoe_per_mwh"] < 70
    assert result.design["injection_temperature_c"] == 35
    assert "heat_pump_mw" not in result.design


def test_giving_our_own_prices_changes_nothing():
    problem = geoptima.load(AQUIFER, FIXED | {"network.demand": "50 GWh/year", "design.heat_pump": 2})
    problem = geoptima.load(problem, {"design.injection_temperature": 30})
    given = built_in_prices(problem)
    assert len(given) == 8
    own = geoptima.evaluate(geoptima.load(problem, given)).metrics["lcoe_per_mwh"]
    assert own == pytest.approx(geoptima.evaluate(problem).metrics["lcoe_per_mwh"], rel=1e-12)


def test_the_ways_to_give_an_aquifer_agree():
    whole = priced(resource__thickness=50).metrics
    layered = priced(resource__thickness=100, resource__net_to_gross="50 %").metrics
    by_product = priced(resource__thickness=50, resource__permeability=None, resource__transmissivity="15 D*m").metrics
    for key in ("pump_pressure_bar", "breakthrough_years", "lcoe_per_mwh"):
        assert layered[key] == pytest.approx(whole[key]) == by_product[key]
    assert priced(resource__skin=-2).metrics["pump_pressure_bar"] < priced().metrics["pump_pressure_bar"]


def test_a_shallow_aquifer_cannot_take_the_pressure_of_a_deep_one():
    with pytest.raises(geoptima.GeoptimaError, match="rock breaks at 12 bar"):
        priced(resource__well_depth=300, resource__temperature=60, design__flow=45)


def test_risk_gives_the_heat_at_p90_p50_and_p10_and_the_cost_of_a_failed_well():
    spread = {"uncertainty": {"resource.permeability": {"p90": 150, "p50": 300, "p10": 600}}}
    result = geoptima.risk(geoptima.load(AQUIFER | spread, FIXED), samples=4000)
    wells = result.if_proven.set_index("metric").loc["heat_potential_mw"]
    assert wells["p50"] == pytest.approx(result.metrics["capacity_mw"], rel=0.03)
    for percentile, permeability in (("p10", 150), ("p90", 600)):
        # At this permeability, the flow that gives that heat needs the design's pressure.
        flow = 60 * wells[percentile] / result.metrics["capacity_mw"]
        there = priced(resource__permeability=permeability, design__flow=flow).metrics
        assert there["pump_pressure_bar"] == pytest.approx(result.metrics["pump_pressure_bar"], rel=0.08)
    dry = result.samples[result.samples["dry"]]
    assert len(dry) / 4000 == pytest.approx(0.1, abs=0.02)
    one_well = result.metrics["capex_drilling"] / 2 * 1.15
    assert (dry["capex"] / dry["cost_error"]).to_numpy() == pytest.approx(one_well)


def test_like_doublets_multiply_the_project():
    one, three = (priced(design__doublets=count, finance__price=60).metrics for count in (1, 3))
    for key in ("capacity_mw", "capex", "npv", "pump_power_mw", "annual_om"):
        assert three[key] == pytest.approx(3 * one[key])


def test_built_in_prices_need_an_exchange_rate():
    with pytest.raises(InputError, match="add exchange_rate"):
        geoptima.load(AQUIFER, {"currency": "EUR", "costs.wells": 1e7})
