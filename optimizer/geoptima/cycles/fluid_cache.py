"""Fluid tables, kept on disk so that only the first run imports CoolProp."""

import contextlib
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np

from geoptima.arrays import Array
from geoptima.cache import cache_folder
from geoptima.physics.fluids import TABLE_VERSION, Fluid, tabulate


@cache
def fluid(*names: str) -> Fluid:
    """Return the properties of a fluid, or of several working fluids among which `Fluid.select` chooses."""
    return Fluid(*map(_tables, names))


def _tables(name: str) -> dict[str, Array]:
    """Return a fluid's tables from the disk if they are there. A damaged or unwritable cache costs only time."""
    path = cache_folder() / f"{name}-{TABLE_VERSION}-coolprop-{version('CoolProp')}.npz"
    # The zip's checksums catch damage, which NumPy and zipfile report in too many ways to list.
    with contextlib.suppress(Exception), path.open("rb") as file, np.load(file) as stored:
        if stored["key"] == path.name:
            return dict(stored)
    tables = tabulate(name)
    with contextlib.suppress(OSError):
        _store(path, tables | {"key": np.array(path.name)})
    return tables


def _store(path: Path, tables: dict[str, Array]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch) / path.name
        np.savez(draft, allow_pickle=False, **tables)
        draft.replace(path)
