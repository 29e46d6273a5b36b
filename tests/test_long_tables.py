"""Tables are read, solved and written in parts, and no answer shows where the parts end."""

import random
from concurrent.futures import Future
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.points import Points
from geoptima.inputs.sites import read_sites
from geoptima.inputs.tables import grid
from geoptima.inputs.tables.plain import plain_numbers
from geoptima.inputs.tables.values import Values
from geoptima.report import sheets
from geoptima.studies.common import points
from geoptima.studies.compute import chunks, workers
from support import carried_of
from test_site_rows import T, problem, table

RANGES = {
    "T (°F)": (100, 800),
    "Flow [t/h]": (0, 2000),
    "Depth": (1, 4000),
    "Decline": (0, 0.1),
    "resource.drilling_success [%]": (0.1, 110),
    "design.plant_life": (0, 40),
    "Wet bulb": (-8, 8),
    "Code": (0, 20),
}
ODD_CELLS = ("", "n/a", "1,400", "1.400", "2,5", "0.5", "8", "-0", "007", "5 %", "1e2", "1.200,5", "Total")
SITES = "Name;T;Wet bulb;resource.field;x|A;180;5;known;1,50|B;n/a;5;;2|Ç;240;;unknown;|D;60;0;known;4|=E;200;0;known;5"


def messy_table(seed):
    draw = random.Random(seed)
    headers, delimiter = draw.sample(list(RANGES), 3), draw.choice(",;")
    mark, digits = draw.choice(".,"), {header: draw.choice([0, 1, 3]) for header in headers}

    def cell(header):
        number = f"{draw.uniform(*RANGES[header]):.{digits[header]}f}".replace(".", mark)
        return f'"{draw.choice(ODD_CELLS) if draw.random() < 0.15 else number}"'

    rows = [headers, *([cell(header) for header in headers] for _ in range(6))]
    return "|".join(map(delimiter.join, rows))


def test_columns_that_are_read_at_once_give_what_single_cells_give(monkeypatch):
    def outcomes():
        found = [read_sites(table(messy_table(seed)), problem("hydrothermal"), {}) for seed in range(40)]
        return [(list(one.overrides), one.faults, one.notes, one.warnings, str(carried_of(one))) for one in found]

    at_once = outcomes()
    monkeypatch.setattr(Values, "at_once", lambda self, column: np.full(len(self.table), np.nan))
    monkeypatch.setattr(grid, "_CELLS_AT_ONCE", 5)
    assert outcomes() == at_once
    assert 60 < sum(not fault for _, faults, *_ in at_once for fault in faults) < 200


def test_a_plain_number_is_the_one_that_the_parser_gives():
    plain = ["0", "-12", "007", "2,5", "-0.1", "0.125", "1234,567", "1.2345", "0.30000000000000004", "9" * 20]
    others = ["1.400", "-1,400", "1,2,3", "1e3", "+1", "1.", ".5", "１２", "1\n", "", "nan", "inf"]
    found = plain_numbers(grid.CellColumn.of_cells([*plain, *others]))
    assert found[: len(plain)].tolist() == [parse_number(text, None) for text in plain]
    assert np.isnan(found[len(plain) :]).all()


def test_a_table_may_have_more_rows_than_a_workbook():
    sites = read_sites(pd.DataFrame({"T": np.linspace(150, 250, 200_101)}), problem("hydrothermal"), {})
    assert (len(sites.names), sites.overrides[200_100], any(sites.faults)) == (200_101, {T: 250}, False)


def test_the_result_and_its_file_depend_neither_on_the_chunks_nor_on_their_order(monkeypatch):
    limited = geoptima.load(problem("hydrothermal"), {"constraints": ["lcoe <= 300 USD/MWh"]})
    whole = geoptima.screen(limited, table(SITES))
    sheets.write_csv(whole.sites, Path("whole.csv"))
    monkeypatch.setattr(points, "_points_per_chunk", lambda problem, count: 1)
    monkeypatch.setattr(chunks, "_run", lambda todo, task, compute: ((at, task(at)()) for at in reversed(todo)))
    monkeypatch.setattr(sheets, "_ROWS_AT_ONCE", 2)
    in_parts = geoptima.screen(limited, table(SITES))
    sheets.write_csv(whole.sites, Path("parts.csv"))
    assert whole.sites["status"].tolist() == ["optimal", "invalid", "optimal", "infeasible", "optimal"]
    pd.testing.assert_frame_equal(in_parts.sites, whole.sites, rtol=1e-11)
    assert sorted(in_parts.warnings) == sorted(whole.warnings)
    assert Path("parts.csv").read_bytes() == Path("whole.csv").read_bytes()
    assert not (whole.sites.dtypes == np.dtype(object)).any()


def test_only_a_few_chunks_are_in_flight():
    submitted = []

    def submit(at):
        submitted.append(at)
        future = Future()
        future.set_result(-at)
        return future

    flight = workers._InFlight(range(50), submit, lambda: 3)
    finished = [(at, result, len(submitted)) for at, result in flight.finished()]
    assert finished == [(at, -at, min(at + 3, 50)) for at in range(50)]


@pytest.mark.parametrize("other", [{T: 200.0000001, "resource.field": "known"}, {T: 200}, {"resource.field": "known"}])
def test_any_change_of_a_point_changes_the_mark_of_its_run(other):
    first = {T: 200, "resource.field": "known"}
    assert Points.of("power", [first, other]).digest() != Points.of("power", [first, first]).digest()


def test_the_chunks_of_release_0_2_are_set_aside_and_computed_again(caplog):
    Path("run").mkdir()
    Path("run/inputs.sha256").write_text("stamped " + "ab" * 32, encoding="ascii")
    Path("run/0.parquet").write_bytes(b"theirs")
    compute = geoptima.Compute(checkpoint="run", resume=True)
    assert geoptima.screen(problem("hydrothermal"), table("T|200"), compute=compute).status == "optimal"
    assert Path("run/unproven-abababab/0.parquet").read_bytes() == b"theirs" and "earlier geoptima" in caplog.text
