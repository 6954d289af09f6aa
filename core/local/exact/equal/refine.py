"""Choosing each grid's fineness: a first pass for all sums, then finer passes where rounding still shows."""

from __future__ import annotations

import numpy as np

from ....arrays import Array
from ....progress import Progress
from ..budget import BUDGET, affordable
from ..result import TOLERANCE, Tails
from ..terms import Sums, Terms, size_class
from .grid import grid_tails
from .subset_sums import series_length

# The first grid's cells, for up to 16 draws. The more sums share a grid, the finer it can afford to be.
PLAIN_CELLS, SHARED_CELLS, OWN_CELLS = 4096, 2048, 256
SHARERS = 16  # sums per distinct urn, from which grids are shared
FEWEST_CELLS = 32  # twice the draws, which leaves room for their rounding
MOST_CELLS = 2**18  # a transform of 6 MB
SMALL_WORK = 2**17  # cells that take some 30 ms, which is spent whether or not it is needed
PASSES = 5  # each at most 16 times finer than the last, which reaches MOST_CELLS from any start


def refined_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    shared = not terms.squared or len(np.unique(terms.urn_number(sums.owner))) * SHARERS < len(sums)
    cells = _first_cells(terms, sums, shared)
    found = grid_tails(terms, sums, cells, shared, progress.part(0, 0.8))
    # Many draws start on a long grid and need many transforms, so they are refined less far.
    most = np.where(sums.size <= 32, MOST_CELLS, np.minimum(8 * cells, MOST_CELLS))
    for _ in range(PASSES):
        rough = np.flatnonzero((found.error > TOLERANCE) & (cells < most))
        # The error falls in step with the cell's width; faster without ties, once it is read between the cells.
        needed = found.error[rough] / TOLERANCE * (0.25 if terms.untied else 1.5)
        factor = 2 ** np.clip(np.ceil(np.log2(needed)), 1, 4).astype(np.int64)
        finer = np.minimum(cells[rough] * (16 if shared else factor), most[rough])
        if terms.squared:
            chosen = affordable(found.error[rough], finer * work_per_cell(terms, sums.size[rough]), len(sums))
            rough, finer = rough[chosen], finer[chosen]
        if not len(rough):
            break
        cells[rough] = finer
        found[rough] = grid_tails(terms, sums[rough], finer, shared, progress.quiet())
    return found


def base_cells(terms: Terms, sums: Sums, cells: int) -> Array:
    """`cells` for up to 16 draws, and more in step with the draws that differ from the commonest value."""
    varied = cells * size_class(sums.size * terms.varied_share)
    return np.clip(varied, FEWEST_CELLS * size_class(sums.size), MOST_CELLS)


def work_per_cell(terms: Terms, sizes: Array) -> float:
    """In units of the eight transforms that a usual grid takes."""
    return max(1, series_length(int(sizes.max(initial=1)), len(terms.urn) - 1) / 8)


def _first_cells(terms: Terms, sums: Sums, shared: bool) -> Array:
    cells = base_cells(terms, sums, PLAIN_CELLS if not terms.squared else SHARED_CELLS if shared else OWN_CELLS)
    if not shared:
        cells = cells >> (terms.untied & (sums.size <= 8))  # reading between the cells makes up for fewer
        spare = int(np.clip(np.log2(SMALL_WORK / cells.sum()), 0, 4))  # and few features can each afford more
        cells = np.minimum(cells << spare, MOST_CELLS)
    if not terms.whole:
        return cells
    # Whole numbers need no rounding on a grid with a cell for each, and with the room that `grid` keeps spare.
    lossless = terms.spans(sums).shorter * 1.001 + sums.member_counts / 2 + 3
    lossless = 2 ** np.ceil(np.log2(np.clip(lossless, 2 * FEWEST_CELLS, 2.0**30))).astype(np.int64)
    distinct_grids = np.unique(terms.urn_number(sums.owner) * 2**31 + lossless) % 2**31
    cheap = distinct_grids.sum() * size_class(sums.size).max() <= (BUDGET if terms.squared else SMALL_WORK) // 2
    return lossless if cheap and lossless.max() <= MOST_CELLS else np.minimum(lossless, cells)
