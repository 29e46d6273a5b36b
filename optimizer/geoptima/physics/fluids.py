"""Fluid properties from CoolProp, tabulated once so that cycles are plain array arithmetic.

Units: °C, bar, kJ/kg, kJ/kg/K, kg/m³.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value

KELVIN = 273.15
TABLE_VERSION = 3
"""Part of the cache key: raise it when `tabulate` changes."""

WORKING_FLUIDS = {
    "propane": "Propane",
    "r134a": "R134a",
    "isobutane": "IsoButane",
    "n_butane": "n-Butane",
    "isopentane": "Isopentane",
    "n_pentane": "n-Pentane",
    "cyclopentane": "Cyclopentane",
}
"""CoolProp's name of each, by rising critical temperature: 97 to 239 °C."""

CRITICAL_MARGIN_K = 10.0
"""Boiling stays this far below the critical point."""

SUPERCRITICAL_PRESSURES = np.linspace(1.05, 1.8, 46)
"""Tabulated isobars, as multiples of the critical pressure."""

MOST_SUPERHEAT_K = 80.0
_LOWEST_C = 0.5
_STEP_K = 0.1
_SATURATED = ("pressure", "h_liquid", "h_vapour", "s_liquid", "s_vapour", "density", "vapour_density")
_ISOBAR_STEP_K = 2.0
_ISOBAR_POINTS = 60
_FLAT_POINTS = 1000


def _isobar_span_k(side: str, critical_c: float) -> float:
    """How far from saturation the tables reach."""
    return 150.0 if side == "vapour" else -190.0 if critical_c < 200 else -240.0


def tabulate(fluid: str) -> dict[str, Array]:
    """Saturation properties, and for a working fluid its subcooled, superheated and supercritical isobars."""
    import CoolProp

    state = CoolProp.AbstractState("HEOS", "Water" if fluid == "water" else WORKING_FLUIDS[fluid])
    critical = state.T_critical() - KELVIN
    rows, moduli = [], []
    for temperature in np.arange(_LOWEST_C, critical - 2, _STEP_K) + KELVIN:
        state.update(CoolProp.QT_INPUTS, 0, temperature)
        pressure, h_liquid, s_liquid, density = state.p() / 1e5, state.hmass(), state.smass(), state.rhomass()
        moduli.append(density * state.saturated_liquid_keyed_output(CoolProp.ispeed_sound) ** 2 / 1e5)
        state.update(CoolProp.QT_INPUTS, 1, temperature)
        h_vapour, s_vapour = state.hmass() / 1e3, state.smass() / 1e3
        rows.append((pressure, h_liquid / 1e3, h_vapour, s_liquid / 1e3, s_vapour, density, state.rhomass()))
    tables = dict(zip(_SATURATED, np.array(rows).T.copy(), strict=True))
    if fluid == "water":
        return tables
    tables |= _tabulate_supercritical(state, critical) | {"bulk_modulus": np.array(moduli)}
    for side, phase in (("liquid", CoolProp.iphase_liquid), ("vapour", CoolProp.iphase_gas)):
        # Squared spacing puts most points near saturation, where the heat capacity changes fastest.
        offsets = _isobar_span_k(side, critical) * np.linspace(0, 1, _ISOBAR_POINTS) ** 2
        isobars = []
        state.specify_phase(phase)
        for at in range(0, len(rows) - 40, round(_ISOBAR_STEP_K / _STEP_K)):
            points = [(tables[f"h_{side}"][at], tables[f"s_{side}"][at])]
            for offset in offsets[1:]:
                kelvin = max(_LOWEST_C + at * _STEP_K + offset, -50) + KELVIN
                state.update(CoolProp.PT_INPUTS, tables["pressure"][at] * 1e5, kelvin)
                points.append((state.hmass() / 1e3, state.smass() / 1e3))
            isobars.append(np.array(points) - points[0])
        tables[f"{side}_dh"], tables[f"{side}_ds"] = np.moveaxis(np.array(isobars), 2, 0).copy()
    return tables


def _tabulate_supercritical(state: Any, critical_c: float) -> dict[str, Array]:
    import CoolProp

    # The points crowd where the heat capacity peaks, a little above the critical temperature.
    near = critical_c + np.arange(-12.0, 45.0, 0.75)
    celsius = np.concatenate([np.linspace(0, near[0] - 2, 40), near, near[-1] + np.arange(3.0, 60.0, 3.0)])
    points = []
    for pressure in SUPERCRITICAL_PRESSURES * state.p_critical():
        for temperature in celsius:
            state.update(CoolProp.PT_INPUTS, pressure, temperature + KELVIN)
            points.append((state.hmass() / 1e3, state.smass() / 1e3))
    enthalpy, entropy = np.array(points).T.reshape(2, -1, len(celsius))
    limits = np.array([state.p_critical() / 1e5, state.Tmax() - KELVIN])
    return {"above_c": celsius, "above_h": enthalpy, "above_s": entropy, "limits": limits}


def _cell(position: Value, count: int) -> tuple[Array, Array]:
    """The cell of a table that holds `position`, and how far into it. The end cells extend outwards."""
    index = np.minimum(np.maximum(np.asarray(position).astype(np.intp), 0), count - 2)
    return index, position - index


def _line(values: Array, slopes: Array, index: Array, share: Array) -> Array:
    """Linear interpolation in a flat table, given the step from each value to the next."""
    result: Array = slopes[index]
    result *= share
    result += values[index]
    return result


class _Plane:
    """Bilinear interpolation in a table."""

    def __init__(self, table: Array) -> None:
        self.rows, self.columns = table.shape
        self._values, self._slopes = table.ravel(), np.diff(table.ravel(), append=0.0)

    def __call__(self, row: Array, down: Array, column: Array, across: Array) -> Array:
        index = row * self.columns + column
        upper = _line(self._values, self._slopes, index, across)
        lower = _line(self._values[self.columns :], self._slopes[self.columns :], index, across)
        return np.asarray(upper + (lower - upper) * down)


class _Isobars:
    """A function of saturation temperature and of a distance from saturation, on a regular grid."""

    def __init__(self, distances: Array, values: Array) -> None:
        self.span = np.abs(distances).max()
        grid = self.span * np.linspace(0, 1, 4 * _ISOBAR_POINTS) ** 2
        self.table = _Plane(np.array([np.interp(grid, np.abs(x), y) for x, y in zip(distances, values, strict=True)]))

    def __call__(self, saturation_c: Value, distance: Value) -> Array:
        rows, columns = self.table.rows, self.table.columns
        row, down = _cell((saturation_c - _LOWEST_C) / _ISOBAR_STEP_K, rows)
        squared = np.maximum(distance, 0) / self.span * (columns - 1) ** 2
        column, _ = _cell(np.sqrt(squared), columns)
        across = (squared - column**2) / (2 * column + 1)
        return self.table(row, down, column, across)


class _Supercritical:
    """One property as a function of the reduced pressure and of another property, on a regular grid."""

    def __init__(self, given: Array, values: Array) -> None:
        self.grid = np.linspace(given.min(), given.max(), _FLAT_POINTS)
        self.table = _Plane(np.array([np.interp(self.grid, x, y) for x, y in zip(given, values, strict=True)]))

    def __call__(self, reduced_pressure: Value, given: Value) -> Array:
        first, second = SUPERCRITICAL_PRESSURES[:2]
        row, down = _cell((reduced_pressure - first) / (second - first), self.table.rows)
        column, across = _cell((given - self.grid[0]) / (self.grid[1] - self.grid[0]), _FLAT_POINTS)
        return self.table(row, down, column, across)


class _Property:
    """One of a `Saturation`, looked up when first asked for."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, state: "Saturation", owner: type) -> Array:
        value = vars(state)[self.name] = _line(*state.lines[self.name], *state.cell)
        return value


class Saturation:
    """Saturated liquid and vapour at some temperatures. `density` is the liquid's."""

    pressure, density, vapour_density = _Property(), _Property(), _Property()
    h_liquid, h_vapour, s_liquid, s_vapour = _Property(), _Property(), _Property(), _Property()

    def __init__(self, lines: Mapping[str, tuple[Array, Array]], cell: tuple[Array, Array]) -> None:
        self.lines, self.cell = lines, cell

    @property
    def latent(self) -> Array:
        """Heat of evaporation."""
        return np.asarray(self.h_vapour - self.h_liquid)

    def dryness(self, enthalpy: Value) -> Array:
        """Share of vapour by mass; below 0 if subcooled, and above 1 if superheated."""
        return np.asarray((enthalpy - self.h_liquid) / self.latent)


class Fluid:
    """Look-ups in the tables of `tabulate`."""

    def __init__(self, tables: Mapping[str, Array]) -> None:
        names = [name for name in (*_SATURATED, "bulk_modulus") if name in tables]
        self._lines = {name: (tables[name], np.diff(tables[name])) for name in names}
        self._temperatures = _LOWEST_C + _STEP_K * np.arange(len(tables["pressure"]))
        self.critical_c = float(self._temperatures[-1]) + 2
        if "liquid_dh" in tables:
            spacing = np.broadcast_to(np.linspace(0, 1, _ISOBAR_POINTS) ** 2, tables["liquid_dh"].shape)
            below, above = (spacing * _isobar_span_k(side, self.critical_c) for side in ("liquid", "vapour"))
            self._liquid_dt = _Isobars(tables["liquid_dh"], below)
            self._vapour_dh = _Isobars(above, tables["vapour_dh"])
            self._vapour_dt = _Isobars(tables["vapour_dh"], above)
            self._vapour_dh_by_ds = _Isobars(tables["vapour_ds"], tables["vapour_dh"])
            self.critical_bar, self.hottest_c = map(float, tables["limits"])
            celsius = np.broadcast_to(tables["above_c"], tables["above_h"].shape)
            self.supercritical_h = _Supercritical(celsius, tables["above_h"])
            self.supercritical_h_by_s = _Supercritical(tables["above_s"], tables["above_h"])
            self.supercritical_temperature = _Supercritical(tables["above_h"], celsius)
            self.supercritical_s = _Supercritical(tables["above_h"], tables["above_s"])

    def _cell(self, temperature_c: Value) -> tuple[Array, Array]:
        return _cell((temperature_c - _LOWEST_C) / _STEP_K, len(self._temperatures))

    def _along(self, name: str, temperature_c: Value) -> Array:
        return _line(*self._lines[name], *self._cell(temperature_c))

    def saturation(self, temperature_c: Value) -> Saturation:
        """All saturated properties."""
        return Saturation(self._lines, self._cell(temperature_c))

    def pressure(self, temperature_c: Value) -> Array:
        """Saturation pressure."""
        return self._along("pressure", temperature_c)

    def h_liquid(self, temperature_c: Value) -> Array:
        """Enthalpy of saturated liquid."""
        return self._along("h_liquid", temperature_c)

    def s_liquid(self, temperature_c: Value) -> Array:
        """Entropy of saturated liquid."""
        return self._along("s_liquid", temperature_c)

    def liquid_density(self, temperature_c: Value) -> Array:
        """Density of saturated liquid."""
        return self._along("density", temperature_c)

    def bulk_modulus(self, temperature_c: Value) -> Array:
        """Isentropic bulk modulus of a working fluid's saturated liquid."""
        return self._along("bulk_modulus", temperature_c)

    def liquid_temperature(self, enthalpy: Value) -> Array:
        """Temperature of the saturated liquid that has this enthalpy."""
        return np.asarray(np.interp(enthalpy, self._lines["h_liquid"][0], self._temperatures))

    def boiling_point(self, pressure_bar: Value) -> Array:
        """Saturation temperature."""
        return np.asarray(np.interp(pressure_bar, self._lines["pressure"][0], self._temperatures))

    def subcooled_temperature(self, saturation_c: Value, dh: Value) -> Array:
        """Temperature of compressed liquid whose enthalpy is `dh` (negative) from saturation."""
        return np.asarray(saturation_c + self._liquid_dt(saturation_c, -dh))

    def superheated_dh(self, saturation_c: Value, temperature_c: Value) -> Array:
        """Enthalpy of superheated vapour less that of saturated vapour at the same pressure."""
        return self._vapour_dh(saturation_c, temperature_c - saturation_c)

    def vapour_temperature(self, saturation_c: Value, dh: Value) -> Array:
        """The inverse of `superheated_dh`; wet vapour is at saturation."""
        return np.asarray(saturation_c + self._vapour_dt(saturation_c, dh))

    def vapour_dh(self, saturation_c: Value, ds: Value) -> Array:
        """Enthalpy above saturated vapour at an entropy `ds` above it, wet or dry."""
        return np.where(ds < 0, (saturation_c + KELVIN) * ds, self._vapour_dh_by_ds(saturation_c, ds))
