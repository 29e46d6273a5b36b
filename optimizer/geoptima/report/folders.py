"""Run folders: owned by one run, whole or unfinished, and rid only of what that run wrote."""

import hashlib
import json
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from datetime import datetime
from pathlib import Path

from geoptima.errors import InputError
from geoptima.studies.compute import checkpoints, locks

RESULTS = Path("results")
UNFINISHED = "unfinished"
"""The subfolder in which a run keeps its finished chunks until it is done."""
_LAST = "result.json"
_DRAFT = "geoptima-draft"
_MOVING = "geoptima-moving.json"
"""The name and digest of each file that is on its way from the draft into the run folder."""

_owned: ContextVar[Path | None] = ContextVar("owned", default=None)


def new_folder(study: str) -> Path:
    """A name under `results/` that no other run has or will take."""
    return RESULTS / f"{datetime.now():%Y%m%d-%H%M%S}-{study}-{uuid.uuid4().hex[:4]}"


def last_stopped(study: str) -> Path:
    """The newest run of a study under `results/` that did not finish."""
    pattern = re.compile(rf"[0-9]{{8}}-[0-9]{{6}}-{study}-")
    stopped = sorted(
        path.parent
        for path in RESULTS.glob(f"*/{UNFINISHED}")
        if pattern.match(path.parent.name) and _is_ours(path) and not (path.parent / _LAST).exists()
    )
    if not stopped:
        raise InputError(f"--resume: there is no stopped {study} run under {RESULTS}/; name its folder with --out")
    return stopped[-1]


def can_resume(folder: Path) -> bool:
    """Whether a folder holds the chunks of a stopped run."""
    return checkpoints.mark_of(folder / UNFINISHED) is not None


def _is_ours(work: Path) -> bool:
    return not work.is_symlink() and ((work / checkpoints.LOCK).is_file() or checkpoints.mark_of(work) is not None)


def _beside(folder: Path, ending: str) -> Path:
    """A hidden name next to a folder, for what must exist before the folder does."""
    place = folder.resolve()
    return place.parent / f".geoptima-{hashlib.sha256(os.fsencode(place.name)).hexdigest()[:12]}.{ending}"


def _digest(path: Path) -> str:
    """Of a file's content, or of the names and contents in a folder."""
    if path.is_dir() and not path.is_symlink():
        return hashlib.sha256(repr([(one.name, _digest(one)) for one in sorted(path.iterdir())]).encode()).hexdigest()
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _not_empty(folder: Path) -> InputError:
    done = ", as its run has finished" if (folder / _LAST).exists() else ""
    return InputError(
        f"--out {folder}: it exists and is not empty{done}, and no run is overwritten; choose a new folder"
    )


def _not_ours(work: Path) -> InputError:
    return InputError(f"{work} holds what no run wrote, and is left as it is; move it away, or choose another --out")


def _tidy(folder: Path) -> None:
    """Delete the drafts of a run that failed or was killed, and any files of its that got out before the last."""
    work = folder / UNFINISHED
    if (work / _MOVING).exists() and not (folder / _LAST).exists():
        with suppress(ValueError):  # a list that was cut short was never acted on
            moved = json.loads((work / _MOVING).read_bytes())
            for path in list(folder.iterdir()):
                if path.name in moved and _digest(path) == moved[path.name]:
                    (shutil.rmtree if path.is_dir() else os.unlink)(path)
    (work / _MOVING).unlink(missing_ok=True)
    shutil.rmtree(work / _DRAFT, ignore_errors=True)
    checkpoints.drop_draft(work)


@contextmanager
def _working_in(folder: Path, *, adopt_empty: bool) -> Iterator[Path]:
    """Own the `unfinished` subfolder of a folder that exists. Nothing is written into one that is not ours."""
    work = folder / UNFINISHED
    if os.path.lexists(work) and not _is_ours(work):
        empty = work.is_dir() and not work.is_symlink() and not any(work.iterdir())
        if not (empty and adopt_empty):
            raise _not_ours(work)
    with ExitStack() as stack:
        after = stack.enter_context(ExitStack())
        stack.enter_context(locks.holding(work / checkpoints.LOCK, folder))
        after.callback(locks.remove_if_empty, work)
        _tidy(folder)
        yield work


def _enter(folder: Path, resume: bool, stack: ExitStack) -> None:
    if not folder.is_dir() or (any(folder.iterdir()) and not os.path.lexists(folder / UNFINISHED)):
        raise _not_empty(folder)
    work = stack.enter_context(_working_in(folder, adopt_empty=resume))
    if (folder / _LAST).exists():
        raise _not_empty(folder)
    if resume:
        return  # whatever the user has put beside a stopped run stays there
    if can_resume(folder):
        raise checkpoints.refuse_stopped(work)
    if any(path != work for path in folder.iterdir()):
        raise _not_empty(folder)
    if any(path.name.removesuffix(locks.SOFT) != checkpoints.LOCK for path in work.iterdir()):
        raise _not_ours(work)


@contextmanager
def claimed(folder: Path, *, resume: bool = False) -> Iterator[None]:
    """Own a folder for a block. One that is in use, holds something or cannot be made is refused before any work.

    A new folder is locked from beside it, so that it can still appear whole.
    """
    with ExitStack() as stack:
        try:
            if _owned.get() != folder.resolve():
                if not folder.exists() or _beside(folder, "lock").exists():
                    stack.enter_context(locks.holding(_beside(folder, "lock"), folder))
                    shutil.rmtree(_beside(folder, "draft"), ignore_errors=True)
                if folder.exists():
                    _enter(folder, resume, stack)
                stack.callback(_owned.reset, _owned.set(folder.resolve()))
        except OSError as error:
            raise InputError(f"{folder}: cannot write there ({error.strerror}); choose another folder") from None
        yield


@contextmanager
def _creating(folder: Path) -> Iterator[Path]:
    draft = _beside(folder, "draft")
    try:
        draft.mkdir()
        yield draft
        draft.rename(folder.resolve())  # fails if anything has filled it meanwhile
    finally:
        shutil.rmtree(draft, ignore_errors=True)


@contextmanager
def _filling(folder: Path) -> Iterator[Path]:
    """A folder that is already there cannot be swapped, so result.json comes last and marks it whole."""
    with _working_in(folder, adopt_empty=True) as work:
        checkpoint, draft = checkpoints.completed_here(work), work / _DRAFT
        if can_resume(folder) and not checkpoint:
            raise checkpoints.refuse_stopped(work)
        try:
            draft.mkdir()
            yield draft
            paths = sorted(draft.iterdir(), key=lambda path: (path.name == _LAST, path.name))
            for path in paths:
                if os.path.lexists(folder / path.name):
                    raise InputError(f"{folder / path.name} exists, and nothing is overwritten; move it away")
            (work / _MOVING).write_text(json.dumps({path.name: _digest(path) for path in paths}), encoding="ascii")
            for path in paths:
                path.rename(folder / path.name)
            if checkpoint:
                checkpoint.clear()
        finally:
            _tidy(folder)


@contextmanager
def writing(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files become `folder` once all are written."""
    with claimed(folder, resume=checkpoints.completed_here(folder / UNFINISHED) is not None):
        try:
            with (_filling if folder.exists() else _creating)(folder) as draft:
                yield draft
        except OSError as error:
            fix = "mend that and add --resume" if can_resume(folder) else "choose another folder with --out"
            raise InputError(f"{folder}: cannot write the results ({error.strerror}); {fix}") from None
