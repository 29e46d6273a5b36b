"""Each format gives the numbers of its first release, under the same keys.

Format 1's release is commit 0694b4b, and format 2's is dfd5ec5. Format 2 searches for each plant's hardware, and that
search may change if the LCOE moves by at most 1 %. With the hardware given, its numbers are held exactly.
"""

import json
import sqlite3
from contextlib import closing

import pandas as pd
import pytest
from ruamel.yaml import YAML

import geoptima
from geoptima.studies.common.result import plain
from released import STORED, answer, commands
from released_format2 import EXAMPLE, PLANTS, SITES

# Sentences may be reworded, and a search may take another path to the same answer.
FREE = {"warnings", "limits", "reason", "note", "bound_covers", "evaluations"}
SLOW = {"drilling_plan", "portfolio", "robust_design", "stage_single", "stage_steps", "technology_map", "trade_off"}
# Wrong results of format 1's release, by words of the command and place. Other tests hold the right values.
CORRECTED = {
    # The cover fell in the years of a new pump, whose cost is now spread over the years that save for it.
    "heat_doublet": "/result/metrics/min_dscr",
    "heat_series": "/result/metrics/min_dscr",
    # The bound covered only the sizes tried, and targets counted capacity, not delivered power.
    "--budget": "/result/bound /result/gap",
    "--target": "/result/bound /result/gap /result/metrics /result/objective /result/objective_value /result/years "
    "/tables/portfolio /tables/years",
    # "Equally good" left out sampling error.
    "optimize robust_design": "/result/flatness /tables/flatness",
    # A test's wells were drilled again for the first unit.
    "stage_single": "/result/plans/2 /tables/plans /tables/scenarios",
    "stage_steps": "/result/bound /result/formulation_objective /result/objective_value /result/plans /result/policy "
    "/result/value_of_perfect_information /tables/plans /tables/scenarios /tables/stages",
    # A temperature moved by a share of its Celsius value, and the field's size did not move.
    "sensitivity what_matters": "/result/sensitivity /result/switching /tables/sensitivity /tables/spider "
    "/tables/switching",
}


def differences(then, now, place=""):
    if isinstance(then, dict):
        for key in then.keys() - FREE:
            yield from differences(then[key], now.get(key, "is gone"), f"{place}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for at, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}/{at}")
    elif now != (pytest.approx(then, rel=1e-8, abs=1e-6) if isinstance(then, float) else then):
        yield f"{place}: {then!r} then, {now!r} now"


def lost_keys(then, now, place=""):
    """The keys and columns that are gone. The rows of `details` follow the hardware, and may go with it."""
    if isinstance(then, dict) and place != "/tables/details":
        for key in then:
            yield from lost_keys(then[key], now[key], f"{place}/{key}") if key in now else [f"{place}/{key}"]
    elif isinstance(then, list) and then and now:
        yield from lost_keys(then[0], now[0], f"{place}/0")


def headline(result):
    """The objective of a study that optimizes, and otherwise the design's LCOE."""
    return result["objective_value"] if "objective_value" in result else result["metrics"]["lcoe_per_mwh"]


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(path, marks=[pytest.mark.slow] * (path.stem in SLOW or "format1" not in path.parent.name))
        for path in sorted(STORED.glob("*_examples/*.yaml"))
    ],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_every_released_example_gives_its_numbers(path):
    corrections = CORRECTED if path.parent.name == "format1_examples" else {}
    recorded = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    assert list(recorded) == commands(path) != []
    for at, (command, then) in enumerate(recorded.items()):
        now = answer(path.parent, command, f"run{at}")
        found = list(differences(then, now))
        if geoptima.load(path).values.get("plant.tuning") == "cost":
            assert list(lost_keys(then, now)) == [], command
            assert headline(now["result"]) == pytest.approx(headline(then["result"]), rel=0.01), command
            continue
        corrected = tuple(" ".join(places for words, places in corrections.items() if words in command).split())
        assert [text for text in found if not text.startswith(corrected)] == [], command
        assert [text for text in found if text.endswith("'is gone' now")] == [], command
        assert bool(found) == bool(corrected), command


@pytest.mark.parametrize(
    "plant", json.loads(PLANTS.read_text(encoding="utf-8")), ids=lambda one: one["inputs"]["design.cycle"]
)
def test_a_format_2_plant_whose_hardware_is_given_keeps_its_numbers(plant):
    now = geoptima.evaluate(geoptima.load(EXAMPLE, plant["inputs"])).to_dict()["metrics"]
    assert list(differences(plant["metrics"], now)) == []


@pytest.mark.slow
def test_format_2_sites_are_no_dearer_than_in_its_release_and_screen_agrees_with_optimize():
    then = pd.read_csv(SITES)
    sites = then.filter(like=".")
    best = pd.Series(
        [geoptima.optimize(geoptima.load(EXAMPLE, site)).objective_value for site in sites.to_dict("records")]
    )
    dearer = best / then["lcoe_per_mwh"] - 1
    assert dearer.median() <= 0.002
    assert dearer.max() <= 0.01
    assert (geoptima.screen(EXAMPLE, sites).sites["lcoe_per_mwh"] / best - 1).between(-1e-9, 0.005).all()


def test_a_format_2_run_folder_opens_whole_and_its_study_resumes():
    runs = STORED / "format2_runs"
    with closing(sqlite3.connect("s.db")) as database:
        database.executescript((runs / "study.sql").read_text(encoding="utf-8"))
        (trials,) = database.execute("SELECT count(*) FROM trials").fetchone()
    problem, stored = geoptima.load(runs / "problem.yaml"), YAML(typ="safe").load(runs / "problem.yaml")
    assert list(differences(stored, plain(problem.resolved()))) == []
    result = geoptima.optimize(problem, solver={"solver": "optuna", "trials": 8, "startup_trials": 3}, storage="s.db")
    assert result.to_dict()["trials_resumed"] == trials > 0
