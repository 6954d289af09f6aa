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

    def limits(self, owner: Array) -> tuple[Array, Array]:
        """From 0 to infinity, so that grids always run upward: the greatest distance would take a search."""
        return np.zeros(len(owner)), np.full(len(owner), np.finfo(float).max ** 0.5)

    def histograms(self, owner: Array, origin: Array, step: Array, cells: int) -> Array:
        points, masses = self._points
        own = self.values[owner]
        # |a − b|² = |a|² − 2a·b + |b|² in one product. Its rounding must not reach a cell, or ties would part.
        rows = np.column_stack([-2 * own, np.ones(len(own)), (own**2).sum(axis=1) + HALF * step]) / step[:, None]
        unsafe = 1e-15 * (own**2).sum(axis=1) > 1e-7 * step
        histograms = np.empty((len(owner), cells))
        blocks = slices(len(owner), BLOCK / points.shape[1])
        tiled = None if masses is None else np.tile(masses, blocks[0].stop)
        for block in blocks:
            positions = rows[block] @ points
            for index in np.flatnonzero(unsafe[block]):
                differences = points[:-2] - own[block][index, :, None]
                positions[index] = (differences**2).sum(axis=0) / step[block][index] + HALF
            slots = np.minimum(positions, cells, out=positions).astype(np.intp)
            slots += (cells + 1) * np.arange(len(slots))[:, None]
            counts = np.bincount(
                slots.ravel(), None if tiled is None else tiled[: slots.size], len(slots) * (cells + 1)
            )
            histograms[block] = counts.reshape(-1, cells + 1)[:, :cells]
        if self.sketched:  # the owner is no more in the sketch than any other feature is
            return histograms * (1 - self.drawn[owner, None] / len(self.urn))
        histograms[:, 0] -= self.drawn[owner]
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
