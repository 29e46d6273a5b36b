"""Why a solver ended early, and how Ctrl-C reaches it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import StrEnum
from types import FrameType

from geoptima.errors import StoppedError


class Stop(StrEnum):
    """The values of a result's `stopped`."""

    INTERRUPTED = "interrupted"
    TIME_LIMIT = "time_limit"
    SOLVER = "solver"
    STORAGE = "storage"

    @property
    def cause(self) -> str:
        """The start of a sentence."""
        return {
            Stop.INTERRUPTED: "Interrupted by Ctrl-C",
            Stop.TIME_LIMIT: "Stopped by the solver's time limit",
            Stop.SOLVER: "Stopped by an error or an internal limit of the solver",
            Stop.STORAGE: "Stopped because the study could not be stored",
        }[self]

    @property
    def warning(self) -> str:
        """What to say beside the best answer so far."""
        return f"{self.cause}: this is the best answer so far, and a better one may exist."

    def unanswered(self, what: str) -> BaseException:
        """What to raise if there is no answer yet. That proves nothing, so it is never `InfeasibleError`."""
        if self is Stop.INTERRUPTED:
            return KeyboardInterrupt()
        fix = {
            Stop.TIME_LIMIT: "raise time_limit in the solver's preset",
            Stop.SOLVER: "check the options in the solver's preset",
            Stop.STORAGE: "check --storage and the free space on its disk",
        }[self]
        return StoppedError(f"{self.cause} before any {what} was found. One may still exist; {fix}.", self.value)


def reported(stop: Stop | None, *, proven: bool) -> Stop | None:
    """A limit that is reached after the proof has cost nothing. Ctrl-C is always reported."""
    return None if proven and stop is not Stop.INTERRUPTED else stop


@dataclass
class CtrlC:
    """Whether Ctrl-C was pressed within a block."""

    pressed: bool = False


@dataclass(frozen=True)
class _Handler:
    react: Callable[[], None]

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self.react()


_catching: ContextVar[CtrlC | None] = ContextVar("catching", default=None)


@contextmanager
def _on_ctrl_c(react: Callable[[], None]) -> Iterator[None]:
    """Only the main thread hears signals, and a program that has a handler of its own keeps it."""
    before = signal.getsignal(signal.SIGINT)
    usual = before is signal.default_int_handler or isinstance(before, _Handler)
    if not usual or threading.current_thread() is not threading.main_thread():
        yield
        return
    try:
        signal.signal(signal.SIGINT, _Handler(react))
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def caught() -> Iterator[CtrlC]:
    """Ctrl-C ends this block, and the code after it goes on.

    Libraries turn `KeyboardInterrupt` into errors of their own, or swallow it. So the press itself is
    recorded: it explains any error that follows, and `check` raises it again.
    """
    ctrl_c = CtrlC()

    def react() -> None:
        ctrl_c.pressed = True
        raise KeyboardInterrupt

    token = _catching.set(ctrl_c)
    try:
        with _on_ctrl_c(react):
            yield ctrl_c
    except KeyboardInterrupt:
        ctrl_c.pressed = True
    except Exception:
        if not ctrl_c.pressed:
            raise
    finally:
        _catching.reset(token)


def check() -> None:
    """Raise a Ctrl-C that a library has swallowed within `caught`."""
    if (ctrl_c := _catching.get()) and ctrl_c.pressed:
        raise KeyboardInterrupt


@contextmanager
def held(tell: Callable[[], None] = lambda: None) -> Iterator[CtrlC]:
    """Let this block finish in spite of one Ctrl-C, which only calls `tell`. A second one is raised."""
    ctrl_c = CtrlC()

    def react() -> None:
        if ctrl_c.pressed:
            raise KeyboardInterrupt
        ctrl_c.pressed = True
        tell()

    with _on_ctrl_c(react):
        yield ctrl_c


@contextmanager
def postponed() -> Iterator[None]:
    """Like `held`, but the Ctrl-C is raised once the block has finished."""
    with held() as ctrl_c:
        yield
    if ctrl_c.pressed:
        raise KeyboardInterrupt
