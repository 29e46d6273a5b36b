"""Which rows of a site table are ranked, what they are called, and how their other columns come out."""

import csv
import functools
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter

import geoptima
from geoptima.inputs.sites import read_sites
from geoptima.report import sheets
from geoptima.studies.common.site_tables import with_site_columns
from support import carried_of

T, GRADIENT, DEPTH = "resource.temperature", "resource.gradient", "resource.well_depth"
PLANT = {"cycle": "orc", "capacity": 30, "plant_life": 25}
ROCK = {"type": "egs", "gradient": 60}
PROBLEMS = {
    "hydrothermal": {"resource": {"temperature": 200}, "design": PLANT},
    "by temperature": {"resource": {"type": "egs", "temperature": 250}, "design": PLANT},
    "by gradient": {"resource": ROCK | {"well_depth": 4000}, "design": PLANT, "finance": {"price": 300}},
    "free depth": {"resource": ROCK, "design": PLANT | {"well_depth": [3000, 4000]}},
    "sanyal": {"model": "sanyal", "design": {"capacity": 30, "makeup_years": 20}},
    "heat": {
        "model": "heat",
        "resource": {"temperature": 75},
        "costs": {"base": "3 MUSD", "per_kw": 300, "pump": "0.5 MUSD", "opex_base": "100 kUSD/year", "opex_per_kw": 50},
        "finance": {"electricity_price": 120},
        "design": {"flow": 40, "well_spacing": 1500, "injection_temperature": 35},
    },
}


@functools.cache
def problem(name, version=2):
    return geoptima.load({"format": version} | PROBLEMS[name])


def table(text):
    Path("sites.csv").write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    return "sites.csv"


def read(text, name="hydrothermal", version=2, **columns):
    return read_sites(table(text), problem(name, version), columns)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("by gradient", "Site,Gradient [K/km]|A,45|B,", "without a gradient"),
        ("by gradient", "Site,Gradient,Depth|A,45,4000|B,,4000", "without a gradient"),
        ("by gradient", "Site,Gradient,Depth|A,45,4000|B,50,", "without a depth"),
        ("by gradient", "Site,Gradient,design.well_depth|A,45,4000|B,50,", "without a depth"),
        ("by gradient", "Site,Temperature,Depth|A,200,4000|B,,4000", "without a temperature"),
        ("by gradient", "Site,Temperature,Gradient|A,,45|B,,", "without a temperature"),
        ("free depth", "Site,Gradient|A,45|B,", "without a gradient"),
        ("by temperature", "Site,Depth [km]|A,5|B,", "without a depth"),
        ("by temperature", "Site,Temperature,Depth|A,200,5000|B,250,", "without a depth"),
        ("by temperature", "Site,Gradient|A,45|B,", "without a gradient"),
        ("hydrothermal", "Site,Temperature,Gradient|A,200,|B,,60", "without a temperature"),
        ("hydrothermal", "Site,resource.type,T,Depth|A,liquid,200,|B,egs,200,|C,egs,200,4000", "without a depth"),
        ("hydrothermal", "Site,Flow per well,Grid distance|A,60,5|B,,1", "no figure for its resource"),
        ("heat", "Site,Temperature,Depth|A,80,2500|B,120,", "without a depth"),
        ("heat", "Site,Temperature,Productivity|A,80,0.5|B,80,", "without a productivity"),
        ("sanyal", "Site,Well output,Decline|A,3,5 %|B,,5 %", "without a well output"),
    ],
)
def test_a_row_without_what_its_answer_rests_on_is_not_ranked(name, text, cause):
    first, second, *_ = read(text, name).faults
    assert not first and cause in second and "row 3" in second


@pytest.mark.parametrize(
    ("name", "text", "taken"),
    [
        ("by gradient", "Site,Temperature,Gradient,Depth|A,200,,4000|B,,50,4000", None),
        ("hydrothermal", "Site,T,Area,Volume|A,200,5,|B,200,,10", None),
        ("free depth", "Site,Gradient,design.well_depth|A,45,4000|B,50,", "design.well_depth"),
        ("hydrothermal", "Site,Temperature,Depth|A,200,2500|B,220,", DEPTH),
        ("hydrothermal", "Site,finance.grant|A,1 MUSD|B,", "finance.grant"),
    ],
)
def test_other_empty_cells_take_the_problems_value_unless_another_cell_replaces_them(name, text, taken):
    sites = read(text, name)
    assert sites.faults == ["", ""] and sites.notes[0] == ""
    assert taken in sites.notes[1] if taken else sites.notes[1] == ""


def test_an_unmeasured_site_neither_wins_nor_is_built():
    file = table("Site,Gradient [K/km]|Measured A,45|Measured B,52|Not measured,")
    assert geoptima.screen(problem("by gradient"), file).sites["rank"].tolist() == [2, 1, pd.NA]
    assert geoptima.portfolio(problem("by gradient"), file).sites["build"].tolist()[1:] == [True, False]


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("by gradient", "Interpolated gradient,Depth|30,4000", f'--column "Interpolated gradient={GRADIENT}"'),
        ("by temperature", "Geothermal gradient,Depth|30,4000", f'--column "Geothermal gradient={GRADIENT}"'),
        ("by gradient", "BHT,Depth|200,4000", f'--column "BHT={T}"'),
        ("by gradient", "Site,Depth|A,4000", "every site has the problem's 60 K/km"),
        ("by gradient", "Gradient,TVD (m)|40,3000", f'--column "TVD (m)={DEPTH}"'),
        ("by gradient", "Site,Temperature|A,200", "No column sets the well depth"),
        ("sanyal", "MW per well,Decline|3,5 %", '--column "MW per well=resource.well_output'),
        ("by gradient", "Site,Temperature,Depth|A,200,4000", None),
        ("by temperature", "Site,Gradient,Depth|A,50,4000", None),
        ("by gradient", "Site,Gradient|A,50", None),
    ],
)
def test_an_input_that_the_answer_rests_on_and_no_column_sets_is_named(name, text, said):
    warnings = read(text, name).warnings
    assert said in " ".join(warnings) if said else not warnings


@pytest.mark.parametrize(
    ("header", "k_per_km"),
    [
        *((f"Gradient{unit}", 30) for unit in (" °C/100m", " °C/100 m", " [K/100 m]", " (°C per 100 metres)")),
        *((f"Gradient{unit}", 30) for unit in ("_C_100m", "_degC_per_100_m", " [°C/(100 m)]", " in K/hm")),
        ("Geothermal gradient, °C/100m", 30),
        ("Gradient (°C/100 m, measured)", 30),
        ("Gradient (°F/100 ft)", 3 / 1.8 / 0.03048),
        ("Gradient °F/100ft", 3 / 1.8 / 0.03048),
        ("Gradient [°F/1,000 ft]", 3 / 1.8 / 0.3048),
    ],
)
def test_a_gradient_per_hundred_metres_or_feet(header, k_per_km):
    expected = [{GRADIENT: pytest.approx(k_per_km * 5 / 3)}]
    assert read(f'Site,"{header}"|A,5', "by gradient", 3).overrides == expected
    assigned = f"Interpolated {header}"
    assert read(f'Site,"{assigned}"|A,5', "by gradient", **{assigned: GRADIENT}).overrides == expected


def test_a_depth_in_a_header_is_no_divisor():
    assert read("Site,Temp_C_100m|A,150", **{"Temp_C_100m": f"{T} [degC]"}).overrides == [{T: 150}]
    with pytest.raises(geoptima.InputError, match="°C/100m"):
        read("Site,Temperature [°C/100m]|A,150")


@pytest.mark.parametrize(
    ("path", "text", "value"),
    [
        (GRADIENT, "5 °C/100 m", 50),
        (GRADIENT, "3 degF per 100 feet", 3 / 1.8 / 0.03048),
        *(("costs.replace.plant_per_kw", f"2500 USD/{kw}", 2500) for kw in ("kW_el", "kW_e", "kW(e)", "kWₑ", "kW el")),
        *(("costs.fixed_om", f"150 {unit}", 150) for unit in ("USD/kW_el/year", "$/kW_e-yr", "USD/(kW_el a)")),
        ("finance.price", "0.11 USD/kWh_el", 110),
    ],
)
def test_a_unit_is_read_alike_in_the_problem_a_cell_and_a_header(path, text, value):
    number, _, unit = text.partition(" ")
    assert geoptima.load(problem("by gradient"), {path: text})[path] == pytest.approx(value)
    for rows in (f"Site,{path}|A,{text}", f"Site,{path} [{unit}]|A,{number}"):
        assert read(rows, "by gradient").overrides == [{path: pytest.approx(value)}]


def test_a_subscript_still_tells_heat_from_electricity():
    assert read("T,Heat_demand_MW_th|80,12", "heat").overrides == [{T: 80, "site.heat_demand": 12}]
    with pytest.raises(geoptima.InputError, match="counts electricity"):
        geoptima.load(problem("heat"), {"site.heat_demand": "12 MW_el"})
    with pytest.raises(geoptima.InputError, match="counts heat"):
        geoptima.load(problem("hydrothermal"), {"design.capacity": "12 MW(th)"})


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("site_id,state,T|101,NV,180|102,NV,190", ["101", "102"]),
        ("state,county_id,resource_uid,T|NV,1,109305,180|UT,2,109318,190", ["109305", "109318"]),
        ("id,T,perimeter|1,180,0.9362794735593782|2,190,2.0948525239999753", ["1", "2"]),
        ("State,T,perimeter|NV,180,0.9362794735593782|UT,190,2.0948525239999753", ["site 1", "site 2"]),
        ("API,Well,T|4230130001,North 1,180|4230130002,South 2,190", ["North 1", "South 2"]),
        ("Field,Well,T|Coso,1.10,180|Coso,1.1,190", ["1.10", "1.1"]),
        ("Name,ID,T|Hot Spring,007,180|Hot Spring,008,190", ["007", "008"]),
        ("Name,T|Spa,180|Ojo,190|Spa,200|,210", ["Spa (site 1)", "Ojo", "Spa (site 3)", "site 4"]),
        ("Standort,Land,T|Landau,DE,160|Soultz,FR,170", ["Landau", "Soultz"]),
        ("Land,Gestein,T|DE,Granit,160|DE,Kalk,170", ["site 1", "site 2"]),
        ("Name,T|A,160|Subtotal,160|B,170|Subtotal,170", ["A", "Subtotal", "B", "Subtotal"]),
    ],
)
def test_a_site_is_named_by_a_unique_name_or_id_or_else_by_its_number(text, names):
    assert read(text).names == names


WRITTEN = {
    "API": ["4230130001", "423013000212"],
    "Long": ["42301300010000123456", "7"],
    "Gap": ["12", ""],
    "Zip": ["01234", "89501"],
    "Latitude": ["39.50", "-40"],
    "Digits": ["12.345678901234567", "0.00001"],
    "Remark": ["NA", "1e5"],
}


def test_carried_columns_come_out_as_they_were_written():
    pd.DataFrame(WRITTEN | {"Temperature": [80, 90]}).to_csv("sites.csv", index=False)
    result = geoptima.screen(problem("heat"), "sites.csv")
    assert result.sites["Latitude"].sum() == -0.5 and result.sites["Gap"].tolist() == [12, pd.NA]
    result.save("run", xlsx=True)
    with Path("run/sites.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {header: [row[header] for row in rows] for header in WRITTEN} == WRITTEN
    cells = {top.value: rest for top, *rest in openpyxl.load_workbook("run/tables.xlsx")["sites"].columns}
    assert [(cell.value, cell.number_format) for cell in cells["Latitude"]] == [(39.5, "0.00"), (-40, "0")]
    assert (cells["API"][1].value, cells["API"][1].number_format) == (423013000212, "0")
    assert [cells[header][0].value for header in ("Long", "Zip", "Digits")] == [
        WRITTEN[header][0] for header in ("Long", "Zip", "Digits")
    ]
    assert "The best site is 423013000212," in Path("run/report.html").read_text(encoding="utf-8")


def test_a_carried_column_that_a_program_changed_is_saved_as_it_is_then():
    sites = with_site_columns(read("Site;T;x;y|A;180;1,50;2,50"), pd.DataFrame({"status": ["optimal"]}))
    sites["y"] *= 2
    sheets.write_csv(sites, Path("out.csv"))
    assert '1,A,"1,50",5.0,' in Path("out.csv").read_text()


def test_the_levels_of_an_index_are_columns():
    frame = pd.DataFrame({"Field": ["Coso", "Coso"], "id": [7, 8], "Temperature": [180, 190]})
    for indexed in (
        frame.set_index(["Field", "id"]),
        frame.set_index(["Field", "Temperature"]),
        frame.set_index("id"),
        frame.set_index("id", drop=False),
        frame.set_index(["Field", "id"], drop=False),
        frame.set_axis([5, 3]),
    ):
        sites = read_sites(indexed, problem("hydrothermal"), {})
        assert (sites.overrides, sites.names) == ([{T: 180}, {T: 190}], ["7", "8"])
        assert dict(carried_of(sites)) == {"Field": ["Coso", "Coso"], "id": [7, 8]} and len(carried_of(sites)) == 2
    frame.set_index("id").to_parquet("sites.parquet")
    assert read_sites("sites.parquet", problem("hydrothermal"), {}).names == ["7", "8"]
    unnamed = pd.DataFrame({"Temperature": [180, 190]}, index=["Ojo", "Spa"])
    assert read_sites(unnamed, problem("hydrothermal"), {}).names == ["Ojo", "Spa"]


def workbook(fill):
    """A workbook whose sheet `Sites` has two sites in A1:C3, after `fill(book, sheet)` has added to it."""
    with xlsxwriter.Workbook("sites.xlsx") as book:
        book.add_worksheet("Model")
        sheet = book.add_worksheet("Sites")
        for at, row in enumerate([("Name", "Temperature", "Zip"), ("A", 180, 1234), ("B", 200, 89501)]):
            sheet.write_row(at, 0, row)
        fill(book, sheet)
    return functools.partial(read_sites, "sites.xlsx", problem("hydrothermal"), {})


def test_only_the_sheet_that_is_read_must_be_within_the_limits():
    read_book = workbook(lambda book, _: book.get_worksheet_by_name("Model").write_row(0, 0, range(600)))
    assert read_book(sheet="Sites").overrides == read_book().overrides == [{T: 180}, {T: 200}]
    assert "'Model' is too large" in read_book().warnings[0]
    with pytest.raises(geoptima.InputError, match="past the limit"):
        read_book(sheet="Model")


def test_a_code_keeps_the_zeros_that_its_format_shows():
    sites = workbook(lambda book, sheet: sheet.write("C2", 1234, book.add_format({"num_format": "00000"})))()
    assert dict(carried_of(sites))["Zip"] == ["01234", "89501"]


def test_the_totals_row_of_an_excel_table_is_no_site_whatever_its_label():
    columns = [{"header": "Name", "total_string": "Keskiarvo"}, {"header": "Temperature"}, {"header": "Zip"}]

    def fill(_, sheet):
        sheet.add_table("A1:C4", {"total_row": True, "columns": columns})
        sheet.write("B4", 190)

    assert [bool(fault) for fault in workbook(fill)().faults] == [False, False, True]


@pytest.mark.parametrize(
    ("formula", "is_site"),
    [("AVERAGE(B2:B3)", False), ("ROUND(SUBTOTAL(101,$B$2:$B$3),0)", False), ("AVERAGE(E4:F4)", True), ("B3-10", True)],
)
def test_a_row_that_sums_up_its_column_is_no_site(formula, is_site):
    def fill(_, sheet):
        sheet.write("A4", "Keskiarvo")
        sheet.write_formula("B4", formula, None, 190)

    assert [not fault for fault in workbook(fill)().faults] == [True, True, is_site]


@pytest.mark.parametrize("label", ["Mittelwert", "Summe", "Promedio", "Moyenne", "Ortalama", "Meðaltal", "平均"])
def test_a_total_in_another_language_is_no_site(label):
    assert [bool(fault) for fault in read(f"Name,T|Mittelberg,180|{label},180").faults] == [False, True]


@pytest.mark.parametrize(
    ("own", "rows", "expected"),
    [
        (None, "costs.om [%/year]|2", {"costs.om_share": 0.02}),
        ("20 USD/MWh", "costs.om|2 %/year", {"costs.om_share": 0.02, "costs.om": 0}),
        ("150 USD/kW/year", "costs.om|2 %/year", {"costs.om_share": 0.02, "costs.fixed_om": 0}),
        ("3 %/year", "costs.om|20", {"costs.om": 20, "costs.om_share": 0}),
        ("3 %/year", "costs.om [USD/kW_el/year]|150", {"costs.fixed_om": 150, "costs.om_share": 0}),
    ],
)
def test_a_cell_of_om_replaces_the_problems_however_each_is_written(own, rows, expected):
    base = geoptima.load(problem("hydrothermal"), {"costs.om": own})
    assert read_sites(table(rows), base, {}).overrides == [expected]


def test_the_note_of_an_empty_om_cell_gives_the_cost_that_is_paid():
    base = geoptima.load(problem("hydrothermal"), {"costs.om": "100 USD/kW/year"})
    assert "(100 USD/kW/year)" in read_sites(table("Site,costs.om|A,20|B,"), base, {}).notes[1]


def test_a_german_table_is_named_by_its_places_and_not_by_its_states():
    sites = read("Bundesland,Standort,Temperature|Bayern,Sauerlach,190|Hessen,Trebur,170", "hydrothermal")
    assert sites.names == ["Sauerlach", "Trebur"]
