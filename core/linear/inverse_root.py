"""A large matrix's inverse square root times a few columns, at a fraction of the cost of its eigenvectors.

The algorithm is our own arrangement of standard parts (methods/linear.md, eqs. 7 and 8).
"""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..arrays import Array, slices
from ..progress import Progress

WIDTH = 96  # of the blocks along the diagonal
STRIP = 4 * WIDTH  # rows that are worked on at a time, from the first column to the diagonal

# With these three the quadrature is good to ten digits.
STEP = 0.35  # between its nodes
MARGIN = 2  # in s, beyond the logarithms of the extreme eigenvalues' roots
TAIL = 3.3  # in u, beyond that margin


def inverse_root_times(matrix: Array, columns: Array, least: float, progress: Progress) -> Array:
    """Return A^(−½)·columns, for a symmetric matrix A with no eigenvalue below `least`. This overwrites the matrix.

    Householder reflections Q, which take only matrix products, bring A to a block tridiagonal T = QᵀAQ. Then T^(−½) is
    (2/π)·∫(T + e²ˢ)⁻¹·eˢ ds, and each point of that integral is a quick solve.
    """
    nodes = _quadrature(least, largest=np.trace(matrix))
    blocks = slices(len(matrix), WIDTH)
    reflections = [_reflect(matrix, block) for block in progress.part(0, 0.8).over(blocks[:-1])]

    reflected = columns.copy()
    for vectors, mixing in reflections:  # Qᵀ·columns
        tail = reflected[-len(vectors) :]
        tail -= vectors @ (mixing.T @ (vectors.T @ tail))

    product = np.zeros(columns.shape)
    for shift, weight in progress.part(0.8, 1).over(nodes):
        product += _solve_shifted(matrix, blocks, shift, reflected) * weight

    for vectors, mixing in reversed(reflections):  # Q·product
        tail = product[-len(vectors) :]
        tail -= vectors @ (mixing @ (vectors.T @ tail))
    return product


def _quadrature(least: float, largest: float) -> list[tuple[float, float]]:
    """Return the shift e²ˢ and the weight of each node of the trapezoid rule, for eigenvalues between these bounds."""
    low = np.log(least) / 2 - MARGIN
    high = np.log(largest) / 2 + MARGIN
    nodes = []
    for u in np.arange(low - TAIL, high + TAIL, STEP).tolist():
        # The substitution s = u + above − below hurries through both tails.
        above = np.exp(u - high)
        below = np.exp(low - u)
        exp_s = np.exp(u + above - below)
        ds_du = 1 + above + below
        nodes.append((exp_s**2, 2 / np.pi * STEP * exp_s * ds_du))
    return nodes


def _reflect(matrix: Array, block: slice) -> tuple[Array, Array]:
    """Clear the block's columns from the second block below the diagonal on, and return the reflection's V and H.

    The reflection is Q = I − V·H·Vᵀ. It turns the `rest` A of the matrix, which lies below and to the right of the
    block, into QᵀAQ = A − V·Yᵀ − Y·Vᵀ. Only A's lower part is read and kept up to date.
    """
    start = block.stop
    rest = matrix[start:, start:]
    rank = min(len(rest), WIDTH)
    packed, mixing, _ = linalg.lapack.dgeqrt(rank, matrix[start:, block])
    matrix[start : start + rank, block] = np.triu(packed[:rank])
    vectors = np.tril(packed[:, :rank], -1) + np.eye(len(rest), rank)

    # The strips keep their places in the whole matrix, so that each reads only what earlier reflections updated.
    edges = [0, *range(STRIP - start % STRIP, len(rest), STRIP), len(rest)]
    strips = list(zip(edges, edges[1:]))

    # Y = A·V·H − ½·V·Hᵀ·Vᵀ·A·V·H.
    y = np.zeros(vectors.shape)
    for top, end in strips:
        y[top:end] += rest[top:end, :end] @ vectors[:end]
        y[:top] += rest[top:end, :top].T @ vectors[top:end]
    y = y @ mixing
    y -= vectors @ (mixing.T @ (vectors.T @ y)) / 2

    left = np.hstack([vectors, y])
    right = np.hstack([y, vectors])
    scratch = np.empty(STRIP * len(rest))
    for top, end in strips:
        change = scratch[: (end - top) * end].reshape(-1, end)
        rest[top:end, :end] -= np.matmul(left[top:end], right[:end].T, out=change)
    return vectors, mixing


def _solve_shifted(matrix: Array, blocks: list[slice], shift: float, columns: Array) -> Array:
    """Return (T + shift)⁻¹·columns for the block tridiagonal T, by its Cholesky factor L a block at a time."""
    solution = columns.copy()
    inverses: list[Array] = []  # of L's blocks on the diagonal
    couplings: list[Array] = []  # L's blocks just below it

    # Factorise, and solve L·x = columns on the way.
    for index, block in enumerate(blocks):
        pivot = matrix[block, block] + shift * np.eye(block.stop - block.start)
        if index:
            previous = blocks[index - 1]
            coupling = matrix[block, previous] @ inverses[-1].T
            couplings.append(coupling)
            pivot -= coupling @ coupling.T
            solution[block] -= coupling @ solution[previous]
        inverse, _ = linalg.lapack.dtrtri(np.linalg.cholesky(pivot), lower=True)
        inverses.append(inverse)
        solution[block] = inverse @ solution[block]

    # Solve Lᵀ·solution = x.
    for index, block in reversed(list(enumerate(blocks))):
        if index < len(couplings):
            solution[block] -= couplings[index].T @ solution[blocks[index + 1]]
        solution[block] = inverses[index].T @ solution[block]
    return solution
