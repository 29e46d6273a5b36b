"""The report of `portfolio`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geoptima.arrays import rounded
from geoptima.errors import listed
from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.tiles import tile
from geoptima.report.design.verdict import (
    TITLES,
    at_price,
    error_sentence,
    is_unexplored,
    margin_sentence,
    recommending,
    title_of,
)
from geoptima.report.page import Figure, Page, Table, Tile, Verdict
from geoptima.report.pages.screen import MARK, MOST_SITES, columns_sentence, columns_table, marked, marks_note
from geoptima.report.pages.sweep import DISCLOSED, disclosure_note
from geoptima.report.words import Words, capitalized, counted
from geoptima.studies.common.designs import Priced, price
from geoptima.studies.common.margin_of_error import cost_margin
from geoptima.studies.common.point_design import price_point
from geoptima.studies.portfolio import PortfolioResult

_MOST_NAMED = 5
_MOST_PRICED = 12


def _figures(words: Words, built: pd.DataFrame, years: pd.DataFrame) -> Iterator[Figure]:
    labels = [
        f"{row.row}. {charts.site_name(row.site.removesuffix(MARK))}{MARK * bool(row.note)}"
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
        shown = title.replace("Power", "Heat") if words.problem.model == "heat" else title
        values, axis = words.axis("capacity_mw" if key == "delivered_mw" else key, years[key], label=shown)
        data = [charts.bars(shown, years["year"], values, 1)]
        if limit and years[limit].notna().any():
            marker = {"symbol": "line-ew-open", "size": 26, "color": charts.INK, "line": {"width": 3}}
            data.append(
                charts.line(
                    words.label(limit), years["year"], words.axis(limit, years[limit])[0], mode="markers", marker=marker
                )
            )
        yield charts.figure(shown, data, "Year", axis, key=title, height=300, xaxis={"dtick": 1})


def _largest_plants(result: PortfolioResult, built: pd.DataFrame) -> list[Priced]:
    """Break down the plants that cost most, the dearest first, each with the start year that the plan gives it."""
    plants = []
    for _, row in built.nlargest(_MOST_PRICED, "capex").iterrows():
        priced = price_point(result.problem, result._built_inputs[row["row"] - 1], row)
        delay = {"finance.delay_years": int(row["start_year"]) - 1}
        plants.append(price(priced.problem.altered(delay), {**priced.batch, **delay}))
    return plants


def _without_plants(result: PortfolioResult) -> Verdict:
    if result.stopped:
        return Verdict("no_answer", "Nothing chosen yet", "The solver stopped before it chose any site.")
    if result.objective != "maximize npv":
        return Verdict("no_answer", "Nothing to build", "The targets need no plant.")
    return Verdict("no_answer", "Nothing to build", "No site has a design with a positive NPV within the budget.")


def _verdict(words: Words, built: pd.DataFrame, largest: list[Priced]) -> Verdict:
    """Judge the plan's NPV. In a plan of many plants, the `largest` stand for all in the effect of a cost error."""
    is_sample = len(largest) < len(built)
    if built["npv"].isna().any():
        needed = words.headline(
            "breakeven_price_per_mwh", max(one.metrics["breakeven_price_per_mwh"] for one in largest)
        )
        plants = f"The {len(largest)} largest plants" if is_sample else "All of the plan's plants"
        text = f"{plants} would pay at a price above {needed}. " * bool(needed)
        return Verdict("no_price", TITLES["no_price"], f"{text}Set finance.price for their NPV.")
    npv, margin = built["npv"].sum(), cost_margin(*largest)
    prices = "at each site's own price" if {"finance.price", "finance.price_series"} & set(built) else at_price(words)
    sentences = [f"{capitalized(prices)}, the plan has an NPV of {words.headline('npv', npv)}."]
    if losing := int((built["npv"] < 0).sum()):
        sentences.append(f"NPV is negative at {losing:,} of its {counted(len(built), 'site')}.")
    if is_sample:
        sentences.append(
            f"The part made up of its {len(largest)} largest plants has {words.headline('npv', margin.npv)}."
        )
    sentences += [margin_sentence(words, None, margin), error_sentence(margin)]
    kind = margin.finding if (npv < 0) == (margin.npv < 0) else "marginal"
    condition = ", if exploration succeeds" * (npv >= 0 and any(map(is_unexplored, largest)))
    return Verdict(kind, title_of(kind, losing=npv < 0) + condition, " ".join(sentences))


def _recommendation(result: PortfolioResult, verdict: Verdict, built: pd.DataFrame, largest: list[Priced]) -> str:
    if built.empty:
        return ""
    names = list(built["site"][:_MOST_NAMED])
    names += [f"{len(built) - len(names):,} more"] * (len(built) > len(names))
    chosen = f"at {len(built):,} of the {counted(len(result.sites), 'site')}: {listed(names)}"
    goal = "with the greatest NPV" if result.objective == "maximize npv" else "that meets the targets at least cost"
    return recommending(verdict, chosen, f"The plan {goal} has plants", unexplored=any(map(is_unexplored, largest)))


def _tiles(words: Words, built: pd.DataFrame, sites: int) -> list[Tile]:
    if built.empty:
        return []
    size, capex, energy = (built[key].sum() for key in ("capacity_mw", "capex", "annual_energy_mwh"))
    mean_cost = np.average(built["lcoe_per_mwh"], weights=built["annual_energy_mwh"])
    is_heat, first, last = words.problem.model == "heat", built["online_year"].min(), built["online_year"].max()
    return [
        tile(words, "capacity_mw", size, "of heat, in all" if is_heat else "net electric, in all", "Size"),
        Tile("sites", "Sites", f"{len(built):,}", f"of {sites:,}"),
        tile(words, "capex", capex, words.headline("capex_per_kw", capex / size / 1000)),
        tile(words, "lcoe_per_mwh", mean_cost, "mean, by output"),
        tile(words, "npv", built["npv"].sum(skipna=False), "to owners, in all"),
        Tile("annual_energy_mwh", words.label("annual_energy_mwh"), show(rounded(energy, 3), "MWh"), "of all plants"),
        Tile("first_online", "First plant runs", f"Year {first}"),
        Tile("last_online", "Last plant runs", f"Year {last}"),
    ]


def _sentences(result: PortfolioResult, words: Words, built: pd.DataFrame) -> Iterator[str]:
    measure = "NPV" if result.objective == "maximize npv" else "present cost"
    if result.shortfall_charge is not None:
        cost = words.headline("npv", result.objective_value - result.shortfall_charge)
        yield (
            f"The plan's present cost is {cost}. Output that a plant loses over its life is charged at that plant's "
            f"own cost per MWh, so that no plant wins by fading. That adds {words.money(result.shortfall_charge)}, "
            f"and plans are ranked by the sum, {words.money(result.objective_value)}."
        )
    if result.options["targets"]:
        mean = show(built["annual_energy_mwh"].sum() / 8760, "MW")
        yield (
            "A target counts the mean power delivered after outages, in its own year only. "
            f"Over their lives these plants average {mean}."
        )
    if result.budget_value is not None:
        yield (
            f"One more {words.currency} of budget would improve the {measure} by about {result.budget_value:.3g} "
            f"{words.currency}. That is a trend: plants are built whole, so the real gains come in steps."
        )
    if result.years["budget_value"].max() > 0:
        tight = result.years.loc[result.years["budget_value"].idxmax()]
        yield (
            f"The budget is tightest in year {tight['year']:g}, where one more {words.currency} would improve the "
            f"{measure} by about {tight['budget_value']:.3g} {words.currency}."
        )
    yield columns_sentence(words, result.columns)
    if result.gap is not None and result.bound is not None:
        yield (
            f"No plan can do better than {words.money(result.bound)}, so the solver's optimality gap is "
            f"{result.gap * 100:.3f} %. The proof covers {result.bound_covers}."
        )


def _built_blocks(result: PortfolioResult, words: Words, built: pd.DataFrame) -> Iterator[Figure | Table]:
    shown = ["site", "cycle", "capacity_mw", "start_year", "capex", "npv", "lcoe_per_mwh"]
    yield from _figures(words, built, result.years)
    yield words.table("The plan", built, shown, terminal_rows=20, brief_rows=8, note=marks_note(built).strip())
    columns, note = [*shown, "makeup_years", *DISCLOSED, "note"], disclosure_note(words)
    yield words.table("The plants in full", built, columns, sortable=True, terminal_rows=0, note=note)


def page(result: PortfolioResult, words: Words) -> Page:
    """Whether the plan pays, what it builds where and when, and what the limits cost."""
    sites = marked(result.sites, result._names)
    built = sites[sites["build"]].sort_values("start_year", kind="stable").reset_index(drop=True)
    left, verdict, assumptions = sites[~sites["build"]][:MOST_SITES], _without_plants(result), None
    largest = _largest_plants(result, built)
    if largest:
        verdict = _verdict(words, built, largest)
        title = f"Main assumptions of the largest plant, at {built['site'][built['capex'].idxmax()]}"
        assumptions = assumptions_of(Words(largest[0].problem), largest[0], title)
    blocks: list[Figure | Table] = [
        *(_built_blocks(result, words, built) if len(built) else ()),
        words.table("Year by year", result.years),
    ]
    if len(left):
        note = marks_note(left).strip()
        blocks.append(words.table("Sites left out", left, ["row", "site", "reason"], terminal_rows=5, note=note))
    return Page(
        "Portfolio",
        list(_sentences(result, words, built)),
        [*blocks, assumptions.table if assumptions else None, columns_table(words, result.columns)],
        verdict=verdict,
        recommendation=_recommendation(result, verdict, built, largest),
        tiles=_tiles(words, built, len(sites)),
        assumptions=assumptions,
    )
