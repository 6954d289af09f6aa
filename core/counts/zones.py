"""Compact zones of equal size, for checks that need more cases than one place has."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ..arrays import Array, changes
from .expected import divided


def halvings(points: Array, weights: Array, depth: int) -> Iterator[Array]:
    """Yield each place's zone, from 0, after each of `depth` rounds of cutting every zone in two.

    A zone is cut across its longest side, so that each half has half of its weight.
    """
    zone = np.zeros(len(points), dtype=np.int64)
    for _ in range(depth):
        order = np.argsort(zone, kind="stable")
        starts = np.flatnonzero(changes(zone[order]))
        sides = np.maximum.reduceat(points[order], starts) - np.minimum.reduceat(points[order], starts)
        along = points[np.arange(len(points)), sides.argmax(axis=1)[zone]]

        order = np.lexsort((*points.T, along, zone))
        zone_weights = np.bincount(zone, weights)
        before_zone = np.cumsum(zone_weights) - zone_weights
        middle = np.cumsum(weights[order]) - weights[order] / 2 - before_zone[zone[order]]
        upper = np.zeros(len(points), dtype=bool)
        upper[order] = divided(middle, zone_weights[zone[order]]) > 0.5

        zone = np.unique(2 * zone + upper, return_inverse=True)[1].astype(np.int64)
        yield zone


def depth_for(total: float, each: float, most: int) -> int:
    """Return how often a total can be halved, up to `most` times, and still leave `each` in every zone."""
    return int(np.clip(np.log2(max(total / each, 1)), 0, most))


def by_zone(zone: Array, table: Array) -> Array:
    """Add up the rows of a table by their zone."""
    membership = sparse.csr_matrix((np.ones(len(zone)), (zone, np.arange(len(zone)))))
    return membership @ table
