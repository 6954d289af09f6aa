"""The grids for weighted terms, and what rounding to them does to a sum.

As with equal weights, the grid runs from the nearer extreme to the observed sum. Lengths are in cells throughout, so a
weight becomes a *scale*: the cells per unit of its term.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....arrays import Array, changes
from ..rounding_errors import RoundingErrors, rounding_errors
from ..terms import Sums, Terms, to_cells

USED_SHARE = 0.93  # of the cells. The rest, and four more, are for rounding and for reading around the observed sum
WHOLE_SCALE = 32  # from here a scale for whole terms is made whole, at a cost of 1.6% at most, so that ties stay ties
SAMPLED = 2  # terms per cell, from which the effect of rounding is estimated
MOST_SAMPLED = 4096  # terms, which give the mean rounding error to 0.005 of a cell


@dataclass(frozen=True)
class Grids:
    """A grid for each sum."""

    origin: Array
    sign: Array  # −1 where the grid runs downward
    scales: Array  # per member
    heights: Array  # per member: its term's distance from the origin


@dataclass(frozen=True)
class Observed:
    """Where each observed sum lies on its grid."""

    cell: Array  # the sum of its rounded terms
    position: Array  # the unrounded sum, moved as rounding moves a random sum on average
    added_variance: Array  # of a random sum
    blur: Array  # by how many cells rounding typically moves a random sum against the observed one
    lossless: Array  # the sums that share its cell are truly tied with it

    @property
    def nearest_cell(self) -> Array:
        """Return the cell that is nearest to each `position`."""
        return np.rint(self.position).astype(np.int64)


def fit_grids(terms: Terms, sums: Sums, cells: int) -> Grids:
    """Return a grid for each sum, which covers its shorter span (methods/exact.md, eq. 3)."""
    member_terms = terms.of_members(sums)
    counts = sums.member_counts
    spans = terms.spans(sums, member_terms)
    least, most = terms.limits(sums.owner)
    origin = np.where(spans.downward, most, least)
    sign = np.where(spans.downward, -1, 1)

    finest = np.maximum(1e-12 * np.abs(origin), 1e-40)  # finer steps show only rounding error
    step = np.maximum(spans.shorter / (USED_SHARE * cells - 4), finest)
    # The scale of a weight of 1 is rounded down to 4, 5, 6 or 7 times a power of two. Sums then share scales, and
    # weights such as 1, ½ and ¼ get whole ones in that ratio.
    fraction, exponent = np.frexp(1 / step)
    unit_scale = np.ldexp(np.floor(8 * fraction) / 8, exponent)
    scales = sums.members.data * np.repeat(unit_scale, counts)
    heights = np.abs(member_terms - np.repeat(origin, counts))
    return Grids(origin, sign, scales, heights)


def tidy_scales(terms: Terms, scales: Array) -> Array:
    """Return the scales, of which the large ones are made whole if the terms are whole."""
    if not terms.whole:
        return scales
    return np.where(scales > WHOLE_SCALE, np.rint(scales), scales)


def errors_at(terms: Terms, owner: Array, origin: Array, scales: Array, cells: int) -> RoundingErrors:
    """Return the rounding errors at these scales, from a sample that suits the grid's length."""
    return rounding_errors(terms, owner, origin, scales, cells, min(SAMPLED * cells, MOST_SAMPLED))


def place_observed(
    terms: Terms, sums: Sums, grids: Grids, used_scales: Array, errors: RoundingErrors, error_row: Array
) -> Observed:
    """Return each observed sum's place on its grid, and its blur (methods/exact.md, eq. 24).

    `used_scales` are the members' scales after any rounding, and `error_row` says which of the `errors` is each one's.
    """
    # Rounded weights add up to a little more or less. Scaling the sum to match leaves an error of second order.
    unrounded = sums.totals(grids.scales * grids.heights) * sums.totals(used_scales) / sums.totals(grids.scales)
    member_positions = used_scales * grids.heights
    moved_by_ladder = sums.totals(member_positions) - unrounded
    # Both sums are rounded, and false ties add half a cell.
    blur = np.sqrt(0.5**2 + 2 * sums.totals(errors.variance[error_row]) + moved_by_ladder**2)
    return Observed(
        cell=sums.totals(to_cells(member_positions)).astype(np.int64),
        position=unrounded + sums.totals(errors.mean[error_row]),
        added_variance=sums.totals(errors.added_variance[error_row]),
        blur=blur,
        lossless=_lossless(terms, sums, used_scales),
    )


def _lossless(terms: Terms, sums: Sums, used_scales: Array) -> Array:
    """Return whether the sums in each observed sum's cell are all truly tied with it.

    That takes whole terms, whole scales, and a regular map, where weights repeat and sums of different terms tie too.
    """
    if not terms.whole:
        return np.zeros(len(sums), dtype=bool)
    distinct_weights = sums.totals(changes(sums.members.data.astype(np.float32)) * 1.0)
    fractional_scales = sums.totals((used_scales != np.rint(used_scales)) * 1.0)
    return (distinct_weights < sums.size - 1) & (fractional_scales == 0)
