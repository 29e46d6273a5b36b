"""Inputs of `model: power`. The defaults are format 3's."""

from dataclasses import replace
from typing import Annotated, Any

from geoptima.inputs.schema import shared
from geoptima.inputs.schema.decisions import AUTO, SCHEDULE, Free
from geoptima.inputs.schema.kinds import Choice, Number, Numbers, Section
from geoptima.inputs.schema.network import Network
from geoptima.inputs.schema.power.costs import Costs
from geoptima.inputs.schema.power.plant import Plant
from geoptima.inputs.schema.power.resource import Resource, Site
from geoptima.inputs.schema.power.scope import CYCLES, EGS
from geoptima.inputs.schema.stage import Stage

_DEFAULT_CYCLES = ("single_flash", "double_flash", "orc", "dry_steam", "flash_orc", "back_pressure")
"""A released format keeps its list, so a cycle that joins the registry is considered only where a file names it."""


def _of_wells(description: str, key: str, label: str, number: Number, word: str | None = None) -> Free:
    return Free(description, key, label, number, word, only=EGS)


class Design(Section):
    capacity: Annotated[
        Any | None,
        Free(
            "Net electric capacity of the plant; give this or `flow`. `auto` searches from 1 MW or less up to three "
            "times what the field sustains",
            "capacity_mw",
            "Capacity",
            Number("", "MW", 0.1, 2000),
            word=AUTO,
        ),
    ] = AUTO
    flow: Annotated[
        Any | None,
        Free(
            "Total flow from the production wells, which sizes the plant in place of `capacity`",
            "flow_kg_s",
            "Flow",
            Number("", "kg/s", 1, 5e4),
        ),
    ] = None
    flow_per_well: Annotated[
        Any | None,
        _of_wells(
            "Flow of one production well of an EGS", "well_flow_kg_s", "Flow per well", Number("", "kg/s", 1, 500)
        ),
    ] = None
    well_depth: Annotated[
        Any | None,
        _of_wells(
            "Vertical depth of the wells of an EGS. `auto` searches from 500 to 7,000 m in steps of 100 m, and is the "
            "default where there is a `resource.temperature_profile` and no `resource.well_depth`",
            "well_depth_m",
            "Well depth",
            Number("", "m", 200, 7000),
            AUTO,
        ),
    ] = None
    lateral_length: Annotated[
        Any | None,
        _of_wells(
            "Length of the horizontal section (lateral) of each EGS well; if not given, it follows from `fractures`, "
            "or else is 1,500 m",
            "lateral_length_m",
            "Lateral",
            Number("", "m", 0, 6000),
        ),
    ] = None
    fractures: Annotated[
        Any | None,
        _of_wells(
            "Number of fractures per production well of an EGS; if not given, the lateral's length divided by the "
            "fracture spacing",
            "fractures",
            "Fractures",
            Number("", "", 1, 5000),
        ),
    ] = None
    redrill_years: Annotated[
        Any | None,
        _of_wells(
            "Years after which all the wells of an EGS are drilled and stimulated anew, in fresh rock",
            "redrill_years",
            "Redrilling",
            shared.years("", 1),
        ),
    ] = None
    plant_life: shared.Life = 30
    makeup_years: Annotated[Any, replace(shared.MAKEUP, word=SCHEDULE)] = {"min": 0, "max": shared.MAX_LIFE}  # noqa: RUF012
    cycle: Annotated[
        Any,
        Free(
            "Power cycle of the plant; `orc` is a binary plant (organic Rankine cycle), and `flash_orc` a flash "
            "plant with a binary unit on its brine",
            "cycle",
            "Cycle",
            Choice("", CYCLES),
        ),
    ] = _DEFAULT_CYCLES
    schedule: Annotated[
        tuple[int, ...] | None,
        Numbers(
            "Number of make-up wells drilled in each year of operation, with `makeup_years: schedule`; if not given, "
            "the Pyomo solver chooses them",
            Number("", "", 0, 1000, integer=True),
            shared.MAX_LIFE,
        ),
    ] = None


class Finance(shared.Finance):
    """Prices, discounting, loan and tax."""

    heat_price: Annotated[
        float | None,
        shared.money(
            "Sale price of the heat that the plant supplies to a network (`network.demand`), in money of "
            "`price_year`; it grows by `price_escalation`",
            "MWh",
        ),
    ] = None


class Power(shared.Top):
    price_year: shared.PriceYear = 2025
    resource: Resource
    site: Site
    network: Network
    plant: Plant
    costs: Costs
    finance: Finance
    design: Design
    stage: Stage
