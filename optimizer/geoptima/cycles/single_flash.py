"""Single flash: one separator feeds a condensing turbine, and its brine is injected."""

from geoptima.arrays import Value
from geoptima.cycles import equipment
from geoptima.cycles.base import COOLING_SETTINGS, Cycle, Variant
from geoptima.cycles.fluid_cache import fluid
from geoptima.physics.cooling import WetTower
from geoptima.physics.cycle import Conditions, Performance, Settings
from geoptima.physics.steam import SteamTrain

PRESSURE_LIMITS = (
    "below what the wells and the turbine allow (plant.max_inlet_pressure), yet above what silica, the least injection "
    "temperature and the least flash pressure allow (resource.min_injection_temperature, plant.min_flash_pressure)"
)
FLASH_RANGE = f"the flash pressure must lie {PRESSURE_LIMITS}"
ENOUGH_FOR_EJECTORS = "; the steam must also be able to drive any gas ejectors (plant.gas_removal)"


class SingleFlash(Cycle):
    """The fluid flashes at constant enthalpy, so the steam's share is x = (h − h_l) / (h_v − h_l) at the separator.

    Gross output in kJ/kg is x × the turbine's enthalpy drop × the generator's efficiency (see `SteamTrain.run`).
    """

    name, label, colour, symbol = "single_flash", "single flash", "#E69F00", "triangle-up"
    unworkable = FLASH_RANGE + ENOUGH_FOR_EJECTORS
    steam_sink = WetTower
    off_design_parabola = (-9.07044, 20.13903, -10.06859)
    settings = ("flash_pressure", *COOLING_SETTINGS)
    pressure_search = (("flash_pressure", 18),)
    cost_models = (*Cycle.cost_models, "equipment", "statistical")

    def solve(self, conditions: Conditions, variant: Variant, settings: Settings) -> Performance:
        train = SteamTrain(fluid("water"), conditions, self.sink("steam", conditions, settings), stages=1)
        return train.run(train.flash_at(conditions.flash_pressure, settings["flash_pressure"]))

    def equipment(self, per_kg: Performance, flow_kg_s: Value, duty: equipment.Duty) -> dict[str, Value]:
        return (
            equipment.intake(per_kg, flow_kg_s, duty)
            | equipment.steam_set(per_kg, flow_kg_s, duty)
            | equipment.cooling(per_kg, flow_kg_s)
        )

    def estevez_equipment(self, per_kg: Performance, flow_kg_s: Value) -> dict[str, Value]:
        return equipment.estevez_flash(per_kg, flow_kg_s, double=False)


CYCLE = SingleFlash()
