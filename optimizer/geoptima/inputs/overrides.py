"""Laying values over a problem's document, as `--set`, a table's row, a sweep, the explorer and Python all do."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs import fixed_costs, rivals
from geoptima.inputs.climate import AIR, WEATHER, WET_BULB
from geoptima.inputs.document import Document
from geoptima.inputs.schema.catalog import inputs_of
from geoptima.inputs.schema.decisions import AUTO
from geoptima.inputs.schema.kinds import Context
from geoptima.inputs.temperature_profile import PROFILE

TEMPERATURE, SERIES, _TYPE = "resource.temperature", "resource.temperature_series", "resource.type"
_GRADIENT = "resource.gradient"
_SERIES_MOVES = (
    f"The temperature by year ({SERIES}) moves up or down with the resource temperature, so that the field cools by "
    "as much as before."
)


def overridden(document: Document, overrides: Mapping[str, Any]) -> Document:
    """Write the overrides, in order, into the document's tree, and return the document with its new notes.

    An override takes the place of any rival that the document or an earlier override gives.
    """
    notes: list[str] = []
    if TEMPERATURE in overrides and SERIES not in overrides:
        notes += _move_series(document, overrides[TEMPERATURE])
    is_egs = _read(document, _TYPE, overrides.get(_TYPE, _written(document, _TYPE))) == "egs"
    if is_egs and PROFILE not in overrides:
        _keep_what_follows_profile(document, overrides)
    groups = rivals.groups("power", is_egs)  # the other models' rivals are among these
    for path, value in overrides.items():
        section, key = _section_of(document, path)
        for rival in rivals.rivals_of(path, groups) if value is not None else ():
            if section.pop(rival.rpartition(".")[2], None) not in (None, 0, "0", "0.0", "0 %"):
                notes.append(rivals.replacement_note(path, rival))
        fixed_costs.withdraw_restated(section, path, value)
        section[key] = value
        for known in [known for known in document.places if known.startswith(f"{path}.")]:
            del document.places[known]
        document.places[path] = f"{document.label}, as overridden"
    return replace(document, notes=tuple(dict.fromkeys([*document.notes, *notes])))


def _section_of(document: Document, path: str) -> tuple[dict[str, Any], str]:
    """Return the section of the tree that holds a path, which is made if it is missing, and the path's key in it."""
    *sections, key = path.split(".", 1 if path.startswith("uncertainty.") else -1)
    section = document.tree
    for name in sections:
        if section.get(name) is None:
            section[name] = {}
        section = section[name]
        if not isinstance(section, dict):
            raise InputError(f"--set {path}: '{name}' is not a section with keys of its own; set it as a whole")
    return section, key


def _written(document: Document, path: str) -> Any:
    name, _, key = path.partition(".")
    section = document.tree.get(name)
    return section.get(key) if isinstance(section, dict) else None


def _read(document: Document, path: str, raw: Any) -> Any:
    """Return a value as the problem will hold it, or None if it is bad. Validation will then say what is wrong."""
    with suppress(InputError):
        return None if raw is None else inputs_of("power")[path].kind.read(raw, Context(folder=document.folder))
    return None


def _keep_what_follows_profile(document: Document, overrides: Mapping[str, Any]) -> None:
    """Where a gradient or a temperature replaces the profile, write down the air and the free depth that it implied."""
    profile = _read(document, PROFILE, _written(document, PROFILE))
    if not profile or (overrides.get(_GRADIENT) is None and overrides.get(TEMPERATURE) is None):
        return

    def is_open(*paths: str) -> bool:
        return all(path not in overrides and _written(document, path) is None for path in paths)

    implied: dict[str, Any] = {}
    if profile[0][0] == 0 and is_open(AIR, WET_BULB, WEATHER):
        implied[AIR] = profile[0][1]
    if overrides.get(_GRADIENT) is not None and is_open("resource.well_depth", "design.well_depth"):
        implied["design.well_depth"] = AUTO
    for path, value in implied.items():
        section, key = _section_of(document, path)
        section[key] = value


def _move_series(document: Document, new_temperature: Any) -> list[str]:
    """Shift the document's temperature series by as much as its temperature is about to change, and say so."""
    series, old_c = (_read(document, path, _written(document, path)) for path in (SERIES, TEMPERATURE))
    new_c = _read(document, TEMPERATURE, new_temperature)
    if series is None or old_c is None or new_c is None:
        return []
    if new_c != old_c:
        moved = [round(celsius + new_c - old_c, 10) for celsius in series.columns["temperature"]]
        document.tree["resource"]["temperature_series"] = {"temperature": moved}
    return [*series.notes, _SERIES_MOVES]
