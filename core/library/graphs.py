"""Weights from libpysal and SciPy."""

from __future__ import annotations

from typing import Any

from scipy import sparse

from ..errors import warn
from ..weights.graph import Weights, square_matrix


def as_weights(given: Any) -> Weights:
    """Return `Weights` from a libpysal `W` or `Graph` or from a matrix, with the same values in the same order.

    libpysal's kernels weight each feature on itself. No statistic here takes such a weight from the caller, so it is
    left out, as it is from a weights file.
    """
    if isinstance(given, Weights):
        return given
    matrix = square_matrix(given)
    diagonal = matrix.diagonal()
    if (diagonal > 0).any():
        warn(
            "The weights link some features to themselves. Those links are not used, and the others keep their "
            "weights. Gi* adds each feature to its own neighbourhood."
        )
        matrix = matrix - sparse.diags(diagonal)
    return Weights.from_sparse(matrix)
