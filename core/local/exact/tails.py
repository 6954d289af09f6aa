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

    def sums(kind: type) -> Sums:
        layout = (matrix.data.astype(kind, copy=False), matrix.indices, matrix.indptr)
        return Sums(owner, sparse.csr_matrix(layout, shape=(count, len(terms.values))), sizes, np.zeros(count))

    if equal.all():
        return with_sketch(terms, sums(bool), equal_tails, progress)
    found, same, different = Tails.unknown(count), np.flatnonzero(equal), np.flatnonzero(~equal)
    if len(same):
        found[same] = with_sketch(terms, sums(bool)[same], equal_tails, progress.part(0, equal.mean()))
    unequal = sums(float)[different] if len(same) else sums(float)
    found[different] = with_sketch(terms, unequal, weighted_tails, progress.part(equal.mean(), 1))
    return found
