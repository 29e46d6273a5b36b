"""The reservoir, the wells and the plant of an imported problem."""

import math

from geoptima.cycles.fluid_cache import fluid
from geoptima.inputs.geophires.draft import Draft, amount, listed
from geoptima.inputs.geophires.field import Field
from geoptima.inputs.geophires.names import DEPTH, FLOW, LIFE, RAMEY, STIMULATION
from geoptima.physics import geotherm

AS_THERE = "as GEOPHIRES assumes"
_CYCLES = {1: "orc", 2: "orc", 3: "single_flash", 4: "double_flash"}
_ROCK = {
    "resource.rock_conductivity": "Reservoir Thermal Conductivity",
    "resource.rock_density": "Reservoir Density",
    "resource.rock_heat_capacity": "Reservoir Heat Capacity",
}
_DROP, _BORE = "Production Wellbore Temperature Drop", "Production Well Diameter"
_WIDEST_SPACING_M, _MOST_FRACTURES = 500.0, 5000.0
_WATER_J_KG_K = 4200.0


def translate(draft: Draft, field: Field) -> None:
    """Write them into the draft."""
    source = draft.source
    draft.put("resource.type", "egs" if field.egs else "liquid", "Reservoir Model", "End-Use Option")
    if field.depth < round(1000 * source[DEPTH], 3):
        draft.cautions.append(f"Maximum Temperature shortens the wells to {field.depth:.0f} m, as in GEOPHIRES.")
    (_engineered if field.egs else _natural)(draft, field)
    if source["Reservoir Model"] == 1:
        _fractures(draft, field)
    else:
        draft.put(
            "resource.drawdown",
            amount(yearly_fall(draft, field), "K/year"),
            *("Drawdown Parameter", "Injection Temperature"),
            remark="the same at any flow",
        )
        draft.approximate(
            "it sets only the yearly cooling; our plant computes its own outlet temperature", "Injection Temperature"
        )
    _wells(draft, field)
    _plant(draft, field)


def yearly_fall(draft: Draft, field: Field) -> float:
    """Of the percentage drawdown model, in K."""
    return draft.source["Drawdown Parameter"] * max(field.rock_c - draft.source["Injection Temperature"], 0)


def _engineered(draft: Draft, field: Field) -> None:
    source = draft.source
    draft.put("resource.gradient", amount(field.gradient, "K/km"), *field.gradient_names)
    if field.layers:
        layers = [f"{{thickness: {amount(m, 'm')}, gradient: {amount(own, 'K/km')}}}" for m, own in field.layers]
        draft.put("resource.layers", listed(layers), *field.gradient_names)
    draft.put("resource.wellbore_loss", str(source.flag(RAMEY)).lower(), RAMEY)
    if source.flag(RAMEY):
        draft.carry("resource.surface_temperature", "Surface Temperature")
    else:
        cooler = amount(field.surface_c - source[_DROP], "degC")
        draft.put(
            "resource.surface_temperature",
            cooler,
            "Surface Temperature",
            _DROP,
            remark="less the temperature drop in the wells",
        )
        draft.approximate("taken off resource.surface_temperature, which cools the rock by as much", _DROP)
    for path, name in _ROCK.items():
        draft.carry(path, name)
    lost = source["Water Loss Fraction"]
    draft.put(
        "resource.water_loss",
        amount(lost / (1 + lost), "%"),
        "Water Loss Fraction",
        remark="as a share of the injected flow",
    )
    if source.has("Reservoir Impedance") and not field.flash:
        density = float(fluid("water").liquid_density(0.45 * field.rock_c + 0.55 * source["Injection Temperature"]))
        bar = source["Reservoir Impedance"] * 1e4 * field.producers / density
        draft.put("resource.impedance", f"{bar:.4g}", "Reservoir Impedance", remark="bar per kg/s of one producer")
        draft.approximate(
            "the whole field's impedance, restated for one producer at the water's mean density", "Reservoir Impedance"
        )
    else:
        draft.carry("resource.productivity", "Productivity Index")
        draft.carry("resource.injectivity", "Injectivity Index")
        draft.approximate("here injection pumps drive the whole loop", "Productivity Index", "Injectivity Index")
    draft.put("design.well_depth", amount(field.depth, "m"), DEPTH, "Maximum Temperature")
    draft.put("design.flow_per_well", amount(field.flow_per_well, "kg/s"), FLOW)


def _natural(draft: Draft, field: Field) -> None:
    source = draft.source
    if source.flag(RAMEY):
        conductivity, density, heat = (source[name] for name in _ROCK.values())
        rock = conductivity, density * heat, source["Utilization Factor"] / 2
        length = geotherm.relaxation_length(field.flow_per_well * _WATER_J_KG_K, source[_BORE] * 0.0254, *rock)
        celsius = float(geotherm.wellhead_temperature(field.rock_c, field.rock_c, field.surface_c, field.depth, length))
        draft.approximate(
            "the first year's heat loss in the wells is taken off resource.temperature in every year", *_ROCK.values()
        )
        draft.approximate(
            "the first year's heat loss in the wells is taken off resource.temperature in every year", RAMEY
        )
    else:
        celsius = field.rock_c - source[_DROP]
    names = (*field.gradient_names, DEPTH, "Surface Temperature", RAMEY, *[_DROP] * (not source.flag(RAMEY)))
    draft.put("resource.temperature", amount(round(celsius, 2), "degC"), *names, remark="at the wellhead")
    draft.put("resource.well_depth", amount(field.depth, "m"), DEPTH, "Maximum Temperature")
    draft.put("resource.flow_per_well", amount(field.flow_per_well, "kg/s"), FLOW)
    draft.carry("resource.injectivity", "Injectivity Index")
    draft.carry("resource.productivity", "Productivity Index")
    draft.put("plant.throttle_wells", "false", remark=AS_THERE)
    if not field.flash:
        draft.put("plant.lift", "pumped", remark=AS_THERE)
    steady = {"finite": "false", "decline": "0 %", "reserve_margin": "0 %", "standby_wells": "0"}
    for name, text in (steady | {"gas_content": "0 %", "h2s": "0 mg/kg"}).items():
        draft.put(f"resource.{name}", text, remark=AS_THERE)
    draft.put("design.makeup_years", "0", remark="raise it if the wells decline")
    draft.leave("our hydrothermal fields buy no water to replace lost brine", "Water Loss Fraction")
    draft.leave(
        "the Drawdown Parameter sets the cooling, so the reservoir's size has no effect",
        "Reservoir Volume",
        "Reservoir Volume Option",
    )


def _fracture_area(draft: Draft) -> tuple[float, tuple[str, ...]]:
    source = draft.source
    shape = source["Fracture Shape"]
    if shape < 3:
        draft.approximate(
            "our circular fractures give heat from their true area; GEOPHIRES uses 27 % more area", "Fracture Shape"
        )
    if shape == 1:
        return source["Fracture Area"], ("Fracture Area",)
    if shape == 4:
        return source["Fracture Height"] * source["Fracture Width"], ("Fracture Height", "Fracture Width")
    return source["Fracture Height"] ** 2 * (math.pi / 4 if shape == 2 else 1), ("Fracture Height",)


def _fractures(draft: Draft, field: Field) -> None:
    source, (area, area_names) = draft.source, _fracture_area(draft)
    option, counted, spaced = source["Reservoir Volume Option"], "Number of Fractures", "Fracture Separation"
    if option == 2:
        counted, count = "Reservoir Volume", source["Reservoir Volume"] / area / source[spaced] + 1
    elif source.has(each := "Number of Fractures per Stimulated Well"):
        both = source.has(f"{STIMULATION} per Production Well")
        counted, count = each, source[each] * (field.wells if both else field.injectors)
    else:
        count = source[counted]
    if option > 2:
        spaced, spacing = "Reservoir Volume", source["Reservoir Volume"] / area / max(count - 1, 1e-9)
    else:
        spacing = source[spaced]
    if spacing > _WIDEST_SPACING_M:
        draft.approximate(
            f"the spacing is cut to {_WIDEST_SPACING_M:g} m, at which fractures already share no heat", spaced
        )
    share = count / field.producers
    held = min(max(share, 1), _MOST_FRACTURES)
    if held != share:
        draft.approximate(
            f"taken as {held:g} fractures for each producer, with the same total area, so that the cooling is the same",
            counted,
        )
    reach = min(max(field.injectors, 1) / field.producers, 1)
    if reach < 1:
        draft.approximate("the area is raised, since GEOPHIRES sweeps all of it however few the injectors", *area_names)
    draft.put("resource.fracture_area", amount(area * share / held / reach, "m^2"), "Fracture Shape", *area_names)
    spacing = min(spacing, _WIDEST_SPACING_M)
    draft.put("resource.fracture_spacing", amount(spacing, "m"), spaced, "Reservoir Volume Option")
    draft.put("resource.flow_variation", "0 %", remark=AS_THERE)
    draft.put("design.fractures", amount(held), counted, remark="for each producer")
    draft.leave("the rock is cooled by brine at our plant's own outlet temperature", "Injection Temperature")


def _wells(draft: Draft, field: Field) -> None:
    source = draft.source
    draft.put("resource.well_diameter", amount(source[_BORE] * 0.0254, "m"), _BORE, "Injection Well Diameter")
    if not math.isclose(source[_BORE], source["Injection Well Diameter"]):
        draft.approximate("all wells have the producers' diameter", "Injection Well Diameter")
    if not field.injectors:
        draft.cautions.append(
            "The file has no injection wells, so the costs include no wells to return the brine to the ground."
        )
    ratio = math.floor(field.injectors / field.producers * 1e6 + 1e-6) / 1e6  # counts are rounded up
    draft.put("resource.injection_well_ratio", amount(ratio), *field.count_names)
    draft.put("resource.drilling_success", "100 %", remark=AS_THERE)
    draft.put("resource.field", "known", remark="no learning wells; exploration is under costs.replace")
    draft.put("resource.silica", "0 mg/kg", remark=AS_THERE)
    flow = amount(field.producers * field.flow_per_well, "kg/s")
    wells = f"producers: {field.producers}, injectors: {field.injectors}"
    draft.put("design.flow", flow, FLOW, field.count_names[0], remark=wells)


def _plant(draft: Draft, field: Field) -> None:
    kind = int(draft.source["Power Plant Type"])
    draft.put("design.cycle", _CYCLES[kind], "Power Plant Type")
    if not field.flash:
        draft.put("plant.orc_type", "subcritical" if kind == 1 else "supercritical", "Power Plant Type")
    draft.approximate(
        "the same cycle, but we solve its thermodynamics, whereas GEOPHIRES uses a fitted efficiency",
        "Power Plant Type",
    )
    for machine, efficiency in (("turbine", "85 %"), ("generator", "98 %")):
        draft.put(f"plant.{machine}_efficiency", efficiency, remark=f"our figure; the same at any size, {AS_THERE}")
    draft.carry("design.plant_life", LIFE)
    draft.carry("plant.availability", "Utilization Factor")
    draft.carry("plant.well_pump_efficiency", "Circulation Pump Efficiency")
    draft.carry("site.air_temperature", "Ambient Temperature")
    draft.put("site.seasonal_swing", "0 K", remark=AS_THERE)
