"""The typed inputs of the power model's stages.

A field is filled from the input of the same name in the section that its record is annotated with, unless the field
is annotated with a path of its own. Values have the units of docs/reference.md, with percentages as fractions. A
stage can read only what is listed here, and its cache key is made of the same fields.
"""

from dataclasses import dataclass, replace
from typing import Annotated

from geoptima.arrays import Array, Value, given_or
from geoptima.inputs import implied
from geoptima.inputs.schema.series import Series
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.inputs.temperature_profile import PROFILE, points_in
from geoptima.models.batch_inputs import SCHEDULE_PATH, BatchInputs, paths_of
from geoptima.models.money import Money
from geoptima.models.network import NetworkInputs
from geoptima.physics import geotherm
from geoptima.physics.cycle import CycleInputs
from geoptima.records import Record, unique_rows

WellCurve = str | tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False)
class FluidInputs(Record):
    """What the produced fluid holds, and how far it may cool."""

    enthalpy: Value | None
    gas_content: Value
    h2s: Value
    salinity: Value
    silica: Value | None
    silica_saturation: Value | None
    min_injection_temperature: Value | None
    gas_pressure: Annotated[Value | None, "plant.gas_pressure"]


@dataclass(frozen=True, eq=False)
class WellInputs(Record):
    """The wells' hydraulics and their pumps."""

    well_depth: Value
    well_diameter: Value | None
    productivity: Value
    injectivity: Value
    injection_well_ratio: Value | None
    flow_per_injector: Value
    impedance: Value | None
    water_loss: Value
    self_flow_temperature: Value
    well_curve: Annotated[WellCurve, "costs.well_curve"]
    lift: Annotated[str, "plant.lift"]
    throttle_wells: Annotated[bool, "plant.throttle_wells"]
    max_inlet_pressure: Annotated[Value | None, "plant.max_inlet_pressure"]
    max_pump_depth: Annotated[Value, "plant.max_pump_depth"]
    max_pump_temperature: Annotated[Value | None, "plant.max_pump_temperature"]
    max_overpressure: Annotated[Value | None, "plant.max_overpressure"]
    well_pump_efficiency: Annotated[Value, "plant.well_pump_efficiency"]
    production_pump_pressure: Annotated[Value | None, "plant.production_pump_pressure"]
    injection_pump_pressure: Annotated[Value | None, "plant.injection_pump_pressure"]


@dataclass(frozen=True, eq=False)
class ProfileRange(Record):
    """The depths that a temperature profile covers, and the hottest rock that a well passes on its way down."""

    shallowest_m: float  # of its points below the surface
    deepest_m: float
    hottest_c: Value


@dataclass(frozen=True, eq=False)
class RockInputs(Record):
    """An engineered reservoir. It rests while the plant is down, so it needs the plant's availability."""

    gradient: Value | None
    layers: tuple[tuple[float, float], ...] | None
    profile_scale: Value
    surface_temperature: Value | None
    fracture_spacing: Value
    fracture_area: Value
    flow_variation: Value
    wellbore_loss: bool
    rock_conductivity: Value
    rock_density: Value
    rock_heat_capacity: Value
    fluid_heat_capacity: Value
    lateral_length: Annotated[Value | None, "design.lateral_length"]
    fractures: Annotated[Value | None, "design.fractures"]
    availability: Annotated[Value, "plant.availability"]


@dataclass(frozen=True, eq=False)
class WeatherInputs(Record):
    """The weather, as far as the user gives it."""

    air_temperature: Value | None
    wet_bulb: Value | None
    seasonal_swing: Value


@dataclass(frozen=True, eq=False)
class SiteInputs(Record):
    """All that decides which plants are worth considering, before there is a size."""

    resource_type: Annotated[str, "resource.type"]
    temperature: Annotated[Value | None, "resource.temperature"]
    flow_per_well: Annotated[Value | None, "resource.flow_per_well"]
    fluid: Annotated[FluidInputs, "resource"]
    wells: Annotated[WellInputs, "resource"]
    rock: Annotated[RockInputs, "resource"]
    weather: Annotated[WeatherInputs, "site"]
    cycle: Annotated[CycleInputs, "plant"]
    tuning: Annotated[str, "plant.tuning"]
    off_design: Annotated[bool, "plant.off_design"]
    generator_margin: Annotated[Value, "plant.generator_margin"]
    fouling: Annotated[Value, "plant.fouling"]
    cost_model: Annotated[str, "costs.model"]
    profile: ProfileRange | None = None


def read_site(inputs: BatchInputs) -> SiteInputs:
    """Return a batch's site. An EGS's temperature profile is read at the wells' depth, which gives `temperature`."""
    site = inputs.read(SiteInputs)
    points = points_in(inputs.batch) or inputs.problem[PROFILE]
    if not points or site.resource_type != "egs":
        return site
    below = [(depth_m, celsius) for depth_m, celsius in points if depth_m > 0]
    air_c = implied.weather(site.weather.air_temperature, site.weather.wet_bulb, 0.0).air_c
    surface_c = given_or(site.rock.surface_temperature, air_c if len(below) == len(points) else points[0][1])
    unscaled = geotherm.profile_temperature([(0.0, surface_c), *below], site.wells.well_depth)
    rock_c, hottest_c = (surface_c + site.rock.profile_scale * (celsius - surface_c) for celsius in unscaled)
    return replace(
        site,
        temperature=rock_c,
        rock=replace(site.rock, gradient=None, surface_temperature=surface_c),
        profile=ProfileRange(below[0][0], below[-1][0], hottest_c),
    )


@dataclass(frozen=True, eq=False)
class FieldInputs(Record):
    """The field's size, how it declines and cools, and how it is drilled."""

    field: str
    finite: bool
    sustainable_power: Value | None
    area: Value | None
    power_density: Value | None
    volume: Value | None
    recovery: Value
    max_flow: Value | None
    other_flow: Value
    decline: Value | None
    decline_at: Value | None
    decline_grows_with_size: bool
    drawdown: Value | None
    temperature_series: Series | None
    reserve_margin: Value
    standby_wells: Value | None
    well_life: Value | None
    drilling_success: Value
    redrill_years: Annotated[Value | None, "design.redrill_years"]
    max_wells_per_year: Annotated[Value | None, "site.max_wells_per_year"]


@dataclass(frozen=True, eq=False)
class CostInputs(Record):
    """Prices and cost models. `scale` and `replace` hold those two sections, by key."""

    model: str
    owner: Value
    contingency: Value
    drilling: str
    well_cost: Value | None
    well_cost_per_m: Value | None
    lateral_per_m: Value | None
    stimulation: Value | None
    heat_premium: Value
    learning_wells: Value | None
    site_works: Value | None
    pad_cost: Value | None
    line_cost: str
    ageing: Value
    yield_per_km: Value
    om: Value | None
    fixed_om: Value | None
    om_share: Value | None
    om_variable_share: Value
    om_includes_makeup: bool
    overhaul: Value
    overhaul_interval: Value
    decommissioning: Value
    carbon_price: Value
    water_price: Value | None
    scale: dict[str, Value]
    replace: dict[str, Value | None]
    own_insurance: Annotated[Value | None, "finance.insurance"]
    transmission_km: Annotated[Value, "site.transmission"]
    full_capacity: Annotated[Value | None, "site.full_capacity"]


@dataclass(frozen=True, eq=False)
class TemperatureLimits(Record):
    """The user's own range of resource temperatures for each family of cycles."""

    flash_min_temperature: Value | None
    flash_max_temperature: Value | None
    orc_min_temperature: Value | None
    orc_max_temperature: Value | None

    def of(self, family: str) -> tuple[Value | None, Value | None]:
        """Return the lowest and the highest temperature in °C for the `flash` or the `orc` family."""
        if family == "flash":
            return self.flash_min_temperature, self.flash_max_temperature
        return self.orc_min_temperature, self.orc_max_temperature


@dataclass(frozen=True, eq=False)
class ProjectInputs(Record):
    """All that is needed, beside the site and the plant, to drill, price and run a project."""

    field: Annotated[FieldInputs, "resource"]
    costs: Annotated[CostInputs, "costs"]
    money: Annotated[Money, "costs"]
    temperature_limits: Annotated[TemperatureLimits, "plant"]
    availability: Annotated[Value, "plant.availability"]


@dataclass(frozen=True, eq=False)
class HeatInputs(Record):
    """What a plant's heat sales depend on. They are no part of `ProjectInputs`, since its selection ignores them."""

    network: Annotated[NetworkInputs, "network"]
    min_output: Annotated[Value, "plant.min_output"]
    max_heat: Annotated[Value | None, "plant.max_heat"]


def read_heat(inputs: BatchInputs) -> HeatInputs | None:
    """Return the inputs of the heat sales, or None if there is no network."""
    return None if inputs.planned("network.demand") is None else inputs.read(HeatInputs)


@dataclass(frozen=True, eq=False)
class Size(Record):
    """A plant's size. `amount` is the flow from its wells in kg/s if `by_flow`, and otherwise its net MW."""

    amount: Value
    by_flow: bool = False


def read_size(inputs: BatchInputs) -> Size:
    """Return the size that the batch decides."""
    by_flow = "design.flow" in inputs.batch
    return Size(inputs["design.flow" if by_flow else "design.capacity"], by_flow)


def unique_projects(designs: BatchInputs) -> tuple[BatchInputs, Array]:
    """Return the inputs of each unique project in a batch, and the number of each design's project.

    An engineered reservoir's flow per well and depth may be decisions, which then take the place of those inputs.
    """
    batch = {path: value for path, value in designs.batch.items() if path not in (LIFE, MAKEUP, SCHEDULE_PATH)}
    for name in ("flow_per_well", "well_depth"):
        if f"design.{name}" in batch and designs["resource.type"] == "egs":
            batch[f"resource.{name}"] = batch.pop(f"design.{name}")
    rows, project_of_design = unique_rows([*batch.values(), *designs.actual.values()], designs.count)
    return replace(designs, batch=batch).take(rows), project_of_design


@dataclass(frozen=True, eq=False)
class Deviations(Record):
    """Which parts of a built plant must be worked out again, because their inputs turn out otherwise than planned."""

    output: bool = False
    wells: bool = False
    cycle: bool = False
    flow_per_well: bool = False

    @classmethod
    def of(cls, inputs: BatchInputs) -> "Deviations":
        """Return the deviations of a batch, from the paths that it has actual values for."""

        def deviates(kind: type[Record], section: str) -> bool:
            return not inputs.actual.keys().isdisjoint(paths_of(kind, section))

        flow, weather = "resource.flow_per_well" in inputs.actual, deviates(WeatherInputs, "site")
        fluid = deviates(FluidInputs, "resource")
        wells = fluid or "resource.temperature" in inputs.actual or deviates(WellInputs, "resource")
        if inputs["resource.type"] == "egs":  # these all move the temperature at the wellhead
            wells = wells or flow or weather or deviates(RockInputs, "resource")
        cycle = fluid or deviates(CycleInputs, "plant")
        return cls(wells or cycle or weather or "plant.generator_margin" in inputs.actual, wells, cycle, flow)
