"""The default ranges of a heat project's decisions, which follow the size and the temperatures of its network."""

import math
from collections.abc import Mapping
from typing import Any

from geoptima.inputs.schema.decisions import AUTO, AutoGrid
from geoptima.physics.heat_load import HOURS

_FLOWS_KG_S = (2, 3, 4, 6, 8, 10, 12, *range(15, 100, 5), *range(100, 151, 10))
_SPACINGS_M = (100, 200, 300, *range(400, 2401, 200))
_HEAT_PUMPS_MW = (0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100)
_COOLED_BY_HEAT_PUMP_C = (10, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90)
_INJECTION_WITHOUT_NETWORK_C = 35
_MEAN_MW_PER_DOUBLET, _MOST_DOUBLETS = 6.0, 8
_MOST_HEAT_PUMP_OVER_MEAN_LOAD = 2.0
_ANY_DEMAND_MWH = 400_000.0
_DEMAND, _RETURN, _APPROACH = "network.demand", "network.return_temperature", "network.approach"


def _ranges(values: Mapping[str, Any]) -> dict[str, tuple[float, ...]]:
    if values["production.series"] is not None:
        return {}
    wells: dict[str, tuple[float, ...]] = {"design.flow": _FLOWS_KG_S, "design.well_spacing": _SPACINGS_M}
    if values[_DEMAND] is None:
        return wells | {"design.injection_temperature": (_INJECTION_WITHOUT_NETWORK_C,)}
    mean_mw, exchanger_c = values[_DEMAND] / HOURS, values[_RETURN] + values[_APPROACH]
    most_mw = max(_MOST_HEAT_PUMP_OVER_MEAN_LOAD * mean_mw, 0.5)
    return wells | {
        "design.injection_temperature": (
            *(one for one in _COOLED_BY_HEAT_PUMP_C if one < values[_RETURN]),
            exchanger_c,
        ),
        "design.heat_pump": tuple(mw for mw in _HEAT_PUMPS_MW if mw <= most_mw),
        "design.doublets": tuple(range(1, min(math.ceil(mean_mw / _MEAN_MW_PER_DOUBLET), _MOST_DOUBLETS) + 1)),
    }


def worked_out(values: Mapping[str, Any]) -> dict[str, AutoGrid | None]:
    """Return the range of each decision that is `auto`, or None if the project has no such decision."""
    ranges = _ranges(values)
    left_to_us = (path for path, value in values.items() if path.startswith("design.") and value == AUTO)
    return {path: AutoGrid(ranges[path]) if path in ranges else None for path in left_to_us}


def for_any_site(values: Mapping[str, Any], varied: set[str]) -> dict[str, AutoGrid]:
    """Return default ranges that do not follow the inputs in `varied`, which differ from site to site."""
    if values[_DEMAND] is None:
        return {}
    ranges = _ranges({**values, _DEMAND: _ANY_DEMAND_MWH} if _DEMAND in varied else values)
    if not varied.isdisjoint({_RETURN, _APPROACH}):
        ranges["design.injection_temperature"] = (*range(10, 60, 5), *range(60, 101, 10))
    return {path: AutoGrid(own) for path, own in ranges.items() if isinstance(values[path], AutoGrid)}
