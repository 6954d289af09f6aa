"""The large-n path: all pairs of sites, summarised by a near-linear number of pairs of cells.

The sites are halved again and again. Two cells that lie far apart for their size stand for all the pairs
between them at one distance, and nearer ones are opened up, down to single sites. The relative error in
distance is thus small at every scale, however clustered the sites are.

This use of a tree is our own (methods/scpc.md, eq. 23). Its error is measured in validation/scpc.md, Paths.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse

from ..arrays import Array, slices
from ..geometry.canonical import CanonicalPoints, halved
from ..progress import Progress, in_threads
from .eigen import leading
from .pairs import COINCIDENT, Kernel, Pairs, distance_bins, exponential

SUBSAMPLE_LEVEL = 10  # 2¹⁰ cells give the Nyström subsample
REFINEMENTS = 4  # steps of subspace iteration
PAIR_BUDGET = 3e6  # below this, cells are opened more readily than accuracy strictly needs
FEWEST_BINS = 50  # per e-fold of distance
MOST_BINS = 400  # likewise: among few pairs, the errors within a bin do not average out
# Large cells carry the smooth components, so they are held to a stricter standard.
FIRST_MERGED_LEVEL = 9  # larger cells are always opened
FIRST_LENIENT_LEVEL = 12  # larger cells must lie twice as far apart
OFF_THE_GRID = 1.000137  # an odd factor, so that on a regular grid rounding does not decide which cells are apart


class TreePairs(Pairs):
    """Cells are numbered as in a heap: cell k holds 2k and 2k + 1, and the last level's cells hold a site or none."""

    name = "large"
    tie = 2e-3

    def __init__(self, sites: CanonicalPoints, progress: Progress) -> None:
        count = len(sites)
        self.sites = sites
        self.depth = int(np.ceil(np.log2(count)))
        self.leaf = 2**self.depth + halved(sites.points, self.depth)
        self.sizes = self._cell_sums(np.ones((count, 1)))[:, 0]
        self.centres = self._cell_sums(sites.points) / np.maximum(self.sizes, 1)[:, None]
        self.variances = self._cell_variances()

        separation = np.clip(np.sqrt(PAIR_BUDGET / (3 * count)), 2.0, 12.0)
        first, second, distance = self._separated_pairs(separation, progress)
        bins = distance_bins(distance, int(np.clip(1e5 / count, FEWEST_BINS, MOST_BINS)))
        by_bin = np.argsort(bins.astype(np.int16), kind="stable")
        self.first = first[by_bin]
        self.second = second[by_bin]
        self.pair_distance = distance[by_bin]
        self.bin_start = np.r_[0, np.flatnonzero(np.diff(bins[by_bin])) + 1, len(by_bin)]

        site_pairs = self.sizes[self.first] * self.sizes[self.second]
        counts = np.add.reduceat(site_pairs, self.bin_start[:-1])
        mean_distances = np.add.reduceat(site_pairs * self.pair_distance, self.bin_start[:-1]) / counts
        super().__init__(sites, mean_distances, counts)

    def components(self, decay: float, count: int, progress: Progress) -> tuple[Array, Array]:
        """Return the leading eigenpairs by Nyström's method, refined by a few steps of subspace iteration."""
        vectors = self._nystrom_vectors(decay, count)
        shape = (len(self.sizes), len(self.sizes))
        upper = sparse.csr_matrix((exponential(decay * self.pair_distance), (self.first, self.second)), shape=shape)
        for _ in progress.over(range(REFINEMENTS)):
            image = self._correlation_times(upper, vectors)
            image -= image.mean(axis=0)
            # The Rayleigh–Ritz step gives the best eigenpairs within the vectors' span, largest first.
            values, rotation = linalg.eigh(vectors.T @ image)
            values = values[::-1]
            rotation = rotation[:, ::-1][:, values > 1e-7 * values[0]]
            eigenvectors = vectors @ rotation[:, :count]
            # Their images, made orthonormal, start the next step.
            vectors = image @ (rotation / values[: rotation.shape[1]])
            vectors = vectors @ linalg.inv(linalg.cholesky(vectors.T @ vectors))
        return values[: eigenvectors.shape[1]], eigenvectors

    def cells(self, level: int) -> Array:
        return (self.leaf >> (self.depth - level)) - 2**level

    def covariances(
        self, blocks: Sequence[Array], models: Sequence[tuple[Kernel, float]], progress: Progress
    ) -> list[Array]:
        """Return each VᵀΣV. The products are added up by distance once, after which a model costs next to nothing."""
        distances = np.where(self.distances > COINCIDENT, self.distances, 0)
        correlations = np.array([kernel(decay * distances) for kernel, decay in models])

        def stack(block: Array) -> Array:
            upper = np.tensordot(correlations, self._products_by_bin(block, progress.quiet()), 1)
            return upper + upper.transpose(0, 2, 1) + block.T @ block

        return in_threads(stack, blocks, progress)

    def _nystrom_vectors(self, decay: float, count: int) -> Array:
        """Return rough eigenvectors, which are constant on cells, from a subsample of one point per cell."""
        level = min(self.depth - 1, max(SUBSAMPLE_LEVEL, int(np.log2(count)) + 3))
        root_sizes = np.sqrt(self.sizes[_cells_at(level)])
        centres = self.centres[_cells_at(level)]
        matrix = exponential(decay * self.sites.distances(centres, centres)) * np.outer(root_sizes, root_sizes)
        width = min(len(centres) - 1, count + 10)
        _, vectors = leading(matrix, root_sizes / np.linalg.norm(root_sizes), width)
        return (vectors / root_sizes[:, None])[self.cells(level)]

    def _correlation_times(self, upper: sparse.csr_matrix, vectors: Array) -> Array:
        """Return Σ·vectors, where `upper` has the correlation of each pair of cells once."""
        sums = self._cell_sums(vectors)
        from_second, from_first = in_threads(lambda half: half @ sums, (upper, upper.T))
        received = from_second + from_first
        for level in range(1, self.depth + 1):  # each cell hands what it has received to its two halves
            received[_cells_at(level)] += np.repeat(received[_cells_at(level - 1)], 2, axis=0)
        return received[self.leaf] + vectors

    def _products_by_bin(self, block: Array, progress: Progress) -> Array:
        """Return, for each bin of distance, the sum over its pairs of cells of their sums' outer product."""
        sums = self._cell_sums(block)
        width = block.shape[1]

        def add_up(index: int) -> Array:
            in_bin = slice(self.bin_start[index], self.bin_start[index + 1])
            first = self.first[in_bin]
            second = self.second[in_bin]
            total = np.zeros((width, width))
            for part in slices(len(first), 2048):
                total += sums.take(first[part], axis=0).T @ sums.take(second[part], axis=0)
            return total

        return np.array([add_up(index) for index in progress.over(range(len(self.distances)))])

    def _cell_sums(self, columns: Array) -> Array:
        """Return the columns' sums over every cell."""
        sums = np.zeros((2 ** (self.depth + 1), columns.shape[1]))
        sums[self.leaf] = columns
        for level in reversed(range(self.depth)):
            children = sums[_cells_at(level + 1)]
            np.add(children[::2], children[1::2], out=sums[_cells_at(level)])
        return sums

    def _cell_variances(self) -> Array:
        """Return the mean squared distance of each cell's sites from its centre, built up from its halves'."""
        variances = np.zeros(len(self.sizes))
        for level in reversed(range(self.depth)):
            cells = np.arange(2**level, 2 ** (level + 1))
            for child in (2 * cells, 2 * cells + 1):
                share = self.sizes[child] / np.maximum(self.sizes[cells], 1)
                squared_offset = ((self.centres[child] - self.centres[cells]) ** 2).sum(axis=1)
                variances[cells] += share * (variances[child] + squared_offset)
        return variances

    def _separated_pairs(self, separation: float, progress: Progress) -> tuple[Array, Array, Array]:
        """Return pairs of cells that cover each pair of sites once, and their distances (methods/scpc.md, eq. 23)."""
        settled = []
        first: Array = np.zeros(0, dtype=np.int32)
        second: Array = np.zeros(0, dtype=np.int32)
        radii = np.sqrt(self.variances)
        for level in progress.over(range(1, self.depth + 1)):
            # The open pairs are the two halves of each cell, and the four pairs of halves of each pair still open.
            siblings = np.arange(2**level, 2 ** (level + 1), 2, dtype=np.int32)
            first = np.concatenate([siblings, *(2 * first + half for half in (0, 0, 1, 1))])
            second = np.concatenate([siblings + 1, *(2 * second + half for half in (0, 1, 0, 1))])
            occupied = self.sizes[first] * self.sizes[second] > 0
            first = first[occupied]
            second = second[occupied]

            squared_distance = np.zeros(len(first))
            for axis in np.ascontiguousarray(self.centres.T):
                squared_distance += (axis[first] - axis[second]) ** 2
            size = radii[first] + radii[second]
            apart = np.sqrt(squared_distance) / _needed_separation(level, separation) > size * OFF_THE_GRID
            apart |= size <= COINCIDENT / 4

            variance = self.variances[first[apart]] + self.variances[second[apart]]
            distance = self.sites.arcs(np.sqrt(squared_distance[apart] + variance / 2))
            settled.append((first[apart], second[apart], distance))
            first = first[~apart]
            second = second[~apart]
        first, second, distance = map(np.concatenate, zip(*settled))
        return first, second, np.where(distance > COINCIDENT, distance, 0)


def _cells_at(level: int) -> slice:
    """Return the numbers of the cells that so many halvings give."""
    return slice(2**level, 2 ** (level + 1))


def _needed_separation(level: int, separation: float) -> float:
    """Return how many times the sum of their radii two cells of this level must lie apart to count as one pair."""
    if level < FIRST_MERGED_LEVEL:
        return np.inf
    return 2 * separation if level < FIRST_LENIENT_LEVEL else separation
