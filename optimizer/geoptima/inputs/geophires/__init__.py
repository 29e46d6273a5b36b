"""A GEOPHIRES input file as a format 2 problem. Names, defaults and meanings are those of GEOPHIRES-X 3.10."""
