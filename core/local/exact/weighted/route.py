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
TABLE_ROW = 1 / 4  # a row of the table costs this share of an equal-weight grid
LOOK_UP = 1 / 8  # and using it costs this share of that
TABLE_CELLS = 2**19  # in one table, unless a single urn needs more: 12 MB
LARGEST_TABLE = 2**23  # 200 MB
RARE_REPEATS = 0.002  # below this `replacement_bound`, four tails in five need no correction
WEAKEST = 2.0**-100  # of the strongest weight; anything weaker would underflow, and breaks ties just the same


def weighted_tails(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    """Return the tails of sums whose members have unequal weights."""
    sums = _strongest_first(sums)
    tails = Tails.unknown(len(sums))
    arrangements = arrangement_counts(terms, sums)
    few = arrangements <= LISTED / max(len(terms.urn), 10) * (1 + 1e-9)
    many = np.flatnonzero(~few)
    if len(many):
        by_series = with_anchors(terms, sums[many] if few.any() else sums, _at_anchors, _directly, progress)
        # Each tail holds at least the observed arrangement itself.
        tails[many] = by_series.at_least(np.maximum(1 / arrangements[many], FLOOR))

    rough = (tails.error > TOLERANCE) & (arrangements <= LISTED / 10)
    all_affordable = arrangements[rough & ~few].sum() <= LISTED
    listed = np.flatnonzero(few | (rough & all_affordable))
    for same_size in runs(sums.size[listed]):
        rows = listed[same_size]
        tails[rows] = listed_tails(terms, sums[rows], progress.quiet())
    return tails


def _strongest_first(sums: Sums) -> Sums:
    """Return the sums with their members in order of weight, and rescaled so that the strongest weight is 1."""
    members = sums.members
    # A positive number's bits sort as the number does. With those as its columns, a matrix sorts each row by itself.
    sort_key = np.int64(2**61) - (members.data.view(np.int64) >> 2)
    sorter = sparse.csr_matrix((np.arange(members.nnz), sort_key, members.indptr), shape=(len(sums), 2**61 + 1))
    sorter.sort_indices()
    order = sorter.data

    weights = members.data[order]
    strongest = weights[members.indptr[:-1]]
    weights = np.maximum(weights / np.repeat(strongest, sums.member_counts), WEAKEST)
    ordered = sparse.csr_matrix((weights, members.indices[order], members.indptr), shape=members.shape)
    return replace(sums, members=ordered)


def _at_anchors(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    """Return the tails of sums that anchors own, which are refined at most once."""
    return _cautious_tails(_refined_series(terms, sums, 1, progress))


def _directly(terms: Terms, sums: Sums, progress: Progress) -> Tails:
    """Return the tails from the series, refined in full, or from partitions where the series falls short."""
    series = _refined_series(terms, sums, PASSES, progress)
    tails = _cautious_tails(series)
    _mend_by_partitions(terms, sums, tails, series.truncation > TOLERANCE / 2, progress)
    return tails


def _cautious_tails(series: Series) -> Tails:
    """Return the series' tails with their total error.

    Where the correction is too large to trust, the safer of the two answers stands until a better one is found.
    """
    least = np.where(series.truncation > 1, series.with_replacement, 0)
    return Tails(np.maximum(series.tails.lower, least), np.maximum(series.tails.upper, least), series.total_error)


def _refined_series(terms: Terms, sums: Sums, further_passes: int, progress: Progress) -> Series:
    """Return the series after a first pass for all sums, and further passes that correct or refine the rough ones."""
    cells = _first_cells(terms, sums)
    fineness = np.ones(len(sums))
    corrected = replacement_bound(terms, sums) > RARE_REPEATS
    series = _one_pass(terms, sums, cells, fineness, corrected, progress.part(0, 0.7))
    for _ in range(further_passes):
        rough = series.total_error > TOLERANCE
        to_correct = rough & ~corrected & (series.truncation > TOLERANCE / 2)
        to_refine = rough & (series.tails.error > TOLERANCE / 2) & (cells < MOST_CELLS)
        # A finer grid is of no use once the series itself is the larger error.
        to_refine &= ~corrected | (series.tails.error > series.truncation)
        candidates = np.flatnonzero(to_refine)
        work = _series_work(terms, sums[candidates], FINER * cells[candidates], FINER * fineness[candidates])
        to_refine[candidates] = affordable(_need(series.tails, candidates), work, len(sums))

        rows = np.flatnonzero(to_correct | to_refine)
        if not len(rows):
            break
        cells = np.minimum(np.where(to_refine, FINER * cells, cells), MOST_CELLS)
        fineness[to_refine] *= FINER
        corrected |= to_correct
        series[rows] = _one_pass(terms, sums[rows], cells[rows], fineness[rows], corrected[rows], progress.quiet())
    return series


def _first_cells(terms: Terms, sums: Sums) -> Array:
    """Return the cells of each sum's first grid."""
    cells = np.minimum(FIRST_CELLS * size_class(sums.size * terms.varied_share / 2), MOST_CELLS)
    doublings = int(np.clip(np.log2(SMALL_WORK / np.sum(cells * sums.size)), 0, 3))  # few sums can each afford more
    return np.minimum(cells << doublings, MOST_CELLS)


def _need(tails: Tails, rows: Array) -> Array:
    """Return these sums' claims on the budget, which put the smallest tails first."""
    return 1 / np.maximum(tails.smaller[rows], FLOOR)


def _series_work(terms: Terms, sums: Sums, cells: Array, fineness: Array) -> Array:
    """Return the work of a pass for each sum, in cells of an equal-weight grid."""
    table_rows = _table_rows(terms, sums, fineness)
    look_ups = np.minimum(sums.size, 16)
    return cells * (table_rows + LOOK_UP * look_ups) * TABLE_ROW


def _mend_by_partitions(terms: Terms, sums: Sums, tails: Tails, truncated: Array, progress: Progress) -> None:
    """Replace the `tails` of sums of few members that the first order left rough, as far as the budget goes."""
    rows = np.flatnonzero(truncated & (tails.error > TOLERANCE) & (sums.size <= MOST_MEMBERS))
    for refinements in range(PASSES):
        cells = PARTITION_CELLS * FINER**refinements
        work = partition_work(sums.size[rows], np.full(len(rows), cells)) + len(terms.urn) / 8
        rows = rows[affordable(_need(tails, rows), work, len(sums)) & (work < BUDGET / 8)]
        for row in progress.quiet().over(rows.tolist()):
            tails[row : row + 1] = partition_tails(terms, sums[row : row + 1], cells)
        rows = rows[tails.error[rows] > TOLERANCE]


def _one_pass(terms: Terms, sums: Sums, cells: Array, fineness: Array, corrected: Array, progress: Progress) -> Series:
    """Return the series with these settings for each sum, worked out in jobs that each have one table."""
    regular = _regular(sums)
    small = np.sum(cells * sums.size) <= BUDGET
    on_ladder = not (regular or small)  # otherwise there is no need to round the weights
    urn = terms.urn_number(sums.owner)
    jobs = []
    for group in runs(cells, fineness, corrected):
        rows = group[np.lexsort((sums.size[group], urn[group]))]
        loads = _job_loads(terms, sums[rows], int(cells[rows[0]]), fineness[rows], sharing=regular or on_ladder)
        jobs += [rows[part] for part in slices_by_load(loads, 1 + 1e-6)]

    def solve(job: Array) -> Series:
        first = job[0]
        job_fineness = fineness[first] if on_ladder else np.inf
        return paired_series(terms, sums[job], int(cells[first]), job_fineness, bool(corrected[first]), progress)

    series = Series(Tails.unknown(len(sums)), np.empty(len(sums)), np.empty(len(sums)))
    for job, part in zip(jobs, in_threads(solve, jobs, progress)):
        series[job] = part
    return series


def _job_loads(terms: Terms, sums: Sums, cells: int, fineness: Array, sharing: bool) -> Array:
    """Return each sum's share of a job. All have one `fineness`, and `sharing` says whether weights can repeat."""
    table_rows = _table_rows(terms, sums, fineness)
    if not sharing or table_rows.sum() > sums.size.sum() / 2:  # little is shared, so each member takes a row
        return sums.size * cells / TABLE_CELLS
    rows_per_urn = ROWS_PER_URN * fineness[0]
    most_rows = min(max(TABLE_CELLS / cells, rows_per_urn), LARGEST_TABLE / cells)
    rows_taken = table_rows if rows_per_urn <= most_rows else sums.size
    # A job has a thousand members for each cell, so that making its table is a small part of its work.
    most_members = min(1000 * cells, 2e6)
    return np.maximum(rows_taken / most_rows, sums.size / most_members)


def _regular(sums: Sums) -> bool:
    """Return whether the weights take few values. A look at the first of them mostly settles that they do not."""
    weights = sums.members.data
    return all(len(np.unique(part.astype(np.float32))) <= FEW_WEIGHTS for part in (weights[:10_000], weights))


def _table_rows(terms: Terms, sums: Sums, fineness: Array) -> Array:
    """Return each sum's share of the transforms that are needed, if the weights are rounded."""
    urn = terms.urn_number(sums.owner)
    rungs = np.minimum(sums.size, 64 * fineness)  # many weights fall on few rungs
    rungs_in_urn = np.maximum(np.bincount(urn, rungs), 1)[urn]
    return rungs * np.minimum(1, ROWS_PER_URN * fineness / rungs_in_urn)
