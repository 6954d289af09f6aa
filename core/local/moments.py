"""Local gamma indices γᵢ = Σⱼ wᵢⱼ λᵢⱼ, and their moments when feature i stays and the rest are permuted."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, reduce_rows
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
    """The mean and variance over j ≠ i of zⱼ or, if `squared`, of (zᵢ − zⱼ)².

    `z` is standardised. If it has a column per field, the squares are averaged over them.
    """
    n = len(z)
    scale, rows = n / (n - 1), z.reshape(n, -1) / np.sqrt(z.size / n)
    if squared:
        square = (rows * rows).sum(axis=1)
        mean = scale * (1 + square)
        # The variance of |zⱼ|² − 2·zᵢ·zⱼ over all j, then without j = i.
        along = ((rows @ (rows.T @ rows / n)) * rows).sum(axis=1)
        overall = np.mean(square * square) - 1 - 4 * rows @ (square @ rows / n) + 4 * along
        variance = scale * (overall - (1 + square) ** 2 / (n - 1))
    else:
        mean, variance = -z / (n - 1), scale * (1 - z * z / (n - 1))
    # Taking a feature out of the power sums cancels where it dominates them, or where the rest are alike.
    suspect = np.flatnonzero(variance < 1e-6 * (mean * mean if squared else 1))
    for value in np.unique(rows[suspect], axis=0) if len(suspect) else ():
        same = (rows == value).all(axis=1)
        others = np.delete(rows, np.argmax(same), axis=0)
        terms = ((others - value) ** 2).sum(axis=1) if squared else others
        alike = np.ptp(terms) <= 1e-13 * np.abs(terms).max()
        variance[same] = 0.0 if alike else terms.var()
    return mean, np.maximum(variance, 0)


def local_gamma(z: Array, weights: Weights, squared: bool, conditional: bool = True) -> LocalGamma:
    """The index with λᵢⱼ as in `term_moments`.

    Unless `conditional`, it is Gi*'s: the window is `weights.with_self()`, and feature i is permuted too.
    """
    matrix, population = weights.matrix, weights.n - conditional
    columns = np.ascontiguousarray(z.reshape(len(z), -1).T)
    value, total, squares = np.zeros((3, len(z)))
    for rows, links, ends in weights.blocks():
        data, others = matrix.data[links], matrix.indices[links]
        total[rows], squares[rows] = reduce_rows(np.add, data, ends), reduce_rows(np.add, data * data, ends)
        for column in columns if squared else ():
            differences = np.repeat(column[rows], np.diff(ends)) - column[others]
            value[rows] += reduce_rows(np.add, data * differences * differences, ends) / len(columns)
    value = value if squared else matrix @ z
    if not conditional:
        own, divisor = weights.self_weights()
        value, total, squares = (value + own * z) / divisor, (total + own) / divisor, (squares + own**2) / divisor**2
    mean, term_variance = term_moments(z, squared) if conditional else (np.zeros(len(z)), np.ones(len(z)))
    unevenness = population * squares - total**2
    unevenness[unevenness < 1e-11 * total**2] = 0  # every feature that can be drawn is an equal neighbour
    variance = term_variance * unevenness / (population - 1)
    return LocalGamma(value, value - total * mean, term_variance, variance, population)
