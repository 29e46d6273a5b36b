"""A report's content, apart from how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Table:
    """Cells as text. The terminal shows the first `terminal_rows`; with `keys`, a page can sort by them."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    terminal_rows: int = 100
    keys: Sequence[Sequence[Any]] | None = None
    numeric: Sequence[bool] = ()
    frame: Any = field(default=None, compare=False, repr=False)
    """The DataFrame whose rows these are, if there is one."""


@dataclass(frozen=True)
class Figure:
    """Plotly's traces and layout. A point whose `customdata` is a row number of `picks` shows that row when clicked."""

    title: str
    data: list[dict[str, Any]]
    layout: dict[str, Any]
    note: str = ""
    picks: Table | None = None


@dataclass(frozen=True)
class Page:
    """The recommendation in sentences, then tables and figures in reading order."""

    heading: str
    lead: list[str]
    blocks: Sequence[Table | Figure | None]
    outline: list[str] = field(default_factory=list)
    """Lines whose indentation matters."""
