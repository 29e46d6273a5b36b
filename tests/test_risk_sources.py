"""The error of built-in costs and a failed exploration, apart from the user's own distributions."""

import re

import numpy as np
import pytest
from scipy import stats

import geoptima
from geoptima.models.default_risks import COST_ERROR, built_in
from support import OWN_RISKS_ONLY, example, site

KNOWN = {"resource.field": "known"}
QUOTES = {
    "costs.well_cost": "6 MUSD",
    "costs.replace.plant_per_kw": 2200,
    "costs.replace.gathering": "15 MUSD",
    "costs.replace.transmission": "5 MUSD",
    "costs.pad_cost": "0.5 MUSD",
}


def plant(*overrides):
    return site(240, "double_flash", {"finance.price": 120} | {key: one[key] for one in overrides for key in one})


def test_without_a_section_capital_is_lognormal_within_aace_class_5():
    result = geoptima.risk(plant(KNOWN), samples=4000)
    ratio = result.samples["capex"] / result.metrics["capex"]
    assert stats.kstest(ratio, stats.lognorm(COST_ERROR).cdf).pvalue > 0.01
    assert ratio.between(0.5, 2).mean() == pytest.approx(0.9, abs=0.015)
    assert result.sources["source"].tolist() == ["own_inputs", "model_error"] and result.sources["sd"][0] < 1


def test_each_quote_narrows_the_error_until_none_is_left():
    spreads = []
    for count in range(len(QUOTES)):
        result = geoptima.risk(plant(KNOWN, dict(list(QUOTES.items())[:count])), samples=500)
        spreads.append((result.samples["capex"] / result.metrics["capex"]).std())
        assert spreads[-1] == pytest.approx(result.built_in_share * result.samples["cost_error"].std())
    assert spreads == sorted(spreads, reverse=True) and spreads[-1] < 0.1 * spreads[0]
    explored = {"costs.replace.exploration": "9 MUSD"}
    assert built_in(plant(QUOTES, explored)) == ["infrastructure"]  # an unknown field also needs site works
    assert built_in(plant(QUOTES, explored, {"costs.site_works": "8 MUSD"})) == []
    with pytest.raises(geoptima.InputError, match="risk needs this section"):
        geoptima.risk(plant(KNOWN, QUOTES))


def test_a_failed_exploration_loses_what_an_unknown_field_adds():
    settings = {"costs.model_error": False, "resource.exploration_success": 0.7}
    result = geoptima.risk(plant(settings), samples=4000)
    dry, lost = result.samples[result.samples["dry"]], result.metrics["capex"]
    lost -= geoptima.evaluate(plant(KNOWN)).metrics["capex"]
    np.testing.assert_allclose(dry[["capex", "npv"]], [[lost, -lost * 1.02 / 1.08]] * len(dry))
    assert result.chance_of_loss == len(dry) / 4000 == pytest.approx(0.3, abs=3 * result.chance_of_loss_error)
    assert result.failed == {"exploration finds no usable field": len(dry)}
    assert result.if_proven.set_index("metric")["p10"]["npv"] == pytest.approx(result.metrics["npv"])


def test_the_users_own_distributions_keep_their_samples_and_their_answer():
    price = {"uncertainty.finance.price": {"distribution": "normal", "mean": 180, "sd": 10}}  # so that losses are rare
    alone = geoptima.risk(example("risk", price, OWN_RISKS_ONLY), samples=4000)
    added = {"costs.model_error": True, "resource.exploration_success": 0.6}
    result = geoptima.risk(example("risk", price, added), samples=4000)
    own, with_error, in_all = result.sources["chance_of_loss"]
    assert result.samples["npv_own_inputs"].equals(alone.samples["npv"]) and own == alone.chance_of_loss
    assert with_error > 2 * own and in_all == result.chance_of_loss == pytest.approx(0.4 + 0.6 * with_error, abs=0.02)
    assert any("costs.model_error" in text for text in alone.warnings)


@pytest.mark.parametrize("price", [120, None])
def test_the_report_quotes_no_more_digits_than_it_has(price):
    text = (geoptima.risk(plant({"finance.price": price}), samples=300).save() / "report.html").read_text("utf-8")
    assert "Where the risk comes from" in text and "chance that exploration finds a usable field" in text
    assert re.search(r"LCOE lies between \d+ USD/MWh and \d+ USD/MWh", text)
    assert bool(re.search(r"\(an NPV below zero\) is \d+ %\.", text)) == bool(price)


@pytest.mark.slow
def test_an_engineered_reservoir_has_the_error_of_its_stimulation():
    design = {"capacity": 90, "flow_per_well": 95, "well_depth": 3000, "redrill_years": 15, "plant_life": 30}
    result = geoptima.risk(example("egs", {f"design.{key}": value for key, value in design.items()}), samples=50)
    np.testing.assert_allclose(result.samples["capex"], result.metrics["capex"] * result.samples["cost_error"])


@pytest.mark.parametrize(("air", "span", "kelvin"), [(0, 0.2, (10, 3)), (20, 0.1, (5, 1.5))])
def test_sensitivity_moves_temperatures_by_kelvin_and_includes_the_fields_size(air, span, kelvin):
    problem = plant({"site.air_temperature": air, "resource.max_flow": 600})
    result = geoptima.sensitivity(problem, span=span, samples=16)
    table = result.sensitivity.set_index("input")
    for path, reach in zip(("resource.temperature", "site.air_temperature"), kelvin, strict=True):
        assert table.loc[path, ["low", "high"]].tolist() == pytest.approx(problem[path] + np.array([-reach, reach]))
    assert table.loc["resource.max_flow", "swing"] > 0 and result.figures()
