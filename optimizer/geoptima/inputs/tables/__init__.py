"""Users' tables: from a file of any kind to named columns, and from cells to quantities."""
