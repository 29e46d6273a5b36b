"""From a file or a mapping, with overrides, to a validated problem."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from geoptima.errors import InputError, quoted
from geoptima.inputs import climate, data_files, fixed_costs, formats, gate, heat_ranges, sizes, temperature_profile
from geoptima.inputs.currencies import ForeignAmount, how_to_work_in
from geoptima.inputs.document import Document, parse_document, read_document
from geoptima.inputs.goals import DEFAULT_OBJECTIVE, Constraint, Objective, parse_constraint, parse_objective
from geoptima.inputs.overrides import SERIES, TEMPERATURE, overridden
from geoptima.inputs.problem import Problem
from geoptima.inputs.quantities import foreign_amounts, settle_quantities
from geoptima.inputs.schema.catalog import OTHER_KEYS, SCHEMAS, inputs_of, sections_of, unknown_key
from geoptima.inputs.schema.decisions import AUTO
from geoptima.inputs.schema.kinds import Choice, Context
from geoptima.inputs.schema.shared import FORMAT, MODELS
from geoptima.inputs.uncertainty import read_uncertainty

Source = str | os.PathLike[str] | Mapping[str, Any] | Problem


def load(source: Source, overrides: Mapping[str, Any] | None = None) -> Problem:
    """Read and validate a problem that is complete in itself. `geoptima.load` documents the arguments."""
    if isinstance(source, Problem) and not overrides and not source.document.for_sites:
        return source
    return load_document(replace(_document_of(source), for_sites=False), overrides)


def load_for_sites(source: Source, overrides: Mapping[str, Any] | None = None) -> Problem:
    """Load a problem as `load` does, but let an EGS leave its temperature to a table of sites."""
    if isinstance(source, Problem) and not overrides:
        return source
    document = _document_of(source)
    with suppress(InputError):  # any other fault is raised again below
        return load_document(replace(document, for_sites=False), overrides)
    return load_document(replace(document, for_sites=True), overrides)


def _document_of(source: Source) -> Document:
    if isinstance(source, Problem):
        return source.document
    return Document(source, "problem") if isinstance(source, Mapping) else read_document(Path(source))


def load_document(document: Document, overrides: Mapping[str, Any] | None = None) -> Problem:
    """Validate YAML that is already parsed."""
    if not isinstance(document.tree, Mapping):
        raise document.error("", "this is not a problem file; run 'geoptima init' for one to start from")
    document = replace(document, tree=_plain(document.tree), places=dict(document.places))
    changes = {path: _plain(value) for path, value in (overrides or {}).items()}
    data_files.before_overrides(document, changes)
    return _validate(overridden(document, changes))


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    """Read `--set PATH=VALUE` options, each VALUE as YAML."""
    overrides = {}
    for setting in settings:
        path, equals, text = (part.strip() for part in setting.partition("="))
        if not equals or not text or not re.fullmatch(r"[\w.]{1,100}", path):
            raise InputError(f"--set {quoted(setting)}: write PATH=VALUE, such as 'finance.price=90 USD/MWh'")
        overrides[path] = text if path == "name" else parse_document(text, f"--set {path}").tree
    return overrides


def _plain(value: Any) -> Any:
    """A deep copy made of dicts, lists and Python scalars."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _validate(document: Document) -> Problem:
    model, version, context = _header(document, document.tree)
    data_files.write_in_place(document, inputs_of(model))
    document = settle_quantities(document, model, formats.defaults_of(model, version), context)
    tree = _plain(document.tree)
    if fixed_costs.FIXED_OM in inputs_of(model):
        fixed_costs.restate(document, tree)
    other = {key: tree.pop(key, None) for key in OTHER_KEYS}
    given = frozenset(_given(document, tree, model, ""))
    defaults = formats.fill_in(tree, model, version)
    try:
        validated = SCHEMAS[model].model_validate(tree, context=context)
    except ValidationError as invalid:
        error = invalid.errors()[0]
        path = ".".join(map(str, error["loc"]))
        if error["type"] == "missing":
            raise document.error(path, f"is required; give {inputs_of(model)[path].kind.accepts()}") from None
        cause = error.get("ctx", {}).get("error", error["msg"])
        raise document.error(path, _with_other_amounts(cause, document, model, context.currency)) from None
    values = {path: attrgetter(path)(validated) for path in inputs_of(model)}
    values["currency"] = context.currency
    from_weather = climate.checked(document, values, given)
    values, given = values | from_weather, given.difference(from_weather)
    if values.get(sizes.CAPACITY) == AUTO:
        values[sizes.CAPACITY] = sizes.for_field(values)
    if model == "power":
        values |= temperature_profile.following(document, values, given)
    if model == "heat":
        values |= heat_ranges.worked_out(values)
    if values.get(SERIES) is not None and values["resource.type"] != "egs":
        values[SERIES] = replace(values[SERIES], measured_from=values[TEMPERATURE])
    problem = Problem(
        values,
        given,
        _objective(document, other["objective"], model),
        _constraints(document, other["constraints"], model, context.currency),
        read_uncertainty(document, other["uncertainty"], values, context),
        document,
        defaults,
    )
    return gate.admit(problem)


def _with_other_amounts(cause: object, document: Document, model: str, currency: str) -> object:
    """Extend the error about an amount in another currency with every place that has one, so all get mended at once."""
    places = foreign_amounts(document.tree, model, currency) if isinstance(cause, ForeignAmount) else []
    if len(places) < 2:
        return cause
    return f"{cause}. These places have amounts that are not in {currency}: {', '.join(places)}"


def _header(document: Document, tree: dict[str, Any]) -> tuple[str, int, Context]:
    """The keys that decide how the rest is read."""
    written = tree.get("format", 1)
    if re.fullmatch("[0-9]{1,9}", str(written)) and int(written) > FORMAT:
        raise document.error("format", f"this release reads up to format {FORMAT}; upgrade geoptima to read {written}")
    try:
        version = inputs_of(MODELS[0])["format"].kind.read(written, Context())
    except InputError as error:
        raise document.error("format", error) from None
    try:
        model = Choice("", MODELS).read(tree.get("model", MODELS[0]), Context())
    except InputError as error:
        raise document.error("model", error) from None
    currency = str(tree.get("currency", "USD")).strip().upper()
    if not re.fullmatch("[A-Z]{3}", currency):
        raise document.error("currency", f"give a three-letter code, such as USD or EUR. {how_to_work_in('EUR')}")
    return model, version, Context(currency, document.folder)


def _given(document: Document, section: dict[str, Any], model: str, prefix: str) -> list[str]:
    """The paths that the user gave. Refuses unknown keys, and adds the sections that are absent."""
    for path in sections_of(model):
        parent, _, key = path.rpartition(".")
        if parent == prefix[:-1] and section.get(key) is None:
            section[key] = {}
    given = []
    for key, value in section.items():
        path = prefix + key
        if "." in key and path in inputs_of(model):
            raise document.error(
                path, "a file cannot have a dotted key here; write each part of the path as its own indented key"
            )
        if path in inputs_of(model):
            given.append(path)
        elif path not in sections_of(model):
            inner = f"{path}.{next(iter(value))}" if isinstance(value, dict) and len(value) == 1 else path
            path = inner if inner in document.places and path not in document.places else path
            raise document.error(path, unknown_key(model, path))
        elif isinstance(value, dict):
            given += _given(document, value, model, f"{path}.")
        else:
            raise document.error(path, "expected a section; put its keys on indented lines below")
    return given


def _objective(document: Document, raw: Any, model: str) -> Objective:
    try:
        return parse_objective(DEFAULT_OBJECTIVE if raw is None else raw, model)
    except InputError as error:
        raise document.error("objective", error) from None


def _constraints(document: Document, raw: Any, model: str, currency: str) -> tuple[Constraint, ...]:
    constraints = []
    for at, line in enumerate(raw if isinstance(raw, list) else [] if raw is None else [raw]):
        try:
            constraints.append(parse_constraint(line, model, currency))
        except InputError as error:
            raise document.error(f"constraints.{at}", _with_other_amounts(error, document, model, currency)) from None
    return tuple(constraints)
