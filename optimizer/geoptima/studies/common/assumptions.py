"""The inputs that a design's answer most rests on, found by moving each in turn with the plant held as built."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from geoptima.arrays import Value
from geoptima.inputs import implied
from geoptima.inputs.metrics import METRICS, Metric
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.schema.labels import label_of
from geoptima.models.default_risks import built_in
from geoptima.models.heat.prices import built_in_prices
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.input_spans import USUAL_SPAN, as_built, one_at_a_time, span_about

MOST = 12
Origin = Literal["given", "default", "derived", "built-in", "weather", "profile"]
FROM_USER = ("given", "weather", "profile")
AIR, WET_BULB, DENSITY = "site.air_temperature", "site.wet_bulb", "resource.power_density"

_ALWAYS = (
    *("resource.temperature", "resource.gradient", *implied.FIELD_SIZES[:3], DENSITY, AIR, WET_BULB),
    *("finance.price", "finance.heat_price", "finance.fuel_price", "finance.discount_rate"),
)
"""A reader cannot judge an answer without these, however little a small change of them moves it."""

_DEFAULTS_TRIED = (
    *("resource.flow_per_well", "resource.well_depth", "resource.productivity", "resource.injectivity"),
    *("resource.drilling_success", "resource.recovery", "resource.decline", "resource.well_output"),
    *("resource.fracture_area", "resource.fracture_spacing", "resource.water_loss", "resource.thickness"),
    "resource.profile_scale",
    *("plant.availability", "production.load_hours", "site.transmission", "costs.contingency", "costs.heat_premium"),
    *("finance.inflation", "finance.loan_rate", "finance.interest_rate"),
    *("finance.electricity_price", "plant.boiler_efficiency", "plant.heat_pump_efficiency"),
    *("network.supply_temperature", "network.return_temperature", "network.base_share"),
)
_CHOICES = ("finance.equity_share", "finance.debt_cover")  # the owners decide these, so they are no doubts
_RATES = ("finance.discount_rate", "finance.equity_rate")
_SHORTFALL_SPAN, _MATERIAL_SPAN = 0.5, 0.05
_UNKNOWN_CLIMATE_K = 10.0
_UNKNOWN_FIELD = 0.5  # a third of real fields carry less than half, or more than double, of what we estimate


@dataclass(frozen=True)
class Assumption:
    """One input, or a cost that we work out, with its `value` in `unit`.

    `worse` is the value at the less favourable end of its usual doubt, and `change` is what that does to the metric.
    Both are NaN for a value that only follows another input.
    """

    path: str
    label: str
    value: float
    unit: str
    origin: Origin
    worse: float = np.nan
    change: float = np.nan


def measured_by(problem: Problem) -> Metric:
    """Return the metric by which assumptions are ranked: NPV, or LCOE if there is no price."""
    return METRICS["npv" if problem.priced else "lcoe"]


def assumptions(priced: Priced) -> list[Assumption]:
    """Return at most `MOST` assumptions, with the one that moves the answer most first."""
    stated = priced.problem
    problem = stated.altered(implied.implied(stated.values) | built_in_prices(stated))
    inputs = [_of_input(stated, path, problem[path]) for path in _candidates(problem)]
    tried = _tried(problem, priced, [*inputs, *_built_in_costs(priced)])
    if (density := _derived_density(priced)) is not None:
        # It is tried apart, since a given density would no longer follow the temperature.
        tried += _tried(problem.altered({DENSITY: density.value}), priced, [density])
    kept_if_idle = set(_ALWAYS) - set(implied.FIELD_SIZES)  # of several sizes, only the first counts
    if problem.model == "heat":
        kept_if_idle.remove(AIR)
    acting = [item for item in tried if item.path in kept_if_idle or abs(item.change) > 0]
    ranked = sorted(acting, key=lambda item: -abs(np.nan_to_num(item.change)))
    for follower in _derived_weather(priced):
        weather = [at for at, item in enumerate(ranked) if item.path in (AIR, WET_BULB)]
        ranked.insert(weather[0] + 1, follower)
    optional = [item for item in ranked if item.path not in _ALWAYS]
    dropped = optional[MOST - (len(ranked) - len(optional)) :]
    return [item for item in ranked if item not in dropped]


def _candidates(problem: Problem) -> Iterator[str]:
    """Yield the numbers that the user gave, and the defaults that may matter. Whole numbers are terms, not doubts."""
    for path, item in inputs_of(problem.model).items():
        is_number = isinstance(item.kind, Number) and not item.kind.integer
        if not is_number or problem[path] is None or path.startswith("stage.") or not problem.applies(path):
            continue
        can_move = problem[path] != 0 or path in (AIR, WET_BULB, "finance.price")
        if can_move and path not in _CHOICES and (path in problem.given or path in _ALWAYS or path in _DEFAULTS_TRIED):
            yield path


def _of_input(stated: Problem, path: str, value: Value) -> Assumption:
    kind = inputs_of(stated.model)[path].kind
    assert isinstance(kind, Number)
    origin: Origin = "given" if path in stated.given else "derived"
    if stated[path] is None or (path not in stated.given and stated[path] == stated.defaults[path]):
        origin = "default"
    if path in stated.from_weather:
        origin = "weather"
    elif path == AIR and origin == "derived" and stated[AIR] is not None:
        origin = "profile"
    return Assumption(path, label_of(stated.model, path), float(value), kind.unit, origin)


def _built_in_costs(priced: Priced) -> Iterator[Assumption]:
    """Yield the costs that our correlations give, each under the path of the multiplier that moves it."""
    problem, metrics = priced.problem, priced.metrics
    ours = built_in(problem)
    if problem.model == "heat":
        ours += ["om"] * (problem["costs.opex_per_kw"] is None)
    elif all(problem[f"costs.{name}"] is None for name in ("om", "fixed_om", "om_share")):
        ours.append("om")
    if problem.model == "sanyal" and problem["costs.capital"] is None:
        ours.append("capital")
    capacity_kw = metrics["capacity_mw"] * 1000
    costs = {
        "plant": ("Cost of the power plant alone", metrics.get("capex_plant", 0.0) / capacity_kw, "money/kW"),
        "capital": ("Capital cost", metrics["capex_per_kw"], "money/kW"),
        "drilling": ("Cost of the initial wells", metrics.get("capex_drilling", 0.0), "money"),
        "stimulation": ("Cost of stimulation", metrics.get("capex_stimulation", 0.0), "money"),
        "om": ("O&M cost", metrics["om_per_mwh"], "money/MWh"),
    }
    if problem.model == "heat":
        costs["plant"] = "Cost of the surface plant", metrics["capex_plant"], "money"
        costs["heat_pump"] = "Cost of the heat pump", metrics.get("capex_heat_pump", 0.0), "money"
        costs["network"] = "Cost of the network", metrics.get("capex_network", 0.0), "money"
    for name, (label, value, unit) in costs.items():
        if name in ours and value:
            yield Assumption(f"costs.scale.{name}", label, value, unit, "built-in")


def _derived_density(priced: Priced) -> Assumption | None:
    """Return the power density, if the field's size rests on our estimate of it."""
    problem = priced.problem
    if problem.model != "power" or not implied.is_finite(problem.__getitem__) or not problem["resource.area"]:
        return None
    if problem[DENSITY] is not None or problem["resource.sustainable_power"] is not None:
        return None
    return replace(
        _of_input(problem, DENSITY, priced.metrics["sustainable_mw"] / problem["resource.area"]), origin="derived"
    )


def _derived_weather(priced: Priced) -> Iterator[Assumption]:
    """Yield the air temperature if it follows from the wet bulb, or the wet bulb if a tower's follows from the air."""
    problem = priced.problem
    if problem.model != "power":
        return
    weather = implied.weather(problem[AIR], problem[WET_BULB], 0.0)
    if problem[WET_BULB] is None and priced.hardware.get("plant.cooling") in ("wet", "auto"):
        yield replace(_of_input(problem, WET_BULB, weather.wet_bulb_c), origin="derived")
    elif problem[WET_BULB] is not None and problem[AIR] is None:
        yield replace(_of_input(problem, AIR, weather.air_c), origin="derived")


def _ends(problem: Problem, item: Assumption) -> tuple[float, float]:
    """Return the low and the high value to try for an assumption's input."""
    value = problem[item.path]
    if item.origin not in FROM_USER and item.path == AIR:
        return value - _UNKNOWN_CLIMATE_K, value + _UNKNOWN_CLIMATE_K
    if item.origin != "given" and item.path in (DENSITY, "resource.sustainable_power"):
        return value * _UNKNOWN_FIELD, value / _UNKNOWN_FIELD
    if item.path in _RATES:  # a lower rate weighs late losses more, but nobody would call it worse
        return (span_about(problem, item.path, USUAL_SPAN)[1],) * 2
    if item.unit == "%" and value > 0.5 and not item.path.startswith("finance."):
        shortfall = 1 - value  # of an efficiency, an availability or a rate of success
        return value - _SHORTFALL_SPAN * shortfall, value + _SHORTFALL_SPAN * shortfall
    is_material = item.path != DENSITY and item.path.endswith(("_density", "_heat_capacity"))
    return span_about(problem, item.path, _MATERIAL_SPAN if is_material else USUAL_SPAN)


def _tried(problem: Problem, priced: Priced, items: list[Assumption]) -> list[Assumption]:
    """Return the assumptions with the worse of their two ends. An end at which the model has no result is left out."""
    by_path = {item.path: item for item in items}  # a built-in cost stands in for a multiplier that the user gave
    metric, ends = measured_by(problem), np.array([_ends(problem, item) for item in by_path.values()])
    moved = one_at_a_time(problem, list(by_path), ends)
    with_base = {path: np.append(values, problem[path]) for path, values in moved.items()}
    outcomes = as_built(problem, priced.batch, [metric.name], with_base)[metric.name]
    results, base = outcomes[:-1].reshape(ends.shape), outcomes[-1]
    changes = np.where(np.isclose(results, base, rtol=1e-9), 0.0, results - base)
    found = []
    for item, own_ends, own_changes in zip(by_path.values(), ends, changes, strict=True):
        end = int(np.where(np.isfinite(own_changes), metric.good * own_changes, np.inf).argmin())
        worse = own_ends[end] * item.value / problem[item.path] if item.origin == "built-in" else own_ends[end]
        found.append(replace(item, worse=float(worse), change=float(own_changes[end])))
    return found
