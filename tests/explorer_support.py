"""An explorer of the tests' own, on a free port of 127.0.0.1."""

import threading
from contextlib import contextmanager

from geoptima.explorer.serving import Server


@contextmanager
def serving(problem, port=0):
    server = Server(problem, port)
    thread = threading.Thread(target=server.serve_forever)
    thread.start()
    try:
        yield server
    finally:
        server.should_exit = True
        thread.join()
