"""What one well costs at a site, in the problem's currency and price year."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Mask, Value, given_or
from geoptima.costs import components, drilling, field
from geoptima.costs import site as site_costs
from geoptima.models.power.inputs import ProjectInputs, WellCurve
from geoptima.models.power.site import Site


class WellCosts:
    """The costs of one well, which do not depend on the plant."""

    def __init__(self, site: Site, inputs: ProjectInputs) -> None:
        self.site, self.costs, self.money = site, inputs.costs, inputs.money
        self.drilling_success = inputs.field.drilling_success

    @cached_property
    def curve(self) -> WellCurve | None:
        """The curve that prices wells, or None if the user prices them whole or by the metre."""
        return self.site.inputs.wells.well_curve if self.costs.well_cost is self.costs.well_cost_per_m is None else None

    @cached_property
    def drilling(self) -> Value:
        """The cost of drilling one well: the curve at its depth, and for an EGS a premium for heat and its lateral."""
        costs, curve, rock, depth_m = self.costs, self.curve, self.site.rock, self.site.inputs.wells.well_depth
        if curve is None:
            length_m = depth_m + (0.0 if rock is None else rock.lateral_m)
            return given_or(costs.well_cost, given_or(costs.well_cost_per_m, 0.0) * length_m) * costs.scale["drilling"]
        if curve == "estevez":
            cost = field.well_cost(depth_m) * self.money.on_basis(field.YEAR, "drilling")
        elif isinstance(curve, str):
            cost = drilling.well_cost(curve, depth_m) * self.money.published(drilling.YEAR)
        else:
            depths_m, prices = zip(*curve, strict=True)
            cost = np.interp(depth_m, depths_m, prices) * np.maximum(depth_m / depths_m[-1], 1)
        if rock is not None:
            per_m = given_or(costs.lateral_per_m, drilling.LATERAL_PER_M * self._downhole_factor)
            cost = cost * (self._heat_factor if isinstance(curve, str) else 1) + rock.lateral_m * per_m
        return cost * costs.scale["drilling"]

    @property
    def feels_heat(self) -> Mask:
        """Where `costs.heat_premium` acts on some part of an EGS's well that the user has not priced."""
        costs, curve = self.costs, self.curve
        built_in = isinstance(curve, str) or costs.stimulation is None or (curve and costs.lateral_per_m is None)
        return (np.asarray(costs.heat_premium) > 0) & bool(built_in)

    @cached_property
    def _heat_factor(self) -> Value:
        assert self.site.rock is not None
        return drilling.heat_factor(self.site.rock.temperature_c, self.costs.heat_premium)

    @cached_property
    def _downhole_factor(self) -> Value:
        """The factor from the built-in price of work in an EGS's reservoir to its price at this depth and heat."""
        return (
            self.money.published(components.YEAR)
            * self._heat_factor
            * drilling.depth_factor(self.site.inputs.wells.well_depth)
        )

    @cached_property
    def stimulation(self) -> Value:
        """The cost of stimulating one successful well of an EGS, in proportion to its fractures."""
        if self.site.rock is None:
            return 0.0
        built_in = drilling.STIMULATION_PER_FRACTURE * self.site.rock.fractures * self._downhole_factor
        return given_or(self.costs.stimulation, built_in) * self.costs.scale["stimulation"]

    @cached_property
    def pad(self) -> Value:
        """One well's share of its pad and of the road to it. A well that fails leaves its place to the next."""
        built_in = site_costs.PAD_PER_WELL * self.money.published(site_costs.YEAR)
        return given_or(self.costs.pad_cost, built_in) * self.costs.scale["infrastructure"]

    @cached_property
    def successful(self) -> Value:
        """The cost of one successful well with its share of the failures: well cost / drilling success."""
        return self.drilling / self.drilling_success
