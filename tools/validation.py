"""Generate the tables of docs/validation.md: `python -m tools.validation`."""

import re
from collections.abc import Iterable
from itertools import groupby
from math import isnan

import pandas as pd

from geoptima.studies.common.infeasible import cycle_name
from tools import bridge, egs, heat, operation, outputs, papers, technology, tespy_cases, today
from tools.common import ROOT, Row, markdown, median_miss, write


def _named(text: str) -> str:
    return re.sub(r"\b[a-z]+_[a-z]+\b|\borc\b", lambda word: cycle_name(word[0]), text)


def _table(what: str, rows: Iterable[Row], digits: int = 0, source: str = "Source") -> str:
    def cells(row: Row) -> tuple[str, ...]:
        difference = round(row.difference * 100, 1) + 0.0
        return (_named(row.what), f"{row.source:,.{digits}f}", f"{row.ours:,.{digits}f}", f"{difference:+.1f} %")

    return markdown((what, source, "Ours", "Difference"), map(cells, rows))


def _table_1() -> str:
    digits = (0, 0, 1, 2, 1, 0, 0)
    pairs = zip(papers.SANYAL_TABLE_1.to_numpy(), papers.sanyal_table_1().to_numpy(), strict=True)
    rows = [
        [
            f"{printed[0]:g}",
            *(f"{a:.{n}f} / {b:.{n}f}" for a, b, n in list(zip(printed, ours, digits, strict=True))[1:]),
        ]
        for printed, ours in pairs
    ]
    return markdown(list(papers.SANYAL_TABLE_1), rows)


def _crossovers() -> str:
    rows = []
    for flow, flash_crossover in ((300, 220), (600, 200), (1000, 180)):
        winners = papers.estevez_winners(flow, ["single_flash", "double_flash", "orc"])
        spans = [
            (cycle, [degrees for degrees, _ in run])
            for cycle, run in groupby(winners.items(), key=lambda pair: pair[1])
        ]
        ours = ", ".join(f"{cycle_name(cycle)} {run[0]:g}–{run[-1]:g} °C" for cycle, run in spans)
        rows.append((f"{flow} kg/s", f"ORC to 180 °C, double flash from {flash_crossover} °C", ours))
    return markdown(("Flow", "Source", "Ours"), rows)


def _span(rows: Iterable[Row]) -> str:
    misses = [row.difference * 100 for row in rows]
    return f"{min(misses):+.0f} to {max(misses):+.0f} %"


def _imported() -> str:
    """From the table that `tools.geophires` wrote, since their files are not ours to keep."""
    table = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8").split("<!-- geophires -->")[1]
    rows = [re.findall(r"\(\**([+-]\d+) %\**\)", line) for line in table.split("<!-- end -->")[0].splitlines()]
    output, _, capital = zip(*([int(share) for share in row] for row in rows if row), strict=True)
    return f"Output {min(output):+} to {max(output):+}%; capital {min(capital):+} to {max(capital):+}%"


def _built(overnight: list[Row], with_interest: list[Row]) -> str:
    rows = [
        (_named(row.what), f"{row.source:,.0f}", *(f"{one.ours:,.0f} ({one.difference:+.0%})" for one in (row, other)))
        for row, other in zip(overnight, with_interest, strict=True)
    ]
    medians = today.built_summary(overnight), today.built_summary(with_interest)
    rows += [
        (label, "", *(format(median[key], form) for median in medians))
        for key, label, form in (
            ("all", "**Median miss**", ".0%"),
            ("flash", "Median difference of the flash plants", "+.0%"),
            ("binary", "Median difference of the binary plants", "+.0%"),
        )
    ]
    return markdown(
        ("USD/kW, in the reported year's money", "Reported", "Ours, overnight", "Ours, with interest"), rows
    )


def _bridge(steps: dict[str, dict[str, float]]) -> str:
    def cell(what: str, usd_mwh: float) -> str:
        return f"**{usd_mwh:.1f}**" if what.endswith("LCOE") else f"{usd_mwh:+.1f}"

    rows = [(what, *(cell(what, own[what]) for own in steps.values())) for what in steps["binary"]]
    return markdown(("2022 USD/MWh", *map(str.capitalize, steps)), rows)


def _us_plants(spreads: dict[tuple[str, str], operation.Spread]) -> str:
    def cell(spread: operation.Spread, form: str) -> str:
        _, lower, median, upper, ours = (format(value, form) for value in spread)
        mark = "**" * (not spread.is_usual)
        return f"{median} ({lower} to {upper}; {spread.plants}) / {mark}{ours}{mark}"

    forms = dict(zip(operation.MEASURES, (".0%", ".2f", "z.1f"), strict=True))
    rows = [(group, *(cell(spreads[group, key], form) for key, form in forms.items())) for group in operation.GROUPS]
    return markdown(("", "Own use of gross output", "Summer over winter", "Trend of output, % a year"), rows)


def _geysers(ours: dict[str, float]) -> str:
    rows = [
        ("Yearly fall over the steepest seven years", f"{operation.GEYSERS_FALL:.1%}", f"{ours['fall']:.1%}"),
        ("Year of operation in which those seven years begin", "", f"{ours['from year']:.0f}"),
        *(
            (f"Output in year {year}, over the sustainable output", "", f"{ours[f'year {year}']:.2f}")
            for year in operation.LATER_YEARS
        ),
    ]
    return markdown(("", "The Geysers", "Ours"), rows)


def _best_sizes() -> str:
    rows = [
        (field, *("Every size loses money" if isnan(size) else f"{size:.1f}" for size in operation.best_sizes(field)))
        for field in operation.FIELDS
    ]
    goals = "Least LCOE", f"Greatest NPV at {operation.PRICE_USD_MWH} USD/MWh"
    return markdown(("Best size over the sustainable one", *goals), rows)


def _today(family_share: float) -> dict[str, str]:
    atb, getem, real, net = today.atb({}), today.getem_plants(), outputs.real_plants(), outputs.net_output()
    (built, with_interest), spreads, geysers = today.built_plants(), operation.us_plants(), operation.geysers()
    steps = {kind: bridge.steps(kind) for kind in ("binary", "flash")}
    lcoe = [Row(kind, bridge.ATB_LCOE[kind], own["Our LCOE"]) for kind, own in steps.items()]
    medians, best, peers = today.built_summary(built), outputs.best_orc(), tespy_cases.rows()
    summary = [
        (
            "[Cost of ten built plants](#built-plants)",
            f"Median miss {medians['all']:.0%}; all {_span(built)}; flash {medians['flash']:+.0%} and binary "
            f"{medians['binary']:+.0%} at the median",
        ),
        ("[Gross output of four built plants](#output)", f"Median miss {median_miss(real):.0%}; all {_span(real)}"),
        (
            "[The family that was built](#the-technology-map)",
            f"Our best cycle is of that family at about {family_share:.0%} of fields",
        ),
        (
            "[How US plants have run](#how-plants-have-run)",
            f"{sum(spread.is_usual for spread in spreads.values())} of {len(spreads)} figures lie within the real "
            "quartiles",
        ),
        (
            "[The Geysers](#the-finite-field)",
            f"Output falls by {geysers['fall']:.1%} a year, against {operation.GEYSERS_FALL:.1%}",
        ),
        ("[NREL's 2024 baseline](#nrels-baseline), LCOE", _span(lcoe)),
        ("[NREL's 2024 baseline](#nrels-baseline), capital and O&M", _span(atb)),
        ("[GETEM's plant costs](#getem), which are not independent of ours", _span(getem)),
        ("[GEOPHIRES's best ORC](#output)", f"{best.min(axis=None):+.0%} to {best.max(axis=None):+.0%}"),
        ("[Eleven GEOPHIRES studies, imported](#geophiress-examples)", _imported()),
        ("[The same flowsheets in TESPy](#output)", f"Within {max(abs(row.difference) for row in peers):.1%}"),
        ("[GEOPHIRES's fractures](#egs)", f"Within {max(abs(row.ours - row.source) for row in egs.drawdown()):.3f} K"),
    ]
    best_rows = [(f"{air} °C", *(f"{share:+.0%}" for share in row)) for air, row in best.iterrows()]
    tables = {
        "summary": markdown(("Checked against", "How far off we are"), summary),
        "atb": _table("2022 USD", atb, source="ATB"),
        "getem plants": _table("Plant, 2022 USD per kW", getem, source="GETEM"),
        "getem wells": _table("One well, MUSD", today.getem_wells(), 2, "GETEM"),
        "atb bridge": _bridge(steps),
        "built": _built(built, with_interest),
        "real output": _table("MW, at the generator unless marked", real + net, 2, "Reported"),
        "us plants": _us_plants(spreads),
        "geysers": _geysers(geysers),
        "best sizes": _best_sizes(),
        "best orc": markdown(("Air", *(f"{celsius} °C" for celsius in best)), best_rows),
    }
    return {name: re.sub(r"(\d)%", r"\1 %", table) for name, table in tables.items()}


def _engineered() -> dict[str, str]:
    cases = egs.cape_station({"design.well_depth": 2700}), egs.cape_station()
    reported = {
        "m": ("Depth, m", "about 2,740", ",.0f"),
        "°C": ("Produced at, °C", "196–208", ".0f"),
        "kg/s": ("Flow per well, kg/s", "95–107", ".0f"),
        "MW per producer": ("Net MW per producer", "7.6–11.5", ".1f"),
        "own use": ("Own use, as a share", "0.25–0.30", ".2f"),
        "drilling": ("Drilling one well, MUSD", "4.8–9.4", ".1f"),
        "stimulation": ("Stimulating it, MUSD", "about 4.65", ".1f"),
        "USD/kW": ("USD/kW", "about 7,000", ",.0f"),
    }
    rows = [
        (label, text, *(format(case[key], form) for case in cases)) for key, (label, text, form) in reported.items()
    ]
    return {
        "cape": markdown(("", "Cape Station", "Ours at that depth", "Our best depth"), rows),
        "egs atb": _table("2022 USD", egs.atb(), source="ATB"),
    }


def _map(costs: pd.DataFrame) -> dict[str, str]:
    bands = technology.agreement(costs)
    margin, rows = technology.orc_margin(costs) * 100, []
    for (low, high), share in technology.BINARY_BUILT.items():
        own = margin.loc[low:high].dropna()
        winners = technology.winners(costs.loc[low:high])
        rows.append((f"{low}–{high}", f"{share} %", winners, f"{own.min():+.0f} to {own.max():+.0f} %"))
    labels = [*(row[0] for row in rows), "All"]
    shares = [*bands.itertuples(index=False), (bands["fields"].sum(), *technology.overall(bands))]
    family = [
        (label, fields, f"{100 * ours:.0f} %", f"{100 * most:.0f} %")
        for label, (fields, ours, most) in zip(labels, shares, strict=True)
    ]
    others = [
        (f"`{path}: {value}`", technology.winners(technology.costs({path: value}, "150:320:18")))
        for path, value in technology.CHANGES
    ]
    return {
        "map": markdown(
            ("°C", "Binary's share of what is built", "Our winners, °C", "ORC against the best flash"), rows
        ),
        "family": markdown(
            ("°C", "Fields", "Share built in our winner's family", "Share of the commonest family"), family
        ),
        "map changes": markdown(("With", "Winners from 150 to 320 °C, in steps of 10 K"), others),
    }


def pages() -> dict[str, dict[str, str]]:
    """The generated tables of each page."""
    cycles = [row._replace(what=f"{row.what} (within {tolerance:.0%})") for row, tolerance in papers.cycle_output()]
    tables = {
        "sanyal table": _table_1(),
        "sanyal lcoe": _table("USD/MWh", papers.sanyal_lcoe(), 4),
        "sanyal text": _table("¢/kWh", papers.sanyal_statements(), 2),
        "stefansson": _table("USD/kW at 40 MW", papers.stefansson(), 1),
        "cycles": _table("Net kJ per kg of brine", cycles, 1),
        "estevez table": _table("Single flash, 240 °C, 300 kg/s", papers.estevez_table_5(), 1),
        "estevez ends": _table("USD/kW, no well pumps", papers.estevez_end_points()),
        "estevez pumped": _table("USD/kW, with well pumps", papers.estevez_end_points(well_pumps=True)),
        "crossovers": _crossovers(),
        "heat": _table("Figure", heat.summary(), 2),
        "tno": _table("EUR and EUR/MWh", papers.tno(), 2),
    }
    costs = technology.costs()
    tables |= _today(technology.overall(technology.agreement(costs))["ours"]) | _engineered() | _map(costs)
    return {"validation.md": tables}


if __name__ == "__main__":
    for page, tables in pages().items():
        write(page, tables)
