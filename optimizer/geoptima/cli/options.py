"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

_RUN, _TABLE, _SCALE = "Run", "Reading the table", "Scale"

ProblemFile = Annotated[Path, Argument(metavar="PROBLEM", help="A problem file; 'geoptima init' writes one.")]
TableFile = Annotated[
    Path,
    Argument(metavar="TABLE", help="Sites: CSV, TSV, XLSX, XLS, ODS, Parquet, GeoJSON, GeoPackage, SHP or NetCDF."),
]
Settings = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="PATH=VALUE",
        help="Override an input, written as in the file. Repeatable.",
        rich_help_panel=_RUN,
    ),
]
Out = Annotated[
    Path | None,
    Option(metavar="DIR", help="A new folder for the results; by default one under results/.", rich_help_panel=_RUN),
]
Seed = Annotated[int, Option(min=0, max=2**31, metavar="N", help="Seed of everything random.", rich_help_panel=_RUN)]
Json = Annotated[bool, Option("--json", help="Print only result.json.", rich_help_panel=_RUN)]
Full = Annotated[
    bool, Option("--full", help="Print every sentence, table and warning, not just one screen.", rich_help_panel=_RUN)
]
Xlsx = Annotated[bool, Option("--xlsx", help="Also write the tables as a workbook.", rich_help_panel=_RUN)]
Pypsa = Annotated[
    bool, Option("--pypsa", help="Also write the ranked sites as PyPSA generators.", rich_help_panel=_RUN)
]
PyomoPreset = Annotated[str | None, Option("--solver", metavar="PRESET", help="Name or file of a Pyomo preset.")]
Columns = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="HEADER=PATH",
        help="The input that a column sets, with its unit in brackets if need be, or HEADER=ignore. Repeatable.",
        rich_help_panel=_TABLE,
    ),
]
Sheet = Annotated[
    str | None,
    Option(
        metavar="NAME", help="The workbook's sheet, the map's layer or the NetCDF variable.", rich_help_panel=_TABLE
    ),
]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The file's code page, such as cp1250.", rich_help_panel=_TABLE)
]
Decimal = Annotated[str | None, Option(metavar="MARK", help="The decimal mark, '.' or ','.", rich_help_panel=_TABLE)]
Workers = Annotated[
    int | None, Option(metavar="N", help="Local processes; all cores if that pays.", rich_help_panel=_SCALE)
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.", rich_help_panel=_SCALE)]
Resume = Annotated[
    bool, Option("--resume", help="Continue the stopped run in --out, or else the latest one.", rich_help_panel=_SCALE)
]
