"""A JSON Schema of problem files, for editors."""

from typing import Any

from geoptima.inputs.schema.catalog import SCHEMAS, inputs_of

_OTHER = {
    "objective": {"type": "string", "description": "What to optimize: 'minimize METRIC' or 'maximize METRIC'"},
    "constraints": {
        "type": ["array", "string", "null"],
        "items": {"type": "string"},
        "description": "Limits that a design must meet, each 'METRIC <= QUANTITY' or 'METRIC >= QUANTITY'",
    },
    "uncertainty": {
        "type": ["object", "null"],
        "description": (
            "A distribution for each uncertain input, by its dotted path; also takes preset, correlations and "
            "search_samples"
        ),
    },
}


def _of_model(model: str) -> dict[str, Any]:
    root: dict[str, Any] = {"type": "object", "properties": dict(_OTHER), "additionalProperties": False}
    for path, item in inputs_of(model).items():
        section = root
        *parents, key = names = path.split(".")
        for depth, name in enumerate(names):
            if item.required and name not in section.setdefault("required", []):
                section["required"].append(name)
            if depth < len(parents):
                empty = {"type": ["object", "null"], "properties": {}, "additionalProperties": False}
                section = section["properties"].setdefault(name, empty)
        default = {} if item.default is None else {"default": item.kind.write(item.default_value)}
        description = f"{item.kind.description} ({item.kind.accepts()})"
        form = {"anyOf": [item.kind.json_schema(), {"type": "null"}]} if item.optional else item.kind.json_schema()
        section["properties"][key] = {"description": description, **form, **default}
    return root


def json_schema() -> dict[str, Any]:
    """One schema for every model; `model` selects the branch, and `power` is the default."""
    cases = [
        {
            "if": {"properties": {"model": {"const": model}}, "required": ["model"] * (model != "power")},
            "then": _of_model(model),
        }
        for model in SCHEMAS
    ]
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "geoptima problem", "type": "object"}
    return head | {"properties": {"model": {"enum": list(SCHEMAS)}}, "allOf": cases}
