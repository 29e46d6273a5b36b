"""Map files as tables of sites: what is read from each kind, what is named, and what is refused."""

import json
import sqlite3
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import geopandas
import h5py
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
import xarray

import geoptima
from geoptima import InputError
from geoptima.inputs.maps import json_stream, limits, read_map
from geoptima.inputs.sites import read_sites

ELLIPSOID = pyproj.Geod(ellps="WGS84")
CELLS = [shapely.box(-118.2, 39.0, -118.1, 39.1), shapely.box(-115.3, 44.0, -115.1, 44.1)]


def true_km2(shape):
    """By pyproj's geodesics, along an outline that is fine enough to follow the parallels."""
    return abs(ELLIPSOID.geometry_area_perimeter(shapely.segmentize(shape, 0.002))[0]) / 1e6


def layer(shapes=CELLS, crs=4326):
    attributes = {"name": ["Þeista", "007"][: len(shapes)], "temp_degC": [230.5, 180.0][: len(shapes)]}
    return geopandas.GeoDataFrame(attributes, geometry=shapes, crs=crs)


def feature(geometry, **properties):
    return {"type": "Feature", "geometry": geometry, "properties": properties or {"T": 200}}


def point(x, y):
    return feature({"type": "Point", "coordinates": [x, y]})


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features} | members)


def read_text(text, encoding="utf-8"):
    Path("map.txt").write_text(text, encoding=encoding)
    return read_map("map.txt", None)


def zipped(name="sites.zip"):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for part in Path().glob("sites.[sdpc]??"):
            archive.write(part, f"../gis/{part.name}")
        archive.writestr("__MACOSX/gis/._sites.shp", "")
    return name


def written(kind, frame):
    if kind == "frame":
        return frame
    if kind == "parquet":
        frame.to_parquet("sites.parquet")
    else:
        frame.to_file(f"sites.{kind.replace('zip', 'shp')}")
    path = Path(zipped() if kind == "zip" else f"sites.{kind}")
    return path if kind == "shp" else path.rename("a !name, not an ending")


@pytest.mark.parametrize("crs", [4326, 32611])
@pytest.mark.parametrize("kind", ["geojson", "gpkg", "shp", "zip", "parquet", "frame"])
def test_every_kind_gives_the_same_attributes_places_and_areas(kind, crs):
    found = read_map(written(kind, layer().to_crs(crs)), None)
    assert found.frame.to_dict("list") == {"name": ["Þeista", "007"], "temp_degC": [230.5, 180.0]}
    assert shapely.contains_xy(CELLS, found.places.longitude, found.places.latitude).all()
    assert found.area_km2 == pytest.approx([true_km2(cell) for cell in CELLS], rel=1e-5)
    assert shapely.hausdorff_distance(shapely.from_wkb(found.places.shapes), CELLS).max() < 1e-9
    assert (found.places.original is None) == (crs == 4326) and not found.notes


def test_a_plain_table_is_no_map_and_a_map_names_the_missing_extra(monkeypatch):
    table = pd.DataFrame({'{"id"}': [1], "geometry": ["POINT (1 2)"]})
    table.to_csv("a.csv", index=False), table.to_parquet("a.parquet"), table.to_excel("a.xlsx")
    layer().to_parquet("b.parquet")
    monkeypatch.setitem(sys.modules, "geopandas", None)
    for source in ("a.csv", "a.parquet", "a.xlsx", "a.xlsx#Sheet1", "missing.gpkg", table):
        assert read_map(source, None) is None
    with pytest.raises(InputError, match=r'b.parquet: a GeoParquet file needs geopandas; .*pip install ".\[maps\]"'):
        read_map("b.parquet", None)


def test_a_geopackage_of_several_layers_needs_one_named():
    layer().to_file("a.gpkg", layer="cells"), layer(CELLS[:1]).to_file("a.gpkg", layer="Leases")
    with pytest.raises(InputError, match="layers 'Leases' and 'cells'; name one with --sheet"):
        read_map("a.gpkg", None)
    with pytest.raises(InputError, match="no layer 'wells'"):
        read_map("a.gpkg", "wells")
    assert len(read_map("a.gpkg#leases", None).frame) == 1
    assert read_map("a.gpkg", "cells").places.ids.tolist() == [1, 2]
    with closing(sqlite3.connect("a.gpkg")) as database:
        database.executescript("DROP TABLE Leases; CREATE VIEW Leases AS SELECT * FROM cells")
    with pytest.raises(InputError, match="'Leases' is not a table of stored values"):
        read_map("a.gpkg", "Leases")


def test_geojson_keeps_its_values_and_ids_however_it_was_saved():
    first = point(10, 50) | {"id": "a", "properties": {"day": "2020/01/02", "wells": 3, "tags": ["é"], "T": "9" * 5000}}
    second = feature(None, T=200, wells=None) | {"id": 7}
    sequence = f"\x1e{json.dumps(first)}\n\x1e{json.dumps(second, indent=2)}\n"
    for found in (read_text(collection(first, second), "utf-16"), read_text(sequence, "utf-8-sig")):
        assert found.frame.iloc[0].tolist() == ["2020/01/02", 3, '["é"]', "9" * 5000]
        assert found.frame["T"][1] == 200 and found.places.ids.tolist() == ["a", 7] and found.area_km2 is None
        assert found.notes == ["map.txt: feature 2 has no shape, and so no place on the map."]


@pytest.mark.parametrize(
    ("features", "longitudes", "note"),
    [
        ([point(10, 50), point(40, -118), point(241, 40)], [10, np.nan, -119], "feature 2 has a latitude and a longi"),
        ([point(40, -118), point(41, -117), point(40, -80)], [np.nan] * 3, "look swapped, so no site has a place"),
        ([point(10, 50), point(np.nan, 1), point(2, None)], [10, np.nan, np.nan], "features 2 and 3 have no shape"),
        ([point(10, 50), point(412000, 4300000)], [10, np.nan], "feature 2 has coordinates that are impossible"),
    ],
)
def test_swapped_or_impossible_coordinates_are_named_and_keep_their_rows(features, longitudes, note):
    found = read_text(collection(*features))
    np.testing.assert_array_equal(found.places.longitude, longitudes)
    assert len(found.frame) == len(features) and note in found.notes[0]


@pytest.mark.parametrize(("crs", "note"), [(None, "does not name a coordinate system"), (3857, "look like degrees")])
def test_a_missing_or_mislabelled_crs_gives_no_place_and_no_area(crs, note):
    found = read_map(layer(crs=crs), None)
    assert np.isnan(found.places.latitude).all() and found.area_km2 is None and note in found.notes[0]
    assert shapely.from_wkb(found.places.original.shapes).tolist() == CELLS


def test_a_swapped_easting_and_northing_is_named():
    found = read_map(layer([shapely.Point(412e3, 4300e3), shapely.Point(4300e3, 412e3)], crs=32611), None)
    assert np.isnan(found.places.latitude).tolist() == [False, True] and "feature 2 has" in found.notes[0]


def test_areas_of_awkward_shapes():
    ring = shapely.box(0, 60, 1, 61) - shapely.box(0.2, 60.2, 0.8, 60.8)
    across_180 = shapely.Polygon([(179.9, -17), (-179.7, -17), (-179.7, -16.8), (179.9, -16.8)])
    large, bow_tie = shapely.Polygon([(0, 0), (40, 0), (0, 60)]), shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 1)])
    shapes = [ring, across_180, large, bow_tie, shapely.Point(1, 2, 3), None]
    found = read_map(geopandas.GeoDataFrame({"T": range(6)}, geometry=shapes, crs=4326), None)
    expected = [true_km2(ring.normalize()), true_km2(shapely.box(0, -17, 0.4, -16.8)), true_km2(large), *[np.nan] * 3]
    np.testing.assert_allclose(found.area_km2, expected, rtol=1e-4)
    assert shapely.contains_xy(ring, found.places.longitude[0], found.places.latitude[0])
    assert found.places.longitude[1] == pytest.approx(-179.9) and "feature 4 has an outline that" in found.notes[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (collection(point(1, 2))[:-2], "line 1, column 143 is not valid JSON .the file ends too early"),
        (collection(point(1, 2), feature({"type": "Polygon", "coordinates": [[1, 2]]})), "feature 2 has a broken geo"),
        (collection(point(1, 2), crs={"type": "link", "properties": {"href": "a.prj"}}), "a link is not followed"),
        (collection(point("1", "2")), "broken geometry .'type must be number, but is string'"),
        (collection(), "has no features"),
        ('{"features": [' + "[" * 100_000, "nested too deeply"),
        ('{"type": "Topology", "objects": {}}', "this is TopoJSON"),
        ("<OGRVRTDataSource><OGRVRTLayer name='a'/></OGRVRTDataSource>", "this is a VRT"),
        ("CDF\x01" + "broken" * 9, "cannot read this NetCDF file"),
        ("SQLite format 3\0" + "broken" * 99, "cannot read this GeoPackage file"),
    ],
    ids=lambda text: text[:20].replace("\0", ""),
)
def test_a_broken_file_is_refused_with_its_name_and_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^map.txt: .*{cause}"):
        read_text(text)


def test_a_damaged_shapefile_is_refused():
    layer().to_file("sites.shp")
    Path("sites.prj").write_text("+proj=longlat +ellps=clrk66 +nadgrids=other.gsb")
    with pytest.raises(InputError, match="refers to another file"):
        read_map("sites.shp", None)
    Path("sites.dbf").write_bytes(Path("sites.dbf").read_bytes()[:-20])
    with pytest.raises(InputError, match=r"\.dbf file is cut short"):
        read_map(zipped(), None)
    Path("sites.shx").unlink()
    with pytest.raises(InputError, match=r"\.shx file is missing"):
        read_map("sites.shp", None)


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "zip", "parquet", "frame"])
def test_an_oversized_map_is_refused(kind, monkeypatch):
    source = written(kind, layer())
    for limit, value, cause in [("ROWS", 1, "1 features"), ("VERTICES", 9, "9 vert"), ("SHAPE_VERTICES", 4, "4 vert")]:
        with monkeypatch.context() as patch, pytest.raises(InputError, match=f"more than the limit of {cause}"):
            patch.setattr(limits, f"MAX_{limit}", value)
            read_map(source, None)


def test_a_small_file_that_unpacks_to_a_large_one_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 100_000)
    monkeypatch.setattr(json_stream, "MAX_VALUE_CHARS", 5000)
    layer().to_file("sites.shp")
    Path("sites.dbf").write_bytes(bytes(200_000))
    layer().iloc[[0] * 500].assign(name="x" * 1000).to_parquet("sites.parquet", index=False)
    for name in (zipped(), "sites.parquet"):
        with pytest.raises(InputError, match=r"unpacked \w+ is larger than the limit"):
            read_map(name, None)
    with pytest.raises(InputError, match="the feature at line 1, column 44 is longer than the limit"):
        read_text(collection(feature(None, name="x" * 6000)))


def grid(depths=(1, 3), depth_attributes=None, unit="K"):
    """Six cells at two depths, in kelvin. The first is at sea, and the second has no value at the lower depth."""
    kelvin = np.stack([np.full((2, 3), 333.25), np.full((2, 3), 450.35)]).astype("f4")
    kelvin[:, 0, 0] = kelvin[1, 0, 1] = np.nan
    return xarray.Dataset(
        {
            "T": (("depth", "lat", "lon"), kelvin, {"units": unit}),
            "flow": (("lon", "lat"), [[1, 4], [2, 5], [3, 6]], {"units": "kg s-1"}),
        },
        {
            "depth": ("depth", list(depths), {"units": "km"} if depth_attributes is None else depth_attributes),
            "lat": [40.5, 40.0],
            "lon": [241.0, 241.5, 242.0],
        },
    )


def read_grid(dataset, variable=None, **options):
    dataset.to_netcdf("grid.dat", engine="netcdf4", **options)
    return read_map("grid.dat", variable)


@pytest.mark.parametrize(
    ("dataset", "options"),
    [
        (grid(), {}),
        (grid((-1000, -3000), {"units": "meters", "positive": "up"}), {"format": "NETCDF3_CLASSIC"}),
        (grid().isel(depth=[1, 0]).expand_dims(time=[0]).transpose("lon", "time", "depth", "lat"), {}),
        (grid(), {"encoding": {"T": {"dtype": "i2", "scale_factor": 0.05, "add_offset": 400, "_FillValue": -9999}}}),
        (grid().fillna(9.969209968386869e36), {"encoding": {"T": {"_FillValue": None}}}),
    ],
)
def test_a_grid_becomes_temperatures_by_depth(dataset, options):
    found = read_grid(dataset, **options)
    expected = {
        "latitude": [40.5, 40.5, 40, 40, 40],
        "longitude": [-118.5, -118, -119, -118.5, -118],
        "Temperature at 1000 m [degC]": [60.1] * 5,
        "Temperature at 3000 m [degC]": [np.nan, *[177.2] * 4],
        "flow [kg/s]": [2, 3, 4, 5, 6],
    }
    pd.testing.assert_frame_equal(found.frame, pd.DataFrame(expected, dtype=float), rtol=1e-12)
    assert found.area_km2[0] == pytest.approx(true_km2(shapely.box(0, 40.25, 0.5, 40.75)), rel=1e-6)
    assert "grid.dat: 1 of 6 grid cells hold no data, and are left out." in found.notes


CF_ALBERS = ("grid_mapping_name", "standard_parallel", "latitude_of_projection_origin", "longitude_of_central_meridian")


def test_a_projected_grid_and_its_latitudes_give_the_true_area():
    albers, x_km, y_km = pyproj.CRS(5070), np.array([-1900, -1890, -1880]), np.array([2000, 2010])
    plain = (
        grid().rename(lat="y", lon="x").assign_coords(x=("x", x_km, {"units": "km"}), y=("y", y_km, {"units": "km"}))
    )
    projected = plain.assign(albers=((), 0, albers.to_cf()), T=plain["T"].assign_attrs(grid_mapping="albers"))
    lon, lat = pyproj.Transformer.from_crs(albers, 4326, always_xy=True).transform(*np.meshgrid(x_km * 1e3, y_km * 1e3))
    by_parameters = projected.assign(albers=((), 0, {k: v for k, v in albers.to_cf().items() if k in CF_ALBERS}))
    for dataset in (projected, by_parameters, plain.assign_coords(lat=(("y", "x"), lat), lon=(("y", "x"), lon))):
        found = read_grid(dataset)
        assert found.area_km2 == pytest.approx([100] * 5, rel=1e-3)  # Albers's projection keeps areas
        assert found.places.longitude == pytest.approx(lon.ravel()[1:]) and found.places.latitude == pytest.approx(
            lat.ravel()[1:]
        )
    found = read_grid(plain)
    assert found.area_km2 is None and np.isnan(found.places.latitude).all() and "no place" in found.notes[0]


def test_one_of_several_temperatures_is_chosen_by_name():
    spread = grid().assign(T_std=grid()["T"].copy(data=np.full((2, 2, 3), 9.0)))
    assert read_grid(spread).frame["Temperature at 1000 m [degC]"][0] == 60.1
    both = grid().assign(T_high=(grid()["T"] + 10).assign_attrs(units="K"))
    with pytest.raises(InputError, match="variables 'T' and 'T_high'; name one with --sheet"):
        read_grid(both)
    assert read_grid(both, "T_high").frame["Temperature at 1000 m [degC]"][0] == 70.1


@pytest.mark.parametrize(
    ("dataset", "cause"),
    [
        (grid().expand_dims(time=[0, 1]), "'T' has 2 steps along 'time'"),
        (grid(unit=""), "'T' has no known unit"),
        (grid(depth_attributes={}), "'depth' has no known unit"),
        (grid((-1, 3)), "above the ground"),
        (grid(depth_attributes={"units": "km", "long_name": "depth below sea level"}), "from sea level"),
        (grid().drop_vars(["lat", "lon"]), "no horizontal coordinates"),
        (grid().isel(lat=[0], lon=[0]), "every cell of the grid is empty"),
    ],
)
def test_an_ambiguous_grid_is_refused(dataset, cause):
    with pytest.raises(InputError, match=f"^grid.dat: .*{cause}"):
        read_grid(dataset)


def test_a_grid_that_is_huge_cut_short_or_stored_elsewhere_is_refused():
    import netCDF4

    with netCDF4.Dataset("huge.nc", "w") as file:  # its values are never written, so the file is tiny
        for axis in ("lat", "lon"):
            file.createDimension(axis, 10**9)
            file.createVariable(axis, "f8", axis, chunksizes=[10])
    with pytest.raises(InputError, match="more than the limit of 2,000,000 grid cells"):
        read_map("huge.nc", None)
    grid().isel(lon=[0, 1, 2] * 200).to_netcdf("short.nc", format="NETCDF3_CLASSIC")
    Path("short.nc").write_bytes(Path("short.nc").read_bytes()[:-4000])
    with pytest.raises(InputError, match="cut short"):
        read_map("short.nc", None)
    with h5py.File("linked.nc", "w") as file:
        file["T"] = h5py.ExternalLink("huge.nc", "lat")
    with pytest.raises(InputError, match="keeps data in other files"):
        read_map("linked.nc", None)


def test_a_grid_is_screened_with_no_column_named():
    read_grid(grid().drop_vars("flow").isel(lat=[1], lon=[0]))
    design = {"cycle": "orc", "capacity": 30, "well_depth": 2500, "redrill_years": 15, "plant_life": 30}
    (cell,) = geoptima.screen(
        {"format": 3, "resource": {"type": "egs"}, "design": design}, "grid.dat"
    ).sites.itertuples()
    assert (cell.rank, cell.longitude) == (1, -119) and cell.rock_temperature_c == pytest.approx(60.1 + 0.75 * 117.1)


def test_a_shapefile_header_that_may_have_lost_its_unit_is_named():
    geopandas.GeoDataFrame({"Temp_2500m": [250.0, 240.0]}, geometry=CELLS, crs=4326).to_file("cells.shp")
    sites = read_sites("cells.shp", geoptima.load({"format": 3, "resource": {"type": "egs"}}), {})
    assert any("'Temp_2500m' may have lost its unit. It was read in °C" in text for text in sites.warnings)
