"""`costs.om` in percent is a yearly share of the overnight capital cost, by every way in."""

import pandas as pd
import pytest

import geoptima
from geoptima.errors import InputError
from geoptima.inputs.fixed_costs import FIXED_OM, OM, OM_SHARE, displaced

DESIGN = {"capacity": 30, "makeup_years": 20, "plant_life": 30}
PROBLEMS = {
    "power": {"format": 1, "resource": {"temperature": 240}, "design": DESIGN | {"cycle": "single_flash"}},
    "sanyal": {"format": 2, "model": "sanyal", "design": DESIGN},
}
SHARES = {"distribution": "uniform", "min": "1 %/year", "max": "3 %/year"}
models = pytest.mark.parametrize("model", PROBLEMS)


def problem(model, overrides=None):
    return geoptima.load(PROBLEMS[model], overrides)


def metrics(model, overrides):
    return geoptima.evaluate(problem(model, overrides)).metrics


def lcoe(model, overrides):
    return metrics(model, overrides)["lcoe_per_mwh"]


@models
@pytest.mark.parametrize("given", [{OM: "2 %/year"}, {OM: "2 %"}, {OM: "2 %/a"}, {OM_SHARE: 0.02}])
def test_a_share_costs_as_much_as_the_same_amount_per_kw(model, given):
    common = {"finance.price": 120, "costs.scale.om": 1.1}
    share = metrics(model, given | common)
    per_kw = metrics(model, {FIXED_OM: 0.02 * share["capex_per_kw"]} | common)
    assert share == pytest.approx(per_kw, rel=1e-12, nan_ok=True)
    parts = ("capital", "om", "makeup", "renewal", "levies")
    assert sum(share.get(f"{name}_per_mwh", 0) for name in parts) == pytest.approx(share["lcoe_per_mwh"], rel=1e-12)


@models
def test_the_three_kinds_of_om_add_up(model):
    kinds = {OM: 10, FIXED_OM: 50, OM_SHARE: "2 %"}
    apart = sum(metrics(model, {path: value})["om_per_mwh"] for path, value in kinds.items())
    assert metrics(model, kinds)["om_per_mwh"] == pytest.approx(apart, rel=1e-12)


def test_a_share_can_pay_for_the_make_up_wells():
    assert metrics("power", {OM_SHARE: "3 %", "costs.om_includes_makeup": True})["makeup_per_mwh"] == 0


def test_a_share_in_a_file_is_saved_and_can_be_overridden(tmp_path):
    file = tmp_path / "share.yaml"
    file.write_text("format: 2\nmodel: sanyal\ncosts: {om: 2 %/year}\n")
    read = geoptima.load(file)
    assert (read[OM], read[OM_SHARE]) == (0, 0.02) == tuple(geoptima.load(read.resolved())[p] for p in (OM, OM_SHARE))
    for overrides, values in (
        ({OM_SHARE: "3 %"}, (0, None, 0.03)),
        ({OM_SHARE: None}, (None, None, None)),
        ({OM: 20}, (20, None, None)),
        ({OM: "160 USD/kW/year"}, (0, 160, None)),
    ):
        changed = geoptima.load(file, overrides)
        assert (changed[OM], changed[FIXED_OM], changed[OM_SHARE]) == values


@pytest.mark.parametrize("own", [None, 20, "160 USD/kW/year", "5 %"])
@pytest.mark.parametrize(("values", "unit"), [((1, 3), "%/year"), ((15, 25), "USD/MWh"), ((90, 120), "USD/kW/year")])
def test_a_sweep_replaces_the_problems_om_in_any_unit(own, values, unit):
    swept = geoptima.sweep(problem("sanyal", {OM: own}), {OM: f"{values[0]}:{values[1]} {unit}:2"}).points
    assert swept["lcoe_per_mwh"].tolist() == pytest.approx([lcoe("sanyal", {OM: f"{at} {unit}"}) for at in values])


@pytest.mark.parametrize("own", [None, 20, "5 %"])
@pytest.mark.parametrize("column", [{"costs.om [%/year]": [1, 3]}, {OM: ["1 %", "3 %/year"]}])
def test_a_column_of_shares_replaces_the_problems_om(own, column):
    sites = geoptima.screen(problem("sanyal", {OM: own}), pd.DataFrame(column)).sites.sort_values("row")
    assert sites["lcoe_per_mwh"].tolist() == pytest.approx([lcoe("sanyal", {OM_SHARE: at}) for at in (0.01, 0.03)])


@pytest.mark.parametrize(("own", "path"), [(20, OM), ("160 USD/kW/year", FIXED_OM), ("5 %", OM_SHARE)])
def test_om_in_one_unit_displaces_om_in_another(own, path):
    for meant in (OM, FIXED_OM, OM_SHARE):
        assert displaced(problem("sanyal", {OM: own}), meant) == ({} if meant == path else {path: 0})


def test_a_distribution_of_shares_is_sampled():
    capital = {"distribution": "uniform", "min": 0.8, "max": 1.5}
    pair = {"between": [OM, "costs.scale.capital"], "rank": 0.5}
    doubts = {OM: SHARES, "costs.scale.capital": capital, "correlations": [pair]}
    sample = geoptima.risk(problem("sanyal", {OM: "2 %", "uncertainty": doubts}), samples=10).samples.iloc[0]
    drawn = {path: sample[path] for path in (OM_SHARE, "costs.scale.capital")}
    assert 0.01 < drawn[OM_SHARE] < 0.03 and sample["lcoe_per_mwh"] == pytest.approx(lcoe("sanyal", drawn))


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"costs": {"om": "2 %", "om_share": "3 %"}}, "costs.om_share is given too"),
        ({OM: "80 %"}, "outside the valid range"),
        ({OM: "2 %/month"}, "not a unit that converts to %"),
        ({OM: 20, "uncertainty.costs.om": SHARES}, "use one unit for both"),
        ({OM: "160 USD/kW/year", "uncertainty.costs.om": SHARES}, "use one unit for both"),
        ({OM: "2 %", "uncertainty.costs.om": SHARES | {"min": 0.01, "max": 0.03}}, "this distribution is per MWh"),
        ({"uncertainty.costs.om": SHARES | {"min": 0.01}}, "the same unit on each"),
        ({"uncertainty": {OM: SHARES, OM_SHARE: SHARES}}, "has a distribution too"),
    ],
)
def test_an_unclear_share_is_refused(overrides, message):
    with pytest.raises(InputError, match=message):
        problem("sanyal", overrides)


@models
def test_pyomo_agrees_with_enumeration(model):
    grid = {"design.capacity": [20, 45, 70], "design.makeup_years": [0, 10, 20], "design.plant_life": [20, 30]}
    free = problem(model, grid | {OM: "4 %/year"})
    solved, enumerated = (geoptima.optimize(free, solver=solver) for solver in ("pyomo", "exhaustive"))
    assert solved.design == enumerated.design
    assert solved._extra["formulation_objective"] == pytest.approx(enumerated.objective_value, rel=1e-5)
