"""An engineered reservoir: each producer and its injectors are joined by parallel fractures in hot rock."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value, given_or
from geoptima.cache import Cache
from geoptima.inputs import implied
from geoptima.models.power.inputs import RockInputs, SiteInputs
from geoptima.physics import fractures, geotherm
from geoptima.records import Record

HOTTEST_C = 370.0
_COLDEST_C = 20.0
_USUAL_LATERAL_M = 1500.0
_FIRST_YEAR = 0.5
_ROWS_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Rock(Record):
    """The rock about one producer, which has a lateral with some `fractures`, not rounded."""

    inputs: RockInputs
    temperature_c: Value
    surface_c: Value
    depth_m: Value
    bore_m: Value
    lateral_m: Value
    fractures: Value
    hottest_c: Value  # on the way down

    @property
    def footprint_km2(self) -> Value:
        """The land above one producer's fractures: the length of their row × the width of one, if they are square."""
        length_m = np.maximum(self.lateral_m, self.fractures * self.inputs.fracture_spacing)
        return length_m * np.sqrt(self.inputs.fracture_area) / 1e6

    @property
    def heat_capacity_j_m3_k(self) -> Value:
        """The rock's density times its specific heat."""
        return self.inputs.rock_density * self.inputs.rock_heat_capacity * 1000

    def flow_w_k(self, flow_kg_s: Value) -> Value:
        """Return the heat capacity of a flow of water."""
        return flow_kg_s * self.inputs.fluid_heat_capacity * 1000

    def wellhead_c(self, inflow_c: Value, flow_kg_s: Value, well_age_years: Value) -> Value:
        """Return the temperature of a producer's flow after the heat that it loses on the way up (Ramey 1962)."""
        if not self.inputs.wellbore_loss:
            return inflow_c
        conductivity, flowing_years = self.inputs.rock_conductivity, well_age_years * self.inputs.availability
        length_m = geotherm.relaxation_length(
            self.flow_w_k(flow_kg_s), self.bore_m, conductivity, self.heat_capacity_j_m3_k, flowing_years
        )
        return geotherm.wellhead_temperature(inflow_c, self.temperature_c, self.surface_c, self.depth_m, length_m)

    def first_wellhead_c(self, flow_kg_s: Value) -> Value:
        """Return the temperature that the plant is designed for: the wellhead's in the middle of the first year."""
        return np.clip(self.wellhead_c(self.temperature_c, flow_kg_s, _FIRST_YEAR), _COLDEST_C, HOTTEST_C)


def describe_rock(site: SiteInputs, air_c: Value) -> Rock:
    """Return the rock at the wells' depth. Either of the lateral and the number of fractures follows from the other."""
    inputs, wells = site.rock, site.wells
    surface_c, rock_c = given_or(inputs.surface_temperature, air_c), site.temperature
    if inputs.gradient is not None:
        rock_c = geotherm.rock_temperature(surface_c, inputs.layers or (), inputs.gradient, wells.well_depth)
    assert rock_c is not None, "the loader requires a temperature or a gradient"
    spanned_m = _USUAL_LATERAL_M if inputs.fractures is None else inputs.fractures * inputs.fracture_spacing
    lateral_m = given_or(inputs.lateral_length, spanned_m)
    count = given_or(inputs.fractures, np.maximum(lateral_m / inputs.fracture_spacing, 1))
    bore_m = implied.well_diameter(wells.well_diameter, wells.well_curve)
    hottest_c = rock_c if site.profile is None else site.profile.hottest_c
    rock_c = np.minimum(rock_c, HOTTEST_C)  # no design is valid in hotter rock, but a sample may turn out so
    return Rock(inputs, rock_c, surface_c, wells.well_depth, bore_m, lateral_m, count, hottest_c)


@dataclass(frozen=True, eq=False)
class _Drawdown(Record):
    transfer_units: Value
    diffusion_years: Value
    flow_variation: Value
    horizon: int


@Cache
def _cooled_shares(inputs: _Drawdown, count: int) -> Array:
    """Return `fractures.uneven_cooled_share` by row and by the age of the wells, in the middle of each year."""
    units, scale_years, variation = (
        np.broadcast_to(value, count)[:, None]
        for value in (inputs.transfer_units, inputs.diffusion_years, inputs.flow_variation)
    )
    years, parts = np.arange(inputs.horizon) + 0.5, np.array_split(np.arange(count), -(-count // _ROWS_AT_ONCE))
    return np.vstack([fractures.uneven_cooled_share(units[at], years / scale_years[at], variation[at]) for at in parts])


class Fractures:
    """The fractures of `count` producers through `horizon` years (Gringarten, Witherspoon and Ohnishi 1975).

    `reach` is the share of each fracture that injected water sweeps. Wells that are drilled anew, every
    `redrill_years`, start on fresh rock. Results have a row per year.
    """

    def __init__(
        self, rock: Rock, flow_kg_s: Value, reach: Value, redrill_years: Value | None, horizon: int, count: int
    ) -> None:
        self.rock, self.flow_kg_s, inputs = rock, flow_kg_s, rock.inputs
        intervals, inverse = np.unique(given_or(redrill_years, horizon), return_inverse=True)
        self.well_age = (np.arange(horizon)[:, None] % intervals.astype(np.intp)).take(inverse.ravel(), axis=1)
        spacing_m, conductivity = inputs.fracture_spacing, inputs.rock_conductivity
        mean_flow_w_k = rock.flow_w_k(flow_kg_s) * inputs.availability / rock.fractures
        self.units = fractures.transfer_units(inputs.fracture_area * reach, spacing_m, conductivity, mean_flow_w_k)
        self.scale_years = fractures.diffusion_years(spacing_m, conductivity, rock.heat_capacity_j_m3_k)
        self._by_age = _cooled_shares(_Drawdown(self.units, self.scale_years, inputs.flow_variation, horizon), count).T

    def _by_year(self, by_age: Array) -> Array:
        return by_age[self.well_age, np.arange(by_age.shape[1])]

    def temperature(self, injection_c: Value) -> Value:
        """Return the wellhead's °C in mid-year. The fractures give rock − cooled share × (rock − injection)."""
        rock_c = self.rock.temperature_c
        outlet_c = rock_c - self._by_year(self._by_age) * np.maximum(rock_c - injection_c, 0)
        return self.rock.wellhead_c(outlet_c, self.flow_kg_s, self.well_age + 0.5)

    def heat_used(self) -> Array:
        """Return the share of the heat between the fractures, above the injection temperature, drawn by year's end."""
        drawn_years = self._by_year(np.cumsum(1 - self._by_age, axis=0))
        return np.asarray(np.minimum(drawn_years / (self.units * self.scale_years), 1))
