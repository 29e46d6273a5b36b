"""A sample, row or design without a value is refused with its cause, or counts as the worst."""

import numpy as np
import pytest

import geoptima
from geoptima.errors import InfeasibleError, InputError
from geoptima.inputs.goals import parse_constraint, parse_measure
from geoptima.models.measures import statistic, tail_mean
from geoptima.report.pages import risk as risk_page
from geoptima.report.pages import sensitivity as sensitivity_page
from geoptima.report.words import Words
from geoptima.solvers.judge import violation
from geoptima.solvers.search import Search
from geoptima.studies.optimize import sampling_error

PAST_THE_END = "past the end of the yearly sale prices, in 2058 (finance.price_series)"
OUT_OF_HEAT = "of the field's heat"


@pytest.fixture
def dated(tmp_path):
    """A problem whose high prices end in the plant's last year, so that a late plant has no NPV."""
    prices = tmp_path / "prices.csv"
    prices.write_text("year,price [USD/MWh]\n" + "".join(f"{year},300\n" for year in range(2020, 2059)))
    finance = {"price_series": str(prices), "start_year": 2026, "construction_years": 3}
    return sanyal({"price_year": 2024, "finance": finance})


def sanyal(overrides):
    design = {"capacity": 30, "makeup_years": 20, "plant_life": 30}
    return geoptima.load({"format": 2, "model": "sanyal", "finance": {"price": 150}, "design": design}, overrides)


def power(overrides):
    problem = {
        "format": 1,
        "resource": {"temperature": 260, "finite": True, "field": "known"},
        "finance": {"price": 300},
        "design": {"cycle": "single_flash", "capacity": 30, "makeup_years": 20, "plant_life": 30},
    }
    return geoptima.load(problem, overrides)


def small_field(overrides):
    """A field of 2 to 20 MW. Below about 4.7 MW its heat runs out within 30 years, but it always lasts for 10."""
    sizes = {"resource.sustainable_power": {"distribution": "uniform", "min": 2, "max": 20}}
    return power({"resource.drawdown": 0.2, "resource.sustainable_power": 11, "uncertainty": sizes} | overrides)


def text_of(page, result):
    return " ".join(page.page(result, Words(result.problem)).lead)


def test_samples_beyond_a_limit_of_the_model_are_losses_with_that_cause():
    result = geoptima.risk(small_field({}), samples=1000)
    unpriced = result.samples["npv"].isna()
    assert (result.samples.loc[~unpriced, "npv"] > 0).all()
    assert result.chance_of_loss == unpriced.mean() == pytest.approx(2.7 / 18, abs=0.04)
    assert result.sources["chance_of_loss"].tolist() == [unpriced.mean()]
    ((cause, count),) = result.failed.items()
    assert OUT_OF_HEAT in cause and count == unpriced.sum()
    npv = result.statistics.set_index("metric").loc["npv"]
    assert npv["mean"] == npv["p10"] == npv["cvar10"] == -np.inf and npv["p50"] > 0
    assert any(cause in text for text in result.warnings) and not any("no output" in text for text in result.warnings)
    lead = text_of(risk_page, result)
    assert cause in lead and "below 1 %" not in lead and "between n/a" not in lead


def test_a_far_tail_past_the_end_of_the_prices_is_a_loss_with_that_cause(dated):
    late = {"finance.construction_years": {"distribution": "normal", "mean": 3, "sd": 0.14}}
    result = geoptima.risk(geoptima.load(dated, {"uncertainty": late}), samples=50_000)
    count = (result.samples["finance.construction_years"] > 3).sum()
    assert count and result.chance_of_loss == count / 50_000
    assert result.failed == {f"the plant runs 1 year {PAST_THE_END}": count}


def test_samples_without_a_value_are_losses_in_every_source_of_doubt():
    doubts = {"resource.field": "unknown", "resource.exploration_success": 0.7, "costs.model_error": True}
    result = geoptima.risk(small_field(doubts), samples=400)
    unpriced = result.samples["npv_if_proven"].isna()
    assert 0.02 < unpriced.mean() < 0.9
    assert (result.sources["chance_of_loss"] >= unpriced.mean()).all()
    assert result.chance_of_loss >= (unpriced | result.samples["dry"]).mean()
    (cause,) = [cause for cause in result.failed if OUT_OF_HEAT in cause]
    assert result.failed[cause] == (unpriced & ~result.samples["dry"]).sum()
    assert result.if_proven.set_index("metric").loc["npv", "mean"] == -np.inf


def test_a_failed_sample_is_not_blamed_on_a_limit_that_only_coincides():
    doubts = {
        "resource.temperature": {"distribution": "uniform", "min": 40, "max": 260},
        "resource.well_depth": {"distribution": "uniform", "min": 2000, "max": 4000},
    }
    curve = [{"depth": 1000, "cost": "3 MUSD"}, {"depth": 3000, "cost": "8 MUSD"}]
    result = geoptima.risk(power({"uncertainty": doubts, "costs.well_curve": curve}), samples=200)
    assert any("deeper than the cost table" in text for text in result.warnings)
    assert list(result.failed) == ["the resource is too cold for the cycle to cover its own loads"]


@pytest.mark.parametrize(
    ("constraint", "cause"), [("irr >= 5 %", "no discount rate makes NPV zero"), ("payback <= 30", "never pays")]
)
def test_risk_says_why_samples_have_no_return(constraint, cause):
    prices = {"finance.price": {"distribution": "uniform", "min": 1, "max": 150}}
    result = geoptima.risk(sanyal({"uncertainty": prices, "constraints": [constraint]}), samples=200)
    assert any("count as the worst" in text and cause in text for text in result.warnings)
    assert not np.isfinite(result.statistics["mean"].iloc[-1])


def test_a_statistic_ranks_a_missing_outcome_last():
    assert tail_mean(np.array([1.0, np.nan, 3.0, 4.0]), 0.25) == -np.inf
    assert statistic(parse_measure("mean(min_dscr)", "power"), np.array([np.inf, np.nan])) == -np.inf
    assert statistic(parse_measure("p90(lcoe)", "power"), np.array([1.0, 2.0, np.nan])) == np.inf


@pytest.mark.parametrize(
    ("constraint", "value", "met"),
    [
        ("npv >= 0", np.nan, False),
        ("npv <= 0", np.nan, False),
        ("npv <= 0", -np.inf, False),
        ("payback >= 5", np.inf, False),
        ("payback <= 5", np.inf, False),
        ("min_dscr >= 1.3", np.inf, True),
    ],
)
def test_a_missing_value_meets_no_constraint(constraint, value, met):
    assert (violation(parse_constraint(constraint, "power", "USD"), np.array([value]))[0] == 0) == met


@pytest.mark.parametrize(
    "goal",
    [
        {"objective": "maximize mean(npv)"},
        {"objective": "minimize mean(annual_energy)"},
        {"objective": "minimize p10(annual_energy)"},
        {"objective": "maximize cvar10(lcoe)"},
        {"objective": "maximize npv", "constraints": ["mean(annual_energy) <= 1000 GWh/year"]},
        {"objective": "maximize npv", "constraints": ["p50(annual_energy) <= 1000 GWh/year"]},
    ],
)
def test_no_design_wins_by_the_samples_that_it_lacks(goal):
    assert geoptima.optimize(small_field(goal | {"design.plant_life": [10, 30]})).design["plant_life_years"] == 10
    with pytest.raises(
        InfeasibleError, match=rf"no finite value \(in \d+ of 256 samples with your own cooling .* {OUT_OF_HEAT}"
    ):
        geoptima.optimize(small_field(goal))


def test_no_design_reaches_a_front_by_the_samples_that_it_lacks():
    goals = ["maximize npv", "minimize p50(annual_energy)"]
    front = geoptima.pareto(small_field({"design.plant_life": [10, 30]}), goals).front
    assert front["plant_life_years"].tolist() == [10]
    with pytest.raises(InfeasibleError, match=OUT_OF_HEAT):
        geoptima.pareto(small_field({}), goals)


def test_a_median_that_hides_missing_samples_names_them():
    best = geoptima.optimize(small_field({"objective": "maximize p50(npv)"}))
    front = geoptima.pareto(small_field({}), ["minimize capex", "maximize p50(npv)"])
    for result in (best, front):
        assert any("had no NPV" in text and OUT_OF_HEAT in text for text in result.warnings)


def test_a_percentile_at_the_edge_of_the_missing_samples_is_not_certain():
    overrides = {"objective": "maximize p18(npv)", "design.plant_life": [10, 30]}
    search = Search(small_field(overrides))
    both = search.space.batch(search.space.indices(np.arange(2)))
    assert np.isfinite(search.judge(both).score).all()
    assert 0 < sampling_error.margin(search, both, 1)[0] < np.inf


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"objective": "maximize min_dscr"}, "no loan"),
        ({"objective": "maximize payback", "finance.price": 5}, "never pays"),
        ({"objective": "maximize irr", "finance.price": 1}, "no discount rate"),
    ],
)
def test_an_infinite_objective_is_no_optimum(overrides, cause):
    with pytest.raises(InfeasibleError, match=cause):
        geoptima.optimize(sanyal(overrides))


def test_sensitivity_tells_a_missing_npv_from_a_negative_one(dated):
    result = geoptima.sensitivity(dated, metric="npv", inputs=["finance.construction_years"], samples=16)
    (event,) = result.switching.loc[result.switching["value"] == 4, "event"]
    assert event.startswith("NPV has no value") and PAST_THE_END in event
    assert any("ranked first" in text and PAST_THE_END in text for text in result.warnings)


def test_sensitivity_names_no_leading_input_of_a_metric_without_a_value():
    result = geoptima.sensitivity(sanyal({}), metric="min_dscr", samples=16)
    lead = text_of(sensitivity_page, result)
    assert "there is no loan" in lead and "depends most" not in lead


def test_stage_refuses_a_scenario_without_an_npv():
    stage = {"field_size": {"p90": 2, "p50": 55, "p10": 150}, "unit_sizes": [20, 60], "max_steps": 2, "scenarios": 4}
    with pytest.raises(InputError, match=rf"a unit of \d+ MW on a field of .* has no NPV.*{OUT_OF_HEAT}"):
        geoptima.stage(power({"resource.drawdown": 0.5, "stage": stage}))
