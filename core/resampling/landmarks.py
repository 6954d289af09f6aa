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


def spread_landmarks(points: Array, count: int) -> Array:
    """Centres of cells that are small where features are dense, yet cover the thinly settled parts too.

    The cell with the largest sum of squares about its centre is cut across its widest axis, again and again.
    """

    serial = itertools.count()

    def entry(cell: Array) -> tuple[float, int, Array]:
        return -len(cell) * cell.var(axis=0).sum(), next(serial), cell

    cells = [entry(points)]
    while len(cells) < count and -cells[0][0] > 1e-16 * len(points):
        cell = heapq.heappop(cells)[2]
        along = cell[:, np.argmax(cell.var(axis=0))]
        for half in (cell[along <= along.mean()], cell[along > along.mean()]):
            heapq.heappush(cells, entry(half))
    return np.array([cell.mean(axis=0) for _, _, cell in cells])


def interpolation(points: Array, landmarks: Array) -> sparse.csr_matrix:
    """Rows that add up to 1, with weights that fall to 0 at the first landmark left out."""
    distances, nearest = cKDTree(landmarks).query(points, range(1, min(NEAREST, len(landmarks) - 1) + 2))
    weights = (1 - distances[:, :-1] / (distances[:, -1:] * (1 + 1e-9))) ** 2
    return _rows(weights / weights.sum(axis=1, keepdims=True), nearest[:, :-1], len(landmarks))


def lattice_bumps(points: Array, side: float) -> sparse.csr_matrix:
    """Bumps of one width, around the centre of the features in each occupied cell of a lattice."""
    cells = np.floor((points - points.min(axis=0)) / side).astype(np.int64)
    cell = np.unique(np.ravel_multi_index(cells.T, cells.max(axis=0) + 1), return_inverse=True)[1]
    centres = np.column_stack([np.bincount(cell, axis) for axis in points.T]) / np.bincount(cell)[:, None]
    distances, nearest = cKDTree(centres).query(points, range(1, min(NEAREST, len(centres)) + 1))
    return _rows(np.maximum(1 - distances / (REACH * side), 0) ** 2, nearest, len(centres))


def graph_bumps(walk: sparse.csr_matrix, landmarks: Array) -> sparse.csr_matrix:
    """Each landmark's nearest features by links, blurred by a few steps of a random `walk`."""
    count = walk.shape[0]
    steps, _, nearest = csgraph.dijkstra(
        walk, indices=landmarks, unweighted=True, min_only=True, return_predecessors=True
    )
    reached = np.flatnonzero(nearest >= 0)  # a small component may have no landmark
    column = np.searchsorted(np.sort(landmarks), nearest[reached])
    bumps = sparse.csr_matrix((np.ones(len(reached)), (reached, column)), shape=(count, len(landmarks)))
    for _ in range(int(np.mean(steps[reached]) ** 2 / 2) + 1):  # a walk spreads as the root of its steps
        bumps = walk @ bumps
        bumps.data[bumps.data < 0.01 * bumps.data.max()] = 0
        bumps.eliminate_zeros()
    return bumps


def _rows(weights: Array, columns: Array, width: int) -> sparse.csr_matrix:
    starts = np.arange(0, weights.size + 1, weights.shape[1])
    matrix = sparse.csr_matrix((weights.ravel(), columns.ravel(), starts), shape=(len(weights), width))
    matrix.eliminate_zeros()
    return matrix
