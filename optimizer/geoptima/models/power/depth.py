"""What holds an EGS's wells at their depth: a limit, or our assumed premium for hot rock."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geoptima.arrays import Array, Value
from geoptima.costs.drilling import PREMIUM_FROM_C
from geoptima.models.batch_inputs import BatchInputs
from geoptima.models.caveat import Caveat
from geoptima.models.power import limits
from geoptima.models.power.inputs import ProjectInputs, read_site
from geoptima.models.power.site import Site, describe_site
from geoptima.models.power.well_costs import WellCosts

DEPTH = "design.well_depth"


def site_of(designs: BatchInputs, depth_m: Value | None = None) -> Site:
    """Return the site of each design as planned, with its wells at its own depth or at `depth_m`."""
    own_m = designs.batch.get(DEPTH, designs.planned("resource.well_depth"))
    batch = {**designs.batch, "resource.well_depth": own_m if depth_m is None else depth_m}
    return describe_site(read_site(replace(designs, batch=batch, actual={})))


def is_drillable(site: Site, count: int) -> Array:
    """Return the rows whose wells stay within their temperature profile, and within the model's range."""
    return np.broadcast_to(sum(limit.excess for limit in limits.of_depth(site)) == 0, count)


def _next_depth(designs: BatchInputs) -> Array | None:
    """Return the next depth of the problem's range below each design's, or its own at the end. None without a range."""
    grid = designs.problem[DEPTH]
    if grid is None or len(grid.values) == 1:
        return None
    depths_m = np.array(grid.values)
    return designs.spread(depths_m.take(np.searchsorted(depths_m, designs[DEPTH], side="right"), mode="clip"))


def at_depth_limit(designs: BatchInputs) -> Array:
    """Return where the depth was searched, and its range, the profile or the model's range allows no deeper well."""
    if (next_m := _next_depth(designs)) is None:
        return np.zeros(designs.count, dtype=bool)
    return np.asarray((next_m == designs[DEPTH]) | ~is_drillable(site_of(designs, next_m), designs.count))


def rests_on_heat_premium(designs: BatchInputs) -> Array:
    """Return where `costs.heat_premium` raises the wells' cost, or would raise that of the next depth in the range."""
    site, deeper = site_of(designs), site_of(designs, _next_depth(designs))
    assert site.rock is not None and deeper.rock is not None
    is_hot = np.maximum(site.rock.temperature_c, deeper.rock.temperature_c) > PREMIUM_FROM_C
    return designs.spread(is_hot & WellCosts(site, designs.read(ProjectInputs)).feels_heat)


def caveats(designs: BatchInputs) -> Iterator[Caveat]:
    """Yield the warnings about where the wells end in a temperature profile."""
    site = site_of(designs)
    if (profile := site.inputs.profile) is None:
        return
    yield Caveat(
        "The wells end above the first depth of the temperature profile, {0:,.0f} m. Their temperature is interpolated "
        "between that depth and the surface.",
        designs.spread(site.inputs.wells.well_depth < profile.shallowest_m),
        (profile.shallowest_m,),
    )
    if (next_m := _next_depth(designs)) is not None:
        yield Caveat(
            "The wells go as deep as the temperature profile allows, which ends at {0:,.0f} m. Deeper wells may do "
            "better, but the profile is not extrapolated.",
            next_m > profile.deepest_m,
            (profile.deepest_m,),
        )
