"""Mann and Kendall's test for a trend, in many series at once, allowing for serial correlation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array
from ..errors import InputError
from ..inference.result import Result, pvalue_text
from ..progress import SILENT, Progress

FEWEST = 5  # steps; with four, not even a steady rise is significant at 5%
FEWEST_TO_WHITEN = 8  # a shorter series says next to nothing of its correlation
MOST_CORRELATION = 0.9  # taking out more would take out any trend too


@dataclass(frozen=True, repr=False)
class Trends(Result):
    """The result of `trend_test`, with an entry per series, and NaN for one of fewer than five values.

    Attributes:
        tau: Kendall's tau against time, from −1 for a steady fall to 1 for a steady rise.
        pvalue: The two-sided p-value, with no correction for the number of series.

    Example:
        >>> from spatial_inference import core
        >>> core.trend_test([1, 2, 3, 4, 5, 6])
        <Trends: Kendall's tau is 1, two-sided p = 0.00853>
    """

    tau: Array
    pvalue: Array

    def headline(self) -> str:
        """Return the trend of a single series, or the range of the trends of several."""
        tau = self.tau[~np.isnan(self.tau)]
        if not len(tau):
            return f"No series has the {FEWEST} values that the test needs"
        if len(self.tau) == 1:
            return f"Kendall's tau is {tau[0]:.3g}, two-sided {pvalue_text(self.pvalue[0])}"
        tested = f"{len(tau):,} of {len(self.tau):,} series were tested"
        return f"{tested}; Kendall's tau runs from {tau.min():.3g} to {tau.max():.3g}"

    def table(self) -> dict[str, Any]:
        """Return a row per series."""
        return {"tau": self.tau, "p": self.pvalue}


def trend_test(series: Any, progress: Progress = SILENT) -> Trends:
    """Test each series for a monotonic trend, by Mann and Kendall's test with prewhitening.

    A value that follows the last one makes runs that look like a trend. So a series of 8 or more values is tested as
    yₜ − r·yₜ₋₁, where r is the lag-one correlation about its straight line, corrected for its bias
    (methods/hot-spots.md, eqs. 20 to 22).

    Args:
        series: One series, or a row per series with a column per step in time. A missing value is skipped.
        progress: Reports progress, and cancels.

    Returns:
        A `Trends`, with each series' tau and p-value.

    Raises:
        InputError: If the series are not numbers, or not a row or a table.

    References:
        Mann, H. B. (1945). Nonparametric tests against trend. Econometrica 13(3), 245–259.

        Hamed, K. H. (2009). Enhancing the effectiveness of prewhitening in trend analysis of hydrologic data. Journal
        of Hydrology 368, 143–155.

    Example:
        >>> from spatial_inference import core
        >>> trends = core.trend_test([[1, 2, 3, 4, 5, 6], [3, 1, 4, 1, 5, 2]])
        >>> trends.tau.round(2).tolist(), (trends.pvalue < 0.05).tolist()
        ([1.0, 0.14], [True, False])
    """
    series = np.atleast_2d(number_table(series))
    if series.ndim != 2:
        raise InputError(
            "Give a row for each series and a column for each step, not an array of shape {shape}.", shape=series.shape
        )
    gaps_last = np.argsort(np.isnan(series), axis=1, kind="stable")
    series = np.take_along_axis(series, gaps_last, axis=1)
    lengths = np.sum(~np.isnan(series), axis=1)

    tau = np.full(len(series), np.nan)
    pvalue = np.full(len(series), np.nan)
    for length in progress.over(np.unique(lengths[lengths >= FEWEST]).tolist()):
        rows = np.flatnonzero(lengths == length)
        tau[rows], pvalue[rows] = _test_without_gaps(series[rows, :length], progress)
    return Trends(tau, pvalue)


def number_table(values: Any) -> Array:
    """Return a float copy of a table, with NaN for whatever is missing or infinite."""
    try:
        table: Array = np.ma.filled(np.ma.array(values, dtype=float, copy=True), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError("The values must be numbers ({reason}). Convert them first.", reason=error) from error
    table[np.isinf(table)] = np.nan
    return table


def _test_without_gaps(values: Array, progress: Progress) -> tuple[Array, Array]:
    """Return tau and the p-value of each row."""
    length = values.shape[1]
    score, variance, untied_pairs = _kendall_score(values, progress)
    tau = score / np.sqrt(np.maximum(untied_pairs, 1) * length * (length - 1) / 2)

    if length >= FEWEST_TO_WHITEN:
        correlation = _serial_correlation(values)
        serial = np.flatnonzero(correlation > 0)
        if len(serial):
            whitened = values[serial, 1:] - correlation[serial, None] * values[serial, :-1]
            score[serial], variance[serial], _ = _kendall_score(whitened, progress)

    # The score moves in steps of 2, of which half is given back for continuity. A whitened score that points against
    # tau is no evidence of a trend (eq. 21).
    z = np.maximum(score * np.sign(tau) - 1, 0) / np.sqrt(np.maximum(variance, 1))
    return tau, 2 * special.ndtr(-z)


def _kendall_score(values: Array, progress: Progress) -> tuple[Array, Array, Array]:
    """Return each row's rises less falls over all pairs of steps, its null variance, and the untied pairs (eq. 20)."""
    n = values.shape[1]
    score = np.zeros(len(values))
    ties = np.zeros(values.shape)  # for each value, the number of others that equal it
    rounding = 1e-12 * np.abs(values).max(axis=1, keepdims=True)
    for lag in range(1, n):
        progress.check()
        change = values[:, lag:] - values[:, :-lag]
        rises = change > rounding
        falls = change < -rounding
        score += rises.sum(axis=1) - falls.sum(axis=1)
        tied = ~(rises | falls)
        if tied.any():
            ties[:, lag:] += tied
            ties[:, :-lag] += tied
    # Each of a group of g equal values has g − 1 ties, so the group's terms add up to g(g − 1)(2g + 5).
    tie_correction = (ties * (2 * ties + 7)).sum(axis=1)
    variance = (n * (n - 1.0) * (2 * n + 5) - tie_correction) / 18
    untied_pairs = (n * (n - 1) - ties.sum(axis=1)) / 2
    return score, variance, untied_pairs


def _serial_correlation(values: Array) -> Array:
    """Return each row's lag-one correlation about its straight line, corrected for its bias (eq. 22)."""
    n = values.shape[1]
    time = np.arange(n) - (n - 1) / 2
    centred = values - values.mean(axis=1, keepdims=True)
    slopes = centred @ time / (time @ time)
    residuals = centred - np.outer(slopes, time)
    squares = (residuals**2).sum(axis=1)
    lagged_products = (residuals[:, 1:] * residuals[:, :-1]).sum(axis=1)
    # A row that lies on its line gets −1, so that it is not whitened.
    off_the_line = squares > 1e-20 * (centred**2).sum(axis=1)
    correlation = np.divide(lagged_products, squares, np.full(len(values), -1.0), where=off_the_line)
    return np.minimum((n * correlation + 2) / (n - 4), MOST_CORRELATION)
