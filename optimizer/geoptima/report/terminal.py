"""A page in the terminal: in brief on one screen, or in full."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich import box
from rich.columns import Columns
from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from geoptima.report.page import Assumptions, Page, Table, Tile

MOST_LINES = 40
_COLOURS = {"pays": "green", "marginal": "yellow", "loses": "red"}
_TILE_WIDTH = 20


def printable(text: str) -> Text:
    """Users' text without markup or control characters."""
    return Text("".join(char if char.isprintable() else " " for char in text))


def _grid(table: Table, most_rows: int) -> Grid:
    grid = Grid(
        box=box.SIMPLE_HEAD if table.headers else None,
        show_header=bool(table.headers),
        show_edge=False,
        pad_edge=False,
        header_style="",
        collapse_padding=bool(table.headers),
    )
    for at in range(len(table.rows[0])):
        numeric = at < len(table.numeric) and table.numeric[at]
        grid.add_column(
            printable(table.headers[at]) if table.headers else "",
            justify="right" if numeric else "left",
            overflow="fold",
        )
    for row in table.rows[:most_rows]:
        grid.add_row(*map(printable, row))
    return grid


def _tiles(tiles: Sequence[Tile], width: int) -> Grid:
    across = 4 if width >= 4 * _TILE_WIDTH else 2
    grid = Grid.grid(padding=(0, 2 if width > 4 * _TILE_WIDTH + 6 else 1))
    for start in range(0, len(tiles), across):
        row = tiles[start : start + across]
        if start:
            grid.add_row()
        grid.add_row(*(Text(tile.label) for tile in row))
        grid.add_row(*(Text(tile.text, "bold") for tile in row))
        grid.add_row(*(Text(tile.detail, "dim") for tile in row))
    return grid


def _opening(page: Page, name: str, width: int) -> Iterator[RenderableType]:
    """Yield the title, the verdict, the recommendation and the key figures."""
    title = printable(name)
    title.truncate(width, overflow="ellipsis")
    yield Text.assemble(title, style="bold")
    if page.verdict:
        style = f"bold {_COLOURS.get(page.verdict.kind, '')}"
        yield Text.assemble("\n", (f"{page.verdict.title.upper()}. ", style), printable(page.verdict.text))
    if page.recommendation:
        yield Text.assemble(printable(page.recommendation), style="bold")
    if page.tiles:
        yield Group("", _tiles(page.tiles, width))


def _outline(lines: Sequence[str]) -> Group:
    indented = (Padding(Text(line.lstrip()), (0, 0, 0, len(line) - len(line.lstrip())), expand=False) for line in lines)
    return Group("", *indented)


def show(page: Page, name: str, console: Console) -> None:
    """Print a page in full. Narrow tables stand side by side."""
    console.print(*_opening(page, name, console.width), "", sep="\n")
    for sentence in page.lead:
        console.print(printable(sentence))
    if page.outline:
        console.print(_outline(page.outline))
    narrow: list[Grid] = []
    for table in [block for block in page.blocks if isinstance(block, Table) and block.rows and block.terminal_rows]:
        titled = Grid.grid()
        titled.add_row("")
        titled.add_row(Text(table.title, "bold"))
        titled.add_row(_grid(table, table.terminal_rows))
        more = len(table.rows) - table.terminal_rows
        note = table.note + f" {more:,} more rows are in the report." * (more > 0)
        if not table.headers and not note and len(table.rows[0]) > 1:
            narrow.append(titled)
            continue
        _side_by_side(narrow, console)
        console.print(titled)
        if note:
            console.print(printable(note.strip()), style="dim")
    _side_by_side(narrow, console)


def _side_by_side(tables: list[Grid], console: Console) -> None:
    while tables:
        console.print(Columns(tables[:2], padding=(0, 4)))
        del tables[:2]


@dataclass
class _Screen:
    """The lines that are still free on one screen."""

    console: Console
    free: int

    def takes(self, part: RenderableType) -> bool:
        """Return whether a part fits, and if it does, count its lines as used."""
        return self.takes_lines(self.height(part))

    def takes_lines(self, count: int) -> bool:
        if count > self.free:
            return False
        self.free -= count
        return True

    def height(self, part: RenderableType) -> int:
        return len(self.console.render_lines(part, pad=False))

    def unwrapped_height(self, line: str) -> int:
        """Return the lines that a text takes when the terminal itself folds it."""
        return -(-printable(line).cell_len // self.console.width)


def _assumptions(assumptions: Assumptions) -> Group:
    """Return the assumptions in two columns, to be read down the first and then the second."""
    items = [(Text(label), Text(value), Text("* " * ours)) for label, value, ours in assumptions.items]
    half = -(-len(items) // 2)
    grid = Grid.grid(padding=(0, 1))
    for _ in range(2):
        grid.add_column(overflow="fold")
        grid.add_column(justify="right", overflow="fold")
        grid.add_column(min_width=2)
    for at in range(half):
        grid.add_row(*items[at], *(items[at + half] if at + half < len(items) else ()))
    return Group(
        "",
        Text.assemble((printable(assumptions.table.title).plain, "bold"), " (* marks our defaults and estimates)"),
        grid,
    )


def _brief_table(table: Table, screen: _Screen) -> RenderableType | None:
    """Return as many of a table's first rows as fit, if any does."""
    for count in range(min(table.brief_rows, len(table.rows)), 0, -1):
        title = table.title + f" (the first {count})" * (count < len(table.rows))
        note = [printable(table.note)] * bool(table.note)
        part = Group("", Text(title, "bold"), _grid(table, count), *note)
        if screen.takes(part):
            return part
    return None


def _brief_outline(lines: Sequence[str], screen: _Screen) -> RenderableType | None:
    for count in range(len(lines), 0, -1):
        part = _outline([*lines[:count], *["… and more branches, which --full prints."] * (count < len(lines))])
        if screen.takes(part):
            return part
    return None


def show_brief(page: Page, name: str, console: Console, warnings: Sequence[str], closing: Sequence[str]) -> list[str]:
    """Print what matters most of a page, so that it fits one screen with the `warnings` and the `closing` lines.

    The caller prints those two. The warnings that fit are returned, followed by a count of any that do not.
    """
    opening = list(_opening(page, name, console.width))
    screen = _Screen(console, MOST_LINES - 1)  # a blank line comes last
    screen.free -= sum(map(screen.height, opening)) + sum(map(screen.unwrapped_height, closing))
    shown_warnings = _fitting_warnings(warnings, screen)

    # What is left goes to these parts in order of need, which is not the order in which they are read.
    paragraphs = [Group(*[""] * (at == 0), printable(text)) for at, text in enumerate(page.lead)]
    outline = _brief_outline(page.outline, screen)
    count = int(bool(paragraphs) and screen.takes(paragraphs[0]))
    tables = [_brief_table(block, screen) for block in page.blocks if isinstance(block, Table)]
    assumptions = _assumptions(page.assumptions) if page.assumptions else None
    assumptions = assumptions if assumptions and screen.takes(assumptions) else None
    while 0 < count < len(paragraphs) and screen.takes(paragraphs[count]):
        count += 1
    for part in filter(None, [*opening, *paragraphs[:count], outline, *tables, assumptions]):
        console.print(part)
    return shown_warnings


def _fitting_warnings(warnings: Sequence[str], screen: _Screen) -> list[str]:
    if screen.takes_lines(sum(map(screen.unwrapped_height, warnings))):
        return list(warnings)
    count_line = "Warning: {} more of these did not fit. Add --full, or see the report."
    screen.free -= screen.unwrapped_height(count_line.format(len(warnings)))
    shown = []
    for text in warnings:
        if not screen.takes_lines(screen.unwrapped_height(text)):
            break
        shown.append(text)
    return [*shown, count_line.format(len(warnings) - len(shown))]
