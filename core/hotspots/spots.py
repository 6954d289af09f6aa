"""Hot and cold spots among counts, which a few busy places cannot hide."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse, special, stats

from ..arrays import Array, numbers, spread
from ..errors import InputError, Remedy
from ..local.counts import binomial_tails, change_tails
from ..local.lisa import local_test
from ..local.result import LocalResult
from ..progress import SILENT, Progress
from ..pvalues import adjust
from ..rates import usable_base
from ..regions.clusters import find_clusters
from ..weights.graph import Weights

CAP_LEVEL, LEAST_CAP = 0.99, 2
PEAK_LEVEL = 0.01  # the chance of any peak on a map of even risk
PEAK_RATIO = 3  # times the map's average, and times that of the places around
DENSE = 5  # events expected per place, from which the places' spread shows how much they differ anyway
STEPS = 4  # into which a score is cut per event or per standard deviation, which lets the exact method count


@dataclass(frozen=True, repr=False)
class SidedResult(LocalResult):
    """Hot and cold are corrected apart. A lake's true cold spots would otherwise loosen the threshold for hot ones."""

    def adjusted(self, correction: str | None = None) -> Array:
        correction = self.settings.correction if correction is None else correction
        cold, tested = self.pattern == "cold", self.pvalue * 0 + 1
        sides = [adjust(np.where(side, self.pvalue, tested), correction) for side in (cold, ~cold)]
        return np.where(cold, sides[0], sides[1])


@dataclass(frozen=True)
class Spots:
    """An entry per place."""

    test: LocalResult
    expected: Array  # events, at the map's average
    ratio: Array  # of the events in and around the place to those expected
    peak: Array  # true where it alone has far more than the map and than its neighbours


def windows(weights: Weights) -> Weights:
    """Each place with its neighbours, all counting as 1."""
    return Weights(weights.binary().matrix + sparse.identity(weights.n, format="csr"))


def needed_count(expected: float, level: float) -> float:
    """The least count that a Poisson variable reaches with a chance of at most `level`.

    >>> needed_count(2, 0.001)
    9.0
    """
    return float(np.ceil(special.pdtrik(1 - level, max(expected, 1e-6))) + 1)


def without_empty_patches(spots: Spots, counts: Array, touching: Weights, alpha: float, correction: str) -> Spots:
    """A few hot cells between two busy places may hold no more than the average themselves. They get p = 1."""
    while True:
        patches = find_clusters(np.where(spots.test.classes(alpha, correction) == "hot", "hot", ""), touching, counts)
        empty = np.r_[False, patches.totals(counts) < np.maximum(patches.totals(spots.expected), LEAST_CAP)][
            patches.number
        ]
        if not empty.any():
            return spots
        spots = replace(spots, test=replace(spots.test, pvalue=np.where(empty, 1.0, spots.test.pvalue)))


def count_spots(
    counts: Any,
    weights: Weights,
    *,
    base: Any = None,
    controls: Any = None,
    cap: bool = True,
    cold: bool = True,
    progress: Progress = SILENT,
) -> Spots:
    """Exact Gi* for events that were counted into places.

    Shuffling puts a floor under every p-value: if k of n places are huge, a window of m holds one with probability
    km/n. So each count's excess is capped for the test, and a count far above the cap is a peak in its own right.

    Args:
        counts: The events of each place; NaN where it takes no part.
        weights: The neighbours.
        base: Each place's area or population. Without it, and without `controls`, all are alike.
        controls: Each place's count of other points, which stand for those at risk.
        cap: Whether to cap the counts.
        cold: Whether to look for cold spots too. They mean little unless the study area is known.
        progress: Reports progress, and cancels.

    >>> from ..weights.distance import distance_band
    >>> counts = np.random.default_rng(0).poisson(1, 400)
    >>> counts[:9], counts[50::50] = 4, 90
    >>> spots = count_spots(counts, distance_band([(x, 0) for x in range(400)], 4))
    >>> str(spots.test.classes()[4]), int(spots.peak.sum())
    ('hot', 7)
    """
    if base is not None and controls is not None:
        raise InputError("Give either a population or background points, and not both.")
    counts = numbers(counts, weights.n)
    given = controls if base is None else usable_base(base, weights.n)
    size = np.ones(weights.n) if given is None else numbers(given, weights.n)
    known = ~np.isnan(counts + size)
    if not (counts[known] >= 0).all() or not counts[known].any() or not size[known].any():
        raise InputError(
            "Counts cannot be negative, or all 0. Check the field.",
            Remedy("Check any background points too.", "BACKGROUND"),
        )
    rows, alternative = np.flatnonzero(known), "two-sided" if cold else "greater"
    graph = weights.binary().subset(rows)
    risk = (_Sampled if controls is not None else _Known)(size[rows])
    events, window = counts[rows], windows(graph)
    expected = risk.expected(events)
    peak = _peaks(events, risk, graph)
    if cap or controls is not None:
        trimmed = _without_peaks(events, peak & cap, risk, window)
        scores = spread(_scores(trimmed, risk, cap), rows, weights.n)
        test = _shuffled(scores, weights, alternative, progress)
        at_most, at_least = (spread(tail, rows, weights.n) for tail in risk.tails(trimmed, window))
        guard = np.minimum(2 * np.where(test.pattern == "cold", at_most, at_least), 1) if cold else at_least
        share = spread(window.matrix @ events / events.sum(), rows, weights.n) + test.pvalue * 0
        value = counts if given is None or controls is not None else counts / size
        test = replace(test, pvalue=np.maximum(test.pvalue, guard), statistic=share, value=value, notes=())
    else:
        test = local_test(counts, weights, "g_star", alternative=alternative, base=base, progress=progress)
    if not cold:
        test = replace(test, pattern=np.where(test.pattern == "cold", "hot", test.pattern))
    ratio = window.matrix @ events / np.maximum(window.matrix @ expected, risk.least(events))
    return Spots(
        SidedResult(**vars(test)),
        spread(expected, rows, weights.n),
        spread(ratio, rows, weights.n),
        spread(peak, rows, weights.n, False),
    )


@dataclass(frozen=True)
class _Known:
    """Places whose size is known."""

    size: Array

    def expected(self, events: Array) -> Array:
        return self.size * (events.sum() / self.size.sum())

    def least(self, events: Array) -> float:
        """That a window is taken to expect."""
        return float(np.finfo(float).tiny)

    def moments(self, events: Array) -> tuple[Array, Array]:
        """The mean and the variance of each place's events, if the risk is even."""
        return self.expected(events), self.expected(events)

    def tails(self, events: Array, window: Weights) -> tuple[Array, Array]:
        return binomial_tails(events, self.size, window, False)


class _Sampled(_Known):
    """Places whose size is a count of controls. Each of a place's points is then an event as often as on the map."""

    def least(self, events: Array) -> float:
        return float(events.sum() / self.size.sum() / 2)

    def moments(self, events: Array) -> tuple[Array, Array]:
        points, share = events + self.size, events.sum() / (events.sum() + self.size.sum())
        return points * share, points * share * (1 - share)

    def tails(self, events: Array, window: Weights) -> tuple[Array, Array]:
        return change_tails(events, self.size, window, False)


def _cap(expected: Any, events: Array) -> Any:
    return np.maximum(np.ceil(special.pdtrik(CAP_LEVEL, np.maximum(expected, 1e-6))), _ordinary(events))


def _ordinary(events: Array) -> float:
    """A count that is never too high. Where events come in lumps, as at rounded coordinates, it follows their size."""
    lump = np.median(events[events > 0]) if 0 < np.mean(events > 0) < 0.5 else 1
    return max(PEAK_RATIO * float(lump) - 1, LEAST_CAP)


def _without_peaks(events: Array, peak: Array, risk: _Known, window: Weights) -> Array:
    """A lone peak, which may straddle two places, becomes an ordinary place. Several together count as capped ones."""
    usual = risk.expected(events * ~peak)
    return np.where(
        peak, np.minimum(events, np.where(window.matrix @ peak > 2, _cap(usual, events), np.rint(usual))), events
    )


def _scores(events: Array, risk: _Known, cap: bool) -> Array:
    """Each place's excess in standard deviations, at most that of a usual place at its cap."""
    mean, variance = risk.moments(events)
    usual, scores = float(np.median(mean[variance > 0])), _excess(events, mean, variance)
    if usual >= DENSE:
        # Beyond chance, risk has a variance τ² between places, and a count then has e + τ²e².
        spread_ = max(stats.iqr(scores[variance > 0]) / 1.349, 1)
        variance = variance + (spread_**2 - 1) * mean**2 / usual
        scores = _excess(events, mean, variance)
    if cap:
        scores = np.minimum(scores, (_cap(usual, events) - usual) / np.sqrt(usual))
    per_event = 1 / np.sqrt(np.median(variance[variance > 0]))
    unit = per_event * max(np.floor(1 / per_event / STEPS), 1 / STEPS)
    return np.rint((scores + usual * per_event) / unit)


def _excess(events: Array, mean: Array, variance: Array) -> Array:
    return np.divide(events - mean, np.sqrt(variance), np.zeros(len(events)), where=variance > 0)


def _shuffled(scores: Array, weights: Weights, alternative: str, progress: Progress) -> LocalResult:
    """With p = 1 everywhere if the cap has left all the places that have neighbours alike."""
    linked = ~np.isnan(scores) & (weights.matrix @ ~np.isnan(scores) > 0)
    if not linked.any() or np.ptp(scores[linked]):
        return local_test(scores, weights, "g_star", alternative=alternative, progress=progress)
    test = local_test(scores + np.arange(len(scores)), weights, "g_star", "normal")
    return replace(test, z=test.z * 0, pvalue=test.pvalue * 0 + 1, score=test.z * 0, lag=test.z * 0, method="exact")


def _peaks(events: Array, risk: _Known, graph: Weights) -> Array:
    """Far above the map's average, and far above what the neighbours that have any have for their size."""
    level, expected = PEAK_LEVEL / len(events), np.maximum(risk.expected(events), risk.least(events))
    alone = Weights(sparse.identity(len(events), format="csr"))
    high = (events > np.maximum(PEAK_RATIO * expected, _ordinary(events))) & (risk.tails(events, alone)[1] < level)
    nearby = graph.matrix @ events * expected
    around, occupied = (
        nearby / np.maximum(graph.matrix @ size, 1e-300) for size in (expected, expected * (events > 0))
    )
    return high & (events > PEAK_RATIO * occupied) & (special.gammainc(np.maximum(events, 1), around) < level)
