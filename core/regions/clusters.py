"""Numbered clusters of marked places, and their totals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, changes, numbers
from ..weights.graph import Weights
from .summits import basins


@dataclass(frozen=True)
class Clusters:
    """They are numbered from 1, strongest first. All but `number` have an entry per cluster."""

    number: Array  # of each place's cluster; 0 outside them all
    kind: Array
    strength: Array
    core: Array  # the row of its strongest place
    rows: tuple[Array, ...] | None = None  # of each, where they were not found by `number`

    @classmethod
    def of(cls, rows: Sequence[Array], kinds: Any, strength: Any, cores: Any, count: int) -> Clusters:
        """Clusters among so many places that were found otherwise. Over time, two may share a place."""
        number = np.zeros(count, dtype=np.int64)
        for index in reversed(range(len(rows))):
            number[rows[index]] = index + 1
        return cls(number, np.array(kinds, dtype=str), np.array(strength), np.array(cores, dtype=np.int64), tuple(rows))

    def __len__(self) -> int:
        return len(self.kind)

    @property
    def sizes(self) -> Array:
        return np.bincount(self.number, minlength=len(self) + 1)[1:]

    def totals(self, values: Array) -> Array:
        """NaN counts as 0."""
        return np.bincount(self.number, np.nan_to_num(values), len(self) + 1)[1:]

    def members(self) -> list[Array]:
        """The rows of each cluster, ascending."""
        if self.rows is not None:
            return list(self.rows)
        rows = np.flatnonzero(self.number)
        ordered = rows[np.argsort(self.number[rows], kind="stable")]
        return np.split(ordered, np.cumsum(self.sizes)[:-1]) if len(self) else []


def find_clusters(kinds: Any, weights: Weights, strength: Any, *, heights: Any = None, least: int = 1) -> Clusters:
    """Join the neighbours that are of one kind. A place whose kind is "" is in no cluster.

    A cluster is as strong as the sum of its places' `strength`. With `heights`, a region is cut between its clear
    summits into clusters of at `least` so many places, and each one's core is its summit.

    >>> from ..weights.distance import distance_band
    >>> chain = distance_band([(x, 0) for x in range(6)], 1)
    >>> find_clusters(["hot", "hot", "", "hot", "cold", "cold"], chain, [1, 1, 9, 3, 4, 4]).number.tolist()
    [3, 3, 0, 2, 1, 1]
    """
    kinds, strength = np.asarray(kinds), np.nan_to_num(numbers(strength, weights.n))
    rows = np.flatnonzero(kinds != "")
    links, code = weights.matrix[rows][:, rows].tocoo(), np.unique(kinds[rows], return_inverse=True)[1]
    alike = code[links.row] == code[links.col]
    graph = sparse.csr_matrix((np.ones(alike.sum()), (links.row[alike], links.col[alike])), shape=links.shape)
    height = strength[rows] if heights is None else numbers(heights, weights.n)[rows]
    if heights is not None:
        piece = np.unique(basins((graph + graph.T).tocsr(), height, least), return_inverse=True)[1]
    else:
        piece = csgraph.connected_components(graph, directed=False)[1] if len(rows) else rows
    totals, by_height = np.bincount(piece, strength[rows]), np.lexsort((-height.round(6), piece))
    cores = rows[by_height[changes(piece[by_height])]]
    order = np.lexsort((-strength[cores], -totals))
    number = np.zeros(weights.n, dtype=np.int64)
    number[rows] = np.argsort(order)[piece] + 1
    return Clusters(number, kinds[cores[order]], totals[order], cores[order])
