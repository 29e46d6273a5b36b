"""What one year of a network's demand draws from the doublets, and how that cools the aquifer year by year."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.models.heat.wells import Doublet
from geoptima.models.network import NetworkInputs
from geoptima.physics import doublet, heat_plant
from geoptima.physics.heat_load import BIN_HOURS, mean_of_bins
from geoptima.records import Record, leaves, take, unique_rows

COOLINGS = np.array([0.0, 0.04, 0.1, 0.18, 0.28, 0.42, 0.65, 1.0])
"""The plant is worked out at these shares of the way from the aquifer's temperature down to that of injection.

A year's output is interpolated between them.
"""


@dataclass(frozen=True, eq=False)
class PlantInputs(Record):
    """The `plant` section, with the site's climate and the network."""

    availability: Value
    heat_pump_efficiency: Value
    max_heat_pump_temperature: Value
    air_c: Annotated[Value, "site.air_temperature"]
    swing_k: Annotated[Value, "site.seasonal_swing"]
    network: Annotated[NetworkInputs, "network"]

    @cached_property
    def load_mw(self) -> Array:
        """The network's load in each bin (rows)."""
        return self.network.load_mw(self.air_c, self.swing_k)


@dataclass(frozen=True, eq=False)
class Service(Record):
    """All that the plant's output in a year depends on. The wells' spacing is not among it, so designs can share it."""

    plant: PlantInputs
    brine_mw_k: Value
    injection_c: Value
    heat_pump_mw: Value
    first_wellhead_c: Value
    last_wellhead_c: Value
    """The wellhead's temperature once all the brine that reaches the well is at the injection temperature."""

    def wellhead_c(self, cooling: Value) -> Value:
        """Return the wellhead's temperature once the brine has cooled by some share of the way."""
        return self.first_wellhead_c + cooling * (self.last_wellhead_c - self.first_wellhead_c)

    def dispatch(self, cooling: float) -> heat_plant.Dispatch:
        """Return how each bin of the load is served at one of `COOLINGS`."""
        network = self.plant.network
        plant = heat_plant.HeatPlant(
            self.brine_mw_k,
            self.injection_c,
            network.supply_temperature,
            network.return_temperature,
            network.approach,
            self.heat_pump_mw,
            self.plant.max_heat_pump_temperature,
            self.plant.heat_pump_efficiency,
        )
        return heat_plant.dispatch(plant, self.wellhead_c(cooling), self.plant.load_mw)


@dataclass(frozen=True, eq=False)
class Drawn:
    """Sums over a year, with a row for each year or each of `COOLINGS`, and a column for each design.

    `flow_hours` and `pump_hours` are the hours at full flow that would draw as much brine, and use as much
    electricity in the well pumps. A pump's pressure is taken to fall in proportion to its flow.
    """

    direct_mwh: Array
    heat_pump_mwh: Array
    electricity_mwh: Array
    flow_hours: Array
    pump_hours: Array
    cooling: Array

    @property
    def from_brine_mwh(self) -> Array:
        """The heat that the brine gives up."""
        return np.asarray(self.direct_mwh + self.heat_pump_mwh - self.electricity_mwh)


@dataclass(frozen=True, eq=False)
class Supply:
    """Each year's sums, the geothermal MW in the first year's peak hour, and the years until breakthrough."""

    yearly: Drawn
    peak_mw: Array
    breakthrough_years: Array


def service_of(plant: PlantInputs, wells: Doublet, doublets: Value, heat_pump_mw: Value) -> Service:
    """Return the service of some like doublets. The wells lose heat as they would at about the year's mean flow."""
    # A well loses about the same MW at any flow, so the flow must carry that beside the load.
    lost_mw = wells.flow * wells.heat_capacity * (wells.inputs.temperature - wells.wellhead_c(wells.flow)) / 1000
    needed_share = np.minimum((plant.load_mw / doublets + lost_mw) / np.maximum(wells.heat_mw + lost_mw, 1e-9), 1)
    mean_flow_kg_s = wells.flow * mean_of_bins(needed_share).squeeze()[()]  # a plain number if all designs share it
    full_cooling_k = np.maximum(wells.inputs.temperature - wells.inputs.injection_c, 0)
    return Service(
        plant,
        doublets * wells.flow * wells.heat_capacity / 1000,
        wells.inputs.injection_c,
        heat_pump_mw,
        wells.wellhead_c(mean_flow_kg_s),
        wells.wellhead_c(mean_flow_kg_s, full_cooling_k),
    )


def _at_coolings(service: Service, count: int) -> tuple[Array, Array]:
    """Return the fields of `Drawn` at each of `COOLINGS`, as [field, cooling, design], and the peak MW at the first."""
    sums, peaks_mw = [], []
    hours = BIN_HOURS[:, None] * service.plant.availability
    for cooling in COOLINGS:
        served = service.dispatch(cooling)
        rates = (served.direct_mw, served.heat_pump_mw, served.electricity_mw, served.flow_share, served.flow_share**2)
        sums.append([np.broadcast_to(value, count) for value in (*((hours * rate).sum(0) for rate in rates), cooling)])
        peaks_mw.append(served.direct_mw[0] + served.heat_pump_mw[0])
    return np.array(sums).transpose(1, 0, 2), np.broadcast_to(peaks_mw[0], count)


def supply_of(service: Service, wells: Doublet, count: int, years: int) -> Supply:
    """Return what `count` designs supply in each year.

    Cooled brine arrives by the volume that has been drawn so far, at the mean temperature of its injection.
    """
    kept, own = unique_rows(leaves(service), count)
    table, peak_mw = _at_coolings(take(service, kept), len(kept))
    yearly = np.repeat(table[:, :1, own], years, axis=1)
    drawn = Drawn(*yearly[:, 0])
    hours_to_breakthrough = wells.breakthrough_years(1.0)
    breakthrough_years = hours_to_breakthrough / np.maximum(drawn.flow_hours, 1e-9)

    aquifer_c = wells.inputs.temperature
    full_cooling_k = np.maximum(aquifer_c - service.injection_c, 1e-9)

    def cold_injected(year: Drawn) -> Array:
        """Return a year's hours at full flow, times the K by which its injected brine is colder than the aquifer."""
        drop_kh = year.from_brine_mwh / service.brine_mw_k
        return np.asarray(year.flow_hours * (aquifer_c - service.wellhead_c(year.cooling)) + drop_kh)

    hours_so_far, cold_so_far_kh, cold_kh = np.zeros(count), np.zeros(count), cold_injected(drawn)
    for year in range(years):
        # The middle of the year is reached by drawing as in the year before.
        hours = np.maximum(hours_so_far + drawn.flow_hours / 2, 1e-9)
        if np.any(hours > hours_to_breakthrough):
            injected_colder_k = (cold_so_far_kh + cold_kh / 2) / hours
            cooling = doublet.cooled_share(hours / hours_to_breakthrough) * injected_colder_k / full_cooling_k
            yearly[:, year] = _interpolated(table, own, np.clip(cooling, 0, 1))
            drawn = Drawn(*yearly[:, year])
            cold_kh = cold_injected(drawn)
        hours_so_far, cold_so_far_kh = hours_so_far + drawn.flow_hours, cold_so_far_kh + cold_kh
    return Supply(Drawn(*yearly), peak_mw[own], breakthrough_years)


def _interpolated(table: Array, columns: Array, cooling: Array) -> Array:
    """Return each field of a table from `_at_coolings` for designs that each have their own column and cooling."""
    below = np.minimum(np.searchsorted(COOLINGS, cooling, side="right") - 1, len(COOLINGS) - 2)
    weight = (cooling - COOLINGS[below]) / np.diff(COOLINGS)[below]
    warmer, colder = table[:, below, columns], table[:, below + 1, columns]
    return np.asarray(warmer + weight * (colder - warmer))
