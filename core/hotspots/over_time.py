"""Gi* at each step in time, and each place's pattern over the steps."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, require_count, spread
from ..errors import InputError
from ..limits import require_place_steps, require_steps
from ..local.analysed import analysed
from ..local.lisa import local_test
from ..local.moments import local_gamma
from ..local.result import require_alpha
from ..progress import SILENT, Progress
from ..rates import usable_base
from ..weights.graph import Weights
from ..weights.participants import participants
from .steps import FEWEST
from .trend import Trends, trend_test

MOSTLY = 0.9  # of a place's steps
KINDS = ("intensifying", "diminishing", "persistent", "historical", "oscillating", "new", "consecutive", "sporadic")


@dataclass(frozen=True)
class TimeResult:
    """The first five have an entry per place. The others have a row per place and a column per step."""

    pattern: Array  # such as new_hot; or none; or untested, for a place that no step could test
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


def hot_spots_over_time(
    values: Any,
    weights: Weights,
    *,
    counts: bool = False,
    base: Any = None,
    window: int = 1,
    alpha: float = 0.05,
    correction: str = "bh",
    progress: Progress = SILENT,
) -> TimeResult:
    """Test each step by exact Gi*, shuffling the places, and name each place's pattern.

    Args:
        values: A row per place and a column per step, with NaN for a gap. A place is judged on the steps that it has.
        weights: The neighbours.
        counts: Whether the values count events, as they do with a `base`. They are then pooled by adding. And since
            more events in all raise every z, a trend must also show in the neighbourhood's share of them.
        base: Each place's population at risk, if the values count events.
        window: How many steps are pooled for each test: the step itself and those before it.
        alpha: The level for a spot, after the correction; and for a trend, without one.
        correction: For the number of places, within each step.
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
    permuted, varied, steps = 0, False, values.shape[1]
    for step in range(steps):
        pooled = _pooled(values[:, max(0, step + 1 - window) : step + 1], counts)
        rows, varies = _participants(pooled, weights, base)
        z[rows, step], pvalue[rows, step], adjusted[rows, step], spot[:, step], bins[rows, step] = 0, 1, 1, 0, 0
        if varies:
            part = progress.part(0.9 * step / steps, 0.9 * (step + 1) / steps)
            result = local_test(pooled, weights, "g_star", base=base, progress=part)
            classes, varied, permuted = result.classes(alpha, correction), True, permuted + result.permuted
            z[:, step], pvalue[:, step], adjusted[:, step] = result.z, result.pvalue, result.adjusted(correction)
            spot[:, step], bins[:, step] = (classes == "hot") * 1 - (classes == "cold"), result.bins(correction)
        # Overlapping windows would make a trend of noise. A step in which all places are equal says nothing of one.
        if _participants(values[:, step], weights, base)[1]:
            single_z[:, step] = z[:, step] if window == 1 else _z_scores(values[:, step], weights, base)
    if not varied:
        raise InputError(
            "No step has at least 3 places with a neighbour and with values that differ. Choose values that vary, a "
            "longer time step or wider neighbours."
        )
    trends, tested = trend_test(single_z, progress.part(0.9, 1)), ~np.isnan(pvalue)
    if counts:
        trends = _confirmed(trends, values, weights, np.isnan(single_z))
    direction = np.sign(np.nan_to_num(trends.tau)) * (np.nan_to_num(trends.pvalue, nan=1) <= alpha)
    pattern, hot, cold = patterns(spot, tested, direction), np.sum(spot == 1, axis=1), np.sum(spot == -1, axis=1)
    return TimeResult(pattern, hot, cold, trends.tau, trends.pvalue, z, pvalue, adjusted, spot, bins, permuted)


def patterns(spot: Array, tested: Array, direction: Array) -> Array:
    """The first rule that fits, of `KINDS` for hot and then for cold. `direction` is a significant trend's sign."""
    steps, places = tested.sum(axis=1), np.arange(len(spot))
    last = tested.shape[1] - 1 - np.argmax(tested[:, ::-1], axis=1)
    rules: dict[str, Array] = {"untested": steps == 0}
    for side, name in ((1, "hot"), (-1, "cold")):
        lit = spot == side
        now, count = lit[places, last], lit.sum(axis=1)
        mostly = count >= MOSTLY * steps - 1e-9
        since_first = (tested & (np.cumsum(lit, axis=1) > 0)).sum(axis=1)
        fits = (
            now & mostly & (direction == side),
            now & mostly & (direction == -side),
            now & mostly,
            mostly,
            now & (spot == -side).any(axis=1),
            now & (count == 1),
            now & (count == since_first),
            now,
        )
        rules.update({f"{kind}_{name}": fit for kind, fit in zip(KINDS, fits)})
    order = ["untested", *(f"{kind}_{name}" for kind in KINDS for name in ("hot", "cold"))]
    return np.select([rules[name] for name in order], order, "none")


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
