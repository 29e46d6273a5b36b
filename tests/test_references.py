"""Figures that we did not write. A known miss is a strict xfail at the original tolerance."""

import functools

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.costs import components, equipment
from geoptima.inputs.schema.series import current_basis
from support import format1_example
from tools import egs, fit, outputs, papers, today
from tools.common import REFERENCE

GETEM_MISSES = (14,)


def missed(*values, reason):
    return pytest.param(*values, marks=pytest.mark.xfail(strict=True, reason=f"{reason}; see docs/validation.md"))


def test_sanyal_table_1_to_its_rounding():
    ours = papers.sanyal_table_1().round({"USD/kW": 0, "MUSD": 1, "O&M ¢/kWh": 2, "Decline %": 1, "t_c": 0})
    printed = papers.SANYAL_TABLE_1.copy()
    printed.loc[printed["MW"] == 75, "USD/kW"] = 2026  # printed as 2,025, but eq. 1 and the row's own total give this
    pd.testing.assert_frame_equal(ours, printed, check_dtype=False)


def test_sanyal_closed_form():
    for row in pd.read_csv(REFERENCE / "sanyal_lcoe.csv").to_dict("records"):
        ours = papers.sanyal(row.pop("capacity_mw"), row.pop("makeup_years"), row.pop("plant_life_years"))
        assert {key: ours[key] for key in row} == pytest.approx(row, abs=0.001)


def test_sanyal_statements():
    assert [round(row.ours, 1) for row in papers.sanyal_statements()] == [3.6, 3.7, 3.4, 2.8, 3.2, 4.1]


def test_sanyal_optimum():
    result = geoptima.optimize(format1_example("sanyal_base"))
    assert (result.design["capacity_mw"], result.design["makeup_years"], result.status) == (145.5, 21, "optimal")
    assert result.metrics["lcoe_per_mwh"] == pytest.approx(33.919, abs=0.001)


def test_sanyal_order_of_sensitivity():
    order = geoptima.sensitivity(format1_example("sanyal_figures"), samples=64).sensitivity["input"].tolist()
    assert order[:4] == ["costs.scale.om", "costs.scale.capital", "finance.interest_rate", "finance.inflation"]


def test_stefansson_expectations_and_bands():
    # The last band, and the lower limits, are his equations as written, not his table.
    expected = [977, 762, 1192, 1267, 38.5e6 / 40e3, 1692, 1440, 40.9e6 / 40e3, 79.1e6 / 40e3]
    assert [row.ours for row in papers.stefansson()] == pytest.approx(expected, abs=0.51)


def test_cycle_output():
    assert [row for row, tolerance in papers.cycle_output() if abs(row.difference) > tolerance] == []


def test_estevez_table_5():
    assert [row for row in papers.estevez_table_5() if abs(row.difference) > 0.05] == []


@pytest.mark.parametrize("at", [0, missed(1, reason="his large single flash has no economy of scale"), 2, 3, 4, 5])
def test_estevez_end_points(at):
    assert abs(papers.estevez_end_points()[at].difference) <= 0.2


@pytest.mark.parametrize("flow", [300, 600, 1000])
@pytest.mark.parametrize(
    ("low", "high", "cycle"),
    [
        (160, 170, "orc"),
        (240, 310, "double_flash"),
        missed(310, 340, "double_flash", reason="the two flash cycles tie"),
    ],
)
def test_estevez_cheapest_cycle(flow, low, high, cycle):
    assert set(papers.estevez_winners(flow, ["single_flash", "double_flash", "orc"]).loc[low:high]) == {cycle}


def test_corrected_motor_cost():
    assert equipment.motor(1000) == pytest.approx(29_000, rel=0.01)


def test_tno_results():
    assert max(abs(row.difference) for row in papers.tno()) < 1e-6


@pytest.mark.parametrize("name", ["heat_profitable", "heat_loss_making"])
def test_tno_cash_flow_to_the_cent(name):
    reference = pd.read_csv(REFERENCE / f"{name}_cashflow.csv")
    ours = geoptima.evaluate(REFERENCE / f"{name}.yaml").cashflow[reference.columns]
    np.testing.assert_allclose(ours, reference, rtol=0, atol=0.00501)


def test_fitted_constants_are_what_the_fit_gives():
    assert pytest.approx(fit.condenser_factor(), abs=0.05) == equipment.STEAM_CONDENSER_FACTOR
    assert pytest.approx(fit.air_cooler_price(), rel=0.02) == components.AIR_COOLER_USD_PER_KW_K
    assert current_basis().multipliers == pytest.approx(fit.multipliers() | {"drilling": 1}, abs=0.005)
    assert max(abs(row.difference) for row in today.atb({"format": 1})) < 0.1


def test_the_atb_is_met_without_a_fit():
    assert [row for row in today.atb({}) if abs(row.difference) > 0.25] == []


@functools.cache
def _getem():
    return today.getem_plants()


@pytest.mark.slow
@pytest.mark.parametrize("at", [missed(at, reason="just over") if at in GETEM_MISSES else at for at in range(30)])
def test_plant_cost_against_getem(at):
    assert abs(_getem()[at].difference) <= 0.2


@functools.cache
def _built():
    return today.built_summary(today.built_plants())


@pytest.mark.parametrize(
    ("group", "most"),
    [missed("all", 0.3, reason="real costs scatter"), ("flash", 0.2), missed("binary", 0.2, reason="we are too dear")],
)
def test_built_plants(group, most):
    assert abs(_built()[group]) <= most


def test_real_plants_output():
    chena, landau, _, olkaria = outputs.real_plants()  # Berlín's outlet temperature is not known
    assert max(abs(row.difference) for row in (chena, landau, olkaria)) <= 0.2


def test_our_best_orc_against_geophires():
    assert outputs.best_orc().abs().max(axis=None) <= 0.2


def test_parallel_fractures_against_geophires():
    assert max(abs(row.ours - row.source) for row in egs.drawdown()) <= 0.05


@pytest.mark.xfail(strict=True, reason="our best design drills deeper, where it uses less; see docs/validation.md")
def test_cape_stations_own_use():
    assert 0.8 * 0.25 <= egs.cape_station()["own use"] <= 1.2 * 0.3


def test_cape_station():
    ours = egs.cape_station()
    assert 0.8 * 7.6 <= ours["MW per producer"] <= 1.2 * 11.5
    assert 0.7 * 7000 <= ours["USD/kW"] <= 1.3 * 7000
    assert 30 < ours["kg/s"] < 160
    assert 2000 < ours["m"] < 4400
