"""The tails on small maps, from a count of every subset. No rounding is involved."""

from __future__ import annotations

import math

import numpy as np

from ....arrays import Array, runs
from ....progress import Progress
from ..result import Tails
from ..terms import TIED, Sums, Terms

LARGEST_MAP = 36  # two halves of at most 2¹⁸ subsets each


def counted_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    """Return the tails by meeting in the middle (Horowitz and Sahni 1974; methods/exact.md, eq. 7)."""
    count = len(terms.values)
    lower = np.empty(len(sums))
    upper = np.empty(len(sums))
    sharing_subsets = list(runs(terms.value_numbers_of(sums.owner), sums.size))
    for rows in progress.over(sharing_subsets):
        owner = sums.owner[rows[:1]]
        size = int(sums.size[rows[0]])
        urn = terms.between(owner, np.delete(np.arange(count), owner))
        first_half = _subset_sums(urn[::2], size)
        second_half = _subset_sums(urn[1::2], size)
        subsets = math.comb(count - 1, size)
        for row in rows.tolist():
            member_terms = terms.between(owner, sums.members[row].indices)
            observed = member_terms.sum()
            slack = TIED * np.abs(member_terms).sum()
            at_most = 0
            below = 0
            # k terms from the first half go with size − k from the second.
            for first, second in zip(first_half, second_half[::-1]):
                at_most += int(np.searchsorted(second, observed + slack - first, "right").sum())
                below += int(np.searchsorted(second, observed - slack - first, "left").sum())
            lower[row] = at_most / subsets
            upper[row] = (subsets - below) / subsets
    return Tails(lower, upper, np.zeros(len(sums)))


def _subset_sums(terms: Array, largest: int) -> list[Array]:
    """Return the sorted sums of all the subsets of each size, from 0 to `largest`."""
    by_size: list[Array] = [np.zeros(1)] + [np.empty(0)] * largest
    for term in terms:
        for size in range(largest, 0, -1):  # downward, so that no subset takes the term twice
            without_and_with = np.concatenate([by_size[size], by_size[size - 1] + term])
            by_size[size] = np.sort(without_and_with, kind="stable")  # which merges two sorted runs in linear time
    return by_size
