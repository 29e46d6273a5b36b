"""A format fixes the defaults and nothing else, and `upgrade` changes the format and nothing else."""

import itertools
import re
from pathlib import Path

import pytest

import geoptima
from geoptima.inputs import formats
from support import FIXED, FORMAT_1, cli, format1_example
from tools.common import ROOT

BARE = {"resource": {"temperature": 200}, "design": {"capacity": 30, "makeup_years": 20}}


def test_a_file_without_a_format_is_in_format_1_and_is_told_of_format_3():
    problem = geoptima.load(BARE)
    assert (problem["format"], problem["costs.model"]) == (1, "equipment")
    assert ["geoptima upgrade" in text for text in problem.warnings] == [True]
    assert ["format 2 problem. Format 3" in text for text in geoptima.load(BARE, {"format": 2}).warnings] == [True]
    for quiet in ({"format": 3}, {"costs.basis": "published"}, {"costs.model": "scale_curve"}):
        assert geoptima.load(BARE, quiet).warnings == ()


@pytest.mark.parametrize(("old", "new"), list(itertools.permutations((1, 2, 3), 2)))
def test_each_format_can_say_all_that_another_does(old, new):
    problem = geoptima.load(BARE, {"format": old, "design.cycle": "orc"})
    other = geoptima.load(problem, {"format": new})
    written = problem.resolved()
    differing = [path for path in problem.values if problem[path] != other[path] and path != "format"]
    spelt = {path: written[path.split(".")[0]].get(path.split(".")[1]) for path in differing}
    assert (
        geoptima.evaluate(geoptima.load(other, spelt)).to_dict()["metrics"]
        == geoptima.evaluate(problem).to_dict()["metrics"]
    )


@pytest.mark.parametrize(
    ("version", "cycles"),
    [
        (1, "single_flash double_flash orc"),
        (2, "single_flash double_flash orc dry_steam flash_orc"),
        (3, "single_flash double_flash orc dry_steam flash_orc back_pressure"),
    ],
)
def test_a_released_format_keeps_its_default_cycles_whatever_joins_the_registry(version, cycles):
    assert formats.defaults_of("power", version)["design.cycle"].values == tuple(cycles.split())


def test_no_code_but_the_loaders_asks_for_the_format():
    package = ROOT / "optimizer" / "geoptima"
    asking = {
        path
        for path in package.rglob("*.py")
        if re.search(r'(problem|inputs|designs|planned|values|self)\["format"\]', path.read_text("utf-8"))
    }
    assert {path.relative_to(package).parts[0] for path in asking} == {"inputs"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# mine\nformat: 1  # old\nname: x\n", "# mine\nformat: 3  # old\nname: x\n"),
        ("# mine\r\n\r\nname: 'format: 1'\r\n", "# mine\r\n\r\nformat: 3\r\nname: 'format: 1'\r\n"),
        ("---\n  name: é\n  format: '2'\n", "---\n  name: é\n  format: 3\n"),
        ('{"name": "x"}', '{"format": 3, "name": "x"}'),
    ],
)
def test_only_the_format_is_rewritten(text, expected):
    assert formats.restamped(text) == expected


@pytest.mark.parametrize("version", [1, 2])
def test_upgrade_lists_the_changes_and_both_answers_and_overwrites_nothing(version):
    old, text = Path("plant.yaml"), (FORMAT_1 / "one_design.yaml").read_text("utf-8")
    old.write_text(text.replace("format: 1", f"format: {version}"), "utf-8")
    done = cli("upgrade", old)
    printed, new = " ".join(done.stdout.split()), Path("plant_format3.yaml")
    assert new.read_text("utf-8") == text.replace("format: 1", "format: 3")
    assert ("costs.model equipment components" in printed) == (version == 1)
    assert "costs.line_cost estevez by_voltage" in printed and f"Format {version}" in printed
    assert "plant.orc_fluid" not in printed  # the file gives it
    before, after = (geoptima.evaluate(path).metrics["capex"] / 1e6 for path in (old, new))
    shown = re.findall(r"costs about ([\d.]+) MUSD", printed)
    assert list(map(float, shown)) == pytest.approx([before, after], rel=0.03)  # as rounded
    for again, cause in ((old, "not overwritten"), (new, "already")):
        refused = cli("upgrade", again)
        assert (refused.exit_code, cause in refused.stderr) == (2, True)


def test_upgrade_leaves_no_copy_whose_tables_would_be_missing():
    Path("elsewhere").mkdir()
    done = cli("upgrade", FORMAT_1 / "heat_series.yaml", "--out", "elsewhere/heat.yaml")
    assert (done.exit_code, "heat_series.csv" in done.stderr, list(Path("elsewhere").iterdir())) == (2, True, [])


def test_a_salinity_column_is_carried_through_in_format_2_and_read_in_format_3():
    Path("sites.csv").write_text("Temperature,Salinity\n170,0\n170,200\n")
    problem = geoptima.load(BARE, {"design.cycle": "orc"})
    carried, read = (geoptima.screen(geoptima.load(problem, {"format": n}), "sites.csv").sites for n in (2, 3))
    assert carried["lcoe_per_mwh"].nunique() == 1 and carried["Salinity"].astype(float).tolist() == [0, 200]
    salty = geoptima.evaluate(
        geoptima.load(problem, {"format": 3, "resource.temperature": 170, "resource.salinity": 200})
    )
    assert read["lcoe_per_mwh"][0] < read["lcoe_per_mwh"][1] == pytest.approx(salty.metrics["lcoe_per_mwh"])


def test_depth_without_effect_is_pointed_out():
    Path("sites.csv").write_text("Temperature,Depth\n200,1000\n200,3000\n")
    own_cost = FIXED | {"costs.well_cost": "5 MUSD"}
    first = geoptima.screen(format1_example("plant_size", own_cost), "sites.csv")
    assert first.sites["lcoe_per_mwh"].nunique() == 1
    assert any("Depth" in text and "no effect" in text for text in first.warnings)
    second = geoptima.screen(format1_example("plant_size", own_cost, {"format": 2}), "sites.csv")
    assert second.sites["lcoe_per_mwh"].nunique() == 2
    assert not any("Depth" in text for text in second.warnings)
