"""The plants: what is chosen inside them, what they cost, and which wins."""

import itertools

import numpy as np
import pytest

import geoptima
from geoptima import cache
from geoptima.cycles import BY_NAME
from geoptima.cycles.base import Cycle
from geoptima.models.evaluator import evaluate
from geoptima.models.power.capital import CATEGORIES
from geoptima.models.power.plant_design import select
from geoptima.models.power.plant_design.candidate import Status
from geoptima.models.power.plant_design.plant import CHEAPEST_REMOVAL
from geoptima.models.power.plant_design.shortlist import Options
from geoptima.models.power.plant_design.throttle import Rates, may_throttle
from geoptima.models.power.upkeep import Upkeep
from geoptima.physics.fluids import WORKING_FLUIDS
from support import built, detail, example, site
from tools import technology

pytestmark = pytest.mark.usefixtures("without_idle_check")

PARTS = ("capital", "om", "makeup", "renewal", "levies")
FIELDS = {name: {"resource.type": cycle.resource_types[0]} for name, cycle in BY_NAME.items()}


@pytest.mark.parametrize("cycle", BY_NAME)
def test_every_breakdown_sums_to_its_total(cycle):
    steady = {"resource.decline": 0, "resource.finite": False, "site.seasonal_swing": 0, "costs.ageing": 0}
    result = built(230, cycle, FIELDS[cycle] | steady)
    metrics, groups = result.metrics, result.tables["details"].groupby("group")["value"].sum()
    assert sum(metrics[f"capex_{name}"] for name in CATEGORIES) == pytest.approx(metrics["capex"])
    assert (metrics["capex_owner"], metrics["capex_contingency"]) == pytest.approx(
        metrics["capex"] / 1.135 * np.array([0.035, 0.1])
    )
    assert groups[["Power balance", "Plant cost", "Gathering cost", "O&M at full output"]].tolist() == pytest.approx(
        [30, metrics["capex_plant"], metrics["capex_gathering"], metrics["om_per_mwh"] * metrics["annual_energy_mwh"]]
    )
    assert groups["Infrastructure cost"] == pytest.approx(metrics["capex_infrastructure"])
    equipment = metrics["capex_plant"] - detail(result, "Installation") - detail(result, "Engineering")
    assert metrics["capex_plant"] / equipment == pytest.approx(2.77 * 1.12)  # one method for all


@pytest.mark.parametrize(("celsius", "cycle"), [(140, "orc"), (200, "orc"), *((230, name) for name in BY_NAME)])
def test_the_chosen_hardware_given_back_is_the_same_plant(celsius, cycle):
    chosen = built(celsius, cycle, FIELDS[cycle])
    fixed = built(celsius, cycle, FIELDS[cycle] | chosen.hardware)
    assert fixed.hardware == pytest.approx(chosen.hardware, abs=0.05)
    assert fixed.metrics["lcoe_per_mwh"] == pytest.approx(chosen.metrics["lcoe_per_mwh"], rel=1e-3)


def test_efficiency_is_bought_where_wells_are_dear():
    settings = ({"costs.well_cost": "1 MUSD"}, {"costs.well_cost": "8 MUSD"}, {"plant.tuning": "output"})
    cheap, dear, most = (built(160, "orc", own).metrics for own in settings)
    assert cheap["net_kj_per_kg"] < dear["net_kj_per_kg"] <= most["net_kj_per_kg"]
    assert cheap["capex_plant"] < dear["capex_plant"] <= most["capex_plant"]


def test_a_flat_plant_price_does_not_make_efficiency_free():
    assert built(160, "orc", {"costs.replace.plant_per_kw": 1000}).hardware == built(160, "orc").hardware


def test_a_cap_on_the_flow_buys_a_more_efficient_plant():
    free = built(160, "orc", {"resource.sustainable_power": 50})
    cap = 0.95 * free.design["flow_kg_s"]
    capped = built(160, "orc", {"resource.sustainable_power": 50, "resource.max_flow": cap})
    assert capped.design["flow_kg_s"] <= cap
    assert capped.design["capacity_mw"] == free.design["capacity_mw"]
    assert capped.metrics["net_kj_per_kg"] > free.metrics["net_kj_per_kg"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_inner_choice_against_enumeration(seed):
    draw = np.random.default_rng(seed).uniform
    own = {
        "site.air_temperature": draw(0, 28),
        "resource.well_depth": draw(1000, 3800),
        "resource.flow_per_well": draw(40, 120),
        "resource.gas_content": draw(0, 0.01),
        "design.capacity": np.exp(draw(1.5, 4.2)),
        "design.makeup_years": {"min": 0, "max": 30},
    }
    problem = site(draw(120, 280), "orc", own)
    paths = ("plant.orc_pinch", "plant.air_approach", "design.makeup_years")
    grid = dict(
        zip(paths, np.array([*itertools.product((5, 7, 10), (15, 18, 22, 28), range(31))], float).T, strict=True)
    )
    least = np.inf
    for name, recuperator in itertools.product(WORKING_FLUIDS, (False, True)):
        fixed = geoptima.load(problem, {"plant.orc_fluid": name, "plant.orc_recuperator": recuperator})
        least = np.fmin.reduce(
            evaluate(fixed, fixed.space.design([0] * 4) | grid, ["lcoe"]).metrics["lcoe"], initial=least
        )
    assert geoptima.optimize(problem).objective_value <= 1.01 * least < np.inf


def test_output_follows_the_seasons_up_to_the_generator():
    steady = {"resource.decline": 0, "resource.drawdown": 0, "plant.availability": 1}
    chosen = built(150, "orc", steady).hardware

    def share(swing, margin):
        own = {"site.seasonal_swing": swing, "plant.generator_margin": margin}
        return built(150, "orc", steady | chosen | own).metrics["annual_energy_mwh"] / (30 * 8760)

    assert share(0, 0.1) == pytest.approx(1)
    assert share(16, 0) < share(8, 0) < share(8, 0.1) < 1


@pytest.mark.parametrize("cycle", ["orc", "double_flash"])
def test_a_built_plant_does_worse_off_design_than_one_built_for_it(cycle):
    most = {"plant.tuning": "output", "site.seasonal_swing": 0, "resource.decline": 0, "design.flow": 400}
    cooled = built(220, cycle, most | {"resource.drawdown": 2}).cashflow["energy_mwh"][3 + 12]
    anew = built(220 - 25, cycle, most | {"resource.drawdown": 0}).cashflow["energy_mwh"][3]
    assert 0.75 * anew < cooled < anew


@pytest.fixture(scope="module")
def costs():
    return technology.costs()


def test_the_orc_wins_cool_fields_and_flash_hot_ones(costs):
    winner = costs.idxmin(axis=1)
    assert set(winner.loc[100:190]) == {"orc"}
    assert technology.orc_margin(costs).loc[190:230].max() <= 0.01  # flash may just win where the pumps give out
    assert set(winner.loc[240:]) <= {"single_flash", "double_flash", "flash_orc"}
    assert set(winner.loc[290:]) == {"single_flash"}
    assert technology.orc_margin(costs).loc[230:280].max() <= 0.15
    steps = costs.min(axis=1).loc[140:320].pct_change()
    assert steps.drop(192).abs().max() <= 0.06
    # Above 190 °C no pump will do, and wells that boil give less. That step is real, and the answer points it out.
    assert any("just too hot for well pumps" in text for text in built(192, "double_flash").warnings)


@pytest.mark.parametrize(("cycle", "celsius", "settings"), technology.WINS)
def test_each_cycle_wins_somewhere(cycle, celsius, settings):
    assert geoptima.optimize(site(celsius, list(BY_NAME), settings)).design["cycle"] == cycle


def test_the_answer_says_why_and_calls_a_narrow_margin_a_tie():
    close, clear = (geoptima.optimize(site(celsius, ["double_flash", "orc"])) for celsius in (235, 130))
    assert (len(close.tied_with), clear.tied_with) == (1, [])
    assert clear.why.startswith("ORC does better than double flash on output per kg")
    assert clear.to_dict()["why"] == clear.why
    hot = geoptima.optimize(site(300, ["single_flash", "orc"]))
    assert "plant cost" in hot.why.partition("and worse on")[0]
    assert "silica" in hot.why.partition("and worse on")[2]
    points = geoptima.sweep(site(200, ["double_flash", "orc"]), {"resource.temperature": [130, 235]}).points
    assert points["tie"].tolist() == [False, True]


COARSE = {
    "design.capacity": {"min": 10, "max": 90, "step": 8},
    "design.makeup_years": {"min": 0, "max": 40, "step": 5},
    "design.plant_life": [20, 30, 40],
}


@pytest.mark.parametrize("objective", ["minimize lcoe", "maximize npv"])
@pytest.mark.parametrize(
    "field", [{}, {"resource.type": "vapour", "resource.flow_per_well": 15}, {"resource.drawdown": 1}]
)
def test_every_solver_finds_the_exhaustive_optimum(objective, field):
    problem = example("plant_size", COARSE, field, {"objective": objective})
    best = geoptima.optimize(problem, solver="exhaustive")
    for solver in ("scipy", {"solver": "optuna", "trials": 20}, "pyomo"):
        result = geoptima.optimize(problem, solver=solver)
        assert result.objective_value == pytest.approx(best.objective_value, rel=1e-3)
    assert result.status == "optimal"
    assert result.to_dict()["formulation_objective"] == pytest.approx(result.objective_value, rel=1e-3)


def test_a_design_gives_the_same_numbers_alone_and_in_any_batch():
    temperatures = [141.3, 188.8, 236.1]
    points = geoptima.sweep(example("plant_size", COARSE), {"resource.temperature": temperatures}).points
    for row in points.to_dict("records"):
        keys = {
            "cycle": "cycle",
            "capacity": "capacity_mw",
            "makeup_years": "makeup_years",
            "plant_life": "plant_life_years",
        }
        design = {f"design.{name}": row[key] for name, key in keys.items()}
        alone = geoptima.evaluate(example("plant_size", design, {"resource.temperature": row["resource.temperature"]}))
        assert alone.metrics["lcoe_per_mwh"] == pytest.approx(row["lcoe_per_mwh"], rel=1e-10)


def test_a_cold_climate_does_not_make_a_flash_plant_dearer():
    mild, cold = (built(260, "double_flash", {"site.air_temperature": air}).metrics["lcoe_per_mwh"] for air in (10, -5))
    assert cold < 1.005 * mild


def test_a_stated_water_price_is_paid_beside_the_users_own_om():
    own = {"plant.cooling": "wet", "costs.om": 20}
    free, dear = (built(150, "orc", own | {"costs.water_price": price}).metrics["om_per_mwh"] for price in (0, 2))
    assert dear > free + 10


def test_a_cycle_that_leaves_something_out_is_told_so_at_once():
    class Bare(Cycle):
        name = label = colour = symbol = unworkable = "bare"
        solve = equipment = None

    with pytest.raises(TypeError, match="Bare must set settings, off_design_parabola, steam_sink or orc_sink"):
        Bare()


@pytest.mark.parametrize("own_om", [{}, {"costs.om": 20}])
def test_a_new_cost_that_follows_the_flow_reaches_the_breakdown_and_the_milp(monkeypatch, own_om):
    problem = site(230, "double_flash", own_om | {"design.capacity": [20, 30], "design.makeup_years": [0, 20]})
    before = geoptima.optimize(problem).objective_value
    monkeypatch.setattr(Upkeep, "flow_costs", property(lambda self: {"om": self.capital.wells.drawn_flow_kg_s * 1e4}))
    cache.clear_memory()
    try:
        result = geoptima.optimize(problem, solver="pyomo")
    finally:
        cache.clear_memory()
    parts = [value for key, value in result.metrics.items() if key.endswith("_per_mwh") and key.split("_")[0] in PARTS]
    assert sum(parts) == pytest.approx(result.objective_value)
    assert result.to_dict()["formulation_objective"] == pytest.approx(result.objective_value, rel=1e-3)
    assert result.objective_value > before + 5


def every_option(candidates, *_):
    """Every usable candidate, at every pair of rates on a ladder. Rates that are not open stay as they are."""
    usable = (candidates.status == Status.USABLE)[candidates.site_of_row]
    ladder = [np.inf, *np.geomspace(25, 200, 19)] if any(may_throttle(candidates.site)) else [np.inf]
    found = zip(*np.nonzero(usable.reshape(len(usable), -1)), strict=True)
    options = [(*one, *pair) for one in found for pair in itertools.product(ladder, ladder)]
    rows, numbers, *rates = np.reshape(options, (-1, 4)).T
    return Options(rows.astype(int), numbers.astype(int), Rates(*rates), np.full(len(rows), CHEAPEST_REMOVAL))


@pytest.mark.parametrize(
    ("celsius", "cycle", "inputs"),
    [
        (220, "single_flash", {"resource.type": "egs", "design.fractures": 10, "design.makeup_years": 0}),
        (171, "orc", {"costs.scale.drilling": 0, "costs.scale.gathering": 0, "design.capacity": 60}),
        (150, "orc", {"resource.area": 30}),
        (260, "double_flash", {"resource.area": 5}),
    ],
    ids=["rock that cools fast", "free wells", "a cool field", "a hot field"],
)
def test_the_shortlist_holds_a_plant_within_half_a_percent_of_the_best_candidate(monkeypatch, celsius, cycle, inputs):
    assert over_enumeration(monkeypatch, celsius, cycle, inputs | {"plant.throttle_wells": False}) <= 1.005


@pytest.mark.parametrize(
    "inputs",
    [
        {"resource.productivity": 1.5, "resource.injectivity": 1.5},
        {"resource.flow_per_well": 250},
        {"resource.area": 30},
    ],
    ids=["tight rock", "strong wells", "usual wells"],
)
def test_the_shortlist_holds_a_plant_within_one_percent_of_the_best_at_any_rates(monkeypatch, inputs):
    assert over_enumeration(monkeypatch, 140, "orc", inputs) <= 1.01


def over_enumeration(monkeypatch, *plant):
    listed = built(*plant).metrics["lcoe_per_mwh"]
    monkeypatch.setattr(select, "shortlist", every_option)
    cache.clear_memory()
    try:
        return listed / built(*plant).metrics["lcoe_per_mwh"]
    finally:
        cache.clear_memory()
