"""What every model has in common: from yearly energy and costs to the financial metrics."""

from collections.abc import Iterator
from dataclasses import fields
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.finance.cashflow import CashFlow, Charge
from geoptima.finance.terms import Terms
from geoptima.inputs.metrics import Metric
from geoptima.inputs.space import LIFE
from geoptima.models.money import Money
from geoptima.models.view import Batch, Limit, View

HOURS_PER_YEAR = 8760.0
_FROM_CASH_FLOW = ("lcoe_after_tax", "npv", "irr", "payback", "breakeven_price", "min_dscr", "lifetime_cost")


class Case:
    """A batch of designs under one model. Each metric is an attribute, computed when first asked for.

    Money is constant, in the price year. Yearly arrays have a row per year of operation.
    """

    grouped_by: ClassVar[tuple[str, ...]] = ("finance.construction_years",)
    """Inputs that change the shape of the calculation; the evaluator gives them one value at a time."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.money = Money(view)

    @classmethod
    def derive(cls, view: View) -> Batch:
        """Arrays that are cheaper to work out for a whole batch than chunk by chunk."""
        return {}

    def limits(self) -> Iterator[Limit]:
        """What the model needs of a design. These must be cheap: nothing yearly."""
        series = self.view["finance.price_series"]
        if series is not None:
            yield Limit("a life of {value} outlasts finance.price_series ({bound})", "years", self.life, 1, len(series))

    def strains(self) -> Iterator[tuple[str, Value]]:
        """Ways in which things can turn out beyond what the plant was built for, and in which rows they do."""
        return iter(())

    def notes(self) -> Iterator[str]:
        """Warnings that hold for any design of the batch."""
        yield from self.money.notes()

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        """The engineering behind a single design, as (group, item, value, unit)."""
        return iter(())

    def hardware(self) -> dict[str, Any]:
        """What the model chose for a single design, by the input that would fix it."""
        return {}

    def traits(self) -> dict[str, float]:
        """What else tells a single design from its rivals."""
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

    def history(self) -> dict[str, Array]:
        """Other yearly arrays that belong in the cash flow table."""
        return {}

    def metric(self, metric: Metric) -> Value:
        """One metric of every design."""
        if metric.needs_price and self.terms.price is None:
            return np.nan
        return getattr(self.cash if metric.name in _FROM_CASH_FLOW else self, metric.name)

    @cached_property
    def life(self) -> Array:
        """Years of operation."""
        return self.view.spread(self.view[LIFE])

    @cached_property
    def terms(self) -> Terms:
        """The financial terms, over the longest life of the batch."""
        view, horizon = self.view, int(self.life.max())
        given = {item.name: view[f"finance.{item.name}"] for item in fields(Terms) if item.name != "horizon"}
        series = view["finance.price_series"]
        if given["price"] is None and series is not None:
            given["price"] = np.array(series.columns["price"][:horizon])[:, None]
        given["construction_years"] = int(given["construction_years"])
        given["price_escalation"] = view.get("finance.price_escalation", given["inflation"])
        given["feed_in_price"] = view.get("finance.feed_in_price", 0.0)
        if view["finance.feed_in_price"] is None:
            given["feed_in_years"] = 0
        return Terms(horizon, **given)

    @staticmethod
    def _short(years: Array) -> Array:
        """Whole years as bytes, which compare several times faster."""
        return years.astype(np.int8)

    @cached_property
    def operating(self) -> Array:
        """1 in the years in which the plant is open, else 0."""
        return (self._short(self.terms.age) <= self._short(self.life)).astype(float)

    def due_every(self, interval: Value) -> Array:
        """1 in every `interval`th year, but not in the last year, when nothing is renewed."""
        return np.asarray((self.terms.age % interval == 0) & (self._short(self.terms.age) < self._short(self.life)))

    @cached_property
    def closing_cost(self) -> Value:
        """Cost of decommissioning."""
        return self.view["costs.decommissioning"] * self.capex

    @cached_property
    def decommissioning(self) -> Charge:
        """That cost, in the last year of operation."""
        return self._short(self.terms.age) == self._short(self.life), self.closing_cost

    @cached_property
    def cash(self) -> CashFlow:
        """The cash flow."""
        charges = [*(charge for kind in self.charges.values() for charge in kind), self.decommissioning]
        return CashFlow(self.terms, self.view.spread(self.capex), self.operating, self.energy, charges)

    @cached_property
    def lcoe(self) -> Value:
        return self.cash.lcoe

    @cached_property
    def lcoe_capital(self) -> Value:
        return self.cash.levelised_capital

    def _levelised(self, kind: str) -> Value:
        return self.cash.levelised(self.charges[kind]) if kind in self.charges else 0.0

    @cached_property
    def lcoe_om(self) -> Value:
        return self._levelised("om")

    @cached_property
    def lcoe_makeup(self) -> Value:
        return self._levelised("makeup")

    @cached_property
    def lcoe_electricity(self) -> Value:
        return self._levelised("electricity")

    @cached_property
    def lcoe_renewal(self) -> Value:
        return self._levelised("overhaul") + self.cash.levelised([self.decommissioning])

    @cached_property
    def _royalty_per_mwh(self) -> Value:
        """The royalty due at a price of `lcoe`."""
        return np.where(np.isfinite(self.lcoe), self.lcoe, 0) * self.terms.royalty

    @cached_property
    def lcoe_levies(self) -> Value:
        return self._levelised("carbon") + self._royalty_per_mwh

    @cached_property
    def capex_per_kw(self) -> Value:
        return self.capex / (1000 * self.capacity)

    @cached_property
    def lifetime_energy(self) -> Value:
        return self.energy.sum(axis=0)

    @cached_property
    def annual_energy(self) -> Value:
        return self.lifetime_energy / self.life

    @cached_property
    def annual_om(self) -> Value:
        running = sum(price * amount.sum(axis=0) for kind in self.charges.values() for amount, price in kind)
        return running / self.life + self._royalty_per_mwh * self.annual_energy
