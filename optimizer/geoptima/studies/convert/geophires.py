"""A problem file from a GEOPHIRES input file, which is run before it is written."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path

from geoptima.errors import InputError
from geoptima.inputs.document import parse_document
from geoptima.inputs.geophires import capital, cooling, finance, freeing, reservoir, scope, sizing, writing
from geoptima.inputs.geophires.draft import Draft, Entry
from geoptima.inputs.geophires.field import read_field
from geoptima.inputs.geophires.reading import read
from geoptima.inputs.loading import load_document
from geoptima.inputs.problem import Problem
from geoptima.studies.evaluate import evaluate

_KIND = (
    "The problem keeps GEOPHIRES's assumptions, which are more optimistic than our defaults. They leave out failed "
    "wells, silica, seasons, uneven flow, decline, overhauls, owner's costs and the power line. Each is marked 'as "
    "GEOPHIRES assumes'; delete its line to use ours."
)


@dataclass(frozen=True)
class Imported:
    """The new file and its problem, the metrics of the file's own design, and what became of each line."""

    path: Path
    problem: Problem
    metrics: dict[str, float]
    lines: list[Entry]
    defaults: dict[str, str]
    warnings: list[str]
    summary: str
    next_steps: list[str]


def _run(draft: Draft) -> sizing.Figures:
    result = evaluate(writing.problem_of(draft))
    details, cashflow = result.tables["details"], result.cashflow
    upkeep = details[details["group"] == "O&M at full output"]
    temperatures = cashflow["production_temperature_c"].tail(int(result.design["plant_life_years"]))
    return sizing.Figures(result.metrics, dict(zip(upkeep["item"], upkeep["value"], strict=True)), list(temperatures))


def _summary(metrics: dict[str, float], *, taxed: bool) -> str:
    after_tax = (
        f" With tax, debt and credits, the owners earn their rate at a flat price of "
        f"{metrics['lcoe_after_tax_per_mwh']:,.1f} USD/MWh."
    )
    return (
        f"The file's design has {metrics['initial_wells']:.0f} + {metrics['injection_wells']:.0f} production and "
        f"injection wells at {metrics['first_temperature_c']:.0f} °C. Here it gives {metrics['capacity_mw']:,.2f} MW "
        f"net for {metrics['capex'] / 1e6:,.1f} MUSD, at an LCOE of {metrics['lcoe_per_mwh']:,.1f} USD/MWh before "
        f"income tax and credits.{after_tax * taxed}"
    )


def _next_steps(source: Path, target: Path, *, free: bool) -> list[str]:
    problem = shlex.quote(str(target))
    if free:
        return [f"Its decisions now have ranges around that design. To find the best: geoptima optimize {problem}"]
    return [
        f"To break it down: geoptima evaluate {problem}",
        "To free a decision, give it a list or a range under 'design:'. To free all that can be, with costs that "
        f"follow them: geoptima import {shlex.quote(str(source))} --free",
    ]


def import_geophires(
    file: str | os.PathLike[str], out: str | os.PathLike[str] | None = None, *, free: bool = False
) -> Imported:
    """Write a GEOPHIRES input file as a problem, by default `NAME.yaml` in the current folder.

    With `free` it is `NAME_free.yaml`, and its decisions are freed about the file's design. Nothing is overwritten.
    Raises `InputError` for a study that is not covered, and `InfeasibleError` if the design cannot run here.
    """
    source = Path(file)
    draft = Draft(read(source))
    scope.check(draft.source)
    field = read_field(draft.source)
    target = Path(out or f"{source.stem}{'_free' * free}.yaml")
    if os.path.lexists(target):
        raise InputError(f"{target} already exists and is not overwritten; name another file with --out")
    reservoir.translate(draft, field)
    capital.translate(draft, field)
    finance.translate(draft)
    sizing.complete(draft, field, _run)
    figures = _run(draft)
    cooling.compare_cooling(draft, field, figures, _run)
    if free:
        freeing.free(draft, field, figures)
        writing.problem_of(draft)
    metrics, warnings = dict(figures.metrics), [*draft.warnings(), _KIND]
    summary = _summary(metrics, taxed="finance.tax_rate" in draft.settings)
    steps = _next_steps(source, target, free=free)
    opening = [f"Imported from the GEOPHIRES file {source.name}; the end accounts for each of its lines.", summary]
    closing = _next_steps(Path(source.name), Path(target.name), free=free)
    notes = [f"Note: {text}" for text in warnings if not text.startswith("Line ")]  # those are in the account
    text = writing.render(draft, [*opening, *notes], closing)
    problem = load_document(parse_document(text, str(target), target.parent))
    try:
        with target.open("x", encoding="utf-8") as written:
            written.write(text)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{target}: cannot write there ({reason}); name another file with --out") from None
    return Imported(target, problem, metrics, draft.entries(), draft.defaults(), warnings, summary, steps)
