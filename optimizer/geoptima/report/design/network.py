"""A design's heat network in sentences, key figures, a table and the load duration curve."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import rounded
from geoptima.inputs.heat_checks import PER_MWH_SUPPORT
from geoptima.inputs.units import show
from geoptima.physics.heat_load import BIN_HOURS
from geoptima.report import charts
from geoptima.report.page import Figure, Table
from geoptima.report.words import Words
from geoptima.studies.common.designs import Priced

_KEYS = (
    *("annual_heat_mwh", "geothermal_share", "heat_pump_cop", "lcoe_geothermal_per_mwh", "lcoe_boiler_only_per_mwh"),
    *("lcoe_saving_per_mwh", "co2_avoided_t_per_year", "lcoe_net_of_heat_per_mwh"),
)
_SUPPORT = ("finance.grant", "finance.investment_credit", *PER_MWH_SUPPORT)
_COLOURS = (charts.SERIES[0], charts.SERIES[1], "#c9ced4")


def has_boiler(priced: Priced) -> bool:
    """Return whether a design is that of a heat network with a boiler, and so can be set against a boiler alone."""
    return "lcoe_boiler_only_per_mwh" in priced.metrics


def boiler_is_cheaper(priced: Priced) -> bool:
    """Return whether the network would get its heat for less without any wells."""
    return has_boiler(priced) and bool(priced.traits["boiler_is_cheaper"])


def against_boiler(words: Words, priced: Priced) -> str:
    """Say what the network's heat costs with this design, and with a boiler alone."""
    alone, saving = priced.metrics["lcoe_boiler_only_per_mwh"], priced.metrics["lcoe_saving_per_mwh"]
    with_wells, without = (words.headline("lcoe_per_mwh", cost) for cost in (alone - saving, alone))
    before = " before any support" * any(priced.problem[path] for path in _SUPPORT)
    return f"All the network's heat costs {with_wells}{before}, against {without} with a boiler alone."


def demand_sentence(priced: Priced) -> str:
    """Describe the network, or return an empty text if there is none."""
    if priced.heat_by_source is None:
        return ""
    problem, peak_mw = priced.problem, priced.heat_by_source[0][0]
    supply, back = (show(problem[f"network.{end}_temperature"], "degC") for end in ("supply", "return"))
    return (
        f"The heat network takes {show(rounded(problem['network.demand'] / 1000, 3), '')} GWh a year, with a peak of "
        f"{show(rounded(peak_mw, 3), 'MW')}. Its water goes out at {supply} and comes back at {back}."
    )


def network_sentences(words: Words, priced: Priced) -> Iterator[str]:
    """Yield how much of the network's heat is geothermal, and what that heat costs or earns."""
    if priced.heat_by_source is None:
        return
    shown = {key: words.headline(key, priced.metrics[key]) for key in _KEYS if key in priced.metrics}
    share = f"{priced.metrics['geothermal_share'] * 100:.0f} %"
    if not has_boiler(priced):
        yield (
            f"The plant also sells {shown['annual_heat_mwh']} of heat, which is {share} of the network's demand. Net "
            f"of those sales, its electricity costs {shown['lcoe_net_of_heat_per_mwh']}."
        )
        return
    heat_pump = f" The heat pump's COP is {priced.metrics['heat_pump_cop']:.1f}." if shown["heat_pump_cop"] else ""
    change = "avoids" if priced.metrics["co2_avoided_t_per_year"] >= 0 else "adds"
    tonnes = show(rounded(abs(priced.metrics["co2_avoided_t_per_year"]), 2), "")
    yield (
        f"Geothermal heat meets {share} of the demand, at {shown['lcoe_geothermal_per_mwh']}, and a boiler meets the "
        f"rest.{heat_pump} Against a boiler alone, the design {change} {tonnes} tonnes of CO2 a year."
    )


def network_table(words: Words, priced: Priced) -> Table | None:
    """Return the network's metrics, if there is a network."""
    known = {key: priced.metrics[key] for key in _KEYS if np.isfinite(priced.metrics.get(key, np.nan))}
    return words.pairs("Heat network", known) if known else None


def load_duration_figure(priced: Priced) -> Figure | None:
    """Return the network's load from its peak down, filled by the source that meets it."""
    if priced.heat_by_source is None:
        return None
    load_mw, sources = priced.heat_by_source
    edges = np.append(0, np.cumsum(BIN_HOURS))
    hours = np.repeat(edges, 2)[1:-1]
    data = [
        charts.line(name, hours, np.repeat(mw, 2), stackgroup="load", fillcolor=colour, line={"width": 0})
        for (name, mw), colour in zip(sources.items(), _COLOURS, strict=True)
        if mw.max() > 1e-9
    ]
    data.append(
        charts.line("Peak hour", [0], load_mw[:1], mode="markers", marker={"color": charts.INK}, cliponaxis=False)
    )
    outages = "The wells are shown in service." if has_boiler(priced) else "The plant's outages are spread over them."
    note = f"The hours of the first year are sorted by their load. {outages}"
    return charts.figure(
        "The network's load, by source", data, "Hours of the year", "Heat [MW]", note=note, showlegend=True
    )
