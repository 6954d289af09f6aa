"""Values so extreme that no grid can hold them and the rest: enumerate which of them are drawn."""

from __future__ import annotations

from itertools import product

import numpy as np

from ....arrays import Array, slices
from ....progress import Progress
from ..result import FLOOR, Tails
from ..terms import Sums, Terms, log_choose
from .refine import refined_tails

MOST = 8  # outliers, which make 256 cases
ALIKE = 1.5  # a value within this factor of the next most extreme after them belongs with the rest
GAIN = 4  # setting outliers apart must make the cells at least this much finer
UNLIKELY = 1e-5  # of the tail: all 256 cases this unlikely would add a quarter of a percent


def extremes(terms: Terms) -> Array:
    """The few features without which the values span far less; none if there are no such."""
    reach = np.sqrt((terms.values.reshape(len(terms.values), -1) ** 2).sum(axis=1))
    order = np.argsort(-reach)[: MOST + 1]
    reach = reach[order]
    count = int(np.argmax(reach <= ALIKE * reach[-1]))
    return order[: count if reach[0] > GAIN * reach[count] else 0]


def tails_around(terms: Terms, sums: Sums, outliers: Array, rough: Array, progress: Progress) -> Tails:
    """A mixture, over the outliers drawn, of tails among the other values.

    Cases far less likely than the `rough` tail are not worked out, and count in both tails.
    """
    bulk = terms.without(outliers)
    cases = np.array(list(product((0.0, 1.0), repeat=len(outliers))))
    found = Tails.unknown(len(sums))
    for block in slices(len(sums), 8e6 / len(cases)):
        part = sums[block]
        left = part.size[:, None] - np.arange(len(outliers) + 1)
        urn = bulk.others(part.owner)[:, None]
        everyone = log_choose(len(terms.values) - 1, part.size)[:, None]
        by_count = np.exp(log_choose(urn, np.clip(left, 0, urn)) - everyone) * (left >= 0)
        chance = by_count[:, cases.sum(axis=1).astype(int)] * ((part.owner[:, None] == outliers) @ cases.T == 0)
        matters = chance > UNLIKELY * rough[block, None]
        row, case = np.nonzero(matters)

        values = np.broadcast_to(terms.between(part.owner[:, None], outliers[None]), (len(part), len(outliers)))
        observed = part.members[:, outliers].toarray()
        offset = ((observed[row] - cases[case]) * values[row]).sum(axis=1)
        members = part.members.multiply(bulk.drawn[None]).tocsr()
        members.eliminate_zeros()
        size = part.size[row] - cases[case].sum(axis=1).astype(int)
        given = refined_tails(bulk, Sums(part.owner[row], members[row], size, offset), progress)

        lower, upper, error = (
            np.bincount(row, chance[row, case] * mixed, len(part))
            for mixed in (given.lower, given.upper, given.error * given.smaller)
        )
        skipped = (chance * ~matters).sum(axis=1)
        lower, upper = lower + skipped, upper + skipped
        found[block] = Tails(lower, upper, error / np.maximum(np.minimum(lower, upper), FLOOR))
    return found
