"""Conditional permutation tails by simulation, for any weights: a fixed number of draws, or as many as each needs.

A draw gives a value to each of a feature's neighbours. Many features share one set of draws, so that their simulated
sums are one matrix product. That is our own device (methods/local.md, eq. 26). The draws are counted batch by batch and
never kept, since a large layer has billions.
"""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy import sparse

from ..arrays import Array, changes, runs, slices
from ..progress import Progress, in_threads
from ..weights.graph import Weights

GROUP = 128  # features of adjacent rank share their draws
BATCH = 2000  # draws at a time, at most
BATCH_VALUES = 1e6  # and values in them
ENOUGH = 2500  # draws in the smaller tail, which is then known to 2%
MOST_DRAWS = 1_999_999  # so that a two-sided p-value can reach 1e-6
TIED = 1e-11  # of the terms' total size, within which two sums differ only by rounding


def permutation_tails(
    values: Array, weights: Weights, squared: bool, conditional: bool, permutations: int, seed: int, progress: Progress
) -> Array:
    """Return the lower and the upper tail, (1 + count)/(1 + permutations), as two rows (methods.md, eq. 1).

    Draws are positions among the sorted values, so the order of the rows plays no part. If `conditional`, a
    feature never draws itself. `values` may have a column per field, whose squared differences are added up.
    """
    urn = _Urn(values, squared, conditional)
    neighbour_counts = weights.neighbour_counts

    def simulate(group: Array) -> Array:
        rng = np.random.default_rng([seed, int(urn.rank[group[0]] // GROUP)])
        slots = int(neighbour_counts[group].max())
        # Tied values share a rank, so a group may be far larger than GROUP.
        blocks = slices(len(group), GROUP)
        observed = [_ObservedSums(urn, weights.matrix, group[block]) for block in blocks]
        reaching = np.ones((2, len(group)))  # the data themselves count in both tails
        for batch in _batches(permutations, slots):
            ranks = _distinct_draws(rng, weights.n, batch.stop - batch.start, slots + urn.spares)
            draws = _Draws(urn, ranks)
            for block, sums in zip(blocks, observed):
                progress.check()
                reaching[:, block] += sums.count_reaching(draws)
        return reaching / (permutations + 1)

    groups = runs(urn.rank // GROUP)
    tails = np.empty((2, weights.n))
    tails[:, np.concatenate(groups)] = np.hstack(in_threads(simulate, groups, progress))
    return tails


def sequential_tails(
    values: Array, weights: Weights, rows: Array, squared: bool, conditional: bool, seed: int, progress: Progress
) -> Array:
    """Return the two tails of these rows, each of which stops once `ENOUGH` draws lie in its smaller tail.

    This is the stopping rule of Besag and Clifford (1991), checked after each round of draws.
    """
    urn = _Urn(values, squared, conditional)
    neighbour_counts = weights.neighbour_counts[rows]

    def simulate(observed: list[_ObservedSums], slots: int, round_number: int, batch: slice) -> Array:
        rng = np.random.default_rng([seed, round_number, batch.start])
        draws = _Draws(urn, _dealt_draws(rng, weights.n, batch.stop - batch.start, slots + urn.spares))
        return np.hstack([sums.count_reaching(draws) for sums in progress.quiet().over(observed)])

    reaching = np.ones((2, len(rows)))  # the data themselves count in both tails, and as a draw
    draw_counts = np.ones(len(rows))
    unsettled = np.argsort(neighbour_counts)
    drawn_so_far = 0
    round_number = 0
    while len(unsettled) and drawn_so_far < MOST_DRAWS:
        # Each round is a quarter of all the draws so far, so that little is wasted and few rounds are needed.
        round_size = min(max(2 * ENOUGH, drawn_so_far // 4), MOST_DRAWS - drawn_so_far)
        blocks = slices(len(unsettled), GROUP)
        observed = [_ObservedSums(urn, weights.matrix, rows[unsettled[block]]) for block in blocks]
        slots = int(neighbour_counts[unsettled].max())
        simulate_batch = partial(simulate, observed, slots, round_number)
        reaching[:, unsettled] += sum(in_threads(simulate_batch, _batches(round_size, slots), progress.quiet()))
        draw_counts[unsettled] += round_size

        unsettled = unsettled[reaching[:, unsettled].min(axis=0) < ENOUGH]
        drawn_so_far += round_size
        round_number += 1
        progress.set(np.log(drawn_so_far) / np.log(MOST_DRAWS))
    return reaching / draw_counts


class _Urn:
    """The values in sorted order, split into the parts of which every term is a linear combination (eq. 26).

    A plain term has one part, the value y. A squared distance |c − y|² from the feature's own value c is
    |y|² − 2c·y + |c|². Its parts are |y|² and each field of y, since |c|² is the same in every draw.
    """

    def __init__(self, values: Array, squared: bool, conditional: bool) -> None:
        self.squared = squared
        self.conditional = conditional
        self.spares = int(conditional)  # further values in each draw, for a feature that would draw itself

        values = values.reshape(len(values), -1)
        order = np.lexsort(values.T)
        ordered = values[order]
        first_of_its_ties = np.maximum.accumulate(np.arange(len(values)) * changes(*ordered.T))
        self.rank = np.empty(len(values), dtype=np.int64)  # of each feature
        self.rank[order] = first_of_its_ties

        # Centring and scaling change no tail, and keep the squares from cancelling.
        median = np.sort(values, axis=0)[len(values) // 2]
        ordered = (ordered - median) / np.ptp(values, axis=0).max()
        # There is a row per part, and a column per rank.
        self.parts = np.vstack([(ordered**2).sum(axis=1), ordered.T]) if squared else ordered.T

    def coefficients(self, rows: Array) -> Array:
        """Return what these features multiply the parts by, with a row per part and a column per feature."""
        ones = np.ones((1, len(rows)))
        if not self.squared:
            return ones
        own_values = self.parts[1:, self.rank[rows]]
        return np.vstack([ones, -2 * own_values])


class _Draws:
    """A batch of draws, each a row of different ranks with a slot per neighbour."""

    def __init__(self, urn: _Urn, ranks: Array) -> None:
        self.ranks = ranks[:, : ranks.shape[1] - urn.spares]
        self.spare = ranks[:, -1]  # used only in a conditional test
        ranks_by_slot = np.ascontiguousarray(self.ranks.T)
        parts_by_slot = np.stack([part.take(ranks_by_slot) for part in urn.parts], axis=1)
        self.parts = parts_by_slot.reshape(-1, len(ranks))  # a row per slot and part, and a column per draw


class _ObservedSums:
    """The neighbour sums of a block of features, against which draws are counted."""

    def __init__(self, urn: _Urn, matrix: sparse.csr_matrix, rows: Array) -> None:
        self.urn = urn
        self.coefficients = urn.coefficients(rows)
        links = matrix[rows]
        feature_of_link = np.repeat(np.arange(len(rows)), np.diff(links.indptr))
        self.slot_weights = _weights_by_slot(links, feature_of_link)
        # There is a row per feature, and a column per slot and part, to match the rows of `_Draws.parts`.
        self.multipliers = (self.slot_weights[:, :, None] * self.coefficients.T[:, None]).reshape(len(rows), -1)

        own_ranks = urn.rank[rows]
        self.own_terms = self._terms(np.arange(len(rows)), own_ranks)
        self.features_by_rank = np.argsort(own_ranks)
        self.sorted_ranks = own_ranks[self.features_by_rank]

        weighted_terms = links.data * self._terms(feature_of_link, urn.rank[links.indices])
        sums = np.bincount(feature_of_link, weighted_terms)
        # A simulated sum may also have had the feature's own term added to it, and taken out again.
        own_size = np.abs(self.own_terms) * self.slot_weights[:, 0]
        slack = TIED * (np.bincount(feature_of_link, np.abs(weighted_terms)) + own_size)
        self.highest_tie = (sums + slack)[:, None]
        self.lowest_tie = (sums - slack)[:, None]

    def count_reaching(self, draws: _Draws) -> Array:
        """Return how many draws give at most, and at least, each observed sum, as two rows."""
        sums = self.multipliers @ draws.parts[: self.multipliers.shape[1]]
        if self.urn.conditional:
            self._swap_in_spares(sums, draws)
        return np.stack([_row_counts(sums <= self.highest_tie), _row_counts(sums >= self.lowest_tie)])

    def _swap_in_spares(self, sums: Array, draws: _Draws) -> None:
        """Correct the sums in which a feature drew its own value, by giving that neighbour the draw's spare."""
        is_own_rank = np.zeros(len(self.urn.rank), dtype=bool)
        is_own_rank[self.sorted_ranks] = True
        draw, slot = np.nonzero(is_own_rank[draws.ranks[:, : self.slot_weights.shape[1]]])

        # Tied features share a rank, so one such slot may concern several features. Each gets an entry.
        rank = draws.ranks[draw, slot]
        first = np.searchsorted(self.sorted_ranks, rank, "left")
        end = np.searchsorted(self.sorted_ranks, rank, "right")
        tie_counts = end - first
        clash = np.repeat(np.arange(len(draw)), tie_counts)
        entries_before = np.cumsum(tie_counts) - tie_counts
        feature = self.features_by_rank[np.arange(len(clash)) + (first - entries_before)[clash]]

        change = self._terms(feature, draws.spare[draw[clash]]) - self.own_terms[feature]
        sums[feature, draw[clash]] += self.slot_weights[feature, slot[clash]] * change

    def _terms(self, features: Array, ranks: Array) -> Array:
        """Return the term of each of these features with the value at the matching rank."""
        return np.einsum("pf,pf->f", self.coefficients[:, features], self.urn.parts[:, ranks])


def _weights_by_slot(links: sparse.csr_matrix, feature_of_link: Array) -> Array:
    """Return a row of weights per feature, largest first and padded with zeros."""
    slot_of_link = np.arange(links.nnz) - links.indptr[feature_of_link]
    padded = np.zeros((links.shape[0], np.diff(links.indptr).max()))
    padded[feature_of_link, slot_of_link] = links.data
    return -np.sort(-padded, axis=1)


def _batches(draw_count: int, slots: int) -> list[slice]:
    """Return the draws in batches, each of which takes little memory."""
    return slices(draw_count, min(BATCH, BATCH_VALUES / slots))


def _row_counts(flags: Array) -> Array:
    """Return the number of true flags in each row. A batch has fewer than 2¹⁶, and narrow sums are quicker."""
    return flags.view(np.uint8).sum(axis=1, dtype=np.uint16).astype(np.int64)


def _distinct_draws(rng: np.random.Generator, population: int, count: int, width: int) -> Array:
    """Return `count` independent rows of `width` different numbers below `population`, in random order."""
    # A row drawn with replacement has no repeat with a chance of about exp(−width²/(2·population)).
    repeats_are_usual = width * width > 2 * population
    if repeats_are_usual and population <= 16 * width:
        return np.argsort(rng.random((count, population)), axis=1)[:, :width]
    if repeats_are_usual:
        return np.array([rng.choice(population, width, replace=False) for _ in range(count)])
    draws = np.empty((count, width), dtype=np.int64)
    to_draw = np.arange(count)
    while len(to_draw):
        draws[to_draw] = rng.integers(population, size=(len(to_draw), width))
        has_repeat = (np.diff(np.sort(draws[to_draw], axis=1), axis=1) == 0).any(axis=1)
        to_draw = to_draw[has_repeat]
    return draws


def _dealt_draws(rng: np.random.Generator, population: int, count: int, width: int) -> Array:
    """Return such rows dealt from shuffled packs. That is quicker, and the hands of a pack even each other out."""
    if count * width <= population:
        return rng.choice(population, (count, width), replace=False)
    hands_per_pack = population // width
    pack_count = (count + hands_per_pack - 1) // hands_per_pack
    packs = rng.permuted(np.tile(np.arange(population), (pack_count, 1)), axis=1)
    return packs[:, : hands_per_pack * width].reshape(-1, width)[:count]
