"""The tails of the neighbour sums, by the method that was asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import special

from ..arrays import Array, require_choice, require_count, standardised
from ..errors import Doubt, Message
from ..progress import Progress
from ..pvalues import ALTERNATIVES, require_two_sided
from ..weights.graph import Weights
from .bounds import beta_bound, require_equal_weights
from .exact.tails import exact_tails
from .moments import LocalGamma
from .permutation import ENOUGH, MOST_DRAWS, permutation_tails, sequential_tails

METHODS = ("exact", "beta", "permutation", "normal")
TRUSTED = 0.04  # the estimated relative error up to which an exact tail stands; twice what permutations would have
# A far tail of hundreds of neighbours would take a minute of permutations. It gets them only if it is really rough.
AFFORDABLE = 1e8  # values drawn: a few seconds
ROUGH = 0.25


@dataclass(frozen=True)
class Method:
    name: str
    alternative: str
    permutations: int
    seed: int

    def __post_init__(self) -> None:
        require_choice("method", self.name, METHODS)
        require_choice("alternative", self.alternative, ALTERNATIVES)
        if self.name == "permutation":
            require_count("permutations", self.permutations)

    @property
    def resolution(self) -> float:
        """The smallest p-value that a fixed number of permutations can give; 0 for the other methods."""
        return (1 + (self.alternative == "two-sided")) / (self.permutations + 1) if self.name == "permutation" else 0.0


@dataclass(frozen=True)
class Tested:
    lower: Array
    upper: Array
    permuted: int = 0  # features for which the exact method gave way to permutations
    notes: tuple[Message, ...] = ()


def tested(
    method: Method,
    values: Array,
    window: Weights,
    moments: Callable[[], LocalGamma],
    squared: bool,
    conditional: bool,
    progress: Progress,
) -> Tested:
    """`values`, `squared` and `conditional` are as for `exact_tails`.

    The `moments` are asked for as late as can be, so that they and the exact method's tables share their memory.
    """
    if method.name == "exact":
        return _exact(values, window, moments, squared, conditional, method.seed, progress)
    if method.name == "permutation":
        require_count("seed", method.seed, 0)
        lower, upper = permutation_tails(
            values, window, squared, conditional, method.permutations, method.seed, progress
        )
        return Tested(lower, upper)
    gamma = moments()
    if method.name == "normal":
        lower, upper = special.ndtr(gamma.z), special.ndtr(-gamma.z)
    else:
        require_two_sided(method.alternative)
        require_equal_weights(window)
        half = beta_bound(gamma, window) / 2
        lower, upper = np.where(gamma.deviation > 0, 1, half), np.where(gamma.deviation > 0, half, 1)
    return Tested(lower, upper, notes=_approximation_notes(values, squared))


def _exact(
    values: Array,
    window: Weights,
    moments: Callable[[], LocalGamma],
    squared: bool,
    conditional: bool,
    seed: int,
    progress: Progress,
) -> Tested:
    found = exact_tails(values, window, squared, conditional, progress.part(0, 0.8))
    # Permutations take over where they would do better. In a tail that few of them reach, they would not.
    rows = np.flatnonzero((found.error > TRUSTED) & (moments().variance > 0))
    error, reached = found.error[rows], found[rows].smaller * MOST_DRAWS
    draws = np.minimum(ENOUGH / reached, 1) * MOST_DRAWS * window.neighbour_counts[rows]
    better = (error > 1 / np.sqrt(reached)) & (reached > 1 / 2) & ((draws < AFFORDABLE) | (error > ROUGH))
    rows = rows[better | np.isinf(error)]
    if len(rows):
        require_count("seed", seed, 0)
        tails = sequential_tails(values, window, rows, squared, conditional, seed, progress.part(0.8, 1))
        found.lower[rows], found.upper[rows] = tails
    return Tested(found.lower, found.upper, len(rows))


def _approximation_notes(values: Array, squared: bool) -> tuple[Message, ...]:
    if squared:
        return (
            Doubt(
                "Local Geary is skewed whatever the data, so the beta and normal methods give false discoveries. "
                "Use the exact method."
            ),
        )
    score = standardised(values)
    square = score * score
    skewness, kurtosis = np.mean(square * score), np.mean(square * square) - 3
    if abs(skewness) > 0.5 or kurtosis > 1:
        return (
            Doubt(
                "The values are skewed or long-tailed (skewness {skewness:.2f}, excess kurtosis {kurtosis:.2f}), "
                "so the beta and normal methods give false discoveries. Use the exact method.",
                skewness=skewness,
                kurtosis=kurtosis,
            ),
        )
    return ()
