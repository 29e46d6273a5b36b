"""What can be written only once the design has been run: limits that it passes, redrilling, and costs per kW."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from geoptima.errors import InfeasibleError
from geoptima.inputs.geophires import capital, drilling
from geoptima.inputs.geophires.draft import Draft, amount, listed
from geoptima.inputs.geophires.field import Field
from geoptima.inputs.geophires.names import FACTOR, LIFE, PLANT_COST, PLANT_PER_KW, RUNNING
from geoptima.inputs.geophires.reservoir import AS_THERE, yearly_fall


@dataclass(frozen=True)
class Figures:
    """Of a draft's design: its metrics, its O&M by item, and the production temperature in each year."""

    metrics: Mapping[str, float]
    upkeep: Mapping[str, float]
    temperatures: Sequence[float]


Run = Callable[[Draft], Figures]
"""Evaluates a draft, or raises `InfeasibleError`."""

_DRAWDOWN, _TOTAL = "Maximum Drawdown", "Total Capital Cost"
_PASSES = 4
_OVERPRESSURE, _OVERPRESSURES = "plant.max_overpressure", (110, 120, 135, 150, 175, 200, 250, 300, 400, 600)


def complete(draft: Draft, field: Field, run: Run) -> None:
    """Finish a draft. Costs and redrilling tune the plant, and its size sets them, so this is repeated."""
    source = draft.source
    redrillings = _redrilling(draft, field, _within_limits(draft, field, run), run)
    figures = run(draft)
    for _ in range(_PASSES):
        if source.has(PLANT_PER_KW) and "costs.replace.plant" not in draft.settings:
            _plant_per_kw(draft, figures)
        if source.has(_TOTAL):
            figures = _total_capital(draft, field, run)
        wells = figures.metrics["capex_drilling"] + figures.metrics["capex_stimulation"]
        _running_costs(draft, run(draft) if source.has(PLANT_PER_KW) else figures, wells * redrillings)
        before, figures = figures, run(draft)
        if figures.metrics["capacity_mw"] == before.metrics["capacity_mw"]:
            return


def _waivers(field: Field) -> dict[str, tuple[str, str]]:
    """Limits of ours that GEOPHIRES lacks: the value that lifts each, and what it means to need that."""
    waivers = {}
    if field.egs:
        waivers[_OVERPRESSURE] = "1000 bar/km", "injection at this flow would fracture the rock"
    else:
        waivers["plant.max_pump_temperature"] = "370 degC", "the brine is too hot for a well pump"
        waivers["plant.max_pump_depth"] = "2000 m", "the well pumps would have to be set deeper than pumps can work"
    if field.flash and not field.egs:
        unaided = "the wells would not give the file's flow"
        waivers = {"plant.production_pump_pressure": ("0 bar", unaided), "plant.max_pump_temperature": ("370 degC", "")}
    if not field.flash:
        waivers["plant.orc_type"] = "auto", "no ORC of the file's type works on this brine"
    return waivers


def _within_limits(draft: Draft, field: Field, run: Run) -> Figures:
    """Lift only those limits that keep the file's wells from running."""

    def attempt(lifted: Mapping[str, tuple[str, str]]) -> Figures | InfeasibleError:
        draft.settings = dict(kept)
        for path, (text, _) in lifted.items():
            draft.put(path, text, remark="our limit is lifted so that the file's design can run")
        try:
            figures = run(draft)
        except InfeasibleError as error:
            return error
        if not math.isfinite(figures.metrics["lcoe_per_mwh"]):
            return InfeasibleError("The reservoir cools at once, so the plant gives nothing.")
        if figures.metrics["initial_wells"] != field.producers:
            gives = figures.metrics["well_flow_kg_s"]
            return InfeasibleError(f"A well gives only {gives:.3g} of its {field.flow_per_well:g} kg/s.")
        return figures

    kept, lifted = dict(draft.settings), _waivers(field)
    if isinstance(figures := attempt({}), Figures):
        return figures
    if isinstance(failure := attempt(lifted), InfeasibleError):
        raise InfeasibleError(
            f"{draft.source.label} was not imported. {failure} Check the file's flow per well, well diameters, "
            "impedance or indices, fractures, gradient and plant type."
        )
    for path in list(lifted):
        fewer = {other: waiver for other, waiver in lifted.items() if other != path}
        lifted = fewer if fewer and isinstance(attempt(fewer), Figures) else lifted
    if _OVERPRESSURE in lifted:  # no further than needed, or a freed design would use the rest
        needed = ({_OVERPRESSURE: (f"{limit} bar/km", lifted[_OVERPRESSURE][1])} for limit in _OVERPRESSURES)
        lifted |= next((less for less in needed if isinstance(attempt(lifted | less), Figures)), {})
    attempt(lifted)
    if "plant.production_pump_pressure" in lifted:
        del draft.settings["resource.productivity"]
    for path, (_, why) in lifted.items():
        draft.cautions += [
            f"By our model {why}. GEOPHIRES does not check that, so the import sets {path} to allow it."
        ] * bool(why)
    return run(draft)


def _plant_per_kw(draft: Draft, figures: Figures) -> None:
    source, metrics = draft.source, figures.metrics
    before_pumps = metrics["net_kj_per_kg"] * metrics["flow_kg_s"] / 1000 / metrics["capacity_mw"]
    rate = source[PLANT_PER_KW] * source[PLANT_COST + FACTOR] * drilling.markup(source, *capital.MARKUPS)
    names = PLANT_PER_KW, PLANT_COST + FACTOR, *capital.MARKUPS
    draft.put("costs.replace.plant_per_kw", amount(rate * before_pumps, "USD/kW"), *names, remark="per net kW")
    draft.approximate("marked up as in GEOPHIRES, and restated per kW after the well pumps", PLANT_PER_KW)


def _total_capital(draft: Draft, field: Field, run: Run) -> Figures:
    """Scale every category alike. The plant takes up what that leaves, since the cost of wells tunes it."""
    source = draft.source
    total = source[_TOTAL] + max(source["One-time Flat License Fees Etc"], 0)
    metrics = run(draft).metrics
    factor = total * 1e6 / (metrics["capex"] - metrics["capex_contingency"])
    if not total:
        raise source.error(
            _TOTAL, "a total of zero cannot be shared out among the cost categories; give the cost, or remove the line"
        )
    categories = ["exploration", "drilling", "gathering", *["stimulation"] * field.egs]
    for category in categories + ["transmission"] * bool(source["Surface Piping Length"]):
        own = draft.settings.get(f"costs.scale.{category}")
        scale = amount(factor * float(own.text if own else 1))
        draft.put(f"costs.scale.{category}", scale, _TOTAL, *(own.names if own else ()))
    for path in ("costs.scale.plant", "costs.replace.plant_per_kw"):
        draft.settings.pop(path, None)
    draft.put("costs.replace.plant", "0 MUSD")
    metrics = run(draft).metrics
    rest = total - (metrics["capex"] - metrics["capex_contingency"]) / 1e6
    draft.put("costs.replace.plant", amount(max(rest, 0), "MUSD"), _TOTAL, remark="the rest of the Total Capital Cost")
    draft.approximate("shared among the categories in proportion to their costs", _TOTAL)
    return run(draft)


def redrill(draft: Draft, years: str, remark: str = "") -> None:
    """Set the years between redrillings. GEOPHIRES keeps no reserve for them."""
    draft.put("design.redrill_years", years, *[_DRAWDOWN] * (draft.source[_DRAWDOWN] < 1), remark=remark)
    if "finance.loan_rate" in draft.settings:
        draft.put("finance.overhaul_reserve", "false", remark=AS_THERE)


def _lasts(draft: Draft, figures: Figures, most: int) -> int:
    """Whole years until the wells have cooled as far as the file allows."""
    least = (1 - draft.source[_DRAWDOWN]) * figures.metrics["first_temperature_c"]
    return next((max(year, 1) for year, celsius in enumerate(figures.temperatures[:most]) if celsius < least), most)


def _redrilling(draft: Draft, field: Field, figures: Figures, run: Run) -> float:
    """Returns the redrillings a year that O&M must pay for, where they cannot be a decision."""
    source, metrics, life = draft.source, figures.metrics, int(draft.source[LIFE])
    years = _lasts(draft, figures, life)
    if years >= life:
        draft.leave("the wells do not cool that far here, so none is drilled anew", _DRAWDOWN)
        if source[_DRAWDOWN] < 1:
            draft.cautions.append(f"The wells never reach the {_DRAWDOWN} here, so none is drilled anew.")
        return 0.0
    if source["Reservoir Model"] == 1:
        redrill(draft, str(years))
        while (sooner := _lasts(draft, run(draft), years)) < years:  # the plant is now tuned to draw more heat
            years = sooner
            redrill(draft, str(years))
        draft.approximate(f"our wells cool that far after {years} years, and new wells are paid for then", _DRAWDOWN)
        return 0.0
    fall, names = yearly_fall(draft, field), draft.settings.pop("resource.drawdown").names
    series = [metrics["first_temperature_c"] - fall * (year % years + 0.5) for year in range(life)]
    draft.put("resource.temperature_series", listed([f"{celsius:.2f} degC" for celsius in series]), *names, _DRAWDOWN)
    draft.approximate(f"new wells every {years} years, whose cost is spread over O&M", _DRAWDOWN)
    return (math.ceil(life / years) - 1) / life


def _running_costs(draft: Draft, figures: Figures, redrilling: float) -> None:
    source, fees, total = draft.source, "Annual License Fees Etc", "Total O&M Cost"
    extra, extra_names = source[fees] * 1e6 + redrilling, (fees, *[_DRAWDOWN] * bool(redrilling))
    if source.has(total):
        per_kw = (source[total] * 1e6 + extra) / (1000 * figures.metrics["capacity_mw"])
        draft.put("costs.fixed_om", amount(per_kw, "USD/kW/year"), total, *extra_names)
        return
    scale = float(draft.settings["costs.scale.om"].text) if "costs.scale.om" in draft.settings else 1.0
    if not scale:
        return
    items = {name: cost / scale for name, cost in figures.upkeep.items()}
    ours, water = sum(items.values()), items.get("Water", 0.0)
    wellfield = items["Labour"] / 4 + items.get("Well and pipe maintenance", 0) + items.get("Well pump renewal", 0)
    names, wanted = [], extra
    for name, part in zip(RUNNING, (ours - wellfield - water, wellfield, water), strict=True):
        names.append(name if source.has(name) else name + FACTOR)
        wanted += source[name] * 1e6 if source.has(name) else part * source[name + FACTOR]
        how = "takes the place of" if source.has(name) else "multiplies"
        draft.approximate(f"it {how} that part of our O&M, through costs.scale.om", names[-1])
    if source[fees]:
        draft.approximate("added to our O&M, through costs.scale.om", fees)
    draft.put("costs.scale.om", amount(wanted / ours), *names, *extra_names)
