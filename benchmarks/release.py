"""The first release, unpacked from git, to measure beside."""

import io
import subprocess
import tarfile
import tempfile
from functools import cache
from pathlib import Path

from tools.common import ROOT

COMMIT = "0694b4b"


@cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory()
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT))) as archive:
        archive.extractall(folder.name, filter="data")
    return folder


def environment() -> dict[str, str]:
    """What makes a new Python process import that release."""
    return {"PYTHONPATH": str(Path(_folder().name) / "optimizer")}
