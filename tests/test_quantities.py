"""Units and numbers in problem files and options: spellings, volume flows, fixed costs and commas."""

from pathlib import Path

import pandas as pd
import pytest

import geoptima
from geoptima.inputs import brine
from geoptima.inputs.axes import read_axis
from geoptima.inputs.document import parse_document
from geoptima.inputs.loading import parse_settings
from geoptima.inputs.units import by_volume, parse_quantity
from support import FIXED, SANYAL, format1_example

T, FLOW, OM, FIXED_OM = "resource.temperature", "resource.max_flow", "costs.om", "costs.fixed_om"
GALLON_M3 = 231 * 0.0254**3


@pytest.mark.parametrize(
    ("raw", "unit", "value"),
    [
        ("1800 tph", "kg/s", 500),
        ("3600 short tons/hr", "kg/s", 907.18474),
        ("3600 klb/h", "kg/s", 453.59237),
        ("5 kg s⁻¹", "kg/s", 5),
        ("3600 kgs/hr", "kg/s", 1),
        ("450 ppm", "mg/kg", 450),
        ("0.05 %", "mg/kg", 500),
        ("2000 mg/kg", "%", 0.002),
        ("1.2 MJ/kg", "kJ/kg", 1200),
        ("36 t/h/bar", "kg/s/bar", 10),
        ("10 (kg/s)/MPa", "kg/s/bar", 1),
        ("2 kg/(s·bar)", "kg/s/bar", 2),
        ("0.5 USD/tonne", "money/t", 0.5),
        ("304.8 $/ft", "money/m", 1000),
        ("$90 per MWh", "money/MWh", 90),
        ("10 USD/kW-month", "money/kW/year", 120),
        ("160 USD/(kW yr)", "money/kW/year", 160),
        ("0.16 MUSD/MW/a", "money/kW/year", 160),
        ("250 ha", "km2", 2.5),
    ],
)
def test_spellings(raw, unit, value):
    assert parse_quantity(raw, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("raw", "unit", "cause"),
    [
        *((f"5 {unit}", "kg/s", "ambiguous") for unit in ("ton/h", "Tons/day", "MT/h", "Mlb/hr", "kph", "Mbbl/d")),
        ("50 $/ton", "money/t", "ambiguous"),
        ("5 USD/MBtu", "money/MWh", "ambiguous"),
        ("0.1 USD/kW/h", "money/MWh", "ambiguous"),
        ("800 USD/kW/year", "money/MWh", "is per capacity"),
        ("20 USD/MWh", "money/kW/year", "is per output"),
        ("400 GWh/year", "MW", "energy, not capacity"),
        ("300 mg/L", "mg/kg", "density"),
    ],
)
def test_a_unit_with_two_meanings_is_named(raw, unit, cause):
    with pytest.raises(geoptima.InputError, match=cause):
        parse_quantity(raw, unit)


def test_megawatts_of_heat_are_no_electricity():
    with pytest.raises(geoptima.InputError, match="counts heat"):
        format1_example("plant_size", {"design.capacity": "50 MWth"})
    with pytest.raises(geoptima.InputError, match="counts electricity"):
        format1_example("heat_doublet", {"site.heat_demand": "5 MWe"})


def test_the_density_of_water_is_coolprops():
    from CoolProp.CoolProp import PropsSI

    for celsius in range(20, 371, 10):
        exact = PropsSI("D", "T", celsius + 273.15, "Q", 0, "Water")
        assert brine.flow_density({"resource.temperature": celsius}) == pytest.approx(
            exact, rel=3e-4 if celsius <= 340 else 1e-3
        )


@pytest.mark.parametrize(
    ("unit", "m3_s"),
    [("L/s", 1e-3), ("m³/h", 1 / 3600), ("gpm", GALLON_M3 / 60), ("bbl/d", 42 * GALLON_M3 / 86400), ("lpm", 1 / 6e4)],
)
def test_a_volume_flow_in_a_problem(unit, m3_s):
    problem = format1_example("plant_size", {T: "356 °F", FLOW: f"5000 {unit}"})
    assert problem[FLOW] == pytest.approx(5000 * m3_s * 887.0, rel=1e-4)
    assert "liquid water at the problem's 180 °C (887 kg/m³)" in " ".join(problem.warnings)
    assert geoptima.load(problem.resolved())[FLOW] == problem[FLOW]


def test_volume_flows_in_ranges_distributions_constraints_and_axes():
    doublet = format1_example(
        "heat_doublet",
        {
            "resource.brine_density": 1100,
            "design.flow": {"min": "20 L/s", "max": "40 L/s", "step": "10 L/s"},
            "resource.productivity": "36 m3/h/bar",
            "uncertainty.resource.injectivity": {"distribution": "normal", "mean": "2 L/s/bar", "sd": "1 L/s/bar"},
        },
    )
    assert (doublet["design.flow"].values, doublet["resource.productivity"]) == ((22, 33, 44), 11)
    assert doublet.uncertainty.distributions["resource.injectivity"].parameters == (2.2, 1.1)
    assert read_axis(doublet, "design.flow", "20:40 L/s:3") == [22, 33, 44]
    bound = format1_example("plant_size", {T: 180, "constraints": ["flow <= 1000 L/s"]}).constraints[0].bound
    assert bound == pytest.approx(887, abs=0.1)
    with pytest.raises(geoptima.InputError, match="the density changes with"):
        geoptima.sweep(format1_example("plant_size"), {FLOW: "100,200 L/s", T: "150,250"})


def test_the_problems_volume_flow_does_not_depend_on_the_order_of_rows():
    problem, rows = (
        format1_example("plant_size", FIXED, {"resource.flow_per_well": "80 L/s"}),
        pd.DataFrame({"T": [200, 300]}),
    )
    forth, back = (geoptima.screen(problem, table).sites["capex"].tolist() for table in (rows, rows[::-1]))
    assert forth == back[::-1]


def test_steam_has_no_volume_flow():
    assert by_volume("L/s", "kg/s")
    with pytest.raises(geoptima.InputError, match="steam's flow in kg/s"):
        brine.flow_density({T: 240, "resource.type": "vapour"})


def test_om_per_kw_in_a_table_or_an_axis_replaces_the_problems_own():
    def lcoe(overrides):
        return geoptima.evaluate(format1_example("plant_size", FIXED, overrides)).metrics["lcoe_per_mwh"]

    fixed, per_mwh = lcoe({FIXED_OM: 160}), lcoe({OM: 20})
    for own in (None, "33 USD/MWh", "99 USD/kW/year"):
        problem = format1_example("plant_size", FIXED, {OM: own})
        swept = geoptima.sweep(problem, {OM: "160:200 USD/kW/year:2"}).points
        assert (swept[FIXED_OM][0], swept["lcoe_per_mwh"][0]) == (160, pytest.approx(fixed))
        headed = geoptima.screen(problem, pd.DataFrame({"costs.om [$/kW-yr]": [160]})).sites
        mixed = geoptima.screen(problem, pd.DataFrame({OM: ["160 $/kW-yr", "20 $/MWh"]})).sites
        assert [*headed["lcoe_per_mwh"], *mixed["lcoe_per_mwh"]] == pytest.approx([fixed, fixed, per_mwh])
    assert lcoe({OM: "160 USD/kW/year", "costs.om_includes_makeup": True}) < fixed


PER_KW = {"distribution": "uniform", "min": "100 USD/kW/yr", "max": "200 USD/kW/yr"}


def test_om_per_kw_in_a_distribution():
    problem = format1_example("plant_size", {OM: "160 USD/kW/yr", "uncertainty": {"costs": {"om": PER_KW}}})
    assert {path: item.parameters for path, item in problem.uncertainty.distributions.items()} == {FIXED_OM: (100, 200)}
    assert geoptima.load(problem.resolved()).resolved() == problem.resolved()


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({FIXED_OM: 100, OM: "160 USD/kW/yr"}, "keep one"),
        ({OM: 20, "uncertainty.costs.om": PER_KW}, "use one unit for both"),
        (
            {OM: "160 USD/kW/yr", "uncertainty.costs.om": PER_KW | {"min": 10, "max": 20}},
            "this distribution is per MWh",
        ),
        ({"uncertainty.costs.om": PER_KW | {"min": 100}}, "the same unit on each"),
    ],
)
def test_om_in_two_ways_at_once_is_refused(overrides, cause):
    with pytest.raises(geoptima.InputError, match=cause):
        format1_example("plant_size", overrides)


def test_sanyal_charges_a_fixed_cost_as_om_with_no_variable_share():
    common = SANYAL | {"plant.availability": 0.8, "finance.inflation": 0, "design.makeup_years": 5}
    fixed = geoptima.evaluate(format1_example("sanyal_base", common, {OM: "160 USD/kW/year"}))
    same = geoptima.evaluate(
        format1_example("sanyal_base", common, {OM: 160e3 / 8760 / 0.8, "costs.om_variable_share": 0})
    )
    assert fixed.metrics == pytest.approx(same.metrics, nan_ok=True)
    assert fixed.cashflow.query("energy_mwh > 0")["om_cost"].tolist() == pytest.approx([6.4e6] * 30)


@pytest.mark.parametrize("om", [None, 8])
def test_sanyals_minlp_charges_it_too(om):
    grid = {"design.capacity": [20, 50, 80], "design.makeup_years": [0, 10, 20], "design.plant_life": 30}
    problem = format1_example("sanyal_base", grid, {OM: om, FIXED_OM: 160})
    proven, best = (geoptima.optimize(problem, solver=solver) for solver in ("pyomo", "exhaustive"))
    assert (proven.bound, proven.objective_value) == pytest.approx((best.objective_value,) * 2, rel=1e-4)


SPLIT = ["800 kg/s, 1,200 kg/s", "2,5 MW, 7,5 MW", "2,5 MW,7,5 MW", "800,1,200", "12,000", "2,5,7,5", "2,5 MW", "0,05"]


@pytest.mark.parametrize("text", SPLIT)
def test_a_comma_that_may_be_in_a_number_is_refused_in_every_list(text):
    for attempt in (
        lambda: parse_document(f"design: {{capacity: [{text}]}}", "file"),
        lambda: parse_settings([f"design.capacity=[{text}]"]),
        lambda: read_axis(format1_example("plant_size"), "design.capacity", text),
    ):
        with pytest.raises(geoptima.InputError, match="could be part of a number"):
            attempt()


@pytest.mark.parametrize(
    "text",
    ["price_series: [101,5, 103,0]", "price_series: [\n 101,5,\n 103,2\n]", "a: {min: 2,5 MW}", "a: [x <= 1,200]"],
)
def test_and_in_series_braces_and_constraints(text):
    with pytest.raises(geoptima.InputError, match="write numbers without commas"):
        parse_document(text, "file")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("10,20,30", [10, 20, 30]),
        ("50,100,150 MW", [50, 100, 150]),
        ("20,30 MW", [20, 30]),
        ("1, 200", [1, 200]),
        ("2.5,7.5", [2.5, 7.5]),
        ("100,50,150", [50, 100, 150]),
    ],
)
def test_plain_lists_need_no_spaces(text, values):
    assert read_axis(format1_example("plant_size"), "design.capacity", text) == values
    assert (
        list(format1_example("plant_size", parse_settings([f"design.capacity=[{text}]"]))["design.capacity"].values)
        == values
    )


def test_decimal_commas_in_quotes_or_between_semicolons():
    assert read_axis(format1_example("plant_size"), "design.capacity", "2,5;7,5 MW") == [2.5, 7.5]
    assert parse_document('a: ["2,5", "7,5"]\nschedule: [0,0,1,0,\n  2,1]', "file").tree["a"] == ["2,5", "7,5"]
    with pytest.raises(geoptima.InputError, match="one value or two"):
        format1_example("plant_size", {"design.capacity": "20,30"})


def test_a_bare_number_beside_another_unit_is_pointed_out():
    problem = format1_example("plant_size", {"design.flow": {"min": 500, "max": "3600 t/h"}})
    assert "500 has no unit, so it was read in kg/s, not in t/h" in " ".join(problem.warnings)


def test_merged_sections_give_way_to_own_keys_and_to_earlier_ones():
    text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\n"
    document = parse_document(text, "file")
    assert (document.tree["c"], document.places["c.x"]) == ({"x": "3", "y": "1", "z": "2"}, "file, line 4")
    Path("bad.yaml").write_text("resource: {<<: 5}")
    with pytest.raises(geoptima.InputError, match="merges sections"):
        geoptima.load("bad.yaml")
