"""The error that rounding to cells adds to a random term, estimated from a sample of the terms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, changes, slices
from .terms import Terms, to_cells

FEWEST_SAMPLED = 64  # terms; the mean rounding error of fewer is mostly chance, and is shrunk towards 0
CROWDED = 0.3  # terms that spread over less of a cell than this lose variance by rounding, and others gain it
BLOCK = 2**15  # terms at a time, which stay in the processor's cache


@dataclass(frozen=True)
class RoundingErrors:
    """The moments of a term's rounding error on each of several grids, measured in cells."""

    mean: Array
    variance: Array
    added_variance: Array  # of the rounded term over that of the term


def rounding_errors(
    terms: Terms, owner: Array, origin: Array, scales: Array, cells: int, sampled: int
) -> RoundingErrors:
    """Return the rounding errors of about `sampled` terms, on a grid for each owner.

    `scales` are the cells per unit of a term. Only terms that lie on the grid count.
    """
    sample = terms.sample(sampled)
    errors = RoundingErrors(*np.empty((3, len(owner))))
    for rows in slices(len(owner), BLOCK / len(sample)):
        new = changes(owner[rows], origin[rows])  # many grids in a row differ only in their scale
        heights = np.abs(terms.between(owner[rows][new, None], sample[None]) - origin[rows][new, None])
        positions = heights[np.cumsum(new) - 1]
        positions *= scales[rows, None]
        on_grid = positions < cells
        count = np.maximum(on_grid.sum(axis=1), min(FEWEST_SAMPLED, len(sample)))
        positions *= on_grid

        mean, variance = _moments(to_cells(positions) - positions, count)
        _, term_variance = _moments(positions, count)
        errors.mean[rows] = mean
        errors.variance[rows] = variance
        errors.added_variance[rows] = variance * np.where(term_variance < CROWDED**2, -1, 1)
    return errors


def _moments(values: Array, count: Array) -> tuple[Array, Array]:
    """Return the mean and variance of each row, of which `count` entries take part and the others are 0."""
    mean = values.sum(axis=1) / count
    mean_square = np.einsum("ij,ij->i", values, values) / count
    return mean, np.maximum(mean_square - mean**2, 0)
