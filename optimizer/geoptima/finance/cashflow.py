"""TNO's nominal equity cash flow and AGEA's levelised cost, for a batch of projects."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.discounting import internal_rate, payback_years, present_value
from geoptima.finance.losses import taxable, taxed_part
from geoptima.finance.terms import Terms

Charge = tuple[Array, Value]
"""A yearly quantity and its price in constant money. Kept apart, they are discounted without a product."""

Renewal = tuple[Value, Value]
"""The years between two large outlays, and the cost of each in constant money."""


def total(charges: Sequence[Charge]) -> Array:
    """The yearly sum of some charges."""
    result = np.multiply(*charges[0], dtype=float)
    scratch = np.empty_like(result)
    for charge in charges[1:]:
        result += np.multiply(*charge, out=scratch)
    return np.asarray(result)


@dataclass(frozen=True)
class CashFlow:
    """Projects under `terms`. Each result is computed when first asked for.

    `capex` is in constant money. `operating` (1 or 0), `energy` (MWh) and `charges` have a row per
    year of operation and are zero once a project has closed. `renewals` are those of the charges to save up for.
    """

    terms: Terms
    capex: Value
    operating: Array
    energy: Array
    charges: Sequence[Charge]
    renewals: Sequence[Renewal] = ()

    @cached_property
    def funded(self) -> Value:
        """Overnight cost less the grant."""
        return self.terms.funded(self.capex)

    @cached_property
    def _open(self) -> Array:
        """Funded cost while the plant is open, and zero after: the scale of loan and depreciation."""
        return np.asarray(self.operating * self.funded)

    @cached_property
    def income(self) -> Array:
        """Sales and certificates, less royalty."""
        return np.asarray(self.energy * self.terms.income_per_mwh)

    @cached_property
    def running_costs(self) -> Array:
        """Nominal costs."""
        costs = total(self.charges)
        costs *= self.terms.cost_index
        return costs

    @cached_property
    def equity(self) -> Array:
        """The owners' payments in the years of construction."""
        return np.asarray(self.terms.spending * (self.terms.equity_share * self.funded))

    @cached_property
    def interest(self) -> Array:
        """Interest on the annuity loan."""
        return np.asarray(self._open * (self.terms.balance[:-1] * self.terms.loan_rate))

    @cached_property
    def principal(self) -> Array:
        """Repayments. What is left when the plant closes is repaid then."""
        repaid = self._open * self.terms.balance[:-1]
        repaid[:-1] -= repaid[1:].copy()
        return np.asarray(repaid)

    @cached_property
    def depreciation(self) -> Array:
        """Depreciation while the plant is open."""
        return np.asarray(self._open * self.terms.depreciation)

    @cached_property
    def taxable_costs(self) -> Array:
        """What is deducted from income before tax."""
        costs = self._open * (self.terms.balance[:-1] * self.terms.loan_rate + self.terms.depreciation)
        costs += self.running_costs
        return np.asarray(costs)

    @cached_property
    def reserve(self) -> Array | None:
        """Savings for renewals at the end of each year, unless the plant closes then. None if there are none."""
        terms = self.terms
        due = [item for item in self.renewals if np.any((item[0] <= terms.loan_years) & (terms.equity_share < 1))]
        return (
            total([(terms.reserve(every) * np.ones_like(self.operating), cost) for every, cost in due]) if due else None
        )

    @cached_property
    def _saved(self) -> Value:
        """Deposits less withdrawals. Closing empties the reserve."""
        if self.reserve is None:
            return 0.0
        held = np.zeros((len(self.reserve) + 1, self.reserve.shape[1]))
        held[1:-1] = self.reserve[:-1] * self.operating[1:]
        return np.diff(held, axis=0)

    @cached_property
    def reserve_transfer(self) -> Value:
        """What the reserve keeps from the owners in each year, or gives back."""
        return self._saved if self.terms.overhaul_reserve else 0.0

    @cached_property
    def credits(self) -> Value:
        """Investment and production credits, as untaxed cash in the year that earns them."""
        terms = self.terms
        if not (np.any(terms.investment_credit) or np.any(terms.production_credit)):
            return 0.0
        credits = self.energy * terms.credit_per_mwh
        credits[0] += self.funded * terms.credit_share
        return credits

    @cached_property
    def outgoings(self) -> Array:
        """Running costs, debt service and transfers to the reserve."""
        return np.asarray(self.running_costs + self.interest + self.principal + self.reserve_transfer)

    @cached_property
    def tax(self) -> Array:
        """Income tax, before credits."""
        profit = self.energy * self.terms.income_per_mwh
        profit -= self.taxable_costs
        profit = taxable(profit, self.terms.losses)
        profit *= self.terms.tax_rate
        return np.asarray(profit)

    @cached_property
    def operating_net(self) -> Array:
        """What the owners get in each year of operation."""
        return np.asarray(self.income - self.outgoings - self.tax + self.credits)

    @cached_property
    def unlevered(self) -> "CashFlow":
        """The project's own cash flow: with no loan, and at the project's rate."""
        if self.terms.one_rate and np.all(self.terms.equity_share == 1):
            return self
        return replace(self, terms=replace(self.terms, equity_share=1.0, equity_rate=self.terms.discount_rate))

    def timeline(self, building: Value, operating: Value) -> Array:
        """Flows of construction and of operation on one run of years."""
        start = self.terms.construction_years
        flows = np.zeros((start + self.terms.horizon, self.operating.shape[1]))
        flows[start:] = operating
        flows[: max(start, 1)] += building
        return flows

    @cached_property
    def net(self) -> Array:
        """The owners' cash flow, from the start of construction."""
        return self.timeline(-self.equity, self.operating_net)

    @cached_property
    def _equity_value(self) -> Array:
        return present_value(self.equity, self.terms.building_discount)

    @cached_property
    def npv(self) -> Array:
        """Net present value of `net`, gathered term by term, which takes fewer passes over the years."""
        terms = self.terms
        sales = present_value(self.energy, terms.income_per_mwh * terms.discount)
        debt = self.funded * present_value(self.operating, terms.debt_value)
        tax = present_value(self.tax, terms.discount) if np.any(terms.tax_rate) else 0.0
        costs = self._charges_value if terms.one_rate else present_value(self.running_costs, terms.discount)
        other = self._owners_value(self.credits) - self._owners_value(self.reserve_transfer)
        return np.asarray(sales - costs - debt - tax - self._equity_value + other)

    def _owners_value(self, flows: Value) -> Value:
        return present_value(flows, self.terms.discount) if np.ndim(flows) else 0.0

    @cached_property
    def irr(self) -> Array:
        """Return on equity; NaN if the owners put none in."""
        return np.where(self._equity_value > 0, internal_rate(self.net), np.nan)

    @cached_property
    def payback(self) -> Array:
        """Undiscounted payback time."""
        return payback_years(self.net)

    @cached_property
    def cash_for_debt(self) -> Array:
        """Cash after tax and before credits, with renewals spread over the years that save for them."""
        return np.asarray(self.income - self.running_costs - self.tax - self._saved)

    @cached_property
    def min_dscr(self) -> Array:
        """Least ratio of that cash to debt service; infinite without a loan."""
        cash, service = self.cash_for_debt, self.interest + self.principal
        return np.asarray(np.divide(cash, service, out=np.full_like(cash, np.inf), where=service > 0).min(axis=0))

    @cached_property
    def discounted_energy(self) -> Array:
        """Energy discounted at the real rate."""
        return present_value(self.energy, self.terms.real_discount)

    def _value(self, charges: Sequence[Charge]) -> Value:
        return sum(price * present_value(amount, self.terms.real_discount) for amount, price in charges)

    @cached_property
    def _charges_value(self) -> Value:
        return self._value(self.charges)

    def levelised(self, charges: Sequence[Charge]) -> Array:
        """Some charges per discounted MWh."""
        return _ratio(self._value(charges), self.discounted_energy)

    @cached_property
    def levelised_capital(self) -> Array:
        """Capital per discounted MWh."""
        return _ratio(self.capex * self.terms.capital_value, self.discounted_energy)

    @cached_property
    def lifetime_cost(self) -> Array:
        """Present value of capital and all charges."""
        return np.asarray(self.capex * self.terms.capital_value + self._charges_value)

    @cached_property
    def lcoe(self) -> Array:
        """AGEA's levelised cost, with the royalty that would be due at that price."""
        terms = self.terms
        if terms.royalty_schedule is None:
            return _ratio(self.lifetime_cost / (1 - terms.royalty), self.discounted_energy)
        return _ratio(self.lifetime_cost, present_value(self.energy, terms.real_discount * terms.kept))

    @cached_property
    def lcoe_nominal(self) -> Array:
        """The same costs as a price that does not rise with inflation."""
        return _ratio(self.lifetime_cost, present_value(self.energy, self.terms.project_discount * self.terms.kept))

    @cached_property
    def lcoe_after_tax(self) -> Array:
        """TNO's levelised cost, less incentives. It credits tax on losses, so it is not always a break-even price."""
        terms = self.terms
        costs = present_value(self.outgoings - self.taxable_costs * terms.tax_rate, terms.discount)
        energy = present_value(self.energy, terms.discount * terms.kept) * (1 - terms.tax_rate)
        return _ratio(costs + self._equity_value - self._owners_value(self.credits), energy)

    @cached_property
    def breakeven_price(self) -> Array:
        """The market price at which NPV is zero; NaN if no energy is sold at it.

        NPV is concave and piecewise linear in price, so Newton's method ends exactly on the root.
        """
        terms = self.terms
        sold, other = self.energy * terms.market_index, self.energy * terms.other_income
        untaxed = present_value(other + self.credits - self.outgoings, terms.discount) - self._equity_value
        sales, profit = present_value(sold, terms.discount), other - self.taxable_costs
        sales = np.where(sales > 0, sales, np.nan)
        price = -untaxed / sales
        for _ in range(terms.horizon + 1):
            now = profit + price * sold
            on_sales, on_rest = (
                terms.tax_rate * present_value(taxed_part(part, now, terms.losses), terms.discount)
                for part in (sold, profit)
            )
            previous, price = price, (on_rest - untaxed) / (sales - on_sales)
            if not np.any(np.abs(price - previous) > 1e-12 * np.abs(price)):
                break
        return np.asarray(price)


def _ratio(cost: Array, energy: Array) -> Array:
    """Cost per MWh, which is infinite where there is no energy."""
    cost, energy = np.broadcast_arrays(cost, energy)
    return np.asarray(np.divide(cost, energy, out=np.full(cost.shape, np.inf), where=energy > 0))
