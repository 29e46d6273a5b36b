"""The report of `portfolio`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geoptima.arrays import rounded
from geoptima.errors import listed
from geoptima.inputs.problem import Problem
from geoptima.inputs.units import show
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import evaluate
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.tiles import tile
from geoptima.report.design.verdict import (
    FROM_FINANCING,
    TITLES,
    at_price,
    error_sentence,
    margin_sentence,
    recommending,
    title_of,
)
from geoptima.report.page import Figure, Page, Table, Tile, Verdict
from geoptima.report.pages.sweep import DISCLOSED, disclosure_note
from geoptima.report.sites.columns import columns_sentence, columns_table
from geoptima.report.sites.names import MARK, marked, marks_note
from geoptima.report.sites.ranking import MOST_SITES
from geoptima.report.words import Words, capitalized, counted
from geoptima.studies.common.designs import price
from geoptima.studies.common.exploration_stake import least_expected_npv
from geoptima.studies.common.margin_of_error import margin_of_plan
from geoptima.studies.common.point_design import planned_batches
from geoptima.studies.portfolio import PortfolioResult

_MOST_NAMED = 5
Plants = list[tuple[Problem, Batch]]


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


def _without_plants(result: PortfolioResult) -> Verdict:
    if result.stopped:
        return Verdict("no_answer", "Nothing chosen yet", "The solver stopped before it chose any site.")
    if result.objective != "maximize npv":
        return Verdict("no_answer", "Nothing to build", "The targets need no plant.")
    return Verdict("no_answer", "Nothing to build", "No site has a design with a positive NPV within the budget.")


def _verdict(words: Words, built: pd.DataFrame, plants: Plants) -> Verdict:
    """Judge the NPV of all the plan's plants together, as that of one design is judged."""
    if built["npv"].isna().any():
        needed = [evaluate(problem, batch, ["breakeven_price"]).metrics["breakeven_price"] for problem, batch in plants]
        least = words.headline("breakeven_price_per_mwh", np.concatenate(needed).max())
        text = f"All of the plan's plants would pay at a price above {least}. " * bool(least)
        return Verdict("no_price", TITLES["no_price"], f"{text}Set finance.price for their NPV.")
    margin = margin_of_plan(plants)
    has_own = any(key.startswith("finance.") and "price" in key for key in built)
    prices = "at each site's own prices" if has_own else at_price(words)
    sentences = [f"{capitalized(prices)}, the plan has an NPV of {words.headline('npv', margin.npv)}."]
    sentences += [FROM_FINANCING] * margin.from_financing
    if losing := int((built["npv"] < 0).sum()):
        sentences.append(f"NPV is negative at {losing:,} of its {counted(len(built), 'site')}.")
    sentences += [margin_sentence(words, None, margin), error_sentence(margin)]
    kind, may_fail = margin.finding, margin.npv >= 0 and _is_unexplored(plants)
    if may_fail and sum(least_expected_npv(problem, batch) for problem, batch in plants) < 0:
        kind = "marginal"
        sentences.append("The chance that exploration fails cancels the gain.")
    title = title_of(kind, losing=margin.npv < 0) + ", if exploration succeeds" * may_fail
    return Verdict(kind, title, " ".join(sentences))


def _is_unexplored(plants: Plants) -> bool:
    return any(problem.values.get("resource.field") == "unknown" for problem, _ in plants)


def _recommendation(result: PortfolioResult, verdict: Verdict, built: pd.DataFrame, plants: Plants) -> str:
    names = list(built["site"][:_MOST_NAMED])
    names += [f"{len(built) - len(names):,} more"] * (len(built) > len(names))
    chosen = f"at {len(built):,} of the {counted(len(result.sites), 'site')}: {listed(names)}"
    goal = "with the greatest NPV" if result.objective == "maximize npv" else "that meets the targets at least cost"
    otherwise = f"The plan {goal} has plants"
    if (built["npv"] < 0).any():
        return f"{otherwise} {chosen}."
    return recommending(verdict, chosen, otherwise, unexplored=_is_unexplored(plants))


def _tiles(words: Words, built: pd.DataFrame, sites: int) -> list[Tile]:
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
        added = words.money(round(result.shortfall_charge))
        yield (
            f"The plan's present cost is {cost}. Output that a plant loses over its life is charged at that plant's "
            f"own cost per MWh, so that no plant wins by fading. That adds {added}, "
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
    left = sites[~sites["build"]][:MOST_SITES]
    sentences = list(_sentences(result, words, built))
    tables = [words.table("Year by year", result.years)]
    if len(left):
        note = marks_note(left).strip()
        tables.append(words.table("Sites left out", left, ["row", "site", "reason"], terminal_rows=5, note=note))
    tables.append(columns_table(words, result.columns))
    if built.empty:
        return Page("Portfolio", sentences, tables, verdict=_without_plants(result))

    inputs = [result._built_inputs[row - 1] for row in built["row"]]
    plants, at = planned_batches(result.problem, inputs, built), int(built["capex"].idxmax())
    largest = price(*planned_batches(result.problem, [inputs[at]], built.loc[[at]])[0])
    title = f"Main assumptions of the largest plant, at {built['site'][at]}"
    verdict, assumptions = _verdict(words, built, plants), assumptions_of(Words(largest.problem), largest, title)
    return Page(
        "Portfolio",
        sentences,
        [*_built_blocks(result, words, built), assumptions.table, *tables],
        verdict=verdict,
        recommendation=_recommendation(result, verdict, built, plants),
        tiles=_tiles(words, built, len(sites)),
        assumptions=assumptions,
    )
