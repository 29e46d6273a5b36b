"""Each format gives the numbers of its first release, under the same keys.

Format 1's release is commit 0694b4b, format 2's is dfd5ec5, and format 3's is version 0.3.0. Formats 2 and 3 search for
each plant's hardware, and that search may change if the LCOE moves by at most 1 %. With the hardware given, format 2's
numbers are held exactly.

These wrong results of format 2's release are corrected, and other tests hold the right values:

1. Wells are throttled where that pays, and injectors share the flow evenly. `NOT_THROTTLED` turns that off.
2. A pump that is eased for a plant below one well's flow also saves friction.
3. Wells that flow unaided weaken as the field cools.
4. Make-up wells pay upkeep.
5. Steam and two-phase fields lose pressure and steam, their output follows the plant's inlet, and their rated flow
   uses up to 50 % of its exergy. Their wells give no more than the rock and the bore pass.
6. A pumped well gives 110 kg/s by default, without the cut for steam.
7. An EGS with fewer injectors than producers sweeps less rock, and one below a well's flow cools less.

With the first four undone (see `uncorrected`), a liquid field or an EGS must give all its released numbers. Of the
fifth, only the wells' limit changes a plant as it is built. The sixth only offers a site more flow, and no stored
problem meets the seventh.

These corrections of the financing hold in every format. No stored answer meets them, and `test_financing_holes.py`
holds the right values:

8. The owners' default rate no longer depends on the loan's own rate. It is unchanged for a loan at 6 % with 8 %.
9. Closing within the term of a loan that is dearer than the owners' rate costs a prepayment fee.
10. `finance.debt_cover` gives no loan that outlasts the plant, or that lowers the owners' NPV.
11. A grant pays at most 80 % of the capital.
12. The investment credit and depreciation are worth no more to the owners than the capital costs them.
"""

import json
import sqlite3
from contextlib import closing, contextmanager

import pandas as pd
import pytest
from ruamel.yaml import YAML

import geoptima
from geoptima import cache
from geoptima.models.power import project, upkeep
from geoptima.models.power.plant_design import candidate, well_delivery
from geoptima.records import replace
from geoptima.studies.common.result import plain
from geoptima.studies.optimize import other_cooling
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
NOT_THROTTLED = {"plant.throttle_wells": False}
STORED_PLANTS = json.loads(PLANTS.read_text(encoding="utf-8"))
# What a plant is as it is built, whatever becomes of its field. The first group does not even depend on its pumps.
OF_THE_CYCLE = {"net_kj_per_kg", "injection_temperature_c", "capacity_mw", "sustainable_mw", "first_temperature_c"}
AS_BUILT = OF_THE_CYCLE | {"flow_kg_s", "well_flow_kg_s", "gross_power_mw", "injection_pressure_bar", "turbine_units"}
AS_BUILT |= {f"{kind}_wells" for kind in ("initial", "standby", "injection", "learning", "failed")}
AS_BUILT |= {key for key in STORED_PLANTS[0]["metrics"] if key.startswith("capex")}


@contextmanager
def uncorrected(corrections=(2, 3, 4)):
    """Undo some corrections, by their numbers above. The product has no switch for a wrong result."""
    spared_bar = candidate.Pump.spared_bar
    patches = {
        2: (candidate.Pump, "spared_bar", lambda pump, asked_kg_s: spared_bar(replace(pump, friction=0.0), asked_kg_s)),
        3: (project, "can_weaken", lambda *_: False),
        4: (upkeep.Upkeep, "makeup_well_upkeep", 0.0),
        5: (well_delivery, "steam_well_limit", lambda *_: float("inf")),
    }
    with pytest.MonkeyPatch.context() as patch:
        for number in corrections:
            patch.setattr(*patches[number])
        cache.clear_memory()
        try:
            yield
        finally:
            cache.clear_memory()


def differences(then, now, place=""):
    if isinstance(then, dict):
        for key in then.keys() - FREE:
            yield from differences(then[key], now.get(key, "is gone"), f"{place}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for at, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}/{at}")
    elif now != (pytest.approx(then, rel=1e-8, abs=1e-6) if isinstance(then, float) else then):
        yield f"{place}: {then!r} then, {now!r} now"


def lost_keys(then, now, skipped, place=""):
    """The keys and columns that are gone, except from the places that are `skipped`."""
    if isinstance(then, dict) and place not in skipped:
        for key in then:
            yield from lost_keys(then[key], now[key], skipped, f"{place}/{key}") if key in now else [f"{place}/{key}"]
    elif isinstance(then, list) and then and now:
        yield from lost_keys(then[0], now[0], skipped, f"{place}/0")


def reordered(then, now, *, may_insert):
    """The tables that no longer begin with their released columns, in the released order.

    Format 2's release put new columns among those of format 1, before the rule that they go at the end.
    """
    for name in then["tables"].keys() - {"details"}:
        released, columns = (list(one["tables"][name]["sample"]) for one in (then, now))
        if may_insert:
            columns = [column for column in columns if column in released]
        if columns[: len(released)] != released:
            yield name


def headline(found):
    """The objective of a study that optimizes, the LCOE of some of a screen's sites, or else the design's LCOE."""
    result = found["result"]
    if result["study"] == "screen":
        return found["tables"]["sites"]["sample"]["lcoe_per_mwh"]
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
        assert list(reordered(then, now, may_insert=corrections is CORRECTED)) == [], command
        if geoptima.load(path).values.get("plant.tuning") == "cost":
            # The rows of `details` follow the hardware, and the keys of the hardware follow the cycle that wins.
            cycles = {one["result"].get("design", {}).get("cycle") for one in (then, now)}
            skipped = ["/tables/details", *["/result/hardware"] * (len(cycles) > 1)]
            assert list(lost_keys(then, now, skipped)) == [], command
            if path.parent.name == "format2_examples":
                with uncorrected():
                    now = answer(path.parent, f"{command} --set plant.throttle_wells=false", f"uncorrected{at}")
            assert headline(now) == pytest.approx(headline(then), rel=0.01), command
            continue
        corrected = tuple(" ".join(places for words, places in corrections.items() if words in command).split())
        assert [text for text in found if not text.startswith(corrected)] == [], command
        assert [text for text in found if text.endswith("'is gone' now")] == [], command
        assert bool(found) == bool(corrected), command


def metrics_of(inputs):
    return geoptima.evaluate(geoptima.load(EXAMPLE, inputs)).to_dict()["metrics"]


def only(keys, metrics):
    return {key: metrics[key] for key in keys}


@pytest.mark.parametrize("plant", STORED_PLANTS, ids=lambda one: one["inputs"]["design.cycle"])
def test_a_format_2_plant_whose_hardware_is_given_keeps_its_numbers(plant):
    inputs, then = plant["inputs"], plant["metrics"]
    now = metrics_of(inputs)
    assert list(now)[: len(then)] == list(then)
    if inputs.get("resource.type") == "egs":
        assert list(differences(then, now)) == []
        return
    assert list(differences(only(OF_THE_CYCLE, then), metrics_of(inputs | NOT_THROTTLED))) == []
    with uncorrected([2, 5]):
        assert list(differences(only(AS_BUILT, then), metrics_of(inputs | NOT_THROTTLED))) == []
    if "resource.enthalpy" not in inputs and inputs.get("resource.type") != "vapour":
        with uncorrected():
            assert list(differences(then, metrics_of(inputs | NOT_THROTTLED))) == []


@pytest.fixture
def without_the_other_cooling(monkeypatch):
    """Spare `optimize` its second search with the other cooling, which does not change the best design."""
    monkeypatch.setattr(other_cooling, "compare", lambda search, priced: pd.DataFrame())


def best_lcoes(problem, sites):
    """The least LCOE of each site by `optimize`, once `screen` is seen to agree with it."""
    results = (geoptima.optimize(geoptima.load(problem, site)) for site in sites.to_dict("records"))
    best = pd.Series([result.objective_value for result in results])
    assert (geoptima.screen(problem, sites).sites["lcoe_per_mwh"] / best - 1).between(-1e-9, 0.005).all()
    return best


@pytest.mark.slow
@pytest.mark.usefixtures("without_idle_check", "without_the_other_cooling")
def test_but_for_the_corrections_format_2_sites_are_no_dearer_than_in_its_release():
    then = pd.read_csv(SITES).tail(100).reset_index(drop=True)  # the next test takes the first sites
    with uncorrected():
        dearer = best_lcoes(geoptima.load(EXAMPLE, NOT_THROTTLED), then.filter(like=".")) / then["lcoe_per_mwh"] - 1
    assert dearer.median() <= 0.002
    assert dearer.max() <= 0.01


@pytest.mark.slow
@pytest.mark.usefixtures("without_the_other_cooling")
def test_the_corrections_move_format_2_sites_by_a_few_percent_and_screen_agrees_with_optimize():
    then = pd.read_csv(SITES).head(60)
    moved = best_lcoes(geoptima.load(EXAMPLE), then.filter(like=".")) / then["lcoe_per_mwh"] - 1
    assert abs(moved.median()) <= 0.02
    assert moved.abs().max() <= 0.1


@pytest.mark.parametrize("path", sorted(STORED.glob("format3_runs/*_problem.yaml")), ids=lambda path: path.stem)
def test_the_problem_of_a_format_3_run_folder_opens_whole(path):
    assert list(differences(YAML(typ="safe").load(path), plain(geoptima.load(path).resolved()))) == []


@pytest.mark.parametrize("version", [2, 3])
def test_a_run_folder_opens_whole_and_its_study_resumes(version):
    runs = STORED / f"format{version}_runs"
    with closing(sqlite3.connect("s.db")) as database:
        database.executescript((runs / "study.sql").read_text(encoding="utf-8"))
        (trials,) = database.execute("SELECT count(*) FROM trials").fetchone()
    problem, stored = geoptima.load(runs / "problem.yaml"), YAML(typ="safe").load(runs / "problem.yaml")
    assert list(differences(stored, plain(problem.resolved()))) == []
    result = geoptima.optimize(problem, solver={"solver": "optuna", "trials": 8, "startup_trials": 3}, storage="s.db")
    assert result.to_dict()["trials_resumed"] == trials > 0
