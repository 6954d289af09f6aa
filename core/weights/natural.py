"""Natural neighbours: points whose Voronoi cells share an edge."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial import ConvexHull, Delaunay

from ..arrays import Array
from ..geometry.ellipsoid import Surface
from ..geometry.space import unit_vectors
from ..limits import require_links
from ..progress import SILENT, Progress
from .distance import locate
from .graph import Weights

FLAT = 1e-9  # of the layer's size: points this near a line, or a place, count as on it
TIED = 1e-6  # a Voronoi edge this much shorter than its link is a corner


def natural_neighbours(points: Any, geographic: Surface = False, progress: Progress = SILENT) -> Weights:
    """Binary weights along the edges of the Delaunay triangulation, on the sphere if `geographic`.

    Cells that meet only at a corner, as on a square grid, are not linked. Points that coincide are linked to each
    other, and share their neighbours. `points` are coordinates or Shapely geometries.

    >>> natural_neighbours([(0, 0), (1, 0), (0, 1), (1, 1)]).neighbours(0).tolist()
    [1, 2]
    """
    given = locate(points, geographic).points
    given = unit_vectors(given) if geographic else given
    centred = given - np.median(given, axis=0)
    rounded = np.round(centred / (FLAT * (np.abs(centred).max() or 1)))
    _, examples, place = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
    progress.set(0.2)
    first, second = _on_sphere(given[examples]) if geographic else _on_plane(centred[examples])
    progress.set(0.8)

    count, place = len(examples), place.ravel()
    links = sparse.csr_matrix((np.ones(len(first)), (first, second)), shape=(count, count))
    links = (links + links.T + sparse.identity(count)).astype(bool)
    crowds = np.bincount(place).astype(float)
    require_links(crowds @ (links @ crowds))
    members = sparse.csr_matrix((np.ones(len(place)), (np.arange(len(place)), place)))
    return Weights.from_links(len(place), *(members @ links @ members.T).nonzero())


def _on_plane(points: Array) -> tuple[Array, Array]:
    columns, extents, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    if len(points) < 3 or extents[1] <= 100 * FLAT * extents[0]:
        order = np.argsort(columns[:, 0])
        return order[:-1], order[1:]
    triangles = Delaunay(points).simplices
    # A Voronoi edge is as long as its link times half the sum of the cotangents of the two angles opposite.
    a, b, apex = (np.roll(triangles, -turn, axis=1).ravel() for turn in range(3))
    u, v = points[a] - points[apex], points[b] - points[apex]
    area = np.abs(u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0])
    cotangent = (u * v).sum(axis=1) / np.maximum(area, 1e-300 + FLAT * np.abs(u * v).sum(axis=1))
    keys, edge = np.unique(np.minimum(a, b).astype(np.int64) * len(points) + np.maximum(a, b), return_inverse=True)
    total, outer = np.bincount(edge, cotangent), np.bincount(edge) == 1
    # Rounding lays flat triangles along a straight side, whose long edges pass through a point.
    return np.divmod(keys[np.where(outer, total > -1 / TIED, total > TIED)], len(points))


def _on_sphere(vectors: Array) -> tuple[Array, Array]:
    """A stereographic projection keeps circles, and so the triangulation. A whole globe's is its convex hull."""
    middle = vectors.mean(axis=0)
    middle = middle / np.linalg.norm(middle) if np.linalg.norm(middle) > FLAT else vectors[0]
    if (vectors @ middle).min() <= 0 and np.linalg.matrix_rank(vectors - vectors[0], FLAT) == 3:
        triangles = ConvexHull(vectors).simplices
        return triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    axes = np.linalg.svd(middle[None])[2][1:]
    return _on_plane(vectors @ axes.T / np.maximum(1 + vectors @ middle, FLAT)[:, None])
