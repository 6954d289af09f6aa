"""The whole series for drawing without replacement, for a few neighbours.

By inclusion–exclusion, the transform of all the draws is a sum over the ways to split the members into blocks that get
the same feature. A block of b members has the factor (−1)^(b−1)·(b − 1)! times the transform of its joint term. A
recursion over the subsets of the members adds these up in 3^m/6 products (methods/exact.md, eq. 22).
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....arrays import Array, changes
from ..result import Tails
from ..terms import Sums, Terms, to_cells
from ..transforms import fourier
from .reading import Reader
from .rounding import errors_at, fit_grids, place_observed, tidy_scales

MOST_MEMBERS = 11  # 30,000 products, which take as long as the permutations that would be the alternative


def partition_work(sizes: Array, cells: Array) -> Array:
    """Return the work in cells of a grid: a transform per block, and products that each take a tenth as long."""
    return cells * (2.0**sizes + 3.0**sizes / 60) / 16


def partition_tails(terms: Terms, single: Sums, cells: int) -> Tails:
    """Return the tails of a single sum, whose only error is that of the grid."""
    size = int(single.size[0])
    grids = fit_grids(terms, single, cells)
    scales = tidy_scales(terms, grids.scales)
    errors = errors_at(terms, np.repeat(single.owner, size), np.repeat(grids.origin, size), scales, cells)
    observed = place_observed(terms, single, grids, scales, errors, np.arange(size))

    available = np.flatnonzero(terms.in_urn & (np.arange(len(terms.in_urn)) != single.owner))
    heights = np.sort(np.abs(terms.between(single.owner, available) - grids.origin))
    rounded = np.minimum(to_cells(np.outer(scales, heights)), cells).astype(np.int64)
    # Features that fall in the same cell for every member are counted together.
    run_starts = np.flatnonzero(changes(*rounded))
    run_lengths = np.diff(np.r_[run_starts, len(heights)])
    blocks = _block_transforms(rounded[:, run_starts], run_lengths, cells)
    transform = _over_partitions(blocks) / float(math.perm(len(available), size))

    reader = Reader(observed, fourier(cells))
    reader.take(np.arange(1), transform[None])
    return reader.tails(terms, single).swapped(grids.sign < 0)


def _block_transforms(rounded: Array, counts: Array, cells: int) -> Array:
    """Return g(B) for each subset B of the members, in the row whose bits are those members.

    `rounded` has a row per member, and a column for each group of so many features as `counts` says.
    """
    joint_cells = np.zeros((1, len(counts)), dtype=np.int64)
    block_sizes = np.zeros(1, dtype=int)
    for member_cells in rounded:  # each member doubles the subsets: those without it, then those with it
        joint_cells = np.vstack([joint_cells, np.minimum(joint_cells + member_cells, cells)])
        block_sizes = np.r_[block_sizes, block_sizes + 1]
    by_size = [0.0] + [(-1) ** (size - 1) * math.factorial(size - 1) for size in range(1, len(rounded) + 1)]
    factors = np.array(by_size)[block_sizes]

    width = cells + 1  # one more cell takes all that lies beyond the grid
    slots = joint_cells + width * np.arange(len(joint_cells), dtype=np.int64)[:, None]
    masses = np.outer(factors, counts)
    histograms = np.bincount(slots.ravel().astype(np.intp), masses.ravel(), len(joint_cells) * width)
    return fourier(cells).transform(histograms.reshape(-1, width)[:, :cells])


def _over_partitions(blocks: Array) -> Array:
    """Return G of all the members, where G(T) = Σ g(B)·G(T − B) over the blocks B that hold the last member of T."""
    all_members = len(blocks) - 1
    # G is needed only for the subsets without the very last member. Row 0 is the empty set's.
    by_subset = np.ones((len(blocks) // 2, blocks.shape[1]), dtype=complex)

    def over_last_block(subset: int) -> Array:
        last_member = 1 << (subset.bit_length() - 1)
        remainders = _subsets(subset - last_member)
        return np.einsum("bf,bf->f", blocks[subset - remainders], by_subset[remainders])

    for subset in range(1, len(by_subset)):
        by_subset[subset] = over_last_block(subset)
    return over_last_block(all_members)


@lru_cache(maxsize=2**MOST_MEMBERS)
def _subsets(bits: int) -> Array:
    """Return every number whose set bits are among those of `bits`."""
    numbers = np.arange(bits + 1)
    return numbers[numbers & bits == numbers]
