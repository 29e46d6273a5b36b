"""What every study's command does around the study: load, show progress, save, print, and exit."""

import atexit
import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from geoptima.cli.showing import complain, showing_progress
from geoptima.errors import GeoptimaError, InfeasibleError, InputError, StoppedError
from geoptima.solvers import stopping

if TYPE_CHECKING:
    from geoptima import Compute, Problem, Result

BAD_INPUT, INFEASIBLE, STOPPED = 2, 3, 130
_NO_ANSWER = "Stopped by Ctrl-C before there was an answer."


def own_process() -> None:
    """Set up a process that runs one command, before it imports the numerical libraries.

    Nothing here multiplies large matrices, so OpenBLAS need not start a thread for each core, nor each worker its own.
    And what is left at the end need not be collected.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)


@contextmanager
def _importing() -> Iterator[None]:
    """Libraries make many objects that live to the end, which Python's collector would go through again and again."""
    if "pandas" in sys.modules or not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _write(show: Callable[[], None]) -> None:
    """Print to standard output, which may be a file on a full disk."""
    try:
        show()
        sys.stdout.flush()
    except BrokenPipeError:
        raise  # the reader has seen enough, and Typer ends quietly
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python fails on it again as it exits
        raise InputError(f"cannot write to standard output ({error.strerror}); send it elsewhere") from None


def _print_no_answer(status: str, reason: str, stopped: str | None = None) -> None:
    from geoptima.report.presenter import to_json
    from geoptima.studies.common.result import RESULT_FORMAT

    data = {"format": RESULT_FORMAT, "status": status, "stopped": stopped, "reason": reason, "warnings": []}
    with suppress(InputError):  # the reason goes to standard error as well
        _write(lambda: print(to_json(data), end=""))


@contextmanager
def plain_errors(*, as_json: bool = False, on_ctrl_c: Callable[[], str] = lambda: _NO_ANSWER) -> Iterator[None]:
    """Turn the errors that are meant for users into a message and an exit status."""
    try:
        with stopping.caught():
            yield
            return
    except InfeasibleError as error:
        if as_json:
            _print_no_answer("infeasible", str(error))
        complain(str(error))
        raise typer.Exit(INFEASIBLE) from None
    except GeoptimaError as error:
        if as_json and isinstance(error, StoppedError):
            _print_no_answer("stopped", str(error), error.stopped)
        complain(f"Error: {error}")
        raise typer.Exit(BAD_INPUT if isinstance(error, InputError) else 1) from None
    complain(on_ctrl_c())
    raise typer.Exit(STOPPED)


@dataclass
class Run:
    """The options that every study takes."""

    study: str
    file: Path
    settings: list[str] | None
    out: Path | None
    as_json: bool
    xlsx: bool
    full: bool
    resume: bool = False
    pypsa: bool = False
    _if_stopped: str = field(default=_NO_ANSWER, init=False)

    def compute(self, workers: int | None, scheduler: str | None) -> "Compute":
        """Where to run chunks, keeping the finished ones in the run folder."""
        from geoptima import Compute
        from geoptima.report.folders import UNFINISHED

        assert self.out is not None
        return Compute(workers, scheduler, self.out / UNFINISHED, self.resume)

    def __call__(self, study: Callable[["Problem"], "Result"]) -> None:
        with plain_errors(as_json=self.as_json, on_ctrl_c=lambda: self._if_stopped):
            with _importing():
                from geoptima.inputs.loading import load, load_for_sites, parse_settings

                loader = load_for_sites if self.study in ("screen", "portfolio") else load
                problem = loader(self.file, parse_settings(self.settings or []))
                # Bad input is refused before the slower imports.
                from geoptima import api  # noqa: F401
                from geoptima.report import folders, presenter
                from geoptima.report.exports import pypsa_scope

            if self.pypsa:
                pypsa_scope.refuse_unfit(problem)
            self.out = self.out or (folders.last_stopped if self.resume else folders.new_folder)(self.study)
            with folders.claimed(self.out, resume=self.resume):
                try:
                    with showing_progress():
                        result = study(problem)
                finally:
                    if folders.can_resume(self.out):
                        self._if_stopped += f" Finished chunks are kept in {self.out}; continue with --resume."
                self._if_stopped = "Stopped by Ctrl-C while the answer was being saved."
                with stopping.held(), presenter.keeping_pages():
                    self._deliver(result)
        if result.status == "infeasible":
            raise typer.Exit(INFEASIBLE)

    def _deliver(self, result: "Result") -> None:
        from geoptima.report import presenter

        try:
            result = presenter.as_saved(result, self.pypsa)
            folder = presenter.save(result, self.out, self.xlsx, self.pypsa)
        except BaseException:  # a full disk must not cost the user the answer, which no report then holds
            self.full = True
            with suppress(InputError):
                self._tell(result, [])
            raise
        files = {"Summary": folder / "summary.html", "Report": folder / "report.html", "PyPSA": folder / "pypsa"}
        self._tell(result, [f"{name}: {path}" for name, path in files.items() if path.exists()])

    def _tell(self, result: "Result", closing: list[str]) -> None:
        """Print the answer, and then the warnings and the `closing` lines on standard error."""
        warnings = [f"Warning: {text}" for text in result.warnings]
        try:
            _write(lambda: self._print(result, warnings, closing))
        finally:
            for line in (*warnings, *closing):
                complain(line)

    def _print(self, result: "Result", warnings: list[str], closing: list[str]) -> None:
        """Print the answer. The brief form also cuts `warnings` to what fits its screen, and adds to `closing`."""
        from rich.console import Console

        from geoptima.report import presenter, terminal

        if self.as_json:
            print(presenter.to_json(result.to_dict()), end="", flush=True)
            return
        console = Console(highlight=False, width=None if sys.stdout.isatty() else 110)
        page, name = presenter.page_of(result), result.problem.name
        if self.full:
            terminal.show(page, name, console)
        else:
            closing.insert(0, "Add --full to print the rest.")
            warnings[:] = terminal.show_brief(page, name, console, warnings, closing)
        console.print()
