"""The fluid and the wells."""

import math

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import geoptima
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics import hydraulics, silica
from support import built, cli, detail, site

pytestmark = pytest.mark.usefixtures("without_idle_check")

VAPOUR = {"resource.type": "vapour"}


def liquid(what, celsius):
    return PropsSI(what, "T", celsius + 273.15, "Q", 0, "Water")


def colebrook(flow, diameter, celsius):
    reynolds = 4 * flow / (math.pi * diameter * liquid("V", celsius))
    return brentq(lambda f: f**-0.5 + 2 * math.log10(1e-4 / 3.7 / diameter + 2.51 / reynolds / f**0.5), 1e-3, 1)


@pytest.mark.parametrize(("celsius", "binary", "flash"), [(200, 78, 95), (250, 115, 140), (300, 146, 187)])
def test_silica_limits_against_getem(celsius, binary, flash):
    dissolved = silica.quartz_mg_kg(np.array([float(celsius)]))
    assert silica.saturation_temperature(dissolved) == pytest.approx(binary, abs=5)
    assert silica.coldest_flash(fluid("water"), celsius, 0.0, dissolved, 1) == pytest.approx(flash, abs=5)


def test_silica_limits_injection_unless_given_otherwise():
    usual, clean = (built(260, "double_flash", more) for more in ({}, {"resource.silica": "100 ppm"}))
    assert usual.metrics["injection_temperature_c"] >= detail(usual, "Silica limits the brine to") > 140
    assert clean.metrics["injection_temperature_c"] < usual.metrics["injection_temperature_c"] - 5
    assert clean.metrics["lcoe_per_mwh"] < usual.metrics["lcoe_per_mwh"]
    assert any("supersaturated" in text for text in built(300, "single_flash", {"resource.silica": 1300}).warnings)


@pytest.mark.parametrize("throttle", [False, True])
def test_pump_power_by_hand(throttle):
    wells = {
        "resource.flow_per_well": 100,
        "resource.productivity": 5,
        "resource.injectivity": 4,
        "resource.gas_content": 0,
        "plant.throttle_wells": throttle,
    }
    result = built(150, "orc", wells | {"plant.lift": "pumped", "resource.well_depth": 2000})
    produced, injected = 100, 110
    if throttle:
        produced, injected = result.metrics["well_flow_kg_s"], detail(result, "Flow per injector")
        assert produced <= 100 and injected < 110
    expansion = 9e-4 / (30.796 * 150**-0.552)
    reservoir = 1.013e5 + math.expm1(999 * 9.81 * 4.64e-10 * 2000 * (1 - expansion * 135 / 2)) / 4.64e-10

    def column(flow, celsius, sign):
        density, speed = liquid("D", celsius), flow / liquid("D", celsius) / (math.pi * 0.311**2 / 4)
        return density * 9.81 + sign * colebrook(flow, 0.311, celsius) * density * speed**2 / (2 * 0.311)

    rise = liquid("P", 150) + 3.447e5 - reservoir + produced / 5 * 1e5 + column(produced, 150, 1) * 2000
    assert detail(result, "Pump setting depth") == pytest.approx(rise / column(produced, 150, 1), rel=2e-3)
    power = result.design["flow_kg_s"] * rise / liquid("D", 150) / 0.675 / 1e6
    balance = result.tables["details"].query("group == 'Power balance'").set_index("item")["value"]
    assert -balance["Production pumps"] == pytest.approx(power, rel=2e-3)
    spent = result.metrics["injection_temperature_c"]
    push = reservoir + injected / 4 * 1e5 - column(injected, spent, -1) * 2000 - (liquid("P", 150) - 2.76e5)
    assert result.metrics["injection_pressure_bar"] == pytest.approx(push / 1e5, rel=2e-3)


@pytest.mark.parametrize(("celsius", "flow"), [(200, 60), (240, 80), (300, 100)])
def test_a_boiling_well_against_an_integration_in_pressure(celsius, flow):
    well = hydraulics.Well(fluid("water"), celsius, 2000, 0.311, 4.57, hydraulics.reservoir_pressure(celsius, 2000))
    given, wellhead = well.unaided(flow, np.array([(celsius + 100) / 2]))
    flux, enthalpy, friction = flow / (math.pi * 0.311**2 / 4), liquid("H", celsius), colebrook(flow, 0.311, celsius)

    def volume(pressure):
        return 1 / PropsSI("D", "P", pressure, "H", enthalpy, "Water")

    def rise(pressure, _):
        dry = max(PropsSI("Q", "P", pressure, "H", enthalpy, "Water"), 1e-12)
        heavy, light = (PropsSI("D", "P", pressure, "Q", quality, "Water") for quality in (0, 1))
        void = 1 / (1 + (1 - dry) / dry * (light / heavy) ** (2 / 3))
        weight, swell = (void * light + (1 - void) * heavy) * 9.81, (volume(pressure - 100) - volume(pressure)) / 100
        return -(1 - flux**2 * swell) / (weight + friction * flux**2 * volume(pressure) / (2 * 0.311))

    span = liquid("P", celsius) - 1, liquid("P", wellhead[0])
    height = solve_ivp(rise, span, [0], rtol=1e-5).y[0, -1]
    assert given == flow
    assert height == pytest.approx(well.depth_of(liquid("P", celsius) / 1e5, flow)[0], rel=0.02)


@pytest.mark.parametrize(("celsius", "productivity", "salinity"), [(170, 4.57, 0), (220, 1, 0), (280, 4.57, 150)])
def test_a_wells_output_curve_is_what_it_gives_against_each_wellhead(celsius, productivity, salinity):
    bar = hydraulics.reservoir_pressure(celsius, 2000, salinity)
    well = hydraulics.Well(fluid("water"), celsius, 2000, 0.311, productivity, bar, salinity)
    coldest_c = celsius - 0.7 * (celsius - 100)
    curve = well.output_curve(130, np.array([coldest_c]))[:, 0]
    exact, _ = well.unaided(130, celsius + (coldest_c - celsius) * hydraulics.BOILING_STEPS[:, 0])
    assert ((exact > 1) & (exact < 129)).sum() >= 3
    assert curve == pytest.approx(exact, abs=1.3)


def test_pumps_have_limits_and_hot_wells_flow_unaided_under_any_cycle():
    assert built(130, "orc").hardware["plant.lift"] == "pumped"
    assert {built(230, cycle).hardware["plant.lift"] for cycle in ("orc", "single_flash")} == {"unaided"}
    wells = {"resource.productivity": 1, "resource.flow_per_well": 110}
    tight, throttled = (built(130, "orc", wells | {"plant.throttle_wells": throttle}) for throttle in (False, True))
    assert detail(tight, "Pump setting depth") == pytest.approx(600)
    assert tight.metrics["well_flow_kg_s"] < 60
    assert any("give less than the stated flow per well" in text for text in tight.warnings)
    # At the pump's limit it takes so much of the output that more wells at a lower rate are cheaper.
    assert detail(throttled, "Pump setting depth") < 600
    assert throttled.metrics["well_flow_kg_s"] < tight.metrics["well_flow_kg_s"]
    assert throttled.metrics["lcoe_per_mwh"] < tight.metrics["lcoe_per_mwh"]


def test_failed_wells_are_paid_for_at_the_start_and_later():
    own = {"costs.well_cost": "5 MUSD", "finance.inflation": 0, "resource.drilling_success": "50 %"}
    result = built(230, "double_flash", own | {"resource.well_life": None, "costs.pad_cost": 0})
    good = result.metrics["initial_wells"] + result.metrics["injection_wells"]
    assert result.metrics["capex_drilling"] == pytest.approx((2 * good + 4.6) * 5e6)
    each = result.cashflow["makeup_cost"].sum() / result.metrics["makeup_wells"]
    assert each == pytest.approx(2 * 5e6 + 375_000 * 1.12)
    # A well that wears out is replaced at the same price.
    worn = built(230, "double_flash", own | {"costs.pad_cost": 0})
    drilled = worn.metrics["makeup_wells"] + worn.metrics["replaced_wells"]
    assert worn.metrics["replaced_wells"] > 1
    assert worn.cashflow["makeup_cost"].sum() == pytest.approx(drilled * each)


@pytest.mark.parametrize(
    ("own", "cost"),
    [
        ({}, 0.248458 * 3000**2 + 935.899 * 3000 + 626_587),
        ({"costs.well_curve": "nrel_2025_small"}, 0.258496 * 3000**2 + 357.967 * 3000 + 738_532),
        ({"costs.well_cost_per_m": "2000 USD/m"}, 6e6),
        ({"costs.well_curve": [{"depth": "4 km", "cost": "9 MUSD"}, {"depth": "2 km", "cost": "4 MUSD"}]}, 6.5e6),
    ],
)
def test_each_way_to_price_a_well(own, cost):
    problem = site(230, "double_flash", own | {"resource.well_depth": 3000})
    metrics = geoptima.evaluate(geoptima.load(problem.resolved())).metrics
    wells = sum(metrics[f"{kind}_wells"] for kind in ("initial", "injection", "failed", "learning"))
    assert metrics["capex_drilling"] == pytest.approx(wells * cost)


def test_steam_in_the_field_adds_output_without_a_step():
    saturated = liquid("H", 260) / 1e3
    liquid_only, barely, wet = (
        built(260, "single_flash", {"resource.enthalpy": enthalpy}).metrics for enthalpy in (None, saturated + 1, 2000)
    )
    assert barely["lcoe_per_mwh"] == pytest.approx(liquid_only["lcoe_per_mwh"], rel=0.01)
    assert wet["net_kj_per_kg"] > 2.5 * liquid_only["net_kj_per_kg"]
    nearly, dry = built(260, "single_flash", {"resource.enthalpy": 2790}), built(260, "dry_steam", VAPOUR)
    assert nearly.metrics["lcoe_per_mwh"] == pytest.approx(dry.metrics["lcoe_per_mwh"], rel=0.05)


def test_an_orc_vents_the_gas_that_it_cannot_hold():
    pumped = {"plant.lift": "pumped"}
    held, gassy = (built(150, "orc", pumped | {"resource.gas_content": gas}).metrics for gas in ("0.2 %", "3 %"))
    assert held["co2_kg_per_mwh"] == 0
    assert gassy["co2_kg_per_mwh"] > 1000
    assert gassy["net_kj_per_kg"] < 0.95 * held["net_kj_per_kg"]
    assert built(230, "orc").metrics["co2_kg_per_mwh"] > 50


def test_a_gassy_field_has_no_cliff():
    gassy = {"design.flow": 500, "resource.well_depth": 2000, "resource.gas_content": "3 %", "costs.carbon_price": 50}
    problem = site(200, ["single_flash", "double_flash", "orc"], gassy)
    costs = geoptima.sweep(problem, {"resource.temperature": "186:204:19"}).points["lcoe_per_mwh"]
    assert costs.pct_change().abs().max() < 0.06


@pytest.mark.parametrize(
    ("cycle", "settings", "status", "cause"),
    [
        ("single_flash", ["resource.enthalpy=900"], 3, "below that of liquid"),
        ("single_flash", ["resource.enthalpy=3000"], 3, "set resource.type: vapour"),
        ("dry_steam", ["resource.type=vapour", "resource.enthalpy=1500"], 3, "too wet"),
        ("dry_steam", [], 3, "needs a vapour field"),
        ("double_flash", ["resource.type=vapour"], 3, "no liquid to flash"),
        ("orc", ["resource.well_depth=300"], 3, "cannot be liquid"),
        ("orc", ["plant.lift=pumped"], 3, "too hot for a well pump"),
        ("orc", ["site.wet_bulb=25", "site.air_temperature=10"], 3, "site.wet_bulb"),
        ("orc", ["plant.orc_fluid=cyclopentane", "plant.orc_type=supercritical"], 3, "too cool"),
        ("orc", ["plant.orc_type=subcritical", "plant.orc_superheat=10"], 2, "superheated"),
        (
            "orc",
            ["costs.well_curve=[{depth: 500, cost: 1e6}, {depth: 1000, cost: 2e6}]"],
            3,
            "outside your well cost curve",
        ),
        ("orc", ["costs.model=equipment", "plant.cooling=air"], 2, "wet towers only"),
        ("flash_orc", ["costs.model=equipment"], 3, "does not cover flash + ORC"),
        ("single_flash", ["plant.flash_pressure=2"], 3, "silica"),
    ],
)
def test_inputs_that_contradict_each_other_are_named(tmp_path, cycle, settings, status, cause):
    design = f"{{cycle: {cycle}, capacity: 30, makeup_years: 20}}"
    (tmp_path / "p.yaml").write_text(f"format: 2\nresource: {{temperature: 260}}\ndesign: {design}\n")
    done = cli("evaluate", "p.yaml", *(part for setting in settings for part in ("--set", setting)))
    assert (done.exit_code, cause in done.stderr) == (status, True), done.stderr


def test_a_table_of_classed_fields_screens_its_vapour_fields_as_such(tmp_path):
    rows = [
        "Steamy,240,Vapor dominated",
        "Mixed,290,Two-phase - liquid dominated",
        "Warm,140,Hot water - low temperature",
    ]
    (tmp_path / "fields.csv").write_text("\n".join(["Field,Average temperature [degC],Enthalpy classification", *rows]))
    problem = site(200, ["single_flash", "orc", "dry_steam"])
    found = geoptima.screen(problem, "fields.csv", columns={"Enthalpy classification": "resource.type"}).sites
    assert found["cycle"].tolist() == ["dry_steam", "single_flash", "orc"]


def test_a_tight_field_gets_more_injectors_and_not_more_pressure_than_the_rock_takes():
    usual, tight = (built(160, "orc", {"resource.injectivity": index}).metrics for index in (5.48, 0.5))
    assert tight["injection_pressure_bar"] < 40 * 1.89
    assert tight["injection_wells"] > 2.5 * usual["injection_wells"]


def test_back_pressure_costs_a_steam_well_its_flow():
    usual, choked = (built(240, "dry_steam", VAPOUR | {"plant.flash_pressure": bar}).metrics for bar in (None, 30))
    assert choked["well_flow_kg_s"] == pytest.approx(
        15 * math.sqrt((33.47**2 - 30**2) / (33.47**2 - 7.92**2)), rel=0.01
    )
    assert choked["lcoe_per_mwh"] > usual["lcoe_per_mwh"]


def test_more_silica_is_never_better():
    costs = [
        built(300, "single_flash", {"resource.enthalpy": 2400, "resource.silica": ppm}).metrics["lcoe_per_mwh"]
        for ppm in (100, 600, 1000)
    ]
    assert np.diff(costs).min() >= -1e-9


def test_a_rounded_enthalpy_is_still_liquid():
    exact = built(150, "orc").metrics["lcoe_per_mwh"]
    assert [built(150, "orc", {"resource.enthalpy": h}).metrics["lcoe_per_mwh"] for h in (630, 635)] == pytest.approx(
        [exact] * 2, rel=2e-3
    )


def test_the_pumps_limit_is_named_where_it_just_binds():
    assert any("plant.max_pump_temperature" in text for text in built(192, "orc").warnings)
