"""The product of the terms' transforms, corrected to first order for drawing without replacement.

In full, that correction is −Σ_(j<k) (φ_(j+k) − φⱼφₖ)·Π_others φ/(N − 1), where φ_(j+k) is the transform for the weight
wⱼ + wₖ. Its m²/2 terms are much alike, so a few disjoint pairs stand for all of them: each pair's factor φⱼφₖ becomes
φⱼφₖ − κ(φ_(j+k) − φⱼφₖ), with κ such that the sum gets its exact variance. The size of the correction tells how far it
can be trusted (methods/exact.md, eq. 17 to 21).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....arrays import Array, changes, runs, slices
from ....progress import Progress
from ..result import NOISELESS, Tails
from ..terms import Sums, Terms, to_cells
from ..transforms import VANISHING, fourier
from .pairing import MOST_PAIRED, Pairs, choose_pairs
from .reading import Reader, Window
from .rounding import Grids, fit_grids, place_observed
from .table import Table, on_ladder, rung_spacing, scales_at

STRETCHES = 20  # of frequencies. The sums that need as many of them are worked out together
BLOCK = 2**15  # entries of the transforms that are multiplied at a time, which keeps them in the processor's cache
# A correction of the relative size δ leaves an error of RESIDUAL·δ·(1 + δ): the pairs differ from those that they stand
# for, and there is a next order. Against brute force on real layers, nineteen errors in twenty were smaller than that.
RESIDUAL = 0.25


@dataclass(frozen=True)
class Series:
    """The tails from a series that ends at its first or second term."""

    tails: Tails  # whose `error` is that of rounding alone
    truncation: Array  # the relative error from ending the series early
    with_replacement: Array  # the smaller tail without the correction

    def __setitem__(self, rows: Array, other: Series) -> None:
        self.tails[rows] = other.tails
        self.truncation[rows] = other.truncation
        self.with_replacement[rows] = other.with_replacement

    @property
    def total_error(self) -> Array:
        """Return the relative error from rounding and truncation together."""
        return np.hypot(self.tails.error, self.truncation)


def replacement_bound(terms: Terms, sums: Sums) -> Array:
    """Return a bound on the chance that draws with replacement repeat a feature or draw the owner.

    No tail of the plain product can be off by more (methods/exact.md, eq. 17).
    """
    return sums.size * (sums.size + 1) / (2 * terms.available(sums.owner))


def paired_series(terms: Terms, sums: Sums, cells: int, fineness: float, corrected: bool, progress: Progress) -> Series:
    """Return the tails from the product of the members' transforms, `corrected` by pairs or not.

    Members must come in order of weight. `fineness` is that of the ladder to which the weights are rounded.
    """
    grids = fit_grids(terms, sums, cells)
    pairs = choose_pairs(terms, sums)
    table, member_row, joint_row = _tabulate(terms, sums, grids, pairs, cells, fineness, corrected)
    observed = place_observed(terms, sums, grids, table.scales[member_row], table.errors, member_row)
    products = _Products(terms, sums, grids, table, pairs, member_row, joint_row, cells)

    reader = Reader(observed, fourier(cells))
    uncorrected = Window.empty(len(sums))
    for block, frequencies in products.blocks():
        progress.check()
        if corrected:
            independent, transform = products.corrected(block, frequencies)
            uncorrected[block] = reader.window(independent, observed.cell[block])
        else:
            transform = products.plain(block, frequencies)
        reader.take(block, transform)
    tails = reader.tails(terms, sums).swapped(grids.sign < 0)

    smaller_tail = np.maximum(tails.smaller, NOISELESS)
    if not corrected:
        return Series(tails, replacement_bound(terms, sums) / smaller_tail, tails.smaller)
    truncation = _truncation_error(terms, sums, uncorrected, reader.at_cell, smaller_tail)
    with_replacement = np.minimum(uncorrected.before + uncorrected.mass, 1 - uncorrected.before)
    return Series(tails, truncation, with_replacement)


def _tabulate(
    terms: Terms, sums: Sums, grids: Grids, pairs: Pairs, cells: int, fineness: float, corrected: bool
) -> tuple[Table, Array, Array]:
    """Return the table of transforms, each member's row in it, and the row of each pair's joint weight.

    A pair that is incomplete, or is not to be corrected, has the row −1, which holds the factor 1.
    """
    spacing = rung_spacing(sums, fineness)
    rungs = on_ladder(grids.scales, spacing)
    sum_number = np.repeat(np.arange(len(sums)), sums.member_counts)

    joined = (pairs.member[:, 1::2] >= 0) & corrected
    first = pairs.member[:, ::2][joined]
    second = pairs.member[:, 1::2][joined]
    joint_scales = scales_at(terms, rungs[first]) + scales_at(terms, rungs[second])
    joint_rungs = on_ladder(joint_scales, spacing[first])

    table = Table(terms, sums, grids, np.r_[sum_number, sum_number[first]], np.r_[rungs, joint_rungs], cells)
    joint_row = np.full(joined.shape, -1)
    joint_row[joined] = table.row[len(rungs) :]
    return table, table.row[: len(rungs)], joint_row


def _truncation_error(terms: Terms, sums: Sums, uncorrected: Window, corrected: Window, smaller_tail: Array) -> Array:
    """Return the relative error that the first-order correction leaves (methods/exact.md, eq. 21)."""
    change_before = uncorrected.before - corrected.before
    change_through = change_before + uncorrected.mass - corrected.mass
    delta = np.maximum(np.abs(change_before), np.abs(change_through)) / smaller_tail
    # The correction changes sign along the way, so it can be small by chance. The next order is then what is left.
    drawn_share = sums.size / terms.available(sums.owner)
    return np.maximum(RESIDUAL * delta * (1 + delta), drawn_share**2 / 2)


class _Products:
    """The transforms of whole sums, multiplied together from the table a block at a time."""

    def __init__(
        self,
        terms: Terms,
        sums: Sums,
        grids: Grids,
        table: Table,
        pairs: Pairs,
        member_row: Array,
        joint_row: Array,
        cells: int,
    ) -> None:
        self.table = table
        self.pairs = pairs
        self.fourier = fourier(cells)
        self.paired_rows = np.where(pairs.member >= 0, member_row[pairs.member], -1)
        self.joint_rows = joint_row
        self.owner_height = np.abs(terms.between(sums.owner, sums.owner) - grids.origin)
        self.owner_share = pairs.stands_for * terms.in_own_histogram(sums.owner) / terms.available(sums.owner)  # a/N
        self.frequencies = np.full(len(sums), table.transforms.shape[1])
        self.unpaired = None
        if sums.size.max() > MOST_PAIRED:
            self.unpaired = _unpaired_counts(sums, pairs, member_row, len(table.transforms))
            self.frequencies = self._surviving_frequencies(self.unpaired)
            kept = table.transforms[:, : self.frequencies.max()]
            # The complex logarithm itself is many times slower than its parts.
            self.logarithms = np.stack([_safe_log(np.abs(kept)), np.angle(kept)], axis=2)

    def blocks(self) -> Iterator[tuple[Array, int]]:
        """Yield sums that are worked out together, and how many frequencies they need.

        Each block must be used before the next is asked for, since the logarithms are cut to its frequencies.
        """
        for group in runs(self.frequencies):
            frequencies = int(self.frequencies[group[0]])
            if self.unpaired is not None:
                kept = np.ascontiguousarray(self.logarithms[:, :frequencies])
                self._kept_logarithms = kept.reshape(-1, 2 * frequencies)
            for part in slices(len(group), BLOCK / frequencies):
                yield group[part], frequencies

    def plain(self, block: Array, frequencies: int) -> Array:
        """Return the transforms for drawing with replacement, with the owner in the urn (methods/exact.md, eq. 17)."""
        first, *others = self.paired_rows[block].T
        product = self.table.transforms[first, :frequencies]
        for rows in others:
            if (rows >= 0).any():
                product *= self.table.transforms[rows, :frequencies]
        if self.unpaired is None:
            return product
        return product * self._unpaired_product(block, frequencies)

    def corrected(self, block: Array, frequencies: int) -> tuple[Array, Array]:
        """Return the transforms for drawing with replacement and without (methods/exact.md, eq. 19).

        Neither draws the owner.
        """
        independent = self._unpaired_product(block, frequencies)
        dependent = independent.copy()
        for pair, kappa in enumerate(self.pairs.kappa[block].T):
            first_rows = self.paired_rows[block, 2 * pair]
            if not (first_rows >= 0).any():
                continue
            product = self._factor(block, first_rows, frequencies)
            product *= self._factor(block, self.paired_rows[block, 2 * pair + 1], frequencies)
            independent *= product
            # This works out φⱼφₖ − κ·(φⱼ₊ₖ − φⱼφₖ) in place.
            factor = self._factor(block, self.joint_rows[block, pair], frequencies)
            factor -= product
            factor.view(float)[:] *= -kappa[:, None]
            factor += product
            dependent *= factor
        return independent, dependent

    def _factor(self, block: Array, rows: Array, frequencies: int) -> Array:
        """Return a copy of these rows of the table, with each sum's owner taken out (methods/exact.md, eq. 20)."""
        factor = self.table.transforms[rows, :frequencies]
        share = self.owner_share[block] * (rows >= 0)
        if share.any():
            # The owner's transform is a single damped wave, or 0 if its term lies beyond the grid.
            cell = np.minimum(to_cells(self.owner_height[block] * self.table.scales[rows]), self.fourier.cells)
            amplitude = share * (cell < self.fourier.cells) / self.fourier.undamping(cell)
            factor.view(float)[:] *= 1 + share[:, None]
            factor -= self.fourier.run_of_waves(-cell, frequencies, amplitude)
        return factor

    def _unpaired_product(self, block: Array, frequencies: int) -> Array:
        """Return the product of the unpaired members' transforms, as the exponential of their summed logarithms."""
        if self.unpaired is None:
            return np.ones((len(block), frequencies), dtype=complex)
        return np.exp((self.unpaired[block] @ self._kept_logarithms).view(complex))

    def _surviving_frequencies(self, unpaired: sparse.csr_matrix) -> Array:
        """Return, for each sum, the frequency from which the product of its many transforms has vanished.

        That is by a bound, from each factor's own peak in each stretch of frequencies.
        """
        transforms = self.table.transforms
        ends = np.unique(np.geomspace(16, transforms.shape[1], STRETCHES).round().astype(int))
        peaks = np.maximum.reduceat(np.abs(transforms), np.r_[0, ends[:-1]], axis=1)
        survives = unpaired @ _safe_log(peaks) > -VANISHING
        return np.maximum((survives * ends).max(axis=1), ends[0])


def _unpaired_counts(sums: Sums, pairs: Pairs, member_row: Array, table_rows: int) -> sparse.csr_matrix:
    """Return how many of each sum's unpaired members use each row of the table."""
    unpaired = np.ones(len(member_row))
    unpaired[pairs.member[pairs.member >= 0]] = 0
    # Members are in order of weight, so those that share a row of the table follow each other.
    run_starts = np.flatnonzero(changes(member_row, np.repeat(np.arange(len(sums)), sums.size)))
    counts = np.add.reduceat(unpaired, run_starts)
    layout = (counts, member_row[run_starts], np.searchsorted(run_starts, sums.members.indptr))
    return sparse.csr_matrix(layout, shape=(len(sums), table_rows))


def _safe_log(moduli: Array) -> Array:
    """Return the logarithms, which stay finite at 0."""
    return np.log(moduli + np.finfo(float).tiny)
