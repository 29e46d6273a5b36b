"""An engineered reservoir: each producer and its injectors joined by parallel fractures in hot rock."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs import implied
from geoptima.inputs.implied import Reader
from geoptima.models.batch_inputs import Batch, BatchInputs
from geoptima.models.sharing import Store, remembered
from geoptima.physics import fractures, geotherm

ROCK, LATERAL, FRACTURES = "egs.rock_temperature", "egs.lateral_length", "egs.fractures"
"""What `resolved` adds to a batch."""

HOTTEST_C = 370.0
_COLDEST_C = 20.0
_USUAL_LATERAL_M = 1500.0
_DECIDED = ("flow_per_well", "well_depth")
_FIRST_YEAR = 0.5
_STORES: dict[Hashable, Store] = {}


def resolved(inputs: BatchInputs) -> BatchInputs:
    """A inputs in which the wells' decisions stand as inputs, and `resource.temperature` is that of the first flow."""
    if inputs["resource.type"] != "egs":
        return inputs
    decided = {
        f"resource.{name}": inputs.batch[f"design.{name}"] for name in _DECIDED if f"design.{name}" in inputs.batch
    }
    inputs = replace(inputs, batch={**inputs.batch, **decided})
    planned, actual = _follows(inputs.planned), _follows(inputs.__getitem__) if inputs.actual else {}
    changed = {path: value for path, value in actual.items() if path in inputs.actual or np.any(value != planned[path])}
    return replace(inputs, batch={**inputs.batch, **planned}, actual={**inputs.actual, **changed})


def _surface_c(read: Reader) -> Value:
    own = read("resource.surface_temperature")
    return implied.air_temperature(read) if own is None else own


def _follows(read: Reader) -> Batch:
    rock = read("resource.temperature")
    if read("resource.gradient") is not None:
        layers, depth = read("resource.layers") or (), read("resource.well_depth")
        rock = geotherm.rock_temperature(_surface_c(read), layers, read("resource.gradient"), depth)
    lateral, count, spacing = read("design.lateral_length"), read("design.fractures"), read("resource.fracture_spacing")
    if lateral is None:
        lateral = _USUAL_LATERAL_M if count is None else count * spacing
    count = np.maximum(lateral / spacing, 1) if count is None else count
    first = np.clip(_at_wellhead(read, rock, rock, _FIRST_YEAR), _COLDEST_C, HOTTEST_C)
    return {ROCK: rock, LATERAL: lateral, FRACTURES: count, "resource.temperature": first}


def _flow_w_k(read: Reader) -> Value:
    return implied.flow_per_well(read) * read("resource.fluid_heat_capacity") * 1000


def _rock_j_m3_k(read: Reader) -> Value:
    return read("resource.rock_density") * read("resource.rock_heat_capacity") * 1000


def _at_wellhead(read: Reader, inflow_c: Value, rock_c: Value, years: Value) -> Value:
    if not read("resource.wellbore_loss"):
        return inflow_c
    rock = read("resource.rock_conductivity"), _rock_j_m3_k(read)
    flowing = years * read("plant.availability")
    length = geotherm.relaxation_length(_flow_w_k(read), implied.well_diameter(read), *rock, flowing)
    return geotherm.wellhead_temperature(inflow_c, rock_c, _surface_c(read), read("resource.well_depth"), length)


class Fractures:
    """The rock of each row of a resolved inputs, in the middle of each of `horizon` years. New wells start afresh."""

    def __init__(self, inputs: BatchInputs, horizon: int) -> None:
        self.inputs, read = inputs, inputs.__getitem__
        years = np.arange(horizon)[:, None]
        self.well_age = years % inputs.spread(inputs.get("design.redrill_years", horizon)).astype(np.intp)
        spacing, conductivity = inputs["resource.fracture_spacing"], inputs["resource.rock_conductivity"]
        mean_flow = _flow_w_k(read) * inputs["plant.availability"] / inputs[FRACTURES]
        self.units = fractures.transfer_units(inputs["resource.fracture_area"], spacing, conductivity, mean_flow)
        self.scale = fractures.diffusion_years(spacing, conductivity, _rock_j_m3_k(read))
        numbers = [inputs.spread(value) for value in (self.units, self.scale, inputs["resource.flow_variation"])]

        def compute(rows: Array) -> Array:
            parts = np.array_split(rows, -(-len(rows) // 256))
            cases = ([values[part, None] for values in numbers] for part in parts)
            return np.vstack([fractures.uneven_cooled_share(n, (years.T + 0.5) / t, v) for n, t, v in cases])

        self._fresh = remembered(_STORES.setdefault(horizon, {}), numbers, inputs.count, compute).T

    def _since_drilled(self, fresh: Array) -> Array:
        return np.take_along_axis(fresh, self.well_age, axis=0)

    def temperature(self, injection_c: Value) -> Array:
        """At the wellhead."""
        rock = self.inputs[ROCK]
        outlet = rock - self._since_drilled(self._fresh) * np.maximum(rock - injection_c, 0)
        return np.asarray(_at_wellhead(self.inputs.__getitem__, outlet, rock, self.well_age + 0.5))

    def heat_used(self) -> Array:
        """Share of the heat between the fractures, above the injection temperature, by the end of each year."""
        return np.asarray(
            np.minimum(self._since_drilled(np.cumsum(1 - self._fresh, axis=0)) / (self.units * self.scale), 1)
        )
