"""A format is an edition: it fixes the defaults, and nothing else. The schema holds those of the newest."""

import contextlib
from collections.abc import Mapping
from functools import cache
from typing import Any

from ruamel.yaml import YAML

from geoptima.errors import InputError
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.kinds import Context
from geoptima.inputs.schema.shared import CAPACITIES, FORMAT

_FINANCE_1 = {"finance.gearing_premium": False, "finance.carry_losses": False, "finance.overhaul_reserve": False}
_POWER_2 = {
    "resource.standby_wells": 1,
    "resource.well_life": None,
    "plant.turbine_efficiency": 0.85,
    "plant.generator_efficiency": 0.98,
    "plant.min_air_approach": 8,
    "plant.cooling_approach": 2.8,
    "plant.min_condenser_pinch": 2,
    "plant.min_orc_pinch": 3,
    "plant.fouling": 0,
    "plant.gas_removal": "compressors",
    "plant.condenser_gas_pressure": 0,
    "costs.learning_wells": 4.6,
    "costs.site_works": 0,
    "costs.pad_cost": 0,
    "costs.line_cost": "estevez",
    "costs.ageing": 0,
    "design.capacity": CAPACITIES,
    "design.cycle": ["single_flash", "double_flash", "orc", "dry_steam", "flash_orc"],
}
_POWER_1 = _POWER_2 | {
    "resource.flow_per_well": 80,
    "resource.finite": False,
    "resource.decline": 0.05,
    "resource.decline_at": 500,
    "resource.drawdown": 0,
    "resource.drilling_success": 1,
    "resource.exploration_success": 1,
    "resource.injection_well_ratio": 0.75,
    "resource.silica_saturation": None,
    "site.wet_bulb": 15,
    "site.seasonal_swing": 0,
    "plant.tuning": "output",
    "plant.off_design": False,
    "plant.generator_margin": 0,
    "plant.cooling": "wet",
    "plant.condenser_pinch": 4.2,
    "plant.steam_pressure_loss": 0,
    "plant.flash_min_temperature": 160,
    "plant.flash_max_temperature": 340,
    "plant.orc_fluid": "isopentane",
    "plant.orc_type": "subcritical",
    "plant.orc_pinch": 7,
    "plant.orc_recuperator": True,
    "plant.orc_pressure_loss": 0,
    "plant.orc_min_temperature": 100,
    "plant.orc_max_temperature": 200,
    "plant.gas_pressure": None,
    "plant.max_pump_temperature": None,
    "plant.production_pump_pressure": 20,
    "plant.injection_pump_pressure": 10,
    "costs.model_error": False,
    "costs.model": "equipment",
    "costs.basis": "current",
    "costs.well_curve": "estevez",
    "design.makeup_years": {"min": 0, "max": 30},
    "design.cycle": ["single_flash", "double_flash", "orc"],
}
_HEAT_2 = {
    "resource.brine_density": 1050,
    "resource.brine_heat_capacity": 3.8,
    "resource.well_hydraulics": False,
    "resource.wellbore_loss": False,
    "resource.exploration_success": 1,
    "plant.max_overpressure": None,
    "costs.well_curve": "estevez",
    "costs.model_error": False,
}
OLDER: dict[tuple[str, int], dict[str, Any]] = {
    ("power", 2): _POWER_2,
    ("power", 1): _POWER_1 | _FINANCE_1,
    ("sanyal", 1): _FINANCE_1,
    ("heat", 2): _HEAT_2,
    ("heat", 1): _HEAT_2 | {"production.sizing": "first_year"} | _FINANCE_1,
}
"""Where an older format's defaults differ from the schema's, by model and format, written as in a file."""


EGS = {
    "resource.flow_per_well": 80,
    "resource.productivity": 2,
    "resource.injectivity": 2,
    "resource.well_depth": 3000,
    "resource.drilling_success": 0.95,
    "resource.decline": 0,
    "resource.drawdown": None,
    "resource.reserve_margin": 0,
    "resource.standby_wells": 0,
    "resource.injection_well_ratio": 1,
    "resource.gas_content": 0,
    "resource.h2s": 0,
    "costs.learning_wells": 1,
    "design.makeup_years": 0,
}
"""Where those of `resource.type: egs` differ, in any format."""


def _departures(model: str, version: int, egs: bool) -> dict[str, Any]:
    return OLDER.get((model, version), {}) | (EGS if egs else {})


@cache
def defaults_of(model: str, version: int, egs: bool = False) -> Mapping[str, Any]:
    """Every input's default in one format, as a problem holds it."""
    own = _departures(model, version, egs)
    written = {path: own.get(path, item.default) for path, item in inputs_of(model).items()}
    return {
        path: None if raw is None else inputs_of(model)[path].kind.read(raw, Context()) for path, raw in written.items()
    }


def egs_defaults(values: Mapping[str, Any]) -> Mapping[str, Any]:
    """The defaults that a power problem with these values would have if it were an EGS."""
    return defaults_of("power", values["format"], egs=True)


def fill_in(tree: dict[str, Any], model: str, version: int) -> Mapping[str, Any]:
    """Write the defaults that differ from the schema's into a tree that has all its sections; return all defaults."""
    egs = False
    with contextlib.suppress(InputError):  # the schema will say what is wrong, and where
        egs = (
            model == "power"
            and inputs_of(model)["resource.type"].kind.read(tree["resource"].get("type"), Context()) == "egs"
        )
    if model == "power" and tree["design"].get("flow") is not None:
        tree["design"].setdefault("capacity", None)
    for path, raw in _departures(model, version, egs).items():
        section, key = path.split(".")
        tree[section].setdefault(key, raw)
    return defaults_of(model, version, egs)


def advice(values: Mapping[str, Any]) -> tuple[str, ...]:
    """A warning for a power project in an older format, unless it asks for a paper's own costs."""
    if values["format"] == FORMAT or values["model"] != "power":
        return ()
    if values["costs.model"] in ("statistical", "scale_curve"):
        return ()
    if values["costs.model"] == "equipment" and values["costs.basis"].name == "published":
        return ()
    return (
        f"This is a format {values['format']} problem. Format {FORMAT} has better defaults; 'geoptima upgrade FILE' "
        "shows what changes.",
    )


def restamped(text: str) -> str:
    """A problem file's text in the newest format. Every other character stays, comments included."""
    root = YAML(typ="safe", pure=True).compose(text.replace("\xa0", " "))
    for key, value in root.value:
        if key.value.strip() == "format":
            return f"{text[: value.start_mark.index]}{FORMAT}{text[value.end_mark.index :]}"
    first = root.value[0][0].start_mark
    newline = "\r\n" if "\r\n" in text else "\n"
    entry = f'"format": {FORMAT}, ' if root.flow_style else f"format: {FORMAT}{newline}{' ' * first.column}"
    return text[: first.index] + entry + text[first.index :]


def changes(old: Problem, new: Problem) -> list[tuple[str, str, str]]:
    """Each input that two formats give different values, as (path, old, new) in words."""

    def shown(problem: Problem, path: str) -> str:
        kind = inputs_of(problem.model)[path].kind
        return kind.unset if problem[path] is None else kind.show(problem[path], problem.currency)

    return [
        (path, shown(old, path), shown(new, path))
        for path in inputs_of(old.model)
        if path != "format" and old[path] != new[path] and (old.applies(path) or new.applies(path))
    ]
