import csv
import io
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import geoptima
from geoptima.inputs.sites import read_sites, rows
from support import carried_of, example

ROWS = [
    ["Name", "Temperature [degC]", "Depth (m)", "Decline [%]"],
    ["Cañón, Año", 215.5, 1890, 4],
    ["Þeista", 180, 950, 0.5],
]
EXPECTED = [
    {"resource.temperature": 215.5, "resource.well_depth": 1890, "resource.decline": 0.04},
    {"resource.temperature": 180, "resource.well_depth": 950, "resource.decline": 0.005},
]


def text(rows=ROWS, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def read(content, assignments=None, **options):
    Path("sites").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_sites(Path("sites"), example("plant_size"), assignments or {}, **options)


def workbook(percent=False):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        book.add_worksheet("Notes").write(0, 0, "Survey of 2024")
        sheet = book.add_worksheet("Sites")
        sheet.write(0, 1, "Our prospects")
        for at, row in enumerate(ROWS, start=2):
            sheet.write_row(at, 1, row)
            if percent and at > 2:
                sheet.write(at, 4, row[3] / 100, book.add_format({"num_format": "0.0%"}))
    return out.getvalue()


SAVED = {
    **{
        encoding: lambda encoding=encoding: text().encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
    "tabs": lambda: text(delimiter="\t"),
    "european": lambda: text(delimiter=";").replace(".5", ",5").replace("1890", "1.890"),
    "declared": lambda: "sep=;\n" + text(delimiter=";"),
    "thousands": lambda: text().replace("1890", '"1,890"'),
    "spaces": lambda: text().replace("1890", "1\u00a0890"),
    "titles and blanks": lambda: "Prospects, 2024\n\n" + text().replace("\r\n", "\r\n,,,\r\n"),
    "headers": lambda: text([[" NAME ", "reservoir_TEMP_c", "Well  Depth, m", "resource.decline (%)"], *ROWS[1:]]),
    "unit row": lambda: text([["Name", "Temperature", "Depth", "Decline"], ["", "°C", "m", "%"], *ROWS[1:]]),
    "other units": lambda: text(
        [
            ["Name", "T (°F)", "depth", "decline"],
            ["Cañón, Año", 419.9, "1.89 km", "4%"],
            ["Þeista", "180 °C", 950, 0.005],
        ]
    ),
    "xlsx": workbook,
    "xlsx percent cells": lambda: workbook(percent=True),
    "parquet": lambda: pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_parquet(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_as_people_save_it_reads_like_the_clean_one(form):
    sites = read(SAVED[form]())
    assert (sites.overrides, sites.names, sites.faults) == (EXPECTED, ["Cañón, Año", "Þeista"], ["", ""])


def test_totals_and_notes_are_not_taken_for_sites():
    sites = read(text([*ROWS, ["Total", "", 2840, ""], ["Source: our survey"]]))
    assert list(sites.overrides)[:2] == EXPECTED and all("not a site" in fault for fault in sites.faults[2:])


def test_one_damaged_byte_spoils_only_its_character():
    sites = read(text().encode().replace(b"eista", b"e\xffsta"))
    assert sites.names[0] == "Cañón, Año" and "damaged" in sites.warnings[0]


def test_a_data_frame_reads_like_a_file():
    frame = pd.DataFrame([*ROWS[1:], ["Blank", 200, None, pd.NA]], columns=ROWS[0]).set_index("Name")
    sites = read_sites(frame, example("plant_size"), {})
    assert (sites.overrides, sites.names[0]) == ([*EXPECTED, {"resource.temperature": 200}], "Cañón, Año")


def test_a_table_without_temperature_is_pointed_out_and_a_unit_can_be_given():
    content = "Site,BHT (measured),Flow\nA,464,300\n"
    assert "No column sets the temperature" in read(content).warnings[0]
    assert read(content, {"BHT": "resource.temperature [degF]"}).overrides[0]["resource.temperature"] == 240


def test_other_code_pages():
    content = "Name,temperature\nПаужетская станция,190\nМутновская станция,260\n".encode("cp1251")
    assert read(content, encoding="cp1251").names[0] == "Паужетская станция"
    assert "--encoding" in read(content).warnings[0]


def test_what_is_ambiguous_names_the_cell_and_stops_only_its_row():
    content = "Name;Flow\nA;1.400\nB;900\n"
    sites = read(content)
    assert "cell B2" in sites.faults[0] and "could mean 1400 or 1.400" in sites.faults[0]
    assert sites.overrides[1] == {"resource.max_flow": 900}
    assert read(content, decimal=",").overrides[0] == {"resource.max_flow": 1400}


def test_columns_can_be_assigned_or_ignored():
    sites = read("Site,BHT (F),Depth\nA,464,deep\n", {"bht": "resource.temperature", "Depth": "ignore"})
    assert sites.overrides == [{"resource.temperature": 240}]
    assert carried_of(sites) == [("Site", ["A"]), ("Depth", ["deep"])]


def test_a_chosen_sheet():
    with pytest.raises(geoptima.InputError, match=r"no column names an input|no rows below"):
        read(workbook(), sheet="notes")
    with pytest.raises(geoptima.InputError, match="did you mean 'Sites'"):
        read(workbook(), sheet="Stes")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a,b\n1,2\n", "no column names an input"),
        ("temp,temperature\n1,2\n", "both set resource.temperature"),
        ("resource.max_flow [l]\n100\n", "not a unit that converts to kg/s"),
        ("temperature,resource.well_dept\n200,1\n", "nearest valid key is 'resource.well_depth'"),
        ('name,temperature\n"A,200\nB,210\n', "stray quote"),
        ("temperature [degC]\n°F\n400\n", "another unit"),
        ("temperature\n", "no rows below the header"),
        ("temperature" + ",x" * 500 + "\n200\n", "past the limit"),
        (b"PK\x03\x04broken", "cannot read the file"),
    ],
    ids=range(9),
)
def test_faults_of_the_whole_table(content, cause):
    with pytest.raises(geoptima.InputError, match=cause):
        read(content)


def test_size_limits(monkeypatch):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "temperature")
        sheet.write(1_000_000, 16_000, 1)
    with pytest.raises(geoptima.InputError, match=r"past the limit of 200,000 rows.*CSV or Parquet"):
        read(out.getvalue())
    monkeypatch.setattr(rows, "SITE_LIMITS", rows.SITE_LIMITS._replace(rows=100))
    for count in (101, 1000):
        with pytest.raises(geoptima.InputError, match=r"past the limit of 100\b.*; split the table"):
            read("temperature\n" + "200\n" * count)
    monkeypatch.setattr(rows, "SITE_LIMITS", rows.SITE_LIMITS._replace(bytes=10))
    with pytest.raises(geoptima.InputError, match="larger than the limit"):
        read(text())


def series(years):
    Path("series.csv").write_text("Year,Heat (MWh/yr)\n" + "".join(f"{year},{1000 * (year % 100)}\n" for year in years))
    return example("heat_series", {"production.series": str(Path("series.csv").absolute()), "design.plant_life": 3})


def test_a_yearly_series_in_any_order_unit_or_calendar():
    assert series([3, 1, 2])["production.series"].columns == {"heat": (3600, 7200, 10800)}
    assert series([2001, 2002, 2003])["production.series"].columns == {"heat": (3600, 7200, 10800)}


@pytest.mark.parametrize(
    ("years", "cause"),
    [
        ([1, 3, 4], "year 2 is missing"),
        ([2, 3, 4], "year 1 is missing"),
        ([1, 2, 2, 3], "year 2 is repeated"),
        ([1, 2], "year 3 is missing"),
    ],
)
def test_a_broken_series_is_refused_with_the_year(years, cause):
    with pytest.raises(geoptima.InputError, match=cause):
        series(years)
