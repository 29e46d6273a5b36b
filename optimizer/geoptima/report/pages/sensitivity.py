"""The report of `sensitivity`."""

from collections.abc import Iterator

import numpy as np

from geoptima.errors import listed
from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.sentences import money_sentence
from geoptima.report.design.tables import disclosure_table
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import verdict_of
from geoptima.report.page import Figure, Page, Table
from geoptima.report.words import Words
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.common.input_spans import is_temperature, yardstick
from geoptima.studies.common.missing import why_undefined
from geoptima.studies.sensitivity import SensitivityResult
from geoptima.studies.sensitivity.switching_values import FACTOR


def _tornado(result: SensitivityResult, words: Words, height: int) -> Figure:
    key, table = result._metric.key, result.sensitivity.iloc[::-1]
    (base,), title = words.axis(key, [result.metrics[key]])
    labels = [words.label(path) for path in table["input"]]
    data = [
        charts.bars(name, words.axis(key, table[column])[0] - base, labels, at, orientation="h", base=base)
        | {"hovertext": [words.value(path, value) for path, value in zip(table["input"], table[end], strict=True)]}
        for at, (name, end, column) in enumerate((("Input low", "low", "at_low"), ("Input high", "high", "at_high")))
    ]
    note = "The plant is held as built, so a better resource gains less than a poorer one loses."
    if lacking := table.loc[np.isinf(table["swing"]), "input"].map(words.phrase).tolist():
        note += f" A bar of {listed(lacking)} is missing, since {words.phrase(key)} has no value there."
    return charts.figure(
        "Tornado: one input at a time", data, title, "", barmode="overlay", height=height, note=note, key="Tornado"
    )


def _figures(result: SensitivityResult, words: Words) -> Iterator[Figure]:
    key, table = result._metric.key, result.sensitivity.iloc[::-1]
    (base,), title = words.axis(key, [result.metrics[key]])
    height = 130 + 30 * len(table)
    if np.isfinite(base):
        yield _tornado(result, words, height)
    lines = dict(list(result.spider.groupby("input")))
    data = [
        charts.line(words.label(path), lines[path]["change"] * 100, words.axis(key, lines[path][key])[0], at)
        for at, path in enumerate(result.sensitivity["input"])
    ]
    note = "A steeper line means that the input matters more." + "".join(
        f" For the {words.phrase(path)}, 10 % stands for {yardstick(result.problem, path) / 10:g} K."
        for path in table["input"]
        if is_temperature(result.problem, path)
    )
    yield charts.figure("Spider", data, "Change in the input [%]", title, height=520, note=note)
    if "sobol_total" in table:
        data = [
            charts.bars(
                name,
                table[column] * 100,
                [words.label(path) for path in table["input"]],
                at,
                orientation="h",
                error_x={"array": table[f"{column}_error"] * 100, "thickness": 1},
            )
            for at, (name, column) in enumerate((("Alone", "sobol_first"), ("With interactions", "sobol_total")))
        ]
        yield charts.figure(
            "Sobol indices",
            data,
            "Share of the variance [%]",
            "",
            height=height,
            note="Each bar is the share of the spread that one input causes. Whiskers are 95 % confidence intervals.",
        )


def _leading_input(result: SensitivityResult, words: Words) -> str:
    """The input that moves the metric most. A metric that the design itself lacks gives no such ranking."""
    metric, table = result._metric, result.sensitivity
    if not np.isfinite(result.metrics[metric.key]):
        return (
            f"{words.label(metric.key)} has no value at the nominal inputs ({why_undefined(metric)}), so the order of "
            "the inputs says little; choose another --metric."
        )
    top = table.iloc[0]
    low, high = (words.value(top["input"], top[end]) for end in ("low", "high"))
    at_low, at_high = (
        words.headline(metric.key, top[end]) if np.isfinite(top[end]) else "no value" for end in ("at_low", "at_high")
    )
    following = (
        f" Next come {listed([f'the {words.phrase(path)}' for path in table['input'][1:3]])}." if len(table) > 2 else ""
    )
    return (
        f"{words.label(metric.key)} depends most on the {words.phrase(top['input'])}. As that goes from {low} to "
        f"{high}, {words.phrase(metric.key)} goes from {at_low} to {at_high}.{following}"
    )


def page(result: SensitivityResult, words: Words) -> Page:
    """What matters most, and how far it must move to change the decision."""
    key, table, switching = result._metric.key, result.sensitivity, result.switching
    priced = result._priced
    rows = [
        (
            words.label(row.input),
            *(words.value(row.input, value) for value in (row.low, row.high)),
            *(words.value(key, value) or "n/a" for value in (row.at_low, row.at_high)),
            f"{row.sobol_total:.2f} ± {row.sobol_total_error:.2f}" if "sobol_total" in table else "",
        )
        for row in table.itertuples()
    ]
    ranking = Table(
        f"What moves {words.phrase(key)}",
        ("Input", "Low", "High", "Result if low", "Result if high", "Share of variance"),
        rows,
        brief_rows=6,
        numeric=(False, *[True] * 5),
    )
    rows = [
        (
            words.label(row.input),
            words.value(row.input, row.base),
            words.value(row.input, row.value),
            show(row.value - row.base, "K") if is_temperature(result.problem, row.input) else show(row.change, "%"),
            " ".join(map(cycle_name, row.event.split())),
        )
        for row in switching.itertuples()
    ]
    note = (
        f"Each input was tried from 1/{FACTOR:g} to {FACTOR:g} times its value, and a temperature through its whole "
        "valid range. Within that, an input that is not listed changes neither the sign of NPV nor the best cycle."
    )
    switches = Table(
        "Switching values: where the answer changes",
        ("Input", "Now", "Switches at", "Change", "What happens"),
        rows,
        note,
        numeric=(False, True, True, True, False),
    )
    assumptions = assumptions_of(words, priced)
    tables = [ranking, switches if rows else None, assumptions.table, disclosure_table(words, priced)]
    return Page(
        "What matters",
        [_leading_input(result, words), money_sentence(words, priced)],
        [*_figures(result, words), *tables],
        verdict=verdict_of(words, priced),
        recommendation=f"The design is {words.plant(result.design, result.metrics)}.",
        tiles=design_tiles(words, priced),
        assumptions=assumptions,
    )
