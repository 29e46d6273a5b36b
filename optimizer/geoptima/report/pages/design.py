"""The report of `evaluate`."""

from collections.abc import Iterator

from geoptima.report.design.assumptions import assumptions_of
from geoptima.report.design.figures import design_figures, summary_figures
from geoptima.report.design.network import network_sentences
from geoptima.report.design.sentences import (
    design_risks,
    field_sentences,
    hardware_sentences,
    money_sentence,
    redrilling_sentences,
    site_paragraph,
)
from geoptima.report.design.tables import design_tables, detail_tables
from geoptima.report.design.tiles import design_tiles
from geoptima.report.design.verdict import verdict_of
from geoptima.report.page import Page, Summary, Verdict
from geoptima.report.words import Words
from geoptima.studies.common.designs import Priced
from geoptima.studies.evaluate import DesignResult

HEADLINE = ("lcoe_per_mwh", "npv", "irr", "capex", "capex_per_kw")
"""The metrics that a table of designs shows of each."""


def design_sentences(words: Words, priced: Priced) -> Iterator[str]:
    """Yield a design's hardware, money and field."""
    yield from hardware_sentences(priced)
    yield money_sentence(words, priced)
    yield from network_sentences(words, priced)
    yield from field_sentences(priced)
    yield from redrilling_sentences(words, priced)


def page(result: DesignResult, words: Words) -> Page:
    """Whether one fixed design pays, and its breakdown."""
    priced = result._priced
    verdict, assumptions = verdict_of(words, priced), assumptions_of(words, priced)
    if result.status == "infeasible":
        text = f"This design breaks a constraint, which the warnings name. {verdict.text}"
        verdict = Verdict("no_answer", "Not feasible", text)
    return Page(
        "One design",
        list(design_sentences(words, priced)),
        [
            assumptions.table,
            *design_tables(words, priced),
            *design_figures(words, priced),
            *detail_tables(words, priced, 100),
        ],
        verdict=verdict,
        recommendation=f"The design is {words.plant(priced.design, priced.metrics)}.",
        tiles=design_tiles(words, priced),
        assumptions=assumptions,
        summary=Summary(
            site_paragraph(words, priced), summary_figures(words, priced), list(design_risks(words, priced))
        ),
    )
