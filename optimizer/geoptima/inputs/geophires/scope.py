"""The studies that are refused, each by its name."""

from collections.abc import Iterator

from geoptima.errors import InputError
from geoptima.inputs.geophires.names import is_read
from geoptima.inputs.geophires.reading import Source

_COVERED: dict[str, tuple[tuple[int, ...], dict[int, str]]] = {
    "Reservoir Model": (
        (1, 4),
        {
            0: "a closed loop's cylindrical reservoir",
            2: "the linear heat sweep model",
            3: "the single fracture model",
            5: "your own temperature profile (import with model 4, then give resource.temperature_series)",
            6: "a TOUGH2 simulation (import with model 4, then give resource.temperature_series)",
            7: "thermal storage (SUTRA)",
            8: "a closed loop (SBT)",
        },
    ),
    "End-Use Option": ((1,), {2: "direct use of heat"} | dict.fromkeys((31, 32, 41, 42, 51, 52), "cogeneration")),
    "Power Plant Type": (
        (1, 2, 3, 4),
        {5: "an absorption chiller", 6: "a heat pump", 7: "district heating", 8: "thermal storage", 9: "process heat"},
    ),
    "Well Geometry Configuration": (
        (3, 4),
        {1: "a closed loop (U-tube)", 2: "a closed loop (coaxial)", 5: "a closed loop (Eavor)"},
    ),
    "Heat Transfer Fluid": ((1,), {2: "supercritical CO2 in the wells"}),
    "Economic Model": ((1, 2, 3, 5), {4: "a closed loop's economics (CLGS)"}),
}


def _uncovered(source: Source) -> Iterator[tuple[str, str]]:
    if source.flag("Is AGS"):
        yield "Is AGS", "a closed loop"
    for name, (covered, others) in _COVERED.items():
        if (code := int(source[name])) not in covered:
            yield name, others.get(code, f"the unknown option {code}")


def check(source: Source) -> None:
    """Refuse a file that is not a GEOPHIRES study of hydrothermal or EGS power."""
    if source.line("ITERATIONS") or source.line("Rejection Temperature"):
        kind = "Monte Carlo settings" if source.line("ITERATIONS") else "heat-in-place (HIP-RA)"
        raise InputError(f"{source.label}: this is a {kind} file; import the GEOPHIRES input file of the study")
    if not any(is_read(line.name) for line in source.lines):
        raise InputError(
            f"{source.label}: no line is a parameter like 'Reservoir Depth, 3'; give a GEOPHIRES input file, not its "
            "report"
        )
    found = [f"{what} (line {line.number}, {name})" for name, what in _uncovered(source) if (line := source.line(name))]
    if found:
        raise InputError(
            f"{source.label}: cannot import {'; '.join(found)}. Import covers electricity from hydrothermal and EGS "
            "wells, with Reservoir Model 1 or 4, End-Use Option 1 and Power Plant Type 1 to 4"
        )
