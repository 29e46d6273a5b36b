"""Where a power project's numbers do not mean what their reader may think."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from geoptima.arrays import Array, Value, given_or
from geoptima.costs import drilling, field, scale_curve
from geoptima.inputs import implied
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import CYCLE, MAKEUP
from geoptima.models.caveat import Caveat
from geoptima.models.power.capital import DIRECT, Capital
from geoptima.models.power.plant_design import well_delivery
from geoptima.models.power.project import Project
from geoptima.models.power.site import EGS_OVERPRESSURE_BAR_KM, MOSTLY_STEAM
from geoptima.models.power.years import Years
from geoptima.physics.brine import STRONG_G_KG
from geoptima.physics.field import ASSUMED_MW
from geoptima.physics.off_design import carnot

_INSIDE_PLANT = {"statistical": "exploration and gathering", "scale_curve": "exploration, gathering and initial wells"}
_AUTHORS = {"statistical": "Stefánsson", "scale_curve": "Sanyal"}
_OWN_COSTS = {"drilling": "the initial wells", "gathering": "the gathering system", "plant": "the plant"}
_MARKUPS = {"owner": "owner's costs", "contingency": "contingency"}
_SMALLEST_MW = 1.0
_FAR_OFF_DESIGN, _MUCH_LESS_FLOW = 0.8, 0.9
_NEAR_PUMP_LIMIT_K, _LITTLE_HEAT_K = 15.0, 50.0
_PROVEN_EGS_C, _COLDEST_STEAM_C = 250.0, 200.0
_LITTLE_INJECTED = 0.1  # kg per kg produced
_SERIES_MISMATCH_K = 10.0
MINING_LOAD = 1.05


def of(years: Years, problem: Problem) -> Iterator[Caveat]:
    """Yield the warnings that may hold for a batch, each with the designs that it holds for."""
    project = years.project

    def per_design(per_project: Value) -> Value:
        return years.per_design(np.broadcast_to(np.ravel(per_project), project.count))

    for caveat in chain(
        _plant(project.capital, problem),
        _wells(project.capital),
        _own_costs(project.capital, problem),
        _fluid(project),
        _lift(project, problem),
        _injection(project),
        _fractures(project),
        _field(project, problem),
        _upkeep(project, problem),
    ):
        if np.any(caveat.where):
            yield Caveat(caveat.text, per_design(caveat.where), tuple(map(per_design, caveat.numbers)))
    yield from _late_years(years)


def _size_is_free(problem: Problem) -> bool:
    return len(problem.space.decisions[0].values) > 1


def _own_costs(capital: Capital, problem: Problem) -> Iterator[Caveat]:
    for name, item in _OWN_COSTS.items():
        if _size_is_free(problem) and capital.costs.replace[name] is not None:
            yield Caveat(
                f"Your cost of {item} is the same at every size, which favours the largest. "
                f"While the size is free, give costs.replace.{name}_per_kw in place of costs.replace.{name}."
            )
    unstated = [name for name, share in capital.markups.items() if np.any(share)]
    unstated = [name for name in unstated if f"costs.{name}" not in problem.given]
    if unstated and any(capital.replaced(name) is not None for name in DIRECT):
        yield Caveat(
            f"We add {' and '.join(_MARKUPS[name] for name in unstated)} on top of the capital costs that you gave. "
            f"If yours include that already, set {' and '.join(f'costs.{name}' for name in unstated)} to 0."
        )


def _fluid(project: Project) -> Iterator[Caveat]:
    site, per_kg = project.plant.site, project.plant.candidate.per_kg
    above_column = site.temperature_c > site.water.boiling_point(site.hydrostatic_bar)
    yield Caveat(
        "The well depth is too shallow to hold water of this temperature as a liquid. Check resource.well_depth and "
        "resource.temperature.",
        above_column & (site.steam_share <= 0),
    )
    yield Caveat(
        "Steam at this resource temperature has a higher pressure than a column of water as deep as the wells, which "
        "is rare in real fields. Check resource.well_depth and resource.temperature.",
        above_column & (site.steam_share > 0),
    )
    if site.inputs.fluid.enthalpy is not None:
        yield Caveat(
            "The fluid's enthalpy is read against the steam tables of pure water, so it gives the same share of steam "
            "at any salinity. If yours was measured on the brine itself, the field holds more steam than we count.",
            site.salinity_g_kg > 0,
        )
    yield Caveat(
        f"A field below {_COLDEST_STEAM_C:g} °C seldom holds this much steam, and the answer rests on it. Check "
        "resource.enthalpy and resource.type against a well test.",
        (site.steam_share >= MOSTLY_STEAM) & (site.temperature_c < _COLDEST_STEAM_C),
    )
    yield Caveat(
        "Brine with a salinity of {0:.3g} g/kg needs treatment and alloys that resist it, and neither is priced. Add "
        "them with costs.scale.plant, costs.scale.drilling and costs.scale.om.",
        site.salinity_g_kg >= STRONG_G_KG,
        (site.salinity_g_kg,),
    )
    yield Caveat(
        "The brine is supersaturated with silica even at the highest pressure that the plant can take. "
        "It will need treatment, which is not priced.",
        per_kg.silica_temperature > per_kg.injection_temperature + 1,
    )
    if project.plant.cycle.has_orc:
        yield Caveat(
            "Silica would scale if the brine were cooled below {0:.0f} °C, so the plant can use little of its heat. If "
            "the brine will be treated, raise resource.silica_saturation.",
            per_kg.silica_temperature > site.temperature_c - _LITTLE_HEAT_K,
            (per_kg.silica_temperature,),
        )
    yield Caveat(
        "You allow the brine to exceed silica saturation. That needs treatment, which is not priced, so add it to the "
        "O&M cost.",
        given_or(site.inputs.fluid.silica_saturation, 1) > 1,
    )
    if site.inputs.cycle.cooling != "air" and project.capital.model == "components":
        yield Caveat(
            "The wet cooling tower evaporates more water than the plant condenses, so the site needs a water supply.",
            per_kg.bought_water > 0,
        )


def _lift(project: Project, problem: Problem) -> Iterator[Caveat]:
    site, well, wells = project.plant.site, project.plant.candidate.well, project.plant.site.inputs.wells
    short = well_delivery.falls_short(site, well.pumped > 0)
    rests_on = "resource.productivity and " * (site.inputs.resource_type != "vapour") + "resource.well_diameter"
    yield Caveat(
        "The wells give less than the stated flow per well, because a pump would have to sit too deep, or because "
        f"they cannot lift more without one. If well tests show more, set {rests_on} to match them.",
        np.asarray(short),
    )
    if "resource.productivity" in problem.given and site.inputs.resource_type == "liquid":
        yield Caveat(
            "With this much steam the wells already give the stated flow per well, so a higher productivity index "
            "would add nothing.",
            np.where(short, False, site.steaminess >= 1),
        )
    hottest_c = given_or(wells.max_pump_temperature, np.inf)
    if wells.lift == "auto":
        near = (site.temperature_c > hottest_c) & (site.temperature_c <= hottest_c + _NEAR_PUMP_LIMIT_K)
        yield Caveat(
            "The resource is just too hot for well pumps, which we allow up to {0:.4g} °C. Its wells must flow by "
            "boiling, so they give less and release their gas. If you can buy pumps for this temperature, raise "
            "plant.max_pump_temperature.",
            near & (site.steam_share <= 0) & (well.pumped == 0),
            (hottest_c,),
        )
    if wells.lift == "auto" and not site.is_egs:
        yield Caveat(
            "The enthalpy that you gave puts a little steam in the reservoir, which rules out well pumps. If the "
            "field is liquid, remove resource.enthalpy.",
            (site.steam_share > 0) & (site.steaminess < 1) & (site.temperature_c <= hottest_c),
        )
    holes = [hole for name, (_, hole) in drilling.CURVES.items() if name == project.capital.well.curve]
    if holes:
        yield Caveat(
            "The wells are wider than those that the well cost curve prices, so their cost is too low. Check "
            "resource.well_diameter and costs.well_curve.",
            implied.well_diameter(wells.well_diameter, wells.well_curve) > 1.1 * holes[0],
        )


def _injection(project: Project) -> Iterator[Caveat]:
    site, candidate, wells = project.plant.site, project.plant.candidate, project.plant.site.inputs.wells
    yield Caveat(
        "Nothing is injected, and disposal at the surface is not priced. The field's size and pressure are still "
        "those of a field with injection, so the answer is optimistic.",
        project.wells.injectors == 0,
    )
    if project.reservoir.finite:
        yield Caveat(
            "The plant returns next to none of its fluid to the ground. The field's size and pressure are still those "
            "of a field with injection, so the answer is optimistic.",
            (project.wells.injectors > 0) & (site.injected(candidate.per_kg) < _LITTLE_INJECTED),
        )
    if wells.injection_well_ratio is not None and wells.injection_pump_pressure is None:
        yield Caveat(
            "With so few injectors, injection needs {0:.0f} bar, which is more than the overpressure allowed. Raise "
            "resource.injection_well_ratio, or check plant.max_overpressure.",
            candidate.injection_bar > site.most_overpressure_bar,
            (candidate.injection_bar,),
        )
    if site.is_egs:
        yield Caveat(
            f"You allow injection above {EGS_OVERPRESSURE_BAR_KM:g} bar per km of depth, where we expect the rock to "
            "fracture further. Lower plant.max_overpressure, unless an injection test supports it.",
            given_or(wells.max_overpressure, 0.0) > EGS_OVERPRESSURE_BAR_KM,
        )
    if (least_c := site.inputs.fluid.min_injection_temperature) is not None:
        yield Caveat(
            "Dry steam leaves only condensate, so resource.min_injection_temperature does not apply to it.",
            candidate.per_kg.injection_temperature < least_c - 1,
        )


def _fractures(project: Project) -> Iterator[Caveat]:
    if (rock := project.plant.site.rock) is None:
        return
    yield Caveat(
        "There are fewer injectors than producers, and an injector sweeps only its own fractures. So each producer "
        "draws heat from only {0:.0f} % of its fracture area.",
        project.reservoir.reach < 1,
        (100 * project.reservoir.reach,),
    )
    span_m = (rock.fractures - 1) * rock.inputs.fracture_spacing
    yield Caveat(
        "The fractures span {0:,.0f} m, but only {1:,.0f} m of lateral is priced. Unless the wells are vertical, "
        "check design.lateral_length, design.fractures and resource.fracture_spacing.",
        (rock.lateral_m > 0) & (rock.lateral_m < 0.9 * span_m),
        (span_m, rock.lateral_m),
    )
    yield Caveat(
        "The wells have no laterals, so the drilling that would reach their fractures is not priced.",
        (rock.lateral_m == 0) & (span_m > 0),
    )
    if isinstance(project.capital.well.curve, str):
        yield Caveat(
            f"Rock above {_PROVEN_EGS_C:g} °C is beyond today's commercial EGS wells, so their cost rests on a "
            "premium for hot rock. Check costs.heat_premium against a driller's quote.",
            rock.temperature_c > _PROVEN_EGS_C,
        )


def _field(project: Project, problem: Problem) -> Iterator[Caveat]:
    inputs, reservoir, site = project.inputs.field, project.reservoir, project.plant.site
    if inputs.temperature_series is not None:
        yield Caveat(
            f"Your temperatures by year start more than {_SERIES_MISMATCH_K:g} K from the temperature that the plant "
            "is built for. Check that resource.temperature_series and the resource temperature describe the same "
            "field.",
            np.abs(reservoir.temperature_after(np.array([[0.5]])) - site.temperature_c) > _SERIES_MISMATCH_K,
        )
    if not reservoir.finite:
        return
    if inputs.sustainable_power is inputs.area is inputs.volume is inputs.max_flow is None:
        yield Caveat(
            f"No size is given for the field, so it is taken to sustain {ASSUMED_MW:g} MW"
            f"{', and the best size rests on that' * _size_is_free(problem)}. Give resource.area, resource.volume or "
            "resource.max_flow."
        )
    if inputs.area is not None and inputs.sustainable_power is inputs.power_density is None:
        yield Caveat(
            "We assumed a power density of {0:.1f} MW/km², from the resource temperature. A third of real fields are "
            "below half of this, or above double. Give resource.power_density if you know it.",
            numbers=(reservoir.sustainable_mw / inputs.area,),
        )
    yield Caveat(
        "The design mines the field: all wells together draw {0:.0f} % of the flow that it sustains for 30 years.",
        reservoir.load > MINING_LOAD,
        (100 * reservoir.load,),
    )
    if _size_is_free(problem) and inputs.decline is not None and inputs.decline_at is None:
        yield Caveat(
            "Your decline of well output is the same at every size, which favours the largest."
            + " Remove resource.decline to let it grow with the size." * inputs.decline_grows_with_size
        )
    if _size_is_free(problem) and reservoir.own_path:
        path = "resource.drawdown" if inputs.temperature_series is None else "resource.temperature_series"
        yield Caveat(
            f"Your cooling of the reservoir is the same at every size, which favours the largest. Remove {path} to "
            "let it grow with the size."
        )


def _least_within_life(years: Years, yearly: Array) -> Array:
    """Return the least that a yearly array of the project's representatives comes to in each design's own life."""
    values = years.by_year(yearly)
    is_open = np.arange(len(values))[:, None] < years.plan.life
    return np.asarray(np.where(is_open, values, np.inf).min(axis=0))


def _late_years(years: Years) -> Iterator[Caveat]:
    project, (shared, _) = years.project, years.project.representatives
    site, cycle = project.plant.site, project.plant.cycle
    if shared.flow_share is not None:
        least_share = _least_within_life(years, shared.flow_share)
        yield Caveat(
            "Within the plant's life the field weakens until it gives only {0:.0f} % of the flow that the plant is "
            "built for. More make-up wells would not help, and the results count the lost output.",
            least_share < _MUCH_LESS_FLOW,
            (100 * least_share,),
        )
    coldest_c = _least_within_life(years, shared.reservoir.temperature_c)
    lowest_c, _ = project.inputs.temperature_limits.of(cycle.family)
    yield Caveat(
        "The resource cools to {0:.0f} °C within the plant's life, which is below the cycle's range. The output of "
        "the late years is therefore optimistic.",
        coldest_c < years.per_design(given_or(lowest_c, -np.inf)),
        (coldest_c,),
    )
    if site.inputs.off_design:
        first_c, ambient_c = map(years.per_design, (site.temperature_c, site.cold_end(cycle).temperature_c))
        far_off = carnot(coldest_c, ambient_c) < _FAR_OFF_DESIGN * carnot(first_c, ambient_c)
        yield Caveat(
            "The resource cools by {0:.0f} K within the plant's life, so the plant ends far from its design point. A "
            "refit, which we do not model, would recover some of the lost output.",
            far_off & (years.per_design(site.steaminess) < 1),
            (first_c - coldest_c,),
        )


def _upkeep(project: Project, problem: Problem) -> Iterator[Caveat]:
    capacity, space = project.plant.capacity_mw, problem.space
    low, high = scale_curve.RANGE_MW
    if project.capital.model == "components":
        yield Caveat(
            f"The built-in costs are not meant for plants below {_SMALLEST_MW:g} MW; get a quote.",
            capacity < _SMALLEST_MW,
        )
    elif not project.upkeep.is_given:
        yield Caveat(
            f"The plant's size is outside Sanyal's O&M curve, which covers {low:g} to {high:g} MW, so we used the "
            "O&M cost at the curve's nearer end. Give costs.om.",
            (capacity < low) | (capacity > high),
        )
    if project.inputs.costs.om_includes_makeup and space.axis(MAKEUP) is not None and len(space[MAKEUP].values) > 1:
        yield Caveat(
            "Your O&M cost includes make-up wells, so they cost nothing extra and more of them always look better. "
            "Fix design.makeup_years, or remove costs.om_includes_makeup."
        )


def _plant(capital: Capital, problem: Problem) -> Iterator[Caveat]:
    model, temperature_c, family = capital.model, capital.site.temperature_c, capital.plant.cycle.family
    if capital.replaced("plant") is not None:
        if model in _INSIDE_PLANT:
            yield Caveat(
                f"Your plant cost must include {_INSIDE_PLANT[model]}, because the cost model '{model}' does not "
                "price them separately."
            )
        if capital.site.inputs.tuning == "cost" and capital.inputs.field.max_flow is not None:
            yield Caveat(
                "Your plant cost does not rise when the field's limited flow calls for a more efficient plant"
                f"{', which favours the largest' * _size_is_free(problem)}. To let it rise, give costs.scale.plant "
                "in its place."
            )
    elif model in _INSIDE_PLANT:
        yield Caveat(
            f"The plant's cost is the one that {_AUTHORS[model]} published, raised only for inflation. It is the same "
            "per kW for every resource, and costs.basis does not bring it up to today's prices."
        )
    elif model == "equipment" and capital.money.basis.name == "current":
        if family == "flash":
            contested = len(problem.space[CYCLE].values) > 1
            yield Caveat(
                "Below 200 °C our flash plant costs about a third less than in GETEM, the US Department of Energy's "
                "cost model. "
                + (
                    "That is a wider gap than for the ORC, so a win for flash there is not firm."
                    if contested
                    else "Check it against a quote."
                ),
                temperature_c < 200,
            )
        if family == "orc":
            yield Caveat(
                "Below 150 °C our ORC costs up to half less than the air-cooled plant in GETEM, the US Department of "
                "Energy's cost model. Check it against a quote.",
                temperature_c < 150,
            )


def _wells(capital: Capital) -> Iterator[Caveat]:
    depth_m, own = capital.site.inputs.wells.well_depth, capital.replaced("drilling") is not None
    if capital.well.curve in drilling.CURVES:
        yield Caveat(
            f"The well cost curve starts at {drilling.RANGE_M[0]:g} m, so shallower wells are priced as if they were "
            "that deep. Give costs.well_cost.",
            depth_m < drilling.RANGE_M[0],
        )
    if capital.well.curve == "estevez":
        yield Caveat(
            f"Our well costs reach a depth of {field.DEEPEST_M:,} m. Deeper wells are priced in proportion to depth, "
            "which is likely too low. Give costs.well_cost.",
            depth_m > field.DEEPEST_M,
        )
    if capital.well.curve is None and not own and (capital.model == "scale_curve" or not capital.per_well):
        yield Caveat("Your cost of a well prices only make-up wells here, since the initial wells are priced per MW.")
    if capital.model == "statistical" and (capital.per_well or own or capital.replaced("plant") is not None):
        yield Caveat(
            "The range from the low to the high capital cost is too narrow, because it covers only the costs that "
            "come from Stefánsson's statistics. For his whole range, set costs.drilling: statistical and remove "
            "costs.replace."
        )
