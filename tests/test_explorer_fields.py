"""How the explorer's fields read what is typed, and the words that find them."""

from dataclasses import replace
from fnmatch import fnmatchcase

import pytest

from geoptima.explorer.form import form
from geoptima.explorer.scenario import FieldError, Scenario, editable
from geoptima.explorer.search_words import USUAL_WORDS
from geoptima.inputs.schema.catalog import SCHEMAS, inputs_of, value_kind
from geoptima.inputs.schema.kinds import Context, Number
from geoptima.inputs.units import show
from support import SMALL, example


@pytest.fixture(scope="module")
def page():
    return replace(Scenario.of(example("plant_size", SMALL)), typed=True)


def field_of(scenario, path):
    return next(field for field in form(scenario.problem()) if field["path"] == path)


def printable_values(number):
    """Values of at most four digits, which the page therefore prints exactly."""
    candidates = (number.low, number.high, -3, -0.03, 0.005, 0.08, 1, 215, 1890, 6900, 45_000, 324e6, 1250e6)
    valid = [value for value in candidates if number.low <= value <= number.high]
    return [value for value in valid if not number.integer or value == round(value)]


@pytest.mark.parametrize("model", SCHEMAS)
def test_every_number_that_the_page_prints_can_be_typed_back(model):
    scenario, tried = Scenario(model, {}, typed=True), set()
    for path in editable(model):
        number = value_kind(model, path) if path in inputs_of(model) else None
        for value in printable_values(number) if isinstance(number, Number) else ():
            printed = show(value, number.unit, "USD")
            for text in {
                printed,
                printed.replace("-", "−").replace("^2", "²").replace("^3", "³"),
                number.show(value, "USD"),
            }:
                assert number.read(scenario.read(path, text), Context()) == pytest.approx(value), (path, text)
                tried.add(text)
    assert tried >= {"6,900 USD/kW", "324 MUSD", "1,250 MUSD", "−3 %"}


@pytest.mark.parametrize(
    ("path", "text", "read"),
    [
        ("finance.discount_rate", "10", "10 %"),
        ("finance.discount_rate", "7,5", "7.5 %"),
        ("finance.discount_rate", "0", "0 %"),
        ("finance.inflation", "−3", "-3 %"),
        ("finance.inflation", "1", "1 %"),  # 100 % is out of range
        ("finance.insurance", "0.5", "0.5 %"),  # and so is 50 %
        ("plant.availability", "0.95", "95 %"),  # and 0.95 %
        ("finance.spending_profile", "20, 30, 50", "20 %, 30 %, 50 %"),
        ("resource.well_depth", "1,890", "1890 m"),
        ("resource.temperature", "419 °F", "215 °C"),
        ("costs.om", "1,200 USD/kW/year", "fixed O&M cost of 1200 USD/kW/year"),
        ("design.flow", "[900 kg/s, 1,200 kg/s]", "900 kg/s, 1200 kg/s"),
        ("design.flow", "[100,200,300]", "100 kg/s, 200 kg/s, 300 kg/s"),
        ("design.flow", "{min: 900 kg/s, max: 1,200 kg/s, step: 100}", "900 kg/s to 1200 kg/s in steps of 100"),
        ("design.flow", '{"min": "900", "max": "1,200", "step": "100"}', "900 kg/s to 1200 kg/s in steps of 100"),
        ("design.flow", "900 kg/s to 1,200 kg/s in steps of 100", "900 kg/s to 1200 kg/s in steps of 100"),
        ("design.plant_life", "20 years, 30 years", "20 years, 30 years"),
        ("constraints", "capex_per_kw <= 6,900 USD/kW\nirr >= 10", "capex_per_kw <= 6900 USD/kW; irr >= 10 %"),
        (
            "uncertainty",
            "{plant.availability: {distribution: normal, mean: 90, sd: 2}}",
            "plant availability, normal: mean 90 %, sd 2 %",
        ),
    ],
)
def test_a_field_shows_how_it_was_read(page, path, text, read):
    edited = page.edited({path: text})
    field = field_of(edited, path)
    assert field["read"] == read
    assert field_of(page.edited({path: field["text"]}), path)["read"] == read


@pytest.mark.parametrize(
    ("path", "text", "choices"),
    [
        ("finance.discount_rate", "0.08", ("0.08 %", "8 %")),
        ("finance.royalty", "0.5", ("0.5 %", "50 %")),
        ("finance.equity_share", "1", ("1 %", "100 %")),
        ("constraints", "irr >= 0.1", ()),
        ("uncertainty", "{plant.availability: {distribution: normal, mean: 90, sd: 0.5}}", ()),
    ],
)
def test_a_number_that_could_be_a_fraction_or_a_percentage_is_asked_about(page, path, text, choices):
    with pytest.raises(FieldError, match="could mean") as caught:
        page.edited({path: text}).problem()
    assert (caught.value.path, caught.value.choices) == (path, choices)


def test_a_file_keeps_its_rules_and_its_fractions_are_shown_as_percentages():
    start = Scenario.of(example("plant_size", {"finance.discount_rate": 0.08, "constraints": ["irr >= 0.1"]}))
    assert [field_of(start, path)["text"] for path in ("finance.discount_rate", "constraints")] == [
        "8 %",
        "irr >= 10 %",
    ]
    assert start.edited({"finance.discount_rate": "0.07"}).problem()["finance.discount_rate"] == 0.07
    with pytest.raises(FieldError, match="ambiguous"):
        start.edited({"finance.discount_rate": "10"}).problem()


def test_a_default_that_follows_from_another_input_is_shown_as_its_value(page):
    assert field_of(page, "site.air_temperature")["read"] == "15 °C"
    assert field_of(page.edited({"site.air_temperature": "28"}), "site.wet_bulb")["read"] == "21.9 °C"


def test_every_path_of_the_usual_words_is_an_input():
    paths = {path for model in SCHEMAS for path in editable(model)}
    patterns = {pattern for listed in USUAL_WORDS.values() for pattern in listed.split()}
    assert [pattern for pattern in patterns if not any(fnmatchcase(path, pattern) for path in paths)] == []
