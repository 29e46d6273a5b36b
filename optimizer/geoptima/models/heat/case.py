"""`model: heat`: TNO's heat project, producing a yearly series or from the built-in doublet."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.costs import field, heat
from geoptima.finance.cashflow import Charge, Renewal
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import BatchInputs, Limit
from geoptima.models.case import Case
from geoptima.models.caveat import Caveat
from geoptima.models.heat import prices
from geoptima.models.heat.wells import Doublet, DoubletInputs
from geoptima.physics import doublet

GJ_PER_MWH = 3.6


class HeatCase(Case):
    """A batch of heat projects, priced as in TNO's PyThermoNomics documentation, in money of the price year.

    All the heat is sold, at fixed load hours. `DistrictCase` follows a network's demand instead.
    """

    def __init__(self, inputs: BatchInputs) -> None:
        super().__init__(inputs)
        self.series, self.hours = inputs["production.series"], inputs["production.load_hours"]
        self.doublets = inputs.get("design.doublets", 1.0)

    @cached_property
    def planned(self) -> Doublet:
        """One doublet, as it was planned."""
        return Doublet(replace(self.inputs, actual={}).read(DoubletInputs, "resource"))

    @cached_property
    def doublet(self) -> Doublet:
        """One doublet, as things turn out."""
        if not self.inputs.actual:
            return self.planned
        return Doublet(self.inputs.read(DoubletInputs, "resource"), is_built=True)

    def price(self, path: str) -> Value:
        """Return a cost or a price that has a built-in default."""
        return prices.price_of(path, self.inputs, self.money)

    @classmethod
    def shares_years(cls, problem: Problem, names: Collection[str]) -> bool:
        sized_by_life = problem["production.series"] is not None and problem["production.sizing"] == "peak_year"
        return not sized_by_life and super().shares_years(problem, names)

    def limits(self) -> Iterator[Limit]:
        yield from super().limits()
        if self.series is not None:
            text = "a plant life of {value} outlasts the series of yearly heat, which covers {bound}"
            yield Limit(text, "years", self.life, 1, len(self.series))
            return
        planned, plan = self.inputs.planned, self.planned
        text = "the brine must be at least 1 K warmer than design.injection_temperature, but the difference is {value}"
        yield Limit(text, "K", plan.inputs.temperature - plan.inputs.injection_c, -1, 1.0)
        text = (
            "a flow this low loses so much heat in the well that the brine arrives at {value}, and "
            "design.injection_temperature needs at least {bound}"
        )
        yield Limit(text, "degC", plan.wellhead_c(plan.flow), -1, plan.inputs.injection_c + 1)
        text = "injection needs {value}, above the site's limit of {bound} (site.max_injection_pressure)"
        yield Limit(text, "bar", plan.injection_bar, 1, planned("site.max_injection_pressure"))
        text = (
            "production needs a drawdown of {value}, above the site's limit of {bound} (site.max_production_drawdown)"
        )
        yield Limit(text, "bar", plan.drawdown_bar, 1, plan.most_drawdown_bar)
        if planned("plant.max_overpressure") is not None:
            text = "injection raises the aquifer's pressure by {value}, and its rock breaks at {bound}"
            yield Limit(f"{text} (plant.max_overpressure)", "bar", plan.overpressure_bar, 1, plan.fracture_bar)
        if planned("site.heat_demand") is not None:
            text = "the doublet makes {value} of heat, more than the heat demand of {bound} (site.heat_demand)"
            yield Limit(text, "MW", self.wells_mw, 1, planned("site.heat_demand"))

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        if self.series is None:
            yield ("a limit on pressure cuts the flow", self.doublet.flow < self.planned.flow * (1 - 1e-9))
            yield "the aquifer is no warmer than the injected brine", self.doublet.heat_mw <= 0

    def _column(self, name: str) -> Array:
        """Return a column of `production.series`, converted from GJ to MWh a year, and zero after the plant closes."""
        values = self.series.columns.get(name, (0.0,) * len(self.series))
        return np.asarray(np.array(values[: self.terms.horizon])[:, None] / GJ_PER_MWH * self.operating)

    @cached_property
    def injection_pressure(self) -> Value:
        return self.doublet.injection_bar if self.series is None else np.nan

    @cached_property
    def production_drawdown(self) -> Value:
        return self.doublet.drawdown_bar if self.series is None else np.nan

    @cached_property
    def pump_pressure(self) -> Value:
        return self.doublet.pump_bar if self.series is None else np.nan

    @cached_property
    def breakthrough(self) -> Value:
        return self.doublet.breakthrough_years(self.hours) if self.series is None else np.nan

    @cached_property
    def heat_potential(self) -> Value:
        """The MW that the wells give at the planned pump pressure, whatever the plant can take of it."""
        if self.series is not None:
            return np.nan
        if self.doublet is self.planned:
            return self.wells_mw
        plan = self.planned
        needed_bar = plan.drawdown_bar + plan.overpressure_bar + plan.friction_bar - plan.buoyancy_bar
        return self.doublets * self.doublet.heat_at(self.doublet.flow_at(needed_bar))

    @cached_property
    def wells_mw(self) -> Value:
        """The MW that the surface plant is built for: the wells' full flow, cooled to the injection temperature."""
        return self.doublets * self.planned.heat_mw if self.series is None else self.capacity

    @cached_property
    def capacity(self) -> Value:
        """Heat capacity in MW: flow × c × (T − T_injection), or the sizing year's heat in the series / load hours."""
        if self.series is None:
            return self.wells_mw
        if self.inputs["production.sizing"] == "peak_year":
            return self._peak_mw
        return self.series.columns["heat"][0] / GJ_PER_MWH / self.inputs.planned("production.load_hours")

    @cached_property
    def _peak_mw(self) -> Value:
        """The greatest heat output in MW that the series reaches within the life: that year's heat / load hours."""
        peak = np.maximum.accumulate(self.series.columns["heat"]).take(self.life.astype(np.intp) - 1, mode="clip")
        return peak / GJ_PER_MWH / self.inputs.planned("production.load_hours")

    @cached_property
    def _cooled_k(self) -> Array:
        """How far the brine that enters the production well has cooled by the middle of each year."""
        inputs, share = self.doublet.inputs, doublet.cooled_share((self.terms.age - 0.5) / self.breakthrough)
        return np.asarray(share * (inputs.temperature - inputs.injection_c))

    @cached_property
    def energy(self) -> Array:
        """MWh of heat each year: the series, or min(the cooling wells' MW, capacity, demand) × load hours."""
        if self.series is not None:
            return self._column("heat")
        most = np.minimum(self.capacity, self.inputs.get("site.heat_demand", np.inf))
        wells = self.doublet
        drop_k = np.maximum(wells.wellhead_c(wells.flow, self._cooled_k) - wells.inputs.injection_c, 0)
        heat_mw = self.doublets * wells.flow * wells.heat_capacity * drop_k / 1000
        return np.asarray(np.minimum(heat_mw, most) * self.hours * self.operating)

    @cached_property
    def _pumping(self) -> dict[str, Array]:
        """Each pump's electricity in MWh a year: the series, or volume flow × pressure / efficiency × load hours."""
        if self.series is not None:
            return {name: self._column(name) for name in ("injection_pump", "production_pump")}
        hours = self.hours * self.operating
        return {name: self.doublets * mw * hours for name, mw in self.doublet.pump_mw.items()}

    @cached_property
    def pump_power(self) -> Value:
        """The MW of the well pumps at full flow, or their electricity in the series' first year / load hours."""
        if self.series is None:
            return self.doublets * sum(self.doublet.pump_mw.values())
        return sum(energy[0] for energy in self._pumping.values()) / self.hours

    @cached_property
    def _well_length(self) -> Value:
        return doublet.well_length_m(self.inputs["resource.well_depth"], self.inputs["design.well_spacing"])

    @cached_property
    def capex_drilling(self) -> Value:
        """The cost of the wells: for each doublet `costs.wells`, or two wells priced by their length."""
        cost = self.inputs["costs.wells"]
        if cost is None:
            cost = 2 * prices.well_cost(self.inputs["costs.well_curve"], self._well_length, self.money)
        return self.doublets * cost * self.inputs["costs.scale.drilling"]

    @cached_property
    def capex_plant(self) -> Value:
        """The cost of the surface plant: `costs.base` for each doublet + `costs.per_kw` × the wells' kW (TNO)."""
        cost = self.doublets * self.price("costs.base") + self.price("costs.per_kw") * 1000 * self.wells_mw
        return cost * self.inputs["costs.scale.plant"]

    @cached_property
    def capex_contingency(self) -> Value:
        return (self.capex_plant + self.capex_drilling) * self.inputs["costs.contingency"]

    @cached_property
    def capex_pumps(self) -> Value:
        return self.doublets * self.inputs["production.injection_wells"] * self.price("costs.pump")

    @cached_property
    def capex(self) -> Value:
        """Capital cost: (wells + plant) × (1 + contingency) + one pump for each injection well (TNO)."""
        return self.capex_drilling + self.capex_plant + self.capex_contingency + self.capex_pumps

    @cached_property
    def pump_renewal(self) -> Renewal:
        """The years between new production pumps, and their cost."""
        pumps = self.doublets * self.inputs["production.production_wells"]
        return self.inputs["costs.pump_life"], pumps * self.price("costs.pump")

    @cached_property
    def renewals(self) -> list[Renewal]:
        return [self.pump_renewal]

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        """Yearly costs: O&M of `opex_base` + `opex_per_kw` × kWh of heat / load hours, electricity and new pumps."""
        inputs, scale = self.inputs, self.inputs["costs.scale.om"]
        per_mwh = self.price("costs.opex_per_kw") * 1000 / self.hours
        return {
            "om": [(self.operating, self.doublets * inputs["costs.opex_base"] * scale), (self.energy, per_mwh * scale)],
            "electricity": [(energy, self.price("finance.electricity_price")) for energy in self._pumping.values()],
            "overhaul": [(self.lives.due_every(interval), cost) for interval, cost in self.renewals],
        }

    def history(self) -> dict[str, Array]:
        energies = {"heat": self.energy, **self._pumping}
        history = {f"{name}_gj": energy * GJ_PER_MWH for name, energy in energies.items()}
        if self.series is None:
            history["production_temperature_c"] = self.inputs["resource.temperature"] - self._cooled_k
        return history

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        if self.series is not None:
            return
        wells = self.doublet
        yield "Brine", "Density", wells.density, "kg/m3"
        yield "Brine", "Specific heat", wells.heat_capacity, "kJ/kg/K"
        group = "Each doublet at full flow"
        yield group, "Volume flow", wells.flow / wells.density * 3600, "m3/h"
        yield group, "Wellhead temperature", wells.wellhead_c(wells.flow), "degC"
        yield group, "Drawdown at the production well", wells.drawdown_bar, "bar"
        yield group, "Overpressure at the injection well", wells.overpressure_bar, "bar"
        yield group, "Friction in both wells", wells.friction_bar, "bar"
        yield group, "Help from buoyancy", wells.buoyancy_bar, "bar"
        yield group, "Length of each well", self._well_length, "m"

    def caveats(self) -> Iterator[Caveat]:
        yield from self.incentive_caveats()
        if self.inputs["costs.wells"] is None or heat.left_to_us(self.inputs.problem.values):
            yield from self.money.caveats()
        if self.series is not None:
            yield Caveat(
                "The plant is sized and priced for the heat of year 1 ({0:.3g} MW), but peaks later at {1:.3g} MW, so "
                "its cost is too low. Set production.sizing: peak_year.",
                self._peak_mw > self.capacity * (1 + 1e-9),
                (self.capacity, self._peak_mw),
            )
            return
        yield Caveat(
            "We take the {0:.0f} doublets to be alike, and far enough apart not to disturb each other. Check that "
            "your licence area has room for that.",
            self.doublets > 1,
            (self.doublets,),
        )
        if self.inputs["costs.wells"] is None:
            yield Caveat(
                f"Our well costs reach a length of {field.DEEPEST_M:,} m, and longer wells are priced in proportion "
                "to their length. Give costs.wells.",
                (self._well_length > field.DEEPEST_M) & (self.inputs["costs.well_curve"] == "estevez"),
            )
        elif len(self.inputs.problem.space["design.well_spacing"].values) > 1:
            yield Caveat(
                "Your cost of the wells is the same at every spacing, which favours wide spacing. Remove costs.wells "
                "to price them by their length."
            )
