"""The figures that show why a design is the best: the objective about it, and along its size."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geoptima.report import charts
from geoptima.report.page import Figure
from geoptima.report.words import Words
from geoptima.studies.common.designs import design_keys, size_of
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.optimize import OptimizeResult

_SHOWN_WORSENING = 0.4
"""How much worse than the best a size may be and still be drawn, as a share of the objective or of the present cost."""


def landscape_figure(result: OptimizeResult, words: Words) -> Figure | None:
    """The objective over two decisions, if two are free."""
    if result._landscape.empty:
        return None
    across, down, _ = result._landscape.columns
    objective, grid = (
        result.problem.objective,
        result._landscape.pivot(index=down, columns=across, values="objective"),
    )
    feasible = np.flatnonzero(grid.notna().any())
    grid = grid.iloc[:, max(feasible[0] - 1, 0) : feasible[-1] + 2]  # one infeasible column is enough to show an edge
    (x, x_title), (y, y_title) = words.axis(across, grid.columns), words.axis(down, grid.index)
    z, z_title = words.axis(objective.measure.key, grid.to_numpy())
    data = [
        charts.heat_map(x, y, z, z_title, objective.sign > 0),
        charts.star("Best", result.design[across], result.design[down]),
    ]
    note = f"The other decisions are held at their best values. Blank areas are infeasible. {charts.SHARED_COLOUR}"
    return charts.figure("The landscape about the best design", data, x_title, y_title, note=note, showlegend=True)


def size_figures(result: OptimizeResult, words: Words) -> Iterator[Figure]:
    """The objective along the size, and then what drives it. There are none if the size is fixed."""
    table = result._along_size
    if len(table) < 2:
        return
    size_key = size_of(result.problem).kind.key
    yield _objective_by_size(result, words, size_key)
    if "breakthrough_years" in table and "geothermal_share" not in table and result.problem.priced:
        yield _pumping_by_flow(result, words, size_key)
    title = f"The parts of {words.label('lcoe_per_mwh').partition(' (')[0]} by size"
    yield charts.cost_parts(words, table, size_key, title, "The other decisions are held at their best values.")


def heat_pump_figure(result: OptimizeResult, words: Words) -> Figure | None:
    """What a larger heat pump adds to the cost of heat and what it saves, if its size is free."""
    table, key = result._along_heat_pump, "heat_pump_mw"
    if len(table) < 2:
        return None
    note = (
        "A larger heat pump leaves less to the boiler, and needs more capital and electricity. Each further MW runs "
        "for fewer hours. At each size, the flow and the injection temperature are chosen anew."
    )
    figure = charts.cost_parts(words, table, key, "Why this heat pump", f"{note} {charts.CLICK}")
    best = charts.star("Best", result.design[key], result.metrics["lcoe_per_mwh"])
    picks = words.table("", table, [*design_keys(result.problem), "lcoe_per_mwh", "geothermal_share"])
    parts = [trace | {"customdata": np.arange(len(table))} for trace in figure.data]
    return replace(figure, data=[*parts, best], picks=picks)


def _objective_by_size(result: OptimizeResult, words: Words, size_key: str) -> Figure:
    table, objective = result._along_size, result.problem.objective
    x, x_title = words.axis(size_key, table[size_key])
    y, y_title = words.axis(objective.measure.key, table["objective"])
    is_npv = objective.measure.metric.name.endswith("npv")
    scale = max(abs(result.objective_value), result.metrics["lifetime_cost"] * is_npv)
    (best, reach), _ = words.axis(objective.measure.key, [result.objective_value, _SHOWN_WORSENING * scale])
    cycle = result.design.get("cycle")
    colour = charts.CYCLE_COLOURS[cycle] if cycle else charts.SERIES[0]
    allowed = table["allowed"].to_numpy()
    name = cycle_name(cycle) if cycle else words.label(objective.measure.key)
    data = [charts.line(name, x, np.where(allowed, y, np.nan), line={"color": colour, "width": 2})]
    if not allowed.all():
        style = {"color": charts.GREY, "dash": "dash"}
        data.append(charts.line("Breaks a constraint", x, np.where(allowed, np.nan, y), line=style))
    data.append(charts.star("Best", result.design[size_key], best))

    near = np.abs(y - best) <= reach
    near = near if near.sum() > 2 else np.isfinite(y)
    low, high = y[near].min(), y[near].max()
    padding = 0.06 * (high - low) or 0.01 * abs(best) or 1.0
    y_range = [low - padding, high + padding]
    note, sustainable = (
        "The other decisions are held at their best values.",
        result.metrics.get("sustainable_mw", np.nan),
    )
    if np.isfinite(sustainable):
        note = f"A larger plant costs less per kW to build, but its wells decline and its field cools faster. {note}"
    elif "lcoe_boiler_only_per_mwh" in table:
        note = f"More flow saves fuel, but in ever fewer hours, and it costs more to pump and to handle. {note}"
    elif result.problem.model != "heat":
        note = f"The steps come from wells and equipment being whole units. {note}"
    if size_key == "capacity_mw" and x[near].min() <= sustainable <= x[near].max():
        dotted = {"color": charts.INK, "dash": "dot", "width": 1}
        data.append(charts.line("Sustainable size", [sustainable] * 2, y_range, line=dotted))
    x_range = [x[near].min(), x[near].max()]
    return charts.figure(
        "Why this size", data, x_title, y_title, note=note, xaxis={"range": x_range}, yaxis={"range": y_range}
    )


def _pumping_by_flow(result: OptimizeResult, words: Words, size_key: str) -> Figure:
    table = result._along_size
    x, x_title = words.axis(size_key, table[size_key])
    npv, y_title = words.axis("npv", table["npv"])
    share = table["pump_power_mw"] / table["capacity_mw"] * 100
    data = [
        charts.line("NPV", x, npv),
        charts.line("Pump power", x, share, 1, yaxis="y2"),
        charts.star("Best", result.design[size_key], result.metrics["npv"] / 1e6),
    ]
    early = np.flatnonzero(table["breakthrough_years"] < result.design["plant_life_years"])
    note = "Heat grows in step with the flow, but pump power grows with its square."
    if len(early):
        note += (
            f" From a flow of {words.value(size_key, x[early[0]])}, cooled brine also reaches the production well "
            "within the project's life."
        )
    second = charts.second_axis("Pump power [% of heat]")
    return charts.figure("Why this flow", data, x_title, y_title, note=note, yaxis2=second)
