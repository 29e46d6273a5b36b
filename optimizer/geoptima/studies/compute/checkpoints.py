"""Finished chunks on disk. Each is stamped with its inputs, its place in the run and the code that computed it."""

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from geoptima.errors import InputError
from geoptima.solvers import progress
from geoptima.studies.compute import locks

LOCK = "geoptima.lock"
_MARK = "inputs.sha256"
_DRAFT = "geoptima-chunk.tmp"
_STAMPED = "stamped 2 "
"""Starts the mark of a run whose chunks can prove their inputs to this release.

Earlier marks are a bare digest, or one after `stamped`, and digest their inputs in another way.
"""

Take = Callable[[int, pd.DataFrame], None]
"""Receives a finished chunk's number and rows."""

_completed: dict[Path, "Checkpoint"] = {}


@cache
def build() -> str:
    """The version with a digest of the source, since two checkouts of one version can give different numbers."""
    digest, package = hashlib.sha256(), Path(__file__).parents[2]
    files = [*package.rglob("*.py"), *package.rglob("data/*.*")]
    for name in sorted(path.relative_to(package).as_posix() for path in files):
        digest.update((package / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"{version('geoptima')}+{digest.hexdigest()[:12]}"


def mark_of(folder: Path) -> str | None:
    """What the stopped run in a folder wrote to name its inputs, or None if there is no such run."""
    with suppress(OSError, ValueError), (folder / _MARK).open(encoding="ascii") as file:
        if re.fullmatch(f"({_STAMPED}|stamped )?[0-9a-f]{{64}}", text := file.read(100)):
            return text
    return None


def completed_here(folder: Path) -> "Checkpoint | None":
    """The checkpoint in a folder, if it belongs to a run that this process has taken to its end."""
    checkpoint = _completed.get(folder.resolve())
    return checkpoint if checkpoint and checkpoint.mark == mark_of(folder) else None


def refuse_stopped(folder: Path) -> InputError:
    """The error for a stopped run that is in the way."""
    return InputError(
        f"{folder} holds a stopped run; repeat its command and add --resume to continue it, or choose another --out"
    )


class Checkpoint:
    """The folder in which one run keeps its `count` chunks."""

    def __init__(self, folder: Path, inputs: Any, count: int) -> None:
        self.folder, self.count = folder.absolute(), count
        self._shown = folder
        # Keys are not sorted: the order of the uncertain inputs decides their samples.
        self.mark = _STAMPED + hashlib.sha256(json.dumps(inputs).encode()).hexdigest()
        self._code = " ".join([build(), *map(version, ("numpy", "scipy", "CoolProp"))])
        self._failed = False

    def _path(self, at: int) -> Path:
        return self.folder / f"{at}.parquet"

    def _stamp(self, at: int) -> dict[str, str]:
        return {"geoptima": f"{self.mark}, chunk {at} of {self.count}, by {self._code}"}

    @contextmanager
    def opened(self, take: Take, *, resume: bool) -> Iterator[set[int]]:
        """Own the folder for a block, which gets the numbers of the chunks that were finished and given to `take`."""
        with locks.holding(self.folder / LOCK, self._shown):
            _completed.pop(self.folder.resolve(), None)
            try:
                done = self._load(take, resume)
            except OSError as error:
                raise InputError(f"{self._shown}: cannot resume there ({error.strerror}); fix that") from None
            yield done
            _completed[self.folder.resolve()] = self

    def _load(self, take: Take, resume: bool) -> set[int]:
        found = mark_of(self.folder)
        if found is None:
            for path in (self.folder / _MARK, *map(self._path, range(self.count))):
                if path.exists():
                    raise self._in_the_way(path)
            if resume:
                progress.log.warning(f"{self._shown} holds no finished chunk, so the run starts from the beginning.")
            return set()
        if not resume:
            raise refuse_stopped(self._shown)
        if not found.startswith(_STAMPED):
            self._set_aside(found)
            return set()
        if found != self.mark:
            raise InputError(
                f"--resume: the inputs have changed since the run in {self._shown} was stopped (study, problem, "
                "table, options or seed); restore them, or start anew in another folder"
            )
        saved, done = [at for at in range(self.count) if self._path(at).exists()], set()
        for at in saved:
            if (rows := self._read(at)) is not None:
                take(at, rows)
                done.add(at)
        progress.log.info(f"Resuming {self._shown}: {len(done):,} of {self.count:,} chunks are finished.")
        if unfit := len(saved) - len(done):
            progress.log.warning(
                f"{unfit:,} of the saved chunks will be computed again, being damaged or from another run or version."
            )
        return done

    def _in_the_way(self, path: Path) -> InputError:
        return InputError(f"{self._shown / path.name} is not this run's; move it away, or choose another folder")

    def _read(self, at: int) -> pd.DataFrame | None:
        try:
            rows = pd.read_parquet(self._path(at), page_checksum_verification=True)
        except Exception:  # Arrow and pandas report damage in too many ways to list
            return None
        stamp, rows.attrs = rows.attrs, {}
        if "geoptima" not in stamp:
            raise self._in_the_way(self._path(at))
        return rows if stamp == self._stamp(at) else None

    def _set_aside(self, mark: str) -> None:
        """An earlier release's chunks may be any run's, so they are neither merged nor deleted."""
        aside = self.folder / f"unproven-{mark[-64:][:8]}"
        aside.mkdir(exist_ok=True)
        (aside / _MARK).write_text(mark, encoding="ascii")
        for path in list(self.folder.iterdir()):
            if re.fullmatch(r"[0-9]+\.parquet|draft", path.name):
                path.rename(aside / path.name)
        self._write_mark()
        progress.log.warning(
            f"The chunks in {self._shown} are from an earlier geoptima and cannot prove their inputs, so all are "
            f"computed again. The old ones are kept in {self._shown / aside.name}, which you may delete."
        )

    def _write_mark(self) -> None:
        (self.folder / _DRAFT).write_text(self.mark, encoding="ascii")
        (self.folder / _DRAFT).replace(self.folder / _MARK)

    def save(self, at: int, rows: pd.DataFrame) -> None:
        """Keep a chunk. If the disk is full, that is said once and the run goes on."""
        draft, stamped = self.folder / _DRAFT, rows.copy(deep=False)
        stamped.attrs = self._stamp(at)
        try:
            if not (self.folder / _MARK).exists():
                self._write_mark()
            draft.write_bytes(stamped.to_parquet(write_page_checksum=True))
            draft.replace(self._path(at))
        except OSError as error:
            if not self._failed:
                progress.log.warning(
                    f"{self._shown}: cannot save progress ({error.strerror}). The run goes on, so fix that now."
                )
            self._failed = True
        finally:
            with suppress(OSError):
                draft.unlink()

    def clear(self) -> None:
        """Delete what this run wrote, and nothing else."""
        for path in (*map(self._path, range(self.count)), self.folder / _MARK):
            path.unlink(missing_ok=True)


def drop_draft(folder: Path) -> None:
    """Delete the chunk that a killed run was writing. The caller holds the folder's lock."""
    (folder / _DRAFT).unlink(missing_ok=True)
