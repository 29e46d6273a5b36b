"""What a map can be coloured by, and the classes of each colouring."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from geoptima.arrays import Array, rounded
from geoptima.report import charts
from geoptima.report.words import Words

# From best to worst. It falls steadily in lightness, but stays light enough to show black hatching.
_SCALE = ("#fdea45", "#c2e03a", "#7fd156", "#3dbb80", "#25a0a5", "#3f7cbf", "#6a58ab")
_GAINS, _LOSSES = ("#3f7cbf", "#7db4dc", "#c3e0f0"), ("#fddcae", "#f7a866", "#dd6b3d", "#b5402f")
_NO_VALUE = "#dcd3bd"
_QUANTILES = (0.05, 0.15, 0.3, 0.5, 0.7, 0.9)  # closer at the best end, where the choice of a site is made


@dataclass(frozen=True)
class ColourClass:
    """One entry of a legend, and which sites it holds."""

    name: str
    colour: str
    holds: Array


@dataclass(frozen=True)
class Colouring:
    """A `name` to choose it by, the `title` of its legend, and its classes, of which each site with a rank has one."""

    name: str
    title: str
    classes: list[ColourClass]


def colourings(words: Words, sites: pd.DataFrame, margin: str) -> Iterator[Colouring]:
    """Yield each colouring that the sites have values for, LCOE first. `margin` names the cycles' margins."""
    is_ranked = sites["rank"].notna().to_numpy()
    for key in ("lcoe_per_mwh", "cycle", "well_depth_m", margin, "npv"):
        if key not in sites or not sites[key][is_ranked].notna().any():
            continue
        if key == "cycle":
            name, title, classes = words.label(key), "Best cycle", _cycles(sites, is_ranked)
        else:
            name = words.label(key) + " cycle" * (key == margin)
            values, title = words.axis(key, sites[key].to_numpy(dtype=float, na_value=np.nan), label=name)
            values = np.where(is_ranked & np.isfinite(values), values, np.nan)
            classes = _gains_and_losses(values) if key == "npv" else _steps(values, low_is_best=key != margin)
            lacking = "no other cycle" if key == margin else "no value"
            classes.append(ColourClass(lacking, _NO_VALUE, is_ranked & np.isnan(values)))
        yield Colouring(name, title, [one for one in classes if one.holds.any()])


def _cycles(sites: pd.DataFrame, is_ranked: Array) -> list[ColourClass]:
    rows = np.arange(len(sites))
    return [
        ColourClass(name, colour, np.isin(rows, own) & is_ranked) for name, colour, _, own in charts.by_cycle(sites)
    ]


def _number(value: float) -> str:
    return f"{value + 0.0:,.10g}".replace("-", "−")


def _breaks(values: Array, quantiles: tuple[float, ...]) -> list[float]:
    """Return round numbers near some quantiles. Outliers do not move quantiles, so they cannot wash a map out."""
    if not len(values):
        return []
    exact = np.unique(np.quantile(values, quantiles))
    for digits in (2, 3, 4):
        breaks = sorted({float(rounded(value, digits)) for value in exact})
        if len(breaks) >= len(exact) - 1:
            break
    return [value for value in breaks if values.min() < value <= values.max()]


def _ranges(values: Array, breaks: list[float]) -> list[tuple[str, Array]]:
    """Return the name and the members of each range between some breaks. A range includes its lower end."""
    if not breaks:
        return [(f"about {_number(rounded(np.nanmedian(values), 3))}", ~np.isnan(values))]
    between = [
        (f"{_number(low)} to {_number(high)}", (low <= values) & (values < high)) for low, high in pairwise(breaks)
    ]
    lowest, highest = f"under {_number(breaks[0])}", f"{_number(breaks[-1])} or more"
    return [(lowest, values < breaks[0]), *between, (highest, values >= breaks[-1])]


def _spread(colours: tuple[str, ...], count: int) -> list[str]:
    return [colours[at] for at in np.linspace(0, len(colours) - 1, count).round().astype(int)]


def _few_values(values: Array, most: int) -> list[tuple[str, Array]] | None:
    """Return a class for each value to four digits, in rising order, if there are at most `most` values."""
    distinct = np.unique(values[~np.isnan(values)])
    if len(distinct) > most:
        return None
    names = np.array([_number(rounded(value, 4)) for value in distinct])
    return [(name, np.isin(values, distinct[names == name])) for name in dict.fromkeys(names.tolist())]


def _steps(values: Array, *, low_is_best: bool) -> list[ColourClass]:
    quantiles = _QUANTILES if low_is_best else tuple(1 - share for share in _QUANTILES)
    ranges = _few_values(values, len(_SCALE)) or _ranges(values, _breaks(values[~np.isnan(values)], quantiles))
    best_first = ranges if low_is_best else ranges[::-1]
    colours = _spread(_SCALE, len(ranges))
    return [ColourClass(name, colour, holds) for (name, holds), colour in zip(best_first, colours, strict=True)]


def _gains_and_losses(values: Array) -> list[ColourClass]:
    """Return classes of NPV, of which none holds both a gain and a loss."""
    losses, gains = _breaks(values[values < 0], (0.2, 0.5, 0.8)), _breaks(values[values >= 0], (1 / 3, 2 / 3))
    colours = [*_GAINS[len(_GAINS) - len(gains) - 1 :], *_LOSSES[: len(losses) + 1]]
    best_first = _ranges(values, [*losses, 0.0, *gains])[::-1]
    return [ColourClass(name, colour, holds) for (name, holds), colour in zip(best_first, colours, strict=True)]
