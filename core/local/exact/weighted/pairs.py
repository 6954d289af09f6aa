"""The product of the terms' transforms, corrected to first order for drawing without replacement.

In full, that correction is −Σ_(j<k) (φ_(j+k) − φⱼφₖ)·Π_others φ/(N − 1), where φ_(j+k) is the transform for the weight
wⱼ + wₖ. Its m²/2 terms are much alike, so a few disjoint pairs stand for all of them: each pair's factor φⱼφₖ becomes
φⱼφₖ − κ(φ_(j+k) − φⱼφₖ), with κ such that the sum gets its exact variance. The size of the correction tells how far it
can be trusted.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....arrays import Array, reduce_rows, slices
from ....progress import Progress
from ..result import NOISELESS, Tails
from ..terms import Sums, Terms, to_cells
from ..transforms import VANISHING, fourier
from .reading import Window, histograms_of, nearest_cell, read
from .rounding import Grids, grids, observed
from .table import Table, on_ladder, rung_spacing, scales_at

MOST_PAIRED = 16  # members; of more, this many are chosen
BLOCK = 2**15  # entries of the transforms that are multiplied at a time, which keeps them in the processor's cache
# A correction of the relative size δ leaves an error of about δ·(UNEVEN + δ): the first part because the pairs differ
# from those that they stand for, and the second from the next order. Both were measured against `partitions`.
UNEVEN = 0.3


@dataclass(frozen=True)
class Series:
    """The `error` of these tails is that of rounding alone."""

    tails: Tails
    truncation: Array  # the relative error from ending the series early
    with_replacement: Array  # the smaller tail without the correction


@dataclass(frozen=True)
class _Pairs:
    """Of each sum, the members that are multiplied one by one. Columns 0 and 1 are a pair, and so on."""

    member: Array  # among all the sums' members; −1 for none
    kappa: Array  # per pair
    owner_share: Array  # how many members each one stands for in taking the owner out of the urn


def replacement_bound(terms: Terms, sums: Sums) -> Array:
    """The chance that draws with replacement repeat a feature or draw the owner. No tail can be off by more."""
    return sums.size * (sums.size + 1) / (2 * terms.others(sums.owner))


def paired_series(terms: Terms, sums: Sums, cells: int, shared: bool, corrected: bool, progress: Progress) -> Series:
    """Members must come in order of weight. `shared` rounds the weights, so that the sums have them in common."""
    grid, pairs, spacing = grids(terms, sums, cells), _pairs(terms, sums), rung_spacing(sums, shared)
    askers, rungs = np.repeat(np.arange(len(sums)), sums.member_counts), on_ladder(grid.scales, spacing)
    first, second = pairs.member[:, ::2], pairs.member[:, 1::2]
    joined = (second >= 0) & corrected
    first, second, links = first[joined], second[joined], len(rungs)
    joint = on_ladder(scales_at(terms, rungs[first]) + scales_at(terms, rungs[second]), spacing[first])
    table = Table(terms, sums, grid, np.r_[askers, askers[first]], np.r_[rungs, joint], cells)
    row, joint_row = np.r_[table.row[:links], -1], np.full(joined.shape, -1)
    joint_row[joined] = table.row[links:]
    sum_ = observed(terms, sums, grid, table.scales[row[:-1]], table.errors, row[:-1])

    products = _Products(terms, sums, grid, table, pairs, row, joint_row, cells)
    at_cell, at_position, uncorrected = (Window.empty(len(sums)) for _ in range(3))
    centre = nearest_cell(sum_)
    for block in slices(len(sums), BLOCK / products.frequencies):
        progress.check()
        if corrected:
            independent, transform = products.corrected(block)
            uncorrected.fill(block, histograms_of(independent, fourier(cells)), sum_.cell[block])
        else:
            transform = products.plain(block)
        histograms = histograms_of(transform, fourier(cells))
        at_cell.fill(block, histograms, sum_.cell[block])
        at_position.fill(block, histograms, centre[block])

    tails = read(terms, sums, sum_, at_cell, at_position, cells).swapped(grid.sign < 0)
    scale = np.maximum(tails.smaller, NOISELESS)
    if not corrected:
        return Series(tails, replacement_bound(terms, sums) / scale, tails.smaller)
    shift = uncorrected.before - at_cell.before
    size = np.maximum(np.abs(shift), np.abs(shift + uncorrected.mass - at_cell.mass)) / scale
    with_replacement = np.minimum(uncorrected.before + uncorrected.mass, 1 - uncorrected.before)
    return Series(tails, size * (UNEVEN + size), with_replacement)


def _pairs(terms: Terms, sums: Sums) -> _Pairs:
    """Members of like weight are paired. Where there are too many, each is chosen in proportion to its weight."""
    weights, start, size = sums.members.data, sums.members.indptr[:-1, None], sums.size[:, None]
    total, many = sums.total_weight[:, None], sums.size > MOST_PAIRED
    slot = np.arange(min(MOST_PAIRED, size.max() + size.max() % 2))
    place = np.tile(slot, (len(sums), 1))
    if many.any():
        running = np.cumsum(weights)
        marks = (running - weights)[start[many]] + total[many] * (slot + 0.5) / MOST_PAIRED
        # A member that holds several marks passes the later ones on to the next members.
        spaced = np.maximum.accumulate(np.searchsorted(running, marks) - start[many] - slot, axis=1)
        place[many] = np.clip(spaced, 0, size[many] - MOST_PAIRED) + slot
    member = np.where(place < size, start + place, -1)
    chosen = np.r_[weights, 0][member]
    products = chosen[:, ::2] * chosen[:, 1::2]
    all_products = (total**2 - reduce_rows(np.add, weights**2, sums.members.indptr)[:, None]) / 2
    stood_for = np.where(many[:, None], products * products.shape[1], products.sum(axis=1, keepdims=True))
    kappa = all_products / stood_for / (terms.others(sums.owner)[:, None] - 1) * (products > 0)
    return _Pairs(member, kappa, total / chosen.sum(axis=1, keepdims=True))


class _Products:
    """The transforms of the sums, a block at a time. `row` is each member's in the table, and `joint_row` each pair's."""

    def __init__(
        self,
        terms: Terms,
        sums: Sums,
        grid: Grids,
        table: Table,
        pairs: _Pairs,
        row: Array,
        joint_row: Array,
        cells: int,
    ) -> None:
        self.table, self.pairs, self.rows, self.joint_rows = table, pairs, row[pairs.member], joint_row
        self.fourier, self.frequencies = fourier(cells), table.transforms.shape[1]
        in_urn = terms.drawn[sums.owner] & (not terms.squared)
        self.owner_height = np.abs(terms.between(sums.owner, sums.owner) - grid.origin)
        self.owner_part = pairs.owner_share * (in_urn / terms.others(sums.owner))[:, None]
        self.unpaired = None
        if sums.size.max() > MOST_PAIRED:
            left = np.ones(len(row))
            left[pairs.member] = 0
            shape = (len(sums), len(table.transforms))
            self.unpaired = sparse.csr_matrix((left[:-1], row[:-1], sums.members.indptr), shape=shape, copy=True)
            self.unpaired.sum_duplicates()
            self.frequencies = self._surviving_frequencies(self.unpaired)
            self.logarithms = np.log(table.transforms[:, : self.frequencies] + np.finfo(float).tiny)
        self.transforms = np.ascontiguousarray(table.transforms[:, : self.frequencies])

    def plain(self, block: slice) -> Array:
        product = self.transforms[self.rows[block, 0]]
        for rows in self.rows[block, 1:].T:
            if (rows >= 0).any():
                product *= self.transforms[rows]
        return product if self.unpaired is None else product * self._unpaired(block)

    def corrected(self, block: slice) -> tuple[Array, Array]:
        """With and without replacement. Neither draws the owner."""
        independent = self._unpaired(block)
        dependent = independent.copy()
        for pair, kappa in enumerate(self.pairs.kappa[block].T):
            apart = self._factor(block, self.rows[:, 2 * pair]) * self._factor(block, self.rows[:, 2 * pair + 1])
            independent *= apart
            dependent *= apart - kappa[:, None] * (self._factor(block, self.joint_rows[:, pair]) - apart)
        return independent, dependent

    def _factor(self, block: slice, rows: Array) -> Array:
        """Without the owner, whose transform is the single wave e, φ becomes φ + (φ − e)/N."""
        rows = rows[block]
        factor, part = self.transforms[rows], self.owner_part[block] * (rows >= 0)[:, None]
        if part.any():
            cell = np.minimum(to_cells(self.owner_height[block] * self.table.scales[rows]), self.fourier.cells)
            damped = self.fourier.damping[cell.astype(np.int64)] * (cell < self.fourier.cells)
            factor *= 1 + part
            factor -= self.fourier.waves(-cell, np.arange(self.frequencies)) * (part * damped[:, None])
        return factor

    def _unpaired(self, block: slice) -> Array:
        """The product over many members is the exponential of a matrix product."""
        if self.unpaired is None:
            return np.ones((block.stop - block.start, self.frequencies), dtype=complex)
        return np.exp((self.unpaired[block] @ self.logarithms.view(float)).view(complex))

    def _surviving_frequencies(self, unpaired: sparse.csr_matrix) -> int:
        """The product of many transforms dies away. From this frequency on it has vanished for every sum."""
        starts = np.unique(np.geomspace(1, self.frequencies - 1, 32).astype(int))
        peaks = np.maximum.reduceat(np.abs(self.table.transforms), starts, axis=1)
        alive = (unpaired @ np.log(peaks + np.finfo(float).tiny)).max(axis=0) > -VANISHING
        return int(np.r_[starts, self.frequencies][np.flatnonzero(alive).max(initial=0) + 1])
