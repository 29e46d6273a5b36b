"""An input that has no effect is named with its cause, and one that has an effect is not."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoptima
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Number
from support import COMPLETE_EXAMPLES, example

PLANT = {
    "format": 3,
    "resource": {"temperature": 240, "field": "known"},
    "costs": {"model_error": False},
    "finance": {"price": 130},
    "design": {"cycle": "single_flash", "capacity": 30, "makeup_years": 20},
}
NO_LOAN = "finance.loan_rate has no effect, because finance.equity_share is 100 %."


def plant(overrides=None):
    return geoptima.load(PLANT, overrides)


def named(result):
    return [text for text in result.warnings if "no effect" in text]


def uniform(low, high):
    return {"distribution": "uniform", "min": low, "max": high}


@pytest.mark.parametrize(
    ("path", "value", "others", "cause"),
    [
        ("finance.loan_rate", 0.09, {}, "finance.equity_share is 100 %"),
        ("finance.loan_years", 15, {}, "finance.equity_share is 100 %"),  # typed, although it is the default
        ("finance.depreciation", "macrs_5", {}, "finance.tax_rate is 0 %"),
        ("finance.production_credit_years", 5, {}, "finance.production_credit is 0 USD/MWh"),
        (
            "finance.feed_in_escalation",
            0.01,
            {},
            "finance.feed_in_price is not given and finance.feed_in_years is 0 years",
        ),
        ("finance.investment_credit_basis", 0.3, {"finance.investment_credit": 0.3}, "finance.tax_rate is 0 %"),
        ("resource.recovery", 0.2, {}, "resource.volume is not given"),
        ("resource.fracture_area", 5e4, {}, "resource.type is liquid"),
        ("plant.orc_pinch", 7, {}, "design.cycle is single_flash"),
        ("costs.overhaul", 0.3, {"design.plant_life": 18}, "costs.overhaul_interval is 20 years"),
        ("costs.escalation", 0.04, {"price_year": 2022}, "price_year is 2022"),
    ],
)
def test_an_idle_input_is_named_with_its_cause(path, value, others, cause):
    assert named(geoptima.evaluate(plant(others | {path: value}))) == [f"{path} has no effect, because {cause}."]


@pytest.mark.parametrize(
    "overrides",
    [
        {"resource.area": 6, "resource.max_flow": 5000, "site.max_wells_per_year": 50},
        {"finance.loan_rate": 0.09, "finance.equity_share": 0.4},
        {"finance.loan_rate": 0.09, "uncertainty.finance.equity_share": uniform(0.3, 0.6)},
        {"plant.orc_pressure_loss": 0.1, "design.cycle": ["double_flash", "orc"], "resource.temperature": 280},
    ],
    ids=["limits not reached", "a loan", "through a distribution", "on a rival cycle"],
)
def test_an_input_that_may_act_is_not_named(overrides):
    assert named(geoptima.optimize(plant(overrides))) == []


def test_every_study_names_an_idle_input():
    problem, sites = plant({"finance.loan_rate": 0.09}), pd.DataFrame({"Temperature": [240]})
    results = [
        geoptima.optimize(problem),
        geoptima.pareto(problem, ["minimize capex", "maximize npv"]),
        geoptima.sweep(problem, {"finance.price": [120, 130]}),
        geoptima.screen(problem, sites),
        geoptima.portfolio(problem, sites),
        geoptima.sensitivity(problem, inputs=["finance.price"], samples=16),
        geoptima.risk(geoptima.load(problem, {"costs.model_error": True}), samples=16),
        geoptima.stage(geoptima.load(problem, {"stage.field_size": [{"size": 40, "probability": 1}]})),
    ]
    assert [named(result) for result in results] == [[NO_LOAN]] * len(results)


def test_a_column_or_an_axis_is_named_only_if_it_is_idle_in_every_row():
    def screened(shares):
        return geoptima.screen(plant(), pd.DataFrame({"Loan rate [%]": [5, 9], "finance.equity_share": shares}))

    assert named(screened([1, 1])) == [f"The column 'Loan rate [%]' sets {NO_LOAN.replace(' has', ', which has')}"]
    assert named(screened([1, 0.4])) == []
    assert named(geoptima.sweep(plant(), {"finance.loan_rate": "3:8 %:2"})) == [f"--vary {NO_LOAN}"]


def test_an_uncertain_limit_that_is_never_reached_is_named():
    (text,) = named(
        geoptima.risk(plant({"uncertainty.resource.max_flow": uniform(4000, 5000), "resource.area": 8}), samples=16)
    )
    assert text.startswith("The uncertainty of resource.max_flow has no effect: from 4,")


UNCERTAIN = [
    path
    for path, item in inputs_of("power").items()
    if isinstance(item.kind, Number) and path.startswith(("resource.", "site.", "costs.", "finance.")) and plant()[path]
]


@settings(max_examples=12)
@given(path=st.sampled_from(UNCERTAIN), width=st.floats(0.2, 0.5))
def test_an_uncertain_input_that_is_not_named_gives_a_spread(path, width):
    low = max(plant()[path] * (1 - width), inputs_of("power")[path].kind.low)
    low = int(low) if inputs_of("power")[path].kind.integer else low
    result = geoptima.risk(plant({f"uncertainty.{path}": uniform(low, plant()[path])}), samples=64)
    assert bool(named(result)) != (np.ptp(result.samples["npv"]) > 0)


@pytest.mark.slow
@pytest.mark.parametrize("name", [path.stem for path in COMPLETE_EXAMPLES])
def test_an_example_and_its_run_folders_problem_raise_no_false_warning(name, tmp_path):
    problem = example(name)
    if problem.free_schedule:
        problem = example(name, {"design.makeup_years": 20})
    result = geoptima.optimize(problem)
    again = geoptima.optimize(result.save(tmp_path / "run") / "problem.yaml")
    marks = ("no effect", "if you meant", "takes the place", "cannot be sampled", "looks inverted")
    assert [text for text in (*result.warnings, *again.warnings) if any(mark in text for mark in marks)] == []


def test_an_input_that_only_keeps_another_size_or_depth_from_winning_is_not_named():
    egs = {"format": 3, "resource": {"type": "egs", "gradient": 60}, "costs": {"heat_premium": 0.3}}
    egs["design"] = {"cycle": "orc", "capacity": 80, "well_depth": [3000, 4000]}
    sanyal = example("sanyal_base", {"design.capacity": [5, 20, 50], "costs.economy_of_scale": True})
    assert [named(geoptima.optimize(problem)) for problem in (egs, sanyal)] == [[], []]
