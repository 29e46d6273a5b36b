"""From a change in the explorer's page to the new recommendation on screen, on the README's example."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from statistics import median

from playwright.sync_api import Page

import geoptima
from benchmarks.measure import PLANT_SIZE, installed, timed
from geoptima.explorer.page_state import PageState
from geoptima.explorer.project_kind import switch_kind
from geoptima.explorer.scenario import Scenario
from tools.chromium import chromium
from tools.common import markdown

TARGET_SECONDS = 0.5
CHANGES = {
    "resource.temperature": ("Resource temperature", (181, 243, 202, 268, 157, 226, 209)),
    "finance.price": ("Sale price", (82, 127, 96, 148, 71, 113, 134)),
}
"""No value comes twice, so no answer is remembered."""

EGS_CHANGES = {
    "resource.gradient": ("Geothermal gradient", (92, 108, 85, 97, 88, 104, 80)),
    "finance.price": CHANGES["finance.price"],
}

_PATIENCE_MS = 180_000
# Timed in the page, from the slider's event to the frame that shows the new sentences.
_SLIDE = """(slider, value) => new Promise((resolve, reject) => {
    const [bar, start] = [document.querySelector("#best-work"), performance.now()];
    new MutationObserver((_, observer) => {
        if (bar.dataset.state === "working") return;
        observer.disconnect();
        if (bar.dataset.state !== "done") reject(new Error(bar.textContent));
        requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
    }).observe(bar, {attributes: true});
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
})"""


def _wait(page: Page, part: str, *states: str) -> None:
    page.wait_for_selector(", ".join(f"#{part}-work[data-state={state}]" for state in states), timeout=_PATIENCE_MS)


def _in_the_page(page: Page, label: str, values: Sequence[float]) -> list[float]:
    """Each change comes while the front and the map of the one before are being found, as a user's would."""
    seconds = []
    for value in values:
        _wait(page, "map", "working", "done")
        seconds.append(page.get_by_role("slider", name=label).evaluate(_SLIDE, value))
    return seconds


@contextmanager
def _explorer() -> Iterator[Page]:
    """The page of a new explorer, once it has drawn everything."""
    command = [sys.executable, "-m", "geoptima", "explore", str(PLANT_SIZE), "--no-browser"]
    variables = installed()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=variables) as server, chromium() as browser:
        try:
            page = browser.new_page(viewport={"width": 1366, "height": 900})
            page.goto(server.stdout.readline().strip())
            _wait(page, "map", "done")
            yield page
        finally:
            server.terminate()


def _switch_to_egs(page: Page) -> None:
    page.get_by_label("Kind of project").select_option("egs")
    page.get_by_role("slider", name="Geothermal gradient").wait_for()
    _wait(page, "best", "done")


def _row(label: str, seconds: Sequence[float], problems: Sequence[geoptima.Problem]) -> tuple[str, ...]:
    alone = [timed(lambda one=one: geoptima.optimize(one))[0] for one in problems]
    middle = median(seconds)
    times = (f"{value:.2f} s" for value in (middle, max(seconds), median(alone)))
    return (label, *times, f"{TARGET_SECONDS:g} s: {'met' if middle <= TARGET_SECONDS else 'missed'}")


def run() -> dict[str, str]:
    """The table of latencies."""
    with _explorer() as page:
        seconds = {path: _in_the_page(page, *change) for path, change in CHANGES.items()}
        front = timed(lambda: _wait(page, "front", "done"))[0]
        following = front + timed(lambda: _wait(page, "map", "done"))[0]
        page.get_by_role("button", name="Reset the inputs").click()
        _wait(page, "front", "working")
        switching = timed(lambda: _switch_to_egs(page))[0]
        egs_seconds = {path: _in_the_page(page, *change) for path, change in EGS_CHANGES.items()}
    problem, rows = geoptima.load(PLANT_SIZE), []
    start = Scenario.of(problem)
    egs = switch_kind(start, PageState(), "egs")[0].scenario(start).problem()
    for base, changes, measured, prefix in ((problem, CHANGES, seconds, ""), (egs, EGS_CHANGES, egs_seconds, "EGS: ")):
        geoptima.optimize(base)
        for path, (label, values) in changes.items():
            rows.append(_row(prefix + label, measured[path], [geoptima.load(base, {path: one}) for one in values]))
    table = markdown(("Change", "Median", "Slowest", "`optimize` alone, median", "Target for the median"), rows)
    after = (
        f"The example has {problem.space.size:,} designs. After its last answer, the trade-off took {front:.1f} s to "
        f"appear and the map {following:.1f} s.\nThe switch to EGS, which has {egs.space.size:,} designs, took "
        f"{switching:.1f} s."
    )
    return {"latency": f"{table}\n\n{after}"}
