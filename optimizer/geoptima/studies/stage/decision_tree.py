"""A staging policy as a tree of decisions, and in words."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.studies.stage.staged_npv import Steps

if TYPE_CHECKING:
    from geoptima.solvers.algebraic.stage import Plan, Tree


def decision_tree(tree: "Tree", steps: Steps, plans: list["Plan"], npv: Array) -> pd.DataFrame:
    """One row per decision, each after its parent. Scenarios that act alike share a row."""
    problem = steps.problem
    rows: list[dict[str, Any]] = []
    start = problem["finance.delay_years"] + 1

    def add(parent: int | None, group: list[int], action: str, year: int, condition: str = "", **more: Any) -> int:
        chances = tree.chances[group] * (steps.success if plans[0].explored else 1)
        known = {"probability": chances.sum(), "expected_npv": float(np.average(npv[group], weights=chances))}
        sizes = {"field_from_mw": tree.sizes[group[0]], "field_to_mw": tree.sizes[group[-1]]}
        rows.append(
            {"node": len(rows), "parent": parent, "year": year, "condition": condition, "action": action}
            | more
            | known
            | sizes
        )
        return len(rows) - 1

    def branch(parent: int, group: list[int], step: int, installed: float) -> None:
        tested, year = int(plans[0].tested), int(steps.delay(plans[0].tested, step)) + 1
        runs = [(units, list(run)) for units, run in groupby(group, key=lambda at: plans[at].units[step : step + 1])]
        for units, run in reversed(runs):
            condition = "" if len(runs) == 1 else _condition(tree, run, tested, installed)
            if not units:
                if condition or not step:
                    add(parent, run, "stop", year, condition, installed_mw=installed)
                continue
            total, online = installed + units[0], year + problem["finance.construction_years"]
            node = add(parent, run, "build", year, condition, unit_mw=units[0], installed_mw=total, online_year=online)
            branch(node, run, step + 1, total)

    everyone = list(range(len(plans)))
    node = add(None, everyone, "explore" if plans[0].explored else "stop", start, installed_mw=0.0)
    explored = start + problem["stage.exploration_years"]
    can_fail = plans[0].explored and steps.success < 1
    if can_fail:
        odds = np.array([steps.success, 1 - steps.success])
        mean = float(odds @ [rows[node]["expected_npv"], steps.dry_value])
        rows[node] |= {"probability": 1.0, "expected_npv": mean, "field_from_mw": 0.0}
        dry = add(node, everyone, "stop", explored, "exploration finds no usable field", installed_mw=0.0)
        rows[dry] |= {"probability": odds[1], "expected_npv": steps.dry_value, "field_from_mw": 0.0, "field_to_mw": 0.0}
    proven = len(rows)
    if plans[0].tested:
        node = add(node, everyone, "test", explored, installed_mw=0.0)
    if plans[0].explored:
        branch(node, everyone, 0, 0.0)
    if can_fail:
        rows[proven]["condition"] = "exploration finds a usable field"
    columns = ["node", "parent", "year", "condition", "action", "unit_mw", "installed_mw", "online_year"]
    table = pd.DataFrame(rows).reindex(
        columns=[*columns, "probability", "expected_npv", "field_from_mw", "field_to_mw"]
    )
    return table.astype({"parent": "Int64", "online_year": "Int64"})


def _condition(tree: "Tree", run: list[int], tested: int, installed: float) -> str:
    low, high = (f"{tree.sizes[at]:.3g}" for at in (run[0], run[-1]))
    if not tree.revealed(run[-1], tested, installed):
        known = tree.reach * max(installed, tested * tree.test_size)
        return f"the field proves to sustain at least {min(known, tree.sizes[run[0]]):.3g} MW"
    return f"the field proves to sustain {low if low == high else f'{low} to {high}'} MW"


def in_words(table: pd.DataFrame) -> Iterator[str]:
    """Each decision as a line, indented under the condition that leads to it."""
    depth: dict[int, int] = {}
    for row in table.itertuples():
        above = 0 if pd.isna(row.parent) else depth[row.parent]
        depth[row.node] = above + bool(row.condition)
        action = {
            "explore": "explore the field",
            "test": "run a production test",
            "stop": "build no more" if row.installed_mw else "stop" if row.node else "do not develop this field",
            "build": (
                f"{'add' if row.installed_mw > row.unit_mw else 'build'} {row.unit_mw:g} MW, running from year "
                f"{row.online_year}"
            ),
        }[row.action]
        condition = f"if {row.condition}, " if row.condition else ""
        chance = f" ({row.probability * 100:.0f} % chance)" if row.condition else ""
        yield f"{'    ' * above}Year {row.year}: {condition}{action}{chance}."
