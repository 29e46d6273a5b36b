"""A report's content, apart from how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal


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
class Verdict:
    """Whether the project pays: a short `title` such as "Pays", and the sentences that justify it."""

    kind: Literal["pays", "marginal", "loses", "no_price", "no_answer"]
    title: str
    text: str


@dataclass(frozen=True)
class Tile:
    """One key figure, rounded for a headline, with a few words of `detail` under it.

    `number` is the exact value in `unit` (as the schema writes units), or None for a name or a missing value.
    `good` is +1 if a rise is better for the owner, -1 if a fall is, and 0 if neither.
    """

    key: str
    label: str
    text: str
    detail: str = ""
    number: float | None = None
    unit: str = ""
    good: int = 0


@dataclass(frozen=True)
class Page:
    """A study's answer in reading order: verdict, recommendation, key figures, and then the explanation.

    `lead` holds the explanation's paragraphs, and `blocks` its tables and figures.
    """

    heading: str
    lead: list[str]
    blocks: Sequence[Table | Figure | None]
    outline: list[str] = field(default_factory=list)
    """Lines whose indentation matters."""
    verdict: Verdict | None = None
    recommendation: str = ""
    """What to build, or which design the page is about."""
    tiles: Sequence[Tile] = ()
