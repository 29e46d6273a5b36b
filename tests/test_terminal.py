"""The terminal's brief form fits one screen, and `--full` prints all."""

import io
from dataclasses import replace

import pytest
from rich.console import Console

from geoptima.report import terminal
from geoptima.report.presenter import page_of
from support import FIXED, PROBLEMS, cli, fixed, screen_lines, sets


@pytest.fixture(scope="module")
def page():
    return page_of(fixed())


@pytest.mark.parametrize("width", [60, 80, 110, 200])
@pytest.mark.parametrize("count", [0, 3, 50])
def test_the_brief_form_fits_forty_lines_and_counts_the_warnings_that_it_leaves_out(page, width, count):
    console, closing = Console(file=io.StringIO(), width=width), ["Report: results/run/report.html"]
    warnings = [f"Warning: number {at} {'is long ' * 15}" for at in range(count)]
    shown = terminal.show_brief(replace(page, lead=page.lead * 9), "A name " * 50, console, warnings, closing)
    printed = console.file.getvalue()
    assert screen_lines("\n".join([printed, *shown, *closing]), width) <= 40
    assert "MARGINAL" in printed and all(tile.text in printed for tile in page.tiles)
    if count <= 3:
        assert shown == warnings
    else:
        assert shown[:-1] == warnings[: len(shown) - 1] != []
        assert f"{count - len(shown) + 1} more" in shown[-1]


def test_full_prints_the_tables_that_the_brief_form_leaves_out():
    command = ["evaluate", PROBLEMS / "plant_size.yaml", *sets(FIXED)]
    brief, full = cli(*command, "--out", "brief"), cli(*command, "--full")
    assert screen_lines(brief.stdout + brief.stderr) <= 40 < screen_lines(full.stdout)
    assert "Power balance" in full.stdout and "Power balance" not in brief.stdout
    assert "--full" in brief.stderr and "Summary: brief" in brief.stderr
    assert brief.stdout.splitlines()[:12] == full.stdout.splitlines()[:12]
