"""The mass of the largest region on each of many maps."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, slices
from ..progress import Progress
from ..weights.graph import Weights


def largest_masses(z: Array, weights: Weights, threshold: float, progress: Progress) -> Array:
    """`z` has a column per map. A region is neighbours beyond the threshold on one side, and its mass is their Σ|z|."""
    links = sparse.triu(weights.matrix + weights.matrix.T, 1)
    largest = np.zeros(z.shape[1])
    for part in progress.over(slices(z.shape[1], 2e7 / max(links.nnz, 1))):
        own = z[:, part]
        side = (own > threshold).astype(np.int8) - (own < -threshold)
        row, map_ = np.nonzero(side)
        node = np.zeros(side.shape, dtype=np.int32)
        node[row, map_] = np.arange(len(row))
        link, column = np.nonzero(side[links.row] * side[links.col] > 0)
        ends = node[links.row[link], column], node[links.col[link], column]
        if len(row):  # all the maps' regions are the parts of one graph
            graph = sparse.csr_matrix((np.ones(len(link)), ends), shape=(len(row), len(row)))
            region = csgraph.connected_components(graph, directed=False)[1]
            np.maximum.at(largest[part], map_, np.bincount(region, np.abs(own[row, map_]))[region])
    return largest
