"""The exact method's entry point."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ...arrays import Array, slices
from ...progress import Progress
from ...weights.graph import Weights
from .anchors import anchored_tails, worth_anchoring
from .counting import LARGEST_MAP, counted_tails
from .outliers import extremes, tails_around
from .refine import FLOOR, TOLERANCE, affordable, base_cells, log_choose, refined_tails
from .terms import Sums, Terms


def exact_tails(values: Array, weights: Weights, squared: bool, conditional: bool, progress: Progress) -> Array:
    """Rows: the lower tail, the upper tail and the estimated relative error, for each feature's neighbour sum.

    The sum is of the neighbours' values or, if `squared`, of their squared differences from the feature's.
    If `conditional`, the feature's own value is never drawn.
    """
    count = weights.n
    terms, owner = Terms.of_values(values, squared), np.arange(count)
    crowded = weights.neighbour_counts > (count - conditional) / 2
    members = _smaller_side(weights, crowded)
    if not conditional:
        terms, owner = terms.with_outsider(), np.full(count, count)
        members.resize(count, count + 1)
    sums = Sums(owner, members, np.diff(members.indptr).astype(np.int64), np.zeros(count))
    if count <= LARGEST_MAP:
        found = np.vstack([counted_tails(terms, sums, progress), np.zeros(count)])
    else:
        found = _on_grids(terms, sums, progress)
    found[:2] = np.where(crowded, found[1::-1], found[:2])
    return found


def _on_grids(terms: Terms, sums: Sums, progress: Progress) -> Array:
    if worth_anchoring(terms, sums):
        found = anchored_tails(terms, sums, progress.part(0, 0.6))
        left = np.flatnonzero(np.isinf(found[2]))
        if len(left):
            found[:, left] = refined_tails(terms, sums[left], progress.part(0.6, 1))
    else:
        found = refined_tails(terms, sums, progress)
    rough = np.flatnonzero(found[2] > TOLERANCE)
    if terms.squared:  # each feature has grids of its own, a few dozen of them
        rough = rough[affordable(terms, sums, rough, found[2, rough], 32 * base_cells(terms, sums, 256)[rough])]
    if len(rough) and len(outliers := extremes(terms)):
        found[:, rough] = tails_around(terms, sums[rough], outliers, found[:2, rough].min(axis=0), progress.quiet())
    one_subset = np.exp(-log_choose(len(terms.values) - 1, np.arange(sums.size.max() + 1)))[sums.size]
    found[:2] = np.clip(found[:2], np.maximum(one_subset, FLOOR), 1)
    return found


def _smaller_side(weights: Weights, crowded: Array) -> sparse.csr_matrix:
    """Each feature's neighbours or, if it is `crowded`, its non-neighbours, whose sum has the opposite tails."""
    pattern = weights.matrix.astype(bool)
    if not crowded.any():
        return pattern
    rows, others = np.flatnonzero(crowded), np.flatnonzero(~crowded)
    parts = [pattern[others]]
    for block in slices(len(rows), 1e7 / weights.n):
        strangers = ~pattern[rows[block]].toarray()
        strangers[np.arange(len(strangers)), rows[block]] = False
        parts.append(sparse.csr_matrix(strangers))
    return sparse.vstack(parts, format="csr")[np.argsort(np.r_[others, rows])]
