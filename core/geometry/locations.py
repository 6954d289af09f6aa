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
        """`distance`, widened just enough to take in whatever ties with it up to rounding."""
        return distance * (1 + 1e-9) + self._rounding

    def distances(self, first: Array, second: Array) -> Array:
        a, b = self.points[first], self.points[second]
        if not self.geographic or not len(a):
            return np.sqrt(((a - b) ** 2).sum(axis=1))
        return Ellipsoid.of(self.geographic).distances(a, b)

    def pairs(self, rows: slice, edges: Array) -> tuple[Array, Array, Array]:
        """Each pair (i in `rows`, j ≠ i) within the last edge, and the first edge that it does not exceed."""
        edges = self.inclusive(edges)
        found = cKDTree(self.cartesian[rows]).sparse_distance_matrix(self.tree, edges[-1], output_type="ndarray")
        first, second, chord = found["i"] + rows.start, found["j"], found["v"]
        if self.geographic:
            # The longest chord that can lie within an edge, and the longest that must.
            radii = Ellipsoid.of(self.geographic).curvature_radii
            may, must = (2 * r * np.sin(np.minimum(edges / (2 * r), np.pi / 2)) for r in radii)
            band = np.searchsorted(may, chord)
            unsure = np.flatnonzero(band != np.searchsorted(must, chord))
            band[unsure] = np.searchsorted(edges, self.distances(first[unsure], second[unsure]))
        else:
            band = np.searchsorted(edges, chord)
        keep = (first != second) & (band < len(edges))
        return first[keep], second[keep], band[keep]

    def counts_within(self, distance: float, rows: slice = slice(None)) -> Array:
        return self.tree.query_ball_point(self.cartesian[rows], self.inclusive(distance), return_length=True) - 1
