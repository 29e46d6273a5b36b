"""Stefánsson's statistical costs (eqs. 1–3), in 2001 USD, for single flash of 20 to 60 MW."""

from geoptima.arrays import Value

YEAR = 2001
RANGE_MW = (20.0, 60.0)
YIELD_MW_PER_KM = 3.4
LEARNING_WELLS = 4.6
DRILLING_PER_MW = 0.29e6
LEARNING = 6.9e6  # USD for the extra wells that an unknown field takes

# One standard deviation below and above, as shares of the two figures above.
DRILLING_BAND = (-0.09 / 0.29, 0.21 / 0.29)
LEARNING_BAND = (-4.5 / 6.9, 4.5 / 6.9)


def surface(capacity_mw: Value) -> Value:
    """Return the cost of surface exploration, gathering and a single flash plant, in 2001 USD.

        cost = −0.9e6 + 1.0e6 P

    P is the capacity, from 20 to 60 MW. Source: Stefánsson (2002), eq. 1, a fit to five Icelandic projects.
    """
    return -0.9e6 + 1.0e6 * capacity_mw


def surface_deviation(capacity_mw: Value) -> Value:
    """Return one standard deviation of the cost that `surface` gives, in 2001 USD.

        deviation = 4.6e6 + 0.1e6 P

    P is the capacity in MW. Source: the error terms of Stefánsson (2002), eq. 1.
    """
    return 4.6e6 + 0.1e6 * capacity_mw
