"""Which input a header sets, in which unit, and which rows make the header."""

from pathlib import Path

import pandas as pd
import pytest

import geoptima
from geoptima.inputs.document import read_document
from geoptima.inputs.schema.catalog import SCHEMAS, inputs_of
from geoptima.inputs.schema.series import DATA
from geoptima.inputs.sites import read_sites
from support import carried_of, example

T, FLOW, DEPTH = "resource.temperature", "resource.max_flow", "resource.well_depth"
PRICE, COST, DECLINE = "finance.price", "costs.well_cost", "resource.decline"


def read(text, columns=None, version=1, **options):
    Path("sites.csv").write_text(text, encoding="utf-8")
    return read_sites("sites.csv", example("plant_size", {"format": version}), columns or {}, **options)


@pytest.mark.parametrize(
    ("path", "number", "value", "unaided", "assigned"),
    [
        (T, 392, 200, "TempF|TEMPF|T_F|Temp/°F|Temp..F.|Temp (F, measured)|°F Temp|Temp deg F", "degF_BHT|Temp_min_F"),
        (T, 392, 200, "Temperature (°F) [1]|TempDegF|Temp_F_avg", "Temp °F at 3 km|Temp (°F) 2024|BHTF"),
        (T, 200, 200, "aveT_degC|Temperature*", "T at 3 km|temp_est_1|Well A temp|SiO2_T|BHT (measured)"),
        (DEPTH, 5000, 1524, "DepthFt|depthft|Depth-ft|Depth (ft) (TVD)|ft_depth|Depth (in feet)", "TD_ft|Depth (ftKB)"),
        (FLOW, 360, 100, "Flow_t_h|Flow_tph|FlowTonnesPerHour|Flow (metric tons per hour)|Flow (t h-1)", "Q_t_per_hr"),
        (PRICE, 9, 90, "Price (c/kWh)|Price_ct_kWh", "Tariff c/kWh 2024"),
        (COST, 5, 5e6, "costs.well_cost ($M)", "cost_musd|Cost (USD millions)|Cost_M_USD"),
        (DECLINE, 0.5, 0.005, "Decline %|DeclinePct|Decline (%/yr)", "Loss_pct|Decline (% p.a.)"),
    ],
)
def test_a_unit_anywhere_in_a_header_is_used(path, number, value, unaided, assigned):
    for header in [*unaided.split("|"), *assigned.split("|")]:
        for columns in [{header: path}, *[{}] * (header in unaided.split("|"))]:
            assert read(f'"{header}"\n{number}\n', columns).overrides == [{path: pytest.approx(value)}], header


@pytest.mark.parametrize(
    ("path", "headers"),
    [
        (T, "TF|Temp_R|Zone F temp|Temp (C or F)|Temp (C/km)|Temp (grados)"),
        (DEPTH, "tvd_f|Depth (1000 ft)|Depth_1000ft|tdft|Depth'|Depth_in|Depth (pies)|Depth (nm)"),
        (FLOW, "Flow_gal|Flow_g_s|Flow per day|Flow_Mlb_hr|Flow (10^3 kg/h)|Flow (Sm3/h)|Flow (MW)"),
        (PRICE, "Price per kWh|Price_EUR|Price ($/kW-yr)"),
        (COST, "Cost in millions|Cost ($000)|Cost_k|Cost per ft"),
        (DECLINE, "Monthly decline|Decline_%_month"),
    ],
)
def test_or_else_it_is_refused_until_the_user_gives_one(path, headers):
    for header in headers.split("|"):
        with pytest.raises(geoptima.InputError, match=r"\[UNIT\]"):
            read(f'"{header}"\n200\n', {header: path})


@pytest.mark.parametrize("version", [1, 2])
def test_a_column_that_is_not_clearly_ours_never_stops_the_run(version):
    others = [
        *("Depth_to_basement", "Depth (to basement)", "Temperature (surface)", "Temp_C_km", "temp_est_1", "T_2"),
        *("Site.Name", "resource.id", "Drawdown (m)", "Transmission (kV)", "Flow (yes/no)", "Design schedule"),
        *("Power class", "est_depth_", "TempF"),
    ]
    sites = read(f"Temperature,{','.join(others)}\n200{',7' * len(others)}\n", version=version)
    assert (sites.overrides, carried_of(sites)) == ([{T: 200}], [(header, [7]) for header in others])
    assert (
        "'Drawdown (m)' sets no input and is only carried through, since 'm' is not a unit of resource.drawdown"
        in " ".join(sites.warnings)
    )
    assert carried_of(read("T,Transmission\n200,yes\n180,no\n")) == [("Transmission", ["yes", "no"])]


def test_format_1_knows_only_its_own_names_and_every_path():
    text = "T,Costs fixed OM\n200,150\n"
    assert read(text).overrides == [{T: 200}]
    for sites in (read(text, version=2), read(text.replace("Costs fixed OM", "costs.fixed_om"))):
        assert sites.overrides == [{T: 200, "costs.fixed_om": 150}]
    frozen = read_document(DATA / "format1_headers.yaml").tree
    for model in SCHEMAS:
        assert {path for paths in frozen[model].values() for path in paths.split()} <= inputs_of(model).keys()


def test_an_assignment_names_one_of_two_like_headers():
    assert read("T (C),T (F)\n100,392\n", {"T (F)": T}).overrides == [{T: 200}]
    with pytest.raises(geoptima.InputError, match="both set"):
        read("TempC,TempF,Depth\n200,392,1000\n")


@pytest.mark.parametrize(
    "head",
    [
        ",°F,km\nSite,Temperature,Depth",
        "Site,Temperature,Depth\n\nunit,F,km",
        "Site,Temperature [F],Wells\n,,Depth [km]",
        "Site,Reservoir,Well\n,temperature,depth\n,(deg F),[km]",
        "Site,TempF,Depth km\n,°F,km",
        "Source:,Heat flow survey\nSite,TempF,DepthKm",
    ],
)
def test_headers_of_several_rows(head):
    sites = read(f"{head}\nA,392,2\n")
    assert (sites.names, sites.overrides) == (["A"], [{T: 200, DEPTH: 2000}])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Site,Temperature [F],,\n,min,mean,max\nA,300,392,400\n", {T: 200}),
        ("Site,Reservoir,Air\n,Temperature,Temperature\nA,200,14\n", {T: 200}),
        ("Site,T,Flow\n,,per well (t/h)\nA,200,144\n", {T: 200, "resource.flow_per_well": 40}),
        (",,Basement\nSite,T,Depth\nA,200,900\n", {T: 200}),
    ],
)
def test_the_other_row_of_a_header_can_change_its_meaning(text, expected):
    assert read(text).overrides == [expected]


def test_a_name_that_stands_apart_from_the_header_is_refused():
    with pytest.raises(geoptima.InputError, match="'Temperature' in row 1 stands apart"):
        read("Site,Temperature,Wells,\n# Exported today\n\n,,Depth,Flow\nA,250,3000,40\n")


def test_a_data_frame_with_two_rows_of_header():
    frame = pd.DataFrame([[392, 12]], columns=pd.MultiIndex.from_tuples([("Temperature", "°F"), ("Air", "T")]))
    assert read_sites(frame, example("plant_size"), {}).overrides == [{T: 200}]


@pytest.mark.parametrize("cell", ["n/a", "N/D", "n.m.", "#N/A", "(unknown)", "(hot)", "hot/warm"])
def test_a_first_site_without_numbers_is_no_row_of_units(cell):
    sites = read(f"Site,Temperature\nA,{cell}\nB,200\n")
    assert sites.faults[0].startswith("cell B2") and sites.overrides[1] == {T: 200}


@pytest.mark.parametrize(
    "tail", ["Mean value,210", "Median,210", "Max,220", "North total,420", "\n,210", "Site,T (F)\nC,300", ",°F\nC,300"]
)
def test_summaries_and_second_tables_are_no_sites(tail):
    sites = read(f"Site,T\nA,200\nB,220\n{tail}\n")
    assert sites.faults[:2] == ["", ""] and len(sites.faults) > 2 and all(sites.faults[2:])


def test_cases_named_min_and_max_are_sites():
    assert read("Case,T\nMin,180\nBase,200\nMax,220\n").faults == ["", "", ""]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("All depths in feet\nT,Depth\n200,5000\n", "read in m, though the table mentions 'feet'"),
        ("T\n350 °F\n300\n", "read in °C, though the table mentions '°F'"),
        ("T,Discount rate [%]\n200,0.08\n", "0.08 was read as 0.08 %"),
        ("T;Flow;Latitude\n200;1.250;45.12345\n", "'.' was read as the decimal mark"),
        ("Depth,BHT (F)\n900,392\n", f'--column "BHT (F)={T}"'),
    ],
)
def test_a_reading_that_may_not_be_meant_is_said(text, warning):
    assert warning in " ".join(read(text).warnings)


def test_one_cell_can_show_that_the_others_are_doubtful():
    assert "0.5 would be 50 %" in read("Decline\n5\n0.5\n").faults[1]
    assert read("Flow,Date\n1.250,01.02.2024\n").overrides == [{FLOW: 1.25}]
    assert "could mean 1250 or 1.250" in read("Flow;Depth;Latitude\n1.250;1.200;45.12345\n").faults[0]


def test_a_currency_sign_leaves_the_headers_multiple():
    sites = read('costs.well_cost [MUSD]\n$5.2\n"$5,200,000"\n€5\n')
    assert sites.overrides[0] == {COST: 5.2e6}
    assert "its header says 'MUSD'" in sites.faults[1] and "in EUR" in sites.faults[2]


def test_a_yearly_table_takes_the_same_headers():
    Path("prices.csv").write_text("Year,Price_ct_kWh,price_low\n1,9,5\n2,10,5\n")
    overrides = {"finance.price_series": str(Path("prices.csv").absolute()), "design.plant_life": 2}
    problem = example("plant_size", overrides)
    assert problem["finance.price_series"].columns == {"price": (90, 100)}
    assert "'price_low' is not used" in " ".join(problem.warnings)
