"""A value meets the same checks by every way in: rivals, likely slips, and the years that a series must cover."""

import pandas as pd
import pytest

import geoptima
from geoptima.explorer.scenario import Scenario
from geoptima.inputs import rivals
from geoptima.inputs.schema.catalog import inputs_of

DESIGN = {"cycle": "single_flash", "capacity": 30, "makeup_years": 20, "plant_life": 30}
PLANT = {
    "format": 2,
    "resource": {"temperature": 215, "field": "known", "sustainable_power": 50},
    "costs": {"model_error": False},
    "finance": {"price": 110},
    "design": DESIGN,
}
EGS = {"format": 3, "resource": {"type": "egs", "gradient": 60}, "design": {"cycle": "orc", "capacity": 80}}
COOLING = [215 - year / 2 for year in range(30)]
AREA = {"p90": 2, "p50": 5, "p10": 10}


def plant(overrides=None, **sections):
    return geoptima.load(PLANT | sections, overrides)


def lcoe(problem):
    return geoptima.evaluate(problem).metrics["lcoe_per_mwh"]


def screened(problem, **columns):
    return geoptima.screen(problem, pd.DataFrame({key.replace("__", "."): cells for key, cells in columns.items()}))


def uniform(low, high):
    return {"distribution": "uniform", "min": low, "max": high}


def test_a_distribution_that_a_rival_would_hide_is_refused_by_the_studies_that_sample_it():
    problem = plant({"uncertainty.resource.area": AREA})
    for study in (geoptima.risk, geoptima.sensitivity):
        with pytest.raises(geoptima.InputError, match=r"resource\.area: resource\.sustainable_power is given too"):
            study(problem)
    with pytest.raises(geoptima.InputError, match="would hide"):
        geoptima.load(problem, {"objective": "maximize mean(npv)"})
    assert any("cannot be sampled" in text for text in geoptima.evaluate(problem).warnings)
    alone = geoptima.risk(geoptima.load(problem, {"resource.sustainable_power": None}), samples=400)
    assert alone.chance_of_loss > 0.5


def test_a_distribution_that_replaces_a_rival_says_so():
    result = geoptima.risk(
        plant({"resource.area": 5, "uncertainty.resource.sustainable_power": uniform(20, 60)}), samples=32
    )
    assert any("In the samples, resource.sustainable_power takes the place of" in text for text in result.warnings)
    assert result.samples["npv"].std() > 1e6


def test_a_distribution_needs_the_prices_of_its_latest_start():
    delay = {"uncertainty.finance.construction_years": {"distribution": "triangular", "min": 3, "mode": 4, "max": 6}}

    def risk(years):
        prices = {"price_series": {"first_year": 2029, "price": [108] * years}}
        return geoptima.risk(plant(delay, finance=prices), samples=64)

    with pytest.raises(geoptima.InputError, match="covers 2029 to 2058, but the plant runs from 2032 to 2061"):
        risk(30)
    assert risk(33).samples["npv"].notna().all()


def test_a_distribution_meets_the_rules_between_inputs():
    with pytest.raises(geoptima.InputError, match="the currency is USD"):
        geoptima.risk(plant({"uncertainty.exchange_rate": uniform(0.8, 0.9)}))


def test_every_row_and_point_is_checked_and_not_only_the_first():
    problem = plant(finance={"price_series": [110] * 30})
    for table in (
        screened(problem, design__plant_life=[25, 35]).sites,
        geoptima.sweep(problem, {"design.plant_life": [25, 35]}).points,
    ):
        assert table["status"].tolist() == ["optimal", "invalid"]
        assert "year 31 is missing" in table["reason"][1]


SLIPS = [
    ("costs.well_cost", 6, "6 MUSD"),
    ("finance.price", 0.11, "0.11 USD/kWh"),
    ("finance.price", 11, "11 c/kWh"),
    ("costs.om", 0.02, "2 %/year"),
    ("costs.replace.plant_per_kw", 2.5, "2.5 MUSD/MW"),
    ("costs.replace.transmission_per_km", 0.8, "0.8 MUSD/km"),
    ("finance.discount_rate", 0.0008, "8 %"),
]


@pytest.mark.parametrize(("path", "value", "meant"), SLIPS)
def test_a_likely_slip_is_named_by_every_way_in(path, value, meant):
    sound = plant({path: meant})
    assert not any("if you meant" in text for text in sound.warnings)
    ways = [
        plant({path: value}),
        Scenario.of(plant()).edited({path: str(value)}).problem(),
        plant({f"uncertainty.{path}": uniform(value / 2, 1.5 * value)}),
        geoptima.sweep(plant(), {path: [value]}),
        screened(plant(), **{path: [sound[path] or 20, value]}),
    ]
    assert [any(f"write '{meant}'" in text for text in way.warnings) for way in ways] == [True] * len(ways)


@pytest.mark.parametrize(("currency", "rate"), [("JPY", 150), ("EUR", 0.88), ("GBP", 0.78), ("KES", 129), ("XOF", 600)])
def test_an_inverted_exchange_rate_is_named(currency, rate):
    def is_named(value):
        problem = plant({"currency": currency, "exchange_rate": value, "finance.price": 110 * rate})
        return any("looks inverted" in text for text in problem.warnings)

    assert (is_named(rate), is_named(1 / rate)) == (False, True)


@pytest.mark.parametrize("group", rivals.groups("power", is_egs=False)[1:], ids=lambda group: group[0])
def test_rivals_are_refused_in_a_file_and_an_override_replaces_one_and_says_so(group):
    special = {"finance.royalty_schedule": [0.02], "finance.royalty": 0.02, "resource.drawdown": 0.5}
    special |= {"finance.price_series": [110] * 30, "resource.temperature_series": COOLING}
    first, second = (
        {path: special.get(path, min(1000, getattr(inputs_of("power")[path].kind, "high", 0)))} for path in group[:2]
    )
    for old, new in ((first, second), (second, first)):
        (old_path,), (new_path,) = old, new
        replaced = geoptima.load(plant(old), new)
        assert not rivals.is_given(replaced.values, old_path)
        assert f"{new_path} takes the place of {old_path}, which is then not used." in replaced.warnings
        tree = replaced.resolved()
        section = tree
        for name in old_path.split(".")[:-1]:
            section = section[name]
        section[old_path.rpartition(".")[2]] = old[old_path]
        with pytest.raises(geoptima.InputError, match="keep one"):
            geoptima.load(tree)


def test_a_row_or_a_sweep_with_two_rivals_is_refused_and_a_row_with_one_uses_it():
    columns = {"resource.area": [10, None, 10, None], "resource.volume": [2, 2, None, None]}
    sites = screened(plant(), **columns, resource__sustainable_power=[None, None, None, 20]).sites
    assert "resource.area is given too" in sites["reason"][0]
    alone = [{"resource.volume": 2}, {"resource.area": 10}, {"resource.sustainable_power": 20}]
    assert sites["lcoe_per_mwh"][1:].tolist() == pytest.approx([lcoe(plant(own)) for own in alone])
    points = geoptima.sweep(plant(), {"resource.area": [5], "resource.volume": [2]}).points
    assert points["status"].tolist() == ["invalid"]


def test_a_temperature_column_replaces_the_gradient_of_an_egs_and_the_reverse():
    by_temperature = geoptima.load(EGS, {"resource.temperature": 200})
    result = screened(EGS, resource__temperature=[200])
    assert result.sites["lcoe_per_mwh"][0] == pytest.approx(lcoe(by_temperature))
    assert any("takes the place of resource.gradient" in text for text in result.warnings)
    assert screened(by_temperature, resource__gradient=[60]).sites["lcoe_per_mwh"][0] == pytest.approx(lcoe(EGS))


def test_a_temperature_series_moves_with_the_temperature_by_every_way_in():
    problem = plant({"resource.temperature_series": COOLING})
    written = [
        lcoe(
            plant(
                {"resource.temperature": first, "resource.temperature_series": [one + first - 215 for one in COOLING]}
            )
        )
        for first in (180, 280)
    ]
    table = screened(problem, resource__temperature=[180, 280])
    assert written[1] < written[0]
    assert table.sites["lcoe_per_mwh"].tolist() == pytest.approx(written)
    assert geoptima.sweep(problem, {"resource.temperature": "180,280"}).points[
        "lcoe_per_mwh"
    ].tolist() == pytest.approx(written)
    assert lcoe(geoptima.load(problem, {"resource.temperature": 280})) == pytest.approx(written[1])
    assert any("moves up or down" in text for text in table.warnings)


def test_a_series_that_cannot_move_with_the_rock_is_refused_and_one_of_another_field_is_named():
    problem = geoptima.load(EGS, {"resource.temperature_series": [190] * 30})
    assert "would not follow" in screened(problem, resource__gradient=[50]).sites["reason"][0]
    with pytest.raises(geoptima.InputError, match="would not follow the depth"):
        geoptima.load(problem, {"design.well_depth": [2000, 3000]})
    other = geoptima.evaluate(plant({"resource.temperature": 280, "resource.temperature_series": COOLING}))
    assert any("describe the same field" in text for text in other.warnings)


def test_a_series_far_above_the_temperature_is_refused():
    with pytest.raises(geoptima.InputError, match="starts 35 K above"):
        plant({"resource.temperature_series": COOLING, "resource.temperature": 180})


def test_a_column_is_refused_where_a_rivals_distribution_would_override_it():
    uncertain = {"resource.area": 4, "uncertainty.resource.area": uniform(3, 6), "objective": "minimize mean(lcoe)"}
    with pytest.raises(geoptima.InputError, match=r"its rival resource\.area has a distribution"):
        screened(plant(uncertain), resource__volume=[2, 20])


@pytest.mark.parametrize(("path", "low", "high"), [("resource.enthalpy", 500, 1400), ("site.wet_bulb", 8, 20)])
def test_samples_that_would_be_refused_as_plain_values_are_counted(path, low, high):
    result = geoptima.risk(plant({f"uncertainty.{path}": uniform(low, high), "site.air_temperature": 15}), samples=64)
    assert any("values that cannot occur together" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("overrides", "is_slip"),
    [
        ({"costs.om": "0.02 %/year"}, True),
        ({"finance.royalty_schedule": ["0.02 %", "0.04 %"]}, True),
        ({"finance.price_series": [110] * 15 + [0.11] * 15}, True),
        ({"currency": "IDR", "exchange_rate": 16_000, "finance.price": 1.7e6, "costs.well_cost": 95_000}, True),
        ({"finance.price_series": [110] * 29 + [15], "finance.certificate_price": 0.8}, False),
    ],
)
def test_slips_in_lists_and_other_currencies(overrides, is_slip):
    assert any("if you meant" in text for text in plant(overrides).warnings) == is_slip


@pytest.mark.parametrize(("path", "low", "high"), [("resource.enthalpy", 300, 600), ("site.wet_bulb", 16, 20)])
def test_a_distribution_whose_middle_is_impossible_is_refused(path, low, high):
    stated = {"resource.enthalpy": 950, "site.wet_bulb": 10, "site.air_temperature": 15}
    problem = plant(stated | {f"uncertainty.{path}": uniform(low, high)})
    robust = geoptima.load(problem, {"objective": "maximize p10(npv)"})
    for study in (geoptima.risk, geoptima.sensitivity, geoptima.evaluate, geoptima.optimize):
        with pytest.raises(geoptima.InputError, match=f"in the middle of the distributions, .*; check {path}"):
            study(robust)
    assert geoptima.evaluate(problem).status == "feasible"  # it samples nothing


def test_a_search_counts_its_impossible_samples():
    uncertain = {"uncertainty.site.wet_bulb": uniform(8, 18), "site.air_temperature": 15}
    result = geoptima.optimize(plant(uncertain | {"objective": "maximize p10(npv)"}))
    assert any("values that cannot occur together" in text for text in result.warnings)


def test_salty_samples_get_the_warning_of_a_salty_value():
    result = geoptima.risk(plant({"uncertainty.resource.salinity": uniform(200, 280)}), samples=16)
    assert any("16 of 16 samples the brine is so salty" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("overrides", "advice"),
    [
        ({"constraints": ["npv >= 20"]}, "'20 MUSD'"),
        ({"constraints": ["npv >= -20"]}, "'-20 MUSD'"),
        ({"constraints": ["irr >= 0.12 %"]}, "'12 %'"),
        ({"constraints": ["lcoe >= 0.09"]}, "'0.09 USD/kWh'"),
        ({"uncertainty.costs.well_cost": {"p90": 4, "p50": 6e6, "p10": 8e6}}, "'4 MUSD'"),
        ({"uncertainty.finance.price": uniform(0.09, 150)}, "'0.09 USD/kWh'"),
    ],
)
def test_a_slip_in_a_limit_or_at_one_point_of_a_distribution_is_named(overrides, advice):
    assert any(advice in text for text in plant(overrides).warnings)


def test_ordinary_limits_and_spreads_are_no_slips():
    limits = {"constraints": ["npv >= 0", "npv >= -20 MUSD", "irr >= 12 %", "lcoe <= 90", "wells_drilled <= 9"]}
    spread = {"uncertainty.finance.price": {"distribution": "normal", "mean": 110, "sd": 5}}
    assert plant(limits | spread).warnings == plant().warnings


def test_a_layers_gradient_is_checked_as_the_gradient_is():
    layered = geoptima.load(EGS, {"resource.layers": [{"thickness": 1000, "gradient": 6}]})
    assert any("'60 K/km'" in text for text in layered.warnings)


def test_a_spending_profile_is_stretched_over_a_points_years_of_construction():
    problem = plant({"finance.spending_profile": [0.5, 0.5], "finance.construction_years": 2})
    swept = geoptima.sweep(problem, {"finance.construction_years": [1, 2, 4]}).points["lcoe_per_mwh"]
    assert swept.tolist() == pytest.approx([lcoe(plant({"finance.construction_years": years})) for years in (1, 2, 4)])


def test_an_empty_cell_names_the_rival_that_stands_in_for_it():
    sites = screened(plant(), resource__temperature=[220, 220], resource__area=[3, None]).sites
    assert sites["note"][1] == "cells are empty, so the problem's value is used: resource.sustainable_power (50 MW)"
