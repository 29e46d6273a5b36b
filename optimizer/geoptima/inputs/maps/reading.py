"""From a path or a GeoDataFrame to a `MapTable`."""

import warnings
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from geoptima.errors import InputError, quoted
from geoptima.inputs.maps import kinds, limits
from geoptima.inputs.maps.table import MapTable
from geoptima.inputs.tables.sources import file_and_sheet

_FOR_FEATURES = ("geopandas", "pyogrio", "pyproj", "shapely")
_FOR_GRIDS = ("xarray", "netCDF4", "h5py", "pyproj")


def read_map(source: Any, layer: str | None) -> MapTable | None:
    """Read a map file by its content, or a GeoDataFrame. Return None for anything else, such as a plain table.

    `layer`, or `FILE#LAYER`, names a layer of a GeoPackage, a Shapefile in an archive or a NetCDF variable.
    """
    if hasattr(source, "itertuples"):
        return _read_frame(source) if getattr(type(source), "active_geometry_name", None) else None
    path, layer = file_and_sheet(source, layer)
    kind = kinds.kind_of(path)
    if kind is None:
        return None
    if layer is not None and kind in (kinds.GEOJSON, kinds.GEOPARQUET, kinds.SHAPEFILE):
        raise InputError(f"{path}: a {kind} file has only one layer, so leave out {quoted(layer)}")
    limits.check_bytes(str(path), path.stat().st_size)
    _need_extra(path, kind)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # what matters of the libraries' remarks is checked, and put in `notes`
            return _read_file(path, kind, layer)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in GDAL, GEOS, HDF5, SQLite or Arrow, each in its own way
        cause = str(getattr(error, "strerror", None) or error).partition("\n")[0][:100]
        raise InputError(f"{path}: cannot read this {kind} file ({cause!r}); export it again") from None


def _need_extra(path: Path, kind: str) -> None:
    for module in _FOR_GRIDS if kind == kinds.NETCDF else _FOR_FEATURES:
        try:
            import_module(module)
        except ImportError:
            raise InputError(
                f'{path}: a {kind} file needs {module}; install the extra with pip install ".[maps]"'
            ) from None


def _read_frame(frame: Any) -> MapTable | None:
    from geoptima.inputs.maps.features import from_frame, map_table

    if frame.active_geometry_name not in frame.columns:
        return None
    label = "the GeoDataFrame"
    limits.check_table(label, *frame.shape)
    return map_table(from_frame(label, frame))


def _read_file(path: Path, kind: str, layer: str | None) -> MapTable:
    if kind == kinds.NETCDF:
        from geoptima.inputs.maps.netcdf import read_netcdf

        return read_netcdf(path, layer)
    from geoptima.inputs.maps import features, geojson, geopackage, geoparquet, shapefile

    if kind == kinds.GEOJSON:
        found = geojson.read_geojson(path)
    elif kind == kinds.GEOPARQUET:
        found = geoparquet.read_geoparquet(path)
    elif kind == kinds.GEOPACKAGE:
        found = geopackage.read_geopackage(path, layer)
    elif kind == kinds.SHAPEFILE:
        found = shapefile.read_shapefile(path)
    else:
        found = shapefile.read_zipped(path, layer)
    return replace(features.map_table(found), is_shapefile=kind in (kinds.SHAPEFILE, kinds.ZIPPED_SHAPEFILE))
