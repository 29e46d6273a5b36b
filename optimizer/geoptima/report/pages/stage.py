"""The report of `stage`."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from geoptima.inputs.implied import is_finite
from geoptima.inputs.units import show
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.tables import disclosure_table
from geoptima.report.design.tiles import tile
from geoptima.report.design.verdict import FROM_FINANCING, TITLES, at_price, percent
from geoptima.report.page import Figure, Page, Table, Tile, Verdict
from geoptima.report.words import Words, capitalized
from geoptima.studies.common.exploration_stake import exploration_stake
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.common.margin_of_error import cost_margin, loses_later
from geoptima.studies.stage import StageResult

_PLANS = {
    "policy": "Best policy",
    "single_blind": "One step, without a test",
    "single_after_test": "One step, after a test",
    "perfect_information": "Perfect information",
}


def _paths(stages: pd.DataFrame) -> list[list[int]]:
    """The nodes from the root to each leaf."""
    paths = []
    for leaf in stages["node"][~stages["node"].isin(stages["parent"].dropna())]:
        path = [leaf]
        while pd.notna(stages["parent"][path[0]]):
            path.insert(0, int(stages["parent"][path[0]]))
        paths.append(path)
    return paths


def _field(row: pd.Series) -> str:
    low, high = f"{row['field_from_mw']:.3g}", f"{row['field_to_mw']:.3g}"
    return f"{low if low == high else f'{low}–{high}'} MW, {row['probability'] * 100:.0f} %"


def _figures(result: StageResult, words: Words) -> Iterator[Figure]:
    stages, problem, paths = result.stages, result.problem, _paths(result.stages)
    colour, labels = (charts.CYCLE_COLOURS[result.design["cycle"]], [_field(stages.loc[path[-1]]) for path in paths])
    level = {node: at for at, path in reversed(list(enumerate(paths))) for node in path}
    rows = {
        "tickvals": list(range(len(paths))),
        "ticktext": labels,
        "range": [len(paths) - 0.5, -0.8],
        "showgrid": False,
        "zeroline": False,
    }
    style = {"line": {"color": charts.GREY, "shape": "vh", "width": 1.5}, "hoverinfo": "skip"}
    data = [charts.line("", stages["year"][path], [level[node] for node in path], **style) for path in paths]
    text = [f"+{row.unit_mw:g} MW" if row.action == "build" else row.action for row in stages.itertuples()]
    marker = {"size": 13, "color": [colour if action == "build" else charts.GREY for action in stages["action"]]}
    nodes = {
        "mode": "markers+text",
        "text": text,
        "textposition": [
            "bottom center" if action in ("explore", "stop") else "top center" for action in stages["action"]
        ],
        "marker": marker,
        "hovertext": stages["condition"],
        "cliponaxis": False,
    }
    data.append(charts.line("", stages["year"], [level[node] for node in stages["node"]], **nodes))
    height, side = 130 + 42 * len(paths), "Field size [MW] and chance"
    yield charts.figure(
        "The policy as a tree", data, "Year of the decision", side, showlegend=False, height=height, yaxis=rows
    )

    lengths = {
        "explore": problem["stage.exploration_years"],
        "test": problem["stage.test_years"],
        "build": problem["finance.construction_years"],
    }
    spans: dict[str, list[tuple[int, float, float, str]]] = {}
    for at, path in enumerate(paths):
        for row in stages.loc[path].itertuples():
            if row.action != "stop":
                spans.setdefault(row.action, []).append(
                    (at, row.year, lengths[row.action], f"{row.unit_mw:g}" if row.action == "build" else "")
                )
            if row.action == "build" and row.node != path[-1]:
                spans.setdefault("monitor", []).append((at, row.online_year, problem["stage.monitoring_years"], ""))
    looks = {
        "explore": ("Exploration", charts.GREY),
        "test": ("Production test", charts.SERIES[2]),
        "build": ("Construction [MW]", colour),
        "monitor": ("Monitoring", "#d0d7de"),
    }
    data = []
    for action, entries in spans.items():
        level_of, start, length, label = zip(*entries, strict=True)
        more = {
            "base": [year - 0.5 for year in start],
            "text": label,
            "insidetextanchor": "middle",
            "marker": {"color": looks[action][1]},
        }
        data.append(charts.bars(looks[action][0], length, level_of, orientation="h", width=0.6, **more))
    if data:
        yield charts.figure("Timeline", data, "Year", side, barmode="overlay", height=height + 20, yaxis=rows)
    x, x_title = words.axis("field_mw", result.scenarios["field_mw"])
    data = [
        charts.line(name, x, result.scenarios[f"{plan}_npv"] / 1e6, at, mode="lines+markers")
        for at, (plan, name) in enumerate(_PLANS.items())
    ]
    yield charts.figure("NPV in each scenario", data, x_title, words.axis("npv", [])[1])


def _builds(result: StageResult) -> bool:
    return bool((result.stages["action"] == "build").any())


def _verdict(result: StageResult, words: Words) -> Verdict:
    """Judge the policy by its expected NPV, against a typical overrun of all that it expects to spend.

    Only a search that ran to its end may say that nothing pays.
    """
    price = capitalized(at_price(words))
    if not _builds(result):
        if result.stopped:
            return Verdict("no_answer", "No answer yet", "No plan found so far is expected to pay.")
        if weight := result.problem["stage.cvar_weight"]:
            text = f"{price}, no plan is worth its downside, which you weight at {show(weight, '%')}."
            return Verdict("loses", "Not worth the risk", text)
        return Verdict("loses", TITLES["loses"], f"{price}, no plan is expected to pay.")
    policy, margin = result.plans.iloc[0], cost_margin(result._unit)
    npv, chance = words.headline("npv", policy["expected_npv"]), percent(policy["chance_of_loss"])
    survives = policy["expected_npv"] > (margin.high - 1) * _most_expected_spending(result)
    pays = survives and not margin.from_financing and not loses_later(result._unit)
    overrun = f"A typical overrun of the capital cost, by {percent(margin.high - 1)},"
    text = (
        f"{price}, the best policy has an expected NPV of {npv}, and its chance of a loss is {chance}. "
        f"{overrun} {'would leave that NPV positive' if survives else 'may be enough to erase that NPV'}."
    )
    if survives and not pays:
        text += f" {FROM_FINANCING}" if margin.from_financing else " But the owners lose money in later years."
    return Verdict("pays", "Pays on average", text) if pays else Verdict("marginal", TITLES["marginal"], text)


def _most_expected_spending(result: StageResult) -> float:
    """Return a high estimate of the capital that the policy expects to spend: undiscounted, with all early costs."""
    unit, stake = result._unit.metrics, exploration_stake(result._unit)
    plants = result.plans["expected_capacity_mw"].iloc[0] / unit["capacity_mw"] * unit["capex"]
    test = result._extra["test_cost"] * bool((result.stages["action"] == "test").any())
    return float(plants + test + (stake.lost if stake else result._extra["exploration_cost"]))


def _recommendation(result: StageResult) -> str:
    """What to do first."""
    first = show(result.plans["first_step_mw"].iloc[0], "MW")
    if not _builds(result):
        return "" if result.stopped else "Do not develop this field."
    if (result.stages["action"] == "test").any():
        return "The best policy tests the field before it builds. The first unit takes over the test's wells."
    if (result.stages["installed_mw"] > result.stages["unit_mw"]).any():
        return f"The best policy starts with {first} and grows in steps."
    return f"The best policy is one plant of {first}{'' if result.stopped else ': steps do not pay here'}."


def _tiles(result: StageResult, words: Words) -> list[Tile]:
    if not _builds(result):
        return []
    policy, unit = result.plans.iloc[0], result._unit.metrics
    one_unit = f"one {show(result._unit.design['capacity_mw'], 'MW')} unit"
    return [
        tile(words, "first_step_mw", policy["first_step_mw"], "at most", "First step"),
        tile(
            words, "expected_capacity_mw", round(policy["expected_capacity_mw"]), "failures count as 0", "Expected size"
        ),
        Tile("cycle", "Cycle", capitalized(cycle_name(result.design["cycle"])), "of every unit"),
        tile(words, "capex", unit["capex"], one_unit),
        tile(words, "lcoe_per_mwh", unit["lcoe_per_mwh"], one_unit),
        tile(words, "irr", unit["irr"], one_unit),
        tile(words, "expected_npv", policy["expected_npv"], "of the policy"),
        tile(words, "chance_of_loss", policy["chance_of_loss"], "of the policy"),
    ]


def _comparisons(result: StageResult, words: Words) -> Iterator[str]:
    """The policy against those of its rivals that were solved."""
    plans, against = result.plans.set_index("plan"), ""
    singles = plans.loc[["single_blind", "single_after_test"], "objective"]
    if singles.notna().all():
        rival = singles.idxmax()
        against = (
            f", against {words.headline('npv', plans.loc[rival, 'expected_npv'])} "
            f"for the best single step ({_PLANS[rival].partition(', ')[2]})"
        )
    expected = words.headline("npv", plans.loc["policy", "expected_npv"])
    yield f"The policy's expected NPV is {expected}{against}."
    if pd.notna(result.value_of_perfect_information):
        known = "the field's size" + ", and whether exploration succeeds," * (result._extra["exploration_success"] < 1)
        worth = words.headline("npv", result.value_of_perfect_information)
        yield f"Knowing {known} today would add {worth} to that. No survey is worth more."
    if result.gap is None:
        yield "The solver stopped before it had a bound, so a better policy may exist."
    else:
        yield f"The solver's optimality gap is {result.gap * 100:.3f} %: no policy can be better by more than that."


def page(result: StageResult, words: Words) -> Page:
    """The policy, and what it gains over building once."""
    plans, extra, design, problem = (result.plans.set_index("plan"), result._extra, result.design, result.problem)
    lead = [
        *_comparisons(result, words),
        f"Every unit has the {cycle_name(design['cycle'])} cycle, drills make-up wells for "
        f"{show(min(design['makeup_years'], design['plant_life_years']), 'years')} and runs for "
        f"{show(design['plant_life_years'], 'years')}.",
    ]
    weight = f", weighted {show(problem['stage.cvar_weight'], '%')} in the objective" * bool(
        problem["stage.cvar_weight"]
    )
    note = (
        f"The downside is the mean of the worst {show(problem['stage.cvar_share'], '%')} of outcomes{weight}. "
        f"Exploration costs {words.money(extra['exploration_cost'])}; a test at "
        f"{show(extra['test_size_mw'], 'MW')} costs {words.money(extra['test_cost'])}. "
        "The first unit takes over the test's wells. "
        f"Monitoring reveals the field's size if it is below {problem['stage.reach']:g} times the load."
    )
    keys = [key for key in plans if key != "objective"]
    labels = {key: words.label(key) for key in keys}
    if is_finite(problem.__getitem__):
        labels["chance_of_overbuilding"] = "Chance of drawing above the sustainable size"
        note += " That size is no cap: a field that is drawn harder declines and cools faster, which the NPVs include."
    if extra["exploration_success"] < 1:
        note += (
            f" Every figure includes the {show(1 - extra['exploration_success'], '%')} chance that exploration fails, "
            "in which case the exploration wells are lost too."
        )
    rows = [(labels[key], *(words.value(key, value) for value in plans[key])) for key in keys]
    table = Table(
        "The policy beside simpler plans", ("", *plans.index.map(_PLANS)), rows, note, numeric=(False, *[True] * 4)
    )
    unit = (
        f"{words.value('capacity_mw', result._unit.design['capacity_mw'])} unit alone, at "
        f"{words.value('lcoe_per_mwh', result._unit.metrics['lcoe_per_mwh'])}"
    )
    alone = replace(disclosure_table(words, result._unit), title=f"One {unit}", terminal_rows=0)
    assumptions = assumptions_of(words, result._unit, "Main assumptions, for one unit on the median field")
    return Page(
        "Building in steps",
        lead,
        [*_figures(result, words), table, assumptions.table, alone],
        result.policy,
        verdict=_verdict(result, words),
        recommendation=_recommendation(result),
        tiles=_tiles(result, words),
        assumptions=assumptions,
    )
