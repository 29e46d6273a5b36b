"""Generate the tables of docs/validation.md: `python -m tools.validation`."""

from collections.abc import Iterable
from itertools import groupby

from tools import papers, today
from tools.common import Row, markdown, write


def _table(what: str, rows: Iterable[Row], digits: int = 0, source: str = "Source") -> str:
    def cells(row: Row) -> tuple[str, ...]:
        difference = round(row.difference * 100, 1) + 0.0
        return (
            row.what.replace("_flash", " flash").replace("orc", "ORC"),
            f"{row.source:,.{digits}f}",
            f"{row.ours:,.{digits}f}",
            f"{difference:+.1f} %",
        )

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
        ours = ", ".join(
            f"{cycle.replace('_', ' ').replace('orc', 'ORC')} {run[0]:g}–{run[-1]:g} °C" for cycle, run in spans
        )
        rows.append((f"{flow} kg/s", f"ORC to 180 °C, double flash from {flash_crossover} °C", ours))
    return markdown(("Flow", "Source", "Ours"), rows)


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
        "estevez pumped": _table("USD/kW, default well pumps", papers.estevez_end_points(well_pumps=True)),
        "crossovers": _crossovers(),
        "tno": _table("EUR and EUR/MWh", papers.tno(), 2),
        "atb published": _table("`published`", today.atb({"format": 1, "costs.basis": "published"}), source="ATB"),
        "atb current": _table("`current` (a fit)", today.atb("current"), source="ATB"),
        "getem plants": _table("Plant, 2022 USD per net kW", today.getem_plants(), source="GETEM"),
        "getem wells": _table("One well, MUSD", today.getem_wells(), 2, "GETEM"),
        "built": _table("USD/kW of its year", today.built_plants(), source="Reported"),
    }
    return {"validation.md": tables}


if __name__ == "__main__":
    for page, tables in pages().items():
        write(page, tables)
