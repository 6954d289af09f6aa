"""Gi* at each step in time, by shuffling the places within the step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, spread
from ..errors import InputError
from ..local.analysed import analysed
from ..local.lisa import local_test
from ..local.moments import local_gamma
from ..local.result import BIN_LEVELS, LocalResult
from ..progress import Progress
from ..weights.graph import Weights
from ..weights.participants import participants
from .count_map import FEWEST_PLACES, CountMap, count_test
from .settings import TimeSettings
from .spots import sided


@dataclass(frozen=True)
class StepTests:
    """The tests of all the steps, with a row per place and a column per step. Most fields are as in `TimeResult`."""

    z: Array
    pvalue: Array
    adjusted: Array
    spot: Array
    bins: Array
    uncorrected_spot: Array  # as `spot`, but without the correction and without the peaks
    permuted: int

    @property
    def tested(self) -> Array:
        """True where the place takes part in the step."""
        return ~np.isnan(self.pvalue)


def step_tests(
    values: Array, weights: Weights, base: Array | None, settings: TimeSettings, progress: Progress
) -> StepTests:
    """Return the test of each step, pooled with the steps before it in its window."""
    z = np.full(values.shape, np.nan)
    pvalue = np.full(values.shape, np.nan)
    adjusted = np.full(values.shape, np.nan)
    bins = np.full(values.shape, np.nan)
    spot = np.zeros(values.shape)
    uncorrected_spot = np.zeros(values.shape, dtype=np.int8)
    permuted = 0
    any_step_varies = False

    step_count = values.shape[1]
    for step in range(step_count):
        first = max(0, step + 1 - settings.window)
        pooled = _pooled(values[:, first : step + 1], settings.counts)
        rows, varies = _participants(pooled, weights, base)
        if not varies:  # every shuffle gives the same map
            z[rows, step] = 0
            pvalue[rows, step] = 1
            adjusted[rows, step] = 1
            bins[rows, step] = 0
            continue
        any_step_varies = True
        part = progress.part(step / step_count, (step + 1) / step_count)
        test, peak = _test_of_step(pooled, weights, base, settings, part)
        z[:, step] = test.z
        pvalue[:, step] = test.pvalue
        adjusted[:, step] = test.adjusted(settings.correction)
        bins[:, step] = np.where(peak, len(BIN_LEVELS), test.bins(settings.correction))
        spot[:, step] = np.where(peak, 1, _sides(test.classes(settings.alpha, settings.correction)))
        uncorrected_spot[:, step] = _sides(test.classes(settings.alpha, "none"))
        permuted += test.permuted

    if not any_step_varies:
        raise InputError(
            "No step has at least 3 places with a neighbour and with values that differ. Choose values that vary, a "
            "longer time step or wider neighbours."
        )
    return StepTests(z, pvalue, adjusted, spot, bins, uncorrected_spot, permuted)


def single_step_z(values: Array, weights: Weights, base: Array | None, progress: Progress) -> Array:
    """Return the z-scores of Gi* for each step on its own, with NaN for a step in which all the places are equal."""
    z = np.full(values.shape, np.nan)
    for step, column in enumerate(values.T):
        progress.check()
        _, varies = _participants(column, weights, base)
        if varies:
            data = analysed(column, weights, base, None, None, ())
            gamma = local_gamma(data.score, data.graph, squared=False, conditional=False)
            z[:, step] = spread(gamma.z, data.rows, weights.n)
    return z


def _test_of_step(
    values: Array, weights: Weights, base: Array | None, settings: TimeSettings, progress: Progress
) -> tuple[LocalResult, Array]:
    """Return the test of one step, and the peaks that count as hot in it because the cap took them out."""
    if not settings.counts:
        return local_test(values, weights, "g_star", progress=progress), np.zeros(weights.n, dtype=bool)
    outcome = count_test(CountMap.of(values, weights, base), settings, progress)
    peak = outcome.peak & settings.cap & ~np.isnan(outcome.test.pvalue)
    return sided(outcome.test), peak


def _pooled(recent: Array, counts: bool) -> Array:
    """Return the sum of each place's recent counts, or the mean of its recent values.

    An earlier gap is filled by the mean of the other steps. A gap at the last step stays a gap.
    """
    gaps = np.isnan(recent)
    total = np.nansum(recent, axis=1)
    mean = total / np.maximum(np.sum(~gaps, axis=1), 1)
    if gaps.any():
        total = mean * recent.shape[1]
    return np.where(gaps[:, -1], np.nan, total if counts else mean)


def _participants(values: Array, weights: Weights, base: Array | None) -> tuple[Array, bool]:
    """Return the places that can be tested at a step, and whether they differ."""
    rates = values if base is None else values / base
    rows, _ = participants(weights, rates, least=0)
    if len(rows) < FEWEST_PLACES:
        return rows[:0], False
    return rows, bool(np.ptp(rates[rows]) > 0)


def _sides(classes: Array) -> Array:
    """Return 1 for hot, −1 for cold, and otherwise 0."""
    return (classes == "hot") * 1 - (classes == "cold")
