"""Whether the normal tail can be trusted for one result.

γ is a linear part, from the weights' and the terms' row effects, plus a quadratic part. Their third and fourth
cumulants are taken to first order in 1/n, with no credit for cancelling signs. They decide only whether to permute.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array
from ..weights.graph import Weights
from . import moments
from .products import Product

FEWEST = 30  # features; below this γ takes too few values for any smooth tail
TOLERANCE = 0.25  # on the logarithm of the normal tail
BEYOND_DOUBT = 1e-6  # a tail that is this small even with twice the skewness is below what permutations would resolve
DISC_TRIANGLES = 0.59  # the chance that two points of a disc lie within its radius of each other
CHEAP_TRIANGLES = 3e6  # multiplications


@dataclass(frozen=True)
class GraphShape:
    """Sums over U = (W + Wᵀ)/2, or bounds on them from W where that saves time."""

    triangles: float  # tr U³, which grows with the width of the neighbourhoods
    cubes: float  # Σu³
    fourths: float  # Σu⁴
    stars: float  # Σᵢ(Σⱼu²)²
    margins: Array

    @classmethod
    def of(cls, weights: Weights) -> GraphShape:
        matrix, ones = weights.matrix, np.ones(weights.n)
        squares = matrix.data * matrix.data
        row_squares, margins = weights.per_row(np.add, squares), (matrix @ ones + ones @ matrix) / 2
        triangles = row_squares @ margins
        if matrix.nnz**2 / weights.n <= CHEAP_TRIANGLES:
            even = (matrix + matrix.T) / 2
            triangles = (even @ even).multiply(even).sum()
        return cls(float(triangles), squares @ matrix.data, squares @ squares, row_squares @ row_squares, margins)

    @classmethod
    def of_rows(cls, counts: Array, row_sums: Array, column_sums: Array) -> GraphShape:
        """For weights that are equal within each row, and known only by their sums."""
        weight, margins = row_sums / counts, (row_sums + column_sums) / 2
        squares = counts * weight**2
        return cls(
            DISC_TRIANGLES * squares @ margins, squares @ weight, squares @ weight**2, squares @ squares, margins
        )


def null_skewness(shape: GraphShape, graph: moments.Parts, product: Product) -> float:
    """The skewness of a gamma distribution whose tail is about as heavy as γ's; infinite if that is not known."""
    n, variance = graph.n, moments.variance(graph, product.parts)
    if n < FEWEST or not np.isfinite(product.remainder_moments).all():
        return np.inf
    if not variance:
        return 0.0
    linear = min(moments.linear_variance(graph, product.parts) / variance, 1)
    (weight_third, weight_fourth), (term_third, term_fourth) = map(
        standard_moments, (shape.margins, product.term_means)
    )
    third, fourth = product.remainder_moments
    spread = 2 * graph.remainder or np.inf
    skewness = linear**1.5 * abs(weight_third * term_third) / np.sqrt(n)
    skewness += (1 - linear) ** 1.5 * (8 * shape.triangles + 4 * abs(third) * shape.cubes) / spread**1.5
    # Only what exceeds normal values' moments counts: permuting holds the sum of squares fixed.
    kurtosis = linear**2 * weight_fourth * max(term_fourth - 3, 0) / n
    heavy = 8 * max(fourth - 9, 0) * shape.fourths + 48 * max(np.sqrt(fourth) - 3, 0) * shape.stars
    kurtosis += (1 - linear) ** 2 * heavy / spread**2
    return float(max(skewness, np.sqrt(kurtosis / 1.5)))  # a gamma distribution's excess kurtosis is 1.5·skewness²


def is_sound(z: float, skewness: float) -> bool:
    """Skewness changes the tail's logarithm by about skewness·z³/6. Any z must leave the 5% level safe."""
    return skewness * max(abs(z), 1.645) ** 3 / 6 <= TOLERANCE


def is_beyond_doubt(z: float, skewness: float) -> bool:
    return bool(np.isfinite(skewness) and skewed_tail(z, 2 * skewness) < BEYOND_DOUBT)


def skewed_tail(z: Any, skewness: Any) -> Any:
    """The long tail, beyond |z|, of a gamma distribution with this skewness."""
    shape = 4 / np.maximum(skewness, 1e-3) ** 2
    return special.gammaincc(shape, shape + np.abs(z) * np.sqrt(shape))


def standard_moments(values: Array) -> tuple[float, float]:
    """The third and the fourth; 0 for a constant."""
    centred = values - values.mean()
    if np.abs(centred).max() <= 1e-12 * np.abs(values).max():
        return 0.0, 0.0
    centred = centred / np.abs(centred).max()
    square = centred * centred
    return float(np.mean(square * centred) / square.mean() ** 1.5), float(np.mean(square * square) / square.mean() ** 2)
