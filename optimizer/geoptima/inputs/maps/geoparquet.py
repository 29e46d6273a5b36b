"""GeoParquet."""

import json
from pathlib import Path

import geopandas
import pyarrow.parquet

from geoptima.inputs.maps import limits, projections
from geoptima.inputs.maps.features import Features, from_frame


def read_geoparquet(path: Path) -> Features:
    """Read the primary geometry and the attributes."""
    label = str(path)
    with path.open("rb") as file:
        parquet = pyarrow.parquet.ParquetFile(file)
        metadata = parquet.metadata
        limits.check_table(label, metadata.num_rows, metadata.num_columns)
        projections.refuse_linked(label, json.dumps(json.loads(metadata.metadata[b"geo"])))
        stored = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
        limits.check_bytes(label, stored, "its unpacked content")
        unpacked = 0
        for batch in parquet.iter_batches(batch_size=256):  # a repeated value is stored once, so `stored` can be small
            unpacked += batch.nbytes
            limits.check_bytes(label, unpacked, "its unpacked content")
        return from_frame(label, geopandas.read_parquet(file))
