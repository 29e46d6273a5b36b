"""What Pyomo does not do for HiGHS and SCIP: pass on Ctrl-C, and check their options."""

import ctypes
import io
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from pyomo.common.tee import capture_output

from geoptima.errors import nearest, quoted

HIGHS = ("highs", "appsi_highs")
SCIP = ("scip_direct", "scip_persistent")


def cancel(name: str, solver: Any) -> None:
    """Answer Ctrl-C: ask a solver to return what it has, or raise if it cannot be asked.

    An exception inside HiGHS would end it with an error, and lose its best solution. SCIP hears Ctrl-C
    itself while it solves, so it needs telling only while Pyomo is still handing it the model.
    """
    own = getattr(solver, "_solver_model", None)  # Pyomo has no public way to the solver's own object
    if name in HIGHS:
        if own is not None:
            own.cancelSolve()
    elif name in SCIP and own is not None:
        own.setParam("limits/totalnodes", 0)
    else:
        raise KeyboardInterrupt


def drop_buffered_output() -> None:
    """SCIP prints a line on Ctrl-C, which C's buffer would add to the end of the `--json` output."""
    with capture_output(io.StringIO(), capture_fd=True):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


def refused_by_highs(options: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each option that HiGHS does not take, with a warning. Pyomo would drop it without a word."""
    import highspy

    for key, value in options.items():
        probe = highspy.Highs()
        probe.setOptionValue("log_to_console", False)
        if probe.getOptionType(key)[0] == highspy.HighsStatus.kError:
            names = [name for name in dir(highspy.HighsOptions) if not name.startswith("_")]
            yield key, f"HiGHS has no option {quoted(key)}, so it is not used; did you mean '{nearest(key, names)}'?"
        elif not isinstance(value, str | int | float) or probe.setOptionValue(key, value) == highspy.HighsStatus.kError:
            yield key, f"HiGHS does not take {quoted(value)} for its option '{key}', so that is not used; correct it."
