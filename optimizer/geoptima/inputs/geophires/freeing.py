"""An imported problem with its decisions freed. Every range holds the file's design, at the same cost."""

from dataclasses import replace

from geoptima.inputs.geophires import capital, drilling
from geoptima.inputs.geophires.draft import Draft, amount, listed
from geoptima.inputs.geophires.field import Field
from geoptima.inputs.geophires.names import LIFE
from geoptima.inputs.geophires.sizing import Figures, redrill
from geoptima.inputs.schema.shared import MAX_LIFE

_DEPTH_STEP_M, _DEPTH_STEPS = 200, 3


def free(draft: Draft, field: Field, figures: Figures) -> None:
    """Free what the file's costs and its reservoir can follow."""
    source, settings, life = draft.source, draft.settings, int(draft.source[LIFE])
    fractures = source["Reservoir Model"] == 1

    def widen(path: str, values: list[str], remark: str = "") -> None:
        old = settings[path]
        settings[path] = replace(old, text=listed(values), remark=f"the file has {old.text}{remark}")

    for category in ("plant", "gathering"):
        if lump := settings.pop(f"costs.replace.{category}", None):
            per_kw = float(lump.text.split()[0]) * 1000 / figures.metrics["capacity_mw"]
            remark = f"{lump.text} at the file's size"
            draft.put(f"costs.replace.{category}_per_kw", amount(per_kw, "USD/kW"), *lump.names, remark=remark)
    flows = [field.flow_per_well * eighths / 8 for eighths in range(4, 13 if fractures else 9)]
    flows = [flow for flow in flows if 1 <= flow <= 500]
    why = "" if fractures else "; higher flows are left out, since the cooling does not follow the flow"
    widen(
        "design.flow", [f"{field.producers * flow:.12g} kg/s" for flow in flows if field.producers * flow <= 5e4], why
    )
    widen("design.plant_life", [str(years) for years in (life - 10, life - 5, life) if years == life or years >= 10])
    if "resource.temperature_series" in settings:
        draft.cautions.append(
            "The cost of redrilling is imported as part of O&M, so it does not change with the cycle, the flow or "
            "the life. The cycle is therefore not freed, and a gain of a few percent from optimizing means nothing."
        )
    elif "costs.replace.plant_per_kw" not in settings:  # at one price per kW, efficiency would be free
        unpumped = "plant.production_pump_pressure" in settings
        widen("design.cycle", ["single_flash", "double_flash", *["orc"] * (not unpumped)])
    if not fractures:
        return
    widen("design.flow_per_well", [f"{flow:.12g} kg/s" for flow in flows])
    own = settings.get("design.redrill_years")
    intervals = sorted({MAX_LIFE, int(own.text) if own else MAX_LIFE, *(years for years in (10, 15) if years < life)})
    remark = f"{MAX_LIFE} means never; the file has {own.text if own else MAX_LIFE}"
    redrill(draft, listed(list(map(str, intervals))), remark)
    draft.cautions.append(
        "At the file's costs a deeper well is no dearer to stimulate, and a larger field is no harder to find, so "
        "depth and size may go to the ends of their ranges. Limit those ranges to what you can drill and build."
    )
    depths = [field.depth + _DEPTH_STEP_M * step for step in range(-_DEPTH_STEPS, _DEPTH_STEPS + 1)]
    widen("design.well_depth", [amount(m, "m") for m in depths if m == field.depth or 500 <= m <= field.deepest])
    if flat := settings.pop("costs.well_cost", None):
        shape = drilling.hole(source, field.depth)
        if not shape.value:
            raise source.error(shape.names[-1], "a well's cost must rise with its depth for --free; give more than 0")
        text = capital.curve(draft, field, float(flat.text.split()[0]) / shape.value)
        draft.put("costs.well_curve", text, *flat.names, *shape.names, remark=f"{flat.text} at the file's depth")
        draft.put("costs.lateral_per_m", "0 USD/m", remark="the lateral is included in the well's cost")
        draft.approximate("at other depths, this cost is scaled by GEOPHIRES's correlation", *flat.names)
