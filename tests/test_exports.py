"""The files that a screen hands on: GeoJSON, GeoParquet and a PyPSA network."""

import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely

import geoptima
from geoptima import GeoptimaError
from geoptima.inputs.maps import read_map
from geoptima.inputs.places import Places
from geoptima.report import sheets
from geoptima.report.exports import columns, pypsa_network, pypsa_scope, site_files
from support import PROBLEMS, cli, site
from test_weather import nsrdb, weather

NAMES = ['=cmd|"x"\n</b>', "NA", "NA", "Þeista"]
SITES = pd.DataFrame({"name": NAMES, "resource.temperature": [190, 230, 210, -5], "code": ["007", "1", "2", "3"]})
CELLS = [shapely.box(x + 0.1 + 0.2, 1 / 3, x + 0.5, 0.4) for x in range(3)]
EGS = {
    "format": 3,
    "resource": {"type": "egs", "gradient": 60, "flow_variation": "30 %", "fracture_area": 40_000},
    "design": {"cycle": "orc", "capacity": 30, "well_depth": 3500, "redrill_years": 12, "plant_life": 30},
}


@pytest.fixture(scope="module")
def result():
    return geoptima.screen(site(200, "orc", {"design.plant_life": 30}), SITES)


def exported(result, pypsa=False):
    """Only the exports, since a report takes longer than they do."""
    folder = Path(tempfile.mkdtemp(dir="."))
    site_files.write(result, folder, pypsa=pypsa)
    return folder


def features(folder):
    def refuse(constant):
        raise ValueError(f"{constant} is not JSON")

    return json.loads((folder / "sites.geojson").read_text(encoding="utf-8"), parse_constant=refuse)["features"]


def generators(folder):
    return pd.read_csv(folder / "pypsa" / "generators.csv", index_col=0, keep_default_na=False)


def hourly(folder):
    return pd.read_csv(folder / "pypsa" / "generators-p_max_pu.csv", index_col=0)


def weather_file(air=None):
    Path("weather.csv").write_text("\n".join(nsrdb(weather() if air is None else air)), encoding="utf-8")
    return {"site.weather": str(Path("weather.csv").resolve())}


def test_sites_without_places_get_plain_parquet(result):
    folder = exported(result)
    back = pd.read_parquet(folder / "sites.parquet")
    assert not (folder / "sites.geojson").exists() and list(back) == list(result.sites)
    assert back["name"].tolist() == NAMES and back["code"][0] == "007"
    np.testing.assert_array_equal(back["lcoe_per_mwh"], result.sites["lcoe_per_mwh"])


def test_points_are_written_in_slices_without_the_extra(result, monkeypatch):
    places = Places(np.array([1 / 3, np.nan, -1e-7, 64.0]), np.array([-118.1, np.nan, 180.0, -17.0]))
    placed = replace(result, _places=places, sites=result.sites.assign(geometry=[1, "a", None, np.inf]))
    with monkeypatch.context() as patch:
        patch.setattr(columns, "SLICE_ROWS", 3)
        for module in ("geopandas", "shapely", "pyproj"):
            patch.setitem(sys.modules, module, None)
        folder = exported(placed)
    points = [shapely.Point(-118.1, 1 / 3), None, shapely.Point(180, -1e-7), shapely.Point(-17, 64)]
    parquet = geopandas.read_parquet(folder / "sites.parquet")
    for back in (parquet, geopandas.read_file(folder / "sites.geojson", ignore_geometry=False)):
        assert back.geometry.tolist() == points and back["name"].tolist() == NAMES
        assert back.crs.equals(4326, ignore_axis_order=True)
        np.testing.assert_array_equal(back["lcoe_per_mwh"], result.sites["lcoe_per_mwh"])
    assert parquet["geometry (table)"][1] == "a" and features(folder)[3]["properties"]["rank"] is None


def test_shapes_and_ids_come_out_as_they_went_in(result):
    shapes = [CELLS[0], shapely.MultiPolygon(CELLS[1:]), shapely.Point(0.1, 0.7, 1e3 / 7), None]
    given = [
        {
            "type": "Feature",
            "id": key,
            "geometry": shape and json.loads(shapely.to_geojson(shape)),
            "properties": {"a": 1},
        }
        for key, shape in zip(["a", 7, "007", 0], shapes, strict=True)
    ]
    Path("in.json").write_text(json.dumps({"type": "FeatureCollection", "features": given}))
    folder = exported(replace(result, _places=read_map("in.json", None).places))
    assert [(one["id"], one["geometry"]) for one in features(folder)] == [(one["id"], one["geometry"]) for one in given]
    back = geopandas.read_parquet(folder / "sites.parquet")
    assert back.geometry.tolist() == shapes and back["feature_id"].tolist() == ["a", "7", "007", "0"]


def test_projected_shapes_keep_their_system_in_parquet_and_are_degrees_in_geojson(result):
    given = geopandas.GeoDataFrame({"a": range(4)}, geometry=[*CELLS, CELLS[0]], crs=4326).to_crs(32631)
    folder = exported(replace(result, _places=read_map(given, None).places))
    back = geopandas.read_parquet(folder / "sites.parquet")
    assert back.crs == given.crs and back.geometry.tolist() == given.geometry.tolist()
    assert geopandas.read_file(folder / "sites.geojson").geometry[1].equals_exact(CELLS[1], 1e-9)


def test_a_table_that_is_longer_than_a_sheet_goes_on_in_the_next(result, monkeypatch):
    monkeypatch.setattr(sheets, "SHEET_ROWS", 3)
    sheets.write_workbook({"sites": result.sites}, Path("a.xlsx"))
    book = openpyxl.load_workbook("a.xlsx")
    rows = {sheet.title: [cell.value for cell in sheet["A"]] for sheet in book}
    assert rows == {"sites": ["row", 1, 2, 3], "sites 2": ["row", 4]}


def test_each_ranked_site_is_a_generator_under_a_name_of_its_own(result, monkeypatch):
    monkeypatch.setattr(pypsa_network, "_SLICE_ROWS", 2)
    Path("run").mkdir()  # a folder that exists is filled in another way than a new one
    folder = replace(result, _places=Places(np.arange(4.0), -np.arange(4.0))).save("run", pypsa=True)
    table, buses = generators(folder), pd.read_csv(folder / "pypsa" / "buses.csv", index_col=0)
    assert table.index.tolist() == ["geothermal row 2", "geothermal row 3", "geothermal row 1"]
    assert buses.loc[table["bus"], ["x", "y"]].to_numpy().tolist() == [[-1, 1], [-2, 2], [0, 0]]
    assert table["p_nom_max"].tolist() == [30] * 3 and table["lifetime"].tolist() == [30] * 3
    assert not any(str(name).startswith("=") for name in table["site"])
    meta = json.loads((folder / "pypsa" / "meta.json").read_text())
    assert (meta["currency"], meta["price_year"]) == ("USD", 2022) and not (folder / "pypsa" / "snapshots.csv").exists()


def test_a_generator_stands_for_the_cash_flow_of_its_whole_life():
    terms = {"finance.discount_rate": "9 %", "finance.inflation": "2 %", "finance.royalty": "4 %"}
    problem = geoptima.load(EGS, terms)
    (generator,) = generators(
        exported(geoptima.screen(problem, pd.DataFrame({"resource.gradient": [60]})), pypsa=True)
    ).itertuples()
    design = geoptima.evaluate(problem)
    years = design.cashflow.tail(30)
    discount = (1.02 / 1.09) ** years["year"]
    levelised_mwh = (years["energy_mwh"] * discount).sum() / discount.sum()
    assert years["energy_mwh"].min() < 0.95 * years["energy_mwh"].max()
    assert generator.p_max_pu * 8760 * 30 == pytest.approx(levelised_mwh)
    cost_per_mwh = generator.capital_cost / (8760 * generator.p_max_pu) + generator.marginal_cost
    assert cost_per_mwh == pytest.approx(design.metrics["lcoe_per_mwh"])
    assert 0.04 * cost_per_mwh <= generator.marginal_cost + 1e-9 < 0.2 * cost_per_mwh


@pytest.mark.slow
def test_hourly_availability_follows_each_plants_own_cooling(monkeypatch):
    monkeypatch.setattr(pypsa_scope, "MOST_HOURLY", 4)
    table = pd.DataFrame({"design.cycle": ["orc", "single_flash", "back_pressure", "orc", "orc"]})
    table["resource.temperature"], table["site.seasonal_swing"] = [170, 260, 260, 170, 110], [None, None, None, 0, None]
    result = geoptima.screen(site(200, "orc", weather_file() | {"design.plant_life": 30}), table)
    folder = result.save(pypsa=True)
    hours, static = hourly(folder), generators(folder)
    assert hours.shape == (8760, 4) and "Only the best 4 of the 5" in (folder / "result.json").read_text()
    assert hours.mean().tolist() == pytest.approx(static.loc[hours.columns, "p_max_pu"].tolist(), abs=1e-4)
    orc, flash, back_pressure, without_seasons = (hours[f"geothermal row {row}"].to_numpy() for row in range(1, 5))
    assert np.all(np.diff(orc[np.argsort(weather().to_numpy())]) <= 0)
    assert np.ptp(orc) > np.ptp(flash) > np.ptp(back_pressure) == np.ptp(without_seasons) == 0

    saved = geoptima.screen(folder / "problem.yaml", table[:1]).save(pypsa=True)
    assert "holds only a year's figures" in (saved / "report.html").read_text(encoding="utf-8").replace("&#39;", "'")
    assert generators(saved)["p_max_pu"].iloc[0] == pytest.approx(orc.mean(), abs=1e-4)
    assert not (saved / "pypsa" / "generators-p_max_pu.csv").exists()


@pytest.mark.parametrize(
    ("example", "cause"),
    [("sanyal_base", "does not discount"), ("heat_doublet", "makes none"), ("cogeneration", "sell heat")],
)
def test_what_is_no_generator_of_electricity_is_refused_before_the_table_is_read(example, cause):
    done = cli("screen", PROBLEMS / f"{example}.yaml", "missing.csv", "--pypsa", "--out", "run")
    assert done.exit_code == 2 and cause in " ".join(done.stderr.split()) and not Path("run").exists()


def test_a_result_that_was_changed_is_not_exported(result):
    changed = replace(result, sites=result.sites.assign(**{"resource.temperature": 250.0}))
    with pytest.raises(GeoptimaError, match="no longer gives its LCOE"):
        changed.save("run", pypsa=True)
    assert not Path("run").exists()


def test_no_ranked_site_gives_an_empty_export_that_says_so(result):
    none = geoptima.screen(result.problem, SITES[3:])
    assert generators(exported(none, pypsa=True)).empty and "has no generator" in pypsa_scope.cautions(none)[0]


def test_a_site_in_other_money_is_left_out_and_named():
    problem = site(200, "orc", {"design.plant_life": 30, "objective": "maximize lifetime_energy"})
    table = pd.DataFrame({"resource.temperature": [170, 170], "design.capacity": [30, 20], "price_year": [None, 2015]})
    result = geoptima.screen(problem, table)
    assert "not in the money of 2022" in pypsa_scope.cautions(result)[0]
    assert generators(exported(result, pypsa=True)).index.tolist() == ["geothermal row 1"]


@pytest.mark.slow
@pytest.mark.parametrize("has_weather", [False, True])
def test_in_a_solved_pypsa_network_a_generator_costs_its_lcoe(has_weather):
    import pypsa

    pypsa.options.general.allow_network_requests = False
    pypsa.options.api.legacy_string_dtype = False
    problem = geoptima.load(EGS, weather_file() if has_weather else {})
    result = geoptima.screen(problem, pd.DataFrame({"resource.gradient": [55, 65]}))
    network = pypsa.Network(result.save(pypsa=True) / "pypsa")
    if has_weather:  # every seventh hour meets all the hours of the day
        network.set_snapshots(network.snapshots[::7])
    network.snapshot_weightings.loc[:] = 8760 / len(network.snapshots)
    buses = network.buses.index
    network.add("Load", buses, bus=buses, p_set=100)
    network.add("Generator", buses, suffix=" gas", bus=buses, p_nom=100, marginal_cost=1000)
    assert network.optimize(solver_name="highs", include_objective_constant=False) == ("ok", "optimal")
    gas_mwh = network.generators_t.p.filter(like="gas").sum(axis=1) @ network.snapshot_weightings["generators"]
    ours = network.generators.loc[["geothermal row 1", "geothermal row 2"]]
    mwh = network.snapshot_weightings["generators"] @ network.generators_t.p[ours.index]
    costs = ours["capital_cost"] * ours["p_nom_opt"] + ours["marginal_cost"] * mwh
    assert costs.sum() == pytest.approx(network.objective - 1000 * gas_mwh)
    assert (costs / mwh).tolist() == pytest.approx(result.sites["lcoe_per_mwh"].tolist(), rel=0.002)


@pytest.mark.slow
def test_a_map_goes_through_the_command_and_its_cells_limit_the_generators():
    given = geopandas.GeoDataFrame({"T_0km_degC": [10, 12, 8], "T_4km_degC": [250, 60, 230]}, geometry=CELLS, crs=4326)
    given.to_file("cells.gpkg")
    Path("egs.yaml").write_text(json.dumps(EGS | {"resource": {"type": "egs", "flow_variation": "30 %"}}))
    done = cli("screen", "egs.yaml", "cells.gpkg", "--pypsa", "--out", "run")
    assert done.exit_code == 0 and "pypsa" in done.stderr
    back = geopandas.read_file("run/sites.geojson")
    assert back.geometry.tolist() == CELLS
    ranked, table = back.dropna(subset="rank").sort_values("rank"), generators(Path("run"))
    assert table["p_nom_max"].tolist() == pytest.approx(ranked["potential_mw"].tolist()) and len(table) >= 2
    assert (table["p_nom_max"] > table["design_capacity_mw"]).all()


def test_a_csv_with_coordinates_gets_its_points(result):
    Path("sites.csv").write_text("name,lat,lon,temperature\nA,39.5,-118.25,200\n")
    (only,) = features(exported(geoptima.screen(result.problem, "sites.csv")))
    assert only["geometry"] == {"type": "Point", "coordinates": [-118.25, 39.5]} and only["properties"]["rank"] == 1
