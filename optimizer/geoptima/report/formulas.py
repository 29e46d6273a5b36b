"""The cash flow sheet with live formulas, so that an analyst can audit its totals, NPV and IRR."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

_NOT_SUMMED = ("year", "calendar_year", "production_wells", "production_temperature_c", "heat_used")
_NOT_OPEX = ("total_cost", "taxable_cost", "electricity_cost")


@dataclass(frozen=True)
class Formula:
    """A formula of ours, with its value for readers that do not calculate."""

    text: str
    value: float


def live_cashflow(flows: pd.DataFrame, metrics: Mapping[str, float], discount_rate: float) -> pd.DataFrame:
    """The table with its sums as formulas, and below it the totals, the two rates, NPV and IRR."""
    from xlsxwriter.utility import xl_col_to_name

    letter = {key: xl_col_to_name(at) for at, key in enumerate(flows)}
    last, priced = len(flows) + 1, bool(flows["income"].notna().all())
    owners_cell, project_cell = f"$B${last + 4}", f"$B${last + 7}"
    pumping = ["electricity_cost"] * ("electricity_cost" in flows)
    paid = ["opex", *pumping]
    sums = {
        "opex": "+".join(f"{{{key}}}" for key in flows if key.endswith("_cost") and key not in _NOT_OPEX),
        "total_cost": "+".join(f"{{{key}}}" for key in (*paid, "equity", "interest", "principal", "reserve_transfer")),
        "taxable_cost": "+".join(f"{{{key}}}" for key in (*paid, "interest", "depreciation")),
    }
    if priced:
        spent = "".join(f"-{{{key}}}" for key in (*paid, "capital_spent", "project_tax"))
        sums |= {
            "net_revenue": "{income}-{total_cost}-{tax}+{tax_credits}",
            "discounted_net_revenue": f"{{net_revenue}}/(1+{owners_cell})^{{year}}",
            "project_net_revenue": f"{{income}}{spent}+{{grant}}+{{tax_credits}}",
        }
        if "electricity_income" in flows:
            sums["income"] = "{electricity_income}+{heat_income}"
        earned = flows[["income", "grant", "tax_credits"]].sum(axis=1)
        paid_out = flows[[*paid, "capital_spent", "project_tax"]].sum(axis=1)
        if not np.allclose(earned - paid_out, flows["project_net_revenue"], rtol=1e-9, atol=1):
            del sums["project_net_revenue"]  # the owners' credit is cut, and the project's own has no column
    rows: list[list[Any]] = []
    for number, row in enumerate(flows.to_dict("records"), start=2):
        cells = {key: f"{name}{number}" for key, name in letter.items()}
        rows.append([Formula(f"={sums[key].format(**cells)}", row[key]) if key in sums else row[key] for key in flows])
    span = {key: f"{name}2:{name}{last}" for key, name in letter.items()}
    summed = [key for key in flows if key not in _NOT_SUMMED and flows[key].notna().all()]
    totals = [Formula(f"=SUM({span[key]})", flows[key].sum()) if key in summed else None for key in flows]
    rows += [[], ["Total", *totals[1:]], []]
    for whose, prefix, cell, rate in (
        ("Equity", "", owners_cell, metrics["equity_rate"]),
        ("Project", "project_", project_cell, discount_rate),
    ) * priced:
        cash, irr = span[f"{prefix}net_revenue"], metrics[f"{prefix}irr"]
        rows += [
            [f"{whose} rate", rate],
            [f"{whose} NPV", Formula(f"=NPV({cell},{cash})", metrics[f"{prefix}npv"])],
            # Closing costs give IRR a second root, so the search starts near the one that is meant.
            [f"{whose} IRR", Formula(f"=IRR({cash},{irr:.3f})", irr) if np.isfinite(irr) else "undefined"],
        ]
    return pd.DataFrame([row + [None] * (len(letter) - len(row)) for row in rows], columns=flows.columns, dtype=object)
