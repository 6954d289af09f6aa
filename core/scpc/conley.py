"""Conley's (1999) standard errors, for comparison."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, runs, slices
from ..errors import LimitError
from ..geometry.canonical import CanonicalPoints, halved
from ..progress import Progress, in_threads

CELL = 128  # sites, at least, that are compared with others together
MOST_PAIRS = 5e9


def conley_errors(sites: CanonicalPoints, scores: Array, cutoff: float, progress: Progress) -> Array:
    """√(Σᵢⱼ sᵢ·sⱼ·max(1 − dᵢⱼ/cutoff, 0)) for each column of the sites' scores; NaN where that sum is negative."""
    reach, points = cutoff / sites.unit, sites.points
    cells = runs(halved(points, int(np.log2(max(len(sites) / CELL, 1)))))
    low, high = (np.array([end(points[cell], axis=0) for cell in cells]) for end in (np.min, np.max))
    near = [
        np.flatnonzero(np.linalg.norm(np.maximum(np.maximum(low - top, bottom - high), 0), axis=1) < reach)
        for bottom, top in zip(low, high)
    ]
    if sum(map(len, near)) * len(cells[0]) ** 2 > MOST_PAIRS:
        raise LimitError("Too many pairs of locations lie within Conley's cutoff. Lower it, or set a cluster field.")

    def from_cell(index: int) -> Array:
        """Its pairs with itself, and twice those with later cells."""
        own, total = cells[index], np.zeros(scores.shape[1])
        others = np.concatenate([cells[other] for other in near[index] if other >= index])
        counted = np.where(np.arange(len(others)) < len(own), 1, 2)
        for part in slices(len(others), 1000):
            progress.check()
            kernel = np.maximum(1 - sites.distances(points[own], points[others[part]]) / reach, 0)
            total += np.sum(scores[own] * (kernel @ (scores[others[part]] * counted[part, None])), axis=0)
        return total

    variances = np.sum(in_threads(from_cell, range(len(cells)), progress), axis=0)
    return np.sqrt(np.where(variances > 0, variances, np.nan))
