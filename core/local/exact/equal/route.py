"""The tails of sums with equal weights, by whichever route suits the map."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ....arrays import Array, ordering, slices, slices_by_load
from ....progress import Progress, in_threads
from ..anchors import with_anchors
from ..budget import affordable
from ..result import FLOOR, TOLERANCE, Tails
from ..terms import Sums, Terms, log_choose
from .counting import LARGEST_MAP, counted_tails
from .grid import grid_tails
from .outliers import extremes, tails_around
from .refine import OWN_CELLS, base_cells, refined_tails, work_per_cell

ANCHOR_CELLS = 1024  # an anchor's grids are shared, but by fewer sums than `refine.SHARED_CELLS` assumes
UNTIED_CELLS = 512  # to begin with, if tails can be read between the cells
BLOCK = 100_000  # sums that a thread takes at a time on a huge map, which bounds the memory
PLAIN_LINKS, SQUARED_LINKS = 1e7, 2.5e6  # likewise; more for plain terms, whose grids each block must make again
GRIDS_PER_MIXTURE = 32  # about so many of the outliers' cases matter


def equal_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    crowded = sums.size > terms.others(sums.owner) / 2
    sums = _smaller_side(terms, sums, crowded)
    if len(terms.urn) <= LARGEST_MAP:
        return counted_tails(terms, sums, progress).swapped(crowded)
    loads = np.maximum(sums.size / (SQUARED_LINKS if terms.squared else PLAIN_LINKS), 1 / BLOCK)
    if loads.sum() <= 1.001:
        return _on_grids(terms, sums, progress).swapped(crowded)
    # Sums with like urns go together, so that no grid is made twice.
    found, urn = Tails.unknown(len(sums)), terms.urn_number(sums.owner)
    order = ordering(urn * 2**15 // (urn.max() + 1))

    def solve(block: slice) -> None:
        rows = np.sort(order[block])
        found[rows] = _on_grids(terms, sums[rows], progress.quiet())

    first, *others = slices_by_load(loads[order], 1)
    solve(first)  # alone, since it leaves much that the others share
    in_threads(solve, others, progress)
    return found.swapped(crowded)


def _on_grids(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    found = with_anchors(terms, sums, _at_anchors, refined_tails, progress)
    rough = np.flatnonzero(found.error > TOLERANCE)
    if terms.squared:  # each feature has grids of its own
        cells = GRIDS_PER_MIXTURE * base_cells(terms, sums, OWN_CELLS)[rough]
        rough = rough[affordable(found.error[rough], cells * work_per_cell(terms, sums.size[rough]), len(sums))]
    if len(rough) and len(outliers := extremes(terms)):
        found[rough] = tails_around(terms, sums[rough], outliers, found.smaller[rough], progress.quiet())
    one_subset = np.exp(-log_choose(len(terms.values) - 1, np.arange(sums.size.max() + 1)))[sums.size]
    return found.at_least(np.maximum(one_subset, FLOOR))


def _at_anchors(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    cells = base_cells(terms, sums, ANCHOR_CELLS)
    # Without ties, many draws are read between the cells, and most of them need far fewer.
    first = np.maximum(cells // 8, UNTIED_CELLS) if terms.untied else cells
    found = grid_tails(terms, sums, first, True, progress)
    if len(rough := np.flatnonzero((found.error > TOLERANCE) & (first < cells))):
        found[rough] = grid_tails(terms, sums[rough], cells[rough], True, progress.quiet())
    return found


def _smaller_side(terms: Terms, sums: Sums, crowded: Array) -> Sums:
    """A `crowded` feature's sum is replaced by that of its non-neighbours, which has the opposite tails."""
    if not crowded.any():
        return sums
    rows, others = np.flatnonzero(crowded), np.flatnonzero(~crowded)
    parts = [sums.members[others]]
    for block in slices(len(rows), 1e7 / len(terms.values)):
        strangers = ~sums.members[rows[block]].toarray() & terms.drawn
        strangers[np.arange(len(strangers)), sums.owner[rows[block]]] = False
        parts.append(sparse.csr_matrix(strangers))
    members = sparse.vstack(parts, format="csr")[np.argsort(np.r_[others, rows])]
    return Sums(sums.owner, members, np.diff(members.indptr).astype(np.int64), sums.offset)
