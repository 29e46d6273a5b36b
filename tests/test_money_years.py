"""Amounts in the money of different years are neither ranked together nor added up."""

import pandas as pd
import pytest

import geoptima
from test_gate import plant

NPV = {"objective": "maximize npv", "finance.price": 140}


def two_sites(path, years):
    return pd.DataFrame({"Name": ["Hot", "Cool"], "resource.temperature": [240, 220], path: years})


@pytest.mark.parametrize(
    ("path", "years", "goal"), [("price_year", [2025, 2005], {}), ("finance.start_year", [2026, 2060], NPV)]
)
def test_a_cooler_site_does_not_win_by_its_year(path, years, goal):
    result = geoptima.screen(plant(goal), two_sites(path, years))
    assert result.sites["rank"].tolist() == [1, pd.NA]
    assert result.sites["lcoe_per_mwh"].notna().all() and path in result.sites["reason"][1]
    assert "1 more with a design but no rank" in result._repr_html_()
    chosen = geoptima.portfolio(plant(NPV), two_sites(path, years), budget="900 MUSD").sites
    assert chosen["build"].tolist() == [True, False] and path in chosen["reason"][1]


@pytest.mark.parametrize(("path", "years"), [("price_year", [2005, 2005]), ("finance.start_year", [2026, 2060])])
def test_rows_whose_lcoe_is_in_the_same_money_are_all_ranked(path, years):
    assert geoptima.screen(plant(), two_sites(path, years)).sites["rank"].tolist() == [1, 2]


@pytest.mark.parametrize("path", ["price_year", "finance.start_year"])
def test_a_sweep_over_the_years_says_that_its_money_changes(path):
    assert any(
        f"its own {path.removeprefix('finance.').replace('_', ' ')}" in text
        for text in geoptima.sweep(plant(), {path: [2020, 2025]}).warnings
    )
