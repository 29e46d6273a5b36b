"""Rules that tie the `finance` inputs to one another and to the calendar."""

from collections.abc import Iterator

from geoptima.finance.terms import geared_rate, highest_geared_rate
from geoptima.inputs.problem import Problem
from geoptima.inputs.space import LIFE
from geoptima.inputs.timeline import first_operating_year


def faults(problem: Problem) -> Iterator[tuple[str, str]]:
    """What is wrong, as (path, message)."""
    profile, years = problem["finance.spending_profile"], max(problem["finance.construction_years"], 1)
    if profile is not None and len(profile) != years:
        yield (
            "finance.spending_profile",
            f"has {len(profile)} shares, but capital is spent over {years} years; give one share a year, or set "
            f"finance.construction_years: {len(profile)}",
        )
    if profile is not None and abs(sum(profile) - 1) > 0.0011:
        yield "finance.spending_profile", f"the shares add up to {sum(profile) * 100:g} %; make them 100 %"
    if problem["finance.royalty_schedule"] is not None and problem["finance.royalty"]:
        yield "finance.royalty_schedule", "finance.royalty is given too; keep one"
    if problem["finance.debt_cover"] is not None:
        if not problem.priced:
            yield ("finance.debt_cover", "sizing the loan by its debt service cover needs an income; add finance.price")
        if problem["finance.equity_share"] == 1:
            yield (
                "finance.debt_cover",
                "there is no loan to size, because the equity share is 100 %; set finance.equity_share to the "
                "owners' minimum share",
            )
    yield from _calendar(problem)


def _calendar(problem: Problem) -> Iterator[tuple[str, str]]:
    series = problem["finance.price_series"]
    if series is None or not series.dated:
        return
    start = first_operating_year(problem.__getitem__)
    end, last = start + int(problem[LIFE].values[-1]) - 1, series.first_year + len(series) - 1
    if start < series.first_year or end > last:
        yield (
            "finance.price_series",
            f"{series.origin or 'the series'} covers {series.first_year} to {last}, but the plant runs from {start} "
            f"to {end}; add the missing years, set finance.start_year, or number the years of operation from 1",
        )


def cautions(problem: Problem) -> Iterator[str]:
    """Inputs that are valid but may not do what their writer thinks."""
    start = first_operating_year(problem.__getitem__)
    for path in ("production.series", "resource.temperature_series"):
        series = problem.values.get(path)
        if series is not None and series.labelled_from not in (1, start):
            yield (
                f"{path} starts in {series.labelled_from} and the plant in {start}. A reservoir ages only while it "
                f"produces, so the series' first row is taken for {start}. To move the plant's start, set "
                "finance.start_year."
            )
    if problem["finance.investment_credit"] and problem["finance.production_credit"]:
        yield "Both an investment and a production tax credit are counted; check that the project may claim both."
    if problem["finance.equity_rate"] is None and problem["finance.gearing_premium"]:
        rate, share = problem["finance.discount_rate"], problem["finance.equity_share"]
        if share < 1 and geared_rate(rate, share) == (limit := highest_geared_rate(rate)):
            yield (
                "The owners' discount rate rises with the loan, and with so little equity it is held at its limit of "
                f"{limit * 100:g} %; give finance.equity_rate, or judge by project_npv."
            )
