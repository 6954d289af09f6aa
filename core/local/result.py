"""The result of a local test, and the classes that a map shows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import Doubt, InputError, Message
from ..pvalues import adjust

BIN_LEVELS = (0.10, 0.05, 0.01)
UNMARKED = ("NS", "outside", "isolated", "missing")  # the classes of features that are no finding


@dataclass(frozen=True)
class LocalResult:
    """One entry per feature; NaN for a feature that takes no part."""

    statistic: Array
    z: Array
    pvalue: Array
    neighbour_count: Array
    pattern: Array  # the class that the feature has if it is significant; or isolated, missing, or outside the class
    score: Array  # the standardised value: the x of a Moran scatter plot
    lag: Array  # the neighbours' weighted mean score: its y
    method: str  # the method that was used
    resolution: float  # the smallest p-value that a simulation can give; otherwise 0
    notes: tuple[Message, ...]
    value: Array | None = None  # the field, the raw rate or the change; for a join count, whether it is in the class
    permuted: int = 0  # features for which the exact method gave way to permutations
    category: Array | None = None  # for a join count, the name of the class that each feature is tested for

    def adjusted(self, correction: str = "bh") -> Array:
        known = self.__dict__.setdefault("_adjusted", {})  # sorting millions of p-values takes a second
        if not isinstance(correction, str) or correction not in known:
            known[correction] = adjust(self.pvalue, correction)
        return known[correction].copy()

    def classes(self, alpha: float = 0.05, correction: str = "bh") -> Array:
        """`pattern` where the adjusted p-value is at most `alpha`, and NS where it is larger."""
        require_alpha(alpha)
        return np.where(self.adjusted(correction) > alpha * (1 + 1e-9), "NS", self.pattern)

    def bins(self, correction: str = "bh") -> Array:
        """For Gi and Gi*: 1, 2 or 3 for a hot spot at 90, 95 or 99%, the negatives for a cold one, and otherwise 0."""
        adjusted = self.adjusted(correction)
        levels = sum(adjusted <= level * (1 + 1e-9) for level in BIN_LEVELS)
        return np.where(np.isnan(adjusted), np.nan, np.where(self.pattern == "cold", -1, 1) * levels)

    def resolution_notes(self, alpha: float, correction: str) -> list[Message]:
        """A warning if there were too few permutations for a lone cluster to be significant."""
        tested = int(np.sum(~np.isnan(self.pvalue)))
        best = adjust(np.r_[self.resolution, np.ones(tested - 1)], correction)[0]
        if best <= alpha * (1 + 1e-9):
            return []
        return [
            Doubt(
                "There are too few permutations: no p-value can be below {smallest:.2g}, so a lone cluster cannot be "
                "significant among {count} features. Raise the number of permutations, or use the exact method.",
                smallest=self.resolution,
                count=tested,
            )
        ]


def require_alpha(alpha: float) -> None:
    if not 0 < alpha <= 1:
        raise InputError("The significance level must lie above 0 and at most at 1, not {alpha}.", alpha=alpha)


def patterns(statistic: str, score: Array, lag: Array, large: Array) -> Array:
    """`large` tells whether the neighbour sum lies in its upper tail."""
    if statistic in ("g", "g_star"):
        return np.array(["cold", "hot"])[large.astype(int)]
    if statistic == "multivariate_geary":
        return np.array(["positive", "negative"])[large.astype(int)]
    quadrant = 2 * (score > 0) + (lag > 0)
    if statistic == "moran":
        return np.array(["LL", "LH", "HL", "HH"])[quadrant]
    return np.array(["LL", "other", "other", "HH", "negative"])[np.where(large, 4, quadrant)]
