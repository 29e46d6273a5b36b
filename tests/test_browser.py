"""Reports in real headless Chromium."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import geoptima
from browser_support import DRAWN, browser, printed_pages  # noqa: F401
from map_support import grid, with_sites
from support import PROBLEMS, PROFITABLE, SMALL, example

HOSTILE = "</script><script>window.ran = 1</script><img src=x onerror='window.ran = 1'><b>%{x}"
NAMED = {"name": HOSTILE}
LEGENDS = """[...document.querySelectorAll('.plot:has(.legend)')].map(plot =>
    ['.legend .bg', '.nsewdrag'].map(part => plot.querySelector(part).getBoundingClientRect().toJSON()))"""
STUDIES = {
    "evaluate": lambda: geoptima.evaluate(example("one_design", NAMED)),
    "optimize": lambda: geoptima.optimize(example("plant_size", SMALL, PROFITABLE, NAMED)),
    "heat": lambda: geoptima.optimize(example("heat_doublet", NAMED, {"design.plant_life": 30})),
    "pareto": lambda: geoptima.pareto(example("plant_size", SMALL, PROFITABLE, NAMED)),
    "sweep": lambda: geoptima.sweep(
        example("technology_map", NAMED), {"resource.temperature": "100:300:5", "design.flow": "200:600:3"}
    ),
    "sensitivity": lambda: geoptima.sensitivity(example("sanyal_figures", NAMED), samples=64),
    "risk": lambda: geoptima.risk(example("risk", NAMED), samples=500),
    "screen": lambda: geoptima.screen(example("prospects", NAMED), hostile_sites()),
    "portfolio": lambda: geoptima.portfolio(example("portfolio", NAMED), hostile_sites(), budget="900 MUSD"),
    "stage": lambda: geoptima.stage(example("stage_steps", NAMED, {"stage.scenarios": 6, "stage.max_steps": 3})),
}


def hostile_sites():
    """Write the example's sites with markup in every name, so that it is there whichever site ranks first."""
    header, *rows = (PROBLEMS / "prospects.csv").read_text(encoding="utf-8").splitlines()
    Path("sites.csv").write_text("\n".join([header, *(HOSTILE + row for row in rows)]), encoding="utf-8")
    return "sites.csv"


@pytest.fixture
def visit(browser):  # noqa: F811
    """Opens a result's report, and afterwards checks that nothing was logged, fetched or run."""
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text) if message.type == "error" else None)
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on(
        "request",
        lambda request: (
            None
            if request.url.endswith(("report.html", "summary.html")) or request.url.startswith(("data:", "blob:"))
            else trouble.append(request.url)
        ),
    )

    def open_report(result, width=1200, file="report.html"):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto((result.save().absolute() / file).as_uri())
        page.wait_for_function(DRAWN)
        return page

    yield open_report
    assert (trouble, page.evaluate("window.ran")) == ([], None)
    page.close()


def click(page, target, across=0.5, down=0.5):
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=3)
    page.wait_for_selector(".hovertext")
    page.mouse.down()
    page.mouse.up()
    return page.locator(".picked:visible").inner_text()


@pytest.mark.parametrize(
    "study", [study if study == "optimize" else pytest.param(study, marks=pytest.mark.slow) for study in STUDIES]
)
def test_every_report_draws_offline_and_fits_a_phone(visit, study):
    result = STUDIES[study]()
    page = visit(result, 390)
    assert page.locator(".plot").count() > 0
    assert page.locator("h1").inner_text() == HOSTILE
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for legend, plot in page.evaluate(LEGENDS):
        assert legend["bottom"] <= plot["top"] + 1 and plot["width"] > 130
    assert page.locator(".verdict").bounding_box()["y"] < 450
    assert page.locator(".tile").count() == 8 and "our " in page.inner_text("#assumptions")
    text = " ".join(page.locator("body > :not(script)").all_text_contents())
    assert text.count("Australian Geothermal Energy Association (AGEA)") == 1
    if study in ("evaluate", "optimize", "heat", "risk", "screen"):
        page = visit(result, 390, "summary.html")
        assert 2 <= page.locator(".plot").count() <= 3 and page.locator("h1").inner_text() == HOSTILE
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_contents_lead_to_every_part_and_unfold_a_long_table(visit):
    page = visit(STUDIES["evaluate"]())
    targets = page.eval_on_selector_all("nav a", "links => links.map(link => document.querySelector(link.hash)?.id)")
    assert None not in targets and len(targets) > page.locator("figure, details").count() > 5
    inputs = page.get_by_text("resource.well_depth")
    assert not inputs.is_visible()
    page.get_by_role("link", name="All inputs").click()
    assert inputs.is_visible()


@pytest.mark.slow
def test_a_summary_keeps_to_two_pages_however_much_there_is_to_say(visit):
    result = geoptima.optimize(example("plant_size", SMALL, {"name": "A very long title " * 40}))
    result.warnings.extend(f"Warning {at} goes {'on and ' * 60}on." for at in range(30))
    page = visit(result, file="summary.html")
    assert printed_pages(page) == [2, 2]
    shown = page.locator("#risks li").all_inner_texts()
    risks = len(result.warnings) + 2  # with exploration's risk, and the assumptions that matter most
    assert f"has {risks - len(shown[:-1])} more warnings" in shown[-1]
    assert f"{date.today()} · geoptima {geoptima.__version__}" in page.text_content(".kicker")


def test_legends_stand_above_plots_and_leave_them_their_width(visit):
    places = visit(STUDIES["optimize"]()).evaluate(LEGENDS)
    assert len(places) >= 4
    for legend, plot in places:
        assert legend["bottom"] <= plot["top"] + 1 and plot["width"] > 380  # of a column of 540


def test_clicking_the_front_shows_that_design(visit):
    result = STUDIES["pareto"]()
    page = visit(result)
    shown = click(page, page.locator("#figure-0 .scatterlayer .point").last)
    assert f"{result.front[result.front['knee']]['capex'].item() / 1e6:.4g} MUSD" in shown


def test_clicking_the_map_shows_that_design(visit):
    page = visit(STUDIES["sweep"]())
    shown = click(page, page.locator("#figure-0 .nsewdrag"), 0.3, 0.15)
    assert all(part in shown for part in ("150 °C", "600 kg/s", "ORC"))


def test_sites_can_be_clicked_and_sorted(visit):
    page = visit(STUDIES["screen"]())
    assert HOSTILE in click(page, page.locator("#figure-0 .barlayer .point").first)
    assert HOSTILE in page.locator(".hovertext").text_content()
    page.get_by_text("All sites, sortable").last.click()
    page.locator(".sortable th", has_text="Capacity").first.click()
    sizes = [float(text.split()[0]) for text in page.locator(".sortable td:nth-child(4)").all_inner_texts()]
    assert sizes == sorted(sizes) and len(sizes) == 10


@pytest.mark.slow
def test_the_map_of_sites_is_recoloured_and_clicked_and_keeps_its_shape_and_users_text(visit):
    longitude, latitude = grid(9, 7)
    costs = 100.0 + np.arange(len(longitude))
    result = with_sites(longitude, latitude, lcoe_per_mwh=costs, at_depth_limit=True, rests_on_heat_premium=True)
    result = replace(result, _names=[f"{HOSTILE} {name}" for name in result._names])
    page = visit(result)
    frame, legend = page.locator("#figure-0 .nsewdrag"), page.locator("#figure-0 .legend")
    assert "LCOE [USD/MWh]" in legend.text_content()
    page.get_by_role("radio", name="Well depth").check()
    page.wait_for_selector("#figure-0 .legend:has-text('Well depth [m]')")
    assert "under" not in legend.text_content() and "depth limit" in page.text_content("#figure-0 .legend2")
    frame.hover()
    label = page.wait_for_selector(".hovertext").text_content()
    page.mouse.down()
    page.mouse.up()
    shown = page.locator(".picked:visible").inner_text()
    assert f"{HOSTILE} Site 31" in shown and "131 USD/MWh" in shown
    assert f"{HOSTILE} Site 31" in label

    page.set_viewport_size({"width": 390, "height": 900})
    page.wait_for_function("document.documentElement.scrollWidth <= 390")
    box, cells = frame.bounding_box(), page.locator("#figure-0 .js-fill[style*=url]").first.bounding_box()
    assert page.locator("#figure-0 .legend2 .bg").bounding_box()["y"] > box["y"] + box["height"] + 18  # below the ticks
    assert box["width"] > 270 and cells["width"] / cells["height"] == pytest.approx(9 / 7 * 0.776, rel=0.02)
    assert printed_pages(visit(result, file="summary.html")) == [2, 2]
    assert page.locator("figure h2").all_inner_texts()[:2] == ["Map", "Supply curve"]


@pytest.mark.slow
def test_names_on_a_map_of_prospects_stay_text(visit):
    result = replace(with_sites([-118, 176], [39, -39]), _names=["<b>%{x}</b>", "</script>"])
    assert visit(result).locator("#figure-0 .textpoint").all_text_contents() == ["<b>%{x}</b>", "</script>"]
