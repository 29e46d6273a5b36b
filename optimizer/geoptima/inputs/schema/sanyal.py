"""Inputs of `model: sanyal`. The defaults are his base case."""

from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.kinds import Number, Section, Switch
from geoptima.inputs.schema.shared import money, scale, years


class Resource(Section):
    well_output: Annotated[
        float, Number("Electric output that one production well supplies at the start", "MW", 0.1, 50, source="Sanyal")
    ] = 5.0
    decline: shared.Decline = 0.05
    decline_at: Annotated[
        float,
        Number(
            "Plant capacity at which the wells decline at the rate `decline`; Sanyal's eq. 5 scales that rate to "
            "other capacities",
            "MW",
            2,
            2000,
            source="Sanyal",
        ),
    ] = 50.0
    decline_grows_with_size: shared.GrowsWithSize = True
    reserve_margin: shared.Reserve = 0.1
    standby_wells: shared.Standby = 1


class Plant(Section):
    availability: shared.Availability = 0.9


class Scale(Section):
    capital: Annotated[float, scale("the capital cost")] = 1.0
    om: Annotated[float, scale("the O&M cost")] = 1.0
    drilling: Annotated[float, scale("the cost of a make-up well")] = 1.0


class Costs(shared.Upkeep):
    economy_of_scale: Annotated[
        bool,
        Switch(
            "Whether capital cost per kW and O&M per MWh fall with the plant's size; if not, they are those of a 50 "
            "MW plant",
            source="Sanyal",
        ),
    ] = True
    capital: Annotated[float | None, money("Capital cost (capex) per kW, in place of Sanyal's eq. 1", "kW")] = None
    scale: Scale


class Finance(shared.Finance):
    inflation: Annotated[float, Number("Yearly inflation of costs", "%", -0.1, 0.5, source="Sanyal")] = 0.03
    interest_rate: Annotated[
        float,
        Number(
            "Interest rate at which Sanyal's levelised cost (his eq. 7) amortizes the capital",
            "%",
            0,
            0.6,
            source="Sanyal",
        ),
    ] = 0.07
    amortization_years: Annotated[
        int,
        years(
            "Years over which Sanyal's levelised cost (his eq. 7) amortizes the capital, or the plant's life if that "
            "is shorter",
            1,
            source="Sanyal",
        ),
    ] = 30


class Design(Section):
    capacity: Annotated[
        Any, Free("Net electric capacity of the plant", "capacity_mw", "Capacity", Number("", "MW", 1, 2000))
    ] = shared.CAPACITIES
    plant_life: shared.Life = 30
    makeup_years: Annotated[Any, shared.MAKEUP] = shared.MAKEUP_YEARS


class Sanyal(shared.Top):
    price_year: shared.PriceYear = 2003
    resource: Resource
    plant: Plant
    costs: Costs
    finance: Finance
    design: Design
