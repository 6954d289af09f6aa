"""Tails of sums whose terms are rounded to a grid that is fitted to each observed sum.

The grid runs from the least possible sum to the observed one, or down from the greatest if that is
shorter. Terms beyond it need only be counted, so a long tail does not squeeze the rest. The observed
sum is made of the same rounded terms, so ties stay ties. Only where the values have no ties and the
distribution is smooth is the tail read between the cells, at the unrounded sum.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from ....arrays import Array, changes, ordering, runs
from ....progress import Progress, in_threads
from ..result import NOISELESS, TOLERANCE, Tails
from ..rounding_errors import rounding_errors
from ..terms import Sums, Terms, size_class, to_cells
from .subset_sums import SubsetSums, series_length

BATCH_CELLS = 4096  # keeps a batch in the processor's cache
THREADED_CELLS, SHORT_CELLS = 2**14, 2**16  # threads need more to pay; most of all on the short grids of few squares
STEPS_PER_OCTAVE = 16  # of a grid that is not shared: at most 4% of its cells lie unused beyond the observed sum
SPARE_CELLS = 2.31  # beyond the observed sum. The odd fraction keeps whole spans off the edge between two steps

# When a tail may be read between the cells.
FEWEST_SUMS_IN_CELL = 1000  # so that they fill it evenly, to 3%
STEEPEST = 0.15  # the cell's share of the tail; up to this, a straight line across the cell is good to 0.3%
SPREAD_DRAWS = 16  # of many draws, so many outside the fullest cell make a smooth histogram, wherever the rest fall
SAMPLED_PER_DRAW = 64  # terms behind the mean rounding error, which leaves the sum of m off by √m/28 cells
FULLEST = 0.4  # the share of the terms in one cell, above which rounding moves them all the same way
WIDEST_LATTICE = 1 / 8  # of a cell; a coarser lattice leaves steps within it


@dataclass(frozen=True)
class _Placement:
    """Where each observed sum lies on its grid."""

    origin: Array
    step: Array  # negative on a grid that runs downward
    target: Array  # the observed sum's cell
    excess: Array  # the unrounded sum less the target, in cells


@dataclass(frozen=True)
class _Reading:
    """What a grid says of each observed sum."""

    near: Array  # the chance of the target or any cell before it
    in_cell: Array  # the chance of the target
    fullest: Array  # the largest share of the terms that one cell holds
    centred: Array  # the target was moved to where rounding takes the unrounded sum on average
    excess: Array  # as in `_Placement`, after any such move


def grid_tails(terms: Terms, sums: Sums, cells: Array, shared: bool, progress: Progress) -> Tails:
    """`cells` are powers of two. `shared` grids come in octaves, so that many sums use the same one."""
    octaves = shared or (terms.whole_share and not terms.untied)  # a lattice too needs steps that are powers of two
    place = _place(terms, sums, cells, 1 if octaves else STEPS_PER_OCTAVE)
    population = len(terms.urn) - (terms.drawn[sums.owner] & terms.squared)
    threaded = len(sums) > 5000 or cells.max() > 8192 or (terms.squared and cells.sum() > 2**19)  # over 20 ms of work
    room = SHORT_CELLS if terms.squared and sums.size.mean() <= 16 else THREADED_CELLS
    batches = _batches(terms, sums, place, cells, population, room if threaded else BATCH_CELLS)

    def solve(batch: tuple[Array, Array]) -> _Reading:
        chosen, row = batch
        return _solve(terms, sums, place, chosen, row, int(cells[chosen[0]]), int(population[chosen[0]]), progress)

    near, in_cell, fullest = np.zeros((3, len(sums)))
    read = _Reading(near, in_cell, fullest, np.zeros(len(sums), dtype=bool), place.excess.copy())
    for (chosen, _), part in zip(batches, in_threads(solve, batches, progress, threaded)):
        read.near[chosen], read.in_cell[chosen], read.fullest[chosen] = part.near, part.in_cell, part.fullest
        read.centred[chosen], read.excess[chosen] = part.centred, part.excess
    return _tails(terms, sums, place, read, population).swapped(place.step < 0)


def _tails(terms: Terms, sums: Sums, place: _Placement, read: _Reading, population: Array) -> Tails:
    """The near tail as `lower`. The error is the mass per cell, less true ties, times how far a sum is off."""
    near, in_cell, step = read.near, read.in_cell, np.abs(place.step)
    far = 1 - near + in_cell
    # Each of the m terms is rounded with a variance of 1/12, and false ties add half a cell.
    blur = np.sqrt(0.5**2 + sums.size / 12) * (step > terms.lossless_step)
    if terms.untied:
        slope = in_cell / np.maximum(np.minimum(near, far), np.finfo(float).tiny)
        sums_in_cell = in_cell * special.binom(population, np.minimum(sums.size, 16))
        smooth = (sums.size > 2) & (sums_in_cell > FEWEST_SUMS_IN_CELL) & (slope < STEEPEST) & (read.fullest < FULLEST)
        smooth = (smooth & (size_class(sums.size) == 1) & _off_lattice(terms, step)) | read.centred
        near = np.where(smooth, near + in_cell * (read.excess - 0.5), near)
        far = np.where(smooth, 1 - near, far)
        # Two errors are left. Terms that crowd into a cell are rounded with a bias, of at most 0.4 of a cell if all do
        # and of a tenth for the whole sum if none do: a curve laid over the errors against enumeration. And the
        # variance that rounding adds matters where the tail is curved.
        sampling = np.sqrt(sums.size / 12 / SAMPLED_PER_DRAW)
        bias = np.where(read.centred, sampling, 0.1 + 0.4 * sums.size * read.fullest**1.5)
        blur = np.where(smooth, bias + slope * blur**2, blur)
    per_mass = blur / np.maximum(np.minimum(near, far), NOISELESS)
    error = np.maximum(in_cell, 0) * per_mass
    if len(doubtful := np.flatnonzero(error > TOLERANCE)):  # no finer grid would separate true ties
        error[doubtful] = np.maximum(in_cell[doubtful] - terms.tie_chance(sums[doubtful]), 0) * per_mass[doubtful]
    return Tails(near, far, error)


def _off_lattice(terms: Terms, step: Array) -> Array:
    return (np.abs(step) * WIDEST_LATTICE > 1) | (not terms.whole_share)


def _place(terms: Terms, sums: Sums, cells: Array, per_octave: int) -> _Placement:
    values, counts = terms.of_members(sums), sums.member_counts
    spans = terms.spans(sums, values)
    least, most = terms.limits(sums.owner)
    origin = np.where(spans.downward, most, least)
    room = cells - SPARE_CELLS - counts / 2  # rounding may push the observed sum up by half a cell per member
    finest = np.maximum(1e-12 * np.abs(origin), 1.0 if terms.whole else 1e-40)  # finer steps show only rounding error
    step = 2 ** (np.ceil(np.log2(np.maximum(spans.shorter / room, finest)) * per_octave) / per_octave)
    signed = np.where(spans.downward, -step, step)
    rest = ((counts - sums.size) * origin + sums.offset) / signed
    values -= np.repeat(origin, counts)
    values /= np.repeat(signed, counts)
    target = sums.totals(to_cells(values)) + to_cells(rest)
    return _Placement(origin, signed, np.clip(target, -1, cells - 1).astype(np.int64), spans.shorter / step - target)


def _batches(
    terms: Terms, sums: Sums, place: _Placement, cells: Array, population: Array, room: int
) -> list[tuple[Array, Array]]:
    """Sums that are solved together, and the number of each one's grid among them."""
    urn, live, batches = terms.urn_number(sums.owner), np.flatnonzero(place.target >= 0), []
    rung = 2 * np.rint(np.log2(np.abs(place.step)) * STEPS_PER_OCTAVE).astype(np.int64) + (place.step < 0)
    for group in runs(cells[live], size_class(sums.size[live]), population[live]):
        group = live[group]
        group = group[ordering(urn[group], rung[group])]
        new = changes(urn[group], place.step[group])
        # Grids with a like number of draws go together, since a batch runs to its largest.
        largest = np.maximum.reduceat(sums.size[group], np.flatnonzero(new))
        row = np.argsort(np.argsort(largest, kind="stable"))[np.cumsum(new) - 1]
        # Many varied draws leave few frequencies to carry, so more grids fit in a batch.
        per_batch = max(1, room * size_class(largest.min() * terms.varied_share / 2) // cells[group[0]])
        batches += [(group[part], row[part] % per_batch) for part in runs(row // per_batch)]
    return batches


def _solve(
    terms: Terms,
    sums: Sums,
    place: _Placement,
    chosen: Array,
    row: Array,
    cells: int,
    population: int,
    progress: Progress,
) -> _Reading:
    """Read the `chosen` sums off the grids `row`.

    A plain term's urn holds the owner, who is taken out by inclusion–exclusion:
    N_m without i (s) = Σ_k (−1)^k N_(m−k)(s − k·q_i).
    """
    examples = np.empty(row.max() + 1, dtype=np.intp)
    examples[row[::-1]] = chosen[::-1]
    histograms = terms.histograms(sums.owner[examples], place.origin[examples], place.step[examples], cells)
    fullest = (histograms.max(axis=1) / np.maximum(histograms.sum(axis=1), 1))[row]
    size, target, excess = sums.size[chosen], place.target[chosen], place.excess[chosen]
    # The rounding errors of many observed terms add up to many cells. Their expectation does better.
    centred = (size * (1 - fullest) > SPREAD_DRAWS) & terms.untied & _off_lattice(terms, place.step[chosen])
    if centred.any():
        grids = (sums.owner[examples], place.origin[examples], 1 / np.abs(place.step[examples]))
        errors = rounding_errors(terms, *grids, cells, SAMPLED_PER_DRAW * int(size.max()))
        position = target + excess + size * errors.mean[row]
        centred &= (position > 0) & (position < cells - 1)
        target = np.where(centred, np.rint(position), target).astype(np.int64)
        excess = np.where(centred, position - target, excess)
    order = ordering(size)
    chosen, row, size, target, owner = chosen[order], row[order], size[order], target[order], sums.owner[chosen[order]]
    in_urn = terms.drawn[owner] & (not terms.squared)
    own = to_cells((terms.between(owner, owner) - place.origin[chosen]) / place.step[chosen])
    own = np.where(in_urn, np.minimum(own, cells), cells).astype(np.int64)
    depth = series_length(int(size[-1]), population) if in_urn.any() else 0

    distribution = SubsetSums(histograms, population, max(0, int(size[0]) - depth), int(size[-1]))
    chances = np.zeros((2, len(chosen)))
    for draws, transform, mass in distribution.transforms(progress):
        start, end = np.searchsorted(size, [draws, draws + depth + 1])
        if start < end:
            positions = target[start:end] - (size[start:end] - draws) * own[start:end]
            hit = np.flatnonzero(positions >= 0)
            chances[:, start:end] *= -draws / (population - draws + 1)
            chances[:, start + hit] += distribution.look_up(transform, row[start + hit], positions[hit]) / mass
    chances[:, order] = chances * np.where(in_urn, population / (population - size), 1)
    return _Reading(chances[0], chances[1], fullest, centred, excess)
