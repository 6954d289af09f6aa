"""A plane in metres on which equal areas are equal on the ground."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..geometry.shapes import Shapes
from ..geometry.space import EQUATOR_RADIUS, Space, directions_to_degrees, unit_vectors
from ..geometry.vertices import HOLE, SHELL

# The sphere with the area of WGS 84, and the series from a latitude to the one that keeps areas on it, and back.
RADIUS = 6371007.181
TO_SPHERE, TO_ELLIPSOID = (-2.2392088e-3, 2.13077e-6), (2.2392089e-3, 2.88308e-6)
FLAT = 2e6  # metres from the centre within which the plane's distances are true to 1%
WIDEST = np.radians(70)  # from the centre; a wider area goes on a cylinder, which has no antipode
CYLINDER = np.cos(np.radians(30))  # Behrmann's: true shapes at 30° north and south


@dataclass(frozen=True)
class Plane:
    """A projected layer's own plane; otherwise Lambert's azimuthal one about `axes[2]`, or with no axes a cylinder."""

    space: Space
    axes: Array | None = None  # east, north and up at the centre
    middle: float = 0.0  # of the layer's longitudes: 180 if they run from 0 to 360

    @classmethod
    def about(cls, points: Array, space: Space, azimuthal: bool = False) -> Plane:
        """For these points in the layer's coordinates. `azimuthal` insists on that plane, however wide they spread."""
        if not space.curved:
            return cls(space)
        lonlat = space.standard(points)
        vectors, middle = _on_sphere(lonlat), 180.0 * (lonlat[:, 0].max() > 181)
        centre = directions_to_degrees(np.median(vectors, axis=0)[None])[0]
        axes = unit_vectors(np.array([[centre[0] + 90, 0], [centre[0], centre[1] + 90], centre]))
        return cls(space, axes if azimuthal or (vectors @ axes[2]).min() > np.cos(WIDEST) else None, middle)

    def project(self, points: Array) -> Array:
        standard = self.space.standard(points)
        if not self.space.curved:
            return standard
        vectors = _on_sphere(standard)
        if self.axes is None:
            return RADIUS * np.column_stack([np.radians(standard[:, 0]) * CYLINDER, vectors[:, 2] / CYLINDER])
        local = vectors @ self.axes.T
        return RADIUS * local[:, :2] * np.sqrt(2 / np.maximum(1 + local[:, 2:], 1e-12))

    def degrees(self, points: Array) -> Array:
        """Longitude and latitude of points of the plane. Only for a curved space."""
        x, y = points.T / RADIUS
        if self.axes is None:
            lonlat = np.degrees(np.column_stack([x / CYLINDER, np.arcsin(np.clip(y * CYLINDER, -1, 1))]))
        else:
            shrink = np.sqrt(np.maximum(1 - (x * x + y * y) / 4, 0))
            lonlat = directions_to_degrees(np.column_stack([x * shrink, y * shrink, 2 * shrink**2 - 1]) @ self.axes)
            lonlat[:, 0] -= 360 * np.round((lonlat[:, 0] - self.middle) / 360)
        lonlat[:, 1] = _shifted(lonlat[:, 1], TO_ELLIPSOID)
        return lonlat

    def rings(self, rings: Array) -> Array:
        """Rings of the plane, all of one length, in the layer's coordinates. None is torn at the antimeridian."""
        if not self.space.curved:
            return rings / self.space.unit
        longitude, latitude = self.degrees(rings.reshape(-1, 2)).T.reshape(2, len(rings), -1)
        longitude = longitude - 360 * np.round((longitude - longitude[:, :1]) / 360)
        if self.space.kind == "mercator":
            north = np.arcsinh(np.tan(np.radians(np.clip(latitude, -89.9, 89.9))))
            longitude, latitude = EQUATOR_RADIUS * np.radians(longitude), EQUATOR_RADIUS * north
        return np.stack([longitude, latitude], axis=2) / self.space.unit

    def for_distances(self, points: Array) -> tuple[Array, bool]:
        """Points of the plane as they are or, where its distances are not true, in degrees; and which it is."""
        flat = not self.space.curved or (self.axes is not None and np.hypot(*points.T).max() < FLAT)
        return (points, False) if flat else (self.degrees(points), True)


def ground_areas(shapes: Shapes) -> Array:
    """Of each feature's polygons, in square metres."""
    vertices = shapes.vertices
    if not len(vertices.points):
        return np.zeros(len(shapes))
    projected = replace(vertices, points=Plane(shapes.space).project(np.nan_to_num(vertices.points)))
    signs = (vertices.path_role == SHELL) * 1 - (vertices.path_role == HOLE)
    return np.bincount(vertices.path_owner, np.abs(projected.signed_areas()) * signs, len(shapes))


def _on_sphere(lonlat: Array) -> Array:
    return unit_vectors(np.column_stack([lonlat[:, 0], _shifted(lonlat[:, 1], TO_SPHERE)]))


def _shifted(latitude: Array, series: tuple[float, float]) -> Array:
    angle = np.radians(latitude)
    return np.degrees(angle + series[0] * np.sin(2 * angle) + series[1] * np.sin(4 * angle))
