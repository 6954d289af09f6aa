"""The tails where a few values are so extreme that no grid can hold both them and the rest."""

from __future__ import annotations

from itertools import product

import numpy as np

from ....arrays import Array, slices
from ....progress import Progress
from ..result import FLOOR, Tails
from ..terms import Sums, Terms
from ..ties import log_choose
from .refine import refined_tails

MOST_OUTLIERS = 8  # which make 256 cases
ALIKE = 1.5  # a value within this factor of the next most extreme after them belongs with the rest
GAIN = 4  # setting outliers apart must make the cells at least this much finer
UNLIKELY = 1e-5  # of the tail: all 256 cases this unlikely would add a quarter of a percent
BLOCK = 8e6  # cases at a time, over all their sums, which bounds the memory


def find_outliers(terms: Terms) -> Array:
    """Return the few features without which the values span far less, or none if there are no such."""
    rows = terms.values.reshape(len(terms.values), -1)
    distance = np.sqrt((rows**2).sum(axis=1))  # from the middle, on which the values are centred
    farthest = np.argsort(-distance)[: MOST_OUTLIERS + 1]
    distance = distance[farthest]
    count = int(np.argmax(distance <= ALIKE * distance[-1]))
    worthwhile = distance[0] > GAIN * distance[count]
    return farthest[: count if worthwhile else 0]


def mixture_tails(terms: Terms, sums: Sums, outliers: Array, rough_tail: Array, progress: Progress) -> Tails:
    """Return the tails as a mixture, over the outliers drawn, of tails among the rest (methods/exact.md, eq. 16).

    A *case* is one set of outliers that may be drawn. Cases far less likely than the `rough_tail` are not worked out,
    and count in both tails.
    """
    bulk = terms.without(outliers)
    cases = np.array(list(product((0.0, 1.0), repeat=len(outliers))))  # a row each, with 1 for an outlier drawn
    tails = Tails.unknown(len(sums))
    for block in slices(len(sums), BLOCK / len(cases)):
        part = sums[block]
        chance = _case_chances(bulk, part, outliers, cases)
        matters = chance > UNLIKELY * rough_tail[block, None]
        row, case = np.nonzero(matters)
        conditional = refined_tails(bulk, _sums_in_bulk(bulk, part, outliers, row, cases[case]), progress)

        weight = chance[row, case]
        skipped = (chance * ~matters).sum(axis=1)
        lower = np.bincount(row, weight * conditional.lower, len(part)) + skipped
        upper = np.bincount(row, weight * conditional.upper, len(part)) + skipped
        absolute_error = np.bincount(row, weight * (conditional.error * conditional.smaller), len(part))
        tails[block] = Tails(lower, upper, absolute_error / np.maximum(np.minimum(lower, upper), FLOOR))
    return tails


def _case_chances(bulk: Terms, sums: Sums, outliers: Array, cases: Array) -> Array:
    """Return the chance of each case, with a row per sum. It is 0 if the case would draw the sum's owner."""
    bulk_draws = sums.size[:, None] - np.arange(len(outliers) + 1)  # a column for each number of outliers drawn
    available = bulk.available(sums.owner)[:, None]
    log_subsets = log_choose(len(bulk.values) - 1, sums.size)[:, None]
    log_bulk_subsets = log_choose(available, np.clip(bulk_draws, 0, available))
    by_count = np.exp(log_bulk_subsets - log_subsets) * (bulk_draws >= 0)
    spares_owner = (sums.owner[:, None] == outliers) @ cases.T == 0
    return by_count[:, cases.sum(axis=1).astype(int)] * spares_owner


def _sums_in_bulk(bulk: Terms, sums: Sums, outliers: Array, row: Array, drawn: Array) -> Sums:
    """Return what is left to the bulk of the sum `row[i]`, given that it draws the outliers marked in `drawn[i]`."""
    outlier_terms = bulk.between(sums.owner[:, None], outliers[None])
    outlier_terms = np.broadcast_to(outlier_terms, (len(sums), len(outliers)))
    observed = sums.members[:, outliers].toarray()
    offset = ((observed[row] - drawn) * outlier_terms[row]).sum(axis=1)
    members = sums.members.multiply(bulk.in_urn[None]).tocsr()
    members.eliminate_zeros()
    size = sums.size[row] - drawn.sum(axis=1).astype(int)
    return Sums(sums.owner[row], members[row], size, offset)
