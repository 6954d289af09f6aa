"""The body on which longitudes and latitudes lie."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Union

import numpy as np
from pyproj import Geod

from ..arrays import Array


@dataclass(frozen=True)
class Ellipsoid:
    """An ellipsoid of revolution, with the equatorial radius a and the flattening f."""

    radius: float  # at the equator, in metres
    flattening: float

    @classmethod
    def of(cls, geographic: Surface) -> Ellipsoid:
        """Return the ellipsoid that a `geographic` argument names, which is WGS 84 unless it is one itself."""
        return geographic if isinstance(geographic, Ellipsoid) else WGS84

    @property
    def eccentricity_squared(self) -> float:
        """Return e² = f·(2 − f)."""
        return self.flattening * (2 - self.flattening)

    @property
    def curvature_radii(self) -> tuple[float, float]:
        """Return the largest and the smallest radius of curvature of any geodesic, each with a little to spare."""
        at_pole = self.radius / (1 - self.flattening)
        along_meridian_at_equator = self.radius * (1 - self.eccentricity_squared)
        return at_pole * 1.00001, along_meridian_at_equator / 1.00001

    @property
    def equal_area_radius(self) -> float:
        """Return the radius R of the sphere with the same area: R² = a²·(1 − e²)·Σ e^(2k)·(k + 1)/(2k + 1)."""
        powers = np.arange(30)
        series = self.eccentricity_squared**powers * (powers + 1) / (2 * powers + 1)
        return float(self.radius * np.sqrt((1 - self.eccentricity_squared) * series.sum()))

    def to_sphere(self, latitude: Array) -> Array:
        """Return the authalic latitude, which keeps areas on that sphere, by the first two terms of its sine series."""
        e2 = self.eccentricity_squared
        angle = np.radians(latitude)
        first = e2 / 3 + 31 * e2**2 / 180 + 59 * e2**3 / 560
        second = 17 * e2**2 / 360 + 61 * e2**3 / 1260
        return np.degrees(angle - first * np.sin(2 * angle) + second * np.sin(4 * angle))

    def from_sphere(self, latitude: Array) -> Array:
        """Return the latitude that `to_sphere` takes to this one, by fixed-point iteration."""
        geodetic = latitude
        error = self.to_sphere(geodetic) - latitude
        while np.abs(error).max(initial=0) > 1e-13:
            geodetic = geodetic - error
            error = self.to_sphere(geodetic) - latitude
        return geodetic

    def distances(self, first: Array, second: Array) -> Array:
        """Return the geodesic distances in metres between rows of longitude and latitude."""
        # pyproj reads a one-element array as a scalar, which NumPy deprecates.
        columns: list[Any] = [column if len(first) > 1 else column.tolist() for column in (*first.T, *second.T)]
        _, _, distances = Geod(a=self.radius, f=self.flattening).inv(*columns)
        return np.asarray(distances)


WGS84 = Ellipsoid(6378137.0, 1 / 298.257223563)
Surface = Union[bool, Ellipsoid]  # a `geographic` argument: false for a plane, true for WGS 84, or another body
