"""Each parser of ours gives a value or our own error. HYPOTHESIS_PROFILE=long runs far more cases."""

import contextlib
import math
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

import geoptima
from geoptima.inputs.axes import parse_vary, read_axis
from geoptima.inputs.goals import parse_constraint, parse_objective
from geoptima.inputs.loading import parse_settings
from geoptima.inputs.schema.catalog import OTHER_KEYS, inputs_of, sections_of
from geoptima.inputs.sites import read_sites
from geoptima.inputs.sites.columns import map_columns, parse_assignments
from geoptima.inputs.sites.recognition import Recogniser
from geoptima.inputs.units import parse_quantity
from support import example

PROBLEM = example("plant_size")
PATHS = st.sampled_from(
    [*inputs_of("power"), *sections_of("power"), *OTHER_KEYS, "uncertainty.finance.price", "uncertainty.correlations"]
)
UNITS = st.sampled_from(
    sorted({getattr(item.kind, "unit", "") for model in ("power", "heat") for item in inputs_of(model).values()})
)
PIECES = [
    *"019-+.,:/^()[]{}=%°$€#&*!\"'~_\\;²",
    *("240", "1e308", "1e-320", ".5", "1,400", "**", "<=", ">=", "nan", "inf", "null", "true"),
    *("kg", "s", "h", "degC", "F", "K", "MW", "MUSD", "USD", "c", "kWh", "year", "m3", "dB", "octave"),
    *("npv", "lcoe", "mean", "p10", "cvar", "minimize", "temperature", "flow", "depth", "min", "max", "schedule"),
]
TEXT = st.lists(st.sampled_from([*PIECES, " ", " ", ": ", ", ", "\n", "\t", "\0"]), max_size=9).map("".join) | st.text(
    max_size=30
)
KEYS = st.sampled_from(
    [
        "min",
        "max",
        "step",
        "mean",
        "sd",
        "p90",
        "p50",
        "p10",
        "distribution",
        "size",
        "probability",
        "between",
        "rank",
        "price",
        "year",
        "multipliers",
    ]
)
TREES = st.recursive(
    TEXT | st.none() | st.floats() | st.integers(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=6,
)
many = settings(max_examples=max(150, settings().max_examples))
ours = contextlib.suppress(geoptima.InputError)


@many
@given(st.sampled_from(["", "5 ", "1e300 "]), TEXT, UNITS)
def test_quantities(number, text, unit):
    with ours:
        assert math.isfinite(parse_quantity(number + text, unit))


@many
@given(st.sampled_from(["", "npv >= ", "maximize "]), TEXT)
def test_goals(start, text):
    with ours:
        constraint = parse_constraint(start + text, "power", "USD")
        assert parse_constraint(constraint.write(), "power", "USD").measure == constraint.measure
    with ours:
        objective = parse_objective(start + text, "power")
        assert parse_objective(str(objective), "power") == objective


@many
@given(PATHS | TEXT, TEXT)
def test_set(path, text):
    with ours:
        assert geoptima.load(PROBLEM, parse_settings([f"{path}={text}"])).space.size >= 1


@many
@given(PATHS, TREES)
def test_any_tree_at_any_path(path, tree):
    with ours:
        assert geoptima.load(PROBLEM, {path: tree}).space.size >= 1


@many
@given(PATHS | TEXT, st.lists(TEXT | st.sampled_from(["1", "3", "200"]), min_size=1, max_size=3), st.sampled_from(":,"))
def test_vary(path, parts, mark):
    with ours:
        ((path, values),) = parse_vary([f"{path}={mark.join(parts)}"]).items()
        assert read_axis(PROBLEM, path, values)


@many
@given(
    st.lists(st.tuples(PATHS | st.sampled_from(["", "Temp", "flow"]), TEXT).map(" ".join), min_size=1, max_size=3),
    st.lists(TEXT, max_size=1),
)
def test_headers(headers, assignments):
    with ours:
        columns, _ = map_columns(headers, parse_assignments(assignments), Recogniser("power", 1, "USD"), {}, PROBLEM)
        assert [column.header for column in columns] == headers


@many
@given(
    st.sampled_from([b"", b"name,temperature\n", b"temperature;depth [km]\n", b"PK\x03\x04", b"PAR1", b"\xff\xfe"]),
    st.binary(max_size=40) | TEXT.map(str.encode),
)
def test_tables(head, body):
    Path("table").write_bytes(head + body)
    with ours:
        sites = read_sites(Path("table"), PROBLEM, {})
        assert len(sites.names) == len(sites.overrides) > 0
