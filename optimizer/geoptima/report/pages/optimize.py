"""The report of `optimize`."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from geoptima.errors import listed
from geoptima.inputs.units import show
from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.figures import design_figures, summary_figures
from geoptima.report.design.sentences import design_risks, site_paragraph
from geoptima.report.design.tables import design_tables, detail_tables
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import is_unexplored, recommending, verdict_of, with_statistics
from geoptima.report.optimum_figures import heat_pump_figure, landscape_figure, size_figures
from geoptima.report.page import Page, Summary, Table, Verdict
from geoptima.report.pages.design import design_sentences
from geoptima.report.words import Words, capitalized
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.common.ties import TIE
from geoptima.studies.optimize import OptimizeResult

_OTHER_COOLING = {"wet": "With wet towers in place of air coolers", "air": "With air coolers in place of wet towers"}


def _is_npv(result: OptimizeResult) -> bool:
    return result.problem.objective.measure.metric.name.endswith("npv")


def _goal(result: OptimizeResult, words: Words) -> str:
    objective = result.problem.objective
    return f"the {'least' if objective.sign > 0 else 'greatest'} {words.phrase(objective.measure.key)}"


def _is_fixed(result: OptimizeResult) -> bool:
    return result.problem.space.size == 1 and "schedule" not in result.design


def _recommendation(result: OptimizeResult, words: Words, verdict: Verdict) -> str:
    objective = result.problem.objective
    otherwise = f"The design with {_goal(result, words)} is"
    if _is_fixed(result):
        otherwise = "The design is"
    elif str(objective) == "maximize npv" and result.objective_value < 0:
        none = "No design pays at this price" if result.status == "optimal" else "No design that was tried pays"
        otherwise = f"{none}. The one that loses least is"
    return recommending(
        verdict, words.plant(result.design, result.metrics), otherwise, unexplored=is_unexplored(result._priced)
    )


def _proof(result: OptimizeResult, words: Words) -> str:
    measure, goal = result.problem.objective.measure, _goal(result, words)
    if measure.name not in ("lcoe", "npv"):
        goal += f" ({words.value(measure.key, result.objective_value)})"
    if _is_fixed(result):
        return "Every decision is fixed, so there was nothing to choose."
    if result.gap is None:
        return (
            f"This design has {goal} that {result.solver} found in {result.evaluations:,} evaluations. That is no "
            "proof that none is better."
        )
    if result.solver == "exhaustive":
        text = f"All {result.problem.space.size:,} designs in your ranges were tried, and this one has {goal}"
        met = listed([words.constraint(item) for item in result.problem.constraints])
        return f"{text} among those with {met}." if met else f"{text}."
    proven = result.status == "optimal"
    start = (
        f"This design is proven to have {goal}" if proven else f"This design has {goal} found before the solver stopped"
    )
    return (
        f"{start}. No design can do better than {words.value(measure.key, result.bound)}, so the solver's optimality "
        f"gap is {result.gap * 100:.3f} %. The proof covers {result.bound_covers}."
    )


def _ruled_out(alternatives: pd.DataFrame) -> str:
    """A sentence for each reason why cycles are infeasible."""
    out = alternatives[alternatives["reason"] != ""].groupby("reason", sort=False)["cycle"]
    return " ".join(
        f"{capitalized(listed([cycle_name(cycle) for cycle in cycles]))} {'is' if len(cycles) == 1 else 'are'} "
        f"ruled out: {reason}."
        for reason, cycles in out
    )


def _rival(result: OptimizeResult, words: Words) -> Iterator[str]:
    """Yield the runner-up with its margin and whether that is a tie, and then why it loses."""
    rivals = result.alternatives.iloc[1:]
    feasible = rivals[rivals["reason"] == ""] if len(rivals) else rivals
    if not len(feasible):
        if len(rivals):
            yield f"No other cycle is feasible. {_ruled_out(rivals)}"
        return
    rival, key = feasible.iloc[0], result.problem.objective.measure.key
    if _is_npv(result):
        margin = words.headline("npv", abs(rival[key] - result.objective_value))
    else:
        margin = show(round(rival["margin"], 3), "%") if rival["margin"] >= 0.001 else "less than 0.1 %"
    text = (
        f"The runner-up is {cycle_name(rival['cycle'])}, whose {words.phrase(key)} of "
        f"{words.value(key, rival[key])} is {margin} worse."
    )
    if level := [cycle_name(cycle) for cycle in result.tied_with]:
        error = words.headline("npv", TIE * result.metrics["lifetime_cost"]) if _is_npv(result) else show(TIE, "%")
        cycles = listed([cycle_name(result.design["cycle"]), *level])
        text += (
            f" {capitalized(cycles)} are a tie, since the model cannot tell cycles apart within about {error}. "
            "Let quotes and the site decide between them."
        )
    yield text
    yield rival["why"]


def _cooling(result: OptimizeResult, words: Words, *, changing_winner: bool) -> Iterator[str]:
    """Yield what each other cooling would gain or cost: either those that would let another cycle win, or the rest."""
    key, winner = result.problem.objective.measure.key, result.design.get("cycle")
    for row in result.other_cooling.to_dict("records"):
        gain, is_other = row["gain"], row["cycle"] != winner
        if (is_other and gain > 0) != changing_winner:
            continue
        amount = words.headline(key, abs(gain))
        if not _is_npv(result):
            amount = f"{abs(gain) / max(abs(result.objective_value), 1e-12) * 100:.1f} %"
        condition = _OTHER_COOLING[row["cooling"]]
        yield (
            f"{condition} (set plant.cooling: {row['cooling']}), {cycle_name(row['cycle'])} would "
            f"{'win' if is_other else 'still win'}. Its {words.phrase(key)} of about {words.headline(key, row[key])} "
            f"would be {amount} {'better' if gain > 0 else 'worse'} than this design's."
        )


def _schedule(result: OptimizeResult, words: Words) -> Iterator[str]:
    if "schedule" in result.design:
        wells = ", ".join(
            f"{count} in year {year}" for year, count in enumerate(result.design["schedule"], start=1) if count
        )
        yield f"The schedule's make-up wells, by year of operation: {wells or 'none'}."
    if rule := result._extra.get("best_rule"):
        key = result.problem.objective.measure.key
        share = "" if _is_npv(result) else f" ({show(round(rule['relative_gain'], 4), '%')})"
        yield (
            f"The schedule improves {words.phrase(key)} by {words.value(key, rule['gain'])}{share} over the best "
            "simple rule, which keeps up the output until some year and then stops drilling. By that rule, the best "
            f"design is {words.plant(rule['design'])}, at {words.value(key, rule['objective_value'])}."
        )


def risk_table(words: Words, check: pd.DataFrame) -> Table | None:
    """The design chosen with risk beside the one that ignores it."""
    if check.empty:
        return None
    rows = [(words.label(key), *(words.value(key, value) for value in check[key])) for key in check if key != "chosen"]
    note = "Quote the figures on fresh samples. The others were used to choose the design, so they flatter it."
    return Table(
        "With and without risk", ("", *check["chosen"].str.capitalize()), rows, note, numeric=(False, True, True)
    )


def _cycles_table(result: OptimizeResult, words: Words) -> Table | None:
    if len(result.alternatives) < 2:
        return None
    table, margin = words.with_margins(result.alternatives.astype({"tie": object}), result.objective_value)
    table = table.round({"margin": 4})
    table.loc[table.index[0], [margin, "tie"]] = None  # the winner has neither
    objective = result.problem.objective.measure.key
    keys = ["cycle", objective, margin, "tie", "capacity_mw", "capex", "makeup_years", "plant_life_years"]
    shown = words.table("The best of each cycle", table[table["reason"] == ""], keys, note=_ruled_out(table))
    return replace(shown, headers=["Worse by" if name == words.label(margin) else name for name in shown.headers])


def _flatness_table(result: OptimizeResult, words: Words) -> Table | None:
    if result.flatness.empty:
        return None
    rows = [
        (words.label(row.decision), *(words.value(row.decision, value) for value in (row.best, row.low, row.high)))
        for row in result.flatness.itertuples()
    ]
    designs = f"{cycle_name(result.design['cycle'])} designs" if "cycle" in result.design else "designs"
    title = "Within 1 % of the best"
    notes = [f"Each range spans the {designs} that are that good, with the other decisions chosen to suit."]
    if any(measure.statistic for measure in result.problem.measures):
        title += ", or within sampling error of that"
        notes.append("Another seed may pick any of these. Raise uncertainty.search_samples to narrow them.")
    if result.solver != "exhaustive" or result.stopped:
        notes.append("Not every design was priced, so the true ranges may be wider.")
    return Table(title, ("Decision", "Best", "From", "To"), rows, " ".join(notes), numeric=(False, True, True, True))


def _decades_table(result: OptimizeResult, words: Words) -> Table | None:
    if len(result.decades) < 2:
        return None
    key = result.problem.objective.measure.key
    rows = [
        (
            words.value("plant_life_years", row["plant_life_years"]),
            *(words.value(key, row[name]) for name in (key, "gain")),
        )
        for row in result.decades.to_dict("records")
    ]
    note = "Each row is the same plant, run for ten years longer. A negative gain means that the decade does not pay."
    headers = ("Life", words.label(key), "Gain")
    return Table("What each further decade is worth", headers, rows, note, numeric=(False, True, True))


def page(result: OptimizeResult, words: Words) -> Page:
    """Whether the best design pays, why it wins, and the design in full."""
    priced, optimized = result._priced, {result.problem.objective.measure: result.objective_value}
    verdict = with_statistics(verdict_of(words, priced), words, optimized)
    assumptions, by_size = assumptions_of(words, priced), list(size_figures(result, words))
    rival, better_cooling = list(_rival(result, words)), list(_cooling(result, words, changing_winner=True))
    choice = [*better_cooling, *rival[:1], _proof(result, words)]
    cycles, flatness = _cycles_table(result, words), _flatness_table(result, words)
    limits = Table("What limits the optimum", (), [(text,) for text in result.limits])
    return Page(
        "The best design",
        [
            *choice,
            *_schedule(result, words),
            *design_sentences(words, priced),
            *rival[1:],
            *_cooling(result, words, changing_winner=False),
        ],
        [
            *by_size[:1],
            heat_pump_figure(result, words),
            landscape_figure(result, words),
            *by_size[1:],
            *design_figures(words, priced),
            assumptions.table,
            cycles,
            limits if limits.rows else None,
            flatness,
            risk_table(words, result.risk_check),
            _decades_table(result, words),
            *design_tables(words, priced),
            *detail_tables(words, priced, 0),
        ],
        verdict=verdict,
        recommendation=_recommendation(result, words, verdict),
        tiles=design_tiles(words, priced),
        assumptions=assumptions,
        summary=Summary(
            site_paragraph(words, priced),
            [*by_size[:1], *summary_figures(words, priced)],
            list(design_risks(words, priced)),
            choice,
            [cycles if cycles and len(cycles.rows) > 1 else flatness],
        ),
    )
