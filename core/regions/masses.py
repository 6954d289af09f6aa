"""The mass of the largest region on each of many maps."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, slices
from ..progress import Progress
from ..weights.graph import Weights

LINKS_PER_BATCH = 2e7  # over all the maps that are searched at once


def largest_masses(z: Array, weights: Weights, threshold: float, progress: Progress) -> Array:
    """Return the largest mass of any region on each map, which is a column of `z`; 0 for a map without a region.

    A region is a connected set of places whose z are beyond the threshold on the same side. Its mass is their Σ|z|.
    """
    links = sparse.triu(weights.matrix + weights.matrix.T, 1)
    map_count = z.shape[1]
    largest = np.zeros(map_count)
    for batch in progress.over(slices(map_count, LINKS_PER_BATCH / max(links.nnz, 1))):
        largest[batch] = _largest_in_batch(z[:, batch], links, threshold)
    return largest


def _largest_in_batch(z: Array, links: sparse.coo_matrix, threshold: float) -> Array:
    """Search all these maps as one graph, which has a node for each place that is beyond the threshold on a map."""
    largest = np.zeros(z.shape[1])
    side = (z > threshold).astype(np.int8) - (z < -threshold)
    place_of_node, map_of_node = np.nonzero(side)
    node_count = len(place_of_node)
    if not node_count:
        return largest
    node = np.zeros(side.shape, dtype=np.int32)
    node[place_of_node, map_of_node] = np.arange(node_count)

    link, map_of_link = np.nonzero(side[links.row] * side[links.col] > 0)
    origins = node[links.row[link], map_of_link]
    targets = node[links.col[link], map_of_link]
    graph = sparse.csr_matrix((np.ones(len(link)), (origins, targets)), shape=(node_count, node_count))
    _, region_of_node = csgraph.connected_components(graph, directed=False)

    masses = np.bincount(region_of_node, np.abs(z[place_of_node, map_of_node]))
    np.maximum.at(largest, map_of_node, masses[region_of_node])
    return largest
