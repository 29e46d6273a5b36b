"""Doubts about the areas from which the potential of an EGS's sites follows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from geoptima.arrays import Array
from geoptima.errors import InputError, quoted
from geoptima.inputs.places import Places
from geoptima.inputs.sites.blanks import AREA
from geoptima.inputs.sites.recognition import Column
from geoptima.inputs.tables.headers import words
from geoptima.inputs.tables.table import Table

_DOUBTFUL_RATIO, _REFUSED_RATIO = 2, 50


def compare_with_shapes(table: Table, columns: Sequence[Column], given_km2: Array, shapes_km2: Array) -> None:
    """Warn of areas that are larger than their shapes. Refuse bare numbers as far off as hectares read as km² are."""
    both = np.isfinite(given_km2) & (shapes_km2 > 0)
    ratio = float(np.median(given_km2[both] / shapes_km2[both])) if both.any() else 1.0
    if ratio <= _DOUBTFUL_RATIO:
        return
    column = next(column for column in columns if column.path == AREA)
    text = (
        f"the areas in {quoted(column.header)} are about {ratio:,.0f} times those of the shapes. Give their unit with "
        f'--column "{column.header[:60]}={AREA} [UNIT]", or give --column "{column.header[:60]}=ignore".'
    )
    if ratio > _REFUSED_RATIO and not column.unit:
        raise InputError(f"{table.label}: {text}")
    table.note(text)


def point_out_unread(table: Table, columns: Sequence[Column]) -> None:
    """Name a column that may hold the area, where no column sets that."""
    for column in columns:
        if column.path is None and not column.doubt and "area" in words(column.header).split():
            table.note(
                f"the column {quoted(column.header)} is only carried through. If it is each site's land, give --column "
                f'"{column.header[:60]}={AREA} [UNIT]" to get the potential in MW.'
            )
            return


def point_out_repeats(table: Table, places: Places, has_area: Array) -> None:
    """Warn of rows with an area that repeat another's place, as overlapping tiles do. Their land would count twice."""
    rows = np.flatnonzero(has_area & np.isfinite(places.latitude))
    repeats = rows[pd.Index(places.longitude[rows] + 1j * places.latitude[rows]).duplicated()]
    if len(repeats):
        table.note(
            f"{len(repeats):,} of {len(table):,} sites have the same place as an earlier one, and the first of them is "
            f"site {repeats[0] + 1:,}. Their land is counted again in every total and in the supply curve; remove them "
            "if they are the same land."
        )
