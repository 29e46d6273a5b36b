"""Import GEOPHIRES's own examples and set them beside its results: `python -m tools.geophires FOLDER`.

FOLDER holds the input files of NREL/GEOPHIRES-X's `tests/examples`, and a `results.csv` taken from their reports,
with a row for each `example` and the columns that `compare` reads.
"""

import csv
import sys
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import geoptima
from tools.common import Row, markdown, write

EXAMPLES = (
    *("example1", "example1_outputunits", "example4", "example_ITC", "example_PTC", "example_multiple_gradients"),
    *("Fervo_Norbeck_Latimer_2023", "Fervo_Project_Cape-3", "Fervo_Project_Cape-4"),
    *("example_SAM-single-owner-PPA", "example_SAM-single-owner-PPA-2"),
)


def compare(file: Path, theirs: Mapping[str, str]) -> dict[str, Row]:
    """One example's figures, ours being those of evaluating the file that the import writes."""
    with TemporaryDirectory() as folder:
        ours = geoptima.evaluate(geoptima.import_geophires(file, Path(folder) / "problem.yaml").path).metrics
    pairs = {
        "production_wells": ours["initial_wells"],
        "injection_wells": ours["injection_wells"],
        "flow_per_well_kg_s": ours["well_flow_kg_s"],
        "production_temp_initial_C": ours["first_temperature_c"],
        "net_initial_MW": ours["capacity_mw"],
        "net_avg_MW": ours["annual_energy_mwh"] / 8760 / (float(theirs["capacity_factor_pct"]) / 100),
        "gross_max_MW": ours["net_kj_per_kg"] * ours["flow_kg_s"] / 1000,
        "plant_cost_MUSD": ours["capex_plant"] / 1e6,
        "well_cost_total_MUSD": ours["capex_drilling"] / 1e6,
        "redrillings": ours["redrilled_wells"] / (ours["initial_wells"] + ours["injection_wells"]),
    }
    rows = {key: Row(key, float(theirs[key]), value) for key, value in pairs.items()}
    before_credits = float(theirs["total_capex_MUSD"]) - float(theirs["itc_MUSD"] or 0)
    return rows | {"capex": Row("capex", before_credits, ours["capex"] / 1e6)}


def _pair(row: Row, digits: int) -> str:
    return f"{row.source:,.{digits}f} / {row.ours:,.{digits}f}"


def _off(row: Row, digits: int, tolerance: float = float("inf")) -> str:
    mark = "**" * (abs(row.difference) > tolerance)
    return f"{_pair(row, digits)} ({mark}{round(100 * row.difference):+d} %{mark})"


def tables(folder: Path) -> dict[str, str]:
    """The tables of the docs. Each cell has GEOPHIRES's figure, then ours."""
    with (folder / "results.csv").open(encoding="utf-8", newline="") as file:
        results = {row["example"]: row for row in csv.DictReader(file)}
    totals, parts = [], []
    for name in EXAMPLES:
        rows = compare(folder / f"{name}.txt", results[name])
        wells = [rows[key] for key in ("production_wells", "injection_wells", "flow_per_well_kg_s")]
        theirs, ours = ("{:g} + {:g}, {:g}".format(*side) for side in list(zip(*wells, strict=True))[1:])
        totals.append(
            [
                name,
                f"{theirs} / {'the same' if ours == theirs else f'**{ours}**'}",
                _pair(rows["production_temp_initial_C"], 1),
                _off(rows["net_initial_MW"], 1, 0.2),
                _off(rows["net_avg_MW"], 1, 0.2),
                _off(rows["capex"], 0, 0.35),
            ]
        )
        shown = (("gross_max_MW", 1), ("plant_cost_MUSD", 0), ("well_cost_total_MUSD", 1))
        parts.append([name, *(_off(rows[key], digits) for key, digits in shown), _pair(rows["redrillings"], 0)])
    headers = ["Example", "Producers + injectors, kg/s each", "Initial °C", "Initial net MW", "Mean net MW"]
    return {
        "geophires": markdown([*headers, "Capital before credits, MUSD"], totals),
        "geophires-parts": markdown(
            ["Example", "MW before well pumps", "Plant, MUSD", "Wells, MUSD", "Redrillings"], parts
        ),
    }


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    made = tables(Path(sys.argv[1]))
    print("\n\n".join(made.values()))
    write("validation.md", made)
