"""The costs of a power project."""

from dataclasses import dataclass
from typing import Annotated, Any

from geoptima.costs.drilling import CURVES
from geoptima.errors import InputError
from geoptima.inputs.schema import shared
from geoptima.inputs.schema.kinds import ASSUMED, Choice, Context, Number, Section, Switch, keys_of
from geoptima.inputs.schema.power.scope import COMPONENTS, EGS, ITEMISED, WITH_WELLS
from geoptima.inputs.schema.series import CostBasis
from geoptima.inputs.schema.shared import money, scale

_PAPERS = {"costs.model": ("equipment", "statistical", "scale_curve")}
_BY_CURVE = {"costs.well_cost": (None,), "costs.well_cost_per_m": (None,)}
_LEARNING = WITH_WELLS | {"resource.field": ("unknown",)}
_DEPTH, _COST = Number("", "m", 0, 15_000), money("")
_MOST_POINTS = 100


@dataclass(frozen=True, eq=False)
class WellCurve(Choice):
    """A built-in curve's name, or the user's own (depth, cost) points by rising depth."""

    def read(self, raw: Any, context: Context) -> Any:
        if not isinstance(raw, list):
            return super().read(raw, context)
        keys = ("depth", "cost")
        rows = [keys_of(row, keys, keys) for row in raw]
        points = sorted((_DEPTH.read(row["depth"], context), _COST.read(row["cost"], context)) for row in rows)
        if not 2 <= len(dict(points)) == len(points) <= _MOST_POINTS:
            raise InputError(f"give 2 to {_MOST_POINTS} points, each at a different depth")
        return tuple(points)

    def write(self, value: Any) -> Any:
        return value if isinstance(value, str) else [{"depth": depth, "cost": cost} for depth, cost in value]

    def show(self, value: Any, currency: str) -> str:
        if isinstance(value, str):
            return value
        return ", ".join(f"{_COST.show(cost, currency)} at {_DEPTH.show(depth, currency)}" for depth, cost in value)

    def accepts(self) -> str:
        return f"{super().accepts()}, or a list of {{depth, cost}}"

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [super().json_schema(), {"type": "array"}]}


def _markup(what: str) -> Number:
    return Number(
        f"{what}, as a share of the capital cost before owner's costs and contingency",
        "%",
        0,
        1,
        source="SAM",
        only=COMPONENTS,
    )


class Scale(Section):
    exploration: Annotated[float, scale("the cost of exploration", only=ITEMISED)] = 1.0
    drilling: Annotated[float, scale("the cost of every well, make-up wells included")] = 1.0
    stimulation: Annotated[float, scale("the cost of stimulating the wells of an EGS", only=EGS)] = 1.0
    gathering: Annotated[float, scale("the cost of the gathering system", only=ITEMISED)] = 1.0
    plant: Annotated[float, scale("the capital cost of the power plant")] = 1.0
    transmission: Annotated[float, scale("the cost of the power line")] = 1.0
    infrastructure: Annotated[float, scale("the cost of the site works and the well pads", only=COMPONENTS)] = 1.0
    learning: Annotated[
        float,
        scale("the number of learning wells, which are the extra wells drilled on an unknown field", only=_LEARNING),
    ] = 1.0
    om: Annotated[float, scale("the O&M cost")] = 1.0
    network: Annotated[float, scale("the cost of the heat exchangers and pipes that serve a heat network")] = 1.0


class Replace(Section):
    exploration: Annotated[
        float | None, money("Total cost of exploration, in place of the built-in cost", only=ITEMISED)
    ] = None
    drilling: Annotated[
        float | None, money("Total cost of the initial wells, in place of the built-in cost", only=WITH_WELLS)
    ] = None
    gathering: Annotated[
        float | None, money("Total cost of the gathering system, in place of the built-in cost", only=ITEMISED)
    ] = None
    plant: Annotated[float | None, money("Total capital cost of the power plant, in place of the built-in cost")] = None
    transmission: Annotated[float | None, money("Total cost of the power line, in place of the built-in cost")] = None
    exploration_per_kw: Annotated[
        float | None, money("Cost of exploration per net kW, in place of the built-in cost", "kW", only=ITEMISED)
    ] = None
    drilling_per_kw: Annotated[
        float | None,
        money("Cost of the initial wells per net kW, in place of the built-in cost", "kW", only=WITH_WELLS),
    ] = None
    gathering_per_kw: Annotated[
        float | None,
        money("Cost of the gathering system per net kW, in place of the built-in cost", "kW", only=ITEMISED),
    ] = None
    plant_per_kw: Annotated[
        float | None, money("Capital cost of the power plant per net kW, in place of the built-in cost", "kW")
    ] = None
    transmission_per_km: Annotated[
        float | None, money("Cost of the power line per km, in place of the built-in cost", "km")
    ] = None


class Costs(shared.Upkeep):
    model: Annotated[
        str,
        Choice(
            "Model of the capital cost (capex). `components` prices every item; the others follow one paper each: "
            "Estévez (`equipment`), Stefánsson (`statistical`) or Sanyal (`scale_curve`)",
            ("components", "equipment", "statistical", "scale_curve"),
        ),
    ] = "components"
    basis: Annotated[
        Any,
        CostBasis(
            "Level of the costs that come from a paper: as `published`, or multiplied to match `current` costs or "
            "your own",
            only=_PAPERS,
        ),
    ] = "published"
    owner: Annotated[float, _markup("Owner's costs (permits, land and the owner's staff)")] = 0.035
    contingency: Annotated[float, _markup("Contingency")] = 0.1
    well_curve: Annotated[
        Any,
        WellCurve(
            "Drilling cost curve, which gives the cost of one well by its depth: a built-in curve, or your own points",
            (*CURVES, "estevez"),
            source="Akindipe and Witter",
            only=_BY_CURVE,
        ),
    ] = "nrel_2025"
    lateral_per_m: Annotated[
        float | None,
        money(
            "Drilling cost per metre of an EGS well's horizontal section (lateral)",
            "m",
            source="GEOPHIRES",
            unset="1,300 USD/m, escalated",
            only=EGS | _BY_CURVE,
        ),
    ] = None
    stimulation: Annotated[
        float | None,
        money(
            "Cost of the hydraulic stimulation of one EGS well",
            source="Cape Station",
            unset="58,000 USD per fracture, escalated",
            only=EGS,
        ),
    ] = None
    heat_premium: Annotated[
        float,
        Number(
            "Rise of the built-in drilling and stimulation costs for each 10 K by which the rock is hotter than 200 °C",
            "%",
            0,
            0.5,
            source=ASSUMED,
            only=EGS,
        ),
    ] = 0.1
    well_cost_per_m: Annotated[
        float | None, money("Drilling cost per metre of a well's length, in place of the cost curve", "m")
    ] = None
    drilling: Annotated[
        str,
        Choice(
            "Whether the initial wells are priced one by one (`per_well`), or by a published cost per MW "
            "(`statistical`)",
            ("per_well", "statistical"),
            only=WITH_WELLS,
        ),
    ] = "per_well"
    learning_wells: Annotated[
        float | None,
        Number(
            "Number of learning wells: extra wells that are paid for on an unknown field, before drillers know where "
            "to drill",
            "",
            0,
            50,
            source="Stefánsson",
            unset="4.6 for a plant of 20 MW or more; fewer for a smaller one, but at least 1",
            only=_LEARNING,
        ),
    ] = None
    site_works: Annotated[
        float | None,
        money(
            "Cost of the site works: the access road, the water supply and the camp",
            source="Mariposa, Chile",
            unset="on an unknown field, 14.8 MUSD for 50 MW or more and in proportion for less, escalated",
            only=COMPONENTS,
        ),
    ] = None
    pad_cost: Annotated[
        float | None,
        money(
            "Cost per well of the well pad and the road to it",
            source="Hefley; Dominica",
            unset="520,000 USD, escalated",
            only=COMPONENTS,
        ),
    ] = None
    line_cost: Annotated[
        str,
        Choice(
            "Whether the power line is priced by the voltage that the plant needs, or at Estévez's 840,000 USD/km "
            "for a plant of any size",
            ("by_voltage", "estevez"),
            source="NREL reVX; PG&E",
            only={"costs.replace.transmission": (None,), "costs.replace.transmission_per_km": (None,)},
        ),
    ] = "by_voltage"
    ageing: Annotated[
        float,
        Number(
            "Rise of the built-in maintenance cost with each year of the plant's age, as a share of a new plant's "
            "maintenance",
            "%",
            0,
            0.2,
            source="Sargent and Lundy, for coal plants",
            only=COMPONENTS | {"costs.om": (None,), "costs.fixed_om": (None,), "costs.om_share": (None,)},
        ),
    ] = 0.0076
    yield_per_km: Annotated[
        float,
        Number(
            "Electric output that each km of drilling yields, which sets the drilling cost per MW",
            "MW/km",
            0.1,
            30,
            source="Stefánsson",
            only=WITH_WELLS | {"costs.drilling": ("statistical",)},
        ),
    ] = 3.4
    model_error: Annotated[
        bool, Switch("Whether the `risk` study treats the built-in capital costs as uncertain, and samples their error")
    ] = True
    om_includes_makeup: Annotated[
        bool, Switch("Whether your own O&M cost already includes make-up wells, so that they cost nothing extra")
    ] = False
    carbon_price: Annotated[float, money("Carbon price or tax per tonne of CO2 that the plant vents", "t")] = 0.0
    water_price: Annotated[
        float | None,
        money(
            "Price of make-up water for a wet cooling tower, or for the water that an EGS loses",
            "t",
            unset="0.925 USD/t, escalated",
            only=COMPONENTS,
        ),
    ] = None
    scale: Scale
    replace: Replace
