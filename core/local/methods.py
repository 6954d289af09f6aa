"""The tails of the neighbour sums, by the method that was asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array, require_count, standardised
from ..errors import Doubt, Message
from ..progress import Progress
from ..pvalues import from_tails, require_two_sided
from ..weights.graph import Weights
from .bounds import beta_bound, require_equal_weights
from .exact.tails import exact_tails
from .moments import LocalGamma
from .permutation import ENOUGH, MOST_DRAWS, permutation_tails, sequential_tails
from .settings import LocalSettings

TRUSTED = 0.04  # the estimated relative error up to which an exact tail stands; twice what permutations would have
# A far tail of hundreds of neighbours would take a minute of permutations. It gets them only if it is really rough.
AFFORDABLE = 1e8  # values drawn: a few seconds
ROUGH = 0.25
# Values with more skewness or excess kurtosis than these earn the approximate methods a warning.
MOST_SKEWNESS = 0.5
MOST_KURTOSIS = 1


@dataclass(frozen=True)
class NeighbourSums:
    """Each feature's weighted sum over its window (methods/local.md, eq. 5)."""

    values: Array  # that are permuted; with a column per field if there are several
    window: Weights
    squared: bool  # whether the terms are squared differences from the feature's own value
    conditional: bool  # whether that value is held fixed
    # The moments are asked for as late as can be, so that they and the exact method's tables share their memory.
    moments: Callable[[], LocalGamma]


@dataclass(frozen=True)
class SumTails:
    """The chances of a sum at most, and at least, the observed one (methods/local.md, eq. 6)."""

    lower: Array
    upper: Array
    permuted: int = 0  # features for which the exact method gave way to permutations
    notes: tuple[Message, ...] = ()


def sum_tails(sums: NeighbourSums, settings: LocalSettings, progress: Progress) -> SumTails:
    """Return both tails of each sum, by the method of the settings."""
    if settings.method == "exact":
        return _exact(sums, settings.seed, progress)
    if settings.method == "permutation":
        return _permuted(sums, settings.permutations, settings.seed, progress)
    if settings.method == "normal":
        return _normal(sums)
    require_two_sided(settings.alternative)
    return _bounded(sums)


def sided_pvalues(lower: Array, upper: Array, alternative: str, constant: Array) -> tuple[Array, Array | None]:
    """Return the p-values, and for a one-sided test those of the other side. Both are 1 for a `constant` statistic."""
    pvalue = from_tails(lower, upper, alternative)
    pvalue[constant] = 1.0
    if alternative == "two-sided":
        return pvalue, None
    other_tail = from_tails(upper, lower, alternative)
    other_tail[constant] = 1.0
    return pvalue, other_tail


def _exact(sums: NeighbourSums, seed: int, progress: Progress) -> SumTails:
    """Return the exact method's tails, with permutations in place of those that are too rough (methods/exact.md)."""
    tails = exact_tails(sums.values, sums.window, sums.squared, sums.conditional, progress.part(0, 0.8))
    rows = np.flatnonzero((tails.error > TRUSTED) & (sums.moments().variance > 0))
    rows = rows[_worth_permuting(tails.error[rows], tails[rows].smaller, sums.window.neighbour_counts[rows])]
    if len(rows):
        require_count("seed", seed, 0)
        tails.lower[rows], tails.upper[rows] = sequential_tails(
            sums.values, sums.window, rows, sums.squared, sums.conditional, seed, progress.part(0.8, 1)
        )
    return SumTails(tails.lower, tails.upper, permuted=len(rows))


def _worth_permuting(error: Array, smaller_tail: Array, neighbour_counts: Array) -> Array:
    """Return for which tails permutations would beat this relative error, at a cost that can be borne.

    A tail that k permutations reach has a relative error of about 1/√k. An infinite error marks a tail that the
    exact method could not compute at all.
    """
    reaching = smaller_tail * MOST_DRAWS
    more_precise = (error > 1 / np.sqrt(reaching)) & (reaching > 1 / 2)
    values_drawn = np.minimum(ENOUGH / reaching, 1) * MOST_DRAWS * neighbour_counts
    worth_the_time = (values_drawn < AFFORDABLE) | (error > ROUGH)
    return (more_precise & worth_the_time) | np.isinf(error)


def _permuted(sums: NeighbourSums, permutations: int, seed: int, progress: Progress) -> SumTails:
    """Return the tails from a fixed number of random permutations."""
    require_count("seed", seed, 0)
    lower, upper = permutation_tails(
        sums.values, sums.window, sums.squared, sums.conditional, permutations, seed, progress
    )
    return SumTails(lower, upper)


def _normal(sums: NeighbourSums) -> SumTails:
    """Return the tails of the normal distribution with the sums' exact mean and variance."""
    z = sums.moments().z
    return SumTails(special.ndtr(z), special.ndtr(-z), notes=_approximation_notes(sums))


def _bounded(sums: NeighbourSums) -> SumTails:
    """Return tails whose two-sided p-value is the beta bound: half of it on the side where the sum lies, and 1."""
    require_equal_weights(sums.window)
    gamma = sums.moments()
    half_bound = beta_bound(gamma, sums.window) / 2
    above = gamma.deviation > 0
    return SumTails(np.where(above, 1, half_bound), np.where(above, half_bound, 1), notes=_approximation_notes(sums))


def _approximation_notes(sums: NeighbourSums) -> tuple[Message, ...]:
    """Return a warning if the terms are too far from normal for the beta and normal methods."""
    if sums.squared:
        return (
            Doubt(
                "Local Geary is skewed whatever the data, so the beta and normal methods give false discoveries. "
                "Use the exact method."
            ),
        )
    score = standardised(sums.values)
    square = score * score
    skewness = np.mean(square * score)
    kurtosis = np.mean(square * square) - 3
    if abs(skewness) > MOST_SKEWNESS or kurtosis > MOST_KURTOSIS:
        return (
            Doubt(
                "The values are skewed or long-tailed (skewness {skewness:.2f}, excess kurtosis {kurtosis:.2f}), "
                "so the beta and normal methods give false discoveries. Use the exact method.",
                skewness=skewness,
                kurtosis=kurtosis,
            ),
        )
    return ()
