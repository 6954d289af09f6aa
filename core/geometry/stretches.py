"""Thinning detailed borders: the inner vertices of a stretch that two rings share tell nothing that its ends do not.

Every edge gets a hash that ignores its direction. The few edges whose hash is small are matched between rings. From
each match the stretch is followed both ways by bisection, comparing sums of hashes, taken from a running total.
"""

from __future__ import annotations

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
    """The positions of the vertices to keep; None for all.

    A stretch keeps two vertices at each end, so that the edge between the inner two is its own. A place that is kept
    in one ring is kept in all, so two rings share a kept vertex wherever a third ends on their border.
    """
    count = len(vertices.points)
    if count < DETAILED * len(vertices.path_owner):
        return None
    places, edges = np.empty(count, dtype=np.uint32), np.zeros(count + 1, dtype=np.uint64)
    halves = in_threads(lambda half: _hash(vertices.points, half, places, edges[1:]), slices(count, count // 2 + 1))
    marked = np.concatenate(halves)
    marked = marked[vertices.path_start[np.searchsorted(vertices.path_start, marked + 1)] != marked + 1]
    first, second = _twins(marked, edges[marked + 1])
    start, end = _stretches(vertices, np.cumsum(edges, out=edges), first, second)

    order = np.argsort(start)  # what lies outside every stretch's inner vertices is kept
    gap_start, gap_end = np.r_[0, np.maximum.accumulate(end[order] - 1)], np.r_[start[order] + 2, count]
    sizes = np.maximum(gap_end - gap_start, 0)
    if sizes.sum() > count / 2:
        return None
    kept = np.arange(sizes.sum()) + np.repeat(gap_start - np.cumsum(sizes) + sizes, sizes)
    return _with_their_copies(places, kept)


def _hash(points: Array, part: slice, places: Array, edges: Array) -> Array:
    """Fill in a short hash of each vertex, and a long one of the edge that starts there. Returns the marked edges."""
    marked = []
    for start in range(part.start, part.stop, BLOCK):
        stop = min(start + BLOCK, part.stop)
        words = points[start : stop + 1].view(np.uint64).ravel()
        mixed = words >> HALF_WORD  # round coordinates end in zeros, which multiplying alone would keep
        mixed ^= words
        mixed *= MULTIPLIERS[: len(mixed)]
        vertex = mixed[::2] + mixed[1::2]
        upper = vertex >> HALF_WORD
        places[start:stop] = upper[: stop - start]
        vertex ^= upper
        vertex |= np.uint64(1)  # an odd factor loses nothing of the other
        edge = np.multiply(vertex[:-1], vertex[1:], out=edges[start : start + len(vertex) - 1])
        marked.append(start + np.flatnonzero(edge < MARKED))
    return np.concatenate(marked)


def _twins(edges: Array, hashes: Array) -> tuple[Array, Array]:
    """The edges that occur exactly twice, in the order of their first occurrence."""
    width = len(edges).bit_length()
    bits, low = np.uint64(width), np.uint64(2**width - 1)
    # Sorting plain numbers is far quicker than sorting by a key, so each edge's number rides in the key's low bits.
    ordered = np.sort((hashes & ~low) | np.arange(len(edges), dtype=np.uint64))
    new = np.r_[changes(ordered >> bits), True, True]
    twice = np.flatnonzero(new[:-2] & ~new[1:-1] & new[2:])
    number = (ordered & low).astype(np.int64)
    twin = np.full(len(edges), -1)
    twin[number[twice]] = number[twice + 1]
    return edges[twin >= 0], edges[twin[twin >= 0]]


def _stretches(vertices: Vertices, totals: Array, first: Array, second: Array) -> tuple[Array, Array]:
    """The first and last vertex of each shared stretch, in both rings. `totals[i]` sums the edges before vertex i."""
    places = vertices.points.view(complex)[:, 0]
    # Along a stretch the two rings' positions keep their difference, or their sum if they run against each other.
    same_way = np.diff(second - first) == 0
    opposed = np.diff(second + first) == 0
    begins = np.flatnonzero(np.r_[True, ~(same_way | opposed)][: len(first)])
    start, end = first[begins], first[np.r_[begins[1:], len(first)][: len(begins)] - 1] + 1
    way = np.where(places[start] == places[second[begins]], 1, -1)
    offset = second[begins] + (way < 0) - way * start  # the twin of vertex i is offset + way·i
    own, other = (np.searchsorted(vertices.path_start, edge, "right") for edge in (start, second[begins]))
    limits = (np.stack([vertices.path_start[other - 1], vertices.path_start[other] - 1]) - offset) * way
    least = np.maximum(vertices.path_start[own - 1], limits.min(axis=0)).astype(np.int64)
    most = np.minimum(vertices.path_start[own] - 1, limits.max(axis=0)).astype(np.int64)

    def shared(low: Array, high: Array) -> Array:
        there, back = offset + way * low, offset + way * high
        return totals[high] - totals[low] == totals[np.maximum(there, back)] - totals[np.minimum(there, back)]

    end = np.minimum(end, most)
    sound = shared(start, end) & (own != other)
    while (open_ := (least < start) | (end < most)).any():
        low, high = (least + start) // 2, (end + most + 1) // 2
        back, on = shared(low, start), shared(end, high)
        start, least = np.where(back, low, start), np.where(back | ~open_, least, low + 1)
        end, most = np.where(on, high, end), np.where(on | ~open_, most, high - 1)
    ends = np.array([start, end])[:, sound]
    ends = np.hstack([ends, np.sort(offset[sound] + way[sound] * ends, axis=0)])
    return ends[0], ends[1]


def _with_their_copies(places: Array, kept: Array) -> Array:
    """Now and then two places share a short hash, and a vertex is kept for nothing, in all its rings alike."""
    wanted, table = np.unique(places[kept]), np.zeros(2**FILTER_BITS, dtype=bool)
    shift = np.uint32(32 - FILTER_BITS)
    table[wanted >> shift] = True

    def search(part: slice) -> Array:
        maybe = part.start + np.flatnonzero(table.take(places[part] >> shift))
        return maybe[wanted.take(np.searchsorted(wanted, places[maybe]), mode="clip") == places[maybe]]

    return np.concatenate(in_threads(search, slices(len(places), 8 * BLOCK)))
