"""Running a command that is killed, interrupted or paused at an exact moment, however loaded the machine is.

A moment is a report of progress, the start of a HiGHS solve, or a change to a file under the working folder.
As a script: `moments.py ACTION NUMBER COMMAND...`.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

PAUSED = "paused"
_CHANGES = {"os.mkdir", "os.rename", "os.remove", "os.rmdir", "shutil.rmtree"}


def start(action, number, *arguments, **options):
    command = [sys.executable, __file__, action, str(number), *map(str, arguments)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, text=True, **pipes, **options)


def run(action, number, *arguments):
    process = start(action, number, *arguments)
    printed = process.communicate()
    return subprocess.CompletedProcess(arguments, process.returncode, *printed)


def listed(*arguments):
    """What each moment of a clean run is."""
    done = run("list", -1, *arguments)
    assert done.returncode == 0, done.stderr
    return [line.removeprefix("moment ") for line in done.stderr.splitlines() if line.startswith("moment ")]


def _main(action, number):
    import highspy

    from geoptima.cli.main import main
    from geoptima.solvers import progress

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background inherits SIG_IGN
    count, here, errors = -1, str(Path.cwd()), os.dup(2)

    def moment(name):
        nonlocal count
        count += 1
        if action == "list":
            os.write(errors, f"moment {name}\n".encode())
        elif count == number and action == "pause":
            os.write(errors, f"{PAUSED}\n".encode())
            os.read(0, 1)
        elif count == number:
            signal.raise_signal({"kill": signal.SIGKILL, "interrupt": signal.SIGINT}[action])

    def audit(event, arguments):
        writes = event in _CHANGES or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR))
        if writes and isinstance(arguments[0], str | Path) and str(Path(arguments[0]).absolute()).startswith(here):
            moment(f"{event} {Path(arguments[0]).name}")

    report, solve = progress.report, highspy.Highs.run
    progress.report = lambda task, *state: (report(task, *state), moment(f"progress {task}"))[0]
    highspy.Highs.run = lambda highs: (moment("solve"), solve(highs))[1]
    sys.addaudithook(audit)
    main()


if __name__ == "__main__":
    _main(sys.argv.pop(1), int(sys.argv.pop(1)))
