"""The parts of a page that are about a table of sites."""
