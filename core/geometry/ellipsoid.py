"""The body on which longitudes and latitudes lie."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Union

import numpy as np
from pyproj import Geod

from ..arrays import Array


@dataclass(frozen=True)
class Ellipsoid:
    radius: float  # at the equator, in metres
    flattening: float

    @classmethod
    def of(cls, geographic: Surface) -> Ellipsoid:
        return geographic if isinstance(geographic, Ellipsoid) else WGS84

    @property
    def eccentricity_squared(self) -> float:
        return self.flattening * (2 - self.flattening)

    @property
    def curvature_radii(self) -> tuple[float, float]:
        """Every geodesic bends between these two circles."""
        return self.radius / (1 - self.flattening) * 1.00001, self.radius * (1 - self.eccentricity_squared) / 1.00001

    @property
    def equal_area_radius(self) -> float:
        """Of the sphere with the same area."""
        powers = np.arange(30)
        series = self.eccentricity_squared**powers * (powers + 1) / (2 * powers + 1)
        return float(self.radius * np.sqrt((1 - self.eccentricity_squared) * series.sum()))

    def to_sphere(self, latitude: Array) -> Array:
        """The latitude on that sphere at which areas are kept."""
        e2, angle = self.eccentricity_squared, np.radians(latitude)
        first, second = e2 / 3 + 31 * e2**2 / 180 + 59 * e2**3 / 560, 17 * e2**2 / 360 + 61 * e2**3 / 1260
        return np.degrees(angle - first * np.sin(2 * angle) + second * np.sin(4 * angle))

    def from_sphere(self, latitude: Array) -> Array:
        found = latitude
        while np.abs(error := self.to_sphere(found) - latitude).max(initial=0) > 1e-13:
            found = found - error
        return found

    def distances(self, first: Array, second: Array) -> Array:
        """Geodesics between rows of longitude and latitude."""
        # pyproj reads a one-element array as a scalar, which NumPy deprecates.
        columns: list[Any] = [column if len(first) > 1 else column.tolist() for column in (*first.T, *second.T)]
        return np.asarray(Geod(a=self.radius, f=self.flattening).inv(*columns)[2])


WGS84 = Ellipsoid(6378137.0, 1 / 298.257223563)
Surface = Union[bool, Ellipsoid]  # a `geographic` argument: false for a plane, true for WGS 84, or another body
