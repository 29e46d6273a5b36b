"""How the columns of a table of sites were read."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geoptima.errors import listed
from geoptima.inputs.places import Places
from geoptima.inputs.sites.degrees import LATITUDE, LONGITUDE
from geoptima.inputs.temperature_profile import PROFILE, depth_of_key
from geoptima.inputs.units import show, unit_label
from geoptima.report.page import Table
from geoptima.report.words import Words

_MOST_UNUSED = 5


def coordinate_columns(places: Places | None) -> dict[str, str]:
    """Return "latitude" and "longitude" by the headers of the columns that gave the places, if columns gave them."""
    if places is None or places.headers is None or not np.isfinite(places.latitude).any():
        return {}
    return dict(zip(places.headers, (LATITUDE, LONGITUDE), strict=True))


def _profile_phrase(points: pd.DataFrame) -> str:
    """Word all the columns of a temperature profile at once, by its two ends."""
    points = points.assign(depth_m=points["input"].map(depth_of_key)).sort_values("depth_m")
    top, bottom = points.iloc[0], points.iloc[-1]
    units = listed(dict.fromkeys(unit_label(unit, "") for unit in points["unit"]), "or")
    return (
        f"the {len(points)} columns from '{top['column']}' to '{bottom['column']}' as the rock's temperature in "
        f"{units} at depths from {show(top['depth_m'], 'm')} to "
        f"{show(bottom['depth_m'], 'm')}"
    )


def _used_phrases(words: Words, used: pd.DataFrame) -> Iterator[str]:
    is_point = used["input"].map(depth_of_key).notna()
    if is_point.sum() > 2:
        yield _profile_phrase(used[is_point])
        used = used[~is_point]
    for row in used.itertuples():
        yield f"'{row.column}' as {words.phrase(row.input)}{f' in {row.unit}' * (row.unit not in row.column)}"


def columns_sentence(words: Words, columns: pd.DataFrame, places: dict[str, str] | None = None) -> str:
    """Say which columns of a site table set an input, which give the places, and which do neither.

    `places` is what `coordinate_columns` returns.
    """
    places, is_used = places or {}, columns["input"].notna()
    used = list(_used_phrases(words, columns[is_used]))
    unused = [f"'{header}'" for header in columns.loc[~is_used, "column"] if header not in places]
    if len(unused) > _MOST_UNUSED:
        unused = [*unused[: _MOST_UNUSED - 1], f"{len(unused) - _MOST_UNUSED + 1} more"]
    text = (
        f"The table's columns were read as follows: {listed(used)}."
        if used
        else "No column of the table sets an input."
    )
    if places:
        coordinates = listed(f"'{header}' as the {gives}" for header, gives in places.items())
        text += f" The sites' places were read from {coordinates}."
    return text + f" These set no input: {listed(unused)}." * bool(unused and used)


def columns_table(words: Words, columns: pd.DataFrame, places: dict[str, str] | None = None) -> Table:
    """How each column of a site table was read. `places` is as for `columns_sentence`."""
    rows, has_carried = [], False
    for row in columns.itertuples():
        if pd.notna(row.input):
            path = row.input if depth_of_key(row.input) is None else PROFILE
            rows.append((row.column, f"{words.label(row.input)} ({path})", row.unit))
        elif places and row.column in places:
            rows.append((row.column, f"The site's {places[row.column]}", "degrees"))
        else:
            rows.append((row.column, "carried through", row.unit))
            has_carried = True
    note = 'To use a column that is carried through, give --column "HEADER=PATH".' * has_carried
    return Table("How the table was read", ("Column", "Sets", "Bare numbers are in"), rows, note)
