"""TNO's nominal equity cash flow and AGEA's levelised cost, for a batch of projects."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.discounting import internal_rate, payback_years, present_value
from geoptima.finance.lives import Lives
from geoptima.finance.losses import taxable, taxed_part
from geoptima.finance.terms import Terms

Charge = tuple[Array, Value]
"""A yearly quantity and its price in constant money. Kept apart, they are discounted without a product."""

Renewal = tuple[Value, Value]
"""The years between two large outlays, and the cost of each in constant money."""


def total(charges: Sequence[Charge]) -> Array:
    """The yearly sum of some charges."""
    result: Value = 0.0
    for amount, price in sorted(charges, key=lambda charge: charge[0].ndim):
        if np.ndim(result) == 0 or np.any(price):
            result = _plus(np.multiply(amount, price, dtype=float), result)
    return np.asarray(result)


def _plus(scratch: Array, other: Value) -> Array:
    """The sum, written over `scratch` if that has its shape."""
    fits = np.broadcast(scratch, other).shape == scratch.shape
    return np.asarray(np.add(scratch, other, out=scratch if fits else None))


@dataclass(frozen=True)
class CashFlow:
    """Projects under `terms`. Each result is computed when first asked for.

    `capex` is in constant money, with a value per project. `energy` (MWh) and `charges` are yearly arrays under
    `lives`. `renewals` are those of the charges to save up for. `heat_sales` are the MWh of heat that are sold
    beside the `energy`, with their price. `net`, and the results that are found by iteration
    (`irr`, `payback` and `breakeven_price`), need `OwnLives`.
    """

    terms: Terms
    capex: Array
    lives: Lives
    energy: Array
    charges: Sequence[Charge]
    renewals: Sequence[Renewal] = ()
    heat_sales: Charge | None = None

    @cached_property
    def funded(self) -> Value:
        """Overnight cost less the grant."""
        return self.terms.funded(self.capex)

    def _while_open(self, shares: Array) -> Array:
        """Yearly shares of the funded cost, as money."""
        return np.asarray(self.lives.operating * shares * self.funded)

    @cached_property
    def heat_income(self) -> Value:
        """Heat sales, less royalty. Feed-in prices, certificates and credits are for the `energy` alone."""
        if self.heat_sales is None:
            return 0.0
        heat_mwh, price = self.heat_sales
        return heat_mwh * (price * self.terms.sales_index)

    @cached_property
    def energy_income(self) -> Array:
        """Sales of the energy and its certificates, less royalty."""
        return np.asarray(self.energy * self.terms.income_per_mwh)

    @cached_property
    def income(self) -> Array:
        """All sales and certificates, less royalty."""
        return self.energy_income if self.heat_sales is None else np.asarray(self.energy_income + self.heat_income)

    @cached_property
    def running_costs(self) -> Array:
        """Nominal costs."""
        index = self.terms.cost_index
        return total([(amount * index, price) for amount, price in self.charges])

    @cached_property
    def equity(self) -> Array:
        """The owners' payments in the years of construction."""
        return np.asarray(self.terms.spending * (self.terms.equity_share * self.funded))

    @cached_property
    def interest(self) -> Array:
        """Interest on the annuity loan."""
        return self._while_open(self.terms.balance[:-1] * self.terms.loan_rate)

    @cached_property
    def principal(self) -> Array:
        """Repayments. What is left when the plant closes is repaid then, with any prepayment fee."""
        balance, fee = self.terms.balance, self.terms.prepayment_fee
        repaid = balance[:-1] - balance[1:] * self.lives.continuing
        return self._while_open(repaid if fee is None else repaid + fee * self.lives.closing)

    @cached_property
    def depreciation(self) -> Array:
        """Depreciation while the plant is open."""
        return self._while_open(self.terms.depreciation)

    @cached_property
    def taxable_costs(self) -> Array:
        """What is deducted from income before tax."""
        terms = self.terms
        return np.asarray(
            self.running_costs + self._while_open(terms.balance[:-1] * terms.loan_rate + terms.depreciation)
        )

    @cached_property
    def reserve(self) -> Array | None:
        """Savings for renewals at the end of each year, unless the plant closes then. None if there are none."""
        terms = self.terms
        due = [item for item in self.renewals if np.any((item[0] <= terms.loan_years) & (terms.equity_share < 1))]
        return total([(terms.reserve(every), cost) for every, cost in due]) if due else None

    @cached_property
    def _saved(self) -> Value:
        """Deposits less withdrawals. Closing empties the reserve."""
        if self.reserve is None:
            return 0.0
        brought = np.zeros_like(self.reserve)
        brought[1:] = self.reserve[:-1]
        return self.reserve * self.lives.continuing - brought * self.lives.operating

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
        return self.energy * terms.credit_per_mwh + (terms.age == 1) * (self.funded * terms.credit_share)

    @cached_property
    def outgoings(self) -> Array:
        """Running costs, debt service and transfers to the reserve."""
        return np.asarray(self.running_costs + self.interest + self.principal + self.reserve_transfer)

    @cached_property
    def tax(self) -> Array:
        """Income tax, before credits."""
        return np.asarray(self._taxed_profit * self.terms.tax_rate)

    @cached_property
    def _taxed_profit(self) -> Array:
        return taxable(self.income - self.taxable_costs, self.terms.losses)

    @cached_property
    def operating_net(self) -> Array:
        """What the owners get in each year of operation."""
        return np.asarray(self.income - self.outgoings - self.tax + self.credits)

    @property
    def unlevered(self) -> "CashFlow":
        """The project's own cash flow: with no loan, and at the project's rate."""
        if self.terms.one_rate and np.all(self.terms.equity_share == 1):
            return self  # not cached: a cycle would keep every yearly array alive
        return self._without_loan

    @cached_property
    def _without_loan(self) -> "CashFlow":
        return replace(self, terms=replace(self.terms, equity_share=1.0, equity_rate=self.terms.discount_rate))

    def timeline(self, building: Value, operating: Value) -> Array:
        """Flows of construction and of operation on one run of years."""
        start = self.terms.construction_years
        flows = np.zeros((start + self.terms.horizon, len(self.capex)))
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
        sales = self.lives.value(self.energy, terms.income_per_mwh * terms.discount)
        if self.heat_sales is not None:
            sales = sales + self._owners_value(self.heat_income)
        debt = self.funded * self.lives.value(self.lives.operating, terms.debt_value)
        tax = self.lives.value(self._taxed_profit, terms.tax_rate * terms.discount) if np.any(terms.tax_rate) else 0.0
        costs = self._charges_value if terms.one_rate else self._owners_value(self.running_costs)
        other = self._owners_value(self.credits) - self._owners_value(self.reserve_transfer) - self._equity_value
        return np.asarray(sales - costs - debt - tax + other)

    def _owners_value(self, flows: Value) -> Value:
        return self.lives.value(flows, self.terms.discount) if isinstance(flows, np.ndarray) and flows.ndim else 0.0

    @cached_property
    def irr(self) -> Array:
        """Return on equity. It is NaN if the owners put none in, or if it is positive although they lose money."""
        rate = internal_rate(self.net)
        misleads = (rate > 0) & (self.net.sum(axis=0) < 0)
        return np.where((self._equity_value > 0) & ~misleads, rate, np.nan)

    @cached_property
    def payback(self) -> Array:
        """Undiscounted payback time."""
        terms = self.terms
        return payback_years(self.net, (terms.equity_share < 1) * (terms.construction_years + terms.loan_years - 1))

    @cached_property
    def cash_for_debt(self) -> Array:
        """Cash after tax and before credits, with renewals spread over the years that save for them.

        What closing releases from the reserve is left out, or a renewal that is never made would raise the cover.
        """
        saved = 0.0 if self.reserve is None else self._saved * self.lives.continuing
        return np.asarray(self.income - self.running_costs - self.tax - saved)

    @cached_property
    def min_dscr(self) -> Array:
        """Least ratio of that cash to debt service; infinite without a loan."""
        cash, service = self.cash_for_debt, self.interest + self.principal
        return self.lives.least(_ratio(cash, service))

    @cached_property
    def discounted_energy(self) -> Array:
        """Energy discounted at the real rate."""
        return self._real_value(self.energy)

    def _value(self, charges: Sequence[Charge]) -> Value:
        value: Value = 0.0
        for amount, price in charges:
            if np.any(price):
                factor = self.discounted_energy if amount is self.energy else self._real_value(amount)
                value = _plus(price * factor, value)
        return value

    def _real_value(self, flows: Array) -> Array:
        return self.lives.value(flows, self.terms.real_discount)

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
            cost = self.lifetime_cost / (1 - terms.royalty) if np.any(terms.royalty) else self.lifetime_cost
            return _ratio(cost, self.discounted_energy)
        return _ratio(self.lifetime_cost, self.lives.value(self.energy, terms.real_discount * terms.kept))

    @cached_property
    def lcoe_net_of_heat(self) -> Array:
        """`lcoe` with the present value of the heat sales taken off the costs."""
        if self.heat_sales is None:
            return self.lcoe
        terms = self.terms
        cost = self.lifetime_cost - self.lives.value(np.asarray(self.heat_income), terms.project_discount)
        return _ratio(cost, self.lives.value(self.energy, terms.real_discount * terms.kept))

    @cached_property
    def lcoe_nominal(self) -> Array:
        """The same costs as a price that does not rise with inflation."""
        return _ratio(self.lifetime_cost, self.lives.value(self.energy, self.terms.project_discount * self.terms.kept))

    @cached_property
    def lcoe_after_tax(self) -> Array:
        """TNO's levelised cost, less incentives and heat sales.

        It credits tax on losses, so it is not always a break-even price.
        """
        terms = self.terms
        costs = self._owners_value(self.outgoings - self.taxable_costs * terms.tax_rate)
        costs = costs - self._owners_value(self.heat_income) * (1 - terms.tax_rate)
        energy = self.lives.value(self.energy, terms.discount * terms.kept) * (1 - terms.tax_rate)
        return _ratio(costs + self._equity_value - self._owners_value(self.credits), energy)

    @cached_property
    def breakeven_price(self) -> Array:
        """The market price at which NPV is zero; NaN if no energy is sold at it.

        NPV is concave and piecewise linear in price, so Newton's method ends exactly on the root.
        """
        terms = self.terms
        sold, other = self.energy * terms.market_index, self.energy * terms.other_income + self.heat_income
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


def _ratio(cost: Value, energy: Array) -> Array:
    """Cost per MWh, which is infinite where there is no energy."""
    if energy.min() > 0:
        return np.asarray(cost / energy)
    cost, energy = np.broadcast_arrays(cost, energy)
    return np.asarray(np.divide(cost, energy, out=np.full(cost.shape, np.inf), where=energy > 0))
