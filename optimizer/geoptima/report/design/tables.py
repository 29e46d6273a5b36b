"""One design in tables."""

from collections.abc import Iterator

import numpy as np

from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.design.network import network_table
from geoptima.report.design.sentences import is_geared
from geoptima.report.page import Table
from geoptima.report.words import Words
from geoptima.studies.common.designs import Priced, disclosures

AGEA = "the Australian Geothermal Energy Association (AGEA)"
_MONEY = (
    *("lcoe_per_mwh", "lcoe_nominal_per_mwh", "lcoe_after_tax_per_mwh", "npv", "irr", "project_npv", "project_irr"),
    *("capex", "capex_with_interest", "capex_per_kw", "capex_low", "capex_high"),
    *("breakeven_price_per_mwh", "payback_years"),
    *("debt_share", "min_dscr"),
)
_FIELD = (
    *(
        "initial_wells",
        "standby_wells",
        "injection_wells",
        "learning_wells",
        "failed_wells",
        "well_flow_kg_s",
        "net_kj_per_kg",
        "makeup_wells",
        "redrilled_wells",
        "replaced_wells",
        "decline",
        "years_before_makeup",
    ),
    *(
        "injection_temperature_c",
        "injection_pressure_bar",
        "production_drawdown_bar",
        "pump_pressure_bar",
        "pump_power_mw",
        "breakthrough_years",
    ),
)
_ONLY_IF_ANY = ("failed_wells", "redrilled_wells", "replaced_wells", "standby_wells")
_RESERVOIR = ("sustainable_mw", "field_load", "first_temperature_c", "least_temperature_c", "heat_used")
CAPEX_PARTS = tuple(
    f"capex_{name}"
    for name in (
        "exploration",
        "drilling",
        "stimulation",
        "gathering",
        "plant",
        "heat_pump",
        "boiler",
        "network",
        "infrastructure",
        "transmission",
        "owner",
        "contingency",
        "pumps",
    )
)


def money_table(words: Words, priced: Priced) -> Table:
    """The financial metrics, each named by whose it is and in what money."""
    problem, metrics = words.problem, priced.metrics
    cost = "LCOH" if problem.model == "heat" else "LCOE"
    labels = {
        "lcoe_per_mwh": "LCOE, Sanyal’s eq. 7" if problem.model == "sanyal" else f"{cost}, real, before tax",
        "lcoe_nominal_per_mwh": f"{cost}, nominal, before tax",
        "lcoe_after_tax_per_mwh": f"{cost}, nominal, after tax",
    }
    hidden: tuple[str, ...] = ("project_npv", "project_irr", "debt_share")
    note = (
        f"Real {cost} is in {problem['price_year']} money, and rises with inflation. Nominal {cost} is the flat price "
        "that earns the same."
    )
    if problem["finance.debt_cover"] is not None:
        labels["breakeven_price_per_mwh"] = "Break-even price, with this loan"
    if is_geared(priced):
        hidden = ()
        labels["npv"], labels["irr"] = f"Equity NPV at {show(metrics['equity_rate'], '%')}", "Equity IRR"
        labels["project_npv"] = f"Project NPV at {show(problem['finance.discount_rate'], '%')}"
        if problem["finance.equity_rate"] is None:
            source = "rises with the share of debt" if problem["finance.gearing_premium"] else "equals the project's"
            note += f" The owners' discount rate {source}. Set finance.equity_rate if they have a rate of their own."
    rows = [
        (labels.get(key) or words.label(key), words.value(key, metrics[key]))
        for key in _MONEY
        if key not in hidden and np.isfinite(metrics.get(key, np.nan))
    ]
    return Table("Metrics", (), rows, note, numeric=(False, True))


def disclosure_table(words: Words, priced: Priced) -> Table:
    """AGEA's five disclosures."""
    given, metrics = disclosures(words.problem, priced), priced.metrics
    sanyal = words.problem.model == "sanyal"
    rate = f"{show(given['discount_rate'], '%')} nominal, {show(given['real_discount_rate'], '%')} real"
    rows = [
        ("Total capital expenditure", words.money(metrics["capex"])),
        ("Mean yearly O&M", words.value("annual_om", metrics["annual_om"])),
        (
            "Mean yearly heat" if words.problem.model == "heat" else "Mean yearly net output",
            words.value("annual_energy_mwh", metrics["annual_energy_mwh"]),
        ),
        ("Life", show(given["plant_life_years"], "years")),
        ("Interest rate" if sanyal else "Discount rate", rate),
    ]
    note = (
        f"Sanyal's eq. 7 does not discount output, so it gives a much lower cost than the method of {AGEA}."
        if sanyal
        else f"The levelised cost follows the method of {AGEA}. It is in constant money, includes royalty and levies, "
        "and excludes income tax and incentives."
    )
    return Table("Figures to quote with the levelised cost", (), rows, note, numeric=(False, True))


def _breakdown(words: Words, priced: Priced, title: str, keys: tuple[str, ...], total: str) -> Table | None:
    metrics = priced.metrics
    parts = [key for key in keys if metrics.get(key)]
    rows = [
        (words.label(key), words.value(key, metrics[key]), f"{metrics[key] / metrics[total] * 100:.0f} %")
        for key in parts
    ]
    return (
        Table(title, (), [*rows, ("Total", words.value(total, metrics[total]), "")], numeric=(False, True, True))
        if parts
        else None
    )


def design_tables(words: Words, priced: Priced) -> list[Table | None]:
    """The design, its metrics, its costs and the disclosures."""
    design, metrics = priced.design, priced.metrics
    field = {key: metrics[key] for key in _FIELD if key in metrics and key not in design}
    field = {key: value for key, value in field.items() if value or key not in _ONLY_IF_ANY}
    reservoir = {key: metrics[key] for key in _RESERVOIR if np.isfinite(metrics.get(key, np.nan))}
    return [
        words.pairs("Design", {key: value for key, value in design.items() if key != "schedule"} | field),
        money_table(words, priced),
        network_table(words, priced),
        words.pairs("Reservoir", reservoir) if "heat_used" in reservoir else None,
        _breakdown(words, priced, "Capital cost", CAPEX_PARTS, "capex"),
        _breakdown(words, priced, "Levelised cost", charts.LCOE_PARTS, "lcoe_per_mwh"),
        disclosure_table(words, priced),
    ]


def detail_tables(words: Words, priced: Priced, terminal_rows: int) -> Iterator[Table]:
    """The engineering behind the design."""
    if priced.hardware:
        note = (
            "To fix a setting, give it under the name in the last column. Settings that are left open are searched at "
            "each size, and no proof of optimality covers that search."
        )
        rows = [(words.label(path), words.value(path, value), path) for path, value in priced.hardware.items()]
        yield Table("Plant settings", (), rows, note, terminal_rows, numeric=(False, True, False))
    for group, items in priced.details.groupby("group", sort=False):
        cells = [
            (row.item, show(row.value, row.unit.replace(words.currency, "money"), words.currency))
            for row in items.itertuples()
        ]
        yield Table(str(group), (), cells, terminal_rows=terminal_rows, numeric=(False, True))
