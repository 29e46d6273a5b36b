"""A table of sites as overrides of a problem."""

from geoptima.inputs.sites.rows import Sites, read_sites

__all__ = ["Sites", "read_sites"]
