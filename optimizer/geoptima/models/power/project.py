"""Stage 4, the project: a plant's wells, capital and upkeep, and the path of its reservoir and output through time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geoptima.arrays import Array
from geoptima.models.power.capital import Capital
from geoptima.models.power.inputs import Deviations, ProjectInputs
from geoptima.models.power.output import Output
from geoptima.models.power.plant_design.plant import Plant
from geoptima.models.power.reservoir import Reservoir
from geoptima.models.power.site import Site
from geoptima.models.power.upkeep import Upkeep
from geoptima.models.power.well_field import drill_wells
from geoptima.records import Record, leaves, take, unique_rows


@dataclass(frozen=True, eq=False)
class Outturn(Record):
    """The site and the inputs as they turn out once the plant is built."""

    site: Site
    inputs: ProjectInputs
    deviations: Deviations


class Project:
    """One row for each unique site and size of a batch. What is yearly is computed when it is first asked for.

    `site` and `inputs` are as things turn out, and `plant.site` and `planned` are what the plant was designed for.
    With `roughly`, the output is interpolated between decades, which is enough to rank candidates.
    """

    def __init__(
        self,
        plant: Plant,
        planned: ProjectInputs,
        horizon: int,
        outturn: Outturn | None = None,
        *,
        roughly: bool = False,
    ) -> None:
        self.plant, self.planned, self.horizon, self.outturn, self.roughly = plant, planned, horizon, outturn, roughly
        actual = outturn or Outturn(plant.site, planned, Deviations())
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
        self.wells = drill_wells(plant, self.output, self.inputs.field)
        self.capital = Capital(plant, self.output, self.wells, self.inputs)
        self.upkeep = Upkeep(self.capital, planned.availability)
        flow_kg_s, injection_c = self.wells.drawn_flow_kg_s, plant.candidate.per_kg.injection_temperature
        self.reservoir = Reservoir(
            self.site, self.inputs.field, flow_kg_s, injection_c, plant.site.temperature_c, horizon
        )

    @cached_property
    def output_kj_kg(self) -> Array:
        """The net output in each year, or in one row for all years."""
        return self.output.through_time(self.reservoir, roughly=self.roughly)

    @property
    def representatives(self) -> tuple["Project", Array]:
        """The projects whose reservoir and output through time stand for these, and each row's column among them.

        An engineered reservoir grows by whole sets of wells, so one size stands for all. Otherwise each row stands
        for itself.
        """
        return self._one_size_each or (self, np.arange(self.count))

    @cached_property
    def _one_size_each(self) -> tuple["Project", Array] | None:
        """Fewer representatives than rows, or None. If it held the project itself, its arrays would not be freed."""
        if not self.site.is_egs or self.roughly:
            return None
        rows, inverse = unique_rows(
            [*leaves(self.plant.site), *leaves(self.planned), *leaves(self.outturn)], self.count
        )
        if len(rows) == self.count:
            return None
        return Project(self.plant.take(rows), self.planned.take(rows), self.horizon, take(self.outturn, rows)), inverse
