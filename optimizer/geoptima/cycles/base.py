"""What a cycle states about itself."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from geoptima.arrays import Value
from geoptima.cycles.fluid_cache import fluid
from geoptima.cycles.parts import Duty
from geoptima.physics.cooling import by_air
from geoptima.physics.cycle import Conditions, Knobs, Performance
from geoptima.physics.fluids import WORKING_FLUIDS

KNOB_STARTS = {
    "flash_pressure": (0.1, 0.5, 0.9),
    "second_flash_pressure": (0.0, 0.3),
    "orc_pressure": (0.0, 0.25, 0.45, 0.65, 0.85, 1.0),
    "orc_superheat": (0.0, 0.4, 1.0),
    "orc_pinch": (0.1, 0.6),
    "orc_recuperator": (0.0, 1.0),
    "condenser_pinch": (0.4,),
    "air_approach": (0.5,),
}
"""Every knob, with the positions from which a search sets out. A knob has the name of the input that fixes it."""

SWITCHES = ("orc_recuperator",)
"""Knobs with nothing between 0 and 1."""

COOLING_KNOBS = ("condenser_pinch", "air_approach")
ORC_KNOBS = ("orc_pressure", "orc_superheat", "orc_pinch", "orc_recuperator")


@dataclass(frozen=True)
class Variant:
    """What knobs cannot turn."""

    fluid: str = ""
    supercritical: bool = False

    def suits(self, conditions: Conditions) -> Value:
        """Where it is worth trying."""
        return not self.supercritical or conditions.inlet_temperature > fluid(self.fluid).critical_c


class Cycle:
    """A power cycle: its thermodynamics, equipment, limits and label."""

    name: ClassVar[str]
    label: ClassVar[str]
    colour: ClassVar[str]
    symbol: ClassVar[str]
    fields: ClassVar[tuple[str, ...]] = ("liquid", "egs")
    """The values of `resource.type` that it takes."""
    wrong_field: ClassVar[str] = "a vapour field has no liquid to flash (resource.type)"
    unworkable: ClassVar[str]
    """Why no setting of its knobs works, where none does."""
    steam_turbine: ClassVar[bool] = True
    orc: ClassVar[bool] = False
    off_design: ClassVar[tuple[float, float, float]]
    """GETEM's coefficients for `efficiency_kept`."""
    knobs: ClassVar[tuple[str, ...]]
    pressure_search: ClassVar[tuple[tuple[str, int], ...]] = ()
    """Golden-section searches that find the most output when only pressures are open: each a knob and its steps."""
    cost_models: ClassVar[tuple[str, ...]] = ("components", "scale_curve")
    """Those that cover it."""

    def solve(self, conditions: Conditions, variant: Variant, knobs: Knobs) -> Performance:
        """The cycle per kg produced. Every knob is an array with one value per row."""
        raise NotImplementedError

    def equipment(self, per_kg: Performance, flow: Value, duty: Duty) -> dict[str, Value]:
        """Each item's price, in the money of `costs.components`."""
        raise NotImplementedError

    def estevez_equipment(self, per_kg: Performance, flow: Value) -> dict[str, Value]:
        """The items that are its own under `costs.model: equipment`, in 2010 USD."""
        raise NotImplementedError

    @property
    def family(self) -> str:
        """Which of the inputs `plant.flash_*_temperature` and `plant.orc_*_temperature` bound it."""
        return "flash" if self.steam_turbine else "orc"

    @property
    def basis(self) -> str:
        """Which multipliers of `costs.basis` the papers' costs take."""
        return "flash" if self.steam_turbine else "binary"

    @property
    def parts(self) -> list[str]:
        """`steam`, `orc` or both: what has a turbine and a condenser."""
        return ["steam"] * self.steam_turbine + ["orc"] * self.orc

    def coolers(self, cooling: str) -> set[str]:
        """`wet`, `air` or both."""
        return {"air" if by_air(cooling, part) else "wet" for part in self.parts}

    def variants(self, conditions: Conditions) -> list[Variant]:
        """The working fluids and pressure levels that the conditions leave open."""
        if not self.orc:
            return [Variant()]
        names = list(WORKING_FLUIDS) if conditions.orc_fluid == "auto" else [conditions.orc_fluid]
        levels = (False, True) if conditions.orc_type == "auto" else (conditions.orc_type == "supercritical",)
        return [Variant(name, supercritical) for name in names for supercritical in levels]

    def open_knobs(self, conditions: Conditions) -> list[str]:
        """The knobs that no input fixes."""
        coolers = self.coolers(conditions.cooling)
        unused = {
            "condenser_pinch": "wet" not in coolers,
            "air_approach": "air" not in coolers,
            "orc_superheat": conditions.orc_type == "subcritical",
        }
        return [name for name in self.knobs if getattr(conditions, name) is None and not unused.get(name)]

    def rest(self, count: int) -> dict[str, Value]:
        """Every knob half way."""
        return {name: np.full(count, 0.5) for name in self.knobs}
