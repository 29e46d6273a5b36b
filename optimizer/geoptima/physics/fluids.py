"""Fluid properties from CoolProp, tabulated once so that cycles are plain array arithmetic.

Units: °C, bar, kJ/kg, kJ/kg/K, kg/m³.
"""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from geoptima.arrays import Array, Value

Number = int | Array
"""A whole number for all rows, or one for each."""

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
_PRESSURE_SHIFT_BAR = 256.0  # above any critical pressure, so that several fluids share one rising table


def _isobar_span_k(side: str, critical_c: float) -> float:
    """Return how far in K the tabulated isobars reach from saturation: positive for vapour, negative for liquid."""
    return 150.0 if side == "vapour" else -190.0 if critical_c < 200 else -240.0


def tabulate(fluid: str) -> dict[str, Array]:
    """Return the property tables that `Fluid` reads, for "water" or a key of `WORKING_FLUIDS`.

    Saturated properties are tabulated every 0.1 K, from 0.5 °C to 2 K below the critical point. A working fluid also
    gets subcooled, superheated and supercritical isobars. The units are °C, bar, kJ/kg, kJ/kg/K and kg/m³. Source:
    CoolProp's Helmholtz equations of state (HEOS).
    """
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
    """Return enthalpy in kJ/kg and entropy in kJ/kg/K by temperature, on each of `SUPERCRITICAL_PRESSURES`."""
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


def _cell(position: Value, count: Number) -> tuple[Array, Array]:
    """Return the index of the table cell that holds a fractional `position`, and the fraction within that cell.

    The table has `count` points. Outside it the fraction is below 0 or above 1, so that look-ups extrapolate.
    """
    index = np.minimum(np.maximum(np.asarray(position).astype(np.intp), 0), count - 2)
    return index, position - index


def _line(values: Array, slopes: Array, index: Array, share: Array) -> Array:
    """Interpolate linearly as values[index] + share × slopes[index], where `slopes` holds each cell's rise."""
    result: Array = slopes[index]
    result *= share
    result += values[index]
    return result


class _Planes:
    """Bilinear interpolation in one table for each of several fluids, at a row and a column that `_cell` located."""

    def __init__(self, tables: Sequence[Array]) -> None:
        self.rows, self.columns = np.array([len(table) for table in tables]), tables[0].shape[1]
        self._first_rows = np.cumsum(self.rows) - self.rows
        self._values = np.concatenate(tables).ravel()
        self._slopes = np.diff(self._values, append=0.0)

    def __call__(self, fluid: Number, row: Array, down: Array, column: Array, across: Array) -> Array:
        index = (row + self._first_rows[fluid]) * self.columns + column
        upper = _line(self._values, self._slopes, index, across)
        result = _line(self._values[self.columns :], self._slopes[self.columns :], index, across)
        result -= upper
        result *= down
        result += upper
        return result


def _regridded(grid: Array, given: Array, values: Array) -> Array:
    return np.array([np.interp(grid, x, y) for x, y in zip(given, values, strict=True)])


class _Isobars:
    """Tables of one property's difference from saturation, by saturation temperature in °C and by another's.

    `distances` and `values` hold one table for each fluid. The grid is spaced by squares, so that most points lie
    near saturation.
    """

    def __init__(self, distances: Sequence[Array], values: Sequence[Array]) -> None:
        self.spans, spacing = np.array([np.abs(own).max() for own in distances]), np.linspace(0, 1, 4 * _ISOBAR_POINTS)
        each = zip(self.spans, distances, values, strict=True)
        self.tables = _Planes([_regridded(span * spacing**2, np.abs(given), own) for span, given, own in each])

    def __call__(self, fluid: Number, saturation_c: Value, distance: Value) -> Array:
        columns = self.tables.columns
        row, down = _cell((saturation_c - _LOWEST_C) / _ISOBAR_STEP_K, self.tables.rows[fluid])
        squared = np.maximum(distance, 0) * ((columns - 1) ** 2 / self.spans[fluid])
        column = np.minimum(np.floor(np.sqrt(squared)), columns - 2)
        across = (squared - column * column) / (2 * column + 1)
        return self.tables(fluid, row, down, column.astype(np.intp), across)


class _Supercritical:
    """Tables of one supercritical property, by pressure over the critical pressure and by another property."""

    def __init__(self, given: Sequence[Array], values: Sequence[Array]) -> None:
        grids = np.array([np.linspace(own.min(), own.max(), _FLAT_POINTS) for own in given])
        self.lowest, self.steps = grids[:, 0], grids[:, 1] - grids[:, 0]
        self.tables = _Planes([_regridded(*own) for own in zip(grids, given, values, strict=True)])

    def __call__(self, fluid: Number, reduced_pressure: Value, given: Value) -> Array:
        first, second = SUPERCRITICAL_PRESSURES[:2]
        row, down = _cell((reduced_pressure - first) / (second - first), len(SUPERCRITICAL_PRESSURES))
        column, across = _cell((given - self.lowest[fluid]) / self.steps[fluid], _FLAT_POINTS)
        return self.tables(fluid, row, down, column, across)


class _Property:
    """A descriptor that interpolates one property of a `Saturation` on first use, and then keeps it."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, state: "Saturation", owner: type) -> Array:
        value = vars(state)[self.name] = _line(*state.lines[self.name], *state.cell)
        return value


class Saturation:
    """The properties of saturated liquid and vapour at some temperatures.

    `pressure` is in bar, `h_liquid` and `h_vapour` in kJ/kg, and `s_liquid` and `s_vapour` in kJ/kg/K. `density` is the
    liquid's and `vapour_density` the vapour's, in kg/m³.
    """

    pressure, density, vapour_density = _Property(), _Property(), _Property()
    h_liquid, h_vapour, s_liquid, s_vapour = _Property(), _Property(), _Property(), _Property()

    def __init__(self, lines: Mapping[str, tuple[Array, Array]], cell: tuple[Array, Array]) -> None:
        self.lines, self.cell = lines, cell

    @property
    def latent(self) -> Array:
        """The latent heat of evaporation, h_vapour − h_liquid, in kJ/kg."""
        return np.asarray(self.h_vapour - self.h_liquid)

    def dryness(self, enthalpy: Value) -> Array:
        """Return the vapour's mass fraction, (h − h_liquid) / latent heat, at an enthalpy h in kJ/kg.

        The fraction is not clipped: it is below 0 for subcooled liquid, and above 1 for superheated vapour.
        """
        return np.asarray((enthalpy - self.h_liquid) / self.latent)


class Fluid:
    """The properties of a fluid, interpolated linearly in the CoolProp tables of `tabulate`.

    Water has saturated properties only. A working fluid also has subcooled, superheated and supercritical states.
    Several working fluids may be loaded together, and `select` then gives each row of a batch its own.
    """

    def __init__(self, *fluids: Mapping[str, Array]) -> None:
        def each(name: str) -> list[Array]:
            return [tables[name] for tables in fluids]

        joined = {name: np.concatenate(each(name)) for name in (*_SATURATED, "bulk_modulus") if name in fluids[0]}
        self._lines = {name: (values, np.diff(values)) for name, values in joined.items()}
        self._counts = np.array([len(values) for values in each("pressure")])
        self._firsts = np.cumsum(self._counts) - self._counts
        self._temperatures = np.concatenate([_LOWEST_C + _STEP_K * np.arange(count) for count in self._counts])
        self._shifted_bar = joined["pressure"] + _PRESSURE_SHIFT_BAR * np.repeat(np.arange(len(fluids)), self._counts)
        self._criticals_c = self._temperatures[self._firsts + self._counts - 1] + 2
        self._number: Number = 0
        self._first: Number = 0
        self._count: Number = self._counts[0]
        if "liquid_dh" in fluids[0]:
            spacing = [np.broadcast_to(np.linspace(0, 1, _ISOBAR_POINTS) ** 2, own.shape) for own in each("liquid_dh")]
            below, above = (
                [own * _isobar_span_k(side, critical) for own, critical in zip(spacing, self._criticals_c, strict=True)]
                for side in ("liquid", "vapour")
            )
            self._liquid_dt = _Isobars(each("liquid_dh"), below)
            self._vapour_dh = _Isobars(above, each("vapour_dh"))
            self._vapour_dt = _Isobars(each("vapour_dh"), above)
            self._vapour_dh_by_ds = _Isobars(each("vapour_ds"), each("vapour_dh"))
            self._criticals_bar, self._hottests_c = np.array(each("limits")).T
            celsius = [np.broadcast_to(tables["above_c"], tables["above_h"].shape) for tables in fluids]
            self._above_h = _Supercritical(celsius, each("above_h"))
            self._above_h_by_s = _Supercritical(each("above_s"), each("above_h"))
            self._above_c = _Supercritical(each("above_h"), celsius)
            self._above_s = _Supercritical(each("above_h"), each("above_s"))

    def select(self, number: Number) -> "Fluid":
        """Return the fluid at a place among those loaded together, or a batch with one such place for each row."""
        selected = copy.copy(self)
        selected._number, selected._first, selected._count = number, self._firsts[number], self._counts[number]
        return selected

    @property
    def critical_c(self) -> Value:
        """The critical temperature."""
        return self._criticals_c[self._number]

    @property
    def critical_bar(self) -> Value:
        """The critical pressure of a working fluid."""
        return self._criticals_bar[self._number]

    @property
    def hottest_c(self) -> Value:
        """The upper limit of CoolProp's equation of state for a working fluid."""
        return self._hottests_c[self._number]

    def _cell(self, temperature_c: Value) -> tuple[Array, Array]:
        index, share = _cell((temperature_c - _LOWEST_C) / _STEP_K, self._count)
        return (index if len(self._counts) == 1 else index + self._first), share

    def _along(self, name: str, temperature_c: Value) -> Array:
        return _line(*self._lines[name], *self._cell(temperature_c))

    def saturation(self, temperature_c: Value) -> Saturation:
        """Return the properties of saturated liquid and vapour at a temperature in °C."""
        return Saturation(self._lines, self._cell(temperature_c))

    def pressure(self, temperature_c: Value) -> Array:
        """Return the saturation pressure in bar, at a temperature in °C."""
        return self._along("pressure", temperature_c)

    def h_liquid(self, temperature_c: Value) -> Array:
        """Return the enthalpy of saturated liquid in kJ/kg, at a temperature in °C."""
        return self._along("h_liquid", temperature_c)

    def s_liquid(self, temperature_c: Value) -> Array:
        """Return the entropy of saturated liquid in kJ/kg/K, at a temperature in °C."""
        return self._along("s_liquid", temperature_c)

    def liquid_density(self, temperature_c: Value) -> Array:
        """Return the density of saturated liquid in kg/m³, at a temperature in °C."""
        return self._along("density", temperature_c)

    def bulk_modulus(self, temperature_c: Value) -> Array:
        """Return the isentropic bulk modulus in bar, ρ × (speed of sound)², of a working fluid's saturated liquid."""
        return self._along("bulk_modulus", temperature_c)

    def liquid_temperature(self, enthalpy: Value) -> Array:
        """Return the temperature in °C of saturated liquid that has an enthalpy in kJ/kg, for a fluid loaded alone."""
        assert len(self._counts) == 1
        return np.asarray(np.interp(enthalpy, self._lines["h_liquid"][0], self._temperatures))

    def boiling_point(self, pressure_bar: Value) -> Array:
        """Return the saturation temperature in °C, at an absolute pressure in bar."""
        if len(self._counts) > 1:
            table_bar, _ = self._lines["pressure"]
            within_bar = np.clip(pressure_bar, table_bar[self._first], table_bar[np.add(self._first, self._count) - 1])
            pressure_bar = within_bar + _PRESSURE_SHIFT_BAR * self._number
        return np.asarray(np.interp(pressure_bar, self._shifted_bar, self._temperatures))

    def subcooled_temperature(self, saturation_c: Value, dh: Value) -> Array:
        """Return the temperature in °C of subcooled liquid, at the pressure at which it boils at `saturation_c`.

        `dh` is its enthalpy less that of saturated liquid, in kJ/kg, and so is negative.
        """
        return np.asarray(saturation_c + self._liquid_dt(self._number, saturation_c, -dh))

    def superheated_dh(self, saturation_c: Value, temperature_c: Value) -> Array:
        """Return the enthalpy of vapour at `temperature_c` less that of saturated vapour, in kJ/kg.

        Both are at the pressure at which the fluid boils at `saturation_c`. The temperatures are in °C.
        """
        return self._vapour_dh(self._number, saturation_c, temperature_c - saturation_c)

    def vapour_temperature(self, saturation_c: Value, dh: Value) -> Array:
        """Return the temperature in °C of vapour whose enthalpy is `dh` kJ/kg above that of saturated vapour.

        This is the inverse of `superheated_dh`. Wet vapour, whose `dh` is negative, is at `saturation_c`.
        """
        return np.asarray(saturation_c + self._vapour_dt(self._number, saturation_c, dh))

    def vapour_dh(self, saturation_c: Value, ds: Value) -> Array:
        """Return the enthalpy above saturated vapour in kJ/kg, at an entropy `ds` kJ/kg/K above saturated vapour.

        The pressure is that at which the fluid boils at `saturation_c`, in °C. For wet vapour `ds` is negative, and dh
        = T ds with T in kelvin.
        """
        return np.where(ds < 0, (saturation_c + KELVIN) * ds, self._vapour_dh_by_ds(self._number, saturation_c, ds))

    def supercritical_h(self, reduced_pressure: Value, temperature_c: Value) -> Array:
        """Return the enthalpy in kJ/kg, at a pressure over `critical_bar` and a temperature in °C."""
        return self._above_h(self._number, reduced_pressure, temperature_c)

    def supercritical_h_by_s(self, reduced_pressure: Value, entropy: Value) -> Array:
        """Return the enthalpy in kJ/kg, at a pressure over `critical_bar` and an entropy in kJ/kg/K."""
        return self._above_h_by_s(self._number, reduced_pressure, entropy)

    def supercritical_temperature(self, reduced_pressure: Value, enthalpy: Value) -> Array:
        """Return the temperature in °C, at a pressure over `critical_bar` and an enthalpy in kJ/kg."""
        return self._above_c(self._number, reduced_pressure, enthalpy)

    def supercritical_s(self, reduced_pressure: Value, enthalpy: Value) -> Array:
        """Return the entropy in kJ/kg/K, at a pressure over `critical_bar` and an enthalpy in kJ/kg."""
        return self._above_s(self._number, reduced_pressure, enthalpy)
