"""Inputs of `model: power`. The defaults are format 2's."""

from dataclasses import replace
from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.decisions import SCHEDULE, Free
from geoptima.inputs.schema.kinds import Choice, Number, Numbers, Section
from geoptima.inputs.schema.power.costs import Costs
from geoptima.inputs.schema.power.plant import Plant
from geoptima.inputs.schema.power.resource import Resource, Site
from geoptima.inputs.schema.power.scope import CYCLES
from geoptima.inputs.schema.stage import Stage


class Design(Section):
    capacity: Annotated[
        Any | None, Free("Net capacity; give this or `flow`", "capacity_mw", "Capacity", Number("", "MW", 0.1, 2000))
    ] = shared.CAPACITIES
    flow: Annotated[
        Any | None, Free("Flow from the wells, in place of `capacity`", "flow_kg_s", "Flow", Number("", "kg/s", 1, 5e4))
    ] = None
    plant_life: shared.Life = 30
    makeup_years: Annotated[Any, replace(shared.MAKEUP, word=SCHEDULE)] = shared.MAKEUP_YEARS
    cycle: Annotated[Any, Free("Power cycle", "cycle", "Cycle", Choice("", CYCLES))] = CYCLES
    schedule: Annotated[
        tuple[int, ...] | None,
        Numbers(
            "Make-up wells drilled in each year, with `makeup_years: schedule`; chosen by Pyomo if not given",
            Number("", "", 0, 1000, integer=True),
            shared.MAX_LIFE,
        ),
    ] = None


class Power(shared.Top):
    price_year: shared.PriceYear = 2025
    resource: Resource
    site: Site
    plant: Plant
    costs: Costs
    finance: shared.Finance
    design: Design
    stage: Stage
