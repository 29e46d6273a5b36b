"""`sites.parquet`: the table of sites, as GeoParquet 1.0 if they have places."""

import json
import struct
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from geoptima.inputs.places import Places
from geoptima.report.exports.columns import arrow_type, as_arrow, slices

GEOMETRY, FEATURE_ID = "geometry", "feature_id"
_WKB_POINT = struct.Struct("<BIdd")  # little-endian, the type, x and y


def write_parquet(table: pd.DataFrame, places: Places | None, path: Path) -> None:
    """Write each row with its own shape in its own coordinate system, or else with its point."""
    columns = {str(name): table[name] for name in table}
    if places is not None:
        columns = _freed(columns, GEOMETRY)
        if places.ids is not None:
            columns = _freed(columns, FEATURE_ID) | {FEATURE_ID: pd.Series(places.ids, dtype=object)}
    types = {name: arrow_type(column) for name, column in columns.items()}
    schema = pa.schema(types)
    if places is not None:
        schema = schema.append(pa.field(GEOMETRY, pa.large_binary())).with_metadata({"geo": _metadata(places)})
    with path.open("wb") as file, pyarrow.parquet.ParquetWriter(file, schema) as writer:
        for rows in slices(len(table)):
            arrays = [as_arrow(column.iloc[rows], types[name]) for name, column in columns.items()]
            if places is not None:
                arrays.append(pa.array(_wkb(places, rows), pa.large_binary()))
            writer.write_table(pa.Table.from_arrays(arrays, schema=schema))


def _freed(columns: dict[str, pd.Series], name: str) -> dict[str, pd.Series]:
    """Rename a user's column that has a name of ours, as the table of sites does."""
    other = name
    while other in columns:
        other += " (table)"
    return {other if key == name else key: column for key, column in columns.items()}


def _metadata(places: Places) -> str:
    """Without a `crs`, GeoParquet is in WGS 84. A `crs` of null says that the system is unknown."""
    crs = {} if places.original is None else {"crs": places.original.crs}
    column = {"encoding": "WKB", "geometry_types": []} | crs
    return json.dumps({"version": "1.0.0", "primary_column": GEOMETRY, "columns": {GEOMETRY: column}})


def _wkb(places: Places, rows: slice) -> list[bytes | None]:
    shapes = places.shapes if places.original is None else places.original.shapes
    if shapes is not None:
        return list(shapes[rows])
    points = zip(places.longitude[rows].tolist(), places.latitude[rows].tolist(), strict=True)
    placed = np.isfinite(places.longitude[rows] + places.latitude[rows]).tolist()
    return [_WKB_POINT.pack(1, 1, *point) if known else None for point, known in zip(points, placed, strict=True)]
