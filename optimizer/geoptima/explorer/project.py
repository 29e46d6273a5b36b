"""What the page shows under "Your project": the kind of project, the climate and the currency."""

from typing import Any

from geoptima.explorer.project_kind import KINDS, TYPE
from geoptima.inputs.problem import Problem

CLIMATE = ("site.air_temperature", "site.wet_bulb", "site.seasonal_swing")
CLIMATES = {
    "Cold and maritime": (5, 3, 6),
    "Temperate": (10, 8, 9),
    "High desert": (11, 5, 13),
    "Mediterranean": (17, 13, 10),
    "Tropical highland": (18, 15, 2),
    "Hot desert": (24, 14, 11),
    "Tropical lowland": (28, 25, 2),
}
"""Round values of the inputs in `CLIMATE`, in °C, °C and K. They are our assumptions, and stand for no real site."""

_OTHER_MODELS = {"heat": "Heat supply", "sanyal": "Power, by Sanyal's model"}


def project(problem: Problem) -> dict[str, Any]:
    """Return the choices that the problem's model offers, and those that are in force."""
    is_power = problem.model == "power"
    kinds = KINDS if is_power else {problem.model: _OTHER_MODELS[problem.model]}
    climates = [
        {
            "label": f"{name}, {air_c} °C",
            "edits": dict(zip(CLIMATE, (f"{air_c} °C", f"{wet_bulb_c} °C", f"{swing_k} K"), strict=True)),
            "chosen": tuple(problem[path] for path in CLIMATE) == (air_c, wet_bulb_c, swing_k),
        }
        for name, (air_c, wet_bulb_c, swing_k) in (CLIMATES.items() if is_power else ())
    ]
    return {
        "kind": problem[TYPE] if is_power else problem.model,
        "kinds": [{"value": name, "label": label} for name, label in kinds.items()],
        "climates": climates,
        "currency": problem.currency,
        "rate": 1 if problem.currency == "USD" else problem["exchange_rate"],
        "price_year": problem["price_year"],
    }
