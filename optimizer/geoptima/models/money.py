"""Built-in costs in the problem's currency and price year."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from geoptima.arrays import Value, given_or
from geoptima.costs.escalation import index_in
from geoptima.costs.heat import USD_PER_EUR
from geoptima.inputs.schema.series import PUBLISHED, Basis, Series, us_cpi
from geoptima.models.caveat import Caveat
from geoptima.records import Record


@dataclass(frozen=True, eq=False)
class Money(Record):
    """Factors that convert a source's USD of some year to the problem's currency and price year."""

    price_year: Annotated[Value, "price_year"]
    exchange_rate: Annotated[Value | None, "exchange_rate"]
    price_index: Series | None
    escalation: Value
    basis: Basis = PUBLISHED

    @cached_property
    def _index(self) -> tuple[int, list[float]]:
        """The price index's first year and yearly levels: US CPI-U, continued by `costs.price_index` if given."""
        cpi, own = us_cpi(), self.price_index
        values = list(cpi.columns["index"])
        if own is None:
            return cpi.first_year, values
        joint, theirs = own.first_year - cpi.first_year, list(own.columns["index"])
        if joint <= 0:
            return own.first_year, theirs
        return cpi.first_year, values[:joint] + [value * values[joint] / theirs[0] for value in theirs]

    def _level(self, year: Value) -> Value:
        return index_in(year, *self._index, self.escalation)

    @cached_property
    def _now(self) -> Value:
        return self._level(self.price_year) * given_or(self.exchange_rate, 1.0)

    @cached_property
    def _published(self) -> dict[int, Value]:
        return {}

    def published(self, year: int) -> Value:
        """Return what one USD of `year` is in the problem's money: exchange rate × index(price year) / index(year)."""
        if year not in self._published:
            self._published[year] = self._now / self._level(year)
        return self._published[year]

    def published_euro(self, year: int) -> Value:
        """Return what one EUR of `year` is in the problem's money, by way of that year's USD."""
        return USD_PER_EUR[year] * self.published(year)

    def on_basis(self, year: int, multiplier: str | None = None) -> Value:
        """Return what one USD of `year` is on `costs.basis`: CPI-U(b) / CPI-U(year) × multiplier × `published(b)`.

        b is the basis's year, for which its multipliers were fitted. A basis without a year gives `published(year)`.
        """
        if self.basis.year is None:
            return self.published(year)
        cpi = us_cpi()
        years = np.array([year, self.basis.year])
        then, fitted = np.asarray(index_in(years, cpi.first_year, cpi.columns["index"], 0.025))
        factor = self.basis.multipliers[multiplier] if multiplier else 1.0
        return fitted / then * factor * self.published(self.basis.year)

    def caveats(self) -> Iterator[Caveat]:
        """Yield a warning for the rows whose price year is later than the last year of the price index."""
        first, values = self._index
        last = first + len(values) - 1
        yield Caveat(
            f"The price index ends in {last}, so we raised the built-in costs to the money of {{0:.0f}} at {{1:g}} % "
            "a year. Set costs.escalation for another rate.",
            self.price_year > last,
            (self.price_year, 100 * self.escalation),
        )
