"""A screen's sites as files for other programs: GIS, and PyPSA."""
