"""Rules between the inputs of a heat network."""

from collections.abc import Iterator

from geoptima.inputs.problem import Problem

LEAST_SPREAD_K = 5.0
"""The least difference between supply and return. Below it, a network would need an absurd flow of water."""

_SUPPLY, _RETURN = "network.supply_temperature", "network.return_temperature"


def faults(problem: Problem) -> Iterator[tuple[str, str]]:
    """Yield what is wrong with a problem's network, as (path, message)."""
    if "network.demand" not in problem.values:
        return
    if problem["network.profile"] is not None and problem["network.demand"] is None:
        yield "network.profile", "a profile only shapes the load; add network.demand, such as '120 GWh/year'"
    supply_c, return_c = problem[_SUPPLY], problem[_RETURN]
    if supply_c - return_c < LEAST_SPREAD_K:
        swapped = return_c - supply_c >= LEAST_SPREAD_K and {_SUPPLY, _RETURN} <= problem.given
        yield (
            _RETURN if _RETURN in problem.given else _SUPPLY,
            f"the network's water must come back at least {LEAST_SPREAD_K:g} K colder than it is sent out, but the "
            f"supply is {supply_c:g} °C and the return is {return_c:g} °C; "
            + ("swap the two" if swapped else f"lower {_RETURN}, or raise {_SUPPLY}"),
        )


def cautions(problem: Problem) -> Iterator[str]:
    """Yield the notes on how the network's table was read."""
    if (profile := problem.values.get("network.profile")) is not None:
        yield from profile.notes
