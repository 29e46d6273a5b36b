"""The work that searches and studies save changes no answer."""

import os
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geoptima.records import unique_rows
from geoptima.solvers.multi_site import Memo, best_at
from geoptima.studies.compute import chunks, workers
from geoptima.studies.compute.chunks import Compute, run_chunks
from support import example, format1_example, site
from tools.variations import fields, sites

FEW = st.lists(st.integers(0, 12), min_size=1, max_size=20)


@given(st.lists(FEW, min_size=1, max_size=4))
def test_a_memo_computes_each_key_once(batches):
    memo, asked = Memo(), []

    def compute(keys, rows):
        asked.extend(keys[rows])
        return np.array([keys[rows] * 2.0, keys[rows] + 0.5])

    for keys in map(np.array, batches):
        assert memo(keys, partial(compute, keys)).tolist() == [(keys * 2.0).tolist(), (keys + 0.5).tolist()]
    assert sorted(asked) == sorted({key for batch in batches for key in batch})


@given(FEW)
def test_unique_rows_stand_for_all_rows(numbers):
    columns = np.divmod(np.array(numbers, dtype=float), 3)
    rows, like = unique_rows([*columns, 7.0], len(numbers))
    assert len(rows) == len(set(numbers))
    assert np.array(numbers)[rows][like].tolist() == numbers


@pytest.mark.parametrize("objective", ["minimize lcoe", "maximize npv"])
@pytest.mark.parametrize("load", [example, format1_example])
def test_a_sparing_search_of_many_sizes_finds_each_sites_optimum(load, objective):
    problem, table = load("plant_size", {"objective": objective}), sites(8, seed=5).drop(columns="name")
    points = {path: table[path].to_numpy() for path in table}
    searched, exact = (best_at(problem, points, len(table), 0, exact=exact) for exact in (False, True))
    best = (exact.merit < 1e30) & (exact.merit == exact.merit.min(axis=1, keepdims=True))
    assert best.sum() > len(table) / 2
    assert searched.merit.argmin(axis=1).tolist() == exact.merit.argmin(axis=1).tolist()
    assert searched.merit[best] == pytest.approx(exact.merit[best], rel=1e-12)
    assert searched.indices[:, best].tolist() == exact.indices[:, best].tolist()
    assert searched.evaluations < exact.evaluations / 20


@pytest.mark.parametrize("objective", ["minimize lcoe", "maximize npv"])
@pytest.mark.parametrize("constraints", [["capex <= 600 MUSD"], ["capacity >= 41 MW", "capex <= 330 MUSD"]])
def test_the_quick_search_comes_within_half_a_percent_with_a_fraction_of_the_designs(objective, constraints):
    problem = example("plant_size", {"objective": objective, "constraints": constraints})
    points = {path: values.to_numpy() for path, values in fields(6, seed=5).drop(columns="name").items()}
    quick, exact = (best_at(problem, points, 6, 0, exact=exact, quick=True) for exact in (False, True))
    found, best = quick.merit.min(axis=1), exact.merit.min(axis=1)
    feasible = best < 1e30
    assert feasible.sum() > 1
    assert (found < 1e30).tolist() == feasible.tolist()
    assert found[feasible] == pytest.approx(best[feasible], rel=0.005)
    assert quick.evaluations < exact.evaluations / 20


@pytest.mark.parametrize(
    "lump",
    [
        {"costs.replace.plant": "300 MUSD"},
        {"site.transmission": 300, "objective": "maximize npv", "finance.price": 160},
    ],
    ids=["a flat price", "a long line"],
)
def test_the_quick_search_allows_for_large_lump_sums(lump):
    problem = site(
        200, ["double_flash", "orc"], {"design.capacity": {"min": 5, "max": 150}, "design.makeup_years": 20} | lump
    )
    points = {"resource.temperature": np.arange(170.0, 290, 12)}
    quick, exact = (
        best_at(problem, points, 10, 0, exact=exact, quick=True).merit.min(axis=1) for exact in (False, True)
    )
    assert quick == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(
    ("compute", "seconds", "cores", "started"),
    [
        (Compute(None), 3.0, 4, [(5, 4)]),
        (Compute(None), 1.3, 4, [(4, 2)]),
        (Compute(None), 0.2, 4, []),
        (Compute(None), 60.0, 1, []),
        (Compute(), 60.0, 4, []),
        (None, 60.0, 4, []),
        (Compute(3), 0.2, 1, [(6, 3)]),
    ],
)
def test_processes_start_only_when_asked_for_or_left_open_and_worth_it(monkeypatch, compute, seconds, cores, started):
    ran, pools = [], []

    def task(number):
        ran.append(number)
        return pd.DataFrame({"number": [number]})

    def on_cores(todo, task_of, count):
        pools.append((len(todo), count))
        return ((at, task_of(at)()) for at in todo)

    monkeypatch.setattr(chunks.time, "process_time", lambda: seconds * len(ran))
    monkeypatch.setattr(chunks, "local_cores", lambda: cores)
    monkeypatch.setattr(chunks, "on_cores", on_cores)
    table = run_chunks("Counting", [partial(task, number) for number in range(6)], [], compute)
    assert (table["number"].tolist(), ran, pools) == ([*range(6)], [*range(6)], started)


@pytest.mark.parametrize(("quota", "cores"), [("250000 100000", 2), ("50000 100000", 1), ("max 100000", 8)])
def test_a_containers_quota_limits_the_cores(monkeypatch, tmp_path, quota, cores):
    (tmp_path / "cpu.max").write_text(quota, encoding="ascii")
    monkeypatch.setattr(workers, "_CPU_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert workers.local_cores() == cores
