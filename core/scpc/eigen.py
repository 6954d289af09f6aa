"""The leading eigenvectors of a centred correlation matrix."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..arrays import Array

MOST_ROUNDS = 10  # of the iteration, after which a dense decomposition takes over
CHEBYSHEV_DEGREE = 4


def leading(matrix: Array, constant: Array, count: int) -> tuple[Array, Array]:
    """Return the `count` largest eigenvalues, and their vectors, among vectors orthogonal to the unit `constant`.

    This overwrites the matrix A with J·A·J − u·uᵀ, where u is the constant and J = I − u·uᵀ. That leaves u with the
    eigenvalue −1, out of the way.
    """
    image = matrix @ constant
    image -= constant * (constant @ image - 1) / 2
    matrix -= np.outer(image, constant)
    matrix -= np.outer(constant, image)

    size = len(matrix)
    width = 2 * count + 10
    if size > 20 * width:
        eigenpairs = _subspace_iteration(matrix, count, width)
        if eigenpairs is not None:
            return eigenpairs
    values, vectors = linalg.eigh(matrix, subset_by_index=(size - count, size - 1), overwrite_a=True)
    return values[::-1], vectors[:, ::-1]


def _subspace_iteration(matrix: Array, count: int, width: int) -> tuple[Array, Array] | None:
    """Return the leading eigenpairs from a block of `width` vectors, or None if they do not converge soon.

    Unlike Lanczos's method, a block misses no tied eigenvalue.
    """
    block = matrix @ np.random.default_rng(0).standard_normal((len(matrix), width))
    for _ in range(MOST_ROUNDS):
        # The Rayleigh–Ritz step gives the best eigenpairs within the block's span, largest first.
        block = np.linalg.qr(block)[0]
        image = matrix @ block
        values, rotation = np.linalg.eigh(block.T @ image)
        values = values[::-1]
        block = block @ rotation[:, ::-1]
        image = image @ rotation[:, ::-1]
        misfit = np.linalg.norm((image - block * values)[:, :count], axis=0).max()
        if misfit < 1e-11 * values[0]:
            return values[:count], block[:, :count]

        # Chebyshev's recurrence, Tₖ₊₁ = 2x·Tₖ − Tₖ₋₁, damps the eigenvalues from −1 up to the block's smallest.
        middle = (values[-1] - 1) / 2
        half_range = max(values[-1] + 1, 1) / 2
        previous = block
        block = (image - middle * block) / half_range
        for _ in range(CHEBYSHEV_DEGREE - 1):
            following = 2 * (matrix @ block - middle * block) / half_range - previous
            previous = block
            block = following
    return None
