"""`model: sanyal`: Sanyal's closed-form LCOE, and a cash flow from the same history, in money of the price year.

Equation numbers are those of Sanyal, *Levelized Cost of Geothermal Power: How Sensitive Is It?* Make-up wells are
drilled from year t_c to year t_d of a life of n years, and D(t) is the wells' decline per year in year t.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.costs import scale_curve
from geoptima.finance import closed_form
from geoptima.finance.cashflow import Charge, Renewal
from geoptima.inputs.space import MAKEUP
from geoptima.models.batch_inputs import Limit
from geoptima.models.case import HOURS_PER_YEAR, Case
from geoptima.physics import wells

LEAST_DECLINE = 1e-12
"""Stands in for no decline, where the closed form divides by zero but has a finite limit."""


class SanyalCase(Case):
    """A batch of projects priced by Sanyal's eq. 7. Methods that take `maths` also build Pyomo expressions."""

    def limits(self) -> Iterator[Limit]:
        yield from super().limits()
        inputs = self.inputs
        if inputs["costs.economy_of_scale"] and (inputs["costs.capital"] is None or not self._own_om):
            text = "a capacity of {value} is outside Sanyal's cost curves, which end at {bound}"
            for sign, bound in zip((-1, 1), scale_curve.RANGE_MW, strict=True):
                yield Limit(text, "MW", self.capacity, sign, bound)

    def _unit_cost(self, name: str, curve: Any, capacity: Value, maths: Any) -> Value:
        inputs = self.inputs
        size = capacity if inputs["costs.economy_of_scale"] else scale_curve.BASE_CASE_MW
        built_in = curve(size, maths) * self.money.published(scale_curve.YEAR)
        return inputs.get(f"costs.{name}", built_in) * inputs[f"costs.scale.{name}"]

    def capital_per_kw(self, capacity: Value, maths: Any = np) -> Value:
        """Return the capital cost per kW at a capacity in MW: `costs.capital`, or Sanyal's eq. 1, escalated."""
        return self._unit_cost("capital", scale_curve.capital_per_kw, capacity, maths)

    def om_per_mwh(self, capacity: Value, maths: Any = np) -> Value:
        """Return O&M per MWh at full output, without `fixed_om_per_mw`: the user's, or Sanyal's eq. 2, escalated."""
        if self._own_om:
            return self.inputs.get("costs.om", 0.0) * self.inputs["costs.scale.om"]
        return self._unit_cost("om", scale_curve.om_per_mwh, capacity, maths)

    @property
    def _own_om(self) -> bool:
        return self.inputs["costs.om"] is not None or self._own_fixed_om

    @property
    def _own_fixed_om(self) -> bool:
        return self.inputs["costs.fixed_om"] is not None or self.inputs["costs.om_share"] is not None

    def fixed_om_per_mw(self, capacity: Value, maths: Any = np) -> Value:
        """Return the user's fixed O&M per MW and year: `costs.fixed_om`, and `costs.om_share` of the capital cost."""
        per_kw = self.inputs.get("costs.fixed_om", 0.0)
        if self.inputs["costs.om_share"] is not None:
            per_kw = per_kw + self.inputs["costs.om_share"] * self.capital_per_kw(capacity, maths)
        return per_kw * 1000 * self.inputs["costs.scale.om"]

    def levelised_om(
        self, capacity: Value, late_years: Value, life: Value, late_decline: Value, maths: Any = np
    ) -> Value:
        """Return O&M per MWh over the life: variable + fixed × (1 + D(t_d) (n − t_d)² / (2 n)) (Sanyal, A-7).

        `late_years` is n − t_d, and `late_decline` is D(t_d). All of `fixed_om_per_mw` counts as fixed.
        """
        inputs, history = self.inputs, (late_years, life, late_decline)
        fixed_per_mwh = self.fixed_om_per_mw(capacity, maths) / (HOURS_PER_YEAR * inputs["plant.availability"])
        usual = self.om_per_mwh(capacity, maths) * closed_form.om_factor(inputs["costs.om_variable_share"], *history)
        return usual + fixed_per_mwh * closed_form.om_factor(0.0, *history) if self._own_fixed_om else usual

    def decline_at(self, capacity: Value, maths: Any = np) -> Value:
        """Return the initial decline per year at a capacity in MW: `resource.decline`, or that scaled by eq. 5."""
        inputs = self.inputs
        if not inputs["resource.decline_grows_with_size"]:
            return inputs["resource.decline"]
        return wells.scaled_decline(inputs["resource.decline"], capacity, inputs["resource.decline_at"], maths)

    def repayment(self, life: Value) -> Value:
        """Return the sum of the deflated annuity payments on a unit of capital, for at most the life (Sanyal, A-3)."""
        inputs = self.inputs
        years = np.minimum(inputs["finance.amortization_years"], life)
        return closed_form.repayment_factor(inputs["finance.interest_rate"], inputs["finance.inflation"], years)

    @cached_property
    def well_cost(self) -> Value:
        """The cost of one make-up well: `costs.well_cost`, or Sanyal's 2 MUSD of 2003, escalated."""
        built_in = scale_curve.WELL_COST * self.money.published(scale_curve.YEAR)
        return self.inputs.get("costs.well_cost", built_in) * self.inputs["costs.scale.drilling"]

    @cached_property
    def capacity(self) -> Value:
        return self.inputs.spread(self.inputs["design.capacity"])

    @cached_property
    def capex(self) -> Value:
        return self.capital_per_kw(self.capacity) * 1000 * self.capacity

    @cached_property
    def decline(self) -> Value:
        return np.maximum(self.decline_at(self.capacity), LEAST_DECLINE)

    @cached_property
    def _flowing(self) -> Value:
        return self.capacity / self.inputs["resource.well_output"]

    @cached_property
    def initial_wells(self) -> Value:
        return wells.initial_wells(
            self._flowing, self.inputs["resource.reserve_margin"], self.inputs["resource.standby_wells"]
        )

    @cached_property
    def _drilling_starts(self) -> Value:
        """t_c in years: (initial wells × MW per well / ((1 + reserve) × capacity) − 1) / D(0) (Sanyal, eq. 6)."""
        surplus = self.initial_wells / ((1 + self.inputs["resource.reserve_margin"]) * self._flowing) - 1
        return np.maximum(surplus / self.decline, 0)

    @cached_property
    def _drilling_ends(self) -> Value:
        """t_d in years: when make-up drilling is planned to stop. It is at least t_c, and may be beyond the life."""
        return np.maximum(self.inputs[MAKEUP], self._drilling_starts)

    @cached_property
    def first_makeup(self) -> Value:
        return np.minimum(self._drilling_starts, self.life)

    @cached_property
    def _late_decline(self) -> Value:
        return wells.decline_in_year(self.decline, self._drilling_ends)

    @cached_property
    def _full_year(self) -> Value:
        """G, the generation in MWh of a year at full output: capacity × hours in a year × availability."""
        return self.capacity * HOURS_PER_YEAR * self.inputs["plant.availability"]

    def _energy_until(self, year: Value) -> Value:
        """Return the MWh up to year t: G t until t_d, then G (t_d + ln(1 + D(t_d) (t − t_d)) / D(t_d)) (A-1)."""
        drilled = np.minimum(self._drilling_ends, year)
        return self._full_year * closed_form.full_output_years(drilled, year - drilled, self._late_decline)

    def _wells_until(self, year: Value) -> Value:
        """Return the make-up wells up to year t: initial wells × D(t_c) (t − t_c), for t from t_c to t_d (A-9)."""
        early = wells.decline_in_year(self.decline, self._drilling_starts)
        until = np.clip(year, self._drilling_starts, self._drilling_ends)
        return closed_form.makeup_wells(self.initial_wells, early, until - self._drilling_starts)

    @cached_property
    def lifetime_energy(self) -> Value:
        return self._energy_until(self.life)

    @cached_property
    def makeup_wells(self) -> Value:
        return self._wells_until(self.life)

    @cached_property
    def wells_drilled(self) -> Value:
        return self.initial_wells + self.makeup_wells

    @cached_property
    def lcoe_capital(self) -> Value:
        """Capital cost per MWh: capex × `repayment` / lifetime generation (Sanyal, A-4)."""
        return self.capex * self.repayment(self.life) / self.lifetime_energy

    @cached_property
    def lcoe_om(self) -> Value:
        late_years = np.maximum(self.life - self._drilling_ends, 0)
        return self.levelised_om(self.capacity, late_years, self.life, self._late_decline)

    @cached_property
    def lcoe_makeup(self) -> Value:
        """Make-up drilling per MWh: the cost of a well × make-up wells / lifetime generation (Sanyal, A-10)."""
        return self.well_cost * self.makeup_wells / self.lifetime_energy

    @cached_property
    def lcoe(self) -> Value:
        """Levelized cost per MWh: capital + O&M + make-up wells (Sanyal, eq. 7). Generation is not discounted."""
        return self.lcoe_capital + self.lcoe_om + self.lcoe_makeup

    @cached_property
    def _year_ends(self) -> Array:
        return np.minimum(np.arange(self.terms.horizon + 1.0)[:, None], self.lives.longest)

    @cached_property
    def energy(self) -> Array:
        return np.diff(self._energy_until(self._year_ends), axis=0)

    def history(self) -> dict[str, Array]:
        return {"makeup_wells": np.diff(self._wells_until(self._year_ends), axis=0)}

    @cached_property
    def renewals(self) -> list[Renewal]:
        return [(self.inputs["costs.overhaul_interval"], self.inputs["costs.overhaul"] * self.capex)]

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        share, om = self.inputs["costs.om_variable_share"], self.om_per_mwh(self.capacity)
        fixed = (1 - share) * om * self._full_year + self.fixed_om_per_mw(self.capacity) * self.capacity
        return {
            "om": [(self.operating, fixed), (self.energy, share * om)],
            "makeup": [(self.history()["makeup_wells"], self.well_cost)],
            "overhaul": [(self.lives.due_every(interval), cost) for interval, cost in self.renewals],
        }
