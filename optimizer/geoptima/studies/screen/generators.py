"""A power plant as an energy-system model takes it: one year that stands for its whole life.

Output falls with age, and wells are drilled again. So the year's energy is the levelised one, which is the constant
output that has the present value of the real one. The year's cost is the LCOE times that energy.
"""

from typing import NamedTuple

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.inputs.schema.weather import WeatherHours
from geoptima.models.case import HOURS_PER_YEAR
from geoptima.models.power.case import PowerCase
from geoptima.physics.cooling import Weather

_CURVE_POINTS = 41
"""The output is worked out at this many temperatures between a year's coldest and hottest hour, and interpolated."""


class Levelised(NamedTuple):
    """For each design: the mean output over its capacity, the money per MW and year, and the money per MWh."""

    availability: Array
    capital_cost: Array
    marginal_cost: Array


def levelise(case: PowerCase) -> Levelised:
    """Split each design's LCOE into what stops when the plant does, and what is paid anyway.

    Variable O&M, the price of vented CO2 and the royalty are marginal. Make-up wells are drilled to the plan.
    """
    cash, years, upkeep = case.cash, case.years, case.project.upkeep
    hours_per_mwh = cash.levelised([(case.operating, HOURS_PER_YEAR)])  # the inverse of the levelised MW
    availability = 1 / (hours_per_mwh * case.capacity)
    variable_om = years.per_design(upkeep.om_rates[1])
    flow_costs = cash.levelised([(years.drawn_share, years.per_design(cost)) for cost in upkeep.flow_costs.values()])
    royalty = case.lcoe - cash.lifetime_cost / cash.discounted_energy
    marginal_cost = variable_om + flow_costs + royalty
    capital_cost = (case.lcoe - marginal_cost) * availability * HOURS_PER_YEAR
    return Levelised(*map(case.inputs.spread, (availability, capital_cost, marginal_cost)))


def hourly_shape(case: PowerCase, hours: WeatherHours, file_swing_k: float) -> Array:
    """Return each design's output in each hour (rows) over its yearly mean, by its cycle's off-design rule.

    The hours move about each site's own mean temperature, and are stretched to its own seasonal swing. The resource
    is as cool as it is on average over the life, weighted as the energy is in the LCOE.
    """
    project, cash, each = case.project, case.cash, case.years.per_design
    output, site = project.output, project.site
    followed_c = output.cycle.cold_end(Weather(hours.air_c, hours.wet_bulb_c, 0.0), site.cooling).temperature_c
    departures_k = np.broadcast_to(followed_c - np.mean(followed_c), hours.air_c.shape)
    if not departures_k.any() or not file_swing_k:
        return np.ones((len(departures_k), case.inputs.count))

    def mean_over_life(yearly: Value) -> Array:
        """A yearly value of the projects, as one value for each project."""
        by_design = np.broadcast_to(yearly, (project.horizon, project.count))[: len(case.energy), case.years.rows]
        means = np.zeros(project.count)
        means[case.years.rows] = cash.levelised([(case.energy * by_design, 1.0)])
        return means

    temperature_c, flow_share, _ = project.yearly_resource
    cooled_k = mean_over_life(site.temperature_c - temperature_c)
    at_inlet = np.where(site.steaminess > 0, mean_over_life(flow_share), 1.0)
    curve_k = np.linspace(departures_k.min(), departures_k.max(), _CURVE_POINTS)
    stretch = site.weather.swing_k / file_swing_k
    delivered = output.delivered(cooled_k, (stretch * warmer_k for warmer_k in curve_k), at_inlet)
    most_kj_kg = output.rated_kj_kg
    curves = np.array([case.inputs.spread(each(np.clip(kj_kg, 1e-9, most_kj_kg))) for kj_kg in delivered])
    hourly_kj_kg = np.column_stack([np.interp(departures_k, curve_k, curve) for curve in curves.T])
    return np.asarray(hourly_kj_kg / hourly_kj_kg.mean(axis=0))
