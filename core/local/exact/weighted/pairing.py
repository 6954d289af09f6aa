"""The choice of a few disjoint pairs of members, which stand for all pairs in the first-order correction."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....arrays import Array
from ..terms import Sums, Terms

MOST_PAIRED = 16  # members. Each pair costs a joint transform, and beyond this the pairs are much alike
CHOSEN = 8  # from more than those: four pairs, spread over the weights, then stand for all


@dataclass(frozen=True)
class Pairs:
    """The members whose transforms are multiplied one by one, with a row per sum."""

    member: Array  # its position among all the sums' members, or −1 for none. Columns 0 and 1 are a pair, and so on
    kappa: Array  # κ for each pair (methods/exact.md, eq. 19)
    stands_for: Array  # how many members each one stands for in taking the owner out of the urn: a in eq. 20


def choose_pairs(terms: Terms, sums: Sums) -> Pairs:
    """Return pairs of members of like weight, and the κ that gives each sum its exact variance.

    The members must come in order of weight.
    """
    weights = sums.members.data
    total_weight = sums.total_weight
    many = sums.size > MOST_PAIRED
    member = _paired_members(sums, total_weight, many)
    chosen_weights = np.r_[weights, 0][member]

    pair_products = chosen_weights[:, ::2] * chosen_weights[:, 1::2]
    all_products = (total_weight**2 - sums.totals(weights**2)) / 2  # Σ wⱼwₖ over all j < k
    # Of many members, each chosen pair makes up an equal part of that. Otherwise the pairs share one κ.
    divisor = np.where(many[:, None], pair_products * (CHOSEN // 2), pair_products.sum(axis=1, keepdims=True))
    kappa = np.divide(all_products[:, None], divisor, np.zeros(pair_products.shape), where=pair_products > 0)
    kappa /= terms.available(sums.owner)[:, None] - 1
    return Pairs(member, kappa, total_weight / chosen_weights.sum(axis=1))


def _paired_members(sums: Sums, total_weight: Array, many: Array) -> Array:
    """Return `Pairs.member`: all of a sum's members or, if it has `many`, a sample in proportion to their weights."""
    start = sums.members.indptr[:-1, None]
    size = sums.size[:, None]
    most_pairs = (sums.size[~many].max(initial=0) + 1) // 2
    columns = max(CHOSEN * many.any(), 2 * most_pairs)
    rank = np.tile(np.arange(columns), (len(sums), 1))  # among the sum's own members
    if many.any():
        # Marks are spaced evenly along each sum's cumulative weight, and choose the members on which they fall.
        weights = sums.members.data
        cumulative = np.cumsum(weights)
        slot = np.arange(CHOSEN)
        marks = (cumulative - weights)[start[many]] + total_weight[many, None] * (slot + 0.5) / CHOSEN
        marked = np.searchsorted(cumulative, marks) - start[many]
        # A member that holds several marks passes the later ones on to the next members.
        passed_over = np.maximum.accumulate(marked - slot, axis=1)
        rank[many] = size[many]
        rank[many, :CHOSEN] = np.clip(passed_over, 0, size[many] - CHOSEN) + slot
    return np.where(rank < size, start + rank, -1)
