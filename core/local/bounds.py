"""Kashlak and Yuan's bounds on the two-sided permutation p-value (their Theorem 3.1), and what they compare with."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array, numbers, require_choice, require_variation, spread, standardised
from ..errors import InputError
from ..pvalues import SMALLEST
from ..weights.graph import Weights
from ..weights.participants import participants
from .moments import LocalGamma, local_gamma


def require_equal_weights(weights: Weights) -> None:
    if not weights.equal_within_rows:
        raise InputError(
            "The Kashlak–Yuan bound needs equal weights among each feature's neighbours. "
            "Use row-standardised or binary weights, or the permutation method."
        )


def beta_bound(gamma: LocalGamma, weights: Weights) -> Array:
    """min(1, C₀·I_u(a, ½)), with a = (n − 1)r/m² and C₀ = √a·Γ(a)/Γ(a + ½)."""
    exponent, fewer = _exponent(gamma, weights)
    sizes = np.arange(1.0, fewer.max() + 1)
    shapes = gamma.population * (gamma.population - sizes) / sizes**2
    a, constant = shapes[fewer - 1], (np.sqrt(shapes) / special.poch(shapes, 0.5))[fewer - 1]
    # For large a, u = exp(−exponent) rounds to 1. There I_u(a, ½) is an expansion in the exponent itself,
    # whose next term is below 1e-10 of the whole.
    shifted = a - 0.25
    scaled = shifted * exponent
    root = np.sqrt(scaled)
    normal = special.erfc(root)
    second = 0.75 * normal + np.exp(-scaled) * root * (scaled + 1.5) / np.sqrt(np.pi)
    tail = (normal - second / (48 * shifted**2)) * np.sqrt(a / shifted) / constant
    direct = np.flatnonzero((a < 1000) | (exponent > 0.02))
    tail[direct] = special.betainc(a[direct], 0.5, np.exp(-exponent[direct]))
    return np.clip(constant * tail, SMALLEST, 1)


def sub_gaussian_bound(values: Any, weights: Weights, statistic: str = "moran") -> Array:
    """The theorem's first bound, u = exp(−m·t²/(2·s²·r²)). It is valid, but close to 1 on any sparse graph."""
    rows, graph, z = _prepared(values, weights, statistic)
    require_equal_weights(graph)
    exponent, _ = _exponent(local_gamma(z, graph, statistic == "geary"), graph)
    return spread(np.maximum(np.exp(-exponent), SMALLEST), rows, weights.n)


def total_randomisation_z(values: Any, weights: Weights, statistic: str = "moran") -> Array:
    """The z of Sokal, Oden and Thomson (1998), for which the feature's own value is permuted too.

    Geary's variance has w₁² + w₂ where Kashlak and Yuan print w₁² − w₂; enumeration agrees with the sum.
    """
    rows, graph, z = _prepared(values, weights, statistic)
    n, kurtosis = graph.n, np.mean(z**4)
    w1, w2 = graph.per_row(np.add), graph.per_row(np.add, graph.matrix.data**2)
    value = local_gamma(z, graph, statistic == "geary").value
    if statistic == "geary":
        mean = 2 * n * w1 / (n - 1)
        square = n * (w1**2 + w2) * (3 + kurtosis) / (n - 1)
    else:
        value, mean = z * value, -w1 / (n - 1)
        square = w2 * (n - kurtosis) / (n - 1) + (w1**2 - w2) * (2 * kurtosis - n) / ((n - 1) * (n - 2))
    return spread((value - mean) / np.sqrt(square - mean**2), rows, weights.n)


def _prepared(values: Any, weights: Weights, statistic: str) -> tuple[Array, Weights, Array]:
    require_choice("statistic", statistic, ("moran", "geary"))
    values = numbers(values, weights.n)
    rows, graph = participants(weights, values, least=3)
    require_variation(values[rows])
    return rows, graph, standardised(values[rows])


def _exponent(gamma: LocalGamma, weights: Weights) -> tuple[Array, Array]:
    """−log u, and m: the number of neighbours or of non-neighbours, whichever is smaller (at least 1)."""
    counts = weights.neighbour_counts
    fewer = np.maximum(np.minimum(counts, gamma.population - counts), 1)
    t = gamma.deviation / weights.per_row(np.maximum)
    scale = 2 * gamma.term_variance * (float(gamma.population) - fewer) ** 2
    return np.divide(fewer * t * t, scale, np.zeros(weights.n), where=gamma.variance > 0), fewer
