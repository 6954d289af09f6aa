"""The large-n path: all pairs of sites, summarised by a near-linear number of pairs of cells.

The sites are halved again and again. Two cells that lie far apart for their size stand for all the pairs
between them at one distance, and nearer ones are opened up, down to single sites. The relative error in
distance is thus small at every scale, however clustered the sites are.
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
PAIR_BUDGET = 3e6  # below this, cells are opened more readily than accuracy strictly needs
BINS_PER_E_FOLD = 50, 400  # least and most: among few pairs, the errors within a bin do not average out


class TreePairs(Pairs):
    """Cells are numbered as in a heap: cell k holds 2k and 2k + 1, and the last level's cells hold a site or none."""

    name = "large"
    tie = 2e-3

    def __init__(self, sites: CanonicalPoints, progress: Progress) -> None:
        count = len(sites)
        self.depth = int(np.ceil(np.log2(count)))
        self.leaf = 2**self.depth + halved(sites.points, self.depth)
        self.sizes = self._sums(np.ones((count, 1)))[:, 0]
        occupied = np.maximum(self.sizes, 1)
        self.centres = self._sums(sites.points) / occupied[:, None]
        self.spreads = np.zeros(len(self.sizes))  # mean squared distance from the centre
        for level in reversed(range(self.depth)):
            cells = np.arange(2**level, 2 ** (level + 1))
            for child in (2 * cells, 2 * cells + 1):
                offset = ((self.centres[child] - self.centres[cells]) ** 2).sum(axis=1)
                self.spreads[cells] += self.sizes[child] / occupied[cells] * (self.spreads[child] + offset)

        self.sites = sites
        first, second, distance = self._separate(np.clip(np.sqrt(PAIR_BUDGET / (3 * count)), 2.0, 12.0), progress)
        bins = distance_bins(distance, int(np.clip(1e5 / count, *BINS_PER_E_FOLD)))
        order = np.argsort(bins.astype(np.int16), kind="stable")
        self.first, self.second, self.distance = first[order], second[order], distance[order]
        self.bin_start = np.r_[0, np.flatnonzero(np.diff(bins[order])) + 1, len(order)]
        weight = self.sizes[self.first] * self.sizes[self.second]
        counts = np.add.reduceat(weight, self.bin_start[:-1])
        super().__init__(sites, np.add.reduceat(weight * self.distance, self.bin_start[:-1]) / counts, counts)

    def components(self, decay: float, count: int, progress: Progress) -> tuple[Array, Array]:
        """Nyström's method on a stratified subsample, one site per cell, then a few steps of subspace iteration."""
        level = min(self.depth - 1, max(SUBSAMPLE_LEVEL, int(np.log2(count)) + 3))
        cells = slice(2**level, 2 ** (level + 1))
        root, centres = np.sqrt(self.sizes[cells]), self.centres[cells]
        matrix = exponential(decay * self.sites.distances(centres, centres)) * np.outer(root, root)
        width = min(len(root) - 1, count + 10)
        vectors = leading(matrix, root / np.linalg.norm(root), width)[1] / root[:, None]
        vectors = vectors[self.cells(level)]

        shape = (len(self.sizes),) * 2
        upper = sparse.csr_matrix((exponential(decay * self.distance), (self.first, self.second)), shape=shape)
        for _ in progress.over(range(4)):
            sums = self._sums(vectors)
            fields = np.add(*in_threads(lambda half, sums=sums: half @ sums, (upper, upper.T)))  # type: ignore[misc]
            for level in range(1, self.depth + 1):
                fields[2**level : 2 ** (level + 1)] += np.repeat(fields[2 ** (level - 1) : 2**level], 2, axis=0)
            image = fields[self.leaf] + vectors
            image -= image.mean(axis=0)
            values, rotation = linalg.eigh(vectors.T @ image)
            best = rotation[:, ::-1][:, values[::-1] > 1e-7 * values[-1]]
            estimate, vectors = vectors @ best[:, :count], image @ (best / values[::-1][: best.shape[1]])
            vectors = vectors @ linalg.inv(linalg.cholesky(vectors.T @ vectors))
        return values[::-1][: estimate.shape[1]], estimate

    def cells(self, level: int) -> Array:
        return (self.leaf >> (self.depth - level)) - 2**level

    def covariances(
        self, blocks: Sequence[Array], models: Sequence[tuple[Kernel, float]], progress: Progress
    ) -> list[Array]:
        """The cell pairs' products are added up by distance once, after which each model costs next to nothing."""
        distances = np.where(self.distances > COINCIDENT, self.distances, 0)
        correlations = np.array([kernel(decay * distances) for kernel, decay in models])

        def stack(block: Array) -> Array:
            upper = np.tensordot(correlations, self._products(block, progress.quiet()), 1)
            return upper + upper.transpose(0, 2, 1) + block.T @ block

        return in_threads(stack, blocks, progress)

    def _products(self, block: Array, progress: Progress) -> Array:
        sums, width = self._sums(block), block.shape[1]

        def add_up(index: int) -> Array:
            span = slice(*self.bin_start[index : index + 2])
            first, second, total = self.first[span], self.second[span], np.zeros((width, width))
            for part in slices(len(first), 2048):
                total += sums.take(first[part], axis=0).T @ sums.take(second[part], axis=0)
            return total

        return np.array([add_up(index) for index in progress.over(range(len(self.distances)))])

    def _sums(self, columns: Array) -> Array:
        """The columns' sums over every cell."""
        sums = np.zeros((2 ** (self.depth + 1), columns.shape[1]))
        sums[self.leaf] = columns
        for level in reversed(range(self.depth)):
            children = sums[2 ** (level + 1) : 2 ** (level + 2)]
            np.add(children[::2], children[1::2], out=sums[2**level : 2 ** (level + 1)])
        return sums

    def _separate(self, separation: float, progress: Progress) -> tuple[Array, Array, Array]:
        """Pairs of cells that cover each pair of sites once, and their distances."""
        found = []
        first: Array = np.zeros(0, dtype=np.int32)
        second = first
        radii = np.sqrt(self.spreads)
        for level in progress.over(range(1, self.depth + 1)):
            siblings = np.arange(2**level, 2 ** (level + 1), 2, dtype=np.int32)
            first = np.concatenate([siblings, *(2 * first + side for side in (0, 0, 1, 1))])
            second = np.concatenate([siblings + 1, *(2 * second + side for side in (0, 1, 0, 1))])
            occupied = self.sizes[first] * self.sizes[second] > 0
            first, second = first[occupied], second[occupied]
            squared = np.zeros(len(first))
            for axis in np.ascontiguousarray(self.centres.T):
                squared += (axis[first] - axis[second]) ** 2
            size = radii[first] + radii[second]
            # Large cells carry the smooth components, so they are held to a stricter standard.
            needed = np.inf if level < 9 else separation * (2 if level < 12 else 1)
            apart = (size <= COINCIDENT / 4) | (np.sqrt(squared) / needed > size * 1.000137)
            spread = self.spreads[first[apart]] + self.spreads[second[apart]]
            found.append((first[apart], second[apart], self.sites.arcs(np.sqrt(squared[apart] + spread / 2))))
            first, second = first[~apart], second[~apart]
        first, second, distance = map(np.concatenate, zip(*found))
        return first, second, np.where(distance > COINCIDENT, distance, 0)
