"""A weighted sample of the features that stands for them all in multivariate Geary (methods/exact.md, eq. 30)."""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np

from ...arrays import Array

MOST_CALIBRATED = 20  # fields; with more, the moments to match would be too many for the sketch
CAPPING_ROUNDS = 8
RAKING_ROUNDS = 5


def sketch(values: Array, count: int) -> tuple[Array, Array]:
    """Return about `count` of the rows, and each one's mass, which is how many features it stands for.

    The sample is systematic, so it is stratified if like rows come together. The values must be centred.
    """
    squared_norms = (values**2).sum(axis=1)
    chance = _inclusion_chances(squared_norms, count)
    taken_so_far = np.floor(np.r_[0, np.cumsum(chance)] + 0.5)
    taken = np.flatnonzero(np.diff(taken_so_far) > 0)
    masses = _raked(1 / chance[taken], taken, _moment_columns(values, squared_norms))
    return values[taken], masses * len(values) / masses.sum()


def _inclusion_chances(squared_norms: Array, count: int) -> Array:
    """Return each feature's chance of being sampled. It is higher far out, where few features carry the upper tail."""
    importance = np.median(squared_norms) + squared_norms + np.finfo(float).tiny
    chance = np.minimum(count * importance / importance.sum(), 1)
    for _ in range(CAPPING_ROUNDS):  # what the features that are sure to be taken leave over goes to the others
        chance = np.minimum(chance * count / chance.sum(), 1)
    return chance


def _moment_columns(values: Array, squared_norms: Array) -> list[Array]:
    """Return the columns whose totals fix the mean and variance of the squared distances from any point."""
    columns = [np.ones(len(values)), squared_norms**2, *values.T, *(values.T * squared_norms)]
    if values.shape[1] <= MOST_CALIBRATED:
        columns += [first * second for first, second in combinations_with_replacement(values.T, 2)]
    return columns


def _raked(masses: Array, taken: Array, columns: list[Array]) -> Array:
    """Return the masses of the `taken` features, adjusted by Newton's method to give each column its true total."""
    totals = np.array([column.sum() for column in columns])
    moments = np.array([column[taken] for column in columns])
    scale = np.sqrt(moments**2 @ masses) + np.finfo(float).tiny
    totals = totals / scale
    moments = moments / scale[:, None]
    for _ in range(RAKING_ROUNDS):
        adjustable = masses - 1  # a feature that stands only for itself keeps its mass
        jacobian = (moments * adjustable) @ moments.T
        shortfall = totals - moments @ masses
        multipliers = np.linalg.lstsq(jacobian, shortfall, rcond=1e-10)[0]
        masses = 1 + adjustable * np.exp(np.clip(multipliers @ moments, -0.5, 0.5))
    return masses
