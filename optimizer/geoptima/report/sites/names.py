"""Sites' names, and the mark on those whose empty cells took the problem's values."""

from collections.abc import Iterable

import pandas as pd

MARK = " *"
_MOST_NOTES = 5


def marked(sites: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """The sites with their names, and a mark on those whose empty cells took the problem's values."""
    return sites.assign(site=[name + MARK * bool(note) for name, note in zip(names, sites["note"], strict=True)])


def marks_note(sites: pd.DataFrame) -> str:
    """What the mark means for these sites: one by one if they are few."""
    rows = sites[sites["note"] != ""]
    if len(rows) > _MOST_NOTES:
        return f"{MARK.strip()} An empty cell took the problem's value; the column 'note' of the CSV file says which. "
    return "".join(f"{row.site}: {row.note}. " for row in rows[["site", "note"]].itertuples())
