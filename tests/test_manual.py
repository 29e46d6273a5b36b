"""Every command in the examples and the walk-throughs runs, and the generated pages are current."""

import contextlib
import re
import shlex
import shutil
from pathlib import Path

import pytest

from support import FORMAT_1, PROBLEMS, cli
from tools import reference, validation
from tools.common import ROOT, filled

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(path):
    return path.read_text(encoding="utf-8")


def run(command):
    done = cli(*shlex.split(command)[1:])
    assert done.exit_code == 0, f"{command}\n{done.stderr}"
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_answers_its_own_commands(path):
    run(f"geoptima init {path.stem}")
    commands = re.findall(r"^#\s+(geoptima .*)", text(path), re.MULTILINE)
    for command in commands:
        run(command)
    assert len(list(Path("results").glob("*/report.html"))) == len(commands) > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if re.search("```(console|python)", text(page))], ids=lambda page: page.stem
)
def test_the_manuals_commands_run_and_print_what_it_quotes(page):
    shutil.copytree(PROBLEMS, "problems")
    shutil.copy(FORMAT_1 / "one_design.yaml", "old_plant.yaml")
    names = {}
    for kind, block in re.findall(r"```(console|python)\n(.*?)```", text(page), re.DOTALL):
        if kind == "python":
            exec(block, names)
        for command, quoted in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
            printed = " ".join(run(command).split())
            assert all(" ".join(line.split()) in printed for line in quoted.splitlines() if line != "..."), printed


@pytest.mark.parametrize(
    "generator", [reference, pytest.param(validation, marks=pytest.mark.slow)], ids=lambda module: module.__name__
)
def test_generated_pages_are_current(generator):
    for page, tables in generator.pages().items():
        assert filled(page, tables) == text(ROOT / "docs" / page), f"run python -m {generator.__name__}"


def test_the_json_schema_is_current():
    assert text(reference.SCHEMA_FILE) == run("geoptima schema"), "run python -m tools.reference"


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
