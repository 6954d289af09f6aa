"""Local Geary on large layers: test each feature's neighbours against two tabulated values beside its own."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np
from scipy import special

from ...progress import Progress
from .result import FLOOR, TOLERANCE, Tails
from .terms import Sums, Terms, size_class

ANCHORS = 128  # spaced as normal quantiles, they lie about 0.06 standard deviations apart on 100,000 features
# Beyond this the anchors grow with the root of the features. Each is then shared more widely, and fewer features are
# left to grids of their own, which are slow to fill from an urn that is larger than the processor's cache.
LARGE_MAP = 100_000
BREAK_EVEN = 8000  # distinct values from which two shared grids per feature are quicker than one of its own
OUTERMOST = 10  # so many features at each end lie beyond the last anchor
MOST_BEND = 0.005  # of the sum, which moves a tail at three standard deviations by 2%
MOST_GAP = 0.3  # between the two anchors' log tails; a straight line between them is then good to 1%

Solver = Callable[[Terms, Sums, Progress], Tails]


def with_anchors(terms: Terms, sums: Sums, at_anchors: Solver, alone: Solver, progress: Progress) -> Tails:
    """Tails from the anchors where they save time and can stand in for the feature, and otherwise by `alone`."""
    distinct = len(terms.kind_counts)
    worthwhile = distinct > 4 * ANCHORS and distinct * size_class(sums.size).mean() ** 0.5 > BREAK_EVEN
    if not (terms.squared and terms.values.ndim == 1 and worthwhile):
        return alone(terms, sums, progress)
    found = _interpolated(terms, sums, at_anchors, progress.part(0, 0.6))
    if len(left := np.flatnonzero(found.error > TOLERANCE)):
        found[left] = alone(terms, sums[left], progress.part(0.6, 1))
    return found


def _interpolated(terms: Terms, sums: Sums, solve: Solver, progress: Progress) -> Tails:
    order = terms.ordered
    count = int(ANCHORS * max(len(order) / LARGE_MAP, 1) ** 0.5)
    reach = -special.ndtri(OUTERMOST / len(order))
    anchors = order[(special.ndtr(np.linspace(-reach, reach, count)) * len(order)).astype(int)]
    levels, own = terms.values[anchors], terms.values[sums.owner]
    right = np.clip(np.searchsorted(levels, own), 1, count - 1)
    left = np.where(levels[right] == own, right, right - 1)
    to_left, to_right = own - levels[left], levels[right] - own
    # Interpolation overstates each square by to_left·to_right, and the variance of the sum in the same proportion.
    bend = sums.total_weight * to_left * to_right
    near = np.flatnonzero((to_left >= 0) & (to_right >= 0) & (bend <= MOST_BEND * terms.spans(sums).above_least))

    found = Tails.unknown(len(sums))
    if len(near):
        both = replace(sums[np.r_[near, near]], owner=anchors[np.r_[left[near], right[near]]])
        tails = solve(terms, both, progress).at_least(FLOOR)
        at_left, at_right = np.split(np.log([tails.lower, tails.upper]), 2, axis=1)
        share = to_left[near] / np.maximum(to_left[near] + to_right[near], np.finfo(float).tiny)
        lower, upper = np.exp(at_left + share * (at_right - at_left))
        agree = np.abs(at_left - at_right).max(axis=0) < MOST_GAP
        found[near] = Tails(lower, upper, np.where(agree, np.maximum(*np.split(tails.error, 2)), np.inf))
    return found
