"""What a spreadsheet shows is what is read. LibreOffice saved these files; `spreadsheets/make.py` writes them."""

import zipfile
from pathlib import Path

import pytest
import xlsxwriter

import geoptima
from geoptima.inputs.sites import read_sites
from support import carried_of, example, format1_example

T, FLOW = "resource.temperature", "resource.max_flow"


@pytest.fixture(params=["xlsx", "xls", "ods"])
def read(request):
    file = Path(__file__).parent / "spreadsheets" / f"shown.{request.param}"
    return lambda sheet=None, **columns: read_sites(file, format1_example("plant_size"), columns, sheet=sheet)


def fates(sites):
    return {name: fault or own for name, fault, own in zip(sites.names, sites.faults, sites.overrides, strict=True)}


def test_each_cell_is_read_as_shown_or_refused_by_name(read):
    sites = read()
    assert "(1 hidden); 'Cells' was read" in sites.warnings[0]
    found = fates(sites)
    for name, temperature in {"Good": 170, "Formula": 170, "Upper": 150, "Lower": 150, "Celsius": 170.4}.items():
        assert found.pop(name) == {T: temperature, FLOW: 400}
    causes = {
        "Not available": ("cell B4", "#N/A"),
        "Divided": ("cell C5", "#DIV/0!"),
        "Date": ("cell B6", "is a date"),
        "Fahrenheit": ("cell B9", "'°F', but its header says 'degC'"),
        "Switch": ("cell C11", "not a finite number"),
        "Across": ("cell B12", "merged across columns"),
        "Hidden": ("row 13", "is hidden"),
        "Empty text": ("cell B14", "it is empty"),
        "Thousands": ("cell C15", "shows the value in thousands"),
        "Invalid": ("cell C16", "shows the error"),
    }
    assert found.keys() == causes.keys()
    for name, (place, cause) in causes.items():
        assert found[name].startswith(place) and cause in found[name]


def test_percentages_currencies_and_units_in_formats(read):
    sites = read("Formats")
    found = fates(sites)
    usual = {T: 170, "finance.discount_rate": 0.08, "finance.price": 101.5, "resource.well_depth": 2000}
    assert found["Percent"] == found["Text"] == usual | {"resource.decline": 0.05}
    assert found["Small"] == usual | {"resource.decline": 0.004}
    assert "cell E5" in found["Euro"] and "in EUR" in found["Euro"]
    assert dict(carried_of(sites))["Share"] == ["50 %", "100 %", "25 %", ""]


def test_a_header_of_three_rows_and_a_hidden_column(read):
    sites = read("Groups")
    expected = {T: 250, "resource.well_depth": 3048, "resource.flow_per_well": 40}
    assert fates(sites) == {"A": expected}
    assert dict(carried_of(sites))["Air Temperature [°C]"] == [12] and "it is hidden" in sites.warnings[0]
    assert fates(read("Groups", Decline="resource.decline")) == {"A": expected | {"resource.decline": 0.3}}


def test_a_formula_whose_writer_stored_a_zero_has_no_value():
    with xlsxwriter.Workbook("sites.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([["Site", "Grid distance"], ["Formula", "=5+7"], ["Zero", 0]]):
            sheet.write_row(at, 0, row)
    found = fates(read_sites("sites.xlsx", example("plant_size"), {}))
    assert "no saved value" in found["Formula"] and found["Zero"] == {"site.transmission": 0}


@pytest.mark.parametrize("both", [False, True])
def test_merges_that_only_shape_the_page(both):
    with xlsxwriter.Workbook("sites.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:A3", "Our survey", book.add_format())
        sheet.merge_range("B1:C1", "Temperature", book.add_format())
        sheet.merge_range("B2:C2", 200, book.add_format())
        sheet.write_row("B3", [180, 220] if both else [180])
    if both:
        with pytest.raises(geoptima.InputError, match="both set"):
            read_sites("sites.xlsx", example("plant_size"), {})
    else:
        assert read_sites("sites.xlsx", example("plant_size"), {}).overrides == [{T: 200}, {T: 180}]


def edited_ods(old, new):
    with (
        zipfile.ZipFile(Path(__file__).parent / "misread" / "percent.ods") as source,
        zipfile.ZipFile("s", "w") as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return read_sites("s", example("plant_size"), {})


def test_an_opendocument_formula_without_a_value_and_a_cell_repeated_past_the_limits():
    cell = b'office:value-type="float" office:value="200"><text:p>200</text:p>'
    assert "no saved value" in edited_ods(cell, b'table:formula="of:=100+70">').faults[0]
    with pytest.raises(geoptima.InputError, match="past the limit"):
        edited_ods(cell, b'table:number-columns-repeated="16000" ' + cell)
