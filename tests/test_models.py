import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import geoptima
from geoptima.costs import equipment
from geoptima.models.evaluator import evaluate
from geoptima.models.power.capital import CATEGORIES
from geoptima.physics import doublet
from support import DOUBLET, FIXED, SANYAL, format1_example, format1_fixed


@given(st.floats(5, 110), st.integers(0, 40), st.integers(5, 40), st.floats(0, 0.2), st.none() | st.integers(0, 3))
def test_the_well_field_against_a_plain_loop(capacity, makeup, life, decline, limit):
    design = {"design.capacity": capacity, "design.makeup_years": makeup, "design.plant_life": life}
    result = format1_fixed(design | {"resource.decline": decline, "site.max_wells_per_year": limit})
    flow = result.design["flow_kg_s"]
    decline *= flow / 500 * math.log(flow) / math.log(500)
    wells = max(math.ceil(flow / 80) + 1, math.ceil(1.1 * flow / 80))
    assert (result.metrics["initial_wells"], result.metrics["injection_wells"]) == (wells, math.ceil(0.75 * flow / 80))
    for year, row in enumerate(result.cashflow[3:].itertuples(), start=1):
        each, drilled = 80 / (1 + decline * (year - 0.5)), 0
        while year <= makeup and (wells + drilled) * each < 1.1 * flow and drilled != limit:
            drilled += 1
        wells += drilled
        assert row.makeup_wells == drilled
        assert row.energy_mwh == pytest.approx(capacity * 8760 * 0.9 * min(1, wells * each / (1.1 * flow)))


def test_every_well_is_paid_for_once():
    result = format1_fixed({"costs.well_cost": "5 MUSD", "finance.inflation": 0})
    paid = result.metrics["capex_drilling"] + result.cashflow["makeup_cost"].sum()
    assert paid == pytest.approx(5e6 * result.metrics["wells_drilled"])
    assert format1_fixed({"costs.om": 28, "costs.om_includes_makeup": True}).metrics["makeup_per_mwh"] == 0


def test_the_rule_written_as_a_schedule_is_the_same_design():
    rule = format1_fixed()
    schedule = rule.cashflow["makeup_wells"][3:].astype(int).tolist()
    assert format1_fixed({"design.makeup_years": "schedule", "design.schedule": schedule}).metrics == pytest.approx(
        rule.metrics
    )


def test_long_lives_pay_for_overhauls_and_all_pay_for_closing():
    short, long = (format1_fixed({"design.plant_life": life}).cashflow for life in (20, 41))
    assert (short["overhaul_cost"] > 0).sum() == 0
    assert (long["overhaul_cost"] > 0).sum() == 2
    assert short["decommissioning_cost"].iloc[-1] > 0


@pytest.mark.parametrize("model", ["equipment", "statistical", "scale_curve"])
@pytest.mark.parametrize("drilling", ["per_well", "statistical"])
def test_capital_breakdowns_sum_to_their_totals(model, drilling):
    result = format1_fixed({"costs.model": model, "costs.drilling": drilling, "design.cycle": "single_flash"})
    assert sum(result.metrics[f"capex_{name}"] for name in CATEGORIES) == pytest.approx(result.metrics["capex"])
    groups = result.tables["details"].groupby("group")["value"].sum()
    assert groups["Power balance"] == pytest.approx(50)
    if model == "equipment":
        assert groups["Plant cost"] == pytest.approx(result.metrics["capex_plant"])


@pytest.mark.parametrize("name", ["exploration", "drilling", "gathering", "plant", "transmission"])
def test_each_category_can_be_scaled_or_replaced(name):
    key = f"capex_{name}"
    assert format1_fixed({f"costs.scale.{name}": 1.5}).metrics[key] == pytest.approx(1.5 * format1_fixed().metrics[key])
    assert format1_fixed({f"costs.replace.{name}": 0}).metrics[key] == 0


def test_size_by_flow_is_size_by_capacity():
    by_capacity = format1_fixed()
    assert format1_fixed({"design.flow": by_capacity.design["flow_kg_s"]}).metrics == pytest.approx(by_capacity.metrics)


def test_escalation_and_currency(tmp_path):
    base = format1_fixed().metrics["capex"]
    assert format1_fixed({"price_year": 2010}).metrics["capex"] == pytest.approx(base * 218.056 / 313.689)
    euros = {"currency": "EUR", "exchange_rate": 0.9, "finance.price": "90 EUR/MWh"}
    assert format1_fixed(euros).metrics["capex"] == pytest.approx(0.9 * base)
    later = format1_fixed({"price_year": 2028, "costs.escalation": "4 %"})
    assert later.metrics["capex"] == pytest.approx(base * 321.943 / 313.689 * 1.04**3)
    assert any("ends in 2025" in text and "4 %" in text for text in later.warnings)
    (tmp_path / "index.csv").write_text("Year,Index\n2024,100\n2025,110\n2026,130\n")
    own = format1_fixed({"price_year": 2026, "costs.price_index": str(tmp_path / "index.csv")})
    assert (own.metrics["capex"], own.warnings) == (pytest.approx(1.3 * base), format1_fixed().warnings)


def test_a_users_own_cost_basis(tmp_path):
    (tmp_path / "basis.yaml").write_text("year: 2020\nsource: our quotes\nmultipliers:\n  drilling: 2\n")
    own, published = (
        format1_fixed({"costs.basis": basis}).metrics for basis in (str(tmp_path / "basis.yaml"), "published")
    )
    assert own["capex"] == pytest.approx(published["capex"] + published["capex_drilling"])


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"resource.temperature": 150}, "below the flash range"),
        ({"design.cycle": "orc"}, "above the ORC range"),
        ({"costs.model": "statistical"}, "does not cover double flash"),
        ({"costs.model": "statistical", "design.cycle": "single_flash", "design.capacity": 70}, "ends at 60 MW"),
        ({"design.capacity": 140}, "resource.max_flow"),
        ({"resource.min_injection_temperature": 230}, "take all of its output"),
    ],
)
def test_no_correlation_is_used_outside_its_range(overrides, cause):
    with pytest.raises(geoptima.InfeasibleError, match=cause):
        format1_fixed(overrides)


def test_large_exchangers_are_parallel_units():
    largest = 12_000 / 10.7639
    assert equipment.heat_exchanger(10 * largest, 0) == pytest.approx(10 * equipment.heat_exchanger(largest, 0))


def test_drawdown_gives_the_output_of_the_cooler_resource():
    cooling = format1_fixed({"resource.drawdown": 1, "resource.decline": 0})
    cooler = format1_fixed(
        {"resource.temperature": 215 - 10.5, "design.flow": cooling.design["flow_kg_s"], "resource.decline": 0}
    )
    assert cooling.cashflow["energy_mwh"][3 + 10] == pytest.approx(cooler.cashflow["energy_mwh"][3], rel=2e-3)


def test_a_built_plant_does_not_grow_with_a_better_field_and_gives_less_on_a_poorer_one():
    problem = format1_example("plant_size", FIXED)
    actual = {
        "resource.temperature": np.array([215, 260, 190, 215.0]),
        "resource.max_flow": np.array([1400, 1400, 1400, 300.0]),
    }
    found = evaluate(
        problem, problem.space.design([0] * 4), ["capex_plant", "annual_energy", "capacity"], actual
    ).metrics
    assert np.ptp(found["capacity"]) == 0
    assert found["capex_plant"] == pytest.approx(found["capex_plant"][0], rel=0.002)  # but for a well pump or two
    assert found["annual_energy"][1] <= 50 * 8760 * 0.9
    assert (found["annual_energy"][2:] < 0.8 * found["annual_energy"][0]).all()


def test_lcoe_does_not_rise_with_temperature():
    points = geoptima.sweep(
        format1_example("technology_map"), {"resource.temperature": "100:340:121", "design.flow": [200, 600]}
    ).points
    assert points.groupby("design.flow")["lcoe_per_mwh"].diff().max() < 0


def test_sanyals_cash_flow_has_his_history():
    result = geoptima.evaluate(format1_example("sanyal_base", SANYAL, {"finance.price": 60}))
    assert result.cashflow["energy_mwh"].sum() == pytest.approx(result.metrics["lifetime_energy_mwh"])
    assert result.cashflow["makeup_wells"].sum() == pytest.approx(result.metrics["makeup_wells"])
    steady = geoptima.evaluate(format1_example("sanyal_base", SANYAL, {"resource.decline": 0}))
    assert steady.metrics["annual_energy_mwh"] == pytest.approx(40 * 8760 * 0.9)


@pytest.mark.parametrize("share", [1e-4, 0.2, 0.5, 0.7])
def test_the_doublet_against_particle_tracking(share):
    spacing, thickness, volume, ratio = 1000, 50, 1e6, 0.7

    def velocity(_, point):
        source, sink = point, point - [spacing, 0]
        return volume / (2 * np.pi * thickness * ratio) * (source / (source @ source) - sink / (sink @ sink))

    def arrived(_, point):
        return np.hypot(*(point - [spacing, 0])) - 0.5

    arrived.terminal = True
    start = 0.5 * np.array([np.cos(np.pi * share), np.sin(np.pi * share)])
    years = solve_ivp(velocity, (0, 1e4), start, events=arrived, rtol=1e-9, atol=1e-9).t_events[0][0]
    breakthrough = doublet.breakthrough_years(spacing, thickness, ratio, volume)
    assert doublet.cooled_share(years / breakthrough) == pytest.approx(share, abs=1e-3)
    assert share > 0.1 or years == pytest.approx(breakthrough, rel=1e-4)


def test_the_doublet_by_hand():
    metrics = geoptima.evaluate(format1_example("heat_doublet", DOUBLET, {"design.well_spacing": 1000})).metrics
    assert metrics["capacity_mw"] == pytest.approx(70 * 3.8 * 40 / 1000)
    assert metrics["pump_power_mw"] == pytest.approx(70 / 1050 * (70 / 0.8 + 70 / 1.2) * 1e5 / 0.675 / 1e6)
    for limit, cause in (
        ("site.heat_demand", "heat_demand"),
        ("site.max_injection_pressure", "max_injection_pressure"),
    ):
        with pytest.raises(geoptima.InfeasibleError, match=cause):
            geoptima.evaluate(format1_example("heat_doublet", DOUBLET, {limit: 10}))


def test_a_doublet_cannot_draw_down_more_than_the_aquifer_holds():
    shallow = {"resource.productivity": 0.4, "resource.well_depth": 1000, "finance.electricity_price": 40}
    result = geoptima.optimize(format1_example("heat_doublet", shallow, {"design.plant_life": 30}))
    assert result.metrics["production_drawdown_bar"] <= 0.67 * 103.01
    assert any("max_production_drawdown" in text for text in result.limits)


@pytest.mark.parametrize(
    ("overrides", "warning"),
    [
        (
            {"costs.model": "scale_curve", "costs.replace.plant_per_kw": 2000},
            "must include exploration, gathering and initial wells",
        ),
        ({"costs.model": "statistical", "design.cycle": "single_flash"}, "too narrow"),
        ({"costs.drilling": "statistical", "costs.well_cost": "9 MUSD"}, "only make-up wells"),
        ({"costs.well_cost": 6}, "write '6 MUSD'"),
        ({"resource.well_depth": 4500}, "likely too low"),
        ({"resource.temperature": 180}, "a third less than in GETEM"),
        (
            {
                "finance.feed_in_price": 140,
                "finance.feed_in_years": 10,
                "finance.price": 15,
                "finance.equity_share": 0.1,
                "finance.loan_years": 25,
            },
            "the owners gain at first, and later lose more than that",
        ),
    ],
)
def test_figures_that_could_mislead_carry_a_warning(overrides, warning):
    assert any(warning in text for text in format1_fixed(overrides).warnings)


def test_the_doublet_examples_best_flow_is_inside_its_bounds():
    result = geoptima.optimize(format1_example("heat_doublet"))
    assert 40 < result.design["flow_kg_s"] < 100
    assert not any("Flow" in text for text in result.limits)
    assert "Why this flow" in result.figures()
