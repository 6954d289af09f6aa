"""The immutable neighbour graph."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, reduce_rows, require_count, slices_by_load
from ..errors import InputError
from ..limits import FEWER_CLASSES, LOWER_ORDER, require_estimated_links, require_links
from ..progress import SILENT, Progress


@dataclass(frozen=True)
class Summary:
    features: int
    links: int  # pairs joined in either direction
    fewest: int
    mean: float
    most: int
    islands: int
    components: int  # an island is a component of its own
    symmetric: bool


class Weights:
    """Positive weights from each feature to its neighbours, with none to itself.

    Build one with `from_sparse`, `contiguity`, `nearest`, `distance_band` or `read_weights`.
    `matrix` is the CSR array that `core` shares and never changes; `sparse` is a copy for the caller.

    >>> line = Weights.from_sparse(sparse.csr_matrix([[0, 1, 0], [1, 0, 1], [0, 1, 0]]))
    >>> line.row_standardised().sparse.toarray()[1].tolist()
    [0.5, 0.0, 0.5]
    """

    def __init__(self, matrix: sparse.csr_matrix, standardised: bool = False) -> None:
        matrix.sort_indices()
        self._matrix = matrix
        self._standardised = standardised

    @classmethod
    def from_sparse(cls, matrix: Any) -> Weights:
        """Copy any SciPy sparse matrix. One whose rows all sum to 1 counts as row-standardised."""
        matrix = sparse.csr_matrix(matrix, dtype=float, copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        square = matrix.shape[0] == matrix.shape[1]
        if not square or matrix.diagonal().any() or not (np.isfinite(matrix.data) & (matrix.data > 0)).all():
            raise InputError("Weights must be a square matrix of finite, non-negative numbers with a zero diagonal.")
        totals = reduce_rows(np.add, matrix.data, matrix.indptr)
        return cls(matrix, bool((matrix.data != 1).any() and np.allclose(totals[totals > 0], 1, rtol=0, atol=1e-9)))

    @classmethod
    def from_links(cls, count: int, first: Array, second: Array, values: Array | None = None) -> Weights:
        """Links from `first` to `second`; binary unless `values` are given, which add up where a link repeats."""
        keep = first != second if values is None else (first != second) & (values > 0)
        data = np.ones(keep.sum()) if values is None else values[keep]
        matrix = sparse.csr_matrix((data, (first[keep], second[keep])), shape=(count, count))
        return cls(matrix).binary() if values is None else cls(matrix)

    @property
    def matrix(self) -> sparse.csr_matrix:
        return self._matrix

    @property
    def sparse(self) -> Any:
        return self._matrix.copy()

    @property
    def standardised(self) -> bool:
        return self._standardised

    @property
    def n(self) -> int:
        return self._matrix.shape[0]

    @property
    def neighbour_counts(self) -> Array:
        return np.diff(self._matrix.indptr)

    @property
    def islands(self) -> Array:
        return np.flatnonzero(self.neighbour_counts == 0)

    @cached_property
    def equal_rows(self) -> Array:
        """Which features weight all their neighbours alike."""
        largest = self.per_row(np.maximum)
        return largest - self.per_row(np.minimum) <= 1e-12 * largest

    @property
    def equal_within_rows(self) -> bool:
        return bool(self.equal_rows.all())

    def neighbours(self, feature: int) -> Array:
        return self._matrix.indices[slice(*self._matrix.indptr[feature : feature + 2])].copy()

    def links(self) -> tuple[Array, Array]:
        """The two ends of every directed link, in the order of the matrix's entries."""
        return np.repeat(np.arange(self.n, dtype=np.int32), self.neighbour_counts), self._matrix.indices.copy()

    def per_row(self, ufunc: np.ufunc, entries: Array | None = None) -> Array:
        """Reduce each feature's weights, or any other value per link."""
        return reduce_rows(ufunc, self._matrix.data if entries is None else entries, self._matrix.indptr)

    def blocks(self) -> Iterator[tuple[slice, slice, Array]]:
        """Some rows at a time, their links, and where each row's links start among those. It saves memory and time."""
        return _blocks(self._matrix.indptr)

    def with_values(self, values: Array, standardised: bool = False) -> Weights:
        matrix = self._matrix
        return Weights(type(matrix)((values, matrix.indices, matrix.indptr), shape=matrix.shape), standardised)

    def binary(self) -> Weights:
        return self.with_values(np.ones(self._matrix.nnz))

    def row_standardised(self) -> Weights:
        return self.with_values(_divide_rows(self._matrix.data.copy(), self._matrix.indptr, self.per_row(np.add)), True)

    def with_self(self) -> Weights:
        """Gi*'s window, in which each feature is also its own neighbour, weighted as its strongest one."""
        own, divisor = self.self_weights()
        matrix = (self._matrix + sparse.diags(own, format="csr")).tocsr()
        _divide_rows(matrix.data, matrix.indptr, divisor)
        return Weights(matrix, self._standardised)

    def self_weights(self) -> tuple[Array, Array]:
        """For `with_self`: each feature's weight on itself, and by what its row is then divided."""
        own = self.per_row(np.maximum)
        return own, self.per_row(np.add) + own if self._standardised else np.ones(self.n)

    def links_with_self(self) -> Weights:
        """`with_self` with a byte of 1 for each weight, which on a large raster saves a sixth of the memory."""
        links = self.with_values(np.ones(self._matrix.nnz, dtype=np.uint8)).matrix
        return Weights((links + sparse.identity(self.n, dtype=np.uint8, format="csr")).tocsr())

    def subset(self, rows: Array) -> Weights:
        """The graph among these features, in this order, standardised afresh if it was standardised."""
        if np.array_equal(rows, np.arange(self.n)):
            return self
        part = Weights(self._matrix[rows][:, rows])
        return part.row_standardised() if self._standardised else part

    def embedded(self, rows: Array, count: int) -> Weights:
        """The reverse of `subset`: this graph at these ascending rows of `count` features, the others unlinked."""
        if count == self.n:
            return self
        indptr = np.r_[0, np.cumsum(np.bincount(rows, self.neighbour_counts, count))].astype(np.int64)
        matrix = sparse.csr_matrix((self._matrix.data, rows[self._matrix.indices], indptr), shape=(count, count))
        return Weights(matrix, self._standardised)

    def steps(self, progress: Progress = SILENT) -> Iterator[Weights]:
        """Binary weights for the features exactly 1, 2, … links away, while there are any."""
        base = ring = self._matrix.astype(bool)
        reached = sparse.identity(self.n, dtype=bool, format="csr")
        while ring.nnz:
            yield Weights(ring.astype(float))
            reached = reached + ring
            parts, total = [], reached.nnz - self.n
            for block in slices_by_load(np.minimum(ring @ self.neighbour_counts, self.n), 2e6):
                progress.check()
                parts.append((ring[block] @ base) > reached[block])
                total += parts[-1].nnz
                require_links(total, LOWER_ORDER, FEWER_CLASSES)
            ring = sparse.vstack(parts, format="csr")

    def up_to_order(self, order: int, progress: Progress = SILENT) -> Weights:
        """Binary weights for the features at most `order` links away."""
        require_count("order", order)
        if order == 1:
            return self.binary()
        sample = np.linspace(0, self.n - 1, 16).astype(int)
        away = csgraph.dijkstra(self._matrix, indices=sample, unweighted=True, limit=order)
        require_estimated_links(np.isfinite(away).sum(axis=1).mean() * self.n, LOWER_ORDER)
        rings = (step.matrix for step in islice(self.steps(progress), order))
        return Weights(sum(rings, sparse.csr_matrix(self._matrix.shape)))

    def summary(self) -> Summary:
        pattern, counts = self._matrix.astype(bool), self.neighbour_counts
        either = pattern + pattern.T
        return Summary(
            features=self.n,
            links=either.nnz // 2,
            fewest=int(counts.min()),
            mean=float(counts.mean()),
            most=int(counts.max()),
            islands=len(self.islands),
            components=int(self.components().max()) + 1,
            symmetric=either.nnz == pattern.nnz,
        )

    def components(self) -> Array:
        """The number of the connected piece that each feature is in, from 0."""
        return csgraph.connected_components(self._matrix, directed=False)[1]

    def __repr__(self) -> str:
        return f"Weights({self.n} features, {self._matrix.nnz} directed links)"


def _blocks(indptr: Array) -> Iterator[tuple[slice, slice, Array]]:
    for rows in slices_by_load(np.diff(indptr), 2**17):
        ends = indptr[rows.start : rows.stop + 1]
        yield rows, slice(ends[0], ends[-1]), ends - ends[0]


def _divide_rows(data: Array, indptr: Array, totals: Array) -> Array:
    for rows, links, ends in _blocks(indptr):
        data[links] /= np.repeat(totals[rows], np.diff(ends))
    return data
