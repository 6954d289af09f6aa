"""Gi* at each step in time, and each place's pattern over the steps."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, require_count, spread
from ..errors import InputError
from ..limits import require_place_steps, require_steps
from ..local.analysed import analysed
from ..local.lisa import local_test
from ..local.moments import local_gamma
from ..local.result import require_alpha
from ..progress import SILENT, Progress
from ..pvalues import adjust
from ..rates import usable_base
from ..time.steps import FEWEST
from ..weights.graph import Weights
from ..weights.participants import participants
from .change import change_in_counts, change_in_values
from .patterns import patterns
from .spots import count_spots, windows
from .trend import Trends, trend_test

THIN = 0.5  # of the usual step's events. A step with fewer, such as a partial one, says little against a spot


@dataclass(frozen=True)
class TimeResult:
    """`z` to `bins` have a row per place and a column per step. The other arrays have an entry per place."""

    pattern: Array  # such as new_hot; or rising; or none; or untested, for a place that no step could test
    hot_steps: Array
    cold_steps: Array
    trend: Array  # Kendall's tau of the z-scores of single steps
    trend_pvalue: Array
    z: Array  # NaN where the place takes no part
    pvalue: Array
    adjusted: Array  # within its step
    spot: Array  # 1 for hot, −1 for cold, otherwise 0
    bins: Array  # as `LocalResult.bins`
    permuted: int
    change: Array  # in and around the place: its closing share of the events over its earlier one, or its rise
    change_pvalue: Array  # adjusted for the number of places
    change_steps: Array  # how many closing steps that is about


def hot_spots_over_time(
    values: Any,
    weights: Weights,
    *,
    counts: bool = False,
    base: Any = None,
    window: int = 1,
    alpha: float = 0.05,
    correction: str = "bh",
    cap: bool = True,
    cold: bool = True,
    near: Weights | None = None,
    progress: Progress = SILENT,
) -> TimeResult:
    """Test each step by exact Gi*, shuffling the places; test each place for change; and name its pattern.

    Args:
        values: A row per place and a column per step, with NaN for a gap. A place is judged on the steps that it has.
        weights: The neighbours.
        counts: Whether the values count events, as they do with a `base`. They are then pooled by adding. And since
            more events in all raise every z, a trend must also show in the neighbourhood's share of them.
        base: Each place's population at risk, if the values count events.
        window: How many steps are pooled for each test: the step itself and those before it.
        alpha: The level for a spot and for a change, after the correction.
        correction: For the number of places, within each step and for the change.
        cap: For counts, as in `count_spots`. A peak is then hot in its step.
        cold: Likewise.
        near: For counts, closer neighbours than `weights`, among which a change is looked for too.
        progress: Reports progress, and cancels.

    >>> from ..weights.distance import distance_band
    >>> chain, values = distance_band([(x, 0) for x in range(200)], 2), np.random.default_rng(0).normal(size=(200, 6))
    >>> values[:5, -1] += 9
    >>> str(hot_spots_over_time(values, chain).pattern[2])
    'new_hot'
    """
    values = _table(values, weights.n)
    require_alpha(alpha)
    require_count("window", window)
    if window >= values.shape[1]:
        raise InputError(
            "A window of {window} steps leaves nothing to compare among {count}. Pool fewer steps, or shorten them.",
            window=window,
            count=values.shape[1],
        )
    counts = counts or base is not None
    z, single_z, pvalue, adjusted, spot, bins = np.full((6, *values.shape), np.nan)
    permuted, varied, steps, around = 0, False, values.shape[1], windows(weights).matrix
    leaning = np.zeros(values.shape, dtype=np.int8)  # `spot` without the correction
    for step in range(steps):
        pooled = _pooled(values[:, max(0, step + 1 - window) : step + 1], counts)
        rows, varies = _participants(pooled, weights, base)
        z[rows, step], pvalue[rows, step], adjusted[rows, step], spot[:, step], bins[rows, step] = 0, 1, 1, 0, 0
        if varies:
            part, peak = progress.part(0.9 * step / steps, 0.9 * (step + 1) / steps), np.zeros(weights.n, dtype=bool)
            if counts:
                found = count_spots(pooled, weights, base=base, cap=cap, cold=cold, progress=part)
                result, peak = found.test, found.peak & cap & ~np.isnan(found.test.pvalue)
            else:
                result = local_test(pooled, weights, "g_star", progress=part)
            varied, permuted = True, permuted + result.permuted
            z[:, step], pvalue[:, step], adjusted[:, step] = result.z, result.pvalue, result.adjusted(correction)
            spot[:, step] = np.where(peak, 1, _sides(result.classes(alpha, correction)))
            bins[:, step] = np.where(peak, 3, result.bins(correction))
            leaning[:, step] = _sides(result.classes(alpha, "none"))
        # Overlapping windows would make a trend of noise. A step in which all places are equal says nothing of one.
        if _participants(values[:, step], weights, base)[1]:
            single_z[:, step] = _z_scores(values[:, step], weights, base)
    if not varied:
        raise InputError(
            "No step has at least 3 places with a neighbour and with values that differ. Choose values that vary, a "
            "longer time step or wider neighbours."
        )
    trends, tested = trend_test(single_z, progress.part(0.9, 1)), ~np.isnan(pvalue)
    events = np.where(tested, np.nan_to_num(values), 0)
    if counts and (tested.all(axis=1) == tested.any(axis=1)).all():
        scales = [
            sparse.identity(weights.n, format="csr"),
            *([windows(near).matrix] if near else []),
            around,
        ]
        change = change_in_counts(events, scales)
        closing = _closing_ratio(events, base, scales[-2], change.steps)
        leaning[closing > 2, -1] = 1
        # A wide window may have risen at its far side only.
        change = replace(change, sign=np.where((change.sign > 0) & (closing == 0), 0, change.sign))
    else:
        change = change_in_values(np.where(tested, values, np.nan), around)
    absent = np.where(tested.any(axis=1), 0, np.nan)
    change_pvalue = adjust(change.pvalue + absent, correction)
    if counts:
        trends = _confirmed(trends, values, weights, np.isnan(single_z))
        tested &= (spot != 0) | (events.sum(axis=0) >= THIN * np.median(events.sum(axis=0)))
    last = steps - 1 - np.argmax(tested[:, ::-1], axis=1)
    lately = np.where(leaning[:, -1] != 0, leaning[:, -1], leaning[np.arange(weights.n), last])
    pattern = patterns(spot, tested, change.sign * (change_pvalue <= alpha), change.steps, lately)
    return TimeResult(
        pattern=pattern,
        hot_steps=np.sum(spot == 1, axis=1),
        cold_steps=np.sum(spot == -1, axis=1),
        trend=trends.tau,
        trend_pvalue=trends.pvalue,
        z=z,
        pvalue=pvalue,
        adjusted=adjusted,
        spot=spot,
        bins=bins,
        permuted=permuted,
        change=change.size + absent,
        change_pvalue=change_pvalue,
        change_steps=change.steps,
    )


def _closing_ratio(events: Array, base: Any, window: sparse.csr_matrix, runs: Array) -> Array:
    """Each window's events over the map's average, in its closing run of so many steps."""
    size = np.ones(len(events)) if base is None else np.nan_to_num(usable_base(base, len(events)))
    latest = np.cumsum(events[:, ::-1], axis=1)
    expected = latest.sum(axis=0)[runs - 1] * (window @ size) / size.sum()
    return (window @ latest)[np.arange(len(events)), runs - 1] / np.maximum(expected, 1e-12)


def _sides(classes: Array) -> Array:
    return (classes == "hot") * 1 - (classes == "cold")


def _confirmed(trends: Trends, events: Array, weights: Weights, skipped: Array) -> Trends:
    """With the larger of each p-value and that of the same trend in the neighbourhood's share of the events."""
    events = np.nan_to_num(events)
    shares = weights.with_self().matrix @ events / np.maximum(events.sum(axis=0), np.finfo(float).tiny)
    second = trend_test(np.where(skipped, np.nan, shares))
    return Trends(trends.tau, np.maximum(trends.pvalue, np.where(second.tau * trends.tau > 0, second.pvalue, 1)))


def _table(values: Any, places: int) -> Array:
    table = np.array(values, dtype=float)
    if table.ndim != 2 or len(table) != places or table.shape[1] < FEWEST:
        raise InputError(
            "Give a row for each of the {count} places and a column for each of at least {least} steps, not an array "
            "of shape {shape}.",
            count=places,
            least=FEWEST,
            shape=table.shape,
        )
    require_steps(table.shape[1])
    require_place_steps(table.size)
    return np.where(np.isfinite(table), table, np.nan)


def _pooled(recent: Array, counts: bool) -> Array:
    """Counts are added up and measurements averaged. A gap at the step itself stays a gap."""
    mean = np.nansum(recent, axis=1) / np.maximum(np.sum(~np.isnan(recent), axis=1), 1)
    whole = np.nansum(recent, axis=1) if not np.isnan(recent).any() else mean * recent.shape[1]
    return np.where(np.isnan(recent[:, -1]), np.nan, whole if counts else mean)


def _participants(values: Array, weights: Weights, base: Any) -> tuple[Array, bool]:
    """The places that can be tested at a step, and whether they differ."""
    rates = values if base is None else values / usable_base(base, weights.n)
    rows = participants(weights, rates, least=0)[0]
    return (rows, bool(np.ptp(rates[rows]) > 0)) if len(rows) >= 3 else (rows[:0], False)


def _z_scores(values: Array, weights: Weights, base: Any) -> Array:
    data = analysed(values, weights, base, None, None, ())
    return spread(local_gamma(data.score, data.graph, False, False).z, data.rows, weights.n)
