"""Shapefiles, loose or zipped. GDAL is given private copies of the five parts that we know, and nothing else."""

import shutil
import struct
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

import geopandas

from geoptima.errors import InputError
from geoptima.inputs.maps import kinds, limits, projections
from geoptima.inputs.maps.features import Features, from_frame
from geoptima.inputs.maps.layers import choose_layer

_NEEDED = (".shp", ".shx", ".dbf")
_PARTS = (*_NEEDED, ".prj", ".cpg")
_HEADER_BYTES, _INDEX_ENTRY_BYTES = 100, 8


def read_shapefile(path: Path) -> Features:
    """Read a `.shp` file with the files of the same name beside it."""
    beside = (path.with_suffix(spelling) for ending in _PARTS for spelling in (ending.upper(), ending))
    parts = {part.suffix.lower(): part for part in beside if part.is_file()} | {".shp": path}
    sizes = {ending: part.stat().st_size for ending, part in parts.items()}
    return _read(str(path), sizes, lambda ending: parts[ending].open("rb"))


def read_zipped(path: Path, layer: str | None) -> Features:
    """Read one Shapefile of an archive. `layer` is its name, with its folder if the name alone is not enough."""
    with zipfile.ZipFile(path) as archive:
        stems = [name[: -len(".shp")] for name in kinds.shapefiles_in(archive)]
        short = [PurePosixPath(stem).name for stem in stems]
        names = short if len(set(short)) == len(short) else stems
        name = choose_layer(path, names, layer and layer.removesuffix(".shp"))
        stem = stems[names.index(name)]
        members = {info.filename[-4:].lower(): info for info in archive.infolist() if info.filename[:-4] == stem}
        sizes = {ending: members[ending].file_size for ending in _PARTS if ending in members}
        label = f"{path}#{name}" if len(names) > 1 and name.isprintable() else str(path)
        return _read(label, sizes, lambda ending: archive.open(members[ending]))  # never longer than `file_size`


def _read(label: str, sizes: dict[str, int], open_part: Callable[[str], IO[bytes]]) -> Features:
    for ending in _NEEDED:
        if ending not in sizes:
            raise InputError(f"{label}: the Shapefile's {ending} file is missing; put it beside the .shp file")
    limits.check_bytes(label, sum(sizes.values()), "the unpacked Shapefile")
    rows = (sizes[".shx"] - _HEADER_BYTES) // _INDEX_ENTRY_BYTES
    with open_part(".shp") as shapes, open_part(".dbf") as attributes:
        _check_headers(label, rows, sizes, shapes.read(_HEADER_BYTES), attributes.read(12))
    with TemporaryDirectory() as folder:
        for ending in sizes:
            with open_part(ending) as source, Path(folder, f"layer{ending}").open("wb") as copy:
                shutil.copyfileobj(source, copy)
        if ".prj" in sizes:
            projections.refuse_linked(label, Path(folder, "layer.prj").read_text(encoding="latin-1"))
        return from_frame(label, geopandas.read_file(Path(folder, "layer.shp"), engine="pyogrio", on_invalid="raise"))


def _check_headers(label: str, rows: int, sizes: dict[str, int], shp: bytes, dbf: bytes) -> None:
    """GDAL would read what is left of parts that are cut short, or that do not belong together."""
    if not shp.startswith(kinds.SHAPEFILE_START) or len(shp) < _HEADER_BYTES or len(dbf) < 12:
        raise InputError(f"{label}: the Shapefile is damaged; export it again")
    (words,) = struct.unpack_from(">I", shp, 24)
    records, header_bytes, record_bytes = struct.unpack_from("<IHH", dbf, 4)
    limits.check_table(label, max(rows, records), header_bytes // 32 - 1)
    for ending, length in {".shp": 2 * words, ".dbf": header_bytes + records * record_bytes}.items():
        if sizes[ending] < length:
            raise InputError(f"{label}: the Shapefile's {ending} file is cut short; copy or export it again")
    if records != rows:
        raise InputError(f"{label}: it has {rows:,} shapes, but {records:,} rows in its .dbf file; export it again")
