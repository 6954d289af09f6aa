"""The transforms of single weighted terms, worked out once for all the sums that have a weight in common."""

from __future__ import annotations

import numpy as np

from ....arrays import Array, changes, reduce_rows, slices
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
    """Per member, in octaves; `fineness` times closer than usual, and perhaps infinitely.

    Each spacing is a power of two, so a coarse ladder's rungs are on every finer one.
    """
    weights = sums.members.data
    if fineness == np.inf:
        return np.full(len(weights), FINEST)
    norm = np.sqrt(reduce_rows(np.add, weights**2, sums.members.indptr))
    exponent = np.frexp(SPACING * np.repeat(norm, sums.member_counts) / weights)[1]
    return np.minimum(np.ldexp(0.5, exponent), COARSEST) / fineness


def on_ladder(scales: Array, spacing: Array) -> Array:
    """The number of each scale's rung, among the finest."""
    return (np.rint(np.log2(scales) / spacing) * (spacing / FINEST)).astype(np.int64)


def scales_at(terms: Terms, rungs: Array) -> Array:
    return tidy_scales(terms, np.exp2(rungs * FINEST))


class Table:
    """A row for each distinct urn, direction and rung among those asked for; and a last one, of 1, for no term at all.

    `row` tells where each request is. Entry i of `rungs` is for the sum `askers[i]`.
    """

    def __init__(self, terms: Terms, sums: Sums, grid: Grids, askers: Array, rungs: Array, cells: int) -> None:
        keys = (2 * terms.urn_number(sums.owner) + (grid.sign < 0))[askers] * RUNGS + rungs
        new = changes(keys)  # many weights in a row are on one rung
        _, example, inverse = np.unique(keys[new], return_index=True, return_inverse=True)
        self.row = inverse[np.cumsum(new, dtype=np.int64) - 1]
        example = np.flatnonzero(new)[example]
        self.scales = scales_at(terms, rungs[example])
        owner, origin, sign = (column[askers[example]] for column in (sums.owner, grid.origin, grid.sign))
        self.errors = errors_at(terms, owner, origin, self.scales, cells)
        population = len(terms.urn) - (terms.drawn[owner] & terms.squared)
        self.transforms = np.ones((len(example) + 1, len(fourier(cells).to_mass)), dtype=complex)
        for rows in slices(len(example), 2**16 / cells):
            histograms = terms.histograms(owner[rows], origin[rows], sign[rows] / self.scales[rows], cells)
            self.transforms[rows] = fourier(cells).transform(histograms / population[rows, None])
