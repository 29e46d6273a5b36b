"""An offer at a size: its flow, its output and its wells. Flows are in kg/s and powers in MW."""

from functools import cached_property

import numpy as np

from geoptima.arrays import Value, whole
from geoptima.cycles.base import Cycle
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.power.lifts import flow_per_injector
from geoptima.models.power.offer import LEAST_NET_KJ_KG, Offer
from geoptima.models.power.output import Output
from geoptima.models.power.site import Site
from geoptima.physics import wells

_BY_FLOW = "design.flow"
_EASING_STEPS = 8


def _flow(inputs: BatchInputs, delivered: Value) -> Value:
    if _BY_FLOW in inputs.batch:
        return inputs.spread(inputs[_BY_FLOW])
    return inputs.spread(inputs["design.capacity"]) * 1000 / np.maximum(delivered, LEAST_NET_KJ_KG)


def _eased(inputs: BatchInputs, site: Site, offer: Offer) -> Offer:
    """The offer at the least flow that gives the size, where that is less than one well's."""
    flow = _flow(inputs, offer.per_kg.net)
    small = flow * offer.per_kg.injected < flow_per_injector(site, offer.lift, offer.per_kg)
    given = [site.read(f"plant.{kind}_pump_pressure") is not None for kind in ("production", "injection")]
    rows = np.flatnonzero(small | (flow < offer.lift.flow_per_well))
    if site.egs or all(given) or not len(rows):
        return offer
    part, few, least = inputs.take(rows), offer.take(rows), flow[rows]
    their_site = Site(part.planned, site.cycle)
    for _ in range(_EASING_STEPS):
        least, before = _flow(part, few.eased(their_site, least).delivered), least
    # Where that does not settle, one well cannot give the size.
    flow = np.array(flow, dtype=float)
    flow[rows] = np.where(least < 1.001 * before, least, np.inf)
    return offer.eased(site, flow)


class Plant:
    """A batch of plants that share a cycle. They are sized as planned, and their wells drilled as things turn out."""

    def __init__(self, inputs: BatchInputs, cycle: Cycle, offer: Offer) -> None:
        self.inputs, self.cycle, self.per_kg = inputs, cycle, offer.per_kg
        self.offer = _eased(inputs, Site(inputs.planned, cycle), offer)
        self._delivered = np.maximum(self.offer.delivered, LEAST_NET_KJ_KG)
        self.flow = _flow(inputs, self._delivered)
        self.capacity = (
            self.flow * self._delivered / 1000 if _BY_FLOW in inputs.batch else inputs.spread(inputs["design.capacity"])
        )
        self.output = Output(inputs, cycle, self.offer, self.flow)

    @cached_property
    def gross(self) -> Value:
        """Power at the generators."""
        return self.flow * self.per_kg.gross / 1000

    @cached_property
    def well_pumps(self) -> tuple[Value, Value]:
        """kJ/kg of the production and the injection pumps, as designed."""
        return self.offer.well_pumps(self.output.planned, self.output.planned.temperature)

    @cached_property
    def wanted_flow(self) -> Value:
        """The flow that wells are drilled for: less than designed if the resource turns out better."""
        return self.flow * np.minimum(self._delivered / np.maximum(self.output.at_start, 1e-9), 1)

    @cached_property
    def drawn_flow(self) -> Value:
        """The flow that the field gives."""
        inputs = self.inputs
        if inputs["resource.max_flow"] is None:
            return self.wanted_flow
        return np.clip(inputs["resource.max_flow"] - inputs["resource.other_flow"], 0, self.wanted_flow)

    @cached_property
    def well_flow(self) -> Value:
        """What one production well gives at the start."""
        return self.output.well_flow

    @cached_property
    def flowing_wells(self) -> Value:
        """Production wells that carry the flow at the start, not rounded."""
        return self.wanted_flow / self.well_flow

    @cached_property
    def production_wells(self) -> Value:
        """At the start, with those on stand-by."""
        inputs = self.inputs
        return wells.initial_wells(
            self.flowing_wells, inputs["resource.reserve_margin"], inputs["resource.standby_wells"]
        )

    @cached_property
    def injection_wells(self) -> Value:
        """By the user's ratio, or else as many as take what returns to the ground."""
        ratio = self.inputs["resource.injection_well_ratio"]
        if ratio is not None:
            return whole(self.flowing_wells * ratio)
        site = self.output.site
        return whole(
            self.wanted_flow * site.injected(self.per_kg) / flow_per_injector(site, self.offer.lift, self.per_kg)
        )
