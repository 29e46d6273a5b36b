"""Where a project's years lie in the calendar. `read` gives an input by its path."""

from collections.abc import Callable

from geoptima.arrays import Value


def year_zero(read: Callable[[str], Value]) -> Value:
    """The calendar year to whose end cash is discounted."""
    return read("price_year") if read("finance.start_year") is None else read("finance.start_year") - 1


def first_operating_year(read: Callable[[str], Value]) -> Value:
    """The calendar year of the first output."""
    return year_zero(read) + read("finance.delay_years") + read("finance.construction_years") + 1
