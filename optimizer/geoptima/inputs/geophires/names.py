"""The names that GEOPHIRES knows: those that we read, with their units and defaults, and why we leave out the rest."""

import re
from typing import NamedTuple


class Parameter(NamedTuple):
    """A number as GEOPHIRES takes it. `unit` is that of a bare number; the unit `percent` counts to 100."""

    unit: str
    default: float | None
    low: float
    high: float
    whole: bool = False


def _count(default: int | None, low: int, high: int, unit: str = "") -> Parameter:
    return Parameter(unit, default, low, high, whole=True)


def _share(default: float | None, low: float = 0, high: float = 1) -> Parameter:
    return Parameter("", default, low, high)


DEPTH, FLOW, LIFE = "Reservoir Depth", "Production Flow Rate per Well", "Plant Lifetime"
WELL_COST = "Well Drilling and Completion Capital Cost"
STIMULATION = "Reservoir Stimulation Capital Cost"
PLANT_COST, PLANT_PER_KW = "Surface Plant Capital Cost", "Capital Cost for Power Plant for Electricity Generation"
GATHERING, EXPLORATION = "Field Gathering System Capital Cost", "Exploration Capital Cost"
LATERALS, LATERAL_LENGTH = "Number of Multilateral Sections", "Nonvertical Length per Multilateral Section"
RAMEY, FACTOR = "Ramey Production Wellbore Model", " Adjustment Factor"
RUNNING = ("Surface Plant O&M Cost", "Wellfield O&M Cost", "Water Cost")
_CAPITAL = (WELL_COST, f"Injection {WELL_COST}", STIMULATION, PLANT_COST, GATHERING, EXPLORATION)

NUMBERS = {
    "Reservoir Model": _count(4, 0, 8),
    "End-Use Option": _count(1, 1, 52),
    "Power Plant Type": _count(1, 1, 9),
    "Economic Model": _count(2, 1, 5),
    "Heat Transfer Fluid": _count(1, 1, 2),
    "Well Geometry Configuration": _count(3, 1, 5),
    DEPTH: Parameter("km", 3, 0.1, 15),
    "Maximum Temperature": Parameter("degC", 400, 50, 600),
    "Surface Temperature": Parameter("degC", 15, -50, 50),
    "Ambient Temperature": Parameter("degC", 15, -50, 50),
    "Number of Segments": _count(1, 1, 4),
    **{f"Gradient {at}": Parameter("K/km", 50 if at == 1 else 0, 0, 500) for at in (1, 2, 3, 4)},
    **{f"Thickness {at}": Parameter("km", None, 0.01, 100) for at in (1, 2, 3, 4)},
    "Reservoir Volume Option": _count(3, 1, 4),
    "Reservoir Volume": Parameter("m^3", 1.25e8, 10, 1e12),
    "Fracture Shape": _count(1, 1, 4),
    "Fracture Area": Parameter("m^2", 250_000, 1, 1e8),
    "Fracture Height": Parameter("m", 500, 1, 1e4),
    "Fracture Width": Parameter("m", 500, 1, 1e4),
    "Fracture Separation": Parameter("m", 50, 1, 1e4),
    "Number of Fractures": _count(10, 1, 99_999),
    "Number of Fractures per Stimulated Well": _count(None, 1, 99_999),
    "Drawdown Parameter": Parameter("1/year", 0.005, 0, 0.2),
    "Maximum Drawdown": _share(1),
    "Water Loss Fraction": _share(0, 0, 0.99),
    "Reservoir Heat Capacity": Parameter("J/kg/K", 1000, 100, 1e4),
    "Reservoir Density": Parameter("kg/m^3", 2700, 100, 1e4),
    "Reservoir Thermal Conductivity": Parameter("W/m/K", 3, 0.01, 100),
    "Number of Production Wells": _count(2, 1, 200),
    "Number of Injection Wells": _count(2, 0, 200),
    "Number of Doublets": _count(None, 1, 200),
    "Number of Injection Wells per Production Well": _share(None, 0, 200),
    "Production Well Diameter": Parameter("in", 8, 1, 30),
    "Injection Well Diameter": Parameter("in", 8, 1, 30),
    "Production Wellbore Temperature Drop": Parameter("K", 5, -5, 50),
    FLOW: Parameter("kg/s", 50, 1, 500),
    "Reservoir Impedance": Parameter("GPa.s/m^3", None, 1e-4, 1e4),
    "Productivity Index": Parameter("kg/s/bar", 10, 0.01, 1e4),
    "Injectivity Index": Parameter("kg/s/bar", 10, 0.01, 1e4),
    "Injection Temperature": Parameter("degC", 70, 0, 200),
    LATERALS: _count(0, 0, 1199),
    LATERAL_LENGTH: Parameter("m", 1000, 50, 2e4),
    "Circulation Pump Efficiency": _share(0.75, 0.1),
    "Utilization Factor": _share(0.9, 0.1),
    LIFE: _count(30, 1, 100, "years"),
    "Construction Years": _count(1, 1, 15, "years"),
    "Surface Piping Length": Parameter("km", 0, 0, 100),
    **dict.fromkeys((*_CAPITAL, "Total Capital Cost"), Parameter("MUSD", None, 0, 1e5)),
    **dict.fromkeys((*RUNNING, "Total O&M Cost"), Parameter("MUSD/year", None, 0, 1000)),
    **{name + FACTOR: _share(1, 0, 10) for name in (*_CAPITAL, *RUNNING)},
    f"{STIMULATION} per Injection Well": Parameter("MUSD", 1.25, 0, 100),
    f"{STIMULATION} per Production Well": Parameter("MUSD", 0, 0, 100),
    "Reservoir Stimulation Indirect Capital Cost Percentage": Parameter("percent", 5, 0, 100),
    "Well Drilling and Completion Indirect Capital Cost Percentage": Parameter("percent", 5, 0, 100),
    "Indirect Capital Cost Percentage": Parameter("percent", 12, 0, 100),
    "Contingency Percentage": Parameter("percent", 15, 0, 100),
    "Well Drilling Cost Correlation": _count(10, 1, 17),
    "All-in Vertical Drilling Costs": Parameter("USD/m", 1000, 0, 1e4),
    "All-in Nonvertical Drilling Costs": Parameter("USD/m", 1300, 0, 1.5e4),
    PLANT_PER_KW: Parameter("USD/kW", None, 0, 1e4),
    "One-time Flat License Fees Etc": Parameter("MUSD", 0, -1000, 1000),
    "Annual License Fees Etc": Parameter("MUSD", 0, -1000, 1000),
    "One-time Grants Etc": Parameter("MUSD", 0, -1000, 1000),
    "Other Incentives": Parameter("MUSD", 0, -1000, 1000),
    "Fixed Charge Rate": _share(0.1),
    "Discount Rate": _share(0.07),
    "Fixed Internal Rate": Parameter("percent", None, 0, 100),
    "Fraction of Investment in Bonds": _share(0.5),
    "Inflated Bond Interest Rate": _share(0.05),
    "Inflated Equity Interest Rate": _share(0.1),
    "Inflation Rate": _share(0.02),
    "Inflation Rate During Construction": _share(0),
    "Combined Income Tax Rate": _share(0.02),
    "Gross Revenue Tax Rate": _share(0.02),
    "Investment Tax Credit Rate": _share(0),
    "Property Tax Rate": _share(0),
    "Royalty Rate": _share(0),
    "Royalty Rate Escalation": _share(0),
    "Royalty Rate Escalation Start Year": _count(None, 1, 100, "years"),  # of later versions
    "Royalty Rate Maximum": _share(1),
    "Starting Electricity Sale Price": Parameter("USD/kWh", 0.055, 0, 100),
    "Ending Electricity Sale Price": Parameter("USD/kWh", 0.055, 0, 100),
    "Electricity Escalation Start Year": _count(5, 0, 100, "years"),
    "Electricity Escalation Rate Per Year": Parameter("USD/kWh", 0, 0, 100),
    "Production Tax Credit Electricity": Parameter("USD/kWh", None, 0, 10),
    "Production Tax Credit Duration": _count(10, 0, 99, "years"),
}
FLAGS = {RAMEY: True, "Is AGS": False, "Multilaterals Cased": False, "Production Tax Credit Inflation Adjusted": False}
LISTS = {"Gradients": "Gradient 1", "Thicknesses": "Thickness 1", "Construction CAPEX Schedule": None}
"""Each with the name that its items are read like."""

ALIASES = {"Total Nonvertical Length": LATERAL_LENGTH, "Closed-loop Configuration": "Well Geometry Configuration"}

_WEIGHTY = {
    "add-ons are not modelled, so their costs, output and income are missing": r"AddOn .*|Do AddOn Calculations",
    "direct air capture is not modelled": r"S-DAC-GT .*|Do S-DAC-GT Calculations|WACC",
    "income from avoided carbon is missing; finance.certificate_price can stand for it": (
        r"Do Carbon Price Calculations|(Starting|Ending) Carbon Credit Value|Carbon Escalation (Start Year|Rate Per "
        r"Year)"
    ),
    "the reservoir's pressure is hydrostatic here and all wells are equally deep, so pumping and well costs differ": (
        r"Overpressure (Percentage|Depletion Rate)|Reservoir Hydrostatic Pressure|Injection Reservoir (Temperature|"
        r"Depth|Initial Pressure|Inflation Rate)"
    ),
    "GEOPHIRES describes it as a percentage but takes it off O&M as MUSD; use costs.scale.om or finance.tax_rate": (
        r"Tax Relief Per Year"
    ),
    "our loan is drawn as capital is spent, and has one interest rate throughout": (
        r"Bond Financing Start Year|Construction Bond Interest Rate|Inflated Bond Interest Rate During Construction"
    ),
}
_SLIGHT = {
    "we compute this pressure from the brine and the plant": r"Plant Outlet Pressure|Production Wellhead Pressure",
    "the rock is cooled by brine at our plant's own outlet temperature": r"Injection Wellbore Temperature Gain",
    "our laterals have the diameter of their well": r"Nonvertical Wellbore Diameter",
    "here cash flows always fall at the end of the year": r"Discount Initial Year Cashflow",
    "it sets only how GEOPHIRES computes or reports": (
        r"Units:.*|Print Output to Console|Time steps per year|(HTML|Improved Text) Output File|Gringarten-Stehfest "
        r"Precision|Estimated Jobs Created per MW of Electricity Produced|Royalty Holder Discount Rate|Current Grid "
        r"CO2 production|CO2 produced by Natural Gas"
    ),
    "it applies only to other reservoir models": (
        r"Reservoir (Porosity|Permeability|Thickness|Width|Output File Name)|Well Separation|Drilled length|"
        r"(Cylindrical Reservoir|SBT|SUTRA|TOUGH2) .*|(Flowrate|Injection Temperature) (Model|File)"
    ),
    "it applies only to closed loops": (
        r"Water Thermal Conductivity|Closed Loop Calculation Start Year|Vertical (Section Length|Wellbore Spacing)|"
        r"Lateral (Spacing|Inclination Angle|Endpoint Depth)|Discretization Length|Junction Depth|Working Fluid .*|"
        r"Dead-state Pressure|Isentropic Efficiency for CO2 (Turbine|Compressor)|Generator Conversion Efficiency|"
        r"CO2 (Temperature Decline with Cooling|Turbine Outlet Pressure)|Operation & Maintenance Cost of Surface Plant"
    ),
    "it applies only to heating and cooling": (
        r"End-Use Efficiency Factor|(Electricity|Heat) Rate|(CHP|Absorption Chiller|Heat Pump|Peaking|District Heating)"
        r" .*|Total District Heating Network Cost|(Starting|Ending) (Heat|Cooling) Sale Price|(Heat|Cooling) "
        r"Escalation (Start Year|Rate Per Year)|Production Tax Credit (Heat|Cooling)|Capital Cost for Surface Plant "
        r"for Direct-use System|Temperature (File Name|Data Column Number)|Number of Housing Units|Constant Anchor "
        r"Demand|US Census Division"
    ),
}


def is_read(name: str) -> bool:
    """Whether an import may use a line of this name."""
    return name in NUMBERS or name in FLAGS or name in LISTS or name in ALIASES


def left_out(name: str) -> tuple[str, bool] | None:
    """Why we never use a name that GEOPHIRES knows, and whether that can change the answer much."""
    for reasons in (_WEIGHTY, _SLIGHT):
        for reason, pattern in reasons.items():
            if re.fullmatch(pattern, name):
                return reason, reasons is _WEIGHTY
    return None
