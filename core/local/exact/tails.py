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
    """Return the tails of each feature's weighted neighbour sum (methods/exact.md, eq. 1 and 2).

    The sum is of the neighbours' values or, if `squared`, of their squared differences from the feature's. With a
    column of values per field, it is of their squared distances. If `conditional`, the feature's own value is never
    drawn.
    """
    count = weights.n
    terms = Terms.of_values(values, squared) if values.ndim == 1 else Distances.of_rows(values)
    owner = np.arange(count)
    if not conditional:
        terms = terms.with_outsider()
        owner = np.full(count, count)
    matrix = weights.matrix
    sizes = weights.neighbour_counts.astype(np.int64)
    equal = weights.equal_rows

    def sums(weight_type: type) -> Sums:
        """Return every feature's sum, with its weights as `bool` if they are to be taken as equal."""
        layout = (matrix.data.astype(weight_type, copy=False), matrix.indices, matrix.indptr)
        members = sparse.csr_matrix(layout, shape=(count, len(terms.values)))
        return Sums(owner, members, sizes, offset=np.zeros(count))

    if equal.all():
        return with_sketch(terms, sums(bool), equal_tails, progress)
    tails = Tails.unknown(count)
    equal_rows = np.flatnonzero(equal)
    unequal_rows = np.flatnonzero(~equal)
    if len(equal_rows):
        tails[equal_rows] = with_sketch(terms, sums(bool)[equal_rows], equal_tails, progress.part(0, equal.mean()))
        unequal_sums = sums(float)[unequal_rows]
    else:
        unequal_sums = sums(float)  # choosing all the rows would copy them
    tails[unequal_rows] = with_sketch(terms, unequal_sums, weighted_tails, progress.part(equal.mean(), 1))
    return tails
