"""Locks that the operating system holds, so that a killed run leaves none in force."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from filelock import FileLock, Timeout

from geoptima.errors import InputError

_held: ContextVar[frozenset[Path]] = ContextVar("held", default=frozenset())
_TRIES = 3


def remove_if_empty(folder: Path) -> None:
    """Remove a folder, unless anything is in it."""
    with suppress(OSError):
        folder.rmdir()


def _acquire(lock: FileLock, path: Path, cleanup: ExitStack) -> None:
    for tries_left in reversed(range(_TRIES)):  # a run that is just ending may take its empty folders with it
        for folder in reversed([folder for folder in path.parents if not folder.exists()]):
            cleanup.callback(remove_if_empty, folder)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock.acquire(blocking=False)
            return
        except FileNotFoundError:
            if not tries_left:
                raise


@contextmanager
def holding(path: Path, place: Path) -> Iterator[None]:
    """Lock the file `path`, which stands for the folder `place`, or refuse at once. A holder may lock again.

    The file goes when the block ends, and so does each folder that was made for it and has stayed empty.
    """
    path = path.parent.resolve() / path.name
    if path in _held.get():
        yield
        return
    lock = FileLock(path)
    with ExitStack() as cleanup:
        try:
            _acquire(lock, path, cleanup)
        except Timeout:
            raise InputError(f"{place}: another run is using it; wait for that run, or choose another folder") from None
        except OSError as error:
            raise InputError(f"{place}: cannot write there ({error.strerror}); choose another folder") from None
        cleanup.callback(lock.release)
        cleanup.callback(_held.reset, _held.set(_held.get() | {path}))
        try:
            yield
        finally:
            with suppress(OSError):  # before the release, or it could be the next run's lock
                path.unlink()
