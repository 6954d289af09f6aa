"""The mean and variance of γ over all permutations of the values.

The textbook variance, in S₀, S₁, S₂ and T₀, T₁, T₂, subtracts huge terms. This is the same quantity as
a sum of small products: each matrix is split into a constant, row effects and a
remainder, and under permutation only like parts covary.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..arrays import Array

CANCELLED = 1e-13  # a part this small beside the whole is rounding error


@dataclass(frozen=True)
class Parts:
    """Sums over an n × n matrix with a zero diagonal."""

    n: int
    total: float
    rows: float  # the squared deviations of the symmetric part's row sums
    remainder: float  # the squares of the symmetric part, less its constant and its row effects
    skew_rows: float = 0.0  # the same two for the antisymmetric part
    skew_remainder: float = 0.0
    crossed_rows: float = 0.0  # the inner product of the two parts' row effects

    @classmethod
    def of_sums(cls, row_sums: Array, column_sums: Array, squares: float, mirrored: float) -> Parts:
        """From the margins, Σaᵢⱼ² and Σaᵢⱼaⱼᵢ."""
        n, total = len(row_sums), float(row_sums.sum())
        even, odd = (row_sums + column_sums) / 2 - total / n, (row_sums - column_sums) / 2
        rows, skew_rows = float(np.sum(even * even)), float(np.sum(odd * odd))
        remainder = (squares + mirrored) / 2 - total**2 / (n * (n - 1.0)) - 2 * rows / (n - 2)
        skew_remainder = (squares - mirrored) / 2 - 2 * skew_rows / n
        parts = (rows, remainder, skew_rows, skew_remainder)
        floors = (CANCELLED**2 * total**2, *[CANCELLED * squares] * 3)
        rows, remainder, skew_rows, skew_remainder = (part * (part > floor) for part, floor in zip(parts, floors))
        crossed_rows = float(np.sum(even * odd)) if rows and skew_rows else 0.0
        return cls(n, total, rows, remainder, skew_rows, skew_remainder, crossed_rows)

    @classmethod
    def of_matrix(cls, matrix: sparse.csr_matrix) -> Parts:
        ones, turned = np.ones(matrix.shape[0]), matrix.T.tocsr()
        same_links = np.array_equal(matrix.indptr, turned.indptr) and np.array_equal(matrix.indices, turned.indices)
        mirrored = np.sum(matrix.data * turned.data) if same_links else matrix.multiply(turned).sum()
        return cls.of_sums(matrix @ ones, turned @ ones, float(np.sum(matrix.data**2)), float(mirrored))


def expectation(weights: Parts, terms: Parts) -> float:
    return weights.total * terms.total / (weights.n * (weights.n - 1.0))


def linear_variance(weights: Parts, terms: Parts) -> float:
    """The part of the variance that comes from the row effects."""
    n = float(weights.n)
    return 4 * weights.rows * terms.rows / ((n - 2) ** 2 * (n - 1))


def variance(weights: Parts, terms: Parts) -> float:
    n = float(weights.n)
    return (
        linear_variance(weights, terms)
        + 2 * weights.remainder * terms.remainder / (n * (n - 3))
        + 4 * weights.skew_rows * terms.skew_rows / (n**2 * (n - 1))
        + 8 * weights.crossed_rows * terms.crossed_rows / (n * (n - 1) * (n - 2))
        + 2 * weights.skew_remainder * terms.skew_remainder / ((n - 1) * (n - 2))
    )
