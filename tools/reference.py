"""Generate docs/reference.md and docs/problem.schema.json from the schema: `python -m tools.reference`."""

import json

from geoptima.inputs.formats import EGS, OLDER
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.schema.catalog import SCHEMAS, Input, inputs_of
from geoptima.inputs.schema.json_schema import json_schema
from geoptima.inputs.schema.kinds import Context
from geoptima.inputs.units import unit_label
from geoptima.solvers.presets import PRESETS
from tools.common import ROOT, markdown, write

_HEADERS = ("Input", "Meaning", "Valid", "Default", "Source")
SCHEMA_FILE = ROOT / "docs" / "problem.schema.json"


def _row(item: Input) -> tuple[str, ...]:
    default = (
        "**required**"
        if item.required
        else item.kind.unset * (item.kind.unset != "none")
        if item.default is None
        else item.kind.show(item.default_value, "currency")
    )
    only = [
        f"`{path}`: {' or '.join(map(str, values))}".replace("None", "not given")
        for path, values in item.kind.only.items()
    ]
    meaning = item.kind.description + f". Only with {', '.join(only)}" * bool(only)
    return f"`{item.path}`", meaning, item.kind.accepts(), default, item.kind.source


def pages() -> dict[str, dict[str, str]]:
    """The generated tables of each page."""
    rows = {model: [_row(item) for item in inputs_of(model).values()] for model in SCHEMAS}
    shared = [row for row in rows["power"] if all(row in own for own in rows.values())]
    tables = {model: markdown(_HEADERS, [row for row in own if row not in shared]) for model, own in rows.items()}
    metrics = [
        (
            f"`{item.name}`",
            f"`{item.key}`",
            unit_label(item.unit, "currency").replace("%", "fraction"),
            item.description,
            ", ".join(item.models),
        )
        for item in METRICS.values()
    ]
    settings = [
        (
            f"`{solver}`",
            f"`{name}`",
            field.metadata[0].description,
            field.metadata[0].show(field.default, "") if field.default else "",
        )
        for solver, preset in PRESETS.items()
        for name, field in preset.model_fields.items()
    ]
    second = OLDER["power", 2]
    first = {path: raw for path, raw in OLDER["power", 1].items() if path not in second or second[path] != raw}
    older = {"format 2": second, "format 1": first, "older heat": OLDER["heat", 2]}
    for name, defaults in (older | {"egs": EGS}).items():
        kinds = {path: inputs_of("heat" if name == "older heat" else "power")[path].kind for path in defaults}
        values = {
            path: kind.unset if defaults[path] is None else kind.show(kind.read(defaults[path], Context()), "currency")
            for path, kind in kinds.items()
        }
        tables[name] = markdown(("Input", "Default"), [(f"`{path}`", value) for path, value in values.items()])
    tables["shared"] = markdown(_HEADERS, shared)
    tables["metrics"] = markdown(("Name", "Key", "Unit", "Meaning", "Models"), metrics)
    tables["presets"] = markdown(("Solver", "Setting", "Meaning", "Default"), settings)
    return {"upgrading.md": {name: tables.pop(name) for name in older}, "reference.md": tables}


if __name__ == "__main__":
    for page, tables in pages().items():
        write(page, tables)
    SCHEMA_FILE.write_text(json.dumps(json_schema(), indent=1) + "\n")
