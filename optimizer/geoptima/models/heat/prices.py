"""A heat project's costs and prices: the user's own, or else ours in the problem's currency and price year."""

from geoptima.arrays import Value
from geoptima.costs import field, heat
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.money import Money


def price_of(path: str, inputs: BatchInputs, money: Money) -> Value:
    """Return one of the inputs in `costs.heat.DEFAULTS_EUR`."""
    if inputs[path] is not None:
        return inputs[path]
    amount_eur, year = heat.DEFAULTS_EUR[path]
    return amount_eur * money.published_euro(year)


def well_cost(curve: str, length_m: Value, money: Money) -> Value:
    """Return the built-in cost of one well of some length along the hole."""
    if curve == "estevez":
        return field.well_cost(length_m) * money.published(field.YEAR)
    return heat.well_cost_eur(length_m) * money.published_euro(heat.THERMOGIS_YEAR)


def built_in_prices(problem: Problem) -> dict[str, float]:
    """Return the costs and prices that a heat problem leaves to us, by path. Giving them changes no result."""
    if problem.model != "heat":
        return {}
    inputs = BatchInputs(problem, 1, {})
    money = inputs.read(Money, "costs")
    return {path: float(price_of(path, inputs, money)) for path in heat.left_to_us(problem.values)}
