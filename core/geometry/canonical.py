"""Points in a frame and an order that depend on neither units, origin, rotation nor row order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ..arrays import Array, changes
from ..errors import InputError
from .ellipsoid import Ellipsoid, Surface
from .space import require_latitudes, unit_vectors


@dataclass(frozen=True)
class CanonicalPoints:
    """Centred points within the unit ball. Geographic ones are in three dimensions, on a sphere of this `radius`."""

    points: Array
    radius: float  # infinite on a plane
    order: Array  # the input row of each point
    unit: float  # their distance of 1, in metres or in the coordinates' units

    def __len__(self) -> int:
        return len(self.points)

    def arcs(self, chords: Array) -> Array:
        """Return straight-line distances as great-circle ones: 2R·arcsin(chord/2R)."""
        if np.isinf(self.radius):
            return chords
        return 2 * self.radius * np.arcsin(np.minimum(chords / (2 * self.radius), 1))

    def distances(self, first: Array, second: Array) -> Array:
        """Return the matrix of distances between two sets of points in this frame."""
        return self.arcs(cdist(first, second))


def cartesian(coordinates: Array, geographic: Surface) -> Array:
    """Return planar coordinates as they are, and longitudes and latitudes as points on the unit sphere."""
    if not geographic:
        return coordinates
    require_latitudes(coordinates[:, 1])
    return unit_vectors(coordinates)


def canonical_points(points: Array, geographic: Surface, tiebreak: Array) -> CanonicalPoints:
    """Return `cartesian` points centred, scaled, turned and sorted. On a symmetric layout, `tiebreak` decides how."""
    if geographic:  # a mean of points on the sphere lies inside it
        points = points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-300)
    centred = points - points[0]  # first, so that a far origin costs no digits
    centred -= centred.mean(axis=0)
    size = np.linalg.norm(centred, axis=1).max()
    if size <= 1e-14 * np.abs(points).max():
        raise InputError("All the features are at one place, so they have no distances. Check the geometries.")

    turned = _turned(centred / size, tiebreak)
    order = np.lexsort((tiebreak, *_sort_keys(turned).T))
    if geographic:
        metres = size * Ellipsoid.of(geographic).equal_area_radius
        return CanonicalPoints(turned[order], radius=1 / size, order=order, unit=metres)
    return CanonicalPoints(turned[order], radius=np.inf, order=order, unit=size)


def halved(points: Array, depth: int) -> Array:
    """Return each canonical point's cell, after every cell was halved along its longest side `depth` times.

    The cells hold equal numbers of points, as the leaves of a balanced k-d tree do.
    """
    count = len(points)
    keys = _sort_keys(points)
    order: Array = np.arange(count, dtype=np.int64)
    leaf = (order << depth) // count  # of each position in the order
    preference = 1 + 1e-4 * np.arange(points.shape[1])  # so that rounding does not choose between equal sides
    for level in range(depth):
        cell = leaf >> (depth - level)
        starts = np.flatnonzero(changes(cell))
        placed = points[order]
        extent = np.maximum.reduceat(placed, starts) - np.minimum.reduceat(placed, starts)
        longest = np.argmax(extent * preference, axis=1)
        # The keys lie within ±2²², so this sorts by cell and then along the cell's longest side.
        order = order[np.argsort(cell * 2.0**25 + keys[order, longest[cell]], kind="stable")]
    return leaf[np.argsort(order)]


def _turned(remainder: Array, tiebreak: Array) -> Array:
    """Return the points on new axes, each of which points at the farthest point that the earlier axes leave.

    This overwrites the points that it is given.
    """
    turned = np.zeros(remainder.shape)
    for axis in range(remainder.shape[1]):
        lengths = np.linalg.norm(remainder, axis=1)
        if lengths.max() < 1e-10:
            break
        farthest = np.flatnonzero(lengths >= lengths.max() * (1 - 1e-7))
        anchor = farthest[np.argmax(tiebreak[farthest])]
        direction = remainder[anchor] / lengths[anchor]
        turned[:, axis] = remainder @ direction
        remainder -= np.outer(turned[:, axis], direction)
    return turned


def _sort_keys(points: Array) -> Array:
    """Return coordinates without their rounding noise. The odd offset keeps round numbers off the steps' edges."""
    return np.floor(points * 2**22 + 0.3719)
