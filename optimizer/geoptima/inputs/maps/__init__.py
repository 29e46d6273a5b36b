"""Map files as tables of sites: features with shapes, and grids."""

from geoptima.inputs.maps.reading import read_map
from geoptima.inputs.maps.table import MapTable

__all__ = ["MapTable", "read_map"]
