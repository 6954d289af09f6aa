"""The product of the terms' transforms, corrected to first order for drawing without replacement.

In full, that correction is −Σ_(j<k) (φ_(j+k) − φⱼφₖ)·Π_others φ/(N − 1), where φ_(j+k) is the transform for the weight
wⱼ + wₖ. Its m²/2 terms are much alike, so a few disjoint pairs stand for all of them: each pair's factor φⱼφₖ becomes
φⱼφₖ − κ(φ_(j+k) − φⱼφₖ), with κ such that the sum gets its exact variance. The size of the correction tells how far it
can be trusted.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....arrays import Array, changes, reduce_rows, runs, slices
from ....progress import Progress
from ..result import NOISELESS, Tails
from ..terms import Sums, Terms, to_cells
from ..transforms import VANISHING, fourier
from .reading import Reader, Window
from .rounding import Grids, grids, observed
from .table import Table, on_ladder, rung_spacing, scales_at

MOST_PAIRED = 16  # members. Each pair costs a joint transform, and beyond this the pairs are much alike
CHOSEN = 8  # from more than those: four pairs, spread over the weights, then stand for all
STRETCHES = 20  # of frequencies. The sums that need as many of them are worked out together
BLOCK = 2**15  # entries of the transforms that are multiplied at a time, which keeps them in the processor's cache
# A correction of the relative size δ leaves an error of LEFT·δ·(1 + δ): the pairs differ from those that they stand
# for, and there is a next order. Against brute force on real layers, nineteen errors in twenty were smaller than that.
LEFT = 0.25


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


def paired_series(terms: Terms, sums: Sums, cells: int, fineness: float, corrected: bool, progress: Progress) -> Series:
    """Members must come in order of weight. `fineness` is that of the ladder to which the weights are rounded."""
    grid, pairs, spacing = grids(terms, sums, cells), _pairs(terms, sums), rung_spacing(sums, fineness)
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
    reader, uncorrected = Reader(sum_, fourier(cells)), Window.empty(len(sums))
    for block, frequencies in products.blocks():
        progress.check()
        if corrected:
            independent, transform = products.corrected(block, frequencies)
            window = reader.window(independent, sum_.cell[block])
            uncorrected.before[block], uncorrected.masses[block] = window.before, window.masses
        else:
            transform = products.plain(block, frequencies)
        reader.take(block, transform)

    tails, at_cell = reader.tails(terms, sums).swapped(grid.sign < 0), reader.at_cell
    scale = np.maximum(tails.smaller, NOISELESS)
    if not corrected:
        return Series(tails, replacement_bound(terms, sums) / scale, tails.smaller)
    shift = uncorrected.before - at_cell.before
    size = np.maximum(np.abs(shift), np.abs(shift + uncorrected.mass - at_cell.mass)) / scale
    with_replacement = np.minimum(uncorrected.before + uncorrected.mass, 1 - uncorrected.before)
    # The correction changes sign along the way, so it can be small by chance. The next order is then what is left.
    drawn_share = sums.size / terms.others(sums.owner)
    return Series(tails, np.maximum(LEFT * size * (1 + size), drawn_share**2 / 2), with_replacement)


def _pairs(terms: Terms, sums: Sums) -> _Pairs:
    """Members of like weight are paired. Where there are too many, each is chosen in proportion to its weight."""
    weights, start, size = sums.members.data, sums.members.indptr[:-1, None], sums.size[:, None]
    total, many = sums.total_weight[:, None], sums.size > MOST_PAIRED
    slot = np.arange(max(CHOSEN * many.any(), 2 * ((sums.size[~many].max(initial=0) + 1) // 2)))
    place = np.tile(slot, (len(sums), 1))
    if many.any():
        running = np.cumsum(weights)
        slot = slot[:CHOSEN]
        marks = (running - weights)[start[many]] + total[many] * (slot + 0.5) / CHOSEN
        # A member that holds several marks passes the later ones on to the next members.
        spaced = np.maximum.accumulate(np.searchsorted(running, marks) - start[many] - slot, axis=1)
        place[many] = size[many]
        place[many, :CHOSEN] = np.clip(spaced, 0, size[many] - CHOSEN) + slot
    member = np.where(place < size, start + place, -1)
    chosen = np.r_[weights, 0][member]
    products = chosen[:, ::2] * chosen[:, 1::2]
    all_products = (total**2 - reduce_rows(np.add, weights**2, sums.members.indptr)[:, None]) / 2
    stood_for = np.where(many[:, None], products * (CHOSEN // 2), products.sum(axis=1, keepdims=True))
    kappa = np.divide(all_products, stood_for, np.zeros(products.shape), where=products > 0)
    kappa /= terms.others(sums.owner)[:, None] - 1
    return _Pairs(member, kappa, total[:, 0] / chosen.sum(axis=1))


class _Products:
    """The sums' transforms, a block at a time. `row` is each member's in the table, and `joint_row` each pair's."""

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
        self.fourier, self.frequencies = fourier(cells), np.full(len(sums), table.transforms.shape[1])
        in_urn = terms.drawn[sums.owner] & (not terms.squared)
        self.owner_height = np.abs(terms.between(sums.owner, sums.owner) - grid.origin)
        self.owner_part = pairs.owner_share * in_urn / terms.others(sums.owner)
        self.unpaired = None
        if sums.size.max() > MOST_PAIRED:
            left = np.ones(len(row))
            left[pairs.member] = 0
            # Members are in order of weight, so those that share a row of the table follow each other.
            first = np.flatnonzero(changes(row[:-1], np.repeat(np.arange(len(sums)), sums.size)))
            layout = (np.add.reduceat(left[:-1], first), row[first], np.searchsorted(first, sums.members.indptr))
            self.unpaired = sparse.csr_matrix(layout, shape=(len(sums), len(table.transforms)))
            self.frequencies = self._surviving_frequencies(self.unpaired)
            kept = table.transforms[:, : self.frequencies.max()]
            # The complex logarithm itself is many times slower than its parts.
            self.logarithms = np.stack([_log_size(np.abs(kept)), np.angle(kept)], axis=2)

    def blocks(self) -> Iterator[tuple[Array, int]]:
        """Sums that are worked out together, and how many frequencies they need."""
        for group in runs(self.frequencies):
            frequencies = int(self.frequencies[group[0]])
            if self.unpaired is not None:
                self._kept_logarithms = np.ascontiguousarray(self.logarithms[:, :frequencies]).reshape(
                    -1, 2 * frequencies
                )
            for part in slices(len(group), BLOCK / frequencies):
                yield group[part], frequencies

    def plain(self, block: Array, frequencies: int) -> Array:
        """With replacement, and with the owner in the urn."""
        first, *others = self.rows[block].T
        product = self.table.transforms[first, :frequencies]
        for rows in others:
            if (rows >= 0).any():
                product *= self.table.transforms[rows, :frequencies]
        return product if self.unpaired is None else product * self._unpaired(block, frequencies)

    def corrected(self, block: Array, frequencies: int) -> tuple[Array, Array]:
        """With and without replacement. Neither draws the owner."""
        independent = self._unpaired(block, frequencies)
        dependent = independent.copy()
        for pair, kappa in enumerate(self.pairs.kappa[block].T):
            rows = (self.rows[block, 2 * pair], self.rows[block, 2 * pair + 1], self.joint_rows[block, pair])
            if (rows[0] >= 0).any():
                apart, second, joint = (self._factor(block, row, frequencies) for row in rows)
                apart *= second
                independent *= apart
                joint -= apart
                joint.view(float)[:] *= -kappa[:, None]
                joint += apart
                dependent *= joint
        return independent, dependent

    def _factor(self, block: Array, rows: Array, frequencies: int) -> Array:
        """Without the owner, whose transform is the single wave e, φ becomes φ + (φ − e)/N."""
        factor, part = self.table.transforms[rows, :frequencies], self.owner_part[block] * (rows >= 0)
        if part.any():
            cell = np.minimum(to_cells(self.owner_height[block] * self.table.scales[rows]), self.fourier.cells)
            amplitude = part * (cell < self.fourier.cells) / self.fourier.undamping(cell)
            factor.view(float)[:] *= 1 + part[:, None]
            factor -= self.fourier.run_of_waves(-cell, frequencies, amplitude)
        return factor

    def _unpaired(self, block: Array, frequencies: int) -> Array:
        """The product over many members is the exponential of a matrix product."""
        if self.unpaired is None:
            return np.ones((len(block), frequencies), dtype=complex)
        return np.exp((self.unpaired[block] @ self._kept_logarithms).view(complex))

    def _surviving_frequencies(self, unpaired: sparse.csr_matrix) -> Array:
        """The product of many transforms dies away. For each sum, the frequency from which it has vanished.

        That is by a bound, from each factor's own peak in each stretch of frequencies.
        """
        ends = np.unique(np.geomspace(16, self.table.transforms.shape[1], STRETCHES).round().astype(int))
        peaks = np.maximum.reduceat(np.abs(self.table.transforms), np.r_[0, ends[:-1]], axis=1)
        return np.maximum(((unpaired @ _log_size(peaks) > -VANISHING) * ends).max(axis=1), ends[0])


def _log_size(sizes: Array) -> Array:
    return np.log(sizes + np.finfo(float).tiny)
