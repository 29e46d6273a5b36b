"""A warning concerns the designs that a result shows, names them, and is true of each."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.inputs.units import show
from geoptima.models.caveat import Caveat
from geoptima.models.evaluator import case_of, caveats
from geoptima.studies import sweep
from geoptima.studies.common import warning_subjects
from support import FIXED, PROFITABLE, example, site

pytestmark = pytest.mark.usefixtures("without_idle_check")

MINES, DENSITY = "mines the field", "We assumed a power density"
FIELDS = pd.DataFrame({"Name": ["Olkaria", "Menengai", "Eburru"], "resource.area": [2, 3, 30]})


def plant(overrides=None):
    return example("plant_size", FIXED, PROFITABLE, {"constraints": []}, overrides or {})


def subjects(result, words):
    """What leads each warning that has some words."""
    return [text.partition(": ")[0] for text in result.warnings if words in text]


def test_a_row_has_the_caveats_that_it_has_alone():
    """The field cools far only within the longer life."""
    problem = plant({"resource.area": 3})
    batch = problem.space.design([0] * len(problem.space.shape))
    varied = {"design.capacity": [5, 5, 90, 90], "design.plant_life": [3, 50, 3, 50], "price_year": [2024, 2030] * 2}
    varied = {path: np.array(values, dtype=float) for path, values in varied.items()}
    found = caveats(problem, {path: values[0] for path, values in batch.items()} | varied)
    alone = [case_of(problem, batch | {path: one[[row]] for path, one in varied.items()}).notes() for row in range(4)]
    for row, notes in enumerate(alone):
        own = [Caveat(one.text, np.arange(4) == row, one.numbers).sentence for one in found if one.where[row]]
        assert own == notes
    assert [any("within the plant's life" in text.lower() for text in notes) for notes in alone] == [0, 0, 0, 1]


def test_a_screen_names_the_sites():
    result = geoptima.screen(plant(), FIELDS)
    assert subjects(result, MINES) == ["At Olkaria and Menengai"]
    assert subjects(result, DENSITY) == ["At every site"]
    low, high = 100 * result.sites["field_load"][[1, 0]]
    assert any(f"draw {low:.0f} to {high:.0f} % of the flow" in text for text in result.warnings)
    assert not any("caveat" in name for name in result.sites)


def test_rows_keep_their_caveats_across_chunks_and_groups(monkeypatch):
    table = pd.concat([FIELDS] * 3, ignore_index=True).assign(Name=list("ABCDEFGHI"))
    table["resource.field"] = ["known", "unknown"] * 4 + ["known"]
    whole = geoptima.screen(plant(), table)
    monkeypatch.setattr("geoptima.studies.common.points._points_per_chunk", lambda problem, count: 2)
    assert subjects(whole, MINES) == ["At 6 of 9 sites (A, B, D and 3 more)"]
    assert sorted(geoptima.screen(plant(), table).warnings) == sorted(whole.warnings)


def test_a_resumed_screen_keeps_the_caveats_of_its_saved_chunks(monkeypatch):
    monkeypatch.setattr("geoptima.studies.common.points._points_per_chunk", lambda problem, count: 1)
    first = geoptima.screen(plant(), FIELDS, compute=geoptima.Compute(checkpoint="chunks"))
    assert Path("chunks/0.parquet").exists()
    resumed = geoptima.screen(plant(), FIELDS, compute=geoptima.Compute(checkpoint="chunks", resume=True))
    assert resumed.warnings == first.warnings and subjects(resumed, MINES) == ["At Olkaria and Menengai"]


def test_a_site_without_a_design_is_not_spoken_of():
    table = pd.DataFrame({"resource.temperature": [60, *[240] * 5]})
    assert subjects(geoptima.screen(plant(), table), DENSITY) == ["At every site that has a design"]


def test_a_slip_names_its_sites_and_says_whose_figures_it_quotes():
    result = geoptima.screen(plant(), FIELDS.assign(**{"finance.price": [0.08, 90, 0.09]}))
    (text,) = [text for text in result.warnings if "if you meant" in text.lower()]
    assert text.startswith("At Olkaria and Eburru: ") and "0.08" in text and text.endswith("the first of them.")


def test_a_sweep_gives_the_range_of_the_inputs_that_matter():
    axes = {"resource.area": [2, 3, 30], "finance.price": [100, 160]}
    result = geoptima.sweep(plant(), axes)
    assert subjects(result, MINES) == [f"At 4 of 6 points, with field area from 2 to {show(3, 'km^2')}"]
    parts = [sweep.sweep(plant(), axes | {"resource.area": [area]}) for area in axes["resource.area"]]
    assert sorted(sweep.joined(parts, axes).warnings) == sorted(result.warnings)


def test_a_portfolio_speaks_only_of_what_it_builds():
    table = FIELDS.assign(**{"finance.price": [30, 400, 160]})
    result = geoptima.portfolio(plant({"design.capacity": [5, 50]}), table)
    assert result.sites["build"].tolist() == [False, True, True]
    assert subjects(result, MINES) == ["At Menengai"]
    assert subjects(result, DENSITY) == ["At Menengai and Eburru"]


def test_a_front_names_its_cycles_or_sizes():
    designs = pd.DataFrame({"cycle": ["orc", "orc", "double_flash", "double_flash"], "capacity_mw": [5, 10, 40, 60]})
    subject = warning_subjects.front(plant(), designs)
    assert [subject(np.array(rows)) for rows in ([0, 1], [1, 2], [0, 1, 2, 3])] == [
        "For the ORC designs on the front",
        "For 2 of the 4 designs on the front, with capacity from 10 to 40 MW (ORC or double flash)",
        "For every design on the front",
    ]
    result = geoptima.pareto(plant({"design.capacity": [20, 40, 60, 70]}), ["minimize capex", "maximize capacity"])
    assert subjects(result, MINES) == ["For 2 of the 4 designs on the front, with capacity from 60 to 70 MW"]


def test_a_policy_speaks_only_of_the_units_that_it_builds():
    def staged(unit_sizes):
        tree = {
            "stage.unit_sizes": unit_sizes,
            "stage.max_steps": 1,
            "stage.field_size": [{"size": 30, "probability": 1}],
        }
        design = {path: value for path, value in FIXED.items() if path != "design.capacity"}
        return geoptima.stage(example("stage_steps", tree, design, {"finance.price": 200}))

    modest, greedy = staged([25, 300]), staged([40])
    assert modest.stages["unit_mw"].max() == 25 and subjects(modest, MINES) == []
    assert subjects(greedy, MINES) == ["For every unit that the policy builds"]


@pytest.mark.parametrize(
    ("claim", "inputs", "freed"),
    [
        ("the best size rests on that", {}, {"design.capacity": [20, 30]}),
        (
            "favours the largest",
            {"costs.replace.plant_per_kw": 2000, "resource.max_flow": 900},
            {"design.capacity": [20, 30]},
        ),
        (
            "a win for flash",
            {"resource.temperature": 195, "costs.model": "equipment", "costs.basis": "current"},
            {"design.cycle": ["single_flash", "double_flash"]},
        ),
    ],
)
def test_nothing_is_said_of_a_choice_that_is_fixed(claim, inputs, freed):
    def notes(problem):
        return case_of(problem, problem.space.design([0] * len(problem.space.shape))).notes()

    fixed, free = (notes(site(240, "double_flash", inputs | more)) for more in ({}, freed))
    assert not any(claim in text for text in fixed) and any(claim in text for text in free)
