"""A NetCDF grid as a table, with a row for each cell that holds data."""

import math
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
import xarray

from geoptima.errors import InputError
from geoptima.inputs.maps import kinds, limits
from geoptima.inputs.maps.grid_cells import find_axes, locate_cells
from geoptima.inputs.maps.grid_columns import plan_columns
from geoptima.inputs.maps.table import MapTable
from geoptima.inputs.places import Places


def read_netcdf(path: Path, variable: str | None) -> MapTable:
    """Read a grid. `variable` names the temperature by depth, where there are several."""
    label = str(path)
    is_hdf5 = _starts_with(path, kinds.HDF5_START)
    if is_hdf5:
        _refuse_links(path)
    # An absolute path cannot be taken for a URL. Nothing is decoded or indexed, so only the metadata is read here.
    with xarray.open_dataset(
        path.resolve(), engine="netcdf4", decode_cf=False, create_default_indexes=False, cache=False
    ) as grid:
        if not is_hdf5 and grid.nbytes > path.stat().st_size:  # the library would read the missing end as zeros
            raise InputError(f"{label}: the file is cut short; copy or download it again")
        axes = find_axes(label, grid)
        count = math.prod(grid.sizes[dim] for dim in axes.dims)
        limits.check_table(label, count, 0, "grid cells")
        plan = plan_columns(path, grid, axes, variable)
        limits.check_table(label, count, len(plan.columns), "grid cells")
        cells = locate_cells(label, grid, axes)
        values = {column.header: column.read(axes.dims) for column in plan.columns}
    # A mask or a surface temperature has values at sea too, so the temperatures underground decide if there are any.
    deciding = [column for column in plan.columns if column.depth_m] or plan.columns
    kept = np.logical_or.reduce([~pd.isna(values[column.header]) for column in deciding])
    if not kept.any():
        raise InputError(f"{label}: every cell of the grid is empty; check the variables' fill values")
    remarks = plan.notes + cells.notes
    if not kept.all():
        remarks.append(f"{count - kept.sum():,} of {count:,} grid cells hold no data, and are left out.")
    if cells.has_system and (unplaced := int(np.isnan(cells.latitude[kept]).sum())):
        remarks.append(f"{unplaced:,} grid cells have impossible or swapped coordinates, and so no place on the map.")
    frame = pd.DataFrame({header: column[kept] for header, column in (cells.coordinates | values).items()})
    area_km2 = None if cells.area_km2 is None else cells.area_km2[kept]
    places = Places(cells.latitude[kept], cells.longitude[kept])
    return MapTable(label, frame, places, area_km2, [f"{label}: {text}" for text in remarks])


def _starts_with(path: Path, start: bytes) -> bool:
    with path.open("rb") as file:
        return file.read(len(start)) == start


def _refuse_links(path: Path) -> None:
    """HDF5, which NetCDF-4 is stored in, can keep its data in other files."""
    with h5py.File(path, "r", locking=False) as file:

        def leads_out(name: str, link: Any) -> bool | None:
            item = file[name] if isinstance(link, h5py.HardLink) else None
            stored_outside = isinstance(item, h5py.Dataset) and (item.is_virtual or item.external)
            return True if stored_outside or isinstance(link, h5py.ExternalLink) else None

        if file.visititems_links(leads_out):
            raise InputError(f"{path}: it keeps data in other files, which are not opened; save it as one file")
