"""What a screen found, over all of its sites."""

from collections.abc import Iterator

import numpy as np

from geoptima.arrays import Array, rounded
from geoptima.costs.drilling import PREMIUM_FROM_C
from geoptima.errors import listed
from geoptima.inputs.implied import FIELD_SIZES
from geoptima.inputs.units import show
from geoptima.report.sites.ranking import Ranking
from geoptima.report.words import Words, counted, figures
from geoptima.studies.common.infeasible import cycle_name
from geoptima.studies.common.ties import is_tie

GW_FROM_MW = 10_000
_USABLE_SHARE = "resource.usable_share"
_NREL_HIGHER_MW_KM2 = 4.3
_NREL = f"NREL's supply curves for EGS imply 3.7 MW/km² at a depth of 4.5 km, and {_NREL_HIGHER_MW_KM2} at 5.5 km"


def _power(total_mw: float, *, rough: bool = False) -> str:
    """Return a total in MW, or in GW if it is large. A `rough` one has two digits."""
    value, unit = (total_mw / 1000, "GW") if total_mw >= GW_FROM_MW else (total_mw, "MW")
    return show(rounded(value, 2) if rough else value, unit)


def _of_ranked(count: int, ranking: Ranking) -> str:
    return f"{count:,} of the {counted(len(ranking.ranked), 'ranked site')}"


def tally(words: Words, ranking: Ranking) -> str:
    """Count the sites by their fate, and add up their designs and their potential."""
    counts = ranking.sites["status"].value_counts()
    unranked = ranking.designs_without_rank(words.problem.objective.measure.key)
    fates = [f"{len(ranking.ranked):,} with a technically feasible design"]
    fates += [f"{counts[name]:,} {name}" for name in ("infeasible", "invalid") if counts.get(name)]
    fates += [f"{unranked:,} more with a design but no rank"] if unranked else []
    text = f"Of {counted(len(ranking.sites), 'site')}: {', '.join(fates)}."
    if not len(ranking.ranked):
        return text
    designs, has_potential = _power(ranking.column("capacity_mw").sum()), ranking.has_potential()
    if not has_potential.any():
        return f"{text} Their designs total {designs}{' of heat' * (words.problem.model == 'heat')}."
    with_area = counted(int(has_potential.sum()), "site")
    which = "the ranked sites" if has_potential.all() else f"the {with_area} with an area"
    potential = _power(np.nansum(ranking.column("potential_mw")), rough=True)
    return (
        f"{text} One plant at each ranked site would total {designs}. Filled with such plants, whatever they cost, "
        f"{which} would hold {potential}{_exclusions(words, ranking)}."
    )


def _usable_shares(words: Words, ranking: Ranking) -> Array:
    shares = ranking.column(_USABLE_SHARE)
    return np.where(np.isnan(shares), words.problem.values.get(_USABLE_SHARE, 1), shares)


def excludes_land(words: Words, ranking: Ranking) -> bool:
    """Return whether any ranked site has a usable share below 100 %."""
    return bool((_usable_shares(words, ranking) < 1).any())


def _exclusions(words: Words, ranking: Ranking) -> str:
    """Return the words that must follow any potential."""
    if not excludes_land(words, ranking):
        return " if no land were excluded"
    shares = _usable_shares(words, ranking)
    ends = dict.fromkeys(show(float(share), "%") for share in (shares.min(), shares.max()))
    return f" on {' to '.join(ends)} of their land"


def other_sites(words: Words, ranking: Ranking) -> Iterator[str]:
    """Yield whether the second site is level with the first, and how many sites pay."""
    if len(ranking.ranked) < 2:
        return
    leaders, key = ranking.rows(ranking.ranked[:2]), words.problem.objective.measure.key
    best, second = leaders.iloc[0], leaders.iloc[1]
    if is_tie(words.problem, best[key], second[key], best["lifetime_cost"]):
        yield f"{'Site ' * second['site'][:1].isdigit()}{second['site']} is as good, within the model's error."
    npv = ranking.column("npv")
    if np.isnan(npv).all():
        return
    pays = npv >= 0
    total_mw, size = ranking.supply_mw()[pays].sum(), ""
    if ranking.has_potential()[pays].any():
        size = f", which would hold {_power(total_mw, rough=True)}{_exclusions(words, ranking)}"
    elif pays.any():
        size = f", with {_power(total_mw)} in all"
    yield f"NPV is positive at {_of_ranked(pays.sum(), ranking)}{size}."


def limits(ranking: Ranking) -> Iterator[str]:
    """Yield how many answers sit on the depth limit, and how many rest on our premium for hot rock."""
    if deepest := int(np.nansum(ranking.column("at_depth_limit"))):
        yield (
            f"At {_of_ranked(deepest, ranking)}, the best depth is the deepest that the range of depths, the site's "
            "temperatures or the model allows, so deeper wells might do better."
        )
    if hottest := int(np.nansum(ranking.column("rests_on_heat_premium"))):
        yield (
            f"At {_of_ranked(hottest, ranking)}, the answer rests on the premium that we assume for drilling rock "
            f"above {show(PREMIUM_FROM_C, 'degC')} (costs.heat_premium), which raises the wells' cost or holds "
            "back their depth."
        )


def land(words: Words, ranking: Ranking) -> Iterator[str]:
    """Yield the designs' power density beside NREL's, and what a potential leaves out."""
    densities = ranking.column("power_density_mw_km2")
    if not np.isfinite(densities).any():
        return
    median = np.median(densities[np.isfinite(densities)])
    text = f"The designs' median power density is {figures(median, 2)} MW/km², and {_NREL}."
    if ranking.has_potential().any():
        usable_km2 = np.nansum(ranking.column("potential_mw") / np.where(densities > 0, densities, np.nan))
        at_nrel = _power(usable_km2 * _NREL_HIGHER_MW_KM2, rough=True)
        text += (
            " A site's potential is its usable area times its design's power density. At NREL's "
            f"{_NREL_HIGHER_MW_KM2} MW/km², the same land would hold {at_nrel}."
        )
        if not excludes_land(words, ranking):
            text += (
                " No land is excluded for towns, parks or slopes, so the potential is an upper bound. "
                f"Give {_USABLE_SHARE} to exclude some."
            )
    yield text


def method(words: Words, ranking: Ranking, status: str) -> Iterator[str]:
    """Yield which cycles win, and what the search rests on."""
    if "cycle" in ranking.sites:
        counts = ranking.sites["cycle"].iloc[ranking.ranked].value_counts()
        wins = [f"{cycle_name(name)} at {counted(count, 'site')}" for name, count in counts.items() if count]
        yield f"The best cycle is {listed(wins)}."
    sized = {"resource.max_flow", "design.flow", "design.capacity", *FIELD_SIZES} & set(ranking.sites)
    if words.problem.model == "power" and not sized:
        yield "The table gives no size or flow for the fields, so the plants' sizes rest on the problem file alone."
    if status != "optimal":
        yield (
            "Each site was searched from a coarse grid to a fine one, which is no proof that its design is the best. "
            "geoptima optimize proves it for any one site."
        )
