"""Stage 3, the selection: which of a site's candidates is built at each size."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.cache import Cache
from geoptima.cycles.base import Cycle
from geoptima.finance.terms import Terms
from geoptima.inputs.problem import Problem
from geoptima.models.power.inputs import ProjectInputs, Size
from geoptima.models.power.plant_design.candidate import LEAST_NET_KJ_KG
from geoptima.models.power.plant_design.generate import Candidates, generate_candidates
from geoptima.models.power.plant_design.plant import CHEAPEST_REMOVAL, FULL_RATES, Plant, build_plant
from geoptima.models.power.plant_design.shortlist import Options, less_efficient, shortlist
from geoptima.models.power.plant_design.throttle import Rates
from geoptima.models.power.project import Project
from geoptima.models.power.site import Site
from geoptima.models.power.years import Plan, Years
from geoptima.records import Record, merge, replace

REFERENCE_LIFE, REFERENCE_MAKEUP = 30, (0, 22)
"""The plant must not depend on life or drilling, so it is chosen for this life and the better of these plans."""

_ITEMISED: dict[str, Any] = {
    "model": "components",
    "drilling": "per_well",
    "om": None,
    "fixed_om": None,
    "om_share": None,
    "om_includes_makeup": False,
}
_ITEMISED_CATEGORIES = ("drilling", "gathering", "plant")
_ROWS_AT_ONCE = 16_384


@dataclass(frozen=True, eq=False)
class _SelectionInputs(Record):
    site: Site
    cycle: Cycle
    size: Size
    project: ProjectInputs
    terms: Terms


@dataclass(frozen=True, eq=False)
class _Choice(Record):
    """A candidate by its number, or −1 for none, with what else its `Options` say."""

    number: Array
    rates: Rates = FULL_RATES
    ejector_stages: Value = CHEAPEST_REMOVAL


def select_plant(candidates: Candidates, size: Size, inputs: ProjectInputs, terms: Terms) -> Plant:
    """Build, in each row, the candidate of least LCOE within the field's flow, or else the most efficient one."""
    site, cycle, status, count = candidates.site, candidates.cycle, candidates.status, len(candidates.site_of_row)
    choice = _Choice(np.full(count, -1))
    if site.inputs.tuning == "cost":
        # The size is always an array, so that a design on its own finds what a grid has left in the cache.
        every_size = replace(size, amount=np.broadcast_to(size.amount, count))
        priced = _SelectionInputs(site, cycle, every_size, _itemised(inputs), replace(terms, price=None))
        choice = _cheapest(priced, count)
    numbers = choice.number
    if (numbers < 0).any():
        among_best = status == status.min(axis=(1, 2), keepdims=True)
        efficiency = np.where(among_best, candidates.table.delivered_kj_kg, -np.inf).reshape(len(status), -1)
        numbers = np.where(numbers < 0, efficiency.argmax(axis=1)[candidates.site_of_row], numbers)
    return build_plant(
        site,
        cycle,
        candidates.pick(np.arange(count), numbers),
        size,
        count,
        choice.rates,
        ejector_stages=choice.ejector_stages,
    )


def is_itemised(problem: Problem) -> bool:
    """Return whether a power problem is priced just as its plants are selected, with no flat price of the user's."""
    flat = [f"costs.replace.{name}{per}" for name in _ITEMISED_CATEGORIES for per in ("", "_per_kw")]
    return all(problem[path] is None for path in flat) and all(
        problem[f"costs.{name}"] == value for name, value in _ITEMISED.items()
    )


def _itemised(inputs: ProjectInputs) -> ProjectInputs:
    """Return the inputs with built-in prices item by item. A flat price would make efficiency or wells free."""
    own = {name: None if name.startswith(_ITEMISED_CATEGORIES) else cost for name, cost in inputs.costs.replace.items()}
    return replace(inputs, costs=replace(inputs.costs, replace=own, **_ITEMISED))


@Cache
def _cheapest(inputs: _SelectionInputs, count: int) -> _Choice:
    """Return each row's cheapest candidate and rates, among those that stay within the field's flow."""
    candidates = generate_candidates(inputs.site, inputs.cycle, count)
    options = shortlist(candidates, inputs.size, inputs.project)
    priced = [(options, _price(inputs, candidates, options))]
    if inputs.site.is_egs:
        options = less_efficient(candidates, *priced[0])
        priced.append((options, _price(inputs, candidates, options)))
    least, parts = np.full(count, np.inf), [(np.arange(count), _Choice(np.full(count, -1)))]
    for options, lcoe in priced:
        order = np.lexsort((options.number, lcoe, options.row))
        leaders = order[np.diff(options.row[order], prepend=-1) > 0]
        leaders = leaders[lcoe[leaders] < least[options.row[leaders]]]
        least[options.row[leaders]] = lcoe[leaders]
        best = options.take(leaders)
        parts.append((best.row, _Choice(best.number, best.rates, best.ejector_stages)))
    return merge(parts, count)


def _price(inputs: _SelectionInputs, candidates: Candidates, options: Options) -> Array:
    """Return the LCOE of each option, built at the size of its row."""
    lcoe = np.empty(len(options.row))
    by_site = np.argsort(candidates.site_of_row[options.row], kind="stable")  # the sizes of an EGS share its years
    for start in range(0, len(lcoe), _ROWS_AT_ONCE):
        at = by_site[start : start + _ROWS_AT_ONCE]
        some = options.take(at)
        part, candidate = inputs.take(some.row), candidates.pick(some.row, some.number)
        plant = build_plant(
            part.site, part.cycle, candidate, part.size, len(at), some.rates, ejector_stages=some.ejector_stages
        )
        lcoe[at] = _reference_lcoe(plant, part.project, part.terms)
    return lcoe


def _reference_lcoe(plant: Plant, inputs: ProjectInputs, terms: Terms) -> Array:
    """Price plants by the last two stages. The LCOE is infinite where the field cannot feed the plant."""
    project, every_row = Project(plant, inputs, REFERENCE_LIFE, roughly=True), np.arange(len(plant.flow_kg_s))
    plans = REFERENCE_MAKEUP if project.needs_makeup else REFERENCE_MAKEUP[:1]
    lcoe = [Years(project, every_row, Plan(REFERENCE_LIFE, years)).lcoe(terms) for years in plans]
    fed = project.wells.drawn_flow_kg_s >= project.wells.wanted_flow_kg_s
    works = plant.candidate.delivered_kj_kg >= LEAST_NET_KJ_KG
    return np.where(fed & works, np.min(lcoe, axis=0), np.inf)
