"""The rows of a site table that are no sites, such as totals, notes and hidden rows."""

from collections.abc import Callable

import numpy as np

from geoptima.inputs.tables.table import Table


def not_sites(table: Table, labels: list[str], inputs: list[int], known: Callable[[str], bool]) -> dict[int, str]:
    """The rows that are no site, with the reason. `inputs` are the columns that set numbers."""
    numbers, found = table.numbers, {}
    second_header = table.second_header(inputs, known)
    summing = {row for row, column in table.display.summaries if column in inputs}
    last_named = max((row for row, label in enumerate(labels) if label), default=len(labels))
    # Where every site has a name, rows without one after a gap at the end are somebody's sums.
    tail = (
        last_named + 1 < len(labels) and all(labels[:last_named]) and numbers[last_named + 1] > numbers[last_named] + 1
    )
    suspect = table.overflowing | table.footers | np.isin(numbers - 1, [*table.display.hidden_rows, *summing])
    suspect[last_named + 1 :] |= tail
    suspect[len(table) if second_header is None else second_header :] = True
    for row in np.flatnonzero(suspect).tolist():
        number = numbers.item(row)
        if fault := table.overflow(row):
            found[row] = fault
        elif number - 1 in table.display.hidden_rows:
            found[row] = f"row {number} is hidden or filtered out; show it to have it read"
        elif table.is_footer(row) or (tail and row > last_named):
            found[row] = f"row {number} looks like a total or a note, not a site"
        elif number - 1 in summing:
            found[row] = f"row {number} has a formula that sums up the other rows, so it is not a measured site"
        elif second_header is not None:
            found[row] = (
                f"row {numbers[second_header]} starts another table, or changes the units; give each table its own "
                "sheet"
            )
    return found
