"""Lengths and areas on the WGS 84 ellipsoid."""

import numpy as np

from geoptima.arrays import Array

RADIUS_KM = 6378.137
_FLATTENING = 1 / 298.257223563
_ECCENTRICITY = (_FLATTENING * (2 - _FLATTENING)) ** 0.5


def equal_area_km(longitude: Array, latitude: Array) -> tuple[Array, Array]:
    """x and y of the cylindrical equal-area projection, from degrees of that ellipsoid."""
    sine, e = np.sin(np.radians(latitude)), _ECCENTRICITY
    q = (1 - e**2) * (sine / (1 - (e * sine) ** 2) + np.arctanh(e * sine) / e)
    return RADIUS_KM * np.radians(longitude), RADIUS_KM * q / 2


def cartesian_km(longitude: Array, latitude: Array) -> Array:
    """Earth-centred x, y and z of points on the surface, along a new last axis, from degrees."""
    lon, lat = np.radians(longitude), np.radians(latitude)
    normal_km = RADIUS_KM / np.sqrt(1 - (_ECCENTRICITY * np.sin(lat)) ** 2)
    from_axis_km = normal_km * np.cos(lat)
    z_km = normal_km * (1 - _ECCENTRICITY**2) * np.sin(lat)
    return np.stack([from_axis_km * np.cos(lon), from_axis_km * np.sin(lon), z_km], axis=-1)


def wrapped(longitude: Array) -> Array:
    """Longitudes from -180 to 180 degrees. Those that are in that range already keep every digit."""
    return np.where(np.abs(longitude) > 180, np.round((longitude + 180) % 360 - 180, 10), longitude)


def is_possible(longitude: Array, latitude: Array) -> Array:
    """Whether degrees name a place. Longitudes may run from 0 to 360, and a cell's edge may pass either end."""
    return (np.abs(latitude) <= 90 + 1e-9) & (longitude >= -185) & (longitude <= 365)
