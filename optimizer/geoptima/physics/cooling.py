"""Rejecting heat, to a wet tower or straight to the air. All of it is taken at the condensing temperature."""

import numpy as np

from geoptima.arrays import Value
from geoptima.physics.cycle import Conditions, Knobs, chosen, log_mean, pump_work

WATER_HEAT_CAPACITY = 4.18  # kJ/kg/K
PINCH_RANGE_K = (2.0, 35.0)
AIR_APPROACH_RANGE_K = (8.0, 50.0)

# Our assumptions: the bays of an air cooler are all alike, so that a closer approach takes more of them.
AIR_NTU = 1.1
AIR_HEAT_CAPACITY = 1.006
FAN_KJ_PER_KG_AIR = 0.150 / (1.2 * 0.65)  # 150 Pa on air of 1.2 kg/m³, at 65 %
_EVAPORATED_KG_PER_KJ = 0.8 / 2430  # four fifths of a tower's heat leaves as vapour
_COLDEST_CONDENSING_C = 5.0


def wet_bulb_at(air_c: Value) -> Value:
    """Wet bulb at about 60 % relative humidity and sea level: a line through the psychrometric values of 0–30 °C."""
    return 0.88 * air_c - 2.7


def air_at(wet_bulb_c: Value) -> Value:
    """The inverse of `wet_bulb_at`."""
    return (wet_bulb_c + 2.7) / 0.88


def by_air(cooling: str, part: str) -> bool:
    """Whether the `steam` or the `orc` part of a plant is air-cooled. Only steam brings its own water."""
    return cooling == "air" or (cooling == "auto" and part == "orc")


class Sink:
    """The cold end of the `steam` or the `orc` part of a plant."""

    def __init__(self, conditions: Conditions, knobs: Knobs, part: str) -> None:
        self.conditions = c = conditions
        self.part, self.by_air = part, by_air(c.cooling, part)
        if self.by_air:
            self.approach = chosen(c.air_approach, knobs["air_approach"], *AIR_APPROACH_RANGE_K)
            condensing = c.ambient + c.air_above_ambient + self.approach
        else:
            self.pinch = chosen(c.condenser_pinch, knobs["condenser_pinch"], *PINCH_RANGE_K)
            self.approach = self.pinch + c.cooling_range
            condensing = c.ambient + c.cooling_approach + c.cooling_range + self.pinch
        self.condensing = np.maximum(condensing, _COLDEST_CONDENSING_C)

    def reject(self, heat: Value) -> dict[str, Value]:
        """The fields of `Performance` that follow from rejecting `heat`."""
        c = self.conditions
        shared = {"heat_rejected": heat, f"{self.part}_condensing_temperature": self.condensing}
        if self.by_air:
            capacity = heat / (self.approach * -np.expm1(-AIR_NTU))
            fans = capacity * (FAN_KJ_PER_KG_AIR / AIR_HEAT_CAPACITY)
            return shared | {"fans": fans, "air_cooler_ua": capacity * AIR_NTU}
        water = heat / (WATER_HEAT_CAPACITY * c.cooling_range)
        return shared | {
            "fans": heat * c.fan_power,
            "cooling_water": water,
            "cooling_pumps": water * pump_work(c.cooling_pump_pressure, 1000, c.pump_efficiency),
            "evaporated": heat * _EVAPORATED_KG_PER_KJ,
            "tower_heat": heat,
            f"{self.part}_condenser_ua": heat / log_mean(self.approach, self.pinch),
        }
