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
MOST_EXACT = 10_000


def exponential(scaled: Array) -> Array:
    capped = np.minimum(scaled, 300.0)  # keeps slow subnormal numbers out of the products that follow
    return np.exp(np.negative(capped, out=capped), out=capped)


def distance_bins(distances: Array, per_e_fold: int) -> Array:
    """Bins of equal relative width. Bin 0 holds the coincident pairs."""
    ratio = np.maximum(distances, COINCIDENT / 2) / COINCIDENT
    return np.maximum(np.ceil(np.log(ratio) * per_e_fold), 0).astype(np.int32)


class Pairs(ABC):
    """All pairs of sites. `distances` and `shares` are a fine histogram of them."""

    name: str
    tie: float  # eigenvalues closer than this, relatively, count as tied

    def __init__(self, sites: CanonicalPoints, distances: Array, counts: Array) -> None:
        self.sites = sites
        self.distances, self.shares = distances, counts / counts.sum()
        self.floor = float(self.shares[distances <= COINCIDENT].sum())  # the share of pairs that coincide

    def decay_for(self, average: float, kernel: Kernel = exponential) -> float:
        """The c at which the mean correlation over distinct pairs is `average`, which must exceed `floor`."""
        distances = np.where(self.distances > COINCIDENT, self.distances, 0)
        log_c = optimize.brentq(lambda x: self.shares @ kernel(np.exp(x) * distances) - average, -30, 35, xtol=1e-12)
        return float(np.exp(log_c))

    def cells(self, level: int) -> Array:
        """Each site's number among 2^level compact cells of equal size. There must be more sites than that."""
        return halved(self.sites.points, level)

    @abstractmethod
    def components(self, decay: float, count: int, progress: Progress) -> tuple[Array, Array]:
        """The leading eigenvalues and unit eigenvectors of the doubly centred Σ(c)."""

    @abstractmethod
    def covariances(
        self, blocks: Sequence[Array], models: Sequence[tuple[Kernel, float]], progress: Progress
    ) -> list[Array]:
        """For each block V of columns, the stack of VᵀΣV over the models (kernel, c)."""


class ExactPairs(Pairs):
    """Every distance, held as strips of the upper triangle."""

    name = "exact"
    tie = 1e-6

    def __init__(self, sites: CanonicalPoints, progress: Progress) -> None:
        if len(sites) > MOST_EXACT:
            raise LimitError(
                "The exact path holds all pairs in memory, and its limit is {limit:,} locations. "
                "Choose the automatic or the large-n path.",
                limit=MOST_EXACT,
            )
        self.strips, size = [], 40 * 1000
        counts, totals = np.zeros(size), np.zeros(size)
        for rows in progress.over(slices(len(sites), 64)):
            strip = sites.distances(sites.points[rows], sites.points[rows.start :])
            strip[strip <= COINCIDENT] = 0
            self.strips.append((rows, strip))
            distances = strip[np.triu(np.ones(strip.shape, dtype=bool), 1)]
            bins = distance_bins(distances, 1000)
            counts += np.bincount(bins, minlength=size)
            totals += np.bincount(bins, distances, size)
        super().__init__(sites, totals[counts > 0] / counts[counts > 0], counts[counts > 0])

    def components(self, decay: float, count: int, progress: Progress) -> tuple[Array, Array]:
        points = self.sites.points
        matrix = exponential(decay * self.sites.distances(points, points))
        return leading(matrix, np.full(len(points), len(points) ** -0.5), count)

    def covariances(
        self, blocks: Sequence[Array], models: Sequence[tuple[Kernel, float]], progress: Progress
    ) -> list[Array]:
        columns = np.hstack(blocks)
        cuts = np.cumsum([block.shape[1] for block in blocks])[:-1]
        found = [np.empty((len(models), block.shape[1], block.shape[1])) for block in blocks]
        half = np.empty(columns.shape)
        for index, (kernel, decay) in enumerate(progress.over(models)):
            for rows, strip in self.strips:
                correlation = kernel(decay * strip)
                correlation[:, : len(strip)] /= 2  # the transpose below counts this square again
                half[rows] = correlation @ columns[rows.start :]
            for stack, block, product in zip(found, blocks, np.split(half, cuts, axis=1)):
                upper = block.T @ product
                stack[index] = upper + upper.T
        return found
