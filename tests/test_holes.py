"""Problems on which an optimizer could win through a hole in the model, and properties that keep such holes shut."""

from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import geoptima
from geoptima.models.evaluator import case_of, evaluate
from geoptima.physics import field, hydraulics
from support import built, cli, detail, example, site, site_of

pytestmark = pytest.mark.usefixtures("without_idle_check")

VAPOUR = {"type": "vapour", "temperature": 240}
TWO_PHASE = {"temperature": 290, "enthalpy": 2000}
EGS = {"type": "egs", "gradient": "60 K/km", "field": "known"}
BY_NPV = {"finance": {"price": 110}, "objective": "maximize npv"}
EVERY_FORMAT = pytest.mark.parametrize("version", [2, 3])


def best(resource, version=3, **sections):
    return geoptima.optimize({"format": version, "resource": resource, **sections})


def lcoe(resource, version=3, **sections):
    return best(resource, version, **sections).metrics["lcoe_per_mwh"]


def running(result):
    return result.cashflow[result.cashflow["production_temperature_c"] > 0].reset_index(drop=True)


@EVERY_FORMAT
@pytest.mark.parametrize("fluid", [VAPOUR, TWO_PHASE], ids=["vapour", "two-phase"])
def test_a_steam_field_is_not_built_far_beyond_what_it_sustains(fluid, version):
    resource = fluid | {"sustainable_power": 30}
    design = {"cycle": ["single_flash", "dry_steam"], "capacity": {"min": 5, "max": 300, "step": 2.5}}
    assert best(resource, version, design=design).design["capacity_mw"] <= 1.5 * 30
    assert 30 < best(resource, version, design=design, **BY_NPV).design["capacity_mw"] <= 2 * 30


def test_a_steam_field_carries_its_sustainable_load_for_thirty_years_and_twice_that_fades_as_the_geysers_did():
    def output(load):
        own = {"resource.type": "vapour", "resource.sustainable_power": 30, "plant.flash_pressure": 8}
        own |= {"design.makeup_years": 60, "design.plant_life": 30 * load}
        one = built(240, "dry_steam", own).metrics
        energy = running(built(240, "dry_steam", own | {"design.flow": one["flow_kg_s"] * load / one["field_load"]}))
        return (energy["energy_mwh"] / energy["energy_mwh"][0]).to_numpy()

    assert output(1).min() > 0.98
    twice = output(2)
    assert 1 - (twice[7:] / twice[:-7]).min() ** (1 / 7) == pytest.approx(0.068, abs=0.01)
    assert 2 * twice[[29, 49]] == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("load", [0.5, 1.2, 4])
def test_a_steam_fields_pressure_and_the_steam_that_it_has_given_solve_its_mass_balance(load):
    limit, years = 0.45, np.array([3.0, 20, 60])
    drawdown = load * (1 - limit) / (1 - np.exp(-3))

    def rates(_, state):
        drawn = min(state[0] / limit, 1)
        return (1 - state[0] - drawdown * drawn) / 10, drawn

    pressure, given_years = solve_ivp(rates, (0, 60), [1, 0], t_eval=years, rtol=1e-9, atol=1e-11).y
    assert field.steam_pressure(load, limit, limit, years) == pytest.approx(pressure, rel=1e-5)
    assert field.full_flow_years(load, limit, years) == pytest.approx(given_years, rel=1e-5)


def test_a_two_phase_field_loses_its_steam_with_its_heat():
    one = site_of(site(290, "single_flash", {"resource.enthalpy": 2000}))
    assert one.excess_enthalpy(290 - 27.5) == pytest.approx(0.9 * one.excess_enthalpy(290))


def test_steam_does_not_free_a_well_from_its_rock_or_its_bore():
    tight = built(250, "single_flash", {"resource.enthalpy": 1250, "resource.productivity": 0.05})
    assert tight.metrics["well_flow_kg_s"] < 0.05 * hydraulics.reservoir_pressure(250, 1890)
    own = {"resource.type": "vapour", "resource.flow_per_well": 40, "resource.well_diameter": 0.15}
    narrow = built(240, "dry_steam", own | {"plant.flash_pressure": 8})
    assert any("The wells give less" in text for text in narrow.warnings)
    flux = narrow.metrics["well_flow_kg_s"] / (np.pi * 0.15**2 / 4)
    enthalpy = steam_table("H", 240, 1)

    def pa_per_m(_, pa):
        return 0.0178 * flux**2 / (2 * 0.15 * PropsSI("D", "P", pa[0], "H", enthalpy, "Water"))

    bottom_pa = solve_ivp(pa_per_m, (0, 1890), [8e5]).y[0, -1]
    assert bottom_pa == pytest.approx(steam_table("P", 240, 1), rel=0.03)


def test_steam_does_not_let_a_hot_field_lie_at_any_depth():
    for depth_m, fluid in ((400, {"enthalpy": 1380}), (200, {"type": "vapour"})):
        with pytest.raises(geoptima.InfeasibleError, match="give a greater depth"):
            best({"temperature": 300, "well_depth": depth_m} | fluid, design={"capacity": 30})
    capped = built(240, "dry_steam", {"resource.type": "vapour", "resource.well_depth": 300})
    assert any("higher pressure than a column of water" in text for text in capped.warnings)


def test_no_pressure_that_the_user_could_give_beats_a_steam_fields_best_design():
    resource, design = VAPOUR | {"sustainable_power": 30}, {"cycle": "dry_steam"}
    free = lcoe(resource, design=design)
    assert all(free <= 1.005 * lcoe(resource, design=design, plant={"flash_pressure": bar}) for bar in (8, 10, 12))


def test_steam_that_turns_out_colder_costs_more_at_every_step_and_cooling_never_adds_output():
    own = {"resource.type": "vapour", "resource.field": "known", "design.capacity": 50, "design.makeup_years": 20}
    problem = site(240, "dry_steam", own | {"plant.flash_pressure": 8})
    actual = {"resource.temperature": np.array([290.0, 260, 240, 220, 200, 180, 168, 160])}
    costs = evaluate(problem, problem.space.design([0] * 4), ["lcoe"], actual=actual).metrics["lcoe"]
    assert (np.diff(costs) > -0.01 * costs[1:]).all()
    assert costs[0] < costs[2] < costs[-1] < np.inf
    cooling = {"resource.finite": False, "resource.drawdown": 2, "resource.decline": 0, "design.makeup_years": 30}
    energy = running(built(320, "dry_steam", own | cooling))["energy_mwh"]
    assert energy.max() <= energy[0] * 1.0001


def test_a_field_without_injection_or_without_pumps_for_a_little_steam_says_so():
    assert any(
        "Nothing is injected" in text for text in built(160, "orc", {"resource.injection_well_ratio": 0}).warnings
    )
    assert any("rules out well pumps" in text for text in built(180, "orc", {"resource.enthalpy": 780}).warnings)


@EVERY_FORMAT
def test_later_years_use_what_the_cooled_wells_give(version):
    plan = {"design.capacity": 52, "design.plant_life": 50, "design.makeup_years": 50, "design.cycle": "double_flash"}
    result = geoptima.evaluate(example("plant_size", plan, {"format": version, "resource.decline": 0}))
    last = running(result).iloc[-1]
    assert last["production_temperature_c"] == pytest.approx(170, abs=4)
    # A new well at that temperature, whose wellhead is as low as any is run, in a field that has kept its pressure.
    cooled = {
        "resource.temperature": last["production_temperature_c"],
        "plant.lift": "unaided",
        "design.cycle": "single_flash",
    }
    new_well = geoptima.evaluate(example("plant_size", plan, cooled, {"design.capacity": 20, "format": version}))
    assert 0.6 * new_well.metrics["well_flow_kg_s"] < last["flow_per_well_kg_s"] <= new_well.metrics["well_flow_kg_s"]
    assert last["production_wells"] * last["flow_per_well_kg_s"] >= result.design["flow_kg_s"]
    assert result.metrics["makeup_wells"] >= 4


@EVERY_FORMAT
def test_pumped_wells_are_not_derated_for_steam(version):
    result = best({"temperature": 170}, version, design={"capacity": 60})
    assert (result.design["cycle"], result.hardware["plant.lift"]) == ("orc", "pumped")
    assert result.metrics["well_flow_kg_s"] == pytest.approx(110, rel=0.06)
    assert (
        built(170, "single_flash", {"plant.lift": "unaided", "resource.productivity": 30}).metrics["well_flow_kg_s"]
        < 80
    )


@EVERY_FORMAT
@pytest.mark.parametrize(
    ("rock", "throttled"),
    [
        ({"flow_per_well": 250}, {"flow_per_well": 110}),
        ({"productivity": 1.5, "injectivity": 1.5}, {"flow_per_well": 50, "flow_per_injector": 55}),
    ],
    ids=["strong wells", "tight rock"],
)
def test_a_wells_rate_is_a_ceiling(rock, throttled, version):
    resource, design = {"temperature": 140} | rock, {"capacity": 20, "cycle": "orc"}
    free = lcoe(resource, version, design=design)
    assert free <= 1.01 * lcoe(resource | throttled, version, design=design)
    assert free < 0.95 * lcoe(resource, version, design=design, plant={"throttle_wells": False})


def test_unaided_wells_are_held_back_where_a_small_plant_gains_by_the_pressure():
    own = {"resource.flow_per_well": 300, "resource.productivity": 15, "design.capacity": 5}
    held, full = (built(215, "orc", own | {"plant.throttle_wells": throttle}) for throttle in (True, False))
    assert detail(held, "Flash temperature") > detail(full, "Flash temperature") + 10
    assert held.metrics["lcoe_per_mwh"] < 0.99 * full.metrics["lcoe_per_mwh"]


def test_gas_raises_the_condensers_pressure_and_ejectors_take_steam():
    own = {"design.flow": 900, "plant.condenser_pinch": 6, "plant.gas_removal": "hybrid"}
    little, much = (built(230, "double_flash", own | {"resource.gas_content": gas}) for gas in (0.002, 0.03))
    assert detail(much, "Steam turbine exhausts at") > detail(little, "Steam turbine exhausts at") + 0.025
    assert detail(much, "Steam for the ejectors") > 5 * detail(little, "Steam for the ejectors") > 0
    assert much.metrics["gross_power_mw"] < 0.85 * little.metrics["gross_power_mw"]


def test_machines_and_exchangers_are_those_of_practice():
    small = built(150, "orc", {"design.flow": 80, "resource.min_injection_temperature": 70, "plant.lift": "pumped"})
    assert detail(small, "ORC turbine's efficiency") * detail(small, "Generator's efficiency") < 0.8
    assert small.hardware["plant.orc_pinch"] >= 5
    assert small.hardware["plant.air_approach"] >= 15
    large, tiny = (built(250, "single_flash", {"design.flow": flow}) for flow in (450, 10))
    assert (
        detail(tiny, "Steam turbine's dry efficiency") < 0.72 < detail(large, "Steam turbine's dry efficiency") < 0.83
    )
    assert 0.075 < detail(large, "Steam turbine exhausts at") < 0.13


def test_a_small_plant_on_a_hot_field_flashes_and_buys_no_compressors():
    assert best({"temperature": 300}, design={"capacity": 5}).design["cycle"] in ("single_flash", "back_pressure")
    assert built(300, "single_flash", {"design.capacity": 5}).hardware["plant.gas_removal"] == "ejectors"
    assert best(VAPOUR, design={"capacity": 5}).alternatives.set_index("cycle").loc["back_pressure", "reason"] == ""


def test_a_small_project_has_a_small_projects_wells_and_line():
    tiny, large = (built(150, "orc", {"design.capacity": size}) for size in (1, 30))
    assert (tiny.metrics["learning_wells"], tiny.metrics["initial_wells"], detail(tiny, "Voltage")) == (1, 1, 35)
    assert (large.metrics["learning_wells"], detail(large, "Voltage")) == (4.6, 69)
    assert large.metrics["standby_wells"] >= 1
    assert tiny.metrics["capex_per_kw"] < 32_000
    assert detail(built(150, "orc", {"design.capacity": 10, "site.transmission": 150}), "Voltage") == 69


def test_no_step_in_the_learning_or_the_stand_by_wells_decides_the_size():
    for size in (4.3, 8.65, 9.95, 13.0, 17.35):
        below, above = (built(200, "orc", {"design.capacity": mw}).metrics for mw in (size, size + 0.1))
        assert above["learning_wells"] - below["learning_wells"] < 0.03
        assert above["initial_wells"] == below["initial_wells"] or size != 9.95


def test_the_default_sizes_follow_the_field_and_a_range_that_is_in_the_way_is_named():
    resource, design = {"temperature": 130, "max_flow": 120}, {"cycle": "orc"}
    assert 1 < best(resource, design=design).design["capacity_mw"] < 3
    with pytest.raises(
        geoptima.InfeasibleError, match=r"capacity starts at 5 MW, and a design of 2.5 MW would.*design"
    ):
        best(resource, 2, design=design)
    ranges = [geoptima.load({"format": 3, "resource": VAPOUR | {"sustainable_power": mw}}) for mw in (4, 400)]
    assert [tuple(one.space.decisions[0].values[[0, -1]]) for one in ranges] == [(0.2, 12), (1, 1200)]
    assert geoptima.load(ranges[0].resolved()).space.shape == ranges[0].space.shape


def test_the_answer_says_what_the_other_cooling_would_do_and_first_if_another_cycle_would_win():
    problem = site(160, ["double_flash", "orc"], {"site.air_temperature": 27})
    result, wet = geoptima.optimize(problem), geoptima.optimize(geoptima.load(problem, {"plant.cooling": "wet"}))
    (row,) = result.other_cooling.query("cooling == 'wet'").to_dict("records")
    assert (row["cycle"], row["lcoe_per_mwh"]) == (wet.design["cycle"], pytest.approx(wet.objective_value))
    assert row["gain"] == pytest.approx(result.objective_value - wet.objective_value)
    assert wet.other_cooling.empty
    for celsius, comes_first in ((240, True), (140, False)):
        with Path("field.yaml").open("w", encoding="utf-8") as file:
            file.write(f"format: 3\nresource: {{temperature: {celsius}}}\n")
            file.write("design: {capacity: 30, cycle: [double_flash, orc, flash_orc]}\n")
        printed = cli("optimize", "field.yaml", "--full").stdout
        assert (printed.index("With wet towers in place of") < printed.index("The runner-up")) == comes_first


def test_the_other_cooling_is_priced_at_its_own_best_size():
    own = {"resource.max_flow": 150, "site.air_temperature": 30, "site.wet_bulb": 15, "design.capacity": "auto"}
    problem = site(160, "orc", own | {"finance.price": 300, "objective": "maximize npv"})
    wet = geoptima.optimize(geoptima.load(problem, {"plant.cooling": "wet"}))
    assert geoptima.optimize(problem).other_cooling["npv"][0] == pytest.approx(wet.objective_value, rel=0.01)


def test_an_enthalpy_that_is_hardly_credible_and_a_strong_brine_are_warned_of():
    assert any(
        "seldom holds this much steam" in text
        for text in built(150, "single_flash", {"resource.enthalpy": 1700}).warnings
    )
    fresh, salty = (built(310, "single_flash", {"resource.salinity": salt}) for salt in (0, 250))
    assert salty.metrics["net_kj_per_kg"] == pytest.approx(0.78 * fresh.metrics["net_kj_per_kg"], rel=0.05)
    assert [any("needs treatment and alloys" in text for text in one.warnings) for one in (fresh, salty)] == [
        False,
        True,
    ]


@pytest.mark.parametrize("enthalpy", [1085, 1500])
def test_salt_does_not_turn_a_steam_tables_enthalpy_into_steam(enthalpy):
    own = {"resource.enthalpy": enthalpy, "design.flow": 300}
    fresh, salty = (built(250, "single_flash", own | {"resource.salinity": salt}) for salt in (0, 190))
    assert salty.metrics["capacity_mw"] < 0.97 * fresh.metrics["capacity_mw"]
    assert any("steam tables of pure water" in text for text in salty.warnings)


@EVERY_FORMAT
def test_an_injector_serves_only_the_fractures_that_it_reaches(version):
    design = {"well_depth": 3200, "capacity": 50, "cycle": "orc"}
    shared, own = (
        best(EGS | {"impedance": 1, "injection_well_ratio": ratio}, version, design=design) for ratio in (0.25, 1)
    )
    assert shared.metrics["lcoe_per_mwh"] > own.metrics["lcoe_per_mwh"]
    same_plant = EGS | {"impedance": 1, "min_injection_temperature": 110}
    fewer_injectors, smaller_fractures = (
        best(same_plant | own, version, design=design).metrics["least_temperature_c"]
        for own in ({"injection_well_ratio": 0.25}, {"fracture_area": 7e4 / 4})
    )
    assert fewer_injectors == pytest.approx(smaller_fractures, abs=1)


def test_an_egs_plant_below_one_wells_flow_cools_its_rock_and_pumps_as_a_weaker_well_would():
    def small(own):
        resource = {"type": "egs", "temperature": 200} | own
        return best(resource, design={"flow": 30, "cycle": "orc"}, plant={"tuning": "output"}).metrics

    strong, matched = small({"flow_per_well": 80}), small({"flow_per_well": 30})
    assert strong["least_temperature_c"] == pytest.approx(matched["least_temperature_c"], abs=3)
    assert strong["injection_pressure_bar"] == pytest.approx(matched["injection_pressure_bar"], abs=2)
    # One injector serves one producer, whatever ratio was rounded up to it.
    assert small({"injection_well_ratio": 0.6})["lcoe_per_mwh"] == pytest.approx(strong["lcoe_per_mwh"])


def test_a_production_pump_is_refused_in_rock_that_is_too_hot_for_it():
    design = {"well_depth": 4500, "capacity": 50, "cycle": "orc"}
    with pytest.raises(geoptima.InfeasibleError, match="too hot for a production pump"):
        best(EGS, design=design, plant={"production_pump_pressure": 40})


def test_roads_and_pads_are_an_item_and_interest_is_reported_beside_the_overnight_cost():
    result = built(250, "single_flash", {"design.capacity": 50})
    metrics, wells = (
        result.metrics,
        sum(result.metrics[f"{kind}_wells"] for kind in ("initial", "injection", "learning")),
    )
    assert metrics["capex_infrastructure"] == pytest.approx(14.8e6 + wells * 520e3)
    real = 1.08 / 1.02
    assert metrics["capex_with_interest"] == pytest.approx(metrics["capex"] * (real**2 + real + 1) / 3)
    at_once = built(250, "single_flash", {"finance.construction_years": 0}).metrics
    assert at_once["capex_with_interest"] == pytest.approx(at_once["capex"])
    assert detail(built(250, "single_flash", {"resource.field": "known"}), "Access road, water and camp") == 0


def test_make_up_wells_need_upkeep_wells_wear_out_and_an_old_plant_costs_more():
    steady = {"resource.finite": False, "resource.decline": 0, "site.seasonal_swing": 0, "finance.inflation": 0}
    new = built(250, "single_flash", steady)
    om, renewed = running(new)["om_cost"], running(new)["makeup_cost"]
    assert om[29] - om[0] == pytest.approx(29 * 0.0076 * detail(new, "Plant maintenance"))
    wells = new.metrics["initial_wells"] + new.metrics["injection_wells"]
    lives = 30 / 0.893 * np.random.default_rng(0).weibull(3, (20_000, 4)).cumsum(axis=1)
    assert new.metrics["replaced_wells"] / wells == pytest.approx((lives < 30).sum(axis=1).mean(), rel=0.05)
    assert renewed[0] < 0.01 * renewed[29]
    declining = built(250, "single_flash", steady | {"resource.decline": 0.05, "design.makeup_years": 30})
    added = (running(declining)["om_cost"] - om)[29] / declining.metrics["makeup_wells"]
    one_well = detail(declining, "Well and pipe maintenance") / wells
    assert added == pytest.approx(one_well, rel=0.1)


def test_a_life_that_only_the_range_limits_is_said_to_be_so_with_what_the_later_years_add():
    own = {"resource.sustainable_power": 300, "design.plant_life": [20, 30, 45], "design.makeup_years": [0, 20, 40]}
    result = geoptima.optimize(site(250, "single_flash", own))
    (said,) = (text for text in result.limits if text.startswith("Plant life"))
    thirty = result.decades.set_index("plant_life_years").loc[30, "lcoe_per_mwh"]
    assert "To allow a longer life, widen design.plant_life" in said
    assert float(said.rpartition("(")[2].split()[0]) == pytest.approx(
        (1 - result.objective_value / thirty) * 100, abs=0.5
    )


def steam_table(name, celsius, dryness):
    return PropsSI(name, "T", np.asarray(celsius) + 273.15, "Q", dryness, "Water")


@settings(max_examples=25)
@given(
    st.sampled_from([(200, None), (240, None), (290, None), (260, 1500), (290, 2000), (240, "vapour")]),
    st.sampled_from(["single_flash", "double_flash", "orc", "back_pressure"]),
    st.floats(5, 150),
    st.floats(5, 100),
    st.integers(0, 50),
)
def test_in_no_year_is_a_reservoir_too_cold_or_too_weak_for_its_output(kind, cycle, capacity, sustainable, makeup):
    celsius, fluid = kind
    own = {"resource.type": "vapour"} if fluid == "vapour" else {"resource.enthalpy": fluid}
    own |= {"resource.sustainable_power": sustainable, "design.capacity": capacity, "design.makeup_years": makeup}
    own |= {"design.plant_life": 50, "site.seasonal_swing": 0}
    problem = site(celsius, "dry_steam" if fluid == "vapour" and cycle != "orc" else cycle, own)
    case = case_of(problem, problem.space.design([0] * 4))
    project, years = case.project, {name: values[:, 0] for name, values in case.history().items()}
    rock_c, drawn_kg_s = years["production_temperature_c"], case.years.drawn_share[:, 0] * project.plant.flow_kg_s
    net_kw = case.energy[:, 0] * 1000 / (8760 * 0.9)

    # The second law: no plant makes more than three quarters of the exergy of what it draws.
    liquid, vapour = (steam_table("H", rock_c, dryness) / 1000 for dryness in (0, 1))
    enthalpy = vapour if fluid == "vapour" else liquid + project.site.excess_enthalpy(rock_c)
    entropy = steam_table("S", rock_c, 0) / 1000 + (enthalpy - liquid) / (rock_c + 273.15)
    exergy = enthalpy - steam_table("H", 10, 0) / 1000 - 283.15 * (entropy - steam_table("S", 10, 0) / 1000)
    assert (net_kw <= 0.75 * drawn_kg_s * exergy + 1e-6).all()

    # The wells that there are can give that flow, against the pressure at which the plant takes it.
    assert (drawn_kg_s <= years["production_wells"] * years["flow_per_well_kg_s"] * (1 + 1e-9)).all()
    inlet_c = np.ravel(project.output.inlet_c(rock_c, case.years.drawn_share[:, 0]))
    if fluid:
        flowing = drawn_kg_s > 1e-6
        assert (years["reservoir_pressure_bar"] <= steam_table("P", rock_c, 0) / 1e5 * 1.001).all()
        assert (years["reservoir_pressure_bar"] > steam_table("P", inlet_c, 0) / 1e5)[flowing].all()
    else:
        first = project.site
        well = hydraulics.Well(first.water, rock_c, 1890, 0.311, 4.57, first.hydrostatic_bar)
        can_give_kg_s, _ = well.unaided(110.0, inlet_c)
        assert (years["flow_per_well_kg_s"] <= can_give_kg_s * 1.02 + 1)[net_kw > 0].all()


@pytest.mark.parametrize("megawatts", [8, 16, 40])
def test_a_small_egs_of_a_given_size_is_no_dearer_than_with_its_most_efficient_plant(megawatts):
    rock, design = {"type": "egs", "temperature": 240, "well_depth": 3500}, {"cycle": "orc", "capacity": megawatts}
    assert lcoe(rock, design=design) <= lcoe(rock, design=design, plant={"tuning": "output"})


def test_a_plant_that_vents_its_steam_still_has_an_injector_and_says_that_it_returns_little():
    vented = built(270, "back_pressure", {"resource.type": "vapour"})
    assert vented.metrics["injection_wells"] >= 1
    assert any("returns next to none of its fluid" in warning for warning in vented.warnings)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_narrow_steam_wells_cost_more_and_divide_nothing_by_zero():
    assert lcoe(VAPOUR | {"well_diameter": 0.1}) > lcoe(VAPOUR)


BETTER = {"flow_per_well": (30, 250), "productivity": (1, 30), "injectivity": (1, 30), "area": (3, 40)}


@pytest.mark.parametrize("name", BETTER)
@settings(max_examples=6)
@given(data=st.data())
def test_a_better_resource_never_raises_the_best_lcoe_by_over_one_percent(name, data):
    resource = {key: data.draw(st.floats(*span), key) for key, span in BETTER.items()}
    resource |= {"temperature": data.draw(st.sampled_from([140, 175, 215, 260]))}
    design = {"cycle": ["double_flash", "orc"], "makeup_years": [0, 11, 22]}
    more = resource[name] * data.draw(st.floats(1.05, 3))
    worse, better = (lcoe(resource | {name: min(value, 500)}, design=design) for value in (resource[name], more))
    assert better <= 1.01 * worse
