"""Tables as CSV files and as a workbook. Users' text stays text in both."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from geoptima.report.formulas import Formula
from geoptima.studies.common.result import plain
from geoptima.studies.common.site_tables import written_numbers

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
SHEET_ROWS = 1_048_575
"""The rows that a sheet holds below its header."""
_ZIP64_CELLS = 10_000_000  # beyond these, a sheet's XML may pass the 2 GB that a plain zip file holds
_STORED_DIGITS = 16  # of a number, by XlsxWriter
_ROWS_AT_ONCE = 20_000
_HARMLESS = re.compile(r"-+|[-+][0-9.,][0-9., ]*([eE][-+]?[0-9]+)? ?(%|°[CF]?)?")


def inert(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula. A signed number or a dash is none."""
    runs = isinstance(value, str) and value.startswith(_FORMULA_STARTS) and not _HARMLESS.fullmatch(value)
    return f"'{value}" if runs else value


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """UTF-8, with the mark that Excel needs if there is anything beyond ASCII."""
    written = written_numbers(table)
    worded = [key for key in table.iloc[:0].select_dtypes(exclude=["number", "bool"]) if key not in written]
    is_ascii = all(str(key).isascii() for key in table) and all(_is_ascii(table[key]) for key in worded)
    with path.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", newline="") as file:
        for start in range(0, max(len(table), 1), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            part = table.iloc[rows]
            for key, texts in written.items():
                part[key] = texts[rows]
            for key in worded:
                part[key] = part[key].map(inert, na_action="ignore")
            part.rename(columns=inert).to_csv(file, index=False, header=not start, lineterminator="\n")


def _is_ascii(column: pd.Series) -> bool:
    return bool(column.dropna().astype("str").str.isascii().all())


def _number_format(text: str) -> str:
    """The format under which a spreadsheet shows a number with the digits of `text`, whatever its length."""
    decimals = len(text.partition(".")[2]) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) else None
    return "General" if decimals is None else f"0.{'0' * decimals}".rstrip(".")


def _headed_sheet(book: Any, name: str, table: pd.DataFrame, heading: Any) -> Any:
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    for column, key in enumerate(table):
        sheet.set_column(column, column, int(np.clip(len(key) + 2, 14, 40)))
        sheet.write_string(0, column, key, heading)
    return sheet


def write_workbook(tables: Mapping[str, pd.DataFrame], path: Path) -> None:
    """One sheet per table. A table that is longer than a sheet goes on in `NAME 2`, and so on."""
    import xlsxwriter

    options = {
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "constant_memory": True,
        "use_zip64": sum(table.size for table in tables.values()) > _ZIP64_CELLS,
        "tmpdir": str(path.parent),
    }
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as book:
        heading = book.add_format({"bold": True})
        style_of = cache(lambda code: book.add_format({"num_format": code}))
        for name, table in tables.items():
            written = {table.columns.get_loc(key): texts for key, texts in written_numbers(table).items()}
            sheet = _headed_sheet(book, name, table, heading)
            for at, values in enumerate(table.itertuples(index=False)):
                full_sheets, row = at // SHEET_ROWS, at % SHEET_ROWS + 1
                if full_sheets and row == 1:
                    sheet = _headed_sheet(book, f"{name} {full_sheets + 1}", table, heading)
                for column, value in enumerate(plain(tuple(values))):
                    if isinstance(value, Formula):
                        sheet.write_formula(row, column, value.text, None, float(value.value))
                    elif column in written and value is not None:
                        text = written[column][at]
                        if float(f"{value:.{_STORED_DIGITS}g}") == value:
                            sheet.write_number(row, column, value, style_of(_number_format(text)))
                        else:
                            sheet.write_string(row, column, text)
                    elif value not in (None, ""):  # `write` alone would take "{=1}" for an array formula
                        (sheet.write_string if isinstance(value, str) else sheet.write)(row, column, value)
