"""The charts of a screen: its supply curve, and its sites by temperature."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.temperature_profile import depth_of_key
from geoptima.report import charts
from geoptima.report.page import Figure, Table
from geoptima.report.pages.design import HEADLINE
from geoptima.report.pages.sweep import DISCLOSED
from geoptima.report.sites.ranking import MOST_SITES, Ranking
from geoptima.report.sites.sentences import GW_FROM_MW, excludes_land
from geoptima.report.words import Words
from geoptima.studies.common import depth_marks
from geoptima.studies.common.designs import design_keys

TEMPERATURES = ("resource.temperature", "rock_temperature_c")
_MOST_BAR_NAMES = 60
_MOST_PICKED_CELLS = 60_000  # under 1 MB of a report


def pick_keys(words: Words, sites: pd.DataFrame) -> list[str]:
    """Return the columns that a click on a site shows, with those last that a large figure can best do without."""
    inputs = [key for key in sites if "." in key and (key in words.problem.values or depth_of_key(key) is not None)]
    design = [
        "rank",
        *design_keys(words.problem),
        *TEMPERATURES,
        "lcoe_per_mwh",
        "npv",
        *depth_marks.MARKS,
        "potential_mw",
    ]
    more = ["runner_up_cycle", words.margin_key(), "power_density_mw_km2", *HEADLINE, *DISCLOSED]
    return ["site", "reason", *design, *more, "note", *inputs]


def figures(words: Words, ranking: Ranking) -> Iterator[Figure]:
    """Yield the supply curve, and the sites by temperature if they differ in it. Both show at most `MOST_SITES`."""
    by_cost = np.lexsort((ranking.ranked, ranking.column("lcoe_per_mwh")))
    total_mw = np.cumsum(ranking.supply_mw()[by_cost])
    kept = np.linspace(0, len(by_cost) - 1, min(len(by_cost), MOST_SITES)).round().astype(int)
    sites, _ = words.with_margins(ranking.rows(ranking.ranked[by_cost[kept]]))
    picks = words.picks(sites, pick_keys(words, sites), _MOST_PICKED_CELLS)
    yield _supply_curve(words, ranking, sites, total_mw[kept], picks)
    if key := next((key for key in TEMPERATURES if key in sites and sites[key].notna().any()), None):
        yield _by_temperature(words, ranking, sites, key, picks)


def _top_of_axis(cost: Array) -> float | None:
    """Return where an axis of costs is cut off, or None if every cost fits below that."""
    top = 3 * float(np.median(cost))
    return top if cost.max() > top else None


def _what_bars_count(words: Words, ranking: Ranking, bars: int) -> tuple[str, str]:
    """Return the name of what a supply curve adds up, and the sentences that explain its bars."""
    has_potential = ranking.has_potential()
    if not has_potential.any():
        name, width = "capacity", "its capacity"
    else:
        land = "usable area" if excludes_land(words, ranking) else "area, with no land excluded"
        name, width = "potential", f"its potential: the capacity of the plants that would fill its {land}"
        if lacking := int((~has_potential).sum()):
            width += f". A site without an area ({lacking:,} here) counts as one plant's capacity"
    if bars == len(has_potential):
        return name, f"Each bar is a site, as wide as {width}."
    return name, (
        f"Each site counts with {width}. The {len(has_potential):,} sites are merged into {bars:,} bars, and each bar "
        "shows the dearest of its sites."
    )


def _supply_curve(words: Words, ranking: Ranking, sites: pd.DataFrame, total_mw: Array, picks: Table) -> Figure:
    """`total_mw` is the supply of each of the `sites` and of all cheaper ones, whether those are drawn or not."""
    total, unit = (total_mw / 1000, "GW") if total_mw[-1] >= GW_FROM_MW else (total_mw, "MW")
    cost, title = words.axis("lcoe_per_mwh", sites["lcoe_per_mwh"])
    width = np.diff(total, prepend=0)
    middle = total - width / 2
    data = [
        charts.bars(name, middle[rows], cost[rows], width=width[rows], customdata=rows)
        | {
            "marker": {"color": colour, "line": {"width": 0.5, "color": "white" if len(sites) < 40 else colour}},
            "hovertext": [charts.safe(name) for name in sites["site"][rows]],
            "showlegend": "cycle" in sites,
        }
        for name, colour, _, rows in charts.by_cycle(sites)
    ]
    counted_as, note = _what_bars_count(words, ranking, len(sites))
    top = _top_of_axis(cost)
    note += " The dearest sites run off the top." * bool(top)
    upright = {"textangle": -90, "yanchor": "bottom", "showarrow": False, "font": {"size": 10}, "bgcolor": "#ffffffb0"}
    is_one_site = len(sites) == len(ranking.ranked)
    names = [
        {"x": middle[row], "y": 0, "yshift": 3, "text": charts.site_name(sites["site"][row])} | upright
        for row in np.flatnonzero(is_one_site & (width > 0) & (width >= total[-1] / _MOST_BAR_NAMES))
    ]
    note += " Only the wider bars are named." * (0 < len(names) < len(sites))
    return charts.figure(
        "Supply curve",
        data,
        f"Cumulative {counted_as} [{unit}]",
        title,
        note=f"{note} {charts.CLICK}",
        picks=picks,
        barmode="overlay",
        annotations=names,
        xaxis={"exponentformat": "none", "separatethousands": True},
        yaxis={"range": [0, top]} if top else {},
    )


def _by_temperature(words: Words, ranking: Ranking, sites: pd.DataFrame, key: str, picks: Table) -> Figure:
    cost, title = words.axis("lcoe_per_mwh", sites["lcoe_per_mwh"])
    x, x_title = words.axis(key, sites[key], label="Rock temperature at the best depth" * (key == TEMPERATURES[1]))
    is_log = bool(_top_of_axis(cost))
    across, up = (_shares(values) for values in (x, np.log(cost) if is_log else cost))
    names = charts.point_names(x, cost, sites["site"].tolist(), across, up)
    note = "Cheaper sites are named first, where there is room. " * (len(names["text"]) < len(sites))
    if len(sites) < len(ranking.ranked):
        note = f"The chart shows {len(sites):,} of the {len(ranking.ranked):,} sites, spread evenly by cost. {note}"
    return charts.figure(
        "Sites by temperature",
        [*charts.points(sites, x, cost, 8 if len(sites) < 300 else 4, sites["site"]), names],
        x_title,
        title,
        note=note + charts.CLICK,
        picks=picks,
        yaxis={"type": "log", "dtick": "D2", "minorloglabels": "complete"} if is_log else {},
    )


def _shares(values: Array) -> Array:
    """Return each value's place between the least and the greatest, from 0 to 1."""
    least = np.nanmin(values)
    return np.asarray((values - least) / ((np.nanmax(values) - least) or 1))
