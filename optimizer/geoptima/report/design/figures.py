"""One design in figures."""

from collections.abc import Iterator

from geoptima.report import charts
from geoptima.report.design.network import load_duration_figure
from geoptima.report.design.tables import CAPEX_PARTS
from geoptima.report.diagrams import plant_figures
from geoptima.report.page import Figure
from geoptima.report.words import Words
from geoptima.studies.common.designs import Priced

YEAR = "Year of the project"
_PAYMENTS = {
    "Equity": "equity",
    "Running costs": "opex",
    "New wells, overhauls, closing": "lumps",
    "Electricity": "electricity_cost",
    "Interest": "interest",
    "Repayment": "principal",
    "Tax": "tax",
    "Reserve": "reserve_transfer",
}


def design_figures(words: Words, priced: Priced) -> Iterator[Figure]:
    """The cost breakdowns, the reservoir, the output, the cash flow and the plant's diagrams."""
    drawn = [
        load_duration_figure(priced),
        capital_figure(words, priced),
        _breakdown(words, priced, "What the energy costs", charts.LCOE_PARTS, "lcoe_per_mwh"),
        _reservoir_figure(priced),
        output_figure(words, priced),
        _cash_flow_figure(words, priced),
    ]
    yield from filter(None, drawn)
    yield from plant_figures(words.problem, priced.batch)


def summary_figures(words: Words, priced: Priced) -> list[Figure]:
    """Return the figures that say most about a design in little space."""
    money = _payback_figure(words, priced) if words.problem.priced else None
    return list(
        filter(None, [load_duration_figure(priced), money, capital_figure(words, priced), output_figure(words, priced)])
    )


def capital_figure(words: Words, priced: Priced) -> Figure | None:
    """The capital cost by category, if the model has categories."""
    return _breakdown(words, priced, "Where the capital goes", CAPEX_PARTS, "capex")


def _breakdown(words: Words, priced: Priced, title: str, keys: tuple[str, ...], total: str) -> Figure | None:
    parts = [key for key in reversed(keys) if priced.metrics.get(key)]
    if not parts:
        return None
    values, axis = words.axis(total, [priced.metrics[key] for key in parts])
    data = [charts.bars("", values, [words.label(key) for key in parts], orientation="h")]
    return charts.figure(title, data, axis, "", height=260)


def _reservoir_figure(priced: Priced) -> Figure | None:
    """Temperature and the share of heat used, year by year."""
    flows = priced.cashflow
    if "heat_used" not in flows:
        return None
    flows = flows[flows["production_temperature_c"] > 0]
    data = [
        charts.line("Temperature", flows["year"], flows["production_temperature_c"]),
        charts.line("Heat used", flows["year"], flows["heat_used"] * 100, 1, yaxis="y2"),
    ]
    second = charts.second_axis("Heat used [% of that within reach]") | {"rangemode": "tozero"}
    note = "The reservoir is taken to cool at the plant's full flow, even if the wells later give less."
    return charts.figure("The reservoir over time", data, YEAR, "Temperature [°C]", note=note, yaxis2=second)


def output_figure(words: Words, priced: Priced) -> Figure:
    """The yearly output, over the wells that are drilled for it or the temperature that it follows."""
    flows, is_heat = priced.cashflow, priced.problem.model == "heat"
    name = "Heat delivered" if is_heat else "Net output"
    energy_mwh = flows["energy_mwh"]
    if "boiler_heat_mwh" in flows:
        name, energy_mwh = "Geothermal heat", flows["direct_heat_mwh"] + flows["heat_pump_heat_mwh"]
    energy, axis = words.axis("", energy_mwh, unit="MWh/year", label=name)
    data = [charts.line(name, flows["year"], energy, line={"color": charts.SERIES[0], "shape": "hvh"}, yaxis="y2")]
    second = ""
    behind: dict[str, object] = {"side": "right", "showgrid": False}
    if "makeup_wells" in flows:
        drilled = flows["makeup_wells"] + flows.get("redrilled_wells", 0)
        if drilled.any():
            second = "New wells in the year"
            data.append(charts.bars("Make-up wells and redrilling", flows["year"], drilled, 1))
            behind |= {"range": [0, 2.5 * drilled.max()], "tickformat": "d", "dtick": max(int(drilled.max() / 2), 1)}
    elif "production_temperature_c" in flows:
        second = "Production temperature [°C]"
        temperature = flows["production_temperature_c"].where(flows["energy_mwh"] > 0)
        data.append(charts.line("Production temperature", flows["year"], temperature, 1))
        behind["rangemode"] = "tozero"
    front = charts.second_axis(axis) | {"side": "left", "rangemode": "tozero"}
    title = name if is_heat else "Generation and drilling"
    return charts.figure(title, data, YEAR, second, yaxis=behind | {"visible": bool(second)}, yaxis2=front)


def _cash_flow_figure(words: Words, priced: Priced) -> Figure:
    flows = priced.cashflow
    lumps = flows.filter(["makeup_cost", "overhaul_cost", "decommissioning_cost"]).sum(axis=1)
    flows = flows.assign(lumps=lumps, opex=flows["opex"] - lumps)
    series = {"Income": flows["income"]} | {name: -flows[key] for name, key in _PAYMENTS.items() if key in flows}
    series["Tax credits"] = flows["tax_credits"]
    series = {name: values for name, values in series.items() if values.abs().max() > 0}
    data = [charts.bars(name, flows["year"], values / 1e6, at) for at, (name, values) in enumerate(series.items())]
    if words.problem.priced:
        data.append(_running_npv(priced))
    return charts.figure("The owners' cash flow", data, YEAR, f"Nominal money [M{words.currency}]", barmode="relative")


def _running_npv(priced: Priced) -> charts.Trace:
    flows = priced.cashflow
    total = flows["discounted_net_revenue"].cumsum() / 1e6
    return charts.line("Discounted running total", flows["year"], total, line={"color": charts.INK})


def _payback_figure(words: Words, priced: Priced) -> Figure:
    flows = priced.cashflow
    data = [charts.bars("Cash in the year", flows["year"], flows["net_revenue"] / 1e6, 1), _running_npv(priced)]
    note = "Dips are new wells, overhauls and closing."
    return charts.figure("The owners' net cash", data, YEAR, f"M{words.currency}", note=note)
