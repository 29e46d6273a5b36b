"""Columns and values as people read them."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from geoptima.arrays import rounded
from geoptima.errors import InputError, listed
from geoptima.inputs.goals import Constraint, Measure, parse_measure
from geoptima.inputs.metrics import METRICS
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.catalog import inputs_of, value_kind
from geoptima.inputs.schema.decisions import Free
from geoptima.inputs.schema.labels import in_sentence, label_of
from geoptima.inputs.temperature_profile import depth_of_key
from geoptima.inputs.units import show, unit_label
from geoptima.report.page import Table
from geoptima.studies.common.infeasible import cycle_name

_COLUMNS = {
    "margin": ("Lead over runner-up", "%"),
    "margin_amount": ("Lead over runner-up", "money"),
    "tie": ("Tie", ""),
    "knee": ("Best compromise", ""),
    "runner_up_cycle": ("Runner-up", ""),
    "spending": ("Spending", "money"),
    "budget": ("Budget", "money"),
    "budget_value": ("Gain per extra unit of budget", ""),
    "delivered_mw": ("Power delivered", "MW"),
    "target_mw": ("Target", "MW"),
    "target_cost_per_mw": ("Cost of one more MW", "money"),
    "first_step_mw": ("Largest first step", "MW"),
    "expected_capacity_mw": ("Expected capacity", "MW"),
    "expected_npv": ("Expected NPV", "money"),
    "downside_npv": ("Downside NPV", "money"),
    "chance_of_loss": ("Chance of loss", "%"),
    "chance_of_overbuilding": ("Chance of overbuilding", "%"),
    "field_mw": ("Sustainable size of the field", "MW"),
}


_WELLS = {
    "well_depth_m": "wells {} deep",
    "well_flow_kg_s": "{} per well",
    "lateral_length_m": "laterals of {}",
    "fractures": "{} fractures per well",
}
_OF_HEAT = {
    "capacity_mw": "Heat output",
    "capex_per_kw": "Capital cost per kW of heat",
    "annual_energy_mwh": "Mean yearly heat",
    "lifetime_energy_mwh": "Lifetime heat",
    "finance.price": "Sale price of heat",
    "breakeven_price_per_mwh": "Break-even price of heat",
}
_LIFE = "plant_life_years"


def counted(count: int, noun: str) -> str:
    """`1 site`, `2 sites`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def capitalized(text: str) -> str:
    """A text with its first letter as a capital, and the rest as it is."""
    return text[:1].upper() + text[1:]


def figures(value: float, digits: int) -> str:
    """A number to some significant digits, but with every whole one."""
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{rounded(value, digits):g}"


def _with_values(frame: pd.DataFrame, keys: Iterable[str]) -> list[str]:
    return [
        key
        for key in dict.fromkeys(keys)
        if key in frame and (frame[key].notna() & (frame[key].astype(object) != "")).any()
    ]


def _ordinal(number: int) -> str:
    ending = "th" if 11 <= number <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def _statistic_label(measure: Measure) -> str:
    """Return a name for a statistic that also reads well inside a sentence, such as "Mean NPV of the worst 10 %"."""
    metric = in_sentence(measure.metric.label)
    if measure.statistic == "p":
        return f"{_ordinal(measure.percent or 0)}-percentile {metric}"
    return f"Mean {metric}" + f" of the worst {measure.percent} %" * (measure.statistic == "cvar")


class Words:
    """Labels, units and formats under one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.currency = problem, problem.currency
        self._statistics: dict[str, str] = {}
        self.known = dict(_COLUMNS) | {metric.key: (metric.label, metric.unit) for metric in METRICS.values()}
        for path, item in inputs_of(problem.model).items():
            unit = getattr(value_kind(problem.model, path), "unit", "")
            self.known[path] = label_of(problem.model, path), unit
            if isinstance(item.kind, Free):
                self.known[item.kind.key] = self.known[path]
        if problem.model == "sanyal":
            self.known["lcoe_per_mwh"] = "LCOE (Sanyal's eq. 7)", "money/MWh"

    def _column(self, key: str) -> tuple[str, str]:
        if key not in self.known and (depth_m := depth_of_key(key)) is not None:
            self.known[key] = f"Temperature at {show(depth_m, 'm')}" if depth_m else "Surface temperature", "degC"
        if key not in self.known:
            statistic, _, rest = key.removeprefix("fresh_").partition("_")
            try:
                measure = parse_measure(f"{statistic}({rest})", self.problem.model)
                self.known[key] = (measure.label + " (fresh samples)" * key.startswith("fresh_"), measure.metric.unit)
                self._statistics[key] = _statistic_label(measure) + " (fresh samples)" * key.startswith("fresh_")
            except InputError:
                self.known[key] = key.replace("_", " ").capitalize(), ""
        return self.known[key]

    def label(self, key: str) -> str:
        """A column's name. In a heat project it says that the energy is heat, whose levelised cost is the LCOH."""
        label = self._column(key)[0]
        label = self._statistics.get(key, label)
        return _OF_HEAT.get(key, label).replace("LCOE", "LCOH") if self.problem.model == "heat" else label

    def phrase(self, key: str) -> str:
        """A column's name as it is written inside a sentence."""
        return in_sentence(self.label(key))

    def in_key(self, key: str) -> str:
        """A column's name as the keys of `Result.figures()` have it: an input goes by its path, and LCOH by LCOE."""
        item = inputs_of(self.problem.model).get(key)
        by_path = item is not None and not isinstance(item.kind, Free) and key != "resource.temperature"
        return key if by_path else self._column(key)[0]

    def uncertain_inputs(self) -> str:
        """The inputs that have a distribution, such as "field area and sale price"."""
        return listed(self.phrase(path).removesuffix(" multiplier") for path in self.problem.uncertainty.distributions)

    def constraint(self, constraint: Constraint) -> str:
        """A constraint in words, such as "capital cost of at most 600 MUSD"."""
        measure, side = constraint.measure, "most" if constraint.sign > 0 else "least"
        return f"{self.phrase(measure.key)} of at {side} {measure.show(constraint.bound, self.currency)}"

    def margin_key(self) -> str:
        """The column that `with_margins` shows the margins between cycles in."""
        return "margin_amount" if self.problem.objective.measure.metric.name.endswith("npv") else "margin"

    def with_margins(self, frame: pd.DataFrame, best: Any = None) -> tuple[pd.DataFrame, str]:
        """Return a table of designs, and its column that shows the margins between cycles.

        A margin of NPV is an amount, since a share of an NPV near zero says nothing. `best` is the objective that the
        column `margin` is a share of, if that is not each row's own.
        """
        if "margin" not in frame or self.margin_key() == "margin":
            return frame, "margin"
        base = frame[self.problem.objective.measure.key].astype(float) if best is None else best
        return frame.assign(margin_amount=frame["margin"].astype(float) * np.abs(base)), "margin_amount"

    def unit(self, key: str) -> str:
        """A column's unit, as the schema writes it."""
        return self._column(key)[1]

    def value(self, key: str, value: Any) -> str:
        """One value of a column with its unit."""
        if isinstance(value, str):
            return cycle_name(value) if key.endswith("cycle") else value
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if pd.isna(value):
            return ""
        if key in ("price_year", "finance.start_year"):
            return f"{value:.0f}"
        return show(float(value), self.unit(key), self.currency)

    def money(self, value: float) -> str:
        """An amount."""
        return show(value, "money", self.currency)

    def headline(self, key: str, value: Any) -> str:
        """A result for a sentence, with no more digits than a pre-feasibility estimate can claim."""
        unit = self.unit(key)
        if isinstance(value, str) or pd.isna(value) or not (unit in ("%", "t/year") or unit.startswith("money")):
            return self.value(key, value)
        return self.rough(value, unit)

    def rough(self, value: float, unit: str) -> str:
        """A quantity to two significant digits. Costs of energy and rates also keep every whole unit."""
        scale = {"%": 100, "money/MWh": 1}.get(unit)
        whole = scale and 10 <= abs(value * scale) < 1000
        return show(round(value * scale) / scale if scale and whole else rounded(value, 2), unit, self.currency)

    def axis(self, key: str, values: Any, *, unit: str | None = None, label: str | None = None) -> tuple[Any, str]:
        """Values scaled for a figure, and the title of their axis."""
        unit, label = self.unit(key) if unit is None else unit, label or self.label(key)
        if not unit:
            return np.asarray(values), label
        factor, shown = 1.0, unit_label(unit, self.currency)
        if unit == "%":
            factor = 100
        elif unit in ("money", "money/year"):
            factor, shown = 1e-6, f"M{shown}"
        elif unit in ("MWh", "MWh/year"):
            factor, shown = 1e-3, shown.replace("MWh", "GWh")
        return np.asarray(values, dtype=float) * factor, f"{label} [{shown}]"

    def table(
        self,
        title: str,
        frame: pd.DataFrame,
        keys: Iterable[str] | None = None,
        *,
        sortable: bool = False,
        **details: Any,
    ) -> Table:
        """Those of `keys` that a frame has any value in."""
        shown = _with_values(frame, keys or frame)
        columns = [frame[key].tolist() for key in shown]
        cells = [[self.value(key, value) for value in column] for key, column in zip(shown, columns, strict=True)]
        return Table(
            title,
            [self.label(key) for key in shown],
            list(zip(*cells, strict=True)),
            keys=list(zip(*columns, strict=True)) if sortable else None,
            numeric=[pd.api.types.is_numeric_dtype(frame[key]) for key in shown],
            frame=frame,
            **details,
        )

    def picks(self, frame: pd.DataFrame, keys: Iterable[str], most_cells: int) -> Table:
        """What a click on each row's point shows: as many of the first `keys` as `most_cells` allows."""
        return self.table("", frame, _with_values(frame, keys)[: most_cells // len(frame)])

    def pairs(self, title: str, values: Mapping[str, Any], **details: Any) -> Table:
        """A label and a value per row."""
        rows = [(self.label(key), self.value(key, value) or "n/a") for key, value in values.items()]
        return Table(title, (), rows, numeric=(False, True), **details)

    def _decided(self, key: str, design: Mapping[str, Any]) -> bool:
        return key in design and any(item.kind.key == key for item in self.problem.space.decisions)

    def size(self, design: Mapping[str, Any]) -> str:
        """A design's capacity: as it was chosen, or to three digits if it follows from a flow."""
        capacity_mw = design["capacity_mw"]
        return show(capacity_mw if self._decided("capacity_mw", design) else rounded(capacity_mw, 3), "MW")

    def plant(self, design: Mapping[str, Any], metrics: Mapping[str, Any] | None = None) -> str:
        """A design as a noun phrase, to follow "build" or "the design is"."""
        text = self.size(design)
        if "cycle" in design:
            text += f" {cycle_name(design['cycle'])} plant"
        elif self.problem.model == "heat":
            is_one_doublet = "well_spacing_m" in design and design.get("doublets", 1) == 1
            text += " heat doublet" if is_one_doublet else " heat plant"
        else:
            text += " plant"
        article = "an" if text.startswith("8") or text.split()[0].partition(".")[0] in ("11", "18") else "a"
        features = [*self._wells(design), *self._later_drilling(design, metrics or design)]
        features.append(f"a life of {show(design[_LIFE], 'years')}")
        return f"{article} {text} with {listed(features)}"

    def _wells(self, design: Mapping[str, Any]) -> Iterator[str]:
        if "well_spacing_m" in design:
            flow = self.value("flow_kg_s", design["flow_kg_s"])
            yield (
                f"{design['doublets']:.0f} doublets of {flow}" if design.get("doublets", 1) > 1 else f"a flow of {flow}"
            )
            yield f"wells {self.value('well_spacing_m', design['well_spacing_m'])} apart"
            injection = self.value("injection_temperature_c", design["injection_temperature_c"])
            if "heat_pump_mw" not in design:
                yield f"injection at {injection}"
            else:
                size = design["heat_pump_mw"]
                yield f"injection down to {injection}"
                yield f"a heat pump of {self.value('heat_pump_mw', size)}" if size else "no heat pump"
        for key, form in _WELLS.items():
            if self._decided(key, design):
                yield form.format(self.value(key, design[key])) if design[key] else "no laterals"

    def _later_drilling(self, design: Mapping[str, Any], metrics: Mapping[str, Any]) -> Iterator[str]:
        makeup, life = design.get("makeup_years"), design[_LIFE]
        if metrics.get("makeup_wells") == 0:
            makeup = 0
        if self._decided("redrill_years", design) and design["redrill_years"] < life:
            yield f"redrilling every {show(design['redrill_years'], 'years')}"
        elif self.problem.values.get("resource.type") == "egs" and not makeup:
            yield "no redrilling"
        elif makeup == "schedule":
            yield "make-up wells drilled by a schedule"
        elif makeup is not None:
            yield f"make-up drilling for {show(min(makeup, life), 'years')}" if makeup else "no make-up wells"
