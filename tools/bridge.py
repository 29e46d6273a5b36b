"""From our LCOE to that of NREL's Annual Technology Baseline (ATB) 2024, one difference at a time."""

from dataclasses import dataclass, replace

import numpy as np

import geoptima
from geoptima.inputs.schema.shared import FORMAT
from geoptima.models.case import HOURS_PER_YEAR
from tools.operation import yearly_mwh
from tools.today import ATB

# From the test data of NREL/ATB-calc: the Moderate scenario's year 2022, in the R&D case, without tax credits.
ATB_LCOE = {"flash": 71.28, "binary": 106.49}
ATB_REAL_WACC = 0.0401
ATB_GRID_USD_KW = 100.0
ATB_CONSTRUCTION_FACTOR = 1.4845  # its CAPEX over its overnight cost and grid connection
YEARS = 30


@dataclass(frozen=True)
class Levelised:
    """The terms of an LCOE, per kW. Yearly amounts are level ones of the same present value, in 2022 USD."""

    overnight: float
    construction_factor: float
    real_rate: float
    om: float
    makeup: float
    renewal: float
    mwh: float
    tax_factor: float = 1.0

    @property
    def capital_charge(self) -> float:
        """What capital costs each year."""
        recovery = self.real_rate / (1 - (1 + self.real_rate) ** -YEARS)
        return self.overnight * self.construction_factor * recovery * self.tax_factor

    @property
    def lcoe(self) -> float:
        """USD/MWh."""
        return (self.capital_charge + self.om + self.makeup + self.renewal) / self.mwh


def atb_terms(kind: str) -> Levelised:
    """The ATB's own terms. Its factor for income tax less depreciation is the one that its LCOE implies."""
    overnight, om, factor = (float(ATB[kind][key]) for key in ("overnight", "om", "factor"))
    mwh = factor * HOURS_PER_YEAR / 1000
    untaxed = Levelised(overnight + ATB_GRID_USD_KW, ATB_CONSTRUCTION_FACTOR, ATB_REAL_WACC, om, 0, 0, mwh)
    return replace(untaxed, tax_factor=(ATB_LCOE[kind] * mwh - om) / untaxed.capital_charge)


def problem(kind: str) -> geoptima.Problem:
    """A reference plant as a user would give it: with no power line, and otherwise at our defaults."""
    case = ATB[kind]
    resource = {"temperature": case["celsius"], "well_depth": case["depth"], "flow_per_well": case["flow"]}
    design = {"capacity": case["mw"], "cycle": case["cycle"], "plant_life": YEARS}
    tree = {"format": FORMAT, "price_year": 2022, "resource": resource, "site": {"transmission": 0}, "design": design}
    return geoptima.load(tree)


def our_terms(result: geoptima.DesignResult, given: geoptima.Problem) -> Levelised:
    """Our own terms, from the result of a problem."""
    own, kw = result.metrics, 1000 * result.metrics["capacity_mw"]
    rate = (1 + given["finance.discount_rate"]) / (1 + given["finance.inflation"]) - 1
    mwh = float(np.average(yearly_mwh(result) / kw, weights=(1 + rate) ** -np.arange(YEARS)))
    om, makeup, renewal = (own[f"{name}_per_mwh"] * mwh for name in ("om", "makeup", "renewal"))
    terms = Levelised(own["capex"] / kw, 1.0, rate, om, makeup, renewal, mwh)
    return replace(terms, construction_factor=own["capital_per_mwh"] * mwh / terms.capital_charge)


def steps(kind: str) -> dict[str, float]:
    """Our LCOE first, the ATB's last, and between them what each change adds when it is made after those above it."""
    given, theirs = problem(kind), atb_terms(kind)
    result = geoptima.optimize(given)
    own, details, terms = result.metrics, result.tables["details"], our_terms(result, given)
    kw = 1000 * own["capacity_mw"]
    wells = sum(own[f"{name}_wells"] for name in ("initial", "injection", "failed", "learning"))
    without_roads = terms.overnight - own["capex_infrastructure"] / kw
    without_learning = without_roads - own["capex_drilling"] * own["learning_wells"] / wells / kw
    without_markups = without_learning - (own["capex_owner"] + own["capex_contingency"]) / kw
    first_om = details.loc[details["group"] == "O&M at full output", "value"].sum() / kw
    changes = {
        "Without roads, pads, water and camp": {"overnight": without_roads},
        "Without learning wells": {"overnight": without_learning},
        "Without owner's costs and contingency": {"overnight": without_markups},
        "Our remaining overnight cost replaced by the ATB's": {"overnight": theirs.overnight - ATB_GRID_USD_KW},
        "The ATB's grid connection": {"overnight": theirs.overnight},
        "Without make-up wells and the replacement of worn ones": {"makeup": 0.0},
        "Without overhauls and closing": {"renewal": 0.0},
        "O&M that does not rise with age": {"om": first_om},
        "The ATB's O&M": {"om": theirs.om},
        "Output that stays at the first year's, as if the resource never cooled": {"mwh": yearly_mwh(result)[0] / kw},
        "The ATB's capacity factor": {"mwh": theirs.mwh},
        "The ATB's discount rate": {"real_rate": theirs.real_rate},
        "The ATB's construction finance": {"construction_factor": theirs.construction_factor},
        "The ATB's income tax, less depreciation": {"tax_factor": theirs.tax_factor},
    }
    found = {"Our LCOE": own["lcoe_per_mwh"]}
    for what, change in changes.items():
        before, terms = terms, replace(terms, **change)
        found[what] = terms.lcoe - before.lcoe
    return found | {"The ATB's LCOE": ATB_LCOE[kind]}
