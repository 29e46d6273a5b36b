"""The report of `sweep`: lines over one input, maps over two."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import rounded
from geoptima.cycles import BY_NAME
from geoptima.errors import listed
from geoptima.report import charts
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.tables import AGEA
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import beside_others, verdict_of, with_statistics
from geoptima.report.page import Figure, Page, Table, Verdict
from geoptima.report.pages.design import HEADLINE
from geoptima.report.words import Words, capitalized, counted
from geoptima.solvers.judge import tie
from geoptima.studies.common.designs import design_keys
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.common.point_design import price_point
from geoptima.studies.common.ties import TIE
from geoptima.studies.sweep import SweepResult

_TEMPERATURE = "resource.temperature"
_MOST_POINTS = 10_000
_MOST_LINES = 11
_MOST_ROWS = 25
_PUMP_LIMIT = "plant.max_pump_temperature"
_RISE = 0.002
DISCLOSED = ("capex", "annual_om", "annual_energy_mwh", "plant_life_years")


def disclosure_note(words: Words) -> str:
    """The fifth of AGEA's disclosures, for reports whose many designs each show the other four."""
    path = "finance.interest_rate" if words.problem.model == "sanyal" else "finance.discount_rate"
    rate, inflation = (words.value(key, words.problem[key]) for key in (path, "finance.inflation"))
    return (
        f"As {AGEA} asks, the CSV file gives each design's capital cost, yearly O&M, yearly output and life. The "
        f"{words.phrase(path)} is {rate} and inflation is {inflation}, unless they vary in this study."
    )


def _axis(words: Words, table: pd.DataFrame, path: str) -> tuple[np.ndarray, str]:
    if pd.api.types.is_numeric_dtype(table[path]) and not pd.api.types.is_bool_dtype(table[path]):
        return words.axis(path, table[path])
    return np.array([words.value(path, value) for value in table[path]]), words.label(path)


def _lines(result: SweepResult, words: Words, table: pd.DataFrame, picks: Table) -> Iterator[Figure]:
    *others, along = sorted(result.options["vary"], key=lambda path: len(result.options["vary"][path]))
    key = result.problem.objective.measure.key
    (x, x_title), (y, y_title) = _axis(words, table, along), words.axis(key, table[key])
    title = f"{words.label(key)} against {words.phrase(along)}"
    common: dict[str, Any] = {"picks": picks, "key": f"{words.in_key(key)} against {words.in_key(along)}"}
    if result.problem.objective.measure.metric.name.startswith("lcoe"):
        common["yaxis"] = charts.useful_range(y)
    off_top = " The dearest points run off the top." * bool(common.get("yaxis"))
    if not others:
        data = [
            charts.line("", x, y, line={"color": charts.GREY, "width": 1}, showlegend=False, hoverinfo="skip"),
            *charts.points(table, x, y),
        ]
        yield charts.figure(title, data, x_title, y_title, note=charts.CLICK + off_top, **common)
        if x.dtype.kind != "U" and table["lcoe_per_mwh"].notna().sum() > 1:
            yield charts.cost_parts(
                words, table[table["lcoe_per_mwh"].notna()], along, "The parts of the levelised cost"
            )
    elif table[others[0]].nunique() <= _MOST_LINES:
        data = []
        for at, (value, rows) in enumerate(table.groupby(others[0], sort=False).indices.items()):
            style = {"line": {"color": charts.CYCLE_COLOURS[value]}} if value in charts.CYCLE_COLOURS else {}
            data.append(charts.line(words.value(others[0], value), x[rows], y[rows], at, customdata=rows, **style))
        note = f"There is one line for each value of {words.phrase(others[0])}. {charts.CLICK}{off_top}"
        yield charts.figure(title, data, x_title, y_title, note=note, **common)


def _maps(result: SweepResult, words: Words, table: pd.DataFrame, picks: Table) -> Iterator[Figure]:
    across, down = result.options["vary"]
    shape, objective = (table[across].nunique(), table[down].nunique()), result.problem.objective

    def grid(values: object) -> np.ndarray:
        return np.asarray(values).reshape(shape).T

    (x, x_title), (y, y_title) = _axis(words, table, across), _axis(words, table, down)
    if min(shape) < 2 or "U" in (x.dtype.kind, y.dtype.kind):
        return
    x, y, rows = grid(x)[0], grid(y)[:, 0], grid(np.arange(len(table)))
    z, z_title = words.axis(objective.measure.key, table[objective.measure.key].astype(float))
    z = grid(z)
    labels = {"showlabels": True, "labelfont": {"size": 11, "color": charts.INK}}
    clickable = {"customdata": rows, "hoverongaps": False}
    if "cycle" in table and table["cycle"].notna().any() and len(result.problem["design.cycle"].values) > 1:
        data = []
        for name, colour, _, own in charts.by_cycle(table):
            wins = grid(np.where(np.isin(np.arange(len(table)), own), 1.0, np.nan))
            flat = {"colorscale": [[0, colour], [1, colour]], "showscale": False, "showlegend": True, "opacity": 0.65}
            data.append(
                {"type": "heatmap", "name": name, "x": x, "y": y, "z": wins, "hoverinfo": "x+y+name"} | flat | clickable
            )
        for level in dict.fromkeys(rounded(value, 2) for value in np.nanquantile(z, [0.1, 0.3, 0.5, 0.7, 0.85, 0.95])):
            contours = {"coloring": "none", "start": level, "end": level, "size": 1} | labels
            style = {
                "line": {"color": charts.INK, "width": 1},
                "hoverinfo": "skip",
                "showlegend": False,
                "connectgaps": False,
            }
            data.append({"type": "contour", "x": x, "y": y, "z": z, "contours": contours} | style)
        note = f"Colours show the best cycle, and lines show {z_title}. Blank areas are infeasible. {charts.CLICK}"
        yield charts.figure("Technology map", data, x_title, y_title, note=note, picks=picks, height=440)
    data = [charts.heat_map(x, y, z, z_title, objective.sign > 0, **clickable)]
    yield charts.figure(
        f"Map of {words.phrase(objective.measure.key)}",
        data,
        x_title,
        y_title,
        note=f"{charts.CLICK} {charts.SHARED_COLOUR}",
        key=f"Map of {words.in_key(objective.measure.key)}",
        picks=picks,
    )
    if "margin" in table and table["margin"].notna().any():
        table, margin = words.with_margins(table)
        margins, margin_title = words.axis(margin, table[margin].astype(float))
        data = [charts.heat_map(x, y, grid(margins), margin_title, colorscale="Greys", reversescale=True, **clickable)]
        note = f"A margin below {TIE * 100:g} % of the project's cost is a tie. Blank areas have no runner-up."
        yield charts.figure(
            "Margin over the runner-up", data, x_title, y_title, note=note, picks=picks, plot_bgcolor="#eef3f8"
        )


def _cause(result: SweepResult, cooler: pd.Series, hotter: pd.Series) -> str:
    cycle, problem = BY_NAME[cooler["cycle"]], result.problem
    top = f"plant.{cycle.family}_max_temperature"
    for path, cause in (
        (top, f"{cycle.label} is no longer considered"),
        (_PUMP_LIMIT, "wells can no longer be pumped"),
    ):
        if problem[path] is not None and cooler[_TEMPERATURE] <= problem[path] < hotter[_TEMPERATURE]:
            return f"{cause} (see {path})"
    if hotter["turbine_units"] > cooler["turbine_units"]:
        return "the larger output needs another turbine, which loses economy of scale"
    if any(hotter[key] != cooler[key] for key in ("cycle", "capacity_mw", "flow_kg_s")) and result.problem.constraints:
        return "a constraint, or the step between sizes, forces another design"
    return "wells and equipment come in whole units"


def _temperature_steps(result: SweepResult, words: Words) -> Table | None:
    """Where hotter is dearer, or where a cycle's range cuts in, and why."""
    table, vary = result.points, list(result.options["vary"])
    if _TEMPERATURE not in vary or "cycle" not in table or result.problem.objective.measure.name != "lcoe":
        return None
    found: dict[tuple[float, float, str], list[float]] = {}
    others = [path for path in vary if path != _TEMPERATURE]
    for _, line in table.groupby(others) if others else [(None, table)]:
        line = line[line["lcoe_per_mwh"].notna()]
        change, heat = line["lcoe_per_mwh"].pct_change().to_numpy(), line[_TEMPERATURE].to_numpy()
        winners = line["cycle"].to_numpy()
        for at in range(1, len(line)):
            cycle = BY_NAME[winners[at]]
            start = f"plant.{cycle.family}_min_temperature"
            if change[at] > _RISE:
                cause = _cause(result, line.iloc[at - 1], line.iloc[at])
                found.setdefault((heat[at - 1], heat[at], cause), []).append(change[at])
            elif winners[at] != winners[at - 1] and heat[at - 1] < (result.problem[start] or 0) <= heat[at]:
                cause = f"{cycle.label} is considered only from here (see {start})"
                found.setdefault((heat[at - 1], heat[at], cause), []).append(change[at])
    rows = [
        (f"{low:g} to {high:g} °C", f"{max(steps, key=abs) * 100:+.1f} %", cause)
        for (low, high, cause), steps in sorted(found.items())
    ]
    return (
        Table(
            "Where LCOE jumps or rises with temperature",
            ("Temperature", "Largest step", "Cause"),
            rows[:40],
            terminal_rows=6,
            numeric=(False, True, False),
        )
        if rows
        else None
    )


def _mark(figure: Figure, words: Words, table: pd.DataFrame, here: Mapping[str, float]) -> None:
    x, y = (words.axis(path, [value])[0][0] for path, value in here.items())
    row = np.flatnonzero(np.all([table[path] == value for path, value in here.items()], axis=0))
    figure.data.append(charts.star("You are here", x, y, customdata=row, showlegend=True))


def _overview(result: SweepResult, words: Words, answered: pd.DataFrame) -> Iterator[str]:
    """Count the points that have a design, that pay, and that each cycle wins."""
    proven = ", and each is proven to be the best in your ranges" * (result.status == "optimal")
    text = f"{len(answered):,} of {len(result.points):,} points have a feasible design{proven}."
    if answered["npv"].notna().any():
        text += f" NPV is positive at {int((answered['npv'] >= 0).sum()):,} of them."
    yield text
    if "cycle" in answered and answered["cycle"].nunique() > 1 and "design.cycle" not in result.options["vary"]:
        first = next(iter(result.options["vary"]))
        for cycle, rows in answered.groupby("cycle", sort=False):
            low, high = (words.value(first, end) for end in (rows[first].min(), rows[first].max()))
            span = f"is {low}" if low == high else f"is from {low} to {high}"
            wins = f"{capitalized(cycle_name(cycle))} wins at {counted(len(rows), 'point')}"
            yield f"{wins}, where the {words.phrase(first)} {span}."
    if "tie" in answered and answered["tie"].any():
        ties = counted(int(answered["tie"].sum()), "point")
        yield f"At {ties} the two best cycles are a tie: their margin is within the model's error."


def _figures(result: SweepResult, words: Words, here: Mapping[str, float] | None) -> list[Figure]:
    table, margin = words.with_margins(result.points)
    vary, key = result.options["vary"], result.problem.objective.measure.key
    stride = int(np.ceil((len(table) / _MOST_POINTS) ** (1 / len(vary))))
    is_drawn = np.all([table[path].isin(values[::stride]) for path, values in vary.items()], axis=0)
    drawn = table[is_drawn].reset_index(drop=True)
    columns = [*vary, *_design_columns(result, words), key, *HEADLINE, *DISCLOSED, "runner_up_cycle", margin]
    picks = words.table("", drawn, [*columns, "tie", "reason"])
    maps = list(_maps(result, words, drawn, picks)) if len(vary) == 2 else []
    lines = list(_lines(result, words, drawn, picks))
    for figure in maps if here else ():
        _mark(figure, words, drawn, here or {})
    return [*maps, *lines] if len(maps) > 1 or here else [*lines, *maps]


def _design_columns(result: SweepResult, words: Words) -> list[str]:
    """Return the columns of a design, without those that the sweep varies itself."""
    varied = {words.label(path) for path in result.options["vary"]}
    return [name for name in design_keys(result.problem) if words.label(name) not in varied]


def _sample_table(result: SweepResult, words: Words) -> Table:
    table, margin = words.with_margins(result.points)
    design = [name for name in _design_columns(result, words) if name in ("cycle", "capacity_mw")]
    shown = [*result.options["vary"], *design, result.problem.objective.measure.key, "capex", margin, "tie"]
    shown += ["status"] * bool(table["capex"].isna().any())
    is_short = len(table) <= _MOST_ROWS
    return words.table(
        "The points" if is_short else "Some of the points",
        charts.thinned(table, _MOST_ROWS if is_short else 12),
        shown,
        note=disclosure_note(words),
        brief_rows=_MOST_ROWS if len(table) <= 12 else 0,
    )


def _setting(words: Words, path: str, value: Any) -> str:
    """Return a clause such as "the sale price is 90 USD/MWh". The label of a switch is a statement, so it is quoted."""
    name = f"'{words.phrase(path)}'" if isinstance(value, bool | np.bool_) else f"the {words.phrase(path)}"
    return f"{name} is {words.value(path, value)}"


def page(result: SweepResult, words: Words, here: Mapping[str, float] | None = None) -> Page:
    """Whether the best point pays, who wins where, and the figures. `here` is a point to mark on the maps."""
    table, vary, objective = result.points, result.options["vary"], result.problem.objective
    key, answered = objective.measure.key, table[table["capex"].notna()]
    lead = list(_overview(result, words, answered))
    if answered.empty:
        verdict = Verdict("no_answer", "No point has a design", f"At the first point, {table['reason'].iloc[0]}.")
        return Page("Sweep", lead, [], verdict=verdict)
    merit = objective.sign * answered[key]
    at = int(answered["npv"].fillna(-np.inf)[merit <= tie(merit.min())].idxmax())  # a price does not move LCOE
    best, inputs = table.loc[at], table.loc[[at], list(vary)].to_dict("records")[0]
    priced = price_point(result.problem, inputs, best)
    own = Words(priced.problem)  # the sweep may vary the price or the rates
    where = listed(_setting(words, path, best[path]) for path in vary)
    verdict = with_statistics(verdict_of(own, priced, "the best point"), own, {objective.measure: best[key]})
    if best["npv"] < 0:
        paying = int((answered["npv"] >= 0).sum())
        verdict = beside_others(verdict, f"at the point with the best {words.phrase(key)}", paying, "points")
    assumptions = assumptions_of(own, priced, "Main assumptions at the best point")
    return Page(
        "Sweep",
        lead,
        [
            *_figures(result, words, here),
            assumptions.table,
            _temperature_steps(result, words),
            _sample_table(result, words),
        ],
        verdict=verdict,
        recommendation=f"{words.label(key)} is best, at {words.headline(key, best[key])}, where {where}. The design "
        f"there is {own.plant(priced.design, priced.metrics)}.",
        tiles=design_tiles(own, priced),
        assumptions=assumptions,
    )
