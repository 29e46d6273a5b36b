"""One cycle and size as a block of yearly variables.

Every constraint is multiplied through by `chosen`, so a block that is not chosen is all zero: the
convex hull form of a disjunction. `c` holds the option's coefficients, as numbers or as parameters.
"""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np
import pyomo.environ as pyo

from geoptima.finance.terms import Terms
from geoptima.inputs.metrics import FIXED
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.solvers.algebraic.options import Options
from geoptima.solvers.algebraic.taxes import add_tax, bar_early_payment

_EITHER_WAY = (*FIXED, "makeup_wells", "wells_drilled")
OBJECTIVES = {(name, sign) for name in _EITHER_WAY for sign in (1, -1)} | {
    ("lcoe", 1),
    ("lcoe_after_tax", 1),
    ("lcoe_nominal", 1),
    ("lcoe_net_of_heat", 1),
    ("npv", -1),
    ("project_npv", -1),
    ("lifetime_energy", -1),
}
CONSTRAINTS = OBJECTIVES | {(name, -1) for name in ("annual_energy", "min_dscr", "annual_heat", "geothermal_share")}
"""Output and tax are bounded from one side only, so metrics that depend on them take one direction."""

_NET_OF_HEAT = ("lcoe_net_of_heat", "lcoe_after_tax")


def money_unit(options: Options) -> float:
    """The amount that counts as 1 in the solver, to keep its numbers near 1 in any currency."""
    return 1e6 * float(options.problem["exchange_rate"] or 1)


def _on_capital(terms: Terms) -> Any:
    """Insurance and property tax in each year, in constant money per unit of capital."""
    return terms.insurance + terms.property_tax * terms.assessed


def _deducted(terms: Terms) -> Any:
    """Interest and depreciation in each year, per unit of funded capital."""
    return terms.balance[:-1] * terms.loan_rate + terms.depreciation


class Project:
    """Builds the block, and keeps each metric as a numerator and a denominator."""

    def __init__(self, block: Any, options: Options, coefficients: dict[str, Any], *, relaxed: bool = False) -> None:
        self.b, self.c, self.options = block, SimpleNamespace(**coefficients), options
        self.problem, self.terms, self.unit = options.problem, options.terms, money_unit(options)
        self.years = range(1, options.terms.horizon + 1)
        self.binary = pyo.UnitInterval if relaxed else pyo.Binary
        self.integer = pyo.NonNegativeReals if relaxed else pyo.NonNegativeIntegers
        self.forms: dict[str, tuple[Any, Any]] = {}
        block.chosen = pyo.Var(within=self.binary)
        self.add_life()
        self.add_drilling()
        self.add_generation()
        self.add_heat_sales()
        self.add_well_upkeep()
        self.add_costs()
        self.add_funding()
        if self.problem.priced:
            self.add_income()
        self.forbid_curtailment()
        self.add_counts()
        self.add_constraints()

    def yearly(self, values: Any) -> dict[int, float]:
        """A column of `Terms`, by year."""
        return dict(zip(self.years, values[:, 0].tolist(), strict=False))

    def open_after(self, year: int) -> Any:
        """1 if the plant runs in the year after this one."""
        return self.b.operating[year + 1] if year < self.years[-1] else 0

    def add_life(self) -> None:
        """The plant opens if chosen, and closes for good after one of the lives on offer."""
        b, lives = self.b, set(self.problem[LIFE].values)
        b.operating = pyo.Var(self.years, within=self.binary)
        b.opens = pyo.Constraint(expr=b.operating[1] == b.chosen)
        b.heat_lasts = pyo.Constraint(self.years, rule=lambda b, t: b.operating[t] <= self.c.may_run[t])
        b.closes = pyo.Constraint(
            self.years[:-1],
            rule=lambda b, t: (
                b.operating[t + 1] <= b.operating[t] if t in lives else b.operating[t + 1] == b.operating[t]
            ),
        )

    def add_drilling(self) -> None:
        """Whole wells in any year of a free plan; otherwise the shortfall, until drilling stops for good."""
        b, c = self.b, self.c
        if self.problem.free_schedule:
            b.drilled = pyo.Var(self.years, within=self.integer)
            b.rig = pyo.Constraint(self.years, rule=lambda b, t: b.drilled[t] <= c.drill[t] * b.operating[t])
            return
        stops = set(self.problem[MAKEUP].values)
        b.drilling = pyo.Var(self.years, within=self.binary, bounds=lambda b, t: (0, int(t <= max(stops))))
        b.drilled = pyo.Var(self.years, within=pyo.NonNegativeReals)
        b.shortfall = pyo.Constraint(self.years, rule=lambda b, t: b.drilled[t] == c.drill[t] * b.drilling[t])
        b.stops = pyo.ConstraintList()
        for t in self.years[: max(stops)]:
            was_drilling, was_open = (b.drilling[t - 1], b.operating[t - 1]) if t > 1 else (b.chosen, b.chosen)
            b.stops.add(b.drilling[t] <= was_drilling)
            b.stops.add(b.drilling[t] <= b.operating[t])
            if t - 1 not in stops:
                b.stops.add(was_drilling - b.drilling[t] <= was_open - b.operating[t])

    def add_generation(self) -> None:
        """Load is the lesser of 1 and what the wells give. `rounded` is that function's hull on whole wells."""
        b, c = self.b, self.c
        b.in_service = pyo.Var(self.years, within=pyo.NonNegativeReals)
        b.output = pyo.Var(self.years, bounds=(0, 1))
        b.stock = pyo.Constraint(
            self.years, rule=lambda b, t: b.in_service[t] <= (b.in_service[t - 1] if t > 1 else 0) + b.drilled[t]
        )
        b.idle = pyo.Constraint(self.years, rule=lambda b, t: b.in_service[t] <= c.most_wells[t] * b.operating[t])
        b.full = pyo.Constraint(self.years, rule=lambda b, t: b.output[t] <= b.operating[t])
        b.supply = pyo.Constraint(
            self.years,
            rule=lambda b, t: b.output[t] <= c.initial_load[t] * b.operating[t] + c.load_per_well[t] * b.in_service[t],
        )
        b.rounded = pyo.Constraint(
            self.years,
            rule=lambda b, t: (
                b.output[t] <= c.rounded_load[t] * b.operating[t] + c.rounded_per_well[t] * b.in_service[t]
            ),
        )
        self.generation = {t: c.full_energy[t] * b.output[t] for t in self.years}

    def add_heat_sales(self) -> None:
        """Heat follows the same load as electricity. Without a network its terms are left out."""
        self.heat_income: dict[int, Any] = dict.fromkeys(self.years, 0)
        if (demand_mwh := self.problem["network.demand"]) is None:
            return
        heat = {t: self.c.full_heat[t] * self.b.output[t] for t in self.years}
        self.heat_income = {t: price * heat[t] for t, price in self.yearly(self.options.heat_income_per_mwh).items()}
        life = sum(self.b.operating.values())
        self.forms["annual_heat"] = (sum(heat.values()), life)
        self.forms["geothermal_share"] = (sum(heat.values()) / demand_mwh, life)

    def add_well_upkeep(self) -> None:
        """Every make-up well is kept up for as long as the plant is open, whether or not its flow is needed."""
        b, c = self.b, self.c
        b.kept_up = pyo.Var(self.years, within=pyo.NonNegativeReals)
        if not self.options.coefficients["well_upkeep"].any():
            b.kept_up.fix(0)
            return
        b.upkeep = pyo.Constraint(
            self.years,
            rule=lambda b, t: (
                b.kept_up[t]
                >= b.drilled[t]
                + (b.kept_up[t - 1] - c.most_wells[t - 1] * (b.operating[t - 1] - b.operating[t]) if t > 1 else 0)
            ),
        )

    def add_costs(self) -> None:
        """Yearly running costs, and the levelised costs before tax."""
        b, c, terms = self.b, self.c, self.terms
        index, on_capital = self.yearly(terms.cost_index), self.yearly(_on_capital(terms))
        self.costs = {}
        for t in self.years:
            after = self.open_after(t)
            self.costs[t] = index[t] * (
                (c.fixed_om + c.ageing_cost[t] + c.closing_cost + on_capital[t] * c.capex) * b.operating[t]
                + (float(self.options.due[t - 1]) * c.overhaul_cost - c.closing_cost) * after
                + (c.variable_om * c.full_energy[t] + c.flow_cost[t]) * b.output[t]
                + c.well_upkeep[t] * b.kept_up[t]
                + c.well_cost * (b.drilled[t] + c.redrilled[t] * after)
            )
        cost = float(terms.capital_value[0]) * c.capex * b.chosen + self.value(self.costs, terms.project_discount)
        self.forms["lcoe"] = (cost, self.value(self.generation, terms.real_discount * terms.kept))
        self.forms["lcoe_nominal"] = (cost, self.value(self.generation, terms.project_discount * terms.kept))
        net_cost = cost - self.value(self.heat_income, terms.project_discount)
        self.forms["lcoe_net_of_heat"] = (net_cost, self.forms["lcoe"][1])

    def value(self, flows: dict[int, Any], factors: Any) -> Any:
        """Present value of some flows."""
        return sum(factor * flows[t] for t, factor in self.yearly(factors).items() if factor)

    def add_funding(self) -> None:
        """Debt service and saving for overhauls, and TNO's levelised cost."""
        b, c, terms = self.b, self.c, self.terms
        balance, held = terms.balance[:, 0].tolist(), {t: c.reserve[t] * self.open_after(t) for t in self.years}
        saved = {t: held[t] - held.get(t - 1, 0) for t in self.years}
        self.saved_while_open = {
            t: held[t] - (c.reserve[t - 1] * self.open_after(t) if t - 1 in held else 0) for t in self.years
        }
        self.debt_service = {
            t: c.funded * ((1 + terms.loan_rate) * balance[t - 1] * b.operating[t] - balance[t] * self.open_after(t))
            for t in self.years
        }
        if terms.prepayment_fee is not None:
            for t, fee in self.yearly(terms.prepayment_fee).items():
                self.debt_service[t] += fee * c.funded * (b.operating[t] - self.open_after(t))
        self.outgoings = self.net_outlay(terms) + self.value(self.debt_service, terms.discount)
        if terms.overhaul_reserve and self.options.coefficients["reserve"].any():
            self.outgoings += self.value(saved, terms.discount)
        self.deductible = self.deductions(terms)
        heat_after_tax = (1 - terms.tax_rate) * self.value(self.heat_income, terms.discount)
        self.forms["lcoe_after_tax"] = (
            self.outgoings - terms.tax_rate * self.value(self.deductible, terms.discount) - heat_after_tax,
            (1 - terms.tax_rate) * self.value(self.generation, terms.discount * terms.kept),
        )

    def net_outlay(self, terms: Terms) -> Any:
        """Present value of equity and running costs, less credits."""
        equity = terms.equity_share * terms.owners_capital_value - terms.credit_share * terms.discount[0]
        credits = self.value(self.generation, terms.discount * terms.credit_per_mwh)
        return float(equity[0]) * self.c.funded * self.b.chosen + self.value(self.costs, terms.discount) - credits

    def deductions(self, terms: Terms) -> dict[int, Any]:
        """Running costs, interest and depreciation."""
        share = self.yearly(_deducted(terms))
        return {t: self.costs[t] + share[t] * self.c.funded * self.b.operating[t] for t in self.years}

    def add_income(self) -> None:
        """Income and its tax, and the NPVs."""
        b, terms, price = self.b, self.terms, self.yearly(self.terms.income_per_mwh)
        self.income = {t: price[t] * self.generation[t] + self.heat_income[t] for t in self.years}
        self.tax = self.tax_on(b, self.deductible)
        kept = {t: self.income[t] - self.tax[t] for t in self.years}
        self.forms["npv"] = (self.value(kept, terms.discount) - self.outgoings, None)
        if any(measure.name == "project_npv" for measure in self.problem.measures):
            b.unlevered, own = pyo.Block(), replace(terms, equity_share=1.0, equity_rate=terms.discount_rate)
            tax = self.tax_on(b.unlevered, self.deductions(own))
            kept = {t: self.income[t] - tax[t] for t in self.years}
            self.forms["project_npv"] = (self.value(kept, own.discount) - self.net_outlay(own), None)

    def tax_on(self, block: Any, deductible: dict[int, Any]) -> dict[int, Any]:
        """Each year's tax, whose variables go into `block`."""
        rate = self.terms.tax_rate / self.unit
        add_tax(block, {t: rate * (self.income[t] - deductible[t]) for t in self.years}, self.terms.losses)
        return {t: self.unit * block.tax_millions[t] for t in self.years}

    def pin_tax(self, years: range) -> None:
        """Tax must be exact where paying it early could lift a later year's cover."""
        terms, every = self.terms, self.options.coefficients
        most_costs = terms.cost_index * (
            sum(every[name] for name in ("fixed_om", "closing_cost", "overhaul_cost", "flow_cost", "ageing_cost"))
            + every["well_upkeep"] * every["most_wells"]
            + _on_capital(terms) * every["capex"]
            + every["variable_om"] * every["full_energy"]
            + every["well_cost"] * (every["drill"] + every["redrilled"])
        )
        rate = terms.tax_rate / self.unit
        most_loss = rate * np.cumsum(most_costs + _deducted(terms) * every["funded"], axis=0).max(axis=1)
        most_tax = rate * self.full_income().max(axis=1)
        bar_early_payment(self.b, years, self.binary, most_tax.tolist(), most_loss.tolist())

    def full_income(self) -> Any:
        """Each option's income in each year at full output."""
        options, every = self.options, self.options.coefficients
        return self.terms.income_per_mwh * every["full_energy"] + options.heat_income_per_mwh * every["full_heat"]

    def losing_years(self) -> list[int]:
        """The years in which the solver might gain by a lower output. A cost net of heat may be below any price."""
        problem, every = self.problem, self.options.coefficients
        if problem["network.demand"] is not None and any(measure.name in _NET_OF_HEAT for measure in problem.measures):
            return list(self.years)
        if not problem.priced:
            return []
        cost = (every["variable_om"] * every["full_energy"] + every["flow_cost"]) * self.terms.cost_index
        return [int(at) + 1 for at in np.flatnonzero((self.full_income() < cost).any(axis=1))]

    def forbid_curtailment(self) -> None:
        """The plant runs as base load, even in years whose price is below its variable cost."""
        b, c, losing = self.b, self.c, self.losing_years()
        b.at_full_load = pyo.Var(losing, within=self.binary)
        b.base_load = pyo.ConstraintList()
        for t in losing:
            supply = c.initial_load[t] * b.chosen + c.load_per_well[t] * sum(b.drilled[s] for s in self.years[:t])
            most = c.initial_load[t] + c.load_per_well[t] * c.most_wells[t]
            b.base_load.add(b.output[t] >= b.at_full_load[t])
            b.base_load.add(b.output[t] >= supply - most * (b.at_full_load[t] + b.chosen - b.operating[t]))

    def add_counts(self) -> None:
        """Metrics that are sums, or that cycle and size settle."""
        b, c = self.b, self.c
        energy, wells = sum(self.generation.values()), sum(b.drilled.values())
        anew = sum(c.redrilled[t] * self.open_after(t) for t in self.years)
        self.forms |= {name: (getattr(c, name) * b.chosen, None) for name in FIXED}
        self.forms |= {
            "lifetime_energy": (energy, None),
            "annual_energy": (energy, sum(b.operating.values())),
            "makeup_wells": (wells, None),
            "wells_drilled": ((c.initial_wells + c.injection_wells + c.learning_wells) * b.chosen + wells + anew, None),
        }

    def add_constraints(self) -> None:
        """The user's constraints. Those on fixed metrics have already removed their options."""
        b = self.b
        b.goals = pyo.ConstraintList()
        terms, covered = self.terms, any(item.measure.name == "min_dscr" for item in self.problem.constraints)
        loan_years = self.years[: int(terms.loan_years) if terms.equity_share < 1 else 0]
        if covered and terms.losses == "carried" and terms.tax_rate:
            self.pin_tax(loan_years)
        for item in self.problem.constraints:
            name = item.measure.name
            if name == "min_dscr":
                for t in loan_years:
                    cash = self.income[t] - self.costs[t] - self.tax[t] - self.saved_while_open[t]
                    b.goals.add((cash - item.bound * self.debt_service[t]) / self.unit >= 0)
            elif name not in FIXED:
                top, bottom = self.forms[name]
                scale = 1.0 if "wells" in name or name == "geothermal_share" else self.unit
                b.goals.add(item.sign * (top - item.bound * (b.chosen if bottom is None else bottom)) / scale <= 0)

    def objective(self, estimate: Any) -> Any:
        """The signed objective, or for a ratio one step of Dinkelbach's iteration from `estimate`.

        Dividing by the least possible denominator puts that step in the ratio's own unit, and makes
        the lesser of it and `estimate` a bound on the ratio.
        """
        objective = self.problem.objective
        top, bottom = self.forms[objective.measure.name]
        if bottom is None:
            return objective.sign / objective_unit(self.options) * top
        return estimate * self.b.chosen + (top - estimate * bottom) / self.c.least_denominator

    def ratio(self) -> float:
        """The signed objective at the solution."""
        top, bottom = self.forms[self.problem.objective.measure.name]
        return float(self.problem.objective.sign * pyo.value(top) / (1 if bottom is None else pyo.value(bottom)))


def objective_unit(options: Options) -> float:
    """The amount of the objective that counts as 1 in the solver."""
    unit = options.problem.objective.measure.metric.unit
    return money_unit(options) if unit == "money" else 1e6 if unit == "MWh" else 1.0
