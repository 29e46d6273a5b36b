"""The key figures of one design."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geoptima.arrays import rounded
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.units import show
from geoptima.models.case import HOURS_PER_YEAR
from geoptima.report.design.network import has_boiler
from geoptima.report.page import Tile
from geoptima.report.words import Words, capitalized, counted
from geoptima.studies.common.designs import Priced

_GOOD = {metric.key: metric.good for metric in METRICS.values()}
_COOLED = {"air": "air-cooled", "wet": "wet cooling tower", "auto": "wet and air cooling"}


def tile(words: Words, key: str, value: float, detail: str = "", label: str = "") -> Tile:
    """Return the tile of one column's value, rounded for a headline."""
    known = bool(np.isfinite(value))
    text = words.headline(key, value) if known else "n/a"
    number = float(value) if known else None
    return Tile(key, label or words.label(key), text, detail, number, words.unit(key), _GOOD.get(key, 0))


def design_tiles(words: Words, priced: Priced) -> list[Tile]:
    """Return size, cycle, capital cost, LCOE, NPV, IRR, and the output of the first and the last year."""
    problem, metrics = priced.problem, priced.metrics
    is_heat = problem.model == "heat"
    size = tile(words, "capacity_mw", metrics["capacity_mw"], "of heat" if is_heat else "net electric", "Size")
    size = replace(size, text=words.size(priced.design))
    per_kw = words.headline("capex_per_kw", metrics["capex_per_kw"])
    method = "by Sanyal’s eq. 7" if problem.model == "sanyal" else f"in {problem['price_year']} money"
    if has_boiler(priced):
        size = replace(size, detail="of geothermal heat")
        alone = words.headline("lcoe_per_mwh", metrics["lcoe_boiler_only_per_mwh"])
        method = f"boiler alone: {alone}" if problem["plant.own_boiler"] else "of the geothermal heat"
    elif "lcoe_net_of_heat_per_mwh" in metrics:
        method = f"net of heat: {words.headline('lcoe_per_mwh', metrics['lcoe_net_of_heat_per_mwh'])}"
    return [
        size,
        _kind(words, priced),
        tile(words, "capex", metrics["capex"], per_kw),
        tile(words, "lcoe_per_mwh", metrics["lcoe_per_mwh"], method, "Cost of heat (LCOH)" if is_heat else "LCOE"),
        *_returns(words, priced),
        *(_network(words, priced) if has_boiler(priced) else _outputs(priced)),
    ]


def _network(words: Words, priced: Priced) -> Iterator[Tile]:
    metrics = priced.metrics
    cost = words.headline("lcoe_per_mwh", metrics["lcoe_geothermal_per_mwh"])
    yield tile(words, "geothermal_share", metrics["geothermal_share"], f"at {cost}")
    yield tile(words, "co2_avoided_t_per_year", metrics["co2_avoided_t_per_year"], "against a boiler alone")


def _kind(words: Words, priced: Priced) -> Tile:
    """Return the cycle, or in a model without one what else best tells the design."""
    design = priced.design
    if "cycle" in design:
        cooling = _COOLED.get(priced.hardware.get("plant.cooling", ""), "")
        return Tile("cycle", "Cycle", capitalized(words.value("cycle", design["cycle"])), cooling)
    if design.get("heat_pump_mw"):
        cop = priced.metrics["heat_pump_cop"]
        return tile(words, "heat_pump_mw", design["heat_pump_mw"], f"COP {cop:.1f}" if cop > 0 else "never runs")
    if "well_spacing_m" in design:
        spacing = words.value("well_spacing_m", design["well_spacing_m"])
        return tile(words, "flow_kg_s", design["flow_kg_s"], f"wells {spacing} apart")
    if "initial_wells" in priced.metrics:
        later = counted(round(priced.metrics["makeup_wells"]), "make-up well")
        return tile(words, "initial_wells", priced.metrics["initial_wells"], f"and {later}")
    return tile(words, "plant_life_years", design["plant_life_years"])


def _returns(words: Words, priced: Priced) -> Iterator[Tile]:
    metrics = priced.metrics
    if not priced.problem.priced:
        price = metrics["breakeven_price_per_mwh"]
        yield tile(words, "breakeven_price_per_mwh", price, "gives an NPV of 0", "Break-even price")
        yield Tile("npv", "NPV and IRR", "n/a", "they need a price")
        return
    yield tile(words, "npv", metrics["npv"], f"to owners, at {show(round(metrics['equity_rate'], 3), '%')}")
    whose = "on equity, nominal" if metrics["debt_share"] else "nominal, no loan"
    yield tile(words, "irr", metrics["irr"], whose if np.isfinite(metrics["irr"]) else "no rate gives NPV 0")


def _outputs(priced: Priced) -> Iterator[Tile]:
    life = int(priced.design["plant_life_years"])
    energy_mwh = priced.cashflow["energy_mwh"].to_numpy()[-life:]
    what = "Heat" if priced.problem.model == "heat" else "Output"
    for year, mwh in (("first", energy_mwh[0]), ("last", energy_mwh[-1])):
        mean = f"{show(rounded(mwh / HOURS_PER_YEAR, 3), 'MW')} over that year"
        if "heat_mwh" in priced.cashflow:
            heat_mwh = priced.cashflow["heat_mwh"].iloc[-life if year == "first" else -1]
            mean = f"and {show(rounded(heat_mwh, 3), 'MWh')} of heat"
        yield Tile(f"{year}_year_mwh", f"{what}, {year} year", show(rounded(mwh, 3), "MWh"), mean, float(mwh), "MWh", 1)
