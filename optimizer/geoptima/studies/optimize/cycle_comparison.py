"""Why one cycle beats another."""

from collections.abc import Iterator

from geoptima.arrays import rounded
from geoptima.errors import listed
from geoptima.inputs.problem import Problem
from geoptima.inputs.units import show
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.infeasible import cycle_name

_NOTICEABLE = 0.01
_NOTICEABLE_K = 3.0
_COMPARED = (
    *("capacity_mw", "net_kj_per_kg", "injection_temperature_c", "co2_kg_per_mwh"),
    *("capex", "capex_plant", "capex_drilling", "capex_gathering", "lcoe_per_mwh", "capital_per_mwh", "makeup_per_mwh"),
)


def _wells_per_mwh(metrics: dict[str, float]) -> float:
    share = (metrics["capex_drilling"] + metrics["capex_gathering"]) / max(metrics["capex"], 1e-9)
    return metrics["capital_per_mwh"] * share + metrics["makeup_per_mwh"]


def _contrasts(problem: Problem, winner: Priced, rival: Priced) -> Iterator[tuple[bool, str]]:
    """Each noticeable difference in words, and whether it favours the winner."""

    def both(values: list[float], unit: str) -> str:
        return " against ".join(show(rounded(value, 3), unit, problem.currency) for value in values)

    pair = [design.some_metrics(_COMPARED) | design.traits for design in (winner, rival)]
    aspects = [
        ("output per kg", [one["net_kj_per_kg"] for one in pair], "kJ/kg", 1),
        ("plant cost", [one["capex_plant"] / one["capacity_mw"] / 1000 for one in pair], "money/kW", -1),
        ("the cost of wells", [_wells_per_mwh(one) for one in pair], "money/MWh", -1),
    ]
    if problem.objective.measure.metric.name == "npv":
        aspects.append(("size", [one["capacity_mw"] for one in pair], "MW", 1))
    for name, (own, other), unit, good in aspects:
        if abs(own - other) > _NOTICEABLE * max(abs(own), abs(other)):
            yield good * (own - other) > 0, f"{name} ({both([own, other], unit)})"
    outlets = [one["injection_temperature_c"] for one in pair]
    hotter = int(outlets[1] > outlets[0])
    if abs(outlets[0] - outlets[1]) > _NOTICEABLE_K and pair[hotter]["held_by_silica"]:
        yield bool(hotter), f"silica (brine leaves at {both(outlets, 'degC')})"
    lost = [one["gas_loss"] for one in pair]
    if abs(lost[0] - lost[1]) > _NOTICEABLE:
        yield lost[0] < lost[1], f"gas (it takes {both([round(share, 3) for share in lost], '%')} of the output)"
    vented = [one["co2_kg_per_mwh"] for one in pair]
    if abs(vented[0] - vented[1]) * problem["costs.carbon_price"] / 1000 > _NOTICEABLE * pair[0]["lcoe_per_mwh"]:
        yield vented[0] < vented[1], f"the price of CO2 (it vents {both(vented, 'kg/MWh')})"


def why(problem: Problem, winner: Priced, rival: Priced) -> str:
    """One sentence on what puts the winner ahead of another cycle's best design."""
    found = list(_contrasts(problem, winner, rival))
    ahead, behind = ([text for favours, text in found if favours == side] for side in (True, False))
    first, second = (cycle_name(design.design["cycle"]) for design in (winner, rival))
    advantages = listed(ahead) or "small differences in size and running costs"
    text = f"{first[0].upper()}{first[1:]} does better than {second} on {advantages}"
    return f"{text}, and worse on {listed(behind)}." if behind else f"{text}."
