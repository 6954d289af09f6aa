"""Small maps: count every subset, meeting in the middle. No rounding is involved."""

from __future__ import annotations

import math

import numpy as np

from ....arrays import Array, runs
from ....progress import Progress
from ..result import Tails
from ..terms import TIED, Sums, Terms

LARGEST_MAP = 36  # two halves of at most 2¹⁸ subsets each


def counted_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    count = len(terms.values)
    lower, upper = np.empty((2, len(sums)))
    for rows in progress.over(list(runs(terms.kinds_of(sums.owner), sums.size))):  # which share their subsets
        owner, size = sums.owner[rows[:1]], int(sums.size[rows[0]])
        others = terms.between(owner, np.delete(np.arange(count), owner))
        left, right = _subset_sums(others[::2], size), _subset_sums(others[1::2], size)
        total = math.comb(count - 1, size)
        for row in rows.tolist():
            own = terms.between(owner, sums.members[row].indices)
            observed, slack = own.sum(), TIED * np.abs(own).sum()
            at_most = below = 0
            for part, rest in zip(left, right[::-1]):
                at_most += int(np.searchsorted(rest, observed + slack - part, "right").sum())
                below += int(np.searchsorted(rest, observed - slack - part, "left").sum())
            lower[row], upper[row] = at_most / total, (total - below) / total
    return Tails(lower, upper, np.zeros(len(sums)))


def _subset_sums(terms: Array, largest: int) -> list[Array]:
    """The sorted sums of all subsets, by their size."""
    sums: list[Array] = [np.zeros(1)] + [np.empty(0)] * largest
    for term in terms:
        # The stable sort merges two sorted runs in linear time.
        sums[1:] = [np.sort(np.concatenate([same, fewer + term]), kind="stable") for same, fewer in zip(sums[1:], sums)]
    return sums
