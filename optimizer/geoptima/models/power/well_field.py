"""The wells that a plant starts with. The plant is sized as planned, and its wells are drilled as things turn out."""

from dataclasses import dataclass

import numpy as np

from geoptima.arrays import Array, Value, given_or, is_any, whole
from geoptima.models.power.inputs import FieldInputs
from geoptima.models.power.output import Output
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG
from geoptima.models.power.plant_design.plant import Plant
from geoptima.physics import wells

_STANDBY_FROM_MW = 10.0  # our assumption


@dataclass(frozen=True)
class WellField:
    """The flows and the wells of a batch of projects, at the start."""

    wanted_flow_kg_s: Array  # what the wells are drilled for: less than designed if the resource turns out better
    drawn_flow_kg_s: Array  # what the field gives of that
    well_flow_kg_s: Value  # of one producer
    flowing: Array  # producers that carry the flow, not rounded
    producers: Value  # with those on stand-by
    injectors: Value


def standby_wells(inputs: FieldInputs, capacity_mw: Value) -> Value:
    """Return the least spare flow, in wells: the user's, or else one well from 10 MW and a part of one below that."""
    return given_or(inputs.standby_wells, np.minimum(capacity_mw / _STANDBY_FROM_MW, 1))


def drill_wells(plant: Plant, output: Output, inputs: FieldInputs, fractional: Value = 0.0) -> WellField:
    """Count the wells. Injectors follow the user's ratio, or else are as many as take what returns to the ground.

    Even a plant that vents all its steam then has one, for its drains. Rows that are `fractional` pay for just the part
    of their last well that they need (see `FRACTIONAL_WELLS`).
    """
    site, per_kg = output.site, plant.candidate.per_kg
    designed_kj_kg = np.maximum(plant.candidate.delivered_kj_kg, LEAST_NET_KJ_KG)
    drawn = wanted = plant.flow_kg_s * np.minimum(designed_kj_kg / np.maximum(output.at_start, 1e-9), 1)
    if inputs.max_flow is not None:
        drawn = np.clip(inputs.max_flow - inputs.other_flow, 0, wanted)
    flowing, ratio = wanted / output.well_flow_kg_s, site.inputs.wells.injection_well_ratio

    def counted(needed: Value) -> Value:
        return np.where(fractional * needed > 1, needed, whole(needed)) if is_any(fractional) else whole(needed)

    if ratio is None:
        injectors = np.maximum(counted(wanted * site.injected(per_kg) / output.injector_kg_s), 1)
    else:
        injectors = counted(flowing * ratio)
    standby = standby_wells(inputs, plant.capacity_mw)
    producers = counted(wells.wells_with_spares(flowing, inputs.reserve_margin, standby))
    return WellField(wanted, drawn, output.well_flow_kg_s, flowing, producers, injectors)
