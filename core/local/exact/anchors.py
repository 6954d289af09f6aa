"""Local Geary on large layers, by testing each feature's neighbours against two tabulated values beside its own.

Those values are the *anchors* (methods/exact.md, eq. 28 and 29).
"""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np
from scipy import special

from ...arrays import Array
from ...progress import Progress
from .result import FLOOR, TOLERANCE, Tails
from .terms import Sums, Terms, size_class

ANCHORS = 128  # spaced as normal quantiles, they lie about 0.06 standard deviations apart on 100,000 features
# Beyond this the anchors grow with the root of the features. Each is then shared more widely, and fewer features are
# left to grids of their own, which are slow to fill from an urn that is larger than the processor's cache.
LARGE_MAP = 100_000
BREAK_EVEN = 8000  # distinct values from which two shared grids per feature are quicker than one of its own
OUTERMOST = 10  # so many features at each end lie beyond the last anchor
MOST_OVERSTATED = 0.005  # of the sum, which moves a tail at three standard deviations by 2%
MOST_GAP = 0.3  # between the two anchors' log tails; a straight line between them is then good to 1%

Solver = Callable[[Terms, Sums, Progress], Tails]


def with_anchors(terms: Terms, sums: Sums, at_anchors: Solver, directly: Solver, progress: Progress) -> Tails:
    """Return the tails, interpolated between anchors where that saves time and is accurate.

    `at_anchors` solves the sums that the anchors own, and `directly` solves whatever they leave.
    """
    if not _worth_tabulating(terms, sums):
        return directly(terms, sums, progress)
    tails = _interpolated(terms, sums, at_anchors, progress.part(0, 0.6))
    rough = np.flatnonzero(tails.error > TOLERANCE)
    if len(rough):
        tails[rough] = directly(terms, sums[rough], progress.part(0.6, 1))
    return tails


def _worth_tabulating(terms: Terms, sums: Sums) -> bool:
    """Return whether this is Geary of one field, with so many distinct values that anchors are quicker."""
    distinct = len(terms.value_counts)
    if not terms.squared or terms.values.ndim > 1 or distinct <= 4 * ANCHORS:
        return False
    return distinct * size_class(sums.size).mean() ** 0.5 > BREAK_EVEN


def _choose_anchors(terms: Terms) -> Array:
    """Return the features that serve as anchors, in order of value. Their ranks are spaced as normal quantiles."""
    features = len(terms.ordered)
    count = int(ANCHORS * max(features / LARGE_MAP, 1) ** 0.5)
    last_score = -special.ndtri(OUTERMOST / features)
    shares = special.ndtr(np.linspace(-last_score, last_score, count))
    return terms.ordered[(shares * features).astype(int)]


def _interpolated(terms: Terms, sums: Sums, solve: Solver, progress: Progress) -> Tails:
    """Return the tails by interpolation (methods/exact.md, eq. 28), with an infinite error where that is unsafe."""
    anchors = _choose_anchors(terms)
    anchor_values = terms.values[anchors]
    owner_values = terms.values[sums.owner]
    right = np.clip(np.searchsorted(anchor_values, owner_values), 1, len(anchors) - 1)
    left = np.where(anchor_values[right] == owner_values, right, right - 1)
    to_left = owner_values - anchor_values[left]
    to_right = anchor_values[right] - owner_values

    # Interpolation overstates each square by to_left·to_right (eq. 29), and the sum's variance in the same proportion.
    overstated = sums.total_weight * to_left * to_right
    bracketed = (to_left >= 0) & (to_right >= 0)
    rows = np.flatnonzero(bracketed & (overstated <= MOST_OVERSTATED * terms.spans(sums).above_least))
    tails = Tails.unknown(len(sums))
    if not len(rows):
        return tails

    # Each sum is asked twice: first with the left anchor as its owner, and then with the right one.
    twice = replace(sums[np.r_[rows, rows]], owner=anchors[np.r_[left[rows], right[rows]]])
    tabulated = solve(terms, twice, progress).at_least(FLOOR)
    log_left, log_right = np.split(np.log([tabulated.lower, tabulated.upper]), 2, axis=1)
    error_left, error_right = np.split(tabulated.error, 2)
    share = to_left[rows] / np.maximum(to_left[rows] + to_right[rows], np.finfo(float).tiny)
    lower, upper = np.exp(log_left + share * (log_right - log_left))
    anchors_agree = np.abs(log_left - log_right).max(axis=0) < MOST_GAP
    error = np.where(anchors_agree, np.maximum(error_left, error_right), np.inf)
    tails[rows] = Tails(lower, upper, error)
    return tails
