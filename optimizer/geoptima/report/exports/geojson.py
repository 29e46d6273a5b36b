"""`sites.geojson`: one feature for each row, with the user's own shape in WGS 84, or else a point."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from geoptima.inputs.places import Places
from geoptima.report.exports.columns import arrow_type, as_arrow, slices
from geoptima.studies.common.result import plain


def write_geojson(table: pd.DataFrame, places: Places, path: Path) -> None:
    """Write one feature a line. Numbers keep every digit, and a row without a place has a null geometry."""
    types = {name: arrow_type(table[name]) for name in table}
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write('{"type":"FeatureCollection","features":[')
        for rows in slices(len(table)):
            parts = ['\n{"type":"Feature",', _ids(places, rows), '"geometry":', _geometries(places, rows)]
            for at, (name, kind) in enumerate(types.items()):
                lead = "," if at else ',"properties":{'
                parts += [f"{lead}{_quoted(str(name))}:", _json_values(as_arrow(table[name].iloc[rows], kind))]
            features = pc.binary_join_element_wise(*map(_large, (*parts, "}}", "")))
            file.write("," * bool(rows.start) + ",".join(features.to_pylist()))
        file.write("\n]}\n")


def _large(text: str | pa.Array) -> pa.Scalar | pa.Array:
    """Detailed shapes can pass the 2 GB that Arrow's plain strings hold."""
    return pa.scalar(text, pa.large_string()) if isinstance(text, str) else text.cast(pa.large_string())


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _json_values(values: pa.Array) -> pa.Array:
    """Each value as JSON text. What is missing or infinite is null."""
    if pa.types.is_string(values.type):
        encoded = values.dictionary_encode()
        return (
            pa.array(map(_quoted, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices).fill_null("null")
        )
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_finite(values), values, None)
    return values.cast(pa.string()).fill_null("null")


def _ids(places: Places, rows: slice) -> str | pa.Array:
    if places.ids is None:
        return ""
    ids = plain(places.ids[rows])
    return pa.array(["" if one is None else f'"id":{_quoted(one)},' for one in ids], pa.string())


def _geometries(places: Places, rows: slice) -> pa.Array:
    if places.shapes is not None:
        import shapely  # there are shapes only if the extra `maps` has read them

        return pa.array(shapely.to_geojson(shapely.from_wkb(places.shapes[rows])), pa.large_string()).fill_null("null")
    longitude, latitude = places.longitude[rows], places.latitude[rows]
    x, y = (pa.array(axis, mask=~np.isfinite(axis)).cast(pa.string()) for axis in (longitude, latitude))
    return pc.binary_join_element_wise('{"type":"Point","coordinates":[', x, ",", y, "]}", "").fill_null("null")
