"""The report of `risk`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import rounded
from geoptima.inputs.units import show
from geoptima.models.default_risks import COST_ERROR
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.figures import output_figure
from geoptima.report.design.sentences import redrilling_sentences, site_paragraph
from geoptima.report.design.tables import disclosure_table
from geoptima.report.design.tiles import design_tiles, tile
from geoptima.report.design.verdict import TITLES, at_price, verdict_of
from geoptima.report.page import Figure, Page, Summary, Table, Tile, Verdict
from geoptima.report.words import Words, capitalized
from geoptima.studies.risk import RiskResult

_PERCENTILES = {"p10": "10th", "p50": "50th", "p90": "90th"}
_SOURCES = {"own_inputs": "Your inputs alone", "model_error": "With our cost error", "exploration": "With exploration"}
_STATISTICS = {
    "nominal": "Base case",
    "mean": "Mean",
    **{column: f"{name} percentile" for column, name in _PERCENTILES.items()},
    "cvar10": "Mean of worst 10 %",
    "mean_error": "Error of the mean",
    "p10_error": "Error of the 10th",
    "p90_error": "Error of the 90th",
}
_ESTIMATES = {
    "sustainable_mw": ("The field's sustainable size", 2),
    "heat_potential_mw": ("At the design's pump pressure, the heat of the wells", 3),
}
_Z95 = 1.645
_UNLIKELY = 1 / 6
"""The chance beyond one standard deviation. A project pays if a loss is this unlikely, and loses if a gain is."""


def _within_error(value: float, error: float = 0.0) -> float:
    """A value to three digits at most, and to none beyond the first of its error."""
    if not np.isfinite(value):
        return value
    if 0 < error < np.inf:
        value = round(value, -int(np.floor(np.log10(error))))
    return rounded(value, 3)


def _figure(words: Words, key: str, row: Any, column: str) -> str:
    """One statistic, with the digits that sampling leaves it."""
    if column == "nominal":
        return words.headline(key, row[column])
    if column.endswith("_error"):
        return words.value(key, rounded(row[column], 1))
    error = max(row["p10_error"], row["p90_error"]) if column == "cvar10" else row[f"{column}_error"]
    return words.value(key, _within_error(row[column], error))


def _chance(share: float) -> str:
    return "below 1 %" if share < 0.01 else "above 99 %" if share > 0.99 else f"{share * 100:.0f} %"


def _proven(result: RiskResult) -> pd.DataFrame:
    """The statistics of the plant, which is built only if there is a field."""
    return (result.if_proven if len(result.if_proven) else result.statistics).set_index("metric")


def _where(result: RiskResult) -> str:
    return " on a proven field" * bool(len(result.if_proven))


def _verdict(result: RiskResult, words: Words) -> Verdict:
    """Judge by the chance of a loss on a proven field. To pay, the mean NPV of all outcomes must be positive too."""
    nominal = verdict_of(words, result._priced)
    if result.chance_of_loss is None:
        return nominal
    proven_chance = float((~(result._proven["npv"] >= 0)).mean())
    everything = result.statistics.set_index("metric").loc["npv"]
    uncertain_price = "finance.price" in result.problem.uncertainty.distributions
    price = "over your range of prices" if uncertain_price else at_price(words)
    text = f"{capitalized(price)}, the chance of a loss (an NPV below zero) is {_chance(result.chance_of_loss)}."
    if len(result.if_proven):
        text += f" That includes a failed exploration; on a proven field it is {_chance(proven_chance)}."
    if np.isfinite(everything["mean"]):
        text += f" The expected NPV, which is the mean of all outcomes, is {words.headline('npv', everything['mean'])}."
    if proven_chance >= 1 - _UNLIKELY:
        return Verdict("loses", TITLES["loses"], text)
    if result.chance_of_loss > 0.5 and not everything["mean"] >= 0:
        return Verdict("loses", "Likely to lose money", text)
    if proven_chance > _UNLIKELY or not everything["mean"] > 0:
        return Verdict("marginal", TITLES["marginal"], text)
    if nominal.kind in ("marginal", "loses"):  # by a doubt that is not sampled, such as the error of own costs
        return Verdict("marginal", TITLES["marginal"], f"{text} But the base case is not safe. {nominal.text}")
    return Verdict("pays", TITLES["pays"] + ", if exploration succeeds" * bool(len(result.if_proven)), text)


def _tiles(result: RiskResult, words: Words) -> list[Tile]:
    """Return the key figures of the base case, with their ranges where those were sampled, but the expected NPV."""
    table, tiles = _proven(result), []
    for one in design_tiles(words, result._priced):
        ends = table.loc[one.key, ["p10", "p90"]].astype(float) if one.key in table.index else None
        if ends is not None and one.number is not None and np.isfinite(ends).all() and ends["p10"] < ends["p90"]:
            low, high = (words.headline(one.key, end) for end in ends)
            low = low.partition(" ")[0] if low.partition(" ")[2] == high.partition(" ")[2] else low
            one = replace(one, detail=f"likely {low} to {high}")
        if one.key == "npv" and result.chance_of_loss is not None:
            mean = result.statistics.set_index("metric").loc["npv", "mean"]
            one = tile(words, "expected_npv", mean, f"base case {one.text}" * (one.number is not None))
        elif one.key == "irr":
            one = replace(one, label="IRR, base case")
        tiles.append(one)
    return tiles


def _losses(result: RiskResult, words: Words) -> Iterator[str]:
    """Where the chance of a loss comes from."""
    sources = result.sources.set_index("source")
    for cause, count in result._unpriced.items():
        counted_as = "the worst" if result.chance_of_loss is None else "a loss"
        yield (
            f"{count:,} of the {len(result.samples):,} samples have no result, and count as {counted_as}: {cause}. "
            "A figure that rests on them is shown as n/a."
        )
    if "exploration" in sources.index:
        failing = f"Exploration fails in {_chance(result.samples['dry'].mean())} of outcomes, and about "
        lost = words.money(rounded(result._proven["capex_if_dry"].fillna(np.inf).median(), 2))
        yield f"{failing}{lost} is then lost{' on the first well' * (words.problem.model == 'heat')}."
    if result.built_in_share is not None:
        low, high = np.exp([-_Z95 * COST_ERROR, _Z95 * COST_ERROR])
        without = ""
        if "chance_of_loss" in sources:
            chance = _chance(sources["chance_of_loss"].iloc[0])
            without = f" If they were exact, the chance of a loss{_where(result)} would be {chance}."
        yield (
            f"Our own cost estimates make up {result.built_in_share * 100:.0f} % of the capital cost. Nine times in "
            f"ten, real costs are {low:.1f} to {high:.1f} times those estimates.{without} "
            "Quotes from suppliers would narrow this."
        )


def _spread(words: Words, key: str, row: pd.Series, where: str) -> str:
    """The range of a metric, or that too many outcomes lack a value for it to have one."""
    low, middle, high, nominal = (_figure(words, key, row, column) or "n/a" for column in (*_PERCENTILES, "nominal"))
    label = words.label(key)
    if not np.isfinite(row["p50"]):
        return f"In half or more of outcomes{where}, {label} has no value. In the base case it is {nominal}."
    start = f"In 80 % of outcomes{where}, {label} lies between {low} and {high}."
    if not np.isfinite([row["p10"], row["p90"]]).all():
        start = f"In a tenth or more of outcomes{where}, {label} has no value, so its downside cannot be stated."
    return f"{start} The median is {middle}, against {nominal} in the base case."


def _sources_table(result: RiskResult, words: Words) -> Table | None:
    if len(result.sources) < 2:
        return None
    layers = result.sources.to_dict("records")
    key = layers[0]["metric"]
    rows = [("Chance of a loss", *(_chance(row["chance_of_loss"]) for row in layers))] if key == "npv" else []
    rows += [
        (f"{words.label(key)}, {name}", *(_figure(words, key, row, column) for row in layers))
        for column, name in {"mean": "mean", **{at: f"{name} percentile" for at, name in _PERCENTILES.items()}}.items()
    ]
    headers, note = ("", *(_SOURCES[row["source"]] for row in layers)), "Each column adds one source of risk."
    return Table("Where the risk comes from", headers, rows, note, numeric=(False, *[True] * len(layers)))


def _histogram(result: RiskResult, words: Words, key: str) -> Figure | None:
    values, title = words.axis(key, result._proven[key])
    finite = values[np.isfinite(values)]
    if not len(finite) or np.ptp(finite) <= 1e-9 * np.abs(finite).max():
        return None
    low, high = np.quantile(finite, [0.005, 0.995])
    counts, edges = np.histogram(finite, 50, (low, high) if high - low > 1e-9 * abs(high) else None)
    centres = (edges[1:] + edges[:-1]) / 2
    colours = np.where((centres < 0) & (key == "npv"), charts.ACCENT, charts.SERIES[1])
    row = _proven(result).loc[key]
    marks = {
        name: words.axis(key, [row[column]])[0][0] for column, name in _PERCENTILES.items() if np.isfinite(row[column])
    }
    rule = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": charts.INK, "width": 1, "dash": "dot"}}
    note = f"Dotted lines mark percentiles. {len(finite) - counts.sum():,} extreme samples lie outside the figure."
    if lacking := len(values) - len(finite):
        note += f" So do {lacking:,} samples without a finite value ({_chance(lacking / len(values))} of all)."
    return charts.figure(
        f"Distribution of {words.phrase(key)}{_where(result)}",
        [charts.bars("", centres, counts / len(values) * 100, marker={"color": colours})],
        title,
        "Share of samples [%]",
        note=note,
        key=f"Distribution of {words.in_key(key)}{_where(result)}",
        bargap=0.05,
        height=320,
        margin={"l": 55, "r": 15, "t": 25, "b": 45},
        shapes=[rule | {"x0": at, "x1": at} for at in marks.values()],
        annotations=[
            {"x": at, "y": 1, "yref": "paper", "yanchor": "bottom", "text": name, "showarrow": False}
            for name, at in marks.items()
        ],
    )


def _outcomes_table(result: RiskResult, words: Words) -> Table:
    table = _proven(result)
    rows = [
        (name, *(_figure(words, key, table.loc[key], column) for key in table.index))
        for column, name in _STATISTICS.items()
    ]
    note = (
        "Every column is ranked by itself, so a row is not one scenario. 10 % of outcomes lie below the 10th "
        "percentile, which resource engineers call P90. Each error is one standard error of sampling. Failed "
        f"samples: {int(result._proven['failed'].sum()):,}."
    )
    headers = ("", *map(words.label, table.index))
    return Table(f"Outcomes{_where(result)}", headers, rows, note, numeric=(False, *[True] * len(table)))


def _ranges(result: RiskResult, words: Words) -> Iterator[str]:
    table = _proven(result)
    for key in ("npv", "lcoe_per_mwh"):
        if key in table.index:
            yield _spread(words, key, table.loc[key], _where(result))


def _resource_estimates(result: RiskResult) -> Iterator[str]:
    table = _proven(result)
    for key, (name, digits) in _ESTIMATES.items():
        if key in table.index and table.loc[key, "p10"] < table.loc[key, "p90"] * (1 - 1e-9):
            low, middle, high = (show(rounded(table.loc[key, column], digits), "MW") for column in _PERCENTILES)
            yield (
                f"{name} is {low} at P90, {middle} at P50 and {high} at P10. P90 is the size that nine outcomes in "
                "ten exceed."
            )


def page(result: RiskResult, words: Words) -> Page:
    """The chance of a loss, and the spread of outcomes."""
    priced, losses, ranges = result._priced, list(_losses(result, words)), list(_ranges(result, words))
    if result.problem.uncertainty.distributions:
        losses.append(f"You gave ranges for these inputs: {words.uncertain_inputs()}.")
    estimates = list(_resource_estimates(result))
    lead = [*ranges[:1], *estimates, *losses, *ranges[1:]]
    if result.chance_of_loss_error is not None:
        points = f"{rounded(result.chance_of_loss_error * 100, 1):g}"
        lead.append(f"Sampling leaves the chance of a loss uncertain by {points} percentage points.")
    keys = sorted(_proven(result).index, key=lambda key: key != "npv")
    figures = [figure for key in keys if (figure := _histogram(result, words, key))]
    assumptions, sources = assumptions_of(words, priced), _sources_table(result, words)
    outcomes = _outcomes_table(result, words)
    percentiles = replace(outcomes, rows=outcomes.rows[:5], note=outcomes.note.partition(" Each")[0])
    return Page(
        "How sure the answer is",
        lead,
        [*figures, sources, outcomes, assumptions.table, disclosure_table(words, priced)],
        verdict=_verdict(result, words),
        recommendation=f"The design is {words.plant(result.design, result.metrics)}. It was simulated "
        f"{len(result.samples):,} times. The key figures are those of the base case, and a likely range holds 80 % of "
        f"the outcomes{_where(result)}.",
        tiles=_tiles(result, words),
        assumptions=assumptions,
        summary=Summary(
            site_paragraph(words, priced),
            [*figures[:2], output_figure(words, priced)],
            [*ranges[:1], *estimates, *losses, *redrilling_sentences(words, priced)],
            tables=[percentiles],
        ),
    )
