"""The tabulated cycles against CoolProp called directly."""

import dataclasses
import subprocess
import sys

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from geoptima.cycles import BY_NAME
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.tuning import max_output_table
from geoptima.cycles.tuning.max_output_table import most_output
from geoptima.physics.cooling import WetTower
from support import PROBLEMS, format1_example, site_of

K = 273.15
FIRST = ("single_flash", "double_flash", "orc")


def conditions(**changes):
    """Format 1's."""
    site = site_of(format1_example("plant_size"))
    return dataclasses.replace(site.conditions(BY_NAME["orc"], 1000.0, 1000.0), **changes)


def solved(cycle, given):
    return most_output(BY_NAME[cycle], given, 1).take(0)


def on_grid(cycle, given, **settings):
    cycle = BY_NAME[cycle]
    settings = dict(zip(settings, (axis.ravel() for axis in np.meshgrid(*settings.values())), strict=True))
    count = len(next(iter(settings.values())))
    given = dataclasses.replace(given, temperature=np.full(count, float(given.temperature)))
    return cycle.solve(given, cycle.variants(given)[0], cycle.middle_settings(count) | settings).net


def water(what, celsius, quality=0):
    return PropsSI(what, "T", float(np.ravel(celsius)[0]) + K, "Q", quality, "Water") / 1e3


def test_double_flash_mass_balance():
    result = solved("double_flash", conditions(temperature=250))
    high, low = result.flash_temperature, result.injection_temperature
    first = PropsSI("Q", "H", water("H", 250) * 1e3, "P", result.flash_pressure * 1e5, "Water")
    second = PropsSI("Q", "H", water("H", high) * 1e3, "P", result.second_flash_pressure * 1e5, "Water")
    assert low < high
    assert (result.steam, result.second_separator_flow) == pytest.approx(
        (first + (1 - first) * second, 1 - first), rel=1e-4
    )


def test_single_flash_against_baumann_by_iteration():
    given = conditions(temperature=240)
    result = solved("single_flash", given)
    inlet, pressure = (
        water("H", result.flash_temperature, 1) * 1e3,
        water("P", WetTower(given, {"condenser_pinch": 0}, "steam").temperature_c) * 1e3,
    )
    ideal = PropsSI("H", "S", water("S", result.flash_temperature, 1) * 1e3, "P", pressure, "Water")
    outlet = ideal
    for _ in range(30):
        outlet = inlet - 0.85 * (1 + PropsSI("Q", "H", outlet, "P", pressure, "Water")) / 2 * (inlet - ideal)
    assert result.gross == pytest.approx(result.steam * (inlet - outlet) / 1e3 * 0.98, rel=1e-5)


@pytest.mark.parametrize("temperature", [160, 215, 340])
def test_flash_pressures_beat_a_fine_grid(temperature):
    given, grid = conditions(temperature=temperature), np.linspace(0, 1, 200)
    assert solved("single_flash", given).net >= on_grid("single_flash", given, flash_pressure=grid).max() * (1 - 1e-4)
    both = on_grid("double_flash", given, flash_pressure=grid, second_flash_pressure=grid)
    assert solved("double_flash", given).net >= both.max() * (1 - 1e-4)


@pytest.mark.parametrize("name", ["isopentane", "isobutane", "n_pentane"])
@pytest.mark.parametrize("temperature", [100, 150, 170, 200])
def test_evaporation_temperature_beats_a_fine_grid(name, temperature):
    given = conditions(temperature=temperature, orc_fluid=name)
    assert solved("orc", given).net >= on_grid("orc", given, orc_pressure=np.linspace(0, 1, 300)).max() * (1 - 2e-4)


@pytest.mark.parametrize("cycle", FIRST)
def test_interpolation_is_close_and_the_same_in_any_batch(cycle):
    given = conditions(temperature=183.4, ambient=12.6)
    alone, fans = solved(cycle, given).net, np.array([0.01, given.fan_power, 0.01])
    mixed = most_output(BY_NAME[cycle], dataclasses.replace(given, fan_power=fans), 3).net
    assert mixed[1] == pytest.approx(alone, rel=1e-12)
    exact = max_output_table.solve_for_most_output(max_output_table.Node(BY_NAME[cycle], given), 1)
    assert alone == pytest.approx(exact.net[0], rel=1e-4)


def test_a_damaged_or_unwritable_cache_costs_only_time(tmp_path, monkeypatch):
    expected = fluid("water").h_liquid(200.0)
    monkeypatch.setenv("GEOPTIMA_CACHE", str(tmp_path / "cache"))
    fluid.__wrapped__("water")
    (stored,) = (tmp_path / "cache").iterdir()
    whole = stored.read_bytes()
    for damage in (b"", whole[:1000], whole[:5000] + b"\xff" * 64 + whole[5064:]):
        stored.write_bytes(damage)
        assert fluid.__wrapped__("water").h_liquid(200.0) == expected
    monkeypatch.setenv("GEOPTIMA_CACHE", str(stored / "below a file"))
    assert fluid.__wrapped__("water").h_liquid(200.0) == expected


def test_a_warm_run_with_uncertain_weather_never_imports_coolprop():
    fluid.cache_clear()
    fluid("water")
    script = (
        "import sys, geoptima as g;"
        "g.risk(g.load(sys.argv[1], {'uncertainty.site.wet_bulb': dict(p90=8, p50=14, p10=22)}), samples=100);"
        "print('CoolProp' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script, PROBLEMS / "risk.yaml"], text=True) == "False\n"
