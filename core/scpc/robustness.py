"""Whether the test keeps its size under other correlation shapes (Müller and Watson 2022, §4.2 and Theorem 8)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..arrays import Array
from ..progress import Progress
from . import critical
from .design import GRID_RATIO, WEAKEST, Design
from .pairs import exponential

# Matérn correlations for ν = 1/2, 3/2, 5/2 and ∞, each up to a factor in c that the average correlation absorbs.
MATERN = (
    exponential,
    lambda x: (1 + x) * exponential(x),
    lambda x: (1 + x + x * x / 3) * exponential(x),
    lambda x: exponential(x * x / 2),
)


@dataclass(frozen=True)
class Robustness:
    """Any mixture of Matérn models with average correlations from `low` to `high` keeps the size.

    Both are NaN if the theorem's condition, which is sufficient but not necessary, holds nowhere.
    """

    low: float
    high: float
    worst_size: float  # of any single Matérn model up to the assumed average correlation


def matern_range(design: Design, average: float, alpha: float, progress: Progress) -> Robustness:
    """Return the longest run of average correlations over which every Matérn model meets Theorem 8."""
    pairs = design.pairs
    threshold = critical.critical_value(design.chosen_covariances, alpha)
    averages = _averages_to_try(average, pairs.coincident_share)
    models = [(kernel, pairs.decay_for(tried, kernel)) for tried in averages for kernel in MATERN]
    (covariances,) = pairs.covariances([design.basis[:, : design.q + 1]], models, progress)

    sizes = critical.rejection_rates(critical.roots(covariances), threshold).reshape(-1, len(MATERN))
    worst_size = float(sizes[averages <= average * (1 + 1e-9)].max())

    holds = _meets_theorem(design.chosen_covariances[0], covariances, threshold)
    holds_for_all_shapes = holds.reshape(-1, len(MATERN)).all(axis=1)
    runs = np.flatnonzero(np.diff(np.r_[0, holds_for_all_shapes, 0])).reshape(-1, 2)
    if not len(runs):
        return Robustness(np.nan, np.nan, worst_size)
    start, end = runs[np.argmax(runs[:, 1] - runs[:, 0])]
    return Robustness(float(averages[start]), float(averages[end - 1]), worst_size)


def _averages_to_try(average: float, floor: float) -> Array:
    """Return a geometric grid of average correlations above the floor, from near it to thrice the assumed one."""
    excess = (average - floor) * GRID_RATIO ** np.arange(-60.0, 7)
    kept = (excess >= min(WEAKEST, excess[-10])) & (floor + excess < 0.99)
    return floor + excess[kept]


def _meets_theorem(benchmark: Array, covariances: Array, threshold: float) -> Array:
    """Return whether each model's Ω meets Theorem 8's inequalities (methods/scpc.md, eq. 17).

    The eigenvectors P of A₀ = D·Ω₀ are scaled so that PᵀD⁻¹P is 1 for the positive eigenvalue and −1 for the others.
    Then A = P⁻¹DΩP is that diagonal matrix times PᵀΩP, and its symmetric part Ā is block diagonal.
    """
    diagonal = critical.form_diagonal(len(benchmark) - 1, threshold)
    inverse_values, vectors = linalg.eigh(np.diag(1 / diagonal), benchmark)  # the positive one comes last
    vectors = vectors / np.sqrt(np.abs(inverse_values))
    benchmark_values = np.sort(inverse_values[-1] / -inverse_values[:-1])  # of −A₀, scaled so that λ₁(A₀) = 1

    largest = np.linalg.eigvals(diagonal[:, None] * covariances).real.max(axis=1)  # λ₁(A)
    rotated = vectors.T @ covariances @ vectors / largest[:, None, None]
    top = rotated[:, -1, -1:]  # λ₁(Ā)
    model_values = np.linalg.eigvalsh(rotated[:, :-1, :-1])  # of −Ā
    partial_sums = np.cumsum(model_values - top * benchmark_values, axis=1) - (top - 1)
    return (partial_sums >= -1e-7).all(axis=1)
