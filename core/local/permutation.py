"""Conditional permutation tails by simulation, for any weights."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..arrays import Array, runs, slices
from ..progress import Progress, in_threads
from ..weights.graph import Weights

GROUP = 128  # features of adjacent rank share their draws, which turns the work into matrix products


def permutation_tails(
    values: Array, weights: Weights, squared: bool, conditional: bool, permutations: int, seed: int, progress: Progress
) -> Array:
    """The lower and the upper tail, (1 + count)/(1 + permutations), as two rows.

    Draws are positions among the sorted values, so the order of the rows plays no part. If `conditional`, a
    feature never draws itself.
    """
    urn = np.sort(values)
    rank = np.searchsorted(urn, values)
    values, urn = ((column - urn[len(urn) // 2]) / (urn[-1] - urn[0]) for column in (values, urn))
    counts = weights.neighbour_counts

    def simulate(group: Array) -> Array:
        rng = np.random.default_rng([seed, int(rank[group[0]] // GROUP)])
        width = int(counts[group].max())
        tails = np.ones((2, len(group)))
        for batch in slices(permutations, min(2000, 1e6 / width)):
            draws = _distinct_draws(rng, len(urn), batch.stop - batch.start, width + conditional)
            draws = draws if conditional else np.hstack([draws, draws[:, :1]])
            for block in slices(len(group), GROUP):
                progress.check()
                rows = group[block]
                barred = rank[rows] if conditional else np.full(len(rows), -1)
                tails[:, block] += _count(weights.matrix[rows], values, rows, urn, barred, draws, squared)
        return tails / (permutations + 1)

    groups = runs(rank // GROUP)
    found = np.empty((2, weights.n))
    found[:, np.concatenate(groups)] = np.hstack(in_threads(simulate, groups, progress))
    return found


def _distinct_draws(rng: np.random.Generator, population: int, count: int, width: int) -> Array:
    """`count` rows of `width` different numbers below `population`, in random order."""
    if width * width > 2 * population:
        if population <= 16 * width:
            return np.argsort(rng.random((count, population)), axis=1)[:, :width]
        return np.array([rng.choice(population, width, replace=False) for _ in range(count)])
    draws = np.empty((count, width), dtype=np.int64)
    redo = np.arange(count)
    while len(redo):
        draws[redo] = rng.integers(population, size=(len(redo), width))
        redo = redo[(np.diff(np.sort(draws[redo], axis=1), axis=1) == 0).any(axis=1)]
    return draws


def _count(
    links: sparse.csr_matrix, values: Array, rows: Array, urn: Array, rank: Array, draws: Array, squared: bool
) -> Array:
    """How many draws give at most, and at least, the observed sum.

    `rank` is the draw that each feature may not get. The last column of `draws` is the spare that stands in for it.
    """
    own, counts = values[rows], np.diff(links.indptr)
    row = np.repeat(np.arange(len(rows)), counts)
    dense = np.zeros((len(rows), draws.shape[1] - 1))
    dense[row, np.arange(links.nnz) - links.indptr[row]] = links.data
    dense = -np.sort(-dense, axis=1)

    def term(centre: Array, other: Array) -> Array:
        """(centre − other)² less centre², which is the same in every draw; or the plain value."""
        return other * (other - 2 * centre) if squared else other

    drawn = urn[draws[:, :-1]].T
    sums = np.hstack([dense, -2 * own[:, None] * dense]) @ np.vstack([drawn**2, drawn]) if squared else dense @ drawn
    # A feature that draws itself takes the spare instead.
    trial, slot = np.nonzero((draws[:, :-1] >= rank.min()) & (draws[:, :-1] <= rank.max()))
    hit, feature = np.nonzero(draws[trial, slot][:, None] == rank)
    trial, slot, centre = trial[hit], slot[hit], own[feature]
    sums[feature, trial] += dense[feature, slot] * (term(centre, urn[draws[trial, -1]]) - term(centre, centre))

    observed = links.data * term(own[row], values[links.indices])
    slack = 1e-11 * (np.bincount(row, np.abs(observed)) + np.abs(term(own, own)) * dense[:, 0])
    total = np.bincount(row, observed)
    at_most, at_least = sums <= (total + slack)[:, None], sums >= (total - slack)[:, None]
    return np.stack([np.count_nonzero(at_most, axis=1), np.count_nonzero(at_least, axis=1)])
