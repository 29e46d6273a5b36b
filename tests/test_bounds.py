"""Every path to an answer names the bounds that hold it, and a sampled optimum the range that is as good."""

import pandas as pd
import pytest

import geoptima
from support import FIXED, PROFITABLE, example, format1_example

TOP = "Capacity is at the top of its range (30 MW); a wider design.capacity may do better."
SITES = pd.DataFrame({"resource.temperature": [240, 250]})


def small(overrides=None):
    return example(
        "plant_size", FIXED, PROFITABLE, {"design.capacity": [10, 20, 30], "constraints": []}, overrides or {}
    )


def test_a_free_schedule_names_its_bounds():
    grid = {"design.capacity": [30, 35], "design.cycle": "double_flash", "design.plant_life": [24, 25]}
    limits = geoptima.optimize(example("drilling_plan", grid, {"site.max_wells_per_year": 1})).limits
    assert [text.partition(" (")[0] for text in limits] == [
        "Capacity is at the top of its range",
        "Plant life is at the top of its range",
        "Drilling is at site.max_wells_per_year",
    ]


def test_a_formulation_names_its_bounds_and_constraints():
    assert geoptima.formulate(small()).solve().limits == [TOP]
    (limit,) = geoptima.formulate(small({"constraints": ["capacity <= 25 MW"]})).solve().limits
    assert "next size up" in limit and "25 MW" in limit


def test_studies_of_the_best_design_name_them():
    assert TOP in geoptima.risk(small({"uncertainty.preset": "stefansson"}), samples=10).warnings
    assert TOP in geoptima.sensitivity(small(), inputs=["finance.price"], samples=16).warnings


@pytest.mark.parametrize(
    "study",
    [
        lambda: geoptima.screen(small(), SITES),
        lambda: geoptima.sweep(small(), {"resource.temperature": [240, 250]}),
        lambda: geoptima.portfolio(small(), SITES),
        lambda: geoptima.pareto(small(), ["minimize capex", "minimize lcoe"]),
    ],
    ids=["screen", "sweep", "portfolio", "pareto"],
)
def test_tables_of_designs_name_them(study):
    result = study()
    table = next(iter(result.tables.values()))
    on_top = table["capacity_mw"] == 30
    assert on_top.any() and on_top.equals(table["at_bound"] == "top of design.capacity")
    assert any(f"top of design.capacity holds {on_top.sum()} of {len(table)}" in text for text in result.warnings)


def test_drilling_to_the_end_of_the_life_or_not_at_all_is_no_bound():
    for years, price in (([10, 30], 1000), ([0, 10], 1)):
        settings = {"design.capacity": 30, "design.makeup_years": years, "objective": "maximize npv"}
        sites = geoptima.screen(small(settings | {"finance.price": price}), SITES).sites
        assert set(sites["makeup_years"]) <= {0, 30} and set(sites["at_bound"]) == {""}


def test_stage_names_the_ends_of_its_units_and_steps():
    tree = {"stage.unit_sizes": [20, 30], "stage.max_steps": 1, "stage.field_size": [{"size": 500, "probability": 1}]}
    problem = example("stage_steps", tree, {"design.plant_life": [15, 20], "finance.price": 250})
    warnings = " ".join(geoptima.stage(problem).warnings)
    assert all(text in warnings for text in ("largest unit", "stage.max_steps", "wider design.plant_life"))
    assert "smallest unit" not in warnings


@pytest.mark.slow
@pytest.mark.parametrize("goal", [{}, {"objective": "maximize capacity", "constraints": ["p10(npv) >= 0 USD"]}])
@pytest.mark.parametrize(("load", "ruled_out_mw"), [(example, 10), (format1_example, 20)], ids=["newest", "format 1"])
def test_the_range_that_is_as_good_holds_the_winners_of_other_seeds(load, ruled_out_mw, goal):
    problem = load("robust_design", {"design.cycle": "double_flash", "design.makeup_years": 24}, goal)
    ranges = pd.concat(geoptima.optimize(problem, seed=seed).flatness for seed in range(4))
    assert ranges["best"].nunique() > 1
    assert ranges["low"].max() <= ranges["best"].min() and ranges["best"].max() <= ranges["high"].min()
    assert ranges["low"].min() > ruled_out_mw  # it still rules designs out
