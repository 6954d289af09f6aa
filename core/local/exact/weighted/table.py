"""The transforms of single weighted terms, worked out once for all the sums that have a weight in common."""

from __future__ import annotations

import numpy as np

from ....arrays import Array, changes, slices
from ..terms import Sums, Terms
from ..transforms import fourier
from .rounding import Grids, errors_at, tidy_scales

# Scales lie on a logarithmic ladder, so that sums can share transforms.
# A weight with the share s of the root of Σw² is rounded to rungs at most SPACING/s octaves apart. Each weight then
# moves the sum by about 0.1% of its standard deviation, whether it is one of few strong ones or of many weak ones.
SPACING = 1 / 128
COARSEST = 1 / 4  # octaves between rungs, so that even the weakest weight moves by at most 9%
FINEST = 2.0**-20  # octaves between rungs where nothing is to be shared: it only makes equal weights of near-equal ones
RUNGS = 2**30  # more than a scale can be from 1, up and down, in the finest rungs


def rung_spacing(sums: Sums, fineness: float) -> Array:
    """Return the octaves between the rungs of each member's ladder (methods/exact.md, eq. 23).

    They are `fineness` times closer than usual, which may be infinite. Each spacing is a power of two, so a coarse
    ladder's rungs are on every finer one.
    """
    weights = sums.members.data
    if fineness == np.inf:
        return np.full(len(weights), FINEST)
    norm = np.sqrt(sums.totals(weights**2))
    exponent = np.frexp(SPACING * np.repeat(norm, sums.member_counts) / weights)[1]
    return np.minimum(np.ldexp(0.5, exponent), COARSEST) / fineness


def on_ladder(scales: Array, spacing: Array) -> Array:
    """Return the rung nearest to each scale, as its number on the finest ladder."""
    return (np.rint(np.log2(scales) / spacing) * (spacing / FINEST)).astype(np.int64)


def scales_at(terms: Terms, rungs: Array) -> Array:
    """Return the scale that each rung stands for."""
    return tidy_scales(terms, np.exp2(rungs * FINEST))


class Table:
    """The transforms φ of single terms, with a row for each distinct urn, direction and rung that is asked for.

    Request i is for the rung `rungs[i]` on the grid of the sum `sum_number[i]`.

    Attributes:
        row: The row that answers each request.
        scales: Each row's cells per unit of a term.
        errors: Each row's rounding errors.
        transforms: Each row's transform, and a last row of 1, which stands for no term at all.
    """

    def __init__(self, terms: Terms, sums: Sums, grids: Grids, sum_number: Array, rungs: Array, cells: int) -> None:
        urn_and_direction = 2 * terms.urn_number(sums.owner) + (grids.sign < 0)
        self.row, first_request = _distinct_requests(urn_and_direction[sum_number] * RUNGS + rungs)
        first_sum = sum_number[first_request]
        owner = sums.owner[first_sum]
        origin = grids.origin[first_sum]
        self.scales = scales_at(terms, rungs[first_request])
        self.errors = errors_at(terms, owner, origin, self.scales, cells)

        step = grids.sign[first_sum] / self.scales
        population = terms.population(owner)
        self.transforms = np.ones((len(owner) + 1, len(fourier(cells).to_mass)), dtype=complex)
        for rows in slices(len(owner), 2**16 / cells):
            histograms = terms.histograms(owner[rows], origin[rows], step[rows], cells)
            self.transforms[rows] = fourier(cells).transform(histograms / population[rows, None])


def _distinct_requests(keys: Array) -> tuple[Array, Array]:
    """Return the number of each key among the distinct keys, and where each of those first occurs."""
    new = changes(keys)  # many weights in a row are on one rung, and only the first of them need be sorted
    _, first_run, run_number = np.unique(keys[new], return_index=True, return_inverse=True)
    return run_number[np.cumsum(new, dtype=np.int64) - 1], np.flatnonzero(new)[first_run]
