"""What SCPC needs of the n × n correlation matrix, and the exact way to get it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Callable

import numpy as np
from scipy import optimize

from ..arrays import Array, slices
from ..errors import LimitError
from ..geometry.canonical import CanonicalPoints, halved
from ..progress import Progress
from .eigen import leading

Kernel = Callable[[Array], Array]  # correlation as a function of c·distance

COINCIDENT = 1e-12  # of the layer's radius
MOST_EXACT = 10_000  # sites
EXACT_BINS_PER_E_FOLD = 1000
E_FOLDS = 40  # more than lie between COINCIDENT and the largest distance


def exponential(scaled: Array) -> Array:
    """Return the benchmark's correlation exp(−c·d), given c·d."""
    capped = np.minimum(scaled, 300.0)  # keeps slow subnormal numbers out of the products that follow
    return np.exp(np.negative(capped, out=capped), out=capped)


def distance_bins(distances: Array, per_e_fold: int) -> Array:
    """Return each distance's bin among bins of equal relative width. Bin 0 holds the coincident pairs."""
    ratio = np.maximum(distances, COINCIDENT / 2) / COINCIDENT
    return np.maximum(np.ceil(np.log(ratio) * per_e_fold), 0).astype(np.int32)


class Pairs(ABC):
    """All pairs of sites. `distances` and `shares` are a fine histogram of them."""

    name: str
    tie: float  # eigenvalues closer than this, relatively, count as tied

    def __init__(self, sites: CanonicalPoints, distances: Array, counts: Array) -> None:
        self.sites = sites
        self.distances = distances
        self.shares = counts / counts.sum()
        # Coincident pairs have a correlation of 1 at any decay, so their share is a floor under the average.
        self.coincident_share = float(self.shares[distances <= COINCIDENT].sum())

    def can_average(self, average: float) -> bool:
        """Return whether this average correlation is clear of the floor that coincident sites put under it."""
        return average > self.coincident_share * 1.01

    def decay_for(self, average: float, kernel: Kernel = exponential) -> float:
        """Return the c at which the mean correlation over distinct pairs is `average` (methods/scpc.md, eq. 1)."""
        distances = np.where(self.distances > COINCIDENT, self.distances, 0)

        def excess(log_decay: float) -> float:
            return self.shares @ kernel(np.exp(log_decay) * distances) - average

        return float(np.exp(optimize.brentq(excess, -30, 35, xtol=1e-12)))

    def cells(self, level: int) -> Array:
        """Return each site's number among 2^level compact cells of equal size. There must be more sites than that."""
        return halved(self.sites.points, level)

    @abstractmethod
    def components(self, decay: float, count: int, progress: Progress) -> tuple[Array, Array]:
        """Return the leading eigenvalues and unit eigenvectors of the doubly centred Σ(c)."""

    @abstractmethod
    def covariances(
        self, blocks: Sequence[Array], models: Sequence[tuple[Kernel, float]], progress: Progress
    ) -> list[Array]:
        """Return, for each block V of columns, the stack of VᵀΣV over the models (kernel, c)."""


class ExactPairs(Pairs):
    """Every distance, held as strips of rows of the upper triangle."""

    name = "exact"
    tie = 1e-6

    def __init__(self, sites: CanonicalPoints, progress: Progress) -> None:
        if len(sites) > MOST_EXACT:
            raise LimitError(
                "The exact path holds all pairs in memory, and its limit is {limit:,} locations. "
                "Choose the automatic or the large-n path.",
                limit=MOST_EXACT,
            )
        self.strips = []
        bin_count = E_FOLDS * EXACT_BINS_PER_E_FOLD
        counts = np.zeros(bin_count)
        totals = np.zeros(bin_count)
        for rows in progress.over(slices(len(sites), 64)):
            strip = sites.distances(sites.points[rows], sites.points[rows.start :])
            strip[strip <= COINCIDENT] = 0
            self.strips.append((rows, strip))
            distances = strip[np.triu(np.ones(strip.shape, dtype=bool), 1)]
            bins = distance_bins(distances, EXACT_BINS_PER_E_FOLD)
            counts += np.bincount(bins, minlength=bin_count)
            totals += np.bincount(bins, distances, bin_count)
        filled = counts > 0
        super().__init__(sites, totals[filled] / counts[filled], counts[filled])

    def components(self, decay: float, count: int, progress: Progress) -> tuple[Array, Array]:
        points = self.sites.points
        correlation = exponential(decay * self.sites.distances(points, points))
        constant = np.full(len(points), len(points) ** -0.5)
        return leading(correlation, constant, count)

    def covariances(
        self, blocks: Sequence[Array], models: Sequence[tuple[Kernel, float]], progress: Progress
    ) -> list[Array]:
        """Return each VᵀΣV as VᵀUV plus its transpose, where the strips give U, and Σ = U + Uᵀ."""
        columns = np.hstack(blocks)
        block_ends = np.cumsum([block.shape[1] for block in blocks])[:-1]
        stacks = [np.empty((len(models), block.shape[1], block.shape[1])) for block in blocks]
        upper_times_columns = np.empty(columns.shape)
        for index, (kernel, decay) in enumerate(progress.over(models)):
            for rows, strip in self.strips:
                correlation = kernel(decay * strip)
                correlation[:, : len(strip)] /= 2  # the transpose below counts this square again
                upper_times_columns[rows] = correlation @ columns[rows.start :]
            products = np.split(upper_times_columns, block_ends, axis=1)
            for stack, block, product in zip(stacks, blocks, products):
                upper = block.T @ product
                stack[index] = upper + upper.T
        return stacks
