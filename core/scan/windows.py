"""The circles that a scan tries. The data and the simulated maps see the same ones."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from ..arrays import Array, slices
from ..geometry.locations import Locations
from ..limits import require_circles
from ..progress import Progress, in_threads

WINDOWS = ("auto", "every")
BLOCK = 256  # centres, whose sums over a thousand maps about fill a processor's cache
STRETCH = 5  # circles of about m places are screened m/5 at a time
LADDER = 1.3  # between the numbers of places in one centre's circles, if they are thinned
OVERLAP = 48  # a circle of m places is tried at one centre in m/48, which are about a quarter of its radius apart
LEAST_OVERLAP, CROWDED = 24, 20_000  # the same from so many places, or over time


@dataclass(frozen=True)
class Block:
    """Some centres' circles. The arrays of circles have a row per level, from the smallest, and a column per centre."""

    order: Array  # a row per centre: the places from the nearest out
    ends: Array  # how many of those each circle holds
    valid: Array  # false for a circle that parts tied places, is too large, or repeats the one before
    rings: list[sparse.csr_matrix] | None  # what each level adds; None if that is the next place

    def members(self, level: int, centre: int) -> Array:
        return self.order[centre, : self.ends[level, centre]]

    def parts(self, size: int) -> Iterator[Block]:
        """Of so many centres, each without the levels that none of its own reaches."""
        depths = len(self.valid) - np.argmax(self.valid[::-1], axis=0)
        ranked = np.argsort(depths, kind="stable")
        for part in slices(len(ranked), size):
            own, depth = ranked[part], depths[ranked[part]].max()
            rings = None if self.rings is None else [ring[own] for ring in self.rings[:depth]]
            yield Block(self.order[own], self.ends[:depth, own], self.valid[:depth, own], rings)

    def totals(self, values: Array) -> Array:
        """Over each circle, of a value or a row of values per place."""
        if self.rings is None:
            return np.cumsum(values[self.order.T], axis=0)
        return np.cumsum([ring @ values for ring in self.rings], axis=0)

    def sums(self, maps: Array) -> Iterator[Array]:
        """The same a level at a time, for a column per map. One array is handed out again and again."""
        total, added = np.zeros((2, len(self.order), maps.shape[1]), dtype=maps.dtype)
        for level in range(len(self.ends)):
            if self.rings is None:
                total += np.take(maps, self.order[:, level], axis=0, out=added, mode="clip")
            else:
                total += self.rings[level] @ maps
            yield total

    def stretches(self) -> Iterator[slice]:
        """Runs of levels whose circles differ little in size."""
        start, count = 0, len(self.ends)
        while start < count:
            stop = min(start + 1 + (start // STRETCH if self.rings is None else 0), count)
            yield slice(start, stop)
            start = stop

    def sums_before(self, stretch: slice, centres: Array, columns: Array, last: Array, maps: Array) -> Array:
        """For some centres, each with one column of the maps: the sums at each level of a stretch, from its `last`."""
        if stretch.stop - stretch.start == 1:
            return last[None]
        added = np.cumsum(maps[self.order[centres, stretch].T, columns], axis=0)
        return added + (last - added[-1])


@dataclass(frozen=True)
class Limits:
    share: float  # of the expected cases, or of the cases and controls
    radius: float  # infinite if there is none
    lone_share: float = 0.0  # up to which one place is tried by itself, even if it exceeds `share`


def count_circles(places: Locations, limits: Limits) -> float:
    """About how many there are in all."""
    within = len(places) if np.isinf(limits.radius) else _within(places, limits.radius, 200).mean()
    return len(places) * min(float(within), max(limits.share * len(places), 1))


def circles(places: Locations, size: Array, limits: Limits, overlap: int | None, progress: Progress) -> list[Block]:
    """Every circle about every place; or, given an `overlap`, the larger the circles the fewer."""
    count = len(places)
    within = np.full(count, count) if np.isinf(limits.radius) else _within(places, limits.radius, count)
    in_share = np.searchsorted(np.cumsum(np.sort(size)), limits.share * size.sum() * (1 + 1e-9), "right") + 1
    most = int(min(within.max(), in_share))
    reach = np.full(count, most)
    if overlap is None:
        require_circles(count_circles(places, limits))
    else:
        position = np.arange(1, count, dtype=np.int64)
        reach[1:] = np.minimum(overlap * (position & -position), most)  # the highest power of 2 that divides it
    ranked = np.argsort(within, kind="stable")  # so that the centres of a block have about as many circles
    groups = [ranked[reach[ranked] == value] for value in np.unique(reach)]
    jobs = [group[part] for group in groups for part in slices(len(group), min(BLOCK, 4e6 / reach[group[0]]))]
    blocks = in_threads(
        lambda rows: block_at(places, rows, reach[rows[0]], size, limits, overlap is not None), jobs, progress
    )
    return [block for block in blocks if block.valid.any()]


def block_at(places: Locations, centres: Array, reach: int, size: Array, limits: Limits, thinned: bool) -> Block:
    """The circles of up to `reach` places about these centres."""
    count, asked = len(places), min(reach + 1, len(places))
    if asked > count / 8:
        distances = cdist(places.cartesian[centres], places.cartesian)
        order = np.argsort(distances, axis=1)[:, :asked]
        distances = np.take_along_axis(distances, order, axis=1)
    else:
        distances, order = places.tree.query(places.cartesian[centres], np.arange(1, asked + 1))
    following = np.column_stack([distances[:, 1:], np.full(len(centres), np.inf if asked == count else 0)])
    allowed = (following > places.inclusive(distances)) & (distances <= places.inclusive(limits.radius))
    shares = np.r_[max(limits.share, limits.lone_share), np.full(asked - 1, limits.share)]
    allowed &= np.cumsum(size[order], axis=1) <= shares * size.sum() * (1 + 1e-9)
    width = int(np.flatnonzero(allowed.any(axis=0)).max(initial=0)) + 1
    order, allowed = order[:, :width].astype(np.int32), allowed[:, :width]
    if not thinned:
        ends = np.broadcast_to(np.arange(1, width + 1)[:, None], allowed.T.shape)
        return Block(np.asfortranarray(order), ends, allowed.T, None)
    steps = np.unique(np.minimum(np.rint(LADDER ** np.arange(2 + np.log(width) / np.log(LADDER))), width)).astype(int)
    ends = np.maximum.accumulate(allowed * np.arange(1, width + 1), axis=1)[:, steps - 1].T
    starts, rank, rings = np.vstack([0 * ends[:1], ends[:-1]]), np.arange(width), []
    for start, end in zip(starts, ends):
        part = slice(start.min(), end.max())
        members = order[:, part][(rank[part] >= start[:, None]) & (rank[part] < end[:, None])]
        layout = (np.ones(len(members), dtype=np.float32), members, np.r_[0, np.cumsum(end - start)])
        rings.append(sparse.csr_matrix(layout, shape=(len(centres), count)))
    return Block(order, ends, ends > starts, rings)


def _within(places: Locations, radius: float, sample: int) -> Array:
    return places.counts_within(radius, slice(0, len(places), 1 + len(places) // (sample + 1))) + 1
