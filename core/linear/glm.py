"""Poisson regression by reweighted least squares."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..progress import Progress
from .basis import orthonormal
from .columns import Factor
from .span import absorbing, without

MOST_STEPS = 60


def poisson_means(
    counts: Array, exposure: Array, covariates: dict[str, Array], factors: Sequence[Factor], progress: Progress
) -> Array:
    """The fitted counts, exposure·exp(xβ). With one factor alone, that is indirect standardisation."""
    means = exposure * (counts.sum() / exposure.sum())
    for _ in range(MOST_STEPS):
        progress.check()
        root = np.sqrt(means)
        absorbed = absorbing(factors, root)
        basis, residuals = orthonormal(covariates, root, absorbed)[0], (counts - means) / root
        step = (residuals - without(absorbed, residuals) + basis @ (basis.T @ residuals)) / root
        # A level without cases sinks for ever, and stops mattering.
        if np.abs(step * means).sum() < 1e-9 * counts.sum():
            return means
        means = np.maximum(means * np.exp(step / max(np.abs(step).max() / 2, 1)), 1e-12 * exposure / exposure.sum())
    raise InputError(
        "The expected cases could not be fitted. Remove a covariate, or take the logarithm of a skewed one."
    )
