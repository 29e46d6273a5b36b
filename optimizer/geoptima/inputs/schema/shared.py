"""Inputs that more than one model takes."""

from typing import Annotated, Any

from geoptima.finance.depreciation import METHODS
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Number, Numbers, Section, Switch, Text
from geoptima.inputs.schema.series import Series, Yearly

FORMAT = 3
MAX_LIFE = 60
MODELS = ("power", "sanyal", "heat")
PRICE = Number("", "money/MWh", 0, 1e8)


def years(description: str, low: int = 0, high: int = MAX_LIFE, **details: Any) -> Number:
    """A whole number of years."""
    return Number(description, "years", low, high, integer=True, **details)


def money(description: str, per: str = "", **details: Any) -> Number:
    """An amount in the problem's currency and price year. The range leaves room for any currency."""
    return Number(description, f"money/{per}" if per else "money", 0, 1e11 if per[1:2] == "W" else 1e15, **details)


def scale(what: str, **details: Any) -> Number:
    """A multiplier on a cost."""
    return Number(f"Multiplier on {what}", "", 0, 100, **details)


CAPACITIES = {"min": 5, "max": 150, "step": 0.5}
MAKEUP_YEARS = {"min": 0, "max": 30}
MAKEUP = Free(
    "Last year of operation in which make-up wells are drilled to offset the decline of well output",
    "makeup_years",
    "Make-up drilling",
    years(""),
)
Life = Annotated[Any, Free("Years for which the plant operates", "plant_life_years", "Plant life", years("", 1))]
PriceYear = Annotated[
    int,
    Number(
        "Base year of the money: your amounts are read in this year's prices, and built-in costs are escalated to it",
        "",
        2000,
        2100,
        integer=True,
    ),
]
Decline = Annotated[
    float,
    Number(
        "Yearly decline of a well's output at the start; the decline is harmonic, so it slows",
        "%",
        0,
        0.5,
        source="Sanyal",
    ),
]
GrowsWithSize = Annotated[
    bool, Switch("Whether well output declines faster under a larger plant, as in Sanyal's eq. 5", source="Sanyal")
]
Reserve = Annotated[
    float,
    Number(
        "Spare capacity that the production wells must have at all times, as a share of what the plant needs",
        "%",
        0,
        1,
        source="Sanyal",
    ),
]
Standby = Annotated[
    int, Number("Minimum number of stand-by production wells at the start", "", 0, 20, integer=True, source="Sanyal")
]
Availability = Annotated[
    float, Number("Availability: the share of the year in which the plant runs", "%", 0.1, 1, source="Sanyal")
]


class Top(Section):
    """Keys at the top of every problem file."""

    format: Annotated[
        int,
        Number(
            f"Format of the problem file, which selects the defaults; a new file should give {FORMAT}",
            "",
            1,
            FORMAT,
            integer=True,
        ),
    ] = 1
    name: Annotated[str, Text("Title of the study")] = "Geothermal project"
    model: Annotated[
        str,
        Choice(
            "Model that prices the designs: `power` for a power plant, `heat` for direct use of heat, or `sanyal` "
            "for Sanyal's published cost equations",
            MODELS,
        ),
    ] = "power"
    currency: Annotated[
        str,
        Text(
            "Three-letter code of the currency that all amounts are in, such as EUR; built-in costs need "
            "`exchange_rate` in any currency but USD"
        ),
    ] = "USD"
    exchange_rate: Annotated[
        float | None,
        Number(
            "Units of your currency that one USD buys, such as 0.9 for EUR. The rate converts the built-in costs, "
            "and not the amounts that you give",
            "",
            1e-3,
            1e6,
        ),
    ] = None


class Escalation(Section):
    """How built-in costs reach the price year."""

    price_index: Annotated[
        Series | None,
        Yearly(
            "Your own price index, which escalates the built-in costs to `price_year`. The US consumer price index "
            "(CPI-U) is used for earlier years, or if you give none",
            {"index": Number("", "", 1e-6, 1e12)},
            calendar=True,
        ),
    ] = None
    escalation: Annotated[
        float,
        Number(
            "Yearly escalation of the built-in costs from the last year of the price index to `price_year`",
            "%",
            -0.05,
            0.5,
            source="CPI-U mean, 2000–2025",
        ),
    ] = 0.025


class Upkeep(Escalation):
    """Costs of running and closing a power plant."""

    well_cost: Annotated[
        float | None, money("Cost of drilling and completing one well, in place of the built-in cost")
    ] = None
    om: Annotated[
        float | None,
        money(
            "Operation and maintenance cost (O&M, opex) per MWh at full output, in place of the built-in cost. A "
            "value per kW and year sets `fixed_om` instead, and a percentage sets `om_share`",
            "MWh",
        ),
    ] = None
    fixed_om: Annotated[
        float | None,
        money(
            "Fixed O&M (opex) per net kW and year, in place of the built-in cost; it adds to any `om` and `om_share`",
            "kW/year",
        ),
    ] = None
    om_share: Annotated[
        float | None,
        Number(
            "Yearly O&M (opex) as a share of the overnight capital cost, in place of the built-in cost; it adds to "
            "any `om` and `fixed_om`",
            "%",
            0,
            0.5,
        ),
    ] = None
    om_variable_share: Annotated[
        float,
        Number(
            "Variable share of the built-in O&M or of `om`, which falls when output falls; the rest is fixed",
            "%",
            0,
            1,
            source="Sanyal",
        ),
    ] = 0.2
    overhaul_interval: Annotated[int, years("Years between major overhauls of the plant", 5, source=ASSUMED)] = 20
    overhaul: Annotated[
        float, Number("Cost of one major overhaul, as a share of the plant's capital cost", "%", 0, 1, source=ASSUMED)
    ] = 0.2
    decommissioning: Annotated[
        float,
        Number(
            "Decommissioning cost in the last year, as a share of the total capital cost", "%", 0, 1, source=ASSUMED
        ),
    ] = 0.05


class Finance(Section):
    """Prices, discounting, loan and tax."""

    discount_rate: Annotated[
        float,
        Number(
            "Nominal discount rate of the whole project (WACC), used for LCOE and project NPV",
            "%",
            0,
            0.6,
            source=ASSUMED,
        ),
    ] = 0.08
    equity_rate: Annotated[
        float | None,
        Number(
            "Owners' nominal discount rate (cost of equity, hurdle rate), used for NPV",
            "%",
            0,
            0.6,
            unset="the project's discount rate, plus any premium for the loan",
        ),
    ] = None
    gearing_premium: Annotated[
        bool,
        Switch(
            "Whether the owners' discount rate rises with the share of debt (gearing); if not, it equals the "
            "project's `discount_rate`",
            only={"finance.equity_rate": (None,)},
        ),
    ] = True
    inflation: Annotated[float, Number("Yearly inflation of costs", "%", -0.1, 0.5, source=ASSUMED)] = 0.02
    construction_years: Annotated[
        int,
        years(
            "Years of construction, over which the capital is spent; with 0, it is all spent in the first year of "
            "operation",
            0,
            15,
            source="Stefánsson",
        ),
    ] = 3
    spending_profile: Annotated[
        tuple[float, ...] | None,
        Numbers("Share of capital spent in each year of construction", Number("", "%", 0, 1), 15, unset="equal shares"),
    ] = None
    start_year: Annotated[
        int | None,
        Number(
            "Calendar year of the cash flow's year 1, in which construction starts unless it is delayed",
            "",
            1990,
            2200,
            integer=True,
            unset="the year after `price_year`",
        ),
    ] = None
    delay_years: Annotated[
        int, years("Years of delay before construction starts, counted from `start_year`", 0, 200)
    ] = 0
    price: Annotated[
        float | None,
        money(
            "Sale price of the energy (PPA price, tariff or market price), in money of `price_year`. NPV and IRR "
            "need a price",
            "MWh",
        ),
    ] = None
    price_series: Annotated[
        Series | None,
        Yearly(
            "Sale price of the energy in each calendar year or year of operation, in place of `price`; it also grows "
            "by `price_escalation`",
            {"price": PRICE},
            dated=True,
        ),
    ] = None
    price_escalation: Annotated[
        float | None,
        Number(
            "Yearly escalation of the sale price and the certificate price; equal to inflation if not given, and 0 % "
            "for a flat nominal price",
            "%",
            -0.2,
            0.5,
        ),
    ] = None
    feed_in_price: Annotated[
        float | None,
        money("Feed-in tariff, which replaces the sale price for the first `feed_in_years` of operation", "MWh"),
    ] = None
    feed_in_years: Annotated[int, years("Years from start-up in which the feed-in tariff is paid")] = 0
    feed_in_escalation: Annotated[
        float, Number("Yearly escalation of the feed-in tariff", "%", -0.2, 0.5, source="TNO")
    ] = 0.0
    certificate_price: Annotated[
        float,
        money(
            "Income per MWh from renewable energy certificates (RECs), on top of the sale price; it does not lower "
            "LCOE",
            "MWh",
        ),
    ] = 0.0
    royalty: Annotated[float, Number("Royalty, as a share of energy sales", "%", 0, 0.5)] = 0.0
    royalty_schedule: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Royalty rate in each year of operation, in place of `royalty`; the last rate holds for all later years",
            Number("", "%", 0, 0.5),
            MAX_LIFE,
        ),
    ] = None
    property_tax: Annotated[
        float,
        Number("Yearly property tax, as a share of the capital spent; it does not rise with inflation", "%", 0, 0.1),
    ] = 0.0
    insurance: Annotated[
        float | None,
        Number(
            "Yearly insurance premium, as a share of the capital cost. It replaces the insurance in the itemised "
            "built-in O&M, and adds to any other O&M",
            "%",
            0,
            0.1,
            unset="included in O&M",
        ),
    ] = None
    equity_share: Annotated[
        float,
        Number(
            "Share of the capital that the owners pay as equity; a loan (debt) pays the rest. With `debt_cover`, "
            "this is their minimum share",
            "%",
            0,
            1,
        ),
    ] = 1.0
    debt_cover: Annotated[
        float | None,
        Number(
            "Minimum debt service cover ratio (DSCR) that the lender requires; the loan is reduced until every year "
            "meets it",
            "",
            1,
            10,
        ),
    ] = None
    loan_rate: Annotated[
        float, Number("Nominal interest rate of the loan (cost of debt)", "%", 0, 0.5, source=ASSUMED)
    ] = 0.06
    loan_years: Annotated[
        int,
        years("Term (tenor) of the loan, which is repaid in equal yearly payments from start-up", 1, source=ASSUMED),
    ] = 15
    overhaul_reserve: Annotated[
        bool,
        Switch(
            "Whether the owners' cash is held back in a maintenance reserve for overhauls that fall within the "
            "loan's term"
        ),
    ] = True
    tax_rate: Annotated[float, Number("Corporate income tax rate", "%", 0, 0.9)] = 0.0
    carry_losses: Annotated[
        bool,
        Switch(
            "Whether tax losses are carried forward and set against later profits",
            only={"finance.refund_losses": (False,)},
        ),
    ] = True
    refund_losses: Annotated[
        bool, Switch("Whether tax losses save tax in the same year, as they do for an owner with other taxable income")
    ] = False
    depreciation: Annotated[str, Choice("Method of tax depreciation", METHODS)] = "straight_line"
    depreciation_years: Annotated[
        int,
        years(
            "Years over which the capital is depreciated for tax",
            1,
            source=ASSUMED,
            only={"finance.depreciation": METHODS[:2]},
        ),
    ] = 15
    depreciation_factor: Annotated[
        float,
        Number(
            "Declining-balance depreciation rate, as a multiple of the straight-line rate; 2 is double declining "
            "balance",
            "",
            1,
            5,
            only={"finance.depreciation": METHODS[1:2]},
        ),
    ] = 2.0
    grant: Annotated[
        float,
        money(
            "Untaxed capital grant, paid as the capital is spent, up to `max_grant_share` of the capital cost; it "
            "does not lower LCOE"
        ),
    ] = 0.0
    max_grant_share: Annotated[
        float, Number("Maximum share of a design's capital cost that the grant may pay", "%", 0, 1, source=ASSUMED)
    ] = 0.8
    investment_credit: Annotated[
        float,
        Number(
            "Investment tax credit (ITC), as a share of the eligible capital, received in the first year of "
            "operation; it does not lower LCOE",
            "%",
            0,
            1,
        ),
    ] = 0.0
    investment_credit_eligible: Annotated[
        float, Number("Share of the capital, less any grant, that is eligible for the investment tax credit", "%", 0, 1)
    ] = 1.0
    investment_credit_basis: Annotated[
        float,
        Number(
            "Share of the investment tax credit that is taken off the basis for depreciation", "%", 0, 1, source="SAM"
        ),
    ] = 0.5
    production_credit: Annotated[
        float, money("Production tax credit (PTC) per MWh of output; it does not lower LCOE", "MWh")
    ] = 0.0
    production_credit_years: Annotated[
        int, years("Years from start-up that earn the production tax credit", source="SAM")
    ] = 10
    production_credit_escalation: Annotated[
        float | None,
        Number("Yearly escalation of the production tax credit", "%", -0.2, 0.5, unset="equal to inflation"),
    ] = None
