"""The capital costs of an imported problem. Wells and exploration are GEOPHIRES's; plant and gathering are ours."""

from geoptima.costs.components import ENGINEERING
from geoptima.inputs.geophires import drilling
from geoptima.inputs.geophires.draft import Draft, amount, listed
from geoptima.inputs.geophires.field import Field
from geoptima.inputs.geophires.names import (
    EXPLORATION,
    FACTOR,
    GATHERING,
    LATERAL_LENGTH,
    LATERALS,
    PLANT_COST,
    PLANT_PER_KW,
    WELL_COST,
)
from geoptima.inputs.geophires.reservoir import AS_THERE

MARKUPS = ("Indirect Capital Cost Percentage", "Contingency Percentage")
_PIPING_MUSD_KM = 0.75


def translate(draft: Draft, field: Field) -> None:
    """Write those that do not rest on the plant's output."""
    source = draft.source
    draft.put("price_year", "2022", remark="the year of GEOPHIRES's plant costs; your own amounts are not escalated")
    _wells(draft, field)
    _exploration(draft, field)
    for category, name in (("plant", PLANT_COST), ("gathering", GATHERING)):
        if source.has(name):
            draft.put(f"costs.replace.{category}", amount(source[name], "MUSD"), name)
        elif not (category == "plant" and source.has(PLANT_PER_KW)):
            scale = source[name + FACTOR] * drilling.markup(source, *MARKUPS) / (1 + ENGINEERING)
            draft.put(f"costs.scale.{category}", amount(scale), name + FACTOR, *MARKUPS, remark="includes contingency")
            draft.approximate(f"it multiplies our {category} cost, not that of GEOPHIRES", name + FACTOR)
    draft.put("site.transmission", "0 km", "Surface Piping Length", remark=AS_THERE)
    if source["Surface Piping Length"]:
        draft.carry("site.transmission", "Surface Piping Length")
        draft.put("costs.replace.transmission_per_km", amount(_PIPING_MUSD_KM, "MUSD/km"), remark=AS_THERE)
        draft.approximate("the piping is priced as in GEOPHIRES, but listed as transmission", "Surface Piping Length")
    for name in ("owner", "overhaul", "decommissioning", "ageing"):
        draft.put(f"costs.{name}", "0 %", remark=AS_THERE)
    for name in ("site_works", "pad_cost"):
        draft.put(f"costs.{name}", "0 USD", remark=AS_THERE)
    draft.put("resource.well_life", "null", remark=AS_THERE)


def curve(draft: Draft, field: Field, factor: float = 1.0, extra: float = 0.0) -> str:
    """The file's correlation as a `costs.well_curve` with a point at the wells' depth."""
    depths = sorted({field.depth, *(m for m in range(500, 7001, 500) if abs(m - field.depth) > 1)})
    costs = [drilling.hole(draft.source, depth).value * factor + extra for depth in depths]
    return listed(
        [f"{{depth: {amount(m, 'm')}, cost: {amount(cost, 'MUSD')}}}" for m, cost in zip(depths, costs, strict=True)]
    )


def _wells(draft: Draft, field: Field) -> None:
    source = draft.source
    own, stimulation = drilling.own_well(source, field), drilling.stimulation(source, field)
    length = drilling.lateral_length(source, field)
    shape = ("Well Geometry Configuration", LATERALS, *[LATERAL_LENGTH] * bool(length))
    if length:
        draft.approximate("the field's laterals are shared evenly among its wells", LATERALS, LATERAL_LENGTH)
    extra, extra_names = 0.0, stimulation.names
    if field.egs:
        draft.put("design.lateral_length", amount(length, "m"), *shape)
        draft.put(
            "costs.stimulation", amount(stimulation.value, "MUSD"), *stimulation.names, remark="the mean cost per well"
        )
        extra_names = ()
    elif extra := stimulation.value:
        draft.approximate(
            "added to the cost of the wells, because our hydrothermal fields have no separate cost of stimulation",
            *extra_names,
        )
    remark = "includes stimulation" if extra else ""
    if own:
        draft.put("costs.well_cost", amount(own.value + extra, "MUSD"), *own.names, *extra_names, remark=remark)
        return
    factor, names = drilling.well_factor(source, field), drilling.hole(source, field.depth).names
    lateral = drilling.lateral_per_m(source) if length else drilling.Cost(0.0, ())
    if not field.egs:
        extra += length * lateral.value * factor.value
        extra_names = (*extra_names, *shape, *lateral.names) if length else extra_names
    elif length:
        per_m = amount(lateral.value * factor.value * 1e6, "USD/m")
        draft.put("costs.lateral_per_m", per_m, *lateral.names, *factor.names)
    text = curve(draft, field, factor.value, extra)
    draft.put("costs.well_curve", text, *names, *factor.names, *extra_names, remark=remark)


def _exploration(draft: Draft, field: Field) -> None:
    source, fees = draft.source, "One-time Flat License Fees Etc"
    names: tuple[str, ...] = (EXPLORATION,)
    if source.has(EXPLORATION):
        cost = source[EXPLORATION]
    else:
        by_depth = drilling.hole(source, field.depth).value * source[WELL_COST + FACTOR]
        well = source[WELL_COST] if source.has(WELL_COST) else by_depth
        cost = (1 + 0.6 * well) * source[EXPLORATION + FACTOR] * drilling.markup(source, *MARKUPS)
        names = (EXPLORATION + FACTOR, *MARKUPS)
    remark = "" if source.has(EXPLORATION) else "by GEOPHIRES's correlation, at the file's depth"
    draft.put("costs.replace.exploration", amount(cost + max(source[fees], 0), "MUSD"), *names, fees, remark=remark)
    if source[fees]:
        draft.approximate("counted with exploration" if source[fees] > 0 else "counted as a grant", fees)
