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
from .statistics import BY_NAME, GEARY, MORAN

# For a shape a from this, and an exponent x up to this, the next term of eq. 12 is below 10⁻¹⁰ of the whole.
LARGE_SHAPE = 1000
SMALL_EXPONENT = 0.02


def require_equal_weights(weights: Weights) -> None:
    """Refuse weights that the theorem does not cover."""
    if not weights.equal_within_rows:
        raise InputError(
            "The Kashlak–Yuan bound needs equal weights among each feature's neighbours. "
            "Use row-standardised or binary weights, or the permutation method."
        )


def beta_bound(gamma: LocalGamma, weights: Weights) -> Array:
    """Return min(1, C₀·I_u(a, ½)), with u = exp(−x) and C₀ = √a·Γ(a)/Γ(a + ½) (methods/local.md, eq. 11)."""
    smaller_group = _smaller_group(gamma, weights)
    exponent = _exponent(gamma, weights, smaller_group)

    # The shape and the constant depend only on the group's size, so each size is worked out once.
    sizes = np.arange(1.0, smaller_group.max() + 1)
    shape_by_size = gamma.population * (gamma.population - sizes) / sizes**2
    constant_by_size = np.sqrt(shape_by_size) / special.poch(shape_by_size, 0.5)
    shape = shape_by_size[smaller_group - 1]
    constant = constant_by_size[smaller_group - 1]

    incomplete_beta = _expanded_bound(shape, exponent) / constant
    direct = np.flatnonzero((shape < LARGE_SHAPE) | (exponent > SMALL_EXPONENT))
    incomplete_beta[direct] = special.betainc(shape[direct], 0.5, np.exp(-exponent[direct]))
    return np.clip(constant * incomplete_beta, SMALLEST, 1)


def sub_gaussian_bound(values: Any, weights: Weights, statistic: str = "moran") -> Array:
    """Return Kashlak and Yuan's first bound on each feature's two-sided permutation p-value.

    It is exp(−m·t²/(2·s²·r²)) (methods/local.md, eq. 10). It always holds, but is close to 1 on any sparse graph.

    Args:
        values: One per feature.
        weights: The neighbours, as a `Weights`, a libpysal `W` or `Graph`, or a SciPy sparse matrix. Each feature must
            weight its neighbours alike.
        statistic: moran or geary.

    Returns:
        The bound for each feature, or NaN for an island or a missing value.

    Raises:
        InputError: If the weights are unequal, the statistic is unknown, the field is constant, or fewer than three
            features have a value and a neighbour.

    References:
        Kashlak, A. B. & Yuan, W. Computation-free nonparametric testing for local and global spatial autocorrelation
        with application to the Canadian electorate. Theorem 3.1, equation 3.1.

    Example:
        >>> from spatial_inference import core
        >>> chain = core.distance_band([(x, 0) for x in range(7)], 1)
        >>> round(float(core.sub_gaussian_bound([9, 8, 7, 1, 2, 3, 2], chain)[1]), 2)
        0.63
    """
    rows, graph, z = _standardised_participants(values, weights, statistic)
    require_equal_weights(graph)
    gamma = local_gamma(z, graph, BY_NAME[statistic].squared)
    exponent = _exponent(gamma, graph, _smaller_group(gamma, graph))
    return spread(np.maximum(np.exp(-exponent), SMALLEST), rows, weights.n)


def total_randomisation_z(values: Any, weights: Weights, statistic: str = "moran") -> Array:
    """Return each feature's z-score under the null hypothesis that its own value is permuted with the rest.

    The moments are eqs. 23 and 24 of methods/local.md. Geary's has w₁² + w₂ where Kashlak and Yuan print w₁² − w₂;
    enumeration agrees with the sum.

    Args:
        values: One per feature.
        weights: The neighbours, as a `Weights`, a libpysal `W` or `Graph`, or a SciPy sparse matrix.
        statistic: moran or geary.

    Returns:
        The z-score of each feature, or NaN for an island or a missing value.

    Raises:
        InputError: If the statistic is unknown, the field is constant, or fewer than three features have a value and a
            neighbour.

    References:
        Sokal, R. R., Oden, N. L. & Thomson, B. A. (1998). Local spatial autocorrelation in a biological model.
        Geographical Analysis 30(4), 331–354.

    Example:
        >>> from spatial_inference import core
        >>> chain = core.distance_band([(x, 0) for x in range(7)], 1)
        >>> round(float(core.total_randomisation_z([9, 8, 7, 1, 2, 3, 2], chain)[1]), 2)
        2.32
    """
    rows, graph, z = _standardised_participants(values, weights, statistic)
    n = graph.n
    kurtosis = np.mean(z**4)
    w1 = graph.per_row(np.add)
    w2 = graph.per_row(np.add, graph.matrix.data**2)
    neighbour_sum = local_gamma(z, graph, BY_NAME[statistic].squared).value
    if statistic == GEARY.name:
        index = neighbour_sum
        mean = 2 * n * w1 / (n - 1)
        mean_square = n * (w1**2 + w2) * (3 + kurtosis) / (n - 1)
    else:
        index = z * neighbour_sum
        mean = -w1 / (n - 1)
        mean_square = w2 * (n - kurtosis) / (n - 1) + (w1**2 - w2) * (2 * kurtosis - n) / ((n - 1) * (n - 2))
    return spread((index - mean) / np.sqrt(mean_square - mean**2), rows, weights.n)


def _standardised_participants(values: Any, weights: Weights, statistic: str) -> tuple[Array, Weights, Array]:
    """Return the rows of the features that take part, the graph among them, and their standardised values."""
    require_choice("statistic", statistic, (MORAN.name, GEARY.name))
    values = numbers(values, weights.n)
    rows, graph = participants(weights, values, least=3)
    require_variation(values[rows])
    return rows, graph, standardised(values[rows])


def _smaller_group(gamma: LocalGamma, weights: Weights) -> Array:
    """Return the number of neighbours or of non-neighbours, whichever is smaller (their Remark 3.2); at least 1."""
    counts = weights.neighbour_counts
    return np.maximum(np.minimum(counts, gamma.population - counts), 1)


def _exponent(gamma: LocalGamma, weights: Weights, smaller_group: Array) -> Array:
    """Return x = m·t²/(2·s²·r²) (methods/local.md, eq. 10), or 0 where the sum cannot vary."""
    t = gamma.deviation / weights.per_row(np.maximum)  # as it would be with weights of 1
    larger_group = float(gamma.population) - smaller_group
    denominator = 2 * gamma.term_variance * larger_group**2
    return np.divide(smaller_group * t * t, denominator, out=np.zeros(weights.n), where=gamma.variance > 0)


def _expanded_bound(shape: Array, exponent: Array) -> Array:
    """Return C₀·I_u(a, ½) for a large shape a, where u = exp(−x) would round to 1 (methods/local.md, eq. 12)."""
    b = shape - 0.25
    v = b * exponent
    root = np.sqrt(v)
    normal_tails = special.erfc(root)
    second_term = 0.75 * normal_tails + np.exp(-v) * root * (v + 1.5) / np.sqrt(np.pi)
    return (normal_tails - second_term / (48 * b**2)) * np.sqrt(shape / b)
