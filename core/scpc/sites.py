"""The locations, in a frame and an order that depend on neither units, origin, rotation nor row order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ..arrays import Array, changes
from ..errors import InputError
from ..geometry.ellipsoid import Ellipsoid, Surface
from ..geometry.space import require_latitudes, unit_vectors


@dataclass(frozen=True)
class Sites:
    """Centred points within the unit ball. Geographic ones are in 3-D, on a sphere of this `radius`."""

    points: Array
    radius: float  # infinite on a plane
    order: Array  # the input row of each point
    unit: float  # their distance of 1, in metres or in the coordinates' units

    def __len__(self) -> int:
        return len(self.points)

    def arcs(self, chords: Array) -> Array:
        """Straight-line distances as great-circle ones."""
        if np.isinf(self.radius):
            return chords
        return 2 * self.radius * np.arcsin(np.minimum(chords / (2 * self.radius), 1))

    def distances(self, first: Array, second: Array) -> Array:
        return self.arcs(cdist(first, second))


def cartesian(coordinates: Array, geographic: Surface) -> Array:
    if not geographic:
        return coordinates
    require_latitudes(coordinates[:, 1])
    return unit_vectors(coordinates)


def make_sites(points: Array, geographic: Surface, tiebreak: Array) -> Sites:
    """Each axis points at the farthest point that the earlier axes leave. On a symmetric layout `tiebreak` decides."""
    if geographic:
        points = points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-300)
    centred = points - points[0]
    centred -= centred.mean(axis=0)
    size = np.linalg.norm(centred, axis=1).max()
    if size <= 1e-14 * np.abs(points).max():
        raise InputError("All the features are at one place, so they have no distances. Check the geometries.")
    rest = centred / size
    framed = np.zeros(points.shape)
    for axis in range(points.shape[1]):
        reach = np.linalg.norm(rest, axis=1)
        if reach.max() < 1e-10:
            break
        farthest = np.flatnonzero(reach >= reach.max() * (1 - 1e-7))
        anchor = farthest[np.argmax(tiebreak[farthest])]
        direction = rest[anchor] / reach[anchor]
        framed[:, axis] = rest @ direction
        rest -= np.outer(framed[:, axis], direction)
    order = np.lexsort((tiebreak, *coarse(framed).T))
    if geographic:
        return Sites(framed[order], 1 / size, order, size * Ellipsoid.of(geographic).equal_area_radius)
    return Sites(framed[order], np.inf, order, size)


def coarse(points: Array) -> Array:
    """Coordinates without their rounding noise, for sorting."""
    return np.floor(points * 2**22 + 0.3719)


def halved(points: Array, depth: int) -> Array:
    """Each site's cell, after every cell was halved along its longest side so many times."""
    count, keys = len(points), coarse(points)
    order: Array = np.arange(count, dtype=np.int64)
    leaf = (order << depth) // count
    for level in range(depth):
        cell = leaf >> (depth - level)
        starts = np.flatnonzero(changes(cell))
        placed = points[order]
        extent = np.maximum.reduceat(placed, starts) - np.minimum.reduceat(placed, starts)
        axis = np.argmax(extent * (1 + 1e-4 * np.arange(points.shape[1])), axis=1)
        order = order[np.argsort(cell * 2.0**25 + keys[order, axis[cell]], kind="stable")]
    return leaf[np.argsort(order)]
