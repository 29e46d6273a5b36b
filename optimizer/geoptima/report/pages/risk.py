"""The report of `risk`."""

import numpy as np

from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.page import Figure, Page, Table
from geoptima.report.pages.design import disclosure_table
from geoptima.report.words import Words
from geoptima.studies.risk import RiskResult

_PERCENTILES = {"p10": "10th", "p50": "50th", "p90": "90th"}


def _histogram(result: RiskResult, words: Words, key: str) -> Figure | None:
    values, title = words.axis(key, result.samples[key])
    finite = values[np.isfinite(values)]
    if not len(finite) or np.ptp(finite) <= 1e-9 * np.abs(finite).max():
        return None
    low, high = np.quantile(finite, [0.005, 0.995])
    counts, edges = np.histogram(finite, 50, (low, high) if high - low > 1e-9 * abs(high) else None)
    centres = (edges[1:] + edges[:-1]) / 2
    colours = np.where((centres < 0) & (key == "npv"), charts.ACCENT, charts.SERIES[1])
    row = result.statistics.set_index("metric").loc[key]
    marks = {
        name: words.axis(key, [row[column]])[0][0] for column, name in _PERCENTILES.items() if np.isfinite(row[column])
    }
    rule = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": charts.INK, "width": 1, "dash": "dot"}}
    return charts.figure(
        f"Distribution of {words.label(key)}",
        [charts.bars("", centres, counts / len(values) * 100, marker={"color": colours})],
        title,
        "Share of samples [%]",
        note=(
            f"Lines mark percentiles. {len(values) - counts.sum():,} extreme or failed samples lie outside the picture."
        ),
        bargap=0.05,
        height=320,
        margin={"l": 55, "r": 15, "t": 25, "b": 45},
        shapes=[rule | {"x0": at, "x1": at} for at in marks.values()],
        annotations=[
            {"x": at, "y": 1, "yref": "paper", "yanchor": "bottom", "text": name, "showarrow": False}
            for name, at in marks.items()
        ],
    )


def page(result: RiskResult, words: Words) -> Page:
    """The spread of outcomes, and the chance of a loss."""
    table = result.statistics.set_index("metric")
    lead = []
    if result.chance_of_loss is not None and result.chance_of_loss_error is not None:
        lead.append(
            f"The chance of a loss (NPV below zero) is {show(result.chance_of_loss, '%')} ± "
            f"{result.chance_of_loss_error * 100:.2g} %."
        )
    for key in [key for key in ("npv", "lcoe_per_mwh") if key in table.index]:
        low, middle, high, nominal = (
            words.value(key, table.loc[key, column]) or "n/a" for column in (*_PERCENTILES, "nominal")
        )
        lead.append(
            f"In 80 % of outcomes {words.label(key)} lies between {low} and {high}. The median is {middle}, "
            f"against {nominal} at the nominal inputs."
        )
    if "sustainable_mw" in table.index:
        low, middle, high = (show(float(f"{table.loc['sustainable_mw', column]:.2g}"), "MW") for column in _PERCENTILES)
        lead.append(
            f"The resource estimate is {low} at P90, {middle} at P50 and {high} at P10, where P90 is the size that "
            "nine outcomes in ten exceed."
        )
    lead.append(
        f"The design, held as built in {len(result.samples):,} samples: build "
        f"{words.plant(result.design, result.metrics)}."
    )
    names = {
        "nominal": "Nominal",
        "mean": "Mean",
        **{column: f"{name} percentile" for column, name in _PERCENTILES.items()},
        "cvar10": "Mean of worst 10 %",
    }
    names |= {"mean_error": "Error of the mean", "p10_error": "Error of the 10th", "p90_error": "Error of the 90th"}
    rows = [
        (name, *(words.value(key, value) for key, value in table[column].items())) for column, name in names.items()
    ]
    note = (
        "10 % of outcomes lie below the 10th percentile, which resource engineers call P90. Errors are one standard "
        f"error of sampling. Failed samples: {sum(result.failed.values()):,}."
    )
    outcomes = Table(
        "Outcomes", ("", *map(words.label, table.index)), rows, note, numeric=(False, *[True] * len(table))
    )
    figures = [_histogram(result, words, key) for key in sorted(table.index, key=lambda key: key != "npv")]
    return Page("How sure", lead, [*figures, outcomes, disclosure_table(words, result._priced)])
