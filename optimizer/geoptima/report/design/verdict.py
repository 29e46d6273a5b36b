"""Whether one design pays, in the words that open every answer."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from geoptima.errors import listed
from geoptima.inputs.goals import Measure
from geoptima.inputs.units import show
from geoptima.models.default_risks import can_fail
from geoptima.report.design.network import against_boiler, boiler_is_cheaper, has_boiler
from geoptima.report.page import Verdict
from geoptima.report.words import Words, capitalized
from geoptima.studies.common.designs import Priced
from geoptima.studies.common.exploration_stake import exploration_stake
from geoptima.studies.common.margin_of_error import CostMargin, break_even_price, cost_margin, loses_later

FROM_FINANCING = "That gain comes from the financing: without the loan, NPV would be negative."
TITLES = {"pays": "Pays", "marginal": "Marginal", "loses": "Loses money", "no_price": "No price given"}


def title_of(kind: str, *, losing: bool) -> str:
    """Return a verdict's title. That of a marginal project says so if a loss is the likelier outcome."""
    return "Marginal, and more likely to lose money" if kind == "marginal" and losing else TITLES[kind]


def at_price(words: Words) -> str:
    """Return the phrase that names the user's price, such as "at a sale price of 130 USD/MWh"."""
    problem = words.problem
    if problem["finance.price"] is None:
        price = "the yearly prices given"
    else:
        kind = "heat" if problem.model == "heat" else "sale"
        price = f"a {kind} price of {words.value('finance.price', problem['finance.price'])}"
    if problem["finance.certificate_price"]:
        price += (
            f" plus certificates of {words.value('finance.certificate_price', problem['finance.certificate_price'])}"
        )
    if problem.values.get("finance.heat_price") is not None:
        price += f", and with heat sold at {words.value('finance.heat_price', problem['finance.heat_price'])}"
    if not problem["finance.feed_in_years"]:
        return f"at {price}"
    feed_in = words.value("finance.feed_in_price", problem["finance.feed_in_price"])
    return f"at a feed-in price of {feed_in} for {show(problem['finance.feed_in_years'], 'years')} and then {price}"


def percent(share: float) -> str:
    """A share in whole percent, where a very small one is not shown as zero."""
    return "less than 1 %" if share < 0.01 else f"{share * 100:.0f} %"


def error_sentence(margin: CostMargin) -> str:
    """Say how far the actual capital cost typically lies from the estimate, and whether that can change the answer."""
    lower, higher = percent(1 - margin.low), percent(margin.high - 1)
    outcome = "so it could go either way"
    if not margin.low <= margin.break_even <= margin.high:
        outcome = f"and NPV stays {'negative' if margin.npv < 0 else 'positive'} in that range"
    return f"Actual capital costs typically lie from {lower} below to {higher} above the estimate, {outcome}."


def _break_even_price(words: Words, priced: Priced) -> str:
    """Return the price at which NPV is zero, or an empty text if there is no such price."""
    price = break_even_price(priced)
    if not price > 0:
        return ""
    after = " after the feed-in period" * bool(words.problem["finance.feed_in_years"])
    if words.problem["finance.price_series"] is not None:
        after = f" in every year{after} (in {words.problem['price_year']} money)"
    return f"{words.headline('breakeven_price_per_mwh', price)}{after}"


def _without_price(words: Words, priced: Priced) -> Verdict:
    problem, price = words.problem, _break_even_price(words, priced)
    text = "Set finance.price to see whether the project pays."
    if not price and (problem["finance.feed_in_years"] or priced.metrics["breakeven_price_per_mwh"] <= 0):
        text = (
            "The project's NPV needs a market price beside its other income. Set finance.price, to 0 if there is none."
        )
    if price:
        growth = problem["finance.price_escalation"]
        rising = "rising with inflation" if growth is None else f"rising by {show(growth, '%')} a year"
        rising = "flat" if growth == 0 else rising
        text = (
            f"The project would pay at a price above {price} (in {problem['price_year']} money, {rising})"
            f"{', if exploration succeeds' * is_unexplored(priced)}. "
            "Set finance.price for its NPV and IRR."
        )
    return Verdict("no_price", TITLES["no_price"], text)


def margin_sentence(words: Words, priced: Priced | None, margin: CostMargin) -> str:
    """Say what capital cost, and for one design what price, would turn a gain into a loss or a loss into a gain."""
    price = _break_even_price(words, priced) if priced else ""
    if margin.npv < 0:
        ways = [f"a price of {price}"] * bool(price)
        ways += [f"a capital cost {percent(1 - margin.break_even)} lower"] * (margin.break_even > 0)
        return (
            f"To break even it would need {', or '.join(ways)}."
            if ways
            else "It would lose money even at a quarter of the capital cost."
        )
    ways = [f"at a price below {price}"] * bool(price)
    ways += [f"if the capital cost is {percent(margin.break_even - 1)} higher"] * bool(np.isfinite(margin.break_even))
    return f"It stops paying {', or '.join(ways)}." if ways else "It would pay even at four times the capital cost."


def verdict_of(words: Words, priced: Priced, subject: str = "the project") -> Verdict:
    """Return whether a design pays at the user's price, within the usual error of its capital cost.

    On a field that is still to be explored, it pays only if its NPV also outweighs the chance of a failed exploration.
    A heat network's design pays only if it is also cheaper than a boiler alone.
    """
    verdict = _with_price(words, priced, subject) if priced.problem.priced else _without_price(words, priced)
    if not has_boiler(priced):
        return verdict
    text = f"{against_boiler(words, priced)} {verdict.text}"
    if boiler_is_cheaper(priced) and verdict.kind != "loses":
        return Verdict("marginal" if verdict.kind == "pays" else verdict.kind, "A boiler alone is cheaper", text)
    return replace(verdict, text=text)


def _with_price(words: Words, priced: Priced, subject: str) -> Verdict:
    margin = cost_margin(priced)
    npv, rate = words.headline("npv", margin.npv), show(round(priced.metrics["equity_rate"], 3), "%")
    sentences = [
        f"{capitalized(at_price(words))}, {subject} has an NPV of {npv}, so it earns "
        f"{'more' if margin.npv >= 0 else 'less'} than the {rate} that its owners require.",
        margin_sentence(words, priced, margin),
        error_sentence(margin),
    ]
    kind = margin.finding
    if loses_later(priced):
        kind = "marginal"
        sentences.insert(1, "Do not rely on that NPV, since it rests on discounting the owners' losses in later years.")
    elif margin.from_financing:
        sentences.insert(1, FROM_FINANCING)
    if margin.npv >= 0 and (stake := exploration_stake(priced)):
        expected = words.headline("npv", stake.expected_npv)
        sentences.append(
            f"With a {percent(stake.chance)} chance that exploration fails, the expected NPV is {expected}."
        )
        kind = "marginal" if stake.expected_npv < 0 else kind
    title = title_of(kind, losing=margin.npv < 0)
    if margin.npv >= 0 and is_unexplored(priced):
        title += ", if exploration succeeds"
    return Verdict(kind, title, " ".join(sentences))


def with_statistics(verdict: Verdict, words: Words, optimized: Mapping[Measure, float]) -> Verdict:
    """Add the statistics of NPV that a design was chosen for. It does not pay if one of those is a loss."""
    of_npv = {one: value for one, value in optimized.items() if one.statistic and one.metric.name.endswith("npv")}
    if not of_npv:
        return verdict
    figures = listed(f"{words.phrase(one.key)} of {words.headline(one.key, value)}" for one, value in of_npv.items())
    text = (
        f"{verdict.text} The design was chosen for its {figures} over your ranges of {words.uncertain_inputs()}, "
        "which do not include the error of our costs."
    )
    if verdict.kind == "pays" and min(of_npv.values()) < 0:
        return Verdict("marginal", verdict.title.replace(TITLES["pays"], TITLES["marginal"]), text)
    return replace(verdict, text=text)


def beside_others(verdict: Verdict, where: str, paying: int, others: str) -> Verdict:
    """Say in a verdict of a loss that it holds only `where`, if some `others` (sites or points) have a gain."""
    if not paying:
        return verdict
    text = f"{verdict.text} But NPV is positive at {paying:,} of the other {others}."
    return Verdict(verdict.kind, f"{verdict.title} {where}", text)


def is_unexplored(priced: Priced) -> bool:
    """Whether a design's field is still to be proven by exploration."""
    problem = priced.problem
    return can_fail(problem) if problem.model == "heat" else problem.values.get("resource.field") == "unknown"


def recommending(verdict: Verdict, plant: str, otherwise: str, *, unexplored: bool) -> str:
    """Say to build only a plant that pays. Any other is introduced by the words in `otherwise`."""
    if verdict.kind != "pays":
        return f"{otherwise} {plant}."
    return f"Explore first. If that proves the resource, build {plant}." if unexplored else f"Build {plant}."
