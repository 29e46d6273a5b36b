"""Each format gives the numbers of its first release, under the same keys. Format 1's is commit 0694b4b."""

import json
import sqlite3
from contextlib import closing

import pytest
from ruamel.yaml import YAML

import geoptima
from geoptima.studies.common.result import plain
from released import STORED, answer, commands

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
        found = list(differences(then, answer(path.parent, command, f"run{at}")))
        corrected = tuple(" ".join(places for words, places in corrections.items() if words in command).split())
        assert [text for text in found if not text.startswith(corrected)] == [], command
        assert [text for text in found if text.endswith("'is gone' now")] == [], command
        assert bool(found) == bool(corrected), command


def test_a_format_2_run_folder_opens_whole_and_its_study_resumes():
    runs = STORED / "format2_runs"
    with closing(sqlite3.connect("s.db")) as database:
        database.executescript((runs / "study.sql").read_text(encoding="utf-8"))
        (trials,) = database.execute("SELECT count(*) FROM trials").fetchone()
    problem, stored = geoptima.load(runs / "problem.yaml"), YAML(typ="safe").load(runs / "problem.yaml")
    assert list(differences(stored, plain(problem.resolved()))) == []
    result = geoptima.optimize(problem, solver={"solver": "optuna", "trials": 8, "startup_trials": 3}, storage="s.db")
    assert result.to_dict()["trials_resumed"] == trials > 0
