"""The explorer without a browser: its scenarios, answers, guards and workers."""

import json
import queue
import signal
import threading
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import psutil
import pytest

import geoptima
from explorer_support import serving
from geoptima.explorer import answers, workers
from geoptima.explorer.answers import Question
from geoptima.explorer.app import MOST_BYTES
from geoptima.explorer.form import form
from geoptima.explorer.scenario import FieldError, Scenario, editable
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.series import CostBasis, Yearly
from support import COMPLETE_EXAMPLES, PROBLEMS, SMALL, cli, example, spawn, wait_for

FEW = {
    "egs": {
        "design.capacity": [80, 90],
        "design.flow_per_well": [60, 90],
        "design.well_depth": [2400, 2800],
        "design.redrill_years": 15,
        "plant.orc_fluid": "isobutane",
        "plant.tuning": "output",
    },
    "heat_doublet": {"design.flow": [40, 60, 80], "design.well_spacing": [900, 1500], "design.plant_life": 30},
    "sanyal_base": {"design.capacity": [20, 50, 80], "design.makeup_years": [10, 20]},
}
HUGE = {"design.capacity": "{min: 5, max: 150, step: 0.02}", "design.plant_life": "{min: 11, max: 50}"}


def small(edits=None):
    return Scenario.of(example("plant_size", SMALL)).edited(edits or {})


def answered(name, *question):
    return json.loads(answers.answer(name, Question(*question)))["answer"]


def by_command(command, text):
    Path("problem.yaml").write_text(text, encoding="utf-8")
    return json.loads(cli(command, "problem.yaml", "--json").stdout)


@pytest.mark.parametrize(
    ("scenario", "edits"),
    [
        (
            small,
            {"resource.temperature": "464 °F", "objective": "maximize npv", "finance.tax_rate": "", "name": "a: b"},
        ),
        (small, {"design.flow": "[300, 400]", "constraints": "capex <= 300 MUSD\n\nirr >= 5 %"}),
        (lambda: Scenario.of(example("heat_series")), {"finance.price": "70"}),
    ],
)
def test_the_command_line_gives_the_pages_numbers_from_its_file(scenario, edits):
    edited = scenario().edited(edits)
    on_page = geoptima.optimize(edited.problem()).to_dict()
    on_page["warnings"] = [
        text for text in on_page["warnings"] if "takes the place of" not in text
    ]  # the file has no rival
    assert by_command("optimize", edited.file("optimize")) == on_page


def test_edits_mean_what_they_mean_in_a_file():
    problem = small({"resource.temperature": "464 °F", "finance.tax_rate": " "}).problem()
    assert problem["resource.temperature"] == pytest.approx(240)
    assert "finance.tax_rate" not in problem.given and "finance.tax_rate" in small().problem().given
    by_flow = small({"design.capacity": "30"}).edited({"design.flow": "300"})
    assert by_flow.problem()["design.capacity"] is None
    assert by_flow.edited({"design.capacity": "40"}).problem()["design.flow"] is None


@pytest.mark.parametrize(
    ("path", "text", "marked", "said"),
    [
        ("resource.temperature", "900", "resource.temperature", "outside the valid range"),
        ("resource.temperature", "", "resource.temperature", "give"),
        ("design.capacity", "{min: 5", "design.capacity", "not valid YAML"),
        ("design.cycle", "[]", "design.cycle", "at least one"),
        ("constraints", "npv >= 0\ncapx <= 1", "constraints.1", "did you mean 'capex'"),
        ("constraints", "npv >= 0\n" * 21, "constraints", "at most 20"),
        ("name", "x" * 4001, "name", "at most 4,000"),
        ("model", "heat", "", "not an input that the page can change"),
        ("costs", "{basis: own.yaml}", "", "not an input that the page can change"),
    ],
)
def test_a_bad_value_names_its_field(path, text, marked, said):
    with pytest.raises(FieldError, match=said) as caught:
        small({path: text}).problem()
    assert caught.value.path == marked


@pytest.mark.parametrize("name", ["plant_size", "heat_doublet", "sanyal_base"])
def test_no_field_can_name_a_file(name):
    """The file is valid for whichever input takes one, so only a refusal keeps it from being read."""
    start, refused = Scenario.of(example(name)), set()
    kinds = {path: item.kind for path, item in inputs_of(start.model).items()}
    Path("prices.csv").write_text("year,price\n" + "".join(f"{year},90\n" for year in range(1, 61)))
    assert geoptima.load(example(name), {"finance.price_series": str(Path("prices.csv").absolute())}).priced
    for path in editable(start.model):
        try:
            problem = start.edited({path: str(Path("prices.csv").absolute())}).problem()
        except FieldError as error:
            refused |= {path} if "cannot name a file" in error.message else set()
        else:
            assert problem[path].endswith("prices.csv")  # mere text
    assert refused >= {path for path, kind in kinds.items() if isinstance(kind, Yearly | CostBasis)} != set()


@pytest.mark.parametrize("path", COMPLETE_EXAMPLES, ids=lambda path: path.stem)
def test_the_form_has_every_input_and_its_texts_read_back_as_they_were(path):
    original = example(path.stem)
    start = replace(Scenario.of(original), typed=True)
    fields = form(start.problem())
    assert sorted(field["path"] for field in fields) == sorted(editable(start.model))
    texts = {field["path"]: field["text"] for field in fields if field["given"]}
    assert start.edited(texts).problem().resolved() == original.resolved()
    for field in fields:
        if slider := field.get("slider"):
            slid = start.edited({field["path"]: f"{slider['value']} {slider['unit']}"}).problem()
            assert slid[field["path"]] == pytest.approx(original[field["path"]])
            assert slider["min"] <= slider["value"] <= slider["max"]


def test_the_form_says_what_is_a_default_and_what_has_no_effect():
    fields = {field["path"]: field for field in form(example("egs"))}
    assert [path for path, field in fields.items() if field["group"] == "first"][:2] == [
        "resource.gradient",
        "finance.price",
    ]
    rate = fields["finance.discount_rate"]
    assert (rate["given"], rate["text"], rate["accepts"]) == (False, "", "0 to 60 %")
    assert rate["default"].endswith("%") and rate["source"]
    assert "the well depth ranges over" in fields["resource.well_depth"]["inert"]
    assert [fields[path]["group"] for path in ("currency", "site.wet_bulb")] == ["project", "site"]


@pytest.mark.parametrize("name", ["plant_size", *FEW])
def test_every_model_is_answered_and_each_design_breaks_down_to_its_own_numbers(name):
    start = Scenario.of(example(name, FEW[name])) if name in FEW else small()
    best = answered("design", start)
    assert answered("design", start, best["design"])["summary"][2:] == best["summary"][2:]
    assert set(best["figures"][0]["axes"].values()) <= best["design"].keys() and best["figures"][0]["axes"]

    front = answered("front", start, best["design"])
    plotted, *_, ring = front["figures"][0]["data"]
    assert (ring["name"], front["picks"][0][ring["customdata"][0]]) == ("Recommended", best["design"])
    assert ring["x"][0] == pytest.approx(best["numbers"]["Capital cost"]["number"] / 1e6)
    picked = Question(start, front["picks"][0][plotted["customdata"][0]])
    metrics = by_command("evaluate", picked.whole.file(picked.command))["metrics"]
    assert metrics["capex"] / 1e6 == pytest.approx(plotted["x"][0], rel=1e-5)

    drawn = answered("map", start, best["design"])
    here = drawn["figures"][0]["data"][-1]
    assert here["name"] == "You are here"
    assert answered("design", start, drawn["picks"][0][here["customdata"][0]])["summary"][2:] == best["summary"][2:]


def test_a_capacity_that_is_left_empty_follows_the_field():
    def capacity(edits):
        return next(field for field in form(start.edited(edits).problem()) if field["path"] == "design.capacity")

    start = small({"design.capacity": "", "design.cycle": "double_flash", "resource.area": "1 km^2"})
    empty = capacity({})
    assert (empty["text"], empty["range"]) == ("", None) and "following the site" in empty["default"]
    assert capacity({"design.capacity": "auto"})["shown"] == empty["default"]
    assert capacity({"resource.area": "20 km^2"})["default"] != empty["default"]
    assert capacity({"design.capacity": "30 MW"})["default"] == "auto"
    best = answered("design", start)
    assert answered("design", start, best["design"])["summary"][2:] == best["summary"][2:]
    assert answered("map", start, best["design"])["picks"]


def test_a_problem_without_a_size_says_why_it_has_no_map():
    with pytest.raises(geoptima.InputError, match="has no map"):
        answered("map", Scenario.of(example("heat_series")), {"design.plant_life": "20"})


@pytest.fixture(scope="module")
def server():
    with serving(example("plant_size", SMALL)) as running:
        yield running


@pytest.fixture(scope="module")
def client(server):
    origin = f"http://{urlsplit(server.address).netloc}"
    with httpx.Client(base_url=server.address, headers={"Origin": origin}, trust_env=False, timeout=120) as own:
        yield own


def lines(response):
    return [json.loads(line) for line in response.text.splitlines()]


def test_it_listens_on_loopback_and_serves_only_its_own_files(server, client):
    assert server.socket.getsockname()[0] == "127.0.0.1"
    page = client.get("")
    assert page.status_code == 200 and "default-src 'none'" in page.headers["content-security-policy"]
    names = ("report.html", "app.py", "..%2Fapp.py", "%2E%2E/app.py", "assets/explorer.js")
    assert {client.get(name).status_code for name in names} == {404}
    assert client.post("ask/save", json={}).status_code == 404


@pytest.mark.parametrize("path", ["/", "/explorer.js", "/wrong/", "/wrong/ask/problem", "/%C3%A9/"])
def test_every_request_needs_the_token(server, client, path):
    address = f"http://{urlsplit(server.address).netloc}{path}"
    for response in (client.get(address), client.post(address, json={})):
        assert response.status_code == 403 and urlsplit(server.address).path.strip("/") not in response.text


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Host": "other.invalid", "Origin": "http://other.invalid"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused(client, headers):
    assert client.post("ask/problem", json={}).status_code == 200
    assert client.post("ask/problem", json={}, headers=headers).status_code == 403
    assert client.get("", headers=headers).status_code == 403


def test_a_question_must_name_its_origin(client):
    request = client.build_request("POST", "ask/problem", json={})
    del request.headers["Origin"]
    assert client.send(request).status_code == 403


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"\xff",
        b"[]",
        b"[" * 30_000,
        b'{"solver": {"solver": "pyomo", "backend": "mine"}}',
        b'{"storage": "study.db"}',
        b'{"out": "folder"}',
        b'{"edits": {"finance.price": 90}}',
        b'{"edits": {"name": "\\ud800"}}',
        b'{"edits": {"solver": "pyomo"}}',
        b'{"design": {"costs.basis": "own.yaml"}}',
        b'{"objectives": "npv"}',
    ],
    ids=lambda body: repr(body[:30]),
)
def test_a_request_holds_edits_and_nothing_else(client, body):
    response = client.post("ask/design", content=body)
    assert response.status_code == 422 and response.json()["failure"]["message"]
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("switch", b"[]"),
        ("switch", b'{"kind": "magma"}'),
        ("switch", b'{"currency": "EUR", "rate": 0.9}'),
        ("switch", b'{"kind": "egs", "state": {"edits": {"costs.basis": "own.yaml"}}}'),
        ("switch", b'{"kind": "egs", "state": {"edits": {"name": "\\ud800"}}}'),
        ("switch", b'{"kind": "liquid", "state": {"kind": {"resource.type": "magma"}, "factor": 0}}'),
        ("pins", b'{"names": ["A"], "rows": [["NPV"]]}'),
        ("pins", b'{"names": [], "rows": [], "out": "pins.csv"}'),
    ],
)
def test_a_malformed_switch_or_table_is_refused(client, name, body):
    response = client.post(f"ask/{name}", content=body)
    assert response.status_code == 422 and response.json()["failure"]["message"]


def test_a_request_has_a_limit_of_size_however_it_is_sent(client):
    for content in (b" " * (MOST_BYTES + 1), iter([b" " * MOST_BYTES, b"{}"])):
        assert client.post("ask/design", content=content).status_code == 413


def test_hanging_up_cancels_the_work_and_the_same_worker_answers_the_next(server, client, monkeypatch):
    monkeypatch.setattr(workers, "_GRACE_SECONDS", 120)
    worker, heard, hung_up = server.workers[0], [], threading.Event()
    submit = worker.submit

    def overheard(job):
        def tell(line, last, tell=job.tell):
            heard.append(json.loads(line))
            tell(line, last)
            if not hung_up.is_set():  # the worker stands still at its first word, however quick it is
                process = psutil.Process(worker._process.pid)
                process.suspend()
                job.cancelled.wait(60)
                hung_up.set()
                process.resume()

        job.tell = tell
        return submit(job)

    monkeypatch.setattr(worker, "submit", overheard)
    with client.stream("POST", "ask/design", json={"edits": HUGE}) as response:
        next(line for line in response.iter_lines() if line.startswith('{"progress"'))
    wait_for(lambda: "progress" not in heard[-1])
    assert heard[-1] == {"failure": {"kind": "error", "message": "Cancelled."}}
    process = worker._process
    first, *_, last = lines(client.post("ask/design", json={"edits": {"name": "<b>mine</b>"}}))
    assert first["form"] and last["answer"]["name"] == "<b>mine</b>"
    failure = lines(client.post("ask/design", json={"edits": {"constraints": "capex <= 1 MUSD"}}))[-1]["failure"]
    assert failure["kind"] == "infeasible" and "capex" in failure["message"]
    assert worker._process is process


def test_work_has_limits_of_time_and_of_waiting():
    worker, told, held = workers.Worker(most_seconds=0), queue.SimpleQueue(), queue.SimpleQueue()
    try:
        worker.submit(workers.Job("design", Question(small()), lambda line, last: (told.put(line), held.get())))
        assert "the page's limit of 0 s" in told.get(timeout=60)
        jobs = [workers.Job("design", Question(small()), lambda *_: None) for _ in range(workers.MOST_WAITING + 1)]
        assert [worker.submit(job) for job in jobs] == [True] * workers.MOST_WAITING + [False]
        for job in jobs:
            job.cancelled.set()
    finally:
        held.put(None)
        worker.close()


def test_the_command_refuses_a_bad_file_and_a_port_in_use(server):
    for arguments, said in ((["missing.yaml"], "missing.yaml"), (["--port", urlsplit(server.address).port], "--port")):
        done = cli("explore", "--no-browser", *arguments)
        assert done.exit_code == 2 and said in done.stderr


@pytest.mark.slow
def test_the_command_outlives_a_lost_worker_and_ends_cleanly_on_ctrl_c():
    with spawn("explore", PROBLEMS / "sanyal_base.yaml", "--no-browser") as process:
        try:
            address = process.stdout.readline().strip()
            options = {"headers": {"Origin": f"http://{urlsplit(address).netloc}"}, "trust_env": False, "timeout": 120}

            def ask():
                return lines(httpx.post(f"{address}ask/design", json={}, **options))[-1]

            def workers():
                return [one for one in psutil.Process(process.pid).children() if "spawn_main" in str(one.cmdline())]

            assert "answer" in ask()
            workers()[0].kill()
            assert "ended without an answer" in ask()["failure"]["message"]
            assert "answer" in ask()
            (worker,) = workers()
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=60)[1]
            assert (process.returncode, worker.is_running()) == (0, False)
        finally:
            process.kill()
