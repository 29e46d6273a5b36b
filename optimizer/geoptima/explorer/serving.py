"""The server, on this machine's loopback address and no other."""

import secrets
import socket

import uvicorn

from geoptima.errors import InputError
from geoptima.explorer.app import application
from geoptima.explorer.guards import HOST
from geoptima.explorer.scenario import Scenario
from geoptima.explorer.workers import Worker
from geoptima.inputs.problem import Problem

_SLOW_NICENESS = 5


class Server(uvicorn.Server):
    """It listens once it is made, so `address` can be opened at once. Port 0 is any free one."""

    def __init__(self, problem: Problem, port: int = 0) -> None:
        start, token = Scenario.of(problem), secrets.token_urlsafe(24)
        try:
            self.socket = socket.create_server((HOST, port))
        except OSError as error:
            raise InputError(
                f"--port {port}: cannot listen on this port ({error.strerror}); leave --port out to use a free one"
            ) from None
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or an answer's last line waits 40 ms
        port = self.socket.getsockname()[1]
        self.address, self.workers = f"http://{HOST}:{port}/{token}/", (Worker(), Worker(_SLOW_NICENESS))
        config = uvicorn.Config(
            application(start, port, token, *self.workers),
            log_config=None,
            log_level="error",
            access_log=False,  # it would hold the token
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        super().__init__(config)

    def serve_forever(self) -> None:
        """Until Ctrl-C, or until `should_exit` is set."""
        try:
            self.run([self.socket])
        finally:
            self._close_workers()
            self.socket.close()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """End the work first, since Uvicorn waits for every answer."""
        self._close_workers()
        await super().shutdown(sockets)

    def _close_workers(self) -> None:
        for worker in self.workers:
            worker.close()
