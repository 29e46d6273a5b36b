"""Real processes, killed, interrupted and collided at seeded moments. `MISHAPS=1000` tries every moment."""

import json
import os
import random
import shutil
import signal
from pathlib import Path

import psutil
import pytest

import moments
from run_support import FIELD, files, prospects
from support import PROBLEMS, cli, wait_for

pytestmark = pytest.mark.slow
DRAWS = int(os.environ.get("MISHAPS", "2"))
UNCERTAIN_WELLS = "uncertainty={resource.well_output: {distribution: uniform, min: 4 MW, max: 7 MW}}"
STUDIES = {
    "screen": ("screen", FIELD, "sites.csv"),
    "sweep": ("sweep", FIELD, "--vary", "resource.temperature=150:300:310"),
    "risk": ("risk", PROBLEMS / "sanyal_figures.yaml", "--set", UNCERTAIN_WELLS, "--samples", 66_000),
    "portfolio": ("portfolio", FIELD, "sites.csv", "--budget", "900 MUSD"),
    "stage": ("stage", PROBLEMS / "stage_steps.yaml", "--set", "stage.scenarios=8", "--set", "stage.max_steps=3"),
}
RESUMABLE = ("screen", "sweep", "risk")
CASES = [*((study, False) for study in STUDIES), ("screen", True), ("stage", True)]
"""Each study into a new folder, and one that resumes and one that does not into a folder that exists."""
OUT = ("--out", "runs/run")


def prepare(folder, study, exists):
    """A working folder with files of the user's, which are returned."""
    (folder / "runs" / "unfinished").mkdir(parents=True)
    (folder / "runs" / "unfinished" / "0.parquet").write_text("mine")
    prospects(310 if study == "screen" else 12).to_csv(folder / "sites.csv", index=False)
    if exists:
        (folder / "runs" / "run").mkdir()
    os.chdir(folder)
    return files(folder)


@pytest.fixture(scope="module", params=CASES, ids=str)
def case(request, tmp_path_factory):
    """A study, whether its folder exists beforehand, its moments, and every file after a clean run."""
    before, folder = Path.cwd(), tmp_path_factory.mktemp("clean")
    prepare(folder, *request.param)
    try:
        return *request.param, moments.listed(*STUDIES[request.param[0]], *OUT), files(folder)
    finally:
        os.chdir(before)


def drawn(case, action):
    """Seeded moments: first one of the work itself, then any."""
    study, exists, listed, _ = case
    seeded = random.Random(f"{study} {exists} {action}")
    order = seeded.sample(range(len(listed)), len(listed))
    first = next(at for at in order if listed[at].startswith(("progress", "solve")))
    return list(dict.fromkeys([first, *order]))[: DRAWS - exists]


def finish(study):
    """What a user does next, unless the run got to its end."""
    if not Path("runs/run/result.json").exists():
        done = cli(*STUDIES[study], *OUT, *["--resume"] * (study in RESUMABLE))
        assert done.exit_code == 0, done.stderr


@pytest.mark.parametrize("action", ["kill", "interrupt"])
def test_a_stopped_run_resumes_or_repeats_to_the_clean_result(case, action, tmp_path):
    study, exists, listed, clean = case
    for at in drawn(case, action):
        mine = prepare(tmp_path / str(at), study, exists)
        done = moments.run(action, at, *STUDIES[study], *OUT)
        where = f"{at}: {listed[at]}\n{done.stderr}"
        assert done.returncode in ((-signal.SIGKILL,) if action == "kill" else (0, 130)), where
        assert "Traceback" not in done.stderr and mine.items() <= files(".").items(), where
        whole = Path("runs/run/result.json").exists()
        if whole and json.loads(Path("runs/run/result.json").read_text())["stopped"]:
            assert study not in RESUMABLE and "Interrupted by Ctrl-C" in done.stdout, where
            shutil.rmtree("runs/run")
            whole = False
        finish(study)
        # A run that ends while it tidies up is whole, and leaves some of its own scratch files.
        assert (clean.items() <= files(".").items()) if whole else files(".") == clean, where


def test_a_second_run_is_refused_and_disturbs_nothing(case, tmp_path):
    study, exists, listed, clean = case
    owned = next(at for at, name in enumerate(listed) if name.startswith("open") and name.endswith(".lock")) + 1
    for turn, at in enumerate(drawn(case, "collide")):
        at = max(at, owned)
        prepare(tmp_path / str(turn), study, exists)
        rival = (*STUDIES[study], *OUT, "--set", "finance.discount_rate=12 %")
        with moments.start("pause", at, *STUDIES[study], *OUT) as first:
            assert any(line.strip() == moments.PAUSED for line in first.stderr)
            refused = [cli(*rival).exit_code, cli(*rival, *["--resume"] * (study in RESUMABLE)).exit_code]
            killed = turn == 0
            first.kill() if killed else None
            first.communicate()
        assert (refused, first.returncode) == ([2, 2], -signal.SIGKILL if killed else 0), listed[at]
        finish(study)
        assert files(".") == clean, listed[at]


def test_ctrl_c_in_a_terminal_reaches_starting_workers_without_a_traceback(tmp_path):
    prepare(tmp_path / "work", "sweep", False)
    command = (*STUDIES["sweep"], *OUT, "--workers", 2)
    first_chunk = moments.listed(*command).index("progress Optimizing")
    shutil.rmtree("runs/run")
    with moments.start("pause", first_chunk, *command, start_new_session=True) as process:
        children = psutil.Process(process.pid).children
        wait_for(lambda: sum("spawn_main" in " ".join(child.cmdline()) for child in children()) == 2)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate()[1]
    assert (process.returncode, "Traceback" in errors) == (130, False), errors


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_standard_output_gives_one_message_and_the_folder():
    with moments.start("none", -1, "optimize", FIELD, "--json", "--out", "run", preexec_fn=_full_output) as process:
        errors = process.communicate()[1]
    assert (process.returncode, errors.count("No space left"), "Traceback" in errors) == (2, 1, False)
    assert Path("run/result.json").exists()


def _full_output():
    os.dup2(os.open("/dev/full", os.O_WRONLY), 1)
