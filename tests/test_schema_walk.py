"""Every input of the schema, by each of the seven ways in, changes the answer, is named as idle, or is refused."""

import copy
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

import geoptima
from geoptima.explorer.form import as_text
from geoptima.explorer.scenario import Scenario
from geoptima.inputs import rivals
from geoptima.inputs.document import dump
from geoptima.inputs.loading import parse_settings
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.decisions import Grid
from geoptima.inputs.schema.kinds import Choice, Number, Numbers, Switch
from geoptima.inputs.schema.series import Yearly
from geoptima.studies.common.idle import warnings as idle_warnings

FINANCE = {"price": 140, "equity_share": 0.4, "tax_rate": 0.2}
HEAT_COSTS = {"base": 3e6, "per_kw": 300, "pump": 5e5, "opex_base": 1e5, "opex_per_kw": 50}
PLANT = {"capacity": 30, "makeup_years": 20}
BASES = {
    "power": {"resource": {"temperature": 240}, "finance": FINANCE, "design": PLANT | {"cycle": "single_flash"}},
    "egs": {"resource": {"type": "egs", "gradient": 65}, "design": {"cycle": "orc", "capacity": 80}},
    "sanyal": {"model": "sanyal", "finance": {"price": 70}, "design": PLANT},
    "heat": {
        "model": "heat",
        "resource": {"temperature": 75},
        "costs": HEAT_COSTS,
        "finance": FINANCE | {"electricity_price": 120},
        "design": {"flow": 50, "well_spacing": 1000, "injection_temperature": 35},
    },
    "district": {
        "model": "heat",
        "resource": {"temperature": 75, "permeability": 400},
        "network": {"demand": 2.7e5, "length": 2},
        "finance": FINANCE,
        "design": {"flow": 50, "well_spacing": 700, "injection_temperature": 30, "heat_pump": 9, "doublets": 3},
    },
}
EXCEPTIONS = {
    "name": "It is the title of the report, and no number rests on it.",
    "format": "It chooses the defaults, which are the same for some models.",
    "price_year": "It says which year's money the user's amounts are in.",
    "costs.model_error": "Only `risk` reads it, and one file serves every study.",
    "resource.exploration_success": "Only `risk` and `stage` read it, and one file serves every study.",
    "stage.": "Only `stage` reads this section, and one file serves every study.",
}
EXAMPLES = {
    "currency": "EUR",
    "resource.layers": [{"thickness": 1000, "gradient": 50}],
    "network.profile": {"shape": np.linspace(2.5, 0.2, 25).round(3).tolist()},
    "site.weather": {"air_temperature": 6, "wet_bulb": 4, "seasonal_swing": 12, "bins": list(range(-7, 18))},
}
"""Values of the inputs whose kind does not tell how to write one."""

SHARED_BY_ALL_WAYS = ("lcoe_per_mwh", "npv", "capex", "lcoe_after_tax_per_mwh")


@dataclass
class Answer:
    numbers: dict
    named: bool


def other_values(problem, path):
    """An ordinary other value, and then those at which a limit must bind."""
    kind, now = value_kind(problem.model, path), problem[path]
    now = now.values[0] if isinstance(now, Grid) else now
    if isinstance(kind, Switch):
        return [value for value in (True, False) if value != now]
    if isinstance(kind, Choice):
        return [option for option in kind.options if option != now]
    if isinstance(kind, Numbers):
        return [[1, 0, 0]] if kind.item.high >= 1 else [[kind.item.high / 2]]
    if isinstance(kind, Yearly):
        name, number = next(iter(kind.columns.items()))
        column = np.linspace(1, 0.8, 30) * min(number.high, 230)
        return [{name: column.tolist()} | ({"first_year": 2015} if kind.calendar else {})]
    if not isinstance(kind, Number):
        return [EXAMPLES.get(path, "current")]
    usual = 0.9 * now if now else kind.low + 0.3 * (min(kind.high, kind.low + 100) - kind.low)
    values = [max(usual, kind.low), kind.low, kind.high]
    return [value for value in dict.fromkeys(int(one) if kind.integer else one for one in values) if value != now]


def with_value(tree, path, value):
    tree = copy.deepcopy(tree)
    *sections, key = path.split(".")
    section = tree
    for name in sections:
        section = section.setdefault(name, {})
    section[key] = value
    return tree


def is_named(result, path):
    return any("has no effect" in text and path in text.partition("has no effect")[0] for text in result.warnings)


def of_design(problem, path):
    result = geoptima.optimize(problem) if geoptima.load(problem).space.size > 1 else geoptima.evaluate(problem)
    return Answer(result.metrics, is_named(result, path))


def of_table(result, table, path):
    row = table.iloc[0]
    if row["status"] in ("invalid", "infeasible"):
        raise geoptima.InputError(row["reason"])
    return Answer(row.to_dict(), is_named(result, path))


def by_file(base, path, value, folder):
    (folder / "problem.yaml").write_text(dump(with_value(base.document.tree, path, value)), encoding="utf-8")
    return of_design(folder / "problem.yaml", path)


def by_set(base, path, value, folder):
    return of_design(geoptima.load(base, parse_settings([f"{path}={as_text(value)}"])), path)


def by_python(base, path, value, folder):
    return of_design(geoptima.load(base, {path: value}), path)


def by_explorer(base, path, value, folder):
    return of_design(Scenario.of(base).edited({path: as_text(value)}).problem(), path)


def by_column(base, path, value, folder):
    result = geoptima.screen(base, pd.DataFrame({"Site": ["A"], "Mine": [as_text(value)]}), columns={"Mine": path})
    return of_table(result, result.sites, path)


def by_vary(base, path, value, folder):
    result = geoptima.sweep(base, {path: as_text(value)})
    return of_table(result, result.points, path)


WAYS = (by_file, by_set, by_python, by_explorer, by_column, by_vary)


def attempt(way, *arguments):
    try:
        return way(*arguments)
    except (geoptima.InputError, geoptima.InfeasibleError):
        return None


def differs(first, second, keys):
    keys = [key for key in keys if key in first and key in second]
    return not np.allclose(*([one[key] for key in keys] for one in (first, second)), rtol=1e-7, equal_nan=True)


def faults_of_plain_ways(base, usual, path, folder):
    """Yield what is wrong. A value may do nothing in silence only if it is a limit that another value reaches."""
    for value in other_values(base, path):
        answers = {way.__name__: attempt(way, base, path, value, folder) for way in WAYS}
        answered = {name: answer for name, answer in answers.items() if answer}
        if not answered:
            return
        first = next(iter(answered.values()))
        changed = differs(first.numbers, usual, usual)
        if "by_file" not in answered and not rivals.rivals_of(path, rivals.groups_in(base.values)):
            yield f"{path}={value}: a file refuses it, but {list(answered)} do not"
        if changed and first.named:
            yield f"{path}={value} is named as idle, but changes the answer"
        for name, answer in answered.items():
            if differs(answer.numbers, first.numbers, SHARED_BY_ALL_WAYS) or answer.named != first.named:
                yield f"{path}={value}: {name} differs from the other ways"
        if changed or first.named:
            return
    yield f"{path} does nothing, in silence"


def faults_of_distribution(base, path):
    kind = value_kind(base.model, path)
    if isinstance(kind, Number):
        first, *others = other_values(base, path)
        now = base[path] if isinstance(base[path], int | float) else others[0]
        spread = {"distribution": "uniform", "min": min(first, now), "max": max(first, now)}
    else:
        spread = {"distribution": "uniform", "min": 1, "max": 2}
    certain = {"costs.model_error": False, "resource.exploration_success": 1} if base.model != "sanyal" else {}
    result = attempt(lambda: geoptima.risk(geoptima.load(base, certain | {f"uncertainty.{path}": spread}), samples=32))
    if result:
        outcomes = result.samples[result.statistics["metric"]].to_numpy(dtype=float)
        has_spread = not np.allclose(outcomes, outcomes[0], rtol=1e-9, equal_nan=True)
        if has_spread == is_named(result, path):
            yield f"the distribution of {path} {'has a spread but is named' if has_spread else 'is idle in silence'}"


def paths_to_walk(name, section):
    model = BASES[name].get("model", "power")
    paths = [path for path in inputs_of(model) if path.rpartition(".")[0].partition(".")[0] == section]
    if name == "egs":  # the rest are tried on a natural field
        paths = [path for path in paths if inputs_of(model)[path].kind.only.get("resource.type") == ("egs",)]
    if name == "district":  # the rest of its finance is tried on a doublet
        paths = [path for path in paths if section != "finance" or path.endswith("_price")]
    return [path for path in paths if not path.startswith(tuple(EXCEPTIONS))]


SECTIONS = sorted({path.partition(".")[0] for model in ("power", "heat") for path in inputs_of(model) if "." in path})
PARTS = [(name, section) for name in BASES for section in ("", *SECTIONS) if paths_to_walk(name, section)]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "section"), PARTS)
def test_a_changed_value_changes_the_answer_or_is_named_or_is_refused(name, section, tmp_path, monkeypatch):
    monkeypatch.setattr(idle_warnings, "cause", lambda subject, path: None)  # it is slow, and test_idle.py covers it
    base = geoptima.load({"format": 3} | BASES[name])
    usual, faults = geoptima.evaluate(base).metrics, []
    for path in paths_to_walk(name, section):
        faults += faults_of_plain_ways(base, usual, path, tmp_path)
        faults += faults_of_distribution(base, path)
    assert faults == []


def test_each_exception_is_an_input_or_a_section():
    assert all(any(path.startswith(start) for path in inputs_of("power")) for start in EXCEPTIONS)
