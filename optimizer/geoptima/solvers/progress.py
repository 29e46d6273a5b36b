"""How long runs tell whoever is listening how far they are."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from geoptima.solvers import stopping

log = logging.getLogger("geoptima")
"""For what cannot wait until there is a result. Python shows its warnings, and the commands show all of it."""

Listener = Callable[[str, float, float], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send progress to `listener` within this block, or to no one."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(task: str, done: float, total: float) -> None:
    """Say that `done` of `total` parts of a task are finished."""
    stopping.check()
    listener = _listener.get()
    if listener:
        listener(task, done, total)
