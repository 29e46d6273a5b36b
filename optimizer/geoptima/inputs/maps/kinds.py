"""Which kind of map a file is, by its content. Nothing here needs the `maps` extra."""

import re
import zipfile
from pathlib import Path

from geoptima.errors import InputError

GEOJSON, GEOPACKAGE, GEOPARQUET, NETCDF = "GeoJSON", "GeoPackage", "GeoParquet", "NetCDF"
SHAPEFILE, ZIPPED_SHAPEFILE = "Shapefile", "zipped Shapefile"
SHAPEFILE_START = b"\x00\x00\x27\x0a"
HDF5_START = b"\x89HDF\r\n\x1a\n"

_STARTS = {
    b"SQLite format 3\x00": GEOPACKAGE,
    SHAPEFILE_START: SHAPEFILE,
    HDF5_START: NETCDF,
    b"CDF\x01": NETCDF,
    b"CDF\x02": NETCDF,
    b"CDF\x05": NETCDF,
}
_JSON_OBJECT = re.compile(rb'(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\x1e]*\{\s*"[^"]*"\s*:')
_UNREAD = {
    "a TIFF raster": re.compile(rb"II[*+]\x00|MM\x00[*+]"),
    "FlatGeobuf": re.compile(rb"fgb.fgb"),
    "KML": re.compile(rb"(?s)\W*<.*<kml\b|\W*<kml\b"),
    "a VRT, which only points to other files": re.compile(rb"(?s)\W*(<.*)?<(OGRVRTDataSource|VRTDataset)\b"),
}


def kind_of(path: Path) -> str | None:
    """The kind of map in a file, or None. A file that cannot be opened is left for the table reader to report."""
    try:
        if not path.is_file():  # a pipe can be read only once
            return None
        with path.open("rb") as file:
            head = file.read(4096)
    except (OSError, ValueError):
        return None
    for start, kind in _STARTS.items():
        if head.startswith(start):
            return kind
    if head.startswith(b"PK\x03\x04"):
        return ZIPPED_SHAPEFILE if _holds_shapefile(path) else None
    if head.startswith(b"PAR1"):
        return GEOPARQUET if _has_geometry(path) else None
    if _JSON_OBJECT.match(head.replace(b"\x00", b"")):  # without the zeros of UTF-16
        return GEOJSON
    for name, pattern in _UNREAD.items():
        if pattern.match(head):
            raise InputError(f"{path}: this is {name}, and is not read; export it as GeoPackage, GeoJSON or NetCDF")
    return None


def shapefiles_in(archive: zipfile.ZipFile) -> list[str]:
    """The names of an archive's `.shp` files, without the copies that macOS adds."""
    return [name for name in archive.namelist() if name.lower().endswith(".shp") and "__MACOSX/" not in name]


def _holds_shapefile(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            is_workbook = {"[Content_Types].xml", "mimetype"} & set(archive.namelist())
            return not is_workbook and bool(shapefiles_in(archive))
    except Exception:  # the table reader words the faults of a damaged archive
        return False


def _has_geometry(path: Path) -> bool:
    import pyarrow.parquet

    try:
        with path.open("rb") as file:
            return b"geo" in (pyarrow.parquet.read_metadata(file).metadata or {})
    except Exception:  # as for an archive
        return False
