"""Financial terms, and what they imply year by year for any project."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.depreciation import LONGEST_MACRS_YEARS, written_off
from geoptima.finance.discounting import annuity_factor, growth, present_value
from geoptima.records import Record

HIGHEST_EQUITY_RATE = 0.6

# Our assumption: a usual loan costs three quarters of the project's rate, and at least one point less than it.
_SPREAD_SHARE, _LEAST_SPREAD = 0.25, 0.01


def geared_rate(discount_rate: Value, equity_share: Value) -> Value:
    """Return the owners' default rate, whose weighted mean with a usual loan's rate is the project's.

        owners' rate = project's rate + spread × debt / equity

    The spread is the project's rate less a usual loan's. The actual loan's rate is left out, or a dearer loan would
    lower the owners' rate and so raise their NPV. The result is at most `highest_geared_rate`.
    """
    debt_per_equity = (1 - equity_share) / np.maximum(equity_share, 1e-12)
    return np.minimum(discount_rate + _spread(discount_rate) * debt_per_equity, highest_geared_rate(discount_rate))


def highest_geared_rate(discount_rate: Value) -> Value:
    """Return `HIGHEST_EQUITY_RATE`, or one spread above a project's rate that comes that near to it."""
    return np.maximum(HIGHEST_EQUITY_RATE, discount_rate + _spread(discount_rate))


def _spread(discount_rate: Value) -> Value:
    return np.maximum(_SPREAD_SHARE * discount_rate, _LEAST_SPREAD)


def spent_by(profile: Sequence[float], elapsed: Value) -> Array:
    """The share of capital spent once a share of the construction time has `elapsed`, however long that time is."""
    done = np.cumsum((0.0, *profile))
    return np.asarray(np.interp(elapsed, np.linspace(0, 1, len(done)), done / done[-1]))


@dataclass(frozen=True, eq=False)
class Terms(Record):
    """The `finance` inputs. Rates are nominal fractions; prices are per MWh in the price year.

    `price` may have one row per year of operation. `horizon` is the longest life in the batch. `lead_years` lie
    between the price year and year 0. Shares of capital are per unit of overnight cost. Without `limit_relief`,
    `relief_share` is 1.
    """

    horizon: int
    discount_rate: Value
    inflation: Value
    construction_years: int
    delay_years: Value
    price: Value | None
    price_escalation: Value
    feed_in_price: Value
    feed_in_years: Value
    feed_in_escalation: Value
    certificate_price: Value
    royalty: Value
    equity_share: Value
    loan_rate: Value
    loan_years: Value
    tax_rate: Value
    depreciation_years: Value
    lead_years: Value = 0
    equity_rate: Value | None = None
    gearing_premium: bool = False
    spending_profile: tuple[float, ...] | None = None
    royalty_schedule: tuple[float, ...] | None = None
    overhaul_reserve: bool = False
    losses: str = "lost"
    depreciation_method: str = "straight_line"
    depreciation_factor: Value = 2.0
    investment_credit: Value = 0.0
    investment_credit_eligible: Value = 1.0
    investment_credit_basis: Value = 0.5
    production_credit: Value = 0.0
    production_credit_years: Value = 0
    production_credit_escalation: Value = 0.0
    grant: Value = 0.0
    max_grant_share: Value = 1.0
    property_tax: Value = 0.0
    insurance: Value = 0.0
    limit_relief: bool = True

    @cached_property
    def age(self) -> Array:
        """Years of operation, from 1, as a column."""
        return np.arange(1.0, self.horizon + 1)[:, None]

    @cached_property
    def year(self) -> Array:
        """The same years, counted from today."""
        return np.asarray(self.age + (self.construction_years + self.delay_years))

    @cached_property
    def building_year(self) -> Array:
        """The years in which capital is spent. With no construction time, that is the first of operation."""
        return np.asarray(np.arange(1.0, max(self.construction_years, 1) + 1)[:, None] + self.delay_years)

    @cached_property
    def owners_rate(self) -> Value:
        """The rate that discounts the owners' cash."""
        if self.equity_rate is not None:
            return self.equity_rate
        if self.gearing_premium:
            return geared_rate(self.discount_rate, self.equity_share)
        return self.discount_rate

    @cached_property
    def one_rate(self) -> bool:
        """Whether the owners' rate is the project's."""
        return bool(np.all(self.owners_rate == self.discount_rate))

    @cached_property
    def project_discount(self) -> Array:
        """Discount factors of the years of operation, at the project's rate."""
        return growth(self.discount_rate, -self.year)

    @cached_property
    def discount(self) -> Array:
        """The owners' discount factors of the years of operation."""
        return self.project_discount if self.one_rate else growth(self.owners_rate, -self.year)

    @cached_property
    def building_discount(self) -> Array:
        """The owners' discount factors of the years of construction."""
        return growth(self.owners_rate, -self.building_year)

    def _index(self, rate: Value) -> Array:
        """Growth from the price year to each year of operation."""
        return growth(rate, self.year + self.lead_years)

    @cached_property
    def cost_index(self) -> Array:
        """Nominal money per constant money."""
        return self._index(self.inflation)

    @cached_property
    def real_discount(self) -> Array:
        """Discount factors for constant money, at the project's rate."""
        return np.asarray(self.project_discount * self.cost_index)

    @cached_property
    def spending(self) -> Array:
        """Nominal spending. TNO does not inflate capital that falls in year 1.

        A profile is stretched over a construction time of another length, as when that time is uncertain.
        """
        years = self.building_year - (self.construction_years == 0) + self.lead_years
        if self.spending_profile is None:
            return growth(self.inflation, years) / len(years)
        stretched = spent_by(self.spending_profile, np.linspace(0, 1, len(years) + 1))
        return np.asarray(growth(self.inflation, years) * np.diff(stretched)[:, None])

    @cached_property
    def spent(self) -> Array:
        """All nominal spending."""
        return np.asarray(self.spending.sum(axis=0))

    @cached_property
    def capital_value(self) -> Array:
        """Present value of the spending, at the project's rate."""
        return present_value(self.spending, growth(self.discount_rate, -self.building_year))

    @cached_property
    def value_at_startup(self) -> Array:
        """The spending with interest at the project's rate until the end of construction, in constant money."""
        years_to_go = self.building_year[-1] - self.building_year
        price_level = growth(self.inflation, self.building_year[-1:] - (self.construction_years == 0) + self.lead_years)
        return present_value(self.spending / price_level, growth(self.discount_rate, years_to_go))

    @cached_property
    def owners_capital_value(self) -> Array:
        """Present value of the spending, at the owners' rate."""
        return present_value(self.spending, self.building_discount)

    def funded(self, capex: Value) -> Value:
        """The overnight cost that is left to owners and lenders, once the grant has paid up to its highest share."""
        return capex - np.minimum(self.grant, self.max_grant_share * capex) if np.any(self.grant) else capex

    @cached_property
    def loan(self) -> Array:
        """Debt at start-up per unit of overnight cost, with interest during construction."""
        years_to_go = self.building_year[-1] - self.building_year
        return np.asarray((1 - self.equity_share) * present_value(self.spending, growth(self.loan_rate, years_to_go)))

    @cached_property
    def debt_service(self) -> Array:
        """The yearly payment of interest and principal, per unit of overnight cost."""
        return np.asarray(self.loan / annuity_factor(self.loan_rate, self.loan_years))

    @cached_property
    def _payments_left(self) -> Array:
        return np.asarray(np.maximum(self.loan_years - np.arange(self.horizon + 1.0)[:, None], 0))

    @cached_property
    def balance(self) -> Array:
        """Debt at the start of each year of operation and after the last, per unit of overnight cost."""
        return np.asarray(self.debt_service * annuity_factor(self.loan_rate, self._payments_left))

    @cached_property
    def prepayment_fee(self) -> Array | None:
        """What closing after each year costs beyond the balance, per unit of overnight cost. None if it is nothing.

        The lender is paid what the remaining payments are worth at the owners' rate, if that is more than the balance.
        Otherwise closing would be a way out of a dear loan, and a design could win by a short life.
        """
        if not np.any((self.loan_rate > self.owners_rate) & (self.equity_share < 1)):
            return None
        worth = self.debt_service * annuity_factor(np.minimum(self.owners_rate, self.loan_rate), self._payments_left)
        return np.asarray(worth - self.balance)[1:]

    @cached_property
    def debt_value(self) -> Array:
        """What each year of operation adds to the present value of debt service, per unit of overnight cost.

        Staying open means paying the balance with interest, and any prepayment fee, this year in place of last year.
        """
        instead = (self.age > 1) * (1 + self.owners_rate)
        added = self.balance[:-1] * (1 + self.loan_rate - instead) * self.discount
        if self.prepayment_fee is not None:
            added = added + np.diff(self.prepayment_fee * self.discount, axis=0, prepend=0.0)
        return np.asarray(added)

    def reserve(self, interval: Value) -> Array:
        """Nominal savings at the end of each year, per unit of a cost that recurs every `interval` years.

        Lenders ask for them, so they are only for what falls due within the loan's term.
        """
        since = self.age % interval
        wanted = (self.age - since + interval <= self.loan_years) & (self.equity_share < 1)
        return np.asarray(wanted * since / interval * self.cost_index * growth(self.inflation, interval - since))

    @cached_property
    def _full_credit(self) -> Array:
        return np.asarray(self.investment_credit * self.investment_credit_eligible * self.spent)

    @cached_property
    def _tax_basis(self) -> Array:
        """All that was spent or borrowed, less a part of the investment credit."""
        return np.asarray(self.equity_share * self.spent + self.loan - self.investment_credit_basis * self._full_credit)

    @cached_property
    def _written_off(self) -> Array:
        return written_off(self.depreciation_method, self.age, self.depreciation_years, self.depreciation_factor)

    @cached_property
    def relief_share(self) -> Value:
        """The share of the investment credit and of depreciation that counts: 1, unless capital would pay for itself.

        In the owners' present value, the two may bring no more than the equity and the loan cost after tax. Otherwise
        the dearest design would win, and a grant would lower NPV. Every deduction is taken to save tax at once.
        """
        if not self.limit_relief:
            return 1.0
        first_year = self.discount[0]
        equity = self.equity_share * self.owners_capital_value
        payments = annuity_factor(self.owners_rate, self.loan_years) * (1 + self.owners_rate) * first_year
        service = self.debt_service * payments
        most_relief = (self._full_credit + self.tax_rate * self._tax_basis) * first_year
        if np.all(most_relief <= equity + (1 - self.tax_rate) * service):  # the usual case needs no yearly sums
            return 1.0
        years = max(np.max(self.loan_years), np.max(self.depreciation_years), LONGEST_MACRS_YEARS)
        whole = replace(self, horizon=int(years))
        interest = self.loan_rate * present_value(whole.balance[:-1], whole.discount)
        depreciation = self._tax_basis * present_value(whole._written_off, whole.discount)
        cost = equity + service - self.tax_rate * interest
        relief = self._full_credit * first_year + self.tax_rate * depreciation
        return cost / np.maximum(relief, cost)

    @cached_property
    def credit_share(self) -> Array:
        """The investment credit, in nominal money of the first year of operation."""
        return np.asarray(self._full_credit * self.relief_share)

    @cached_property
    def credit_per_mwh(self) -> Array:
        """The nominal production credit."""
        running = self.age <= self.production_credit_years
        return np.asarray(running * self.production_credit * self._index(self.production_credit_escalation))

    @cached_property
    def depreciation(self) -> Array:
        """Each year's depreciation, per unit of overnight cost."""
        return np.asarray(self._written_off * (self._tax_basis * self.relief_share))

    @cached_property
    def assessed(self) -> Array:
        """What property tax is due on, in constant money: the sum spent, which inflation wears away."""
        return np.asarray(self.spent / self.cost_index)

    @cached_property
    def kept(self) -> Array:
        """The share of each year's sales that the royalty leaves."""
        if self.royalty_schedule is None:
            return np.asarray(np.ones_like(self.age) - self.royalty)
        rates = np.array(self.royalty_schedule)
        return np.asarray(1 - rates[np.minimum(self.age.astype(np.intp), len(rates)) - 1])

    @cached_property
    def sales_index(self) -> Array:
        """Nominal income after royalty, for each unit of sales in the price year's money."""
        return np.asarray(self._index(self.price_escalation) * self.kept)

    @cached_property
    def market_index(self) -> Array:
        """Income per MWh, after royalty, for each unit of market price; zero in the feed-in period."""
        return np.asarray((self.age > self.feed_in_years) * self._index(self.price_escalation) * self.kept)

    @cached_property
    def other_income(self) -> Array:
        """Income per MWh that does not depend on the market price: feed-in after royalty, and certificates."""
        feed_in = (self.age <= self.feed_in_years) * self.feed_in_price * self._index(self.feed_in_escalation)
        return np.asarray(feed_in * self.kept + self.certificate_price * self._index(self.price_escalation))

    @cached_property
    def income_per_mwh(self) -> Array:
        """Nominal income per MWh after royalty."""
        assert self.price is not None
        return np.asarray(self.price * self.market_index + self.other_income)
