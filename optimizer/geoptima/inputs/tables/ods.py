"""How the sheets of an OpenDocument file show their cells. The file holds each cell's text beside its value."""

import re
from contextlib import suppress
from itertools import product
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from geoptima.errors import InputError
from geoptima.inputs.numbers import NUMBER, parse_number
from geoptima.inputs.tables.cells import MAX_COLUMNS, TITLE_ROWS, WORKBOOK_LIMITS, Display, Merge, Spot, check_size
from geoptima.inputs.tables.number_formats import unit_around
from geoptima.inputs.tables.summaries import sums_own_column

CONTENT = "content.xml"
_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_ERROR = re.compile(r"#[^#\s]+|\w+: ?[0-9]{3}")
_SHOWN = re.compile(rf"([^0-9]*?)({NUMBER})(.*)", re.DOTALL)


def displays_of(path: Path, archive: ZipFile) -> dict[str, Display]:
    """Each sheet's by its name. Refuses too many cells in any sheet, since calamine spells out those of all."""
    displays, display, row, column = {}, Display(), 0, 0
    with archive.open(CONTENT) as file:
        for _, element in ElementTree.iterparse(file):
            hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
            if element.tag == f"{_TABLE}table-column":
                start, column = column, column + _count(element, "columns-repeated")
                display.hidden_columns.update(range(start, min(column, MAX_COLUMNS)) if hidden else ())
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row := row + _count(element, "rows-repeated"))
                display.hidden_rows.update(rows[: WORKBOOK_LIMITS.rows + TITLE_ROWS] if hidden else ())
                _row(path, display, rows, element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                displays[element.get(f"{_TABLE}name", "")] = display
                display, row, column = Display(), 0, 0
    return displays


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _row(path: Path, display: Display, rows: range, element: ElementTree.Element) -> None:
    column = 0
    for cell in element:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        if down or across:
            display.merges.append(Merge(rows[0], columns[0], rows[0] + down, columns[0] + across))
        if f"{_OFFICE}value-type" in cell.attrib or f"{_TABLE}formula" in cell.attrib:
            if rows.stop * columns.stop > WORKBOOK_LIMITS.cells:
                check_size(path, rows.stop, columns.stop)
            for spot in product(rows, columns):
                _record(display, spot, cell)


def _record(display: Display, spot: Spot, cell: ElementTree.Element) -> None:
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    paragraphs = cell.findall(f"{_TEXT}p")
    text = " ".join("".join(paragraph.itertext()) for paragraph in paragraphs).strip()
    formula = f"{_TABLE}formula" in cell.attrib
    if formula and sums_own_column(cell.attrib[f"{_TABLE}formula"], spot):
        display.summaries.add(spot)
    if formula and _ERROR.fullmatch(text):
        display.error(spot, text)
    elif formula and value is None and kind != "string" and not paragraphs:
        display.uncomputed(spot)
    elif value is not None and kind in ("float", "percentage", "currency"):
        shown = _SHOWN.fullmatch(text)
        unit = unit_around(shown[1], shown[3]) if shown else ""
        number = float(value)
        if re.fullmatch("0[0-9]+", text):
            display.codes[spot] = text
        if not shown and text.isalpha():  # such as TRUE
            display.texts[spot] = text
        # A percent sign is either the format's own, which multiplies by 100, or mere text beside the number.
        if kind == "percentage" if not shown else "%" in unit and _shows(shown[2], number * 100, kind == "percentage"):
            display.percentages.add(spot)
            unit = unit or "%"
        elif shown and abs(number) >= 2 and not _shows(shown[2], number, True):
            display.scaled(spot)
        if unit := unit or cell.get(f"{_OFFICE}currency", ""):
            display.units[spot] = unit


def _shows(text: str, number: float, rounded: bool) -> bool:
    """Whether digits in any country's style stand for a number, exactly or as a format may round it."""
    for decimal in (",.", ","):
        with suppress(InputError):
            if abs(abs(parse_number(text, decimal)) - abs(number)) <= (0.5 * abs(number) + 0.5 if rounded else 1e-9):
                return True
    return False
