"""Whether a place has changed against the rest of the map: its closing steps are compared with those before.

A place near the threshold for a hot spot flickers, so its sequence of hot steps alone shows no change.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse, special, stats

from ..arrays import Array
from ..local.counts import binomial
from ..pvalues import SMALLEST, adjust

LADDER = 1.5  # between the lengths of the closing runs that are tried
LONGEST = 0.75  # of the steps
CLEAR = 0.05  # the adjusted p-value from which a place is set aside while the others are tested
RECURRING = 0.6  # of the closing run's largest excess
MOST_CORRELATION = 0.95
OWN_VARIANCE = 0.8  # the weight of a place's own variance over time, beside the usual one
LEAST_PRIOR = 10  # steps that the usual variance of a window is worth


@dataclass(frozen=True)
class Change:
    """An entry per place, for it and its neighbours together."""

    size: Array  # counts: the closing share of the events over the earlier one; values: the rise against the map
    pvalue: Array  # allowing for the runs that were tried, but not for the number of places
    sign: Array
    steps: Array  # in the closing run that differs most


def closing_runs(steps: int) -> list[int]:
    lengths = np.unique(np.rint(LADDER ** np.arange(1 + np.log(steps) / np.log(LADDER))))
    return [int(length) for length in lengths if length <= max(LONGEST * steps, 1)]


def change_in_counts(events: Array, windows: Sequence[sparse.csr_matrix]) -> Change:
    """Does a window have more or fewer of its events in the closing run than the map has? `events` has no gaps.

    The `windows` go from the narrowest to the widest. A place whose change is clear in one is left out of the wider
    ones, so that an outbreak at one corner does not mark the whole district.
    """
    usual = np.ones(len(events), dtype=bool)
    for _ in range(2):  # an outbreak lowers every other share, and looks like events that come in bursts
        burst, totals, open_, tests = _burst(events[usual]), events[usual].sum(axis=0), np.ones_like(usual), []
        for window in windows:
            tests.append(_count_change(window @ (events * open_[:, None]), totals, burst))
            open_ &= adjust(tests[-1].pvalue) > CLEAR / len(windows)
        if open_.all() or events[open_].sum() < events.sum() / 2:
            break
        usual = open_
    best = np.argmin([test.pvalue for test in tests], axis=0)
    size, pvalue, sign, steps = (np.choose(best, parts) for parts in zip(*(vars(test).values() for test in tests)))
    return Change(size, np.minimum(pvalue * len(windows), 1), sign, steps)


def _count_change(events: Array, totals: Array, burst: float) -> Change:
    runs = closing_runs(len(totals))
    latest = np.cumsum(events[:, ::-1], axis=1)
    late, total = latest[:, np.array(runs) - 1], latest[:, -1:]
    # The map keeps half an event per step, so that no run has a share of 0 or 1.
    shares = np.cumsum(totals[::-1] + 0.5)
    share = shares[np.array(runs) - 1] / shares[-1]
    at_most, at_least = binomial(late / burst, total / burst, share)
    at_least[_recurs(events, totals, burst, runs)] = 1
    odds = (late + 0.5 * share) / (total - late + 0.5 * (1 - share)) * (1 - share) / share
    return _best(np.minimum(at_most, at_least), np.where(at_least < at_most, 1, -1), odds, runs)


def _recurs(events: Array, totals: Array, burst: float, runs: list[int]) -> Array:
    """For each run, whether earlier steps were clearly raised too, and nearly as far. That is no change.

    It takes two such steps; or one, if most of the run itself is not raised.
    """
    expected = np.outer(events.sum(axis=1), (totals + 0.5) / (totals + 0.5).sum())
    excess = (events - expected) / np.sqrt(burst * expected + 1)
    found = []
    for length in runs:
        closing = excess[:, -length:]
        raised = np.sum(excess[:, :-length] >= np.maximum(RECURRING * closing.max(axis=1, keepdims=True), 3), axis=1)
        found.append(raised >= np.where(np.median(closing, axis=1) < 0, 1, 2))
    return np.column_stack(found)


def _burst(events: Array) -> float:
    """How many events come together, as repeats do: 1 + the pairs in one place and step beyond chance, per event.

    The few places that would outweigh all the others are left out, since they may be what is looked for.
    """
    totals, shares = events.sum(axis=1), events.sum(axis=0) / max(events.sum(), np.finfo(float).tiny)
    chance = shares @ shares
    excess = ((events**2).sum(axis=1) - totals - totals * (totals - 1) * chance) / max(1 - chance, 1e-9)
    kept = excess <= np.quantile(excess[totals > 0], 0.99, axis=0) if totals.any() else totals >= 0
    return max(1 + excess[kept].sum() / max(totals[kept].sum(), np.finfo(float).tiny), 1.0)


def change_in_values(values: Array, window: sparse.csr_matrix) -> Change:
    """Does a window's standing among the places differ in the closing run? `values` has NaN for a gap.

    Each step is put on one scale, so that growth everywhere is no change. A place's departures from its own mean become
    normal scores. Their variance and their serial correlation are taken mostly from all the places.
    """
    known, runs = ~np.isnan(values), closing_runs(values.shape[1])
    centred, spreads = _against_map(values)
    departures = np.where(known, centred / spreads, 0)
    departures = known * (departures - (departures.sum(axis=1) / np.maximum(known.sum(axis=1), 1))[:, None])
    own = (departures**2).sum(axis=1) / np.maximum(known.sum(axis=1) - 1, 1)
    departures /= np.sqrt(OWN_VARIANCE * own + (1 - OWN_VARIANCE) * _usual_variance(departures, known))[:, None]
    scores = np.zeros(values.shape)
    scores[known] = special.ndtri(stats.rankdata(departures[known].round(9)) / (known.sum() + 1))
    present = window @ (1.0 * known)
    seen = (present > 0) & known.any(axis=1)[:, None]
    series = window @ scores / np.sqrt(np.maximum(present, 1))
    series = seen * (series - (series.sum(axis=1) / np.maximum(seen.sum(axis=1), 1))[:, None])

    correlation = _correlation(series[seen.all(axis=1)] if seen.all(axis=1).sum() >= 10 else series)
    lags = np.arange(values.shape[1])
    covariance = correlation ** np.abs(lags - lags[:, None])
    usual = _usual_variance(series, seen)
    shrinkage = (1 - covariance.mean()) / (1 - 1 / len(lags))  # serial correlation hides part of the variance
    levels = window @ np.where(known, centred, 0) / np.maximum(present, 1)
    z, sizes = np.zeros((2, len(values), len(runs)))
    for column, length in enumerate(runs):
        late, early = seen & (lags >= len(lags) - length), seen & (lags < len(lags) - length)
        both = late.any(axis=1) & early.any(axis=1)
        parts = [side[both] / side[both].sum(axis=1)[:, None] for side in (late, early)]
        means = [np.sum(part * series[both], axis=1)[:, None] for part in parts]
        # The place's own variance is that within the two parts, to which a change between them adds nothing.
        squares = np.sum(
            (late[both] * (series[both] - means[0]) + early[both] * (series[both] - means[1])) ** 2, axis=1
        )
        freedom, contrast = seen[both].sum(axis=1) - 2, parts[0] - parts[1]
        prior = np.maximum(freedom, LEAST_PRIOR)
        variance = (
            (squares + prior * usual) / (freedom + prior) / shrinkage * np.sum(contrast @ covariance * contrast, axis=1)
        )
        t = (means[0] - means[1])[:, 0] / np.sqrt(variance)
        z[both, column] = -np.sign(t) * special.ndtri(
            np.maximum(special.stdtr(freedom + 3 * prior, -np.abs(t)), SMALLEST)
        )
        sizes[both, column] = np.sum(contrast * levels[both], axis=1)
    return _best(special.ndtr(-np.abs(z)), np.sign(z), sizes, runs)


def _against_map(values: Array) -> tuple[Array, Array]:
    """The values less each step's middle, and each step's spread. A few changed places move neither much."""
    centred, spreads = np.zeros(values.shape), np.ones(values.shape[1])
    for step, column in enumerate(values.T):
        if len(known := column[~np.isnan(column)]):
            trimmed = np.clip(known, *np.quantile(known, [0.15, 0.85]))
            trimmed = trimmed if np.ptp(trimmed) else known
            centred[:, step], spreads[step] = column - trimmed.mean(), np.abs(trimmed - trimmed.mean()).mean() or 1.0
    return centred, spreads


def _usual_variance(series: Array, seen: Array) -> float:
    """From the median, as of a χ², which a few changed places do not move."""
    freedom, squares = seen.sum(axis=1) - 1, (series**2).sum(axis=1)
    varies = (freedom > 0) & (squares > 1e-20)
    return float(np.median(squares[varies] / stats.chi2.median(freedom[varies]))) if varies.any() else 1.0


def _correlation(series: Array) -> float:
    """The lag-one correlation under which centred series of this length would show the one that these do."""
    squares, steps = (series**2).sum(axis=1), series.shape[1]
    if not squares.any():
        return 0.0
    kept = squares <= np.quantile(squares, 0.95)
    observed = np.sum(series[kept, 1:] * series[kept, :-1]) / max(squares[kept].sum(), np.finfo(float).tiny)
    candidates, lags, expected = np.linspace(0, MOST_CORRELATION, 20), np.arange(steps), []
    for candidate in candidates:
        covariance = candidate ** np.abs(lags - lags[:, None])
        covariance = covariance - covariance.mean(axis=0) - covariance.mean(axis=1)[:, None] + covariance.mean()
        expected.append(np.trace(covariance, 1) / np.trace(covariance))
    return float(np.interp(observed, expected, candidates))


def _best(tails: Array, signs: Array, sizes: Array, runs: list[int]) -> Change:
    rows, best = np.arange(len(tails)), tails.argmin(axis=1)
    pvalue = np.clip(2 * len(runs) * tails[rows, best], SMALLEST, 1)
    return Change(sizes[rows, best], pvalue, signs[rows, best], np.array(runs)[best])
