"""Drawing without replacement in full, for a few neighbours.

By inclusion–exclusion, the transform of all the draws is a sum over the ways to split the members into blocks that get
the same feature. A block of b members has the factor (−1)^(b−1)·(b − 1)! times the transform of its joint term. A
recursion over the subsets of the members adds these up in 3^m/6 products.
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
from .rounding import errors_at, grids, observed, tidy_scales

MOST_MEMBERS = 11  # 30,000 products, which take as long as the permutations that would be the alternative


def partition_work(sizes: Array, cells: Array) -> Array:
    """In cells of a grid: a transform per block, and products that each take a tenth as long."""
    return cells * (2.0**sizes + 3.0**sizes / 60) / 16


def partition_tails(terms: Terms, one: Sums, cells: int) -> Tails:
    """For a single sum."""
    grid, size = grids(terms, one, cells), int(one.size[0])
    scales = tidy_scales(terms, grid.scales)
    errors = errors_at(terms, np.repeat(one.owner, size), np.repeat(grid.origin, size), scales, cells)
    sum_ = observed(terms, one, grid, scales, errors, np.arange(size))

    others = np.flatnonzero(terms.drawn & (np.arange(len(terms.drawn)) != one.owner))
    heights = np.sort(np.abs(terms.between(one.owner, others) - grid.origin))
    rounded = np.minimum(to_cells(np.outer(scales, heights)), cells).astype(np.int64)
    first = np.flatnonzero(changes(*rounded))
    blocks = _block_transforms(rounded[:, first], np.diff(np.r_[first, len(heights)]), cells)
    transform = _over_partitions(blocks) / float(math.perm(len(others), size))
    reader = Reader(sum_, fourier(cells))
    reader.take(np.arange(1), transform[None])
    return reader.tails(terms, one).swapped(grid.sign < 0)


def _block_transforms(rounded: Array, counts: Array, cells: int) -> Array:
    """A row per subset of the members, numbered by its bits, with its factor. `rounded` has a row per member."""
    joint, sizes = np.zeros((1, len(counts)), dtype=np.int64), np.zeros(1, dtype=int)
    for member in rounded:
        joint, sizes = np.vstack([joint, np.minimum(joint + member, cells)]), np.r_[sizes, sizes + 1]
    factors = np.array([0.0] + [(-1) ** size * math.factorial(size) for size in range(len(rounded))])[sizes]
    slots = joint + (cells + 1) * np.arange(len(joint), dtype=np.int64)[:, None]
    histograms = np.bincount(slots.ravel().astype(np.intp), np.outer(factors, counts).ravel(), len(joint) * (cells + 1))
    return fourier(cells).transform(histograms.reshape(-1, cells + 1)[:, :cells])


def _over_partitions(blocks: Array) -> Array:
    """f(S) = Σ g(B)·f(S − B), over the blocks B that hold the last member of S."""
    everyone = len(blocks) - 1
    partial = np.ones((len(blocks) // 2, blocks.shape[1]), dtype=complex)  # the subsets without the very last member

    def split(subset: int) -> Array:
        rest = _subsets(subset - (1 << (subset.bit_length() - 1)))
        return np.einsum("bf,bf->f", blocks[subset - rest], partial[rest])

    for subset in range(1, len(partial)):
        partial[subset] = split(subset)
    return split(everyone)


@lru_cache(maxsize=2**MOST_MEMBERS)
def _subsets(bits: int) -> Array:
    numbers = np.arange(bits + 1)
    return numbers[numbers & bits == numbers]
