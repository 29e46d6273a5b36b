"""A heat network as the models see it: its load in each bin, its temperatures, and the cost of its pipes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from geoptima.arrays import Array, Value, given_or
from geoptima.inputs.network_checks import LEAST_SPREAD_K
from geoptima.inputs.schema.network import LoadProfile
from geoptima.inputs.schema.weather import WeatherYear
from geoptima.models.caveat import Caveat
from geoptima.models.money import Money
from geoptima.physics import heat_load
from geoptima.records import Record

PIPE_USD_M, PIPE_YEAR, PIPE_UPKEEP = 1200.0, 2022, 0.01
"""The cost of a metre of network, the year that we take its money to be of, and its yearly O&M share (GEOPHIRES)."""

_FEW_HOURS = 2000.0


@dataclass(frozen=True, eq=False)
class NetworkInputs(Record):
    """The `network` section. `demand` is in MWh a year, and is None if there is no network."""

    demand: Value | None
    profile: LoadProfile | None
    base_share: Value
    supply_temperature: Value
    return_temperature: Value
    approach: Value
    length: Value
    pipe_cost: Value | None
    weather: Annotated[WeatherYear | None, "site.weather"]

    def load_mw(self, air_c: Value, swing_k: Value) -> Array:
        """Return the load in each bin of `heat_load.BIN_HOURS` (rows), with a column per design or one for all.

        `air_c` and `swing_k` are the site's climate. With a weather file, another mean shifts all of its hours alike.
        """
        assert self.demand is not None
        if self.profile is not None:
            shape = np.array(self.profile.shape)[:, None]
        elif self.weather is not None:
            bins_c = np.array(self.weather.bins_c)[:, None] + (air_c - self.weather.air_c)
            shape = heat_load.shape_from_air(bins_c, self.base_share)
        else:
            shape = heat_load.shape_from_air(heat_load.usual_air_c(air_c, swing_k), self.base_share)
        return np.asarray(shape * (self.demand / heat_load.HOURS))

    def out_of_range(self) -> Iterator[tuple[str, Value]]:
        """Yield the way in which a sampled network can be impossible, with its rows."""
        text = "the network's water comes back about as hot as it is sent out, or hotter"
        yield text, self.supply_temperature - self.return_temperature < LEAST_SPREAD_K

    def caveats(self, air_c: Value, swing_k: Value) -> Iterator[Caveat]:
        """Yield a warning if a mild climate packs the year's demand into few hours."""
        if self.profile is None and self.demand is not None:
            full_load_hours = self.demand / self.load_mw(air_c, swing_k)[0]
            yield Caveat(
                "In this mild climate, the weather packs the network's demand into {0:,.0f} full-load hours a year, so "
                "its peak is very high. Raise network.base_share, or give a table of the demand.",
                full_load_hours < _FEW_HOURS,
                (full_load_hours,),
            )

    def pipes_cost(self, money: Money) -> Value:
        """Return the capital cost of the network's pipes: their length × the cost per metre."""
        return 1000 * self.length * given_or(self.pipe_cost, PIPE_USD_M * money.published(PIPE_YEAR))
