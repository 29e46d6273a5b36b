"""What each site is called: by a unique name or id, or else by its number."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import chain, compress
from typing import Any

import numpy as np
import pyarrow.compute as pc

from geoptima.inputs.sites.carried import Carried, CarriedColumn
from geoptima.inputs.tables.headers import words
from geoptima.inputs.tables.table import MISSING

_NAME, _PLACE, _ID, _OTHER = range(4)
"""Kinds of header, from the best source of names to the worst."""
_NAMES = re.compile(r"name|site|(\w+ )?(site|field|prospect|project|well|spring|plant) ?name|field|prospect|project")
_PLACES = re.compile(r"(.* )?(name|nombre|nom|nome|label)|well|spring|plant|location|locality|standort|case|scenario")
_IDS = re.compile(r"(.* )?(\w?id|uuid|guid|objectid|identifier|api|uwi|code|key|no|nr|number)|(id|api) .*|cell|index")
_ATTRIBUTES = re.compile(
    r"\b(state|country|county|province|region|district|basin|tract|zip|postal|postcode|fips|type|class|category"
    r"|status|operator|owner|developer|company|source|reference|notes?|comments?|remarks?|description|date|setting"
    r"|formation|lithology|phone|bundesland|landkreis)\b"
)
"""What a site has, and other sites may have too."""
_LONGEST_NAME = 80


def first_texts(carried: Carried, count: int) -> list[str]:
    """Each row's cell in the column of names, or else in the first column of text. They need not be unique."""
    named = [column for column in carried if _NAMES.fullmatch(words(column.header))]
    found = named + [column for column in carried if column.numbers is None]
    return found[0].texts() if found else [""] * count


def site_names(carried: Carried, count: int, not_sites: Collection[int]) -> list[str]:
    """A different name for each site. Rows in `not_sites`, such as totals, have no say in the choice of column."""
    is_site = np.ones(count, dtype=bool)
    is_site[list(not_sites)] = False
    candidates = _candidates(carried)
    complete = (column for _, column in candidates if _names_each(column.written.filter(is_site)))
    repeating = (column for kind, column in candidates if kind <= _PLACE)
    chosen = next(chain(complete, repeating), None)
    labels = chosen.texts() if chosen else [""] * count
    uses, texts = Counter(compress(labels, is_site)), first_texts(carried, count) if not_sites else []
    names = []
    for row, label in enumerate(labels):
        number = f"site {row + 1}"
        if row in not_sites:
            names.append(label or texts[row] or number)
        else:
            names.append(f"{label} ({number})" if label and uses[label] > 1 else label or number)
    return names


def _names_each(labels: Any) -> bool:
    """Whether no label of an Arrow array repeats, and at most half are empty."""
    given = labels.filter(pc.not_equal(labels, ""))
    return 2 * len(given) >= len(labels) and len(given.unique()) == len(given)


def _kind_of(header: str) -> int | None:
    name = words(header)
    if _NAMES.fullmatch(name):
        return _NAME
    if _ATTRIBUTES.search(name):
        return None
    return _PLACE if _PLACES.fullmatch(name) else _ID if _IDS.fullmatch(name) or header == "#" else _OTHER


def _candidates(carried: Carried) -> list[tuple[int, CarriedColumn]]:
    """The columns that could name the sites, the best first. Under an unknown header, only the first of words can."""
    found: list[tuple[int, CarriedColumn]] = []
    words_seen = False
    for column in carried:
        kind = _kind_of(column.header)
        if kind is None or (kind == _OTHER and (words_seen or column.numbers is not None)):
            continue
        if kind == _OTHER:
            if not _are_words(column.texts()):
                continue
            words_seen = True
        found.append((kind, column))
    return sorted(found, key=lambda candidate: candidate[0])


def _are_words(labels: list[str]) -> bool:
    """Whether a column mostly holds short texts, and not measurements, dates or remarks."""
    given = [label for label in labels if label and not MISSING.fullmatch(label)]
    worded = [label for label in given if label[0].isalpha() and len(label) <= _LONGEST_NAME]
    return 2 * len(worded) > len(given)
