"""The field and the site."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Context, Number, Section
from geoptima.inputs.schema.power.reservoir import Extent, Rock
from geoptima.inputs.schema.power.scope import BRINE, COMPONENTS, COMPUTED_LIFT, LIQUID, NATURAL, STEAM, WITH_WELLS
from geoptima.inputs.schema.weather import WEATHER, WeatherYear

_CLASSES = {
    "vapour": r"(two phase )?(vapou?r|steam|dry steam)( dominated)?",
    "egs": r"(enhanced|engineered)( geothermal( system)?)?|hot dry rock",
    "liquid": r"(two phase )?(liquid|water)( dominated)?|hot water( \w+ temperature)?",
}


@dataclass(frozen=True, eq=False)
class FieldType(Choice):
    """Also takes the usual classes of fields, such as `Vapor dominated` or `Hot water - low temperature`."""

    def read(self, raw: Any, context: Context) -> str:
        text = " ".join(re.findall(r"[^\W_]+", raw.lower())) if isinstance(raw, str) else ""
        return super().read(next((name for name, form in _CLASSES.items() if re.fullmatch(form, text)), raw), context)


def _index(what: str, only: dict[str, Any]) -> Number:
    return Number(what, "kg/s/bar", 0.01, 1000, source="GETEM", only=only)


class _Fluid(Section):
    type: Annotated[
        str,
        FieldType(
            "Kind of resource: a liquid-dominated or two-phase hydrothermal field (`liquid`), a dry steam field "
            "(`vapour`), or an enhanced geothermal system (`egs`)",
            ("liquid", "vapour", "egs"),
        ),
    ] = "liquid"
    temperature: Annotated[
        float | None,
        Number("Temperature of the reservoir", "degC", 20, 370, unset="required, unless an EGS gives `gradient`"),
    ] = None
    enthalpy: Annotated[
        float | None,
        Number(
            "Specific enthalpy of the total flow from the wells, brine and steam together; give it for a two-phase "
            "field",
            "kJ/kg",
            50,
            3200,
            unset="that of saturated liquid, or of saturated steam in a vapour field",
            only=NATURAL,
        ),
    ] = None
    max_flow: Annotated[
        float | None,
        Number(
            "Maximum total flow that the field can give. It also sets the field's size, unless you give "
            "`sustainable_power`, `area` or `volume`",
            "kg/s",
            0,
            1e5,
        ),
    ] = None
    other_flow: Annotated[
        float,
        Number(
            "Flow that other plants draw from the same field; it adds to the field's decline and cooling, and counts "
            "towards `max_flow`",
            "kg/s",
            0,
            1e5,
        ),
    ] = 0.0
    flow_per_well: Annotated[
        float | None,
        Number(
            "Maximum flow rate of one production well at the start. A well gives less if it cannot lift that much, "
            "or if throttling it lowers LCOE",
            "kg/s",
            1,
            500,
            source="GETEM; for steam, our assumption",
            unset="110 kg/s if pumped; less for a self-flowing well, down to 15 kg/s of dry steam",
            only={"design.flow_per_well": (None,)},
        ),
    ] = None
    productivity: Annotated[
        float,
        _index("Productivity index: the flow of a production well per bar of pressure drawdown", COMPUTED_LIFT | BRINE),
    ] = 4.57
    injectivity: Annotated[
        float,
        _index(
            "Injectivity index: the flow of an injection well per bar of overpressure",
            {"plant.injection_pump_pressure": (None,)},
        ),
    ] = 5.48
    well_depth: Annotated[
        float,
        Number("Vertical depth of the wells", "m", 200, 7000, source="Estévez", only={"design.well_depth": (None,)}),
    ] = 1890.0
    well_diameter: Annotated[
        float | None,
        Number(
            "Inner diameter of a well, which sets the friction of its flow",
            "m",
            0.1,
            0.6,
            unset="the diameter that `costs.well_curve` assumes",
        ),
    ] = None
    drilling_success: Annotated[
        float,
        Number(
            "Drilling success rate: the share of drilled wells that are usable; the failed wells are paid for too",
            "%",
            0.1,
            1,
            source="GETEM",
        ),
    ] = 0.76
    field: Annotated[
        str,
        Choice(
            "Whether the field is `unknown` (greenfield), and so pays for exploration and extra learning wells, or "
            "`known` (proven)",
            ("unknown", "known"),
            only=WITH_WELLS,
        ),
    ] = "unknown"
    exploration_success: Annotated[
        float,
        Number(
            "Probability that exploration of an unknown field finds a usable resource; the `risk` and `stage` "
            "studies use it",
            "%",
            0.01,
            1,
            source=ASSUMED,
            only=WITH_WELLS | {"resource.field": ("unknown",)},
        ),
    ] = 0.6
    self_flow_temperature: Annotated[
        float,
        Number(
            "Resource temperature from which the wells of a flash plant self-flow, if you give "
            "`plant.production_pump_pressure`. Wells that are 30 K cooler need all of that pressure",
            "degC",
            100,
            370,
            source=ASSUMED,
            only=STEAM,
        ),
    ] = 220.0
    decline: Annotated[
        float | None,
        Number(
            "Yearly decline of a well's output at the start; the decline is harmonic, so it slows. Your value holds "
            "for a plant of any size, unless you give `decline_at`",
            "%",
            0,
            0.5,
            source="Sanyal",
            unset="5 % at the flow that the field sustains, scaled to other flows by Sanyal's eq. 5",
        ),
    ] = None
    decline_at: Annotated[
        float | None,
        Number(
            "Total flow at which the wells decline at the rate `decline`; Sanyal's eq. 5 scales that rate to other "
            "flows. Steam counts as the flow of liquid that carries as much heat",
            "kg/s",
            10,
            1e5,
        ),
    ] = None
    decline_grows_with_size: shared.GrowsWithSize = True
    reserve_margin: shared.Reserve = 0.1
    standby_wells: Annotated[
        int | None,
        Number(
            "Minimum number of stand-by production wells at the start",
            "",
            0,
            20,
            integer=True,
            source="Sanyal; the size is our assumption",
            unset="1 for a plant of 10 MW or more; a smaller plant keeps part of a well's flow spare",
        ),
    ] = None
    well_life: Annotated[
        float | None,
        Number(
            "Mean life of a well, after which a new well replaces it",
            "years",
            5,
            200,
            source="Fervo",
            unset="wells never wear out",
        ),
    ] = 30.0
    injection_well_ratio: Annotated[
        float | None,
        Number(
            "Number of injection wells per flowing production well",
            "",
            0,
            3,
            unset="as many as the injected flow needs",
        ),
    ] = None
    flow_per_injector: Annotated[
        float,
        Number(
            "Maximum flow rate of one injection well",
            "kg/s",
            1,
            500,
            source="GETEM",
            only={"resource.injection_well_ratio": (None,)},
        ),
    ] = 110.0
    gas_content: Annotated[
        float,
        Number(
            "Non-condensable gas (NCG), taken as CO2, as a share by mass of the total flow from the wells",
            "%",
            0,
            0.05,
            source="GETEM",
        ),
    ] = 0.002
    h2s: Annotated[
        float,
        Number(
            "Hydrogen sulphide (H2S) in the total flow from the wells; a plant that vents gas pays to abate it",
            "mg/kg",
            0,
            5000,
            source="GETEM",
            only=COMPONENTS,
        ),
    ] = 20.0
    salinity: Annotated[
        float,
        Number(
            "Salinity of the reservoir brine (total dissolved solids, TDS), taken as NaCl", "g/kg", 0, 300, only=LIQUID
        ),
    ] = 0.0
    silica: Annotated[
        float | None,
        Number(
            "Dissolved silica in the reservoir brine, whose scaling limits how far the brine may be cooled",
            "mg/kg",
            0,
            1500,
            unset="in equilibrium with quartz",
            only=BRINE,
        ),
    ] = None
    silica_saturation: Annotated[
        float | None,
        Number(
            "Maximum silica saturation index (SSI) of the spent brine: its silica divided by the solubility of "
            "amorphous silica. Above 1 the brine needs treatment against scaling, which is not priced",
            "",
            0.5,
            10,
            source="GETEM",
            unset="no limit",
            only=BRINE,
        ),
    ] = 1.0
    min_injection_temperature: Annotated[
        float | None,
        Number(
            "Minimum temperature of the reinjected brine, which applies in addition to the limit from silica scaling",
            "degC",
            0,
            250,
        ),
    ] = None


class Resource(Rock, Extent, _Fluid):
    """The fields of its bases, last base first."""


class Site(Section):
    weather: Annotated[WeatherYear | None, WEATHER] = None
    air_temperature: Annotated[
        float | None,
        Number(
            "Yearly mean temperature of the ambient air (dry bulb)",
            "degC",
            -10,
            45,
            source="GETEM",
            unset="follows `wet_bulb`, or else 15 °C",
        ),
    ] = None
    wet_bulb: Annotated[
        float | None,
        Number(
            "Yearly mean wet-bulb temperature, which governs a wet cooling tower",
            "degC",
            -5,
            35,
            source=ASSUMED,
            unset="follows the air temperature, at 60 % humidity",
        ),
    ] = None
    seasonal_swing: Annotated[
        float,
        Number(
            "Seasonal swing of the climate: the air temperature of the warmest month minus the yearly mean. A weather "
            "file's also includes the swing between day and night",
            "K",
            0,
            30,
            source=ASSUMED,
        ),
    ] = 8.0
    transmission: Annotated[
        float,
        Number(
            "Length of the new power line (transmission line) from the plant to the grid",
            "km",
            0,
            1000,
            source="Estévez",
        ),
    ] = 10.0
    full_capacity: Annotated[
        float | None,
        Number(
            "Capacity of the whole development, if this plant is one step of it; the power line, the site works and "
            "the learning wells are sized for this capacity",
            "MW",
            0.1,
            1e4,
            unset="this plant's capacity",
        ),
    ] = None
    max_wells_per_year: Annotated[
        int | None, Number("Maximum number of make-up wells that can be drilled in one year", "", 0, 100, integer=True)
    ] = None
