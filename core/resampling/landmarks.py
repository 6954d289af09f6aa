"""Smooth bumps around landmarks, as sparse matrices with a row per feature and a column per landmark."""

from __future__ import annotations

import heapq
import itertools

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

from ..arrays import Array

NEAREST = 6  # landmarks that shape a feature's value; fewer would leave kinks at the cells' borders
REACH = 1.75  # of a bump on a lattice, in cells: just over a cube's diagonal, so that every feature is reached
FAINT = 0.01  # of the highest bump on a graph. Anything lower is dropped, which keeps the matrix sparse


def spread_landmarks(points: Array, count: int) -> Array:
    """Return the centres of cells that are small where features are dense, yet cover the thinly settled parts too.

    The cell with the largest sum of squares about its centre is cut across its widest axis, again and again. There are
    fewer than `count` cells if the points have fewer distinct locations.
    """
    heap: list[tuple[float, int, Array]] = []
    tie_breaker = itertools.count()

    def add(cell: Array) -> None:
        sum_of_squares = len(cell) * cell.var(axis=0).sum()
        heapq.heappush(heap, (-sum_of_squares, next(tie_breaker), cell))

    add(points)
    while len(heap) < count:
        largest_sum_of_squares = -heap[0][0]
        if largest_sum_of_squares <= 1e-16 * len(points):
            break
        _, _, cell = heapq.heappop(heap)
        widest_axis = cell[:, np.argmax(cell.var(axis=0))]
        add(cell[widest_axis <= widest_axis.mean()])
        add(cell[widest_axis > widest_axis.mean()])
    return np.array([cell.mean(axis=0) for _, _, cell in heap])


def interpolating_bumps(points: Array, landmarks: Array) -> sparse.csr_matrix:
    """Return bumps that add up to 1 at each feature.

    A feature's nearest landmarks weigh (1 − d/h)², where h is the distance to the first landmark that is left out
    (methods/resampling.md, eq. 6).
    """
    used = min(NEAREST, len(landmarks) - 1)
    distances, nearest = cKDTree(landmarks).query(points, range(1, used + 2))
    radius = distances[:, -1:] * (1 + 1e-9)
    heights = (1 - distances[:, :-1] / radius) ** 2
    heights /= heights.sum(axis=1, keepdims=True)
    return _sparse_rows(heights, nearest[:, :-1], len(landmarks))


def lattice_bumps(points: Array, side: float) -> sparse.csr_matrix:
    """Return bumps of one radius (methods/resampling.md, eq. 6), about the centroid of each cell's features."""
    lattice_indices = np.floor((points - points.min(axis=0)) / side).astype(np.int64)
    cell_keys = np.ravel_multi_index(lattice_indices.T, lattice_indices.max(axis=0) + 1)
    _, cell = np.unique(cell_keys, return_inverse=True)
    coordinate_sums = np.column_stack([np.bincount(cell, axis) for axis in points.T])
    centres = coordinate_sums / np.bincount(cell)[:, None]

    used = min(NEAREST, len(centres))
    distances, nearest = cKDTree(centres).query(points, range(1, used + 1))
    heights = np.maximum(1 - distances / (REACH * side), 0) ** 2
    return _sparse_rows(heights, nearest, len(centres))


def graph_bumps(walk: sparse.csr_matrix, landmarks: Array) -> sparse.csr_matrix:
    """Return each landmark's nearest features by links, blurred by a few steps of a random `walk`."""
    steps_away, _, nearest = csgraph.dijkstra(
        walk, indices=landmarks, unweighted=True, min_only=True, return_predecessors=True
    )
    reached = np.flatnonzero(nearest >= 0)  # a small component may have no landmark
    column = np.searchsorted(np.sort(landmarks), nearest[reached])
    shape = (walk.shape[0], len(landmarks))
    bumps = sparse.csr_matrix((np.ones(len(reached)), (reached, column)), shape=shape)

    blurring_steps = int(np.mean(steps_away[reached]) ** 2 / 2) + 1  # a walk spreads as the root of its steps
    for _ in range(blurring_steps):
        bumps = walk @ bumps
        bumps.data[bumps.data < FAINT * bumps.data.max()] = 0
        bumps.eliminate_zeros()
    return bumps


def _sparse_rows(entries: Array, columns: Array, width: int) -> sparse.csr_matrix:
    """Return the matrix that has each row of `entries` in the same row's `columns`."""
    row_starts = np.arange(0, entries.size + 1, entries.shape[1])
    matrix = sparse.csr_matrix((entries.ravel(), columns.ravel(), row_starts), shape=(len(entries), width))
    matrix.eliminate_zeros()
    return matrix
