"""Capped scores of counts, and the peaks that stand far above the cap.

Shuffling puts a floor under every p-value: if k of n places are huge, a window of m holds one with probability km/n.
The cap and the peaks, which remove that floor, are our own (methods/hot-spots.md, eqs. 5 to 7, and 9).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse, special, stats

from ..arrays import Array
from ..weights.graph import Weights
from .even_risk import EvenRisk

CAP_LEVEL = 0.99  # the quantile of a Poisson count at which it is capped
LEAST_CAP = 2
PEAK_LEVEL = 0.01  # the chance of any peak on a map of even risk
PEAK_RATIO = 3  # times the map's average, and times that of the places around
LONE_PEAK_PLACES = 2  # that one peak may straddle
DENSE = 5  # events expected per place, from which the places' spread shows their overdispersion
NORMAL_IQR = 1.349  # the interquartile range of a normal variable, in standard deviations
LATTICE_STEPS = 4  # into which a score is cut per event or per standard deviation, which lets the exact method count


@dataclass(frozen=True)
class Scoring:
    """The rule that turns one map's counts into whole scores, for Gi* to shuffle."""

    mean: Array  # of each place's count under even risk
    variance: Array  # likewise, with any overdispersion
    highest: float  # the cap, in standard deviations
    offset: float  # which gives an empty place of the usual size a score of 0
    unit: float  # of the scores' lattice, in standard deviations

    @classmethod
    def fitted(cls, events: Array, risk: EvenRisk, cap: bool) -> Scoring:
        """Return the rule for this map."""
        mean, variance = risk.moments(events)
        usual = float(np.median(mean[variance > 0]))
        if usual >= DENSE:
            excess = _standardised(events, mean, variance)
            deviation = max(stats.iqr(excess[variance > 0]) / NORMAL_IQR, 1)
            variance = variance + (deviation**2 - 1) * mean**2 / usual  # eq. 5
        highest = (_cap(usual, events) - usual) / np.sqrt(usual) if cap else np.inf
        per_event = 1 / np.sqrt(np.median(variance[variance > 0]))
        events_per_unit = max(np.floor(1 / per_event / LATTICE_STEPS), 1 / LATTICE_STEPS)
        return cls(mean, variance, highest, offset=usual * per_event, unit=per_event * events_per_unit)

    def scores(self, events: Array, places: Any = slice(None)) -> Array:
        """Return the scores of these places, which run along the last axis of their `events` (eq. 7)."""
        excess = _standardised(events, self.mean[places], self.variance[places])
        return np.rint((np.minimum(excess, self.highest) + self.offset) / self.unit)


def find_peaks(events: Array, risk: EvenRisk, neighbours: Weights) -> Array:
    """Return which places are, on their own, far above both the map's average and their neighbours (eq. 9)."""
    level = PEAK_LEVEL / len(events)
    expected = np.maximum(risk.expected(events), risk.least_expected(events))
    each_alone = Weights(sparse.identity(len(events), format="csr"))
    _, map_tail = risk.tails(events, each_alone)
    least_count = np.maximum(PEAK_RATIO * expected, _ordinary_count(events))
    above_map = (events > least_count) & (map_tail < level)

    def at_neighbours_rate(neighbours_expected: Array) -> Array:
        """Return what each place would have at the rate of its neighbours, if those expect so much."""
        return neighbours.matrix @ events * expected / np.maximum(neighbours.matrix @ neighbours_expected, 1e-300)

    above_occupied_neighbours = events > PEAK_RATIO * at_neighbours_rate(expected * (events > 0))
    # The regularised incomplete gamma function is the upper tail of a Poisson count.
    neighbours_tail = special.gammainc(np.maximum(events, 1), at_neighbours_rate(expected))
    return above_map & above_occupied_neighbours & (neighbours_tail < level)


def without_peaks(events: Array, peak: Array, risk: EvenRisk, window: Weights) -> Array:
    """Return the events with each lone peak lowered to an ordinary place, and several together lowered to the cap."""
    expected = risk.expected(events * ~peak)
    among_others = window.matrix @ peak > LONE_PEAK_PLACES
    ceiling = np.where(among_others, _cap(expected, events), np.rint(expected))
    return np.where(peak, np.minimum(events, ceiling), events)


def _cap(expected: Any, events: Array) -> Any:
    """Return the highest count that a place with this expectation keeps (eq. 6)."""
    poisson_quantile = np.ceil(special.pdtrik(CAP_LEVEL, np.maximum(expected, 1e-6)))
    return np.maximum(poisson_quantile, _ordinary_count(events))


def _ordinary_count(events: Array) -> float:
    """Return a count that is never too high. It follows the size of lumps of events, as at rounded coordinates."""
    mostly_empty = 0 < np.mean(events > 0) < 0.5
    lump = np.median(events[events > 0]) if mostly_empty else 1
    return max(PEAK_RATIO * float(lump) - 1, LEAST_CAP)


def _standardised(events: Array, mean: Array, variance: Array) -> Array:
    """Return each count's excess in standard deviations, or 0 where it has no variance."""
    return np.divide(events - mean, np.sqrt(variance), np.zeros(events.shape), where=variance > 0)
