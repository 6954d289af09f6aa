"""The ground that points cover, without the seas and the other counties that their convex hull takes in."""

from __future__ import annotations

import numpy as np
from scipy.spatial import Delaunay, cKDTree

from ..arrays import Array, slices
from ..progress import Progress
from .lattice import Lattice

RANK = 8  # of the neighbour whose distance d gives the density at a place
CHANCE = 20  # one map in so many has a triangle dropped by chance
MARGIN = 0.25  # of d, around each place: the outermost points lie a little inside the true edge
MOST_PLACES = 20_000  # that are triangulated; more would only draw the edge more finely than any grid


class Footprint:
    """Delaunay's triangles, less those that are too large for the density at their sparsest corner, with a margin.

    A circle of radius R is empty with probability exp(−8(R/d)²), and there are about 2n triangles. One density for the
    whole map would cut too much from clustered data.
    """

    def __init__(self, places: Array) -> None:
        order = np.argsort(places @ [0.8, 0.6])
        self.places = places = places[order[:: 1 + len(places) // MOST_PLACES]]
        self._tree, self._mesh = cKDTree(places), Delaunay(places - places[0])
        self._reach = self._tree.query(places, [min(RANK, len(places) - 1) + 1])[0][:, 0]
        a, b, c = np.moveaxis(places[self._mesh.simplices], 1, 0)
        areas = np.abs((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]) / 2
        sides = np.prod([np.hypot(*side.T) for side in (a - b, b - c, c - a)], axis=0)
        radii = sides / np.maximum(4 * areas, 1e-12 * sides ** (2 / 3))
        self._kept = RANK * (radii / self._reach[self._mesh.simplices].max(axis=1)) ** 2 < np.log(CHANCE * len(places))
        self.area = float(areas[self._kept].sum() or areas.sum())  # without the margin
        # Next to a pile of points, d is no measure of the ground.
        self._margins = MARGIN * np.minimum(self._reach, np.sqrt(self.area * RANK / np.pi / len(places)) * 2)

    @property
    def bounds(self) -> Array:
        return np.r_[
            (self.places - self._margins[:, None]).min(axis=0), (self.places + self._margins[:, None]).max(axis=0)
        ]

    @property
    def outline(self) -> tuple[Array, Array]:
        """The two ends of each edge between a triangle that is kept and one that is not, or the outside."""
        opposite = self._mesh.neighbors  # the triangle across from each corner; −1 on the hull
        opposite_kept = (opposite >= 0) & self._kept[opposite]
        triangle, corner = np.nonzero(self._kept[:, None] & ~opposite_kept)
        starts = self._mesh.simplices[triangle, (corner + 1) % 3]
        ends = self._mesh.simplices[triangle, (corner + 2) % 3]
        return self.places[starts], self.places[ends]

    def cells_inside(self, lattice: Lattice, progress: Progress) -> Array:
        """Return the cells whose centres it covers, in order."""
        in_triangles = lattice.inside(*self.outline)
        near_places = lattice.near(self.places, self._margins)
        candidates = np.union1d(in_triangles, near_places)
        return candidates[self.covers(lattice.centres(candidates), progress)]

    def covers(self, points: Array, progress: Progress) -> Array:
        covered = np.zeros(len(points), dtype=bool)
        for block in progress.over(slices(len(points), 100_000)):
            triangle = self._mesh.find_simplex(points[block] - self.places[0])
            covered[block] = inside = (triangle >= 0) & self._kept[triangle]
            rest = block.start + np.flatnonzero(~inside)
            away, nearest = self._tree.query(points[rest], distance_upper_bound=self._margins.max())
            covered[rest] = away <= np.r_[self._margins, 0][nearest]
        return covered
