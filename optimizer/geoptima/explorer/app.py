"""What may be asked: the page's few files, and questions about a scenario.

An answer is lines of JSON: the form, any progress, and then the answer or its failure. To cancel, hang up.
"""

import asyncio
import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from geoptima.errors import InputError
from geoptima.explorer.answers import ANSWERS, Question
from geoptima.explorer.currency import switch_currency
from geoptima.explorer.form import form
from geoptima.explorer.guards import Guard
from geoptima.explorer.page_state import Switch
from geoptima.explorer.pin_table import PinTable
from geoptima.explorer.project import project
from geoptima.explorer.project_kind import switch_kind
from geoptima.explorer.scenario import FieldError, Scenario
from geoptima.explorer.workers import MOST_WAITING, Job, Worker
from geoptima.report import html

MOST_BYTES = 64_000
_ASSETS = Path(__file__).parent / "assets"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_FOLLOWING = ("front", "map")
"""These questions go to the slow worker, so that they never keep a recommendation waiting."""

_BUSY = f"The explorer already has {MOST_WAITING} calculations waiting. Try again in a moment."


def _refused(status: int, message: str, path: str = "", choices: tuple[str, ...] = ()) -> Response:
    failure = {"failure": {"kind": "input", "message": message, "path": path, "choices": choices}}
    return Response(json.dumps(failure), status, media_type="application/json")


def _is_texts(values: Any) -> bool:
    """Return whether all values are valid text. JSON also allows half of a surrogate pair, which is not."""
    return all(isinstance(text, str) and text == text.encode(errors="replace").decode() for text in values)


def _question(start: Scenario, body: bytes) -> Question:
    with suppress(ValueError, RecursionError):
        data = json.loads(body)
        if isinstance(data, dict) and data.keys() <= {"edits", "design", "objectives", "typed"}:
            edits, design, goals = data.get("edits", {}), data.get("design", {}), data.get("objectives", [])
            shaped = isinstance(edits, dict) and isinstance(design, dict) and isinstance(goals, list)
            if shaped and _is_texts([*edits, *edits.values(), *design, *design.values(), *goals]):
                return Question(replace(start, typed=data.get("typed") is True).edited(edits), design, goals)
    raise InputError("A request is JSON with edits and design, which map paths to text, and a list of objectives.")


def _start(start: Scenario, body: bytes) -> dict[str, Any]:
    """Return the problem file's own fields, and the key under which the browser keeps the user's work on it.

    The key differs for every problem and release, so that neither inputs nor pinned numbers pass to another.
    """
    identity = json.dumps([version("geoptima"), start.tree], sort_keys=True, default=str)
    problem = start.problem()
    return {"key": hashlib.sha256(identity.encode()).hexdigest(), "form": form(problem), "project": project(problem)}


def _problem_file(start: Scenario, body: bytes) -> dict[str, Any]:
    question = _question(start, body)
    return {"text": question.whole.file(question.command)}


def _switch(start: Scenario, body: bytes) -> dict[str, Any]:
    """Return the page's state after a change of the kind of project, or of the currency."""
    asked, typed = Switch.model_validate_json(body), replace(start, typed=True)
    if asked.kind is not None:
        state, notice = switch_kind(typed, asked.state, asked.kind)
    else:
        state, notice = switch_currency(typed, asked.state, asked.currency, asked.rate, asked.convert)
    return {"state": state.model_dump(), "notice": notice}


def _pin_table(start: Scenario, body: bytes) -> dict[str, Any]:
    return {"text": PinTable.model_validate_json(body).csv()}


_AT_ONCE: dict[str, Callable[[Scenario, bytes], dict[str, Any]]] = {
    "start": _start,
    "problem": _problem_file,
    "switch": _switch,
    "pins": _pin_table,
}
"""The questions that need no study, and so no worker."""


class _Stream(Response):
    """A job's lines, as they come. The job is cancelled when the page hangs up."""

    def __init__(self, worker: Worker, name: str, question: Question, first: dict[str, Any]) -> None:
        super().__init__()
        loop = asyncio.get_running_loop()
        self.lines: asyncio.Queue[tuple[str, bool]] = asyncio.Queue()
        self.lines.put_nowait((json.dumps(first), False))

        def tell(line: str, last: bool) -> None:
            with suppress(RuntimeError):  # the server has stopped
                loop.call_soon_threadsafe(self.lines.put_nowait, (line, last))

        self.job = Job(name, question, tell)
        self.accepted = worker.submit(self.job)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            self.job.cancelled.set()

        watcher, last = asyncio.create_task(watch()), False
        try:
            headers = [(b"content-type", b"application/x-ndjson")]
            await send({"type": "http.response.start", "status": 200, "headers": headers})
            while not last:
                line, last = await self.lines.get()
                await send({"type": "http.response.body", "body": f"{line}\n".encode(), "more_body": not last})
        finally:
            watcher.cancel()
            self.job.cancelled.set()


def application(start: Scenario, port: int, token: str, quick: Worker, slow: Worker) -> ASGIApp:
    """Return the guarded application. A request's path is only looked up in fixed tables, and never opened."""
    files = {path.name: path for path in _ASSETS.iterdir() if path.suffix in _TYPES}
    files |= {"": files["explorer.html"], "report.css": html.ASSETS / "report.css", "plotly.js": html.plotly_script()}

    async def file(request: Request) -> Response:
        path = files.get(request.path_params.get("name", ""))
        return FileResponse(path, media_type=_TYPES[path.suffix]) if path else _refused(404, "There is no such file.")

    def checked(name: str, body: bytes) -> tuple[Question, dict[str, Any]]:
        """Return the question, and the first line of its answer, which needs no study."""
        question = _question(start, body)
        problem = question.whole.problem()
        if name != "design" or question.design:
            return question, {}
        return question, {"form": form(problem), "project": project(problem), "accuracy": html.accuracy(problem)}

    async def ask(request: Request) -> Response:
        name, body = request.path_params["name"], b""
        if name not in (*ANSWERS, *_AT_ONCE):
            return _refused(404, "There is no such question.")
        try:
            async for chunk in request.stream():
                if len(body := body + chunk) > MOST_BYTES:
                    return _refused(413, f"A request may hold at most {MOST_BYTES:,} bytes.")
            if name in _AT_ONCE:
                return JSONResponse({"answer": await run_in_threadpool(_AT_ONCE[name], start, body)})
            question, first = await run_in_threadpool(checked, name, body)
        except ClientDisconnect:
            return _refused(400, "The request was cut short.")
        except FieldError as error:
            return _refused(422, error.message, error.path, error.choices)
        except InputError as error:
            return _refused(422, str(error))
        except ValidationError:
            return _refused(422, "The request is not laid out as the page sends it.")
        stream = _Stream(slow if name in _FOLLOWING else quick, name, question, first)
        return stream if stream.accepted else _refused(429, _BUSY)

    routes = [
        Route(f"/{token}/", file),
        Route(f"/{token}/ask/{{name}}", ask, methods=["POST"]),
        Route(f"/{token}/{{name}}", file),
    ]
    return Guard(Starlette(routes=routes), port, token)
