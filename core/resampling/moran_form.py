"""Moran's I as a quadratic form, and sets of features whose moves do not interact."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..arrays import Array, runs
from ..progress import Progress
from ..weights.graph import Weights

TINY_MAP = 30  # features. Up to this many, half of the moves are on single pairs


@dataclass(frozen=True)
class MoveSet:
    """Features whose moves are proposed together.

    Either no two of them are neighbours, so that the moves' effects on I add up; or they are a single pair.
    """

    rows: Array
    form_rows: sparse.csr_matrix  # their rows of the matrix A
    coupling: float = 0.0  # for a single pair a and b, the entry A_ab


class MoranForm:
    """The matrix A = (W + Wᵀ)/S₀, with which I = ½·zᵀAz for standardised values z (methods/resampling.md, eq. 1)."""

    def __init__(self, weights: Weights, rng: np.random.Generator, progress: Progress) -> None:
        self.n = weights.n
        total_weight = weights.matrix.data.sum()
        self.matrix = ((weights.matrix + weights.matrix.T) / total_weight).tocsr()
        self.row_sums = self.matrix @ np.ones(self.n)

        # There are several colourings, or a value would never leave the set that it starts in.
        colourings = 8 if self.n < 500 else 3
        self.independent_sets: list[MoveSet] = []
        for _ in range(colourings):
            self.independent_sets += self._independent_sets(rng, progress)
        sizes = np.array([len(move_set.rows) for move_set in self.independent_sets])

        # A sweep offers each feature about one move.
        self.rounds_per_sweep = int(np.ceil(self.n / sizes.mean())) if self.independent_sets else self.n

        # Single pairs let neighbours swap on a small map, and reach features that neighbour nearly all others.
        if not self.independent_sets:
            self._pair_share = 1.0
        elif self.n <= TINY_MAP:
            self._pair_share = 0.5
        else:
            self._pair_share = 1 - sizes.sum() / (colourings * self.n)

    def moran(self, maps: Array) -> Array:
        """Return Moran's I of each column, which need not be standardised."""
        centred = maps - maps.mean(axis=0)
        sum_of_squares = np.maximum(column_products(centred, centred), 1e-300)
        cross_products = column_products(centred, self.matrix @ centred)
        return self.n / 2 * cross_products / sum_of_squares

    def laplacian(self) -> sparse.csr_matrix:
        """Return the graph Laplacian n·(D − A), where D is the diagonal matrix of the row sums."""
        return (sparse.diags(self.row_sums) - self.matrix).tocsr() * self.n

    def pick(self, rng: np.random.Generator) -> MoveSet:
        """Return a random independent set or, now and then, a random pair of features."""
        if rng.random() >= self._pair_share:
            return self.independent_sets[rng.integers(len(self.independent_sets))]
        pair = rng.choice(self.n, 2, replace=False)
        coupling = float(self.matrix[pair[0], pair[1]])
        return MoveSet(pair, self.matrix[pair], coupling)

    def _independent_sets(self, rng: np.random.Generator, progress: Progress) -> list[MoveSet]:
        """Return the classes of a random colouring in which no neighbours share a colour. They are of similar sizes.

        In each round, every uncoloured feature tries a random colour. It keeps it unless a neighbour already has that
        colour, or tries it too and has the higher priority.
        """
        colour_count = min(self.n, int(0.75 * self.matrix.nnz / self.n) + 2)
        colour = np.full(self.n, -1)
        priority = rng.permutation(self.n).astype(np.int32)
        origins = np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.matrix.indptr))
        neighbours = self.matrix.indices
        while (uncoloured := colour < 0).any():
            progress.check()
            open_links = uncoloured[origins]
            origins = origins[open_links]
            neighbours = neighbours[open_links]
            colour[uncoloured] = rng.integers(colour_count, size=uncoloured.sum())

            clashes = np.flatnonzero(colour[origins] == colour[neighbours])
            claimants = origins[clashes]
            rivals = neighbours[clashes]
            loses = ~uncoloured[rivals] | (priority[claimants] < priority[rivals])
            colour[claimants[loses]] = -1
            if np.sum(colour < 0) > 0.6 * uncoloured.sum():  # most have failed, so the colours are too few
                colour_count += 1
        return [MoveSet(rows, self.matrix[rows]) for rows in runs(colour) if len(rows) > 1]


def column_products(first: Array, second: Array) -> Array:
    """Return the inner product of each column of `first` with the same column of `second`."""
    return np.einsum("ij,ij->j", first, second)
