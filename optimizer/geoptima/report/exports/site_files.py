"""The files that a screen's run folder has beside its CSV tables."""

from pathlib import Path

from geoptima.studies.screen import ScreenResult


def write(result: ScreenResult, folder: Path, *, pypsa: bool) -> None:
    """Write `sites.parquet`, `sites.geojson` if the sites have places, and the folder `pypsa` if it is asked for."""
    from geoptima.report.exports.geojson import write_geojson
    from geoptima.report.exports.parquet import write_parquet
    from geoptima.report.exports.pypsa_network import write_network

    write_parquet(result.sites, result._places, folder / "sites.parquet")
    if result._places is not None:
        write_geojson(result.sites, result._places, folder / "sites.geojson")
    if pypsa:
        write_network(result, folder / "pypsa")
