"""What a problem's quantities need beyond their own text: a density, the model, and the units beside them."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from geoptima.errors import InputError
from geoptima.inputs import brine
from geoptima.inputs.document import Document
from geoptima.inputs.schema.catalog import inputs_of, sections_of, value_kind
from geoptima.inputs.schema.kinds import Context, Number, Numbers
from geoptima.inputs.schema.series import Yearly
from geoptima.inputs.spellings import money_in, written_parts
from geoptima.inputs.units import (
    by_volume,
    is_rival,
    parse_quantity,
    refuse_other_energy,
    split_quantity,
    unit_in,
    unit_label,
)

Slot = tuple[Any, Any]
"""A dict or a list, and a key of it."""


def settle_quantities(document: Document, model: str, defaults: Mapping[str, Any], context: Context) -> Document:
    """Turn the document's volume flows into mass flows, in place, and note what its reader may not expect.

    They stay mass flows in every problem that is made from this one, so a table's rows all get the same.
    """

    def resource() -> dict[str, Any]:
        section = document.tree.get("resource")
        raws = {f"resource.{key}": raw for key, raw in section.items()} if isinstance(section, dict) else {}
        values = {path: defaults[path] for path in brine.DEPENDS_ON if path in defaults}
        for path in values.keys() & {path for path, raw in raws.items() if raw is not None}:
            try:
                values[path] = inputs_of(model)[path].kind.read(raws[path], context)
            except InputError as error:
                raise InputError(
                    f"a volume flow needs {path} for its density, but that input is wrong: {error}"
                ) from None
        return values

    notes: list[str] = []
    for place, unit, slots in _groups(document.tree, "", model):
        try:
            notes += _bare_among_units(place, [holder[key] for holder, key in slots], unit, context.currency)
            for holder, key in slots:
                refuse_other_energy(unit_in(holder[key]), model, place)
                if by_volume(unit_in(holder[key]), unit):
                    holder[key] = as_mass_flow(holder[key], unit, resource())
                    notes.append(volume_note(place, resource()))
        except InputError as error:
            raise document.error(place, error) from None
    notes += _constraints(document, model, resource)
    return replace(document, notes=tuple(dict.fromkeys([*document.notes, *notes])))


def as_mass_flow(raw: Any, unit: str, values: Mapping[str, Any]) -> Any:
    """A volume flow as a number in `unit`, for a resource with these inputs. Anything else stays as it is."""
    volume = by_volume(unit_in(raw), unit)
    return float(f"{parse_quantity(raw, volume) * brine.flow_density(values):.14g}") if volume else raw


def volume_note(place: str, values: Mapping[str, Any]) -> str:
    """The warning that goes with that."""
    return f"{place} is a volume flow; it was turned into a mass flow with {brine.density_in_words(values)}."


def foreign_amounts(tree: dict[str, Any], model: str, currency: str) -> list[str]:
    """Return the places in a problem's tree that hold an amount in another currency than the problem's."""
    written = [(place, holder[key]) for place, _, slots in _groups(tree, "", model) for holder, key in slots]
    limits = _slots(tree, "constraints") if "constraints" in tree else []
    written += [("constraints", re.split("[=≤≥]", str(holder[key]))[-1]) for holder, key in limits]
    monies = [(place, money_in(written_parts(unit_in(raw))[0], currency)) for place, raw in written]
    return list(dict.fromkeys(place for place, money in monies if money and money[0] != currency))


def _groups(section: dict[str, Any], prefix: str, model: str) -> Iterator[tuple[str, str, list[Slot]]]:
    """The values that share a unit, such as a list or a distribution, with their place and that unit."""
    for key, raw in section.items():
        place = prefix + key
        path = place.removeprefix("uncertainty.")
        if isinstance(raw, dict) and (place == "uncertainty" or path in sections_of(model)):
            yield from _groups(raw, f"{place}.", model)
        elif path in inputs_of(model):
            kind = value_kind(model, path)
            kind = kind.item if isinstance(kind, Numbers) else kind
            if isinstance(kind, Number):
                yield place, kind.unit, _slots(section, key)
            elif isinstance(kind, Yearly) and isinstance(raw, list):
                yield place, next(iter(kind.columns.values())).unit, _slots(section, key)
            elif isinstance(kind, Yearly) and isinstance(raw, dict):
                names = [name for name in kind.columns if name in raw]
                yield from ((f"{place}.{name}", kind.columns[name].unit, _slots(raw, name)) for name in names)


def _slots(holder: dict[str, Any], key: str) -> list[Slot]:
    raw = holder[key]
    if isinstance(raw, dict | list):
        return [(raw, inner) for inner in (raw if isinstance(raw, dict) else range(len(raw)))]
    return [(holder, key)]


def _bare_among_units(place: str, raws: list[Any], unit: str, currency: str) -> list[str]:
    """In `[300, 400 degF]` the first is in °C, which its writer may not have meant."""
    parts = [part for raw in raws if isinstance(raw, str | int | float) and (part := split_quantity(str(raw)))]
    bare = [number for number, own in parts if not own and number.strip("0.")]
    rivals = [own for _, own in parts if bare and own and unit not in ("", "%") and is_rival(own, unit, currency)]
    label = unit_label(unit, currency)
    return [
        f"{place}: {bare[0]} has no unit, so it was read in {label}, not in {own}; give each its unit."
        for own in rivals[:1]
    ]


def _constraints(document: Document, model: str, resource: Callable[[], dict[str, Any]]) -> list[str]:
    """The same for a bound on the flow or the capacity."""
    notes = []
    for holder, key in _slots(document.tree, "constraints") if "constraints" in document.tree else ():
        found = re.fullmatch(r"(.*(?:<=|>=|≤|≥))(.*)", holder[key][:300]) if isinstance(holder[key], str) else None
        try:
            if found and re.search("capacity|capex_per_kw|lcoe", found[1].lower()):
                refuse_other_energy(unit_in(found[2]), model)
            if found and "flow" in found[1].lower() and by_volume(unit_in(found[2]), "kg/s"):
                holder[key] = f"{found[1]} {as_mass_flow(found[2], 'kg/s', resource())!r} kg/s"
                notes.append(volume_note("The bound on the flow", resource()))
        except InputError as error:
            raise document.error(f"constraints.{key}", error) from None
    return notes
