"""What every kind of map is read into."""

from dataclasses import dataclass

import pandas as pd

from geoptima.arrays import Array
from geoptima.inputs.places import Places


@dataclass(frozen=True, eq=False)
class MapTable:
    """One row for each feature or grid cell. `frame` holds the attributes, and each of `notes` starts with `label`.

    `area_km2` is the area on the WGS 84 ellipsoid. It is NaN for a row without one, and None if no row has one.
    """

    label: str
    frame: pd.DataFrame
    places: Places
    area_km2: Array | None
    notes: list[str]
    is_shapefile: bool = False
