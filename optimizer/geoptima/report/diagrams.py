"""The engineering figures of a power plant: its flowsheet, and a T–s diagram for each of its fluids."""

from collections.abc import Iterator, Mapping, Sequence

from geoptima.cycles.state_points import Loop, State, SteamPart, dome
from geoptima.inputs.problem import Problem
from geoptima.models.batch_inputs import Batch
from geoptima.models.evaluator import case_of
from geoptima.models.power.case import PowerCase
from geoptima.models.power.details import plant_states
from geoptima.report import charts
from geoptima.report.flowsheet import BRINE, ORGANIC, STEAM, flowsheet, fluid_name
from geoptima.report.page import Figure


def plant_figures(problem: Problem, batch: Batch) -> Iterator[Figure]:
    """Those of one design. A model without a power cycle has none."""
    case = case_of(problem, batch)
    if not isinstance(case, PowerCase):
        return
    plant = plant_states(case.project)
    yield flowsheet(plant)
    if plant.steam:
        yield _steam(plant.steam)
    if plant.loop:
        yield _loop(plant.loop)


def _path(name: str, colour: str, runs: Sequence[Sequence[State]]) -> charts.Trace:
    """Separate lines under one name."""
    points = [point for run in runs for point in (*((one.entropy, one.temperature) for one in run), (None, None))]
    x, y = zip(*points, strict=True)
    return charts.line(name, list(x), list(y), line={"color": colour, "width": 2}, hoverinfo="skip")


def _diagram(fluid: str, paths: list[charts.Trace], states: Mapping[str, State], note: str) -> Figure:
    saturation = charts.line("Saturation", *dome(fluid), line={"color": charts.GREY, "width": 1}, hoverinfo="skip")
    x, y = [one.entropy for one in states.values()], [one.temperature for one in states.values()]
    marks = {
        "mode": "markers",
        "marker": {"color": charts.INK, "size": 7},
        "showlegend": False,
        "hoverinfo": "text",
        "hovertext": [
            f"{name}: {one.temperature:.0f} °C, {one.pressure:.3g} bar, {one.enthalpy:.0f} kJ/kg"
            for name, one in states.items()
        ],
    }
    data = [saturation, *paths, charts.line("States", x, y, **marks)]
    title = f"T–s diagram of the {'steam' if fluid == 'water' else fluid_name(fluid)}"
    return charts.figure(title, data, "Entropy [kJ/kg/K]", "Temperature [°C]", note=note)


def _steam(steam: SteamPart) -> Figure:
    states = {"Reservoir": steam.reservoir} if steam.reservoir else {}
    liquid = list(states.values())
    vapour: list[list[State]] = []
    for number, flash in enumerate(steam.flashes, start=1):
        stage = f" {number}" * (len(steam.flashes) > 1)
        wet = flash.feed.enthalpy < flash.steam.enthalpy
        liquid += [flash.feed, *[flash.brine] * wet]
        vapour.append([flash.feed, flash.steam, flash.inlet, flash.exhaust])
        own = {"Flashed": flash.feed, "Brine": flash.brine} if wet else {}
        own |= {"Steam": flash.steam, "Turbine inlet": flash.inlet, "Exhaust": flash.exhaust}
        states |= {name + stage: one for name, one in own.items()}
    if steam.sink.cooling:
        vapour[-1].append(steam.condensate)
        states["Condensate"] = steam.condensate
    paths = [_path("Produced fluid", BRINE, [liquid]), _path("Steam", STEAM, vapour)]
    note = "The fluid is taken as pure water. Point at a state to read it."
    return _diagram("water", paths, states, note)


def _loop(loop: Loop) -> Figure:
    states = {"Turbine inlet": loop.inlet, "Exhaust": loop.exhaust, "Condensate": loop.condensate}
    states["Pumped"] = loop.pumped
    if loop.recuperated_mw:
        states |= {"Recuperated vapour": loop.cooled, "Recuperated liquid": loop.warmed}
    path = charts.line("Working fluid", *loop.outline, line={"color": ORGANIC, "width": 2}, hoverinfo="skip")
    return _diagram(loop.fluid, [path], states, "Pressure losses are not drawn. Point at a state to read it.")
