"""Write `shown.xlsx`, `shown.xls` and `shown.ods` beside this file, each as LibreOffice saves it. Needs `soffice`."""

import datetime
import subprocess
import tempfile
from pathlib import Path

import xlsxwriter

HERE = Path(__file__).parent


def write(path):
    with xlsxwriter.Workbook(path) as book:

        def sheet(name, *rows):
            """A cell is a value, or a value and its number format."""
            found = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    style = book.add_format({"num_format": code}) if code else None
                    if isinstance(value, str) and value.startswith("="):
                        found.write_formula(row, column, value, style, "")  # without a result, it is calculated
                    else:
                        found.write(row, column, value, style)
            return found

        sheet("Old", ["Site", "Temperature"], ["Stale", 150]).hide()
        sheet("Legend", ["Column", "Meaning"], ["Temperature", "Of the reservoir"]).activate()
        cells = sheet(
            "Cells",
            ["Site", "Temperature [degC]", "Flow [kg/s]"],
            ["Good", 170, 400],
            ["Formula", "=100+70", (400, "#,##0.00")],
            ["Not available", "=NA()", 400],
            ["Divided", 170, "=1/0"],
            ["Date", (datetime.date(2024, 5, 1), "yyyy-mm-dd"), 400],
            ["Upper", 150, 400],
            ["Lower", None, 400],
            ["Fahrenheit", (338, '0" °F"'), 400],
            ["Celsius", (170.4, '0" °C"'), 400],
            ["Switch", 170, True],
            ["Across", 200],
            ["Hidden", 300, 400],
            ["Empty text", '=IF(1>0,"",1)', 400],
            ["Thousands", 170, (4000, "0.0,")],
            ["Invalid", 170, "=SQRT(-1)"],
        )
        cells.merge_range("B7:B8", 150, book.add_format())
        cells.merge_range("B12:C12", 200, book.add_format())
        cells.set_row(12, options={"hidden": True})
        cells.write_comment("B2", "Measured 250 F in 1998")
        sheet(
            "Formats",
            ["Site", "Temperature", "Decline [%]", "Discount rate", "Price [USD/MWh]", "Depth", "Share"],
            [
                "Percent",
                (338, '0" °F"'),
                (0.05, "0%"),
                (0.08, "0.0%"),
                (101.5, "[$$-409]0.00"),
                (2, '0.0" km"'),
                (0.5, "0%"),
            ],
            ["Text", (170, '0"°C"'), (5, '0"%"'), (8, '0" %"'), (101.5, '"$"#,##0.00'), (2000, '#,##0" m"'), (1, "0%")],
            ["Small", "170 C", (0.004, "0%"), (0.08, "0.00E+00"), 101.5, "2 km", (0.25, "0%")],
            ["Euro", "170 C", 5, 0.08, (101.5, "#,##0.00 [$€-407]"), "2 km", None],
        )
        groups = sheet(
            "Groups",
            ["Prospects of 2024"],
            [],
            [],
            [None, "Temperature", "Temperature", "Depth", "Flow per well", "Decline"],
            [None, "°F", "°C", "ft", "t/h", "%"],
            ["A", 482, 12, 10000, 144, 30],
        )
        plain = book.add_format()
        groups.merge_range("A1:E1", "Prospects of 2024", plain)
        groups.merge_range("A3:A5", "Site", plain)
        groups.write_row("B3", ["Reservoir", "Air"])
        groups.merge_range("D3:E3", "Wells", plain)
        groups.set_column("F:F", options={"hidden": True})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        source, profile = Path(folder, "shown.xlsx"), f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        write(source)
        for kind in ("xlsx", "xls", "ods"):
            subprocess.run(
                ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", HERE, source], check=True
            )
