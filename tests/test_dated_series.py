"""Yearly tables whose rows are dates or parts of years."""

from pathlib import Path

import pytest

import geoptima
from geoptima.inputs.schema.kinds import Number
from geoptima.inputs.tables.yearly import read_yearly

KINDS = {
    "temperature": Number("", "degC", 20, 370),
    "price": Number("", "money/MWh", 0, 1000),
    "heat": Number("", "GJ", 0, 1e9),
}


def read(text, name="temperature"):
    Path("series.csv").write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    first, columns, notes = read_yearly(Path("series.csv"), {name: KINDS[name]}, "USD", calendar=False)
    return first, columns[name], " ".join(notes)


@pytest.mark.parametrize(
    ("header", "times", "first"),
    [
        ("year", "0.5|1|1.5|2", 1),
        ("year", "0|0.5|1|1.5", 1),
        ("year", "1|1.5|2|2.5", 1),
        ("year", "0.25|0.75|1.25|1.75", 1),
        ("Time [years]", "0|1|1.5|2", 1),
        ("Time (days)", "182|366|547|731", 1),
        ("Month", "6|12|18|24", 1),
        ("Year,Quarter", "1,Q1|1,Q3|2,Q1|2,Q3", 1),
        ("Month,Year", "Jan,2030|Jul,2030|Jan,2031|Jul,2031", 2030),
        ("year", "2030|2030.5|2031|2031.5", 2030),
        ("Date", "1/1/30|7/1/30|1/1/31|7/1/31", 2030),
        ("Datum", "01.01.2030|31.12.2030|01.01.2031|31.12.2031", 2030),
        ("Date (dd.mm.yy)", "01.01.30|31.12.30|01.01.31|31.12.31", 2030),
        ("Timestamp", "2030-01-01 00:00|2030-07-01T20:30:00Z|2031-01-01 00:00|2031-07-01 00:00", 2030),
        ("Month", "Jan-30|Jul-30|Jan-31|Jul-31", 2030),
        ("Quarter", "Q1 2030|2030Q3|Q1/31|2031-Q3", 2030),
    ],
)
def test_dates_and_parts_of_years_are_averaged_by_year(header, times, first):
    rows = [f"{time},{celsius}" for time, celsius in zip(times.split("|"), (191, 189, 186, 184), strict=True)]
    found, values, notes = read("|".join([f"{header},temperature", *rows]))
    assert (found, values) == (first, (190, 185)) and "averaged by year" in notes


@pytest.mark.parametrize(("header", "cell"), [("Tres", 190), ("Tres (°F)", 374), ("T_prod_F", 374), ("T", 190)])
def test_the_one_column_that_resembles_the_series_is_read_and_named(header, cell):
    _, values, notes = read(f"Date,{header},Air temp|1/1/30,{cell},25|1/1/31,{cell},25")
    assert values == pytest.approx((190, 190)) and f"'{header}' was read as the temperature" in notes


def test_amounts_add_up_and_yearly_rates_do_not():
    rows = "|0.5,10|1,30|1.5,10|2,10"
    assert read(f"year,heat [GJ]{rows}", "heat")[1] == (40, 20)
    assert read(f"year,heat [GJ/year]{rows}", "heat")[1] == (20, 10)
    with pytest.raises(geoptima.InputError, match="year 3 has 1 rows"):
        read(f"year,heat [GJ]{rows}|2.5,10", "heat")


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("year,temperature|1,190|2,189", "price", "no column 'price'"),
        ("year,T_low,T_high|1,180,190", "temperature", "no column 'temperature'"),
        ("year,Injection temperature|1,70", "temperature", "no column 'temperature'"),
        ("Step,temperature|1,190", "temperature", "if 'Step' is that column"),
        ("Time,temperature|1,190|2,189", "temperature", r"Time \[years\]"),
        ("Date,temperature|soon,190|later,189", "temperature", "'soon' is not a year or a date"),
        ("Date,temperature|2030-01-01,190|2032-01-01,189", "temperature", "year 2031 is missing"),
        ("Date,temperature|2030-01-01,190|2030-01-01,189", "temperature", "year 2030 is repeated"),
        ("year,temperature|0,190|1,189", "temperature", "year 0 has no output"),
    ],
)
def test_a_series_that_is_unclear_is_refused_with_its_cause(text, name, cause):
    with pytest.raises(geoptima.InputError, match=cause):
        read(text, name)
