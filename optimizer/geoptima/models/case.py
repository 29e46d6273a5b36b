"""What every model has in common: from yearly energy and costs to the financial metrics."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.cashflow import CashFlow, Charge, Renewal
from geoptima.finance.lives import EveryLife, Lives, OwnLives
from geoptima.finance.sizing import equity_for_cover
from geoptima.finance.terms import Terms
from geoptima.inputs.metrics import Metric
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE
from geoptima.models import financing
from geoptima.models.batch_inputs import BatchInputs, Limit
from geoptima.models.caveat import Caveat
from geoptima.models.money import Money

HOURS_PER_YEAR = 8760.0
_FROM_CASH_FLOW = ("lcoe_after_tax", "npv", "irr", "payback", "breakeven_price", "min_dscr")
BY_ITERATION = frozenset({"irr", "project_irr", "payback", "breakeven_price"})


def charges_on_capital(terms: Terms, lives: Lives, capex: Value) -> dict[str, list[Charge]]:
    """Return the user's insurance and property tax, which are yearly shares of the capital cost."""
    charges: dict[str, list[Charge]] = {}
    if np.any(terms.insurance):
        charges["insurance"] = [(lives.operating, terms.insurance * capex)]
    if np.any(terms.property_tax):
        charges["property_tax"] = [(lives.operating * terms.assessed, terms.property_tax * capex)]
    return charges


class Case:
    """A batch of designs under one model. Each metric is an attribute, computed when first asked for.

    Money is constant, in the price year. Yearly arrays have a row per year of operation. They know of the life
    only through `lives`, so that a batch with many lives shares them; its metrics then have a row per life.
    """

    grouped_by: ClassVar[tuple[str, ...]] = ("finance.construction_years",)
    """Inputs that change the shape of the calculation; the evaluator gives them one value at a time."""

    def __init__(self, inputs: BatchInputs) -> None:
        self.inputs = inputs

    def take(self, rows: Array, lives: Array | None = None) -> "Case":
        """Return the case of some rows, and of fewer `lives` if those are given. Shared work is not done again."""
        return type(self)(self.inputs.take(rows, lives))

    @cached_property
    def money(self) -> Money:
        """The conversion of built-in costs to the problem's currency and price year."""
        return self.inputs.read(Money, "costs")

    @classmethod
    def shares_years(cls, problem: Problem, names: Collection[str]) -> bool:
        """Whether designs that differ only in life can get these metrics from the same yearly arrays."""
        sized = problem["finance.debt_cover"] is not None and any(
            name in (*_FROM_CASH_FLOW, "equity_rate", "debt_share") for name in names
        )
        return not sized and BY_ITERATION.isdisjoint(names)

    def equivalence_keys(self) -> list[Array]:
        """Return arrays in which two rows agree only if all their results do, so that one may stand for the other."""
        return [np.arange(self.inputs.count)]

    def limits(self) -> Iterator[Limit]:
        """Yield the limits that a design must meet. They are checked for every row, so they must be cheap."""
        yield from financing.limits(self.inputs, self.life)

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        """Yield the ways in which things can turn out beyond what the plant was built for, each with its rows."""
        return iter(())

    def caveats(self) -> Iterator[Caveat]:
        """Yield the warnings that may hold for the batch, each with the designs that it holds for."""
        yield from self.money.caveats()
        yield from self.incentive_caveats()

    def notes(self) -> list[str]:
        """Return the warnings about a single design."""
        return [caveat.sentence for caveat in self.caveats() if np.any(caveat.where)]

    def incentive_caveats(self) -> Iterator[Caveat]:
        """Say where the grant, the investment credit or depreciation counts only in part."""
        terms = self.terms
        if np.any(terms.grant):
            yield Caveat(
                "The grant is cut to {0:g} % of the capital cost, so that it cannot make a plant free. Set "
                "finance.max_grant_share to your funder's limit.",
                terms.grant > terms.max_grant_share * self.capex,
                (100 * terms.max_grant_share,),
            )
        if not (np.any(terms.investment_credit) or np.any(terms.tax_rate)):
            return
        is_cut = replace(terms, equity_share=1.0, equity_rate=terms.discount_rate).relief_share < 1
        if np.any(terms.relief_share < 1):
            is_cut = is_cut | ((terms.relief_share < 1) & (self.cash.terms.relief_share < 1))
        yield Caveat(
            "On these terms the tax relief on capital would be worth more than the capital costs the owners. "
            "Depreciation and any investment tax credit are cut to that cost. Check finance.investment_credit, "
            "finance.equity_share and finance.equity_rate.",
            is_cut,
        )

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        """The engineering behind a single design, as (group, item, value, unit)."""
        return iter(())

    def hardware(self) -> dict[str, Any]:
        """What the model chose for a single design, by the input that would fix it."""
        return {}

    def traits(self) -> dict[str, float]:
        """Return figures, beside the metrics, that explain how a single design differs from its rivals."""
        return {}

    @cached_property
    def capacity(self) -> Value:
        """Net capacity in MW."""
        raise NotImplementedError

    @cached_property
    def capex(self) -> Value:
        """Overnight capital cost."""
        raise NotImplementedError

    @cached_property
    def energy(self) -> Array:
        """Net MWh in each year."""
        raise NotImplementedError

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        """Running costs by kind, zero after the life; decommissioning is apart."""
        raise NotImplementedError

    @cached_property
    def renewals(self) -> list[Renewal]:
        """The large, recurring costs among `charges`, each as its interval in years and its amount."""
        raise NotImplementedError

    @cached_property
    def heat_sales(self) -> Charge | None:
        """The MWh of heat that a power plant sells beside its `energy` in each year, and their price."""
        return None

    def heat_by_source(self) -> tuple[Array, dict[str, Array]] | None:
        """Return a single design's first-year load in MW in each load bin, and the MW that each source gives of it.

        It is None without a network.
        """
        return None

    @cached_property
    def all_charges(self) -> dict[str, list[Charge]]:
        """The running costs, with the insurance and the property tax on the capital."""
        return self.charges | charges_on_capital(self.terms, self.lives, self.capex)

    def history(self) -> dict[str, Array]:
        """Other yearly arrays that belong in the cash flow table."""
        return {}

    def metric(self, metric: Metric) -> Value:
        """One metric of every design."""
        if metric.needs_price and self.terms.price is None:
            return np.nan
        if metric.name == "min_dscr" and self.inputs["finance.debt_cover"] is not None:
            return np.where(self.debt_share > 0, self.cash.min_dscr, np.nan)  # a refused loan is not well covered
        return getattr(self.cash if metric.name in _FROM_CASH_FLOW else self, metric.name)

    @cached_property
    def life(self) -> Array:
        """Years of operation."""
        return self.inputs.spread(self.inputs[LIFE]) if self.inputs.lives is None else self.inputs.lives[:, None]

    @cached_property
    def lives(self) -> Lives:
        """Which years each design's sums take in."""
        return OwnLives(self.inputs[LIFE]) if self.inputs.lives is None else EveryLife(self.inputs.lives)

    @cached_property
    def terms(self) -> Terms:
        """The financial terms, over the longest life of the batch, before any sizing of the loan."""
        return financing.terms_of(self.inputs, int(self.life.max()))

    @cached_property
    def operating(self) -> Array:
        """1 in the years in which the plant is open, else 0."""
        return self.lives.operating

    @cached_property
    def closing_cost(self) -> Value:
        """The cost of closing: `costs.decommissioning` × the overnight capital cost."""
        return self.inputs["costs.decommissioning"] * self.capex

    @cached_property
    def decommissioning(self) -> Charge:
        """The cost of closing, as a charge in the last year of operation."""
        return self.lives.closing, self.closing_cost

    @cached_property
    def _unsized(self) -> CashFlow:
        """The cash flow with the largest loan allowed. It serves for all that does not depend on the loan."""
        charges = [*(charge for kind in self.all_charges.values() for charge in kind), self.decommissioning]
        capex = self.inputs.spread(self.capex)
        return CashFlow(self.terms, capex, self.lives, self.energy, charges, self.renewals, self.heat_sales)

    @cached_property
    def cash(self) -> CashFlow:
        """The cash flow. Lenders size a loan on the plan, not on how things turn out.

        The owners' rate stays that of the largest loan: if it fell with the loan, a worse project could seem better.
        """
        cover, plan = self.inputs["finance.debt_cover"], self
        if cover is None:
            return self._unsized
        assert self.inputs.lives is None, "a loan is sized for one life"
        if self.inputs.actual:
            plan = type(self)(replace(self.inputs, actual={}))
        if plan.terms.price is None:
            return self._unsized
        share = equity_for_cover(plan._unsized, cover)
        return replace(self._unsized, terms=replace(self.terms, equity_share=share, equity_rate=self.terms.owners_rate))

    @cached_property
    def project_npv(self) -> Value:
        return self._unsized.unlevered.npv

    @cached_property
    def project_irr(self) -> Value:
        return self._unsized.unlevered.irr

    @cached_property
    def equity_rate(self) -> Value:
        return self.cash.terms.owners_rate

    @cached_property
    def debt_share(self) -> Value:
        return 1 - self.cash.terms.equity_share

    @cached_property
    def lifetime_cost(self) -> Value:
        """The present value of the capital and of all charges, before tax and at the project's rate."""
        return self._unsized.lifetime_cost

    @cached_property
    def lcoe(self) -> Value:
        """AGEA's levelised cost per MWh: the present value of all costs, over that of the net energy."""
        return self._unsized.lcoe

    @cached_property
    def lcoe_nominal(self) -> Value:
        return self._unsized.lcoe_nominal

    @cached_property
    def lcoe_capital(self) -> Value:
        return self._unsized.levelised_capital

    def _levelised(self, kind: str) -> Value:
        return self._unsized.levelised(self.all_charges[kind]) if kind in self.all_charges else 0.0

    @cached_property
    def lcoe_om(self) -> Value:
        return self._levelised("om") + self._levelised("insurance")

    @cached_property
    def lcoe_makeup(self) -> Value:
        return self._levelised("makeup")

    @cached_property
    def lcoe_electricity(self) -> Value:
        return self._levelised("electricity")

    @cached_property
    def lcoe_renewal(self) -> Value:
        return self._levelised("overhaul") + self._unsized.levelised([self.decommissioning])

    @cached_property
    def _royalty(self) -> list[Charge]:
        """The royalty due at a price of `lcoe`."""
        if np.all(self.terms.kept == 1):
            return []
        return [(self.energy * (1 - self.terms.kept), np.where(np.isfinite(self.lcoe), self.lcoe, 0))]

    @cached_property
    def lcoe_levies(self) -> Value:
        royalty = np.where(np.isfinite(self.lcoe), self._unsized.levelised(self._royalty), 0)
        return self._levelised("carbon") + self._levelised("property_tax") + royalty

    @cached_property
    def capex_with_interest(self) -> Value:
        """The capital cost carried forward to start-up at the project's rate, in constant money."""
        return self.capex * self.terms.value_at_startup

    @cached_property
    def capex_per_kw(self) -> Value:
        return self.capex / (1000 * self.capacity)

    @cached_property
    def lifetime_energy(self) -> Value:
        return self.lives.total(self.energy)

    @cached_property
    def annual_energy(self) -> Value:
        return self.lifetime_energy / self.life

    @cached_property
    def annual_om(self) -> Value:
        """The mean of all running costs per year, with the royalty at a price of `lcoe`, undiscounted."""
        kinds = (*self.all_charges.values(), self._royalty)
        return sum(price * self.lives.total(amount) for kind in kinds for amount, price in kind) / self.life
