"""The `explore` command."""

import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from geoptima.cli.running import plain_errors
from geoptima.cli.showing import complain

_EXAMPLE = "plant_size"


def explore_file(file: Path | None, settings: list[str] | None, port: int, browser: bool) -> None:
    """Serve the page until Ctrl-C."""
    with plain_errors():
        from geoptima.inputs.loading import load, parse_settings
        from geoptima.inputs.shipped import shipped

        problem = load(file or shipped("problems")[_EXAMPLE], parse_settings(settings or []))
        # Bad input is refused before the slower imports.
        from geoptima.explorer.serving import Server

        server = Server(problem, port)
    with suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        complain(
            "The explorer is running at the address above, which works only on this machine. Press Ctrl-C to stop."
        )
        if browser:  # a browser in the terminal does not return until it is closed
            threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
        server.serve_forever()
