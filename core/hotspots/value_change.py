"""Whether a window's standing among the places differs in a closing run of steps.

The test is our own (methods/hot-spots.md, eqs. 13 and 17 to 19). Arrays have a row per place and a column per step.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse, special, stats

from ..arrays import Array
from ..pvalues import SMALLEST
from .closing_runs import Change, clearest_run, closing_runs

MIDDLE = (0.15, 0.85)  # the quantiles at which a step's values are clipped, to find its centre and its spread
OWN_VARIANCE = 0.8  # the weight of a place's own variance over time, beside the usual one
LEAST_PRIOR = 10  # steps that the usual variance of a window is worth
MOST_CORRELATION = 0.95
FEWEST_COMPLETE = 10  # series without a gap, from which the serial correlation is estimated on those alone


@dataclass(frozen=True)
class _WindowSeries:
    """Each window's centred sum of normal scores at each step, and what all the windows have in common."""

    scores: Array  # 0 at a gap
    seen: Array  # false at a gap
    correlations: Array  # between each two steps
    usual_variance: float


def change_in_values(values: Array, window: sparse.csr_matrix) -> Change:
    """Return the change of each place's window. The `values` have NaN for a gap.

    Each step is put on one scale, so that growth everywhere is no change. A place's departures from its own mean become
    normal scores. Their variance and their serial correlation are taken mostly from all the places.
    """
    known = ~np.isnan(values)
    centred, spreads = _against_map(values)
    scores = _normal_scores(np.where(known, centred / spreads, 0), known)

    members = window @ (1.0 * known)
    seen = (members > 0) & known.any(axis=1)[:, None]
    series = _window_series(window @ scores / np.sqrt(np.maximum(members, 1)), seen)
    levels = window @ np.where(known, centred, 0) / np.maximum(members, 1)

    step_count = values.shape[1]
    runs = closing_runs(step_count)
    z = np.zeros((len(values), len(runs)))
    rises = np.zeros((len(values), len(runs)))
    for column, length in enumerate(runs):
        in_run = np.arange(step_count) >= step_count - length
        comparable = (seen & in_run).any(axis=1) & (seen & ~in_run).any(axis=1)
        z[comparable, column], contrast = _contrast_test(series, comparable, in_run)
        rises[comparable, column] = np.sum(contrast * levels[comparable], axis=1)
    return clearest_run(special.ndtr(-np.abs(z)), np.sign(z), rises, runs)


def _against_map(values: Array) -> tuple[Array, Array]:
    """Return the values less each step's centre, and each step's spread. A few changed places move neither much."""
    centred = np.zeros(values.shape)
    spreads = np.ones(values.shape[1])
    for step, column in enumerate(values.T):
        known = column[~np.isnan(column)]
        if not len(known):
            continue
        clipped = np.clip(known, *np.quantile(known, MIDDLE))
        if np.ptp(clipped) == 0:
            clipped = known
        centred[:, step] = column - clipped.mean()
        spreads[step] = np.abs(clipped - clipped.mean()).mean() or 1.0
    return centred, spreads


def _normal_scores(standings: Array, known: Array) -> Array:
    """Return the normal scores of each place's departures from its own mean, with 0 at a gap (eq. 17)."""
    departures = _less_row_means(standings, known)
    own_variance = (departures**2).sum(axis=1) / np.maximum(known.sum(axis=1) - 1, 1)
    variance = OWN_VARIANCE * own_variance + (1 - OWN_VARIANCE) * _usual_variance(departures, known)
    departures /= np.sqrt(variance)[:, None]
    ranks = stats.rankdata(departures[known].round(9))  # so that rounding errors break no ties
    scores = np.zeros(standings.shape)
    scores[known] = special.ndtri(ranks / (known.sum() + 1))
    return scores


def _window_series(sums: Array, seen: Array) -> _WindowSeries:
    """Return the windows' centred series, with their common variance and serial correlation."""
    scores = _less_row_means(sums, seen)
    complete = seen.all(axis=1)
    correlation = _serial_correlation(scores[complete] if complete.sum() >= FEWEST_COMPLETE else scores)
    correlations = _autoregressive(correlation, scores.shape[1])
    return _WindowSeries(scores, seen, correlations, _usual_variance(scores, seen))


def _contrast_test(series: _WindowSeries, rows: Array, in_run: Array) -> tuple[Array, Array]:
    """Return these windows' z-scores for the run against the steps before, and each contrast's weights (eq. 19)."""
    scores = series.scores[rows]
    seen = series.seen[rows]
    closing = seen & in_run
    earlier = seen & ~in_run
    closing_weights = closing / closing.sum(axis=1)[:, None]
    earlier_weights = earlier / earlier.sum(axis=1)[:, None]
    closing_mean = np.sum(closing_weights * scores, axis=1)
    earlier_mean = np.sum(earlier_weights * scores, axis=1)
    contrast = closing_weights - earlier_weights

    # The window's own variance is that within the two parts, to which a change between them adds nothing.
    residuals = closing * (scores - closing_mean[:, None]) + earlier * (scores - earlier_mean[:, None])
    freedom = seen.sum(axis=1) - 2
    prior = np.maximum(freedom, LEAST_PRIOR)
    pooled_variance = (np.sum(residuals**2, axis=1) + prior * series.usual_variance) / (freedom + prior)
    # Serial correlation hides part of the variance of a series about its own mean.
    visible_share = (1 - series.correlations.mean()) / (1 - 1 / len(in_run))
    step_variance = pooled_variance / visible_share  # eq. 18

    contrast_variance = step_variance * np.sum(contrast @ series.correlations * contrast, axis=1)
    t = (closing_mean - earlier_mean) / np.sqrt(contrast_variance)
    tail = np.maximum(special.stdtr(freedom + 3 * prior, -np.abs(t)), SMALLEST)
    return -np.sign(t) * special.ndtri(tail), contrast


def _less_row_means(values: Array, known: Array) -> Array:
    """Return each row less its mean over the `known` steps, with 0 at the others."""
    means = values.sum(axis=1) / np.maximum(known.sum(axis=1), 1)
    return known * (values - means[:, None])


def _usual_variance(series: Array, seen: Array) -> float:
    """Return the variance of centred series from the median of their χ² sums, which a few changed ones do not move."""
    freedom = seen.sum(axis=1) - 1
    squares = (series**2).sum(axis=1)
    varies = (freedom > 0) & (squares > 1e-20)
    if not varies.any():
        return 1.0
    return float(np.median(squares[varies] / stats.chi2.median(freedom[varies])))


def _serial_correlation(series: Array) -> float:
    """Return the lag-one correlation under which centred series of this length would show the one that these do."""
    squares = (series**2).sum(axis=1)
    if not squares.any():
        return 0.0
    kept = squares <= np.quantile(squares, 0.95)  # the others may have changed
    observed = np.sum(series[kept, 1:] * series[kept, :-1]) / max(squares[kept].sum(), np.finfo(float).tiny)

    candidates = np.linspace(0, MOST_CORRELATION, 20)
    expected = []
    for candidate in candidates:
        plain = _autoregressive(candidate, series.shape[1])
        centred = plain - plain.mean(axis=0) - plain.mean(axis=1)[:, None] + plain.mean()
        expected.append(np.trace(centred, 1) / np.trace(centred))
    return float(np.interp(observed, expected, candidates))


def _autoregressive(correlation: float, step_count: int) -> Array:
    """Return the correlations ρ^|s − t| between the steps of a first-order autoregressive series."""
    steps = np.arange(step_count)
    return correlation ** np.abs(steps - steps[:, None])
