"""Local Moran, Geary, Gi and Gi*."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from scipy import special

from ..arrays import (
    Array,
    numbers,
    require_choice,
    require_count,
    require_variation,
    restored_decimals,
    spread,
    standardised,
    tamed,
)
from ..errors import Doubt, InferenceWarning, InputError, Message
from ..progress import SILENT, Progress
from ..pvalues import ALTERNATIVES, from_tails, require_two_sided
from ..rates import smoothed_rate, standardised_rate, usable_base
from ..weights.graph import Weights
from ..weights.participants import participants
from .bounds import beta_bound, require_equal_weights
from .counts import binomial_tails, geary_guard
from .exact.tails import exact_tails
from .moments import LocalGamma, local_gamma
from .permutation import permutation_tails
from .result import LocalResult, patterns

STATISTICS = ("moran", "geary", "g", "g_star")
METHODS = ("exact", "beta", "permutation", "normal")

UNEQUAL_WEIGHTS = Message(
    "The exact method needs equal weights among each feature's neighbours, and these weights are unequal. "
    "The permutation method was used instead."
)
NO_RATIO = Message(
    "The statistic is left empty: it is a share of the field's total, which needs values that are not negative. "
    "The z-scores, p-values and classes do not depend on it."
)


def local_test(
    values: Any,
    weights: Weights,
    statistic: str = "moran",
    method: str = "exact",
    alternative: str = "two-sided",
    permutations: int = 9999,
    seed: int = 0,
    base: Any = None,
    lag_values: Any = None,
    progress: Progress = SILENT,
) -> LocalResult:
    """Test each feature against the null that its own value stays while all others are permuted.

    With z the standardised values (divisor n), the statistics are those of Anselin (1995) and Getis and Ord:
    moran zᵢ·Σwᵢⱼzⱼ, geary Σwᵢⱼ(zᵢ − zⱼ)², g Σwᵢⱼyⱼ/Σ_(j≠i) yⱼ, and g_star, where i is its own neighbour
    and its value is permuted with the rest.

    Methods: exact (no simulation), beta (Kashlak and Yuan's bound), permutation, normal. With unequal
    weights in a row, exact gives way to permutation, with a warning. `lag_values` makes Moran bivariate.
    Islands and missing values take no part and get NaN.

    With a `base`, the `values` are counts of events. The test is then of the standardised rates, and no tail is smaller
    than the binomial one of the neighbourhood's events. The ratio of g and g_star is that of the smoothed rates.

    >>> from ..weights.distance import distance_band
    >>> chain = distance_band([(x, 0) for x in range(7)], 1)
    >>> result = local_test([9, 8, 7, 1, 2, 3, 2], chain, alternative="greater")
    >>> round(float(result.pvalue[1]) * 15, 9)  # the best of the 15 pairs that could be its neighbours
    1.0
    """
    require_choice("statistic", statistic, STATISTICS)
    require_choice("method", method, METHODS)
    require_choice("alternative", alternative, ALTERNATIVES)
    if lag_values is not None and statistic != "moran":
        raise InputError("Only Moran has a bivariate form. Choose Moran, or clear the lag field.")
    count = weights.n
    columns = {"own": numbers(values, count)}
    if base is not None:
        columns["base"] = usable_base(base, count)
    if lag_values is not None:
        columns["lagged"] = numbers(lag_values, count)
    rows, graph = participants(weights, *columns.values(), least=3)
    given = restored_decimals(columns["own"][rows])
    population = None if base is None else columns["base"][rows]
    own = given if population is None else standardised_rate(given, population)
    lagged = own if lag_values is None else restored_decimals(columns["lagged"][rows])
    require_variation(own)
    require_variation(lagged)
    lagged = tamed(lagged)[0]

    notes = []
    squared, conditional = statistic == "geary", statistic != "g_star"
    window = graph if conditional else graph.with_self()
    score = standardised(own)
    lagged_score = score if lag_values is None else standardised(lagged)
    gamma = local_gamma(lagged_score, window, squared, conditional)
    # Moran multiplies the neighbour sum by the feature's own score, which turns the tails round or freezes it.
    direction = np.sign(score) * (np.abs(score) > 1e-12) if statistic == "moran" else np.ones(graph.n)
    value, z = gamma.value * (score if statistic == "moran" else 1), gamma.z * direction
    if statistic in ("g", "g_star"):
        amounts = tamed(given if population is None else smoothed_rate(given, population))[0]
        value = _ratio(window.matrix @ amounts, amounts.sum() - amounts * conditional)
        if given.min() < 0:
            value[:] = np.nan
            notes.append(NO_RATIO)

    if method == "exact" and not graph.equal_within_rows:
        method = "permutation"
        notes.append(UNEQUAL_WEIGHTS)
        warnings.warn(str(UNEQUAL_WEIGHTS), InferenceWarning, stacklevel=2)
    if method == "exact":
        lower, upper, error = exact_tails(lagged, window, squared, conditional, progress)
        notes += _rounding_notes(error)
    elif method == "permutation":
        require_count("permutations", permutations)
        require_count("seed", seed, 0)
        lower, upper = permutation_tails(lagged, window, squared, conditional, permutations, seed, progress)
    else:
        lower, upper = _approximate_tails(method, alternative, gamma, window)
        notes += _approximation_notes(lagged_score, squared)
    large = upper < lower
    if population is not None and lag_values is None:
        counts = (given, population, window)
        guard = geary_guard(*counts, score) if squared else binomial_tails(*counts, conditional)
        lower, upper = np.maximum([lower, upper], guard)
    lower, upper = np.where(direction < 0, [upper, lower], [lower, upper])
    pvalue = from_tails(lower, upper, alternative)
    pvalue[(direction == 0) | (gamma.variance == 0)] = 1.0

    lag = graph.matrix @ lagged_score / graph.per_row(np.add)
    pattern = spread(patterns(statistic, score, lag, large), rows, count, "isolated")
    pattern[np.isnan(list(columns.values())).any(axis=0)] = "missing"
    value, z, pvalue, score, lag = (spread(column, rows, count) for column in (value, z, pvalue, score, lag))
    neighbour_count = spread(graph.neighbour_counts, rows, count, 0)
    resolution = (1 + (alternative == "two-sided")) / (permutations + 1) if method == "permutation" else 0.0
    return LocalResult(value, z, pvalue, neighbour_count, pattern, score, lag, method, resolution, tuple(notes))


def _approximate_tails(method: str, alternative: str, gamma: LocalGamma, window: Weights) -> tuple[Array, Array]:
    if method == "normal":
        return special.ndtr(gamma.z), special.ndtr(-gamma.z)
    require_two_sided(alternative)
    require_equal_weights(window)
    half = beta_bound(gamma, window) / 2
    return np.where(gamma.deviation > 0, 1, half), np.where(gamma.deviation > 0, half, 1)


def _ratio(top: Array, bottom: Array) -> Array:
    return np.divide(top, bottom, np.full(len(top), np.nan), where=bottom != 0)


def _rounding_notes(error: Array) -> list[Message]:
    rough = int((error > 0.05).sum())
    if not rough:
        return []
    return [
        Doubt(
            "The values span so many orders of magnitude that {count} p-values may be off by more than 5%. "
            "A logarithm of the field would avoid that.",
            count=rough,
        )
    ]


def _approximation_notes(score: Array, squared: bool) -> list[Message]:
    square = score * score
    skewness, kurtosis = np.mean(square * score), np.mean(square * square) - 3
    if squared:
        return [
            Doubt(
                "Local Geary is skewed whatever the data, so the beta and normal methods give false discoveries. "
                "Use the exact method."
            )
        ]
    if abs(skewness) > 0.5 or kurtosis > 1:
        return [
            Doubt(
                "The values are skewed or long-tailed (skewness {skewness:.2f}, excess kurtosis {kurtosis:.2f}), "
                "so the beta and normal methods give false discoveries. Use the exact method.",
                skewness=skewness,
                kurtosis=kurtosis,
            )
        ]
    return []
