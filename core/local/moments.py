"""Local gamma indices γᵢ = Σⱼ wᵢⱼ λᵢⱼ, and their moments when feature i stays and the rest are permuted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..weights.graph import Weights


@dataclass(frozen=True)
class LocalGamma:
    value: Array
    deviation: Array  # from the expectation
    term_variance: Array  # of λᵢⱼ over j ≠ i, with divisor n − 1
    variance: Array
    population: int  # the values that a neighbour may get

    @property
    def z(self) -> Array:
        """0 where the index cannot vary."""
        return np.divide(self.deviation, np.sqrt(self.variance), np.zeros(len(self.value)), where=self.variance > 0)


def term_moments(z: Array, squared: bool) -> tuple[Array, Array]:
    """The mean and variance over j ≠ i of zⱼ or, if `squared`, of (zᵢ − zⱼ)². `z` is standardised."""
    n = len(z)
    mean = -z / (n - 1)
    scale = n / (n - 1)
    variance = scale * (1 - z * z / (n - 1))
    if squared:
        square = z * z
        mean = scale * (1 + square)
        # The variance of zⱼ² − 2·zᵢ·zⱼ over all j, then without j = i.
        overall = np.mean(square * square) - 1 - 4 * z * np.mean(square * z) + 4 * square
        variance = scale * (overall - (1 + square) ** 2 / (n - 1))
    # Taking a feature out of the power sums cancels where it dominates them, or where the rest are alike.
    suspect = np.flatnonzero(variance < 1e-6 * (mean * mean if squared else 1))
    for value in np.unique(z[suspect]):
        others = np.delete(z, np.argmax(z == value))
        terms = (others - value) ** 2 if squared else others
        alike = np.ptp(terms) <= 1e-13 * np.abs(terms).max()
        variance[z == value] = 0.0 if alike else terms.var()
    return mean, np.maximum(variance, 0)


def local_gamma(z: Array, weights: Weights, squared: bool, conditional: bool = True) -> LocalGamma:
    """The index with λᵢⱼ = zⱼ or, if `squared`, (zᵢ − zⱼ)². Unless `conditional`, feature i is permuted too."""
    matrix, population = weights.matrix, weights.n - conditional
    if squared:
        differences = np.repeat(z, weights.neighbour_counts) - z[matrix.indices]
        value = weights.per_row(np.add, matrix.data * differences * differences)
    else:
        value = matrix @ z
    mean, term_variance = term_moments(z, squared) if conditional else (np.zeros(len(z)), np.ones(len(z)))
    total, squares = weights.per_row(np.add), weights.per_row(np.add, matrix.data**2)
    unevenness = population * squares - total**2
    unevenness[unevenness < 1e-11 * total**2] = 0  # every feature that can be drawn is an equal neighbour
    variance = term_variance * unevenness / (population - 1)
    return LocalGamma(value, value - total * mean, term_variance, variance, population)
