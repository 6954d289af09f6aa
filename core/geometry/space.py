"""How coordinates become distances: on a plane, or on an ellipsoid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..arrays import Array
from ..errors import InputError
from .ellipsoid import WGS84, Ellipsoid, Surface

DISTORTION = 0.02  # of lengths or areas, up to which a projection's own plane counts as the ground
STEP = 10  # metres, over which a projection's scale is measured


class Projection(Protocol):
    """Both ways take rows of points, and give NaN for those that have no place."""

    def to_degrees(self, points: Array) -> Array: ...

    def from_degrees(self, points: Array) -> Array: ...


@dataclass(frozen=True)
class Space:
    """What a layer's coordinates mean.

    `kind` is planar, geographic, mercator (Web Mercator), or projected: a plane whose points are taken back to degrees
    for measuring. `unit` is one coordinate unit in metres, or in degrees if geographic.
    """

    kind: str = "planar"
    unit: float = 1.0
    ellipsoid: Ellipsoid = WGS84
    projection: Projection | None = None

    @classmethod
    def of(cls, geographic: Surface) -> Space:
        return cls("geographic", 1.0, Ellipsoid.of(geographic)) if geographic else cls()

    @property
    def curved(self) -> bool:
        return self.kind != "planar"

    @property
    def surface(self) -> Surface:
        """On which the `standard` points lie."""
        return self.curved and self.ellipsoid

    @property
    def period(self) -> float:
        """The x that spans the globe once; 0 on a plane."""
        return {"geographic": 360.0, "mercator": 2 * np.pi * WGS84.radius}.get(self.kind, 0.0) / self.unit

    @property
    def flat(self) -> Space:
        """With a projection's own plane taken for the ground."""
        return replace(self, kind="planar") if self.kind == "projected" else self

    def on_ground(self, points: Array, beyond: float = DISTORTION) -> Space:
        """As `projected`, if its projection distorts lengths or areas by more than that among these points."""
        return replace(self, kind="projected") if np.max(self.distortion(points)) > beyond else self

    def distortion(self, points: Array) -> tuple[float, float]:
        """The largest shares by which the projection's lengths and areas are untrue, where most of the points lie.

        Both are NaN if there is no projection, or if it cannot be undone there.
        """
        if self.projection is None or not len(points):
            return np.nan, np.nan
        ranks = (np.linspace(0.05, 0.95, 7) * len(points)).astype(int)
        sample = np.vstack([points[np.argpartition(axis, ranks)[ranks]] for axis in points.T])
        back = self.projection.from_degrees(self.projection.to_degrees(sample))
        if not np.abs(back - sample).max() * self.unit < 0.01:
            return np.nan, np.nan
        scales = np.linalg.svd(np.nan_to_num(self._stretch(sample)), compute_uv=False) / self.unit
        return float(np.abs(scales - 1).max()), float(np.abs(scales.prod(axis=1) - 1).max())

    def impossible(self, coordinates: Array) -> Array:
        """Where no place has these coordinates, as far as that is quick to tell."""
        if self.kind != "geographic":
            return (
                np.abs(coordinates).max(axis=1) * self.unit > 1e9 if self.period else np.zeros(len(coordinates), bool)
            )
        return (np.abs(coordinates[:, 0]) > 540 / self.unit) | (np.abs(coordinates[:, 1]) > (90 + 1e-6) / self.unit)

    def standard(self, coordinates: Array) -> Array:
        """Metres on a plane; otherwise longitude and latitude in degrees."""
        if self.kind == "projected":
            return self._unprojected(coordinates)
        points = coordinates * self.unit
        if self.kind == "mercator":
            x, y = points.T / WGS84.radius
            return np.degrees(np.column_stack([x, np.arctan(np.sinh(np.clip(y, -40, 40)))]))
        if self.curved:
            require_latitudes(points[:, 1])
        return points

    def coordinates(self, standard: Array) -> Array:
        """The reverse of `standard`."""
        if self.kind == "projected" and self.projection is not None:
            return self.projection.from_degrees(standard)
        if self.kind == "mercator":
            north = np.arcsinh(np.tan(np.radians(np.clip(standard[:, 1], -89.9, 89.9))))
            standard = WGS84.radius * np.column_stack([np.radians(standard[:, 0]), north])
        return standard / self.unit

    def scale_at(self, points: Array) -> Array:
        """Metres per coordinate unit: a row along x, and a row along y."""
        if not self.curved:
            return np.full((2, len(points)), self.unit)
        if self.kind == "projected":
            return np.nan_to_num(np.linalg.norm(self._stretch(points), axis=1).T, nan=self.unit)
        latitude = self.standard(points)[:, 1]
        east, north = self._per_degree(latitude) * 360 / self.period
        return np.array([east, north * (np.cos(np.radians(latitude)) if self.kind == "mercator" else 1)])

    def area_at(self, points: Array) -> Array:
        """Square metres per square unit of a projection."""
        along, across = np.moveaxis(self._stretch(points), 2, 0)
        return np.nan_to_num(np.linalg.norm(np.cross(along, across), axis=1), nan=self.unit**2)

    def _per_degree(self, latitude: Array) -> Array:
        angle, e2 = np.radians(latitude), self.ellipsoid.eccentricity_squared
        flattening = 1 - e2 * np.sin(angle) ** 2
        across = np.radians(self.ellipsoid.radius) / np.sqrt(flattening)
        return np.array([across * np.maximum(np.cos(angle), 1e-6), across * (1 - e2) / flattening])

    def _stretch(self, points: Array) -> Array:
        """At each point, the metres in space that a unit step along x and along y makes, as two columns."""
        step = STEP / self.unit
        moved = (self._unprojected(points + offset) for offset in ([0, 0], [step, 0], [0, step]))
        here, *others = (on_ellipsoid(lonlat, self.ellipsoid) for lonlat in moved)
        return np.stack([other - here for other in others], axis=2) / step

    def _unprojected(self, points: Array) -> Array:
        """A vertex on the edge of a world map may be rounded off it, and is drawn in a little."""
        if self.projection is None:
            return points * np.nan
        found = self.projection.to_degrees(points)
        for share in (1e-8, 1e-5, 1e-3):
            if (lost := np.isnan(found[:, 0]) & ~np.isnan(points[:, 0])).any():
                found[lost] = self.projection.to_degrees(points[lost] * (1 - share))
        return found


def require_latitudes(latitudes: Array) -> None:
    beyond = latitudes[np.abs(latitudes) > 90 + 1e-6]
    if len(beyond):
        raise InputError(
            "The coordinates are said to be in degrees, but one latitude is {latitude:g}. "
            "Assign the layer's true CRS, or swap longitude and latitude.",
            latitude=beyond[0],
        )


def unit_vectors(lonlat: Array) -> Array:
    longitude, latitude = np.radians(lonlat.T)
    across = np.cos(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])


def on_ellipsoid(lonlat: Array, ellipsoid: Ellipsoid) -> Array:
    """In metres from its centre."""
    vectors, e2 = unit_vectors(lonlat), ellipsoid.eccentricity_squared
    return vectors * (ellipsoid.radius / np.sqrt(1 - e2 * vectors[:, 2:] ** 2)) * [1, 1, 1 - e2]


def directions_to_degrees(vectors: Array) -> Array:
    x, y, z = vectors.T
    return np.degrees(np.column_stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))
