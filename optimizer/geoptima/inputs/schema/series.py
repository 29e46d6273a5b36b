"""Inputs that are data of their own: yearly series and the cost basis. Each is a file, or written in place."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.inputs.document import read_document
from geoptima.inputs.schema.kinds import Context, Kind, Number, keys_of

DATA = Path(__file__).parent.parent / "data"
MULTIPLIERS = ("drilling", "flash_plant", "binary_plant", "flash_om", "binary_om")
_MULTIPLIER = Number("", "", 0.01, 100)
_YEAR = Number("", "", 0, 2200, integer=True)
_CALENDAR_YEAR = Number("", "", 1900, 2200, integer=True)


@dataclass(frozen=True)
class Series:
    """Columns of values for consecutive years. `labelled_from` is the first year as its file gives it."""

    first_year: int
    columns: Mapping[str, tuple[float, ...]] = field(hash=False)
    origin: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    labelled_from: int = field(default=1, compare=False)
    measured_from: float | None = None
    """The problem's temperature in °C, if this is the cooling of a natural field. A hotter row cools by as much."""

    @property
    def dated(self) -> bool:
        """Whether it is read by calendar year."""
        return self.first_year > 1

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))


@dataclass(frozen=True, eq=False)
class Yearly(Kind):
    """A table with a `year` column. The first of `columns` is required; the others default to zero.

    Years of operation count from 1. Calendar years are kept as such if `dated`, and required if `calendar`;
    otherwise their first is taken as the first year of operation.
    """

    columns: Mapping[str, Number]
    calendar: bool = False
    dated: bool = False

    def read(self, raw: Any, context: Context) -> Series:
        if isinstance(raw, str | Path):
            from geoptima.inputs.tables.yearly import read_yearly

            path = context.folder / raw
            first, columns, notes = read_yearly(path, self.columns, context.currency, self.calendar)
            return Series(first if self.calendar or self.dated else 1, columns, str(path), notes, first)
        names = tuple(self.columns)
        if isinstance(raw, list | tuple) and not self.calendar:
            raw = {names[0]: raw}
        extra = ("first_year",) if self.calendar else ()
        section = keys_of(raw, (*(("first_year",) if self.dated else extra), *names), (*extra, names[0]))
        lists = {name: section[name] for name in names if name in section}
        if not all(isinstance(v, list | tuple) and 0 < len(v) == len(lists[names[0]]) for v in lists.values()):
            raise InputError("give the name of a table's file, or for each column a list with one value per year")
        columns = {name: tuple(self.columns[name].read(v, context) for v in lists[name]) for name in lists}
        if self.calendar:
            return Series(int(_YEAR.read(section["first_year"], context)), columns)
        start = section.get("first_year")
        return Series(1 if start in (None, 1) else int(_CALENDAR_YEAR.read(start, context)), columns)

    def write(self, value: Series) -> Any:
        first = {"first_year": value.first_year} if self.calendar or value.dated else {}
        return first | {name: list(column) for name, column in value.columns.items()}

    def show(self, value: Series, currency: str) -> str:
        return f"{len(value)} years" + (f" from {Path(value.origin).name}" if value.origin else "")

    def accepts(self) -> str:
        return f"a table with the columns year, {', '.join(self.columns)}"

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "array", "object"]}


@dataclass(frozen=True)
class Basis:
    """Multipliers on the papers' costs, once those are escalated by US CPI-U to `year`."""

    name: str
    year: int | None
    source: str
    multipliers: Mapping[str, float] = field(hash=False)


PUBLISHED = Basis("published", None, "the papers, unchanged", dict.fromkeys(MULTIPLIERS, 1.0))


@dataclass(frozen=True, eq=False)
class CostBasis(Kind):
    """`current`, `published`, or the user's own multipliers."""

    def read(self, raw: Any, context: Context) -> Basis:
        if isinstance(raw, dict):
            return _basis("own", raw)
        word = raw.strip().lower() if isinstance(raw, str) else ""
        if word in ("current", "published"):
            return current_basis() if word == "current" else PUBLISHED
        if not isinstance(raw, str | Path) or not Path(raw).suffix:
            raise InputError(f"{quoted(raw)} is not known; give {self.accepts()}")
        return _basis_file("own", context.folder / raw)

    def write(self, value: Basis) -> Any:
        if value.name != "own":
            return value.name
        return {"year": value.year, "source": value.source, "multipliers": dict(value.multipliers)}

    def show(self, value: Basis, currency: str) -> str:
        return value.name if value.name != "own" else f"own ({value.source}, {value.year})"

    def accepts(self) -> str:
        return "current, published, or a YAML file of multipliers"

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "object"]}


@cache
def current_basis() -> Basis:
    """The multipliers that are fitted to today's published costs."""
    return _basis_file("current", DATA / "current_basis.yaml")


def _basis_file(name: str, path: Path) -> Basis:
    document = read_document(path)
    try:
        return _basis(name, document.tree)
    except InputError as error:
        raise document.error("", error) from None


def _basis(name: str, raw: Any) -> Basis:
    section = keys_of(raw, ("year", "source", "multipliers"), ("year", "multipliers"))
    given = keys_of(section["multipliers"], MULTIPLIERS)
    numbers = {"year": (Number("", "", 2000, 2100, integer=True), section["year"])}
    numbers |= {key: (_MULTIPLIER, given.get(key, 1)) for key in MULTIPLIERS}
    values = {}
    for key, (kind, value) in numbers.items():
        try:
            values[key] = kind.read(value, Context())
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    return Basis(name, int(values.pop("year")), str(section.get("source") or "no source given"), values)


@cache
def us_cpi() -> Series:
    """The built-in price index."""
    section = read_document(DATA / "us_cpi_u.yaml").tree
    return Series(int(section["first_year"]), {"index": tuple(map(float, section["index"]))})
