"""The work of `geoptima upgrade`, which has no run folder."""

import sys
from pathlib import Path

from rich.console import Console

from geoptima.cli.running import plain_errors
from geoptima.report import terminal
from geoptima.report.upgrade import page
from geoptima.studies.convert.upgrade import upgrade


def upgrade_file(file: Path, out: Path | None) -> None:
    """Write the copy and print what changes."""
    with plain_errors():
        done = upgrade(file, out)
    terminal.show(page(done), file.name, Console(highlight=False, width=None if sys.stdout.isatty() else 110))
