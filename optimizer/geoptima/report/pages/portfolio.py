"""The report of `portfolio`."""

from collections.abc import Iterator

import pandas as pd

from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.page import Figure, Page
from geoptima.report.pages.screen import MARK, MOST_SITES, columns_table, marked, marks_note
from geoptima.report.pages.sweep import DISCLOSED, disclosure_note
from geoptima.report.words import Words
from geoptima.studies.portfolio import PortfolioResult


def _figures(words: Words, built: pd.DataFrame, years: pd.DataFrame) -> Iterator[Figure]:
    labels = [
        charts.safe(f"{row.row}. {row.site.removesuffix(MARK)[:16]}{MARK * bool(row.note)}")
        for row in built.itertuples()
    ]
    length = (built["online_year"] - built["start_year"]).clip(lower=1).to_numpy(dtype=float)
    data = [
        charts.bars(
            name,
            length[rows],
            [labels[row] for row in rows],
            orientation="h",
            marker={"color": colour},
            showlegend="cycle" in built,
        )
        | {
            "base": built["start_year"].to_numpy(dtype=float)[rows] - 0.5,
            "text": [show(size, "MW") for size in built["capacity_mw"][rows]],
        }
        for name, colour, _, rows in charts.by_cycle(built)
    ]
    order = {"categoryorder": "array", "categoryarray": labels[::-1], "type": "category"}
    yield charts.figure(
        "When each site is built",
        data,
        "Year",
        "",
        height=min(140 + 24 * len(built), 900),
        barmode="overlay",
        yaxis=order,
        xaxis={"dtick": 1},
    )
    for title, key, limit in (
        ("Spending", "spending", "budget"),
        ("Capacity installed", "capacity_mw", ""),
        ("Power delivered", "delivered_mw", "target_mw"),
    ):
        values, axis = words.axis("capacity_mw" if key == "delivered_mw" else key, years[key], label=title)
        data = [charts.bars(title, years["year"], values, 1)]
        if limit and years[limit].notna().any():
            marker = {"symbol": "line-ew-open", "size": 26, "color": charts.INK, "line": {"width": 3}}
            data.append(
                charts.line(
                    words.label(limit), years["year"], words.axis(limit, years[limit])[0], mode="markers", marker=marker
                )
            )
        yield charts.figure(title, data, "Year", axis, height=300, xaxis={"dtick": 1})


def page(result: PortfolioResult, words: Words) -> Page:
    """What to build where and when, and what the limits cost."""
    sites = marked(result.sites, result._names)
    built = sites[sites["build"]].sort_values("start_year", kind="stable").reset_index(drop=True)
    measure = "NPV" if result.objective == "maximize npv" else "present cost"
    value = words.headline("npv", result.objective_value - (result.shortfall_charge or 0))
    lead = [
        f"Build {len(built):,} of the {len(sites):,} sites: {show(built['capacity_mw'].sum(), 'MW')} for "
        f"about {words.headline('capex', built['capex'].sum())}. The portfolio's {measure} is {value}."
    ]
    if result.shortfall_charge is not None:
        lead.append(
            "So that no plant wins by fading, lost output is charged at each plant's own cost per MWh. That adds "
            f"{words.money(result.shortfall_charge)}; plans are ranked by the sum, "
            f"{words.money(result.objective_value)}."
        )
    if result.gap is not None and result.bound is not None:
        lead.append(
            f"The bound is {words.money(result.bound)}, a gap of {result.gap * 100:.3f} %, over {result.bound_covers}."
        )
    if result.options["targets"]:
        mean = show(built["annual_energy_mwh"].sum() / 8760, "MW")
        lead.append(
            "A target counts the mean power delivered after outages, in its own year only. "
            f"Over their lives these plants average {mean}."
        )
    trend = "Plants come whole, so gains come in steps; this is their trend."
    if result.budget_value is not None:
        lead.append(
            f"One more {words.currency} of budget is worth {result.budget_value:.3g} {words.currency} of "
            f"{measure}. {trend}"
        )
    if result.years["budget_value"].max() > 0:
        tight = result.years.loc[result.years["budget_value"].idxmax()]
        lead.append(
            f"The tightest year is year {tight['year']:g}, where one more {words.currency} is worth "
            f"{tight['budget_value']:.3g} {words.currency} of {measure}."
        )
    shown = ["site", "cycle", "capacity_mw", "start_year", "capex", "npv", "lcoe_per_mwh"]
    left = sites[~sites["build"]][:MOST_SITES]
    blocks = [
        *(_figures(words, built, result.years) if len(built) else ()),
        columns_table(result.columns),
        words.table("What to build", built, shown, terminal_rows=20, note=marks_note(built).strip())
        if len(built)
        else None,
        words.table("Year by year", result.years),
        words.table(
            "The plants in full",
            built,
            [*shown, "makeup_years", *DISCLOSED, "note"],
            sortable=True,
            terminal_rows=0,
            note=disclosure_note(words),
        )
        if len(built)
        else None,
        words.table("Sites left out", left, ["row", "site", "reason"], terminal_rows=5, note=marks_note(left).strip())
        if len(left)
        else None,
    ]
    return Page("Portfolio", lead, blocks)
