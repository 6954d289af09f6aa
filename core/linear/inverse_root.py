"""A large matrix's inverse square root times a few columns, at a fraction of the cost of its eigenvectors."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..arrays import Array, slices
from ..progress import Progress

WIDTH = 96  # of the blocks along the diagonal
STRIP = 4 * WIDTH  # rows that are worked on at a time, from the first column to the diagonal
STEP, MARGIN, TAIL = 0.35, 2, 3.3  # of the quadrature, which is then good to ten digits


def inverse_root_times(matrix: Array, columns: Array, least: float, progress: Progress) -> Array:
    """A^(−½)·columns, for a symmetric A with no eigenvalue below `least`. This overwrites the matrix.

    Reflections, which take only matrix products, bring A to a block tridiagonal T. Then T^(−½) is
    (2/π)·∫(T + e²ˢ)⁻¹·eˢ ds, and each point of that integral is a quick solve.
    """
    low, high = np.log(least) / 2 - MARGIN, np.log(np.trace(matrix)) / 2 + MARGIN
    blocks, columns = slices(len(matrix), WIDTH), columns.copy()
    reflections = [_reflect(matrix, block) for block in progress.part(0, 0.8).over(blocks[:-1])]
    for vectors, mixing in reflections:
        columns[-len(vectors) :] -= vectors @ (mixing.T @ (vectors.T @ columns[-len(vectors) :]))
    found = np.zeros(columns.shape)
    for u in progress.part(0.8, 1).over(np.arange(low - TAIL, high + TAIL, STEP).tolist()):
        above, below = np.exp(u - high), np.exp(low - u)  # s = u + above − below hurries through both tails
        root = np.exp(u + above - below)
        found += _solved(matrix, blocks, root**2, columns) * (2 / np.pi * STEP * root * (1 + above + below))
    for vectors, mixing in reversed(reflections):
        found[-len(vectors) :] -= vectors @ (mixing @ (vectors.T @ found[-len(vectors) :]))
    return found


def _reflect(matrix: Array, block: slice) -> tuple[Array, Array]:
    """Clear these columns but for one block below the diagonal, by Q = I − V·T·Vᵀ on the rest. Returns V and T."""
    start, rest = block.stop, matrix[block.stop :, block.stop :]
    rank = min(len(rest), WIDTH)
    factors, mixing, _ = linalg.lapack.dgeqrt(rank, matrix[start:, block])
    matrix[start : start + rank, block] = np.triu(factors[:rank])
    vectors = np.tril(factors[:, :rank], -1) + np.eye(len(rest), rank)
    edges = [0, *range(STRIP - start % STRIP, len(rest), STRIP), len(rest)]
    image = np.zeros(vectors.shape)
    for top, end in zip(edges, edges[1:]):
        image[top:end] += rest[top:end, :end] @ vectors[:end]
        image[:top] += rest[top:end, :top].T @ vectors[top:end]
    image = image @ mixing
    image -= vectors @ (mixing.T @ (vectors.T @ image)) / 2
    left, right = np.hstack([vectors, image]), np.hstack([image, vectors])
    scratch = np.empty(STRIP * len(rest))
    for top, end in zip(edges, edges[1:]):
        change = scratch[: (end - top) * end].reshape(-1, end)
        rest[top:end, :end] -= np.matmul(left[top:end], right[:end].T, out=change)
    return vectors, mixing


def _solved(matrix: Array, blocks: list[slice], shift: float, columns: Array) -> Array:
    """(T + shift)⁻¹·columns, by Cholesky's factors a block at a time."""
    found, inverses, couplings = columns.copy(), list[Array](), list[Array]()
    for index, block in enumerate(blocks):
        pivot = matrix[block, block] + shift * np.eye(block.stop - block.start)
        if index:
            couplings.append(matrix[block, blocks[index - 1]] @ inverses[-1].T)
            pivot -= couplings[-1] @ couplings[-1].T
            found[block] -= couplings[-1] @ found[blocks[index - 1]]
        inverses.append(linalg.lapack.dtrtri(np.linalg.cholesky(pivot), lower=True)[0])
        found[block] = inverses[-1] @ found[block]
    for index in reversed(range(len(blocks))):
        if index < len(couplings):
            found[blocks[index]] -= couplings[index].T @ found[blocks[index + 1]]
        found[blocks[index]] = inverses[index].T @ found[blocks[index]]
    return found
