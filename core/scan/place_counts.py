"""A map's cases by place, and maps that are simulated like it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array

MOST_EXACT_POINTS = 10**9  # cases and controls, from which NumPy draws no hypergeometric samples


@dataclass(frozen=True)
class PlaceCounts:
    cases: Array
    expected: Array  # they add up to the cases
    controls: float  # in all; 0 with a population

    @property
    def points(self) -> Array:
        """Each place's cases and controls together."""
        points_per_case = 1 + self.controls / self.cases.sum()
        return np.maximum(np.rint(self.expected * points_per_case), 1).astype(np.int64)

    @property
    def variances(self) -> tuple[Array, Array]:
        """The variance of observed over expected cases: by chance, and per unit of τ² (methods/scans.md, eq. 7)."""
        if not self.controls:
            return 1 / self.expected, np.ones(len(self.expected))
        share_of_controls = self.controls / (self.controls + self.cases.sum())
        return share_of_controls / self.expected, 1 - 1 / self.points

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Return so many maps of even risk, a row each, with the data's total. That total may be a fraction."""
        total = self.cases.sum()
        whole_total = round(total)
        if self.controls and self.points.sum() < MOST_EXACT_POINTS:
            # NumPy's first method takes time by the points, and its second by the places.
            method: Any = "count" if self.points.sum() < 20 * len(self.cases) else "marginals"
            return rng.multivariate_hypergeometric(self.points, whole_total, count, method) * (total / whole_total)
        maps = rng.multinomial(whole_total, self.expected / self.expected.sum(), count) * (total / whole_total)
        if not self.controls:
            return maps
        # Sampling without replacement shrinks the multinomial's variance by the share of the points that is left.
        return self.expected + (maps - self.expected) * np.sqrt(self.controls / (self.controls + total))

    def draw_varied(self, variance: float, weights: Array, rng: np.random.Generator, count: int) -> Array:
        """Return weighted maps whose risks follow a gamma law of mean 1, scaled to the data's weighted total."""
        means = self.expected * rng.gamma(1 / variance, variance, (count, len(weights)))
        maps = rng.binomial(self.points, np.minimum(means / self.points, 1)) if self.controls else rng.poisson(means)
        scales = (self.cases @ weights) / np.maximum(maps @ weights, 1e-300)
        return maps * weights * scales[:, None]
