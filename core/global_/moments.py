"""The mean and variance of γ over all permutations of the values.

The variance of Cliff and Ord (1981), in S₀, S₁, S₂ and T₀, T₁, T₂, subtracts huge terms. This is the same quantity as
a sum of small products, in a form of our own (methods/global.md, eqs. 4 and 5). Each matrix is split into a constant,
row effects and a remainder, and under permutation only like parts covary.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..arrays import Array

ROUNDING = 1e-13  # a part this small beside the whole is rounding error


@dataclass(frozen=True)
class Parts:
    """The sums over an n × n matrix with a zero diagonal that the moments need (methods/global.md, eq. 4)."""

    n: int
    total: float  # T, the sum of the entries
    row_effects: float  # A, the squared deviations of the symmetric part's row sums
    remainder: float  # R, the squares of the symmetric part, less its constant and its row effects
    skew_row_effects: float = 0.0  # B, which is to the antisymmetric part as A is to the symmetric one
    skew_remainder: float = 0.0  # K, likewise for R
    crossed_row_effects: float = 0.0  # C, the inner product of the two parts' row effects

    @classmethod
    def of_sums(cls, row_sums: Array, column_sums: Array, squares: float, mirrored: float) -> Parts:
        """Return the parts of a matrix x from its margins, its `squares` Σxᵢⱼ² and its `mirrored` products Σxᵢⱼxⱼᵢ."""
        n = len(row_sums)
        total = float(row_sums.sum())
        symmetric_margins = (row_sums + column_sums) / 2 - total / n
        skew_margins = (row_sums - column_sums) / 2
        row_effects = float(np.sum(symmetric_margins * symmetric_margins))
        skew_row_effects = float(np.sum(skew_margins * skew_margins))
        remainder = (squares + mirrored) / 2 - total**2 / (n * (n - 1.0)) - 2 * row_effects / (n - 2)
        skew_remainder = (squares - mirrored) / 2 - 2 * skew_row_effects / n

        # A statistic that cannot vary must get a variance of exactly 0.
        row_effects = _unless_rounding(row_effects, ROUNDING**2 * total**2)
        remainder = _unless_rounding(remainder, ROUNDING * squares)
        skew_row_effects = _unless_rounding(skew_row_effects, ROUNDING * squares)
        skew_remainder = _unless_rounding(skew_remainder, ROUNDING * squares)
        crossed = float(np.sum(symmetric_margins * skew_margins)) if row_effects and skew_row_effects else 0.0
        return cls(n, total, row_effects, remainder, skew_row_effects, skew_remainder, crossed)

    @classmethod
    def of_matrix(cls, matrix: sparse.csr_matrix) -> Parts:
        """Return the parts of a sparse matrix."""
        ones = np.ones(matrix.shape[0])
        transposed = matrix.T.tocsr()
        same_counts = np.array_equal(matrix.indptr, transposed.indptr)
        if same_counts and np.array_equal(matrix.indices, transposed.indices):
            mirrored = np.sum(matrix.data * transposed.data)  # the entries line up, which is quicker
        else:
            mirrored = matrix.multiply(transposed).sum()
        squares = np.sum(matrix.data**2)
        return cls.of_sums(matrix @ ones, transposed @ ones, float(squares), float(mirrored))


def _unless_rounding(part: float, rounding_error: float) -> float:
    return part if part > rounding_error else 0.0


def expectation(weights: Parts, terms: Parts) -> float:
    """Return the mean of γ, from the parts of the weights wᵢⱼ and of the terms λᵢⱼ (methods/global.md, eq. 3)."""
    return weights.total * terms.total / (weights.n * (weights.n - 1.0))


def linear_variance(weights: Parts, terms: Parts) -> float:
    """Return the part of γ's variance that comes from the row effects (methods/global.md, the first term of eq. 5)."""
    n = float(weights.n)
    return 4 * weights.row_effects * terms.row_effects / ((n - 2) ** 2 * (n - 1))


def variance(weights: Parts, terms: Parts) -> float:
    """Return the variance of γ (methods/global.md, eq. 5)."""
    n = float(weights.n)
    return (
        linear_variance(weights, terms)
        + 2 * weights.remainder * terms.remainder / (n * (n - 3))
        + 4 * weights.skew_row_effects * terms.skew_row_effects / (n**2 * (n - 1))
        + 8 * weights.crossed_row_effects * terms.crossed_row_effects / (n * (n - 1) * (n - 2))
        + 2 * weights.skew_remainder * terms.skew_remainder / ((n - 1) * (n - 2))
    )
