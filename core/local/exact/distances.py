"""Multivariate Geary's terms: squared distances between features, in the space of their standardised values.

Every feature has an urn of its own, so the work grows as n². On a large layer a weighted sample, the *sketch*, stands
for the other features, and only tails that it cannot settle are worked out from all of them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from ...arrays import Array, changes, slices
from ...progress import Progress
from .anchors import Solver
from .result import NOISELESS, Tails
from .terms import HALF, Sums, Terms

SKETCH_PER_FIELD, LARGEST_SKETCH = 700, 8000  # features; its tails are within a few percent down to SKETCHED_TAIL
SKETCHED_TAIL = 0.01  # a smaller tail rests on too few of the sketch's features
BLOCK = 2**15  # distances at a time, which stay in the processor's cache
REPEATS, DISTINCT = 2.5, 0.9  # histograms per owner, and the share of rows that differ, from which they share bins
MOST_CALIBRATED = 20  # fields; with more, the moments to match would be too many for the sketch


@dataclass(frozen=True)
class Distances(Terms):
    """`values` has a row per feature."""

    sketched: bool = False

    @classmethod
    def of_rows(cls, values: Array) -> Distances:
        return cls(values - np.median(values, axis=0), True, 0.0, np.ones(len(values), dtype=bool))

    @cached_property
    def urn(self) -> Array:
        return self.values[self.drawn]

    @cached_property
    def kind_counts(self) -> Array:
        return np.bincount(self.kind)

    def kinds_of(self, features: Array) -> Array:
        return self.kind[features]

    @cached_property
    def kind(self) -> Array:
        order, kind = np.lexsort(self.values.T), np.empty(len(self.values), dtype=np.int64)
        kind[order] = np.cumsum(changes(*self.values[order].T)) - 1
        return kind

    @property
    def sketch_size(self) -> int:
        return min(SKETCH_PER_FIELD * max(self.values.shape[1], 3), LARGEST_SKETCH)

    def between(self, owner: Array, other: Array) -> Array:
        return sum((column[owner] - column[other]) ** 2 for column in self._columns)  # type: ignore[return-value]

    def of_members(self, sums: Sums) -> Array:
        return self.between(np.repeat(sums.owner, sums.member_counts), sums.members.indices)

    def limits(self, owner: Array) -> tuple[Array, Array]:
        """From 0 to infinity, so that grids always run upward: the greatest distance would take a search."""
        return np.zeros(len(owner)), np.full(len(owner), np.finfo(float).max ** 0.5)

    def histograms(self, owner: Array, origin: Array, step: Array, cells: int) -> Array:
        shared = len(owner) > REPEATS * changes(owner).sum() and len(self.kind_counts) > DISTINCT * len(self.values)
        histograms = (self._from_fine_bins if shared else self._by_binning)(owner, step, cells)
        if self.sketched:  # the owner is no more in the sketch than any other feature is
            return histograms * (1 - self.drawn[owner, None] / len(self.urn))
        histograms[:, 0] -= self.drawn[owner]
        return histograms

    def _squares(self, owner: Array, step: Array, plus: float = 0) -> Array:
        """Each owner's squared distances to the points, in `step`s. Rounding must not reach a cell, or ties part."""
        points, own = self._points[0], self.values[owner]
        rows = np.column_stack([-2 * own, np.ones(len(own)), (own**2).sum(axis=1) + plus * step]) / step[:, None]
        squares = rows @ points  # |a|² − 2a·b + |b|²
        for index in np.flatnonzero(1e-15 * (own**2).sum(axis=1) > 1e-7 * step):
            squares[index] = ((points[:-2] - own[index, :, None]) ** 2).sum(axis=0) / step[index] + plus
        return squares

    def _by_binning(self, owner: Array, step: Array, cells: int) -> Array:
        (points, masses), histograms = self._points, np.empty((len(owner), cells))
        blocks = slices(len(owner), BLOCK / points.shape[1])
        tiled = None if masses is None else np.tile(masses, blocks[0].stop)
        for block in blocks:
            positions = self._squares(owner[block], step[block], HALF)
            slots = np.minimum(positions, cells, out=positions).astype(np.intp)
            slots += (cells + 1) * np.arange(len(slots))[:, None]
            weights = None if tiled is None else tiled[: slots.size]
            histograms[block] = np.bincount(slots.ravel(), weights, len(slots) * (cells + 1)).reshape(-1, cells + 1)[
                :, :cells
            ]
        return histograms

    def _from_fine_bins(self, owner: Array, step: Array, cells: int) -> Array:
        """For runs of one owner with a step for each of its weights, which share one count of its distances.

        Its bins are a number's leading bits, so they widen with the distance, and none is wider than a cell. A cell's
        edge cuts its bin in proportion, which would part ties.
        """
        (points, masses), histograms = self._points, np.empty((len(owner), cells))
        starts, run = np.r_[np.flatnonzero(changes(owner)), len(owner)], np.cumsum(changes(owner)) - 1
        finest, ends = np.minimum.reduceat(step, starts[:-1]), np.arange(1, cells + 1) - HALF
        shift = 52 - int(np.log2(cells))
        first = int(np.float64(0.49).view(np.int64)) >> shift  # holds all that is nearer than any edge
        for block in slices(len(finest), 2 * BLOCK / max(points.shape[1], 16 * cells)):
            asked = slice(starts[block.start], starts[block.stop])
            edges = np.outer(step[asked] / finest[run[asked]], ends).view(np.int64)
            last = (int(edges[:, -1].max()) >> shift) + 1
            bins = self._squares(owner[starts[block]], finest[block]).view(np.int64)
            bins >>= shift
            np.clip(bins, first, last, out=bins)
            offsets = (last + 1 - first) * np.arange(len(bins), dtype=np.int64) - first
            bins += offsets[:, None]
            weights = None if masses is None else np.broadcast_to(masses, bins.shape).ravel()
            counts = np.bincount(bins.ravel().astype(np.intp, copy=False), weights, offsets[-1] + last + 1)
            through = np.cumsum(counts.reshape(len(bins), -1), axis=1).ravel()
            at = (edges >> shift) + offsets[run[asked] - block.start, None]
            below = through.take(at) - counts.take(at) * (1 - (edges & (2**shift - 1)) / 2.0**shift)
            histograms[asked] = np.diff(below, axis=1, prepend=0)
        return histograms

    @cached_property
    def _columns(self) -> Array:
        return np.ascontiguousarray(self.values.T)

    @cached_property
    def ordered(self) -> Array:
        """The features as the leaves of a k-d tree."""
        features = np.flatnonzero(self.drawn)
        pieces = [features[np.argsort(self.kind[features])]]
        while len(pieces[0]) > max(16, 2 * len(self.urn) // self.sketch_size):
            for index, piece in enumerate(pieces):
                values = self._columns[:, piece]
                pieces[index] = piece[np.argsort(values[values.var(axis=1).argmax()], kind="stable")]
            pieces = [half for piece in pieces for half in (piece[: len(piece) // 2], piece[len(piece) // 2 :])]
        return np.concatenate(pieces)

    @cached_property
    def _points(self) -> tuple[Array, Array | None]:
        """A column per feature that can be drawn: its values, their sum of squares, and 1. And what each stands for."""
        values, masses = _sketch(self.values[self.ordered], self.sketch_size) if self.sketched else (self.urn, None)
        return np.ascontiguousarray(np.column_stack([values, (values**2).sum(axis=1), np.ones(len(values))]).T), masses


def with_sketch(terms: Terms, sums: Sums, solve: Solver, progress: Progress) -> Tails:
    if not isinstance(terms, Distances) or len(terms.urn) <= 4 * terms.sketch_size:
        return solve(terms, sums, progress)
    found = solve(replace(terms, sketched=True), sums, progress.part(0, 0.7))
    if len(small := np.flatnonzero((found.smaller < SKETCHED_TAIL) & ~_beyond_doubt(terms, sums, found))):
        found[small] = solve(terms, sums[small], progress.part(0.7, 1))
    return found


def _beyond_doubt(terms: Distances, sums: Sums, found: Tails) -> Array:
    """Tails at the floor. With few draws the sketch could put one there by missing the nearest features."""
    return (found.smaller < NOISELESS / 50) & (sums.size > 6)


def _sketch(values: Array, count: int) -> tuple[Array, Array]:
    """Every so-manieth feature, more densely far from the middle, where single features carry the upper tail.

    The masses are then raked until every owner's terms have their exact mean and variance.
    """
    size = (values**2).sum(axis=1)
    interest = np.median(size) + size + np.finfo(float).tiny
    chance = np.minimum(count * interest / interest.sum(), 1)
    for _ in range(8):  # what the features that are sure to be taken leave over goes to the others
        chance = np.minimum(chance * count / chance.sum(), 1)
    taken = np.flatnonzero(np.diff(np.floor(np.r_[0, np.cumsum(chance)] + 0.5)) > 0)
    masses = 1 / chance[taken]

    columns = [np.ones(len(values)), size**2, *values.T, *(values.T * size)]
    if values.shape[1] <= MOST_CALIBRATED:
        columns += [first * second for first, second in combinations_with_replacement(values.T, 2)]
    totals, moments = np.array([column.sum() for column in columns]), np.array([column[taken] for column in columns])
    scale = np.sqrt(moments**2 @ masses) + np.finfo(float).tiny
    totals, moments = totals / scale, moments / scale[:, None]
    for _ in range(5):
        free = masses - 1  # a feature that stands only for itself keeps its mass
        change = np.linalg.lstsq((moments * free) @ moments.T, totals - moments @ masses, rcond=1e-10)[0]
        masses = 1 + free * np.exp(np.clip(change @ moments, -0.5, 0.5))
    return values[taken], masses * len(values) / masses.sum()
