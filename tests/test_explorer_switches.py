"""Changing the explorer's currency and kind of project, and exporting its pins."""

import csv
import io
from dataclasses import replace

import pytest

import geoptima
from geoptima.explorer.currency import switch_currency
from geoptima.explorer.field_text import as_text
from geoptima.explorer.page_state import PageState
from geoptima.explorer.pin_table import PinTable
from geoptima.explorer.project import CLIMATE, project
from geoptima.explorer.project_kind import KINDS, switch_kind
from geoptima.explorer.scenario import FieldError, Scenario
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.kinds import Number
from support import COMPLETE_EXAMPLES, DOUBLET, SANYAL, SMALL, example

ONE_CYCLE = SMALL | {"design.cycle": "double_flash"}
AMOUNTS = {
    "finance.price_series": [150 - year for year in range(35)],
    "finance.grant": "20 MUSD",
    "costs.om": "110 USD/kW/year",
    "costs.carbon_price": 40,
    "costs.well_curve": [{"depth": 1000, "cost": "3 MUSD"}, {"depth": 3000, "cost": 9e6}],
    "constraints": ["mean(capex) <= 250 MUSD", "lcoe <= 20 c/kWh", "capacity >= 15 MW"],
    "objective": "maximize mean(npv)",
    "uncertainty": {
        "costs": {"pad_cost": {"distribution": "normal", "mean": "400 kUSD", "sd": "50 kUSD"}},
        "search_samples": 16,
    },
}


def start_of(name, overrides=None):
    return replace(Scenario.of(example(name, overrides or {})), typed=True)


def to_currency(start, state, code, rate="", convert=True):
    return switch_currency(start, state, code, rate, convert)[0]


def to_kinds(start, state, *kinds):
    for kind in kinds:
        state = switch_kind(start, state, kind)[0]
    return state


def typing(state, edits):
    return state.model_copy(update={"edits": state.edits | edits})


def problem_of(start, state):
    return state.scenario(start).problem()


@pytest.mark.parametrize(
    ("name", "in_file", "typed", "code", "rate", "factor"),
    [
        pytest.param("plant_size", ONE_CYCLE | AMOUNTS, {}, "EUR", "0.92", 0.92, marks=pytest.mark.slow),
        ("plant_size", ONE_CYCLE, AMOUNTS | {"constraints": "capex <= 250 MUSD"}, "idr", "16,250", 16_250),
        ("heat_doublet", DOUBLET | {"design.flow": [40, 70]}, {"finance.price": "8 c/kWh"}, "USD", "", 1 / 0.92),
        ("heat_doublet", DOUBLET, {}, "EUR", "0.85", 0.85 / 0.92),
        ("sanyal_base", SANYAL | {"design.capacity": [20, 50]}, {"finance.price": "60"}, "JPY", "150", 150),
    ],
)
def test_another_currency_gives_the_same_design_and_the_same_money(name, in_file, typed, code, rate, factor):
    start, state = start_of(name, in_file), PageState(edits={path: as_text(raw) for path, raw in typed.items()})
    before = geoptima.optimize(problem_of(start, state))
    after = geoptima.optimize(problem_of(start, to_currency(start, state, code, rate)))
    assert after.problem.currency == code.upper() and after.design == pytest.approx(before.design)
    in_money = {metric.key for metric in METRICS.values() if metric.unit.startswith("money")}
    expected = {key: value * factor if key in in_money else value for key, value in before.metrics.items() if value}
    assert {key: after.metrics[key] for key in expected} == pytest.approx(expected, rel=1e-6, nan_ok=True)
    assert len(after.warnings) <= len(before.warnings)


@pytest.mark.parametrize("name", ["plant_size", "heat_doublet", "sanyal_base"])
def test_every_input_whose_unit_is_money_is_converted_and_no_other(name):
    start = start_of(name)
    old_rate = start.problem()["exchange_rate"] or 1
    kinds = {path: value_kind(start.model, path) for path in inputs_of(start.model)}
    numbers = {path: kind for path, kind in kinds.items() if isinstance(kind, Number) and path != "exchange_rate"}
    edits = to_currency(start, PageState(edits=dict.fromkeys(numbers, "50")), "NZD", str(2 * old_rate)).edits
    assert {path for path, text in edits.items() if text != "50"} == {
        path for path, kind in numbers.items() if kind.unit.startswith("money")
    }
    assert {text.partition("/")[0] for text in edits.values()} == {"50", "100 NZD"}


def test_converting_there_and_back_leaves_the_amounts_as_they_were():
    start = start_of("plant_size", {"stage.test_cost": "5 MUSD"})
    in_usd = PageState(edits={"finance.price": "97 USD/MWh"})
    in_euros = to_currency(start, in_usd, "EUR", "0.8731")
    assert problem_of(start, in_euros)["stage.test_cost"] == pytest.approx(5e6 * 0.8731)
    undone = in_euros.model_copy(update={"edits": {}})
    assert problem_of(start, undone)["finance.price"] == pytest.approx(130 * 0.8731)
    assert to_currency(start, to_currency(start, in_euros, "KES", "129.37"), "USD") == in_usd


def test_a_new_rate_can_leave_the_users_amounts_as_they_are():
    start = start_of("heat_doublet")
    problem = problem_of(start, to_currency(start, PageState(), "EUR", "0.8", convert=False))
    assert (problem["exchange_rate"], problem["finance.price"]) == (0.8, 70)


def test_a_problem_without_a_rate_needs_its_own_before_it_is_converted():
    start = start_of("heat_series")
    with pytest.raises(FieldError, match="first give the rate for EUR"):
        to_currency(start, PageState(), "USD")
    with_rate = to_currency(start, PageState(), "EUR", "0.8")
    assert problem_of(start, with_rate)["finance.price"] == 50
    assert problem_of(start, to_currency(start, with_rate, "USD"))["finance.price"] == 62.5


@pytest.mark.parametrize(
    ("code", "rate", "path"),
    [
        ("euro", "1", "currency"),
        ("EUR", "", "exchange_rate"),
        ("EUR", "0", "exchange_rate"),
        ("EUR", "[", "exchange_rate"),
    ],
)
def test_a_bad_currency_or_rate_is_refused_at_its_field(code, rate, path):
    with pytest.raises(FieldError) as caught:
        to_currency(start_of("plant_size"), PageState(), code, rate)
    assert caught.value.path == path


def test_a_bad_value_in_another_field_does_not_stop_a_conversion():
    state = PageState(edits={"finance.price": "100 EUR/MWh", "design.capacity": "{min: 5"})
    assert to_currency(start_of("plant_size"), state, "EUR", "0.9").edits == state.edits


@pytest.mark.parametrize("path", COMPLETE_EXAMPLES, ids=lambda path: path.stem)
def test_every_example_takes_every_kind_of_project_and_comes_back(path):
    start = start_of(path.stem)
    if start.model != "power":
        with pytest.raises(FieldError, match="only a power project"):
            to_kinds(start, PageState(), "egs")
        return
    state, own_kind = PageState(), start.problem()["resource.type"]
    for kind in [kind for kind in KINDS if kind != own_kind]:
        state = to_kinds(start, state, kind)
        assert problem_of(start, state)["resource.type"] == kind
    assert to_kinds(start, state, own_kind) == PageState()


def test_an_egs_with_a_temperature_profile_becomes_a_field_as_hot_as_its_rock():
    profile = [{"depth": 0, "temperature": 10}, {"depth": 3000, "temperature": 190}]
    start = start_of("egs_map", {"resource.temperature_profile": profile})
    problem = problem_of(start, to_kinds(start, PageState(), "liquid"))
    assert (problem["resource.temperature"], problem["resource.well_depth"]) == (190, 3000)


def test_an_egs_keeps_the_rocks_temperature_and_chooses_its_depth_flow_and_redrilling():
    start = start_of(
        "plant_size",
        {"constraints": ["field_load <= 90 %", "capex <= 600 MUSD"], "format": 1} | {"resource.finite": True},
    )
    typed = {"resource.temperature": "190", "costs.well_cost": "7 MUSD", "finance.price": "150"}
    state, notice = switch_kind(start, PageState(edits=typed), "egs")
    problem = problem_of(start, state)
    assert problem["resource.surface_temperature"] + 2 * problem["resource.gradient"] == pytest.approx(190, abs=0.2)
    assert min(len(problem[f"design.{name}"].values) for name in ("well_depth", "flow_per_well", "redrill_years")) > 3
    assert problem.space.size < 150_000 and problem["finance.price"] == 150
    assert [constraint.measure.name for constraint in problem.constraints] == ["capex"]
    assert problem["costs.well_cost"] is None and "cost of one well" in notice and "constraints" in notice


def test_each_kind_keeps_its_own_edits_in_the_pages_currency():
    start = start_of("plant_size")
    liquid = PageState(edits={"resource.temperature": "190", "costs.well_cost": "7 MUSD"})
    egs = typing(to_kinds(start, liquid, "egs"), {"costs.stimulation": "4 MUSD", "finance.tax_rate": "30"})
    back = to_kinds(start, to_currency(start, egs, "EUR", "0.5"), "vapour", "liquid")
    paths = ("resource.temperature", "costs.well_cost", "costs.stimulation", "finance.tax_rate", "resource.area")
    assert [problem_of(start, back)[path] for path in paths] == [190, 3.5e6, None, 0.3, 8]
    assert problem_of(start, to_kinds(start, back, "egs"))["costs.stimulation"] == 2e6


@pytest.mark.slow
def test_an_egs_with_free_wells_is_cheaper_than_one_that_only_changes_its_type():
    start = start_of("plant_size", SMALL | {"design.cycle": "orc"})
    relabelled = geoptima.optimize(start.edited({"resource.type": "egs"}).problem())
    switched = geoptima.optimize(problem_of(start, to_kinds(start, PageState(), "egs")))
    assert switched.status == "optimal" and switched.design["redrill_years"] < switched.design["plant_life_years"]
    assert switched.metrics["lcoe_per_mwh"] < 0.95 * relabelled.metrics["lcoe_per_mwh"]
    assert [text for text in switched.warnings if "no effect" in text or "takes the place" in text] == []


def test_each_climate_preset_is_valid_and_is_then_the_chosen_one():
    start = start_of("plant_size")
    for preset in project(start.problem())["climates"]:
        problem = start.edited(preset["edits"]).problem()
        assert problem[CLIMATE[1]] < problem[CLIMATE[0]]
        assert [one["label"] for one in project(problem)["climates"] if one["chosen"]] == [preset["label"]]


def test_the_pins_table_keeps_users_text_as_text_and_numbers_as_numbers():
    rows = [["Title", "", "@SUM(A1)", " =2+2", "Þeistareykir"], ["NPV", "USD", -1.1e8, 30, None]]
    text = PinTable(names=["=1+1", "Base", "Base"], rows=rows).csv()
    assert text.startswith("\ufeff") and list(csv.reader(io.StringIO(text[1:]))) == [
        ["Quantity", "Unit", "'=1+1", "Base", "Base (2)"],
        ["Title", "", "'@SUM(A1)", "'=2+2", "Þeistareykir"],
        ["NPV", "USD", "-110000000.0", "30", ""],
    ]
