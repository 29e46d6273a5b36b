"""A report's content, apart from how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Table:
    """Cells as text. With `keys`, a page can sort by them.

    The terminal shows at most `brief_rows` of them in its short form, and `terminal_rows` with `--full`.
    """

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    terminal_rows: int = 100
    brief_rows: int = 0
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
    key: str = ""
    """Its key in `Result.figures()`, where that is not its title. Programs rely on the key, so it never changes."""
    aspect: float | None = None
    """A map's height over its width. A page gives a map the height that its width calls for."""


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
class Assumptions:
    """What an answer most rests on: as a full `table`, and as (label, value, whether the value is ours) for a list."""

    table: Table
    items: Sequence[tuple[str, str, bool]]
    gist: str
    """The table's message in one sentence."""


@dataclass(frozen=True)
class Summary:
    """What `summary.html` shows beside a page's verdict, key figures, assumptions and warnings."""

    site: str
    figures: Sequence[Figure]
    risks: Sequence[str]
    rivals: Sequence[str] = ("This study is about one design. To compare cycles and sizes, run geoptima optimize.",)
    tables: Sequence[Table | None] = ()
    """Short tables that follow the sentences on the `rivals`."""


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
    assumptions: Assumptions | None = None
    """Its table is also among the `blocks`."""
    summary: Summary | None = None

    @property
    def sentences(self) -> list[str]:
        """All paragraphs in reading order: the verdict, the recommendation and the explanation."""
        verdict = f"{self.verdict.title}. {self.verdict.text}" if self.verdict else ""
        return list(filter(None, [verdict, self.recommendation, *self.lead]))
