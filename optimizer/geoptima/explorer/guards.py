"""Who may ask. Only the page at the printed address can: no other site in the browser, and no other user."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOST = "127.0.0.1"
_HEADERS = {
    # Plotly writes styles into the page, and draws heat maps as images.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """Checks every request's Host, Origin and token. The token is the first part of the path.

    A cookie would not do for it, since browsers send cookies to every port of a host.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self.app, self.token = app, token
        self.hosts = [name if port == 80 else f"{name}:{port}" for name in (HOST, "localhost")]

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        if len(hosts := headers.getlist("host")) != 1 or hosts[0] not in self.hosts:
            return "This server answers only to its own address."
        # Browsers name the origin of every POST, but not of a page that the user opens.
        origins = headers.getlist("origin")
        if origins != [f"http://{hosts[0]}"] and (origins or scope["method"] not in ("GET", "HEAD")):
            return "This server answers only to its own page."
        given = scope["path"].removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self.token.encode()):
            return "Open the whole address that 'geoptima explore' printed."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            refusal = self._refusal(scope)
            await (PlainTextResponse(refusal, 403) if refusal else self.app)(scope, receive, guarded)
