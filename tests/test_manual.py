"""Every command in the examples and the walk-throughs runs, and the generated pages are current."""

import contextlib
import re
from pathlib import Path

import pytest

from browser_support import DRAWN, browser, printed_pages  # noqa: F401
from support import PROBLEMS, cli, screen_lines
from tools import reference, validation
from tools.common import ROOT, filled
from tools.walkthroughs import COMMAND, PAGES, prepare_folder
from tools.walkthroughs import on_screen as run


def text(path):
    return path.read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_answers_on_one_screen_and_has_a_summary_of_two_pages(path, request):
    run(f"geoptima init {path.stem}")
    commands = re.findall(r"^#\s+(geoptima .*)", text(path), re.MULTILINE)
    for command in commands:
        assert screen_lines(run(command)) <= 40
    assert len(list(Path("results").glob("*/report.html"))) == len(commands) > 0
    if not list(Path("results").glob("*/summary.html")):
        table = "prospects.csv" * (path.stem == "portfolio")
        run(f"geoptima {'screen' if table else 'optimize'} {path.name} {table}")
    summaries = sorted(Path("results").absolute().glob("*/summary.html"))
    assert summaries
    for summary in summaries:
        with request.getfixturevalue("browser").new_page() as page:
            page.goto(summary.as_uri())
            page.wait_for_function(DRAWN)
            assert max(printed_pages(page)) <= 2
            assert float(page.evaluate("document.body.style.getPropertyValue('--print-scale')")) >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if re.search("```(console|python)", text(page))], ids=lambda page: page.stem
)
def test_the_manuals_commands_run_and_print_what_it_quotes(page):
    prepare_folder()
    names = {}
    for kind, block in re.findall(r"```(console|python)\n(.*?)```", text(page), re.DOTALL):
        if kind == "python":
            exec(block, names)
        for command, quoted in COMMAND.findall(block):
            printed = run(command)
            assert not quoted or quoted.split() == printed.split(), "run python -m tools.walkthroughs"


@pytest.mark.parametrize(
    "generator", [reference, pytest.param(validation, marks=pytest.mark.slow)], ids=lambda module: module.__name__
)
def test_generated_pages_are_current(generator):
    for page, tables in generator.pages().items():
        assert filled(page, tables) == text(ROOT / "docs" / page), f"run python -m {generator.__name__}"


def test_the_json_schema_is_current():
    assert text(reference.SCHEMA_FILE) == cli("schema").stdout, "run python -m tools.reference"


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            with contextlib.suppress(UnicodeError, IsADirectoryError):
                headings = [
                    re.sub(r"[^\w -]", "", line.lstrip("# ")).lower().replace(" ", "-")
                    for line in text(path).splitlines()
                    if line.startswith("#")
                ]
                assert not anchor or anchor in headings, f"{page.name}: {target}#{anchor}"
