"""The cache, in memory and on disk, and the records that its keys are made of."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geoptima import cache
from geoptima.cache import Cache, kept_on_disk
from geoptima.records import Record, merge
from support import PROBLEMS


@dataclass(frozen=True, eq=False)
class Pair(Record):
    first: object
    more: dict


def counted(asked, *, on_disk=False):
    def powers(inputs, count):
        first, second = np.broadcast_to(inputs.first, count), np.broadcast_to(inputs.more["second"], count)
        asked.extend(zip(first.tolist(), second.tolist(), strict=True))
        return np.stack([first + 10.0 * second, first * 0.5], axis=1).reshape(count, 2, 1)

    return Cache(kept_on_disk(powers) if on_disk else powers)


def ask(function, pairs):
    first, second = np.array(pairs, dtype=float).T
    found = function(Pair(first, {"second": second, "word": "a"}), len(pairs))
    assert found[:, 0, 0].tolist() == (first + 10 * second).tolist()


@given(st.lists(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 2)), min_size=1, max_size=12), min_size=1))
def test_each_unique_row_is_computed_once(batches):
    asked = []
    function = counted(asked)
    for pairs in batches:
        ask(function, pairs)
    assert sorted(asked) == sorted({pair for pairs in batches for pair in pairs})


def test_a_full_cache_starts_again_at_the_next_new_row(monkeypatch):
    monkeypatch.setattr(cache, "_MOST_BYTES", 1)
    asked = []
    function = counted(asked)
    for _ in range(2):
        ask(function, [(1, 2), (3, 4)])
    assert len(asked) == 2
    ask(function, [(1, 2), (5, 6)])
    assert len(asked) == 4


def test_merging_keeps_what_all_parts_share_as_a_plain_value():
    parts = [(np.array([2, 0]), Pair(7.0, {"second": np.array([1.0, 2.0])})), (np.array([1]), Pair(7.0, {"second": 5}))]
    merged = merge(parts, 3)
    assert (merged.first, merged.more["second"].tolist()) == (7.0, [2, 5, 1])


def test_the_disk_serves_a_row_whether_its_values_came_as_numbers_or_as_arrays(tmp_path, monkeypatch):
    monkeypatch.setenv("GEOPTIMA_CACHE", str(tmp_path))
    asked = []
    ask(counted(asked, on_disk=True), [(1, 2), (3, 4)])
    assert counted(asked, on_disk=True)(Pair(3, {"second": np.float64(4), "word": "a"}), 1)[0, 0, 0] == 43
    assert len(asked) == 2
    counted(asked, on_disk=True)(Pair(3, {"second": 4, "word": "b"}), 1)
    assert len(asked) == 3


def spoil_a_number(path):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE results SET numbers = ?", [np.array([9.0, 9.0]).tobytes()])


@pytest.mark.parametrize(
    "damage",
    [
        spoil_a_number,
        lambda path: path.write_bytes(b"no database" * 99),
        lambda path: path.write_bytes(path.read_bytes()[:5000]),
    ],
    ids=["a wrong number", "another file", "cut short"],
)
def test_a_damaged_file_costs_only_time_and_is_mended(damage, tmp_path, monkeypatch):
    monkeypatch.setenv("GEOPTIMA_CACHE", str(tmp_path / "cache"))
    asked = []
    ask(counted(asked, on_disk=True), [(1, 2)])
    damage(*(tmp_path / "cache").iterdir())
    for _ in range(2):
        ask(counted(asked, on_disk=True), [(1, 2)])
    assert len(asked) == 2


def test_a_folder_that_cannot_be_written_costs_only_time(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("GEOPTIMA_CACHE", str(tmp_path / "file" / "below"))
    asked = []
    for _ in range(2):
        ask(counted(asked, on_disk=True), [(1, 2)])
    assert len(asked) == 2


def test_a_second_process_tunes_nothing_for_a_nearby_site():
    script = (
        "import sys, geoptima as g; from geoptima.cycles.tuning import optimize_cycle as tuning;"
        "runs = []; run = tuning._Search.run; tuning._Search.run = lambda search: runs.append(1) or run(search);"
        "changes = {'resource.temperature': float(sys.argv[2]), 'plant.turbine_efficiency': 0.8123};"
        "g.evaluate(g.load(sys.argv[1], changes)); print(len(runs))"
    )
    command = [sys.executable, "-c", script, PROBLEMS / "one_design.yaml"]
    assert [int(subprocess.check_output([*command, celsius])) for celsius in ("261.2", "259.1")] == [1, 0]
