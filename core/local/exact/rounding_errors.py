"""What rounding to cells does to a random term, from a sample of the terms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, changes, slices
from .terms import Terms, to_cells

FEWEST_SAMPLED = 64  # terms; the mean rounding error of fewer is mostly chance, and is shrunk towards 0
CROWDED = 0.3  # terms that spread over less of a cell than this lose variance by rounding, and others gain it


@dataclass(frozen=True)
class RoundingErrors:
    """In cells, for each of several grids."""

    mean: Array
    variance: Array
    added_variance: Array  # of the rounded term over that of the term


def rounding_errors(
    terms: Terms, owner: Array, origin: Array, scales: Array, cells: int, sampled: int
) -> RoundingErrors:
    """`scales` are the cells per unit of a term. Only terms that lie on the grid count."""
    sample, found = terms.sample(sampled), RoundingErrors(*np.empty((3, len(owner))))
    for rows in slices(len(owner), 2**15 / len(sample)):
        new = changes(owner[rows], origin[rows])  # many grids in a row differ only in their scale
        heights = np.abs(terms.between(owner[rows][new, None], sample[None]) - origin[rows][new, None])
        exact = heights[np.cumsum(new) - 1]
        exact *= scales[rows, None]
        on_grid = exact < cells
        count = np.maximum(on_grid.sum(axis=1), min(FEWEST_SAMPLED, len(sample)))
        exact *= on_grid
        found.mean[rows], found.variance[rows] = _moments(to_cells(exact) - exact, count)
        found.added_variance[rows] = found.variance[rows] * np.where(_moments(exact, count)[1] < CROWDED**2, -1, 1)
    return found


def _moments(values: Array, count: Array) -> tuple[Array, Array]:
    mean = values.sum(axis=1) / count
    return mean, np.maximum(np.einsum("ij,ij->i", values, values) / count - mean**2, 0)
