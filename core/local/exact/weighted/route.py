"""The tails of sums with unequal weights: the quick series for all, then more work where its error is too large."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse

from ....arrays import Array, runs, slices_by_load
from ....progress import Progress, in_threads
from ..anchors import with_anchors
from ..budget import BUDGET, affordable
from ..result import FLOOR, TOLERANCE, Tails
from ..terms import Sums, Terms, size_class
from .arrangements import arrangement_counts, listed_tails
from .pairs import Series, paired_series, replacement_bound
from .partitions import MOST_MEMBERS, partition_tails, partition_work

FIRST_CELLS = 128  # for up to 32 draws: the fewest that leave most tails of smooth sums within the tolerance
FINER = 4  # from one pass to the next
PASSES = 4  # which lead from FIRST_CELLS to MOST_CELLS
MOST_CELLS = 2**15  # a transform of 0.8 MB, of which a table holds one for each weight
PARTITION_CELLS = 256  # few to begin with, since each subset of the members has a transform
SMALL_WORK = 2**19  # cells that take some 50 ms, which is spent whether or not it is needed
# Arrangements that are listed in all, a third of a second's work. Each sum may have its share of them, and the few that
# the series leaves rough may have as many again.
LISTED = 5e7
ROWS_PER_URN = 800  # about so many distinct rounded weights are met with, however many sums share the urn
FEW_WEIGHTS = 200  # distinct ones, as on a regular map, are shared with no rounding
TABLE_ROW, LOOK_UP = 1 / 4, 1 / 8  # a row costs this share of an equal-weight grid, and using it this share of that
TABLE_CELLS = 2**19  # in one table, unless a single urn needs more: 12 MB
LARGEST_TABLE = 2**23  # 200 MB
RARE_REPEATS = 0.002  # below this `replacement_bound`, four tails in five need no correction
WEAKEST = 2.0**-100  # of the strongest weight; anything weaker would underflow, and breaks ties just the same


def weighted_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    sums, found = _strongest_first(sums), Tails.unknown(len(sums))
    arrangements = arrangement_counts(terms, sums)
    few = arrangements <= LISTED / max(len(terms.urn), 10) * (1 + 1e-9)
    if len(rest := np.flatnonzero(~few)):
        tails = with_anchors(terms, sums[rest] if few.any() else sums, _at_anchors, _refined, progress)
        found[rest] = tails.at_least(np.maximum(1 / arrangements[rest], FLOOR))
    rough = (found.error > TOLERANCE) & (arrangements <= LISTED / 10)
    listed = np.flatnonzero(few | (rough & (arrangements[rough & ~few].sum() <= LISTED)))
    for rows in runs(sums.size[listed]):
        found[listed[rows]] = listed_tails(terms, sums[listed[rows]], progress.quiet())
    return found


def _strongest_first(sums: Sums) -> Sums:
    """Each sum's members in order of weight, with the strongest weight 1."""
    members = sums.members
    # A positive number's bits sort as the number does, so the matrix can sort each row by itself.
    rank = np.int64(2**61) - (members.data.view(np.int64) >> 2)
    places = sparse.csr_matrix((np.arange(members.nnz), rank, members.indptr), shape=(len(sums), 2**61 + 1))
    places.sort_indices()
    weights = members.data[places.data]
    weights = np.maximum(weights / np.repeat(weights[members.indptr[:-1]], sums.member_counts), WEAKEST)
    ordered = sparse.csr_matrix((weights, members.indices[places.data], members.indptr), shape=members.shape)
    return replace(sums, members=ordered)


def _at_anchors(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    return _refined(terms, sums, progress, passes=2)


def _refined(terms: Terms, sums: Sums, progress: Progress, passes: int = PASSES + 1) -> Tails:
    cells = np.minimum(FIRST_CELLS * size_class(sums.size * terms.varied_share / 2), MOST_CELLS)
    cells = np.minimum(cells << int(np.clip(np.log2(SMALL_WORK / np.sum(cells * sums.size)), 0, 3)), MOST_CELLS)
    corrected = replacement_bound(terms, sums) > RARE_REPEATS
    fineness = np.ones(len(sums))
    series = _pass(terms, sums, cells, fineness, corrected, progress.part(0, 0.7))
    found, truncation, with_replacement = series.tails, series.truncation, series.with_replacement
    for _ in range(passes - 1):
        wanting = np.hypot(found.error, truncation) > TOLERANCE
        correct = wanting & ~corrected & (truncation > TOLERANCE / 2)
        # A finer grid is of no use once the series itself is the larger error.
        refine = wanting & (found.error > TOLERANCE / 2) & (cells < MOST_CELLS)
        refine &= ~corrected | (found.error > truncation)
        rows = np.flatnonzero(refine)
        work = (
            FINER
            * cells[rows]
            * (_table_rows(terms, sums[rows], FINER * fineness[rows]) + LOOK_UP * np.minimum(sums.size[rows], 16))
        )
        refine[rows] = affordable(1 / np.maximum(found.smaller[rows], FLOOR), work * TABLE_ROW, len(sums))
        if not len(rows := np.flatnonzero(correct | refine)):
            break
        cells, corrected = np.minimum(np.where(refine, FINER * cells, cells), MOST_CELLS), corrected | correct
        fineness[refine] *= FINER
        series = _pass(terms, sums[rows], cells[rows], fineness[rows], corrected[rows], progress.quiet())
        found[rows], truncation[rows], with_replacement[rows] = series.tails, series.truncation, series.with_replacement

    # Where the correction is too large to trust, the safer of the two answers stands until a better one is found.
    safe = np.where(truncation > 1, with_replacement, 0)
    found = Tails(np.maximum(found.lower, safe), np.maximum(found.upper, safe), np.hypot(found.error, truncation))
    if passes > PASSES:
        _by_partitions(terms, sums, found, truncation > TOLERANCE / 2, progress)
    return found


def _by_partitions(terms: Terms, sums: Sums, found: Tails, truncated: Array, progress: Progress) -> None:
    """Mend the sums of few members that the first order left rough, smallest tails first."""
    rows = np.flatnonzero(truncated & (found.error > TOLERANCE) & (sums.size <= MOST_MEMBERS))
    for cells in (PARTITION_CELLS * FINER**number for number in range(PASSES)):
        work = partition_work(sums.size[rows], np.full(len(rows), cells)) + len(terms.urn) / 8
        rows = rows[affordable(1 / np.maximum(found.smaller[rows], FLOOR), work, len(sums)) & (work < BUDGET / 8)]
        for row in progress.quiet().over(rows.tolist()):
            found[row : row + 1] = partition_tails(terms, sums[row : row + 1], cells)
        rows = rows[found.error[rows] > TOLERANCE]


def _pass(terms: Terms, sums: Sums, cells: Array, fineness: Array, corrected: Array, progress: Progress) -> Series:
    regular = _regular(sums)
    unrounded = regular or np.sum(cells * sums.size) <= BUDGET
    urn, jobs = terms.urn_number(sums.owner), []
    for group in runs(cells, fineness, corrected):
        group, width = group[np.lexsort((sums.size[group], urn[group]))], int(cells[group[0]])
        rows = _table_rows(terms, sums[group], fineness[group])
        if rows.sum() > sums.size[group].sum() / 2 or (unrounded and not regular):  # little is shared
            loads = sums.size[group] * width / TABLE_CELLS
        else:  # a job has a thousand links for each cell, so that making its table is a small part of its work
            room = min(max(TABLE_CELLS / width, ROWS_PER_URN * fineness[group[0]]), LARGEST_TABLE / width)
            fits = ROWS_PER_URN * fineness[group[0]] <= room
            loads = np.maximum((rows if fits else sums.size[group]) / room, sums.size[group] / min(1000 * width, 2e6))
        jobs += [group[part] for part in slices_by_load(loads, 1 + 1e-6)]

    def solve(job: Array) -> Series:
        ladder = np.inf if unrounded else fineness[job[0]]
        return paired_series(terms, sums[job], int(cells[job[0]]), ladder, bool(corrected[job[0]]), progress)

    found = Series(Tails.unknown(len(sums)), np.empty(len(sums)), np.empty(len(sums)))
    for job, part in zip(jobs, in_threads(solve, jobs, progress)):
        found.tails[job], found.truncation[job] = part.tails, part.truncation
        found.with_replacement[job] = part.with_replacement
    return found


def _regular(sums: Sums) -> bool:
    """Whether the weights take few values."""
    weights = sums.members.data
    return all(len(np.unique(part.astype(np.float32))) <= FEW_WEIGHTS for part in (weights[:10_000], weights))


def _table_rows(terms: Terms, sums: Sums, fineness: Array) -> Array:
    """Each sum's share of the transforms that are needed, if the weights are rounded."""
    urn, own = terms.urn_number(sums.owner), np.minimum(sums.size, 64 * fineness)  # many weights fall on few rungs
    return own * np.minimum(1, ROWS_PER_URN * fineness / np.maximum(np.bincount(urn, own), 1)[urn])
