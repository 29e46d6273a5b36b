"""Conversion of GEOPHIRES files, and of problem files in older formats, into current problem files."""
