"""The map of a screen, and the sentences and charts beside it."""

import functools
import io
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from rich.console import Console

import geoptima
from geoptima.report import html, terminal
from geoptima.report.maps import bins, borders
from geoptima.report.maps.view import View
from geoptima.report.presenter import page_of
from geoptima.report.sites.columns import columns_sentence, columns_table
from geoptima.report.words import Words
from map_support import egs_result, grid, with_sites
from support import FIXED, example


def figure_of(result, title="Map"):
    return next(block for block in page_of(result).blocks if block and block.title == title)


def layers(figure, colouring):
    """The traces of one colouring by their names, in the legend's order."""
    own = [trace for trace in figure.data if trace.get("meta") == colouring]
    return {trace["name"]: trace for trace in sorted(own, key=lambda trace: trace["legendrank"])}


def named(figure, name):
    return next(trace for trace in figure.data if trace.get("name") == name)


def covers(x, y, points):
    """Whether rings with NaN between them fill each point, by the winding rule that a browser uses."""
    (x0, x1), (y0, y1), (px, py) = (x[:-1], x[1:]), (y[:-1], y[1:]), np.array(points, dtype=float).T[:, :, None]
    side = (x1 - x0) * (py - y0) - (px - x0) * (y1 - y0)
    return (((y0 <= py) & (py < y1) & (side > 0)).sum(axis=1) - ((y1 <= py) & (py < y0) & (side < 0)).sum(axis=1)) != 0


def in_range(name, value):
    numbers = [float(text.replace("−", "-").replace(",", "")) for text in re.findall(r"−?\d[\d,.]*", name)]
    low, high = [-np.inf, *numbers] if name.startswith("under") else [*numbers, np.inf][:2]
    return low <= value < high


@functools.cache
def valley(hexagons=False):
    """A grid with a hole, one site without a design, and one that is absurdly dear."""
    longitude, latitude = (np.delete(values, 50) for values in grid(14, 10, hexagons=hexagons))
    random = np.random.default_rng(1)
    costs = random.uniform(100, 300, len(longitude))
    costs[[3, 20]] = np.nan, 1e6
    marks = {"at_depth_limit": costs > 200, "rests_on_heat_premium": longitude < longitude.mean()}
    return with_sites(longitude, latitude, lcoe_per_mwh=costs, npv=(150 - costs) * 1e6, **marks)


@pytest.mark.parametrize("hexagons", [False, True])
def test_every_cell_has_the_one_colour_whose_range_holds_its_value(hexagons):
    result = valley(hexagons)
    figure, sites, places = figure_of(result), result.sites, result._places
    points = np.column_stack([places.longitude, places.latitude])
    points += np.random.default_rng(2).uniform(-0.007, 0.007, points.shape)  # anywhere well within the cell
    hole = [values[50] for values in grid(14, 10, hexagons=hexagons)]
    for colouring, values in (("LCOE", sites["lcoe_per_mwh"]), ("NPV", sites["npv"] / 1e6)):
        classes = layers(figure, colouring)
        for name, trace in classes.items():
            filled = covers(trace["x"], trace["y"], [*points, hole, points[0] - 0.02])
            assert filled.tolist() == [*(in_range(name, value) for value in values), False, False]
        assert sum(in_range(name, value) for name in classes for value in values) == len(sites) - 1
    for name, expected in (
        ("No design", sites["rank"].isna()),
        ("At the depth limit", sites["at_depth_limit"].fillna(False)),
        ("Rests on our hot-rock premium", sites["rests_on_heat_premium"].fillna(False)),
    ):
        assert covers(named(figure, name)["x"], named(figure, name)["y"], points).tolist() == expected.tolist()


def test_an_outlier_does_not_stretch_the_colours_and_no_colour_mixes_gains_with_losses():
    figure = figure_of(valley())
    costs = list(layers(figure, "LCOE"))
    assert len(costs) == 7 and in_range(costs[0], 100) and in_range(costs[-1], 300)
    assert not any(in_range(name, 0) and in_range(name, -1e-9) for name in layers(figure, "NPV"))


def test_only_what_the_result_has_is_offered_and_the_old_figures_keep_their_keys():
    def offered(result):
        return [button.label for button in result.figures()["Map"].layout.updatemenus[0].buttons]

    assert offered(valley()) == ["LCOE", "Cycle", "Well depth", "Lead over runner-up cycle", "NPV"]
    bare = with_sites([10, 11], [50, 51], margin=np.nan, npv=np.nan)
    assert offered(bare) == ["LCOE", "Cycle", "Well depth"]
    nowhere = with_sites([np.nan], [np.nan])
    assert list(nowhere.figures()) == ["Supply curve", "Sites by temperature"]


def test_a_click_shows_the_best_site_at_its_place_and_the_note_counts_what_is_left_out():
    figure = figure_of(with_sites([10, 10, np.nan, 12], [50, 50, np.nan, 51], lcoe_per_mwh=[200, 150, 100, 170]))
    targets = named(figure, "Sites")
    shown = {x: figure.picks.rows[row][0] for x, row in zip(targets["x"], targets["customdata"], strict=True)}
    assert shown == {10: "Site 1", 12: "Site 3"}
    assert "shows the best of them" in figure.note and "leaves out 1 site without" in figure.note


def test_a_map_has_true_proportions_and_does_not_split_at_the_date_line():
    layout = figure_of(with_sites([178, -179, 179.5], [59, 61, 60])).layout
    west, east = layout["xaxis"]["range"]
    assert 170 < west < 178 and 181 < east < 190 and {"178°E", "180°", "178°W"} <= set(layout["xaxis"]["ticktext"])
    assert layout["yaxis"]["scaleratio"] == pytest.approx(2)
    (bar,), (label,) = layout["shapes"], layout["annotations"]
    assert (bar["x1"] - bar["x0"]) * 55.6 == pytest.approx(float(label["text"].removesuffix(" km")), rel=0.01)
    assert figure_of(with_sites([-118, -21, 36, 108, 176], [39, 64, -1, -7, -39])).layout["xaxis"]["range"][0] < -118


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ([(-118, 39), (-80.9, 26.5)], [(-90, 26), (-125, 35)]),
        ([(175, 66), (183, 67), (200, 66)], [(185, 60)]),
        ([(-19, 64.8), (176.2, -38.6), (100, -80), (36, -1)], [(-30, 30), (-170, -50)]),
        ([(10, 50), (10.01, 50.01)], []),
    ],
)
def test_the_land_in_view_is_where_the_land_is(land, sea):
    view = View.around(*np.array([*land, *sea], dtype=float).T)
    x, y = borders.in_view("land", view)
    assert covers(x, y, [*land, *sea]).tolist() == [True] * len(land) + [False] * len(sea)
    assert len(x) < (40_000 if view.width > 100 else 5000) and borders.FILE.stat().st_size < 600_000


def test_a_binned_map_shows_each_squares_median_site_and_says_so(monkeypatch):
    monkeypatch.setattr(bins, "MOST_DRAWN", 500)
    longitude, latitude = grid(40, 30)
    costs = np.random.default_rng(3).uniform(100, 300, len(longitude))
    figure = figure_of(with_sites(longitude, latitude, lcoe_per_mwh=costs))
    targets = named(figure, "Sites")
    distances = np.hypot(longitude[:, None] - targets["x"], latitude[:, None] - targets["y"])
    is_plain = np.diff(np.sort(distances)[:, :2])[:, 0] > 1e-3  # a site on an edge may be in either square
    checked = 0
    for square, (name, count, *_) in enumerate(figure.picks.rows):
        members = np.flatnonzero((distances.argmin(axis=1) == square) & is_plain)
        if len(members) == int(count):
            assert name == f"Site {members[np.argsort(costs[members])][len(members) // 2]}"
            checked += 1
    assert checked > 100 and sum(int(row[1]) for row in figure.picks.rows) == 1200
    assert f"1,200 sites are binned into {len(targets['x'])} squares" in figure.note and "median" in figure.note


def test_a_screen_without_any_design_is_a_grey_map():
    figure = figure_of(with_sites([10, 12], [50, 51], lcoe_per_mwh=np.nan))
    assert len(named(figure, "No design")["x"]) == 2 and not layers(figure, "LCOE")


def test_the_supply_curve_and_the_sentences_count_the_potential():
    columns = {"lcoe_per_mwh": [300, 100, 200], "potential_mw": [30_000, 12_000, np.nan], "npv": [-1e6, 1e6, -1e6]}
    columns |= {"power_density_mw_km2": [5, 9, 6], "at_depth_limit": [True, False, True]}
    result = replace(
        with_sites([1, 2, 3], [1, 2, 3], rests_on_heat_premium=[False, True, False], **columns), _places=None
    )
    curve, text = figure_of(result, "Supply curve"), " ".join(page_of(result).sentences)
    assert curve.data[0]["width"] == pytest.approx([12, 0.05, 30])
    assert curve.layout["xaxis"]["title"]["text"] == "Cumulative potential [GW]"
    assert "no land excluded" in curve.note and "without an area (1 here)" in curve.note
    for part in (
        "One plant at each ranked site would total 150 MW",
        "the 2 sites with an area would hold 42 GW if no land were excluded",
        "positive at 1 of the 3 ranked sites, which would hold 12 GW if no land were excluded",
        "median power density is 6 MW/km², and NREL's supply curves for EGS imply 3.7",
        "At NREL's 4.3 MW/km², the same land would hold 32 GW",
        "At 2 of the 3 ranked sites, the best depth is the deepest",
        "At 1 of the 3 ranked sites, the answer rests on the premium",
    ):
        assert part in text
    usable = replace(result, sites=result.sites.assign(**{"resource.usable_share": 0.2}))
    text = " ".join(page_of(usable).sentences)
    assert "42 GW on 20 % of their land" in text and "excluded" not in text + figure_of(usable, "Supply curve").note


def test_an_egs_shows_its_depth_and_its_rocks_temperature_and_fits_the_terminal():
    page = page_of(egs_result())
    by_title = {block.title: block for block in page.blocks if block}
    assert "Well depth" in by_title["The best sites"].headers
    assert sorted(by_title["Sites by temperature"].data[0]["x"]) == sorted(egs_result().sites["rock_temperature_c"])
    console = Console(file=io.StringIO(), width=80)
    terminal.show_brief(page, "Name", console, [], [])
    assert 20 < console.file.getvalue().count("\n") < terminal.MOST_LINES


def test_the_columns_that_gave_the_places_are_named():
    page = page_of(egs_result())
    assert any(text.endswith("read from 'Lat' as the latitude and 'Lon' as the longitude.") for text in page.lead)
    table = figure_of(egs_result(), "How the table was read")
    assert table.rows[0] == ("Lat", "The site's latitude", "degrees") and not table.note
    assert named(page.blocks[0], "Sites")["x"].tolist() == [-113, -118]


def test_the_columns_of_a_profile_are_worded_together():
    rows = [(f"T{km}", f"resource.temperature_profile@{km}000", "°C") for km in (3, 1, 2)] + [("Owner", None, "")]
    words, columns = Words(example("egs")), pd.DataFrame(rows, columns=["column", "input", "unit"])
    assert (
        "the 3 columns from 'T1' to 'T3' as the rock's temperature in °C at depths from 1,000 m to 3,000 m. "
        "These set no input: 'Owner'."
    ) in columns_sentence(words, columns)
    assert columns_table(words, columns).rows[0] == (
        "T3",
        "Temperature at 3,000 m (resource.temperature_profile)",
        "°C",
    )


@pytest.mark.slow
@pytest.mark.parametrize(("across", "up", "drawn"), [(125, 80, 10_000), (500, 300, None)])
def test_a_large_and_speckled_map_with_long_names_stays_under_15_mb(across, up, drawn):
    longitude, latitude = grid(across, up)
    random, count = np.random.default_rng(4), len(longitude)
    keys = ("lcoe_per_mwh", "well_depth_m", "margin", "npv", "capex", "potential_mw", "rock_temperature_c")
    columns = {key: random.uniform(100, 3000, count) for key in keys}
    columns["lcoe_per_mwh"][random.random(count) < 0.2] = np.nan
    columns |= {key: random.random(count) < 0.5 for key in ("at_depth_limit", "rests_on_heat_premium")}
    result = with_sites(longitude, latitude, **columns)
    result = replace(
        result, _names=[f"{name} of the survey of the northern and eastern basins" for name in result._names]
    )
    page = page_of(result)
    assert len(html.report(result, page).encode()) < 15e6
    assert len(page.blocks[0].picks.rows) == drawn if drawn else "binned" in page.blocks[0].note
    total_gw = sum(trace["width"].sum() for trace in page.blocks[1].data)
    assert total_gw == pytest.approx(result.sites["potential_mw"].sum() / 1000)


def test_a_carried_column_of_potentials_is_not_taken_for_ours():
    table = pd.DataFrame({"T": [200, 230], "potential_mw": [90_000, 70_000], "at_depth_limit": [1, 1]})
    result = geoptima.screen(example("plant_size", FIXED, {"constraints": []}), table)
    text = " ".join(page_of(result).sentences)
    assert "Their designs total 100 MW" in text and "deepest" not in text
    assert result.sites["potential_mw"].tolist() == [90_000, 70_000]
