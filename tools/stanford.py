"""Sets our LCOE beside Stanford's, in docs/validation.md: `python -m tools.stanford stanford_cells.csv`.

The table has a row for each cell of the thermal model of Aljubran and Horne (2024), with its temperatures at 0 to 7 km,
its area and their LCOE. It is not ours to keep.
"""

import sys
from collections.abc import Iterator

import pandas as pd

import geoptima
from geoptima.inputs.loading import Source
from tools.common import markdown, write

PROBLEM = {
    "format": 3,
    "name": "EGS in the contiguous US",
    "resource": {"type": "egs"},
    "design": {
        "capacity": 100,
        "well_depth": "auto",
        "flow_per_well": {"min": 30, "max": 160, "step": 5},
        "redrill_years": [8, 10, 15, 30],
    },
}
"""Every other input is at its default, so all the cycles compete."""

_THEIRS = "lcoe_usd_per_mwh"
_LEAST_C = 150  # of the rock in the cells whose density is counted
_NREL_MW_KM2 = {4500: 3.7, 5500: 4.3}
"""What NREL's supply curves imply for an EGS, by its depth in m."""


def _lcoe_rows(sites: pd.DataFrame) -> Iterator[tuple[str, ...]]:
    ours, theirs = sites["lcoe_per_mwh"], sites[_THEIRS]
    for label, share in (("Least", 0), ("10th percentile", 0.1), ("Median", 0.5), ("90th percentile", 0.9)):
        low, high = theirs.quantile(share), ours.quantile(share)
        yield f"{label} LCOE, USD/MWh", f"{low:,.0f}", f"{high:,.0f}"
    heat = sites["resource.temperature_profile@5000"]
    correlations = (f"{lcoe.corr(heat, method='spearman'):.2f}" for lcoe in (theirs, ours))
    yield "Rank correlation of LCOE with the temperature at 5 km", *correlations


def _densities(sites: pd.DataFrame) -> Iterator[tuple[str, ...]]:
    """Yield our power density with the wells held at each of NREL's depths, and then at each cell's best depth."""

    def row(depth: str, theirs: str, cells: pd.DataFrame) -> tuple[str, ...]:
        ours = cells.loc[cells["rock_temperature_c"] >= _LEAST_C, "power_density_mw_km2"]
        low, high = ours.quantile([0.1, 0.9])
        return depth, f"{len(ours):,}", theirs, f"{ours.mean():.1f}", f"{low:.1f} to {high:.1f}"

    for depth_m, theirs in _NREL_MW_KM2.items():
        held = geoptima.load(PROBLEM, {"design.well_depth": depth_m, "design.cycle": "orc"})
        yield row(f"{depth_m:,} m", f"{theirs:.1f}", _screened(held, sites.filter(like="@")))
    yield row("Each cell's best", "", sites)


def _screened(problem: Source, table: str | pd.DataFrame) -> pd.DataFrame:
    return geoptima.screen(problem, table, compute=geoptima.Compute(workers=None)).sites


def tables(sites: pd.DataFrame) -> dict[str, str]:
    """Return the tables for a screen of the cells."""
    answered = sites[sites["rank"].notna()]
    ratio = answered["lcoe_per_mwh"] / answered[_THEIRS]
    low, median, high = ratio.quantile([0.1, 0.5, 0.9])
    agreement = answered["lcoe_per_mwh"].corr(answered[_THEIRS], method="spearman")
    at_limit, on_premium = (answered[mark].mean() for mark in ("at_depth_limit", "rests_on_heat_premium"))
    sentences = (
        f"Of {len(sites):,} cells, {len(answered):,} have a design. Cell by cell, our LCOE is {median:.2f} times "
        f"Stanford's at the median, and {low:.2f} to {high:.2f} times in four cells of five. The rank correlation of "
        f"the two is {agreement:.2f}. The wells go to the depth limit in {at_limit:.0%} of the cells, and the answer "
        f"rests on the premium for hot rock in {on_premium:.0%}."
    ).replace("%", " %")
    return {
        "stanford": f"{markdown(('', 'Stanford', 'Ours'), _lcoe_rows(answered))}\n\n{sentences}",
        "stanford density": markdown(
            ("Depth", "Cells", "NREL, MW/km²", "Our mean, MW/km²", "Ours in four cells of five"), _densities(sites)
        ),
    }


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    made = tables(_screened(PROBLEM, sys.argv[1]))
    print("\n\n".join(made.values()))
    write("validation.md", made)
