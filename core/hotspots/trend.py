"""Mann and Kendall's test for a trend, in many series at once, allowing for serial correlation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array
from ..progress import SILENT, Progress

FEWEST = 5  # steps; with four, not even a steady rise is significant at 5%
FEWEST_TO_WHITEN = 8  # a shorter series says next to nothing of its correlation
MOST_CORRELATION = 0.9  # taking out more would take out any trend too


@dataclass(frozen=True)
class Trends:
    """One entry per series; NaN for one that is too short."""

    tau: Array  # Kendall's, from −1 for a steady fall to 1 for a steady rise
    pvalue: Array  # two-sided


def trend_test(series: Any, progress: Progress = SILENT) -> Trends:
    """Test each row of `series`, whose columns are steps in time. NaN is skipped.

    A value that follows the last one makes runs that look like a trend. So the test is of yₜ − r·yₜ₋₁, where r is the
    lag-one correlation of the series less its straight line, corrected for its bias as (n·r + 2)/(n − 4).

    >>> trends = trend_test([[1, 2, 3, 4, 5, 6], [3, 1, 4, 1, 5, 2]])
    >>> trends.tau.round(2).tolist(), (trends.pvalue < 0.05).tolist()
    ([1.0, 0.14], [True, False])
    """
    series = np.array(series, dtype=float, ndmin=2)
    series = np.take_along_axis(series, np.argsort(np.isnan(series), axis=1, kind="stable"), axis=1)
    lengths = np.sum(~np.isnan(series), axis=1)
    tau, pvalue = np.full((2, len(series)), np.nan)
    for length in progress.over(np.unique(lengths[lengths >= FEWEST]).tolist()):
        rows = np.flatnonzero(lengths == length)
        values = series[rows, :length]
        score, variance, untied = _kendall(values, progress)
        tau[rows] = score / np.sqrt(np.maximum(untied, 1) * length * (length - 1) / 2)
        if length >= FEWEST_TO_WHITEN and len(serial := np.flatnonzero((r := _correlation(values)) > 0)):
            whitened = values[serial, 1:] - r[serial, None] * values[serial, :-1]
            score[serial], variance[serial], _ = _kendall(whitened, progress)
        # The score moves in steps of 2, of which half is given back for continuity.
        z = np.maximum(score * np.sign(tau[rows]) - 1, 0) / np.sqrt(np.maximum(variance, 1))
        pvalue[rows] = 2 * special.ndtr(-z)
    return Trends(tau, pvalue)


def _kendall(values: Array, progress: Progress) -> tuple[Array, Array, Array]:
    """Rises less falls over all pairs of steps, the variance of that by chance, and the pairs that are not tied."""
    count = values.shape[1]
    score, ties = np.zeros(len(values)), np.zeros(values.shape)
    rounding = 1e-12 * np.abs(values).max(axis=1, keepdims=True)
    for lag in range(1, count):
        progress.check()
        change = values[:, lag:] - values[:, :-lag]
        rises, falls = change > rounding, change < -rounding
        score += rises.sum(axis=1) - falls.sum(axis=1)
        if (tied := ~(rises | falls)).any():
            ties[:, lag:] += tied
            ties[:, :-lag] += tied
    variance = (count * (count - 1.0) * (2 * count + 5) - (ties * (2 * ties + 7)).sum(axis=1)) / 18
    return score, variance, (count * (count - 1) - ties.sum(axis=1)) / 2


def _correlation(values: Array) -> Array:
    count = values.shape[1]
    time, centred = np.arange(count) - (count - 1) / 2, values - values.mean(axis=1, keepdims=True)
    residuals = centred - np.outer(centred @ time / (time @ time), time)
    squares = (residuals**2).sum(axis=1)
    varies = squares > 1e-20 * (centred**2).sum(axis=1)
    raw = np.divide(
        (residuals[:, 1:] * residuals[:, :-1]).sum(axis=1), squares, np.full(len(values), -1.0), where=varies
    )
    return np.minimum((count * raw + 2) / (count - 4), MOST_CORRELATION)
