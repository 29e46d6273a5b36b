"""Stage 4, the project: a plant's wells, capital and upkeep, and the path of its reservoir and output through time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, is_any
from geoptima.models.power.capital import Capital
from geoptima.models.power.heat_sales import HeatSales, YearlyHeat
from geoptima.models.power.inputs import Deviations, HeatInputs, ProjectInputs
from geoptima.models.power.output import Output
from geoptima.models.power.plant_design.plant import Plant
from geoptima.models.power.reservoir import Reservoir
from geoptima.models.power.site import Site
from geoptima.models.power.supply import Supply, can_weaken, later_supply
from geoptima.models.power.upkeep import Upkeep
from geoptima.models.power.well_field import drill_wells
from geoptima.records import Record, leaves, take, unique_rows

_DECADE = 10


@dataclass(frozen=True, eq=False)
class Outturn(Record):
    """The site and the inputs as they turn out once the plant is built."""

    site: Site
    inputs: ProjectInputs
    deviations: Deviations
    heat: HeatInputs | None = None


@dataclass(frozen=True)
class _Times:
    """The times at which something is worked out for `count` projects: every `step_years`, or else in each mid-year."""

    horizon: int
    count: int
    step_years: int | None

    @cached_property
    def years(self) -> Array:
        """The times, as a column."""
        if self.step_years is None:
            return np.arange(self.horizon)[:, None] + 0.5
        return np.arange(0.0, self.horizon + self.step_years, self.step_years)[:, None]

    def by_year(self, at_times: Value) -> Array:
        """Return values that have a row for each time, interpolated to a row for the middle of each year."""
        at_times = np.broadcast_to(at_times, (len(self.years), self.count))
        if self.step_years is None:
            return at_times
        steps, share = np.divmod((np.arange(self.horizon)[:, None] + 0.5) / self.step_years, 1)
        before = steps[:, 0].astype(np.intp)
        return np.asarray(at_times[before] + np.diff(at_times, axis=0)[before] * share)


class Project:
    """One row for each unique site and size of a batch. What is yearly is computed when it is first asked for.

    `site` and `inputs` are as things turn out, and `plant.site` and `planned` are what the plant was designed for.
    With `roughly`, output and wells are interpolated between a few years, which is enough to rank candidates.
    With `heat`, the planned inputs of a network, the plant sells heat too.
    """

    def __init__(
        self,
        plant: Plant,
        planned: ProjectInputs,
        horizon: int,
        outturn: Outturn | None = None,
        *,
        roughly: bool = False,
        heat: HeatInputs | None = None,
        fractional_wells: Value = 0.0,
    ) -> None:
        self.plant, self.planned, self.horizon, self.outturn, self.roughly = plant, planned, horizon, outturn, roughly
        actual = outturn or Outturn(plant.site, planned, Deviations(), heat)
        self.site, self.inputs, self.count = actual.site, actual.inputs, len(plant.flow_kg_s)
        self.output = Output(
            plant.site,
            plant.cycle,
            plant.candidate,
            self.count,
            flow_kg_s=plant.flow_kg_s,
            actual=self.site,
            deviations=actual.deviations,
        )
        self._fractional_wells = fractional_wells
        self.wells = drill_wells(plant, self.output, self.inputs.field, fractional_wells)
        self.heat: HeatSales | None = None
        if actual.heat is not None:
            as_planned = Project(plant, planned, horizon, heat=heat).heat if outturn else None
            built_mw = as_planned.capacity_mw if as_planned else None
            self.heat = HeatSales(self.output, self.wells.drawn_flow_kg_s, actual.heat, built_mw)
        self.capital = Capital(plant, self.output, self.wells, self.inputs, self.heat)
        self.upkeep = Upkeep(self.capital, planned.availability)
        injection_c = self.heat.injection_c if self.heat else plant.candidate.per_kg.injection_temperature
        self.reservoir = Reservoir(
            self.site,
            self.inputs.field,
            self.wells.drawn_flow_kg_s,
            injection_c,
            plant.site.temperature_c,
            horizon,
            flowing=self.wells.flowing,
            injectors=self.wells.injectors,
        )

    @cached_property
    def _holds_steam(self) -> bool:
        """Whether the inputs allow for steam in the reservoir, whose pressure runs down faster than heat does."""
        return self.site.inputs.resource_type == "vapour" or self.site.inputs.fluid.enthalpy is not None

    @cached_property
    def _output_times(self) -> _Times:
        """When the output is worked out. The times are few if `roughly`, or where each means solving the cycle anew."""
        reservoir = self.reservoir
        few = reservoir.is_smooth and (self.roughly or not (self.site.inputs.off_design or reservoir.finite))
        step_years = _DECADE // 2 if self._holds_steam and reservoir.finite else _DECADE
        return _Times(self.horizon, self.count, step_years if few else None)

    @cached_property
    def _supply_times(self) -> _Times:
        """When the wells are solved. Those of a liquid field weaken slowly and evenly."""
        if self._holds_steam or self._output_times.step_years or not self.reservoir.is_smooth:
            return self._output_times
        return _Times(self.horizon, self.count, _DECADE // 2)

    @cached_property
    def _supply(self) -> Supply | None:
        weakens = can_weaken(self.output, self.reservoir)
        return later_supply(self.output, self.reservoir, self._supply_times.years) if weakens else None

    @cached_property
    def wells_factor(self) -> Array | None:
        """The wells needed in each year over those needed at first, or None if their own decline is all that counts."""
        if self._supply is None:
            return None
        return self._supply_times.by_year(np.maximum.accumulate(self._supply.wells_factor, axis=0))

    @property
    def needs_makeup(self) -> bool:
        """Whether the initial wells may ever fall short of what the field can give."""
        return self._supply is not None or is_any(self.reservoir.decline)

    @cached_property
    def flow_share(self) -> Array | None:
        """The most that the field gives in each year over the full flow, or None if it always gives all of that."""
        if self._supply is None or not is_any(self._supply.flow_share < 1):
            return None
        return self._supply_times.by_year(self._supply.flow_share)

    @cached_property
    def pressure_bar(self) -> Array:
        """The pressure in each year of a field that holds steam, and otherwise NaN."""
        return self._supply_times.by_year(np.nan if self._supply is None else self._supply.pressure_bar)

    @cached_property
    def output_kj_kg(self) -> Array:
        """The net output per kg of the full flow in each year, or in one row for all years. It is never below zero."""
        times = self._output_times
        cooled_k = np.asarray(self.reservoir.cooling(times.years))
        if not is_any(cooled_k) and self.flow_share is None:
            return np.maximum(np.broadcast_to(self.output.steady, (1, self.count)), 0)
        at_inlet = self._supply.flow_share if self._supply is not None and self._holds_steam else 1.0
        per_kg_drawn = times.by_year(np.maximum(self.output.at_times(cooled_k, at_inlet, len(times.years)), 0))
        return per_kg_drawn if self.flow_share is None else np.asarray(per_kg_drawn * self.flow_share)

    @property
    def yearly_resource(self) -> tuple[Value, Value, Array]:
        """The wells' °C in each year, their share of the full flow, and the net kJ of each kg that they give."""
        share = 1.0 if self.flow_share is None else self.flow_share
        return self.reservoir.temperature_c, share, np.asarray(self.output_kj_kg / np.maximum(share, 1e-12))

    @cached_property
    def yearly_heat(self) -> YearlyHeat | None:
        """The heat sold and the power lost to it in each year with all the wells needed, or None without a network."""
        return self.heat.yearly(*self.yearly_resource) if self.heat else None

    @property
    def representatives(self) -> tuple["Project", Array]:
        """The projects whose reservoir and output through time stand for these, and each row's column among them.

        An engineered reservoir grows by whole sets of wells, so one size stands for all whose machines and wells
        work alike, unless they sell heat. Otherwise each row stands for itself.
        """
        return self._one_size_each or (self, np.arange(self.count))

    @cached_property
    def _one_size_each(self) -> tuple["Project", Array] | None:
        """Fewer representatives than rows, or None. If it held the project itself, its arrays would not be freed."""
        if not self.site.is_egs or self.heat:
            return None
        by_size = self.plant.candidate.delivered_kj_kg, self.reservoir.reach, self.reservoir.producer_kg_s
        rows, inverse = unique_rows(
            [*leaves(self.plant.site), *leaves(self.planned), *leaves(self.outturn), *by_size], self.count
        )
        if len(rows) == self.count:
            return None
        plant, planned, outturn = self.plant.take(rows), self.planned.take(rows), take(self.outturn, rows)
        fractional = take(self._fractional_wells, rows)
        fewer = Project(plant, planned, self.horizon, outturn, roughly=self.roughly, fractional_wells=fractional)
        return fewer, inverse
