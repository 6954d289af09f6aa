"""Cutting a wide marked region at the saddles between its summits, by a rule of our own."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..arrays import Array

PROMINENCE = 1.5  # times its saddle, from which a summit has a cluster of its own
HEIGHT_DECIMALS = 6  # heights that agree to so many are tied, so that rounding errors do not choose a summit


def basins(links: sparse.csr_matrix, heights: Array, least: int) -> Array:
    """Return for each place the row of its summit. Heights are positive, and links go both ways.

    The places are taken from the highest down, and each joins its highest neighbour. Where two basins meet, the lower
    merges into the higher, unless it is prominent and both have `least` places (methods/neighbours.md, eq. 7).
    """
    highest_first = np.argsort(-heights.round(HEIGHT_DECIMALS), kind="stable")
    # The loops below take one place at a time, for which lists are faster than arrays.
    rank = np.argsort(highest_first).tolist()
    height = heights.tolist()
    starts = links.indptr.tolist()
    targets = links.indices.tolist()
    forest = _Basins(len(heights))

    saddles = []
    for place in highest_first.tolist():
        neighbours = targets[starts[place] : starts[place + 1]]
        above = sorted((other for other in neighbours if rank[other] < rank[place]), key=rank.__getitem__)
        if above:
            summit = forest.summit(above[0])
            forest.merge(place, summit)
            saddles += [(place, other) for other in above[1:] if forest.summit(other) != summit]

    for saddle, other in saddles:  # from the highest down
        higher, lower = sorted((forest.summit(saddle), forest.summit(other)), key=rank.__getitem__)
        too_low = height[lower] < PROMINENCE * height[saddle]
        too_small = min(forest.size[lower], forest.size[higher]) < least
        if higher != lower and (too_low or too_small):
            forest.merge(lower, higher)
    return np.array([forest.summit(place) for place in range(len(heights))], dtype=np.int64)


class _Basins:
    """Disjoint sets of places (union–find), each of which is known by its summit."""

    def __init__(self, count: int) -> None:
        self.parent = list(range(count))
        self.size = [1] * count

    def summit(self, place: int) -> int:
        parent = self.parent
        while parent[place] != place:
            parent[place] = parent[parent[place]]  # halves the path for the next search
            place = parent[place]
        return place

    def merge(self, lower: int, higher: int) -> None:
        self.parent[lower] = higher
        self.size[higher] += self.size[lower]
