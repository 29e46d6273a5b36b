"""A row's answer is the same alone, in any order, and with a cold or a warm cache, whichever input varies."""

import functools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoptima
from geoptima import cache
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.kinds import Number
from geoptima.models.evaluator import evaluate
from geoptima.records import Record
from support import site

METRICS = ["lcoe", "npv", "capex", "specific_output", "lifetime_energy"]
LOAN = {"finance.price": 150, "finance.equity_share": 0.4, "finance.tax_rate": 0.25}
FEED_IN = {"currency": "EUR", "exchange_rate": 0.9, "finance.feed_in_price": 200, "finance.feed_in_years": 15}
EGS = {"resource.type": "egs", "resource.temperature": None, "resource.gradient": 70, "resource.well_depth": 3200}
PLANTS = {
    "flash": (235, "double_flash", {"resource.area": 6, "costs.carbon_price": 30}),
    "pumped ORC": (155, "orc", FEED_IN | {"resource.volume": 20, "design.capacity": 6}),
    "flash + ORC": (210, "flash_orc", {"resource.enthalpy": 1100, "resource.max_flow": 400}),
    "dry steam": (240, "dry_steam", {"resource.type": "vapour", "resource.sustainable_power": 15}),
    "EGS": (200, "orc", EGS | {"design.redrill_years": 12}),
    "format 1": (185, "single_flash", {"format": 1, "resource.drawdown": 0.3}),
}
NETWORK = {"network.demand": 2e5, "network.length": 3, "finance.heat_price": 40}
COGENERATING = {"cogeneration": (155, "orc", PLANTS["pumped ORC"][2] | NETWORK)}
OF_HEAT = ("network.", "finance.heat_price", "plant.min_output", "plant.max_heat", "costs.scale.network")
NUMERIC = [
    path
    for path in inputs_of("power")
    if isinstance(value_kind("power", path), Number) and path != "format" and not path.startswith("stage.")
]


@functools.cache
def problem_of(name):
    celsius, cycle, overrides = (PLANTS | COGENERATING)[name]
    return site(celsius, cycle, LOAN | overrides)


def design_of(problem):
    return {path: values[0] for path, values in problem.space.design([0] * len(problem.space.shape)).items()}


def values_for(problem, path):
    """Three values of an input, near the problem's own if it has one."""
    kind, own = value_kind("power", path), design_of(problem).get(path, problem[path])
    if path == "price_year":
        return np.array([2020.0, 2022, 2025])
    span = (1e7 if kind.unit == "money" else min(kind.high, 300)) - kind.low
    values = own * np.array([0.7, 1, 1.3]) if own else kind.low + span * np.array([0.03, 0.1, 0.3])
    values = values.clip(kind.low, kind.high)
    return values.round() if kind.integer else values


def allowing(problem, path, value):
    """The problem with an input given, or None if its other inputs rule that one out."""
    try:
        return geoptima.load(problem, {path: int(value) if value == round(value) else float(value)})
    except geoptima.InputError:
        return None


def answers(problem, columns, rows, *, as_actual=False):
    varied = {path: values[rows] for path, values in columns.items()}
    planned, actual = ({}, varied) if as_actual else (varied, None)
    result = evaluate(problem, design_of(problem) | planned, METRICS, actual)
    return np.column_stack([*result.metrics.values(), result.excess, result.ruled_out])


def check(problem, columns, order, folder, monkeypatch, **options):
    """Each row alone from an empty memory, against the whole batch in `order`, cold and then warm.

    The two sides have a disk cache each, which they fill in different orders.
    """
    monkeypatch.setenv("GEOPTIMA_CACHE", str(folder / "alone"))
    alone = []
    for row in range(len(order)):
        cache.clear_memory()
        alone.append(answers(problem, columns, [row], **options)[0])
    monkeypatch.setenv("GEOPTIMA_CACHE", str(folder / "together"))
    cache.clear_memory()
    for rows in (order, order[::-1], order[:1], order[1:]):
        found = answers(problem, columns, rows, **options)
        np.testing.assert_allclose(found, np.array(alone)[rows], rtol=1e-9, atol=1e-6, err_msg=", ".join(columns))


@pytest.fixture(autouse=True)
def _fluids_loaded_and_nothing_left_behind():
    for name in ("flash + ORC", "format 1"):
        geoptima.evaluate(problem_of(name))
    yield
    cache.clear_memory()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("caches")


def check_input(path, names, folder, monkeypatch, *, as_actual):
    """Check one input on those of some plants that allow it, and return how many did."""
    checked, seeded = 0, np.random.default_rng(NUMERIC.index(path))
    for base in map(problem_of, names):
        values = values_for(base, path)
        if problem := allowing(base, path, values[1]):
            check(problem, {path: values}, seeded.permutation(3), folder, monkeypatch, as_actual=as_actual)
            checked += 1
    return checked


@pytest.mark.slow
@pytest.mark.parametrize("path", NUMERIC)
def test_an_input_of_every_plant_as_planned_and_as_it_turns_out(path, folder, monkeypatch):
    # No plant reads the financing in a way of its own, so two of them serve for it.
    plants = ["pumped ORC", "EGS"] if path.startswith("finance.") else PLANTS
    plants = COGENERATING if path.startswith(OF_HEAT) else plants
    plants = [name for name in plants if problem_of(name).applies(path)] or list(plants)
    for as_actual in [False] if path.startswith("design.") else [False, True]:
        # An input that most plants read is planned on half of them, and turns out otherwise on the rest.
        is_halved = len(plants) > 3 and not path.startswith("design.")
        own = plants[(NUMERIC.index(path) + as_actual) % 2 :: 2] if is_halved else plants
        checked = check_input(path, own, folder, monkeypatch, as_actual=as_actual)
        assert checked or check_input(path, PLANTS, folder, monkeypatch, as_actual=as_actual), (
            "none of PLANTS allows this input"
        )


@settings(max_examples=settings().max_examples // 4)
@given(st.sampled_from(list(PLANTS)), st.data())
def test_several_inputs_at_once(tmp_path, monkeypatch, name, data):
    problem = problem_of(name)
    given_paths = [path for path in NUMERIC if design_of(problem).get(path, problem[path]) is not None]
    picks = st.lists(st.integers(0, 2), min_size=4, max_size=4)
    paths = data.draw(st.lists(st.sampled_from(given_paths), min_size=2, max_size=6, unique=True))
    columns = {path: values_for(problem, path)[data.draw(picks)] for path in paths}
    check(problem, columns, np.array(data.draw(st.permutations(range(4)))), tmp_path, monkeypatch)


def test_pumped_boiling_and_two_phase_wells_in_one_batch(tmp_path, monkeypatch):
    """Each kind of well weakens by a rule of its own, and a batch skips the rules that none of its rows needs."""
    problem = site(200, "orc", LOAN | {"resource.area": 4, "resource.enthalpy": 900, "plant.orc_fluid": "isopentane"})
    columns = {
        "resource.temperature": np.array([150.0, 220, 220, 220]),
        "resource.enthalpy": np.array([632.0, 944, 1020, 1800]),
    }
    check(problem, columns, np.array([2, 0, 3, 1]), tmp_path, monkeypatch)


def test_egs_plants_whose_machines_differ_in_size_in_one_batch(tmp_path, monkeypatch):
    columns = {"design.capacity": np.array([1.0, 5, 30])}
    check(problem_of("EGS"), columns, np.arange(3), tmp_path, monkeypatch)


@pytest.mark.parametrize(("name", "as_actual"), [("EGS", False), ("dry steam", True)])
def test_plants_that_sell_heat_in_one_batch(name, as_actual, folder, monkeypatch):
    columns = {"network.demand": np.array([2e4, 9e5, 3e5]), "site.seasonal_swing": np.array([0.0, 12, 5])}
    columns |= {} if as_actual else {"design.capacity": np.array([5.0, 30, 30])}
    check(geoptima.load(problem_of(name), NETWORK), columns, np.arange(3), folder, monkeypatch, as_actual=as_actual)


def values_but(value, left_out):
    if not isinstance(value, Record | dict):
        return [value]
    members = value if isinstance(value, dict) else {name: getattr(value, name) for name in value.__dataclass_fields__}
    return [leaf for name, member in members.items() if name != left_out for leaf in values_but(member, left_out)]


@pytest.mark.parametrize(
    ("path", "values", "field"),
    [
        ("resource.gas_content", [0.001, 0.01, 0.03], "gas_content"),  # of the tuning and the candidates
        ("costs.well_cost", [1e6, 6e6, 3e7], "well_cost"),  # of the selection alone
    ],
)
def test_the_check_fails_when_an_input_is_left_out_of_the_keys(path, values, field, tmp_path, monkeypatch):
    problem, columns = allowing(problem_of("flash"), path, values[1]), {path: np.array(values)}
    check(problem, columns, np.arange(3), tmp_path / "whole", monkeypatch)
    monkeypatch.setattr(cache, "key_values", lambda inputs: values_but(inputs, field))
    with pytest.raises(AssertionError, match=path):
        check(problem, columns, np.arange(3), tmp_path / "short", monkeypatch)
