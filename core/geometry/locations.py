"""Points among which to find neighbours and measure distances."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..errors import InputError
from .ellipsoid import Ellipsoid, Surface
from .space import on_ellipsoid, require_latitudes


class Locations:
    """Points in a k-d tree. Geographic ones sit in 3-D, where the antimeridian and the poles are nothing special.

    The tree measures chords, which never exceed the true distances.
    """

    def __init__(self, points: Array, geographic: Surface = False) -> None:
        if not np.isfinite(points).all():
            raise InputError("Some coordinates are missing or infinite. Leave those features out.")
        self.points = points
        self.geographic = geographic
        self.cartesian = points
        if geographic:
            require_latitudes(points[:, 1])
            self.points = np.column_stack([points[:, 0], np.clip(points[:, 1], -90, 90)])
            self.cartesian = on_ellipsoid(self.points, Ellipsoid.of(geographic))
        self.tree = cKDTree(self.cartesian)
        self._rounding = 8 * np.finfo(float).eps * np.abs(self.cartesian).max(initial=0)

    def __len__(self) -> int:
        return len(self.points)

    def inclusive(self, distance: Any) -> Any:
        """Return `distance`, widened just enough to take in whatever ties with it up to rounding."""
        return distance * (1 + 1e-9) + self._rounding

    def distances(self, first: Array, second: Array) -> Array:
        """Return the true distance between each two of these rows."""
        start = self.points[first]
        end = self.points[second]
        if not self.geographic or not len(start):
            return np.sqrt(((start - end) ** 2).sum(axis=1))
        return Ellipsoid.of(self.geographic).distances(start, end)

    def pairs(self, rows: slice, edges: Array) -> tuple[Array, Array, Array]:
        """Return each pair (i in `rows`, j ≠ i) within the last edge, and the first edge that it does not exceed."""
        edges = self.inclusive(edges)
        close = cKDTree(self.cartesian[rows]).sparse_distance_matrix(self.tree, edges[-1], output_type="ndarray")
        first = close["i"] + rows.start
        second = close["j"]
        chord = close["v"]
        if self.geographic:
            # A geodesic is worked out only where the flattest and the most curved one would fall in different bands.
            largest_radius, smallest_radius = Ellipsoid.of(self.geographic).curvature_radii
            band = np.searchsorted(_chords(edges, largest_radius), chord)
            unsure = np.flatnonzero(band != np.searchsorted(_chords(edges, smallest_radius), chord))
            band[unsure] = np.searchsorted(edges, self.distances(first[unsure], second[unsure]))
        else:
            band = np.searchsorted(edges, chord)
        keep = (first != second) & (band < len(edges))
        return first[keep], second[keep], band[keep]

    def counts_within(self, distance: float, rows: slice = slice(None)) -> Array:
        """Return how many other points lie within a chord of this length from each of the rows."""
        return self.tree.query_ball_point(self.cartesian[rows], self.inclusive(distance), return_length=True) - 1


def _chords(arcs: Array, radius: float) -> Array:
    """Return the chords 2r·sin(arc/2r) of these arcs on a circle, or its diameter for an arc beyond half of it."""
    return 2 * radius * np.sin(np.minimum(arcs / (2 * radius), np.pi / 2))
