"""A table in any container, unit and layout gives the clean table's inputs, or a refusal that names the cell."""

import csv
import re
import shutil
import subprocess
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax.saxutils import escape

import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import geoptima
from geoptima.inputs.sites import read_sites
from geoptima.physics.brine import density
from support import SMALL, example

T, FLOW = "resource.temperature", "resource.max_flow"
GALLON_M3 = 231 * 0.0254**3
# For each input: its names, its range, and each unit's size and zero in the documented unit.
INPUTS = {
    T: (
        ["Temperature", "Temp"],
        (90, 330),
        {"°C": (1, 0), "F": (5 / 9, -160 / 9), "degF": (5 / 9, -160 / 9), "K": (1, -273.15)},
    ),
    FLOW: (["Flow", "Flow rate"], (50, 3000), {"kg/s": (1, 0), "t/h": (1 / 3.6, 0), "lb/h": (0.45359237 / 3600, 0)}),
    "resource.well_depth": (["Depth", "Well depth"], (400, 6000), {"m": (1, 0), "km": (1000, 0), "ft": (0.3048, 0)}),
    "resource.decline": (["Decline"], (0.002, 0.2), {"%": (0.01, 0)}),
    "finance.price": (["Price"], (40, 300), {"USD/MWh": (1, 0), "c/kWh": (10, 0)}),
}
VOLUMES = {"L/s": 1e-3, "m3/h": 1 / 3600, "gpm": GALLON_M3 / 60, "bbl/d": 42 * GALLON_M3 / 86400}
HEADERS = {
    "square": "{name} [{unit}]",
    "round": "{name} ({unit})",
    "comma": "{name}, {unit}",
    "snake": "{name}_{joined}",
    "camel": "{name}{camel}",
    "first": "({unit}) {name}",
    "remark": "{name} ({unit}, measured)",
    **dict.fromkeys(("below", "above", "cell", "format"), "{name}"),
}
STYLES = {"plain": ("", "."), "english": (",", "."), "german": (".", ","), "comma": ("", ","), "french": (" ", ",")}
TEXT = {"csv": ",", "semicolons": ";", "tsv": "\t"}
BOOKS = ("xlsx", "ods")


@dataclass
class Number:
    value: float
    digits: int
    unit: str = ""

    def text(self, style):
        grouping, mark = STYLES[style]
        digits = f"{self.value:,.{self.digits}f}".translate({ord(","): grouping, ord("."): mark})
        return f"{digits} {self.unit}".strip()


@dataclass
class Written:
    """A table as someone wrote it. `expected` holds each site's inputs, or the cell that spoils it."""

    container: str
    style: str
    encoding: str
    rows: list = field(default_factory=list)
    expected: list = field(default_factory=list)
    merges: list = field(default_factory=list)
    stale_sheet: bool = False


@st.composite
def tables(draw, containers=(*TEXT, *BOOKS, "parquet")):
    def pick(options):
        return draw(st.sampled_from(list(options)))

    container = pick(containers)
    styles = ["plain", "english"] if container == "csv" else STYLES  # decimal commas go with other delimiters
    table = Written(container, pick(styles), pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    book, flat = table.container in BOOKS, table.container == "parquet"
    paths = draw(st.permutations([T, *draw(st.lists(st.sampled_from(list(INPUTS)[1:]), unique=True))]))
    forms = [form for form in HEADERS if (book or form != "format") and not (flat and form in ("below", "above"))]
    columns = [(path, pick([*INPUTS[path][2], *list(VOLUMES) * (path == FLOW)]), pick(forms)) for path in paths]
    above, names, below = [""], ["Site"], [""]
    for path, unit, form in columns:
        camel = "Per".join(part[0].upper() + part[1:] for part in unit.split("/"))
        name = pick([str, str.lower, str.upper])(pick(INPUTS[path][0])) if form != "camel" else INPUTS[path][0][0]
        names.append(HEADERS[form].format(name=name, unit=unit, joined=unit.replace("/", "_"), camel=camel))
        above.append(unit if form == "above" else "")
        below.append(pick(["{}", "[{}]", "({})"]).format(unit) if form == "below" else "")
    others = draw(st.lists(st.sampled_from(["Depth_to_basement", "Heat flow (mW/m2)", "temp_est_1"]), unique=True))
    titles = [] if flat else pick([[], [["Our prospects"]], [["Survey", "2024"], []]])
    table.rows = [*titles, *[above] * any(above), names + others, *[below] * any(below)]
    if book and any(below) and draw(st.booleans()):
        table.merges = [(len(table.rows) - 2, at) for at, unit in enumerate(below) if not unit]
    for site in range(draw(st.integers(1, 4))):
        table.rows += [[]] * (not flat and pick([0, 0, 1]))
        cells, own = {}, {}
        for path, unit, form in sorted(columns, key=lambda column: column[0] != T):
            size, zero = (VOLUMES[unit] * density(own[T], 0), 0) if unit in VOLUMES else INPUTS[path][2][unit]
            digits = draw(st.integers(1 if unit in ("km", "%") else 0, 4))
            value = round((draw(st.floats(*INPUTS[path][1])) - zero) / size, digits)
            own[path] = value * size + zero
            cells[path] = Number(value, digits, unit if form in ("cell", "format") else "")
            if form == "cell":
                cells[path] = cells[path].text(table.style)
        if spoilt := None if flat else pick([None] * 5 + [T, paths[0]]):
            cells[spoilt] = pick(["n/a", "#DIV/0!", "150-200", ">100", *[""] * (spoilt == T)])
            own = f"cell {'BCDEF'[paths.index(spoilt)]}{len(table.rows) + 1} "
        table.rows.append([f"Peña {site}", *(cells[path] for path in paths), *[Number(950, 0)] * len(others)])
        table.expected.append(own)
    table.rows += [] if flat else pick([[], [[], ["Source: our survey"]], [["Average", Number(200, 0)]]])
    table.stale_sheet = book and draw(st.booleans())
    return table


def write_text(table, path):
    with path.open("w", encoding=table.encoding, newline="") as file:
        rows = [[cell.text(table.style) if isinstance(cell, Number) else cell for cell in row] for row in table.rows]
        csv.writer(file, delimiter=TEXT[table.container]).writerows(rows)


def write_parquet(table, path):
    header, *rows = ([getattr(cell, "value", cell) for cell in row] for row in table.rows)
    pd.DataFrame(rows, columns=header).to_parquet(path)


def write_xlsx(table, path):
    with xlsxwriter.Workbook(path) as book:
        if table.stale_sheet:
            stale = book.add_worksheet()
            stale.write_column(0, 0, ["Temperature", 111])
            stale.hide()
        sheet = book.add_worksheet()
        sheet.activate()
        for row, column in table.merges:
            sheet.merge_range(row, column, row + 1, column, "", book.add_format())
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, Number):
                    code = "#,##0" + ".0000"[: cell.digits + bool(cell.digits)]
                    code += "%" if cell.unit == "%" else f'" {cell.unit}"' * bool(cell.unit)
                    value = cell.value / 100 if cell.unit == "%" else cell.value
                    sheet.write_number(row, column, value, book.add_format({"num_format": code}))
                elif cell:
                    sheet.write_string(row, column, cell)


def write_ods(table, path):
    def element(row, column, cell):
        if (row - 1, column) in table.merges:
            return "<table:covered-table-cell/>"
        kind, text = 'office:value-type="string"' * bool(cell), cell
        if isinstance(cell, Number):
            name, value = ("percentage", cell.value / 100) if cell.unit == "%" else ("float", cell.value)
            kind, text = f'office:value-type="{name}" office:value="{value!r}"', cell.text(table.style)
        span = ' table:number-rows-spanned="2"' * ((row, column) in table.merges)
        return f"<table:table-cell {kind}{span}><text:p>{escape(text)}</text:p></table:table-cell>"

    rows = ["".join(element(row, *pair) for pair in enumerate(cells or [""])) for row, cells in enumerate(table.rows)]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with (
        zipfile.ZipFile(Path(__file__).parent / "misread" / "percent.ods") as model,
        zipfile.ZipFile(path, "w") as copy,
    ):
        for name in model.namelist():
            copy.writestr(name, re.sub("<table:table-row>.*</table:table-row>", body, model.read(name).decode()))


def write(table, path):
    writers = {"xlsx": write_xlsx, "ods": write_ods, "parquet": write_parquet}
    writers.get(table.container, write_text)(table, path)
    return path


def check(table, path, version=1):
    """Only a number such as 1.400 may be refused, beside the cells that are spoilt."""
    sites = read_sites(path, example("plant_size", {"format": version}), {})
    count = len(table.expected)
    assert sites.names[:count] == [f"Peña {site}" for site in range(count)] and all(sites.faults[count:])
    for expected, own, fault in zip(table.expected, sites.overrides, sites.faults, strict=False):
        if isinstance(expected, str):
            assert expected in fault
        elif fault:
            assert re.match(r"cell [A-Z][0-9]+ .*'[0-9]+[.,][0-9]{3}' could mean", fault)
        else:
            assert own == pytest.approx(expected, rel=1e-9)
    return sites


@seed(11)
@settings(max_examples=max(300, settings().max_examples))
@given(tables(), st.sampled_from([1, 2]))
def test_any_table_reads_like_the_clean_one(table, version):
    check(table, write(table, Path("sites")), version)


@seed(12)
@settings(max_examples=10)
@given(tables())
def test_and_gives_its_result(table):
    problem = example("plant_size", SMALL, {"design.cycle": ["single_flash", "orc"], "plant.orc_fluid": "isobutane"})
    sites = check(table, write(table, Path("sites")))
    found = geoptima.screen(problem, "sites").sites
    for row, expected in enumerate(table.expected):
        if sites.faults[row]:
            assert pd.isna(found["rank"][row])
        else:
            clean = geoptima.screen(problem, pd.DataFrame([expected])).sites
            assert found["lcoe_per_mwh"][row] == pytest.approx(clean["lcoe_per_mwh"][0], rel=1e-6, nan_ok=True)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_also_after_libreoffice_has_saved_it(kind):
    drawn = []

    @seed(13)
    @settings(max_examples=100)
    @given(tables(["xlsx"]))
    def draw(table):
        drawn.append(table)

    draw()
    files = [write(table, Path(f"{at}.xlsx")) for at, table in enumerate(drawn)]
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved", *files], check=True)
    for at, table in enumerate(drawn):
        check(table, Path("saved", f"{at}.{kind}"))
