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
    """An equal-area plane for the points of a space.

    A flat space is its own. A curved one gets Lambert's azimuthal plane about the centre of the `axes` or, if there
    are none, Behrmann's cylinder. Both start from the sphere that has the ellipsoid's area (methods/hot-spots.md).
    """

    space: Space
    axes: Array | None = None  # east, north and up at the centre
    middle: float = 0.0  # of the layer's longitudes: 180 if they run from 0 to 360

    @classmethod
    def about(cls, standard: Array, space: Space, azimuthal: bool = False) -> Plane:
        """Return the plane for points as `space.standard` gives them.

        With `azimuthal` it is Lambert's however far they spread, and is centred on their median, which strays do not
        move.
        """
        if not space.curved:
            return cls(space)
        vectors = _on_sphere(standard, space)
        middle = 180.0 if standard[:, 0].max() > 181 else 0.0
        if azimuthal:
            return cls(space, _axes_at(np.median(vectors, axis=0)), middle)

        # The middle of their box stays where it is when points are added inside, and with it a grid.
        axes = _axes_at(vectors.min(axis=0) + vectors.max(axis=0))
        for _ in range(2):
            local = axes @ vectors.T
            axes = _axes_at((local.min(axis=1) + local.max(axis=1)) @ axes)
        within_reach = (vectors @ axes[2]).min() > np.cos(WIDEST)
        return cls(space, axes if within_reach else None, middle)

    @property
    def radius(self) -> float:
        """The radius of the sphere that has the ellipsoid's area."""
        return self.space.ellipsoid.equal_area_radius

    def project(self, standard: Array) -> Array:
        """Return points on the plane, given as `space.standard` gives them."""
        if not self.space.curved:
            return standard
        vectors = _on_sphere(standard, self.space)
        if self.axes is None:
            # x = R·λ·cos 30° and y = R·sin φ / cos 30°, at the longitude λ and the latitude φ.
            x = np.radians(standard[:, 0]) * CYLINDER
            y = vectors[:, 2] / CYLINDER
            return self.radius * np.column_stack([x, y])
        # (x, y) = R·(east, north)·√(2/(1 + up)), for a unit vector along the axes.
        local = vectors @ self.axes.T
        stretch = np.sqrt(2 / np.maximum(1 + local[:, 2:], 1e-12))
        return self.radius * local[:, :2] * stretch

    def standard(self, points: Array) -> Array:
        """Return points of the plane as `space.standard` gives them, which undoes `project`."""
        if not self.space.curved:
            return points
        x, y = points.T / self.radius
        if self.axes is None:
            longitude = x / CYLINDER
            latitude = np.arcsin(np.clip(y * CYLINDER, -1, 1))
            lonlat = np.degrees(np.column_stack([longitude, latitude]))
        else:
            shrink = np.sqrt(np.maximum(1 - (x * x + y * y) / 4, 0))  # the inverse of the stretch
            local = np.column_stack([x * shrink, y * shrink, 2 * shrink**2 - 1])
            lonlat = directions_to_degrees(local @ self.axes)
            lonlat[:, 0] -= 360 * np.round((lonlat[:, 0] - self.middle) / 360)
        lonlat[:, 1] = self.space.ellipsoid.from_sphere(lonlat[:, 1])
        return lonlat

    def rings(self, rings: Array) -> Array:
        """Return rings of the plane, all of one length, in the layer's coordinates and untorn by the antimeridian."""
        standard = self.standard(rings.reshape(-1, 2)).reshape(rings.shape)
        longitude = standard[:, :, 0]
        if self.space.period:
            longitude -= 360 * np.round((longitude - longitude[:, :1]) / 360)
        elif self.space.curved and self.axes is None:  # a world map ends there
            np.clip(longitude, -180, 180, out=longitude)
        return self.space.coordinates(standard.reshape(-1, 2)).reshape(rings.shape)

    def for_distances(self, points: Array) -> tuple[Array, Surface]:
        """Return points of the plane and the surface to measure them on: the plane itself, if it is true enough."""
        if not self.space.curved:
            return points, False
        if self.axes is not None and np.hypot(*points.T).max() < FLAT * self.radius:
            return points, False
        return self.standard(points), self.space.surface


def ground_areas(shapes: Shapes) -> Array:
    """Return the area of each feature's polygons, in square metres."""
    vertices = shapes.vertices
    if not len(vertices.points):
        return np.zeros(len(shapes))
    space = shapes.space
    if space.kind == "projected":  # its seam need not be the antimeridian, so each feature is scaled where it lies
        middles = np.nan_to_num(shapes.middles)
        return ground_areas(shapes.in_space(space.flat)) * space.area_at(middles) / space.unit**2
    standard = space.standard(np.nan_to_num(vertices.points))
    projected = replace(vertices, points=Plane(space).project(standard))
    signs = (vertices.path_role == SHELL) * 1 - (vertices.path_role == HOLE)
    return np.bincount(vertices.path_owner, np.abs(projected.signed_areas()) * signs, len(shapes))


def _axes_at(direction: Array) -> Array:
    """Return the unit vectors that point east, north and up, where this direction meets the sphere."""
    longitude, latitude = directions_to_degrees(direction[None])[0]
    return unit_vectors(np.array([[longitude + 90, 0], [longitude, latitude + 90], [longitude, latitude]]))


def _on_sphere(lonlat: Array, space: Space) -> Array:
    """Return the points as unit vectors, on the sphere that keeps the ellipsoid's areas."""
    return unit_vectors(np.column_stack([lonlat[:, 0], space.ellipsoid.to_sphere(lonlat[:, 1])]))
