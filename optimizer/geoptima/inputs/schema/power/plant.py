"""The plant and the well pumps."""

from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Number, Section, Switch
from geoptima.inputs.schema.power.scope import (
    BRINE,
    COMPONENTS,
    COMPUTED_LIFT,
    CONDENSING,
    LIQUID,
    NATURAL,
    ORC,
    STEAM,
    of_family,
    with_setting,
)
from geoptima.physics.fluids import MOST_SUPERHEAT_K, WORKING_FLUIDS
from geoptima.physics.gas import EJECTOR_STAGES

CHOSEN = "optimized for each plant"

_FAMILIES = {"flash": "a flash", "orc": "a binary (ORC)"}


def _efficiency(what: str, **details: Any) -> Number:
    return Number(what, "%", 0.3, 1, **{"source": ASSUMED, **details})


def _difference(what: str, **details: Any) -> Number:
    return Number(what, "K", 1, 25, **{"source": ASSUMED, **details})


def _open(what: str, unit: str, low: float, high: float, **details: Any) -> Number:
    return Number(what, unit, low, high, unset=CHOSEN, **details)


def _limit(what: str, low: float, high: float, family: str) -> Number:
    text = f"{what} resource temperature at which {_FAMILIES[family]} plant is considered"
    return Number(text, "degC", low, high, unset="no limit", only=of_family(family))


def _pump(what: str, **details: Any) -> Number:
    return Number(
        f"Pressure rise of the {what} pumps", "bar", 0, 150, unset="computed from the wells' hydraulics", **details
    )


class Plant(Section):
    availability: shared.Availability = 0.9
    tuning: Annotated[
        str,
        Choice(
            "Whether the plant settings that you do not give, such as pressures and pinches, are optimized for the "
            "lowest LCOE (`cost`) or the highest efficiency (`output`)",
            ("cost", "output"),
        ),
    ] = "cost"
    turbine_efficiency: Annotated[
        float | None,
        _efficiency(
            "Isentropic efficiency of every turbine, on dry vapour",
            source="Medina-Flores and Picón-Núñez; Macchi and Astolfi",
            unset="follows the turbine's size, and in an ORC its pressure ratio",
        ),
    ] = None
    generator_efficiency: Annotated[
        float | None,
        _efficiency(
            "Efficiency of every generator with its gearbox",
            source="REopt; GETEM",
            unset="follows the generator's size",
        ),
    ] = None
    pump_efficiency: Annotated[
        float, _efficiency("Efficiency of the feed pumps and cooling water pumps, with their motors")
    ] = 0.75
    off_design: Annotated[
        bool,
        Switch(
            "Whether the plant loses efficiency when the weather or the resource temperature is off its design "
            "point; if not, it performs as if rebuilt for each condition"
        ),
    ] = True
    generator_margin: Annotated[
        float,
        Number(
            "Margin of the generator's rating above its design output, which caps the extra output in cold weather",
            "%",
            0,
            0.5,
            source=ASSUMED,
        ),
    ] = 0.1
    cooling: Annotated[
        str,
        Choice(
            "Cooling system: a wet cooling tower or an air-cooled condenser. `auto` uses air for a binary (ORC) "
            "unit, and a wet tower for a steam turbine",
            ("auto", "wet", "air"),
        ),
    ] = "auto"
    air_approach: Annotated[
        float | None,
        _open("Approach of an air-cooled condenser: the condensing temperature minus the air temperature", "K", 5, 50),
    ] = None
    min_air_approach: Annotated[
        float,
        Number(
            "Smallest approach of an air-cooled condenser that the optimizer may choose; 15 K corresponds to a pinch "
            "of 5 K",
            "K",
            5,
            50,
            source="genGEO",
        ),
    ] = 15.0
    cooling_approach: Annotated[
        float,
        _difference(
            "Approach of a wet cooling tower: the cold water temperature minus the wet-bulb temperature",
            source="genGEO",
        ),
    ] = 7.0
    cooling_range: Annotated[
        float,
        _difference(
            "Range of a wet cooling tower: the rise in the cooling water's temperature through the condenser",
            source="GETEM",
        ),
    ] = 13.9
    condenser_pinch: Annotated[
        float | None,
        _open(
            "Pinch of a water-cooled condenser: the condensing temperature minus that of the cooling water that "
            "leaves it",
            "K",
            1,
            40,
        ),
    ] = None
    min_condenser_pinch: Annotated[
        float, _difference("Smallest pinch of a water-cooled condenser that the optimizer may choose", source="GETEM")
    ] = 4.2
    fouling: Annotated[
        float,
        Number(
            "Fouling resistance of heat exchangers on the side of cooling water; twice this is used on the side of "
            "geothermal fluid",
            "m^2/(kW/K)",
            0,
            2,
            source="TEMA",
            only=COMPONENTS,
        ),
    ] = 0.176
    gas_removal: Annotated[
        str,
        Choice(
            "Equipment that removes non-condensable gas (NCG) from a steam condenser. `hybrid` is two ejectors and a "
            "compressor, and `auto` picks the cheapest",
            ("auto", *EJECTOR_STAGES),
            only=CONDENSING | COMPONENTS,
        ),
    ] = "auto"
    condenser_gas_pressure: Annotated[
        float | None,
        Number(
            "Partial pressure of non-condensable gas (NCG) in a steam condenser, which raises the turbine's exhaust "
            "pressure",
            "bar",
            0,
            0.3,
            source="GETEM",
            unset="0.011 bar at 1 % of gas in the steam, rising with the square root of that share",
            only=CONDENSING,
        ),
    ] = None
    cooling_pump_pressure: Annotated[
        float, Number("Pressure rise of the cooling water pumps", "bar", 0, 10, source=ASSUMED)
    ] = 2.0
    fan_power: Annotated[
        float,
        Number(
            "Fan power of a wet cooling tower, as a share of the heat that it rejects", "%", 0, 0.05, source=ASSUMED
        ),
    ] = 0.007
    min_flash_pressure: Annotated[
        float,
        Number(
            "Minimum absolute pressure in a flash separator",
            "bar",
            0.3,
            20,
            source="atmospheric: no air leaks in",
            only=STEAM,
        ),
    ] = 1.013
    steam_pressure_loss: Annotated[
        float,
        Number(
            "Pressure that the steam loses between a separator and the turbine", "bar", 0, 3, source=ASSUMED, only=STEAM
        ),
    ] = 0.2
    max_inlet_pressure: Annotated[
        float | None,
        Number(
            "Maximum absolute pressure at which self-flowing wells feed the plant",
            "bar",
            1.5,
            100,
            source=ASSUMED,
            unset="12 bar, rising to 25 bar as the resource goes from 300 to 350 °C",
        ),
    ] = None
    flash_pressure: Annotated[
        float | None,
        _open("Absolute pressure in the first flash separator, or at the inlet of a dry steam plant", "bar", 0.3, 100),
    ] = None
    second_flash_pressure: Annotated[
        float | None,
        _open(
            "Absolute pressure in the second separator of a double flash plant",
            "bar",
            0.3,
            50,
            only=with_setting("second_flash_pressure"),
        ),
    ] = None
    flash_min_temperature: Annotated[float | None, _limit("Lowest", 120, 370, "flash")] = None
    flash_max_temperature: Annotated[float | None, _limit("Highest", 120, 370, "flash")] = None
    orc_fluid: Annotated[
        str, Choice("Working fluid of a binary (ORC) unit; `auto` picks the best", ("auto", *WORKING_FLUIDS), only=ORC)
    ] = "auto"
    orc_type: Annotated[
        str,
        Choice(
            "State of the vapour at the turbine of a binary (ORC) unit; `subcritical` means saturated vapour, and "
            "`auto` picks the best",
            ("auto", "subcritical", "superheated", "supercritical"),
            only=ORC,
        ),
    ] = "auto"
    orc_pressure: Annotated[
        float | None, _open("Absolute pressure at the turbine inlet of a binary (ORC) unit", "bar", 1, 80, only=ORC)
    ] = None
    orc_superheat: Annotated[
        float | None,
        _open(
            "Superheat of a binary (ORC) unit: the turbine inlet temperature minus the working fluid's boiling "
            "point, or minus its critical temperature if supercritical",
            "K",
            0,
            MOST_SUPERHEAT_K,
            only=ORC,
        ),
    ] = None
    orc_pinch: Annotated[
        float | None,
        _open(
            "Pinch of a binary (ORC) unit: the smallest temperature difference between the brine and the working fluid",
            "K",
            1,
            25,
            only=ORC,
        ),
    ] = None
    min_orc_pinch: Annotated[
        float,
        _difference(
            "Smallest pinch of a binary (ORC) unit that the optimizer may choose",
            source="genGEO",
            only=ORC | {"plant.orc_pinch": (None,)},
        ),
    ] = 5.0
    orc_recuperator: Annotated[
        bool | None,
        Switch(
            "Whether a binary (ORC) unit has a recuperator, in which the turbine's exhaust preheats the working fluid",
            unset=CHOSEN,
            only=ORC,
        ),
    ] = None
    orc_recuperator_pinch: Annotated[
        float, _difference("Smallest temperature difference in the recuperator of a binary (ORC) unit", only=ORC)
    ] = 10.0
    orc_pressure_loss: Annotated[
        float,
        Number(
            "Share of its pressure that the working fluid of a binary (ORC) unit loses in the exchangers, on both "
            "the hot and the cold side",
            "%",
            0,
            0.3,
            source=ASSUMED,
            only=ORC,
        ),
    ] = 0.05
    orc_min_temperature: Annotated[float | None, _limit("Lowest", 60, 260, "orc")] = None
    orc_max_temperature: Annotated[float | None, _limit("Highest", 60, 260, "orc")] = None
    gas_pressure: Annotated[
        float | None,
        Number(
            "Maximum pressure above the vapour pressure that is held on liquid brine to keep its non-condensable gas "
            "dissolved; a binary (ORC) plant vents the rest",
            "bar",
            0,
            150,
            source=ASSUMED,
            unset="no limit, so all gas stays dissolved",
            only=BRINE,
        ),
    ] = 15.0
    lift: Annotated[
        str,
        Choice(
            "Whether production wells are `pumped`, or self-flow by boiling (`unaided`); `auto` picks the better",
            ("auto", "pumped", "unaided"),
            only=NATURAL,
        ),
    ] = "auto"
    throttle_wells: Annotated[
        bool, Switch("Whether wells may be throttled below their maximum flow where that lowers LCOE", only=NATURAL)
    ] = True
    max_pump_temperature: Annotated[
        float | None,
        Number(
            "Maximum brine temperature that a downhole production pump can stand",
            "degC",
            50,
            370,
            source="Sanyal",
            unset="no limit",
            only=BRINE,
        ),
    ] = 190.0
    max_pump_depth: Annotated[
        float,
        Number(
            "Maximum setting depth of a downhole production pump",
            "m",
            50,
            2000,
            source="GEOPHIRES",
            only=COMPUTED_LIFT | LIQUID,
        ),
    ] = 600.0
    production_pump_pressure: Annotated[float | None, _pump("downhole production", only=BRINE)] = None
    injection_pump_pressure: Annotated[float | None, _pump("injection")] = None
    max_overpressure: Annotated[
        float | None,
        Number(
            "Maximum overpressure of injection per km of depth, beyond which the rock would fracture",
            "bar/km",
            1,
            1000,
            source=ASSUMED,
            unset="40 bar/km, or 100 bar/km for an EGS",
            only={"plant.injection_pump_pressure": (None,)},
        ),
    ] = None
    well_pump_efficiency: Annotated[
        float, _efficiency("Efficiency of the production and injection pumps", source="GETEM")
    ] = 0.675
    min_output: Annotated[
        float,
        Number(
            "Least share of its net electric output that a plant keeps while flow bypasses its turbine to heat a "
            "network; with 100 %, only the spent brine gives heat",
            "%",
            0.05,
            1,
            source=ASSUMED,
        ),
    ] = 0.25
    max_heat: Annotated[
        float | None,
        Number(
            "Most heat that the plant supplies to a network, which limits the size of its heat exchangers",
            "MW",
            0.01,
            1e4,
            unset="as much of the peak load as the plant can meet",
        ),
    ] = None
