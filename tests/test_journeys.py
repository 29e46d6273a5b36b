"""The explorer in real headless Chromium, at desktop and phone width and by keyboard alone."""

import csv
import json
import re
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import geoptima
from explorer_support import serving
from geoptima.explorer.answers import Question
from geoptima.explorer.scenario import Scenario
from geoptima.explorer.workers import Job
from geoptima.report.pages.pareto import front_verdict
from geoptima.report.presenter import page_of
from geoptima.report.words import Words
from support import SMALL, cli, example
from test_browser import HOSTILE
from tools.chromium import CHROMIUM, chromium

pytestmark = [pytest.mark.slow, pytest.mark.skipif(CHROMIUM is None, reason="no Chromium on PATH")]
PATIENCE_MS = 120_000
WIDTHS = pytest.mark.parametrize("width", [1366, 390], ids=["desktop", "phone"])
DESKTOP = pytest.mark.parametrize("width", [1366], ids=["desktop"])
STALE = "out of date"
expect.set_options(timeout=PATIENCE_MS)


def sentences(overrides=None, study=geoptima.optimize):
    return page_of(study(example("plant_size", SMALL, overrides or {}))).sentences


@pytest.fixture(scope="module")
def server():
    with serving(example("plant_size", SMALL)) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def visit(browser, server):
    """Opens the page, and afterwards checks that it failed nowhere, ran nothing and asked nobody else."""
    page, trouble = browser.new_page(), []
    page.set_default_timeout(PATIENCE_MS)
    page.on(
        "console", lambda said: said.type == "error" and "status of 4" not in said.text and trouble.append(said.text)
    )
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on(
        "request", lambda asked: asked.url.startswith((server.address, "data:", "blob:")) or trouble.append(asked.url)
    )

    def open_page(width=1366):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(server.address)
        settled(page)
        return page

    yield open_page
    assert (trouble, page.evaluate("window.ran")) == ([], None)
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    page.close()


@contextmanager
def held(worker):
    """Keeps every question to a worker waiting, as slow work would."""
    reached, free = threading.Event(), threading.Event()
    job = Job("design", Question(Scenario("power", {})), lambda *_: (reached.set(), free.wait()))
    job.cancelled.set()
    assert worker.submit(job) and reached.wait(120)
    try:
        yield
    finally:
        free.set()


def settled(page, part="best", state="done"):
    expect(page.locator(f"#{part}-work")).to_have_attribute("data-state", state)


def shows(page, expected, within=":is(#best, #prose)"):
    expect(page.locator(f"{within} :is(.headline, .lead) > p")).to_have_text(expected)


def unfold(page):
    """Open the groups of inputs, which start folded on a phone."""
    for heading in page.locator("aside details:not([open]) > summary").all()[::-1]:
        heading.click()


def changes(page):
    """Each tile's change since the last pin."""
    tiles = page.locator("#tiles .tile:has(.change)").all()
    return {tile.get_attribute("data-key"): tile.locator(".change").inner_text() for tile in tiles}


def value_of(page, path):
    return page.locator(f'[id="field-{path}"]')


def change_currency(page, code, rate):
    page.get_by_label("Currency", exact=True).fill(code)
    page.keyboard.press("Enter")
    expect(page.locator("#rate")).to_be_focused()
    page.keyboard.type(f"{rate}\n")
    expect(page.locator('#tiles [data-key="capex"]')).to_contain_text(code.upper())
    settled(page)


def enter(page, path, text):
    field = page.locator(f'[id="field-{path}"]')
    if not field.is_visible():
        page.get_by_role("searchbox").fill(path)
    field.fill(text)
    field.blur()


def figure(page, part, at=0):
    plot = page.locator(f"{part} .plot").nth(at)
    plot.evaluate("plot => plot.scrollIntoView({block: 'center'})")
    expect(plot).to_have_attribute("aria-busy", "false")
    return plot


def break_down(page, point):
    """Click a drawn point, and return the design that it opens."""
    box = point.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x - 1, y)  # Plotly throttles hovering, so a click could land on a cell that was crossed on the way
    page.mouse.move(x, y, steps=3)
    page.wait_for_selector(".hovertext")
    page.mouse.down()
    page.mouse.up()
    expect(page.locator("#picked")).to_be_visible()
    settled(page, "picked")
    return {field.get_attribute("name"): field.input_value() for field in page.locator("#picked input").all()}


def downloaded(page, press):
    with page.expect_download() as download:
        press()
    download.value.save_as(download.value.suggested_filename)
    return Path(download.value.suggested_filename)


@WIDTHS
def test_the_best_design_follows_inputs_goals_and_ranges(visit, width):
    page = visit(width)
    shows(page, sentences())
    unfold(page)
    page.get_by_role("slider", name="Resource temperature").fill("160")
    edits = {"resource.temperature": 160}
    shows(page, sentences(edits))
    page.get_by_role("searchbox").fill("royalty")
    royalty = page.locator('[data-path="finance.royalty"]')
    expect(royalty.locator(".read")).to_have_text("Default: 0 %")
    expect(royalty).to_contain_text("0 to 50 %")
    enter(page, "finance.royalty", "3")
    expect(royalty.locator(".read")).to_have_text("Read as 3 %")
    page.get_by_role("searchbox").fill("")
    page.locator("#field-objective").select_option("maximize npv")
    enter(page, "constraints", "capex <= 300 MUSD")
    page.get_by_label("Capacity: From").fill("15 MW")
    page.get_by_label("single flash", exact=True).uncheck()
    edits |= {
        "finance.royalty": "3 %",
        "objective": "maximize npv",
        "constraints": ["capex <= 300 MUSD"],
        "design.capacity": {"min": 15, "max": 130, "step": 10},
        "design.cycle": [name for name in example("plant_size")["design.cycle"].values if name != "single_flash"],
    }
    shows(page, sentences(edits))
    expect(figure(page, "#why").locator(".scatterlayer .point").first).to_be_attached()
    page.get_by_role("button", name="Reset the inputs").click()
    shows(page, sentences())


@DESKTOP
def test_a_design_of_any_figure_can_be_broken_down(visit, width):
    page, problem = visit(width), example("plant_size", SMALL)
    for part in ("front", "map"):
        settled(page, part)
    best = geoptima.optimize(problem).design
    front = geoptima.pareto(problem)
    verdict, recommendation = front_verdict(front, Words(problem))
    expect(page.locator("#front .headline > p")).to_have_text([f"{verdict.title}. {verdict.text}", recommendation])
    expect(figure(page, "#front").locator(".legend")).to_contain_text("Recommended")
    for part, point, design in (
        ("#why", -1, best),
        ("#map", -1, best),
        ("#front", -1, best),
        ("#front", -3, front.to_dict()["design"]),
    ):
        chosen = break_down(page, figure(page, part).locator(".scatterlayer .point").nth(point))
        assert (chosen["design.cycle"], float(chosen["design.capacity"].split()[0])) == (
            design["cycle"],
            design["capacity_mw"],
        ), part
        shows(page, sentences(chosen, geoptima.evaluate), "#picked")
        page.get_by_role("button", name="Close").click()
    page.get_by_label("Objective 3 of the front").select_option("minimize lcoe")
    expect(page.locator("#front .plot")).to_have_count(4)
    expect(figure(page, "#front")).to_contain_text("Best compromise")


@DESKTOP
def test_scenarios_are_compared_and_downloaded_as_shown(visit, width):
    page = visit(width)
    page.get_by_role("button", name="Pin this scenario").click()
    enter(page, "finance.price", "70 USD/MWh")
    shows(page, sentences({"finance.price": 70}))
    enter(page, "finance.price", "-1")  # what is on screen stays the scenario at 70
    settled(page, state="failed")
    file = downloaded(page, page.get_by_role("button", name="Download the problem file").click)
    result = json.loads(cli("optimize", file, "--json", "--out", "run").stdout)
    for name in ("full report", "summary"):
        file = downloaded(page, page.get_by_role("button", name=f"Download the {name}").click)
        assert file.read_text(encoding="utf-8") == ("run" / file).read_text(encoding="utf-8")
    rows = {
        row.locator("th").inner_text(): row.locator("td").all_inner_texts()
        for row in page.locator("#pins tbody tr:has(th)").all()
    }
    assert rows["Sale price"] == ["130 USD/MWh", "70 USD/MWh"] and "Resource temperature" not in rows
    assert rows["NPV"][0] != rows["NPV"][1] == Words(example("plant_size")).money(result["metrics"]["npv"])
    page.get_by_role("button", name="Restore Pin 1").click()
    shows(page, sentences())
    page.get_by_role("button", name="Remove Pin 1").click()
    expect(page.locator("#pins")).to_be_hidden()


@WIDTHS
def test_a_bad_value_is_marked_and_the_last_good_answer_goes_stale(visit, width):
    page = visit(width)
    field, answer = page.locator('[data-path="resource.temperature"]'), page.locator("#best .content")
    enter(page, "resource.temperature", "900 degC")
    expect(field.get_by_role("alert")).to_contain_text("outside the valid range")
    expect(field.get_by_role("textbox")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#best-work")).to_contain_text(STALE)
    expect(answer).to_have_css("opacity", "0.45")
    shows(page, sentences())
    field.get_by_role("button", name="Undo").click()
    expect(answer).to_have_css("opacity", "1")
    expect(field.get_by_role("alert")).to_be_hidden()
    enter(page, "constraints", "capex <= 1 MUSD")
    expect(page.locator("#best-work")).to_contain_text(re.compile(f"1 MUSD.*{STALE}"))


@DESKTOP
def test_work_is_superseded_or_cancelled_and_no_old_answer_lands(visit, server, width):
    page = visit(width)
    page.evaluate("""() => {
        const [lead, bar] = [document.querySelector('#best .headline'), document.querySelector('#best-work progress')];
        [window.landed, window.shares] = [[], []];
        new MutationObserver(() => landed.push(lead.textContent)).observe(lead, {childList: true});
        new MutationObserver(() => shares.push(bar.position)).observe(bar, {attributes: true});
    }""")
    with held(server.workers[0]):
        for price in ("61", "62"):
            enter(page, "finance.price", price)
            expect(page.get_by_role("slider", name="Sale price")).to_have_value(price)  # the server has the question
        expect(page.locator("#best-work progress")).to_be_visible()
        page.locator("#best-work").get_by_role("button", name="Cancel").click()
        expect(page.locator("#best-work")).to_contain_text(re.compile(f"Cancelled.*{STALE}"))
    with held(server.workers[1]):
        page.locator("#best-work").get_by_role("button", name="Run again").click()
        shows(page, sentences({"finance.price": 62}))  # the recommendation does not wait for the slow worker
        page.locator("#map-work").get_by_role("button", name="Cancel").click()
    settled(page, "front")
    settled(page, "map", "cancelled")
    assert ["62 USD/MWh" in text for text in page.evaluate("landed")] == [True]
    enter(page, "finance.price", str(width))
    settled(page)
    assert max(page.evaluate("shares")) > 0


@WIDTHS
def test_the_page_opens_on_the_verdict_and_tiles_and_every_cycles_cost_is_in_view(visit, width):
    page = visit(width)
    tiles = page_of(geoptima.optimize(example("plant_size", SMALL))).tiles
    expect(page.locator("#tiles .value")).to_have_text([tile.text for tile in tiles])
    tops = [page.locator(part).first.bounding_box()["y"] for part in (".verdict", ".tile", "#why .plot", "#prose")]
    assert tops == sorted(tops) and tops[1] < 800
    assert page.locator("aside summary").first.inner_text() == "Your project"
    costs = [cell.bounding_box() for cell in page.locator('#why td[data-header="LCOE"]').all()]
    assert len(costs) > 1 and all(0 <= box["x"] < box["x"] + box["width"] <= width for box in costs)

    for words, path in {
        "EGS": "resource.fracture_spacing",
        "binary": "design.cycle",
        "WACC": "finance.discount_rate",
        "ppa": "finance.price",
        "opex": "costs.om",
        "capex": "costs.replace.plant",
        "tariffs": "finance.feed_in_price",
        "gearing": "finance.equity_share",
        "NCG": "resource.gas_content",
        "isobutane": "plant.orc_fluid",
        "finance.loan_rate": "finance.loan_rate",
        "ITC": "finance.investment_credit",
    }.items():
        page.get_by_role("searchbox").fill(words)
        assert page.locator(f'[data-path="{path}"]').is_visible(), words
    expect(page.locator("#found")).to_have_text("3 inputs match.")
    enter(page, "finance.investment_credit", "0.3")
    page.get_by_role("alert").get_by_role("button", name="30 %").click()
    expect(page.locator('[data-path="finance.investment_credit"] .read')).to_have_text("Read as 30 %")
    enter(page, "costs.replace.plant_per_kw", "2,900 USD/kW")
    shows(page, sentences({"finance.investment_credit": 0.3, "costs.replace.plant_per_kw": 2900}))


@WIDTHS
def test_a_project_in_euros_is_pinned_compared_exported_and_kept_over_a_reload(visit, width):
    page = visit(width)
    unfold(page)
    page.get_by_role("button", name="Pin this scenario").click()
    page.get_by_label("Name of Pin 1").fill("=Base")
    change_currency(page, "eur", 0.8)
    expect(value_of(page, "finance.price")).to_have_value("104 EUR/MWh")
    expect(value_of(page, "constraints")).to_have_value("capex <= 480 MEUR")
    assert set(changes(page).values()) == {"no change"} and not page.get_by_role("alert").count()

    enter(page, "finance.price", "120")
    in_euros = {"currency": "EUR", "exchange_rate": 0.8, "finance.price": 120, "constraints": ["capex <= 480 MEUR"]}
    shows(page, sentences(in_euros))
    before, after = (geoptima.optimize(example("plant_size", SMALL, own)).metrics["npv"] for own in ({}, in_euros))
    expected = changes(page)
    assert (expected["npv"], expected["lcoe_per_mwh"]) == (f"+{(after - 0.8 * before) / 1e6:.0f} MEUR", "no change")

    enter(page, "resource.area", "-1")  # a reload keeps even a value that has yet to be corrected
    settled(page, state="failed")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("outside the valid range")
    unfold(page)
    expect(page.locator("#currency")).to_have_value("EUR")
    page.get_by_role("button", name="Undo Field area").click()
    shows(page, sentences(in_euros))
    assert changes(page) == expected

    with downloaded(page, page.get_by_role("button", name="Download the pins").click).open(
        encoding="utf-8-sig"
    ) as file:
        header, *rows = csv.reader(file)
    cells = {(label, unit): values for label, unit, *values in rows}
    assert header == ["Quantity", "Unit", "'=Base", "On screen"] and cells["Sale price", "EUR/MWh"] == ["", "120"]
    assert [float(cells["NPV", "USD"][0]), float(cells["NPV", "EUR"][1])] == pytest.approx([before, after])

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Reset inputs and pins").click()
    shows(page, sentences())
    assert page.evaluate("localStorage.length") == 0


@DESKTOP
def test_the_climate_and_the_kind_of_project_are_switched_and_switched_back(visit, width):
    page = visit(width)
    unfold(page)
    page.get_by_role("button", name="Pin this scenario").click()
    page.get_by_label("Climate").select_option(label="Tropical lowland, 28 °C")
    tropical = sentences({"site.air_temperature": 28, "site.wet_bulb": 25, "site.seasonal_swing": 2})
    shows(page, tropical)
    assert changes(page)["lcoe_per_mwh"].startswith("+")
    page.get_by_label("Kind of project").select_option("egs")
    expect(page.locator("#best .recommendation")).to_contain_text("redrill")
    for name in ("Well depth: From", "Flow per well: From"):
        expect(page.locator("#decisions").get_by_label(name)).to_be_visible()
    expect(page.get_by_role("slider", name="gradient")).to_be_visible()
    assert changes(page) == {} and "another kind of project" in page.locator("#since").inner_text()
    page.get_by_label("Kind of project").select_option("liquid")
    shows(page, tropical)


def test_work_on_one_problem_does_not_pass_to_another_on_the_same_port(browser):
    page, port, prices = browser.new_page(), 0, []
    page.route("**/plotly.js", lambda route: route.abort())
    page.route("**/ask/design", lambda route: route.fulfill(json={"failure": {"message": "No answer is needed."}}))
    for price in (130, 140, 130):
        with serving(example("plant_size", SMALL, {"finance.price": price}), port) as server:
            port = urlsplit(server.address).port
            with page.expect_request("**/ask/design") as asked:
                page.goto(server.address)
            prices.append(asked.value.post_data_json["edits"].get("finance.price"))
            with page.expect_request("**/ask/design"):
                enter(page, "finance.price", str(price + 1))
    page.close()
    assert prices == [None, None, "131"]


def test_the_whole_journey_by_keyboard_alone(visit):
    page = visit()
    keys = page.keyboard

    def tab_to(target, key="Tab"):
        for _ in range(150):
            keys.press(key)
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"{key} never reaches {target}")

    tab_to(page.get_by_role("slider", name="Resource temperature"))
    keys.press("ArrowRight")
    warmer = {"resource.temperature": example("plant_size")["resource.temperature"] + 1}
    shows(page, sentences(warmer))
    tab_to(page.get_by_role("searchbox"), "Shift+Tab")
    keys.type("tax rate")
    tab_to(page.locator('[id="field-finance.tax_rate"]'))
    keys.type("10 %\n")
    edits = warmer | {"finance.tax_rate": "10 %"}
    shows(page, sentences(edits))
    tab_to(page.get_by_role("button", name="Pin this scenario"))
    keys.press("Enter")
    expect(page.get_by_label("Name of Pin 1")).to_be_visible()
    rival = page.locator("#why").get_by_role("button", name="Break down").nth(1)
    tab_to(rival)
    keys.press("Enter")
    tab_to(page.locator('#picked input[name="design.capacity"]'))
    keys.type("42\n")
    expect(page.locator("#picked .recommendation")).to_contain_text("42 MW")
    tab_to(page.get_by_role("button", name="Download this design's problem file"))
    assert geoptima.evaluate(downloaded(page, lambda: keys.press("Enter"))).design["capacity_mw"] == 42
    keys.press("Escape")
    expect(rival).to_be_focused()
    settled(page, "front")
    tab_to(page.locator("#front").get_by_text("Show as a table"))
    keys.press("Enter")
    tab_to(page.locator("#front").get_by_role("button", name="Break down").first)
    keys.press("Enter")
    settled(page, "picked")


def test_users_text_stays_text(visit):
    page = visit()
    page.get_by_role("button", name="Pin this scenario").click()
    enter(page, "name", HOSTILE)
    expect(page.locator("h1")).to_have_text(HOSTILE)
    expect(page.locator("#pins")).to_contain_text(HOSTILE)
    page.get_by_label("Name of Pin 1").fill(HOSTILE[-60:])
    page.reload()
    expect(page.locator("#since")).to_contain_text(HOSTILE[-60:])
    enter(page, "finance.price", "<img src=x>")
    expect(page.get_by_role("alert")).to_contain_text("<img src=x>")
    assert page.locator("img").count() == 0


def test_a_browser_gets_nothing_without_the_token_or_from_another_origin(browser, server, monkeypatch):
    page, verdicts, guard = browser.new_page(), [], server.config.app
    assert page.goto(f"http://{urlsplit(server.address).netloc}/").status == 403
    # Another site, which even knows the token: this test's empty folder, on another port.
    with ThreadingHTTPServer(("127.0.0.1", 0), SimpleHTTPRequestHandler) as other:
        threading.Thread(target=other.serve_forever).start()
        try:
            page.goto(f"http://127.0.0.1:{other.server_port}/")
        finally:
            other.shutdown()
    refusal = guard._refusal
    monkeypatch.setattr(guard, "_refusal", lambda scope: (verdicts.append(refusal(scope)), verdicts[-1])[1])
    post = "url => fetch(url, {method: 'POST', body: '{}'}).then(answer => answer.text(), () => null)"
    assert page.evaluate(post, f"{server.address}ask/problem") is None
    assert "This server answers only to its own page." in verdicts and None not in verdicts
    page.close()
