"""Record NREL-PySAM's single-owner cash flow for our output and costs: `python -m tools.single_owner`.

SAM gets our energy, overnight cost and yearly running costs. It works out income, insurance, property tax, the loan,
depreciation, tax and credits itself.
"""

from typing import Any

import numpy as np
import pandas as pd

import geoptima
from tools.common import ROOT

RECORD = ROOT / "tests" / "reference" / "single_owner.csv"
LIFE = 25
_PLANT = {
    "format": 2,
    "model": "sanyal",
    "price_year": 2024,
    "costs": {"capital": 4500, "om": 22, "well_cost": 5e6},
    "design": {"capacity": 40, "makeup_years": 15, "plant_life": LIFE},
}
# SAM's year 0 is our one year of construction, and its losses save tax at once.
_FINANCE = {
    "construction_years": 1,
    "refund_losses": True,
    "price": 95,
    "price_escalation": 0.01,
    "inflation": 0.025,
    "equity_rate": 0.1,
    "tax_rate": 0.21,
    "depreciation": "macrs_5",
    "production_credit_escalation": 0,
}
CASES: dict[str, dict[str, Any]] = {
    "equity": {"depreciation": "macrs_15"},
    "debt": {"equity_share": 0.4, "loan_rate": 0.07, "loan_years": 18},
    "investment credit": {"investment_credit": 0.3, "property_tax": 0.01, "insurance": 0.005},
    "production credit": {"production_credit": 28, "tax_rate": 0.3},
    "debt, investment credit": {"equity_share": 0.6, "loan_years": 12, "investment_credit": 0.3, "price": 80},
    "debt, both credits": {
        "equity_share": 0.65,
        "investment_credit": 0.1,
        "production_credit": 15,
        "production_credit_years": 7,
        "depreciation": "macrs_15",
    },
}


def problem_of(case: str) -> geoptima.Problem:
    """One of the cases, as we take it."""
    return geoptima.load(_PLANT | {"finance": _FINANCE | CASES[case]})


def _inputs(problem: geoptima.Problem) -> dict[str, Any]:
    result = geoptima.evaluate(problem)
    flows, cost = result.cashflow[1:], result.metrics["capex"] * (1 + problem["finance.inflation"])
    given = {path.removeprefix("finance."): value for path, value in problem.values.items()}
    running = flows[["om_cost", "makeup_cost", "overhaul_cost", "decommissioning_cost"]].sum(axis=1)
    hourly_kw = np.repeat(flows["energy_mwh"].to_numpy() * 1000 / 8760, 8760).tolist()
    inputs = {
        "analysis_period": LIFE,
        "system_capacity": 40e3,
        "gen": hourly_kw,
        "system_pre_curtailment_kwac": hourly_kw,
        "annual_energy_pre_curtailment_ac": flows["energy_mwh"].iloc[0] * 1000,
        "total_installed_cost": cost,
        "om_fixed": running.tolist(),
        "ppa_price_input": [given["price"] * (1 + given["price_escalation"]) ** 2 / 1000],
        "ppa_escalation": given["price_escalation"] * 100,
        "inflation_rate": given["inflation"] * 100,
        "real_discount_rate": ((1 + given["equity_rate"]) / (1 + given["inflation"]) - 1) * 100,
        "federal_tax_rate": [given["tax_rate"] * 100],
        "state_tax_rate": [0],
        "property_tax_rate": given["property_tax"] * 100,
        "insurance_rate": (given["insurance"] or 0) * (1 + given["inflation"]) * 100,  # SAM inflates from its year 2
        "debt_percent": (1 - given["equity_share"]) * 100,
        "term_int_rate": given["loan_rate"] * 100,
        "term_tenor": given["loan_years"],
        "itc_fed_percent": [given["investment_credit"] * 100],
        "ptc_fed_amount": [given["production_credit"] / 1000],
        "ptc_fed_term": given["production_credit_years"],
    }
    for method in ("macrs_5", "macrs_15", "sl_15", "sl_20"):
        inputs[f"depr_alloc_{method}_percent"] = 100 * (method == given["depreciation"])
        inputs[f"depr_itc_fed_{method}"] = 1
    off = ("debt_option", "construction_financing_cost", "cost_debt_fee", "dscr_reserve_months")
    return inputs | dict.fromkeys((*off, "months_working_reserve", "system_use_recapitalization"), 0)


def run(case: str) -> pd.DataFrame:
    """SAM's after-tax cash flow from its year 0, with its NPV and IRR."""
    from PySAM import Singleowner

    model = Singleowner.default("GeothermalPowerSingleOwner")
    for name, value in _inputs(problem_of(case)).items():
        model.value(name, value)
    model.execute()
    outputs = model.Outputs
    return pd.DataFrame(
        {
            "case": case,
            "year": range(LIFE + 1),
            "after_tax_cash": outputs.cf_project_return_aftertax,
            "npv": outputs.project_return_aftertax_npv,
            "irr": outputs.project_return_aftertax_irr / 100,
        }
    )


def misses(case: str, theirs: pd.DataFrame) -> dict[str, float]:
    """Our relative differences. For the cash flow it is that of the worst year."""
    result = geoptima.evaluate(problem_of(case))
    return {
        "cash": float(np.abs(result.cashflow["net_revenue"] / theirs["after_tax_cash"].to_numpy() - 1).max()),
        "npv": abs(result.metrics["npv"] * (1 + result.metrics["equity_rate"]) / theirs["npv"].iloc[0] - 1),
        "irr": abs(result.metrics["irr"] / theirs["irr"].iloc[0] - 1),
    }


if __name__ == "__main__":
    tables = {case: run(case) for case in CASES}
    pd.concat(tables).to_csv(RECORD, index=False, float_format="%.10g", lineterminator="\n")
    for name, table in tables.items():
        print(f"{name}: NPV {table['npv'][0] / 1e6:.2f} MUSD, IRR {table['irr'][0]:.2%}", misses(name, table))
