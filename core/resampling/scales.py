"""A map's patterns, from large to small, in three parts that are orthogonal to each other and to a constant.

The *plane* is the linear trend. The *coarse* part is all the rest on a small map, and on a large one what a few hundred
landmarks can draw. The *fine* part is what they cannot.
"""

from __future__ import annotations

import numpy as np
from scipy import linalg, optimize, sparse

from ..arrays import Array
from ..progress import Progress
from .landmarks import graph_bumps, interpolation, lattice_bumps, spread_landmarks
from .landscape import Landscape

WHOLE_UP_TO = 320  # features; each kernel that is tried costs a dense eigendecomposition of the coarse part
LANDMARKS = 200
FEWEST_PLACES = 10  # with fewer distinct locations, distance says too little, and links stand in for it
FLAT = 0.1  # on a sphere, a third axis this much shorter than the first is curvature and no direction of trend
MOST_LATTICES = 12
PROBES = 4  # random fields per kind of fine pattern, from which its energies are learned


class Scales:
    """`points` are planar, or in 3-D on a sphere. Without them there is no plane, and links stand in for distance."""

    def __init__(self, landscape: Landscape, points: Array | None, progress: Progress) -> None:
        n = self.n = landscape.n
        self.plane, self.extents, points = _principal_axes(points, n)
        if n > WHOLE_UP_TO and points is not None and len(spread_landmarks(points, FEWEST_PLACES)) < FEWEST_PLACES:
            points = None
        rng = np.random.default_rng(0)
        walk = ((sparse.diags(1 / landscape.margins) @ landscape.form + sparse.identity(n)) / 2).tocsr()
        if n <= WHOLE_UP_TO:
            self.landmarks, self._bumps = points, sparse.identity(n, format="csr")
        elif points is None:
            self.landmarks, self._bumps = None, graph_bumps(walk, rng.choice(n, LANDMARKS, replace=False))
        else:
            self.landmarks = spread_landmarks(points, LANDMARKS)
            self._bumps = interpolation(points, self.landmarks)
        progress.set(0.3)

        gram = (self._bumps.T @ self._bumps).toarray()
        sizes, mix = np.linalg.eigh(gram)
        mix = mix[:, sizes > 1e-8 * sizes[-1]] / np.sqrt(sizes[sizes > 1e-8 * sizes[-1]])
        self._trend = np.column_stack([np.full(n, n**-0.5), self.plane])
        self._mix = mix @ linalg.null_space((self._bumps.T @ self._trend).T @ mix)  # bumps·mix is orthonormal
        self.from_landmarks = self._mix.T @ gram  # the coarse coefficients of a field given at the landmarks
        laplacian = (sparse.diags(landscape.margins) - landscape.form) * n
        self.laplacian = self._mix.T @ ((self._bumps.T @ (laplacian @ self._bumps)) @ self._mix)

        # Each turns white noise into one kind of fine pattern. The last leaves it white.
        self.filters: list[sparse.csr_matrix] = []
        if n > WHOLE_UP_TO:
            if points is None or self.landmarks is None:
                bumps = _graph_levels(walk, rng, progress)
            else:
                bumps = _lattices(points, self.landmarks, progress)
            self.filters = [*map(_unit_rows, [*bumps, walk]), sparse.identity(n, format="csr")]
            kinds = list(np.identity(len(self.filters)))
            probes = (self.fine_fields(kind, PROBES, rng) for kind in progress.part(0.7, 1).over(kinds))
            self._responses = np.column_stack([self.fine_energies(probe).mean(axis=1) for probe in probes])

    def coarse(self, fields: Array) -> Array:
        """The coefficients of each column's coarse part."""
        return self._mix.T @ (self._bumps.T @ fields)

    def coarse_fields(self, coefficients: Array) -> Array:
        return self._bumps @ (self._mix @ coefficients)

    def fine(self, fields: Array) -> Array:
        return fields - self._trend @ (self._trend.T @ fields) - self.coarse_fields(self.coarse(fields))

    def fine_energies(self, fine: Array) -> Array:
        """A row per filter, of what it passes of each column. The last row is the whole energy."""
        return np.array([((kind.T @ fine) ** 2).sum(axis=0) for kind in self.filters])

    def fine_variances(self, energies: Array) -> Array:
        """How much of each kind of pattern gives these energies, on average."""
        trust = np.sqrt([kind.shape[1] for kind in self.filters]) / np.maximum(energies, 1e-9 * self._responses[:, -1])
        design = self._responses * trust[:, None]
        lengths = np.linalg.norm(design, axis=0)
        return optimize.nnls(design / lengths, energies * trust, maxiter=1000)[0] / lengths

    def fine_fields(self, variances: Array, count: int, rng: np.random.Generator) -> Array:
        fields = np.zeros((self.n, count))
        for kind, variance in zip(self.filters, variances):
            if variance > 0:
                fields += kind @ (rng.standard_normal((kind.shape[1], count)) * np.sqrt(variance))
        return self.fine(fields)


def _principal_axes(points: Array | None, count: int) -> tuple[Array, Array, Array | None]:
    """The plane's orthonormal columns, the map's extent along each, and the points on those axes with unit spread."""
    if points is None or not np.ptp(points, axis=0).any():
        return np.empty((count, 0)), np.empty(0), None
    columns, extents, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    extents = extents / extents[0]
    trends = extents > np.array([0, 1e-6, FLAT])[: len(extents)]
    return columns[:, trends], extents[trends], columns * extents * np.sqrt(count)


def _lattices(points: Array, landmarks: Array, progress: Progress) -> list[sparse.csr_matrix]:
    """From the landmarks' spacing down, halving until most features have a cell to themselves."""
    side = float(np.quantile(np.sort(linalg.norm(landmarks[:, None] - landmarks, axis=2))[:, 1], 0.75))
    found: list[sparse.csr_matrix] = []
    places = len(np.unique(points[:, 0] + 1j * points[:, 1]))
    while len(found) < MOST_LATTICES and (not found or found[-1].shape[1] < places / 3):
        progress.check()
        found.append(lattice_bumps(points, side / 2 ** len(found)))
    return found


def _graph_levels(walk: sparse.csr_matrix, rng: np.random.Generator, progress: Progress) -> list[sparse.csr_matrix]:
    """Four times as many landmarks each time, up to one for every three features."""
    n, count, found = walk.shape[0], 2 * LANDMARKS, []
    while count < n / 3:
        progress.check()
        found.append(graph_bumps(walk, rng.choice(n, count, replace=False)))
        count *= 4
    return found


def _unit_rows(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    """So that the filtered noise has the same variance everywhere."""
    lengths = np.sqrt(np.asarray(matrix.multiply(matrix).sum(axis=1)).ravel())
    return (sparse.diags(1 / np.maximum(lengths, 1e-12)) @ matrix).tocsr()
