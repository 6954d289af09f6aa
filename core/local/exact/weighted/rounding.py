"""Putting weighted terms on a grid, and what that does to a sum.

As with equal weights, the grid runs from the nearer extreme to the observed sum. Lengths are in cells throughout, so a
weight becomes a *scale*: the cells per unit of its term.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....arrays import Array, changes, reduce_rows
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


def grids(terms: Terms, sums: Sums, cells: int) -> Grids:
    values, counts = terms.of_members(sums), sums.member_counts
    spans = terms.spans(sums, values)
    least, most = terms.limits(sums.owner)
    origin = np.where(spans.downward, most, least)
    finest = np.maximum(1e-12 * np.abs(origin), 1e-40)  # finer steps show only rounding error
    step = np.maximum(spans.shorter / (USED_SHARE * cells - 4), finest)
    # 4 to 7 times a power of two: sums then share scales, and weights such as 1, ½ and ¼ get whole ones in that ratio.
    fraction, exponent = np.frexp(1 / step)
    scale = np.ldexp(np.floor(8 * fraction) / 8, exponent)
    heights = np.abs(values - np.repeat(origin, counts))
    return Grids(origin, np.where(spans.downward, -1, 1), sums.members.data * np.repeat(scale, counts), heights)


def tidy_scales(terms: Terms, scales: Array) -> Array:
    return np.where(scales > WHOLE_SCALE, np.rint(scales), scales) if terms.whole else scales


def errors_at(terms: Terms, owner: Array, origin: Array, scales: Array, cells: int) -> RoundingErrors:
    return rounding_errors(terms, owner, origin, scales, cells, min(SAMPLED * cells, MOST_SAMPLED))


def observed(terms: Terms, sums: Sums, grid: Grids, scales: Array, errors: RoundingErrors, row: Array) -> Observed:
    """`scales` are the members' as they were used, and `row` says which of the `errors` is each member's."""

    def total(per_member: Array) -> Array:
        return reduce_rows(np.add, per_member, sums.members.indptr)

    # Rounded weights add up to a little more or less. Scaling the sum to match leaves an error of second order.
    position = total(grid.scales * grid.heights) * total(scales) / total(grid.scales)
    used = scales * grid.heights
    # Both sums are rounded, and false ties add half a cell.
    blur = np.sqrt(0.5**2 + 2 * total(errors.variance[row]) + (total(used) - position) ** 2)
    lossless = np.zeros(len(sums), dtype=bool)
    if terms.whole:  # on a regular map, where weights repeat, sums of different terms tie too
        regular = total(changes(sums.members.data.astype(np.float32)) * 1.0) < sums.size - 1
        lossless = regular & (total((scales != np.rint(scales)) * 1.0) == 0)
    cell = total(to_cells(used)).astype(np.int64)
    return Observed(cell, position + total(errors.mean[row]), total(errors.added_variance[row]), blur, lossless)
