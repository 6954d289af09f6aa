"""The events that places would have if the risk were the same everywhere (methods/hot-spots.md, eq. 4)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..arrays import Array
from ..local.counts import binomial_tails, change_tails
from ..weights.graph import Weights


def windows(weights: Weights) -> Weights:
    """Return each place's window, which is the place and its neighbours, all with a weight of 1."""
    return Weights(weights.binary().matrix + sparse.identity(weights.n, format="csr"))


@dataclass(frozen=True)
class EvenRisk:
    """The null hypothesis for places whose size, an area or a population, is known."""

    size: Array

    def expected(self, events: Array) -> Array:
        """Return each place's share of the events, in proportion to its size."""
        return self.size * (events.sum() / self.size.sum())

    def least_expected(self, events: Array) -> float:
        """Return the floor under an expected count that serves as a divisor."""
        return float(np.finfo(float).tiny)

    def moments(self, events: Array) -> tuple[Array, Array]:
        """Return the mean and the variance of each place's events, which are those of a Poisson count."""
        expected = self.expected(events)
        return expected, expected

    def tails(self, events: Array, window: Weights) -> tuple[Array, Array]:
        """Return the binomial chances of at most, and of at least, the events in each window."""
        return binomial_tails(events, self.size, window, False)


class EvenRiskAmongControls(EvenRisk):
    """The null hypothesis for places whose size is a count of controls, which is itself a sample.

    Each of a place's points, of either kind, is then an event as often as on the whole map.
    """

    def least_expected(self, events: Array) -> float:
        """Return the events that half a control stands for, since a window without any is not empty of people."""
        return float(events.sum() / self.size.sum() / 2)

    def moments(self, events: Array) -> tuple[Array, Array]:
        """Return the mean and the variance of each place's events, which are binomial given its points."""
        points = events + self.size
        share = events.sum() / (events.sum() + self.size.sum())
        return points * share, points * share * (1 - share)

    def tails(self, events: Array, window: Weights) -> tuple[Array, Array]:
        """Return the binomial chances of at most, and of at least, so many events among each window's points."""
        return change_tails(events, self.size, window, False)
