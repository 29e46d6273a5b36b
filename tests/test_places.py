"""Latitudes and longitudes in a plain table."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import geoptima
from geoptima.inputs.sites import read_sites
from geoptima.inputs.sites.degrees import read_angle
from test_site_rows import GRADIENT, T, problem, read, table


def places_of(sites):
    pairs = zip(sites.places.latitude.tolist(), sites.places.longitude.tolist(), strict=True)
    return [None if math.isnan(north) and math.isnan(east) else (north, east) for north, east in pairs]


@pytest.mark.parametrize(
    "headers",
    [
        *("lat,lon", "Latitude,Longitude", "Lat (deg N),Long (deg E)", "LAT_WGS84,LON_WGS84", "lat,lng"),
        *("Breite,Länge", "geogr. Breite [°],geogr. Laenge [°]", "LatDegreeWGS84,LongDegreeWGS84", "Latitud,Longitud"),
        *("SurfaceLatitude,SurfaceLongitude", "dec_lat_va,dec_long_va", "LAT83,LONG83", "Site.Lat,Site.Lon"),
        "decimal_la,decimal_lo",
    ],
)
def test_coordinates_are_known_by_their_headers_and_still_carried_through(headers):
    sites = read(f"T,{headers}|200,39.50,-119.5")
    assert (places_of(sites), sites.warnings) == ([(39.5, -119.5)], [])
    assert [column.header for column in sites.columns if column.path is None] == headers.split(",")


@pytest.mark.parametrize(
    "headers", ["Lateral,Long term", "Breite (m),Länge (m)", "lat_error,lon_error", "Plateau,Along", "y [km],x [km]"]
)
def test_other_columns_are_no_coordinates(headers):
    sites = read(f"T,{headers}|200,39.55,19.55")
    assert (sites.places, sites.warnings) == (None, [])


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        *(("39,5", 39.5), ("39,500", 39.5), ("39.5 N", 39.5), ("39.5°S", -39.5), ("S 39.5", -39.5), ("−7.25", -7.25)),
        *(("119°30'W", -119.5), ("119° 30′ 36″ W", -119.51), ("119 30 36 W", -119.51), ("-0:30:00", -0.5)),
        *(("N39°30.6'", 39.51), ("39d30m36sN", 39.51), ("39°30'36S", -39.51), ("-119.5 W", -119.5), ("5e-05", 5e-5)),
        *(("39°75'", None), ("-39 N", None), ("12.5 O", None), ("393036", None), ("39.5 30", None), ("n/a", None)),
        *(
            ("39-40", None),
            ("-1.195E+02", -119.5),
            ("３９.５", 39.5),
            ("39-30-36N", 39.51),
            ("39.5 s", -39.5),
            ("39 m", None),
            ("1.234.567", None),
        ),
    ],
)
def test_an_angle_is_read_as_it_is_written_or_not_at_all(text, degrees):
    assert read_angle(text)[0] == pytest.approx(math.nan if degrees is None else degrees, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "expected", "said"),
    [
        ("T,Lat (°S),Longitude (°W)|200,20,68.5", [(-20, -68.5)], ""),
        ("T,Lat,Longitude (°W)|200,20,-68.5", [(20, -68.5)], "negative numbers were read as west"),
        ("T,Lat,Longitude (°W)|200,20,-8|200,20,9", [(20, 8), (20, -9)], "negative numbers were read as east"),
        ("T,lat,lon|200,39.5,240.5|200,48,11", [(39.5, -119.5), (48, 11)], "from 0 to 360"),
        ("T,lat,lon|200,39.5,219.5|200,48,-11", [None, (48, -11)], "impossible: '39.5', '219.5' in cells B2 and C2"),
        ("T,x,y|200,-119.53,39.52", [(39.52, -119.53)], "from 'y' as the latitude and 'x' as the longitude"),
        ("T,lat,lon|200,-119,39|200,40,-118|200,41,-117", [None, (40, -118), (41, -117)], "1 of 3 rows latitude and"),
        ("T,lat,lon|200,-119,39|200,-118,40|200,-80,41", [None] * 3, "3 of 3 rows latitude and longitude seem"),
        ("T,lat,lon|200,19 W,39 N", [None], "swapped"),
        ("T,lat,lon|200,0,0|200,0,36", [None, (0, 36)], "unknown place"),
        ("T,lat,lon|200,-9999,-9999|200,39,|200,1,2", [None, None, (1, 2)], "2 of 3 rows the coordinates are incomp"),
        ("T,lat,lon|200,,|200,1,2", [None, (1, 2)], "are empty"),
        ("Site,T,lat,lon|A,200,1,2|Mean,200,1,2", [(1, 2), None], ""),
    ],
)
def test_a_doubt_about_a_place_is_said_and_never_settled_in_silence(text, expected, said):
    sites = read(text)
    assert places_of(sites) == expected
    assert [said in warning for warning in sites.warnings] == [True] * bool(said)


@pytest.mark.parametrize("rows", ["200,512300,4372000", "200,3,4|200,5,6", "200,0.25,0.75", "200,12.5,3.5"])
def test_x_and_y_of_a_projection_or_a_local_grid_are_no_degrees(rows):
    assert read(f"T,x,y|{rows}").places is None


def test_a_latitude_without_a_longitude_is_pointed_out():
    sites = read("T,Latitude,Lomgitude|200,39,-119")
    assert sites.places is None and "no column is a longitude" in sites.warnings[0]


def test_a_row_with_impossible_coordinates_is_still_priced():
    result = geoptima.screen(problem("hydrothermal"), table("T;lat;lon|200;39,50;-119,5|200;139;-119"))
    assert result.sites["rank"].tolist() == [1, 1] and result.sites["lat"].tolist() == [39.5, 139]
    np.testing.assert_array_equal(result._places.longitude, [-119.5, np.nan])


def write_map(attributes):
    """Write squares of 0.1° on the equator, of 123 km² each, at the longitudes 1, 2 and so on."""
    features = []
    for east, own in enumerate(attributes, start=1):
        ring = [[east + x, y] for x, y in ((0, 0), (0.1, 0), (0.1, 0.1), (0, 0.1), (0, 0))]
        features.append({"type": "Feature", "properties": own, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    Path("map.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return "map.geojson"


def test_every_feature_of_a_map_stays_beside_its_shape():
    attributes = [{"name": "A", "T_3km": 150}, {}, {"name": "Total", "T_3km": 160}, {"name": "D", "T_3km": -9999}]
    sites = read_sites(write_map(attributes), problem("by gradient", 3), {})
    assert sites.places.longitude == pytest.approx([1.05, 2.05, 3.05, 4.05])
    assert [fault.partition(",")[0] for fault in sites.faults] == ["", "feature 2", "", "feature 4"]
    assert [column.header for column in sites.columns] == ["name", "T_3km", "latitude", "longitude", "shape_area_km2"]
    assert sites.overrides[2]["resource.area"] == pytest.approx(123.1, abs=0.1) and sites.names[2] == "Total"
    assert "is that of its shape" in sites.warnings[-1]


def test_the_area_of_a_shape_serves_only_an_egs_that_has_no_other():
    egs = problem("by gradient", 3)
    assert read_sites(write_map([{"T": 200}]), problem("hydrothermal", 3), {}).overrides == [{T: 200}]
    assert read_sites(write_map([{"Gradient": 50}]), egs, {"shape_area_km2": "ignore"}).overrides == [{GRADIENT: 50}]
    sites = read_sites(write_map([{"Gradient": 50, "Area": 1231}]), egs, {})
    assert sites.overrides == [{GRADIENT: 50, "resource.area": 1231}]
    assert "about 10 times those of the shapes" in sites.warnings[-1]
    with pytest.raises(geoptima.InputError, match="about 100 times those of the shapes"):
        read_sites(write_map([{"Gradient": 50, "Area": 12_310}]), egs, {})


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Gradient,lat,lon,Area|50,39,-119,9|50,39,-118,9|60,39,-119,9", "1 of 3 sites have the same place"),
        ("Gradient,land_area_km2|50,9", '--column "land_area_km2=resource.area [UNIT]"'),
        ("Gradient,lat,lon|50,39,-119|60,39,-119", None),
    ],
)
def test_land_that_would_count_twice_or_not_at_all_is_named(text, warning):
    warnings = read(text, "by gradient", 3).warnings
    assert any(warning in one for one in warnings) if warning else warnings == []


def test_one_temperature_without_its_depth_gets_the_option_that_gives_one():
    searched = geoptima.load({"format": 3, "resource": {"type": "egs"}, "design": {"well_depth": "auto"}})
    sites = read_sites(write_map([{"T": 200}]), searched, {})
    assert any('--column "T=resource.temperature_profile@5000"' in text for text in sites.warnings)
