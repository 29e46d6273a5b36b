"""Which problems and sites can be PyPSA generators, and what must be said about the rest."""

import numpy as np

from geoptima.arrays import Array
from geoptima.errors import InputError
from geoptima.inputs.data_files import DEMAND_PATH, WEATHER_PATH, weather_hours
from geoptima.inputs.problem import Problem
from geoptima.inputs.schema.weather import WeatherHours
from geoptima.studies.common.money_years import PRICE_YEAR
from geoptima.studies.screen import ScreenResult

MOST_HOURLY = 1000
"""The best-ranked sites that get a column of hours, which takes about 60 kB each."""


def refuse_unfit(problem: Problem) -> None:
    """Raise `InputError` if a problem's plants cannot stand beside other generators of electricity."""
    if problem.model == "sanyal":
        raise InputError(
            "--pypsa: Sanyal's cost does not discount generation, so it cannot be set beside the annuities of other "
            "generators; use model: power, or leave out --pypsa"
        )
    if problem.model == "heat":
        raise InputError("--pypsa writes generators of electricity, and model: heat makes none; leave out --pypsa")
    if problem[DEMAND_PATH] is not None:
        raise InputError(
            "--pypsa: a generator cannot sell heat too, so its cost would be wrong; remove the section 'network' to "
            "price electricity alone, or leave out --pypsa"
        )


def hours_of(problem: Problem) -> WeatherHours | None:
    """The hours of the problem's weather file, if it was read from one."""
    return weather_hours(problem.document, problem[WEATHER_PATH])


def _price_years(result: ScreenResult) -> Array:
    usual = result.problem[PRICE_YEAR]
    if not (result.columns["input"] == PRICE_YEAR).any():
        return np.full(len(result.sites), usual)
    return np.asarray(result.sites[PRICE_YEAR].fillna(usual), dtype=int)


def price_year(result: ScreenResult) -> int:
    """The year of the generators' money, which is that of the best site."""
    ranks = result.sites["rank"]
    return int(_price_years(result)[ranks.argmin()] if ranks.notna().any() else result.problem[PRICE_YEAR])


def exported_rows(result: ScreenResult) -> Array:
    """The rows that become generators, counted from 0, with the best rank first."""
    ranks = result.sites["rank"].to_numpy(dtype=float, na_value=np.nan)
    rows = np.flatnonzero(np.isfinite(ranks) & (_price_years(result) == price_year(result)))
    return rows[np.argsort(ranks[rows], kind="stable")]


def cautions(result: ScreenResult) -> list[str]:
    """Where the export holds less than a user may expect. Raises as `refuse_unfit` does."""
    problem, ranked = result.problem, result.sites["rank"].notna().to_numpy()
    refuse_unfit(problem)
    count, found = len(exported_rows(result)), []
    if count < ranked.sum():
        found.append(
            f"The PyPSA export leaves out {ranked.sum() - count:,} of the ranked sites, because their costs are not in "
            f"the money of {price_year(result)}."
        )
    if not ranked.any():
        found.append("The PyPSA export has no generator, because no site has a rank.")
    elif problem[WEATHER_PATH] is not None and hours_of(problem) is None:
        found.append(
            f"The PyPSA generators have a constant availability, because {WEATHER_PATH} holds only a year's figures, "
            f"as in a saved problem.yaml. For hourly values, add --set {WEATHER_PATH}=FILE."
        )
    elif problem[WEATHER_PATH] is not None and count > MOST_HOURLY:
        found.append(
            f"Only the best {MOST_HOURLY:,} of the {count:,} PyPSA generators have an hourly availability, and the "
            "others have its yearly mean. Screen one region at a time, each with its own weather file."
        )
    return found
