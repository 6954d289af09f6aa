"""Ranking places finely. A test needs a wide band, and a patrol a narrow one.

The ranking is our own (methods/hot-spots.md, eqs. 10 and 11).
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..arrays import Array, reduce_rows, spread
from ..geometry.locations import Locations
from ..weights.graph import Weights

WIDTHS = (0.5, 0.7, 1.0, 1.4, 2.0)  # of the kernel, in distances between a place and its nearest


def priority(counts: Array, expected: Array, areas: Array, weights: Weights, centres: Locations) -> Array:
    """Return the share of the area that ranks as high as each place or higher, by its excess of events per area.

    The excess is smoothed by a Gaussian kernel over the neighbours, with the width that best predicts each event from
    all the others. The ranking is no test, so choosing it from the data does no harm. A count of NaN takes no part.
    """
    rows = np.flatnonzero(~np.isnan(counts) & (areas > 0))
    counts = counts[rows]
    areas = areas[rows]
    graph = weights.subset(rows)
    origins, neighbours = graph.links()
    distances = centres.distances(rows[origins], rows[neighbours])
    to_nearest = reduce_rows(np.minimum, distances, graph.matrix.indptr)
    relative_distances = distances / np.maximum(to_nearest[origins], np.finfo(float).tiny)

    kernels = (_gaussian_kernel(graph, relative_distances / width) for width in WIDTHS)
    kernel = min(kernels, key=lambda candidate: _squared_error(candidate, counts, areas))
    excess = kernel @ (counts - expected[rows]) / (kernel @ areas)  # eq. 10
    return spread(_shares_ranking_as_high(excess, areas), rows, weights.n)


def _gaussian_kernel(graph: Weights, deviations: Array) -> sparse.csr_matrix:
    """Return the kernel's weights, given each link's length in kernel widths. A place itself has the weight 1."""
    link_weights = np.exp(-0.5 * np.minimum(deviations, 30) ** 2)  # farther, they would underflow to no link at all
    return graph.with_values(link_weights).matrix + sparse.identity(graph.n)


def _squared_error(kernel: sparse.csr_matrix, counts: Array, areas: Array) -> float:
    """Return the integrated squared error of the density, by cross-validation and up to a constant (eq. 11)."""
    smoothed_counts = kernel @ counts
    smoothed_areas = kernel @ areas
    density = smoothed_counts / smoothed_areas
    density_leaving_one_out = (smoothed_counts - np.minimum(counts, 1)) / smoothed_areas
    return float(areas @ density**2 - 2 * counts @ density_leaving_one_out)


def _shares_ranking_as_high(excess: Array, areas: Array) -> Array:
    """Return the share of the area whose excess is at least each place's own. Places that tie up to rounding count."""
    order = np.argsort(-excess)
    cumulative_share = np.minimum(np.cumsum(areas[order]) / areas.sum(), 1)
    drops = -np.diff(excess[order]) > 1e-9 * np.abs(excess).max()
    tie = np.r_[0, np.cumsum(drops)]
    last_of_tie = np.r_[np.flatnonzero(drops), len(order) - 1]
    shares = np.empty(len(excess))
    shares[order] = cumulative_share[last_of_tie[tie]]
    return shares
