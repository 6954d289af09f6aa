"""The test of one map of counts: exact Gi* on capped scores, with a binomial floor under its p-values.

Gi* is Ord and Getis's (1995). The scores and the floor are our own (methods/hot-spots.md, eqs. 4 to 9).
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array, numbers, spread
from ..errors import InputError, Remedy
from ..local.lisa import local_test
from ..local.result import LocalResult
from ..local.settings import LocalSettings
from ..local.statistics import G_STAR
from ..progress import Progress
from ..rates import usable_base
from ..weights.graph import Weights
from ..weights.participants import participants
from .even_risk import EvenRisk, EvenRiskAmongControls, windows
from .scores import Scoring, find_peaks, without_peaks
from .settings import SpotSettings

FEWEST_PLACES = 3  # with a neighbour, which Gi* needs


@dataclass(frozen=True)
class CountMap:
    """Counts with their neighbours and their sizes. Only `counts` and `weights` have the places that take no part."""

    counts: Array
    weights: Weights
    rows: Array  # of the places that have a count and a size
    neighbours: Weights
    window: Weights
    risk: EvenRisk

    @classmethod
    def of(cls, counts: Any, weights: Weights, base: Any = None, controls: Any = None) -> CountMap:
        """Return the map, or refuse counts that cannot be tested."""
        if base is not None and controls is not None:
            raise InputError("Give either a population or background points, and not both.")
        counts = numbers(counts, weights.n)
        if base is not None:
            size = usable_base(base, weights.n)
            if (size < 0).any():
                raise InputError("An area or a population cannot be negative. Correct it, or leave it blank.")
        elif controls is not None:
            size = numbers(controls, weights.n)
        else:
            size = np.ones(weights.n)
        rows = np.flatnonzero(~np.isnan(counts + size))
        if any((column < 0).any() or not column.any() for column in (counts[rows], size[rows])):
            raise InputError(
                "Counts cannot be negative, or all 0. Check the field.",
                Remedy("Check any background points too.", "BACKGROUND"),
            )
        neighbours = weights.binary().subset(rows)
        risk = EvenRisk(size[rows]) if controls is None else EvenRiskAmongControls(size[rows])
        return cls(counts, weights, rows, neighbours, windows(neighbours), risk)

    @property
    def events(self) -> Array:
        """The counts of the places that take part."""
        return self.counts[self.rows]

    def spread(self, values: Array, fill: Any = np.nan) -> Array:
        """Return values of the places that take part, laid out over all the places."""
        return spread(values, self.rows, self.weights.n, fill)


@dataclass(frozen=True)
class CountTest:
    """The test of a map, with an entry per place. The fields are as in `Spots`."""

    test: LocalResult
    expected: Array
    ratio: Array
    peak: Array


def count_test(data: CountMap, settings: SpotSettings, progress: Progress) -> CountTest:
    """Return each place's test, its expected events, its window's ratio to those, and whether it is a peak."""
    events = data.events
    peak = find_peaks(events, data.risk, data.neighbours)
    if settings.cap or settings.with_controls:
        test = _test_of_scores(data, peak & settings.cap, settings, progress)
    else:
        base = data.spread(data.risk.size) if settings.with_base else None
        test = _g_star(data.counts, data.weights, base, settings, progress)
    if not settings.cold:
        test = replace(test, pattern=np.where(test.pattern == "cold", "hot", test.pattern))

    expected = data.risk.expected(events)
    window_expected = np.maximum(data.window.matrix @ expected, data.risk.least_expected(events))
    ratio = data.window.matrix @ events / window_expected
    return CountTest(test, data.spread(expected), data.spread(ratio), data.spread(peak, False))


def _test_of_scores(data: CountMap, lowered: Array, settings: SpotSettings, progress: Progress) -> LocalResult:
    """Return the test of the scores, once the `lowered` peaks have been taken out (eq. 8)."""
    events = data.events
    trimmed = without_peaks(events, lowered, data.risk, data.window)
    scores = data.spread(Scoring.fitted(trimmed, data.risk, settings.cap).scores(trimmed))
    if _all_alike(scores, data.weights):
        test = _test_of_equal_scores(scores, data.weights, settings)
    else:
        test = _g_star(scores, data.weights, None, settings, progress)

    at_most, at_least = map(data.spread, data.risk.tails(trimmed, data.window))
    own_tail = np.where(test.pattern == "cold", at_most, at_least)
    floor = np.minimum(2 * own_tail, 1) if settings.cold else at_least

    # The statistic and the value describe the events, and not the scores that were shuffled.
    share = data.spread(data.window.matrix @ events / events.sum())
    return replace(
        test,
        pvalue=np.maximum(test.pvalue, floor),
        statistic=np.where(np.isnan(test.pvalue), np.nan, share),
        value=data.counts / data.spread(data.risk.size) if settings.with_base else data.counts,
        notes=(),
    )


def _g_star(
    values: Array, weights: Weights, base: Array | None, settings: SpotSettings, progress: Progress
) -> LocalResult:
    """Return the exact test of Gi* on the sides that the settings ask for."""
    return local_test(
        values,
        weights,
        "g_star",
        alternative=settings.alternative,
        base=base,
        alpha=settings.alpha,
        correction=settings.correction,
        progress=progress,
    )


def _all_alike(scores: Array, weights: Weights) -> bool:
    """Return whether there are places with a neighbour, and the cap has left them all with the same score."""
    known = ~np.isnan(scores)
    linked = known & (weights.matrix @ known > 0)
    return bool(linked.any() and np.ptp(scores[linked]) == 0)


def _test_of_equal_scores(scores: Array, weights: Weights, settings: SpotSettings) -> LocalResult:
    """Return the result for equal scores. Every shuffle gives the same map, so each z is 0 and each p-value is 1."""
    rows, graph = participants(weights, scores, least=FEWEST_PLACES)
    pattern = spread(np.full(len(rows), "hot"), rows, weights.n, "isolated")
    pattern[np.isnan(scores)] = "missing"

    def constant(value: float) -> Array:
        return spread(np.full(len(rows), value), rows, weights.n)

    return LocalResult(
        statistic=constant(np.nan),
        z=constant(0.0),
        pvalue=constant(1.0),
        neighbour_count=spread(graph.neighbour_counts, rows, weights.n, 0),
        pattern=pattern,
        score=constant(0.0),
        lag=constant(0.0),
        method="exact",
        resolution=0.0,
        notes=(),
        settings=LocalSettings(
            G_STAR, alternative=settings.alternative, alpha=settings.alpha, correction=settings.correction
        ),
    )
