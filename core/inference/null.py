"""P-values and critical values from simulated or enumerated statistics."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array
from ..pvalues import from_tails

DOUBLE = 1e-9  # the relative rounding error of statistics that were summed in double precision
SINGLE = 1e-5  # and in single precision


@dataclass(frozen=True)
class NullDistribution:
    """A statistic's values under the null hypothesis.

    There is one rule for ties. Two values tie if they differ by no more than `precision` times the larger of the
    observed value's size and the null's standard deviation, and a tie counts in both tails. Without that allowance,
    an arrangement that equals the data but was summed in another order would fall on either side by rounding.
    """

    statistics: Array
    precision: float = DOUBLE
    exhaustive: bool = False  # whether they are all the arrangements, the observed one among them

    def upper_tail(self, observed: Any) -> Array:
        """Return the p-value of each observed value against larger ones (methods.md, eq. 1)."""
        below = np.searchsorted(self._sorted, observed - self._slack(observed), "left")
        return self._share(len(self._sorted) - below)

    def lower_tail(self, observed: Any) -> Array:
        """Return the p-value of each observed value against smaller ones (methods.md, eq. 1)."""
        return self._share(np.searchsorted(self._sorted, observed + self._slack(observed), "right"))

    def pvalue(self, observed: Any, alternative: str) -> Array:
        """Return the p-value for this alternative (methods.md, eq. 2)."""
        return from_tails(self.lower_tail(observed), self.upper_tail(observed), alternative)

    def resolution(self, alternative: str = "greater") -> float:
        """Return the smallest p-value that so many statistics can give. The true one may be far below it."""
        sides = 2 if alternative == "two-sided" else 1
        return min(sides * float(self._share(1 if self.exhaustive else 0)), 1.0)

    def critical_value(self, alpha: float) -> float:
        """Return a value just above which the upper tail is at most `alpha`, or infinity if it never is."""
        own = 0 if self.exhaustive else 1
        most_that_may_reach = math.floor(alpha * (len(self._sorted) + own) * (1 + DOUBLE)) - own
        if most_that_may_reach < 0:
            return math.inf
        if most_that_may_reach >= len(self._sorted):
            return -math.inf
        highest_excluded = self._sorted[-1 - most_that_may_reach]
        # Twice the slack clears the tie, whichever of the two values the slack is taken from.
        return float(highest_excluded + 2 * self._slack(highest_excluded))

    def _share(self, reaching: Any) -> Array:
        """Return the share of the statistics that reach a value. A simulation adds the observed one to them."""
        own = 0 if self.exhaustive else 1
        return np.asarray((reaching + own) / (len(self._sorted) + own))

    def _slack(self, observed: Any) -> Array:
        return self.precision * np.maximum(np.abs(observed), self._deviation)

    @cached_property
    def _sorted(self) -> Array:
        return np.sort(self.statistics)

    @cached_property
    def _deviation(self) -> float:
        return float(np.std(self.statistics))
