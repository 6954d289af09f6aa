"""Ranking places finely. A test needs a wide band, and a patrol a narrow one."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..arrays import Array, changes, reduce_rows, spread
from ..geometry.locations import Locations
from ..weights.graph import Weights

WIDTHS = (0.5, 0.7, 1.0, 1.4, 2.0)  # of the kernel, in distances between a place and its nearest


def priority(counts: Array, expected: Array, areas: Array, weights: Weights, centres: Locations) -> Array:
    """The share of the area that ranks as high as each place or higher, by events beyond those expected per area.

    They are smoothed by a Gaussian kernel over the neighbours, with the width that best predicts each event from all
    the others. The ranking is no test, so choosing it from the data does no harm. A count of NaN takes no part.
    """
    rows = np.flatnonzero(~np.isnan(counts) & (areas > 0))
    graph = weights.subset(rows)
    first, second = graph.links()
    counts, expected, areas = counts[rows], expected[rows], areas[rows]
    distances = centres.distances(rows[first], rows[second])
    nearest = reduce_rows(np.minimum, distances, graph.matrix.indptr)
    steps = distances / np.maximum(nearest[first], np.finfo(float).tiny)

    def kernel(width: float) -> sparse.csr_matrix:
        shares = np.exp(-0.5 * np.minimum(steps / width, 30) ** 2)
        return graph.with_values(shares).matrix + sparse.identity(len(rows))

    def error(smoother: sparse.csr_matrix) -> float:
        """The integrated squared error of the density, by cross-validation and up to a constant."""
        nearby, ground = smoother @ counts, smoother @ areas
        return float(areas @ (nearby / ground) ** 2 - 2 * counts @ ((nearby - np.minimum(counts, 1)) / ground))

    best = min(map(kernel, WIDTHS), key=error)
    excess = best @ (counts - expected) / (best @ areas)
    order = np.argsort(-excess)
    # Places that tie, up to rounding, share the last of their ranks.
    tie = np.cumsum(np.r_[True, -np.diff(excess[order]) > 1e-9 * np.abs(excess).max()]) - 1
    last = np.r_[np.flatnonzero(changes(tie))[1:], len(tie)] - 1
    shares = np.empty(len(rows))
    shares[order] = np.minimum(np.cumsum(areas[order]) / areas.sum(), 1)[last[tie]]
    return spread(shares, rows, weights.n)
