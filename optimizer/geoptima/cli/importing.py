"""The work of `geoptima import`, which has no run folder."""

from collections import Counter
from pathlib import Path

from geoptima.cli.running import plain_errors
from geoptima.cli.showing import complain
from geoptima.inputs.geophires.draft import FATES
from geoptima.inputs.geophires.writing import plain
from geoptima.studies.convert.geophires import import_geophires


def import_file(file: Path, out: Path | None, *, free: bool) -> None:
    """Write the problem and print what was done."""
    with plain_errors():
        done = import_geophires(file, out, free=free)
    counts = Counter(entry.fate for entry in done.lines)
    fates = ", ".join(f"{counts[fate]} {fate}" for fate in FATES if counts[fate])
    print(plain(f"Wrote {done.path}. Its end accounts for all {len(done.lines)} parameter lines: {fates}."))
    if done.defaults:
        print("GEOPHIRES's defaults, carried over where the file is silent:")
        print("\n".join(f"  {name}, {value}" for name, value in done.defaults.items()), flush=True)
    for warning in done.warnings:
        complain(f"Warning: {warning}")
    print("\n".join(map(plain, [done.summary, *done.next_steps])))
