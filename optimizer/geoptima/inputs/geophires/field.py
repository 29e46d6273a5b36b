"""The rock and the wells that a file describes, worked out as GEOPHIRES does."""

import math
from dataclasses import dataclass

from geoptima.errors import InputError
from geoptima.inputs.geophires.names import DEPTH, FLOW
from geoptima.inputs.geophires.reading import Source
from geoptima.physics import geotherm

HOTTEST_C, DEEPEST_M = 370.0, 7000.0
_PER_PRODUCER = "Number of Injection Wells per Production Well"


@dataclass(frozen=True)
class Field:
    """Lengths are in m and gradients in K/km. Each `*_names` has the lines that its figures come from."""

    surface_c: float
    layers: list[tuple[float, float]]
    gradient: float
    gradient_names: tuple[str, ...]
    depth: float
    deepest: float
    producers: int
    injectors: int
    count_names: tuple[str, ...]
    flow_per_well: float
    flash: bool
    egs: bool

    @property
    def rock_c(self) -> float:
        """At the foot of the wells."""
        return float(geotherm.rock_temperature(self.surface_c, self.layers, self.gradient, self.depth))

    @property
    def wells(self) -> int:
        """Of both kinds."""
        return self.producers + self.injectors


def _segments(source: Source, listed: str, numbered: str, count: int) -> tuple[list[float], list[str]]:
    items = source.numbers(listed)
    names = [
        listed if at < len(items) and not source.has(f"{numbered} {at + 1}") else f"{numbered} {at + 1}"
        for at in range(count)
    ]
    return [items[at] if name == listed else source[name] for at, name in enumerate(names)], names


def _depth_at(celsius: float, surface_c: float, layers: list[tuple[float, float]], gradient: float) -> float:
    top = 0.0
    for thickness, own in (*layers, (math.inf, gradient)):
        if own and (reach := 1000 * (celsius - surface_c) / own) <= thickness:
            return top + reach
        top, surface_c = top + thickness, surface_c + own * thickness / 1000
    return math.inf


def _counts(source: Source) -> tuple[int, int, tuple[str, ...]]:
    if source.has("Number of Doublets"):
        return int(source["Number of Doublets"]), int(source["Number of Doublets"]), ("Number of Doublets",)
    producers = int(source["Number of Production Wells"])
    name = _PER_PRODUCER if source.has(_PER_PRODUCER) else "Number of Injection Wells"
    injectors = math.ceil(source[name] * (producers if name == _PER_PRODUCER else 1) - 1e-9)
    return producers, injectors, ("Number of Production Wells", name)


def read_field(source: Source) -> Field:
    """Refuses superhot rock. Percentage drawdown is a natural field, unless an impedance joins the wells."""
    count, surface = int(source["Number of Segments"]), source["Surface Temperature"]
    gradients, gradient_names = _segments(source, "Gradients", "Gradient", count)
    thicknesses, thickness_names = _segments(source, "Thicknesses", "Thickness", count - 1)
    layers = [(1000 * km, own) for km, own in zip(thicknesses, gradients, strict=False)]
    deepest = _depth_at(source["Maximum Temperature"], surface, layers, gradients[-1])
    flash = source["Power Plant Type"] > 2
    field = Field(
        surface,
        layers,
        gradients[-1],
        tuple(dict.fromkeys((*gradient_names, *thickness_names, "Number of Segments"))),
        round(min(1000 * source[DEPTH], deepest), 3),
        min(deepest, _depth_at(HOTTEST_C, surface, layers, gradients[-1]), DEEPEST_M),
        *_counts(source),
        float(f"{source[FLOW]:.5g}"),
        flash,
        source["Reservoir Model"] == 1 or (source.has("Reservoir Impedance") and not flash),
    )
    if field.rock_c > HOTTEST_C:
        raise InputError(
            f"{source.place(DEPTH, *gradient_names[:1])}: cannot import superhot rock, at {field.rock_c:.0f} °C. The "
            f"model ends at {HOTTEST_C:g} °C; add the line 'Maximum Temperature, {HOTTEST_C - 20:g}' to shorten the "
            "wells"
        )
    return field
