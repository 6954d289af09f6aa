"""Contacts that show in the vertices alone: shared points and shared edges."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..arrays import Array, reduce_rows, scrambled, slices
from ..limits import require_links
from .locations import Locations
from .shapes import Shapes
from .space import Space
from .stretches import telling_vertices
from .vertices import HOLE, SHELL, Vertices


@dataclass(frozen=True)
class Topology:
    shared_points: sparse.csr_matrix  # true where two features have a vertex in common
    shared_edges: sparse.csr_matrix  # the length of the edges in common, or else whether there are any
    exposed: Array  # features with an edge that is not matched by exactly one from the other side


def topology(shapes: Shapes, with_edges: bool, with_lengths: bool) -> Topology:
    whole, count = shapes.vertices, len(shapes)
    with ThreadPoolExecutor(1) as pool:
        orientation = pool.submit(_interior_on_left, whole)
        kept = telling_vertices(whole)
        vertices = whole if kept is None else whole.thinned(kept)
        sizes, point = np.diff(vertices.path_start), _point_ids(vertices, shapes.space)
        points = pool.submit(_sharing, point, vertices.feature_start)

        is_edge = np.repeat(vertices.path_role >= SHELL, sizes)
        is_edge[vertices.path_start[1:] - 1] = False
        is_edge[:-1] &= point[1:] != point[:-1]
        start = np.flatnonzero(is_edge)
        feature_start = np.searchsorted(start, vertices.feature_start)
        a, b = point[start], point[start + 1]
        edge = representatives(np.column_stack([np.minimum(a, b), np.maximum(a, b)]).view(np.uint64)[:, 0])
        on_left = (a < b) == np.repeat(orientation.result(), sizes)[start]
        # Only one polygon on each side of an edge adds up to this.
        matched = np.bincount(edge, np.where(on_left, 1.0, 2.0**24)) == 1 + 2.0**24
        exposed = reduce_rows(np.logical_or, ~matched[edge], feature_start)
        edges = sparse.csr_matrix((count, count))
        if with_edges:
            edges = _sharing(edge, feature_start, _lengths(shapes, kept)[start] if with_lengths else None)
        return Topology(points.result(), edges, exposed)


def _point_ids(vertices: Vertices, space: Space) -> Array:
    """The same number for the same place. The two sides of the antimeridian are one, and so is each pole."""
    points = vertices.points + 0.0  # a copy, in which −0 is 0
    x, y = points.T
    if space.period:
        x[x >= space.period / 2] -= space.period
    if space.kind == "geographic":
        x[np.abs(y) * space.unit >= 90] = 0
    return representatives(points.view(complex)[:, 0])


def representatives(items: Array) -> Array:
    """For each item of 8 or 16 bytes, the position of one that equals it, the same for all equal items.

    Items claim slots of a hash table, and those that lose to a different item try again. Unlike sorting, it is linear.
    """
    key = np.zeros(len(items), dtype=np.uint64)
    for block in slices(len(key), 30_000):
        for word in items[block].view(np.uint64).reshape(-1, items.itemsize // 8).T:
            key[block] = scrambled(key[block] + word)
    pending = np.arange(len(key), dtype=np.int32)
    found = pending.copy()
    while len(pending):
        bits, lost = len(pending).bit_length(), np.empty(len(pending), dtype=bool)
        slot = (key >> np.uint64(64 - bits)).view(np.int64)
        table = np.empty(2**bits, dtype=np.int32)
        table[slot] = pending
        for block in slices(len(pending), 100_000):
            found[pending[block]] = winner = table.take(slot[block])
            lost[block] = items.take(winner) != items.take(pending[block])
        pending, key = pending[lost], scrambled(key[lost])
    return found


def _interior_on_left(vertices: Vertices) -> Array:
    return (vertices.signed_areas() > 0) != (vertices.path_role == HOLE)


def _lengths(shapes: Shapes, kept: Array | None) -> Array:
    """From each kept vertex to the next, along the path."""
    places = Locations(shapes.space.standard(shapes.vertices.points), shapes.space.surface)
    first = np.arange(len(places))
    lengths = places.distances(first, np.minimum(first + 1, len(first) - 1))
    return lengths if kept is None else np.add.reduceat(lengths, kept)


def _sharing(item: Array, feature_start: Array, sizes: Array | None = None) -> sparse.csr_matrix:
    """For each two features, the total size of the items that both hold. Without sizes, whether there are any."""
    shape = (len(feature_start) - 1, len(item) + 1)
    holds = sparse.csr_matrix((np.ones(len(item), dtype=bool), item, feature_start), shape=shape)
    holders = holds.T.tocsr()
    holders.sum_duplicates()
    crowd = int(np.diff(holders.indptr).max())
    require_links(crowd * (crowd - 1))
    return (holds if sizes is None else sparse.csr_matrix((sizes, item, feature_start), shape=shape)) @ holders
