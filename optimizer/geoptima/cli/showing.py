"""What a command says on standard error while it runs."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TextIO

from geoptima.solvers import progress

_QUIET_SECONDS = 3.0
_LINE_SECONDS = 5.0
_SILENCE_SECONDS = 10.0


def complain(text: str) -> None:
    """A line on standard error, without any control character that users' text may hold."""
    with suppress(OSError):  # a log on a full disk must not end the run
        print("".join(char if char.isprintable() else " " for char in text), file=sys.stderr)


class _Display(logging.Handler):
    """A bar in a terminal, and a line now and then in a log. Quick runs show no progress."""

    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import Progress

        super().__init__()
        self.bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False)
        self.task, self.doing = self.bar.add_task(""), "Working"
        self.started = self.heard = time.monotonic()
        self.due = self.started + _QUIET_SECONDS
        self.said: set[str] = set()

    def listen(self, name: str, done: float, total: float) -> None:
        self.doing = name
        self.bar.update(self.task, description=name, completed=done, total=total)
        if time.monotonic() < self.due or (done >= total and not self.bar.live.is_started):
            return
        self.heard = time.monotonic()
        if sys.stderr.isatty():
            self.bar.start()
        else:
            complain(f"{name}: {done / total:.0%}")
            self.due = time.monotonic() + _LINE_SECONDS

    def clear(self) -> None:
        if self.bar.live.is_started:
            self.bar.stop()

    def emit(self, record: logging.LogRecord) -> None:
        text, warning = record.getMessage(), record.levelno >= logging.WARNING
        if warning or text not in self.said:
            self.said.add(text)
            self.clear()
            complain(f"Warning: {text}" if warning else text)

    def break_silences(self, stream: TextIO, ended: threading.Event) -> None:
        """Speak for a step that reports no progress, such as one long solve."""
        while not ended.wait(_SILENCE_SECONDS / 10):
            if time.monotonic() - self.heard >= _SILENCE_SECONDS:
                self.heard, over_bar = time.monotonic(), "\r\x1b[K" * self.bar.live.is_started
                with suppress(OSError):
                    seconds = self.heard - self.started
                    print(f"{over_bar}{self.doing}: {seconds:.0f} s so far; Ctrl-C stops it.", file=stream, flush=True)


@contextmanager
def _own_stderr() -> Iterator[TextIO]:
    """Standard error under another descriptor, since Pyomo captures the usual one while a solver runs."""
    try:
        descriptor = os.dup(sys.stderr.fileno())
    except (OSError, ValueError):
        yield sys.stderr
        return
    stream = os.fdopen(descriptor, "w", errors="replace")
    try:
        yield stream
    finally:
        with suppress(OSError):
            stream.close()


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show progress and notices within this block, and never fall silent for long."""
    display, ended = _Display(), threading.Event()
    with ExitStack() as stack:
        stack.callback(display.clear)
        stack.callback(progress.log.setLevel, progress.log.level)
        stack.callback(progress.log.removeHandler, display)
        progress.log.setLevel(logging.INFO)
        progress.log.addHandler(display)
        speaker = threading.Thread(
            target=display.break_silences, args=(stack.enter_context(_own_stderr()), ended), daemon=True
        )
        speaker.start()
        stack.callback(speaker.join)
        stack.callback(ended.set)
        with progress.listening(display.listen):
            yield
