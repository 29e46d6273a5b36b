"""The report of `screen`."""

from dataclasses import replace

from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.figures import summary_figures
from geoptima.report.design.sentences import design_risks, site_paragraph
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import beside_others, is_unexplored, recommending, verdict_of, with_statistics
from geoptima.report.maps.figure import site_map
from geoptima.report.page import Figure, Page, Summary, Table, Verdict
from geoptima.report.pages.sweep import DISCLOSED, disclosure_note
from geoptima.report.sites import sentences
from geoptima.report.sites.columns import columns_sentence, columns_table, coordinate_columns
from geoptima.report.sites.figures import TEMPERATURES, figures, pick_keys
from geoptima.report.sites.names import marks_note
from geoptima.report.sites.ranking import MOST_SITES, Ranking
from geoptima.report.words import Words
from geoptima.studies.common.point_design import price_point
from geoptima.studies.screen import ScreenResult


def _site_tables(words: Words, ranking: Ranking) -> tuple[Table, Table]:
    """Return the ten best sites, and all of them."""
    sites, margin = words.with_margins(ranking.rows(ranking.ranked[:MOST_SITES]))
    depth = ["well_depth_m"] * (words.problem.values.get("resource.type") == "egs")
    shown = ["rank", "site", "cycle", "capacity_mw", *depth, words.problem.objective.measure.key, "npv", "capex"]
    more = [
        "runner_up_cycle",
        margin,
        *TEMPERATURES,
        "potential_mw",
        "lcoe_per_mwh",
        "makeup_years",
        *DISCLOSED,
        "note",
    ]
    cut = f"The best {MOST_SITES:,} are listed; sites.csv has all. " if len(ranking.ranked) > MOST_SITES else ""
    best = words.table("The best sites", sites[:10], shown, note=marks_note(sites[:10]).strip(), brief_rows=5)
    every = words.table(
        "All sites, sortable", sites, [*shown, *more], sortable=True, terminal_rows=0, note=cut + disclosure_note(words)
    )
    return best, every


def _others_table(words: Words, ranking: Ranking) -> Table | None:
    if not len(ranking.others):
        return None
    has_design = ranking.designs_without_rank(words.problem.objective.measure.key)
    title = "Sites without a rank" if has_design else "Sites without a design"
    cut = f"The first {MOST_SITES:,} of {len(ranking.others):,} are listed; sites.csv has all."
    return words.table(
        title,
        ranking.rows(ranking.others[:MOST_SITES]),
        ["row", "site", "status", "reason"],
        note=cut * (len(ranking.others) > MOST_SITES),
        terminal_rows=10,
        brief_rows=3,
    )


def _maps(result: ScreenResult, words: Words, ranking: Ranking) -> list[Figure]:
    """Return the map, or nothing if no site has a place."""
    if result._places is None:
        return []
    figure = site_map(words, result._places, ranking, pick_keys(words, result.sites))
    return [figure] if figure else []


def page(result: ScreenResult, words: Words) -> Page:
    """Whether the best site pays, the map, the supply curve, and every row's fate."""
    ranking = Ranking(result)
    maps, others, tally = _maps(result, words, ranking), _others_table(words, ranking), sentences.tally(words, ranking)
    coordinates = coordinate_columns(result._places)
    reading = columns_sentence(words, result.columns, coordinates)
    if result._places is not None and result._places.shapes is not None:
        reading += " The sites' places were read from the file's own shapes."
    columns = columns_table(words, result.columns, coordinates)
    if not len(ranking.ranked):
        verdict = Verdict("no_answer", "No site has a design", tally)
        summary = Summary(reading, maps, [], [], [others and replace(others, rows=others.rows[:5], note="")])
        return Page("Sites", [reading], [*maps, columns, others], verdict=verdict, summary=summary)

    best_row = ranking.rows(ranking.ranked[:1])
    best = best_row.iloc[0]
    priced = price_point(result.problem, result._best_inputs, best)
    own = Words(priced.problem)  # a site may have its own price or rates
    measure, plant = result.problem.objective.measure, own.plant(priced.design, priced.metrics)
    objective = words.phrase(measure.key)
    verdict = with_statistics(verdict_of(own, priced, "the best site"), own, {measure: best[measure.key]})
    if best["npv"] < 0:
        paying = int((ranking.column("npv") >= 0).sum())
        verdict = beside_others(verdict, f"at the site with the best {objective}", paying, "sites")
    recommendation = [
        f"The best site is {best['site']}, by its {objective}.",
        recommending(verdict, plant, "Its design is", unexplored=is_unexplored(priced)),
        *sentences.other_sites(words, ranking),
        marks_note(best_row),
    ]
    assumptions = assumptions_of(own, priced, "Main assumptions at the best site")
    charts = list(figures(words, ranking))
    top, every = _site_tables(words, ranking)
    caveats = [*sentences.limits(ranking), *sentences.land(words, ranking)]
    method = list(sentences.method(words, ranking, result.status))
    own_figures = [replace(one, title=f"{one.title}, best site") for one in summary_figures(own, priced)]
    return Page(
        "Sites",
        [tally, *caveats, reading, *method],
        [*maps, *charts, top, others, columns, assumptions.table, every],
        verdict=verdict,
        recommendation=" ".join(recommendation).rstrip(),
        tiles=design_tiles(own, priced),
        assumptions=assumptions,
        summary=Summary(
            site_paragraph(own, priced),
            [*maps, charts[0], *own_figures],
            [*caveats, *design_risks(own, priced)],
            [tally, *method],
            [top],
        ),
    )
