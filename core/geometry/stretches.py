"""The thinning of detailed borders.

The inner vertices of a stretch that two rings share tell nothing that its ends do not.
Every edge gets a hash that ignores its direction. The few edges whose hash is small are matched between rings. From
each match the stretch is followed both ways by bisection, comparing sums of hashes, taken from a running total.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..arrays import Array, changes, slices
from ..progress import in_threads
from .vertices import Vertices

DETAILED = 64  # vertices per path, from which thinning saves time
MARKED = np.uint64(2**64 // 24)  # one edge in 24 is matched, which finds most stretches of 40 edges or more
BLOCK = 2**15  # vertices that are hashed at a time, in the processor's cache
MULTIPLIERS = np.tile(np.array([0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9], dtype=np.uint64), BLOCK + 1)
HALF_WORD = np.uint64(32)
FILTER_BITS = 22  # of a table that tells quickly that a vertex is not among some others


def telling_vertices(vertices: Vertices) -> Array | None:
    """Return the positions of the vertices to keep, or None if thinning is not worth while.

    A stretch keeps two vertices at each end, so that the edge between the inner two is its own. A place that is kept
    in one ring is kept in all, so two rings share a kept vertex wherever a third ends on their border.
    """
    count = len(vertices.points)
    if count < DETAILED * len(vertices.path_owner):
        return None
    place_hashes = np.empty(count, dtype=np.uint32)
    edge_hashes = np.zeros(count + 1, dtype=np.uint64)  # of the edge that starts at the vertex before

    def hash_half(half: slice) -> Array:
        return _hash(vertices.points, half, place_hashes, edge_hashes[1:])

    marked = np.concatenate(in_threads(hash_half, slices(count, count // 2 + 1)))
    next_path_start = vertices.path_start[np.searchsorted(vertices.path_start, marked + 1)]
    marked = marked[next_path_start != marked + 1]  # no edge leads from one path to the next
    first, second = _twins(marked, edge_hashes[marked + 1])
    totals = np.cumsum(edge_hashes, out=edge_hashes)
    start, end = _stretches(vertices, totals, first, second)

    # What lies outside every stretch's inner vertices is kept.
    order = np.argsort(start)
    gap_start = np.r_[0, np.maximum.accumulate(end[order] - 1)]
    gap_end = np.r_[start[order] + 2, count]
    gap_sizes = np.maximum(gap_end - gap_start, 0)
    if gap_sizes.sum() > count / 2:
        return None
    kept_before_gap = np.cumsum(gap_sizes) - gap_sizes
    kept = np.arange(gap_sizes.sum()) + np.repeat(gap_start - kept_before_gap, gap_sizes)
    return _with_their_copies(place_hashes, kept)


def _hash(points: Array, part: slice, place_hashes: Array, edge_hashes: Array) -> Array:
    """Fill in a short hash of each vertex and a long one of the edge that starts there. Return the marked edges."""
    marked = []
    for start in range(part.start, part.stop, BLOCK):
        stop = min(start + BLOCK, part.stop)
        words = points[start : stop + 1].view(np.uint64).ravel()
        mixed = words >> HALF_WORD  # round coordinates end in zeros, which multiplying alone would keep
        mixed ^= words
        mixed *= MULTIPLIERS[: len(mixed)]
        vertex = mixed[::2] + mixed[1::2]
        upper_half = vertex >> HALF_WORD
        place_hashes[start:stop] = upper_half[: stop - start]
        vertex ^= upper_half
        vertex |= np.uint64(1)  # an odd factor loses nothing of the other
        edge = np.multiply(vertex[:-1], vertex[1:], out=edge_hashes[start : start + len(vertex) - 1])
        marked.append(start + np.flatnonzero(edge < MARKED))
    return np.concatenate(marked)


def _twins(edges: Array, hashes: Array) -> tuple[Array, Array]:
    """Return the first and the second occurrence of the edges that occur exactly twice, in the order of the first."""
    bits = len(edges).bit_length()
    low_bits = np.uint64(2**bits - 1)
    # Sorting plain numbers is far quicker than sorting by a key, so each edge's number rides in the key's low bits.
    keys = np.sort((hashes & ~low_bits) | np.arange(len(edges), dtype=np.uint64))
    number = (keys & low_bits).astype(np.int64)
    new_hash = np.r_[changes(keys >> np.uint64(bits)), True, True]
    twice = np.flatnonzero(new_hash[:-2] & ~new_hash[1:-1] & new_hash[2:])
    twin = np.full(len(edges), -1)
    twin[number[twice]] = number[twice + 1]
    has_twin = twin >= 0
    return edges[has_twin], edges[twin[has_twin]]


def _stretches(vertices: Vertices, totals: Array, first: Array, second: Array) -> tuple[Array, Array]:
    """Return the first and last vertex of each shared stretch, in both of its rings.

    The edges `first` and `second` are twins, and `totals[i]` sums the hashes of the edges before vertex i.
    """
    start, end, twin_edge = _runs_of_twins(first, second)
    places = vertices.points.view(complex)[:, 0]
    direction = np.where(places[start] == places[twin_edge], 1, -1)
    offset = twin_edge + (direction < 0) - direction * start  # the twin of vertex i is offset + direction·i

    # A stretch can reach as far as both of its rings do.
    ring = np.searchsorted(vertices.path_start, start, "right") - 1
    twin_ring = np.searchsorted(vertices.path_start, twin_edge, "right") - 1
    twin_ring_ends = np.stack([vertices.path_start[twin_ring], vertices.path_start[twin_ring + 1] - 1])
    limits = (twin_ring_ends - offset) * direction
    earliest = np.maximum(vertices.path_start[ring], limits.min(axis=0)).astype(np.int64)
    latest = np.minimum(vertices.path_start[ring + 1] - 1, limits.max(axis=0)).astype(np.int64)

    def shared(low: Array, high: Array) -> Array:
        """Return whether the edges between these vertices have the same sum of hashes as their twins."""
        low_twin = offset + direction * low
        high_twin = offset + direction * high
        twin_total = totals[np.maximum(low_twin, high_twin)] - totals[np.minimum(low_twin, high_twin)]
        return totals[high] - totals[low] == twin_total

    end = np.minimum(end, latest)
    genuine = shared(start, end) & (ring != twin_ring)
    start, end = _extended(start, end, earliest, latest, shared)
    ends = np.array([start, end])[:, genuine]
    twin_ends = np.sort(offset[genuine] + direction[genuine] * ends, axis=0)
    starts_in_both, ends_in_both = np.hstack([ends, twin_ends])
    return starts_in_both, ends_in_both


def _runs_of_twins(first: Array, second: Array) -> tuple[Array, Array, Array]:
    """Return the first and last vertex of each run of twins that lie along one stretch, and its first edge's twin."""
    # Along a stretch the two rings' positions keep their difference, or their sum if they run against each other.
    same_way = np.diff(second - first) == 0
    opposed = np.diff(second + first) == 0
    run_starts = np.flatnonzero(np.r_[True, ~(same_way | opposed)][: len(first)])
    run_ends = np.r_[run_starts[1:], len(first)][: len(run_starts)]
    return first[run_starts], first[run_ends - 1] + 1, second[run_starts]


def _extended(
    start: Array, end: Array, earliest: Array, latest: Array, shared: Callable[[Array, Array], Array]
) -> tuple[Array, Array]:
    """Return the ends of the stretches, moved outward by bisection as far as their edges are `shared`."""
    while True:
        unsettled = (earliest < start) | (end < latest)
        if not unsettled.any():
            return start, end
        trial_start = (earliest + start) // 2
        reaches_back = shared(trial_start, start)
        start = np.where(reaches_back, trial_start, start)
        earliest = np.where(reaches_back | ~unsettled, earliest, trial_start + 1)

        trial_end = (end + latest + 1) // 2
        reaches_on = shared(end, trial_end)
        end = np.where(reaches_on, trial_end, end)
        latest = np.where(reaches_on | ~unsettled, latest, trial_end - 1)


def _with_their_copies(place_hashes: Array, kept: Array) -> Array:
    """Return the positions of all the vertices that lie where a kept one does.

    Now and then two places share a short hash, and a vertex is kept for nothing, in all its rings alike.
    """
    wanted = np.unique(place_hashes[kept])
    shift = np.uint32(32 - FILTER_BITS)
    may_be_wanted = np.zeros(2**FILTER_BITS, dtype=bool)
    may_be_wanted[wanted >> shift] = True

    def search(part: slice) -> Array:
        candidates = part.start + np.flatnonzero(may_be_wanted.take(place_hashes[part] >> shift))
        hashes = place_hashes[candidates]
        return candidates[wanted.take(np.searchsorted(wanted, hashes), mode="clip") == hashes]

    return np.concatenate(in_threads(search, slices(len(place_hashes), 8 * BLOCK)))
