"""A plane in metres on which equal areas are equal on the ground."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..geometry.ellipsoid import Surface
from ..geometry.shapes import Shapes
from ..geometry.space import Space, directions_to_degrees, unit_vectors
from ..geometry.vertices import HOLE, SHELL

FLAT = 0.31  # radii from the centre within which the plane's distances are true to 1%
WIDEST = np.radians(70)  # from the centre; a wider area goes on a cylinder, which has no antipode
CYLINDER = np.cos(np.radians(30))  # Behrmann's: true shapes at 30° north and south


@dataclass(frozen=True)
class Plane:
    """A projected layer's own plane; otherwise Lambert's azimuthal one about `axes[2]`, or with no axes a cylinder."""

    space: Space
    axes: Array | None = None  # east, north and up at the centre
    middle: float = 0.0  # of the layer's longitudes: 180 if they run from 0 to 360

    @classmethod
    def about(cls, standard: Array, space: Space, azimuthal: bool = False) -> Plane:
        """For points as `space.standard` gives them. `azimuthal` insists on that plane, whatever their strays."""
        if not space.curved:
            return cls(space)
        vectors, middle = _on_sphere(standard, space), 180.0 * (standard[:, 0].max() > 181)
        axes = _axes_at(np.array([np.median(v) if azimuthal else v.min() + v.max() for v in vectors.T]))
        if not azimuthal:
            # The middle of their box stays where it is when points are added inside, and with it a grid.
            for _ in range(2):
                local = axes @ vectors.T
                axes = _axes_at((local.min(axis=1) + local.max(axis=1)) @ axes)
        return cls(space, axes if azimuthal or (vectors @ axes[2]).min() > np.cos(WIDEST) else None, middle)

    @property
    def radius(self) -> float:
        return self.space.ellipsoid.equal_area_radius

    def project(self, standard: Array) -> Array:
        if not self.space.curved:
            return standard
        vectors = _on_sphere(standard, self.space)
        if self.axes is None:
            return self.radius * np.column_stack([np.radians(standard[:, 0]) * CYLINDER, vectors[:, 2] / CYLINDER])
        local = vectors @ self.axes.T
        return self.radius * local[:, :2] * np.sqrt(2 / np.maximum(1 + local[:, 2:], 1e-12))

    def standard(self, points: Array) -> Array:
        """The reverse of `project`."""
        if not self.space.curved:
            return points
        x, y = points.T / self.radius
        if self.axes is None:
            lonlat = np.degrees(np.column_stack([x / CYLINDER, np.arcsin(np.clip(y * CYLINDER, -1, 1))]))
        else:
            shrink = np.sqrt(np.maximum(1 - (x * x + y * y) / 4, 0))
            lonlat = directions_to_degrees(np.column_stack([x * shrink, y * shrink, 2 * shrink**2 - 1]) @ self.axes)
            lonlat[:, 0] -= 360 * np.round((lonlat[:, 0] - self.middle) / 360)
        lonlat[:, 1] = self.space.ellipsoid.from_sphere(lonlat[:, 1])
        return lonlat

    def rings(self, rings: Array) -> Array:
        """Rings of the plane, all of one length, in the layer's coordinates. None is torn at the antimeridian."""
        standard = self.standard(rings.reshape(-1, 2)).reshape(rings.shape)
        longitude = standard[:, :, 0]
        if self.space.period:
            longitude -= 360 * np.round((longitude - longitude[:, :1]) / 360)
        elif self.space.curved and self.axes is None:  # a world map ends there
            np.clip(longitude, -180, 180, out=longitude)
        return self.space.coordinates(standard.reshape(-1, 2)).reshape(rings.shape)

    def for_distances(self, points: Array) -> tuple[Array, Surface]:
        """Points of the plane as they are or, where its distances are not true, in degrees; and which it is."""
        flat = not self.space.curved or (self.axes is not None and np.hypot(*points.T).max() < FLAT * self.radius)
        return (points, False) if flat else (self.standard(points), self.space.surface)


def ground_areas(shapes: Shapes) -> Array:
    """Of each feature's polygons, in square metres."""
    vertices = shapes.vertices
    if not len(vertices.points):
        return np.zeros(len(shapes))
    space = shapes.space
    if space.kind == "projected":  # its seam need not be the antimeridian, so each feature is scaled where it lies
        middles = np.nan_to_num(shapes.middles)
        return ground_areas(shapes.in_space(space.flat)) * space.area_at(middles) / space.unit**2
    projected = replace(vertices, points=Plane(space).project(space.standard(np.nan_to_num(vertices.points))))
    signs = (vertices.path_role == SHELL) * 1 - (vertices.path_role == HOLE)
    return np.bincount(vertices.path_owner, np.abs(projected.signed_areas()) * signs, len(shapes))


def _axes_at(direction: Array) -> Array:
    east, north = directions_to_degrees(direction[None])[0]
    return unit_vectors(np.array([[east + 90, 0], [east, north + 90], [east, north]]))


def _on_sphere(lonlat: Array, space: Space) -> Array:
    return unit_vectors(np.column_stack([lonlat[:, 0], space.ellipsoid.to_sphere(lonlat[:, 1])]))
