"""How much risk differs between places anyway. The method is our own (methods/scans.md, eq. 7)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.spatial import cKDTree

from ..arrays import Array

NEAREST = 4
ROUNDS = 30  # of reweighting
MOST_SET_ASIDE = 5  # clusters. More of them are a part of how places differ
BEYOND_DOUBT = 1e-3  # a cluster's tail probability times the number of circles, which is about that of places squared
# They stay in unless they raise τ² so many times. Leaving out milder ones raised the false alarms in the study
# "Scan: size and power" of scripts/validate.
SWAMPING = 4
FEWEST_LEFT = 10  # places


@dataclass(frozen=True)
class Variation:
    """A place's observed over expected cases has the variance `noise` + `share`·τ², where τ² is that of its risk."""

    points: Array
    cases: Array
    expected: Array
    noise: Array
    share: Array

    def ordinary_variance(self, clusters: Sequence[Array]) -> float:
        """Return τ², from the places outside those of the strongest `clusters` that no such variation could give.

        Otherwise the pairs that cross a strong cluster's edge would set τ², and the stronger it was, the more it would
        seem to be ordinary. The clusters are all set aside at first, so that they cannot hide each other.
        """
        with_all = self._variance(np.ones(len(self.cases), dtype=bool))
        aside = list(clusters[:MOST_SET_ASIDE])
        while aside:
            kept = np.ones(len(self.cases), dtype=bool)
            kept[np.concatenate(aside)] = False
            if kept.sum() < FEWEST_LEFT or not self.cases[kept].any():
                aside.pop()
                continue
            variance = self._variance(kept)
            threshold = BEYOND_DOUBT / len(kept) ** 2
            extreme = [members for members in aside if self._tail(members, kept, variance) < threshold]
            if len(extreme) == len(aside):
                return variance if with_all > SWAMPING * variance else with_all
            aside = extreme
        return with_all

    def _variance(self, kept: Array) -> float:
        """Return τ² from the differences between neighbours, in which a cluster that they both lie in cancels.

        A pair's squared difference has the mean of its two variances. The pairs are weighted by the inverse square of
        that, which depends on τ², so the estimate is iterated.
        """
        level = self._level(kept)
        risk = self.cases[kept] / (level * self.expected[kept])
        noise = self.noise[kept] / level
        points = self.points[kept]
        count = min(NEAREST, len(points) - 1)
        first = np.repeat(np.arange(len(points)), count)
        second = cKDTree(points).query(points, np.arange(2, count + 2))[1].ravel()

        squares = (risk[first] - risk[second]) ** 2
        by_chance = noise[first] + noise[second]
        share = self.share[kept][first] + self.share[kept][second]
        variance = 0.0
        for _ in range(ROUNDS if share.any() else 0):
            weights = share / (by_chance + share * variance) ** 2
            estimate = float(weights @ (squares - by_chance) / (weights @ share))
            variance = (variance + max(estimate, 0)) / 2  # half steps do not oscillate
        return variance

    def _tail(self, members: Array, kept: Array, variance: float) -> float:
        """Return the nearer tail of the cluster's cases, under the negative binomial law that the rest gives them."""
        means = self._level(kept) * self.expected[members]
        mean = means.sum()
        shape = mean**2 / max(variance * (means**2).sum(), 1e-9 * mean)
        law = stats.nbinom(shape, shape / (shape + mean))
        observed = round(self.cases[members].sum())
        return float(min(law.sf(observed - 1), law.cdf(observed)))

    def _level(self, kept: Array) -> float:
        return float(self.cases[kept].sum() / self.expected[kept].sum())
