"""Rewrites the output that the manual's `console` blocks quote, by running their commands.

A command that is quoted without output stays so. Run it as `python -m tools.walkthroughs`.
"""

import contextlib
import re
import shlex
import shutil
import tempfile
import textwrap
from pathlib import Path

from typer.testing import CliRunner

from geoptima.cli.main import app
from tools.common import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
_PROGRESS = re.compile(r": \d+%$|s so far; Ctrl-C")
_WIDTH = 110


def prepare_folder() -> None:
    """Put the files that the manual's commands expect into the current folder."""
    shutil.copytree(ROOT / "problems", "problems")
    shutil.copy(ROOT / "tests" / "stored" / "format1_examples" / "one_design.yaml", "old_plant.yaml")


def on_screen(command: str) -> str:
    """Run a command, and return what stays on the screen, with `…` in place of the run folder's name."""
    done = CliRunner().invoke(app, shlex.split(command)[1:], catch_exceptions=False)
    assert done.exit_code == 0, f"{command}\n{done.stderr}"
    said = [line for line in done.stderr.splitlines() if not _PROGRESS.search(line)]
    lines = [*done.stdout.splitlines(), *(part for line in said for part in textwrap.wrap(line, _WIDTH))]
    return re.sub(r"results/\S+/", "results/…/", "".join(f"{line.rstrip()}\n" for line in lines))


def _with_output(match: re.Match[str]) -> str:
    output = on_screen(match[1])
    return f"$ {match[1]}\n{output.rstrip()}\n" if match[2] else match[0]


def main() -> None:
    """Bring every page up to date."""
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            prepare_folder()
            text = re.sub(
                r"(?<=```console\n).*?(?=```)",
                lambda block: COMMAND.sub(_with_output, block[0]),
                Path(page).read_text(encoding="utf-8"),
                flags=re.DOTALL,
            )
        page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
