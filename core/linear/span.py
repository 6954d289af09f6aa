"""Taking columns out of a regression without making them: the fixed effects of factors with many levels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg, sparse

from ..arrays import Array
from ..limits import require_levels
from .columns import Factor


@dataclass(frozen=True)
class Block:
    """Orthonormal columns B = raw·mixing. `raw` may be sparse; without `mixing`, it is B itself."""

    raw: Any
    mixing: Array | None = None

    @property
    def rank(self) -> int:
        return (self.raw if self.mixing is None else self.mixing).shape[1]

    def mixed(self, products: Any) -> Any:
        """BᵀC, from rawᵀC."""
        return products if self.mixing is None else (products.T @ self.mixing).T

    def loadings(self, columns: Any) -> Any:
        """BᵀC."""
        return self.mixed(self.raw.T @ columns)

    def part_of(self, columns: Array) -> Array:
        """BBᵀC."""
        loadings = self.loadings(columns)
        return self.raw @ (loadings if self.mixing is None else self.mixing @ loadings)


def without(blocks: Sequence[Block], columns: Array) -> Array:
    """What these blocks, which are orthogonal to each other, leave of the columns."""
    for block in blocks:
        columns = columns - block.part_of(columns)
    return columns


def indicators(codes: Array, values: Array | None = None) -> sparse.csr_matrix:
    """A row per observation, with its value or 1 in the column of its code."""
    return sparse.csr_matrix((np.ones(len(codes)) if values is None else values, (np.arange(len(codes)), codes)))


def absorbing(factors: Sequence[Factor], root: Array) -> list[Block]:
    """A basis of the factors' indicators, each row of which is multiplied by its entry of `root`.

    The largest factor's indicators are orthogonal as they are. What they leave of the others' is small enough to
    decompose, so the result is exact and needs no iteration, and factors may be nested.
    """
    if not factors:
        return []
    largest, *others = sorted(factors, key=lambda factor: -len(factor.levels))
    first = indicators(largest.codes, root / np.sqrt(np.bincount(largest.codes, root**2))[largest.codes])
    if not others:
        return [Block(first)]
    require_levels(len(largest.levels), sum(len(factor.levels) for factor in others))
    rest = sparse.hstack([indicators(f.codes, root / np.sqrt(np.bincount(f.codes, root**2))[f.codes]) for f in others])
    shared = dense(first.T @ rest)
    mixing = _whitening(dense(rest.T @ rest) - shared.T @ shared)
    return [Block(first), Block(sparse.hstack([first, rest], format="csr"), np.vstack([-shared @ mixing, mixing]))]


def spanning(columns: Array) -> Block:
    """A basis of dense columns, which may be collinear."""
    columns = columns / np.maximum(np.linalg.norm(columns, axis=0), np.finfo(float).tiny)
    return Block(columns @ _whitening(columns.T @ columns))


def dense(matrix: Any) -> Array:
    return matrix.toarray() if sparse.issparse(matrix) else np.asarray(matrix)


def _whitening(gram: Array) -> Array:
    """K with KᵀGK = I, for the Gram matrix G of columns that are at most 1 long."""
    values, vectors = linalg.eigh(gram)
    real = values > 1e-10
    return vectors[:, real] / np.sqrt(values[real])
