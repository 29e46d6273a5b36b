"""The names by which a header can stand for an input."""

from collections import Counter
from collections.abc import Mapping
from functools import cache

from geoptima.inputs.document import read_document
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.schema.series import DATA
from geoptima.inputs.tables.headers import squeezed

_COMMON = {
    **dict.fromkeys(("temperature", "temp", "t"), ("resource.temperature",)),
    "depth": ("resource.well_depth",),
    **dict.fromkeys(
        ("flow", "flowrate", "massflow", "massflowrate", "maximumflow"), ("resource.max_flow", "design.flow")
    ),
    "wellflow": ("resource.flow_per_well",),
    "wetbulbtemperature": ("site.wet_bulb",),
    **dict.fromkeys(("griddistance", "distancetogrid"), ("site.transmission",)),
}
_COMMON_FROM_FORMAT_3 = {
    **dict.fromkeys(("restemp", "restemperature"), ("resource.temperature",)),
    **{f"{kind}gradient": ("resource.gradient",) for kind in ("geothermal", "thermal", "temperature", "temp")},
    **dict.fromkeys(("annualheatdemand", "yearlyheatdemand"), ("network.demand",)),
}
# A prospect list's "capacity" or "wells" is seldom meant as a decision or a cost, nor its "length" as a network's.
_ONLY_BY_PATH = ("design.", "costs.", "network.demand", "network.length", "network.approach", "network.pipe_cost")
_TOP = ("price_year", "exchange_rate")
_FIRST_FORMAT = dict.fromkeys(
    (
        *("resource.salinity", "resource.well_life", "site.full_capacity", "plant.fouling"),
        *("plant.min_air_approach", "plant.min_condenser_pinch", "plant.min_orc_pinch", "plant.condenser_gas_pressure"),
        *("network.demand", "network.base_share", "network.supply_temperature", "network.return_temperature"),
        *("network.approach", "network.length", "network.pipe_cost", "finance.fuel_price", "finance.heat_price"),
        *("resource.permeability", "resource.transmissivity", "resource.net_to_gross", "resource.skin"),
        *("plant.min_output", "plant.max_heat", "plant.heat_pump_efficiency", "plant.max_heat_pump_temperature"),
        *("plant.boiler_efficiency", "plant.fuel_emissions", "site.grid_emissions"),
        *("resource.usable_share", "resource.profile_scale"),
    ),
    3,
)
"""The format from which an input that format 2 lacked is known by its last part alone."""

_NEW_TO_HEAT = (
    *("resource.well_diameter", "resource.exploration_success", "site.air_temperature", "site.seasonal_swing"),
    *("plant.availability", "plant.max_overpressure"),
)
"""The inputs that a power project had in format 2, and a heat project did not."""


@cache
def names_of(model: str, version: int) -> Mapping[str, str]:
    """Paths by their names without spaces: whole paths, a number's last part if it is unique, and common names.

    An older format keeps the names that it had, so that no later input takes over a column that it carried through.
    """
    frozen = read_document(DATA / "format1_headers.yaml").tree[model]
    short, paths = frozen["short"].split(), [*frozen["short"].split(), *frozen["whole"].split()]
    if version > 1:
        paths = [path for path in inputs_of(model) if "." in path and not path.startswith("stage.")]
        numbers = [path for path in paths if isinstance(value_kind(model, path), Number) and path.count(".") == 1]
        numbers = [path for path in numbers if version >= _FIRST_FORMAT.get(path, 2)]
        numbers = [path for path in numbers if version >= 3 or model != "heat" or path not in _NEW_TO_HEAT]
        ends = Counter(path.partition(".")[2] for path in numbers)
        short += [path for path in numbers if ends[path.partition(".")[2]] == 1 and not path.startswith(_ONLY_BY_PATH)]
    names = {squeezed(path.partition(".")[2]): path for path in short}
    common = _COMMON | (_COMMON_FROM_FORMAT_3 if version >= 3 else {})
    names |= {name: path for name, options in common.items() for path in reversed(options) if path in paths}
    names |= {squeezed(path): path for path in (*paths, *_TOP)}
    return {name: path for name, path in names.items() if path in inputs_of(model)}
