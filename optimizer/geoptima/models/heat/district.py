"""`model: heat` with a network: doublets, a heat pump and a boiler that together meet all of its demand."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, as_float
from geoptima.finance.cashflow import CashFlow, Charge, Renewal
from geoptima.models.batch_inputs import Limit
from geoptima.models.case import charges_on_capital
from geoptima.models.caveat import Caveat
from geoptima.models.heat.case import GJ_PER_MWH, HeatCase
from geoptima.models.heat.supply import Drawn, PlantInputs, Service, Supply, service_of, supply_of
from geoptima.models.network import PIPE_UPKEEP

_LITTLE_USE = 0.5
"""The share of its size below which a heat pump's output in the peak hour is worth a warning."""


Charges = dict[str, list[Charge]]


def _joined(*parts: Charges) -> Charges:
    kinds = dict.fromkeys(kind for part in parts for kind in part)
    return {kind: [charge for part in parts for charge in part.get(kind, [])] for kind in kinds}


class DistrictCase(HeatCase):
    """A batch of heat networks. `energy`, `lcoe` and `npv` are those of all the heat, the boiler's included.

    Without `plant.own_boiler` they are those of the geothermal heat and the pipes, and the boiler is someone else's.
    """

    @cached_property
    def plant(self) -> PlantInputs:
        """The inputs of the plant and of its network."""
        return self.inputs.read(PlantInputs, "plant")

    @cached_property
    def heat_pump_mw(self) -> Value:
        """The heat pump's size, in MW of heat."""
        return self.inputs.get("design.heat_pump", 0.0)

    @cached_property
    def _service(self) -> Service:
        return service_of(self.plant, self.doublet, self.doublets, self.heat_pump_mw)

    @cached_property
    def _supply(self) -> Supply:
        return supply_of(self._service, self.doublet, self.inputs.count, self.terms.horizon)

    @property
    def _drawn(self) -> Drawn:
        return self._supply.yearly

    @property
    def _as_planned(self) -> "DistrictCase":
        return DistrictCase(replace(self.inputs, actual={})) if self.inputs.actual else self

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        yield from super().out_of_range()
        yield from self.plant.network.out_of_range()

    def limits(self) -> Iterator[Limit]:
        yield from super().limits()
        planned = self.inputs.planned
        return_c = planned("network.return_temperature")
        without_heat_pump = self.heat_pump_mw == 0
        text = (
            "without a heat pump, the brine cannot be cooled to {value}, since the network's water comes back at "
            "{bound}"
        )
        injection_c = self.planned.inputs.injection_c
        yield Limit(text, "degC", injection_c, -1, np.where(without_heat_pump, return_c, injection_c))
        text = (
            "without a heat pump, the brine must reach the wellhead above {bound} to warm the network, not at {value}"
        )
        needed_c = np.where(without_heat_pump, return_c + planned("network.approach") + 1, 0.0)
        yield Limit(text, "degC", self.planned.wellhead_c(self.planned.flow), -1, needed_c)

    @cached_property
    def capacity(self) -> Value:
        """The MW of heat that the wells and the heat pump give in the peak hour of the first year, as planned."""
        return self._as_planned._supply.peak_mw

    @cached_property
    def breakthrough(self) -> Value:
        return self._supply.breakthrough_years

    @cached_property
    def energy(self) -> Array:
        """The MWh of heat that are sold in each year."""
        return self._demand_mwh if self.inputs["plant.own_boiler"] else self._geothermal_mwh

    @cached_property
    def _demand_mwh(self) -> Array:
        return np.asarray(self.inputs.spread(self.inputs["network.demand"]) * self.operating)

    @cached_property
    def _geothermal_mwh(self) -> Array:
        return np.asarray((self._drawn.direct_mwh + self._drawn.heat_pump_mwh) * self.operating)

    @cached_property
    def _boiler_mwh(self) -> Array:
        return np.asarray(np.maximum(self._demand_mwh - self._geothermal_mwh, 0))

    @cached_property
    def _electricity(self) -> dict[str, Array]:
        hours = self._drawn.pump_hours * self.operating
        pumps = {name: self.doublets * mw * hours for name, mw in self.doublet.pump_mw.items()}
        return pumps | {"heat_pump_electricity": self._drawn.electricity_mwh * self.operating}

    @cached_property
    def annual_heat(self) -> Value:
        return self.lives.total(self._geothermal_mwh) / self.life

    @cached_property
    def geothermal_share(self) -> Value:
        return self.annual_heat / self.inputs["network.demand"]

    @cached_property
    def heat_pump_cop(self) -> Value:
        """The heat pump's heat over its electricity, both summed over the life, or NaN if it never runs."""
        used_mwh = self.lives.total(self._electricity["heat_pump_electricity"])
        given_mwh = self.lives.total(self._drawn.heat_pump_mwh * self.operating)
        return np.where(used_mwh > 1e-6, given_mwh / np.maximum(used_mwh, 1e-6), np.nan)

    @cached_property
    def co2_avoided(self) -> Value:
        """Tonnes a year: the CO2 of the fuel that is saved, less that of the electricity that is bought."""
        inputs = self.inputs
        saved_kg = self.annual_heat / inputs["plant.boiler_efficiency"] * inputs["plant.fuel_emissions"]
        bought_mwh = sum(self.lives.total(mwh) for mwh in self._electricity.values()) / self.life
        return (saved_kg - bought_mwh * inputs["site.grid_emissions"]) / 1000

    @cached_property
    def boiler_mw(self) -> Value:
        """The boiler's size. It can meet the whole peak, since the wells may be out of service."""
        return np.maximum(self._as_planned.plant.load_mw[0], self.plant.load_mw[0])

    @cached_property
    def capex_heat_pump(self) -> Value:
        return 1000 * self.heat_pump_mw * self.price("costs.heat_pump_per_kw") * self.inputs["costs.scale.heat_pump"]

    @cached_property
    def capex_boiler(self) -> Value:
        return self._boiler_cost if self.inputs["plant.own_boiler"] else 0.0

    @cached_property
    def _boiler_cost(self) -> Value:
        return 1000 * self.boiler_mw * self.price("costs.boiler_per_kw") * self.inputs["costs.scale.boiler"]

    @cached_property
    def capex_network(self) -> Value:
        return self.plant.network.pipes_cost(self.money) * self.inputs["costs.scale.network"]

    @cached_property
    def capex_contingency(self) -> Value:
        added = self.capex_heat_pump + self.capex_boiler + self.capex_network
        return (self.capex_plant + self.capex_drilling + added) * self.inputs["costs.contingency"]

    @cached_property
    def capex(self) -> Value:
        """The capital cost of the doublets, the heat pump, the boiler and the network, with their contingency."""
        doublets = self.capex_drilling + self.capex_plant + self.capex_pumps
        return doublets + self.capex_heat_pump + self.capex_boiler + self.capex_network + self.capex_contingency

    @cached_property
    def capex_per_kw(self) -> Value:
        return self.capex / (1000 * np.maximum(self.capacity, 1e-9))

    def _with_contingency(self, cost: Value) -> Value:
        return cost * (1 + self.inputs["costs.contingency"])

    @cached_property
    def renewals(self) -> list[Renewal]:
        return [self.pump_renewal, (self.inputs["costs.equipment_life"], self.capex_heat_pump + self.capex_boiler)]

    @cached_property
    def _geothermal_charges(self) -> Charges:
        """The yearly costs of the doublets and the heat pump. Their O&M goes by their size, however little they run."""
        inputs, due = self.inputs, self.lives.due_every
        of_wells = self.doublets * inputs["costs.opex_base"] + 1000 * self.wells_mw * self.price("costs.opex_per_kw")
        upkeep = of_wells + inputs["costs.equipment_om"] * self.capex_heat_pump
        pump_life, pump_cost = self.pump_renewal
        return {
            "om": [(self.operating, upkeep * inputs["costs.scale.om"])],
            "electricity": [(mwh, self.price("finance.electricity_price")) for mwh in self._electricity.values()],
            "overhaul": [(due(pump_life), pump_cost), (due(inputs["costs.equipment_life"]), self.capex_heat_pump)],
        }

    @cached_property
    def _pipe_charges(self) -> Charges:
        return {"om": [(self.operating, PIPE_UPKEEP * self.capex_network * self.inputs["costs.scale.om"])]}

    def _boiler_charges(self, boiler_mwh: Array) -> Charges:
        """Return the yearly costs of a boiler that gives so much heat."""
        inputs = self.inputs
        return {
            "om": [(self.operating, inputs["costs.equipment_om"] * self._boiler_cost * inputs["costs.scale.om"])],
            "fuel": [(boiler_mwh, self.price("finance.fuel_price") / inputs["plant.boiler_efficiency"])],
            "overhaul": [(self.lives.due_every(inputs["costs.equipment_life"]), self._boiler_cost)],
        }

    @cached_property
    def charges(self) -> Charges:
        boiler = self._boiler_charges(self._boiler_mwh) if self.inputs["plant.own_boiler"] else {}
        return _joined(self._geothermal_charges, self._pipe_charges, boiler)

    def _cash_flow_of(self, capex: Value, energy: Array, charges: Charges) -> CashFlow:
        """Return the cash flow of a part of the supply. It pays insurance, tax and closing, and gets no support."""
        charges = charges | charges_on_capital(self.terms, self.lives, capex)
        closing = self.lives.closing, self.inputs["costs.decommissioning"] * capex
        listed = [*(charge for kind in charges.values() for charge in kind), closing]
        terms = replace(self.terms, grant=0.0, investment_credit=0.0, production_credit=0.0)
        return CashFlow(terms, self.inputs.spread(capex), self.lives, energy, listed)

    @cached_property
    def lcoe_geothermal(self) -> Value:
        capex = self.capex - self._with_contingency(self.capex_boiler + self.capex_network)
        return self._cash_flow_of(capex, self._geothermal_mwh, self._geothermal_charges).lcoe

    @cached_property
    def _boiler_alone(self) -> CashFlow:
        capex = self._with_contingency(self._boiler_cost + self.capex_network)
        charges = _joined(self._pipe_charges, self._boiler_charges(self._demand_mwh))
        return self._cash_flow_of(capex, self._demand_mwh, charges)

    @cached_property
    def lcoe_boiler_only(self) -> Value:
        return self._boiler_alone.lcoe

    @cached_property
    def lcoe_saving(self) -> Value:
        if self.inputs["plant.own_boiler"]:
            return self.lcoe_boiler_only - self.lcoe
        capex = self.capex + self._with_contingency(self._boiler_cost)
        charges = _joined(self.charges, self._boiler_charges(self._boiler_mwh))
        return self.lcoe_boiler_only - self._cash_flow_of(capex, self._demand_mwh, charges).lcoe

    @cached_property
    def boiler_is_cheaper(self) -> Value:
        """Whether the owners would get the heat for less without any wells, in spite of any grant or tax credit."""
        if not self.inputs["plant.own_boiler"]:
            return False
        is_supported = (self.terms.grant > 0) | (self.terms.investment_credit > 0)
        after_support = self._boiler_alone.lcoe_after_tax < self._unsized.lcoe_after_tax
        return np.where(is_supported, after_support, self.lcoe_saving < 0)

    def traits(self) -> dict[str, float]:
        return {"boiler_is_cheaper": as_float(self.boiler_is_cheaper)}

    @cached_property
    def lcoe_fuel(self) -> Value:
        return self._levelised("fuel")

    def heat_by_source(self) -> tuple[Array, dict[str, Array]]:
        load_mw, served = self.plant.load_mw, self._service.dispatch(0.0)
        boiler_mw = np.maximum(load_mw - served.direct_mw - served.heat_pump_mw, 0)
        sources = {"Heat exchanger": served.direct_mw, "Heat pump": served.heat_pump_mw, "Boiler": boiler_mw}
        return load_mw[:, 0], {name: mw[:, 0] for name, mw in sources.items()}

    def history(self) -> dict[str, Array]:
        drawn, inputs = self._drawn, self.doublet.inputs
        energies = {"heat": self.energy, **self._electricity}
        sources = {"direct": drawn.direct_mwh, "heat_pump": drawn.heat_pump_mwh, "boiler": self._boiler_mwh}
        return {
            **{f"{name}_gj": mwh * GJ_PER_MWH for name, mwh in energies.items()},
            "production_temperature_c": inputs.temperature - drawn.cooling * (inputs.temperature - inputs.injection_c),
            **{f"{name}_heat_mwh": mwh * self.operating for name, mwh in sources.items()},
        }

    def details(self) -> Iterator[tuple[str, str, Value, str]]:
        yield from super().details()
        drawn, service = self._drawn, self._service
        mean_drop_k = drawn.from_brine_mwh[0] / np.maximum(drawn.flow_hours[0] * service.brine_mw_k, 1e-9)
        group = "Network, first year"
        yield group, "Peak load, and the boiler's size", self.boiler_mw, "MW"
        yield group, "Heat from the exchanger", drawn.direct_mwh[0], "MWh"
        yield group, "Heat from the heat pump", drawn.heat_pump_mwh[0], "MWh"
        yield group, "Heat from the boiler", self._boiler_mwh[0], "MWh"
        yield group, "Hours that the brine drawn would take at full flow", drawn.flow_hours[0], "h"
        yield group, "Mean temperature of injection", service.first_wellhead_c - mean_drop_k, "degC"

    def caveats(self) -> Iterator[Caveat]:
        yield from super().caveats()
        yield Caveat(
            "A boiler alone would supply the network more cheaply than this design. Check the price of its fuel "
            "(finance.fuel_price), which should include any taxes and any price of CO2.",
            self.boiler_is_cheaper,
        )
        yield from self.plant.network.caveats(self.plant.air_c, self.plant.swing_k)
        if self.inputs.problem.objective.measure.metric.name in ("geothermal_share", "annual_heat"):
            yield Caveat(
                "The geothermal share is at its ceiling, which is the plant's availability (plant.availability). Many "
                "designs reach that, and this one need not be the cheapest. To find that one, minimize lcoe with the "
                "constraint 'geothermal_share >= {0:.4g} %'.",
                self.geothermal_share > self.plant.availability - 1e-6,
                (100 * self.plant.availability - 0.1,),
            )
        most_mw = self._service.dispatch(0.0).heat_pump_mw.max(axis=0)
        yield Caveat(
            "The heat pump of {0:.3g} MW gives at most {1:.3g} MW in the first year, since the load, the brine or its "
            "highest temperature (plant.max_heat_pump_temperature) allows no more.",
            most_mw < _LITTLE_USE * self.heat_pump_mw,
            (self.heat_pump_mw, most_mw),
        )
