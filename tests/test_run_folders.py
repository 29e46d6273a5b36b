"""One run owns a folder, chunks prove their inputs, and only what a run wrote is deleted."""

import errno
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest

import geoptima
from geoptima.inputs.schema.shared import FORMAT
from geoptima.report import sheets
from geoptima.studies.compute import checkpoints
from run_support import FIELD, FORMAT_1_RUNS, at_progress, files
from support import PROBLEMS, cli

VARY = {"resource.temperature": "150:300:210"}
SWEEP = ("sweep", FIELD, "--vary", "resource.temperature=150:300:210")
OTHER = (*SWEEP, "--set", "finance.discount_rate=12 %")
OPTIMIZE = ("optimize", FIELD)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    assert cli(*SWEEP, "--out", folder).exit_code == 0
    return files(folder)


def test_the_field_of_these_tests_is_in_the_newest_format():
    assert geoptima.load(FIELD)["format"] == FORMAT


def stop(*command):
    """Leave the first two chunks."""
    with at_progress("Optimizing", done=2):
        done = cli(*command)
    assert (done.exit_code, "continue with --resume" in done.stderr) == (130, True)


def chunks_found(done):
    """Return how many chunks a resumed command found finished, and how many it still had to compute."""
    finished, count = map(int, re.search(r"(\d+) of (\d+) chunks are finished", done.stderr).groups())
    return finished, count - finished


def write(path, text="mine"):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


@pytest.mark.parametrize("command", [OPTIMIZE, SWEEP, (*SWEEP, "--resume")], ids=["optimize", "sweep", "resume"])
@pytest.mark.parametrize("name", ["thesis.txt", "0.parquet", "draft", "inputs.sha256", "deep/thesis.txt", ""])
def test_a_users_own_unfinished_is_refused_and_untouched(command, name):
    write(Path("run/unfinished") / name)
    before, done = files("."), cli(*command, "--out", "run")
    assert (done.exit_code, "what no run wrote" in done.stderr, files(".")) == (2, True, before)


def test_a_link_named_unfinished_is_not_followed():
    stop(*SWEEP, "--out", "first")
    Path("run").mkdir()
    Path("run/unfinished").symlink_to(Path("first/unfinished").absolute())
    before = files("first")
    assert (cli(*SWEEP, "--out", "run", "--resume").exit_code, files("first")) == (2, before)


def test_a_stopped_run_is_safe_from_every_other():
    stop(*SWEEP, "--out", "run")
    write("nothing.csv", "temperature\nhot\n")
    before = files(".")
    others = [OPTIMIZE, SWEEP, (*OTHER, "--resume"), (*SWEEP, "--seed", 1, "--resume")]
    others += [("risk", PROBLEMS / "risk.yaml", "--resume"), ("screen", FIELD, "nothing.csv", "--resume")]
    for command in others:
        assert (cli(*command, "--out", "run").exit_code, files(".")) == (2, before), command
    with pytest.raises(geoptima.InputError, match="holds a stopped run"):
        geoptima.optimize(FIELD).save("run")
    assert files(".") == before


@pytest.mark.parametrize("exists", [False, True])
def test_a_folder_in_use_is_refused_under_any_name(clean, exists):
    if exists:
        Path("run").mkdir()
    Path("alias").symlink_to("run")
    result, errors = geoptima.optimize(FIELD), []

    def collide():
        there = geoptima.Compute(checkpoint="run/unfinished", resume=True)
        for attempt in (lambda: result.save("alias"), lambda: geoptima.sweep(FIELD, VARY, compute=there)):
            try:
                attempt()
            except geoptima.InputError as error:
                errors.append(str(error))

    thread = threading.Thread(target=collide)
    with at_progress("Optimizing", lambda: (thread.start(), thread.join()), done=1):
        assert cli(*SWEEP, "--out", "run").exit_code == 0
    assert ["another run is using it" in text for text in errors] == [True, True]
    assert files("run") == clean and {path.name for path in Path().iterdir()} == {"alias", "run"}


def test_a_new_folder_is_absent_until_it_is_whole():
    seen = []
    with at_progress("Pricing every design", lambda: seen.append(Path("deep/run").exists())):
        assert cli(*OPTIMIZE, "--out", "deep/run").exit_code == 0
    assert seen == [False] and [path.name for path in Path("deep").iterdir()] == ["run"]
    assert cli(*OPTIMIZE, "--set", "resource.temperature=60", "--out", "other/run").exit_code == 3
    assert not Path("other").exists()


@pytest.mark.parametrize("source", ["other/unfinished/1.parquet", "run/unfinished/0.parquet"])
def test_a_chunk_of_another_run_or_place_is_never_merged(clean, source):
    stop(*SWEEP, "--out", "run")
    stop(*OTHER, "--out", "other")
    shutil.copy(source, "run/unfinished/1.parquet")
    done = cli(*SWEEP, "--out", "run", "--resume")
    assert chunks_found(done)[0] == 1 and "computed again" in done.stderr
    assert files("run") == clean


def test_chunks_of_other_code_are_computed_again(clean, monkeypatch):
    stop(*SWEEP, "--out", "run")
    monkeypatch.setattr(checkpoints, "build", lambda: "9.9+other")
    assert chunks_found(cli(*SWEEP, "--out", "run", "--resume"))[0] == 0
    assert files("run") == clean


def test_the_order_of_uncertain_inputs_is_an_input():
    spreads = {
        "finance.price": {"p90": 80, "p50": 100, "p10": 130},
        "resource.temperature": {"p90": 200, "p50": 215, "p10": 235},
    }
    first, second = (geoptima.load(FIELD, {"uncertainty": dict(order(spreads.items()))}) for order in (list, reversed))
    geoptima.risk(first, samples=33_000, compute=geoptima.Compute(checkpoint="kept"))
    with pytest.raises(geoptima.InputError, match="inputs have changed"):
        geoptima.risk(second, samples=33_000, compute=geoptima.Compute(checkpoint="kept", resume=True))


def test_what_a_user_adds_to_a_stopped_run_stays(clean):
    stop(*SWEEP, "--out", "run")
    mine = ["notes.txt", "unfinished/notes.txt", "unfinished/2024.parquet"]
    for name in [*mine, "sweep.csv"]:
        write(f"run/{name}")
    refused = cli(*SWEEP, "--out", "run", "--resume")
    assert (refused.exit_code, Path("run/sweep.csv").read_text()) == (2, "mine")
    Path("run/sweep.csv").unlink()
    assert chunks_found(cli(*SWEEP, "--out", "run", "--resume"))[1] == 1  # only the last is never kept
    assert files("run") == clean | dict.fromkeys(mine, b"mine") | {"unfinished": None}


@pytest.mark.parametrize("stopped", [False, True])
def test_a_users_parquet_file_is_not_taken_for_a_chunk(stopped):
    if stopped:
        stop(*SWEEP, "--out", "run")
    Path("run/unfinished").mkdir(parents=True, exist_ok=True)
    pd.DataFrame({"mine": [1]}).to_parquet("run/unfinished/1.parquet")
    before = files(".")
    with pytest.raises(geoptima.InputError, match=r"1\.parquet is not this run's"):
        geoptima.sweep(FIELD, VARY, compute=geoptima.Compute(checkpoint="run/unfinished", resume=stopped))
    assert files(".") == before


def test_a_program_saves_beside_its_own_checkpoint(clean):
    geoptima.sweep(FIELD, VARY, compute=geoptima.Compute(checkpoint="run/unfinished")).save("run")
    assert files("run") == clean


def test_a_run_that_the_first_release_stopped_resumes_and_keeps_its_chunks():
    shutil.copytree(FORMAT_1_RUNS / "stopped_sweep", "results/20250101-120000-sweep-abcd")
    old = files(FORMAT_1_RUNS / "stopped_sweep/unfinished")
    command = ("sweep", FORMAT_1_RUNS / "field.yaml", "--vary", "resource.temperature=150:300:110")
    assert "add --resume" in cli(*command, "--out", "results/20250101-120000-sweep-abcd").stderr
    done = cli(*command, "--resume")
    assert (done.exit_code, "cannot prove their inputs" in done.stderr) == (0, True)
    (aside,) = Path("results").glob("*/unfinished/*")
    assert files(aside) == old
    cli(*command, "--out", "clean")
    assert files("clean").items() < files(aside.parents[1]).items()
    assert "there is no stopped sweep run" in cli(*command, "--resume").stderr


def test_resume_says_when_there_is_nothing_to_resume(clean):
    assert "starts from the beginning" in cli(*SWEEP, "--out", "run", "--resume").stderr
    again = cli(*SWEEP, "--out", "run", "--resume")
    assert (again.exit_code, "its run has finished" in again.stderr, files("run")) == (2, True, clean)


def no_space(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_disk_too_full_for_chunks_is_said_once_and_the_run_goes_on(clean, monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", no_space)
    done = cli(*SWEEP, "--out", "run")
    assert (done.exit_code, done.stderr.count("No space left"), files("run")) == (0, 1, clean)


def test_a_disk_too_full_for_results_keeps_the_chunks(clean, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sheets, "write_csv", no_space)
        done = cli(*SWEEP, "--out", "run", "--json")
    assert (done.exit_code, done.stdout.encode(), "add --resume" in done.stderr) == (2, clean["result.json"], True)
    assert chunks_found(cli(*SWEEP, "--out", "run", "--resume"))[1] == 1  # only the last is never kept
    assert files("run") == clean


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_a_disk_too_full_for_the_workbook_gives_one_message_and_the_answer(monkeypatch):
    write_workbook = sheets.write_workbook

    def on_a_full_device(tables, path):
        path.symlink_to("/dev/full")
        write_workbook(tables, path)

    monkeypatch.setattr(sheets, "write_workbook", on_a_full_device)
    done = cli(*OPTIMIZE, "--xlsx", "--out", "run")
    assert (done.exit_code, done.stderr.count("No space left"), "The design with the" in done.stdout) == (2, 1, True)
    assert files(".") == {}


@pytest.mark.parametrize("edited", ["costs/components.py", "inputs/data/us_cpi_u.yaml"])
def test_an_edit_anywhere_in_the_package_makes_another_build(edited):
    package = Path(shutil.copytree(Path(geoptima.__file__).parent, "copy/geoptima"))
    command = [sys.executable, "-c", "from geoptima.studies.compute.checkpoints import build; print(build())"]
    before = subprocess.check_output(command, cwd=package.parent)
    with (package / edited).open("a", encoding="utf-8") as file:
        file.write("# edited\n")
    assert subprocess.check_output(command, cwd=package.parent) != before
