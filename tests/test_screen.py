import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import psutil
import pytest

import geoptima
from geoptima.solvers import progress
from geoptima.studies.common import points
from support import PROBLEMS, SMALL, cli, example, format1_example, sets, spawn, wait_for
from tools.variations import sites

MEDIUM = {"design.capacity.step": 2.5, "design.makeup_years.step": 2, "design.plant_life.step": 5}
FLASH_ONLY = {"design.cycle": ["single_flash", "double_flash"]}


@pytest.mark.parametrize(
    ("goals", "count"),
    [
        pytest.param({}, 30, marks=pytest.mark.slow),
        pytest.param({"objective": "maximize npv"}, 20, marks=pytest.mark.slow),
        ({"objective": "maximize npv", "constraints": ["wells_drilled <= 35"]}, 20),
    ],
)
@pytest.mark.parametrize(("load", "tolerance"), [(example, 5e-3), (format1_example, 1e-3)], ids=["newest", "format 1"])
def test_each_site_is_its_own_exhaustive_optimum(monkeypatch, load, tolerance, goals, count):
    """Where plants are tuned for cost, a searched site is promised to be within 0.5 % of `optimize`."""
    monkeypatch.setattr(points, "EXHAUSTIVE_BY_DEFAULT", 0)
    problem, table = load("plant_size", MEDIUM, goals), sites(count)
    table.to_csv("sites.csv", index=False)
    result = geoptima.screen(problem, "sites.csv")
    assert result.status == "feasible"  # searched, not enumerated
    for site, found in zip(table.drop(columns="name").to_dict("records"), result.sites.to_dict("records"), strict=True):
        try:
            alone = geoptima.optimize(geoptima.load(problem, site), solver="exhaustive")
        except geoptima.InfeasibleError:
            assert found["status"] == "infeasible"
            continue
        assert found[problem.objective.measure.key] == pytest.approx(alone.objective_value, rel=tolerance)
        assert found["cycle"] == alone.design["cycle"] or alone.alternatives["margin"][1] < tolerance


def test_one_bad_row_never_stops_the_rest():
    Path("sites.csv").write_text(
        "Site,Temperature,resource.field,design.capacity,Rank,Code\n"
        "Good,240,known,,x,007\nText,hot,,,,\nCold,75,,,,\nEmpty,215,,30,,\nSplit,2,40,known,,y,1\nChoice,240,maybe,,,\nHot,900,,,,\n"
    )
    problem = example("plant_size", SMALL)
    table = geoptima.screen(problem, "sites.csv").sites.set_index("Site")
    assert table["status"].tolist() == ["optimal", "invalid", "infeasible", "optimal", "invalid", "invalid", "invalid"]
    assert table["rank"].dropna().to_dict() == {"Good": 1, "Empty": 2}
    for site, cause in {
        "Text": "cell B3",
        "Cold": "75 °C does not boil",
        "Split": "more cells",
        "Choice": "cell C7",
        "Hot": "valid range",
    }.items():
        assert cause in table.loc[site, "reason"]
    assert "resource.field" in table.loc["Empty", "note"] and table.loc["Good", "Code"] == "007"
    for site, own in {
        "Good": {"resource.temperature": 240, "resource.field": "known"},
        "Empty": {"design.capacity": 30},
    }.items():
        assert table.loc[site, "lcoe_per_mwh"] == pytest.approx(
            geoptima.optimize(geoptima.load(problem, own)).objective_value
        )


def test_a_first_row_that_makes_no_problem_does_not_spoil_its_like():
    Path("sites.csv").write_text("name,design.plant_life\nlong,40\nshort,20\n")
    table = geoptima.screen(example("heat_series"), "sites.csv").sites
    assert table["status"].tolist() == ["invalid", "optimal"] and "year 26 is missing" in table["reason"][0]


def test_a_table_with_no_feasible_site_still_gives_its_reasons():
    for content in ("temperature\n50\n", "temperature\nhot\n"):
        Path("sites.csv").write_text(content)
        result = cli("screen", PROBLEMS / "prospects.yaml", "sites.csv")
        assert (result.exit_code, "Sites without a design" in result.stdout) == (3, True)


@pytest.fixture(scope="module")
def big(tmp_path_factory):
    """A table of several chunks, its command, and the answer of one worker."""
    folder = tmp_path_factory.mktemp("big")
    sites(900).round({"resource.temperature": -1, "site.wet_bulb": -1}).to_csv(folder / "sites.csv", index=False)
    command = ("screen", PROBLEMS / "plant_size.yaml", folder / "sites.csv", *sets(SMALL | FLASH_ONLY))
    assert cli(*command, "--out", folder / "one").exit_code == 0
    return command, (folder / "one" / "sites.csv").read_bytes()


def chunks_done():
    return len(list(Path("run").glob("unfinished/*.parquet")))


@pytest.mark.slow
def test_two_workers_give_the_same_table_when_one_is_killed(big):
    command, expected = big
    with spawn(*command, "--workers", 2, "--out", "run") as process:
        wait_for(chunks_done)
        next(
            child for child in psutil.Process(process.pid).children() if "spawn_main" in " ".join(child.cmdline())
        ).kill()
        assert chunks_done() < 8
        process.communicate()
    assert (process.returncode, Path("run/sites.csv").read_bytes()) == (0, expected)


@pytest.mark.slow
def test_a_killed_run_resumes_but_not_with_changed_inputs(big):
    command, expected = big
    with spawn(*command, "--out", "run") as process:
        wait_for(lambda: chunks_done() >= 2)
        process.kill()
    assert "add --resume" in cli(*command, "--out", "run").stderr
    changed = cli(*command, "--out", "run", "--resume", "--set", "finance.price=99")
    assert (changed.exit_code, "inputs have changed" in changed.stderr) == (2, True)
    Path("run/unfinished/0.parquet").write_bytes(b"damaged")
    assert cli(*command, "--out", "run", "--resume").exit_code == 0
    assert Path("run/sites.csv").read_bytes() == expected
    assert not Path("run/unfinished").exists()


@pytest.mark.slow
def test_resuming_computes_only_what_is_missing():
    problem, ticks = example("risk"), []
    with (
        pytest.raises(KeyboardInterrupt),
        progress.listening(lambda task, done, _: done == 2 and signal.raise_signal(signal.SIGINT)),
    ):
        geoptima.risk(problem, samples=100_000, compute=geoptima.Compute(checkpoint="saved"))
    with progress.listening(lambda task, done, _: ticks.append(done) if task == "Sampling" else None):
        resumed = geoptima.risk(problem, samples=100_000, compute=geoptima.Compute(checkpoint="saved", resume=True))
    assert ticks == [3, 4]
    pd.testing.assert_frame_equal(resumed.samples, geoptima.risk(problem, samples=100_000).samples, check_exact=True)


@pytest.fixture
def cluster():
    """A real scheduler and two workers on loopback."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, common = (
        f"tcp://127.0.0.1:{port}",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    commands = [["scheduler", "--port", str(port)], *[["worker", address, "--nthreads", "1", "--no-nanny"]] * 2]
    with ExitStack() as stack:
        processes = []
        for command in commands:
            processes.append(
                stack.enter_context(
                    subprocess.Popen(
                        [sys.executable, "-m", "dask", *command, *common], stderr=subprocess.DEVNULL, env=os.environ
                    )
                )
            )
            stack.callback(processes[-1].kill)
        import distributed

        with distributed.Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes[1:]


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_tables_when_a_worker_is_killed(big, cluster):
    (command, expected), (address, workers) = big, cluster
    with spawn(*command, "--scheduler", address, "--out", "run") as process:
        wait_for(chunks_done)
        workers[0].kill()
        assert chunks_done() < 8
        process.communicate()
    assert (process.returncode, Path("run/sites.csv").read_bytes()) == (0, expected)
    there, vary = geoptima.Compute(scheduler=address), {"resource.temperature": "90:300:120"}
    assert geoptima.risk(example("risk"), samples=40_000, compute=there).samples.equals(
        geoptima.risk(example("risk"), samples=40_000).samples
    )
    assert geoptima.sweep(example("technology_map", FLASH_ONLY), vary, compute=there).points.equals(
        geoptima.sweep(example("technology_map", FLASH_ONLY), vary).points
    )
