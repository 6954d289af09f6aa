"""The functions λ that turn the cross-product into each statistic."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any, Callable

import numpy as np

from ..arrays import Array, slices, standardised, tamed
from ..errors import InputError
from ..local.moments import term_moments
from ..progress import Progress
from ..weights.graph import Weights
from .moments import Parts


class Product(ABC):
    """λ for one set of values. An arrangement has a column per map, and names the value at each feature."""

    parts: Parts
    term_means: Array  # of λᵢⱼ over j ≠ i
    term_variances: Array
    unit = 1.0  # γ for the caller's values, per unit of γ here
    constant = 0.0  # left out of every λ by `gammas`, where it would swamp the rest
    continuity = 0.0  # half the step between the values that γ can take
    remainder_moments = (np.inf, np.inf)  # the third and fourth standard moments of λ less its row effects, if known

    @abstractmethod
    def gammas(self, weights: Weights, arrangements: Array) -> Array: ...

    def scale(self, total_weight: float) -> float:
        """The statistic per unit of γ."""
        return 1.0


class Moran(Product):
    """λ = zᵢzⱼ."""

    def __init__(self, values: Array) -> None:
        z = self.z = standardised(values)
        values, unit = tamed(values)
        self.unit = float(values.var()) * unit * unit
        n, square = len(z), z * z
        squares = n * n - float(np.sum(square * square))
        self.remainder_moments = (float(np.mean(square * z)) ** 2, float(np.mean(square * square)) ** 2)
        self.parts = Parts.of_sums(-square, -square, squares, squares)
        means, self.value_variances = term_moments(z, squared=False)
        self.term_means, self.term_variances = z * means, square * self.value_variances

    def gammas(self, weights: Weights, arrangements: Array) -> Array:
        z = self.z[arrangements]
        return np.einsum("ij,ij->j", z, weights.matrix @ z)

    def scale(self, total_weight: float) -> float:
        return 1 / total_weight


class Geary(Moran):
    """λ = (zᵢ − zⱼ)² = zᵢ² + zⱼ² − 2zᵢzⱼ, which is Moran's λ times −2, plus row effects."""

    def __init__(self, values: Array) -> None:
        super().__init__(values)
        n, moran = len(values), self.parts
        self.parts = Parts(n, 2.0 * n * n, n * n * moran.rows, 4 * moran.remainder)
        self.term_means, self.term_variances = term_moments(self.z, squared=True)

    def gammas(self, weights: Weights, arrangements: Array) -> Array:
        return _margins(weights) @ self.z[arrangements] ** 2 - 2 * super().gammas(weights, arrangements)

    def scale(self, total_weight: float) -> float:
        return (self.parts.n - 1) / (2 * self.parts.n * total_weight)


class GetisOrd(Moran):
    """λ = (zᵢ + μ)(zⱼ + μ), which is Moran's λ plus row effects and the constant μ²."""

    def __init__(self, values: Array) -> None:
        if values.min() < 0:
            raise InputError(
                "Getis–Ord G is a share of the sum of products, which means nothing with negative values, "
                "and the smallest value is {value:g}. Use Moran's I, or a field that is never negative.",
                value=values.min(),
            )
        if np.count_nonzero(values) < 2:
            raise InputError("Getis–Ord G needs at least two values above 0. Use Moran's I.")
        super().__init__(values)
        z, n, values = self.z, len(values), tamed(values)[0]
        self.mean = float(values.mean() / values.std())
        self.constant = self.mean**2
        rows = self.mean * (n - 2) * z - (z * z - 1)
        self.parts = replace(self.parts, rows=float(np.sum(rows * rows)))
        self.term_means = self.term_means + self.mean * z * (n - 2) / (n - 1)
        self.term_variances = (z + self.mean) ** 2 * self.value_variances

    def gammas(self, weights: Weights, arrangements: Array) -> Array:
        margins = _margins(weights)
        return super().gammas(weights, arrangements) + self.mean * ((margins - margins.mean()) @ self.z[arrangements])

    def scale(self, total_weight: float) -> float:
        n = self.parts.n
        return 1 / (self.constant * n * (n - 1.0) + self.parts.total)


class Custom(Product):
    """Any λ that takes two arrays. Time grows with the square of the number of distinct values; memory does not."""

    def __init__(self, values: Array, function: Callable[[Array, Array], Any], progress: Progress) -> None:
        self.values, self.function = values, function
        distinct, kind, counts = np.unique(values, return_inverse=True, return_counts=True)
        n, kinds = len(values), len(distinct)
        self.constant = float(self._terms(values, np.roll(values, 1)).mean())
        sums = np.empty((4, kinds))
        for block in progress.over(slices(kinds, 1e6 / kinds)):
            own, other = np.broadcast_arrays(distinct[block, None], distinct[None])
            partners = counts - (np.arange(kinds)[block, None] == np.arange(kinds))
            forth, back = (self._terms(a, b, partners > 0) - self.constant for a, b in ((own, other), (other, own)))
            sums[:, block] = [(partners * part).sum(axis=1) for part in (forth, back, forth * forth, forth * back)]
        rows, columns, squares, mirrored = sums[:, kind]
        self.parts = Parts.of_sums(rows, columns, squares.sum(), mirrored.sum())
        self.term_means = rows / (n - 1)
        self.term_variances = np.maximum(squares / (n - 1) - self.term_means**2, 0)

    def gammas(self, weights: Weights, arrangements: Array) -> Array:
        first, second = weights.links()
        values = self.values[arrangements]
        return weights.matrix.data @ (self._terms(values[first], values[second]) - self.constant)

    def _terms(self, first: Array, second: Array, needed: Any = True) -> Array:
        try:
            terms = np.asarray(self.function(first, second), dtype=float)
        except (TypeError, ValueError):  # written for two numbers
            terms = np.empty(0)
        if terms.shape != first.shape:
            terms = np.vectorize(self.function, otypes=[float])(first, second)
        terms = np.where(needed, terms, 0.0)
        if not np.isfinite(terms).all():
            raise InputError("The function gave a value that is not finite. Make it finite for all the values.")
        return terms


class Joins(Custom):
    """λ = 1 for two features of the classes `pair`, in either order, or of any two unlike classes."""

    continuity = 1.0

    def __init__(self, codes: Array, pair: tuple[int, int] | None, progress: Progress) -> None:
        def joined(first: Array, second: Array) -> Array:
            if pair is None:
                return first != second
            return (np.minimum(first, second) == pair[0]) & (np.maximum(first, second) == pair[1])

        super().__init__(codes.astype(np.int8), joined, progress)
        shares = np.bincount(codes) / len(codes)
        table = joined(*np.indices((len(shares),) * 2)).astype(float)
        table += shares @ table @ shares - (table @ shares)[:, None] - shares @ table
        second, third, fourth = (shares @ table**power @ shares for power in (2, 3, 4))
        self.remainder_moments = (third / second**1.5, fourth / second**2)

    def scale(self, total_weight: float) -> float:
        return 0.5


PRODUCTS = {"moran": Moran, "geary": Geary, "g": GetisOrd}


def _margins(weights: Weights) -> Array:
    ones = np.ones(weights.n)
    return weights.matrix @ ones + ones @ weights.matrix
