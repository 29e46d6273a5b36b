"""Rules between the inputs of `model: heat`."""

from collections.abc import Iterator

from geoptima.costs.heat import left_to_us
from geoptima.inputs.problem import Problem

_WELLS = ("design.flow", "design.well_spacing", "design.injection_temperature")
PER_MWH_SUPPORT = ("finance.feed_in_price", "finance.certificate_price", "finance.production_credit")


def uses_built_in_costs(problem: Problem) -> bool:
    """Return whether any of our costs or prices must be converted to the problem's currency."""
    wells = problem["costs.wells"] is None and problem["production.series"] is None
    pipes = problem["network.demand"] is not None and problem["network.length"] and problem["network.pipe_cost"] is None
    return bool(wells or pipes or left_to_us(problem.values))


def faults(problem: Problem) -> Iterator[tuple[str, str]]:
    """Yield what is wrong with a heat problem, as (path, message)."""
    if problem["production.series"] is not None:
        yield from _of_series(problem)
        return
    for path in ("resource.temperature", *_WELLS):
        if problem[path] is None:
            yield path, "is required for the built-in doublet; give it, or give production.series"
    for path in ("production.production_wells", "production.injection_wells"):
        if problem[path] != 1:
            yield path, "the built-in doublet has one well of each kind; give design.doublets for more"
    if problem["network.demand"] is not None:
        yield from _of_network(problem)
    elif problem["design.heat_pump"] is not None and any(problem["design.heat_pump"].values):
        yield "design.heat_pump", "a heat pump needs a network to supply; add network.demand, such as '120 GWh/year'"


def _of_series(problem: Problem) -> Iterator[tuple[str, str]]:
    if problem["costs.wells"] is None:
        yield "costs.wells", "is required with production.series; give the cost of all wells"
    if problem["production.series"].columns["heat"][0] == 0:
        yield "production.series", "year 1 has no heat; start with the first year of output"
    for path in (*_WELLS, "design.heat_pump", "design.doublets", "network.demand"):
        if problem[path] is not None:
            yield path, "production.series already fixes the production; remove one of them"


def _of_network(problem: Problem) -> Iterator[tuple[str, str]]:
    if problem["site.heat_demand"] is not None:
        yield "site.heat_demand", "network.demand already gives the load of every hour; remove site.heat_demand"
    for path in PER_MWH_SUPPORT if problem["plant.own_boiler"] else ():
        if problem[path] or path in problem.uncertainty.distributions:
            yield (
                path,
                "this would also be paid for the boiler's heat; set plant.own_boiler: false, so that the project sells "
                "only geothermal heat",
            )
