"""GeoPackage. SQLite inspects a private copy first, so that GDAL only ever meets ordinary tables."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas

from geoptima.errors import InputError, quoted
from geoptima.inputs.maps import limits, projections
from geoptima.inputs.maps.features import Features, from_frame
from geoptima.inputs.maps.layers import choose_layer


def read_geopackage(path: Path, layer: str | None) -> Features:
    """Read one layer of features, with their ids."""
    with TemporaryDirectory() as folder:
        copy = Path(folder, "layers.gpkg")
        shutil.copyfile(path, copy)
        journal = path.with_name(f"{path.name}-wal")  # it holds the latest edits while a GIS has the file open
        if journal.is_file():
            limits.check_bytes(str(journal), journal.stat().st_size)
            shutil.copyfile(journal, f"{copy}-wal")
        with closing(sqlite3.connect(copy)) as database:
            name, label = _checked_layer(path, database, layer)
        frame = geopandas.read_file(f"GPKG:{copy}", layer=name, engine="pyogrio", fid_as_index=True, on_invalid="raise")
    return from_frame(label, frame.reset_index(drop=True), frame.index.to_numpy().astype(object))


def _checked_layer(path: Path, database: sqlite3.Connection, layer: str | None) -> tuple[str, str]:
    """The layer's name, and its label. A view or a virtual table can run for ever or read other files."""
    database.execute("PRAGMA trusted_schema = OFF")
    entries = database.execute("SELECT lower(name), type, rootpage FROM sqlite_master").fetchall()
    stored = {name for name, kind, page in entries if kind == "table" and page}
    computed = {name for name, kind, page in entries if kind in ("table", "view") and not page}
    if not {"gpkg_geometry_columns", "gpkg_spatial_ref_sys"} <= stored or any(n.startswith("gpkg") for n in computed):
        raise InputError(f"{path}: this database is no GeoPackage of features; export the sites as one")
    generated = "SELECT 1 FROM pragma_table_xinfo(?) WHERE hidden = 2"  # a column that is worked out as it is read
    stored = {name for name in stored if not database.execute(generated, [name]).fetchone()}
    names = [name for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns ORDER BY 1")]
    name = choose_layer(path, names, layer)
    label = f"{path}#{name}" if len(names) > 1 and name.isprintable() else str(path)
    if name.lower() not in stored:
        raise InputError(
            f"{path}: the layer {quoted(name)} is not a table of stored values; export it as a layer of its own"
        )
    for system in database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
        projections.refuse_linked(label, " ".join(map(str, system)))
    table = '"' + name.replace('"', '""') + '"'
    (rows,) = database.execute(f"SELECT count(*) FROM {table}").fetchone()
    limits.check_table(label, rows, len(database.execute(f"PRAGMA table_info({table})").fetchall()))
    return name, label
