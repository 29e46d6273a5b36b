"""GeoJSON, one feature at a time.

GDAL is not used for it. Its driver fetches a linked CRS from the network, and rewrites text that looks like a date.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from geoptima.errors import InputError, quoted
from geoptima.inputs.maps import limits, projections
from geoptima.inputs.maps.features import Features
from geoptima.inputs.maps.json_stream import JsonStream
from geoptima.inputs.text import decode, read_bytes

_EPSG = re.compile(r"(?i).*\bEPSG[:/]+(?:[0-9.]+[:/])?([0-9]{4,6})")
_NO_NUMBER = re.compile(r"(\[|, )(NaN|-?Infinity|null)[,\]]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_geojson(path: Path) -> Features:
    """Read a FeatureCollection, or Features that follow each other."""
    label = str(path)
    text, guessed = decode(read_bytes(path, limits.MAX_BYTES), path)
    _refuse_by_count(label, text)
    members: dict[str, Any] = {}
    columns: dict[str, list[Any]] = {}
    shapes: list[Any] = []
    ids: list[Any] = []
    vertices = 0
    for row, feature in enumerate(_features(label, JsonStream(label, text), members)):
        properties = _properties(label, row, feature)
        limits.check_table(label, row + 1, max(len(columns), len(properties)))
        for name, value in properties.items():
            if name not in columns:
                columns[name] = []
            column = columns[name]
            if len(column) < row:
                column += [None] * (row - len(column))
            column.append(_attribute(value))
        shape = _shape(label, row, feature.get("geometry"))
        count = int(shapely.get_num_coordinates(shape))
        vertices += count
        limits.check_vertices(label, vertices, count, row)
        shapes.append(shape)
        ids.append(_attribute(feature.get("id")))
    limits.check_table(label, len(shapes), len(columns))
    attributes = pd.DataFrame({_attribute(name): _column(values, len(shapes)) for name, values in columns.items()})
    own_ids = np.array(ids, dtype=object) if any(one is not None for one in ids) else None
    notes = [f"it is not UTF-8, and was read as {guessed}."] if guessed else []
    return Features(label, attributes, np.array(shapes, dtype=object), _crs(label, members.get("crs")), own_ids, notes)


def _refuse_by_count(label: str, text: str) -> None:
    """Refuse at once what would take minutes to parse. Each vertex has a bracket, and each feature a few more."""
    features = min(text.count('"Feature"'), text.count('"geometry"'))
    limits.check_table(label, features, 0)
    limits.check_vertices(label, text.count("[") - 4 * features, 0, 0)


def _features(label: str, stream: JsonStream, members: dict[str, Any]) -> Iterator[Any]:
    """Each feature in turn. `members` is filled with what else the collection says."""
    while not stream.at_end():
        own: dict[str, Any] = {}
        is_collection = False
        for key in stream.keys_of_object():
            if key == "features":
                is_collection = True
                yield from stream.items_of_array()
            else:
                own[key] = stream.value()
        if not is_collection and own.get("type") != "Feature":
            kind = "TopoJSON" if own.get("type") == "Topology" else "JSON without features"
            raise InputError(f"{label}: this is {kind}; export it as a GeoJSON FeatureCollection")
        if members and members.get("crs") != own.get("crs"):
            raise InputError(f"{label}: its parts have different coordinate systems; export them as one layer")
        members |= {"crs": own.get("crs")}
        if not is_collection:
            yield own


def _properties(label: str, row: int, feature: Any) -> dict[str, Any]:
    if isinstance(feature, dict) and "attributes" in feature and "properties" not in feature:
        raise InputError(f"{label}: this is Esri JSON; export it as GeoJSON")
    properties = (feature.get("properties") or {}) if isinstance(feature, dict) else None
    if not isinstance(properties, dict):
        raise InputError(f"{label}: feature {row + 1} is not an object with 'properties'; export the file again")
    return properties


def _shape(label: str, row: int, geometry: Any) -> Any:
    if geometry is None:
        return None
    text = json.dumps(geometry)
    try:
        return shapely.from_geojson(text)
    except shapely.errors.GEOSException as error:
        if _NO_NUMBER.search(text):  # as a program writes a site whose place is unknown
            return None
        cause = re.sub(r"^.*\[json\.exception[^\]]*\]|^\w+: ", "", str(error)).strip(" '\n")
        raise InputError(
            f"{label}: feature {row + 1} has a broken geometry ({quoted(cause, 100)}); repair it, or set it to null"
        ) from None


def _attribute(value: Any) -> Any:
    """A list or an object becomes its JSON text. Half of a character, which cannot be saved again, is replaced."""
    if isinstance(value, dict | list):
        value = json.dumps(value, ensure_ascii=False)
    return _SURROGATE.sub("\ufffd", value) if isinstance(value, str) and not value.isascii() else value


def _column(values: list[Any], count: int) -> pd.Series:
    """Whole numbers stay whole beside a null, and text stays text beside a number."""
    values += [None] * (count - len(values))
    types = set(map(type, values)) - {type(None)}
    if types == {int} and all(value is None or abs(value) < 2**63 for value in values):
        return pd.Series(values, dtype="Int64" if None in values else "int64")
    return pd.Series(values, dtype=object).infer_objects()


def _crs(label: str, member: Any) -> CRS:
    """WGS 84, unless the file names an EPSG code as GeoJSON did before 2016. A link is never followed."""
    if member is None:
        return CRS(projections.WGS84)
    properties = member.get("properties") if isinstance(member, dict) else None
    named = properties if isinstance(properties, dict) else {}
    name = str(named.get("name") or f"EPSG:{named.get('code')}")[:200]
    if name.upper().endswith(("CRS84", "CRS:84")):
        return CRS(projections.WGS84)
    try:
        if code := _EPSG.fullmatch(name):
            return CRS.from_epsg(int(code[1]))
    except CRSError:
        pass
    raise InputError(f"{label}: its 'crs' names no known EPSG code, and a link is not followed; export it in WGS 84")
