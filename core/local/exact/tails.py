"""The exact method's entry point."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ...arrays import Array
from ...progress import Progress
from ...weights.graph import Weights
from .distances import Distances, with_sketch
from .equal.route import equal_tails
from .result import Tails
from .terms import Sums, Terms
from .weighted.route import weighted_tails


def exact_tails(values: Array, weights: Weights, squared: bool, conditional: bool, progress: Progress) -> Tails:
    """The tails of each feature's weighted neighbour sum.

    The sum is of the neighbours' values or, if `squared`, of their squared differences from the feature's. With a
    column of values per field, it is of their squared distances. If `conditional`, the feature's own value is never
    drawn.
    """
    count = weights.n
    terms = Terms.of_values(values, squared) if values.ndim == 1 else Distances.of_rows(values)
    owner = np.arange(count)
    if not conditional:
        terms, owner = terms.with_outsider(), np.full(count, count)
    matrix, sizes, equal = weights.matrix, weights.neighbour_counts.astype(np.int64), weights.equal_rows
    found, done = Tails.unknown(count), 0.0
    for chosen, solve, kind in ((equal, equal_tails, bool), (~equal, weighted_tails, float)):
        if chosen.any():
            shape, rows = (count, len(terms.values)), np.flatnonzero(chosen)
            members = sparse.csr_matrix((matrix.data.astype(kind), matrix.indices, matrix.indptr), shape=shape)
            sums, part = Sums(owner, members, sizes, np.zeros(count)), progress.part(done, done := done + chosen.mean())
            found[rows] = with_sketch(terms, sums if chosen.all() else sums[rows], solve, part)
    return found
