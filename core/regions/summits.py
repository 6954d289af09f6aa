"""Cutting a wide marked region at the saddles between its summits."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array

PROMINENCE = 1.5  # times its saddle, from which a summit has a cluster of its own


def basins(links: sparse.csr_matrix, heights: Array, least: int) -> Array:
    """For each place, the row of its summit. Heights are positive, and links go both ways.

    The places are taken from the highest down, and each joins its highest neighbour. Where two basins meet, the lower
    merges into the higher, unless it is prominent and has at least so many places.
    """
    rank: Any = np.argsort(np.argsort(-heights.round(6), kind="stable")).tolist()
    parent, size, level = list(range(len(heights))), [1] * len(heights), heights.tolist()
    starts, targets = links.indptr.tolist(), links.indices.tolist()

    def summit(place: int) -> int:
        while parent[place] != place:
            parent[place] = parent[parent[place]]
            place = parent[place]
        return place

    def merge(lower: int, higher: int) -> None:
        parent[lower] = higher
        size[higher] += size[lower]

    meetings = []
    for place in map(int, np.argsort(rank)):
        above = sorted(
            (other for other in targets[starts[place] : starts[place + 1]] if rank[other] < rank[place]),
            key=rank.__getitem__,
        )
        if above:
            merge(place, summit(above[0]))
            meetings += [(place, other) for other in above[1:] if summit(other) != summit(place)]
    for place, other in meetings:  # from the highest saddle down
        higher, lower = sorted((summit(place), summit(other)), key=rank.__getitem__)
        if higher != lower and (level[lower] < PROMINENCE * level[place] or min(size[lower], size[higher]) < least):
            merge(lower, higher)
    return np.array([summit(place) for place in range(len(heights))], dtype=np.int64)
