"""Conditional permutation tails by simulation, for any weights: a fixed number of draws, or as many as each needs."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..arrays import Array, changes, runs, slices
from ..progress import Progress, in_threads
from ..weights.graph import Weights

GROUP = 128  # features of adjacent rank share their draws, which turns the work into matrix products
BATCH = 2000  # draws at a time
ENOUGH = 2500  # draws in the smaller tail, which is then known to 2%
MOST_DRAWS = 1_999_999  # so that a two-sided p-value can reach 1e-6


def permutation_tails(
    values: Array, weights: Weights, squared: bool, conditional: bool, permutations: int, seed: int, progress: Progress
) -> Array:
    """The lower and the upper tail, (1 + count)/(1 + permutations), as two rows.

    Draws are positions among the sorted values, so the order of the rows plays no part. If `conditional`, a
    feature never draws itself. `values` may have a column per field, whose squared differences are added up.
    """
    urn, counts = _Urn(values, squared, conditional), weights.neighbour_counts

    def simulate(group: Array) -> Array:
        rng = np.random.default_rng([seed, int(urn.rank[group[0]] // GROUP)])
        width = int(counts[group].max())
        blocks = [(block, _Sums(urn, weights.matrix, group[block])) for block in slices(len(group), GROUP)]
        tails = np.ones((2, len(group)))
        for batch in slices(permutations, min(BATCH, 1e6 / width)):
            draws = _Draws(urn, _distinct_draws(rng, weights.n, batch.stop - batch.start, width + conditional))
            for block, sums in blocks:
                progress.check()
                tails[:, block] += sums.count(draws)
        return tails / (permutations + 1)

    groups = runs(urn.rank // GROUP)
    found = np.empty((2, weights.n))
    found[:, np.concatenate(groups)] = np.hstack(in_threads(simulate, groups, progress))
    return found


def sequential_tails(
    values: Array, weights: Weights, rows: Array, squared: bool, conditional: bool, seed: int, progress: Progress
) -> Array:
    """The same for these rows, each of which stops once its smaller tail is settled (Besag and Clifford, 1991)."""
    urn, counts = _Urn(values, squared, conditional), weights.neighbour_counts[rows]
    reached, drawn = np.ones((2, len(rows))), np.ones(len(rows))
    open_, done, rounds = np.argsort(counts), 0, 0
    while len(open_) and done < MOST_DRAWS:
        # Each round is a quarter of all the draws so far, so that little is wasted and few rounds are needed.
        size = min(max(2 * ENOUGH, done // 4), MOST_DRAWS - done)
        parts = slices(len(open_), GROUP)
        blocks, width = [_Sums(urn, weights.matrix, rows[open_[part]]) for part in parts], int(counts[open_].max())

        def simulate(batch: slice, blocks: list[_Sums] = blocks, width: int = width, rounds: int = rounds) -> Array:
            rng = np.random.default_rng([seed, rounds, batch.start])
            draws = _Draws(urn, _dealt_draws(rng, weights.n, batch.stop - batch.start, width + conditional))
            return np.hstack([sums.count(draws) for sums in progress.quiet().over(blocks)])

        reached[:, open_] += sum(in_threads(simulate, slices(size, min(BATCH, 1e6 / width)), progress.quiet()))
        drawn[open_] += size
        open_, done, rounds = open_[reached[:, open_].min(axis=0) < ENOUGH], done + size, rounds + 1
        progress.set(np.log(done) / np.log(MOST_DRAWS))
    return reached / drawn


class _Urn:
    """The values in order, as the parts of which a term is a linear combination."""

    def __init__(self, values: Array, squared: bool, conditional: bool) -> None:
        self.squared, self.conditional = squared, conditional
        values = values.reshape(len(values), -1)
        order = np.lexsort(values.T)
        ordered, self.rank = values[order], np.empty(len(values), dtype=np.int64)
        self.rank[order] = np.maximum.accumulate(np.arange(len(values)) * changes(*ordered.T))
        ordered = (ordered - np.sort(values, axis=0)[len(values) // 2]) / np.ptp(values, axis=0).max()
        # |c − y|² is |y|² − 2c·y, plus |c|², which is the same in every draw.
        self.parts = np.vstack([(ordered**2).sum(axis=1), ordered.T]) if squared else ordered.T

    def coefficients(self, rows: Array) -> Array:
        """A row per part, and a column per feature."""
        ones = np.ones((1, len(rows)))
        return np.vstack([ones, -2 * self.parts[1:, self.rank[rows]]]) if self.squared else ones


class _Draws:
    """Rows of different ranks. In a conditional test the last is a spare, for a feature that would draw itself."""

    def __init__(self, urn: _Urn, ranks: Array) -> None:
        self.ranks, self.spare = ranks[:, : ranks.shape[1] - urn.conditional], ranks[:, -1]
        by_slot = np.ascontiguousarray(self.ranks.T)
        self.parts = np.stack([part.take(by_slot) for part in urn.parts], axis=1).reshape(-1, len(ranks))


class _Sums:
    """The observed sums of some features."""

    def __init__(self, urn: _Urn, matrix: sparse.csr_matrix, rows: Array) -> None:
        links, self.urn, self.coefficients = matrix[rows], urn, urn.coefficients(rows)
        counts, rank = np.diff(links.indptr), urn.rank[rows]
        row = np.repeat(np.arange(len(rows)), counts)
        dense = np.zeros((len(rows), counts.max()))
        dense[row, np.arange(links.nnz) - links.indptr[row]] = links.data
        self.weights = -np.sort(-dense, axis=1)
        self.by_part = (self.weights[:, :, None] * self.coefficients.T[:, None]).reshape(len(rows), -1)
        self.own_term = self._terms(np.arange(len(rows)), rank)
        observed = links.data * self._terms(row, urn.rank[links.indices])
        slack = 1e-11 * (np.bincount(row, np.abs(observed)) + np.abs(self.own_term) * self.weights[:, 0])
        total = np.bincount(row, observed)
        self.at_most, self.at_least = (total + slack)[:, None], (total - slack)[:, None]
        self.by_rank = np.argsort(rank)
        self.ranks = rank[self.by_rank]

    def count(self, draws: _Draws) -> Array:
        """How many draws give at most, and at least, the observed sum."""
        sums = self.by_part @ draws.parts[: self.by_part.shape[1]]
        if self.urn.conditional:
            barred = np.zeros(len(self.urn.rank), dtype=bool)
            barred[self.ranks] = True
            trial, slot = np.nonzero(barred[draws.ranks[:, : self.weights.shape[1]]])
            first, end = (np.searchsorted(self.ranks, draws.ranks[trial, slot], side) for side in ("left", "right"))  # type: ignore[call-overload]
            hit = np.repeat(np.arange(len(trial)), end - first)
            feature = self.by_rank[np.arange(len(hit)) - (np.cumsum(end - first) - end)[hit]]
            change = self._terms(feature, draws.spare[trial[hit]]) - self.own_term[feature]
            sums[feature, trial[hit]] += self.weights[feature, slot[hit]] * change
        return np.stack([_row_counts(sums <= self.at_most), _row_counts(sums >= self.at_least)])

    def _terms(self, features: Array, ranks: Array) -> Array:
        return np.einsum("pf,pf->f", self.coefficients[:, features], self.urn.parts[:, ranks])


def _row_counts(flags: Array) -> Array:
    return flags.view(np.uint8).sum(axis=1, dtype=np.uint16).astype(np.int64)  # a batch has fewer than 2¹⁶ draws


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


def _dealt_draws(rng: np.random.Generator, population: int, count: int, width: int) -> Array:
    """The same, dealt like hands from shuffled packs. That is quicker, and the hands of a pack even each other out."""
    if count * width <= population:
        return rng.choice(population, (count, width), replace=False)
    hands = population // width
    packs = rng.permuted(np.tile(np.arange(population), (-(-count // hands), 1)), axis=1)
    return packs[:, : hands * width].reshape(-1, width)[:count]
