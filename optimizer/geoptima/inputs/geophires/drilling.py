"""What GEOPHIRES charges for drilling and stimulating the wells, in MUSD."""

from dataclasses import dataclass

import numpy as np

from geoptima.costs.drilling import CURVES, RANGE_M
from geoptima.inputs.geophires.field import Field
from geoptima.inputs.geophires.names import FACTOR, LATERAL_LENGTH, LATERALS, STIMULATION, WELL_COST
from geoptima.inputs.geophires.reading import Source

CORRELATION = "Well Drilling Cost Correlation"
_BY_THE_METRE = 5
_PARABOLAS = {
    1: CURVES["nrel_2025_small"][0],
    2: CURVES["nrel_2025_deviated_small"][0],
    3: CURVES["nrel_2025"][0],
    4: CURVES["nrel_2025_deviated"][0],
    6: (0.1371, 129.61, 1_205_588),
    7: (0.00804, 455.61, 921_008),
    8: (0.1534, 120.32, 1_431_802),
    9: (0.00854, 506.08, 1_057_330),
    10: (0.18927, 293.45, 1_326_526),
    11: (0.00315, 782.70, 983_620),
    12: (0.1995, 296.13, 1_697_868),
    13: (0.0038, 838.90, 1_181_947),
    14: (0.00252, 439.45, 590_612),
    15: (0.00719, 455.85, 753_378),
    16: (-0.0024, 752.94, 524_338),
    17: (0.00376, 762.53, 765_103),
}
"""USD by depth in m, for each correlation. From 6 on they are GeoVision's (DOE 2019) scenarios."""

_VERTICAL, _NONVERTICAL = "All-in Vertical Drilling Costs", "All-in Nonvertical Drilling Costs"
_INDIRECT = "Well Drilling and Completion Indirect Capital Cost Percentage"


@dataclass(frozen=True)
class Cost:
    """An amount, and the names that it comes from."""

    value: float
    names: tuple[str, ...]


def markup(source: Source, *percentages: str) -> float:
    """The factor that some percentages add up to, one on top of the other."""
    return float(np.prod([1 + source[name] / 100 for name in percentages]))


def hole(source: Source, length_m: float, per_metre: str = _VERTICAL) -> Cost:
    """The file's correlation at some length, before any factor."""
    code = int(source[CORRELATION])
    if code == _BY_THE_METRE or length_m < RANGE_M[0] or (per_metre == _NONVERTICAL and source.has(per_metre)):
        return Cost(source[per_metre] * length_m / 1e6, (CORRELATION, per_metre))
    return Cost(float(np.polyval(_PARABOLAS[code], length_m)) / 1e6, (CORRELATION,))


def own_well(source: Source, field: Field) -> Cost | None:
    """The user's own cost of the mean well, with any laterals."""
    if not source.has(WELL_COST):
        return None
    injector = f"Injection {WELL_COST}" if source.has(f"Injection {WELL_COST}") else WELL_COST
    total = field.producers * source[WELL_COST] + field.injectors * source[injector]
    return Cost(total / field.wells, tuple(dict.fromkeys((WELL_COST, injector))))


def well_factor(source: Source, field: Field) -> Cost:
    """On the correlation, for the mean well."""
    producer = WELL_COST + FACTOR
    injector = f"Injection {producer}" if source.has(f"Injection {producer}") else producer
    mean = (field.producers * source[producer] + field.injectors * source[injector]) / field.wells
    return Cost(mean * markup(source, _INDIRECT), tuple(dict.fromkeys((producer, injector, _INDIRECT))))


def lateral_length(source: Source, field: Field) -> float:
    """The field's laterals, shared evenly among its wells, in m."""
    if source["Well Geometry Configuration"] == 3 or not source[LATERALS]:
        return 0.0
    return source[LATERALS] * source[LATERAL_LENGTH] / field.wells


def lateral_per_m(source: Source) -> Cost:
    """Before any factor. An uncased lateral costs half."""
    one = hole(source, source[LATERAL_LENGTH], _NONVERTICAL)
    cased = 1 if source.flag("Multilaterals Cased") else 0.5
    return Cost(one.value * cased / source[LATERAL_LENGTH], (*one.names, "Multilaterals Cased", LATERAL_LENGTH))


def stimulation(source: Source, field: Field) -> Cost:
    """Of the mean well."""
    if source.has(STIMULATION):
        return Cost(source[STIMULATION] / field.wells, (STIMULATION,))
    each = f"{STIMULATION} per Production Well", f"{STIMULATION} per Injection Well"
    extras = "Reservoir Stimulation Indirect Capital Cost Percentage", "Contingency Percentage"
    direct = (field.producers * source[each[0]] + field.injectors * source[each[1]]) * source[STIMULATION + FACTOR]
    return Cost(direct * markup(source, *extras) / field.wells, (*each, STIMULATION + FACTOR, *extras))
