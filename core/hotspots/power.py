"""The size of a hot spot that the test of capped counts would usually find.

The calculation is our own (methods/hot-spots.md, eq. 12).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..local.counts import binomial
from ..pvalues import adjust
from .count_map import CountMap
from .scores import Scoring, find_peaks, without_peaks
from .settings import SpotSettings

POWER = 0.8
DRAWS = 200  # of the raised window, for each relative risk that is tried
RISK_STEP = 1.15  # between the excess risks that are tried
RISKS_TRIED = 20  # which reach 14 times the first excess. Beyond that the cap leaves nothing to gain
LEAST_TAIL = 1e-10  # well above the rounding error of the Fourier transform
MOST_SUMS = 2**20  # of a window's scores, beyond which their distribution is not worked out


@dataclass(frozen=True)
class DetectableSpot:
    """A hot spot that the test finds with a chance of about `POWER` or more."""

    place: int  # the row of the typical place whose window it fills
    expected: float  # events in that window at the map's average
    relative_risk: float  # by which the risk is multiplied all over the window

    @property
    def count(self) -> float:
        """The events that the window then has on average."""
        return self.expected * self.relative_risk


def detectable_spot(data: CountMap, settings: SpotSettings) -> DetectableSpot | None:
    """Return the least hot spot that would usually pass on its own, in the window of median expected events.

    Nothing is returned if no hot spot of that extent would, as among few places; nor for uncapped counts or against
    controls, whose tests this does not follow.
    """
    if not settings.cap or settings.with_controls:
        return None
    linked = np.flatnonzero(data.neighbours.neighbour_counts)
    tail = _needed_tail(len(linked), settings)
    if tail < LEAST_TAIL:
        return None

    peak = find_peaks(data.events, data.risk, data.neighbours)
    events = without_peaks(data.events, peak, data.risk, data.window)
    expected = data.risk.expected(data.events)
    window_expected = data.window.matrix @ expected
    place = linked[np.argsort(window_expected[linked], kind="stable")[len(linked) // 2]]
    members = data.window.matrix[place].indices

    rng = np.random.default_rng(0)
    first_excess = 2 / np.sqrt(window_expected[place])  # two standard deviations, which no test finds often enough
    for step in range(RISKS_TRIED):
        relative_risk = 1 + first_excess * RISK_STEP**step
        means = relative_risk * expected[members]
        if means.max() > 1e15:  # more than a Poisson count can be drawn for
            return None
        draws = rng.poisson(means, (DRAWS, len(members))).astype(float)
        if _power(data, events, members, draws, tail) >= POWER:
            return DetectableSpot(int(data.rows[place]), float(window_expected[place]), float(relative_risk))
    return None


def _needed_tail(place_count: int, settings: SpotSettings) -> float:
    """Return the upper tail at which a place is significant if no other is."""
    tiny = 1e-100  # so that the correction's factor can be read off before the p-value is cut at 1
    factor = adjust(np.r_[tiny, np.ones(place_count - 1)], settings.correction)[0] / tiny
    return float(settings.alpha / factor / (2 if settings.cold else 1))


def _power(data: CountMap, events: Array, members: Array, draws: Array, tail: float) -> float:
    """Return the share of the `draws` of a window's counts in which both parts of its test reach this tail."""
    raised_map = events.copy()
    raised_map[members] = draws[0]
    scoring = Scoring.fitted(raised_map, data.risk, cap=True)
    drawn_scores = scoring.scores(draws, members)
    other_scores = np.delete(scoring.scores(raised_map), members)
    shuffled_tail = _shuffled_tails(drawn_scores, other_scores)

    inside = draws.sum(axis=1)
    outside = np.delete(events, members).sum()
    share = data.risk.size[members].sum() / data.risk.size.sum()
    _, binomial_tail = binomial(inside, inside + outside, np.minimum(share, 1))
    return float(np.mean(np.maximum(shuffled_tail, binomial_tail) <= tail))


def _shuffled_tails(drawn_scores: Array, other_scores: Array) -> Array:
    """Return, for each row of a window's scores, the chance that as many scores from the map reach its sum.

    The window's own scores are among the map's, so a hot spot widens its own null distribution. The scores are drawn
    with replacement, which widens it a little more and so errs on the safe side.
    """
    draw_count, window_size = drawn_scores.shape
    scores = np.r_[drawn_scores.ravel(), other_scores]
    lowest = scores.min()
    sum_count = window_size * int(scores.max() - lowest) + 1
    if sum_count > MOST_SUMS:
        return np.ones(draw_count)
    frequencies = np.r_[np.full(drawn_scores.size, 1 / draw_count), np.ones(len(other_scores))]
    chances = np.bincount((scores - lowest).astype(np.intp), frequencies / frequencies.sum())
    chances_of_sums = np.fft.irfft(np.fft.rfft(chances, sum_count) ** window_size, sum_count)
    upper_tails = np.cumsum(chances_of_sums[::-1])[::-1]
    return upper_tails[(drawn_scores - lowest).sum(axis=1).astype(np.intp)]
