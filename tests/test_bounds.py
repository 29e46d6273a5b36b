"""Every path to an answer names the bounds that hold it, and a sampled optimum the range that is as good."""

import pandas as pd
import pytest

import geoptima
from support import FIXED, PROFITABLE, example, format1_example

pytestmark = pytest.mark.usefixtures("without_idle_check")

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
        "Make-up drilling is at its yearly limit",
    ]


def test_a_formulation_names_its_bounds_and_constraints():
    assert geoptima.formulate(small()).solve().limits == [TOP]
    (limit,) = geoptima.formulate(small({"constraints": ["capacity <= 25 MW"]})).solve().limits
    assert "next size up" in limit and "25 MW" in limit


def test_studies_of_the_best_design_name_them():
    assert TOP in geoptima.risk(small({"uncertainty.preset": "stefansson"}), samples=10).warnings
    assert TOP in geoptima.sensitivity(small(), inputs=["finance.price"], samples=16).warnings


@pytest.mark.parametrize(
    ("study", "subject"),
    [
        (lambda: geoptima.screen(small(), SITES), "At every site"),
        (lambda: geoptima.sweep(small(), {"resource.temperature": [240, 250]}), "At every point"),
        (lambda: geoptima.portfolio(small(), SITES), "At every site"),
        (
            lambda: geoptima.pareto(small(), ["minimize capex", "minimize lcoe"]),
            "For 1 of the 3 designs on the front, with capacity at 30 MW",
        ),
    ],
    ids=["screen", "sweep", "portfolio", "pareto"],
)
def test_tables_of_designs_name_them(study, subject):
    result = study()
    table = next(iter(result.tables.values()))
    on_top = table["capacity_mw"] == 30
    assert on_top.any() and on_top.equals(table["at_bound"] == "top of design.capacity")
    assert f"{subject}: {TOP}" in result.warnings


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


def sized_by_its_field(area):
    design = {"cycle": "double_flash", "makeup_years": 22, "plant_life": 30}
    resource = {"temperature": 240, "area": area, "field": "known"}
    return geoptima.load(
        {"format": 3, "price_year": 2024, "resource": resource, "finance": {"price": 150}, "design": design}
    )


@pytest.mark.parametrize("area", [0.2, pytest.param(40, marks=pytest.mark.slow)])
def test_the_default_range_of_capacity_holds_the_best_size_for_every_solver_and_is_saved_as_auto(area):
    problem = sized_by_its_field(area)
    best, sizes = geoptima.optimize(problem), problem["design.capacity"].values
    assert sizes[0] < best.design["capacity_mw"] < sizes[-1]
    for solver in ("scipy", "optuna", "pyomo"):
        assert geoptima.optimize(problem, solver=solver).objective_value == pytest.approx(
            best.objective_value, rel=5e-3
        )
    saved = best.save() / "problem.yaml"
    assert "capacity: auto" in saved.read_text("utf-8")
    assert geoptima.load(saved)["design.capacity"].values == sizes
    assert geoptima.load(saved, {"resource.area": 2 * area})["design.capacity"].values[-1] > sizes[-1]


def test_the_default_range_of_capacity_suits_each_site_whatever_the_others_are():
    def answers(*areas):
        """The capacity that screen, sweep and portfolio each give to a field of every area."""
        sites = pd.DataFrame({"Name": [f"Site {area}" for area in areas], "Area [km^2]": areas})
        built = geoptima.portfolio(problem, sites, budget="90000 MUSD").tables["portfolio"]
        return [
            geoptima.screen(problem, sites).sites["capacity_mw"].tolist(),
            geoptima.sweep(problem, {"resource.area": list(areas)}).points["capacity_mw"].tolist(),
            sorted(built["capacity_mw"]),
        ]

    problem = sized_by_its_field(1)
    together, alone = answers(1, 6, 30), [answers(area) for area in (1, 6, 30)]
    assert together == [[size for site in alone for size in site[study]] for study in range(3)]
    assert all(sizes[-1] > problem["design.capacity"].values[-1] for sizes in together)


def test_the_default_range_of_capacity_does_not_follow_the_first_sites_enthalpy():
    problem = geoptima.load(sized_by_its_field(None), {"resource.max_flow": 400, "objective": "maximize npv"})
    sizes = [
        geoptima.sweep(problem, {"resource.enthalpy": enthalpies}).points["capacity_mw"].tolist()[-1]
        for enthalpies in ([1050, 2700], [2700])
    ]
    assert sizes[0] == sizes[1]
