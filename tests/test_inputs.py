import json

import jsonschema
import pytest
from ruamel.yaml import YAML

import geoptima
from geoptima.inputs.numbers import parse_number
from geoptima.inputs.schema.catalog import SCHEMAS, inputs_of
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.labels import LABELS, label_of
from geoptima.inputs.units import parse_quantity
from support import FORMAT_1, PROBLEMS, cli, format1_example

TEXT = (FORMAT_1 / "plant_size.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("raw", "unit", "value"),
    [
        ("464 °F", "degC", 240),
        ("513.15 K", "degC", 240),
        ("240C", "degC", 240),
        ("9 degF", "K", 5),
        ("0.5 °C/yr", "K/year", 0.5),
        ("1080 t/h", "kg/s", 300),
        ("9 c/kWh", "money/MWh", 90),
        ("$2M", "money", 2e6),
        ("2 million USD", "money", 2e6),
        ("121 $/kW-yr", "money/kW/year", 121),
        ("10 USD/GJ", "money/MWh", 36),
        ("8 %", "%", 0.08),
        ("2000 ppm", "%", 0.002),
        (0.08, "%", 0.08),
        ("1e3", "m", 1000),
        ("2,5 km", "m", 2500),
        ("1 400 kg/s", "kg/s", 1400),
        ("1,200,000", "money", 1.2e6),
        ("−2 °C", "degC", -2),
        ("50000 kW", "MW", 50),
    ],
)
def test_quantities(raw, unit, value):
    assert parse_quantity(raw, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize("text", ["1,400", "1.2.3", "1,2,3", "1e999", "12,34.5"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(geoptima.InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("215 degC", "215 kg", "'kg' is not a unit that converts to °C"),
        ("215 degC", ".nan", "not a finite number"),
        ("215 degC", "", "has no value"),
        ("80 kg/s", "-80 kg/s", "outside the valid range"),
        ("discount_rate: 8 %", "discount_rate: 8", "write '8 %' or 0.08"),
        ("min: 5 MW", "min: 500 MW", "is above max"),
        ("step: 0.5 MW", "step: 1e-9 MW", "limit of 100,000 values"),
        ("well_depth", "well_dpth", "nearest valid key is 'resource.well_depth'"),
        ("well_depth: 2000 m", "well_output: 5 MW", "model: power does not use this key"),
        ("well_depth: 2000 m", "temperature: 200", "is repeated"),
        ("well_depth: 2000 m", "well_depth: 2000: m", "not valid YAML"),
        ("105 USD/MWh", "105 EUR/MWh", "the problem's currency is USD"),
        ("currency: USD\nprice_year", "currency: US$\nprice_year", "three-letter code"),
        ("minimize lcoe", "minimize lceo", "did you mean 'lcoe'"),
        ("capex <= 600 MUSD", "__import__('os') <= 1", "is not a metric"),
        ("capex <= 600 MUSD", "mean(npv) >= 0", "needs uncertain inputs"),
        ("format: ", "format: 9", "upgrade geoptima"),
        ("orc]", "kalina]", "is not known"),
    ],
)
def test_bad_input_exits_2_with_file_line_and_cause(tmp_path, old, new, cause):
    (tmp_path / "bad.yaml").write_text(TEXT.replace(old, new), encoding="utf-8")
    result = cli("optimize", "bad.yaml")
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"bad.yaml, line {TEXT[: TEXT.index(old)].count(chr(10)) + 1}:" in result.stderr
    assert cause in result.stderr
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a problem file"),
        (b"\x89PNG\0\0\1", "not a text file"),
        (b"#" * 200_000, "larger than the limit"),
        (b"a: &a [*a]", "aliases"),
        (b"a: " + b"[" * 1500, "YAML"),
        (b"name: x", "resource.temperature: is required"),
    ],
)
def test_files_that_are_no_problem(tmp_path, content, cause):
    (tmp_path / "bad.yaml").write_bytes(content)
    with pytest.raises(geoptima.InputError, match=cause):
        geoptima.load("bad.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_problem_file_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "saved.yaml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert geoptima.load("saved.yaml").resolved() == format1_example("plant_size").resolved()


def test_zero_is_a_value_and_overrides_withdraw_their_rival():
    problem = format1_example("plant_size", {"site.transmission": 0, "design.flow": "1080 t/h"})
    assert (problem["site.transmission"], problem["design.capacity"], problem["design.flow"].values) == (
        0,
        None,
        (300,),
    )


def test_every_input_has_a_label_and_no_label_is_left_over():
    inputs = [(model, item) for model in SCHEMAS for item in inputs_of(model).values()]
    assert set(LABELS) == {item.path for _, item in inputs if not isinstance(item.kind, Free)}
    assert all(label_of(model, item.path).strip() for model, item in inputs)


@pytest.mark.parametrize("model", SCHEMAS)
def test_labels_are_distinct_within_a_model(model):
    # The decision on an EGS's depth takes the place of resource.well_depth, so the two may share a label.
    labels = [label_of(model, path).lower() for path in inputs_of(model) if path != "design.well_depth"]
    assert {label for label in labels if labels.count(label) > 1} == set()
    if model == "power":
        assert label_of(model, "design.well_depth").lower() not in set(labels) - {"well depth"}


@pytest.mark.parametrize(
    "attempt",
    [
        {"finance": {"price": "90 EUR/MWh"}},
        {"finance": {"price": "€90/MWh"}},
        {"finance": {"price": "90 euros/MWh"}},
        {"costs": {"well_cost": "5 MEUR"}},
        {"constraints": ["capex <= 500 M€"]},
        {"currency": "EUR"},
        {"currency": "€"},
        {"currency": "euro"},
        {"currency": "EUR", "finance": {"price": "90 USD/MWh"}},
        {"exchange_rate": 0.9},
        {"finance": {"currency": "EUR"}},
    ],
)
def test_the_first_error_of_a_project_in_euros_says_all_that_it_needs(attempt):
    with pytest.raises(geoptima.InputError) as refusal:
        geoptima.load({"format": 3, "resource": {"temperature": 200}} | attempt)
    for needed in ("top-level", "'currency: EUR'", "'exchange_rate: RATE'", "EUR that one USD buys", "own amounts"):
        assert needed in str(refusal.value)


def test_one_error_lists_every_amount_in_another_currency():
    spread = {"distribution": "normal", "mean": "105 USD/MWh", "sd": "9 USD/MWh"}
    euros = {"currency": "EUR", "costs.well_cost": "$5M", "costs.pad_cost": "1 MEUR", "name": "5 USD"}
    places = r"not in EUR: finance.price, costs.well_cost, uncertainty.finance.price, constraints$"
    with pytest.raises(geoptima.InputError, match=places):
        format1_example("plant_size", euros | {"uncertainty.finance.price": spread})


def test_a_range_without_a_step_gets_a_round_one():
    assert format1_example("plant_size", {"design.capacity": {"min": 5, "max": 150}}).space.shape[0] == 291


def test_a_grid_past_the_exhaustive_limit_is_refused():
    with pytest.raises(geoptima.InputError, match="limit of 200,000,000"):
        geoptima.optimize(format1_example("plant_size", {"design.capacity.step": 0.002}), solver="exhaustive")


@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.yaml")), ids=lambda path: path.stem)
def test_examples_resolve_to_themselves_and_fit_the_json_schema(path):
    problem, schema = geoptima.load(path), json.loads(cli("schema").stdout)
    assert geoptima.load(problem.resolved()).resolved() == problem.resolved()
    tree = YAML(typ="safe").load(path)
    jsonschema.validate(tree, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(tree | {"desing": {}}, schema)
