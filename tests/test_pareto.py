import moocore
import numpy as np
import pytest

import geoptima
from support import PROFITABLE, SMALL, every_design, example


@pytest.mark.parametrize(
    "goals",
    [
        {"capex": 1, "npv": -1},
        {"lcoe_per_mwh": 1, "wells_drilled": 1},
        {"lcoe_per_mwh": 1, "lifetime_energy_mwh": -1, "capex": 1},
        {"lcoe_per_mwh": 1, "npv": -1, "capex": 1, "wells_drilled": 1},
    ],
)
def test_the_exact_front_equals_brute_force(goals):
    problem = example(
        "plant_size", SMALL, PROFITABLE, {"resource.temperature": 195, "constraints": ["capex <= 400 MUSD"]}
    )
    result = geoptima.pareto(
        problem, [f"{'minimize' if sign > 0 else 'maximize'} {key}" for key, sign in goals.items()]
    )
    signs = np.array(list(goals.values()))
    points = every_design(problem).query("capex <= 400e6")[list(goals)].to_numpy() * signs
    points = np.unique([[float(f"{value:.10g}") for value in point] for point in points], axis=0)
    dominated = ((points[None] <= points[:, None]).all(axis=2) & (points[None] < points[:, None]).any(axis=2)).any(
        axis=1
    )
    np.testing.assert_allclose(result.front[list(goals)].to_numpy() * signs, points[~dominated], rtol=1e-9)
    assert (result.status, result.front["knee"].sum()) == ("optimal", 1)


def test_knee_and_hypervolume_by_hand():
    result = geoptima.pareto(example("plant_size", SMALL, PROFITABLE))
    capex, npv = result.front["capex"].to_numpy(), result.front["npv"].to_numpy()
    widths = np.diff(capex, append=result.reference_point["capex"])
    assert result.hypervolume == pytest.approx((widths * (npv - result.reference_point["npv"])).sum())
    assert result.front["knee"].argmax() == (npv - np.interp(capex, capex[[0, -1]], npv[[0, -1]])).argmax()


def test_nsga2_reaches_99_percent_of_the_hypervolume():
    problem = example("plant_size", PROFITABLE)
    exact, found = (geoptima.pareto(problem, solver=solver) for solver in ("exhaustive", "nsga2"))
    volume = moocore.hypervolume(
        found.front[["capex", "npv"]].to_numpy(), ref=list(exact.reference_point.values()), maximise=[False, True]
    )
    assert 0.99 <= volume / exact.hypervolume <= 1 + 1e-9
    assert found.status == "feasible"
    assert (exact.save() / "report.html").stat().st_size < 10e6


def test_epsilon_constraint_points_lie_on_the_exact_front():
    problem = example("plant_size", SMALL, PROFITABLE)
    exact, found = (
        geoptima.pareto(problem).front,
        geoptima.pareto(problem, solver={"solver": "pyomo", "points": 4}).front,
    )
    assert len(found) == 4
    for row in found.itertuples():
        assert row.npv == pytest.approx(exact[exact["capex"] <= row.capex + 1]["npv"].max(), rel=1e-4)


@pytest.mark.parametrize("objectives", [["minimize capex"], ["minimize capex"] * 2, ["minimize capex", "npv"]])
def test_bad_objectives(objectives):
    with pytest.raises(geoptima.InputError, match="objective"):
        geoptima.pareto(example("plant_size"), objectives)
