"""The map of a table's sites. `figure.py` puts it together from the other modules."""
