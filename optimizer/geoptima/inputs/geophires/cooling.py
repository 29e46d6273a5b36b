"""A warning where an imported EGS cools more slowly here than by GEOPHIRES's rule."""

from dataclasses import replace

import numpy as np

from geoptima.errors import InfeasibleError, InputError
from geoptima.inputs.geophires import writing
from geoptima.inputs.geophires.draft import Draft, amount
from geoptima.inputs.geophires.field import Field
from geoptima.inputs.geophires.sizing import Figures, Run
from geoptima.physics import fractures

_AREA = "resource.fracture_area"
_NOTABLE_K = 5.0


def compare_cooling(draft: Draft, field: Field, figures: Figures, run: Run) -> None:
    """Warn if the wells end more than 5 K apart from where GEOPHIRES's rule for fractures puts them.

    GEOPHIRES circulates at full flow all year, at the file's injection temperature. Our fractures rest during outages,
    and take in brine at our plant's outlet temperature.
    """
    if draft.source["Reservoir Model"] != 1:
        return
    problem = writing.problem_of(draft)
    redrilling = problem["design.redrill_years"]
    age_years = min(len(figures.temperatures), redrilling.values[0] if redrilling else np.inf) - 0.5
    spacing_m, conductivity = problem["resource.fracture_spacing"], problem["resource.rock_conductivity"]
    swept_m2 = problem[_AREA] * min(max(field.injectors, 1) / field.producers, 1)
    well_w_k = field.flow_per_well * problem["resource.fluid_heat_capacity"] * 1000
    units = fractures.transfer_units(
        swept_m2, spacing_m, conductivity, well_w_k / problem["design.fractures"].values[0]
    )
    rock_j_m3_k = problem["resource.rock_density"] * problem["resource.rock_heat_capacity"] * 1000
    time = age_years / fractures.diffusion_years(spacing_m, conductivity, rock_j_m3_k)
    cooled_share = fractures.cooled_share(np.array([units]), np.array([time])).item()
    injection_c = draft.source["Injection Temperature"]
    theirs_c = max(figures.temperatures) - cooled_share * max(field.rock_c - injection_c, 0)
    ours_c = figures.temperatures[int(age_years)]
    if abs(ours_c - theirs_c) <= _NOTABLE_K:
        return
    availability = problem["plant.availability"]
    text = (
        f"After {age_years + 0.5:.0f} years the wells give {ours_c:.0f} °C here, but about {theirs_c:.0f} °C by "
        f"GEOPHIRES's rule. GEOPHIRES cools the fractures all year with brine at {injection_c:g} °C. Our fractures "
        "take the brine that our plant returns"
    )
    if availability < 1:
        text += f", and rest during outages, for {1 - availability:.0%} of the time".replace("%", " %")
        text += _without_rest(draft, problem[_AREA] * availability, run)
    draft.cautions.append(f"{text}.")


def _without_rest(draft: Draft, area_m2: float, run: Run) -> str:
    """A sentence on the design if its fractures never rest. Cooling follows flow per area, so `area_m2` is less."""
    area = amount(area_m2, "m^2")
    trial = replace(draft, settings=draft.settings | {_AREA: replace(draft.settings[_AREA], text=area)})
    try:
        lcoe = run(trial).metrics["lcoe_per_mwh"]
    except (InfeasibleError, InputError):
        return ". If our fractures did not rest, the design would not run"
    return (
        f". If our fractures did not rest, the LCOE would be {lcoe:,.1f} USD/MWh; to see it, add --set '{_AREA}={area}'"
    )
