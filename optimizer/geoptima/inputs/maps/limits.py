"""How large a map may be. Each limit is checked before the memory that it guards is taken."""

from geoptima.errors import InputError
from geoptima.inputs.tables.cells import MAX_COLUMNS, SITE_LIMITS

MAX_ROWS = SITE_LIMITS.rows
MAX_VALUES = 100_000_000
MAX_BYTES = 1_000_000_000
MAX_VERTICES = 30_000_000
MAX_SHAPE_VERTICES = 1_000_000


def check_table(label: str, rows: int, columns: int, what: str = "features") -> None:
    """Refuse too many rows, columns or values."""
    if rows > MAX_ROWS:
        raise InputError(f"{label}: it has more than the limit of {MAX_ROWS:,} {what}; split the map, or coarsen it")
    if columns > MAX_COLUMNS or rows * columns > MAX_VALUES:
        raise InputError(
            f"{label}: {rows:,} {what} by {columns:,} columns is past the limit of {MAX_COLUMNS} columns and "
            f"{MAX_VALUES:,} values; keep only the columns that you need"
        )


def check_bytes(label: str, size: int, what: str = "the file") -> None:
    """Refuse too many bytes."""
    if size > MAX_BYTES:
        raise InputError(
            f"{label}: {what} is larger than the limit of {MAX_BYTES / 1e6:,.0f} MB; split the map, or simplify its "
            "shapes"
        )


def check_vertices(label: str, total: int, largest: int, row: int) -> None:
    """Refuse shapes that are too detailed. `largest` is the count of the shape in `row`, which counts from 0."""
    if largest > MAX_SHAPE_VERTICES:
        raise InputError(
            f"{label}: feature {row + 1} has more than the limit of {MAX_SHAPE_VERTICES:,} vertices; simplify its shape"
        )
    if total > MAX_VERTICES:
        raise InputError(f"{label}: its shapes have more than the limit of {MAX_VERTICES:,} vertices; simplify them")
