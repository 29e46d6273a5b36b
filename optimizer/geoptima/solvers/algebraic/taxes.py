"""Income tax in the MILP. Amounts are in the solver's unit of money."""

from collections.abc import Sequence
from typing import Any

import pyomo.environ as pyo


def add_tax(block: Any, due: dict[int, Any], losses: str) -> None:
    """`block.tax_millions`, where `due` is the tax rate times each year's profit or loss.

    Unless losses are refunded it is only bounded below; maximizing NPV makes it as small and as late as it may be.
    """
    years = list(due)
    block.tax_millions = pyo.Var(years, within=pyo.Reals if losses == "refunded" else pyo.NonNegativeReals)
    if losses != "carried":
        block.taxed = pyo.Constraint(years, rule=lambda b, t: b.tax_millions[t] >= due[t])
        return
    block.carried = pyo.Var(years, within=pyo.NonNegativeReals)
    block.taxed = pyo.Constraint(
        years, rule=lambda b, t: b.tax_millions[t] == due[t] + b.carried[t] - (b.carried[t - 1] if t > 1 else 0)
    )


def bar_early_payment(
    block: Any, years: range, binary: Any, most_tax: Sequence[float], most_loss: Sequence[float]
) -> None:
    """In each of `years`, either tax is paid or a loss is carried, never both."""
    block.pays_tax = pyo.Var(years, within=binary)
    block.pays = pyo.Constraint(years, rule=lambda b, t: b.tax_millions[t] <= most_tax[t - 1] * b.pays_tax[t])
    block.carries = pyo.Constraint(
        years, rule=lambda b, t: b.carried[t] <= most_loss[t - 1] * (b.chosen - b.pays_tax[t])
    )
