"""`model: heat`: TNO's heat project, producing a yearly series or from the built-in doublet."""

from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.costs import field
from geoptima.finance.cashflow import Charge, Renewal
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import BatchInputs, Limit
from geoptima.models.case import Case
from geoptima.models.caveat import Caveat
from geoptima.physics import doublet
from geoptima.physics.cycle import pump_work

GJ_PER_MWH = 3.6


class _Doublet:
    """The built-in doublet's flow (kg/s), heat (MW), pressures (bar) and breakthrough (years), planned or actual."""

    def __init__(self, inputs: BatchInputs, *, planned: bool) -> None:
        read = inputs.planned if planned else inputs.__getitem__
        spacing, injected = read("design.well_spacing"), read("design.injection_temperature")
        injectivity = read("resource.injectivity") / doublet.viscosity_ratio(injected)
        self.cooling = read("resource.temperature") - injected
        self.flow = inputs.spread(read("design.flow"))
        hydrostatic = doublet.hydrostatic_bar(read("resource.well_depth"), read("resource.brine_density"))
        self.most_drawdown = read("site.max_production_drawdown") * hydrostatic
        if not planned:  # a tighter aquifer gives less flow at the pressures allowed
            injected_most = read("site.max_injection_pressure") / doublet.pressure_bar(1.0, injectivity, spacing)
            produced_most = self.most_drawdown / doublet.pressure_bar(1.0, read("resource.productivity"), spacing)
            self.flow = np.minimum(self.flow, np.minimum(injected_most, produced_most))
        self.heat_mw = self.flow * read("resource.brine_heat_capacity") * np.maximum(self.cooling, 0) / 1000
        self.injection_bar = doublet.pressure_bar(self.flow, injectivity, spacing)
        self.production_bar = doublet.pressure_bar(self.flow, read("resource.productivity"), spacing)
        density, porosity = read("resource.brine_density"), read("resource.porosity")
        self.mw_per_bar = self.flow * pump_work(1.0, density, read("plant.well_pump_efficiency")) / 1000
        brine_mj_m3_k = density * read("resource.brine_heat_capacity") / 1000
        ratio = porosity + (1 - porosity) * read("resource.rock_heat_capacity") / brine_mj_m3_k
        m3_per_year = self.flow / density * 3600 * read("production.load_hours")
        self.breakthrough = doublet.breakthrough_years(spacing, read("resource.thickness"), ratio, m3_per_year)


class HeatCase(Case):
    """A batch of heat projects, priced as in TNO's PyThermoNomics documentation, in money of the price year."""

    def __init__(self, inputs: BatchInputs) -> None:
        super().__init__(inputs)
        self.series, self.hours = inputs["production.series"], inputs["production.load_hours"]
        self.injection_pressure: Value = np.nan
        self.production_drawdown: Value = np.nan
        self.breakthrough: Value = np.nan
        if self.series is None:
            self.planned = _Doublet(inputs, planned=True)
            self.doublet = _Doublet(inputs, planned=False) if inputs.actual else self.planned
            self.injection_pressure, self.breakthrough = self.doublet.injection_bar, self.doublet.breakthrough
            self.production_drawdown = self.doublet.production_bar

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
        yield Limit(
            "the aquifer is not warmer than the injected brine (the difference is {value})", "K", plan.cooling, -1, 1.0
        )
        text = "injection needs {value}, above the site's limit of {bound} (site.max_injection_pressure)"
        yield Limit(text, "bar", plan.injection_bar, 1, planned("site.max_injection_pressure"))
        text = (
            "production needs a drawdown of {value}, above the site's limit of {bound} (site.max_production_drawdown)"
        )
        yield Limit(text, "bar", plan.production_bar, 1, plan.most_drawdown)
        if planned("site.heat_demand") is not None:
            text = "the doublet makes {value} of heat, more than the heat demand of {bound} (site.heat_demand)"
            yield Limit(text, "MW", plan.heat_mw, 1, planned("site.heat_demand"))

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        if self.series is None:
            yield ("a limit on pressure cuts the flow", self.doublet.flow < self.planned.flow * (1 - 1e-9))
            yield "the aquifer is no warmer than the injected brine", self.doublet.cooling <= 0

    def _column(self, name: str) -> Array:
        """Return a column of `production.series`, converted from GJ to MWh a year, and zero after the plant closes."""
        values = self.series.columns.get(name, (0.0,) * len(self.series))
        return np.asarray(np.array(values[: self.terms.horizon])[:, None] / GJ_PER_MWH * self.operating)

    @cached_property
    def capacity(self) -> Value:
        """Heat capacity in MW: flow × c × (T − T_injection), or the sizing year's heat in the series / load hours."""
        if self.series is None:
            return self.planned.heat_mw
        if self.inputs["production.sizing"] == "peak_year":
            return self._peak_mw
        return self.series.columns["heat"][0] / GJ_PER_MWH / self.inputs.planned("production.load_hours")

    @cached_property
    def _peak_mw(self) -> Value:
        """The greatest heat output in MW that the series reaches within the life: that year's heat / load hours."""
        peak = np.maximum.accumulate(self.series.columns["heat"]).take(self.life.astype(np.intp) - 1, mode="clip")
        return peak / GJ_PER_MWH / self.inputs.planned("production.load_hours")

    @cached_property
    def _cooled(self) -> Array:
        """The share of the produced flow that is at the injection temperature, in the middle of each year."""
        return np.asarray(doublet.cooled_share((self.terms.age - 0.5) / self.breakthrough))

    @cached_property
    def energy(self) -> Array:
        """MWh of heat each year: the series, or min(doublet's MW × (1 − cooled share), capacity, demand) × hours."""
        if self.series is not None:
            return self._column("heat")
        most = np.minimum(self.capacity, self.inputs.get("site.heat_demand", np.inf))
        return np.asarray(np.minimum(self.doublet.heat_mw * (1 - self._cooled), most) * self.hours * self.operating)

    @cached_property
    def _pumping(self) -> dict[str, Array]:
        """Each pump's electricity in MWh a year: the series, or volume flow × pressure / efficiency × load hours."""
        if self.series is not None:
            return {name: self._column(name) for name in ("injection_pump", "production_pump")}
        per_bar = self.doublet.mw_per_bar * self.hours * self.operating
        return {
            "injection_pump": per_bar * self.doublet.injection_bar,
            "production_pump": per_bar * self.doublet.production_bar,
        }

    @cached_property
    def pump_power(self) -> Value:
        """The power of both pumps in MW: their electricity in the first year / load hours."""
        return sum(energy[0] for energy in self._pumping.values()) / self.hours

    @cached_property
    def _well_length(self) -> Value:
        return doublet.well_length_m(self.inputs["resource.well_depth"], self.inputs["design.well_spacing"])

    @cached_property
    def capex_drilling(self) -> Value:
        """The cost of the wells: `costs.wells`, or two wells priced by their length from Estévez's Table 2."""
        cost = self.inputs["costs.wells"]
        if cost is None:
            cost = 2 * field.well_cost(self._well_length) * self.money.published(field.YEAR)
        return cost * self.inputs["costs.scale.drilling"]

    @cached_property
    def capex_plant(self) -> Value:
        """The cost of the surface plant: `costs.base` + `costs.per_kw` × capacity in kW (TNO)."""
        inputs = self.inputs
        return (inputs["costs.base"] + inputs["costs.per_kw"] * 1000 * self.capacity) * inputs["costs.scale.plant"]

    @cached_property
    def capex_contingency(self) -> Value:
        return (self.capex_plant + self.capex_drilling) * self.inputs["costs.contingency"]

    @cached_property
    def capex_pumps(self) -> Value:
        return self.inputs["production.injection_wells"] * self.inputs["costs.pump"]

    @cached_property
    def capex(self) -> Value:
        """Capital cost: (wells + plant) × (1 + contingency) + one pump for each injection well (TNO)."""
        return self.capex_drilling + self.capex_plant + self.capex_contingency + self.capex_pumps

    @cached_property
    def renewals(self) -> list[Renewal]:
        return [
            (self.inputs["costs.pump_life"], self.inputs["production.production_wells"] * self.inputs["costs.pump"])
        ]

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        """Yearly costs: O&M of `opex_base` + `opex_per_kw` × kWh of heat / load hours, electricity and new pumps."""
        inputs, scale = self.inputs, self.inputs["costs.scale.om"]
        per_mwh = inputs["costs.opex_per_kw"] * 1000 / self.hours
        return {
            "om": [(self.operating, inputs["costs.opex_base"] * scale), (self.energy, per_mwh * scale)],
            "electricity": [(energy, inputs["finance.electricity_price"]) for energy in self._pumping.values()],
            "overhaul": [(self.lives.due_every(interval), cost) for interval, cost in self.renewals],
        }

    def history(self) -> dict[str, Array]:
        energies = {"heat": self.energy, **self._pumping}
        history = {f"{name}_gj": energy * GJ_PER_MWH for name, energy in energies.items()}
        if self.series is None:
            history["production_temperature_c"] = (
                self.inputs["resource.temperature"] - self._cooled * self.doublet.cooling
            )
        return history

    def caveats(self) -> Iterator[Caveat]:
        yield from self.incentive_caveats()
        if self.series is not None:
            yield Caveat(
                "The plant is sized and priced for the heat of year 1 ({0:.3g} MW), but peaks later at {1:.3g} MW, so "
                "its cost is too low. Set production.sizing: peak_year.",
                self._peak_mw > self.capacity * (1 + 1e-9),
                (self.capacity, self._peak_mw),
            )
        elif self.inputs["costs.wells"] is None:
            yield from self.money.caveats()
            yield Caveat(
                f"Our well costs reach a length of {field.DEEPEST_M:,} m, and longer wells are priced in proportion "
                "to their length. Give costs.wells.",
                self._well_length > field.DEEPEST_M,
            )
        elif len(self.inputs.problem.space["design.well_spacing"].values) > 1:
            yield Caveat(
                "Your cost of the wells is the same at every spacing, which favours wide spacing. Remove costs.wells "
                "to price them by their length."
            )
